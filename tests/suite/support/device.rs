//! Devices on which any wgpu error fails the test.

use std::sync::{Arc, LazyLock};

use texenv::{Context, Framebuffer, FramebufferConfig, Gpu, Options, wgpu};

use crate::reference::SIZE;

/// The device that texenv chooses for itself.
pub fn gpu() -> &'static Gpu {
    static GPU: LazyLock<Gpu> = LazyLock::new(|| {
        #[cfg(not(target_family = "wasm"))]
        super::hlsl::watch_shaders();
        let gpu = Gpu::headless().unwrap_or_else(|error| panic!("{error}"));
        gpu.device().on_uncaptured_error(Arc::new(|error| panic!("wgpu: {error}")));
        gpu
    });
    &GPU
}

/// A host's device, with wgpu's default limits and no optional feature.
pub fn plain_gpu() -> &'static Gpu {
    static GPU: LazyLock<Gpu> = LazyLock::new(new_plain_gpu);
    &GPU
}

/// As [`plain_gpu`], for one test alone. wgpu's own error handler panics.
pub fn new_plain_gpu() -> Gpu {
    let instance = gpu().instance().expect("a headless Gpu has an instance");
    let adapter = pollster::block_on(wgpu::util::initialize_adapter_from_env_or_default(instance, None)).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    Gpu::from_device(device, queue)
}

/// A context that draws to a square framebuffer with alpha, depth, stencil and accumulation buffers.
pub fn context_on(gpu: &Gpu, options: Options, side: u32) -> Context {
    configured_context(gpu, options, side, |_| ())
}

/// As [`context_on`], with some changes to the framebuffer.
pub fn configured_context(
    gpu: &Gpu,
    options: Options,
    side: u32,
    change: impl FnOnce(&mut FramebufferConfig),
) -> Context {
    let mut config = FramebufferConfig::default();
    config.accum = true;
    change(&mut config);
    let mut gl = Context::new(gpu, options);
    gl.set_framebuffer(&Framebuffer::new(gpu, side, side, config).unwrap()).unwrap();
    gl
}

pub fn context(options: Options) -> Context {
    context_on(gpu(), options, SIZE)
}
