//! Random states against the CPU reference, and random calls.

use texenv::*;

use crate::hosts::Host;
use crate::random::scene::{Feature, Recipe};
use crate::random::{Dice, calls};
use crate::reference::SIZE;
use crate::support::*;
use crate::{Check, check, context, own_gpu, pixel};

const STATES_A_CHECK: u64 = 3;
const CALL_SEQUENCES: u64 = 30;

pub fn all() -> Vec<(String, Check)> {
    let mut checks = Vec::new();
    for tier in [Tier::General, Tier::Specialised] {
        for feature in Feature::all() {
            let run =
                async move || states(tier, Dialect::Arb, 1, &[feature], &[Feature::Wraps, Feature::Mipmaps]).await;
            checks.push((format!("states with {feature:?}, {tier:?}"), check(run)));
        }
        for &dialect in Dialect::ALL {
            for (units, sometimes) in [(2, Feature::all()), (8, vec![Feature::Combine])] {
                let run = async move || states(tier, dialect, units, &[], &sometimes).await;
                checks.push((format!("states of {units} units in {dialect}, {tier:?}"), check(run)));
            }
        }
    }
    for seed in 0..CALL_SEQUENCES {
        checks.push((format!("random calls from seed {seed}"), check(async move || calls(seed).await)));
    }
    checks
}

async fn states(tier: Tier, dialect: Dialect, units: usize, always: &[Feature], sometimes: &[Feature]) -> Result {
    let gpu = own_gpu().await;
    let recipe = Recipe { dialect, units, limit: 8, always, sometimes };
    for seed in 0..STATES_A_CHECK {
        let (scene, expected) = recipe.telling_scene(&mut Dice::new(seed, &[]));
        let gl = &mut context_on(&gpu, options(dialect).with_tier(tier), SIZE);
        set_up_scene(gl, &scene).and_then(|()| draw_scene(gl, &scene))?;
        let mut pixels = vec![[0u8; 4]; expected.len()];
        gl.read_pixels_async([0, 0], [SIZE; 2], PixelFormat::Rgba, PixelType::UnsignedByte, &mut pixels).await?;
        assert_within(&pixels, &expected, &format!("seed {seed}"));
    }
    Ok(())
}

pub async fn a_program_may_hold_the_extreme_floats() -> Result {
    let gl = &mut context().await;
    gl.program_string(ProgramTarget::Fragment, "!!ARBfp1.0 MOV result.color, {-1e39, 1e39, 1e-45, 1}; END")?;
    gl.enable(Capability::FragmentProgram)?;
    quad(gl)?;
    assert_near(pixel(gl).await?, GREEN, "the clamped colour");
    Ok(())
}

/// No sequence may panic, or do what the browser's validation refuses.
async fn calls(seed: u64) -> Result {
    let gpu = if seed.is_multiple_of(2) { own_gpu().await } else { Host::new().await.gpu };
    let gl = &mut context_on(&gpu, Options::default().with_dialect(Dialect::ALL[seed as usize % 3]), SIZE);
    calls::run(gl, &mut Dice::new(seed, &[]), 600);
    // A flush tells of a primitive that could not be drawn. The device answers only later, so its faults all come last.
    gl.flush().ok();
    gl.finish_async().await
}
