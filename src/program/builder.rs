//! Putting a program together. Its lists come to hold only what its instructions use.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{
    Depths, Destination, Fourth, Input, Instruction, Operand, Operation, Output, Parameter, Program, Register, Sampler,
    Target,
};

#[derive(Debug, Default)]
pub struct Builder {
    pub program: Program,
    parameters: FxHashMap<Parameter, u16>,
}

/// The position of an item in a short list, to which it is added if it is new.
fn intern<T: PartialEq>(list: &mut Vec<T>, item: T) -> u16 {
    let position = list.iter().position(|known| *known == item).unwrap_or(list.len());
    if position == list.len() {
        list.push(item);
    }
    position as u16
}

impl Builder {
    /// The number of a new temporary.
    pub fn temporary(&mut self) -> u16 {
        self.program.temporaries += 1;
        self.program.temporaries - 1
    }

    pub fn input(&mut self, input: Input) -> Operand {
        Register::Input(intern(&mut self.program.inputs, input)).into()
    }

    pub fn output(&mut self, output: Output) -> Register {
        Register::Output(intern(&mut self.program.outputs, output))
    }

    pub fn parameter(&mut self, parameter: Parameter) -> Operand {
        let register = match (parameter, self.parameters.get(&parameter)) {
            (Parameter::Constant(constant), _) => Register::Constant(constant),
            (_, Some(&position)) => Register::Parameter(position),
            (_, None) => Register::Parameter(self.array(&[parameter])),
        };
        register.into()
    }

    /// Lays parameters side by side, and returns the position of the first.
    pub fn array(&mut self, parameters: &[Parameter]) -> u16 {
        let first = self.program.parameters.len() as u16;
        self.parameters.extend(parameters.iter().copied().zip(first..));
        self.program.parameters.extend(parameters);
        first
    }

    pub fn push(&mut self, operation: Operation, destination: impl Into<Destination>, operands: &[Operand]) {
        let (destination, operands) = (destination.into(), operands.to_vec());
        self.program.instructions.push(Instruction::Compute { operation, destination, operands });
    }

    pub fn push_sample(&mut self, sampler: Sampler, fourth: Fourth, destination: Destination, coords: Operand) {
        let sampler = intern(&mut self.program.samplers, sampler);
        self.program.instructions.push(Instruction::Sample { sampler, fourth, destination, coords });
    }

    /// Gives the result in a temporary of its own.
    pub fn compute(&mut self, operation: Operation, operands: &[Operand]) -> Operand {
        let result = Register::Temporary(self.temporary());
        self.push(operation, result, operands);
        result.into()
    }

    /// Gives a value within 0..=1, in a temporary of its own.
    pub fn saturated(&mut self, value: Operand) -> Operand {
        let result = Register::Temporary(self.temporary());
        self.push(Operation::Mov, Destination { saturates: true, ..result.into() }, &[value]);
        result.into()
    }

    /// Gives a texel of the texture that a unit has enabled, in a temporary of its own.
    pub fn sample_enabled(&mut self, unit: u8, depths: Depths, fourth: Fourth, coords: Operand) -> Operand {
        let result = Register::Temporary(self.temporary());
        self.push_sample(Sampler { unit, target: Target::Enabled, depths }, fourth, result.into(), coords);
        result.into()
    }

    pub fn finish(self) -> Program {
        Program { digest: FxBuildHasher.hash_one(&self.program.instructions), ..self.program }
    }
}
