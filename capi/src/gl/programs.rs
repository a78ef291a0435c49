//! Assembly programs.

use texenv::{Context, ProgramTarget, Result};

use super::arguments::{input, only, store, token};
use super::state::address_of;
use crate::tokens::*;

/// # Safety
/// `string` is null or has `len` bytes.
pub unsafe fn load(gl: &mut Context, target: u32, format: u32, len: i32, string: *const u8) -> Result<Result> {
    only(format, GL_PROGRAM_FORMAT_ASCII_ARB)?;
    // SAFETY: the caller's promise.
    Ok(gl.program_string(token(target)?, unsafe { input(string, len) }?))
}

/// # Safety
/// `out` is null or has room for the string, which gets no terminator.
pub unsafe fn get_string(gl: &Context, target: ProgramTarget, name: u32, out: *mut u8) -> Result {
    only(name, GL_PROGRAM_STRING_ARB)?;
    // SAFETY: the caller's promise.
    unsafe { store(out, &gl.get_program_string(target)?) }
}

pub fn attribute_pointer(gl: &Context, index: u32, name: u32) -> Result<*mut u8> {
    only(name, GL_VERTEX_ATTRIB_ARRAY_POINTER)?;
    Ok(std::ptr::with_exposed_provenance_mut(address_of(gl.get_vertex_attrib_pointer(index)?)))
}
