//! OES_compressed_paletted_texture. The palette cannot change, so the texels are looked up once.

use std::ops::RangeInclusive;

use texenv::{
    Context, ErrorCode, ImageTarget, InternalFormat, PixelFormat, PixelStore, PixelType, Pixels, Query, Result,
};

use crate::gl::arguments::{bad_token, error};
use crate::tokens::*;

/// Each kind of entry with indices of 4 bits, and then each with indices of 8.
pub const FORMATS: RangeInclusive<u32> = GL_PALETTE4_RGB8_OES..=GL_PALETTE8_RGB5_A1_OES;

const ENTRIES: [(PixelFormat, PixelType, usize); 5] = [
    (PixelFormat::Rgb, PixelType::UnsignedByte, 3),
    (PixelFormat::Rgba, PixelType::UnsignedByte, 4),
    (PixelFormat::Rgb, PixelType::UnsignedShort565, 2),
    (PixelFormat::Rgba, PixelType::UnsignedShort4444, 2),
    (PixelFormat::Rgba, PixelType::UnsignedShort5551, 2),
];

/// Defines level 0 and, for a negative `level`, that many more.
pub fn define(gl: &mut Context, level: i32, format: u32, size: [u32; 2], border: i32, data: &[u8]) -> Result<Result> {
    let invalid = |message: String| Err(error(ErrorCode::InvalidValue, message));
    let place = FORMATS.into_iter().position(|each| each == format).ok_or_else(|| bad_token(format))?;
    let (index_bits, (format, ty, entry_bytes)) = (4 << (place / ENTRIES.len()), ENTRIES[place % ENTRIES.len()]);
    super::images::check_border(border)?;
    let (longest, limit) = (size[0].max(size[1]), gl.limits().texture_size);
    if level > 0 || level.unsigned_abs() > longest.max(1).ilog2() || longest > limit {
        return invalid(format!(
            "a paletted texture of size {size:?} cannot have the level {level}, or is past {limit}"
        ));
    }
    let sizes = (0..=level.unsigned_abs()).map(|level| size.map(|side| (side >> level).max(side.min(1))));
    let texels = |[width, height]: [u32; 2]| width as usize * height as usize;
    let (palette_bytes, level_bytes) = (entry_bytes << index_bits, |size| (texels(size) * index_bits).div_ceil(8));
    let len = palette_bytes + sizes.clone().map(level_bytes).sum::<usize>();
    if data.len() != len {
        return invalid(format!("the palette and the indices take {len} bytes, not {}", data.len()));
    }
    let (palette, mut rest) = data.split_at(palette_bytes);
    let internal = if format == PixelFormat::Rgb { InternalFormat::Rgb } else { InternalFormat::Rgba };
    let alignment = gl.get(Query::UnpackAlignment)?.int() as u32;
    gl.pixel_store(PixelStore::UnpackAlignment(1))?;
    let defined = (0..).zip(sizes).try_for_each(|(level, size)| {
        let indices;
        (indices, rest) = rest.split_at(level_bytes(size));
        // The first of two indices in a byte has the high bits.
        let index = |texel: usize| {
            if index_bits == 8 { indices[texel] } else { indices[texel / 2] >> (4 - texel % 2 * 4) & 15 }
        };
        let entry = |texel| &palette[usize::from(index(texel)) * entry_bytes..][..entry_bytes];
        let pixels: Vec<u8> = (0..texels(size)).flat_map(entry).copied().collect();
        gl.tex_image_2d(ImageTarget::Texture2D, level, internal, size, 0, Pixels::new(format, ty, &pixels))
    });
    Ok(defined.and(gl.pixel_store(PixelStore::UnpackAlignment(alignment))))
}

pub fn refuse_update(format: u32) -> Result<Result> {
    let whole_only = || error(ErrorCode::InvalidOperation, "a paletted texture can only be defined as a whole");
    Err(if FORMATS.contains(&format) { whole_only() } else { bad_token(format) })
}
