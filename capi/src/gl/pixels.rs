//! Images, bitmaps and pixel maps in the program's memory.
//!
//! Each unsafe function needs its pointer to be null, or valid for what the arguments and the pixel store describe.

use texenv::{Context, ErrorCode, PixelFormat, PixelMap, PixelType, Pixels, Query, Result};

use super::arguments::{error, input, size, sizes, store, token, values};
use super::number::Number;
use crate::memory;

/// An image that GL reads.
pub unsafe fn source<'a, const N: usize>(
    gl: &Context,
    size: [i32; N],
    format: u32,
    ty: u32,
    data: *const u8,
) -> Result<Pixels<'a>> {
    let (size, ty): (_, PixelType) = (sizes(size)?, token(ty)?);
    // A packed type names the formats that it goes with; any other value is a mismatch, token or not.
    let mismatch = || error(ErrorCode::InvalidOperation, format!("type {ty:?} does not pack format {format:#06x}"));
    let format = token(format).map_err(|unknown| if ty.is_packed() { mismatch() } else { unknown })?;
    if data.is_null() {
        return Ok(Pixels::none(format, ty));
    }
    // SAFETY: the caller's promise.
    Ok(Pixels::new(format, ty, unsafe { input(data, gl.unpacked_len(&size, format, ty)?) }?))
}

/// Room for an image that GL writes. It is empty if the arguments are wrong, for the library to say in what way.
pub unsafe fn destination<'a>(
    gl: &Context,
    size: &[u32],
    format: PixelFormat,
    ty: PixelType,
    out: *mut u8,
) -> &'a mut [u8] {
    // SAFETY: the caller's promise.
    unsafe { memory::slice_mut(out, gl.packed_len(size, format, ty).unwrap_or_default()) }.unwrap_or_default()
}

pub unsafe fn bitmap<'a>(gl: &Context, size: [u32; 2], bits: *const u8) -> Result<&'a [u8]> {
    // SAFETY: the caller's promise.
    unsafe { input(bits, gl.unpacked_len(&size, PixelFormat::ColorIndex, PixelType::Bitmap)?) }
}

/// With no bits it only moves the raster position.
pub unsafe fn draw_bitmap(
    gl: &mut Context,
    size: [u32; 2],
    origin: [f32; 2],
    advance: [f32; 2],
    bits: *const u8,
) -> Result<Result> {
    let size = if bits.is_null() { [0, 0] } else { size };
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
    // SAFETY: the caller's promise.
    gl.read_pixels(origin, size, format, ty, unsafe { destination(gl, &size, format, ty, out) })
}

pub unsafe fn get_stipple(gl: &Context, out: *mut u8) -> Result {
    // SAFETY: the caller's promise.
    gl.get_polygon_stipple(unsafe { destination(gl, &[32, 32], PixelFormat::ColorIndex, PixelType::Bitmap, out) })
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
    // SAFETY: the caller's promise.
    let entries: Vec<_> = unsafe { values(entries, n) }?.iter().copied().map(convert).collect();
    Ok(gl.pixel_map(map, &entries))
}

pub unsafe fn get_map<T: MapEntry>(gl: &Context, map: PixelMap, out: *mut T) -> Result {
    let convert = if map.holds_indices() { T::from_index } else { T::from_component };
    let entries: Vec<_> = gl.get_pixel_map(map)?.into_iter().map(convert).collect();
    // SAFETY: the caller's promise.
    unsafe { store(out, &entries) }
}
