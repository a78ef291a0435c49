//! The instructions of a program, for either stage.

use super::source::Source;
use crate::program::{Destination, Fourth, Input, Instruction, Lane, Operand, Operation, Output, Program, Register};

/// The WGSL for what a program finds in its stage.
pub trait Stage {
    fn input(&self, input: Input) -> String;

    /// The parameter at a position, which is a literal unless the program addresses relatively.
    fn parameter(&self, position: &str) -> String;

    /// The texel that a sampler gives. Only a fragment has any.
    fn sample(&self, _sampler: usize, _fourth: Fourth, _coords: &str) -> Option<String> {
        None
    }
}

/// What a result holds until it is written.
pub const UNWRITTEN: &str = "vec4f(0.0, 0.0, 0.0, 1.0)";
const LANES: [char; 4] = ['x', 'y', 'z', 'w'];

/// The variable that [`run`] leaves an output in.
pub fn result(program: &Program, output: Output) -> Option<String> {
    program.find_output(output).map(|position| format!("result_{position}"))
}

/// Declares the registers, and `killed` if the program can kill, and then carries out the instructions.
pub fn run(out: &mut Source, program: &Program, stage: &impl Stage) {
    for (position, &input) in program.inputs.iter().enumerate() {
        emit!(out, "let input_{position} = {};", stage.input(input));
    }
    for (position, output) in program.outputs.iter().enumerate() {
        emit!(out, "var result_{position} = {UNWRITTEN}; // {output:?}");
    }
    (0..program.temporaries).for_each(|temporary| emit!(out, "var temp_{temporary}: vec4f;"));
    if program.kills() {
        out.line("var killed = false;");
    }
    for instruction in &program.instructions {
        match instruction {
            Instruction::Compute { operation, destination, operands } => {
                let operands: Vec<_> = operands.iter().map(|given| operand(given, stage)).collect();
                let value = match operation {
                    Operation::Mov => operands.concat(),
                    _ => format!("op_{}({})", operation.mnemonic().to_lowercase(), operands.join(", ")),
                };
                assign(out, destination, &value, stage);
            }
            Instruction::Sample { sampler, fourth, destination, coords } => {
                let texel = stage.sample(usize::from(*sampler), *fourth, &operand(coords, stage));
                assign(out, destination, texel.as_deref().unwrap_or(UNWRITTEN), stage);
            }
            Instruction::Kill(given) => emit!(out, "killed |= is_any_negative({});", operand(given, stage)),
        }
    }
}

fn assign(out: &mut Source, destination: &Destination, value: &str, stage: &impl Stage) {
    let place = register(destination.register, stage);
    let value = if destination.saturates { format!("saturate({value})") } else { value.to_owned() };
    match destination.mask {
        [true, true, true, true] => emit!(out, "{place} = {value};"),
        [x, y, z, w] => emit!(out, "{place} = select({place}, {value}, vec4({x}, {y}, {z}, {w}));"),
    }
}

fn register(register: Register, stage: &impl Stage) -> String {
    match register {
        Register::Temporary(temporary) => format!("temp_{temporary}"),
        Register::Input(position) => format!("input_{position}"),
        Register::Output(position) => format!("result_{position}"),
        Register::Parameter(position) => stage.parameter(&position.to_string()),
        Register::Relative { first, len, address, offset } => {
            stage.parameter(&format!("{first}u + array_element(temp_{address}.x + {offset}.0, {}.0)", len - 1))
        }
        Register::Constant(constant) => match constant.value().to_array() {
            [x, rest @ ..] if rest == [x; 3] => format!("vec4f({})", literal(x)),
            lanes => format!("vec4f({})", lanes.map(literal).join(", ")),
        },
    }
}

/// The shortest decimal of the greatest float lies just past it, where Chromium refuses it.
fn literal(value: f32) -> String {
    if value.abs() == f32::MAX { format!("{:?}", f64::from(value)) } else { format!("{value:?}") }
}

fn operand(operand: &Operand, stage: &impl Stage) -> String {
    let (name, sign) = (register(operand.register, stage), |lane: usize| if operand.negated[lane] { "-" } else { "" });
    let letter = |lane| if let Lane::Of(lane) = lane { Some(LANES[usize::from(lane)]) } else { None };
    let letters: Option<String> = operand.swizzle.into_iter().map(letter).collect();
    match letters.filter(|_| operand.negated == [operand.negated[0]; 4]) {
        Some(letters) if letters == "xyzw" => format!("{}{name}", sign(0)),
        Some(letters) => format!("{}{name}.{letters}", sign(0)),
        None => {
            let lanes = [0, 1, 2, 3].map(|lane| match operand.swizzle[lane] {
                Lane::Of(from) => format!("{}{name}.{}", sign(lane), LANES[usize::from(from)]),
                Lane::Zero => "0.0".to_owned(),
                Lane::One => format!("{}1.0", sign(lane)),
            });
            format!("vec4f({})", lanes.join(", "))
        }
    }
}
