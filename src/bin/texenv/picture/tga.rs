//! TGAs, whose count of alpha bits often disagrees with their pixels.

use image::{DynamicImage, ImageFormat, ImageResult};

use super::formats::decode_common;

// Offsets in the header.
const IMAGE_TYPE: usize = 2;
const PALETTE_ENTRY_BITS: usize = 7;
const PIXEL_BITS: usize = 16;
const DESCRIPTOR: usize = 17;

/// The part of the descriptor that counts the alpha bits.
const ALPHA_BITS: u8 = 0x0F;
/// The part of the image type that says whether it is compressed.
const RUN_LENGTH: u8 = 8;
const PALETTE: u8 = 1;
const GREY: u8 = 3;

/// The image has alpha only if the header declares some and the pixels have room for it.
pub fn decode(mut bytes: Vec<u8>) -> ImageResult<DynamicImage> {
    let mut declares_alpha = true;
    if let Some(header) = bytes.get_mut(..=DESCRIPTOR) {
        let kind = header[IMAGE_TYPE] & !RUN_LENGTH;
        let bits = header[if kind == PALETTE { PALETTE_ENTRY_BITS } else { PIXEL_BITS }];
        let room = if bits == if kind == GREY { 16 } else { 32 } { 8 } else { 0 };
        declares_alpha = header[DESCRIPTOR] & ALPHA_BITS != 0;
        header[DESCRIPTOR] = header[DESCRIPTOR] & !ALPHA_BITS | room;
    }
    let image = decode_common(&bytes, ImageFormat::Tga)?;
    Ok(if declares_alpha { image } else { image.into_rgb8().into() })
}
