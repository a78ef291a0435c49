//! An old C renderer inside a Rust engine. The engine draws a ball into its colour and depth; `renderer.c` adds a knot
//! that winds through it. No X11, GLX or EGL takes part.
//!
//!     cargo run -p c-in-rust -- c-in-rust.png
#![cfg_attr(not(target_os = "linux"), no_main)]
#![cfg(target_os = "linux")]

mod engine;

use std::ffi::{c_int, c_uint};

use anyhow::{Result, ensure};
use image::RgbaImage;
use texenv::{Context, Gpu, HostTarget, MatrixMode, Options};
use texenv_gl::{GetProcAddress, Guest};

use crate::engine::Engine;

unsafe extern "C" {
    fn renderer_start(get_proc_address: GetProcAddress) -> c_int;
    fn renderer_draw(degrees: f32) -> c_uint;
}

fn main() -> Result<()> {
    let path = std::env::args().nth(1).unwrap_or_else(|| "c-in-rust.png".to_owned());
    draw([768, 448])?.save(&path)?;
    println!("Wrote {path}");
    Ok(())
}

fn draw(size: [u32; 2]) -> Result<RgbaImage> {
    let engine = Engine::new(size)?;
    let mut gl = Context::new(&Gpu::from_device(engine.device.clone(), engine.queue.clone()), Options::default());
    let mut guest = Guest::default();
    // SAFETY: the renderer's pointers are to its own static memory, and only this thread calls it.
    let has_started = guest.run(&mut gl, || unsafe { renderer_start(texenv_gl::get_proc_address) });
    ensure!(has_started != 0, "the renderer did not start");

    // An engine does the rest for each frame.
    let mut encoder = engine.device.create_command_encoder(&Default::default());
    engine.draw_ball(&mut encoder);
    gl.set_host_target(HostTarget::new(&engine.color).with_depth(&engine.depth))?;
    gl.viewport(0, 0, size[0], size[1])?;
    for (mode, matrix) in [(MatrixMode::Projection, engine.projection), (MatrixMode::Modelview, engine.view)] {
        gl.matrix_mode(mode)?;
        gl.load_matrix(matrix)?;
    }
    // SAFETY: as above.
    let error = guest.run(&mut gl, || unsafe { renderer_draw(60.0) });
    ensure!(error == 0, "the renderer met GL's error {error:#x}");
    gl.encode(&mut encoder)?;
    engine.queue.submit([encoder.finish()]);

    Ok(RgbaImage::from_raw(size[0], size[1], gl.read_image()?).expect("the whole target was read"))
}

#[cfg(test)]
mod tests;
