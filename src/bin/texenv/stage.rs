//! A scene with a context to draw it. The web page is built from this file too, with `art`, `kit` and `scenes`.

use anyhow::{Result, anyhow, ensure};
use image::RgbaImage;
use texenv::{ClearMask, Context, Framebuffer, FramebufferConfig, Gpu, Options, Presenter, Tier};

use crate::kit::{self, Frame, Picture};
use crate::scenes::{Entry, Pictures, Scene};

/// What the user asked to see.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub scene: &'static Entry,
    pub pictures: &'a [Picture],
    pub size: [u32; 2],
    pub time: f32,
    pub wgsl: bool,
}

pub struct Stage {
    gl: Context,
    framebuffer: Framebuffer,
    scene: Box<dyn Scene>,
    shaders_told: usize,
}

impl Stage {
    /// A stage for still pictures, with smooth edges.
    pub fn headless(gpu: &Gpu, request: &Request<'_>) -> Result<Self> {
        Self::new(gpu, request, true)
    }

    /// A stage for moving pictures. An adapter that draws on the CPU is too slow to multisample them.
    pub fn animated(gpu: &Gpu, request: &Request<'_>) -> Result<Self> {
        Self::new(gpu, request, gpu.adapter_info().device_type != texenv::wgpu::DeviceType::Cpu)
    }

    fn new(gpu: &Gpu, request: &Request<'_>, multisample: bool) -> Result<Self> {
        // A scene has few states and keeps them, and a specialised shader is the one worth reading.
        let options = Options::default().with_dialect(request.scene.dialect).with_tier(Tier::Specialised);
        let mut gl = Context::new(gpu, options);
        let ([width, height], most) = (request.size, gl.limits().framebuffer_size);
        ensure!(width.max(height) <= most, "{width}x{height} is too large; keep each side of --size to {most} or less");

        let config = FramebufferConfig::default().with_stencil(false).with_multisample(multisample);
        let framebuffer = Framebuffer::new(gpu, width, height, config).map_err(failure)?;
        gl.set_framebuffer(&framebuffer).map_err(failure)?;
        let scene =
            kit::scoped(&mut gl, |gl| (request.scene.build)(gl, Pictures(request.pictures))).map_err(failure)?;
        Ok(Self { gl, framebuffer, scene, shaders_told: 0 })
    }

    fn draw(&mut self, time: f32) -> texenv::Result {
        let frame = Frame { pixels: self.framebuffer.size().into(), time };
        self.gl.viewport(0, 0, frame.pixels.x, frame.pixels.y)?;
        self.gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
        kit::scoped(&mut self.gl, |gl| self.scene.draw(gl, frame))
    }

    pub fn photograph(&mut self, time: f32) -> Result<RgbaImage> {
        let bytes = self.draw(time).and_then(|()| self.gl.read_image()).map_err(failure)?;
        let [width, height] = self.framebuffer.size();
        Ok(RgbaImage::from_raw(width, height, bytes).expect("the whole framebuffer was read"))
    }

    pub fn present(&mut self, presenter: &mut Presenter, size: [u32; 2], time: f32) -> Result<()> {
        let [width, height] = size.map(|side| side.clamp(1, self.gl.limits().framebuffer_size));
        if [width, height] != self.framebuffer.size() {
            self.framebuffer.resize(width, height).map_err(failure)?;
        }
        self.draw(time).and_then(|()| self.gl.present(presenter)).map_err(failure)
    }

    /// The shaders that have drawn since the last call, each under a heading.
    pub fn wgsl(&mut self) -> String {
        let shaders = self.gl.generated_shaders();
        let fresh = shaders.iter().zip(1..).skip(std::mem::replace(&mut self.shaders_told, shaders.len()));
        fresh.map(|(wgsl, number)| format!("// ======== Shader {number} ========\n\n{wgsl}\n")).collect()
    }
}

fn failure(error: impl std::fmt::Display) -> anyhow::Error {
    let cure = match cfg!(target_family = "wasm") {
        true => "load the page again, or try a smaller window",
        false => "try a smaller --size, or another adapter with WGPU_ADAPTER_NAME",
    };
    anyhow!("the scene cannot be drawn ({error}); {cure}")
}
