//! A coast of fields and woods, too large to store: any texel of any level is computed when it is asked for.

use std::f32::consts::{PI, TAU};

use image::{RgbaImage, imageops};
use texenv::glam::{Vec2, Vec3, Vec3Swizzles, vec2, vec3};

use super::{Field, Mesh, color_at, ease, gradient, noise, paint, rgb};

/// The side of the land in texels of the finest level, which are also the scene's unit of length.
pub const SIDE: f32 = 32768.0;
const FOLIAGE: Vec3 = rgb(0x2C5230);
const CROPS: [u32; 16] = [
    0x6F9C3C, 0x86AC44, 0x588A3A, 0x9DB850, 0x4C7E3C, 0x7AA548, 0xD8BC5C, 0xE4CE7C, 0xC9A34E, 0xDCC848, 0x94704A,
    0xAE8C5C, 0x659440, 0xB3BC5C, 0x8A7CA4, 0xB06848,
];

pub struct Farmland {
    /// In about -1..1, with the sea below 0.
    relief: Field,
    sunlight: Field,
    woods: Field,
    /// Fine noise that roughens every outline.
    fray: Field,
    /// The mipmaps of the user's picture, which takes the place of the fields.
    cover: Vec<RgbaImage>,
}

impl Farmland {
    /// The texels of the finest level after which the user's picture repeats.
    const COVER: u32 = 1024;

    pub fn new(picture: Option<&RgbaImage>) -> Self {
        let relief = Field::new([512, 512], |at| {
            0.1 + noise::fractal(at, [7, 7], 6, 21) - 1.5 * ease(0.38, 0.52, at.distance(Vec2::splat(0.5)))
        });
        let heights = Field::new([512, 512], |at| height(relief.at(at)) / SIDE);
        let sunlight = Field::new([512, 512], |at| 0.96 + 0.6 * heights.slope(at).dot(vec2(0.8, 0.6)));
        let woods = Field::new([512, 512], |at| noise::fractal(at, [30, 30], 3, 8) + 1.3 * relief.at(at) - 0.42);
        let fray = Field::new([256, 256], |at| noise::fractal(at, [8, 8], 5, 9));
        let finest = picture.map(|picture| imageops::resize(picture, Self::COVER, Self::COVER, imageops::Triangle));
        let halve = |level: &RgbaImage| {
            let side = level.width() / 2;
            (side > 0).then(|| imageops::thumbnail(level, side, side))
        };
        Self { relief, sunlight, woods, fray, cover: std::iter::successors(finest, halve).collect() }
    }

    pub fn mesh(&self) -> Mesh {
        let ground = |at: Vec2| vec3(at.y * SIDE, height(self.relief.at(vec2(at.y, at.x))), at.x * SIDE);
        Mesh::surface([112, 112], ground).mapped(|vertex| vertex.position.xz() / SIDE)
    }

    /// The colour of the texel of a mipmap level whose centre is at a place.
    pub fn color(&self, place: Vec2, level: u32) -> Vec3 {
        const SEA: [(f32, u32); 5] =
            [(-0.3, 0x174E78), (-0.1, 0x1E6F94), (-0.035, 0x35A3AE), (-0.006, 0x8AD4C4), (0.0, 0xE6F0E0)];
        let (at, blur) = (place / SIDE, (1 << level) as f32);
        let fray = self.fray.at(place / 1024.0) * ease(128.0, 16.0, blur);
        let relief = self.relief.at(at) + 0.012 * fray;
        if relief < 0.0 {
            return gradient(&SEA, relief);
        }
        let land = match self.cover.get(level as usize).or(self.cover.last()) {
            Some(cover) => color_at(cover, place / Self::COVER as f32),
            None => self.countryside(place, blur, fray),
        };
        rgb(0xE8DCB0).lerp(land, ease(0.008, 0.016, relief)) * self.sunlight.at(at)
    }

    fn countryside(&self, place: Vec2, blur: f32, fray: f32) -> Vec3 {
        let wooded = ease(0.0, 0.02, self.woods.at(place / SIDE) + 0.1 * fray);
        let (ground, hedged) = if wooded < 1.0 { fields(place, blur) } else { (FOLIAGE, 0.0) };
        let trees = wooded.max(hedged * ease(-0.35, 0.0, fray));
        let ground = ground * (1.0 + 0.07 * fray);
        if trees == 0.0 {
            return ground;
        }
        let crown = noise::cell(place / 13.0, 5);
        let lit = 0.3 * crown.random.z - 0.9 * crown.offset.dot(vec2(0.8, 0.6)) - 0.7 * crown.offset.length_squared();
        ground.lerp(FOLIAGE * (1.0 + 0.15 * fray + lit * ease(12.0, 2.0, blur)), trees)
    }
}

fn height(relief: f32) -> f32 {
    700.0 * relief.max(0.0).powf(1.5)
}

/// The colour of the fields and lanes, and how much of the texel is hedge.
fn fields(place: Vec2, blur: f32) -> (Vec3, f32) {
    const FARM: f32 = 760.0;
    // The share of a texel that a line covers.
    let line = |distance: f32, half_width: f32| {
        ((half_width - distance) / blur + 0.5).clamp(0.0, (2.0 * half_width / blur).min(1.0))
    };
    let farm = noise::cell(place / FARM, 2);
    let local = Vec2::from_angle(PI * farm.random.z).rotate(farm.offset * FARM);
    let strip = (local.y / 110.0).floor();
    let size = vec2(120.0 + 160.0 * noise::random(vec2(strip, 1024.0 * farm.random.x), 1).x, 110.0);
    let plot = local / size + vec2(0.37 * strip, 0.0);
    let luck = noise::random(plot, (1024.0 * farm.random.y) as i32);

    let across = if luck.y < 0.5 { local.x } else { local.y };
    let furrows = if blur < 4.0 { 0.11 * luck.z * (TAU * across / 9.0).sin() / blur } else { 0.0 };
    let crop = rgb(CROPS[(luck.x.powf(1.3) * CROPS.len() as f32) as usize]) * (0.92 + 0.14 * luck.y + furrows);
    let lane = line(farm.margin * FARM, 3.0);
    let to_hedge = ((0.5 - (plot.fract_gl() - 0.5).abs()) * size).min_element();
    let color = crop.lerp(rgb(0x8CA44E), ease(24.0, 128.0, blur)).lerp(rgb(0xE2D8BC), lane);
    (color, line(to_hedge, 3.5) * (1.0 - lane))
}

/// The shade of passing clouds.
pub fn cloud_shadows() -> RgbaImage {
    paint([256, 256], |at| Vec3::ONE.lerp(vec3(0.62, 0.68, 0.8), ease(0.1, 0.45, noise::fractal(at, [5, 5], 4, 3))))
}
