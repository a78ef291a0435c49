//! Reading the user's images.

mod formats;
mod jpeg;
mod tga;

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Result, anyhow, bail};
use image::{DynamicImage, ImageError, ImageFormat, Rgba, RgbaImage};

use self::formats::Format;
use crate::files::one_line;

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
    pub fn load(path: &Path) -> Result<Self> {
        let name = path.display();
        let bytes = fs::read(path).map_err(|error| match error.kind() {
            ErrorKind::NotFound => anyhow!("the image {name} does not exist; check the path given to --texture"),
            kind => anyhow!("the image {name} cannot be read ({kind}); give --texture a file that you may read"),
        })?;
        let signed = Format::by_signature(&bytes);
        let named_tga = ImageFormat::from_path(path).is_ok_and(|format| format == ImageFormat::Tga);
        match signed.unwrap_or(Format::Tga).decode(bytes) {
            Ok(image) if image.width() > 0 && image.height() > 0 => Ok(Self::new(image.into_rgba8())),
            _ if signed.is_none() && !named_tga => {
                bail!("{name} is not a {} image; convert it to one of those", Format::NAMES)
            }
            Ok(_) => bail!("the image {name} has no pixels; use another file"),
            Err(ImageError::Limits(_)) => bail!("the image {name} is damaged or needs over 4 GiB; use a smaller copy"),
            Err(error @ ImageError::Unsupported(_)) => {
                bail!("the image {name} is of a kind that cannot be read ({}); convert it to PNG", one_line(&error))
            }
            Err(error) => bail!("the image {name} is damaged ({}); save it again as PNG", one_line(&error)),
        }
    }

    fn new(mut cutout: RgbaImage) -> Self {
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

#[cfg(test)]
mod tests;
