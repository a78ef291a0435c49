//! Colour arrays, and the elements of array draws.

use texenv::{Context, DataType, ErrorCode, Indices, Result};

use super::arguments::{error, pointer, size, token, values};
use crate::tokens::GL_BGRA;

/// Whether the size of a colour array is `GL_BGRA`.
#[inline]
fn is_bgra(size: i32, ty: DataType) -> Result<bool> {
    match size as u32 == GL_BGRA {
        true if ty != DataType::UnsignedByte => {
            Err(error(ErrorCode::InvalidValue, format!("BGRA colours cannot be of type {ty:?}")))
        }
        is_bgra => Ok(is_bgra),
    }
}

#[inline]
pub fn colors(gl: &mut Context, n: i32, ty: DataType, stride: u32, at: *const u8) -> Result {
    match is_bgra(n, ty)? {
        true => gl.color_pointer_bgra(stride, pointer(at)),
        false => gl.color_pointer(size(n)?, ty, stride, pointer(at)),
    }
}

pub fn secondary_colors(gl: &mut Context, n: i32, ty: DataType, stride: u32, at: *const u8) -> Result {
    match is_bgra(n, ty)? {
        true => gl.secondary_color_pointer_bgra(stride, pointer(at)),
        false => gl.secondary_color_pointer(size(n)?, ty, stride, pointer(at)),
    }
}

pub fn attributes(
    gl: &mut Context,
    index: u32,
    n: i32,
    ty: DataType,
    normalized: bool,
    stride: u32,
    at: *const u8,
) -> Result {
    match is_bgra(n, ty)? {
        true if normalized => gl.vertex_attrib_pointer_bgra(index, stride, pointer(at)),
        true => Err(error(ErrorCode::InvalidValue, "BGRA colours must be normalized")),
        false => gl.vertex_attrib_pointer(index, size(n)?, ty, normalized, stride, pointer(at)),
    }
}

#[inline]
pub fn indices(count: i32, ty: u32, at: *const u8) -> Result<Indices<'static>> {
    Ok(Indices::At { offset: at.expose_provenance(), count: size(count)?, ty: token(ty)? })
}

/// # Safety
/// Both pointers are null or have `n` values.
pub unsafe fn ranges(firsts: *const i32, counts: *const i32, n: i32) -> Result<Vec<(u32, u32)>> {
    // SAFETY: the caller's promise.
    let (firsts, counts) = unsafe { (values(firsts, n)?, values(counts, n)?) };
    firsts.iter().zip(counts.iter()).map(|(&first, &count)| Ok((size(first)?, size(count)?))).collect()
}

/// # Safety
/// Both pointers are null or have `n` values.
pub unsafe fn index_lists(
    counts: *const i32,
    ty: u32,
    starts: *const *const u8,
    n: i32,
) -> Result<Vec<Indices<'static>>> {
    // SAFETY: the caller's promise.
    let (counts, starts) = unsafe { (values(counts, n)?, values(starts, n)?) };
    token::<texenv::IndexType>(ty)?;
    counts.iter().zip(starts.iter()).map(|(&count, &at)| indices(count, ty, at)).collect()
}
