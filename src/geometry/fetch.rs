//! Reading vertex arrays.

use bytemuck::{Pod, pod_read_unaligned};
use glam::Vec4;

use super::Vertices;
use crate::base::Result;
use crate::state::arrays::{AddressSpace, Array, Arrays, DataType, IndexType, Location, Memory};
use crate::state::current::{Slot, Slots};

/// The elements of the arrays that a draw reads.
#[derive(Clone, Copy)]
pub enum Elements<'a> {
    /// From the first to the last, both included.
    Span(u32, u32),
    /// Not empty.
    Listed(&'a [u32]),
}

impl Elements<'_> {
    /// The lowest and the highest.
    pub fn bounds(self) -> (u32, u32) {
        match self {
            Self::Span(first, last) => (first, last),
            Self::Listed(list) => list.iter().fold((u32::MAX, 0), |(low, high), &n| (low.min(n), high.max(n))),
        }
    }
}

/// Hands `read` the `len` bytes that lie `skip` bytes after a location.
fn with_bytes<T>(
    location: &Location,
    skip: usize,
    len: usize,
    space: Option<&dyn AddressSpace>,
    read: impl FnOnce(&[u8]) -> T,
) -> Result<T> {
    let start = location.offset.wrapping_add(skip);
    let within = |bytes: &[u8]| {
        let inside = start.checked_add(len).is_some_and(|end| end <= bytes.len());
        ensure!(inside, InvalidOperation, "the draw reads {len} bytes from {start} on, of {} bytes", bytes.len());
        Ok(start..start + len)
    };
    match &location.memory {
        Memory::Bytes(bytes) => Ok(read(&bytes[within(bytes)?])),
        Memory::Buffer(buffer) => {
            let data = buffer.lock();
            ensure!(!data.mapped, InvalidOperation, "buffer {} is mapped", buffer.name);
            Ok(read(&data.bytes[within(&data.bytes)?]))
        }
        Memory::AddressSpace => {
            let bytes = space.filter(|_| location.offset != 0).and_then(|space| space.read(start, len));
            let bytes = bytes.filter(|bytes| bytes.len() == len);
            bytes.map(read).ok_or_else(|| error!(InvalidOperation, "an enabled array or the indices have no data"))
        }
    }
}

/// Replaces `out` by `count` indices.
pub fn read_indices(
    location: &Location,
    ty: IndexType,
    count: usize,
    space: Option<&dyn AddressSpace>,
    out: &mut Vec<u32>,
) -> Result {
    out.clear();
    with_bytes(location, 0, count * ty.bytes(), space, |bytes| match ty {
        IndexType::UnsignedByte => out.extend(bytes.iter().map(|&index| u32::from(index))),
        IndexType::UnsignedShort => out.extend(bytes.as_chunks().0.iter().map(|&b| u32::from(u16::from_ne_bytes(b)))),
        IndexType::UnsignedInt => out.extend(bytes.as_chunks().0.iter().map(|&b| u32::from_ne_bytes(b))),
    })
}

/// Replaces `out` by some elements of the arrays in `slots`.
pub fn fetch(
    arrays: &Arrays,
    slots: Slots,
    elements: Elements<'_>,
    space: Option<&dyn AddressSpace>,
    out: &mut Vertices,
) -> Result {
    out.clear();
    let (first, last) = elements.bounds();
    for slot in slots.iter() {
        let array = &arrays.arrays[slot.index()];
        let len = ((last - first) as usize).saturating_mul(array.step()).saturating_add(array.element_bytes());
        with_bytes(&array.location, (first as usize).wrapping_mul(array.step()), len, space, |bytes| {
            let normalized = [Slot::NORMAL, Slot::COLOR, Slot::SECONDARY_COLOR].contains(&slot);
            Reader { array, bytes, first, elements, normalized }.read(out.open(slot));
        })?;
    }
    Ok(())
}

struct Reader<'a> {
    array: &'a Array,
    /// From element `first` on.
    bytes: &'a [u8],
    first: u32,
    elements: Elements<'a>,
    normalized: bool,
}

impl Reader<'_> {
    fn read(&self, out: &mut Vec<Vec4>) {
        // OpenGL 1.5, table 2.9.
        macro_rules! integers {
            ($ty:ty, $value:ident => $scaled:expr) => {
                match self.normalized {
                    true => self.read_as(out, |$value: $ty| $scaled),
                    false => self.read_as(out, |value: $ty| value as f32),
                }
            };
        }
        match self.array.ty {
            DataType::Float => self.read_as(out, |value: f32| value),
            DataType::Double => self.read_as(out, |value: f64| value as f32),
            DataType::UnsignedByte => integers!(u8, value => f32::from(value) / 255.0),
            DataType::UnsignedShort => integers!(u16, value => f32::from(value) / 65535.0),
            DataType::UnsignedInt => integers!(u32, value => value as f32 / u32::MAX as f32),
            DataType::Byte => integers!(i8, value => (2.0 * f32::from(value) + 1.0) / 255.0),
            DataType::Short => integers!(i16, value => (2.0 * f32::from(value) + 1.0) / 65535.0),
            DataType::Int => integers!(i32, value => (2.0 * value as f32 + 1.0) / u32::MAX as f32),
        }
    }

    fn read_as<T: Pod>(&self, out: &mut Vec<Vec4>, convert: impl Fn(T) -> f32) {
        match self.array.size {
            1 => self.read_sized::<T, 1>(out, convert),
            2 => self.read_sized::<T, 2>(out, convert),
            3 => self.read_sized::<T, 3>(out, convert),
            _ => self.read_sized::<T, 4>(out, convert),
        }
    }

    /// With type and size fixed, an element is one load and one vector conversion.
    fn read_sized<T: Pod, const SIZE: usize>(&self, out: &mut Vec<Vec4>, convert: impl Fn(T) -> f32) {
        let step = self.array.step();
        let element = |index: u32| {
            let raw: [T; SIZE] = pod_read_unaligned(&self.bytes[index as usize * step..][..size_of::<[T; SIZE]>()]);
            Vec4::from_array(std::array::from_fn(|n| raw.get(n).map_or(Vec4::W[n], |&value| convert(value))))
        };
        match self.elements {
            Elements::Span(first, last) => out.extend((0..last - first + 1).map(element)),
            Elements::Listed(list) => out.extend(list.iter().map(|index| element(index - self.first))),
        }
    }
}
