//! A pass of many upright rectangles takes a path of its own on a software driver, and only such a pass does.

use texenv::*;

use crate::random::{Dice, seeds};
use crate::support::*;

const SIDE: u32 = 512;
/// Sprites lie in a grid of this many cells a side, whose outer ones reach past the viewport.
const CELLS: u32 = 40;

/// The pictures of some sprites and then `extra`: in one pass, and on a host's device, which has no such path.
fn pictures(dice: &Dice, set_up: fn(&mut Context) -> Result, extra: fn(&mut Context) -> Result) -> [Vec<[u8; 4]>; 2] {
    [gpu(), plain_gpu()].map(|gpu| {
        let gl = &mut configured_context(gpu, Options::default(), SIDE, |config| config.bgra = true);
        set_up(gl).and_then(|()| sprites(gl, &mut dice.clone())).and_then(|()| extra(gl)).unwrap();
        picture(gl)
    })
}

fn sprites(gl: &mut Context, dice: &mut Dice) -> Result {
    for cell in 0..CELLS * CELLS {
        let place = [cell % CELLS, cell / CELLS].map(|index| (index as f32 + 0.5) * 2.1 / CELLS as f32 - 1.05);
        // Edges through the centres of pixels try the fill rule.
        let mut snap = |value: f32| if dice.flip() { (value * SIDE as f32).round() / SIDE as f32 } else { value };
        let [x, y] = place.map(&mut snap);
        let [width, height] = dice.array(|dice| dice.pick(&[-1.0, 1.0]) * dice.int(1..=12) as f32 / SIDE as f32);
        let [green, alpha] = dice.array(|dice| dice.between(0.2, 1.0) as f32);
        gl.push_matrix()?;
        gl.translate([x, y, 0.0])?;
        gl.scale([width, height, 1.0])?;
        quad_with(gl, |gl, x, y| {
            gl.color4([x, green, 1.0 - y / 2.0, alpha]);
            gl.tex_coord2([x, y]);
        })?;
        gl.pop_matrix()?;
    }
    Ok(())
}

fn textured(gl: &mut Context) -> Result {
    row_texture(gl, &[RED, WHITE, BLUE, GREEN]).map(drop)
}

fn filtered(gl: &mut Context) -> Result {
    textured(gl).and_then(|()| set_filters(gl, T2D, MinFilter::Linear, MagFilter::Linear))
}

fn blended(gl: &mut Context) -> Result {
    gl.clear_color([0.3, 0.6, 0.9, 1.0])?;
    gl.clear(ClearMask::COLOR)?;
    gl.enable(Capability::Blend)?;
    gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)
}

fn nothing(_: &mut Context) -> Result {
    Ok(())
}

fn differences([tuned, plain]: &[Vec<[u8; 4]>; 2]) -> impl Iterator<Item = u8> {
    tuned.as_flattened().iter().zip(plain.as_flattened()).map(|(a, b)| a.abs_diff(*b))
}

#[test]
fn sprites_differ_from_their_triangles_only_in_a_rare_last_bit() {
    for (seed, dice) in seeds(1) {
        for (index, set_up) in [nothing, filtered, blended].into_iter().enumerate() {
            let pictures = pictures(&dice, set_up, nothing);
            assert!(pictures[0].iter().any(|pixel| *pixel != pictures[0][0]), "nothing was drawn");
            assert!(differences(&pictures).all(|difference| difference <= 1), "seed {seed}, state {index}");
            let changed = differences(&pictures).filter(|&difference| difference > 0).count();
            assert!(changed < 1000, "seed {seed}, state {index}: {changed} bytes differ");
        }
    }
}

#[test]
fn what_the_driver_would_take_for_a_rectangle_stays_two_triangles() {
    let halves_that_disagree = |gl: &mut Context| {
        gl.begin(Primitive::Triangles)?;
        for (corner, color) in [(0, RED), (1, RED), (2, RED), (0, BLUE), (2, BLUE), (3, RED)] {
            gl.color4(color);
            gl.vertex2(CORNERS[corner].map(|coordinate| coordinate / 2.0));
        }
        gl.end()
    };
    let perspective = |gl: &mut Context| {
        gl.begin(Primitive::Quads)?;
        for ([x, y], w) in CORNERS.into_iter().zip([1.0, 2.0, 4.0, 1.0]) {
            gl.color3([x, y, 1.0]);
            gl.vertex4([x * w / 2.0, y * w / 2.0, 0.0, w]);
        }
        gl.end()
    };
    for (seed, dice) in seeds(1) {
        let cases = [
            pictures(&dice, nothing, halves_that_disagree),
            pictures(&dice, nothing, perspective),
            pictures(&dice, textured, nothing),
        ];
        for (index, pictures) in cases.iter().enumerate() {
            assert_eq!(differences(pictures).max(), Some(0), "seed {seed}, case {index}");
        }
    }
}

#[test]
fn a_pass_of_sprites_still_clears_depth() -> Result {
    let gl = &mut configured_context(gpu(), Options::default(), SIDE, |config| config.bgra = true);
    gl.clear_depth(0.25)?;
    gl.clear(ClearMask::COLOR | ClearMask::DEPTH)?;
    sprites(gl, &mut Dice::new(1, &[]))?;
    let mut depth = [0.0f32];
    gl.read_pixels([0, 0], [1, 1], PixelFormat::DepthComponent, PixelType::Float, &mut depth)?;
    assert!((depth[0] - 0.25).abs() < 1e-6, "{depth:?}");
    Ok(())
}

#[test]
fn only_the_automatic_tier_builds_a_pipeline_for_sprites() -> Result {
    // A device of its own, since other tests fill the shared one's cache.
    let gpu = &Gpu::headless().unwrap();
    let is_software = gpu.adapter_info().device_type == wgpu::DeviceType::Cpu;
    for (tier, expected) in [(Tier::Specialised, false), (Tier::Auto, is_software)] {
        let gl = &mut configured_context(gpu, Options::default().with_tier(tier), SIDE, |config| config.bgra = true);
        quad(gl).and_then(|()| gl.finish())?;
        let before = gl.counters().pipelines_built;
        sprites(gl, &mut Dice::new(1, &[])).and_then(|()| gl.finish())?;
        assert_eq!(gl.counters().pipelines_built - before, u64::from(expected), "{tier:?}");
    }
    Ok(())
}
