//! Vertex arrays and where their data lie.

use std::sync::Arc;

use super::buffer::BufferRef;
use super::current::{Slot, Slots};
use crate::base::{Element, NumberKind, Result, Scalar};
use crate::pixels::PixelFormat;

tokens! {
    /// A vertex array. `TextureCoord` is that of the set that the array selector names.
    pub enum ClientArray {
        Vertex = 0x8074 as "GL_VERTEX_ARRAY",
        Normal = 0x8075 as "GL_NORMAL_ARRAY",
        Color = 0x8076 as "GL_COLOR_ARRAY",
        Index = 0x8077 as "GL_INDEX_ARRAY",
        TextureCoord = 0x8078 as "GL_TEXTURE_COORD_ARRAY",
        EdgeFlag = 0x8079 as "GL_EDGE_FLAG_ARRAY",
        FogCoord = 0x8457 as "GL_FOG_COORD_ARRAY",
        SecondaryColor = 0x845E as "GL_SECONDARY_COLOR_ARRAY",
    }

    /// The type of an array's elements.
    pub enum DataType {
        Byte = 0x1400 as "GL_BYTE",
        UnsignedByte = 0x1401 as "GL_UNSIGNED_BYTE",
        Short = 0x1402 as "GL_SHORT",
        UnsignedShort = 0x1403 as "GL_UNSIGNED_SHORT",
        Int = 0x1404 as "GL_INT",
        UnsignedInt = 0x1405 as "GL_UNSIGNED_INT",
        Float = 0x1406 as "GL_FLOAT",
        Double = 0x140A as "GL_DOUBLE",
        /// An `i32` with 16 bits after the point, for `Context::es_pointer`.
        Fixed = 0x140C as "GL_FIXED",
    }

    /// The type of an index.
    pub enum IndexType {
        UnsignedByte = 0x1401 as "GL_UNSIGNED_BYTE",
        UnsignedShort = 0x1403 as "GL_UNSIGNED_SHORT",
        UnsignedInt = 0x1405 as "GL_UNSIGNED_INT",
    }

    /// A vertex layout of `Context::interleaved_arrays`: `T`exture, `C`olour, `N`ormal and `V`ertex.
    pub enum InterleavedFormat {
        V2f = 0x2A20 as "GL_V2F",
        V3f = 0x2A21 as "GL_V3F",
        C4ubV2f = 0x2A22 as "GL_C4UB_V2F",
        C4ubV3f = 0x2A23 as "GL_C4UB_V3F",
        C3fV3f = 0x2A24 as "GL_C3F_V3F",
        N3fV3f = 0x2A25 as "GL_N3F_V3F",
        C4fN3fV3f = 0x2A26 as "GL_C4F_N3F_V3F",
        T2fV3f = 0x2A27 as "GL_T2F_V3F",
        T4fV4f = 0x2A28 as "GL_T4F_V4F",
        T2fC4ubV3f = 0x2A29 as "GL_T2F_C4UB_V3F",
        T2fC3fV3f = 0x2A2A as "GL_T2F_C3F_V3F",
        T2fN3fV3f = 0x2A2B as "GL_T2F_N3F_V3F",
        T2fC4fN3fV3f = 0x2A2C as "GL_T2F_C4F_N3F_V3F",
        T4fC4fN3fV4f = 0x2A2D as "GL_T4F_C4F_N3F_V4F",
    }
}

impl DataType {
    pub(crate) fn bytes(self) -> u32 {
        match self {
            Self::Byte | Self::UnsignedByte => 1,
            Self::Short | Self::UnsignedShort => 2,
            Self::Int | Self::UnsignedInt | Self::Float | Self::Fixed => 4,
            Self::Double => 8,
        }
    }

    fn scalar(self) -> Scalar {
        let kind = match self {
            Self::Float | Self::Double => NumberKind::Float,
            Self::Byte | Self::Short | Self::Int | Self::Fixed => NumberKind::Signed,
            Self::UnsignedByte | Self::UnsignedShort | Self::UnsignedInt => NumberKind::Unsigned,
        };
        Scalar { kind, bytes: self.bytes() as usize }
    }

    pub(crate) fn of<T: Element>() -> Self {
        *Self::ALL.iter().find(|ty| ty.scalar() == T::SCALAR).expect("GL has a type for each element")
    }
}

impl IndexType {
    pub(crate) fn bytes(self) -> usize {
        match self {
            Self::UnsignedByte => 1,
            Self::UnsignedShort => 2,
            Self::UnsignedInt => 4,
        }
    }
}

impl InterleavedFormat {
    /// The size and type of the texture coordinates, colour, normal and position; size 0 where one is absent.
    pub(crate) fn parts(self) -> [(u32, DataType); 4] {
        use InterleavedFormat::*;
        let sizes = match self {
            V2f => [0, 0, 0, 2],
            V3f => [0, 0, 0, 3],
            C4ubV2f => [0, 4, 0, 2],
            C4ubV3f => [0, 4, 0, 3],
            C3fV3f => [0, 3, 0, 3],
            N3fV3f => [0, 0, 3, 3],
            C4fN3fV3f => [0, 4, 3, 3],
            T2fV3f => [2, 0, 0, 3],
            T4fV4f => [4, 0, 0, 4],
            T2fC4ubV3f => [2, 4, 0, 3],
            T2fC3fV3f => [2, 3, 0, 3],
            T2fN3fV3f => [2, 0, 3, 3],
            T2fC4fN3fV3f => [2, 4, 3, 3],
            T4fC4fN3fV4f => [4, 4, 3, 4],
        };
        let mut parts = sizes.map(|size| (size, DataType::Float));
        if matches!(self, C4ubV2f | C4ubV3f | T2fC4ubV3f) {
            parts[1].1 = DataType::UnsignedByte;
        }
        parts
    }
}

/// The data of a vertex array. A slice of any plain type converts into one, by copy.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Pointer {
    /// Bytes that the context keeps, and the offset of the first element in them.
    /// Several arrays can share one allocation.
    Bytes(Arc<[u8]>, usize),
    /// An offset into the bound array buffer. With none bound it is an address in the context's [`AddressSpace`].
    Offset(usize),
}

impl Pointer {
    /// Refuses data that were made from a `Source` which plainly holds no elements of `size` values of `ty`.
    #[inline]
    pub(crate) fn check_source<Source>(&self, ty: DataType, size: u32, is_interleaved: bool) -> Result {
        let Self::Bytes(..) = self else { return Ok(()) };
        let (Some(found), wanted) = (Scalar::inside::<Source>(), ty.scalar()) else { return Ok(()) };
        // Whole vertices are often kept as words, or as floats with a colour's bytes packed into one.
        let is_mixed = is_interleaved && (found == Scalar::U32 || found == Scalar::F32 && wanted.bytes == 1);
        ensure!(
            is_mixed || found.can_hold(wanted, size as usize),
            InvalidValue,
            "the slice holds {found}, but type {ty:?} is {wanted}; make it a slice of {wanted}"
        );
        Ok(())
    }
}

impl<T: bytemuck::Pod> From<&[T]> for Pointer {
    fn from(data: &[T]) -> Self {
        Self::Bytes(bytemuck::cast_slice(data).into(), 0)
    }
}

impl<T: bytemuck::Pod, const N: usize> From<&[T; N]> for Pointer {
    fn from(data: &[T; N]) -> Self {
        data.as_slice().into()
    }
}

impl<T: bytemuck::Pod> From<&Vec<T>> for Pointer {
    fn from(data: &Vec<T>) -> Self {
        data.as_slice().into()
    }
}

/// Memory that arrays point into and that the program may change between draws: a C program's own, or an emulator's.
pub trait AddressSpace: Send {
    /// The `len` bytes at `address`, or `None` if they cannot be read.
    fn read(&self, address: usize, len: usize) -> Option<&[u8]>;
}

/// What an array's offset counts from.
#[derive(Clone, Debug, Default)]
pub enum Memory {
    #[default]
    AddressSpace,
    Bytes(Arc<[u8]>),
    Buffer(BufferRef),
}

#[derive(Clone, Debug, Default)]
pub struct Location {
    pub memory: Memory,
    pub offset: usize,
}

impl Location {
    #[inline]
    pub fn new(pointer: Pointer, bound: Option<&BufferRef>) -> Self {
        match (pointer, bound) {
            (Pointer::Bytes(bytes, offset), _) => Self { memory: Memory::Bytes(bytes), offset },
            (Pointer::Offset(offset), Some(buffer)) => Self { memory: Memory::Buffer(buffer.clone()), offset },
            (Pointer::Offset(offset), None) => Self { memory: Memory::AddressSpace, offset },
        }
    }

    /// The inverse of [`new`](Self::new).
    pub fn pointer(&self) -> Pointer {
        match &self.memory {
            Memory::Bytes(bytes) => Pointer::Bytes(bytes.clone(), self.offset),
            Memory::Buffer(_) | Memory::AddressSpace => Pointer::Offset(self.offset),
        }
    }

    pub fn buffer(&self) -> Option<&BufferRef> {
        match &self.memory {
            Memory::Buffer(buffer) => Some(buffer),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Array {
    pub size: u32,
    /// Whether the elements are colours of four bytes with blue first.
    pub bgra: bool,
    pub ty: DataType,
    /// Whether integers are scaled to 0..=1 or -1..=1.
    pub normalized: bool,
    /// As given: 0 means that the elements touch.
    pub stride: u32,
    pub location: Location,
}

impl Array {
    /// For a conventional attribute, where the attribute decides whether integers are scaled.
    pub fn conventional(slot: Slot, size: u32, ty: DataType, stride: u32, location: Location) -> Self {
        let normalized = matches!(slot, Slot::NORMAL | Slot::COLOR | Slot::SECONDARY_COLOR);
        Self { size, bgra: false, ty, normalized, stride, location }
    }

    /// The size as a query gives it.
    pub fn size_or_order(&self) -> u32 {
        if self.bgra { PixelFormat::Bgra.token() } else { self.size }
    }

    pub fn element_bytes(&self) -> usize {
        (self.size * self.ty.bytes()) as usize
    }

    pub fn step(&self) -> usize {
        if self.stride == 0 { self.element_bytes() } else { self.stride as usize }
    }
}

/// The arguments of an `InterleavedArrays` call.
#[derive(Clone, Debug)]
pub struct Interleaved {
    pub format: InterleavedFormat,
    pub stride: u32,
    pub location: Location,
}

#[derive(Clone, Debug)]
pub struct Arrays {
    pub enabled: Slots,
    pub arrays: [Array; Slot::COUNT],
    pub array_buffer: Option<BufferRef>,
    pub element_buffer: Option<BufferRef>,
    /// The set that array calls address.
    pub array_set: usize,
    /// The set that `TexCoord` writes.
    pub tex_coord_set: usize,
    pub interleave_factor: u32,
    /// The call that a new interleave factor still applies to.
    pub last_interleaved: Option<Interleaved>,
    /// First and count of EXT_compiled_vertex_array.
    pub locked: Option<[u32; 2]>,
}

impl Default for Arrays {
    fn default() -> Self {
        let array = Array {
            size: 4,
            bgra: false,
            ty: DataType::Float,
            normalized: false,
            stride: 0,
            location: Location::default(),
        };
        let mut arrays = [(); Slot::COUNT].map(|()| array.clone());
        for (slot, size) in [(Slot::NORMAL, 3), (Slot::SECONDARY_COLOR, 3), (Slot::FOG_COORD, 1), (Slot::INDEX, 1)] {
            arrays[slot.index()].size = size;
        }
        arrays[Slot::EDGE_FLAG.index()] = Array { size: 1, ty: DataType::UnsignedByte, ..array };
        Self {
            enabled: Slots::default(),
            arrays,
            array_buffer: None,
            element_buffer: None,
            array_set: 0,
            tex_coord_set: 0,
            interleave_factor: 1,
            last_interleaved: None,
            locked: None,
        }
    }
}

impl Arrays {
    pub fn slot(&self, array: ClientArray) -> Slot {
        match array {
            ClientArray::Vertex => Slot::POSITION,
            ClientArray::Normal => Slot::NORMAL,
            ClientArray::Color => Slot::COLOR,
            ClientArray::Index => Slot::INDEX,
            ClientArray::TextureCoord => Slot::tex_coord(self.array_set),
            ClientArray::EdgeFlag => Slot::EDGE_FLAG,
            ClientArray::FogCoord => Slot::FOG_COORD,
            ClientArray::SecondaryColor => Slot::SECONDARY_COLOR,
        }
    }

    pub fn get(&self, array: ClientArray) -> &Array {
        &self.arrays[self.slot(array).index()]
    }

    /// The attributes that a draw reads from arrays.
    #[inline]
    pub fn drawn(&self) -> Slots {
        match self.enabled.contains(Slot::generic(0)) {
            true => self.enabled.without(Slot::generic(0)).with(Slot::POSITION),
            false => self.enabled,
        }
    }

    /// The array that one of those is read from.
    #[inline]
    pub fn source(&self, slot: Slot) -> &Array {
        let is_replaced = slot == Slot::POSITION && self.enabled.contains(Slot::generic(0));
        &self.arrays[if is_replaced { Slot::generic(0) } else { slot }.index()]
    }

    /// Drops every binding of a deleted buffer.
    pub fn unbind(&mut self, buffer: &BufferRef) {
        for binding in [&mut self.array_buffer, &mut self.element_buffer] {
            binding.take_if(|bound| Arc::ptr_eq(bound, buffer));
        }
        for Array { location, .. } in &mut self.arrays {
            if location.buffer().is_some_and(|bound| Arc::ptr_eq(bound, buffer)) {
                // The offset must not come to be read as an address.
                location.memory = Memory::Bytes(Arc::default());
            }
        }
    }
}
