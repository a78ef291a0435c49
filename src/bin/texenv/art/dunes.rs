//! A sea of sand under a low sun.

use std::f32::consts::TAU;

use image::{RgbaImage, imageops};
use texenv::glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};

use super::{Field, Mesh, color_at, ease, noise, paint, rgb};

/// The metres after which the land and its texture repeat.
const TILE: f32 = 192.0;
const TO_SUN: Vec3 = vec3(-0.9, 0.3, -0.316);

pub struct Dunes {
    heights: Field,
}

impl Dunes {
    pub fn new() -> Self {
        let heights = Field::new([512, 512], |at| {
            let phase = (4.0 * at.x + 2.0 * at.y + 0.55 * noise::fractal(at, [3, 5], 2, 3)).rem_euclid(1.0);
            // A long windward slope and a short slip face meet in a crest, just blunt enough for the mesh to follow.
            let (windward, lee) = (phase / 0.66, (1.0 - phase) / 0.34);
            let rise = 0.5 * (windward + lee - (windward - lee).hypot(0.22));
            let dune = 0.65 * rise * rise + 0.35 * ease(0.0, 1.0, rise);
            dune * (5.0 + 3.2 * noise::tiled(at, [4, 4], 8)) + 2.5 * noise::tiled(at, [2, 2], 9)
        });
        Self { heights }
    }

    /// The ground at an x and z.
    pub fn ground(&self, place: Vec2) -> Vec3 {
        vec3(place.x, self.heights.at(place / TILE), place.y)
    }

    /// The land that is seen from near a place when looking along -z, finest close by.
    pub fn mesh(&self, viewpoint: Vec2) -> Mesh {
        let fan = |at: Vec2| {
            let (sin, cos) = (2.3 * (at.x - 0.5)).sin_cos();
            self.ground(viewpoint + vec2(0.0, 4.0) + vec2(sin, -cos) * (20.0 * 22_f32.powf(at.y) - 20.0))
        };
        Mesh::surface([128, 144], fan).mapped(|vertex| vertex.position.xz() / TILE)
    }

    /// The ground with its light and shadows: sand, or the user's picture.
    pub fn texture(&self, picture: Option<&RgbaImage>) -> RgbaImage {
        let picture = picture.map(|picture| imageops::resize(picture, 128, 128, imageops::Triangle));
        paint([512, 512], |at| {
            let sand = || rgb(0xF2A862).lerp(rgb(0xDC8850), 0.5 + noise::fractal(at, [16, 16], 5, 4));
            let slope = self.heights.slope(at) / TILE;
            let sun = vec3(-slope.x, 1.0, -slope.y).normalize().dot(TO_SUN).max(0.0) * self.sunshine(at);
            let light = vec3(0.2, 0.2, 0.55) + vec3(1.6, 1.55, 1.1) * sun;
            picture.as_ref().map_or_else(sand, |picture| color_at(picture, 4.0 * at * vec2(1.0, -1.0)))
                * light.powf(0.5)
        })
    }

    fn sunshine(&self, at: Vec2) -> f32 {
        let start = self.ground(at * TILE);
        let clearance = |step: i32| {
            let distance = 0.6 + 0.06 * (step * step) as f32;
            let point = start + distance * TO_SUN;
            (point.y - self.ground(point.xz()).y) / distance
        };
        ease(-0.03, 0.05, (0..24).map(clearance).fold(1.0, f32::min))
    }
}

/// Wind ripples and grains about a middle grey, which leaves the base texture as it is.
pub fn ripples() -> RgbaImage {
    paint([512, 512], |at| {
        let wave = |count: Vec2, seed| {
            let phase = TAU * (at.dot(count) + 1.1 * noise::fractal(at, [5, 5], 2, seed));
            (phase + 0.7 * phase.sin()).sin()
        };
        // Where one train of ripples gives way to the other, they fork.
        let share = ease(-0.25, 0.25, noise::tiled(at, [5, 4], 3));
        let ripple = wave(vec2(26.0, 11.0), 1) * share + wave(vec2(29.0, 9.0), 1) * (1.0 - share);
        let grain = noise::random(at * 512.0, 5).x - 0.5;
        0.5 + vec3(0.12, 0.135, 0.1) * ripple + 0.08 * grain
    })
}
