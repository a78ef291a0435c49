//! Display lists that draw a font's characters.

use texenv::{ClientAttribMask, Context, ListMode, PixelStore, Query, Result};

/// The arguments of `glBitmap`.
#[derive(Default)]
pub struct Glyph {
    pub size: [u32; 2],
    pub origin: [f32; 2],
    pub advance: f32,
    /// The bottom row first, each a whole number of bytes, with the leftmost pixel in the highest bit.
    pub rows: Vec<u8>,
}

impl Glyph {
    /// A font has at most this many characters.
    pub const MAX_COUNT: u32 = 1 << 16;

    /// Whether a list can be made now: none is open, and no primitive.
    pub fn can_compile(gl: &Context) -> bool {
        gl.get(Query::ListIndex).is_ok_and(|open_list| open_list.int() == 0)
    }

    /// Makes a list of each name and glyph.
    pub fn compile(gl: &mut Context, mut glyphs: impl Iterator<Item = (u32, Self)>) -> Result {
        use PixelStore::*;
        gl.push_client_attrib(ClientAttribMask::PIXEL_STORE)?;
        let tight =
            [UnpackLsbFirst(false), UnpackRowLength(0), UnpackSkipRows(0), UnpackSkipPixels(0), UnpackAlignment(1)];
        let result = tight.into_iter().try_for_each(|setting| gl.pixel_store(setting)).and_then(|()| {
            glyphs.try_for_each(|(name, glyph)| {
                gl.new_list(name, ListMode::Compile)?;
                gl.bitmap(glyph.size, glyph.origin, [glyph.advance, 0.0], &glyph.rows).and(gl.end_list())
            })
        });
        result.and(gl.pop_client_attrib())
    }
}
