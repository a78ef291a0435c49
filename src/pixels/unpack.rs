//! Reading an image from client memory, a row at a time.

use std::borrow::Cow;

use glam::Vec4;

use super::element::{join_depth_stencil, load};
use super::format::Channel;
use super::store::Addressing;
use super::{
    PixelFormat, PixelKind, PixelLayout, PixelType, Pixels, Size, Storage, Transfer, row_positions, to_unorm8,
};
use crate::base::{Result, try_filled};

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
        for (depth, word) in out.iter_mut().zip(self.words(position)) {
            *depth = transfer.depth(self.layout.ty.to_component(word));
        }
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
        let PixelLayout { format, ty } = self.layout;
        if format == PixelFormat::ColorIndex {
            return self.indices(position).for_each(|index| each(transfer.indexed_color(index)));
        }
        let channels = format.channels();
        let swap = self.addressing.swap_bytes;
        for pixel in self.row(position).chunks_exact(self.layout.bits_per_pixel() / 8) {
            let element = |n: usize| match ty.fields() {
                Some(fields) => {
                    let (shift, bits) = fields[n];
                    let mask = (1 << bits) - 1;
                    (load(pixel, swap) >> shift & mask) as f32 / mask as f32
                }
                None => ty.to_component(load(&pixel[n * ty.bytes()..][..ty.bytes()], swap)),
            };
            each(expand(channels, [0.0, 0.0, 0.0, 1.0], element).into());
        }
    }

    /// Converts the colours of a row, after the pixel transfer, into `out`.
    pub fn read_colors<T>(&self, position: [u32; 3], transfer: &Transfer, out: &mut [T], convert: impl Fn(Vec4) -> T) {
        let indexed = self.layout.format == PixelFormat::ColorIndex;
        let mut slots = out.iter_mut();
        self.for_each_raw_color(position, transfer, |color| {
            if let Some(slot) = slots.next() {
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
            return self.read_colors(position, transfer, out, |color| color.to_array().map(to_unorm8));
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
