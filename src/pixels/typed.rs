//! Holding the type of a caller's slice against the format and type that it is said to have.

use super::{PixelLayout, PixelType, Storage};
use crate::base::{Element, NumberKind, Result, Scalar};

/// What is known of the slice that pixels lie in.
#[derive(Clone, Copy, Debug)]
pub enum SliceType {
    /// The caller named the pixels' type, and the slice is made of this, if of plain numbers.
    Declared(Option<Scalar>),
    /// The pixels have the slice's type, and this many numbers make one of its elements.
    Own(usize),
}

impl SliceType {
    pub const BYTES: Self = Self::Declared(None);

    pub fn of<T>() -> Self {
        Self::Declared(Scalar::inside::<T>())
    }

    /// Refuses a slice that plainly holds something else than such pixels.
    pub fn check(self, PixelLayout { format, ty }: PixelLayout) -> Result {
        let count = if ty.is_packed() { 1 } else { format.channels().len() };
        match self {
            Self::Declared(None) => {}
            Self::Declared(Some(found)) => {
                let wanted = ty.scalar();
                ensure!(
                    found.can_hold(wanted, count) || ty == PixelType::Bitmap && found.kind == NumberKind::Unsigned,
                    InvalidValue,
                    "the slice holds {found}, but type {ty:?} is {wanted}; make it a slice of {wanted}"
                );
            }
            Self::Own(found) => {
                ensure!(
                    found == 1 || found == count,
                    InvalidValue,
                    "an element of the slice has {found} numbers, but a pixel of format {format:?} has {count}"
                );
            }
        }
        Ok(())
    }

    /// A slice that gives the pixels their type has no room for padding.
    pub fn storage(self, settings: &Storage) -> Storage {
        if matches!(self, Self::Own(_)) { Storage { alignment: 1, ..*settings } } else { *settings }
    }
}

impl PixelType {
    fn scalar(self) -> Scalar {
        let kind = match self {
            Self::Float => NumberKind::Float,
            Self::Byte | Self::Short | Self::Int => NumberKind::Signed,
            _ => NumberKind::Unsigned,
        };
        Scalar { kind, bytes: self.bytes() }
    }

    pub(crate) fn of<T: Element>() -> Self {
        let integers = [Self::Byte, Self::UnsignedByte, Self::Short, Self::UnsignedShort];
        integers.into_iter().find(|ty| ty.scalar() == T::SCALAR).unwrap_or(Self::Float)
    }
}
