//! Reading the framebuffer.

use glam::Vec4;

use super::Context;
use crate::base::{Rect, Result};
use crate::gpu::Plane;
use crate::pixels::{
    Luminance, Packer, PixelFormat, PixelKind, PixelLayout, PixelType, Transfer, join_depth_stencil,
    split_depth_stencil,
};
use crate::state::buffer::BufferTarget;
use crate::state::surface::Surface;
use crate::state::texture::BaseFormat;

pub(super) fn require_buffers(surface: &Surface, kind: PixelKind) -> Result {
    let exists = (surface.depth_bits > 0 || !kind.has_depth()) && (surface.stencil || !kind.has_stencil());
    ensure!(exists, InvalidOperation, "the framebuffer has no {kind:?} buffer");
    Ok(())
}

impl Context {
    /// Reads a rectangle of the read buffer, or of the depth or stencil buffer, into `out` under the pack settings.
    ///
    /// The first row is the bottom one. Pixels outside the framebuffer are left as they are. It waits for the GPU.
    #[doc(alias = "glReadPixels")]
    pub fn read_pixels<T: bytemuck::Pod>(
        &mut self,
        origin: [i32; 2],
        size: [u32; 2],
        format: PixelFormat,
        ty: PixelType,
        out: &mut [T],
    ) -> Result {
        self.at_once("ReadPixels", |gl| {
            let mut packer = Packer::for_slice(readable_layout(format, ty)?, &size, &gl.state.pack, out)?;
            let (rect, words) = gl.read_words(format.kind(), Rect::new(origin, size))?;
            pack(&mut packer, &gl.state.pixel.transfer, origin, rect, &words);
            Ok(())
        })
    }

    /// As [`read_pixels`](Self::read_pixels), into the bound `PixelPack` buffer from `offset` on.
    ///
    /// It does not wait. Whatever reads that buffer next does, if the pixels are still on their way.
    pub fn read_pixels_into_buffer(
        &mut self,
        origin: [i32; 2],
        size: [u32; 2],
        format: PixelFormat,
        ty: PixelType,
        offset: usize,
    ) -> Result {
        self.at_once("ReadPixels", |gl| {
            let (layout, storage, kind) = (readable_layout(format, ty)?, gl.state.pack, format.kind());
            let buffer = gl.bound_buffer(BufferTarget::PixelPack)?.clone();
            let range = buffer.lock().pixel_range(offset, storage.image_len(layout, &size)?, ty.bytes())?;
            let (plane, rect) = gl.read_source(kind, Rect::new(origin, size))?;
            if rect.is_empty() {
                return Ok(());
            }
            let (transfer, renderer) = (gl.state.pixel.transfer.clone(), gl.renderer()?);
            let stored = renderer.read_surface()?.color_format();
            let coming = renderer.start_reading(planes_of(kind, plane), rect)?;
            buffer.lock().write_later(coming.guard(), move |bytes| {
                let words = join_planes(kind, stored, coming.wait()?);
                let mut packer = Packer::new(layout, &size, &storage, &mut bytes[range])?;
                pack(&mut packer, &transfer, origin, rect, &words);
                Ok(())
            })
        })
    }

    /// The whole read buffer as RGBA bytes with the top row first, as image files want it.
    /// The pixel store and transfer do not apply. It waits for the GPU.
    pub fn read_image(&mut self) -> Result<Vec<u8>> {
        self.at_once("read_image", |gl| {
            let (rect, words) = gl.read_words(PixelKind::Color, Rect::of_size([u32::MAX; 2]))?;
            Ok(top_down_bytes(rect, &words))
        })
    }

    /// The colour buffer that is read from a surface.
    pub(super) fn color_plane(&self, surface: &Surface) -> Plane {
        Plane::Color(usize::from(self.state.pixel.read_buffer.selects(surface.double_buffer) == [false, true]))
    }

    /// The buffer that pixels of a kind are read from, and the part of a rectangle that lies in it.
    pub(super) fn read_source(&mut self, kind: PixelKind, rect: Rect) -> Result<(Plane, Rect)> {
        self.follow_target();
        let surface = self.renderer()?.read_surface()?;
        require_buffers(&surface, kind)?;
        let is_unresolved = surface.is_object && surface.samples > 0;
        ensure!(
            !is_unresolved,
            InvalidOperation,
            "a multisampled framebuffer object is read by blitting it to another"
        );
        ensure!(kind != PixelKind::Color || surface.has_color(), InvalidOperation, "the read buffer is None");
        let plane = match kind {
            PixelKind::Color => self.color_plane(&surface),
            PixelKind::Depth | PixelKind::DepthStencil => Plane::Depth,
            PixelKind::Stencil => Plane::Stencil,
        };
        Ok((plane, rect.intersection(Rect::of_size(surface.size))))
    }

    /// The part of a rectangle that lies in the framebuffer, and a word for each of its pixels.
    pub(super) fn read_words(&mut self, kind: PixelKind, rect: Rect) -> Result<(Rect, Vec<u32>)> {
        let (plane, rect) = self.read_source(kind, rect)?;
        if rect.is_empty() {
            return Ok((rect, Vec::new()));
        }
        let renderer = self.renderer()?;
        let planes = planes_of(kind, plane).map(|plane| renderer.read(plane, rect)).collect::<Result<_>>()?;
        Ok((rect, join_planes(kind, renderer.read_surface()?.color_format(), planes)))
    }
}

pub(super) fn top_down_bytes(rect: Rect, words: &[u32]) -> Vec<u8> {
    words.chunks_exact(rect.width.max(1) as usize).rev().flat_map(bytemuck::cast_slice).copied().collect()
}

pub(super) fn readable_layout(format: PixelFormat, ty: PixelType) -> Result<PixelLayout> {
    let layout = PixelLayout::new(format, ty)?;
    ensure!(!format.holds_offsets(), InvalidEnum, "only a texture has {format:?} pixels");
    ensure!(format != PixelFormat::ColorIndex, InvalidOperation, "an RGBA framebuffer has no colour indices");
    Ok(layout)
}

/// All the planes that pixels of a kind come from, given the first.
pub(super) fn planes_of(kind: PixelKind, first: Plane) -> impl Iterator<Item = Plane> {
    [first].into_iter().chain((kind == PixelKind::DepthStencil).then_some(Plane::Stencil))
}

/// One word for each pixel, from the words of each of [`planes_of`] a surface whose colours have `format`.
pub(super) fn join_planes(kind: PixelKind, format: BaseFormat, planes: Vec<Vec<u32>>) -> Vec<u32> {
    let mut planes = planes.into_iter();
    let mut words = planes.next().unwrap_or_default();
    for (word, stencil) in words.iter_mut().zip(planes.flatten()) {
        *word = join_depth_stencil(f32::from_bits(*word), stencil as u8);
    }
    if kind == PixelKind::Color && !matches!(format, BaseFormat::Rgb | BaseFormat::Rgba) {
        words.iter_mut().for_each(|word| *word = u32::from_ne_bytes(format.read_back(word.to_ne_bytes(), 0, 255)));
    }
    words
}

/// Writes the words of a rectangle into an image whose first pixel is the one at `origin`.
pub(super) fn pack(packer: &mut Packer<'_>, transfer: &Transfer, origin: [i32; 2], rect: Rect, words: &[u32]) {
    let x = rect.x.abs_diff(origin[0]) as usize;
    for (y, row) in (rect.y.abs_diff(origin[1])..).zip(words.chunks_exact(rect.width.max(1) as usize)) {
        let (position, words) = ([y, 0, 0], row.iter());
        match packer.kind() {
            PixelKind::Depth => {
                packer.write_depths(position, x, words.map(|&word| transfer.depth(f32::from_bits(word))))
            }
            PixelKind::Stencil => packer.write_indices(position, x, words.map(|&word| transfer.stencil(word.into()))),
            PixelKind::DepthStencil => {
                let pairs = words.map(|&word| split_depth_stencil(word));
                let transferred = |(depth, stencil): (f32, u8)| {
                    join_depth_stencil(transfer.depth(depth), transfer.stencil(stencil.into()) as u8)
                };
                packer.write_words(position, x, pairs.map(transferred));
            }
            PixelKind::Color if transfer.keeps_colors() => {
                packer.write_rgba8(position, x, Luminance::SumOfColors, bytemuck::cast_slice(row));
            }
            PixelKind::Color => {
                let colors = words.map(|word| transfer.color(Vec4::from(word.to_ne_bytes().map(f32::from)) / 255.0));
                packer.write_colors(position, x, Luminance::SumOfColors, colors);
            }
        }
    }
}
