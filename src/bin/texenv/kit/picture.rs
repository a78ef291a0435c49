//! The user's images, made fit for the scenes.

use image::{DynamicImage, Rgba, RgbaImage};

/// No scene shows more of an image than this, and every adapter takes a texture of this side.
const LONGEST_SIDE: u32 = 2048;
/// What lies behind an image. As a detail texture, this grey changes nothing.
const MATTE: u8 = 128;

/// An image of the user's, upright and no larger than the scenes can use.
pub struct Picture {
    /// With its alpha.
    pub cutout: RgbaImage,
    /// Laid over the matte.
    pub opaque: RgbaImage,
}

impl Picture {
    pub fn new(mut cutout: RgbaImage) -> Self {
        // Editors leave any colour in a pixel that cannot be seen, and filters would spread it to its neighbours.
        cutout.pixels_mut().filter(|pixel| pixel[3] == 0).for_each(|pixel| *pixel = Rgba([MATTE, MATTE, MATTE, 0]));
        if cutout.width().max(cutout.height()) > LONGEST_SIDE {
            cutout = DynamicImage::from(cutout).thumbnail(LONGEST_SIDE, LONGEST_SIDE).into_rgba8();
        }
        let mut opaque = cutout.clone();
        for Rgba([colors @ .., alpha]) in opaque.pixels_mut().filter(|pixel| pixel[3] < u8::MAX) {
            let share = f32::from(std::mem::replace(alpha, u8::MAX)) / 255.0;
            *colors = colors.map(|color| (share * f32::from(color) + (1.0 - share) * f32::from(MATTE)).round() as u8);
        }
        Self { cutout, opaque }
    }
}
