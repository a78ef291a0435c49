//! Reading the user's images.

mod formats;
mod jpeg;
mod tga;

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Result, anyhow, bail};
use image::{ImageError, ImageFormat};

use self::formats::Format;
use crate::files::one_line;
use crate::kit::Picture;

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
}

#[cfg(test)]
mod tests;
