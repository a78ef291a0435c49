//! Reading the framebuffer.

use glam::Vec4;

use super::Context;
use crate::base::{Rect, Result};
use crate::gpu::Plane;
use crate::pixels::{
    Luminance, Packer, PixelFormat, PixelKind, PixelLayout, PixelType, join_depth_stencil, split_depth_stencil,
};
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
            let layout = PixelLayout::new(format, ty)?;
            ensure!(format != PixelFormat::ColorIndex, InvalidOperation, "an RGBA framebuffer has no colour indices");
            let mut packer = Packer::for_slice(layout, &size, &gl.state.pack, out)?;
            let (rect, words) = gl.read_words(format.kind(), Rect::new(origin, size))?;
            let (x, transfer) = (rect.x.abs_diff(origin[0]) as usize, &gl.state.pixel.transfer);
            for (y, row) in (rect.y.abs_diff(origin[1])..).zip(words.chunks_exact(rect.width.max(1) as usize)) {
                let (position, words) = ([y, 0, 0], row.iter());
                match format.kind() {
                    PixelKind::Depth => {
                        packer.write_depths(position, x, words.map(|&word| transfer.depth(f32::from_bits(word))))
                    }
                    PixelKind::Stencil => {
                        packer.write_indices(position, x, words.map(|&word| transfer.stencil(word.into())))
                    }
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
                        let colors =
                            words.map(|word| transfer.color(Vec4::from(word.to_ne_bytes().map(f32::from)) / 255.0));
                        packer.write_colors(position, x, Luminance::SumOfColors, colors);
                    }
                }
            }
            Ok(())
        })
    }

    /// The whole read buffer as RGBA bytes with the top row first, as image files want it.
    /// The pixel store and transfer do not apply. It waits for the GPU.
    pub fn read_image(&mut self) -> Result<Vec<u8>> {
        self.at_once("read_image", |gl| {
            let (rect, words) = gl.read_words(PixelKind::Color, Rect::of_size([u32::MAX; 2]))?;
            Ok(words.chunks_exact(rect.width.max(1) as usize).rev().flat_map(bytemuck::cast_slice).copied().collect())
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
        let mut words = self.renderer()?.read(plane, rect)?;
        let format = self.renderer()?.read_surface()?.color_format();
        if kind == PixelKind::Color && !matches!(format, BaseFormat::Rgb | BaseFormat::Rgba) {
            words.iter_mut().for_each(|word| *word = u32::from_ne_bytes(format.read_back(word.to_ne_bytes(), 0, 255)));
        }
        if kind == PixelKind::DepthStencil {
            for (word, stencil) in words.iter_mut().zip(self.renderer()?.read(Plane::Stencil, rect)?) {
                *word = join_depth_stencil(f32::from_bits(*word), stencil as u8);
            }
        }
        Ok((rect, words))
    }
}
