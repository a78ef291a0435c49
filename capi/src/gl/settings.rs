//! Parameters that come as a name and one number, or as a name and a pointer to as many as it takes.
//!
//! Each unsafe function needs such a pointer to be null, or valid for that many.

use texenv::{Context, Error, Query, RawValues, Result};

use super::arguments::{bad_pointer, token};

/// The longest parameter is a texgen line.
pub const MAX_VALUES: usize = 7;

/// A typed parameter of the Rust API.
pub trait Setting: Sized {
    type Name: TryFrom<u32, Error = Error> + Copy;

    fn value_count(name: Self::Name) -> usize;
    fn decode(name: Self::Name, values: RawValues<'_>) -> Result<Self>;
}

macro_rules! settings {
    ($($($setting:ident)::+: $($name:ident)::+,)+) => {$(
        impl Setting for texenv::$($setting)::+ {
            type Name = texenv::$($name)::+;

            #[inline]
            fn value_count(name: Self::Name) -> usize {
                name.value_count()
            }

            #[inline]
            fn decode(name: Self::Name, values: RawValues<'_>) -> Result<Self> {
                Self::from_raw(name, values)
            }
        }
    )+};
}

settings! {
    ColorTableParameter: ColorTableParameterName,
    FogParameter: FogParameterName,
    Light: LightName,
    LightModel: LightModelName,
    Material: MaterialName,
    nv::Parameter: nv::ParameterName,
    PixelStore: PixelStoreName,
    PixelTexGenParameter: PixelTexGenParameterName,
    PixelTransfer: PixelTransferName,
    PointParameter: PointParameterName,
    TexEnv: TexEnvName,
    TexGen: TexGenName,
    TexParameter: TexParameterName,
}

/// The type of a call's numbers.
pub trait Element: Copy + Default {
    /// Decodes the first `len` of the values.
    fn decode<S: Setting>(name: S::Name, values: [Self; MAX_VALUES], len: usize) -> Result<S>;
}

impl Element for i32 {
    fn decode<S: Setting>(name: S::Name, values: [Self; MAX_VALUES], len: usize) -> Result<S> {
        S::decode(name, RawValues::Ints(&values[..len]))
    }
}

impl Element for f32 {
    fn decode<S: Setting>(name: S::Name, values: [Self; MAX_VALUES], len: usize) -> Result<S> {
        S::decode(name, RawValues::Floats(&values[..len]))
    }
}

impl Element for f64 {
    fn decode<S: Setting>(name: S::Name, values: [Self; MAX_VALUES], len: usize) -> Result<S> {
        f32::decode(name, values.map(|value| value as f32), len)
    }
}

/// The scalar or the vector form of a call's last argument.
pub trait Values: Copy {
    type Element: Element;

    /// Fills `out` as far as there are values, and says how far that is.
    unsafe fn read(self, out: &mut [Self::Element]) -> Result<usize>;
}

impl<T: Element> Values for [T; 1] {
    type Element = T;

    unsafe fn read(self, out: &mut [T]) -> Result<usize> {
        out[0] = self[0];
        Ok(1)
    }
}

impl<T: Element> Values for *const T {
    type Element = T;

    unsafe fn read(self, out: &mut [T]) -> Result<usize> {
        if self.is_null() {
            return Err(bad_pointer());
        }
        for (index, value) in out.iter_mut().enumerate() {
            // SAFETY: the caller's promise.
            *value = unsafe { self.add(index).read_unaligned() };
        }
        Ok(out.len())
    }
}

#[inline]
unsafe fn read<S: Setting, V: Values>(name: u32, values: V, pads: impl FnOnce() -> bool) -> Result<S> {
    let name = token(name)?;
    let (mut numbers, wanted) = ([V::Element::default(); MAX_VALUES], S::value_count(name));
    // SAFETY: the caller's promise.
    let given = unsafe { values.read(&mut numbers[..wanted]) }?;
    Element::decode(name, numbers, if given < wanted && pads() { wanted } else { given })
}

pub unsafe fn setting<S: Setting>(name: u32, values: impl Values) -> Result<S> {
    // SAFETY: the caller's promise.
    unsafe { read(name, values, || false) }
}

/// A scalar stands for a vector that goes on with zeros. GL forbids that, but Mesa allows it, so programs do it.
pub unsafe fn padded_setting<S: Setting>(name: u32, values: impl Values) -> Result<S> {
    // SAFETY: the caller's promise.
    unsafe { read(name, values, || true) }
}

/// For textures Mesa allows it only in a list. Between Begin and End the call has a graver fault.
pub unsafe fn texture_setting<S: Setting>(gl: &Context, name: u32, values: impl Values) -> Result<S> {
    let pads = || gl.is_inside_begin_end() || gl.get(Query::ListIndex).is_ok_and(|open_list| open_list.bool());
    // SAFETY: the caller's promise.
    unsafe { read(name, values, pads) }
}
