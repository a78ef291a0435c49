//! The sky over the landscapes.

use image::RgbaImage;
use texenv::glam::{Vec3, vec2};

use super::{Mesh, ease, gradient, noise, paint, rgb};

/// The colours of a sky, as `0xRRGGBB`.
pub struct Palette {
    pub horizon: u32,
    pub middle: u32,
    pub zenith: u32,
    pub cloud: u32,
}

/// A tent about the eye. Its wall holds the [`picture`], and its roof the colour of the picture's top.
pub fn mesh() -> Mesh {
    Mesh::lathe([32, 2], |up| vec2((2.0 - 2.0 * up).min(1.0), 1.4 * up))
        .mapped(|vertex| vertex.coords[0] * vec2(3.0, 2.0))
}

pub fn picture(palette: &Palette) -> RgbaImage {
    paint([512, 256], |at| -> Vec3 {
        let clear = gradient(&[(0.02, palette.horizon), (0.2, palette.middle), (0.65, palette.zenith)], at.y);
        // Clouds flatten toward the horizon.
        let cover = noise::fractal(vec2(at.x, at.y.sqrt()), [5, 16], 5, 6);
        clear.lerp(rgb(palette.cloud), 0.75 * ease(0.0, 0.8, cover) * ease(0.02, 0.15, at.y) * ease(1.0, 0.7, at.y))
    })
}
