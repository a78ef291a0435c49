//! From the indices or the blocks of an image to plain texels.

use super::{ColorTable, Encoding, Image, ImageInfo, Region};
use crate::base::Result;
use crate::pixels::row_positions;

impl Image {
    /// A region as a plain image of its own, with no border. Only indices read the palette.
    ///
    /// A region of a compressed image must be one of whole blocks.
    pub fn decoded(&self, region: Region, palette: &ColorTable) -> Result<Image> {
        let format = match self.info.format.encoding() {
            Encoding::Plain => self.info.format,
            Encoding::Indices(_) => palette.base().with_eight_bits(),
            Encoding::Blocks(_) => self.info.format.base().with_eight_bits(),
        };
        let mut plain = Image::new(ImageInfo { size: region.size, border: 0, format, ..self.info })?;
        match self.info.format.s3tc() {
            Some(s3tc) => self.decompress(s3tc, region, &mut plain),
            None => self.copy_rows(region, &mut plain),
        }
        if self.info.format.is_paletted() {
            let entries = palette.texels();
            plain.texels.iter_mut().for_each(|texel| *texel = entries[*texel as usize & (entries.len() - 1)]);
        }
        Ok(plain)
    }

    fn copy_rows(&self, Region { origin: [x, y, z, w], size }: Region, out: &mut Image) {
        for [t, r, q] in row_positions(size) {
            let span = out.span([0, t, r, q], size[0]);
            out.texels[span].copy_from_slice(&self.texels[self.span([x, y + t, z + r, w + q], size[0])]);
        }
    }
}
