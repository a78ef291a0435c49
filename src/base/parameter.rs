//! Parameters that GL passes as a name and an array of numbers.

use glam::{Vec3, Vec4};

use super::Result;

/// The values of a parameter as GL's `i`, `iv`, `f` and `fv` calls pass them.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum RawValues<'a> {
    /// Integers. A colour spans the whole range of `i32`.
    Ints(&'a [i32]),
    /// Floats. An integer or a token is rounded.
    Floats(&'a [f32]),
}

impl RawValues<'_> {
    pub(crate) fn require(self, needed: usize) -> Result<Self> {
        let given = match self {
            Self::Ints(values) => values.len(),
            Self::Floats(values) => values.len(),
        };
        // GL refuses the name of a vector parameter in the scalar form of a call.
        ensure!(given >= needed, InvalidEnum, "the parameter takes {needed} values, not {given}");
        Ok(self)
    }

    pub(crate) fn int(self, index: usize) -> i32 {
        match self {
            Self::Ints(values) => values[index],
            Self::Floats(values) => values[index].round() as i32,
        }
    }

    fn float(self, index: usize) -> f32 {
        match self {
            Self::Ints(values) => values[index] as f32,
            Self::Floats(values) => values[index],
        }
    }
}

/// A way to read a typed value from the first `LEN` raw ones.
pub trait Decode {
    type Output;
    const LEN: usize;

    fn decode(raw: RawValues<'_>) -> Result<Self::Output>;
}

/// Reads four values as a colour.
pub struct Rgba;

macro_rules! decoders {
    ($($kind:ty => $output:ty, $len:literal, |$raw:ident| $body:expr;)+) => {$(
        impl Decode for $kind {
            type Output = $output;
            const LEN: usize = $len;

            fn decode($raw: RawValues<'_>) -> Result<$output> {
                Ok($body)
            }
        }
    )+};
}

decoders! {
    f32 => f32, 1, |raw| raw.float(0);
    i32 => i32, 1, |raw| raw.int(0);
    bool => bool, 1, |raw| raw.float(0) != 0.0;
    u32 => u32, 1, |raw| unsigned(raw, 0)?;
    [u32; 2] => [u32; 2], 2, |raw| [unsigned(raw, 0)?, unsigned(raw, 1)?];
    [u32; 3] => [u32; 3], 3, |raw| [unsigned(raw, 0)?, unsigned(raw, 1)?, unsigned(raw, 2)?];
    [i32; 4] => [i32; 4], 4, |raw| std::array::from_fn(|index| raw.int(index));
    [f32; 7] => [f32; 7], 7, |raw| std::array::from_fn(|index| raw.float(index));
    Vec3 => Vec3, 3, |raw| std::array::from_fn(|index| raw.float(index)).into();
    Vec4 => Vec4, 4, |raw| std::array::from_fn(|index| raw.float(index)).into();
    Rgba => Vec4, 4, |raw| match raw {
        RawValues::Ints(_) => Vec4::decode(raw)? / i32::MAX as f32,
        RawValues::Floats(_) => Vec4::decode(raw)?,
    };
}

fn unsigned(raw: RawValues<'_>, index: usize) -> Result<u32> {
    let value = raw.int(index);
    u32::try_from(value).map_err(|_| error!(InvalidValue, "{value} is negative"))
}

/// The decoder of a parameter: the one that it names, or else its own type.
macro_rules! decoder {
    ($payload:ty) => {
        $payload
    };
    ($payload:ty, $kind:ty) => {
        $kind
    };
}

/// Declares an enum of parameters with their values, and the enum of their names that queries take.
macro_rules! parameters {
    ($(
        $(#[$meta:meta])*
        pub enum $name:ident named by $names:ident {
            $(
                $(#[$variant_meta:meta])*
                $variant:ident($payload:ty $(as $kind:ty)?) = $token:literal $(as $($c_name:literal)|+)?,
            )+
        }
        $(read only {
            $($(#[$read_meta:meta])* $read_only:ident = $read_token:literal $(as $($read_c_name:literal)|+)?,)+
        })?
    )+) => {$(
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum $name {$(
            $(#[$variant_meta])*
            #[doc = token_doc!($token $($($c_name)+)?)]
            $(#[doc(alias($($c_name),+))])?
            $variant($payload),
        )+}

        tokens! {
            #[doc = concat!("The name of a [`", stringify!($name), "`].")]
            pub enum $names {
                $(
                    #[doc = concat!("Names [`", stringify!($name), "::", stringify!($variant), "`].")]
                    $variant = $token $(as $($c_name)|+)?,
                )+
                $($($(#[$read_meta])* $read_only = $read_token $(as $($read_c_name)|+)?,)+)?
            }
        }

        impl $names {
            /// How many numbers GL passes for this parameter.
            pub const fn value_count(self) -> usize {
                match self {
                    $(Self::$variant => <decoder!($payload $(, $kind)?) as $crate::base::Decode>::LEN,)+
                    $($(Self::$read_only => 1,)+)?
                }
            }
        }

        impl $name {
            /// Reads the parameter from the numbers that GL's own calls pass.
            pub fn from_raw(name: $names, raw: $crate::base::RawValues<'_>) -> $crate::base::Result<Self> {
                let raw = raw.require(name.value_count())?;
                match name {
                    $($names::$variant => {
                        <decoder!($payload $(, $kind)?) as $crate::base::Decode>::decode(raw).map(Self::$variant)
                    })+
                    $($($names::$read_only => Err(error!(InvalidEnum, "{name:?} can only be read")),)+)?
                }
            }
        }
    )+};
}
