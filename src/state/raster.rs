//! How points, lines, polygons and pixel rectangles become fragments.

use glam::{Vec2, Vec3, Vec4};

use super::fragment::Buffer;
use super::limits::MAX_POINT_SIZE;
use crate::base::Result;
use crate::pixels::Transfer;

tokens! {
    /// What a run of vertices draws.
    pub enum Primitive {
        Points = 0x0000,
        Lines = 0x0001,
        LineLoop = 0x0002,
        LineStrip = 0x0003,
        Triangles = 0x0004,
        TriangleStrip = 0x0005,
        TriangleFan = 0x0006,
        Quads = 0x0007,
        QuadStrip = 0x0008,
        Polygon = 0x0009,
    }

    /// One or both sides of a polygon.
    pub enum Face {
        Front = 0x0404,
        Back = 0x0405,
        FrontAndBack = 0x0408,
    }

    /// The order of a front face's vertices on the screen.
    pub enum Winding {
        Cw = 0x0900,
        Ccw = 0x0901,
    }

    /// What is drawn of a polygon.
    pub enum PolygonMode {
        Point = 0x1B00,
        Line = 0x1B01,
        Fill = 0x1B02,
    }

    /// What a hint is about.
    pub enum HintTarget {
        PerspectiveCorrection = 0x0C50,
        PointSmooth = 0x0C51,
        LineSmooth = 0x0C52,
        PolygonSmooth = 0x0C53,
        Fog = 0x0C54,
        GenerateMipmap = 0x8192,
        TextureCompression = 0x84EF,
    }

    /// What a hint asks for.
    pub enum HintMode {
        DontCare = 0x1100,
        Fastest = 0x1101,
        Nicest = 0x1102,
    }

    /// Where the colour of a pixel texture's fragment comes from.
    pub enum PixelFragmentSource {
        CurrentRasterColor = 0x0B04,
        PixelGroupColor = 0x8356,
    }

    /// Which parts of a pixel texture's fragment take the raster colour.
    pub enum PixelTexGenMode {
        None = 0x0000,
        Alpha = 0x1906,
        Rgb = 0x1907,
        Rgba = 0x1908,
    }
}

parameters! {
    /// A setting of `Context::point_parameter`.
    pub enum PointParameter named by PointParameterName {
        SizeMin(f32) = 0x8126,
        SizeMax(f32) = 0x8127,
        FadeThresholdSize(f32) = 0x8128,
        /// Constant, linear and quadratic.
        DistanceAttenuation(Vec3) = 0x8129,
    }

    /// A setting of `Context::pixel_tex_gen_parameter`.
    pub enum PixelTexGenParameter named by PixelTexGenParameterName {
        RgbSource(PixelFragmentSource) = 0x8354,
        AlphaSource(PixelFragmentSource) = 0x8355,
    }
}

impl Face {
    /// The indices of the sides: 0 is the front and 1 the back.
    pub(crate) fn sides(self) -> std::ops::Range<usize> {
        match self {
            Self::Front => 0..1,
            Self::Back => 1..2,
            Self::FrontAndBack => 0..2,
        }
    }
}

impl Primitive {
    #[inline]
    pub(crate) fn is_polygonal(self) -> bool {
        !matches!(self, Self::Points | Self::Lines | Self::LineLoop | Self::LineStrip)
    }

    /// Whether both make points, both lines, or both polygons.
    #[inline]
    pub(crate) fn is_of_one_class_with(self, other: Self) -> bool {
        self.is_polygonal() == other.is_polygonal() && (self == Self::Points) == (other == Self::Points)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Points {
    pub size: f32,
    pub size_min: f32,
    pub size_max: f32,
    pub fade_threshold: f32,
    pub attenuation: Vec3,
    /// The units whose coordinates a sprite replaces, as bits.
    pub coord_replace: u32,
}

impl Default for Points {
    fn default() -> Self {
        Self {
            size: 1.0,
            size_min: 0.0,
            size_max: MAX_POINT_SIZE,
            fade_threshold: 1.0,
            attenuation: Vec3::X,
            coord_replace: 0,
        }
    }
}

impl Points {
    pub fn set(&mut self, setting: PointParameter) -> Result {
        let size = |value: f32| {
            ensure!(value >= 0.0, InvalidValue, "the size {value} is negative");
            Ok(value)
        };
        match setting {
            PointParameter::SizeMin(value) => self.size_min = size(value)?,
            PointParameter::SizeMax(value) => self.size_max = size(value)?,
            PointParameter::FadeThresholdSize(value) => self.fade_threshold = size(value)?,
            PointParameter::DistanceAttenuation(factors) => self.attenuation = factors,
        }
        Ok(())
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lines {
    pub width: f32,
    pub stipple_factor: u32,
    pub stipple_pattern: u16,
}

impl Default for Lines {
    fn default() -> Self {
        Self { width: 1.0, stipple_factor: 1, stipple_pattern: u16::MAX }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Polygons {
    pub cull_face: Face,
    pub front_face: Winding,
    /// Front and back.
    pub modes: [PolygonMode; 2],
    pub offset_factor: f32,
    pub offset_units: f32,
}

impl Default for Polygons {
    fn default() -> Self {
        Self {
            cull_face: Face::Back,
            front_face: Winding::Ccw,
            modes: [PolygonMode::Fill; 2],
            offset_factor: 0.0,
            offset_units: 0.0,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct PixelModes {
    pub transfer: Transfer,
    pub zoom: Vec2,
    pub read_buffer: Buffer,
    /// For colour and for alpha.
    pub fragment_sources: [PixelFragmentSource; 2],
    pub color_table_scale: Vec4,
    pub color_table_bias: Vec4,
}

impl Default for PixelModes {
    fn default() -> Self {
        Self {
            transfer: Transfer::default(),
            zoom: Vec2::ONE,
            read_buffer: Buffer::Front,
            fragment_sources: [PixelFragmentSource::PixelGroupColor; 2],
            color_table_scale: Vec4::ONE,
            color_table_bias: Vec4::ZERO,
        }
    }
}

impl PixelTexGenMode {
    pub(crate) fn sources(self) -> [PixelFragmentSource; 2] {
        [Self::Rgb, Self::Alpha].map(|part| match self == part || self == Self::Rgba {
            true => PixelFragmentSource::CurrentRasterColor,
            false => PixelFragmentSource::PixelGroupColor,
        })
    }

    pub(crate) fn of(sources: [PixelFragmentSource; 2]) -> Self {
        Self::ALL.iter().copied().find(|mode| mode.sources() == sources).unwrap_or(Self::None)
    }
}

/// Indexed by [`HintTarget`].
#[derive(Clone, Debug, PartialEq)]
pub struct Hints(pub [HintMode; HintTarget::ALL.len()]);

impl Default for Hints {
    fn default() -> Self {
        Self([HintMode::DontCare; HintTarget::ALL.len()])
    }
}
