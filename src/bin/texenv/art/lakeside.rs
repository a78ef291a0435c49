//! A poster of mountains over a lake, at noon.

use image::RgbaImage;
use texenv::glam::{FloatExt, Vec2, Vec3, vec2};

use super::{Field, ease, gradient, noise, paint, rgb};

pub const SHORE: f32 = 0.34;
/// The width of a soft edge.
const EDGE: f32 = 0.0012;

/// A range of hills, from the farthest to the nearest.
struct Range {
    skyline: Field,
    top: u32,
    foot: u32,
    mist_below: f32,
    snowy: bool,
}

pub fn picture(size: [u32; 2]) -> RgbaImage {
    let range = |seed, level: f32, roughness: f32, pines: f32, top, foot| Range {
        skyline: Field::new([2048, 1], |at| level + roughness * peaks(at.x, seed) + treetops(at.x, pines, seed)),
        top,
        foot,
        mist_below: level + 0.65 * roughness + pines,
        snowy: pines == 0.0 && level > 0.45,
    };
    let ranges = [
        range(12, 0.48, 0.44, 0.0, 0x6886B4, 0xB9D2E6),
        range(5, 0.41, 0.22, 0.0, 0x48719C, 0x9FC2D6),
        range(7, 0.36, 0.15, 0.012, 0x2F6672, 0x78AAB0),
        range(9, 0.345, 0.045, 0.03, 0x1B4A40, 0x3C7860),
    ];
    let bank = Field::new([2048, 1], |at| {
        let side = ease(0.26, 0.52, (at.x - 0.5).abs());
        0.15 * side - 0.03 + side.sqrt() * treetops(at.x, 0.26, 4)
    });
    let clouds = Field::new([512, 256], |at| noise::fractal(at, [4, 11], 5, 2));
    let crags = Field::new([512, 256], |at| noise::fractal(at, [24, 12], 4, 3));

    let above_water = |at: Vec2| {
        let sky = gradient(&[(0.5, 0xDDEBF0), (0.72, 0x94C2E8), (1.0, 0x4482CE)], at.y);
        let sky = sky.lerp(Vec3::ONE, 0.85 * ease(0.1, 0.7, clouds.at(at)));
        ranges.iter().fold(sky, |behind, range| range.over(behind, at, &crags))
    };
    paint(size, |at| {
        let color = if at.y > SHORE {
            above_water(at)
        } else {
            let nearness = (SHORE - at.y) / SHORE;
            let wave = noise::tiled(vec2(at.x, nearness.sqrt()), [14, 90], 1);
            let mirrored = above_water(vec2(at.x + 0.007 * wave * nearness, SHORE + 1.5 * (SHORE - at.y)));
            mirrored.lerp(rgb(0x1C5C84), 0.2 + 0.4 * nearness) + 0.07 * ease(0.5, 0.9, wave)
        };
        color.lerp(rgb(0x0C2420), ease(EDGE, -EDGE, at.y - bank.at(at)))
    })
}

impl Range {
    fn over(&self, behind: Vec3, at: Vec2, crags: &Field) -> Vec3 {
        let skyline = self.skyline.at(at);
        let depth = skyline - at.y;
        if depth < -EDGE {
            return behind;
        }
        let mut color = rgb(self.top);
        if self.snowy {
            // A face is lit as the skyline above it slopes, with the divide wandering as it falls.
            let above = at + vec2(depth * (0.08 * crags.at(at) - 0.3), 0.0);
            let reach = vec2(0.002 + 0.12 * depth, 0.0);
            let lit = ease(-0.001, 0.001, self.skyline.at(above + reach) - self.skyline.at(above - reach));
            let snow = ease(0.675, 0.685, at.y + 0.07 * crags.at(at + 0.5));
            color = (color * 0.88.lerp(1.14, lit)).lerp(rgb(0xA9C0E2).lerp(Vec3::ONE, lit), snow);
        }
        let mist = ease(self.mist_below, SHORE - 0.02, at.y);
        behind.lerp(color.lerp(rgb(self.foot), mist), ease(-EDGE, EDGE, depth))
    }
}

/// A jagged line in about 0..1.
fn peaks(x: f32, seed: i32) -> f32 {
    let octave = |index: i32| {
        let place = x * (5 << index) as f32;
        let corner = |place: f32| noise::random(vec2(place.rem_euclid((5 << index) as f32), index as f32), seed).x;
        corner(place).lerp(corner(place + 1.0), place.fract()) * 0.58_f32.powi(index)
    };
    0.42 * (0..7).map(octave).sum::<f32>()
}

/// The outline of a row of pines of about this height.
fn treetops(x: f32, height: f32, seed: i32) -> f32 {
    if height == 0.0 {
        return 0.0;
    }
    let place = x / (0.13 * height);
    let pine = |offset: i32| {
        let slot = place.floor() + offset as f32;
        let luck = noise::random(vec2(slot, 0.0), seed);
        let from_trunk = (place - slot - luck.x).abs();
        let boughs = 0.05 * (from_trunk * 9.0).fract();
        0.55 + 0.45 * luck.y - 0.9 * from_trunk + boughs
    };
    height * (-1..=1).map(pine).fold(0.0, f32::max)
}
