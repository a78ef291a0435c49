//! Reading the framebuffer.

use glam::Vec4;

use super::Context;
use crate::base::{Rect, Result};
use crate::gpu::Plane;
use crate::pixels::{Luminance, Packer, PixelFormat, PixelKind, PixelLayout, PixelType};

impl Context {
    /// Reads a rectangle of the read buffer, or of the depth or stencil buffer, into `out` under the pack settings.
    ///
    /// The first row is the bottom one. Pixels outside the framebuffer are left as they are. It waits for the GPU.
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
            let mut packer = Packer::new(layout, &size, &gl.state.pack, bytemuck::cast_slice_mut(out))?;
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

    /// The buffer that pixels of a kind are read from, and the part of a rectangle that lies in it.
    pub(super) fn read_source(&mut self, kind: PixelKind, rect: Rect) -> Result<(Plane, Rect)> {
        self.follow_target();
        let surface = self.renderer()?.read_surface()?;
        let plane = match kind {
            PixelKind::Color => {
                Plane::Color(usize::from(self.state.pixel.read_buffer.selects(surface.double_buffer) == [false, true]))
            }
            PixelKind::Depth if surface.depth_bits > 0 => Plane::Depth,
            PixelKind::Stencil if surface.stencil => Plane::Stencil,
            _ => return Err(error!(InvalidOperation, "the framebuffer has no {kind:?} buffer")),
        };
        Ok((plane, rect.intersection(Rect::of_size(surface.size))))
    }

    /// The part of a rectangle that lies in the framebuffer, and a word for each of its pixels.
    pub(super) fn read_words(&mut self, kind: PixelKind, rect: Rect) -> Result<(Rect, Vec<u32>)> {
        let (plane, rect) = self.read_source(kind, rect)?;
        Ok((rect, if rect.is_empty() { Vec::new() } else { self.renderer()?.read(plane, rect)? }))
    }
}
