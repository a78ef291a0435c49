//! Writing an image to client memory, a row at a time.

use bytemuck::Pod;
use glam::Vec4;

use super::element::store;
use super::format::Channel;
use super::store::Addressing;
use super::{PixelFormat, PixelKind, PixelLayout, PixelType, SliceType, Storage};
use crate::base::Result;

/// How a colour becomes a luminance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Luminance {
    /// For pixels of the framebuffer.
    SumOfColors,
    /// For texels and table entries.
    Red,
}

/// Client memory that is known to hold all rows of an image.
pub struct Packer<'a> {
    layout: PixelLayout,
    addressing: Addressing,
    data: &'a mut [u8],
}

impl<'a> Packer<'a> {
    pub fn new(layout: PixelLayout, size: &[u32], storage: &Storage, data: &'a mut [u8]) -> Result<Self> {
        Ok(Self { layout, addressing: storage.addressing_within(layout, size, data.len(), "Pack")?, data })
    }

    /// As [`new`](Self::new), for a caller's slice, whose type must suit the layout.
    pub fn for_slice<T: Pod>(layout: PixelLayout, size: &[u32], storage: &Storage, out: &'a mut [T]) -> Result<Self> {
        SliceType::of::<T>().check(layout)?;
        Self::new(layout, size, storage, bytemuck::cast_slice_mut(out))
    }

    pub fn kind(&self) -> PixelKind {
        self.layout.format.kind()
    }

    /// A row's memory from pixel `x` on.
    fn span(&mut self, position: [u32; 3], x: usize) -> &mut [u8] {
        &mut self.data[self.addressing.row(position)][x * self.layout.bits_per_pixel() / 8..]
    }

    /// Writes elements as they are.
    pub fn write_words(&mut self, position: [u32; 3], x: usize, words: impl Iterator<Item = u32>) {
        let (size, swap) = (self.layout.ty.bytes(), self.addressing.swap_bytes);
        for (bytes, word) in self.span(position, x).chunks_exact_mut(size).zip(words) {
            store(word, swap, bytes);
        }
    }

    pub fn write_colors(&mut self, position: [u32; 3], x: usize, rule: Luminance, colors: impl Iterator<Item = Vec4>) {
        let PixelLayout { format, ty } = self.layout;
        let elements = move |color: Vec4| {
            format.channels().iter().map(move |&channel| match (channel, rule) {
                (Channel::Luminance, Luminance::SumOfColors) => color.truncate().element_sum(),
                (Channel::Luminance, Luminance::Red) => color.x,
                _ => color[channel as usize],
            })
        };
        match ty.fields() {
            Some(fields) => {
                let field = |(value, &(shift, bits)): (f32, &(u32, u32))| {
                    ((value.clamp(0.0, 1.0) * ((1 << bits) - 1) as f32 + 0.5) as u32) << shift
                };
                self.write_words(position, x, colors.map(|color| elements(color).zip(fields).map(field).sum()));
            }
            None => self.write_words(position, x, colors.flat_map(elements).map(|value| ty.component_word(value))),
        }
    }

    pub fn write_rgba8(&mut self, position: [u32; 3], x: usize, rule: Luminance, pixels: &[[u8; 4]]) {
        match (self.layout.is_bytes(self.addressing.swap_bytes), self.layout.format) {
            (true, PixelFormat::Rgba) => shuffle(pixels, self.span(position, x), |pixel| pixel),
            (true, PixelFormat::Bgra) => shuffle(pixels, self.span(position, x), |[r, g, b, a]| [b, g, r, a]),
            (true, PixelFormat::Rgb) => shuffle(pixels, self.span(position, x), |[r, g, b, _]| [r, g, b]),
            _ => {
                let colors = pixels.iter().map(|pixel| Vec4::from(pixel.map(f32::from)) / 255.0);
                self.write_colors(position, x, rule, colors);
            }
        }
    }

    /// The inverse of `ClientImage::read_offsets`.
    pub fn write_offsets(&mut self, position: [u32; 3], texels: &[[u8; 4]]) {
        let ty = self.layout.ty;
        let offsets = texels.iter().flat_map(|texel| &texel[..2]).map(|&byte| (f32::from(byte) - 128.0) / 127.0);
        self.write_words(position, 0, offsets.map(|offset| ty.signed_word(offset)));
    }

    pub fn write_depths(&mut self, position: [u32; 3], x: usize, depths: impl Iterator<Item = f32>) {
        let ty = self.layout.ty;
        self.write_words(position, x, depths.map(|depth| ty.component_word(depth)));
    }

    pub fn write_indices(&mut self, position: [u32; 3], x: usize, indices: impl Iterator<Item = i32>) {
        let ty = self.layout.ty;
        if ty != PixelType::Bitmap {
            return self.write_words(position, x, indices.map(|index| ty.index_word(index)));
        }
        let row = &mut self.data[self.addressing.row(position)];
        for (x, index) in (x..).zip(indices) {
            let (byte, mask) = self.addressing.bit(x);
            row[byte] = if index & 1 == 0 { row[byte] & !mask } else { row[byte] | mask };
        }
    }
}

fn shuffle<const N: usize>(pixels: &[[u8; 4]], out: &mut [u8], convert: impl Fn([u8; 4]) -> [u8; N]) {
    for (slot, &pixel) in out.as_chunks_mut().0.iter_mut().zip(pixels) {
        *slot = convert(pixel);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pixels::{ClientImage, Pixels, Transfer};

    #[test]
    fn every_colour_layout_unpacks_what_it_packed() {
        let formats =
            PixelFormat::ALL.iter().filter(|f| f.kind() == PixelKind::Color && **f != PixelFormat::ColorIndex);
        let layouts =
            formats.flat_map(|&format| PixelType::ALL.iter().flat_map(move |&ty| PixelLayout::new(format, ty)));
        let storage = Storage { swap_bytes: true, skips: [1, 2, 0, 0], ..Storage::default() };
        for layout in layouts {
            let repack = |color: Vec4| {
                let mut data = [0; 96];
                let mut packer = Packer::new(layout, &[1, 1], &storage, &mut data).unwrap();
                packer.write_colors([0; 3], 0, Luminance::Red, [color].into_iter());
                let image = ClientImage::new(Pixels::new(layout.format, layout.ty, &data), &[1, 1], &storage).unwrap();
                let mut out = [Vec4::NAN];
                image.read_colors([0; 3], &Transfer::default(), &mut out, |color| color);
                out[0]
            };
            let color = Vec4::new(0.15, 0.4, 0.65, 0.9);
            let once = repack(color);
            assert_eq!(repack(once), once, "{layout:?}");
            let first = layout.format.channels()[0] as usize % 4;
            assert!((once[first] - color[first]).abs() < 0.07, "{layout:?} gave {once}");
        }
    }
}
