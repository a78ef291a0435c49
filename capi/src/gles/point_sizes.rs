//! OES_point_size_array. A draw of such points is split into runs of one size, which the renderer merges again.

use texenv::{BufferTarget, Context, IndexType, Indices, Primitive, Query, Result};

use super::fixed::from_fixed;
use crate::gl::arguments::{bad_pointer, bad_token, input, size, token};
use crate::system::Session;
use crate::tokens::*;

#[derive(Clone, Copy, Default)]
pub struct PointSizes {
    pub is_enabled: bool,
    pub is_fixed: bool,
    pub stride: u32,
    /// An offset, if there is a buffer.
    pub address: usize,
    pub buffer: u32,
}

pub fn describe(session: &mut Session, ty: u32, stride: u32, at: *const u8) -> Result {
    if ty != GL_FIXED && ty != GL_FLOAT {
        return Err(bad_token(ty));
    }
    let (address, buffer) = (at.expose_provenance(), session.gl.get(Query::ArrayBufferBinding)?.int() as u32);
    session.point_sizes = PointSizes { is_fixed: ty == GL_FIXED, stride, address, buffer, ..session.point_sizes };
    Ok(())
}

/// Gives `false` for one of the other arrays of OpenGL ES.
pub fn switch(session: &mut Session, array: u32, on: bool) -> Result<bool> {
    match array {
        GL_POINT_SIZE_ARRAY_OES => session.point_sizes.is_enabled = on,
        GL_VERTEX_ARRAY | GL_NORMAL_ARRAY | GL_COLOR_ARRAY | GL_TEXTURE_COORD_ARRAY => return Ok(false),
        _ => return Err(bad_token(array)),
    }
    Ok(true)
}

/// To be called when buffers are deleted.
pub fn forget_buffers(session: &mut Session, names: &[u32]) {
    let sizes = &mut session.point_sizes;
    if sizes.buffer != 0 && names.contains(&sizes.buffer) {
        (sizes.buffer, sizes.address) = (0, 0);
    }
}

/// Whether a draw reads the sizes. It also refuses the primitives that OpenGL ES lacks.
#[inline]
pub fn are_used(session: &Session, primitive: u32) -> Result<bool> {
    match primitive {
        GL_POINTS => Ok(session.point_sizes.is_enabled),
        GL_LINES..=GL_TRIANGLE_FAN => Ok(false),
        _ => Err(bad_token(primitive)),
    }
}

/// # Safety
/// The enabled arrays hold the elements.
pub unsafe fn draw_arrays(session: &mut Session, first: i32, count: i32) -> Result<Result> {
    let (first, count) = (size(first)?, size(count)?);
    // SAFETY: the caller's promise.
    Ok(unsafe { draw(session, first..first + count) })
}

/// # Safety
/// `at` is null or leads to `count` indices, and the enabled arrays hold their elements.
pub unsafe fn draw_elements(session: &mut Session, count: i32, ty: u32, at: *const u8) -> Result<Result> {
    let width = match token(ty)? {
        IndexType::UnsignedByte => 1,
        IndexType::UnsignedShort => 2,
        _ => 4,
    };
    let (gl, len) = (&mut session.gl, (size(count)? as usize).saturating_mul(width));
    let buffer = gl.get(Query::ElementArrayBufferBinding)?.int() as u32;
    // SAFETY: the caller's promise.
    let bytes = unsafe { read(gl, buffer, at.expose_provenance(), len) }?;
    let index = |bytes: &[u8]| match *bytes {
        [low, high] => u16::from_ne_bytes([low, high]).into(),
        [a, b, c, d] => u32::from_ne_bytes([a, b, c, d]),
        _ => bytes[0].into(),
    };
    // SAFETY: the caller's promise.
    Ok(unsafe { draw(session, bytes.chunks_exact(width).map(index)) })
}

/// # Safety
/// The enabled arrays hold the elements.
unsafe fn draw(session: &mut Session, elements: impl Iterator<Item = u32> + Clone) -> Result {
    const BYTES: usize = 4;
    let (gl, PointSizes { is_fixed, stride, address, buffer, .. }) = (&mut session.gl, session.point_sizes);
    let Some((first, last)) = elements.clone().min().zip(elements.clone().max()) else { return Ok(()) };
    let offset = |steps: u32| (steps as usize).saturating_mul(if stride == 0 { BYTES } else { stride as usize });
    let start = (buffer != 0 || address != 0).then(|| address.wrapping_add(offset(first))).ok_or_else(bad_pointer)?;
    // SAFETY: the caller's promise.
    let bytes = unsafe { read(gl, buffer, start, offset(last - first).saturating_add(BYTES)) }?;
    let size_of = |&element: &u32| {
        let number = std::array::from_fn(|byte| bytes[offset(element - first) + byte]);
        if is_fixed { from_fixed(i32::from_ne_bytes(number)) } else { f32::from_ne_bytes(number) }
    };
    let (elements, size_before): (Vec<_>, _) = (elements.collect(), gl.get(Query::PointSize)?.float());
    let drawn = elements.chunk_by(|a, b| size_of(a) == size_of(b)).try_for_each(|run| {
        gl.point_size(size_of(&run[0]).max(f32::MIN_POSITIVE))?;
        gl.draw_elements(Primitive::Points, Indices::U32(run))
    });
    drawn.and(gl.point_size(size_before))
}

/// Bytes of a buffer, or of the program's memory for buffer 0.
///
/// # Safety
/// Without a buffer, `address` is 0 or that of `len` bytes.
unsafe fn read(gl: &mut Context, buffer: u32, address: usize, len: usize) -> Result<Vec<u8>> {
    if buffer == 0 {
        // SAFETY: the caller's promise.
        return unsafe { input(std::ptr::with_exposed_provenance(address), len) }.map(<[u8]>::to_vec);
    }
    let (target, bound) = (BufferTarget::Array, gl.get(Query::ArrayBufferBinding)?.int() as u32);
    gl.bind_buffer(target, buffer)?;
    let bytes = gl.get_buffer_parameter(target, texenv::BufferParameterName::Size).and_then(|size| {
        // One byte too many is enough for the library to refuse.
        let mut bytes = vec![0; len.min(size.int() as usize + 1)];
        gl.get_buffer_sub_data(target, address, &mut bytes).map(|()| bytes)
    });
    gl.bind_buffer(target, bound).and(bytes)
}
