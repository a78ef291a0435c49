use glam::Vec4;

use super::*;
use crate::program::{Interpreter, Parameter};

const COUNTS: Counts = Counts { units: 8, lights: 8, clip_planes: 6, matrices: 8, generic_attributes: 16 };

fn vertex(body: &str) -> Parsed<(Program, Resources)> {
    parse(ProgramTarget::Vertex, format!("!!ARBvp1.0\n{body}\nEND").as_bytes(), COUNTS)
}

fn fragment(body: &str) -> Parsed<(Program, Resources)> {
    parse(ProgramTarget::Fragment, format!("!!ARBfp1.0\n{body}\nEND").as_bytes(), COUNTS)
}

/// The colour that a vertex program gives when each environment parameter holds its own number.
fn color_of(body: &str) -> [f32; 4] {
    let (program, _) = vertex(body).unwrap();
    let value = |parameter: &Parameter| match *parameter {
        Parameter::Env(index) => Vec4::splat(index.into()),
        Parameter::Constant(constant) => constant.value(),
        other => panic!("{other:?} has no value here"),
    };
    let mut interpreter = Interpreter::default();
    interpreter.parameters = program.parameters.iter().map(value).collect();
    interpreter.run(&program);
    interpreter.outputs[program.find_output(Output::Color).unwrap()].into()
}

#[test]
fn instructions_give_the_values_of_the_text() {
    for (instruction, expected) in [
        ("MOV out, {1, 2}", [1.0, 2.0, 0.0, 1.0]),
        ("MOV out.yw, -{1, 2, 3, 4}.wzyx", [0.0, -3.0, 0.0, -1.0]),
        ("MAD out, 1.e1, .5, 25E-2.x", [5.25; 4]),
        ("SWZ out, {1, 2, 3, 4}, -z, 1, -1, +x", [-3.0, 1.0, -1.0, 1.0]),
        ("DPH out, {1, 2, 3, 9}, {1, 1, 1, 4}", [10.0; 4]),
        ("DST out, {9, 4, 4, 9}, {9, 0.5, 9, 0.5}", [1.0, 2.0, 4.0, 0.5]),
        ("EXP out, {3}.x", [8.0, 0.0, 8.0, 1.0]),
        ("LOG out.xyw, -12.0.x", [3.0, 1.5, 0.0, 1.0]),
        ("LIT out, {0.5, 0.5, 0, 2}", [1.0, 0.5, 0.25, 1.0]),
        ("LIT out, {0.5, -1, 0, 0}", [1.0, 0.5, 1.0, 1.0]),
        ("LIT out, {-0.5, 0.5, 0, 2}", [1.0, 0.0, 0.0, 1.0]),
        ("FRC out, -1.25", [0.75; 4]),
        ("RSQ out, -4.0.x", [0.5; 4]),
        ("XPD out.xyz, {1, 0, 0}, {0, 1, 0}", [0.0, 0.0, 1.0, 1.0]),
        ("MOV out, 1e999", [f32::MAX; 4]),
    ] {
        assert_eq!(color_of(&format!("OUTPUT out = result.color; {instruction};")), expected, "{instruction}");
    }
}

#[test]
fn relative_addresses_round_down_and_stay_inside_their_array() {
    for (address, offset, expected) in [(1.9, "", 11.0), (-0.5, "+ 4", 7.0), (2.0, "-9", 10.0), (1e30, "", 7.0)] {
        let body = format!(
            "ADDRESS a; PARAM p[] = {{ program.env[10..12], 7 }};
             ARL a.x, {{{address:e}}}.x; MOV result.color, p[a.x {offset}];"
        );
        assert_eq!(color_of(&body), [expected; 4], "{body}");
    }
}

#[test]
fn an_error_has_its_position_its_line_and_its_cause() {
    for line_end in ["\n", "\r\n", "\r"] {
        let string = ["!!ARBfp1.0", "TEMP a; # a note", "MOV a, b;", "END"].join(line_end);
        let error = parse(ProgramTarget::Fragment, string.as_bytes(), COUNTS).unwrap_err();
        assert_eq!(error.position, string.find("b;").unwrap());
        assert_eq!(error.to_string(), "line 3: `b` is not declared");
    }
}

#[test]
fn each_rule_is_named_when_it_is_broken() {
    let relative = "ADDRESS a; PARAM p[] = { program.env[0], program.env[0] }; MOV result.color, p[a.x];";
    let two_targets = "TEMP t; TEX t, t, texture, 2D; TEX t, t, texture[0], 3D;";
    for (result, cause) in [
        (vertex("TEMP a, a;"), "declared twice"),
        (vertex("TEMP MAD;"), "reserved"),
        (vertex("TEMP a; SIN a, a.x;"), "no instruction of a vertex program"),
        (vertex("TEMP a; MOV_SAT a, a;"), "no instruction"),
        (vertex("TEMP a; MOV a.yx, a;"), "no write mask"),
        (vertex("TEMP a; MOV a, a.rgba;"), "no swizzle"),
        (vertex("TEMP a; RCP a, a;"), "expected a component"),
        (vertex("TEMP a; MOV a, result.color;"), "cannot be read"),
        (vertex("PARAM a = 1; MOV a, a;"), "only a temporary or a result"),
        (vertex("PARAM a = state.matrix.mvp;"), "only an array"),
        (vertex("PARAM a[3] = { 1, 2 };"), "a size of 3 and 2 elements"),
        (vertex("PARAM a = state.light[8].half;"), "from 0 to 7"),
        (vertex("ATTRIB a = vertex.normal; ATTRIB b = vertex.attrib[2];"), "cannot both be bound"),
        (vertex("OPTION ARB_position_invariant; MOV result.position, 1;"), "has no `result.position`"),
        (vertex(relative), "one piece of state twice"),
        (fragment("OPTION ARB_fog_exp; OPTION ARB_fog_exp2;"), "contradicts"),
        (fragment("TEMP t; SWZ t, t, r, g, z, 1;"), "no component of this swizzle"),
        (fragment("TEMP t; TEX t, t, texture, SHADOW2D;"), "needs the option"),
        (fragment(two_targets), "two different targets"),
        (fragment("PARAM a = state.point.size;"), "a fragment program has no"),
        (fragment("\u{0}"), "the byte 0x00"),
        (parse(ProgramTarget::Vertex, b" !!ARBvp1.0 END", COUNTS), "does not start with"),
        (parse(ProgramTarget::Vertex, b"!!ARBvp1.0", COUNTS), "the end of the string"),
    ] {
        let error = result.map(drop).expect_err(cause);
        assert!(error.cause.contains(cause), "{error} does not say {cause:?}");
    }
}

#[test]
fn resources_are_counted_as_the_text_counts_them() {
    let body = "TEMP a, b; PARAM p[] = { 1, 1, state.fog.color }; ATTRIB unused = fragment.fogcoord;
        TEX a, fragment.texcoord, texture, 2D; MAD b, a, p[0], state.fog.color; TEX a, b, texture[1], 2D; KIL a;";
    let expected = Resources {
        instructions: 4,
        alu_instructions: 1,
        texture_instructions: 3,
        texture_indirections: 3,
        temporaries: 2,
        parameters: 2,
        attributes: 2,
        address_registers: 0,
    };
    let (program, used) = fragment(body).unwrap();
    assert_eq!(used, expected);
    assert_eq!((program.inputs, program.parameters), (vec![Input::TexCoord(0)], vec![Parameter::FogColor]));
}

#[test]
fn a_program_may_reach_each_limit_and_not_pass_it() {
    let limits = Resources::limits(ProgramTarget::Fragment);
    type Statement = fn(usize) -> String;
    let statements: [(usize, Statement); 5] = [
        (limits.instructions, |_| "MOV result.color, 1;".to_owned()),
        (limits.texture_instructions, |_| "KIL 1;".to_owned()),
        (limits.temporaries, |n| format!("TEMP t{n};")),
        (limits.parameters, |n| format!("PARAM p{n} = {n};")),
        (16, |n| format!("PARAM p{n}[] = {{ program.env[0..1023] }};")),
    ];
    for (limit, statement) in statements {
        let parse_many = |count| fragment(&(0..count).map(statement).collect::<String>());
        assert!(parse_many(limit).is_ok(), "{}", statement(0));
        assert!(parse_many(limit + 1).unwrap_err().cause.contains("more than"), "{}", statement(0));
    }
    assert!(fragment(&" ".repeat(MAX_STRING_BYTES)).unwrap_err().cause.contains("longer than"));
    assert!(fragment(&"a".repeat(2000)).unwrap_err().cause.contains("a token of more than"));
}
