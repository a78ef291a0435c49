//! Capabilities, fog, and the tests and operations on fragments.

use glam::Vec4;

use super::Context;
use super::command::Effect;
use crate::base::{Rect, Result};
use crate::state::dialect::Dialect;
use crate::state::enables::Capability;
use crate::state::fragment::{BlendEquation, BlendFactor, Buffer, CompareFunc, FogParameter, LogicOp};
use crate::state::surface::Surface;
use crate::state::{saturate, saturate_color};

impl Context {
    /// Turns a capability on. In the `MultipleTextures` dialect a texture target turns on for all lower units too.
    #[doc(alias = "glEnable")]
    pub fn enable(&mut self, capability: Capability) -> Result {
        self.switch("Enable", capability, true)
    }

    /// Turns a capability off. In the `MultipleTextures` dialect a texture target turns off for all higher units too.
    #[doc(alias = "glDisable")]
    pub fn disable(&mut self, capability: Capability) -> Result {
        self.switch("Disable", capability, false)
    }

    /// Whether a capability is on.
    #[doc(alias = "glIsEnabled")]
    pub fn is_enabled(&self, capability: Capability) -> Result<bool> {
        self.inspect("IsEnabled", |gl| Ok(gl.state.is_enabled(capability)))
    }

    fn switch(&mut self, call: &'static str, capability: Capability, on: bool) -> Result {
        self.compiled(call, Effect::Other, move |gl| {
            if gl.state.set_enabled(capability, on) {
                gl.drawing.note_choice();
                if capability == Capability::TexCombineClamp {
                    gl.note_if_ignored("TEXCOMBINE_CLAMP", Dialect::MultipleTextures);
                }
            }
            Ok(())
        })
    }

    /// Sets a parameter of fog.
    #[doc(alias("glFogf", "glFogfv", "glFogi", "glFogiv"))]
    pub fn fog(&mut self, setting: FogParameter) -> Result {
        self.try_set("Fog", move |state| state.fog.set(setting))
    }

    /// Sets the scissor box; y counts from the bottom.
    #[doc(alias = "glScissor")]
    pub fn scissor(&mut self, x: i32, y: i32, width: u32, height: u32) -> Result {
        self.set("Scissor", move |state| state.scissor = Rect::new([x, y], [width, height]))
    }

    /// Sets the share of samples that `SampleCoverage` keeps, or with `invert` drops.
    #[doc(alias = "glSampleCoverage")]
    pub fn sample_coverage(&mut self, value: f32, invert: bool) -> Result {
        self.set("SampleCoverage", move |state| {
            (state.multisample.coverage, state.multisample.invert) = (saturate(value), invert)
        })
    }

    /// Sets the test of a fragment's alpha against a reference.
    #[doc(alias = "glAlphaFunc")]
    pub fn alpha_func(&mut self, func: CompareFunc, reference: f32) -> Result {
        self.set("AlphaFunc", move |state| {
            (state.color.alpha_func, state.color.alpha_ref) = (func, saturate(reference))
        })
    }

    /// Sets the test of a fragment's depth against the stored one.
    #[doc(alias = "glDepthFunc")]
    pub fn depth_func(&mut self, func: CompareFunc) -> Result {
        self.set("DepthFunc", move |state| state.depth.func = func)
    }

    /// Sets the weights of the incoming and the stored colour.
    #[doc(alias = "glBlendFunc")]
    pub fn blend_func(&mut self, source: BlendFactor, destination: BlendFactor) -> Result {
        self.set_blend_factors("BlendFunc", [source, destination], [source, destination])
    }

    /// [`blend_func`](Self::blend_func), with other weights for alpha.
    #[doc(alias = "glBlendFuncSeparate")]
    pub fn blend_func_separate(
        &mut self,
        source_rgb: BlendFactor,
        destination_rgb: BlendFactor,
        source_alpha: BlendFactor,
        destination_alpha: BlendFactor,
    ) -> Result {
        self.set_blend_factors("BlendFuncSeparate", [source_rgb, destination_rgb], [source_alpha, destination_alpha])
    }

    fn set_blend_factors(&mut self, call: &'static str, rgb: [BlendFactor; 2], alpha: [BlendFactor; 2]) -> Result {
        self.try_set(call, move |state| {
            let saturates = [rgb[1], alpha[1]].contains(&BlendFactor::SrcAlphaSaturate);
            ensure!(!saturates, InvalidEnum, "SrcAlphaSaturate can weigh only the incoming colour");
            (state.color.blend_rgb, state.color.blend_alpha) = (rgb, alpha);
            Ok(())
        })
    }

    /// Sets how the weighted colours are joined.
    #[doc(alias = "glBlendEquation")]
    pub fn blend_equation(&mut self, equation: BlendEquation) -> Result {
        self.set("BlendEquation", move |state| state.color.blend_equations = [equation; 2])
    }

    /// Sets how the weighted colours are joined, and apart from that how the alphas are.
    #[doc(alias = "glBlendEquationSeparateEXT")]
    pub fn blend_equation_separate(&mut self, rgb: BlendEquation, alpha: BlendEquation) -> Result {
        self.set("BlendEquationSeparate", move |state| state.color.blend_equations = [rgb, alpha])
    }

    /// Sets the constant of the blend factors.
    #[doc(alias = "glBlendColor")]
    pub fn blend_color(&mut self, color: impl Into<Vec4>) -> Result {
        let color = saturate_color(color.into());
        self.set("BlendColor", move |state| state.color.blend_color = color)
    }

    /// Sets the operation that takes the place of blending while `ColorLogicOp` is enabled.
    #[doc(alias = "glLogicOp")]
    pub fn logic_op(&mut self, op: LogicOp) -> Result {
        self.set("LogicOp", move |state| state.color.logic_op = op)
    }

    /// Chooses whether red, green, blue and alpha are written.
    #[doc(alias = "glColorMask")]
    pub fn color_mask(&mut self, mask: [bool; 4]) -> Result {
        self.set("ColorMask", move |state| state.color.mask = mask)
    }

    /// Chooses whether depth is written.
    #[doc(alias = "glDepthMask")]
    pub fn depth_mask(&mut self, writes: bool) -> Result {
        self.set("DepthMask", move |state| state.depth.mask = writes)
    }

    /// Stores the mask of colour indices. It has no effect on an RGBA framebuffer.
    #[doc(alias = "glIndexMask")]
    pub fn index_mask(&mut self, mask: u32) -> Result {
        self.set("IndexMask", move |state| state.color.index_mask = mask)
    }

    /// Chooses the colour buffers that are drawn to and cleared.
    #[doc(alias = "glDrawBuffer")]
    pub fn draw_buffer(&mut self, buffer: Buffer) -> Result {
        self.compiled("DrawBuffer", Effect::Setup, move |gl| gl.choose_draw_buffers([buffer, Buffer::None]))
    }

    /// Chooses the colour buffer that is read and copied from.
    #[doc(alias = "glReadBuffer")]
    pub fn read_buffer(&mut self, buffer: Buffer) -> Result {
        self.compiled("ReadBuffer", Effect::Other, move |gl| {
            if gl.choose_object_read_buffer(buffer)? {
                return Ok(());
            }
            ensure!(buffer != Buffer::None, InvalidEnum, "None cannot be read");
            gl.follow_target();
            let read_surface = gl.renderer.as_ref().and_then(|renderer| renderer.read_surface().ok());
            require_buffer(&read_surface.unwrap_or_default(), buffer)?;
            gl.state.pixel.read_buffer = buffer;
            Ok(())
        })
    }
}

pub(super) fn require_buffer(surface: &Surface, buffer: Buffer) -> Result {
    // A program that is moved into a host still calls its one target the back buffer.
    let exists = buffer.selects(surface.double_buffer || surface.top_down) != [false; 2];
    ensure!(exists, InvalidOperation, "the framebuffer has no buffer {buffer:?}");
    Ok(())
}
