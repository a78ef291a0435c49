//! What instructions read and write.

use super::declarations::Symbol;
use super::{MAX_PARAMETERS, Parsed, Parser};
use crate::program::{Destination, Lane, Operand, Register};

impl Parser<'_> {
    /// The lanes that some letters name. One word cannot mix `xyzw` with a fragment program's `rgba`.
    fn lanes(&self, letters: &str) -> Option<Vec<u8>> {
        let alphabets: &[_] = if self.is_vertex() { &["xyzw"] } else { &["xyzw", "rgba"] };
        let read = |alphabet: &&str| letters.chars().map(|letter| Some(alphabet.find(letter)? as u8)).collect();
        alphabets.iter().find_map(read)
    }

    pub(super) fn destination(&mut self, saturates: bool) -> Parsed<Destination> {
        let symbol =
            if self.lexer.peek() == "result" { Symbol::Output(self.output_binding()?) } else { self.symbol()? };
        let register = match symbol {
            Symbol::Temporary(temporary) => Register::Temporary(temporary),
            Symbol::Output(output) => self.builder.output(output),
            _ => return self.lexer.refuse_last("only a temporary or a result can be written"),
        };
        let mut mask = [true; 4];
        if self.lexer.accept(".") {
            let letters = self.lexer.word("a write mask")?;
            let Some(lanes) = self.lanes(letters).filter(|lanes| lanes.is_sorted_by(|a, b| a < b)) else {
                return self.lexer.refuse_last(format!("`{letters}` is no write mask"));
            };
            mask = [0, 1, 2, 3].map(|lane| lanes.contains(&lane));
        }
        Ok(Destination { register, mask, saturates })
    }

    pub(super) fn operand(&mut self, is_scalar: bool) -> Parsed<Operand> {
        let is_negated = self.lexer.sign();
        let mut operand = self.source()?;
        if self.lexer.accept(".") {
            let letters = self.lexer.word("a swizzle")?;
            operand = match self.lanes(letters).as_deref() {
                Some(&[lane]) => operand.lane(lane),
                Some(&[x, y, z, w]) if !is_scalar => operand.swizzled([x, y, z, w]),
                _ if is_scalar => return self.lexer.refuse_last(format!("`{letters}` is not one component")),
                _ => return self.lexer.refuse_last(format!("`{letters}` is no swizzle of one or four components")),
            };
        } else if is_scalar {
            return self.lexer.expected("a component, such as `.x`");
        }
        Ok(if is_negated { -operand } else { operand })
    }

    /// The operand of `SWZ`, and its four selectors.
    pub(super) fn extended_swizzle(&mut self) -> Parsed<Operand> {
        let mut operand = self.source()?;
        let mut letters = String::new();
        for position in 0..4 {
            self.lexer.expect(",")?;
            operand.negated[position] = self.lexer.sign();
            operand.swizzle[position] = if self.lexer.is_at_number() {
                [Lane::Zero, Lane::One][self.lexer.integer(0..=1)?]
            } else {
                let letter = self.lexer.word("0, 1 or a component")?;
                letters += letter;
                match self.lanes(&letters).as_deref() {
                    Some(&[.., lane]) if letter.len() == 1 => Lane::Of(lane),
                    _ => return self.lexer.refuse_last(format!("`{letter}` is no component of this swizzle")),
                }
            };
        }
        Ok(operand)
    }

    fn source(&mut self) -> Parsed<Operand> {
        let symbol = match self.lexer.peek() {
            word if word == self.input_keyword() => Symbol::Input(self.input_binding()?),
            word if matches!(word, "state" | "program" | "{") || self.lexer.is_at_number() => {
                Symbol::Parameter(self.single_parameter()?)
            }
            "result" => Symbol::Output(self.output_binding()?),
            _ => self.symbol()?,
        };
        match symbol {
            Symbol::Input(input) => Ok(self.builder.input(input)),
            Symbol::Temporary(temporary) => Ok(Register::Temporary(temporary).into()),
            Symbol::Parameter(parameter) => Ok(self.builder.parameter(parameter)),
            Symbol::Array(array) => self.element(array),
            Symbol::Output(_) => self.lexer.refuse_last("a result cannot be read"),
            Symbol::Address(_) => self.lexer.refuse_last("an address register can only index an array"),
        }
    }

    /// An address register with its one component.
    pub(super) fn address(&mut self) -> Parsed<u16> {
        match self.symbol()? {
            Symbol::Address(temporary) => self.lexer.member(&[("x", temporary)]),
            _ => self.lexer.refuse_last("the name is no address register"),
        }
    }

    fn element(&mut self, array: usize) -> Parsed<Operand> {
        self.lexer.expect("[")?;
        let len = self.arrays[array].elements.len();
        let operand = if self.lexer.is_at_number() || !self.is_vertex() {
            let index = self.lexer.integer(0..=len - 1)?;
            self.builder.parameter(self.arrays[array].elements[index])
        } else {
            let (address, offset) = (self.address()?, self.offset()?);
            Register::Relative { first: self.lay_out(array)?, len: len as u16, address, offset }.into()
        };
        self.lexer.expect("]").map(|()| operand)
    }

    /// The text stops at 63, but drivers take any offset that an array can have, and compilers rely on that.
    fn offset(&mut self) -> Parsed<i16> {
        if !matches!(self.lexer.peek(), "+" | "-") {
            return Ok(0);
        }
        let sign = if self.lexer.sign() { -1 } else { 1 };
        Ok(sign * self.lexer.integer(0..=MAX_PARAMETERS)? as i16)
    }

    /// The position of an array's first element among the program's parameters.
    fn lay_out(&mut self, array: usize) -> Parsed<u16> {
        if let Some(first) = self.arrays[array].first {
            return Ok(first);
        }
        let elements = self.arrays[array].elements.clone();
        elements.iter().try_for_each(|&parameter| self.count_relative_element(parameter))?;
        Ok(*self.arrays[array].first.insert(self.builder.array(&elements)))
    }
}
