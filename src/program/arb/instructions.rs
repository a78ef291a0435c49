//! The statements that do something.

use super::{Parsed, Parser};
use crate::program::{Depths, Destination, Fourth, Instruction, Operation, Register, Sampler, Target};

#[derive(Clone, Copy)]
pub(super) enum Opcode {
    Compute(Operation),
    ExtendedSwizzle,
    LoadAddress,
    Sample(Fourth),
    Kill,
}

fn takes_scalars(operation: Operation) -> bool {
    use Operation::*;
    matches!(operation, Cos | Ex2 | Exp | Lg2 | Log | Pow | Rcp | Rsq | Scs | Sin)
}

impl Parser<'_> {
    /// The instruction of this stage that a word names, and whether it saturates.
    pub(super) fn opcode(&self, word: &str) -> Option<(Opcode, bool)> {
        use Operation::*;
        let is_fragment = !self.is_vertex();
        let stem = word.strip_suffix("_SAT").filter(|_| is_fragment);
        let opcode = match stem.unwrap_or(word) {
            "SWZ" => Opcode::ExtendedSwizzle,
            "ARL" if !is_fragment => Opcode::LoadAddress,
            "TEX" if is_fragment => Opcode::Sample(Fourth::Ignored),
            "TXP" if is_fragment => Opcode::Sample(Fourth::Divisor),
            "TXB" if is_fragment => Opcode::Sample(Fourth::LodBias),
            "KIL" if is_fragment && stem.is_none() => Opcode::Kill,
            mnemonic => match Operation::from_mnemonic(mnemonic)? {
                Exp | Log if is_fragment => return None,
                Cmp | Cos | Lrp | Scs | Sin if !is_fragment => return None,
                operation => Opcode::Compute(operation),
            },
        };
        Some((opcode, stem.is_some()))
    }

    pub(super) fn instruction(&mut self) -> Parsed {
        let word = self.lexer.word("a statement or `END`")?;
        let Some((opcode, saturates)) = self.opcode(word) else {
            return self.lexer.refuse_last(format!("`{word}` is no instruction of a {} program", self.input_keyword()));
        };
        let (operation, destination, operands) = match opcode {
            Opcode::Compute(operation) => {
                let destination = self.destination(saturates)?;
                let operands = (0..operation.operand_count()).map(|_| {
                    self.lexer.expect(",")?;
                    self.operand(takes_scalars(operation))
                });
                (operation, destination, operands.collect::<Parsed<_>>()?)
            }
            Opcode::ExtendedSwizzle => {
                let destination = self.destination(saturates)?;
                self.lexer.expect(",")?;
                (Operation::Mov, destination, vec![self.extended_swizzle()?])
            }
            Opcode::LoadAddress => {
                let destination = Destination::from(Register::Temporary(self.address()?));
                self.lexer.expect(",")?;
                (Operation::Flr, destination, vec![self.operand(true)?])
            }
            Opcode::Sample(fourth) => return self.lookup(fourth, saturates),
            Opcode::Kill => {
                let operand = self.operand(false)?;
                self.builder.program.instructions.push(Instruction::Kill(operand));
                return self.count_lookup(None, operand.register);
            }
        };
        self.builder.push(operation, destination, &operands);
        self.count_arithmetic(destination, &operands)
    }

    fn lookup(&mut self, fourth: Fourth, saturates: bool) -> Parsed {
        let destination = self.destination(saturates)?;
        self.lexer.expect(",")?;
        let coords = self.operand(false)?;
        self.lexer.expect(",")?;
        let sampler = self.sampler()?;
        self.builder.push_sample(sampler, fourth, destination, coords);
        self.count_lookup(Some(destination.register), coords.register)
    }

    fn sampler(&mut self) -> Parsed<Sampler> {
        self.lexer.expect("texture")?;
        let unit = self.lexer.optional_index(self.counts.units)?;
        self.lexer.expect(",")?;
        let word = self.lexer.word("a texture target")?;
        let shadowed = word.strip_prefix("SHADOW");
        let target = match shadowed.unwrap_or(word) {
            "1D" => Target::Texture1D,
            "2D" => Target::Texture2D,
            "RECT" => Target::Rectangle,
            "3D" if shadowed.is_none() => Target::Texture3D,
            "CUBE" if shadowed.is_none() => Target::CubeMap,
            _ => return self.lexer.refuse_last(format!("`{word}` is no texture target")),
        };
        if shadowed.is_some() && !self.allows_shadows {
            return self.lexer.refuse_last(format!("`{word}` needs the option ARB_fragment_program_shadow"));
        }
        let sampler = Sampler { unit, target, depths: if shadowed.is_some() { Depths::AsSet } else { Depths::Plain } };
        if self.builder.program.samplers.iter().any(|other| other.unit == unit && *other != sampler) {
            return self.lexer.refuse_last(format!("unit {unit} is sampled as two different targets"));
        }
        Ok(sampler)
    }
}
