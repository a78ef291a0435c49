//! Holds the growth of peak resident memory against a limit, each row in a process of its own. Needs Linux.
//!
//! On lavapipe the device's memory is the process's, so it counts too.
//! `cargo bench --bench memory -- WORD` runs the rows whose name has that word.

use std::process::{Command, ExitCode};

use anyhow::{Context as _, Result, bail, ensure};
use texenv::*;

/// The address space, in KiB, of the process that runs out of memory.
const ADDRESS_SPACE: u32 = 4 << 20;
const T2D: TextureTarget = TextureTarget::Texture2D;

struct Row {
    name: &'static str,
    step: fn(&mut Context, u32) -> texenv::Result,
    /// Growth is counted from the first number of steps to the second.
    steps: [u32; 2],
    limit_mib: f64,
}

const ROWS: [Row; 6] = [
    Row { name: "10,000 frames, after the first 1,000", step: frame, steps: [1000, 10_000], limit_mib: 4.0 },
    Row { name: "1,000,000 quads, no flush", step: sprite, steps: [0, 1_000_000], limit_mib: 192.0 },
    Row { name: "3,000,000 more quads, no flush", step: sprite, steps: [1_000_000, 4_000_000], limit_mib: 32.0 },
    Row { name: "5,000 textures of 256 KiB, no flush", step: texture_cycle, steps: [0, 5000], limit_mib: 192.0 },
    Row { name: "5,000 lists and buffers, no flush", step: geometry_cycle, steps: [0, 5000], limit_mib: 192.0 },
    Row { name: "100,000 more states", step: new_state, steps: [100_000, 200_000], limit_mib: 16.0 },
];

const EXHAUSTION: &str = "textures until memory runs out";

fn sprite(gl: &mut Context, index: u32) -> texenv::Result {
    let [x, y] = [index % 64, index / 64 % 64].map(|cell| cell as f32 / 32.0 - 1.0);
    gl.tex_coord2([x, y]);
    gl.rect([x, y], [x + 0.01, y + 0.01])
}

fn define_texture(gl: &mut Context, name: u32, side: u32) -> texenv::Result {
    static WHITE: std::sync::LazyLock<Vec<u8>> = std::sync::LazyLock::new(|| vec![255; 4 << 20]);
    gl.bind_texture(T2D, name)?;
    gl.tex_parameter(T2D, TexParameter::MinFilter(MinFilter::Linear))?;
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, [side; 2], 0, Pixels::rgba8(&WHITE))
}

fn frame(gl: &mut Context, index: u32) -> texenv::Result {
    gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
    gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, [0, 0], [2, 2], Pixels::rgba8(&[index; 4]))?;
    for quad in 0..50 {
        gl.tex_env(TexEnv::Mode([EnvMode::Modulate, EnvMode::Blend][quad as usize % 2]))?;
        gl.tex_env(TexEnv::Color(glam::Vec4::splat(index as f32 / 10_000.0)))?;
        sprite(gl, quad)?;
    }
    gl.swap_buffers()
}

fn texture_cycle(gl: &mut Context, index: u32) -> texenv::Result {
    let name = gl.gen_texture()?;
    define_texture(gl, name, 256)?;
    sprite(gl, index)?;
    gl.delete_textures(&[name])
}

fn geometry_cycle(gl: &mut Context, index: u32) -> texenv::Result {
    const VERTICES: u32 = 4096;
    let (buffer, list) = (gl.gen_buffer()?, gl.gen_lists(1)?);
    gl.bind_buffer(BufferTarget::Array, buffer)?;
    gl.buffer_data(BufferTarget::Array, &[[index as f32; 5]; VERTICES as usize], BufferUsage::StaticDraw)?;
    gl.interleaved_arrays(InterleavedFormat::T2fV3f, 0, Pointer::Offset(0))?;
    gl.new_list(list, ListMode::Compile)?;
    gl.draw_arrays(Primitive::Quads, 0, VERTICES)?;
    gl.end_list()?;
    for _ in 0..2 {
        gl.call_list(list)?;
        gl.draw_arrays(Primitive::Quads, 0, VERTICES)?;
    }
    gl.delete_lists(list, 1)?;
    gl.delete_buffers(&[buffer])
}

/// Every step has an environment and sampler settings that no earlier one had.
fn new_state(gl: &mut Context, index: u32) -> texenv::Result {
    use {CombineSource::*, TexEnv::*};
    let digit = |place: usize| index as usize >> (2 * place) & 3;
    gl.tex_env(Mode(EnvMode::Combine))?;
    gl.tex_env(CombineRgb(CombineFunction::Interpolate))?;
    gl.tex_env(CombineAlpha(CombineFunction::Interpolate))?;
    for (place, source) in
        [Source0Rgb, Source1Rgb, Source2Rgb, Source0Alpha, Source1Alpha, Source2Alpha].iter().enumerate()
    {
        gl.tex_env(source([Texture, Constant, Previous, One][digit(place)]))?;
    }
    for (place, operand) in [Operand0Rgb, Operand1Rgb, Operand2Rgb].iter().enumerate() {
        gl.tex_env(operand(CombineOperand::ALL[digit(6 + place)]))?;
    }
    gl.tex_parameter(T2D, TexParameter::MaxLod(index as f32 / 16384.0))?;
    sprite(gl, index)
}

fn peak_mib() -> Result<f64> {
    let status = std::fs::read_to_string("/proc/self/status").context("this benchmark needs Linux's /proc")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).context("no VmHWM")?;
    Ok(line.trim_end_matches("kB").trim().parse::<f64>()? / 1024.0)
}

/// A context that has compiled its first shader.
fn warm_context() -> Result<Context> {
    let mut gl = Context::headless(256, 256)?;
    define_texture(&mut gl, 1, 4)?;
    gl.enable(Capability::Texture2D)?;
    gl.rect([-1.0; 2], [1.0; 2])?;
    gl.finish()?;
    Ok(gl)
}

fn grow(row: &Row) -> Result<()> {
    let gl = &mut warm_context()?;
    let [first, last] = row.steps;
    (0..first).try_for_each(|index| (row.step)(gl, index))?;
    let before = peak_mib()?;
    (first..last).try_for_each(|index| (row.step)(gl, index))?;
    gl.finish()?;
    let growth = peak_mib()? - before;
    println!("{:40}{growth:11.1}{:7.0}", row.name, row.limit_mib);
    ensure!(growth <= row.limit_mib, "memory grows too much");
    Ok(())
}

/// Under the cap, textures must end in `OUT_OF_MEMORY`, and the context must work once they are deleted.
fn exhaust() -> Result<()> {
    let gl = &mut warm_context()?;
    for name in 2..ADDRESS_SPACE / 4096 {
        let Err(error) = define_texture(gl, name, 1024).and_then(|()| sprite(gl, name)) else { continue };
        ensure!(error.code() == ErrorCode::OutOfMemory, error);
        gl.delete_textures(&(2..=name).collect::<Vec<_>>())?;
        ensure!(gl.read_image()?.iter().all(|&byte| byte == 255), "the earlier picture is lost");
        println!("{EXHAUSTION:40}OUT_OF_MEMORY after {name} of 4 MiB");
        return Ok(());
    }
    bail!("the cap was never reached")
}

fn main() -> Result<ExitCode> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    if let [flag, name] = &arguments[..]
        && flag == "--row"
    {
        ROWS.iter().find(|row| row.name == name).map_or_else(exhaust, grow)?;
        return Ok(ExitCode::SUCCESS);
    }
    let wanted = arguments.iter().find(|argument| !argument.starts_with('-')).map_or("", String::as_str);
    println!("{:40}{:>11}{:>7}", "", "growth MiB", "limit");
    let mut code = ExitCode::SUCCESS;
    for name in ROWS.iter().map(|row| row.name).chain([EXHAUSTION]).filter(|name| name.contains(wanted)) {
        let cap = if name == EXHAUSTION { format!("ulimit -v {ADDRESS_SPACE} &&") } else { String::new() };
        let script = format!(r#"{cap} exec "$0" --row "$1""#);
        let status = Command::new("sh").arg("-c").arg(script).arg(std::env::current_exe()?).arg(name).status()?;
        if !status.success() {
            println!("{name}: failed, {status}");
            code = ExitCode::FAILURE;
        }
    }
    Ok(code)
}
