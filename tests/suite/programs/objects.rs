//! Program objects: names, strings, errors, parameters, lists and sharing.

use glam::{Mat4, Vec4};
use texenv::ErrorCode::*;
use texenv::*;

use super::{FRAGMENT, VERTEX, run_program};
use crate::random::{assembly, seeds};
use crate::shaders::translate;
use crate::support::*;

#[test]
fn a_string_that_does_not_parse_is_explained_and_leaves_the_old_program() -> Result {
    let gl = &mut arb();
    run_program(gl, FRAGMENT, "MOV result.color, {0, 1, 0};")?;
    let (old, broken) = (gl.get_program_string(FRAGMENT)?, "!!ARBfp1.0\n\nMOV result.color, green;\nEND");
    let error = gl.program_string(FRAGMENT, broken).unwrap_err();
    assert_eq!(error.to_string(), "ProgramStringARB: line 3: `green` is not declared (INVALID_OPERATION)");
    assert_eq!(gl.get_string(StringName::ProgramError)?, "line 3: `green` is not declared");
    assert_eq!(gl.get(Query::ProgramErrorPosition)?.int(), broken.find("green").unwrap() as i32);
    assert_eq!(gl.get_program_string(FRAGMENT)?, old);
    assert_draws(gl, GREEN);
    gl.program_string(FRAGMENT, old)?;
    assert_eq!((gl.get(Query::ProgramErrorPosition)?.int(), &*gl.get_string(StringName::ProgramError)?), (-1, ""));
    Ok(())
}

#[test]
fn nothing_is_drawn_while_an_enabled_stage_has_no_program() -> Result {
    for capability in [Capability::VertexProgram, Capability::FragmentProgram] {
        let gl = &mut arb();
        compile(gl, 1, quad)?;
        gl.vertex_pointer(2, DataType::Float, 0, &CORNERS)?;
        gl.enable_client_state(ClientArray::Vertex)?;
        gl.enable(capability)?;
        assert_refused(gl.begin(Primitive::Quads), InvalidOperation);
        assert_refused(gl.draw_arrays(Primitive::Quads, 0, 4), InvalidOperation);
        assert_refused(gl.call_list(1), InvalidOperation);
        assert_refused(gl.raster_pos(Vec4::W), InvalidOperation);
        assert_refused(gl.draw_pixels([1, 1], floats(&[RED])), InvalidOperation);
        assert_filled(gl, CLEAR);
    }
    Ok(())
}

#[test]
fn a_name_belongs_to_the_target_that_binds_it_first() -> Result {
    let gl = &mut stateful(Dialect::Arb);
    let name = gl.gen_program()?;
    assert!(!gl.is_program(name)?);
    gl.bind_program(VERTEX, name)?;
    assert!(gl.is_program(name)?);
    assert_refused(gl.bind_program(FRAGMENT, name), InvalidOperation);
    assert_eq!(gl.get_program(VERTEX, ProgramQuery::Binding)?, name);
    gl.delete_programs(&[0, name, 999])?;
    assert_eq!((gl.is_program(name)?, gl.get_program(VERTEX, ProgramQuery::Binding)?), (false, 0));
    gl.bind_program(FRAGMENT, name)
}

#[test]
fn local_parameters_belong_to_a_program_and_the_environment_to_a_target() -> Result {
    let gl = &mut stateful(Dialect::Arb);
    let last = gl.get_program(VERTEX, ProgramQuery::MaxEnvParameters)? - 1;
    gl.program_env_parameters(VERTEX, last - 1, &[RED, GREEN])?;
    gl.program_local_parameters(VERTEX, last - 1, &[BLUE, WHITE])?;
    assert_refused(gl.program_env_parameters(VERTEX, last, &[WHITE, WHITE]), InvalidValue);
    assert_refused(gl.program_local_parameter(VERTEX, u32::MAX, RED), InvalidValue);
    assert_refused(gl.get_program_local_parameter(VERTEX, last + 1), InvalidValue);
    assert_eq!(gl.get_program_local_parameter(VERTEX, last)?, Vec4::ONE);
    gl.bind_program(VERTEX, 1)?;
    assert_eq!(gl.get_program_local_parameter(VERTEX, last)?, Vec4::ZERO);
    assert_eq!(gl.get_program_env_parameter(VERTEX, last)?, Vec4::from(GREEN));
    assert_eq!(gl.get_program_env_parameter(FRAGMENT, last)?, Vec4::ZERO);
    Ok(())
}

#[test]
fn a_list_keeps_strings_bindings_and_parameters() -> Result {
    let gl = &mut arb();
    compile(gl, 1, |gl| {
        gl.bind_program(FRAGMENT, 5)?;
        run_program(gl, FRAGMENT, "ADD result.color, program.env[1], program.local[0];")?;
        gl.program_env_parameters(FRAGMENT, 0, &[RED, GREEN])?;
        gl.program_local_parameter(FRAGMENT, 0, BLUE)
    })?;
    assert!(!gl.is_program(5)?);
    gl.call_list(1)?;
    assert_draws(gl, [0.0, 1.0, 1.0, 1.0]);
    Ok(())
}

#[test]
fn a_context_sees_what_another_does_to_a_shared_program() -> Result {
    let gl = &mut arb();
    let other = &mut Context::sharing(gl.share_group(), Options::default());
    gl.bind_program(FRAGMENT, 1)?;
    other.bind_program(FRAGMENT, 1)?;
    run_program(gl, FRAGMENT, "MOV result.color, {1, 0, 0};")?;
    assert_draws(gl, RED);
    run_program(other, FRAGMENT, "MOV result.color, program.local[0];")?;
    other.program_local_parameter(FRAGMENT, 0, GREEN)?;
    assert_draws(gl, GREEN);
    other.delete_programs(&[1])?;
    assert_draws(gl, GREEN);
    Ok(())
}

#[test]
fn program_matrices_are_stacks_of_their_own() -> Result {
    let gl = &mut stateful(Dialect::Arb);
    let matrix = Mat4::from_translation([1.0, 2.0, 3.0].into());
    gl.matrix_mode(MatrixMode::Program7)?;
    gl.push_matrix()?;
    gl.load_matrix(matrix)?;
    assert_eq!(gl.get(Query::CurrentMatrix)?, matrix.into());
    assert_eq!(gl.get(Query::TransposeCurrentMatrix)?, matrix.transpose().into());
    assert_eq!(gl.get(Query::CurrentMatrixStackDepth)?.int(), 2);
    gl.matrix_mode(MatrixMode::Program0)?;
    assert_eq!(gl.get(Query::CurrentMatrix)?, Mat4::IDENTITY.into());
    Ok(())
}

#[test]
fn whatever_parses_gives_a_shader_that_translates() -> Result {
    let mut parsed = 0;
    for (seed, mut dice) in seeds(60) {
        let gl = &mut stateful(Dialect::Arb);
        row_texture(gl, &[RED])?;
        for capability in
            [Capability::VertexProgramTwoSide, Capability::Fog, Capability::ColorSum, Capability::ClipPlane1]
        {
            dice.flip().then(|| gl.enable(capability)).transpose()?;
        }
        for &target in dice.pick(&[&[VERTEX][..], &[FRAGMENT], &[VERTEX, FRAGMENT]]) {
            gl.program_string(target, assembly::valid(&mut dice, target))?;
            gl.enable(target.token().try_into()?)?;
            parsed +=
                (0..8).filter(|_| gl.program_string(target, assembly::damaged(&mut dice, target)).is_ok()).count();
        }
        translate(gl.shader().wgsl()).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
    }
    assert!(parsed > 10, "only {parsed} damaged strings parsed");
    Ok(())
}
