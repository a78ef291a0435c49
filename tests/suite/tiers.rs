//! When the automatic tier gives a state its own shader.

use texenv::*;

use crate::support::*;

/// Two quads on a target of this side cover enough pixels to earn one.
const SIDE: u32 = 1024;

/// Draws a frame that earns a shader, and gives its general draws and the pipelines that it began to build.
fn frame(gl: &mut Context) -> Result<(u64, u64)> {
    let before = gl.counters();
    quad(gl).and_then(|()| quad(gl))?;
    let mut pixel = [[0u8; 4]];
    gl.read_pixels([7, 7], [1, 1], PixelFormat::Rgba, PixelType::UnsignedByte, &mut pixel)?;
    assert_eq!(pixel, [[255, 255, 0, 255]]);
    let after = gl.counters();
    Ok((after.general_draws - before.general_draws, after.pipelines_built - before.pipelines_built))
}

#[test]
fn off_a_software_driver_the_general_shader_draws_while_another_thread_builds() -> Result {
    let gpu = &Gpu::headless_with(GpuOptions::default().with_software_paths(false)).unwrap();
    let gl = &mut context_on(gpu, Options::default(), SIDE);
    row_texture(gl, &[GREEN])?;
    gl.color4(RED);
    gl.tex_env(TexEnv::Mode(EnvMode::Add))?;
    assert_eq!(frame(gl)?, (1, 2));
    gpu.wait_for_pipelines();
    assert_eq!(frame(gl)?, (0, 0));

    // Even the initial environment need not be waited for, now that there is a general pipeline.
    row_texture(gl, &[[1.0, 1.0, 0.0, 1.0]])?;
    gl.color4(WHITE);
    gl.tex_env(TexEnv::Mode(EnvMode::Modulate))?;
    assert_eq!(frame(gl)?, (1, 1));
    gpu.wait_for_pipelines();
    assert_eq!(frame(gl)?, (0, 0));
    Ok(())
}

#[test]
fn a_software_driver_compiles_the_general_shader_only_for_many_states() -> Result {
    use EnvMode::*;
    // The general draws of each frame, which has a draw in each of some modes.
    let general_draws = |frames: &[&[EnvMode]]| -> Result<Vec<u64>> {
        let gl = &mut context_on(&Gpu::headless().unwrap(), Options::default(), 4);
        row_texture(gl, &[GREEN])?;
        let frame = |modes: &&[EnvMode]| {
            let before = gl.counters().general_draws;
            modes.iter().try_for_each(|&mode| gl.tex_env(TexEnv::Mode(mode)).and_then(|()| quad(gl)))?;
            gl.finish().map(|()| gl.counters().general_draws - before)
        };
        frames.iter().map(frame).collect()
    };
    let at_first = u64::from(!gpu().uses_software_paths());
    assert_eq!(general_draws(&[&[Add], &[Blend], &[Decal]])?, [at_first, at_first, 1]);
    assert_eq!(general_draws(&[&[Add, Blend], &[Decal]])?, [2, 1]);
    Ok(())
}
