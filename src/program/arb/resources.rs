//! What a program uses, and the limits on it.

use rustc_hash::FxHashSet;

use super::{Parsed, Parser, ProgramTarget};
use crate::program::{Destination, Input, Operand, Parameter, Register};

pub const MAX_STRING_BYTES: usize = 1 << 20;
/// Environment parameters, local parameters, and the distinct parameters of one program.
pub const MAX_PARAMETERS: usize = 1024;
/// The elements of all arrays together. A range makes many from few bytes, so the string's length is no bound.
const MAX_ARRAY_ELEMENTS: usize = 16 * MAX_PARAMETERS;

/// The things that a program's size is counted in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Resources {
    pub instructions: usize,
    pub alu_instructions: usize,
    pub texture_instructions: usize,
    pub texture_indirections: usize,
    pub temporaries: usize,
    pub parameters: usize,
    pub attributes: usize,
    pub address_registers: usize,
}

impl Resources {
    pub fn limits(target: ProgramTarget) -> Self {
        let both = Self { instructions: 4096, temporaries: 256, parameters: MAX_PARAMETERS, ..Self::default() };
        match target {
            ProgramTarget::Vertex => Self { attributes: 16, address_registers: 4, ..both },
            // As many indirections as texture instructions mean that they have no limit of their own.
            ProgramTarget::Fragment => Self {
                alu_instructions: both.instructions,
                texture_instructions: 256,
                texture_indirections: 256,
                attributes: 20,
                ..both
            },
        }
    }
}

/// The count so far.
#[derive(Default)]
pub(super) struct Tally {
    pub used: Resources,
    inputs: Vec<Input>,
    parameters: FxHashSet<Parameter>,
    array_elements: usize,
    /// The parameters of the arrays that are addressed relatively.
    relative: FxHashSet<Parameter>,
    /// Since the last indirection: the registers that were written, and those that arithmetic read or wrote.
    written: FxHashSet<Register>,
    computed_with: FxHashSet<Register>,
}

impl Tally {
    pub fn new(target: ProgramTarget) -> Self {
        let texture_indirections = usize::from(target == ProgramTarget::Fragment);
        Self { used: Resources { texture_indirections, ..Resources::default() }, ..Self::default() }
    }
}

/// The generic attribute that a vertex program may not bind beside a conventional one.
fn twin(input: Input) -> Option<Input> {
    Some(Input::Generic(match input {
        Input::Position => 0,
        Input::Normal => 2,
        Input::Color => 3,
        Input::SecondaryColor => 4,
        Input::FogCoord => 5,
        Input::TexCoord(set) => 8 + set,
        Input::Generic(_) | Input::FogFactor => return None,
    }))
}

impl Parser<'_> {
    /// Counts one more of a resource.
    pub(super) fn spend(&mut self, name: &str, resource: fn(&mut Resources) -> &mut usize) -> Parsed {
        let (used, limit) = (resource(&mut self.tally.used), *resource(&mut Resources::limits(self.target)));
        *used += 1;
        if *used <= limit {
            Ok(())
        } else {
            self.lexer.refuse_last(format!("the program has more than {limit} {name}"))
        }
    }

    pub(super) fn count_input(&mut self, input: Input) -> Parsed {
        let inputs = &mut self.tally.inputs;
        if inputs.contains(&input) {
            return Ok(());
        }
        if let Some(other) = inputs.iter().find(|&&other| twin(other) == Some(input) || twin(input) == Some(other)) {
            return self.lexer.refuse_last(format!("the attributes {other:?} and {input:?} cannot both be bound"));
        }
        inputs.push(input);
        self.spend("attributes", |used| &mut used.attributes)
    }

    pub(super) fn count_parameter(&mut self, parameter: Parameter) -> Parsed {
        if self.tally.parameters.insert(parameter) {
            self.spend("parameters", |used| &mut used.parameters)
        } else {
            Ok(())
        }
    }

    pub(super) fn count_element(&mut self, parameter: Parameter) -> Parsed {
        self.tally.array_elements += 1;
        if self.tally.array_elements > MAX_ARRAY_ELEMENTS {
            return self
                .lexer
                .refuse_last(format!("the program's arrays have more than {MAX_ARRAY_ELEMENTS} elements"));
        }
        self.count_parameter(parameter)
    }

    /// For an element of an array that is addressed relatively, where an equal constant takes a place of its own.
    pub(super) fn count_relative_element(&mut self, parameter: Parameter) -> Parsed {
        match (self.tally.relative.insert(parameter), parameter) {
            (true, _) => Ok(()),
            (false, Parameter::Constant(_)) => self.spend("parameters", |used| &mut used.parameters),
            (false, _) => self.lexer.refuse_last("arrays with relative addressing bind one piece of state twice"),
        }
    }

    pub(super) fn count_arithmetic(&mut self, destination: Destination, operands: &[Operand]) -> Parsed {
        if !self.is_vertex() {
            self.tally.used.alu_instructions += 1;
            self.tally.written.insert(destination.register);
            let registers = operands.iter().map(|operand| operand.register).chain([destination.register]);
            self.tally.computed_with.extend(registers.filter(is_temporary));
        }
        self.spend("instructions", |used| &mut used.instructions)
    }

    /// ARB_fragment_program, section 3.11.6.
    pub(super) fn count_lookup(&mut self, destination: Option<Register>, coords: Register) -> Parsed {
        let Tally { used, written, computed_with, .. } = &mut self.tally;
        if written.contains(&coords) || destination.is_some_and(|register| computed_with.contains(&register)) {
            used.texture_indirections += 1;
            written.clear();
            computed_with.clear();
        }
        written.extend(destination);
        self.spend("texture instructions", |used| &mut used.texture_instructions)?;
        self.spend("instructions", |used| &mut used.instructions)
    }
}

fn is_temporary(register: &Register) -> bool {
    matches!(register, Register::Temporary(_))
}
