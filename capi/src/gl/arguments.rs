//! Tokens, sizes and pointers as the Rust API wants them.
//!
//! Each unsafe function needs its pointer to be null, or valid for as many values as it is told of.

use std::borrow::Cow;

use texenv::{Error, ErrorCode, Pointer, Result, Value};

use crate::memory;

/// The one token of the drafts that is decoded here and not in the library.
pub const GL_TEXTURE0_EXT: u32 = 0x83C6;

#[cold]
pub fn error(code: ErrorCode, message: impl Into<String>) -> Error {
    Error::new(code, "", message)
}

#[cold]
pub fn bad_token(token: u32) -> Error {
    error(ErrorCode::InvalidEnum, format!("the token {token:#06x} is not accepted"))
}

#[cold]
pub fn bad_pointer() -> Error {
    error(ErrorCode::InvalidValue, "a pointer is null, or cannot point at that much data")
}

#[cold]
fn negative(number: isize) -> Error {
    error(ErrorCode::InvalidValue, format!("a size, count or level of {number} is negative"))
}

#[inline]
pub fn token<T: TryFrom<u32, Error = Error>>(token: u32) -> Result<T> {
    token.try_into()
}

/// Checks an argument that has one legal value.
pub fn only(token: u32, legal: u32) -> Result {
    if token == legal { Ok(()) } else { Err(bad_token(token)) }
}

/// The place of a token in a run of 32, such as the texture units.
#[inline(always)]
pub fn nth(token: u32, first: u32) -> Result<u32> {
    let index = token.wrapping_sub(first);
    if index < 32 { Ok(index) } else { Err(bad_token(token)) }
}

#[inline]
pub fn size(number: i32) -> Result<u32> {
    number.try_into().map_err(|_| negative(number as isize))
}

#[inline]
pub fn sizes<const N: usize>(numbers: [i32; N]) -> Result<[u32; N]> {
    numbers.iter().try_for_each(|&number| size(number).map(drop))?;
    Ok(numbers.map(i32::cast_unsigned))
}

/// A `GLsizei` or a `GLsizeiptr`.
#[inline]
pub fn length(number: impl TryInto<isize>) -> Result<usize> {
    let number = number.try_into().unwrap_or(-1);
    number.try_into().map_err(|_| negative(number))
}

/// The address of an array, or its offset in a buffer.
#[inline]
pub fn pointer(at: *const u8) -> Pointer {
    Pointer::Offset(at.expose_provenance())
}

#[inline(always)]
pub unsafe fn array<T, const N: usize>(values: *const T) -> Result<[T; N]> {
    // SAFETY: the caller's promise.
    if values.is_null() { Err(bad_pointer()) } else { Ok(unsafe { values.cast::<[T; N]>().read_unaligned() }) }
}

pub unsafe fn input<'a>(bytes: *const u8, count: impl TryInto<isize>) -> Result<&'a [u8]> {
    // SAFETY: the caller's promise.
    unsafe { memory::slice(bytes, length(count)?) }.ok_or_else(bad_pointer)
}

/// [`input`] for anything wider than a byte, which a program need not have aligned.
pub unsafe fn values<'a, T: Copy>(first: *const T, count: impl TryInto<isize>) -> Result<Cow<'a, [T]>> {
    // SAFETY: the caller's promise.
    unsafe { memory::aligned(first, length(count)?) }.ok_or_else(bad_pointer)
}

pub unsafe fn output<'a>(out: *mut u8, count: impl TryInto<isize>) -> Result<&'a mut [u8]> {
    // SAFETY: the caller's promise.
    unsafe { memory::slice_mut(out, length(count)?) }.ok_or_else(bad_pointer)
}

pub unsafe fn store<T: Copy>(out: *mut T, values: &[T]) -> Result {
    // SAFETY: the caller's promise. Bytes need no alignment.
    unsafe {
        output(out.cast::<u8>(), size_of_val(values))?
            .as_mut_ptr()
            .copy_from(values.as_ptr().cast(), size_of_val(values))
    };
    Ok(())
}

/// Stores the names that `generate` makes, which it is not asked to unless they have a place.
pub unsafe fn new_names(out: *mut u32, count: i32, generate: impl FnOnce(u32) -> Result<Vec<u32>>) -> Result {
    // SAFETY: the caller's promise.
    unsafe {
        output(out.cast(), length(count)?.saturating_mul(size_of::<u32>()))?;
        store(out, &generate(size(count)?)?)
    }
}

/// A type that queries give their results in.
pub trait Answer: Copy {
    fn from_value(value: &Value) -> Vec<Self>;
}

macro_rules! answers {
    ($($ty:ty => |$value:ident| $numbers:expr;)+) => {$(
        impl Answer for $ty {
            fn from_value($value: &Value) -> Vec<Self> {
                $numbers
            }
        }
    )+};
}

answers! {
    u8 => |value| value.bools().into_iter().map(u8::from).collect();
    i32 => |value| value.ints();
    f32 => |value| value.floats();
    f64 => |value| value.doubles().to_vec();
}

pub unsafe fn answer<T: Answer>(out: *mut T, value: impl Into<Value>) -> Result {
    // SAFETY: the caller's promise.
    unsafe { store(out, &T::from_value(&value.into())) }
}
