//! Combiners that are written as formulas.

use texenv::combine::{CONSTANT, Combiner, Formula, PREVIOUS, PRIMARY_COLOR, TEXTURE, unit};
use texenv::glam::{Vec4, vec4};
use texenv::*;

use crate::support::*;

const FIRST: Vec4 = vec4(0.2, 0.6, 0.8, 0.4);
const SECOND: Vec4 = vec4(0.8, 0.2, 0.4, 0.6);
const PRIMARY: Vec4 = vec4(0.4, 0.8, 0.6, 0.8);
const ENVIRONMENT: Vec4 = vec4(0.6, 0.4, 0.2, 0.2);

/// Two units, of which the second is active and the first passes its texture on.
fn two_units(dialect: Dialect) -> Result<Context> {
    let mut gl = context(options(dialect));
    gl.color4(PRIMARY);
    for (unit, texel) in [(0, FIRST), (1, SECOND)] {
        gl.active_texture(unit)?;
        row_texture(&mut gl, &[texel.into()])?;
        gl.tex_env_combine(Combiner::rgba(TEXTURE).with_constant(ENVIRONMENT))?;
    }
    Ok(gl)
}

/// The same arithmetic on arguments, and on the colours that they stand for.
macro_rules! both {
    (|$a:ident, $b:ident, $c:ident, $d:ident| $($formula:expr),+ $(,)?) => {[$((
        { let ($a, $b, $c, $d) = (TEXTURE, PREVIOUS, CONSTANT, PRIMARY_COLOR); let _ = ($a, $b, $c, $d); $formula },
        { let ($a, $b, $c, $d) = (SECOND, FIRST, ENVIRONMENT, PRIMARY); let _ = ($a, $b, $c, $d); $formula },
    )),+]};
}

#[test]
fn a_formula_computes_what_it_reads_like() -> Result {
    let gl = &mut two_units(Dialect::Arb)?;
    let formulas: [(Formula, Vec4); 15] = both!(
        |a, b, c, d| d,
        1.0 - c,
        2.0 * a * b,
        a * (1.0 - d) * 4.0,
        a + c,
        2.0 * (a + b - 0.5),
        d - c,
        a * c + b * (1.0 - c),
        (1.0 - c) * a + c * b,
        a * c + b,
        b + a * c - 0.5,
        a * d - c,
        a * b + c * d,
        a * b + c * d - 0.5,
        1.0 - a - c
    );
    // Each is tried as colour beside every fourth as alpha, since four arguments change the mode of both halves.
    for (index, (rgb, color)) in formulas.into_iter().enumerate() {
        for (alpha, opacity) in formulas.into_iter().skip(index % 4).step_by(4) {
            gl.tex_env_combine(Combiner::new(rgb, alpha))?;
            quad(gl)?;
            assert_near(picture(gl)[0], color.with_w(opacity.w).saturate(), format_args!("{rgb:?} and {alpha:?}"));
        }
    }
    Ok(())
}

#[test]
fn alphas_numbers_units_and_dot_products_are_arguments() -> Result {
    let gl = &mut two_units(Dialect::Arb)?;
    let dot = 4.0 * (FIRST - 0.5).truncate().dot((PRIMARY - 0.5).truncate());
    for (combiner, expected) in [
        (Combiner::new(unit(0).lerp(1.0, TEXTURE.alpha()), 0.0), FIRST.lerp(Vec4::ONE, SECOND.w).with_w(0.0)),
        (Combiner::new(PREVIOUS.dot3(PRIMARY_COLOR), 1.0), Vec4::splat(dot).with_w(1.0)),
        (Combiner::rgba(2.0 * PREVIOUS.dot3(PRIMARY_COLOR)), Vec4::splat(2.0 * dot)),
    ] {
        gl.tex_env_combine(combiner)?;
        assert_draws(gl, expected.into());
    }
    Ok(())
}

#[test]
fn a_refused_formula_changes_nothing() -> Result {
    let gl = &mut two_units(Dialect::Ext)?;
    let cover = TEXTURE.alpha();
    compile(gl, 1, |gl| gl.tex_env_combine(Combiner::rgba(PREVIOUS * (1.0 - cover) + TEXTURE * cover)))?;
    assert_draws(gl, SECOND.into());
    gl.call_list(1)?;
    for formula in [TEXTURE * TEXTURE * TEXTURE, 3.0 * TEXTURE, 2.0 * TEXTURE + PREVIOUS, TEXTURE + PREVIOUS - 0.25] {
        assert_refused(gl.tex_env_combine(Combiner::new(CONSTANT, formula)), ErrorCode::InvalidValue);
    }
    assert_refused(gl.tex_env_combine(Combiner::new(CONSTANT, TEXTURE.dot3(TEXTURE))), ErrorCode::InvalidValue);
    assert_refused(gl.tex_env_combine(Combiner::new(CONSTANT, TEXTURE - PREVIOUS)), ErrorCode::InvalidEnum);
    assert_draws(gl, FIRST.lerp(SECOND, SECOND.w).into());
    Ok(())
}
