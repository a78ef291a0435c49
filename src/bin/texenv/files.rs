//! Writing our pictures.

use std::fs;
use std::io::{Cursor, ErrorKind};
use std::path::Path;

use anyhow::{Result, anyhow, bail};
use image::{DynamicImage, ImageError, ImageFormat, RgbImage, RgbaImage};

const FORMATS: [ImageFormat; 4] = [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Tga, ImageFormat::Bmp];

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

pub fn one_line(error: &ImageError) -> String {
    error.to_string().split_whitespace().collect::<Vec<_>>().join(" ").trim_end_matches('.').replace(". ", ", ")
}
