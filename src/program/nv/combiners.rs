//! The state of the register combiners, and its rules.

use glam::Vec4;

use super::{Bias, Input, Mapping, Output, Portion, Register, Scale, Usage, Variable};
use crate::base::Result;

pub const MAX_STAGES: usize = 8;

/// One portion of a general combiner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Half {
    /// A to D.
    pub inputs: [Input; 4],
    pub output: Output,
}

impl Half {
    /// Hands the primary colour to `Spare0`.
    fn new(usage: Usage) -> Self {
        let zero = Input::new(Register::Zero, Mapping::UnsignedIdentity, usage);
        let (color, one) =
            (Input { register: Register::PrimaryColor, ..zero }, Input { mapping: Mapping::UnsignedInvert, ..zero });
        Self {
            inputs: [color, one, zero, zero],
            output: Output::new(Register::Discard, Register::Discard, Register::Spare0),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stage {
    rgb: Half,
    alpha: Half,
    /// They count while `PER_STAGE_CONSTANTS_NV` is enabled.
    pub constants: [Vec4; 2],
}

impl Stage {
    pub fn half(&self, portion: Portion) -> &Half {
        if portion == Portion::Rgb { &self.rgb } else { &self.alpha }
    }

    fn half_mut(&mut self, portion: Portion) -> &mut Half {
        if portion == Portion::Rgb { &mut self.rgb } else { &mut self.alpha }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Combiners {
    pub stages: [Stage; MAX_STAGES],
    /// How many of the stages are in use.
    pub count: usize,
    /// A to G.
    pub final_inputs: [Input; 7],
    pub constants: [Vec4; 2],
    pub clamps_color_sum: bool,
}

impl Default for Combiners {
    /// The final combiner starts out adding the secondary colour and the fog.
    fn default() -> Self {
        use Register::*;
        let stage = Stage { rgb: Half::new(Usage::Rgb), alpha: Half::new(Usage::Alpha), constants: [Vec4::ZERO; 2] };
        let rgb = |register| Input::new(register, Mapping::UnsignedIdentity, Usage::Rgb);
        let alpha = |register| Input::new(register, Mapping::UnsignedIdentity, Usage::Alpha);
        Self {
            stages: [stage; MAX_STAGES],
            count: 1,
            final_inputs: [
                alpha(Fog),
                rgb(Spare0PlusSecondaryColor),
                rgb(Fog),
                rgb(Zero),
                rgb(Zero),
                rgb(Zero),
                alpha(Spare0),
            ],
            constants: [Vec4::ZERO; 2],
            clamps_color_sum: true,
        }
    }
}

impl Variable {
    /// 0 for A.
    pub(crate) fn index(self) -> usize {
        (self.token() - Self::A.token()) as usize
    }

    fn general_index(self) -> Result<usize> {
        ensure!(self.index() < 4, InvalidEnum, "a general combiner has no variable {self:?}");
        Ok(self.index())
    }
}

impl Register {
    fn is_product_or_sum(self) -> bool {
        matches!(self, Self::ETimesF | Self::Spare0PlusSecondaryColor)
    }

    fn require_among(self, units: u32) -> Result {
        ensure!(
            !matches!(self, Self::Texture(unit) if unit >= units),
            InvalidEnum,
            "{self:?} is past the {units} units"
        );
        Ok(())
    }
}

impl Input {
    /// The rules of both kinds of combiner, for a variable that is a colour or an alpha.
    fn check(self, portion: Portion, units: u32) -> Result {
        self.register.require_among(units)?;
        ensure!(self.register != Register::Discard, InvalidEnum, "Discard cannot be read");
        let unfit = if portion == Portion::Rgb { Usage::Blue } else { Usage::Rgb };
        ensure!(self.usage != unfit, InvalidOperation, "a variable of portion {portion:?} cannot have usage {unfit:?}");
        Ok(())
    }
}

impl Combiners {
    pub fn stage(&self, stage: u32) -> Result<&Stage> {
        self.stages.get(stage as usize).ok_or_else(|| error!(InvalidEnum, "there is no general combiner {stage}"))
    }

    pub fn stage_mut(&mut self, stage: u32) -> Result<&mut Stage> {
        self.stage(stage)?;
        Ok(&mut self.stages[stage as usize])
    }

    pub fn set_count(&mut self, count: u32) -> Result {
        ensure!((1..=MAX_STAGES).contains(&(count as usize)), InvalidValue, "{count} is not in 1..={MAX_STAGES}");
        self.count = count as usize;
        Ok(())
    }

    pub fn input(&self, stage: u32, portion: Portion, variable: Variable) -> Result<Input> {
        Ok(self.stage(stage)?.half(portion).inputs[variable.general_index()?])
    }

    pub fn set_input(&mut self, stage: u32, portion: Portion, variable: Variable, input: Input, units: u32) -> Result {
        let place = &mut self.stage_mut(stage)?.half_mut(portion).inputs[variable.general_index()?];
        let Input { register, usage, .. } = input;
        ensure!(!register.is_product_or_sum(), InvalidEnum, "only the final combiner has {register:?}");
        input.check(portion, units)?;
        let is_fog_factor = register == Register::Fog && usage == Usage::Alpha;
        ensure!(!is_fog_factor, InvalidOperation, "only the final combiner has the fog's alpha");
        *place = input;
        Ok(())
    }

    pub fn set_output(&mut self, stage: u32, portion: Portion, output: Output, units: u32) -> Result {
        use Register::*;
        let place = &mut self.stage_mut(stage)?.half_mut(portion).output;
        let Output { ab, cd, sum, scale, bias, .. } = output;
        for register in [ab, cd, sum] {
            let is_writable =
                matches!(register, PrimaryColor | SecondaryColor | Spare0 | Spare1 | Texture(_) | Discard);
            ensure!(is_writable, InvalidEnum, "{register:?} cannot be written");
            register.require_among(units)?;
        }
        let has_dot_product = output.ab_dot_product || output.cd_dot_product;
        ensure!(portion == Portion::Rgb || !has_dot_product, InvalidValue, "an alpha has no dot product");
        let can_be_biased = matches!(scale, Scale::None | Scale::Two);
        ensure!(can_be_biased || bias == Bias::None, InvalidOperation, "the scale {scale:?} cannot have a bias");
        let differ =
            [(ab, cd), (ab, sum), (cd, sum)].iter().all(|&(first, second)| first != second || first == Discard);
        ensure!(differ, InvalidOperation, "two results go to one register");
        *place = output;
        Ok(())
    }

    pub fn set_final_input(&mut self, variable: Variable, input: Input, units: u32) -> Result {
        use Variable::*;
        let Input { register, mapping, usage } = input;
        let is_unsigned = matches!(mapping, Mapping::UnsignedIdentity | Mapping::UnsignedInvert);
        ensure!(is_unsigned, InvalidEnum, "the final combiner has no mapping {mapping:?}");
        input.check(if variable == G { Portion::Alpha } else { Portion::Rgb }, units)?;
        if register.is_product_or_sum() {
            let can_read = matches!(variable, B | C | D) || variable == A && register == Register::ETimesF;
            ensure!(can_read, InvalidOperation, "variable {variable:?} cannot read {register:?}");
            ensure!(usage == Usage::Rgb, InvalidOperation, "{register:?} has only a colour");
        }
        self.final_inputs[variable.index()] = input;
        Ok(())
    }
}
