//! ATI's fragment shaders.

use texenv::ErrorCode::*;
use texenv::ati::Source::*;
use texenv::ati::{Argument, ArgumentModifiers, Op, Replicate, ResultModifiers, Source, Swizzle};
use texenv::*;

use crate::support::*;

const PLAIN: ResultModifiers = ResultModifiers::empty();

fn define(gl: &mut Context, instructions: impl FnOnce(&mut Context) -> Result) -> Result {
    gl.begin_fragment_shader()?;
    instructions(gl)?;
    gl.end_fragment_shader()?;
    gl.enable(Capability::FragmentShader)
}

fn color(gl: &mut Context, op: Op, register: u32, sources: &[Source]) -> Result {
    gl.color_fragment_op(
        op,
        register,
        [true; 3],
        PLAIN,
        &sources.iter().map(|&source| source.into()).collect::<Vec<_>>(),
    )
}

fn alpha(gl: &mut Context, op: Op, register: u32, sources: &[Source]) -> Result {
    gl.alpha_fragment_op(op, register, PLAIN, &sources.iter().map(|&source| source.into()).collect::<Vec<_>>())
}

#[test]
fn instructions_give_the_values_of_the_text() -> Result {
    let gl = &mut arb();
    gl.set_fragment_shader_constant(0, [0.2, 0.4, 0.6, 0.8])?;
    gl.set_fragment_shader_constant(7, [0.5, 0.25, 0.0, 0.5])?;
    gl.color4([0.0, 0.5, 0.75, 1.0]);
    let sources = [Constant(0), Constant(7), PrimaryColor];
    for (op, count, expected) in [
        (Op::Add, 2, [0.7, 0.65, 0.6, 1.0]),
        (Op::Sub, 2, [0.0, 0.15, 0.6, 0.3]),
        (Op::Mul, 2, [0.1, 0.1, 0.0, 0.4]),
        (Op::Dot3, 2, [0.2; 4]),
        (Op::Dot4, 2, [0.6; 4]),
        (Op::Mad, 3, [0.1, 0.6, 0.75, 1.0]),
        (Op::Lerp, 3, [0.1, 0.4, 0.3, 0.6]),
        (Op::Cnd, 3, [0.5, 0.25, 0.6, 0.8]),
        (Op::Cnd0, 3, [0.2, 0.4, 0.6, 0.8]),
        (Op::Dot2Add, 3, [0.95; 4]),
    ] {
        define(gl, |gl| color(gl, op, 0, &sources[..count]).and_then(|()| alpha(gl, op, 0, &sources[..count])))?;
        quad(gl)?;
        assert_near(picture(gl)[0], expected, format_args!("{op:?}"));
    }
    Ok(())
}

#[test]
fn modifiers_apply_in_order_and_a_pair_reads_before_it_writes() -> Result {
    let gl = &mut arb();
    gl.color4([0.1, 0.9, 0.3, 0.0]);
    define(gl, |gl| {
        color(gl, Op::Mov, 0, &[PrimaryColor])?;
        let green = Argument::new(Register(0), Replicate::Green, ArgumentModifiers::all());
        gl.color_fragment_op(Op::Mov, 0, [true, false, false], ResultModifiers::HALF, &[green])?;
        let red = Argument::new(Register(0), Replicate::Red, ArgumentModifiers::empty());
        gl.alpha_fragment_op(Op::Mov, 0, ResultModifiers::TIMES_2 | ResultModifiers::SATURATE, &[red])
    })?;
    assert_draws(gl, [0.4, 0.9, 0.3, 0.2]);
    Ok(())
}

#[test]
fn the_second_pass_samples_where_the_first_has_computed() -> Result {
    let gl = &mut arb();
    row_texture(gl, &[RED, GREEN, BLUE, WHITE])?;
    gl.multi_tex_coord4(4, [0.6, 0.0, 9.0, 2.0]);
    define(gl, |gl| {
        gl.pass_tex_coord(0, TexCoord(4), Swizzle::StqDq)?;
        color(gl, Op::Add, 1, &[Register(0), Register(0)])?;
        // The two registers change places.
        gl.sample_map(0, Register(1), Swizzle::Str)?;
        gl.pass_tex_coord(1, Register(0), Swizzle::Str)?;
        color(gl, Op::Sub, 0, &[Register(0), Register(1)])
    })?;
    assert_draws(gl, [0.0, 0.0, 0.5, 1.0]);
    gl.disable(Capability::Texture2D)?;
    assert_draws(gl, [0.0, 0.0, 0.0, 1.0]);
    Ok(())
}

#[test]
fn a_shaders_own_constant_hides_the_contexts_and_fog_follows() -> Result {
    let gl = &mut arb();
    let first = gl.gen_fragment_shaders(2)?;
    for (name, own) in [(first, Some(GREEN)), (first + 1, None)] {
        gl.bind_fragment_shader(name)?;
        define(gl, |gl| {
            own.map(|own| gl.set_fragment_shader_constant(3, own)).transpose()?;
            color(gl, Op::Mov, 0, &[Constant(3)]).and_then(|()| alpha(gl, Op::Mov, 0, &[One]))
        })?;
    }
    compile(gl, 1, |gl| gl.bind_fragment_shader(first).and_then(|()| gl.set_fragment_shader_constant(3, BLUE)))?;
    gl.set_fragment_shader_constant(3, RED)?;
    assert_draws(gl, RED);
    gl.call_list(1)?;
    assert_draws(gl, GREEN);
    gl.bind_fragment_shader(first + 1)?;
    gl.fog(FogParameter::CoordSource(FogCoordSource::FogCoord))?;
    gl.fog_coord(2f32.ln());
    gl.enable(Capability::Fog)?;
    assert_draws(gl, [0.0, 0.0, 0.5, 1.0]);
    gl.delete_fragment_shader(first + 1)?;
    gl.disable(Capability::Fog)?;
    gl.color4(GREEN);
    assert_draws(gl, GREEN);
    Ok(())
}

#[test]
fn the_errors_of_the_text() -> Result {
    let gl = &mut arb();
    assert_refused(gl.gen_fragment_shaders(0), InvalidValue);
    assert_refused(gl.end_fragment_shader(), InvalidOperation);
    assert_refused(color(gl, Op::Mov, 0, &[One]), InvalidOperation);
    gl.begin_fragment_shader()?;
    gl.pass_tex_coord(0, TexCoord(0), Swizzle::Str)?;
    for (result, code) in [
        (gl.begin_fragment_shader(), InvalidOperation),
        (gl.bind_fragment_shader(1), InvalidOperation),
        (gl.sample_map(0, TexCoord(1), Swizzle::Str), InvalidOperation),
        (gl.sample_map(1, TexCoord(0), Swizzle::Stq), InvalidOperation),
        (gl.sample_map(1, Register(0), Swizzle::Str), InvalidOperation),
        (gl.sample_map(6, TexCoord(1), Swizzle::Str), InvalidEnum),
        (gl.sample_map(1, Constant(0), Swizzle::Str), InvalidEnum),
        (color(gl, Op::Add, 0, &[One]), InvalidEnum),
        (color(gl, Op::Mov, 0, &[TexCoord(0)]), InvalidEnum),
        (color(gl, Op::Mad, 0, &[Constant(0), Constant(1), Constant(2)]), InvalidOperation),
        (alpha(gl, Op::Mov, 0, &[SecondaryColor]), InvalidOperation),
        (alpha(gl, Op::Dot3, 0, &[One, One]), InvalidOperation),
        (
            gl.alpha_fragment_op(Op::Mov, 0, ResultModifiers::HALF | ResultModifiers::TIMES_2, &[One.into()]),
            InvalidEnum,
        ),
    ] {
        assert_refused(result, code);
    }
    (0..8).try_for_each(|_| color(gl, Op::Mov, 0, &[PrimaryColor]))?;
    assert_refused(color(gl, Op::Mov, 0, &[One]), InvalidOperation);
    gl.pass_tex_coord(0, Register(0), Swizzle::Str)?;
    color(gl, Op::Mov, 0, &[One])?;
    assert_refused(gl.pass_tex_coord(1, Register(0), Swizzle::Str), InvalidOperation);
    // The first of two passes has read the primary colour.
    assert_refused(gl.end_fragment_shader(), InvalidOperation);
    gl.enable(Capability::FragmentShader)?;
    assert_draws(gl, WHITE);
    Ok(())
}
