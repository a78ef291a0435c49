//! Telling an image's format, and choosing its decoder.

use std::io::Cursor;

use image::error::{DecodingError, ImageFormatHint};
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, ImageResult, Limits, RgbaImage};
use image_extras::pcx::PCXDecoder;
use image_extras::sgi::SgiDecoder;

use super::{jpeg, tga};

#[derive(Clone, Copy)]
pub enum Format {
    /// One that the `image` crate reads as it stands.
    Common(ImageFormat),
    Dds,
    Jpeg,
    Pcx,
    Sgi,
    Tga,
}

impl Format {
    pub const NAMES: &str = "PNG, JPEG, TGA, BMP, DDS, SGI, PCX, GIF, WebP or TIFF";

    /// TGA alone has no signature.
    pub fn by_signature(bytes: &[u8]) -> Option<Self> {
        match (bytes, image::guess_format(bytes)) {
            ([0x01, 0xDA, ..], _) => Some(Self::Sgi),
            // The maker, the version, the encoding and the bits of a plane.
            ([0x0A, 0..=5, 0 | 1, 1 | 2 | 4 | 8, ..], _) => Some(Self::Pcx),
            (_, Ok(ImageFormat::Dds)) => Some(Self::Dds),
            (_, Ok(ImageFormat::Jpeg)) => Some(Self::Jpeg),
            (_, Ok(format)) if format.reading_enabled() => Some(Self::Common(format)),
            _ => None,
        }
    }

    pub fn decode(self, bytes: Vec<u8>) -> ImageResult<DynamicImage> {
        match self {
            Self::Common(format) => decode_common(&bytes, format),
            Self::Dds => decode_dds(&bytes),
            Self::Jpeg => jpeg::decode(&bytes),
            Self::Pcx => upright(PCXDecoder::new(Cursor::new(bytes))?),
            Self::Sgi => upright(SgiDecoder::new(Cursor::new(bytes))?),
            Self::Tga => tga::decode(bytes),
        }
    }
}

/// Room for a thousand million pixels, but not for whatever a damaged header claims.
fn limits() -> Limits {
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(4 << 30);
    limits
}

pub fn damage(format: ImageFormat, cause: impl ToString) -> ImageError {
    ImageError::Decoding(DecodingError::new(ImageFormatHint::Exact(format), cause.to_string()))
}

pub fn decode_common(bytes: &[u8], format: ImageFormat) -> ImageResult<DynamicImage> {
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits());
    upright(reader.into_decoder()?)
}

fn upright(mut decoder: impl ImageDecoder) -> ImageResult<DynamicImage> {
    // A grey pixel takes four bytes in the end.
    let (width, height) = decoder.dimensions();
    limits().reserve(decoder.total_bytes().max((u64::from(width) * u64::from(height)).saturating_mul(4)))?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    Ok(image)
}

/// The file's first surface.
fn decode_dds(bytes: &[u8]) -> ImageResult<DynamicImage> {
    let damaged = |cause| damage(ImageFormat::Dds, cause);
    let options = dds::header::ParseOptions::new_permissive(Some(bytes.len() as u64));
    let mut decoder = dds::Decoder::new_with_options(Cursor::new(bytes), &options).map_err(damaged)?;
    let size = decoder.main_size();
    limits().reserve(size.pixels().saturating_mul(4))?;
    let mut image = RgbaImage::new(size.width, size.height);
    let view = dds::ImageViewMut::new(&mut image, size, dds::ColorFormat::RGBA_U8).expect("the image has this size");
    decoder.read_surface(view).map_err(damaged)?;
    Ok(image.into())
}
