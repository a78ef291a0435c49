//! ATI's fragment shaders and bump maps.

use texenv::ati::{Argument, ArgumentModifiers, ResultModifiers};
use texenv::{Context, Result, Value};

use super::arguments::{Answer, array, bad_token, nth, only, store, token};
use super::number::Number;
use crate::tokens::*;

pub fn register(register: u32) -> Result<u32> {
    nth(register, GL_REG_0_ATI)
}

/// From each argument's source, replication and modifiers.
fn arguments(tokens: &[u32]) -> Result<Vec<Argument>> {
    let argument = |&[source, replicate, modifiers]: &[u32; 3]| {
        Ok(Argument::new(token(source)?, token(replicate)?, ArgumentModifiers::from_bits_truncate(modifiers)))
    };
    tokens.as_chunks().0.iter().map(argument).collect()
}

pub fn color_op(gl: &mut Context, [op, destination, mask, modifiers]: [u32; 4], rest: &[u32]) -> Result {
    let mask = [GL_RED_BIT_ATI, GL_GREEN_BIT_ATI, GL_BLUE_BIT_ATI].map(|bit| mask == GL_NONE || mask & bit != 0);
    let modifiers = ResultModifiers::from_bits_retain(modifiers);
    gl.color_fragment_op(token(op)?, register(destination)?, mask, modifiers, &arguments(rest)?)
}

pub fn alpha_op(gl: &mut Context, [op, destination, modifiers]: [u32; 3], rest: &[u32]) -> Result {
    let modifiers = ResultModifiers::from_bits_retain(modifiers);
    gl.alpha_fragment_op(token(op)?, register(destination)?, modifiers, &arguments(rest)?)
}

/// Integers span -1 to 1, as a colour's do.
///
/// # Safety
/// `values` is null or has four.
pub unsafe fn bump_matrix<T: Number>(name: u32, values: *const T) -> Result<[f32; 4]> {
    only(name, GL_BUMP_ROT_MATRIX_ATI)?;
    // SAFETY: the caller's promise.
    Ok(unsafe { array(values) }?.map(T::normalized))
}

/// # Safety
/// `out` is null or has room for the answer.
pub unsafe fn get_bump_parameter<T: Answer>(gl: &Context, name: u32, out: *mut T) -> Result {
    let (matrix, units) = (gl.get_tex_bump_matrix()?, gl.limits().texture_units);
    let values: Vec<Value> = match name {
        GL_BUMP_ROT_MATRIX_ATI => vec![matrix],
        GL_BUMP_ROT_MATRIX_SIZE_ATI => vec![4.into()],
        GL_BUMP_NUM_TEX_UNITS_ATI => vec![units.into()],
        GL_BUMP_TEX_UNITS_ATI => (0..units).map(|unit| (GL_TEXTURE0 + unit).into()).collect(),
        _ => return Err(bad_token(name)),
    };
    // SAFETY: the caller's promise.
    unsafe { store(out, &values.iter().flat_map(T::from_value).collect::<Vec<_>>()) }
}
