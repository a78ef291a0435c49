//! Times the worst frame of a sequence in which each frame brings a new mix of textures. Needs an idle machine.
//!
//! The baseline is the general shader with no path for software drivers: all that a plain design would compile.

use std::process::{Command, ExitCode};
use std::time::Instant;

use anyhow::Result;
use texenv::*;

/// The most that the worst frame may take of the baseline's.
const LIMIT: f64 = 0.5;
const ROUNDS: usize = 3;
/// Mesa's switch. A compile that it remembers is no hitch.
const NO_CACHE: &str = "MESA_SHADER_CACHE_DISABLE";

#[derive(Clone, Copy)]
enum Kind {
    Detail,
    FourD,
    ColorTable,
}

fn give_texture(gl: &mut Context, name: u32, kind: Kind) -> texenv::Result {
    let (texels, format) = ([128u8; 1024], InternalFormat::Rgba8);
    let target = if matches!(kind, Kind::FourD) { TextureTarget::Texture4D } else { TextureTarget::Texture2D };
    gl.bind_texture(target, name)?;
    gl.tex_parameter(target, TexParameter::MinFilter(MinFilter::Linear))?;
    gl.enable(target.token().try_into()?)?;
    match kind {
        Kind::FourD => return gl.tex_image_4d(ImageTarget::Texture4D, 0, format, [4; 4], 0, Pixels::rgba8(&texels)),
        Kind::Detail => {
            gl.tex_image_2d(ImageTarget::Detail2D, 0, format, [16; 2], 0, Pixels::rgba8(&texels))?;
            gl.tex_parameter(target, TexParameter::MagFilter(MagFilter::LinearDetail))?;
        }
        Kind::ColorTable => {
            gl.color_table(ColorTableTarget::Texture, format, 256, Pixels::rgba8(&texels))?;
            gl.enable(Capability::TextureColorTable)?;
        }
    }
    gl.tex_image_2d(ImageTarget::Texture2D, 0, format, [16; 2], 0, Pixels::rgba8(&texels))
}

/// In milliseconds, over every order of the three kinds on three units.
fn worst_frame(gpu: &Gpu, tier: Tier) -> Result<f64> {
    let gl = &mut Context::new(gpu, Options::default().with_tier(tier));
    gl.set_framebuffer(&Framebuffer::new(gpu, 256, 256, FramebufferConfig::default())?)?;
    gl.rect([-1.0; 2], [1.0; 2]).and_then(|()| gl.finish())?;
    let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let mut worst: f64 = 0.0;
    for (frame, order) in (1..).zip(orders) {
        let start = Instant::now();
        gl.push_attrib(AttribMask::all())?;
        for (unit, kind) in (0..).zip(order) {
            gl.active_texture(unit)?;
            give_texture(gl, 3 * frame + unit, [Kind::Detail, Kind::FourD, Kind::ColorTable][kind])?;
            gl.tex_env(TexEnv::Mode([EnvMode::Add, EnvMode::Blend, EnvMode::Decal][unit as usize]))?;
        }
        gl.rect([-1.0; 2], [1.0; 2])?;
        gl.pop_attrib().and_then(|()| gl.finish())?;
        worst = worst.max(start.elapsed().as_secs_f64() * 1e3);
    }
    Ok(worst)
}

fn main() -> Result<ExitCode> {
    if std::env::var_os(NO_CACHE).is_none() {
        let status = Command::new(std::env::current_exe()?).env(NO_CACHE, "true").status()?;
        return Ok(if status.success() { ExitCode::SUCCESS } else { ExitCode::FAILURE });
    }
    let mut rounds = Vec::new();
    for _ in 0..ROUNDS {
        let plain = Gpu::headless_with(GpuOptions::default().with_software_paths(false))?;
        rounds.push([worst_frame(&Gpu::headless()?, Tier::Auto)?, worst_frame(&plain, Tier::General)?]);
    }
    rounds.sort_by(|a, b| (a[0] / a[1]).total_cmp(&(b[0] / b[1])));
    let [worst, baseline] = rounds[ROUNDS / 2];
    let ratio = worst / baseline;
    println!("worst frame of new mixes: {worst:.0} ms, baseline {baseline:.0} ms, ratio {ratio:.2}, limit {LIMIT}");
    Ok(if ratio <= LIMIT { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
