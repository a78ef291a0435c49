//! `texenv demo` in a window.

use std::panic;
use std::sync::Arc;
use std::time::Instant;

use anyhow::{Result, anyhow};
use texenv::{Gpu, Presenter};
use winit::application::ApplicationHandler;
use winit::dpi::PhysicalSize;
use winit::event::{ElementState, KeyEvent, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::{Key, NamedKey};
use winit::window::{Window, WindowId};

use crate::scenes;
use crate::stage::{Request, Stage};

/// The longest side that X11 and every adapter allow a window.
const LONGEST_SIDE: u32 = 8192;

/// Runs until the window is closed. `print` gets the shaders, if they were asked for.
pub fn show(request: Request<'_>, print: fn(&str) -> Result<()>) -> Result<()> {
    let mut app = App { request, print, open: None, last_frame: None, paused: false, outcome: Ok(()) };
    let ended = connect()?.run_app(&mut app);
    app.outcome?;
    ended.map_err(|_| anyhow!("the connection to the display was lost; start again, or use -o FILE to write a picture"))
}

fn connect() -> Result<EventLoop<()>> {
    // winit panics where the keyboard library is not installed.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let connection = panic::catch_unwind(EventLoop::new);
    panic::set_hook(hook);
    connection
        .map_err(|_| anyhow!("the keyboard library does not load; install libxkbcommon-x11-0, or use -o FILE"))?
        .map_err(|error| match error.to_string() {
            cause if cause.contains(".so") => {
                anyhow!("an X11 library does not load; install libx11-xcb1, libxcursor1 and libxi6, or use -o FILE")
            }
            _ => anyhow!("there is no display to open a window on; set DISPLAY, or use -o FILE to write a picture"),
        })
}

struct App<'a> {
    /// Its scene and time follow what is shown.
    request: Request<'a>,
    print: fn(&str) -> Result<()>,
    open: Option<Open>,
    last_frame: Option<Instant>,
    paused: bool,
    outcome: Result<()>,
}

struct Open {
    stage: Stage,
    presenter: Presenter,
    gpu: Gpu,
    window: Arc<Window>,
}

impl App<'_> {
    fn title(&self) -> String {
        format!("texenv {}: {}", self.request.scene.name, self.request.scene.summary)
    }

    fn open(&mut self, events: &ActiveEventLoop) -> Result<()> {
        let size = PhysicalSize::<u32>::from(self.request.size.map(|side| side.min(LONGEST_SIDE)));
        let window = events.create_window(Window::default_attributes().with_title(self.title()).with_inner_size(size));
        let window = Arc::new(window.map_err(|error| anyhow!("no window opens ({error}); use -o FILE instead"))?);
        let (gpu, presenter) = Gpu::for_window(window.clone())?;
        self.open = Some(Open { stage: Stage::animated(&gpu, &self.request)?, presenter, gpu, window });
        Ok(())
    }

    fn redraw(&mut self) -> Result<()> {
        let Some(Open { stage, presenter, window, .. }) = &mut self.open else { return Ok(()) };
        let size: [u32; 2] = window.inner_size().into();
        if size.contains(&0) {
            return Ok(());
        }
        if !self.paused {
            let now = Instant::now();
            // A slow frame is no reason to jump.
            self.request.time += self.last_frame.replace(now).map_or(0.0, |last| (now - last).as_secs_f32().min(0.25));
            window.request_redraw();
        }
        window.pre_present_notify();
        stage.present(presenter, size, self.request.time)?;
        if self.request.wgsl { (self.print)(&stage.wgsl()) } else { Ok(()) }
    }

    fn press(&mut self, key: NamedKey, events: &ActiveEventLoop) -> Result<()> {
        match key {
            NamedKey::Escape => events.exit(),
            NamedKey::Space => (self.paused, self.last_frame) = (!self.paused, None),
            NamedKey::ArrowRight => self.change_scene(1)?,
            NamedKey::ArrowLeft => self.change_scene(scenes::ALL.len() - 1)?,
            _ => {}
        }
        self.open.iter().for_each(|open| open.window.request_redraw());
        Ok(())
    }

    fn change_scene(&mut self, step: usize) -> Result<()> {
        let index = scenes::ALL.iter().position(|scene| scene.name == self.request.scene.name).unwrap_or(0);
        self.request.scene = &scenes::ALL[(index + step) % scenes::ALL.len()];
        let title = self.title();
        if let Some(open) = &mut self.open {
            open.stage = Stage::animated(&open.gpu, &self.request)?;
            open.window.set_title(&title);
        }
        Ok(())
    }

    fn stop_on_failure(&mut self, result: Result<()>, events: &ActiveEventLoop) {
        if result.is_err() {
            self.outcome = result;
            events.exit();
        }
    }
}

impl ApplicationHandler for App<'_> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        let result = self.open(events);
        self.stop_on_failure(result, events);
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let result = match event {
            WindowEvent::RedrawRequested => self.redraw(),
            WindowEvent::KeyboardInput {
                event: KeyEvent { logical_key: Key::Named(key), state: ElementState::Pressed, repeat: false, .. },
                ..
            } => self.press(key, events),
            WindowEvent::CloseRequested | WindowEvent::Destroyed => return events.exit(),
            _ => return,
        };
        self.stop_on_failure(result, events);
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go before the connection to the display does.
        self.open = None;
    }
}
