//! The maps of a planet and its moon, and the space around them.

use std::f32::consts::{PI, TAU};

use image::RgbaImage;
use texenv::glam::{IVec3, Vec2, Vec3, vec2, vec3};

use super::{Field, Mesh, color_at, ease, gradient, luma, noise, paint, paint_rgba, rgb};

const MAP: [u32; 2] = [1024, 512];
/// The side of the [`atmosphere`] picture over the planet's diameter.
pub const HALO: f32 = 1.2;

/// Heights, with the sea below 0.
pub fn continents() -> Field {
    Field::new(MAP, |at| noise::solid_fractal(1.5 * Mesh::on_sphere(at) + vec3(3.1, 0.4, 8.0), 7) - 0.02)
}

/// Heights that make a picture look embossed.
pub fn embossed(picture: &RgbaImage) -> Field {
    Field::new(MAP, |at| 0.3 * luma(color_at(picture, at)))
}

pub fn craters() -> Field {
    let craters: Vec<_> = (0..90)
        .map(|index| noise::random3(IVec3::new(index, 5, 9)))
        .map(|luck| (Mesh::on_sphere(vec2(luck.x, (2.0 * luck.y - 1.0).acos() / PI)), 0.07 + 0.25 * luck.z.powi(3)))
        .collect();
    Field::new([256, 128], |at| {
        let point = Mesh::on_sphere(at);
        let bowl = |&(center, radius): &(Vec3, f32)| {
            let distance = point.distance(center) / radius;
            radius * (0.5 * ease(1.5, 1.0, distance) - ease(1.0, 0.3, distance))
        };
        1.0 + 1.2 * craters.iter().map(bowl).sum::<f32>() + 0.05 * noise::solid_fractal(6.0 * point, 3)
    })
}

/// Object-space normals as DOT3 reads them, with the glow of coastal towns in alpha.
pub fn normals(size: [u32; 2], heights: &Field) -> RgbaImage {
    paint_rgba(size, |at| {
        let (up, height) = (Mesh::on_sphere(at), heights.at(at));
        let east = Vec3::Y.cross(up).normalize();
        let slope = heights.slope(at) / vec2(TAU, PI) * 0.2 * ease(0.0, 0.25, height);
        let normal = (up - slope.x * east - slope.y * up.cross(east)).normalize();
        (0.5 + 0.5 * normal).extend(towns(at, height))
    })
}

fn towns(at: Vec2, height: f32) -> f32 {
    let settled = ease(0.0, 0.01, height) * ease(0.45, 0.0, height) * ease(0.36, 0.28, (at.y - 0.5).abs());
    if settled == 0.0 {
        return 0.0;
    }
    let density = ease(-0.3, 0.6, noise::fractal(at, [24, 12], 3, 7));
    settled * density * (0.3 + 2.6 * noise::random(at * vec2(1024.0, 512.0), 1).x.powi(7))
}

pub fn surface(heights: &Field) -> RgbaImage {
    const SEA: [(f32, u32); 4] = [(-0.5, 0x0A2452), (-0.12, 0x10407C), (-0.03, 0x17699C), (0.0, 0x35A5B4)];
    const GREEN: [(f32, u32); 5] =
        [(0.0, 0xB5AE7C), (0.02, 0x4E8040), (0.2, 0x35612F), (0.42, 0x7E7055), (0.6, 0xE8E8EC)];
    const DRY: [(f32, u32); 4] = [(0.0, 0xCDB986), (0.15, 0xC79F62), (0.4, 0x96603C), (0.65, 0xD8CCC0)];
    paint(MAP, |at| {
        let (height, latitude) = (heights.at(at), 2.0 * (at.y - 0.5).abs());
        let climate = noise::fractal(at, [8, 4], 3, 5);
        let land = gradient(&GREEN, height).lerp(gradient(&DRY, height), ease(0.5, 0.15, latitude + 0.7 * climate));
        let ground = gradient(&SEA, height).lerp(land, ease(-0.004, 0.004, height));
        ground.lerp(rgb(0xEEF4FA), ease(0.76, 0.79, latitude + 0.2 * height + 0.06 * climate))
    })
}

pub fn moon_surface() -> RgbaImage {
    paint([128, 64], |at| rgb(0xB4ACA4) * (0.85 + 0.25 * noise::solid_fractal(2.0 * Mesh::on_sphere(at), 4)))
}

/// Cloud cover, as brightness.
pub fn clouds() -> RgbaImage {
    let swirl =
        [0.0, 40.0].map(|seed| Field::new([256, 128], |at| noise::solid_fractal(2.5 * Mesh::on_sphere(at) + seed, 3)));
    paint(MAP, |at| {
        let blown = Mesh::on_sphere(at + vec2(0.05 * swirl[0].at(at), 0.04 * swirl[1].at(at)));
        Vec3::splat(0.95 * ease(-0.05, 0.65, noise::solid_fractal(blown * vec3(2.6, 5.5, 2.6), 6)))
    })
}

/// From midnight at the left to noon at the right: the colour of the sunlight, and in alpha the dark of the night.
pub fn daylight() -> RgbaImage {
    const SUNLIGHT: [(f32, u32); 6] =
        [(0.38, 0x070A14), (0.47, 0x1E1A2C), (0.53, 0x94604A), (0.6, 0xDCB89C), (0.72, 0xFAF0E4), (0.9, 0xFFFFFF)];
    paint_rgba([256, 1], |at| gradient(&SUNLIGHT, at.x).extend(ease(0.56, 0.46, at.x)))
}

/// The light that the air adds, on and around the planet's disc.
pub fn atmosphere(to_sun: Vec3) -> RgbaImage {
    paint([512, 512], |at| {
        let point = (2.0 * at - 1.0) * HALO;
        let radius = point.length();
        let normal = point.extend((1.0 - radius * radius).max(0.0).sqrt()).normalize();
        let outside = (-28.0 * (radius - 1.0).max(0.0)).exp() * ease(HALO, 1.1, radius);
        let thickness = (0.07 + 0.93 * (1.0 - normal.z).powi(3)) * outside;
        vec3(0.3, 0.58, 1.0) * thickness * (0.06 + 0.94 * ease(-0.35, 0.55, normal.dot(to_sun)))
    })
}

pub fn stars() -> RgbaImage {
    let dust = Field::new([256, 256], |at| noise::fractal(at, [3, 3], 6, 11));
    paint([1024, 1024], |at| {
        let band = ease(0.4, 0.0, (at.y - 0.5 - 0.45 * (at.x - 0.5) + 0.12 * dust.at(at + 0.4)).abs());
        let nebula = gradient(
            &[(0.0, 0x04050C), (0.45, 0x0F1230), (0.8, 0x2E1C48), (1.2, 0x6A3858)],
            band * (0.6 + 0.6 * dust.at(at)),
        );
        let (place, luck) = (at * 96.0, noise::random(at * 96.0, 3));
        let distance = (place.fract() - 0.2 - 0.6 * luck.truncate()).length();
        let star = ease(0.14, 0.02, distance) * (luck.z.powi(14) + 0.2 * band * luck.z.powi(2));
        nebula + 1.3 * star * rgb(0xB8CCFF).lerp(rgb(0xFFE0B8), luck.x)
    })
}
