//! Clearing buffers.

use glam::Vec4;

use super::command::Effect;
use super::targets::require;
use super::{Context, RenderMode};
use crate::base::{Rect, Result};
use crate::gpu::Clears;
use crate::key::{Setup, Writes};
use crate::state::{saturate, saturate_color};

bitflags::bitflags! {
    /// The buffers that [`Context::clear`] clears, with GL's bits.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct ClearMask: u32 {
        /// The depth buffer.
        const DEPTH = 0x100;
        /// The accumulation buffer.
        const ACCUM = 0x200;
        /// The stencil buffer.
        const STENCIL = 0x400;
        /// The draw buffers.
        const COLOR = 0x4000;
    }
}

impl Context {
    /// Sets the colour that [`clear`](Self::clear) writes.
    #[doc(alias = "glClearColor")]
    pub fn clear_color(&mut self, color: impl Into<Vec4>) -> Result {
        let color = saturate_color(color.into());
        self.set("ClearColor", move |state| state.color.clear = color)
    }

    /// Sets the depth that [`clear`](Self::clear) writes.
    #[doc(alias = "glClearDepth")]
    pub fn clear_depth(&mut self, depth: f32) -> Result {
        self.set("ClearDepth", move |state| state.depth.clear = saturate(depth))
    }

    /// Sets the stencil value that [`clear`](Self::clear) writes.
    #[doc(alias = "glClearStencil")]
    pub fn clear_stencil(&mut self, value: i32) -> Result {
        self.set("ClearStencil", move |state| state.stencil.clear = value)
    }

    /// Sets the colour, from -1 to 1, that [`clear`](Self::clear) writes to the accumulation buffer.
    #[doc(alias = "glClearAccum")]
    pub fn clear_accum(&mut self, color: impl Into<Vec4>) -> Result {
        let color = color.into().max(Vec4::NEG_ONE).min(Vec4::ONE);
        self.set("ClearAccum", move |state| state.accum_clear = color)
    }

    /// Stores the colour index to clear to. It has no effect on an RGBA framebuffer.
    #[doc(alias = "glClearIndex")]
    pub fn clear_index(&mut self, index: f32) -> Result {
        self.set("ClearIndex", move |state| state.color.index_clear = index)
    }

    /// Clears buffers, within the scissor box and the write masks.
    #[doc(alias = "glClear")]
    pub fn clear(&mut self, buffers: ClearMask) -> Result {
        self.compiled("Clear", Effect::Other, move |gl| {
            ensure!(
                ClearMask::all().contains(buffers),
                InvalidValue,
                "{:#x} has bits that name no buffer",
                buffers.bits()
            );
            if gl.render_mode != RenderMode::Render {
                return Ok(());
            }
            gl.follow_target();
            if buffers.contains(ClearMask::ACCUM) && gl.state.surface.accum {
                let color = gl.state.accum_clear;
                gl.for_each_accumulated(|_, value| *value = color)?;
            }
            gl.clear_attachments(buffers)
        })
    }

    /// What can be cleared whole is left to the start of a pass; the rest is drawn as a rectangle.
    fn clear_attachments(&mut self, buffers: ClearMask) -> Result {
        let Self { state, renderer, drawing, .. } = self;
        let (renderer, surface, rect) = (require(renderer)?, &state.surface, state.scissor_box());
        renderer.require_target()?;
        let mut writes = Writes {
            color: buffers.contains(ClearMask::COLOR)
                && state.draw_buffers() != [false; 2]
                && state.color.mask != [false; 4],
            depth: buffers.contains(ClearMask::DEPTH) && surface.depth_bits > 0 && state.depth.mask,
            stencil: (buffers.contains(ClearMask::STENCIL) && surface.stencil).then_some(state.stencil.clear as u8),
        };
        if rect == Rect::of_size(surface.size) && renderer.can_clear_whole() {
            let [red, green, blue, alpha] = state.color.mask;
            let unmasked = red && green && blue && (alpha || !surface.alpha);
            let clears = Clears {
                color: (unmasked && std::mem::take(&mut writes.color)).then_some(state.color.clear),
                depth: std::mem::take(&mut writes.depth).then_some(state.depth.clear),
                stencil: writes.stencil.take_if(|_| state.stencil.front.write_mask as u8 == u8::MAX),
            };
            renderer.clear(state.draw_buffers(), clears)?;
        }
        if rect.is_empty() || writes == Writes::default() {
            return Ok(());
        }
        let triangles = &mut drawing.tessellator.triangles;
        triangles.start_plain();
        triangles.add_plain(surface, rect, state.depth.clear, state.color.clear);
        renderer.draw_once(&mut Setup::writing(state, writes), triangles)
    }
}
