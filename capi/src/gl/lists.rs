//! The argument of `glCallLists`.

use texenv::Result;

use super::arguments::{bad_token, values};
use crate::tokens::*;

/// A negative offset wraps around.
///
/// # Safety
/// `data` is null or has `n` values of the type.
pub unsafe fn offsets(n: i32, ty: u32, data: *const u8) -> Result<Vec<u32>> {
    // SAFETY: the caller's promise.
    unsafe {
        match ty {
            GL_BYTE => read(n, data, |bytes| i8::from_ne_bytes(bytes) as u32),
            GL_UNSIGNED_BYTE => read(n, data, |[byte]| byte.into()),
            GL_SHORT => read(n, data, |bytes| i16::from_ne_bytes(bytes) as u32),
            GL_UNSIGNED_SHORT => read(n, data, |bytes| u16::from_ne_bytes(bytes).into()),
            GL_INT | GL_UNSIGNED_INT => read(n, data, u32::from_ne_bytes),
            GL_FLOAT => read(n, data, |bytes| f32::from_ne_bytes(bytes).floor() as i64 as u32),
            GL_2_BYTES => read(n, data, |bytes| u16::from_be_bytes(bytes).into()),
            GL_3_BYTES => read(n, data, |[high, middle, low]| u32::from_be_bytes([0, high, middle, low])),
            GL_4_BYTES => read(n, data, u32::from_be_bytes),
            _ => Err(bad_token(ty)),
        }
    }
}

unsafe fn read<const BYTES: usize>(n: i32, data: *const u8, offset: impl Fn([u8; BYTES]) -> u32) -> Result<Vec<u32>> {
    // SAFETY: the caller's promise.
    Ok(unsafe { values(data.cast(), n) }?.iter().copied().map(offset).collect())
}
