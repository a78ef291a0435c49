//! Running a vertex program on the CPU, for what is no filled polygon.

use glam::Vec4;

use super::{Instruction, Lane, Operand, Program, Register};

/// The registers of a vertex program, in the order of the program's lists.
#[derive(Debug, Default)]
pub struct Interpreter {
    pub inputs: Vec<Vec4>,
    pub parameters: Vec<Vec4>,
    pub outputs: Vec<Vec4>,
    temporaries: Vec<Vec4>,
}

impl Interpreter {
    /// Fills the outputs from the inputs and parameters that the caller has filled.
    pub fn run(&mut self, program: &Program) {
        self.temporaries.clear();
        self.temporaries.resize(program.temporaries.into(), Vec4::ZERO);
        self.outputs.clear();
        self.outputs.resize(program.outputs.len(), Vec4::W);
        for instruction in &program.instructions {
            // The other instructions, and saturation, belong to fragment programs.
            let Instruction::Compute { operation, destination, operands } = instruction else { continue };
            let values = std::array::from_fn(|n| operands.get(n).map_or(Vec4::ZERO, |operand| self.read(operand)));
            let place = match destination.register {
                Register::Output(output) => &mut self.outputs[usize::from(output)],
                Register::Temporary(temporary) => &mut self.temporaries[usize::from(temporary)],
                _ => continue,
            };
            *place = Vec4::select(destination.mask.into(), operation.apply(values), *place);
        }
    }

    #[inline]
    fn read(&self, operand: &Operand) -> Vec4 {
        let value = match operand.register {
            Register::Temporary(temporary) => self.temporaries[usize::from(temporary)],
            Register::Input(input) => self.inputs[usize::from(input)],
            Register::Output(output) => self.outputs[usize::from(output)],
            Register::Parameter(parameter) => self.parameters[usize::from(parameter)],
            Register::Relative { first, len, address, offset } => {
                let element = (self.temporaries[usize::from(address)].x + f32::from(offset)) as u16;
                self.parameters[usize::from(first + element.min(len - 1))]
            }
            Register::Constant(constant) => constant.value(),
        };
        let swizzled = Vec4::from_array(operand.swizzle.map(|lane| match lane {
            Lane::Of(lane) => value[usize::from(lane)],
            Lane::Zero => 0.0,
            Lane::One => 1.0,
        }));
        Vec4::select(operand.negated.into(), -swizzled, swizzled)
    }
}
