//! Evaluator maps and grids.

use glam::Vec4;
use rustc_hash::FxHashMap;

use super::enables::Capability;

tokens! {
    /// What an evaluator map of one or two parameters generates.
    pub enum MapTarget {
        Map1Color4 = 0x0D90,
        Map1Index = 0x0D91,
        Map1Normal = 0x0D92,
        Map1TextureCoord1 = 0x0D93,
        Map1TextureCoord2 = 0x0D94,
        Map1TextureCoord3 = 0x0D95,
        Map1TextureCoord4 = 0x0D96,
        Map1Vertex3 = 0x0D97,
        Map1Vertex4 = 0x0D98,
        Map2Color4 = 0x0DB0,
        Map2Index = 0x0DB1,
        Map2Normal = 0x0DB2,
        Map2TextureCoord1 = 0x0DB3,
        Map2TextureCoord2 = 0x0DB4,
        Map2TextureCoord3 = 0x0DB5,
        Map2TextureCoord4 = 0x0DB6,
        Map2Vertex3 = 0x0DB7,
        Map2Vertex4 = 0x0DB8,
    }

    /// What `Context::get_map` reads.
    pub enum MapQuery {
        Coeff = 0x0A00,
        Order = 0x0A01,
        Domain = 0x0A02,
    }
}

/// What a map generates, in the order of [`MapTarget`]'s variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapKind {
    Color = 0,
    // 1 is the colour index, which has no effect on an RGBA framebuffer.
    Normal = 2,
    TexCoord1,
    TexCoord2,
    TexCoord3,
    TexCoord4,
    Vertex3,
    Vertex4,
}

const MAP_KINDS: usize = MapKind::Vertex4 as usize + 1;

impl MapTarget {
    /// The values of one control point.
    pub const fn components(self) -> usize {
        [4, 1, 3, 1, 2, 3, 4, 3, 4][self as usize % MAP_KINDS]
    }

    pub(crate) fn new(parameters: usize, kind: MapKind) -> Self {
        Self::ALL[(parameters - 1) * MAP_KINDS + kind as usize]
    }

    pub(crate) fn parameters(self) -> usize {
        self as usize / MAP_KINDS + 1
    }

    pub(crate) fn is_tex_coord(self) -> bool {
        (MapKind::TexCoord1 as usize..=MapKind::TexCoord4 as usize).contains(&(self as usize % MAP_KINDS))
    }

    pub(crate) fn capability(self) -> Capability {
        Capability::ALL[Capability::Map1Color4 as usize + self as usize]
    }

    fn initial_point(self) -> Vec4 {
        match self {
            Self::Map1Color4 | Self::Map2Color4 | Self::Map1Index | Self::Map2Index => Vec4::ONE,
            Self::Map1Normal | Self::Map2Normal => Vec4::Z,
            _ => Vec4::W,
        }
    }
}

/// One parameter of an evaluator map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct MapAxis {
    /// The values of the parameter at the first and the last control point.
    pub domain: [f32; 2],
    /// The floats from one control point to the next.
    pub stride: u32,
    /// The number of control points.
    pub order: u32,
}

/// A Bézier patch. A curve has order 1 along v.
#[derive(Clone, Debug, PartialEq)]
pub struct Map {
    pub domains: [[f32; 2]; 2],
    pub orders: [usize; 2],
    /// v runs fastest.
    pub points: Vec<Vec4>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Maps {
    initial: Vec<Map>,
    /// By target and coordinate set.
    defined: FxHashMap<(MapTarget, usize), Map>,
}

impl Default for Maps {
    fn default() -> Self {
        let initial =
            |target: &MapTarget| Map { domains: [[0.0, 1.0]; 2], orders: [1; 2], points: vec![target.initial_point()] };
        Self { initial: MapTarget::ALL.iter().map(initial).collect(), defined: FxHashMap::default() }
    }
}

impl Maps {
    fn key(target: MapTarget, set: usize) -> (MapTarget, usize) {
        (target, if target.is_tex_coord() { set } else { 0 })
    }

    pub fn get(&self, target: MapTarget, set: usize) -> &Map {
        self.defined.get(&Self::key(target, set)).unwrap_or(&self.initial[target as usize])
    }

    pub fn set(&mut self, target: MapTarget, set: usize, map: Map) {
        self.defined.insert(Self::key(target, set), map);
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Grid {
    pub segments: u32,
    pub domain: [f32; 2],
}

impl Default for Grid {
    fn default() -> Self {
        Self { segments: 1, domain: [0.0, 1.0] }
    }
}

impl Grid {
    /// The last step gives the domain's end exactly, so that neighbouring patches meet.
    pub fn at(self, step: i32) -> f32 {
        let [from, to] = self.domain;
        if i64::from(step) == self.segments.into() {
            to
        } else {
            from + step as f32 * (to - from) / self.segments as f32
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Grids {
    pub curve: Grid,
    pub surface: [Grid; 2],
}
