//! Reading the user's images and writing ours.

use std::fs;
use std::io::{Cursor, ErrorKind};
use std::path::Path;

use anyhow::{Result, anyhow, bail};
use image::metadata::Orientation;
use image::{
    DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader, ImageResult, Limits, RgbImage, RgbaImage,
};

const FORMATS: [ImageFormat; 4] = [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Tga, ImageFormat::Bmp];
/// No scene shows more of an image than this, and every adapter takes a texture of this side.
const LONGEST_SIDE: u32 = 2048;
/// Room for a thousand million pixels, but not for whatever a damaged header claims.
const MOST_DECODED_BYTES: u64 = 4 << 30;

/// Reads an image, upright and no larger than the scenes can use.
pub fn load(path: &Path) -> Result<RgbaImage> {
    let name = path.display();
    let bytes = fs::read(path).map_err(|error| match error.kind() {
        ErrorKind::NotFound => anyhow!("the image {name} does not exist; check the path given to --texture"),
        kind => anyhow!("the image {name} cannot be read ({kind}); give --texture a file that you may read"),
    })?;
    // TGA alone has no signature.
    let signed = image::guess_format(&bytes).ok().filter(|format| FORMATS.contains(format));
    let format = signed.unwrap_or(ImageFormat::Tga);
    let named_tga = ImageFormat::from_path(path).is_ok_and(|format| format == ImageFormat::Tga);
    let damaged = |reason| anyhow!("the image {name} is damaged ({reason}); save it again as PNG, JPEG, TGA or BMP");
    if format == ImageFormat::Jpeg && !is_whole_jpeg(&bytes) {
        return Err(damaged("it ends too soon".to_owned()));
    }
    match decode(&bytes, format) {
        Ok(image) if image.width() > 0 && image.height() > 0 => Ok(image.into_rgba8()),
        _ if signed.is_none() && !named_tga => {
            bail!("{name} is not a PNG, JPEG, TGA or BMP image; convert it to one of those")
        }
        Ok(_) => bail!("the image {name} has no pixels; use another file"),
        Err(ImageError::Limits(_)) => bail!("the image {name} is damaged or needs over 4 GiB; use a smaller copy"),
        Err(error) => Err(damaged(one_line(&error))),
    }
}

/// The decoder would fill the missing part of a JPEG with grey, and say nothing.
fn is_whole_jpeg(bytes: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xDA;
    const END_OF_IMAGE: [u8; 2] = [0xFF, 0xD9];
    // The segments before the pixels may hold a thumbnail with an end of its own.
    let mut rest = &bytes[2..];
    while let &[0xFF, marker @ 0xC0..=0xFE, high, low, ..] = rest
        && marker != START_OF_SCAN
    {
        rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..).unwrap_or_default();
    }
    rest.windows(2).any(|pair| pair == END_OF_IMAGE)
}

fn decode(bytes: &[u8], format: ImageFormat) -> ImageResult<DynamicImage> {
    let mut limits = Limits::no_limits();
    limits.max_alloc = Some(MOST_DECODED_BYTES);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.limits(limits.clone());
    let mut decoder = reader.into_decoder()?;
    limits.reserve(decoder.total_bytes())?;
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut image = DynamicImage::from_decoder(decoder)?;
    if image.width().max(image.height()) > LONGEST_SIDE {
        image = image.thumbnail(LONGEST_SIDE, LONGEST_SIDE);
    }
    image.apply_orientation(orientation);
    Ok(image)
}

/// A file to write a picture to, in the format that its name asks for.
pub struct Output<'a> {
    path: &'a Path,
    format: ImageFormat,
}

impl<'a> Output<'a> {
    pub fn new(path: &'a Path) -> Result<Self> {
        match path.extension().map_or(Some(ImageFormat::Png), ImageFormat::from_extension) {
            Some(format) if FORMATS.contains(&format) => Ok(Self { path, format }),
            _ => bail!("{} names no format that can be written; end it in .png, .jpg, .tga or .bmp", path.display()),
        }
    }

    pub fn write(&self, picture: RgbaImage) -> Result<()> {
        let name = self.path.display();
        let opaque: RgbImage = DynamicImage::from(picture).into_rgb8();
        let mut bytes = Cursor::new(Vec::new());
        opaque
            .write_to(&mut bytes, self.format)
            .map_err(|error| anyhow!("{name} cannot be encoded ({}); choose a smaller --size", one_line(&error)))?;
        fs::write(self.path, bytes.into_inner()).map_err(|error| match error.kind() {
            ErrorKind::NotFound => anyhow!("the folder for {name} does not exist; create it or give -o another path"),
            kind => anyhow!("{name} cannot be written ({kind}); give -o a file that you may write"),
        })
    }
}

fn one_line(error: &ImageError) -> String {
    error.to_string().split_whitespace().collect::<Vec<_>>().join(" ").trim_end_matches('.').replace(". ", ", ")
}
