//! GL's numeric types as floats.

use texenv::glam::{Mat4, Vec4};

pub trait Number: Copy {
    fn float(self) -> f32;

    /// As a colour or a normal: an integer's range becomes 0 to 1, or -1 to 1 (OpenGL 1.5, table 2.9).
    fn normalized(self) -> f32;
}

macro_rules! numbers {
    ($($($ty:ty),+ => |$number:ident| $normalized:expr;)+) => {$($(
        impl Number for $ty {
            #[inline(always)]
            fn float(self) -> f32 {
                self as f32
            }

            #[inline(always)]
            fn normalized(self) -> f32 {
                let $number = self.float();
                $normalized
            }
        }
    )+)+};
}

numbers! {
    u8, u16, u32 => |number| number / Self::MAX as f32;
    i8, i16, i32 => |number| (2.0 * number + 1.0) / (2.0 * Self::MAX as f32 + 1.0);
    f32, f64 => |number| number;
}

#[inline(always)]
pub fn floats<T: Number, const N: usize>(numbers: [T; N]) -> [f32; N] {
    numbers.map(T::float)
}

/// Missing coordinates are those of (0, 0, 0, 1).
#[inline(always)]
pub fn point<T: Number, const N: usize>(coordinates: [T; N]) -> Vec4 {
    let at = |axis: usize, missing| coordinates.get(axis).map_or(missing, |number| number.float());
    Vec4::new(at(0, 0.0), at(1, 0.0), at(2, 0.0), at(3, 1.0))
}

#[inline(always)]
pub fn color<T: Number, const N: usize>(components: [T; N]) -> Vec4 {
    point(components.map(T::normalized))
}

#[inline]
pub fn matrix<T: Number>(columns: [T; 16]) -> Mat4 {
    Mat4::from_cols_array(&floats(columns))
}
