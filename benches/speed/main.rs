//! Times frames against a baseline, and holds each ratio against its limit. Needs an idle machine.
//!
//! `cargo bench --bench speed -- WORD` runs the rows whose name has that word.

mod by_hand;
mod frames;

use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use texenv::{Context, EnvMode, Gpu, TexEnv, TextureTarget};

use by_hand::ByHand;
use frames::{Quad, layers, sprites, textured};

const WARM_UP: Duration = Duration::from_secs(2);
const ROUNDS: usize = 21;

/// Draws one frame, waits for it, and tells how many pipelines it has built so far.
type Frame = Box<dyn FnMut() -> Result<u64>>;

/// A name, the most that the measured frame may take of the baseline's time, and the two frames.
type Row = (&'static str, f64, fn(&Gpu) -> Result<[Frame; 2]>);

const ROWS: [Row; 6] = [
    ("fill, 2 units / by hand", 1.1, |gpu| beside_wgpu(gpu, 2, true, layers())),
    ("fill, 8 units / by hand", 1.1, |gpu| beside_wgpu(gpu, 8, true, layers())),
    ("10,000 quads / by hand", 1.3, |gpu| beside_wgpu(gpu, 2, false, sprites(10_000))),
    ("4D / 3D", 2.5, |gpu| {
        let table = |target| lookups(gpu, |gl| frames::use_table(gl, target));
        Ok([table(TextureTarget::Texture4D)?, table(TextureTarget::Texture3D)?])
    }),
    ("detail / 2D", 2.5, |gpu| Ok([lookups(gpu, frames::use_detail)?, lookups(gpu, |_| Ok(()))?])),
    ("100,000 draws / 10,000", 11.0, |gpu| Ok([changing_draws(gpu, 100_000)?, changing_draws(gpu, 10_000)?])),
];

fn frame(
    mut gl: Context,
    units: usize,
    quads: Vec<Quad>,
    before: impl Fn(&mut Context, usize) -> texenv::Result + 'static,
) -> Frame {
    Box::new(move || {
        frames::draw(&mut gl, units, &quads, &before)?;
        Ok(gl.counters().pipelines_built)
    })
}

fn beside_wgpu(gpu: &Gpu, units: usize, blends: bool, quads: Vec<Quad>) -> Result<[Frame; 2]> {
    let mut by_hand = ByHand::new(gpu, units, blends, quads.len());
    let ours = frame(textured(gpu, units, blends)?, units, quads.clone(), |_, _| Ok(()));
    let baseline = move || {
        by_hand.frame(&quads);
        Ok(0)
    };
    Ok([ours, Box::new(baseline)])
}

fn lookups(gpu: &Gpu, set_up: impl Fn(&mut Context) -> texenv::Result) -> Result<Frame> {
    let mut gl = textured(gpu, 1, true)?;
    set_up(&mut gl)?;
    Ok(frame(gl, 1, layers(), |_, _| Ok(())))
}

/// Blended quads, with another texture and environment for each.
fn changing_draws(gpu: &Gpu, count: usize) -> Result<Frame> {
    Ok(frame(textured(gpu, 2, true)?, 2, sprites(count), |gl, index| {
        gl.bind_texture(TextureTarget::Texture2D, 1 + index as u32 % 2)?;
        gl.tex_env(TexEnv::Mode([EnvMode::Modulate, EnvMode::Add, EnvMode::Blend][index % 3]))
    }))
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Milliseconds for each round. The two frames take turns, so that a change in the machine's speed touches both.
fn measure(mut frames: [Frame; 2]) -> Result<Vec<[f64; 2]>> {
    let mut pipelines = [0; 2];
    for (frame, pipelines) in frames.iter_mut().zip(&mut pipelines) {
        let (start, mut drawn) = (Instant::now(), 0);
        while drawn < 5 || start.elapsed() < WARM_UP {
            *pipelines = frame()?;
            drawn += 1;
        }
    }
    let mut time = |side: usize| {
        let start = Instant::now();
        ensure!(frames[side]()? == pipelines[side], "a steady frame built a pipeline");
        Ok(start.elapsed().as_secs_f64() * 1e3)
    };
    (0..ROUNDS).map(|_| Ok([time(0)?, time(1)?])).collect()
}

fn main() -> Result<ExitCode> {
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let gpu = Gpu::headless()?;
    println!("{}, {1} by {1} pixels, medians of {ROUNDS} frames", gpu.adapter_info().name, frames::SIDE);
    println!("{:28}{:>9}{:>13}{:>7}{:>7}", "measured / baseline", "ms", "baseline ms", "ratio", "limit");
    let mut code = ExitCode::SUCCESS;
    for (name, limit, frames) in ROWS.into_iter().filter(|row| row.0.contains(&wanted)) {
        let rounds = measure(frames(&gpu)?)?;
        let [measured, baseline] = [0, 1].map(|side| median(rounds.iter().map(|round| round[side])));
        let ratio = median(rounds.iter().map(|round| round[0] / round[1]));
        println!(
            "{name:28}{measured:9.1}{baseline:13.1}{ratio:7.2}{limit:7.2}{}",
            if ratio > limit { "  too slow" } else { "" }
        );
        if ratio > limit {
            code = ExitCode::FAILURE;
        }
    }
    println!("No steady frame built a pipeline.");
    Ok(code)
}
