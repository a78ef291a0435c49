//! Register combiners as a program. It is made from the final combiner backwards, so dead state leaves no trace.

use rustc_hash::FxHashMap;

use super::{Bias, Combiners, Input, Mapping, Portion, Register, Scale, Usage};
use crate::program::Operation::{Add, Cmp, Dp3, Lrp, Mad, Max, Min, Mov, Mul, Sub};
use crate::program::{self, Builder, Destination, Fog, Operand, Parameter, Program};

/// One of a portion's three results.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Term {
    Ab,
    Cd,
    Sum,
}

/// A colour is an operand's x, y and z. An alpha fills all four lanes.
struct Lowering<'a> {
    combiners: &'a Combiners,
    per_stage_constants: bool,
    builder: Builder,
    results: FxHashMap<(usize, Portion, Term), Operand>,
    texels: FxHashMap<u32, Operand>,
}

impl Combiners {
    pub fn lower(&self, per_stage_constants: bool) -> Program {
        let (results, texels) = Default::default();
        let mut lowering =
            Lowering { combiners: self, per_stage_constants, builder: Builder::default(), results, texels };
        let [a, b, c, d, g] = [0, 1, 2, 3, 6].map(|variable| lowering.final_variable(variable));
        let mut builder = lowering.builder;
        let (blend, color) = (builder.compute(Lrp, &[a, b, c]), builder.output(program::Output::Color));
        builder.push(Add, color, &[blend, d]);
        builder.push(Mov, Destination { mask: Destination::ALPHA, ..color.into() }, &[g]);
        if builder.program.reads(program::Input::FogFactor) {
            builder.program.fog = Fog::AsEnabled;
        }
        builder.finish()
    }
}

fn is_zero(input: &Input) -> bool {
    use Mapping::*;
    input.register == Register::Zero && matches!(input.mapping, UnsignedIdentity | SignedIdentity | SignedNegate)
}

impl Lowering<'_> {
    fn final_variable(&mut self, variable: usize) -> Operand {
        self.variable(self.combiners.count, self.combiners.final_inputs[variable])
    }

    /// The final combiner counts as the stage after the last.
    fn variable(&mut self, stage: usize, input: Input) -> Operand {
        let value = match input.usage {
            Usage::Rgb => self.register(stage, Portion::Rgb, input.register),
            Usage::Blue => self.register(stage, Portion::Rgb, input.register).lane(2),
            Usage::Alpha => self.register(stage, Portion::Alpha, input.register),
        };
        let builder = &mut self.builder;
        let (scale, bias) = match input.mapping {
            Mapping::SignedIdentity => return value,
            Mapping::SignedNegate => return -value,
            Mapping::UnsignedIdentity => return builder.compute(Max, &[value, 0.0.into()]),
            Mapping::UnsignedInvert => {
                let clamped = builder.saturated(value);
                return builder.compute(Sub, &[1.0.into(), clamped]);
            }
            Mapping::ExpandNormal => (2.0, -1.0),
            Mapping::ExpandNegate => (-2.0, 1.0),
            Mapping::HalfBiasNormal => (1.0, -0.5),
            Mapping::HalfBiasNegate => (-1.0, 0.5),
        };
        let unsigned = builder.compute(Max, &[value, 0.0.into()]);
        builder.compute(Mad, &[unsigned, scale.into(), bias.into()])
    }

    /// A portion of a register as a stage finds it.
    fn register(&mut self, stage: usize, portion: Portion, register: Register) -> Operand {
        let written = (0..stage).rev().find_map(|earlier| {
            let output = self.combiners.stages[earlier].half(portion).output;
            let terms = [(output.ab, Term::Ab), (output.cd, Term::Cd), (output.sum, Term::Sum)];
            terms.into_iter().find(|&(target, _)| target == register).map(|(_, term)| (earlier, term))
        });
        match written {
            Some((earlier, term)) => self.result(earlier, portion, term),
            None if portion == Portion::Alpha => self.initial(stage, portion, register).lane(3),
            None => self.initial(stage, portion, register),
        }
    }

    fn initial(&mut self, stage: usize, portion: Portion, register: Register) -> Operand {
        let own_stage = (self.per_stage_constants && stage < self.combiners.count).then_some(stage as u8);
        match (register, portion) {
            (Register::ConstantColor0, _) => self.builder.parameter(Parameter::CombinerConstant(own_stage, 0)),
            (Register::ConstantColor1, _) => self.builder.parameter(Parameter::CombinerConstant(own_stage, 1)),
            (Register::Fog, Portion::Rgb) => self.builder.parameter(Parameter::FogColor),
            (Register::Fog, Portion::Alpha) => self.builder.input(program::Input::FogFactor),
            (Register::PrimaryColor, _) => self.builder.input(program::Input::Color),
            (Register::SecondaryColor, _) => self.builder.input(program::Input::SecondaryColor),
            (Register::Texture(unit), _) => self.texel(unit),
            (Register::Spare0, Portion::Alpha) => self.texel(0),
            (Register::ETimesF, _) => {
                let factors = [4, 5].map(|variable| self.final_variable(variable));
                self.builder.compute(Mul, &factors)
            }
            (Register::Spare0PlusSecondaryColor, _) => {
                let colors = [Register::Spare0, Register::SecondaryColor]
                    .map(|register| self.variable(stage, Input::new(register, Mapping::UnsignedIdentity, Usage::Rgb)));
                let sum = self.builder.compute(Add, &colors);
                if self.combiners.clamps_color_sum { self.builder.saturated(sum) } else { sum }
            }
            (Register::Zero | Register::Spare0 | Register::Spare1 | Register::Discard, _) => 0.0.into(),
        }
    }

    fn texel(&mut self, unit: u32) -> Operand {
        *self.texels.entry(unit).or_insert_with(|| {
            let coords = self.builder.input(program::Input::TexCoord(unit as u8));
            self.builder.sample_enabled(unit as u8, program::Depths::ForCombiners, program::Fourth::Divisor, coords)
        })
    }

    fn result(&mut self, stage: usize, portion: Portion, term: Term) -> Operand {
        if let Some(&known) = self.results.get(&(stage, portion, term)) {
            return known;
        }
        let half = self.combiners.stages[stage].half(portion);
        let ([a, b, c, d], output) = (half.inputs, half.output);
        let mut value = match term {
            Term::Ab => self.product(stage, [a, b], output.ab_dot_product),
            Term::Cd => self.product(stage, [c, d], output.cd_dot_product),
            Term::Sum => {
                let [ab, cd] = [[a, b], [c, d]].map(|factors| self.product(stage, factors, false));
                if output.mux_sum { self.mux(stage, ab, cd) } else { self.builder.compute(Add, &[ab, cd]) }
            }
        };
        let scale = match output.scale {
            Scale::None => 1.0,
            Scale::Two => 2.0,
            Scale::Four => 4.0,
            Scale::OneHalf => 0.5,
        };
        let bias = if output.bias == Bias::None { 0.0 } else { -0.5 * scale };
        if (scale, bias) != (1.0, 0.0) {
            value = self.builder.compute(Mad, &[value, scale.into(), bias.into()]);
        }
        value = self.builder.compute(Max, &[value, (-1.0).into()]);
        value = self.builder.compute(Min, &[value, 1.0.into()]);
        *self.results.entry((stage, portion, term)).or_insert(value)
    }

    fn product(&mut self, stage: usize, factors: [Input; 2], is_dot_product: bool) -> Operand {
        if factors.iter().any(is_zero) {
            return 0.0.into();
        }
        let factors = factors.map(|input| self.variable(stage, input));
        self.builder.compute(if is_dot_product { Dp3 } else { Mul }, &factors)
    }

    fn mux(&mut self, stage: usize, below: Operand, otherwise: Operand) -> Operand {
        let alpha = self.register(stage, Portion::Alpha, Register::Spare0);
        let margin = self.builder.compute(Sub, &[alpha, 0.5.into()]);
        self.builder.compute(Cmp, &[margin, below, otherwise])
    }
}
