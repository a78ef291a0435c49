//! Buffer objects.

use texenv::{BufferAccess, BufferParameterName, BufferTarget, BufferUsage, Context, Result};

use super::arguments::{input, length};

/// # Safety
/// `data` is null or has `len` bytes.
pub unsafe fn define(
    gl: &mut Context,
    target: BufferTarget,
    len: isize,
    data: *const u8,
    usage: BufferUsage,
) -> Result {
    match data.is_null() {
        true => gl.buffer_data_zeroed(target, length(len)?, usage),
        // SAFETY: the caller's promise.
        false => gl.buffer_data(target, unsafe { input(data, len) }?, usage),
    }
}

pub fn map(gl: &mut Context, target: BufferTarget, access: BufferAccess) -> Result<*mut u8> {
    gl.map_buffer(target, access)?;
    mapped_address(gl, target)
}

/// Null if the buffer is not mapped. The library leaves the bytes alone, and in place, while it is.
pub fn mapped_address(gl: &mut Context, target: BufferTarget) -> Result<*mut u8> {
    match gl.get_buffer_parameter(target, BufferParameterName::Mapped)?.bool() {
        true => gl.with_mapped_buffer(target, <[u8]>::as_mut_ptr),
        false => Ok(std::ptr::null_mut()),
    }
}
