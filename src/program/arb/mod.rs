//! The assembly language of ARB_vertex_program and ARB_fragment_program, parsed in one pass.

mod bindings;
mod declarations;
mod instructions;
mod lexer;
mod operands;
mod resources;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use self::declarations::{Array, Symbol};
use self::lexer::Lexer;
use self::resources::Tally;
pub use self::resources::{MAX_PARAMETERS, MAX_STRING_BYTES, Resources};
use super::{Builder, Fog, Input, Operation, Output, Program};

tokens! {
    /// The stage that an assembly program takes over.
    pub enum ProgramTarget {
        Vertex = 0x8620 as "GL_VERTEX_PROGRAM_ARB",
        Fragment = 0x8804 as "GL_FRAGMENT_PROGRAM_ARB",
    }
}

/// How many of each thing a program can name by number.
#[derive(Clone, Copy, Debug)]
pub struct Counts {
    /// Texture units, and coordinate sets.
    pub units: usize,
    pub lights: usize,
    pub clip_planes: usize,
    pub matrices: usize,
    pub generic_attributes: usize,
}

/// Why a string is no program.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct ParseError {
    /// In bytes from the start.
    pub position: usize,
    pub line: usize,
    pub cause: String,
}

type Parsed<T = ()> = Result<T, ParseError>;

struct Parser<'a> {
    lexer: Lexer<'a>,
    target: ProgramTarget,
    counts: Counts,
    builder: Builder,
    symbols: FxHashMap<&'a str, Symbol>,
    arrays: Vec<Array>,
    tally: Tally,
    allows_shadows: bool,
    allows_two_colors: bool,
}

/// What follows `END` is ignored, as programs pass terminators and compilers' notes there.
pub fn parse(target: ProgramTarget, string: &[u8], counts: Counts) -> Parsed<(Program, Resources)> {
    let header = if target == ProgramTarget::Vertex { "!!ARBvp1.0" } else { "!!ARBfp1.0" };
    let mut parser = Parser {
        lexer: Lexer::new(string, header)?,
        target,
        counts,
        builder: Builder::default(),
        symbols: FxHashMap::default(),
        arrays: Vec::new(),
        tally: Tally::new(target),
        allows_shadows: false,
        allows_two_colors: false,
    };
    parser.options()?;
    while !parser.lexer.accept("END") {
        if !parser.declaration()? {
            parser.instruction()?;
        }
        parser.lexer.expect(";")?;
    }
    Ok(parser.finish())
}

impl Parser<'_> {
    fn is_vertex(&self) -> bool {
        self.target == ProgramTarget::Vertex
    }

    fn options(&mut self) -> Parsed {
        let (mut fog, mut precision) = (None, None);
        while self.lexer.accept("OPTION") {
            let option = self.lexer.word("the name of an option")?;
            let earlier = match (self.target, option) {
                (ProgramTarget::Vertex, "ARB_position_invariant") => {
                    self.builder.program.position_invariant = true;
                    None
                }
                (ProgramTarget::Fragment, "ARB_fragment_program_shadow") => {
                    self.allows_shadows = true;
                    None
                }
                (ProgramTarget::Fragment, "ARB_draw_buffers") => {
                    self.allows_two_colors = true;
                    None
                }
                (ProgramTarget::Fragment, "ARB_fog_linear" | "ARB_fog_exp" | "ARB_fog_exp2") => fog.replace(option),
                // Everything is computed in 32-bit floats, whichever is asked for.
                (ProgramTarget::Fragment, "ARB_precision_hint_fastest" | "ARB_precision_hint_nicest") => {
                    precision.replace(option)
                }
                _ => return self.lexer.refuse_last(format!("there is no option `{option}` for this kind of program")),
            };
            if let Some(earlier) = earlier.filter(|&earlier| earlier != option) {
                return self.lexer.refuse_last(format!("`{option}` contradicts `{earlier}`"));
            }
            self.lexer.expect(";")?;
        }
        self.builder.program.fog = match fog {
            None => Fog::Off,
            Some("ARB_fog_linear") => Fog::Linear,
            Some("ARB_fog_exp") => Fog::Exp,
            Some(_) => Fog::Exp2,
        };
        Ok(())
    }

    fn finish(mut self) -> (Program, Resources) {
        // The colour would be undefined. Programs that leave it out and texture with `MODULATE` work on Mesa.
        if self.is_vertex() && !self.builder.program.writes(Output::Color) {
            let (output, input) = (self.builder.output(Output::Color), self.builder.input(Input::Color));
            self.builder.push(Operation::Mov, output, &[input]);
        }
        (self.builder.finish(), self.tally.used)
    }
}
