//! ATI_fragment_shader, and the matrix of ATI_envmap_bumpmap.

use std::sync::Arc;

use glam::Vec4;

use super::Context;
use super::command::Effect;
use crate::base::{Result, Value};
use crate::program::ati::{Argument, Definition, Op, ResultModifiers, Source, Swizzle, constant_index};

impl Context {
    /// Reserves consecutive names for fragment shaders, and returns the first.
    #[doc(alias = "glGenFragmentShadersATI")]
    pub fn gen_fragment_shaders(&mut self, count: u32) -> Result<u32> {
        self.at_once("GenFragmentShadersATI", |gl| {
            ensure!(count > 0, InvalidValue, "the count is 0");
            gl.outside_definition()?;
            Ok(gl.shared.fragment_shaders().reserve(count)?.start)
        })
    }

    /// Makes a fragment shader the current one, and creates it if the name is new.
    /// It runs while [`FragmentShader`](crate::Capability::FragmentShader) is enabled.
    #[doc(alias = "glBindFragmentShaderATI")]
    pub fn bind_fragment_shader(&mut self, name: u32) -> Result {
        self.compiled("BindFragmentShaderATI", Effect::Setup, move |gl| {
            gl.outside_definition()?;
            gl.state.fragment_shaders.bound = match name {
                0 => gl.state.fragment_shaders.default.clone(),
                _ => gl.shared.fragment_shaders().slot(name).get_or_insert_default().clone(),
            };
            Ok(())
        })
    }

    /// Deletes a fragment shader. If this context has it bound, the shader named 0 takes its place.
    #[doc(alias = "glDeleteFragmentShaderATI")]
    pub fn delete_fragment_shader(&mut self, name: u32) -> Result {
        self.at_once("DeleteFragmentShaderATI", |gl| {
            gl.outside_definition()?;
            let shaders = &mut gl.state.fragment_shaders;
            if gl.shared.fragment_shaders().remove(name).is_some_and(|deleted| Arc::ptr_eq(&deleted, &shaders.bound)) {
                shaders.bound = shaders.default.clone();
                gl.drawing.invalidate();
            }
            Ok(())
        })
    }

    /// Starts to define the current shader anew. It has one or two passes. Each fills some registers with
    /// [`pass_tex_coord`](Self::pass_tex_coord) and [`sample_map`](Self::sample_map), and then has up to eight pairs
    /// of a colour and an alpha instruction.
    ///
    /// ```
    /// # use texenv::*;
    /// # let mut gl = Context::without_device(Options::default());
    /// use texenv::ati::{Op, ResultModifiers, Source, Swizzle};
    ///
    /// // Unit 0's texture, twice as bright as `MODULATE` would make it.
    /// gl.begin_fragment_shader()?;
    /// gl.sample_map(0, Source::TexCoord(0), Swizzle::Str)?;
    /// let factors = [Source::Register(0).into(), Source::PrimaryColor.into()];
    /// gl.color_fragment_op(Op::Mul, 0, [true; 3], ResultModifiers::TIMES_2, &factors)?;
    /// gl.end_fragment_shader()?;
    /// gl.enable(Capability::FragmentShader)?;
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(alias = "glBeginFragmentShaderATI")]
    pub fn begin_fragment_shader(&mut self) -> Result {
        self.at_once("BeginFragmentShaderATI", |gl| {
            gl.outside_definition()?;
            gl.state.fragment_shaders.definition = Some(Box::default());
            Ok(())
        })
    }

    /// Ends the definition. It does so even with an error, after which the shader cannot draw.
    #[doc(alias = "glEndFragmentShaderATI")]
    pub fn end_fragment_shader(&mut self) -> Result {
        self.at_once("EndFragmentShaderATI", |gl| {
            let definition = gl.state.fragment_shaders.definition.take().ok_or_else(no_definition)?;
            let (program, mut contents) = (definition.finish().map(Arc::new), gl.state.fragment_shaders.bound.lock());
            (contents.program, contents.constants) = (program.clone().ok(), definition.constants);
            gl.shared.note_texture_change();
            program.map(drop)
        })
    }

    /// Starts a pass with coordinates in a register.
    #[doc(alias = "glPassTexCoordATI")]
    pub fn pass_tex_coord(&mut self, register: u32, coords: Source, swizzle: Swizzle) -> Result {
        let units = self.state.limits.texture_units;
        self.define("PassTexCoordATI", |definition| definition.route(register, coords, swizzle, false, units))
    }

    /// Starts a pass with a texel in a register, from the enabled texture of the unit with the same number.
    #[doc(alias = "glSampleMapATI")]
    pub fn sample_map(&mut self, register: u32, coords: Source, swizzle: Swizzle) -> Result {
        let units = self.state.limits.texture_units;
        self.define("SampleMapATI", |definition| definition.route(register, coords, swizzle, true, units))
    }

    /// Adds an instruction that writes the red, green and blue of a register, where `mask` is set.
    #[doc(alias("glColorFragmentOp1ATI", "glColorFragmentOp2ATI", "glColorFragmentOp3ATI"))]
    pub fn color_fragment_op(
        &mut self,
        op: Op,
        register: u32,
        mask: [bool; 3],
        modifiers: ResultModifiers,
        arguments: &[Argument],
    ) -> Result {
        self.define("ColorFragmentOpATI", |definition| definition.color_op(op, register, mask, modifiers, arguments))
    }

    /// Adds an instruction that writes the alpha of a register. It runs beside a colour instruction just before it.
    #[doc(alias("glAlphaFragmentOp1ATI", "glAlphaFragmentOp2ATI", "glAlphaFragmentOp3ATI"))]
    pub fn alpha_fragment_op(
        &mut self,
        op: Op,
        register: u32,
        modifiers: ResultModifiers,
        arguments: &[Argument],
    ) -> Result {
        self.define("AlphaFragmentOpATI", |definition| definition.alpha_op(op, register, modifiers, arguments))
    }

    /// Sets one of eight constants: inside a definition for that shader, and else for all that have none of their own.
    #[doc(alias = "glSetFragmentShaderConstantATI")]
    pub fn set_fragment_shader_constant(&mut self, index: u32, value: impl Into<Vec4>) -> Result {
        const CALL: &str = "SetFragmentShaderConstantATI";
        let value = value.into();
        let set = move |gl: &mut Self| {
            let (shaders, index) = (&mut gl.state.fragment_shaders, constant_index(index)?);
            match &mut shaders.definition {
                Some(definition) => definition.constants[index] = Some(value),
                None => shaders.constants[index] = value,
            }
            Ok(())
        };
        // No list keeps a part of a definition.
        match self.state.fragment_shaders.definition {
            Some(_) => self.at_once(CALL, set),
            None => self.compiled(CALL, Effect::Other, set),
        }
    }

    /// Sets the matrix, row by row, that turns the (du, dv) of the selected unit's bump map.
    #[doc(alias = "glTexBumpParameterfvATI")]
    pub fn tex_bump_matrix(&mut self, matrix: [f32; 4]) -> Result {
        self.set_per_draw("TexBumpParameterATI", move |state| {
            state.texturing.selected_mut().bump_matrix = matrix;
            Ok(())
        })
    }

    /// The selected unit's [`tex_bump_matrix`](Self::tex_bump_matrix).
    #[doc(alias = "glGetTexBumpParameterfvATI")]
    pub fn get_tex_bump_matrix(&self) -> Result<Value> {
        self.inspect("GetTexBumpParameterATI", |gl| Ok(Value::normalized(gl.state.texturing.selected().bump_matrix)))
    }

    fn outside_definition(&self) -> Result {
        ensure!(
            self.state.fragment_shaders.definition.is_none(),
            InvalidOperation,
            "a fragment shader is being defined"
        );
        Ok(())
    }

    fn define(&mut self, call: &'static str, add: impl FnOnce(&mut Definition) -> Result) -> Result {
        self.at_once(call, |gl| add(gl.state.fragment_shaders.definition.as_mut().ok_or_else(no_definition)?))
    }
}

fn no_definition() -> crate::Error {
    error!(InvalidOperation, "no fragment shader is being defined")
}
