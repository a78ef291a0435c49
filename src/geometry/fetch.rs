//! Reading vertex arrays.

use bytemuck::{Pod, pod_read_unaligned};
use glam::{Vec4, Vec4Swizzles};

use super::Vertices;
use crate::base::{Error, Result};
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
    pub fn count(self) -> usize {
        match self {
            Self::Span(first, last) => (last - first) as usize + 1,
            Self::Listed(all) => all.len(),
        }
    }

    /// The lowest and the highest.
    pub fn bounds(self) -> (u32, u32) {
        match self {
            Self::Span(first, last) => (first, last),
            Self::Listed(list) => list.iter().fold((u32::MAX, 0), |(low, high), &n| (low.min(n), high.max(n))),
        }
    }
}

/// How a draw reaches the memory of its arrays.
#[derive(Clone, Copy)]
pub struct Access<'a> {
    pub space: Option<&'a dyn AddressSpace>,
    /// With this, what lies past the end of a buffer object reads as zeros, and it is told of the error that is spared.
    pub on_overrun: Option<&'a dyn Fn(Error)>,
}

/// Hands `read` the `len` bytes that lie `skip` bytes after a location. It gets fewer only where they may be padded.
/// `shortfall` is the error for memory that has only so many bytes from the location on, or none that can be read.
fn with_bytes<T>(
    location: &Location,
    skip: usize,
    len: usize,
    access: Access<'_>,
    shortfall: impl Fn(Option<usize>) -> Error,
    read: impl FnOnce(&[u8]) -> T,
) -> Result<T> {
    let start = location.offset.saturating_add(skip);
    let overrun = |size: usize| shortfall(Some(size.saturating_sub(location.offset)));
    let range = start..start.saturating_add(len);
    match &location.memory {
        Memory::Bytes(bytes) => bytes.get(range).map(read).ok_or_else(|| overrun(bytes.len())),
        Memory::Buffer(buffer) => {
            let mut data = buffer.lock();
            ensure!(!data.mapped, InvalidOperation, "buffer {} is mapped", buffer.name);
            let bytes = &*data.bytes()?;
            match (bytes.get(range), access.on_overrun) {
                (Some(bytes), _) => Ok(read(bytes)),
                (None, None) => Err(overrun(bytes.len())),
                (None, Some(tell)) => {
                    tell(overrun(bytes.len()));
                    Ok(read(bytes.get(start..).unwrap_or_default()))
                }
            }
        }
        Memory::AddressSpace => {
            let space = access.space.filter(|_| location.offset != 0);
            let bytes = space.and_then(|space| space.read(location.offset.wrapping_add(skip), len));
            let bytes = bytes.filter(|bytes| bytes.len() == len);
            bytes.map(read).ok_or_else(|| shortfall(None))
        }
    }
}

/// Replaces `out` by `count` indices.
pub fn read_indices(
    location: &Location,
    ty: IndexType,
    count: usize,
    access: Access<'_>,
    out: &mut Vec<u32>,
) -> Result {
    out.clear();
    let shortfall = |bytes: Option<usize>| match bytes.map(|bytes| bytes / ty.bytes()) {
        Some(held) => {
            error!(InvalidOperation, "the draw takes {count} indices, but the buffer has {held} from there on")
        }
        None => error!(InvalidOperation, "the indices have no data; pass a slice, or bind an element buffer"),
    };
    with_bytes(location, 0, count * ty.bytes(), access, shortfall, |bytes| match ty {
        IndexType::UnsignedByte => out.extend(bytes.iter().map(|&index| u32::from(index))),
        IndexType::UnsignedShort => out.extend(bytes.as_chunks().0.iter().map(|&b| u32::from(u16::from_ne_bytes(b)))),
        IndexType::UnsignedInt => out.extend(bytes.as_chunks().0.iter().map(|&b| u32::from_ne_bytes(b))),
    })?;
    out.resize(count, 0);
    Ok(())
}

/// Replaces `out` by some elements of the arrays in `slots`.
pub fn fetch(arrays: &Arrays, slots: Slots, elements: Elements<'_>, access: Access<'_>, out: &mut Vertices) -> Result {
    out.clear();
    let (first, last) = elements.bounds();
    for slot in slots.iter() {
        let array = arrays.source(slot);
        let len = ((last - first) as usize).saturating_mul(array.step()).saturating_add(array.element_bytes());
        let shortfall = |bytes| array_shortfall(slot, array, last, bytes);
        with_bytes(&array.location, (first as usize).saturating_mul(array.step()), len, access, shortfall, |bytes| {
            let reader = Reader { array, bytes, first, elements };
            let column = out.open(slot);
            if bytes.len() == len {
                reader.read(column)
            } else {
                reader.read_padded(column)
            }
            if array.bgra {
                let alpha = |color: Vec4| if slot == Slot::SECONDARY_COLOR { 1.0 } else { color.w };
                column.iter_mut().for_each(|color| *color = color.zyx().extend(alpha(*color)));
            }
        })?;
    }
    Ok(())
}

#[cold]
fn array_shortfall(slot: Slot, array: &Array, index: u32, bytes: Option<usize>) -> Error {
    let Some(bytes) = bytes else {
        return error!(InvalidOperation, "the {slot} array is enabled but has no data; give it some, or disable it");
    };
    let held = bytes.checked_sub(array.element_bytes()).map_or(0, |rest| rest / array.step() + 1);
    error!(InvalidOperation, "the draw reads element {index} of the {slot} array, which has only {held}")
}

struct Reader<'a> {
    array: &'a Array,
    /// From element `first` on.
    bytes: &'a [u8],
    first: u32,
    elements: Elements<'a>,
}

impl Reader<'_> {
    fn read(&self, out: &mut Vec<Vec4>) {
        // OpenGL 1.5, table 2.9.
        macro_rules! integers {
            ($ty:ty, $value:ident => $scaled:expr) => {
                match self.array.normalized {
                    true => self.read_as(out, |$value: $ty| $scaled),
                    false => self.read_as(out, |value: $ty| value as f32),
                }
            };
        }
        match self.array.ty {
            DataType::Float => self.read_as(out, |value: f32| value),
            DataType::Double => self.read_as(out, |value: f64| value as f32),
            DataType::Fixed => self.read_as(out, |value: i32| value as f32 / 65536.0),
            DataType::UnsignedByte => integers!(u8, value => f32::from(value) / 255.0),
            DataType::UnsignedShort => integers!(u16, value => f32::from(value) / 65535.0),
            DataType::UnsignedInt => integers!(u32, value => value as f32 / u32::MAX as f32),
            DataType::Byte => integers!(i8, value => (2.0 * f32::from(value) + 1.0) / 255.0),
            DataType::Short => integers!(i16, value => (2.0 * f32::from(value) + 1.0) / 65535.0),
            DataType::Int => integers!(i32, value => (2.0 * value as f32 + 1.0) / u32::MAX as f32),
        }
    }

    /// For bytes that end too soon: the elements that they do not hold whole are zeros.
    #[cold]
    fn read_padded(&self, out: &mut Vec<Vec4>) {
        let size = self.array.element_bytes();
        let mut bytes = Vec::new();
        let mut gather = |index: u32| {
            let rest = self.bytes.get(((index - self.first) as usize).saturating_mul(self.array.step())..);
            match rest.and_then(|rest| rest.get(..size)) {
                Some(element) => bytes.extend_from_slice(element),
                None => bytes.resize(bytes.len() + size, 0),
            }
        };
        match self.elements {
            Elements::Span(first, last) => (first..=last).for_each(gather),
            Elements::Listed(list) => list.iter().for_each(|&index| gather(index)),
        }
        let (array, elements) =
            (&Array { stride: 0, ..self.array.clone() }, Elements::Span(0, (bytes.len() / size - 1) as u32));
        Reader { array, bytes: &bytes, first: 0, elements }.read(out);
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
