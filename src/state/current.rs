//! The current vertex attributes and the raster position.

use glam::Vec4;

use super::limits::{MAX_UNITS, MAX_VERTEX_ATTRIBS};

/// One attribute of a vertex. Each is held as four floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slot(u8);

impl Slot {
    pub const POSITION: Self = Self(0);
    pub const NORMAL: Self = Self(1);
    pub const COLOR: Self = Self(2);
    pub const SECONDARY_COLOR: Self = Self(3);
    pub const FOG_COORD: Self = Self(4);
    pub const EDGE_FLAG: Self = Self(5);
    pub const INDEX: Self = Self(6);
    /// The position in WebGPU's clip coordinates, for a vertex shader that leaves the transform to the CPU.
    pub const PLACED: Self = Self(7);
    const FIRST_TEX_COORD: usize = 8;
    const FIRST_GENERIC: usize = Self::FIRST_TEX_COORD + MAX_UNITS;
    pub const COUNT: usize = Self::FIRST_GENERIC + MAX_VERTEX_ATTRIBS;

    #[inline]
    pub const fn tex_coord(set: usize) -> Self {
        Self((Self::FIRST_TEX_COORD + set) as u8)
    }

    /// Attribute 0 has only an array, which stands in for that of the positions.
    #[inline]
    pub const fn generic(index: usize) -> Self {
        Self((Self::FIRST_GENERIC + index) as u8)
    }

    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// What an array of the attribute is called.
impl std::fmt::Display for Slot {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::NORMAL => f.write_str("normal"),
            Self::COLOR => f.write_str("colour"),
            Self::SECONDARY_COLOR => f.write_str("secondary colour"),
            Self::FOG_COORD => f.write_str("fog coordinate"),
            Self::EDGE_FLAG => f.write_str("edge flag"),
            Self::INDEX => f.write_str("colour index"),
            _ if let Some(index) = self.index().checked_sub(Self::FIRST_GENERIC) => write!(f, "attribute {index}"),
            _ if let Some(set) = self.index().checked_sub(Self::FIRST_TEX_COORD) => write!(f, "coordinate set {set}"),
            _ => f.write_str("vertex"),
        }
    }
}

/// A set of attributes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Slots(u64);

impl Slots {
    #[inline]
    pub fn contains(self, slot: Slot) -> bool {
        self.0 >> slot.0 & 1 != 0
    }

    #[inline]
    pub fn set(&mut self, slot: Slot, on: bool) {
        self.0 = self.0 & !(1 << slot.0) | u64::from(on) << slot.0;
    }

    pub fn with(mut self, slot: Slot) -> Self {
        self.set(slot, true);
        self
    }

    pub fn without(mut self, slot: Slot) -> Self {
        self.set(slot, false);
        self
    }

    pub fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn difference(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn includes(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    #[inline]
    pub fn iter(self) -> impl Iterator<Item = Slot> {
        let mut bits = self.0;
        std::iter::from_fn(move || {
            let slot = (bits != 0).then(|| Slot(bits.trailing_zeros() as u8));
            bits &= bits.wrapping_sub(1);
            slot
        })
    }
}

pub type Attributes = [Vec4; Slot::COUNT];

#[derive(Clone, Debug, PartialEq)]
pub struct Current {
    pub attributes: Attributes,
    pub raster: RasterPosition,
}

impl Current {
    #[inline]
    pub fn get(&self, slot: Slot) -> Vec4 {
        self.attributes[slot.index()]
    }
}

impl Default for Current {
    fn default() -> Self {
        let mut attributes = [Vec4::W; Slot::COUNT];
        attributes[Slot::NORMAL.index()] = Vec4::Z;
        for slot in [Slot::COLOR, Slot::EDGE_FLAG, Slot::INDEX] {
            attributes[slot.index()] = Vec4::ONE;
        }
        let raster = RasterPosition {
            valid: true,
            window: Vec4::W,
            distance: 0.0,
            fog_distance: 0.0,
            color: Vec4::ONE,
            secondary_color: Vec4::W,
            tex_coords: [Vec4::W; MAX_UNITS],
        };
        Self { attributes, raster }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct RasterPosition {
    pub valid: bool,
    /// Window x, y and z, and clip w.
    pub window: Vec4,
    /// From the eye, as the query gives it.
    pub distance: f32,
    /// As fog measures it for a polygon's vertex.
    pub fog_distance: f32,
    pub color: Vec4,
    pub secondary_color: Vec4,
    pub tex_coords: [Vec4; MAX_UNITS],
}
