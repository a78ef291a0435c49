//! One element of a pixel: from bytes to a number and back.

use super::PixelType;

#[inline]
pub fn to_unorm8(value: f32) -> u8 {
    (value * 255.0 + 0.5) as u8
}

pub fn to_unorm16(value: f32) -> u16 {
    (value * 65535.0 + 0.5) as u16
}

const MAX_DEPTH24: f64 = ((1 << 24) - 1) as f64;

/// A word of type `UnsignedInt248`.
pub fn join_depth_stencil(depth: f32, stencil: u8) -> u32 {
    ((f64::from(depth.clamp(0.0, 1.0)) * MAX_DEPTH24 + 0.5) as u32) << 8 | u32::from(stencil)
}

pub fn split_depth_stencil(word: u32) -> (f32, u8) {
    ((f64::from(word >> 8) / MAX_DEPTH24) as f32, word as u8)
}

/// The word of 1, 2 or 4 bytes that `bytes` holds.
#[inline]
pub(super) fn load(bytes: &[u8], swap: bool) -> u32 {
    match *bytes {
        [a] => a.into(),
        [a, b] => u16::from_ne_bytes(if swap { [b, a] } else { [a, b] }).into(),
        [a, b, c, d] => u32::from_ne_bytes(if swap { [d, c, b, a] } else { [a, b, c, d] }),
        _ => 0,
    }
}

/// Converts words of `N` bytes, in a loop that the compiler can vectorise.
#[inline]
pub(super) fn convert_words<const N: usize, T>(bytes: &[u8], swap: bool, out: &mut [T], convert: impl Fn(u32) -> T) {
    let pairs = out.iter_mut().zip(bytes.as_chunks::<N>().0);
    pairs.for_each(|(slot, word)| *slot = convert(load(word, swap)));
}

pub(super) fn store(word: u32, swap: bool, bytes: &mut [u8]) {
    match bytes.len() {
        1 => bytes[0] = word as u8,
        2 => bytes.copy_from_slice(&(word as u16).to_ne_bytes()),
        _ => bytes.copy_from_slice(&word.to_ne_bytes()),
    }
    if swap {
        bytes.reverse();
    }
}

impl PixelType {
    /// The integer that stands for 1.0.
    fn unit(self) -> f64 {
        match self {
            Self::Float => 1.0,
            Self::Byte => i8::MAX.into(),
            Self::Short => i16::MAX.into(),
            Self::Int => i32::MAX.into(),
            Self::UnsignedShort => u16::MAX.into(),
            Self::UnsignedInt => u32::MAX.into(),
            _ => u8::MAX.into(),
        }
    }

    pub(super) fn to_number(self, word: u32) -> f64 {
        match self {
            Self::Float => f32::from_bits(word).into(),
            Self::Byte => (word as i8).into(),
            Self::Short => (word as i16).into(),
            Self::Int => (word as i32).into(),
            Self::UnsignedInt248 => split_depth_stencil(word).1.into(),
            _ => word.into(),
        }
    }

    /// Signed values convert by OpenGL 4.2's rule, as in Mesa: it keeps zero exact.
    #[inline]
    pub(super) fn to_component(self, word: u32) -> f32 {
        match self {
            Self::Float => f32::from_bits(word),
            Self::UnsignedInt248 => split_depth_stencil(word).0,
            _ => (self.to_number(word) / self.unit()).max(-1.0) as f32,
        }
    }

    /// [`to_component`](Self::to_component) for many elements.
    pub(super) fn to_components(self, bytes: &[u8], swap: bool, out: &mut [f32]) {
        match (self, self.bytes()) {
            (Self::Float, _) => convert_words::<4, _>(bytes, swap, out, f32::from_bits),
            (Self::UnsignedByte, _) => convert_words::<1, _>(bytes, swap, out, |word| word as f32 / 255.0),
            (Self::UnsignedShort, _) => convert_words::<2, _>(bytes, swap, out, |word| word as f32 / 65535.0),
            (Self::UnsignedInt, _) => {
                convert_words::<4, _>(bytes, swap, out, |word| Self::UnsignedInt.to_component(word))
            }
            (_, 1) => convert_words::<1, _>(bytes, swap, out, |word| self.to_component(word)),
            (_, 2) => convert_words::<2, _>(bytes, swap, out, |word| self.to_component(word)),
            _ => convert_words::<4, _>(bytes, swap, out, |word| self.to_component(word)),
        }
    }

    pub(super) fn component_word(self, value: f32) -> u32 {
        let value = value.clamp(0.0, 1.0);
        match self {
            Self::Float => value.to_bits(),
            Self::UnsignedInt248 => join_depth_stencil(value, 0),
            _ => (f64::from(value) * self.unit() + 0.5) as u32,
        }
    }

    /// As [`component_word`](Self::component_word), for a value that keeps its sign where the type has one.
    pub(super) fn signed_word(self, value: f32) -> u32 {
        match self {
            Self::Float => value.to_bits(),
            Self::Byte | Self::Short | Self::Int => (f64::from(value) * self.unit()).round() as i32 as u32,
            _ => self.component_word(value),
        }
    }

    pub(super) fn index_word(self, index: i32) -> u32 {
        match self {
            Self::Float => (index as f32).to_bits(),
            _ => index as u32 & self.unit() as u32,
        }
    }
}
