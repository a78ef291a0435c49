//! Lettering.

use ab_glyph::{Font, FontRef, ScaleFont, point};
use image::{Pixel, Rgba, RgbaImage};
use texenv::glam::{Vec2, Vec3};

use super::to_bytes;

/// One line of text at a size in pixels.
pub struct Text<'a> {
    pub words: &'a str,
    pub size: f32,
    pub color: Vec3,
}

impl Text<'_> {
    pub fn width(&self) -> f32 {
        let font = font().into_scaled(self.size);
        self.words.chars().map(|letter| font.h_advance(font.glyph_id(letter))).sum()
    }

    /// Writes with the top left corner at a pixel position.
    pub fn write(&self, picture: &mut RgbaImage, corner: Vec2) {
        let font = font().into_scaled(self.size);
        let mut pen = point(corner.x, (corner.y + font.ascent()).round());
        for letter in self.words.chars() {
            let glyph = font.glyph_id(letter).with_scale_and_position(self.size, pen);
            pen.x += font.h_advance(glyph.id);
            let Some(outline) = font.outline_glyph(glyph) else { continue };
            let origin = outline.px_bounds().min;
            outline.draw(|x, y, coverage| {
                if let Some(pixel) = picture.get_pixel_mut_checked(origin.x as u32 + x, origin.y as u32 + y) {
                    // The power makes up for blending without gamma, which thins light strokes.
                    pixel.blend(&Rgba(to_bytes(self.color.extend(coverage.powf(0.6)))));
                }
            });
        }
    }
}

fn font() -> FontRef<'static> {
    FontRef::try_from_slice(epaint_default_fonts::UBUNTU_LIGHT).expect("the built-in font is valid")
}
