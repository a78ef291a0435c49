//! A fragment shader as a program. Its registers are the first temporaries.

use super::definition::{Pair, Route, Step};
use super::{Argument, ArgumentModifiers, Definition, Op, REGISTERS, Replicate, Source, Swizzle};
use crate::program::Operation::{Add, Cmp, Dp3, Dp4, Lrp, Mad, Mov, Mul, Rcp, Sub};
use crate::program::{
    Builder, Depths, Destination, Fog, Fourth, Input, Lane, Operand, Output, Parameter, Program, Register,
};

impl Definition {
    pub(super) fn lower(&self) -> Program {
        let mut builder = Builder::default();
        builder.program.temporaries = REGISTERS as u16;
        builder.program.fog = Fog::AsEnabled;
        for pass in &self.passes {
            // All routes read the registers as the first pass left them.
            let values: [_; REGISTERS] = std::array::from_fn(|n| Some(routed(&mut builder, n, pass.routes[n]?)));
            for (n, value) in values.into_iter().enumerate() {
                value.into_iter().for_each(|value| builder.push(Mov, register(n), &[value]));
            }
            pass.pairs.iter().for_each(|pair| push_pair(&mut builder, pair));
        }
        let color = builder.output(Output::Color);
        builder.push(Mov, color, &[register(0).into()]);
        builder.finish()
    }
}

fn register(index: usize) -> Register {
    Register::Temporary(index as u16)
}

fn source(builder: &mut Builder, source: Source) -> Operand {
    match source {
        Source::Register(index) => register(index as usize).into(),
        Source::Constant(index) => builder.parameter(Parameter::ShaderConstant(index as u8)),
        Source::TexCoord(unit) => builder.input(Input::TexCoord(unit as u8)),
        Source::Zero => 0.0.into(),
        Source::One => 1.0.into(),
        Source::PrimaryColor => builder.input(Input::Color),
        Source::SecondaryColor => builder.input(Input::SecondaryColor),
    }
}

fn routed(builder: &mut Builder, unit: usize, route: Route) -> Operand {
    let given =
        source(builder, route.coords).swizzled(if route.swizzle.takes_q() { [0, 1, 3, 2] } else { [0, 1, 2, 3] });
    let coords = match route.swizzle {
        Swizzle::Str | Swizzle::Stq => builder.compute(Mov, &[given]),
        Swizzle::StrDr | Swizzle::StqDq => {
            let reciprocal = builder.compute(Rcp, &[given.lane(2)]);
            builder.compute(Mul, &[with_red_and_green(given, Lane::One), reciprocal])
        }
    };
    if route.samples { builder.sample_enabled(unit as u8, Depths::Plain, Fourth::Ignored, coords) } else { coords }
}

/// With a number in the two other lanes.
fn with_red_and_green(operand: Operand, rest: Lane) -> Operand {
    let [red, green, ..] = operand.swizzle;
    Operand { swizzle: [red, green, rest, rest], ..operand }
}

fn push_pair(builder: &mut Builder, Pair { color, alpha }: &Pair) {
    let color_value = color.as_ref().map(|step| value(builder, step));
    let alpha_value = alpha.as_ref().map(|step| match color_value {
        Some(dot_product) if step.op.is_dot_product() => dot_product,
        _ => value(builder, step),
    });
    for (step, value) in color.iter().zip(color_value).chain(alpha.iter().zip(alpha_value)) {
        let destination = Destination { register: register(step.register), mask: step.mask, saturates: step.saturates };
        match step.scale {
            1.0 => builder.push(Mov, destination, &[value]),
            scale => builder.push(Mul, destination, &[value, scale.into()]),
        }
    }
}

/// In a new temporary, before the result's modifiers.
fn value(builder: &mut Builder, step: &Step) -> Operand {
    let given: Vec<_> = step.arguments.iter().map(|&given| argument(builder, given)).collect();
    let (operation, operands) = match step.op {
        Op::Mov => (Mov, given),
        Op::Add => (Add, given),
        Op::Mul => (Mul, given),
        Op::Sub => (Sub, given),
        Op::Dot3 => (Dp3, given),
        Op::Dot4 => (Dp4, given),
        Op::Mad => (Mad, given),
        Op::Lerp => (Lrp, given),
        Op::Cnd => (Cmp, vec![builder.compute(Sub, &[0.5.into(), given[2]]), given[0], given[1]]),
        Op::Cnd0 => (Cmp, vec![given[2], given[1], given[0]]),
        Op::Dot2Add => {
            let [a, b] = [given[0], given[1]].map(|operand| with_red_and_green(operand, Lane::Zero));
            (Add, vec![builder.compute(Dp3, &[a, b]), given[2].lane(2)])
        }
    };
    builder.compute(operation, &operands)
}

fn argument(builder: &mut Builder, argument: Argument) -> Operand {
    let mut value = source(builder, argument.source);
    value = match argument.replicate {
        Replicate::None => value,
        Replicate::Red => value.lane(0),
        Replicate::Green => value.lane(1),
        Replicate::Blue => value.lane(2),
        Replicate::Alpha => value.lane(3),
    };
    let has = |modifier| argument.modifiers.contains(modifier);
    if has(ArgumentModifiers::COMPLEMENT) {
        value = builder.compute(Sub, &[1.0.into(), value]);
    }
    if has(ArgumentModifiers::BIAS) {
        value = builder.compute(Sub, &[value, 0.5.into()]);
    }
    if has(ArgumentModifiers::DOUBLE) {
        value = builder.compute(Add, &[value, value]);
    }
    if has(ArgumentModifiers::NEGATE) { -value } else { value }
}
