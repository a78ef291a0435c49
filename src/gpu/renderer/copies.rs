//! Copies that take pixels from the target that is read to the one that is drawn to, and never to the CPU.

use super::Renderer;
use crate::base::{Rect, Result};
use crate::geometry::Triangles;
use crate::gpu::frame::{StateId, Stretch, pixel_copies, stencil_copies, stretch};
use crate::gpu::targets::{Owner, Plane, Source};
use crate::key::Setup;
use crate::pixels::Transfer;

impl Renderer {
    /// Whether colours that no fragment operation touches can be copied into the target, with no pass.
    pub fn takes_plain_copies(&self) -> bool {
        let is_plain =
            self.targets.drawn().is_ok_and(|target| target.owner == Owner::Us && target.formats.samples == 1);
        is_plain && !self.recorder.counting.is_active()
    }

    /// Copies a rectangle to a place in the draw buffers of a target that [takes that](Self::takes_plain_copies).
    pub fn copy_colors(
        &mut self,
        (plane, rect): (Plane, Rect),
        transfer: &Transfer,
        (at, draw_buffers): ([u32; 2], [bool; 2]),
    ) -> Result {
        self.require_room(0).and_then(|()| self.start_draws(1))?;
        let (source, target) = (self.targets.read()?.source(plane)?, self.targets.drawn()?);
        pixel_copies::copy_colors(&mut self.recorder.frame, (&source, rect), transfer, (target, at, draw_buffers))?;
        self.end_draw()
    }

    /// Whether so many pixels of the CPU's are better [copied](Self::write_colors) into the target than drawn.
    pub fn copies_colors_faster(&self, pixels: usize) -> bool {
        /// Fewer are drawn in the time that it takes to end a pass and start another.
        const MIN_PIXELS: usize = 1 << 14;
        let has_one_format = self.targets.drawn().is_ok_and(|target| target.surface.second_format.is_none());
        pixels >= MIN_PIXELS && self.gpu().core.software.images_by_copies && has_one_format && self.takes_plain_copies()
    }

    /// Writes a rectangle of some draw buffers from RGBA words in rows of `pitch`, which it may change.
    pub fn write_colors(&mut self, words: &mut [u32], pitch: u32, (rect, draw_buffers): (Rect, [bool; 2])) -> Result {
        self.require_room(size_of_val(words)).and_then(|()| self.start_draws(1))?;
        pixel_copies::write_colors(
            &mut self.recorder.frame,
            (words, pitch),
            (self.targets.drawn()?, rect, draw_buffers),
        );
        self.end_draw()
    }

    /// Whether a shader can sample one more texture than those of a setup.
    pub fn has_texture_slot_beside(&self, setup: &Setup) -> bool {
        setup.bindings.len() < self.gpu().core.raw_limits.max_sampled_textures_per_shader_stage as usize
    }

    /// Draws triangles whose image is a copy of a rectangle of colours or depths.
    pub fn draw_copy(
        &mut self,
        id: StateId,
        triangles: &Triangles,
        (plane, rect): (Plane, Rect),
        transfer: &Transfer,
    ) -> Result {
        let (source, target) = (self.targets.read()?.source(plane)?, self.targets.drawn()?);
        let frame = &mut self.recorder.frame;
        frame.copied = Some(pixel_copies::image_for(frame, (&source, rect), transfer, target)?.view);
        let drawn = self.draw(id, triangles, 0..triangles.indices.len());
        self.recorder.frame.copied = None;
        drawn.and_then(|()| self.end_draw())
    }

    /// A copy of a rectangle of colours or depths, which later draws leave as it is. It lasts until the next is taken.
    pub fn take_for_copy(&mut self, plane: Plane, rect: Rect) -> Result<Source> {
        self.require_room(0)?;
        pixel_copies::take(&mut self.recorder.frame, &self.targets.read()?.source(plane)?, rect)
    }

    /// Puts a part of what was [taken](Self::take_for_copy) among the frame's tables, with 16 bits a channel if it
    /// `is_deep`. It returns the first word there, and the pixels that each row is padded with.
    pub fn copy_to_tables(&mut self, from: (&Source, Rect), transfer: &Transfer, is_deep: bool) -> Result<(u32, u32)> {
        self.require_room(8 * from.1.area())?;
        let frame = &mut self.recorder.frame;
        let image = match is_deep {
            true => pixel_copies::deep_image_for(frame, from, transfer)?,
            false => pixel_copies::image_for(frame, from, transfer, self.targets.drawn()?)?,
        };
        Ok(pixel_copies::add_to_tables(frame, image, from.1.size()))
    }

    /// Draws a rectangle of stencil indices bit by bit. `how` counts from the rectangle's corner.
    pub fn stretch_stencil(&mut self, rect: Rect, transfer: &Transfer, how: Stretch, mask: u8) -> Result {
        self.require_room(0)?;
        let (source, target) = (self.targets.read()?.source(Plane::Stencil)?, self.targets.drawn()?);
        let frame = &mut self.recorder.frame;
        let source = pixel_copies::transferred(frame, &source, rect, transfer)?;
        stretch(frame, &source, (target, [false; 2]), how, mask)?;
        self.end_draw()
    }

    /// Whether copies of the whole stencil buffer would cost less than to fill some pixels, and draw `layers` over them.
    pub fn copies_stencil_faster(&self, pixels: usize, layers: usize) -> bool {
        /// The pixels that go out and in again in the time that one is filled. A layer takes twice as long.
        const COPIED_A_FILL: usize = 2;
        self.targets.drawn().is_ok_and(|target| {
            stencil_copies::are_possible(&self.gpu().core, target)
                && COPIED_A_FILL * pixels * (1 + 2 * layers) >= Rect::of_size(target.size).area()
        })
    }

    pub fn can_copy_read_stencil(&self) -> bool {
        self.targets.read().is_ok_and(|source| stencil_copies::are_possible(&self.gpu().core, &source))
    }

    /// Writes some bits of a rectangle's indices, where [that is faster](Self::copies_stencil_faster) than drawing them.
    pub fn write_stencil(&mut self, rect: Rect, indices: &[u8], mask: u8) -> Result {
        self.require_room(indices.len())?;
        stencil_copies::write(&mut self.recorder.frame, self.targets.drawn()?, rect, indices, mask)?;
        self.end_draw()
    }

    /// As [`write_stencil`](Self::write_stencil), from a target [that allows it](Self::can_copy_read_stencil).
    pub fn copy_stencil(&mut self, from: Rect, to: [i32; 2]) -> Result {
        self.require_room(0)?;
        let source = self.targets.read()?;
        stencil_copies::copy(&mut self.recorder.frame, (&source, from), (self.targets.drawn()?, to))?;
        self.end_draw()
    }
}
