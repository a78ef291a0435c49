//! NV_register_combiners and NV_register_combiners2.

use glam::Vec4;

use super::Context;
use super::command::Effect;
use crate::base::Result;
use crate::program::nv::{Input, Output, Parameter, Portion, Variable};
use crate::state::saturate_color;

fn constant_index(index: u32) -> Result<usize> {
    ensure!(index < 2, InvalidEnum, "there is no constant colour {index}");
    Ok(index as usize)
}

impl Context {
    /// Sets a parameter of the register combiners. They run while
    /// [`RegisterCombiners`](crate::Capability::RegisterCombiners) is enabled.
    #[doc(alias = "glCombinerParameterfvNV")]
    pub fn combiner_parameter(&mut self, setting: Parameter) -> Result {
        let is_constant = matches!(setting, Parameter::ConstantColor0(_) | Parameter::ConstantColor1(_));
        self.compiled("CombinerParameterNV", if is_constant { Effect::Other } else { Effect::Setup }, move |gl| {
            let combiners = gl.state.combiners_mut();
            match setting {
                Parameter::ConstantColor0(color) => combiners.constants[0] = saturate_color(color),
                Parameter::ConstantColor1(color) => combiners.constants[1] = saturate_color(color),
                Parameter::NumGeneralCombiners(count) => combiners.set_count(count)?,
                Parameter::ColorSumClamp(clamps) => combiners.clamps_color_sum = clamps,
            }
            Ok(())
        })
    }

    /// Sets one of the variables A to D of a general combiner, of which there are eight.
    ///
    /// ```
    /// # use texenv::*;
    /// # let mut gl = Context::without_device(Options::default());
    /// use texenv::nv::{Input, Mapping, Output, Portion, Register, Usage, Variable};
    ///
    /// // The normal in unit 0's texture, lit from the direction in the primary colour.
    /// let vector = |register| Input::new(register, Mapping::ExpandNormal, Usage::Rgb);
    /// gl.combiner_input(0, Portion::Rgb, Variable::A, vector(Register::Texture(0)))?;
    /// gl.combiner_input(0, Portion::Rgb, Variable::B, vector(Register::PrimaryColor))?;
    /// let output = Output::new(Register::Spare0, Register::Discard, Register::Discard);
    /// gl.combiner_output(0, Portion::Rgb, output.with_dot_products(true, false))?;
    /// gl.enable(Capability::RegisterCombiners)?;
    /// # Ok::<(), Error>(())
    /// ```
    #[doc(alias = "glCombinerInputNV")]
    pub fn combiner_input(&mut self, stage: u32, portion: Portion, variable: Variable, input: Input) -> Result {
        let units = self.state.limits.texture_units;
        self.try_set("CombinerInputNV", move |state| {
            state.combiners_mut().set_input(stage, portion, variable, input, units)
        })
    }

    /// Sets what a general combiner computes, and where that goes.
    #[doc(alias = "glCombinerOutputNV")]
    pub fn combiner_output(&mut self, stage: u32, portion: Portion, output: Output) -> Result {
        let units = self.state.limits.texture_units;
        self.try_set("CombinerOutputNV", move |state| state.combiners_mut().set_output(stage, portion, output, units))
    }

    /// Sets a variable of the final combiner.
    #[doc(alias = "glFinalCombinerInputNV")]
    pub fn final_combiner_input(&mut self, variable: Variable, input: Input) -> Result {
        let units = self.state.limits.texture_units;
        self.try_set("FinalCombinerInputNV", move |state| state.combiners_mut().set_final_input(variable, input, units))
    }

    /// Sets constant colour 0 or 1 of one general combiner. It counts while
    /// [`PerStageConstants`](crate::Capability::PerStageConstants) is enabled.
    #[doc(alias = "glCombinerStageParameterfvNV")]
    pub fn combiner_stage_constant(&mut self, stage: u32, index: u32, color: impl Into<Vec4>) -> Result {
        let color = saturate_color(color.into());
        self.set_per_draw("CombinerStageParameterNV", move |state| {
            state.combiners_mut().stage_mut(stage)?.constants[constant_index(index)?] = color;
            Ok(())
        })
    }

    /// A variable of a general combiner.
    #[doc(alias = "glGetCombinerInputParameterivNV")]
    pub fn get_combiner_input(&self, stage: u32, portion: Portion, variable: Variable) -> Result<Input> {
        self.inspect("GetCombinerInputParameterNV", |gl| gl.state.combiners.input(stage, portion, variable))
    }

    /// What a general combiner computes.
    #[doc(alias = "glGetCombinerOutputParameterivNV")]
    pub fn get_combiner_output(&self, stage: u32, portion: Portion) -> Result<Output> {
        self.inspect("GetCombinerOutputParameterNV", |gl| Ok(gl.state.combiners.stage(stage)?.half(portion).output))
    }

    /// A variable of the final combiner.
    #[doc(alias = "glGetFinalCombinerInputParameterivNV")]
    pub fn get_final_combiner_input(&self, variable: Variable) -> Result<Input> {
        self.inspect("GetFinalCombinerInputParameterNV", |gl| Ok(gl.state.combiners.final_inputs[variable.index()]))
    }

    /// Constant colour 0 or 1 of a general combiner.
    #[doc(alias = "glGetCombinerStageParameterfvNV")]
    pub fn get_combiner_stage_constant(&self, stage: u32, index: u32) -> Result<Vec4> {
        self.inspect("GetCombinerStageParameterNV", |gl| {
            Ok(gl.state.combiners.stage(stage)?.constants[constant_index(index)?])
        })
    }
}
