//! Reading an image from client memory, a row at a time.

use std::borrow::Cow;

use glam::{IVec4, Vec4};

use super::element::{convert_words, join_depth_stencil, load};
use super::format::Channel;
use super::store::Addressing;
use super::{PixelFormat, PixelKind, PixelLayout, PixelType, Pixels, Size, Storage, Transfer, row_positions};
use crate::base::{Result, try_filled};

/// The pixels that are converted at a time. Each step has a short loop of its own, over values that stay in the cache.
const RUN: usize = 64;

/// An image whose memory is known to hold all of its rows.
#[derive(Clone, Debug)]
pub struct ClientImage<'a> {
    pub layout: PixelLayout,
    addressing: Addressing,
    data: Option<Cow<'a, [u8]>>,
}

impl<'a> ClientImage<'a> {
    pub fn new(pixels: Pixels<'a>, size: &[u32], storage: &Storage) -> Result<Self> {
        let layout = PixelLayout::new(pixels.format, pixels.ty)?;
        pixels.slice.check(layout)?;
        // A null image has no addresses, so no size is too large for it.
        let (stored, len) = pixels.data.map_or((&[0][..], 0), |data| (size, data.len()));
        let mut addressing = pixels.slice.storage(storage).addressing_within(layout, stored, len, "Unpack")?;
        addressing.size = super::pad_size(size);
        Ok(Self { layout, addressing, data: pixels.data.map(Cow::Borrowed) })
    }

    /// Pixels of the framebuffer, a word each: RGBA bytes, a float depth, a stencil index, or the last two packed.
    pub fn of_words(kind: PixelKind, size: [u32; 2], words: &'a [u32]) -> Result<Self> {
        let pixels = match kind {
            PixelKind::Color => Pixels::rgba8(words),
            PixelKind::Depth => Pixels::new(PixelFormat::DepthComponent, PixelType::Float, words),
            PixelKind::Stencil => Pixels::new(PixelFormat::StencilIndex, PixelType::UnsignedInt, words),
            PixelKind::DepthStencil => Pixels::new(PixelFormat::DepthStencil, PixelType::UnsignedInt248, words),
        };
        Self::new(pixels, &size, &Storage::default())
    }

    pub fn size(&self) -> Size {
        self.addressing.size
    }

    pub fn is_null(&self) -> bool {
        self.data.is_none()
    }

    pub fn byte_len(&self) -> usize {
        self.data.as_ref().map_or(0, |data| data.len())
    }

    /// A copy that a display list can keep.
    pub fn detach(&self) -> Result<ClientImage<'static>> {
        let addressing = self.addressing.tight();
        let data = match self.data {
            None => None,
            Some(_) => {
                let mut copy = try_filled(0, addressing.len)?;
                for position in row_positions(self.size()) {
                    copy[addressing.row(position)].copy_from_slice(self.row(position));
                }
                Some(Cow::Owned(copy))
            }
        };
        Ok(ClientImage { layout: self.layout, addressing, data })
    }

    fn row(&self, position: [u32; 3]) -> &[u8] {
        self.data.as_ref().map_or(&[], |data| &data[self.addressing.row(position)])
    }

    fn words(&self, position: [u32; 3]) -> impl Iterator<Item = u32> {
        self.row(position).chunks_exact(self.layout.ty.bytes()).map(|bytes| load(bytes, self.addressing.swap_bytes))
    }

    /// The colour or stencil indices of a row, before any transfer.
    pub fn indices(&self, position: [u32; 3]) -> impl Iterator<Item = f64> {
        let (row, ty) = (self.row(position), self.layout.ty);
        let width = if row.is_empty() { 0 } else { self.size()[0] as usize };
        (0..width).map(move |x| match ty {
            PixelType::Bitmap => {
                let (byte, mask) = self.addressing.bit(x);
                (row[byte] & mask != 0).into()
            }
            _ => ty.to_number(load(&row[x * ty.bytes()..][..ty.bytes()], self.addressing.swap_bytes)),
        })
    }

    /// The bits of a bitmap's row, each as 0 or 1.
    pub fn read_bits(&self, position: [u32; 3], out: &mut [u32]) {
        let row = self.row(position);
        for (x, slot) in out.iter_mut().enumerate() {
            let (byte, mask) = self.addressing.bit(x);
            *slot = (row[byte] & mask != 0).into();
        }
    }

    /// The stencil indices of a row, after the pixel transfer.
    pub fn read_stencil(&self, position: [u32; 3], transfer: &Transfer, out: &mut [u32]) {
        let slots = out.iter_mut();
        match self.layout.ty {
            PixelType::UnsignedByte if transfer.keeps_stencil() => {
                slots.zip(self.row(position)).for_each(|(slot, &index)| *slot = index.into())
            }
            ty if transfer.keeps_stencil() && !matches!(ty, PixelType::Bitmap | PixelType::Float) => {
                slots.zip(self.words(position)).for_each(|(slot, word)| *slot = word & 0xFF)
            }
            _ => slots
                .zip(self.indices(position))
                .for_each(|(slot, index)| *slot = transfer.stencil(index) as u32 & 0xFF),
        }
    }

    /// The lowest `bits` of the colour indices of a row, after the pixel transfer.
    pub fn read_color_indices(&self, position: [u32; 3], transfer: &Transfer, bits: u32, out: &mut [u32]) {
        let mask = (1 << bits) - 1;
        if self.layout.ty == PixelType::UnsignedByte && transfer.keeps_indices() {
            return out.iter_mut().zip(self.row(position)).for_each(|(slot, &index)| *slot = u32::from(index) & mask);
        }
        for (slot, index) in out.iter_mut().zip(self.indices(position)) {
            *slot = transfer.color_index(index) as u32 & mask;
        }
    }

    pub fn read_depths(&self, position: [u32; 3], transfer: &Transfer, out: &mut [f32]) {
        self.layout.ty.to_components(self.row(position), self.addressing.swap_bytes, out);
        out.iter_mut().for_each(|depth| *depth = transfer.depth(*depth));
    }

    /// As words of type `UnsignedInt248`. An image of depths alone leaves the stencil of `out` as it is.
    pub fn read_depth_stencil(&self, position: [u32; 3], transfer: &Transfer, out: &mut [u32]) {
        let has_stencil = self.layout.format.kind().has_stencil();
        for (slot, word) in out.iter_mut().zip(self.words(position)) {
            let stencil =
                if has_stencil { transfer.stencil(self.layout.ty.to_number(word)) as u8 } else { *slot as u8 };
            *slot = join_depth_stencil(transfer.depth(self.layout.ty.to_component(word)), stencil);
        }
    }

    /// A bump map's offsets, which no pixel transfer changes, as the bytes of its texels.
    pub fn read_offsets(&self, position: [u32; 3], out: &mut [[u8; 4]]) {
        let biased = |word| (self.layout.ty.to_component(word).clamp(-1.0, 1.0) * 127.0 + 128.5) as u8;
        let bytes = out.iter_mut().flat_map(|texel| &mut texel[..2]);
        bytes.zip(self.words(position)).for_each(|(byte, word)| *byte = biased(word));
    }

    /// Hands `each` the colours of a row as they stand in memory, expanded to RGBA. Indices go through their maps.
    pub fn for_each_raw_color(&self, position: [u32; 3], transfer: &Transfer, mut each: impl FnMut(Vec4)) {
        self.for_each_run(position, usize::MAX, transfer, &mut |colors| colors.iter().for_each(|&color| each(color)));
    }

    /// As [`for_each_raw_color`](Self::for_each_raw_color), with some of the first `count` colours at a time.
    fn for_each_run(&self, position: [u32; 3], count: usize, transfer: &Transfer, each: &mut dyn FnMut(&[Vec4])) {
        let (PixelLayout { format, ty }, swap) = (self.layout, self.addressing.swap_bytes);
        if format == PixelFormat::ColorIndex {
            return self.indices(position).take(count).for_each(|index| each(&[transfer.indexed_color(index)]));
        }
        let (channels, pixel_bytes) = (format.channels(), self.layout.bits_per_pixel() / 8);
        let (mut colors, mut elements) = ([Vec4::ZERO; RUN], [0.0; 4 * RUN]);
        for run in self.row(position).chunks(RUN * pixel_bytes).take(count.div_ceil(RUN)) {
            let colors = &mut colors[..run.len() / pixel_bytes];
            if let Some(fields) = ty.fields() {
                let color = unpacking(expand(channels, [(0, 0); 4], |n| fields[n]));
                match pixel_bytes {
                    1 => convert_words::<1, _>(run, swap, colors, color),
                    2 => convert_words::<2, _>(run, swap, colors, color),
                    _ => convert_words::<4, _>(run, swap, colors, color),
                }
            } else {
                ty.to_components(run, swap, &mut elements);
                let places = expand(channels, [None; 4], Some);
                for (color, pixel) in colors.iter_mut().zip(elements.chunks_exact(channels.len())) {
                    let channel = |channel: usize, absent| places[channel].map_or(absent, |n| pixel[n]);
                    *color = Vec4::new(channel(0, 0.0), channel(1, 0.0), channel(2, 0.0), channel(3, 1.0));
                }
            }
            each(colors);
        }
    }

    /// Converts the colours of a row, after the pixel transfer, into `out`.
    pub fn read_colors<T>(&self, position: [u32; 3], transfer: &Transfer, out: &mut [T], convert: impl Fn(Vec4) -> T) {
        let (indexed, count) = (self.layout.format == PixelFormat::ColorIndex, out.len());
        let mut slots = out.iter_mut();
        self.for_each_run(position, count, transfer, &mut |colors| {
            for (&color, slot) in colors.iter().zip(&mut slots) {
                *slot = convert(if indexed { color } else { transfer.color(color) });
            }
        });
    }

    /// Whether eight bits a channel lose nothing of this image.
    pub fn is_rgba8(&self, transfer: &Transfer) -> bool {
        self.layout.is_bytes(self.addressing.swap_bytes) && transfer.keeps_colors()
    }

    pub fn read_rgba8(&self, position: [u32; 3], transfer: &Transfer, out: &mut [[u8; 4]]) {
        if !self.is_rgba8(transfer) {
            return self.read_colors(position, transfer, out, to_rgba8);
        }
        let row = self.row(position);
        match self.layout.format {
            PixelFormat::Rgba => shuffle(row, out, |pixel: [u8; 4]| pixel),
            PixelFormat::Bgra => shuffle(row, out, |[b, g, r, a]| [r, g, b, a]),
            PixelFormat::Rgb => shuffle(row, out, |[r, g, b]| [r, g, b, 255]),
            PixelFormat::Bgr => shuffle(row, out, |[b, g, r]| [r, g, b, 255]),
            PixelFormat::Luminance => shuffle(row, out, |[l]| [l, l, l, 255]),
            format => {
                let channels = format.channels();
                for (slot, pixel) in out.iter_mut().zip(row.chunks_exact(channels.len())) {
                    *slot = expand(channels, [0, 0, 0, 255], |n| pixel[n]);
                }
            }
        }
    }
}

/// Takes a packed word apart, given the lowest bit and the width of each channel. Only alpha may have no bits.
#[inline]
fn unpacking(fields: [(u32, u32); 4]) -> impl Fn(u32) -> Vec4 {
    let (shifts, masks) = (fields.map(|(shift, _)| shift), fields.map(|(_, bits)| (1u32 << bits) - 1));
    let (units, absent) = (Vec4::from(masks.map(|mask| mask.max(1) as f32)), Vec4::W * f32::from(masks[3] == 0));
    move |word| {
        let field = |channel: usize| (word >> shifts[channel] & masks[channel]) as i32;
        IVec4::new(field(0), field(1), field(2), field(3)).as_vec4() / units + absent
    }
}

/// As [`to_unorm8`](super::to_unorm8) for channels from 0 to 1. Casts that saturate would take each on its own.
#[inline]
fn to_rgba8(color: Vec4) -> [u8; 4] {
    /// A sum with it is rounded to a whole number, which then stands in the lowest bits.
    const ROUNDER: f32 = (1 << 23) as f32;
    let scaled = color * 255.0 + 0.5;
    let nearest = scaled + ROUNDER;
    let floor = Vec4::select((nearest - ROUNDER).cmpgt(scaled), nearest - 1.0, nearest);
    let [red, green, blue, alpha]: [u32; 4] = bytemuck::cast(floor);
    [red as u8, green as u8, blue as u8, alpha as u8]
}

/// Fixed-size chunks let the compiler turn the loop into vector shuffles.
fn shuffle<const N: usize>(row: &[u8], out: &mut [[u8; 4]], convert: impl Fn([u8; N]) -> [u8; 4]) {
    for (slot, &pixel) in out.iter_mut().zip(row.as_chunks().0) {
        *slot = convert(pixel);
    }
}

fn expand<T: Copy>(channels: &[Channel], mut color: [T; 4], element: impl Fn(usize) -> T) -> [T; 4] {
    for (n, &channel) in channels.iter().enumerate() {
        match channel {
            Channel::Luminance => color[..3].fill(element(n)),
            _ => color[channel as usize] = element(n),
        }
    }
    color
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_colours_round_as_single_channels_do() {
        for value in (0..=4 * 510).map(|step| step as f32 / (4.0 * 510.0)) {
            let channels = [value, value.next_up().min(1.0), value.next_down().max(0.0), 1.0 - value];
            assert_eq!(to_rgba8(channels.into()), channels.map(crate::pixels::to_unorm8));
        }
    }
}
