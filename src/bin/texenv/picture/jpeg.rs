//! Telling a JPEG that lacks pixels from one that lacks only its end marker.

use image::{DynamicImage, ImageFormat, ImageResult};

use super::formats::{damage, decode_common};

const START_OF_SCAN: u8 = 0xDA;
const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];

/// The decoder makes up the missing part of a picture, and says nothing. So a file with no end is given two
/// different ones: it is whole if the picture does not depend on them.
pub fn decode(bytes: &[u8]) -> ImageResult<DynamicImage> {
    if has_end(bytes) {
        return decode_common(bytes, ImageFormat::Jpeg);
    }
    let bytes = bytes.strip_suffix(&END_OF_IMAGE[..1]).unwrap_or(bytes);
    let ended = |filler: &[u8]| decode_common(&[bytes, filler, &END_OF_IMAGE].concat(), ImageFormat::Jpeg);
    match (ended(&[]), ended(&[0x5A; 64])) {
        (Ok(image), Ok(other)) if image == other => Ok(image),
        _ => Err(damage(ImageFormat::Jpeg, "it ends too soon")),
    }
}

fn has_end(bytes: &[u8]) -> bool {
    // The segments before the pixels may hold a thumbnail with an end of its own.
    let mut rest = &bytes[2..];
    while let &[0xFF, marker @ 0xC0..=0xFE, high, low, ..] = rest
        && marker != START_OF_SCAN
    {
        rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default();
    }
    rest.windows(2).any(|pair| pair == END_OF_IMAGE)
}
