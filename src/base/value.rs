//! The answer to a query.

use glam::{Mat4, Vec3, Vec4};

use super::Rect;

/// One or more numbers from a query, which convert as in `glGetIntegerv`, `glGetFloatv` and their kin.
#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    numbers: Vec<f64>,
    /// Colours, normals and depths span the whole range of an integer.
    normalized: bool,
}

impl Value {
    pub(crate) fn from_numbers<T: Into<f64>>(numbers: impl IntoIterator<Item = T>) -> Self {
        Self { numbers: numbers.into_iter().map(Into::into).collect(), normalized: false }
    }

    pub(crate) fn normalized(value: impl Into<Self>) -> Self {
        Self { normalized: true, ..value.into() }
    }

    /// The numbers at full precision.
    pub fn doubles(&self) -> &[f64] {
        &self.numbers
    }

    /// The numbers as floats.
    pub fn floats(&self) -> Vec<f32> {
        self.numbers.iter().map(|&number| number as f32).collect()
    }

    /// The numbers rounded. For colours, normals and depths, 1.0 becomes `i32::MAX`.
    pub fn ints(&self) -> Vec<i32> {
        let scale = if self.normalized { f64::from(i32::MAX) } else { 1.0 };
        self.numbers.iter().map(|number| (number * scale).round() as i32).collect()
    }

    /// Whether each number differs from zero.
    pub fn bools(&self) -> Vec<bool> {
        self.numbers.iter().map(|&number| number != 0.0).collect()
    }

    /// The first of [`floats`](Self::floats), or 0.
    pub fn float(&self) -> f32 {
        self.floats().first().copied().unwrap_or_default()
    }

    /// The first of [`ints`](Self::ints), or 0.
    pub fn int(&self) -> i32 {
        self.ints().first().copied().unwrap_or_default()
    }

    /// The first of [`bools`](Self::bools), or `false`.
    pub fn bool(&self) -> bool {
        self.bools().first().copied().unwrap_or_default()
    }
}

macro_rules! conversions {
    ($($source:ty => |$value:ident| $numbers:expr;)+) => {$(
        impl From<$source> for Value {
            fn from($value: $source) -> Self {
                Self::from_numbers($numbers)
            }
        }
    )+};
}

conversions! {
    bool => |value| [value];
    i32 => |value| [value];
    u32 => |value| [value];
    usize => |value| [value as f64];
    f32 => |value| [value];
    f64 => |value| [value];
    Vec3 => |value| value.to_array();
    Vec4 => |value| value.to_array();
    Mat4 => |value| value.to_cols_array();
    Rect => |rect| [f64::from(rect.x), rect.y.into(), rect.width.into(), rect.height.into()];
}

impl<T: Into<f64>, const N: usize> From<[T; N]> for Value {
    fn from(numbers: [T; N]) -> Self {
        Self::from_numbers(numbers)
    }
}
