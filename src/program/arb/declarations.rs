//! The statements that give names.

use super::{MAX_PARAMETERS, Parsed, Parser};
use crate::program::{Input, Output, Parameter};

/// What a name stands for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Symbol {
    Input(Input),
    Output(Output),
    Temporary(u16),
    /// A temporary that holds a whole number in x.
    Address(u16),
    Parameter(Parameter),
    /// By its position among the parser's arrays.
    Array(usize),
}

pub(super) struct Array {
    pub elements: Vec<Parameter>,
    /// Where the elements lie among the program's parameters, once relative addressing needs them side by side.
    pub first: Option<u16>,
}

const KEYWORDS: [&str; 10] =
    ["ALIAS", "ATTRIB", "END", "OPTION", "OUTPUT", "PARAM", "TEMP", "program", "result", "state"];

impl<'a> Parser<'a> {
    /// Tells whether a declaration came next.
    pub(super) fn declaration(&mut self) -> Parsed<bool> {
        match self.lexer.peek() {
            "TEMP" => self.registers("TEMP", |parser| {
                parser.spend("temporaries", |used| &mut used.temporaries)?;
                Ok(Symbol::Temporary(parser.builder.temporary()))
            }),
            "ADDRESS" if self.is_vertex() => self.registers("ADDRESS", |parser| {
                parser.spend("address registers", |used| &mut used.address_registers)?;
                Ok(Symbol::Address(parser.builder.temporary()))
            }),
            "ATTRIB" => self.definition("ATTRIB", |parser| parser.input_binding().map(Symbol::Input)),
            "OUTPUT" => self.definition("OUTPUT", |parser| parser.output_binding().map(Symbol::Output)),
            "ALIAS" => self.definition("ALIAS", Self::symbol),
            "PARAM" => self.parameter_definition(),
            _ => return Ok(false),
        }
        .map(|()| true)
    }

    /// A name that has been declared.
    pub(super) fn symbol(&mut self) -> Parsed<Symbol> {
        let name = self.lexer.word("a name")?;
        self.symbols
            .get(name)
            .map_or_else(|| self.lexer.refuse_last(format!("`{name}` is not declared")), |&found| Ok(found))
    }

    fn new_name(&mut self) -> Parsed<&'a str> {
        let name = self.lexer.word("a name")?;
        let of_stage = if self.is_vertex() { ["ADDRESS", "vertex"] } else { ["fragment", "texture"] };
        let is_keyword = KEYWORDS.contains(&name) || of_stage.contains(&name) || self.opcode(name).is_some();
        if is_keyword || name.starts_with(|first: char| first.is_ascii_digit()) {
            return self.lexer.refuse_last(format!("`{name}` is reserved"));
        }
        if self.symbols.contains_key(name) {
            return self.lexer.refuse_last(format!("`{name}` is declared twice"));
        }
        Ok(name)
    }

    fn registers(&mut self, keyword: &str, make: fn(&mut Self) -> Parsed<Symbol>) -> Parsed {
        self.lexer.expect(keyword)?;
        loop {
            let (name, symbol) = (self.new_name()?, make(self)?);
            self.symbols.insert(name, symbol);
            if !self.lexer.accept(",") {
                return Ok(());
            }
        }
    }

    fn definition(&mut self, keyword: &str, meaning: fn(&mut Self) -> Parsed<Symbol>) -> Parsed {
        self.lexer.expect(keyword)?;
        let name = self.new_name()?;
        self.lexer.expect("=")?;
        let symbol = meaning(self)?;
        self.symbols.insert(name, symbol);
        Ok(())
    }

    fn parameter_definition(&mut self) -> Parsed {
        self.lexer.expect("PARAM")?;
        let name = self.new_name()?;
        let symbol = if self.lexer.accept("[") {
            let elements = self.array_elements()?;
            self.arrays.push(Array { elements, first: None });
            Symbol::Array(self.arrays.len() - 1)
        } else {
            self.lexer.expect("=")?;
            Symbol::Parameter(self.single_parameter()?)
        };
        self.symbols.insert(name, symbol);
        Ok(())
    }

    /// From after the opening bracket to the closing brace.
    fn array_elements(&mut self) -> Parsed<Vec<Parameter>> {
        let size = if self.lexer.peek() == "]" { None } else { Some(self.lexer.integer(1..=MAX_PARAMETERS)?) };
        ["]", "=", "{"].into_iter().try_for_each(|token| self.lexer.expect(token))?;
        let mut elements = Vec::new();
        while elements.is_empty() || self.lexer.accept(",") {
            for parameter in self.parameter_binding()? {
                self.count_element(parameter)?;
                elements.push(parameter);
            }
        }
        self.lexer.expect("}")?;
        match size {
            Some(size) if size != elements.len() => {
                self.lexer.refuse_last(format!("the array has a size of {size} and {} elements", elements.len()))
            }
            _ => Ok(elements),
        }
    }
}
