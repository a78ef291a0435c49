//! Evaluator maps and grids.

use glam::Vec4;
use rustc_hash::FxHashMap;

use super::enables::Capability;

tokens! {
    /// What an evaluator map of one or two parameters generates.
    pub enum MapTarget {
        Map1Color4 = 0x0D90 as "GL_MAP1_COLOR_4",
        Map1Index = 0x0D91 as "GL_MAP1_INDEX",
        Map1Normal = 0x0D92 as "GL_MAP1_NORMAL",
        Map1TextureCoord1 = 0x0D93 as "GL_MAP1_TEXTURE_COORD_1",
        Map1TextureCoord2 = 0x0D94 as "GL_MAP1_TEXTURE_COORD_2",
        Map1TextureCoord3 = 0x0D95 as "GL_MAP1_TEXTURE_COORD_3",
        Map1TextureCoord4 = 0x0D96 as "GL_MAP1_TEXTURE_COORD_4",
        Map1Vertex3 = 0x0D97 as "GL_MAP1_VERTEX_3",
        Map1Vertex4 = 0x0D98 as "GL_MAP1_VERTEX_4",
        Map2Color4 = 0x0DB0 as "GL_MAP2_COLOR_4",
        Map2Index = 0x0DB1 as "GL_MAP2_INDEX",
        Map2Normal = 0x0DB2 as "GL_MAP2_NORMAL",
        Map2TextureCoord1 = 0x0DB3 as "GL_MAP2_TEXTURE_COORD_1",
        Map2TextureCoord2 = 0x0DB4 as "GL_MAP2_TEXTURE_COORD_2",
        Map2TextureCoord3 = 0x0DB5 as "GL_MAP2_TEXTURE_COORD_3",
        Map2TextureCoord4 = 0x0DB6 as "GL_MAP2_TEXTURE_COORD_4",
        Map2Vertex3 = 0x0DB7 as "GL_MAP2_VERTEX_3",
        Map2Vertex4 = 0x0DB8 as "GL_MAP2_VERTEX_4",
    }

    /// What `Context::get_map` reads.
    pub enum MapQuery {
        Coeff = 0x0A00 as "GL_COEFF",
        Order = 0x0A01 as "GL_ORDER",
        Domain = 0x0A02 as "GL_DOMAIN",
    }
}

/// What a map generates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MapKind {
    Color,
    /// It has no effect on an RGBA framebuffer.
    Index,
    Normal,
    TexCoord1,
    TexCoord2,
    TexCoord3,
    TexCoord4,
    Vertex3,
    Vertex4,
}

/// Declares the values of a control point for each kind of map, and its targets of one and of two parameters.
macro_rules! map_kinds {
    ($($kind:ident: $components:literal, $curve:ident, $surface:ident;)+) => {
        impl MapTarget {
            /// The values of one control point.
            pub const fn components(self) -> usize {
                match self {
                    $(Self::$curve | Self::$surface => $components,)+
                }
            }

            pub(crate) fn new(parameters: usize, kind: MapKind) -> Self {
                match kind {
                    $(MapKind::$kind => if parameters == 1 { Self::$curve } else { Self::$surface },)+
                }
            }

            fn kind(self) -> MapKind {
                match self {
                    $(Self::$curve | Self::$surface => MapKind::$kind,)+
                }
            }

            pub(crate) fn parameters(self) -> usize {
                if matches!(self, $(Self::$curve)|+) { 1 } else { 2 }
            }

            pub(crate) fn capability(self) -> Capability {
                match self {
                    $(Self::$curve => Capability::$curve, Self::$surface => Capability::$surface,)+
                }
            }
        }
    };
}

map_kinds! {
    Color: 4, Map1Color4, Map2Color4;
    Index: 1, Map1Index, Map2Index;
    Normal: 3, Map1Normal, Map2Normal;
    TexCoord1: 1, Map1TextureCoord1, Map2TextureCoord1;
    TexCoord2: 2, Map1TextureCoord2, Map2TextureCoord2;
    TexCoord3: 3, Map1TextureCoord3, Map2TextureCoord3;
    TexCoord4: 4, Map1TextureCoord4, Map2TextureCoord4;
    Vertex3: 3, Map1Vertex3, Map2Vertex3;
    Vertex4: 4, Map1Vertex4, Map2Vertex4;
}

impl MapTarget {
    pub(crate) fn is_tex_coord(self) -> bool {
        matches!(self.kind(), MapKind::TexCoord1 | MapKind::TexCoord2 | MapKind::TexCoord3 | MapKind::TexCoord4)
    }

    fn initial_point(self) -> Vec4 {
        match self.kind() {
            MapKind::Color | MapKind::Index => Vec4::ONE,
            MapKind::Normal => Vec4::Z,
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
