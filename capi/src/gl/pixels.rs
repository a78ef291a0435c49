//! Images, bitmaps and pixel maps in the program's memory or in a pixel buffer.
//!
//! Each unsafe function needs its pointer to be null, or valid for what the arguments and the pixel store describe.

use texenv::{BufferTarget, Context, ErrorCode, PixelFormat, PixelMap, PixelType, Pixels, Query, Result};

use super::arguments::{error, input, size, sizes, store, token, values};
use super::number::Number;
use super::pixel_buffers;
use crate::memory;

/// An image that GL reads. Without `data` it reads none, even from a buffer.
pub unsafe fn source<'a, const N: usize>(
    gl: &Context,
    size: [i32; N],
    format: u32,
    ty: u32,
    data: impl Into<Option<*const u8>>,
) -> Result<Pixels<'a>> {
    let (size, ty): (_, PixelType) = (sizes(size)?, token(ty)?);
    // A packed type names the formats that it goes with; any other value is a mismatch, token or not.
    let mismatch = || error(ErrorCode::InvalidOperation, format!("type {ty:?} does not pack format {format:#06x}"));
    let format = token(format).map_err(|unknown| if ty.is_packed() { mismatch() } else { unknown })?;
    Ok(match data.into() {
        Some(offset) if pixel_buffers::unpacks(gl) => Pixels::in_buffer(format, ty, offset.addr()),
        Some(data) if !data.is_null() => {
            // SAFETY: the caller's promise.
            Pixels::new(format, ty, unsafe { input(data, gl.unpacked_len(&size, format, ty)?) }?)
        }
        _ => Pixels::none(format, ty),
    })
}

/// Room for an image that GL writes. It is empty if the arguments are wrong, for the library to say in what way.
pub unsafe fn destination<'a>(
    gl: &Context,
    size: &[u32],
    format: PixelFormat,
    ty: PixelType,
    out: *mut u8,
) -> Result<&'a mut [u8]> {
    let len = gl.packed_len(size, format, ty).unwrap_or_default();
    let out = match pixel_buffers::packs(gl) {
        true => gl.with_pixel_buffer(BufferTarget::PixelPack, out.addr(), len, ty.bytes(), <[u8]>::as_mut_ptr)?,
        false => out,
    };
    // SAFETY: the caller's promise, or the buffer's check.
    Ok(unsafe { memory::slice_mut(out, len) }.unwrap_or_default())
}

pub unsafe fn bitmap<'a>(gl: &Context, size: [u32; 2], bits: *const u8) -> Result<&'a [u8]> {
    let len = gl.unpacked_len(&size, PixelFormat::ColorIndex, PixelType::Bitmap)?;
    // SAFETY: the caller's promise, or the buffer's check.
    unsafe { input(pixel_buffers::source(gl, bits, len)?, len) }
}

/// With no bits it only moves the raster position.
pub unsafe fn draw_bitmap(
    gl: &mut Context,
    size: [u32; 2],
    origin: [f32; 2],
    advance: [f32; 2],
    bits: *const u8,
) -> Result<Result> {
    let size = if bits.is_null() && !pixel_buffers::unpacks(gl) { [0, 0] } else { size };
    // SAFETY: the caller's promise.
    Ok(gl.bitmap(size, origin, advance, unsafe { bitmap(gl, size, bits) }?))
}

pub unsafe fn read(
    gl: &mut Context,
    origin: [i32; 2],
    size: [u32; 2],
    format: PixelFormat,
    ty: PixelType,
    out: *mut u8,
) -> Result {
    if pixel_buffers::packs(gl) {
        return gl.read_pixels_into_buffer(origin, size, format, ty, out.addr());
    }
    // SAFETY: the caller's promise.
    gl.read_pixels(origin, size, format, ty, unsafe { destination(gl, &size, format, ty, out) }?)
}

pub unsafe fn get_stipple(gl: &Context, out: *mut u8) -> Result {
    // SAFETY: the caller's promise.
    gl.get_polygon_stipple(unsafe { destination(gl, &[32, 32], PixelFormat::ColorIndex, PixelType::Bitmap, out) }?)
}

/// A type that pixel maps are given and read in.
pub trait MapEntry: Number {
    fn from_index(index: f32) -> Self;
    fn from_component(component: f32) -> Self;
}

impl MapEntry for f32 {
    fn from_index(index: f32) -> Self {
        index
    }

    fn from_component(component: f32) -> Self {
        component
    }
}

macro_rules! integer_entries {
    ($($ty:ty),+) => {$(
        impl MapEntry for $ty {
            fn from_index(index: f32) -> Self {
                index.round() as Self
            }

            fn from_component(component: f32) -> Self {
                (f64::from(component) * f64::from(Self::MAX)).round() as Self
            }
        }
    )+};
}

integer_entries!(u16, u32);

pub unsafe fn set_map<T: MapEntry>(gl: &mut Context, map: PixelMap, n: i32, entries: *const T) -> Result<Result> {
    let max = gl.get(Query::MaxPixelMapTable)?.int();
    if size(n)? > max as u32 {
        return Err(error(ErrorCode::InvalidValue, format!("a map holds at most {max} entries, not {n}")));
    }
    let convert = if map.holds_indices() { T::float } else { T::normalized };
    let entries = pixel_buffers::source(gl, entries, size(n)? as usize)?;
    // SAFETY: the caller's promise.
    let entries: Vec<_> = unsafe { values(entries, n) }?.iter().copied().map(convert).collect();
    Ok(gl.pixel_map(map, &entries))
}

pub unsafe fn get_map<T: MapEntry>(gl: &Context, map: PixelMap, out: *mut T) -> Result {
    let convert = if map.holds_indices() { T::from_index } else { T::from_component };
    let entries: Vec<_> = gl.get_pixel_map(map)?.into_iter().map(convert).collect();
    // SAFETY: the caller's promise.
    unsafe { store(pixel_buffers::destination(gl, out, entries.len())?, &entries) }
}
