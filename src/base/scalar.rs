//! The numbers that a caller's slice is made of, so that bytes are not read as another type in silence.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberKind {
    Signed,
    Unsigned,
    Float,
}

/// A primitive number type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scalar {
    pub kind: NumberKind,
    pub bytes: usize,
}

impl Scalar {
    pub const U8: Self = Self { kind: NumberKind::Unsigned, bytes: 1 };
    pub const U32: Self = Self { kind: NumberKind::Unsigned, bytes: 4 };
    pub const F32: Self = Self { kind: NumberKind::Float, bytes: 4 };

    /// The number inside any nest of references, slices, arrays, `Vec`s and glam's vectors. `None` for other types.
    ///
    /// The calls that ask take any `Pod` or `Into<Pointer>`, and a type's name is all that such a bound tells.
    /// A name that is not understood only spares the caller a check.
    pub fn inside<T: ?Sized>() -> Option<Self> {
        let mut name = std::any::type_name::<T>();
        // glam has a module for each number type.
        while let Some(inner) = ["&", "[", "alloc::vec::Vec<", "glam::"].iter().find_map(|nest| name.strip_prefix(nest))
        {
            name = inner;
        }
        let (letter, bits) = name.split([';', ']', '>', ':']).next()?.split_at_checked(1)?;
        let kind = match letter {
            "i" => NumberKind::Signed,
            "u" => NumberKind::Unsigned,
            "f" => NumberKind::Float,
            _ => return None,
        };
        Some(Self { kind, bytes: bits.parse::<usize>().ok()? / 8 })
    }

    /// Whether a slice of this type can be meant as groups of `count` values of another: pixels, or an array's elements.
    ///
    /// Bytes can hold anything, a word can hold bytes or one whole group, and a sign changes no bits.
    pub fn can_hold(self, other: Self, count: usize) -> bool {
        let is_word = self == Self::U32 && other.bytes == 1
            || self.kind == NumberKind::Unsigned && self.bytes == count * other.bytes;
        let is_float = [self, other].map(|scalar| scalar.kind == NumberKind::Float);
        self == Self::U8 || is_word || self.bytes == other.bytes && is_float[0] == is_float[1]
    }
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = match self.kind {
            NumberKind::Signed => 'i',
            NumberKind::Unsigned => 'u',
            NumberKind::Float => 'f',
        };
        write!(f, "{letter}{}", 8 * self.bytes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn name<T: ?Sized>() -> Option<String> {
        Scalar::inside::<T>().map(|scalar| scalar.to_string())
    }

    #[test]
    fn the_number_is_found_in_every_nest() {
        let found = [name::<&[[f64; 2]; 3]>(), name::<&Vec<u16>>(), name::<&[glam::Vec3A]>(), name::<glam::IVec2>()];
        assert_eq!(found, ["f64", "u16", "f32", "i32"].map(|name| Some(name.to_owned())));
        assert_eq!([name::<&[Scalar]>(), name::<(f32, u8)>(), name::<()>()], [None, None, None]);
    }
}
