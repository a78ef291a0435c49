//! The formats and types of pixels in client memory.

use super::SliceType;
use crate::base::{NormalizedElement, Result};

tokens! {
    /// What the elements of a pixel in client memory stand for.
    pub enum PixelFormat {
        ColorIndex = 0x1900 as "GL_COLOR_INDEX",
        StencilIndex = 0x1901 as "GL_STENCIL_INDEX",
        DepthComponent = 0x1902 as "GL_DEPTH_COMPONENT",
        Red = 0x1903 as "GL_RED",
        Green = 0x1904 as "GL_GREEN",
        Blue = 0x1905 as "GL_BLUE",
        Alpha = 0x1906 as "GL_ALPHA",
        Rgb = 0x1907 as "GL_RGB",
        Rgba = 0x1908 as "GL_RGBA",
        Luminance = 0x1909 as "GL_LUMINANCE",
        LuminanceAlpha = 0x190A as "GL_LUMINANCE_ALPHA",
        Abgr = 0x8000 as "GL_ABGR_EXT",
        Bgr = 0x80E0 as "GL_BGR",
        Bgra = 0x80E1 as "GL_BGRA",
        /// With type `UnsignedInt248` only.
        DepthStencil = 0x84F9 as "GL_DEPTH_STENCIL",
        /// The two signed offsets of a bump map, for a texture that holds such.
        DuDv = 0x8779 as "GL_DUDV_ATI",
        /// The same as `DuDv`.
        Du8Dv8 = 0x877A as "GL_DU8DV8_ATI",
    }

    /// How the elements of a pixel are stored in client memory.
    pub enum PixelType {
        Byte = 0x1400 as "GL_BYTE",
        UnsignedByte = 0x1401 as "GL_UNSIGNED_BYTE",
        Short = 0x1402 as "GL_SHORT",
        UnsignedShort = 0x1403 as "GL_UNSIGNED_SHORT",
        Int = 0x1404 as "GL_INT",
        UnsignedInt = 0x1405 as "GL_UNSIGNED_INT",
        Float = 0x1406 as "GL_FLOAT",
        Bitmap = 0x1A00 as "GL_BITMAP",
        UnsignedByte332 = 0x8032 as "GL_UNSIGNED_BYTE_3_3_2",
        UnsignedShort4444 = 0x8033 as "GL_UNSIGNED_SHORT_4_4_4_4",
        UnsignedShort5551 = 0x8034 as "GL_UNSIGNED_SHORT_5_5_5_1",
        UnsignedInt8888 = 0x8035 as "GL_UNSIGNED_INT_8_8_8_8",
        UnsignedInt1010102 = 0x8036 as "GL_UNSIGNED_INT_10_10_10_2",
        UnsignedByte233Rev = 0x8362 as "GL_UNSIGNED_BYTE_2_3_3_REV",
        UnsignedShort565 = 0x8363 as "GL_UNSIGNED_SHORT_5_6_5",
        UnsignedShort565Rev = 0x8364 as "GL_UNSIGNED_SHORT_5_6_5_REV",
        UnsignedShort4444Rev = 0x8365 as "GL_UNSIGNED_SHORT_4_4_4_4_REV",
        UnsignedShort1555Rev = 0x8366 as "GL_UNSIGNED_SHORT_1_5_5_5_REV",
        UnsignedInt8888Rev = 0x8367 as "GL_UNSIGNED_INT_8_8_8_8_REV",
        UnsignedInt2101010Rev = 0x8368 as "GL_UNSIGNED_INT_2_10_10_10_REV",
        /// 24 bits of depth above 8 of stencil.
        UnsignedInt248 = 0x84FA as "GL_UNSIGNED_INT_24_8",
    }
}

/// An image in client memory, laid out as the unpack settings of `Context::pixel_store` say.
#[derive(Clone, Copy, Debug)]
pub struct Pixels<'a> {
    pub(crate) format: PixelFormat,
    pub(crate) ty: PixelType,
    pub(crate) data: Option<&'a [u8]>,
    pub(crate) slice: SliceType,
    /// Where they start in the unpack buffer, if they lie there.
    pub(crate) buffer_offset: Option<usize>,
}

/// What a slice of 8-bit RGBA pixels is made of. Being this few, they keep a plain literal from passing as an `i32`.
pub trait Rgba8Element: bytemuck::Pod {}

impl Rgba8Element for u8 {}
impl Rgba8Element for [u8; 4] {}
impl Rgba8Element for u32 {}

impl<'a> Pixels<'a> {
    /// Pixels of the slice's own type, with no padding between their rows whatever the unpack alignment.
    ///
    /// An element is one whole pixel or one number: `Rgb` takes `&[[u8; 3]]`, `&[Vec3]` or `&[u16]`, for example.
    pub fn of<T: NormalizedElement>(format: PixelFormat, data: &'a [T]) -> Self {
        let data = Some(bytemuck::cast_slice(data));
        Self { format, ty: PixelType::of::<T>(), data, slice: SliceType::Own(T::COUNT), buffer_offset: None }
    }

    /// Pixels of any format and type. Bytes can hold any type, and an unsigned integer a whole pixel.
    /// A slice of other numbers than `ty` names is refused by the command that gets it.
    pub fn new<T: bytemuck::Pod>(format: PixelFormat, ty: PixelType, data: &'a [T]) -> Self {
        Self { format, ty, data: Some(bytemuck::cast_slice(data)), slice: SliceType::of::<T>(), buffer_offset: None }
    }

    /// Pixels of four bytes each: red, green, blue and alpha.
    pub fn rgba8<T: Rgba8Element>(data: &'a [T]) -> Self {
        Self::new(PixelFormat::Rgba, PixelType::UnsignedByte, data)
    }

    /// Pixels in the buffer that is bound to `PixelUnpack`, from a byte `offset` on.
    pub fn in_buffer(format: PixelFormat, ty: PixelType, offset: usize) -> Self {
        Self { buffer_offset: Some(offset), ..Self::none(format, ty) }
    }

    /// GL's null image: a texture gets its size and no content.
    pub fn none(format: PixelFormat, ty: PixelType) -> Self {
        Self { format, ty, data: None, slice: SliceType::BYTES, buffer_offset: None }
    }
}

/// The buffer that a format describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PixelKind {
    Color,
    Depth,
    Stencil,
    DepthStencil,
}

impl PixelKind {
    pub fn has_depth(self) -> bool {
        matches!(self, Self::Depth | Self::DepthStencil)
    }

    pub fn has_stencil(self) -> bool {
        matches!(self, Self::Stencil | Self::DepthStencil)
    }
}

/// The place of one element in an RGBA colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Channel {
    Red = 0,
    Green = 1,
    Blue = 2,
    Alpha = 3,
    /// It stands for the first three.
    Luminance = 4,
}

impl PixelFormat {
    pub(crate) fn kind(self) -> PixelKind {
        match self {
            Self::DepthComponent => PixelKind::Depth,
            Self::StencilIndex => PixelKind::Stencil,
            Self::DepthStencil => PixelKind::DepthStencil,
            _ => PixelKind::Color,
        }
    }

    pub(crate) fn holds_offsets(self) -> bool {
        matches!(self, Self::DuDv | Self::Du8Dv8)
    }

    pub(super) fn channels(self) -> &'static [Channel] {
        use Channel::*;
        match self {
            Self::ColorIndex | Self::StencilIndex | Self::DepthComponent | Self::DepthStencil | Self::Red => &[Red],
            Self::Green => &[Green],
            Self::Blue => &[Blue],
            Self::Alpha => &[Alpha],
            Self::Luminance => &[Luminance],
            Self::LuminanceAlpha => &[Luminance, Alpha],
            Self::DuDv | Self::Du8Dv8 => &[Red, Green],
            Self::Rgb => &[Red, Green, Blue],
            Self::Bgr => &[Blue, Green, Red],
            Self::Rgba => &[Red, Green, Blue, Alpha],
            Self::Bgra => &[Blue, Green, Red, Alpha],
            Self::Abgr => &[Alpha, Blue, Green, Red],
        }
    }
}

impl PixelType {
    /// Whether one word holds all elements of a pixel.
    pub fn is_packed(self) -> bool {
        self.fields().is_some() || self == Self::UnsignedInt248
    }

    /// The bytes of one element, or of one whole pixel for a packed type.
    pub fn bytes(self) -> usize {
        use PixelType::*;
        match self {
            Bitmap | Byte | UnsignedByte | UnsignedByte332 | UnsignedByte233Rev => 1,
            Short | UnsignedShort | UnsignedShort565 | UnsignedShort565Rev => 2,
            UnsignedShort4444 | UnsignedShort4444Rev | UnsignedShort5551 | UnsignedShort1555Rev => 2,
            Int | UnsignedInt | UnsignedInt248 | Float => 4,
            UnsignedInt8888 | UnsignedInt8888Rev | UnsignedInt1010102 | UnsignedInt2101010Rev => 4,
        }
    }

    /// The lowest bit and the width of each element of a packed type (OpenGL 1.5, tables 3.9 to 3.11).
    pub(super) fn fields(self) -> Option<&'static [(u32, u32)]> {
        Some(match self {
            Self::UnsignedByte332 => &[(5, 3), (2, 3), (0, 2)],
            Self::UnsignedByte233Rev => &[(0, 3), (3, 3), (6, 2)],
            Self::UnsignedShort565 => &[(11, 5), (5, 6), (0, 5)],
            Self::UnsignedShort565Rev => &[(0, 5), (5, 6), (11, 5)],
            Self::UnsignedShort4444 => &[(12, 4), (8, 4), (4, 4), (0, 4)],
            Self::UnsignedShort4444Rev => &[(0, 4), (4, 4), (8, 4), (12, 4)],
            Self::UnsignedShort5551 => &[(11, 5), (6, 5), (1, 5), (0, 1)],
            Self::UnsignedShort1555Rev => &[(0, 5), (5, 5), (10, 5), (15, 1)],
            Self::UnsignedInt8888 => &[(24, 8), (16, 8), (8, 8), (0, 8)],
            Self::UnsignedInt8888Rev => &[(0, 8), (8, 8), (16, 8), (24, 8)],
            Self::UnsignedInt1010102 => &[(22, 10), (12, 10), (2, 10), (0, 2)],
            Self::UnsignedInt2101010Rev => &[(0, 10), (10, 10), (20, 10), (30, 2)],
            _ => return None,
        })
    }
}

/// A format and a type that go together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PixelLayout {
    pub format: PixelFormat,
    pub ty: PixelType,
}

impl PixelLayout {
    pub fn new(format: PixelFormat, ty: PixelType) -> Result<Self> {
        let indexed = matches!(format, PixelFormat::ColorIndex | PixelFormat::StencilIndex);
        ensure!(ty != PixelType::Bitmap || indexed, InvalidEnum, "type Bitmap needs an index format, not {format:?}");
        let is_paired = (format == PixelFormat::DepthStencil, ty == PixelType::UnsignedInt248);
        ensure!(is_paired != (true, false), InvalidEnum, "format DepthStencil needs type UnsignedInt248, not {ty:?}");
        let fits = |fields: &[_]| fields.len() == format.channels().len() && format != PixelFormat::Bgr;
        let packs = ty.fields().is_none_or(fits) && is_paired != (false, true);
        ensure!(packs, InvalidOperation, "type {ty:?} does not pack format {format:?}");
        Ok(Self { format, ty })
    }

    pub(super) fn bits_per_pixel(self) -> usize {
        match self.ty {
            PixelType::Bitmap => 1,
            ty if ty.fields().is_some() => 8 * ty.bytes(),
            ty => 8 * ty.bytes() * self.format.channels().len(),
        }
    }

    /// Whether each element is one unsigned byte, in the order of the format.
    pub(super) fn is_bytes(self, swap_bytes: bool) -> bool {
        let reversed_word = self.ty == PixelType::UnsignedInt8888Rev && cfg!(target_endian = "little") && !swap_bytes;
        self.format != PixelFormat::ColorIndex && (self.ty == PixelType::UnsignedByte || reversed_word)
    }
}
