//! A knot of enamel and gold, and the sphere maps of the studio that lights it.

use std::f32::consts::TAU;

use image::RgbaImage;
use texenv::glam::{IVec3, Vec2, Vec3, Vec4, vec2, vec3};

use super::{Mesh, ease, gradient, noise, paint, paint_rgba, rgb};

const KEY_LIGHT: Vec3 = vec3(-0.52, 0.68, 0.52);

pub fn knot() -> Mesh {
    let trefoil = |angle: f32| {
        let (sin, cos) = (3.0 * angle).sin_cos();
        (Vec2::from_angle(2.0 * angle) * (1.0 + 0.46 * cos)).extend(0.5 * sin)
    };
    Mesh::tube([240, 28], 0.33, trefoil).mapped(|vertex| vertex.coords[0] * vec2(3.0, 1.0))
}

/// Overlapping scales of enamel. Alpha is 0 on the wires between them.
pub fn scales() -> RgbaImage {
    const COLORS: [(f32, u32); 5] =
        [(0.0, 0x0FA3A0), (0.3, 0x1470C0), (0.55, 0x3238A8), (0.8, 0x1470C0), (1.0, 0x0FA3A0)];
    const COUNTS: Vec2 = vec2(16.0, 7.0);
    paint_rgba([1024, 512], |at| {
        let place = at * COUNTS;
        // The distance from the centre of a column's nearest scale, in radii.
        let scale = |column: f32| {
            let shift = 0.5 * column.rem_euclid(2.0);
            let center = vec2(column, (place.y - shift).round() + shift);
            (((place - center) * vec2(1.0, 1.8)).length(), center)
        };
        let (above, below) = (scale(place.x.floor()), scale(place.x.floor() + 1.0));
        let (distance, center) = if above.0 < 0.97 { above } else { below };
        let luck = noise::random(center.rem_euclid(COUNTS), 2);
        let color =
            if luck.x > 0.88 { rgb(0xC8324A) } else { gradient(&COLORS, (center.x / COUNTS.x + 0.1 * luck.y).fract()) };
        let glaze = color.lerp(rgb(0xC8F4EC), 0.45 * ease(0.5, 0.95, distance)) * (0.55 + 0.5 * distance);
        glaze.extend(ease(0.045, 0.07, (above.0 - 0.95).abs().min((distance - 0.95).abs())))
    })
}

/// A sphere map from its value for each normal and the ray that it reflects.
fn sphere_map(color: impl Fn(Vec3, Vec3) -> Vec4 + Sync) -> RgbaImage {
    paint_rgba([256, 256], |at| {
        let across = (2.0 * at - 1.0).clamp_length_max(0.999);
        let normal = across.extend((1.0 - across.length_squared()).sqrt());
        color(normal, Vec3::NEG_Z.reflect(normal))
    })
}

/// The studio's lamps as seen along a ray.
fn lamps(ray: Vec3) -> f32 {
    let lamp = |toward: Vec3, size: f32| ease(1.35 * size, 0.75 * size, ray.distance(toward.normalize()));
    lamp(KEY_LIGHT, 0.3) + 0.55 * lamp(vec3(0.85, 0.15, -0.5), 0.38) + 0.25 * lamp(vec3(0.5, -0.7, 0.4), 0.2)
}

/// Diffuse light, at half brightness.
pub fn shade() -> RgbaImage {
    sphere_map(|normal, _| {
        let key = vec3(0.62, 0.58, 0.52) * ease(-0.45, 1.1, normal.dot(KEY_LIGHT));
        let bounce = vec3(0.2, 0.08, 0.12) * ease(0.1, 1.0, normal.dot(vec3(0.7, -0.7, 0.0)));
        (key + bounce + 0.06).extend(1.0)
    })
}

pub fn gold() -> RgbaImage {
    sphere_map(|normal, ray| {
        let room = 0.42 + 0.3 * normal.dot(KEY_LIGHT) + 0.16 * (7.0 * ray.y + 2.0 * ray.x).sin() + 0.4 * lamps(ray);
        gradient(&[(0.0, 0x38200A), (0.35, 0xA06C20), (0.65, 0xEDB84C), (1.0, 0xFFF2C0)], room).extend(1.0)
    })
}

/// Highlights, in alpha.
pub fn gloss() -> RgbaImage {
    sphere_map(|normal, ray| Vec3::ZERO.extend(0.62 * lamps(ray) + 0.22 * (1.0 - normal.z).powi(3)))
}

/// A dark room with lights out of focus.
pub fn backdrop() -> RgbaImage {
    let lights: Vec<_> = (0..46).map(|index| noise::random3(IVec3::new(index, 3, 1))).collect();
    paint([512, 512], |at| {
        let glow = gradient(&[(0.0, 0x542238), (0.3, 0x2C1428), (0.65, 0x0E0812)], at.distance(vec2(0.5, 0.52)));
        let disc = |luck: &Vec3| {
            let radius = 0.012 + 0.035 * luck.z * luck.z;
            let color = rgb(0xFFB060).lerp(rgb(0xFF6080), 0.5 + 0.5 * (TAU * 9.0 * luck.z).sin());
            color * (0.13 - 0.09 * luck.z) * ease(radius, radius - 0.006, at.distance(luck.truncate()))
        };
        glow + lights.iter().map(disc).sum::<Vec3>()
    })
}
