//! Draws in a winit window: a turning triangle.
//!
//!     cargo run --example window

use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;
use texenv::glam::{Vec2, Vec3};
use texenv::{ClearMask, Context, Framebuffer, FramebufferConfig, Gpu, Options, Presenter, Primitive};
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

fn main() -> Result<()> {
    let mut app = App(Ok(None));
    EventLoop::new()?.run_app(&mut app)?;
    app.0.map(drop)
}

struct View {
    gl: Context,
    framebuffer: Framebuffer,
    presenter: Presenter,
    window: Arc<Window>,
    start: Instant,
}

impl View {
    fn open(events: &ActiveEventLoop) -> Result<Self> {
        let window = Arc::new(events.create_window(Window::default_attributes().with_title("texenv"))?);
        let (gpu, presenter) = Gpu::for_window(window.clone())?;
        let framebuffer = Framebuffer::new(&gpu, 1, 1, FramebufferConfig::default())?;
        let mut gl = Context::new(&gpu, Options::default());
        gl.set_framebuffer(&framebuffer)?;
        Ok(Self { gl, framebuffer, presenter, window, start: Instant::now() })
    }

    fn draw(&mut self) -> Result<()> {
        let [width, height] = <[u32; 2]>::from(self.window.inner_size()).map(|side| side.max(1));
        if self.framebuffer.size() != [width, height] {
            self.framebuffer.resize(width, height)?;
        }
        let gl = &mut self.gl;
        gl.viewport(0, 0, width, height)?;
        gl.clear(ClearMask::COLOR)?;
        gl.load_identity()?;
        gl.scale([height as f32 / width as f32, 1.0, 1.0])?;
        gl.rotate(40.0 * self.start.elapsed().as_secs_f32(), Vec3::Z)?;
        gl.begin(Primitive::Triangles)?;
        for (color, degrees) in [(Vec3::X, 90_f32), (Vec3::Y, 210.0), (Vec3::Z, 330.0)] {
            gl.color3(color);
            gl.vertex2(0.9 * Vec2::from_angle(degrees.to_radians()));
        }
        gl.end()?;
        gl.present(&mut self.presenter)?;
        self.window.request_redraw();
        Ok(())
    }
}

/// The view while it is open, or why it closed.
struct App(Result<Option<View>>);

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        self.0 = View::open(events).map(Some);
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match (event, &mut self.0) {
            (WindowEvent::RedrawRequested, Ok(Some(view))) => {
                if let Err(error) = view.draw() {
                    self.0 = Err(error);
                }
            }
            (WindowEvent::CloseRequested, _) => self.0 = Ok(None),
            _ => {}
        }
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if !matches!(self.0, Ok(Some(_))) {
            events.exit();
        }
    }
}
