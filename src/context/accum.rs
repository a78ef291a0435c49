//! The accumulation buffer. It lives on the CPU, so loading it reads the colour buffer back.

use glam::Vec4;

use super::command::Effect;
use super::{Context, RenderMode};
use crate::base::{Result, try_filled};
use crate::geometry::Zoomed;
use crate::key::{Raster, Writes};
use crate::pixels::{PixelKind, to_unorm8};

tokens! {
    /// What [`Context::accum`] does with its value.
    pub enum AccumOp {
        /// Adds the read buffer times the value.
        Accum = 0x0100 as "GL_ACCUM",
        /// Stores the read buffer times the value.
        Load = 0x0101 as "GL_LOAD",
        /// Writes the accumulated colours times the value to the draw buffers.
        Return = 0x0102 as "GL_RETURN",
        /// Multiplies by the value.
        Mult = 0x0103 as "GL_MULT",
        /// Adds the value.
        Add = 0x0104 as "GL_ADD",
    }
}

impl Context {
    /// Works on the accumulation buffer, within the scissor box.
    #[doc(alias = "glAccum")]
    pub fn accum(&mut self, op: AccumOp, value: f32) -> Result {
        self.compiled("Accum", Effect::Other, move |gl| {
            gl.follow_target();
            ensure!(gl.state.surface.accum, InvalidOperation, "the framebuffer has no accumulation buffer");
            let rect = gl.state.scissor_box();
            if gl.render_mode != RenderMode::Render || rect.is_empty() {
                return Ok(());
            }
            match op {
                AccumOp::Mult => gl.for_each_accumulated(|_, color| *color *= value),
                AccumOp::Add => gl.for_each_accumulated(|_, color| *color += value),
                AccumOp::Return => gl.return_accumulated(value),
                AccumOp::Accum | AccumOp::Load => {
                    let (read, words) = gl.read_words(PixelKind::Color, rect)?;
                    ensure!(
                        read == rect,
                        InvalidOperation,
                        "the framebuffer that is read is smaller than the one drawn to"
                    );
                    gl.for_each_accumulated(|index, color| {
                        let weighted = Vec4::from(words[index].to_ne_bytes().map(f32::from)) * (value / 255.0);
                        *color = if op == AccumOp::Load { weighted } else { *color + weighted };
                    })
                }
            }
        })
    }

    /// Hands `each` the colours in the scissor box with their index in it, row by row.
    pub(super) fn for_each_accumulated(&mut self, mut each: impl FnMut(usize, &mut Vec4)) -> Result {
        let (rect, width) = (self.state.scissor_box(), self.state.surface.size[0] as usize);
        self.renderer()?.with_accumulated(|colors| {
            let rows = colors.chunks_exact_mut(width).skip(rect.y as usize).take(rect.height as usize);
            let in_box = rows.flat_map(|row| row.iter_mut().skip(rect.x as usize).take(rect.width as usize));
            in_box.enumerate().for_each(|(index, color)| each(index, color));
        })
    }

    fn return_accumulated(&mut self, scale: f32) -> Result {
        let rect = self.state.scissor_box();
        let mut words = try_filled(0, rect.area())?;
        self.for_each_accumulated(|index, color| {
            words[index] = u32::from_ne_bytes((*color * scale).to_array().map(to_unorm8))
        })?;
        let axes = [rect.x, rect.y].map(|origin| Zoomed { origin: origin as f32, zoom: 1.0 });
        let copy_row =
            |_: &Self, y: u32, row: &mut [u32]| row.copy_from_slice(&words[y as usize * row.len()..][..row.len()]);
        self.write_rows(rect.size(), axes, Raster::ColorImage, Writes { color: true, ..Writes::default() }, copy_row)
    }
}
