//! The types of slices that say for themselves what they hold.

use glam::{DVec2, DVec3, DVec4, IVec2, IVec3, IVec4, U8Vec3, U8Vec4, Vec2, Vec3, Vec4};

use super::{NumberKind, Scalar};

/// What an [`Element`] knows. Other crates cannot name it, so they can add no elements.
pub trait Shape {
    const SCALAR: Scalar;
    const COUNT: usize;
}

/// A number, an array of numbers or one of glam's vectors: one vertex's part of an array, or one pixel.
///
/// Cast a slice of your own type to one of these with [`bytemuck::cast_slice`].
pub trait Element: bytemuck::Pod + Shape {}

/// An [`Element`] of a colour or a normal, where an integer's whole range stands for 0 to 1, or for -1 to 1.
///
/// `i32` is none, since it is what a plain `255` becomes, and would mean almost 0.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a colour, a normal or a pixel",
    note = "use `f32`, `u8`, `i8`, `u16` or `i16`, or arrays of them; give a literal its type, as in `255_u8`"
)]
pub trait NormalizedElement: Element {}

macro_rules! elements {
    ($($kind:ident $scalar:ty: $($vector:ty),*;)+) => {$(
        elements!(@one $kind $scalar, [] $scalar);
        elements!(@one $kind $scalar, [const N: usize] [$scalar; N]);
        $(elements!(@one $kind $scalar, [] $vector);)*
    )+};
    (@one $kind:ident $scalar:ty, [$($generics:tt)*] $element:ty) => {
        impl<$($generics)*> Shape for $element {
            const SCALAR: Scalar = Scalar { kind: NumberKind::$kind, bytes: size_of::<$scalar>() };
            const COUNT: usize = size_of::<Self>() / size_of::<$scalar>();
        }

        impl<$($generics)*> Element for $element {}
    };
}

elements! {
    Signed i8: ;
    Signed i16: ;
    Signed i32: IVec2, IVec3, IVec4;
    Unsigned u8: U8Vec3, U8Vec4;
    Unsigned u16: ;
    Float f32: Vec2, Vec3, Vec4;
    Float f64: DVec2, DVec3, DVec4;
}

macro_rules! normalized {
    ($($scalar:ty),+; $($vector:ty),+) => {
        $(impl NormalizedElement for $scalar {})+
        $(impl<const N: usize> NormalizedElement for [$scalar; N] {})+
        $(impl NormalizedElement for $vector {})+
    };
}

normalized!(i8, i16, u8, u16, f32; U8Vec3, U8Vec4, Vec2, Vec3, Vec4);
