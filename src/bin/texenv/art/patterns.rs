//! Small ornaments and materials.

use std::f32::consts::{PI, TAU};

use image::{RgbaImage, imageops};
use texenv::glam::{Vec2, Vec3, vec2};

use super::{color_at, ease, noise, paint, rgb};

/// The outlines of turned pieces, as radius and height.
#[rustfmt::skip]
pub const PAWN: [[f32; 2]; 14] = [
    [0.32, 0.0], [0.33, 0.1], [0.25, 0.13], [0.28, 0.2], [0.14, 0.3], [0.08, 0.62], [0.11, 0.68],
    [0.22, 0.71], [0.1, 0.76], [0.07, 0.78], [0.19, 0.84], [0.19, 1.02], [0.08, 1.1], [0.0, 1.1],
];
#[rustfmt::skip]
pub const STAND: [[f32; 2]; 11] = [
    [0.8, 0.0], [0.82, 0.12], [0.64, 0.14], [0.66, 0.25], [0.3, 0.28], [0.13, 0.44], [0.27, 0.56],
    [0.09, 0.66], [0.1, 0.72], [0.2, 0.8], [0.0, 0.8],
];

/// A repeating pattern of rosettes, with few texels and crisp shapes.
pub fn rosettes(side: u32) -> RgbaImage {
    let fine = paint([4 * side; 2], |at| {
        let (middle, corner) = (at - 0.5, (at + 0.5).fract() - 0.5);
        // Each layer: its centre, radius, number of petals, their depth and colour.
        let layers = [
            (middle, 0.47, 16.0, 0.1, 0xF3E6C8),
            (middle, 0.41, 16.0, 0.12, 0xC22F3A),
            (middle, 0.32, 8.0, 0.4, 0xF2A93B),
            (middle, 0.23, 8.0, 0.35, 0x17304F),
            (middle, 0.14, 8.0, 0.3, 0x3DB2A8),
            (middle, 0.055, 0.0, 0.0, 0xF3E6C8),
            (corner, 0.2, 4.0, 0.6, 0x3DB2A8),
            (corner, 0.1, 4.0, 0.4, 0xF3E6C8),
            (corner, 0.04, 0.0, 0.0, 0xC22F3A),
        ];
        let covers = |&&(offset, radius, petals, depth, _): &&(Vec2, f32, f32, f32, u32)| {
            offset.length() < radius * (1.0 - depth * (1.0 - (0.5 * petals * offset.to_angle()).cos().abs()))
        };
        rgb(layers.iter().rev().find(covers).map_or(0x17304F, |layer| layer.4))
    });
    imageops::thumbnail(&fine, side, side)
}

/// Woven threads about a middle grey.
pub fn weave() -> RgbaImage {
    const THREADS: f32 = 16.0;
    paint([128, 128], |at| {
        let place = at * THREADS;
        let warp_on_top = place.floor().element_sum() % 2.0 == 0.0;
        let [across, along] = if warp_on_top { [place.x, place.y] } else { [place.y, place.x] };
        let thread = (PI * across.fract()).sin() * (0.65 + 0.35 * (PI * along.fract()).sin());
        let luck = noise::random(vec2(across, f32::from(warp_on_top)), 1).x - 0.5;
        Vec3::splat(0.5 + 0.5 * (thread - 0.56) + 0.1 * luck)
    })
}

pub fn marble() -> RgbaImage {
    paint([256, 256], |at| veined(at, 1))
}

/// Four slabs of marble in two shades.
pub fn paving() -> RgbaImage {
    paint([512, 512], |at| {
        let slab = (2.0 * at).floor();
        let shade = if slab.x == slab.y { 1.0 } else { 0.78 };
        let joint = ease(0.5, 0.492, ((2.0 * at).fract() - 0.5).abs().max_element());
        veined(at, (slab.x + 2.0 * slab.y) as i32) * shade * (0.6 + 0.4 * joint)
    })
}

fn veined(at: Vec2, seed: i32) -> Vec3 {
    let turbulence = noise::fractal(at, [3, 3], 5, seed);
    let vein = ease(0.3, 0.0, (TAU * (at.x + at.y + 0.6 * turbulence)).sin().abs());
    rgb(0xF4F0EA).lerp(rgb(0x9C9894), 0.35 * vein + 0.14 * turbulence.abs())
}

/// The pool of a spotlight, black at the edges, with a slide in the beam if there is one.
pub fn spotlight(slide: Option<&RgbaImage>) -> RgbaImage {
    paint([512, 512], |at| slide.map_or(Vec3::ONE, |slide| color_at(slide, at)) * ease(0.49, 0.2, (at - 0.5).length()))
}

/// The glare about a small bright light.
pub fn glare() -> RgbaImage {
    paint([128, 128], |at| {
        let distance = 2.0 * (at - 0.5).length();
        Vec3::splat(ease(1.0, 0.3, distance) / (1.0 + 40.0 * distance * distance))
    })
}
