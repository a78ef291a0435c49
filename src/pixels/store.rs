//! The pixel store: where each row of an image lies in client memory.

use std::ops::Range;

use super::{PixelLayout, Size};
use crate::base::Result;

parameters! {
    /// A setting of `Context::pixel_store`. `Unpack` ones govern images that GL reads, `Pack` ones those it writes.
    pub enum PixelStore named by PixelStoreName {
        UnpackSwapBytes(bool) = 0x0CF0 as "GL_UNPACK_SWAP_BYTES",
        UnpackLsbFirst(bool) = 0x0CF1 as "GL_UNPACK_LSB_FIRST",
        UnpackRowLength(u32) = 0x0CF2 as "GL_UNPACK_ROW_LENGTH",
        UnpackSkipRows(u32) = 0x0CF3 as "GL_UNPACK_SKIP_ROWS",
        UnpackSkipPixels(u32) = 0x0CF4 as "GL_UNPACK_SKIP_PIXELS",
        /// 1, 2, 4 or 8.
        UnpackAlignment(u32) = 0x0CF5 as "GL_UNPACK_ALIGNMENT",
        UnpackSkipImages(u32) = 0x806D as "GL_UNPACK_SKIP_IMAGES",
        UnpackImageHeight(u32) = 0x806E as "GL_UNPACK_IMAGE_HEIGHT",
        /// How many volumes to skip before a 4D image that GL reads.
        UnpackSkipVolumes(u32) = 0x8132 as "GL_UNPACK_SKIP_VOLUMES_SGIS",
        /// The slices in each volume of a 4D image that GL reads; 0 stands for the image's own depth.
        UnpackImageDepth(u32) = 0x8133 as "GL_UNPACK_IMAGE_DEPTH_SGIS",
        PackSwapBytes(bool) = 0x0D00 as "GL_PACK_SWAP_BYTES",
        PackLsbFirst(bool) = 0x0D01 as "GL_PACK_LSB_FIRST",
        PackRowLength(u32) = 0x0D02 as "GL_PACK_ROW_LENGTH",
        PackSkipRows(u32) = 0x0D03 as "GL_PACK_SKIP_ROWS",
        PackSkipPixels(u32) = 0x0D04 as "GL_PACK_SKIP_PIXELS",
        /// 1, 2, 4 or 8.
        PackAlignment(u32) = 0x0D05 as "GL_PACK_ALIGNMENT",
        PackSkipImages(u32) = 0x806B as "GL_PACK_SKIP_IMAGES",
        PackImageHeight(u32) = 0x806C as "GL_PACK_IMAGE_HEIGHT",
        /// How many volumes to skip before a 4D image that GL writes.
        PackSkipVolumes(u32) = 0x8130 as "GL_PACK_SKIP_VOLUMES_SGIS",
        /// The slices in each volume of a 4D image that GL writes; 0 stands for the image's own depth.
        PackImageDepth(u32) = 0x8131 as "GL_PACK_IMAGE_DEPTH_SGIS",
    }
}

/// The settings for one direction, packing or unpacking.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Storage {
    pub swap_bytes: bool,
    pub lsb_first: bool,
    pub alignment: u32,
    /// Row length, image height and image depth; 0 stands for the image's own.
    pub lengths: [u32; 3],
    /// Pixels, rows, images and volumes.
    pub skips: [u32; 4],
}

impl Default for Storage {
    fn default() -> Self {
        Self { swap_bytes: false, lsb_first: false, alignment: 4, lengths: [0; 3], skips: [0; 4] }
    }
}

/// Where the rows of one image lie.
#[derive(Clone, Copy, Debug)]
pub(super) struct Addressing {
    pub size: Size,
    pub swap_bytes: bool,
    lsb_first: bool,
    /// The bits of a bitmap's row that come before its first pixel.
    first_bit: usize,
    start: usize,
    row_bytes: usize,
    /// From one row, image and volume to the next.
    strides: [usize; 3],
    /// The bytes that the client must provide.
    pub len: usize,
}

impl Storage {
    /// The bytes from the start of client memory to the end of an image's last pixel.
    pub fn image_len(&self, layout: PixelLayout, size: &[u32]) -> Result<usize> {
        Ok(self.addressing(layout, size)?.len)
    }

    /// Settings for axes that `size` lacks are ignored, but a 1D image counts as 2D.
    pub(super) fn addressing(&self, layout: PixelLayout, size: &[u32]) -> Result<Addressing> {
        let axes = size.len().max(2);
        let size = super::pad_size(size);
        // A row's bits can outgrow a 32-bit `usize`.
        let bits = |pixels: u32| u64::from(pixels) * layout.bits_per_pixel() as u64;
        let saturated = |bytes: u64| usize::try_from(bytes).unwrap_or(usize::MAX);
        let length = |axis: usize| match self.lengths[axis] {
            length if length > 0 && axis + 1 < axes => length,
            _ => size[axis],
        };
        let row = saturated(bits(length(0)).div_ceil(8).next_multiple_of(self.alignment.into()));
        let image = row.saturating_mul(length(1) as usize);
        let strides = [row, image, image.saturating_mul(length(2) as usize)];
        let advance = |from: usize, steps: &dyn Fn(usize) -> usize| {
            (1..axes).fold(from, |at, axis| at.saturating_add(strides[axis - 1].saturating_mul(steps(axis))))
        };
        let skipped_bits = bits(self.skips[0]);
        let start = advance(saturated(skipped_bits / 8), &|axis| self.skips[axis] as usize);
        let (first_bit, row_bytes) =
            ((skipped_bits % 8) as usize, saturated((skipped_bits % 8 + bits(size[0])).div_ceil(8)));
        let len = match size.contains(&0) {
            true => 0,
            false => advance(start, &|axis| size[axis] as usize - 1).saturating_add(row_bytes),
        };
        ensure!(len <= isize::MAX as usize, InvalidValue, "an image of size {size:?} does not fit in memory");
        let Self { swap_bytes, lsb_first, .. } = *self;
        Ok(Addressing { size, swap_bytes, lsb_first, first_bit, start, row_bytes, strides, len })
    }

    /// Refuses an image that takes more than `given` bytes. `direction` is how the names of these settings start.
    pub(super) fn addressing_within(
        &self,
        layout: PixelLayout,
        size: &[u32],
        given: usize,
        direction: &str,
    ) -> Result<Addressing> {
        let addressing = self.addressing(layout, size)?;
        let (needed, padding) = (addressing.len, self.alignment);
        if needed <= given {
            return Ok(addressing);
        }
        let fits = |storage: Self| storage.image_len(layout, size).is_ok_and(|len| len <= given);
        let cure = match [4, 2, 1].into_iter().find(|&alignment| fits(Self { alignment, ..*self })) {
            Some(alignment) => format!(
                ": with an alignment of {padding} each row is padded; set PixelStore::{direction}Alignment({alignment})"
            ),
            None if fits(Self { alignment: 1, ..Self::default() }) => {
                format!(
                    ": the {direction} settings of pixel_store skip pixels or lengthen the rows; set them back to 0"
                )
            }
            None => format!(", too few for {size:?} pixels of {:?} and {:?}", layout.format, layout.ty),
        };
        Err(error!(InvalidValue, "the image takes {needed} bytes, but the slice holds {given}{cure}"))
    }
}

impl Addressing {
    pub fn row(&self, position: [u32; 3]) -> Range<usize> {
        let start = self.start + (0..3).map(|axis| position[axis] as usize * self.strides[axis]).sum::<usize>();
        start..start + self.row_bytes
    }

    /// The byte of a bitmap's row that holds a pixel, and the pixel's bit in it.
    pub fn bit(&self, x: usize) -> (usize, u8) {
        let bit = self.first_bit + x;
        (bit / 8, if self.lsb_first { 1 << (bit % 8) } else { 0x80 >> (bit % 8) })
    }

    /// The same image with nothing between its rows.
    pub fn tight(self) -> Self {
        let image = self.row_bytes.saturating_mul(self.size[1] as usize);
        let volume = image.saturating_mul(self.size[2] as usize);
        let len = if self.len == 0 { 0 } else { volume.saturating_mul(self.size[3] as usize) };
        Self { start: 0, strides: [self.row_bytes, image, volume], len, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pixels::{PixelFormat, PixelType};

    const RGB: PixelLayout = PixelLayout { format: PixelFormat::Rgb, ty: PixelType::UnsignedByte };

    #[test]
    fn the_last_row_needs_no_padding() {
        assert_eq!(Storage::default().image_len(RGB, &[3, 2]), Ok(12 + 9));
    }

    #[test]
    fn a_2d_image_ignores_the_settings_of_higher_axes() {
        let storage = Storage { lengths: [0, 9, 9], skips: [0, 0, 5, 5], ..Storage::default() };
        assert_eq!(storage.image_len(RGB, &[4, 2]), Ok(24));
    }

    #[test]
    fn an_image_past_the_address_space_is_refused() {
        assert!(Storage::default().image_len(RGB, &[u32::MAX; 4]).is_err());
    }
}
