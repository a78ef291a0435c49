//! ARB_vertex_program, ARB_fragment_program and EXT_gpu_program_parameters: program objects and their parameters.

use std::sync::Arc;

use glam::Vec4;

use super::Context;
use super::command::Effect;
use crate::base::{Error, ErrorCode, Result};
use crate::program::arb::{self, Counts, MAX_PARAMETERS, MAX_STRING_BYTES, ProgramTarget, Resources};
use crate::state::State;
use crate::state::limits::{MAX_CLIP_PLANES, MAX_LIGHTS, MAX_PROGRAM_MATRICES, MAX_VERTEX_ATTRIBS};
use crate::state::program::ProgramObject;

const FORMAT_ASCII: usize = 0x8875;

tokens! {
    /// What [`Context::get_program`] reads. Every program is native, so the native figures are the plain ones.
    pub enum ProgramQuery {
        Binding = 0x8677 as "GL_PROGRAM_BINDING_ARB",
        Format = 0x8876 as "GL_PROGRAM_FORMAT_ARB",
        Length = 0x8627 as "GL_PROGRAM_LENGTH_ARB",
        UnderNativeLimits = 0x88B6 as "GL_PROGRAM_UNDER_NATIVE_LIMITS_ARB",
        MaxEnvParameters = 0x88B5 as "GL_MAX_PROGRAM_ENV_PARAMETERS_ARB",
        MaxLocalParameters = 0x88B4 as "GL_MAX_PROGRAM_LOCAL_PARAMETERS_ARB",
        Instructions = 0x88A0 as "GL_PROGRAM_INSTRUCTIONS_ARB",
        MaxInstructions = 0x88A1 as "GL_MAX_PROGRAM_INSTRUCTIONS_ARB",
        NativeInstructions = 0x88A2 as "GL_PROGRAM_NATIVE_INSTRUCTIONS_ARB",
        MaxNativeInstructions = 0x88A3 as "GL_MAX_PROGRAM_NATIVE_INSTRUCTIONS_ARB",
        Temporaries = 0x88A4 as "GL_PROGRAM_TEMPORARIES_ARB",
        MaxTemporaries = 0x88A5 as "GL_MAX_PROGRAM_TEMPORARIES_ARB",
        NativeTemporaries = 0x88A6 as "GL_PROGRAM_NATIVE_TEMPORARIES_ARB",
        MaxNativeTemporaries = 0x88A7 as "GL_MAX_PROGRAM_NATIVE_TEMPORARIES_ARB",
        Parameters = 0x88A8 as "GL_PROGRAM_PARAMETERS_ARB",
        MaxParameters = 0x88A9 as "GL_MAX_PROGRAM_PARAMETERS_ARB",
        NativeParameters = 0x88AA as "GL_PROGRAM_NATIVE_PARAMETERS_ARB",
        MaxNativeParameters = 0x88AB as "GL_MAX_PROGRAM_NATIVE_PARAMETERS_ARB",
        Attribs = 0x88AC as "GL_PROGRAM_ATTRIBS_ARB",
        MaxAttribs = 0x88AD as "GL_MAX_PROGRAM_ATTRIBS_ARB",
        NativeAttribs = 0x88AE as "GL_PROGRAM_NATIVE_ATTRIBS_ARB",
        MaxNativeAttribs = 0x88AF as "GL_MAX_PROGRAM_NATIVE_ATTRIBS_ARB",
        AddressRegisters = 0x88B0 as "GL_PROGRAM_ADDRESS_REGISTERS_ARB",
        MaxAddressRegisters = 0x88B1 as "GL_MAX_PROGRAM_ADDRESS_REGISTERS_ARB",
        NativeAddressRegisters = 0x88B2 as "GL_PROGRAM_NATIVE_ADDRESS_REGISTERS_ARB",
        MaxNativeAddressRegisters = 0x88B3 as "GL_MAX_PROGRAM_NATIVE_ADDRESS_REGISTERS_ARB",
        AluInstructions = 0x8805 as "GL_PROGRAM_ALU_INSTRUCTIONS_ARB",
        MaxAluInstructions = 0x880B as "GL_MAX_PROGRAM_ALU_INSTRUCTIONS_ARB",
        NativeAluInstructions = 0x8808 as "GL_PROGRAM_NATIVE_ALU_INSTRUCTIONS_ARB",
        MaxNativeAluInstructions = 0x880E as "GL_MAX_PROGRAM_NATIVE_ALU_INSTRUCTIONS_ARB",
        TexInstructions = 0x8806 as "GL_PROGRAM_TEX_INSTRUCTIONS_ARB",
        MaxTexInstructions = 0x880C as "GL_MAX_PROGRAM_TEX_INSTRUCTIONS_ARB",
        NativeTexInstructions = 0x8809 as "GL_PROGRAM_NATIVE_TEX_INSTRUCTIONS_ARB",
        MaxNativeTexInstructions = 0x880F as "GL_MAX_PROGRAM_NATIVE_TEX_INSTRUCTIONS_ARB",
        TexIndirections = 0x8807 as "GL_PROGRAM_TEX_INDIRECTIONS_ARB",
        MaxTexIndirections = 0x880D as "GL_MAX_PROGRAM_TEX_INDIRECTIONS_ARB",
        NativeTexIndirections = 0x880A as "GL_PROGRAM_NATIVE_TEX_INDIRECTIONS_ARB",
        MaxNativeTexIndirections = 0x8810 as "GL_MAX_PROGRAM_NATIVE_TEX_INDIRECTIONS_ARB",
    }
}

impl Context {
    /// Reserves names for programs of either target.
    #[doc(alias = "glGenProgramsARB")]
    pub fn gen_programs(&mut self, count: u32) -> Result<Vec<u32>> {
        self.at_once("GenProgramsARB", |gl| Ok(gl.shared.programs().reserve(count)?.collect()))
    }

    /// Reserves one name for a program.
    pub fn gen_program(&mut self) -> Result<u32> {
        self.gen_programs(1).map(|names| names[0])
    }

    /// Deletes programs. Where this context has one bound, the program named 0 takes its place.
    #[doc(alias = "glDeleteProgramsARB")]
    pub fn delete_programs(&mut self, names: &[u32]) -> Result {
        self.at_once("DeleteProgramsARB", |gl| {
            for program in names.iter().filter_map(|&name| gl.shared.programs().remove(name)) {
                let stage = gl.state.programs.stage_mut(program.target);
                if Arc::ptr_eq(&stage.bound, &program) {
                    stage.bound = stage.default.clone();
                    gl.drawing.invalidate();
                }
            }
            Ok(())
        })
    }

    /// Whether a name has been bound as a program.
    #[doc(alias = "glIsProgramARB")]
    pub fn is_program(&self, name: u32) -> Result<bool> {
        self.inspect("IsProgramARB", |gl| Ok(gl.shared.programs().get(name).is_some()))
    }

    /// Makes a program the target's current one, and creates it if the name is new.
    /// It runs while [`VertexProgram`](crate::Capability::VertexProgram) or
    /// [`FragmentProgram`](crate::Capability::FragmentProgram) is enabled.
    #[doc(alias = "glBindProgramARB")]
    pub fn bind_program(&mut self, target: ProgramTarget, name: u32) -> Result {
        self.compiled("BindProgramARB", Effect::Other, move |gl| {
            let stage = gl.state.programs.stage_mut(target);
            let program = match name {
                0 => stage.default.clone(),
                _ => gl.shared.programs().slot(name).get_or_insert_with(|| ProgramObject::new(name, target)).clone(),
            };
            ensure!(program.target == target, InvalidOperation, "program {name} has the target {:?}", program.target);
            if !Arc::ptr_eq(&stage.bound, &program) {
                stage.bound = program;
                // A vertex program is read anew for each draw.
                if target == ProgramTarget::Fragment {
                    gl.drawing.invalidate();
                }
            }
            Ok(())
        })
    }

    /// Gives the current program its text. The error of a text that does not parse names the line and the cause,
    /// and the program keeps its old one.
    ///
    /// ```
    /// # use texenv::*;
    /// # let mut gl = Context::without_device(Options::default());
    /// let negative = "!!ARBfp1.0
    ///     TEMP texel;
    ///     TEX texel, fragment.texcoord, texture[0], 2D;
    ///     SUB result.color, program.local[0], texel;
    ///     END";
    /// gl.program_string(ProgramTarget::Fragment, negative)?;
    /// gl.program_local_parameter(ProgramTarget::Fragment, 0, [1.0, 1.0, 1.0, 2.0])?;
    /// gl.enable(Capability::FragmentProgram)?;
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(alias = "glProgramStringARB")]
    pub fn program_string(&mut self, target: ProgramTarget, string: impl AsRef<[u8]>) -> Result {
        // One byte past the limit is enough to be refused.
        let string: Arc<[u8]> = string.as_ref()[..string.as_ref().len().min(MAX_STRING_BYTES + 1)].into();
        self.compiled_with_data("ProgramStringARB", Effect::Other, string.len(), move |gl| {
            let parsed = arb::parse(target, &string, counts(&gl.state));
            gl.state.programs.error = parsed.as_ref().err().cloned();
            let (program, used) =
                parsed.map_err(|cause| Error::new(ErrorCode::InvalidOperation, "", cause.to_string()))?;
            let mut contents = gl.state.programs.stage(target).bound.lock();
            (contents.string, contents.program, contents.used) = (string.clone(), Some(Arc::new(program)), used);
            gl.shared.note_texture_change();
            Ok(())
        })
    }

    /// The text of the current program.
    #[doc(alias = "glGetProgramStringARB")]
    pub fn get_program_string(&self, target: ProgramTarget) -> Result<Vec<u8>> {
        self.inspect("GetProgramStringARB", |gl| Ok(gl.state.programs.stage(target).bound.lock().string.to_vec()))
    }

    /// A figure of the current program, or a limit of its target.
    #[doc(alias = "glGetProgramivARB")]
    pub fn get_program(&self, target: ProgramTarget, query: ProgramQuery) -> Result<u32> {
        self.inspect("GetProgramivARB", |gl| Ok(answer(&gl.state.programs.stage(target).bound, query) as u32))
    }

    /// Sets `program.env[index]` for all programs of a target.
    #[doc(alias = "glProgramEnvParameter4fvARB")]
    pub fn program_env_parameter(&mut self, target: ProgramTarget, index: u32, value: impl Into<Vec4>) -> Result {
        let values = [value.into()];
        self.set_per_draw("ProgramEnvParameterARB", move |state| {
            state.programs.stage_mut(target).env.set(index, &values)
        })
    }

    /// [`program_env_parameter`](Self::program_env_parameter) for consecutive indices.
    #[doc(alias = "glProgramEnvParameters4fvEXT")]
    pub fn program_env_parameters(&mut self, target: ProgramTarget, first: u32, values: &[[f32; 4]]) -> Result {
        self.set_program_parameters("ProgramEnvParametersEXT", values, move |state, values| {
            state.programs.stage_mut(target).env.set(first, values)
        })
    }

    /// `program.env[index]`.
    #[doc(alias = "glGetProgramEnvParameterfvARB")]
    pub fn get_program_env_parameter(&self, target: ProgramTarget, index: u32) -> Result<Vec4> {
        self.inspect("GetProgramEnvParameterARB", |gl| gl.state.programs.stage(target).env.get(index))
    }

    /// Sets `program.local[index]` of the current program.
    #[doc(alias = "glProgramLocalParameter4fvARB")]
    pub fn program_local_parameter(&mut self, target: ProgramTarget, index: u32, value: impl Into<Vec4>) -> Result {
        let values = [value.into()];
        self.set_per_draw("ProgramLocalParameterARB", move |state| {
            state.programs.stage(target).bound.lock().locals.set(index, &values)
        })
    }

    /// [`program_local_parameter`](Self::program_local_parameter) for consecutive indices.
    #[doc(alias = "glProgramLocalParameters4fvEXT")]
    pub fn program_local_parameters(&mut self, target: ProgramTarget, first: u32, values: &[[f32; 4]]) -> Result {
        self.set_program_parameters("ProgramLocalParametersEXT", values, move |state, values| {
            state.programs.stage(target).bound.lock().locals.set(first, values)
        })
    }

    /// `program.local[index]` of the current program.
    #[doc(alias = "glGetProgramLocalParameterfvARB")]
    pub fn get_program_local_parameter(&self, target: ProgramTarget, index: u32) -> Result<Vec4> {
        self.inspect("GetProgramLocalParameterARB", |gl| gl.state.programs.stage(target).bound.lock().locals.get(index))
    }

    fn set_program_parameters<F>(&mut self, call: &'static str, values: &[[f32; 4]], set: F) -> Result
    where
        F: Fn(&mut State, &[Vec4]) -> Result + Send + Sync + 'static,
    {
        let values: Vec<_> = values.iter().take(MAX_PARAMETERS + 1).map(|&value| Vec4::from(value)).collect();
        self.compiled_with_data(call, Effect::Other, size_of_val(&*values), move |gl| set(&mut gl.state, &values))
    }
}

fn counts(state: &State) -> Counts {
    Counts {
        units: state.texturing.units.len(),
        lights: MAX_LIGHTS,
        clip_planes: MAX_CLIP_PLANES,
        matrices: MAX_PROGRAM_MATRICES,
        generic_attributes: MAX_VERTEX_ATTRIBS,
    }
}

fn answer(program: &ProgramObject, query: ProgramQuery) -> usize {
    use ProgramQuery::*;
    let contents = program.lock();
    let (used, limits) = (contents.used, Resources::limits(program.target));
    match query {
        Binding => program.name as usize,
        Format => FORMAT_ASCII,
        Length => contents.string.len(),
        UnderNativeLimits => contents.program.is_some().into(),
        MaxEnvParameters | MaxLocalParameters => MAX_PARAMETERS,
        Instructions | NativeInstructions => used.instructions,
        MaxInstructions | MaxNativeInstructions => limits.instructions,
        Temporaries | NativeTemporaries => used.temporaries,
        MaxTemporaries | MaxNativeTemporaries => limits.temporaries,
        Parameters | NativeParameters => used.parameters,
        MaxParameters | MaxNativeParameters => limits.parameters,
        Attribs | NativeAttribs => used.attributes,
        MaxAttribs | MaxNativeAttribs => limits.attributes,
        AddressRegisters | NativeAddressRegisters => used.address_registers,
        MaxAddressRegisters | MaxNativeAddressRegisters => limits.address_registers,
        AluInstructions | NativeAluInstructions => used.alu_instructions,
        MaxAluInstructions | MaxNativeAluInstructions => limits.alu_instructions,
        TexInstructions | NativeTexInstructions => used.texture_instructions,
        MaxTexInstructions | MaxNativeTexInstructions => limits.texture_instructions,
        TexIndirections | NativeTexIndirections => used.texture_indirections,
        MaxTexIndirections | MaxNativeTexIndirections => limits.texture_indirections,
    }
}
