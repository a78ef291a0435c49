//! Pointer arguments that are offsets while a pixel buffer is bound.

use texenv::{BufferTarget, Context, Result};

pub fn unpacks(gl: &Context) -> bool {
    gl.buffer_binding(BufferTarget::PixelUnpack) != 0
}

pub fn packs(gl: &Context) -> bool {
    gl.buffer_binding(BufferTarget::PixelPack) != 0
}

/// Where a command finds `count` values. The address is good for that command alone.
pub fn source<T>(gl: &Context, at: *const T, count: usize) -> Result<*const T> {
    if unpacks(gl) { address(gl, BufferTarget::PixelUnpack, at, count).map(<*mut T>::cast_const) } else { Ok(at) }
}

/// Where a command puts `count` values. The address is good for that command alone.
pub fn destination<T>(gl: &Context, at: *mut T, count: usize) -> Result<*mut T> {
    if packs(gl) { address(gl, BufferTarget::PixelPack, at, count) } else { Ok(at) }
}

fn address<T>(gl: &Context, target: BufferTarget, offset: *const T, count: usize) -> Result<*mut T> {
    let size = size_of::<T>();
    gl.with_pixel_buffer(target, offset.addr(), count.saturating_mul(size), size, |bytes| bytes.as_mut_ptr().cast())
}
