//! The parser of assembly programs. Whatever it accepts must give valid WGSL, and run in the interpreter.

#![no_main]

use texenv::naga::valid::{Capabilities, ValidationFlags, Validator};
use texenv::{Context, Options, ProgramTarget, Query};
use texenv_fuzz::{assembly, dice::Dice};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, rest)) = input.split_first() else { return };
    let (target, header) =
        if choice & 1 == 0 { (ProgramTarget::Vertex, b"!!ARBvp1.0") } else { (ProgramTarget::Fragment, b"!!ARBfp1.0") };
    // Raw bytes try the lexer, and the generator gets past it.
    let string =
        if choice & 2 == 0 { [header, rest].concat() } else { assembly::damaged(&mut Dice::new(0, rest), target) };
    let gl = &mut Context::without_device(Options::default());
    if gl.program_string(target, &string).is_err() {
        let position = gl.get(Query::ProgramErrorPosition).unwrap().int();
        return assert!((0..=string.len() as i32).contains(&position));
    }
    gl.enable(target.token().try_into().unwrap()).unwrap();
    gl.raster_pos([0.0, 0.0, 0.0, 1.0]).unwrap();
    let module = gl.shader().naga_module().unwrap();
    Validator::new(ValidationFlags::all(), Capabilities::default()).validate(&module).unwrap();
});
