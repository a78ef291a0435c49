//! Any sequence of calls, in any dialect and on any kind of framebuffer.

#![no_main]

use std::sync::{Arc, LazyLock};

use texenv::{Context, Dialect, Framebuffer, FramebufferConfig, Gpu, Options, Tier};
use texenv_fuzz::{calls, dice::Dice};

static GPU: LazyLock<Gpu> = LazyLock::new(|| {
    let gpu = Gpu::headless().unwrap_or_else(|error| panic!("{error}"));
    gpu.device().on_uncaptured_error(Arc::new(|error| panic!("wgpu: {error}")));
    gpu
});

libfuzzer_sys::fuzz_target!(|script: &[u8]| {
    let dice = &mut Dice::new(0, script);
    let mut config = FramebufferConfig::default();
    [config.depth, config.accum, config.double_buffer] = dice.array(Dice::flip);
    // The general tier compiles fewer shaders, which leaves the time for calls.
    let options = Options::default().with_dialect(dice.pick(Dialect::ALL)).with_tier(Tier::General);
    let gl = &mut Context::new(&GPU, options);
    gl.set_framebuffer(&Framebuffer::new(&GPU, 13, 9, config).unwrap()).unwrap();
    calls::run(gl, dice, 0);
    gl.finish().unwrap();
});
