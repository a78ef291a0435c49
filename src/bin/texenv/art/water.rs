//! A lake: its surface, its ripples and its bed.

use image::RgbaImage;
use texenv::glam::{Vec2, Vec3, vec2, vec3};

use super::{Field, Mesh, ease, gradient, noise, paint};

/// A level fan from under the eye to the horizon.
pub fn surface() -> Mesh {
    Mesh::surface([4, 12], |at| {
        let distance = 0.2 * 5000f32.powf(at.y);
        vec3(8.0 * (2.0 * at.x - 1.0) * distance, -1.4, -distance)
    })
}

/// The slopes of repeating ripples in red and green, about a middle grey.
pub fn slopes() -> RgbaImage {
    let heights = Field::new([256, 256], |at| noise::fractal(at, [5, 7], 2, 11));
    paint([256, 256], |at| (0.5 + 0.022 * heights.slope(at)).extend(0.5))
}

/// Repeating pebbles on dark sand.
pub fn pebbles() -> RgbaImage {
    const ACROSS: f32 = 12.0;
    paint([512, 512], |at| {
        let cell = noise::tiled_cell(at * ACROSS, ACROSS as i32, 3);
        let stone = gradient(&[(0.0, 0x6E6A62), (0.4, 0xA39478), (0.7, 0xC9BFA8), (1.0, 0x9C6B4C)], cell.random.z);
        let light = 0.85 + 0.45 * cell.offset.dot(vec2(-0.4, 0.7)) + 0.08 * noise::tiled(at, [90, 90], 5);
        let inside = ease(0.0, 0.11, cell.margin) * ease(0.68, 0.5, Vec2::length(cell.offset));
        Vec3::new(0.17, 0.15, 0.11).lerp(stone * light, inside)
    })
}
