//! How points, lines, polygons and pixel rectangles become fragments.

use glam::{Vec2, Vec3, Vec4};

use super::fragment::Buffer;
use super::limits::MAX_POINT_SIZE;
use crate::base::Result;
use crate::pixels::Transfer;

tokens! {
    /// What a run of vertices draws.
    pub enum Primitive {
        Points = 0x0000 as "GL_POINTS",
        Lines = 0x0001 as "GL_LINES",
        LineLoop = 0x0002 as "GL_LINE_LOOP",
        LineStrip = 0x0003 as "GL_LINE_STRIP",
        Triangles = 0x0004 as "GL_TRIANGLES",
        TriangleStrip = 0x0005 as "GL_TRIANGLE_STRIP",
        TriangleFan = 0x0006 as "GL_TRIANGLE_FAN",
        Quads = 0x0007 as "GL_QUADS",
        QuadStrip = 0x0008 as "GL_QUAD_STRIP",
        Polygon = 0x0009 as "GL_POLYGON",
    }

    /// One or both sides of a polygon.
    pub enum Face {
        Front = 0x0404 as "GL_FRONT",
        Back = 0x0405 as "GL_BACK",
        FrontAndBack = 0x0408 as "GL_FRONT_AND_BACK",
    }

    /// The order of a front face's vertices on the screen.
    pub enum Winding {
        Cw = 0x0900 as "GL_CW",
        Ccw = 0x0901 as "GL_CCW",
    }

    /// What is drawn of a polygon.
    pub enum PolygonMode {
        Point = 0x1B00 as "GL_POINT",
        Line = 0x1B01 as "GL_LINE",
        Fill = 0x1B02 as "GL_FILL",
    }

    /// What a hint is about.
    pub enum HintTarget {
        PerspectiveCorrection = 0x0C50 as "GL_PERSPECTIVE_CORRECTION_HINT",
        PointSmooth = 0x0C51 as "GL_POINT_SMOOTH_HINT",
        LineSmooth = 0x0C52 as "GL_LINE_SMOOTH_HINT",
        PolygonSmooth = 0x0C53 as "GL_POLYGON_SMOOTH_HINT",
        Fog = 0x0C54 as "GL_FOG_HINT",
        GenerateMipmap = 0x8192 as "GL_GENERATE_MIPMAP_HINT",
        TextureCompression = 0x84EF as "GL_TEXTURE_COMPRESSION_HINT",
    }

    /// What a hint asks for.
    pub enum HintMode {
        DontCare = 0x1100 as "GL_DONT_CARE",
        Fastest = 0x1101 as "GL_FASTEST",
        Nicest = 0x1102 as "GL_NICEST",
    }

    /// Where the colour of a pixel texture's fragment comes from.
    pub enum PixelFragmentSource {
        CurrentRasterColor = 0x0B04 as "GL_CURRENT_RASTER_COLOR",
        PixelGroupColor = 0x8356 as "GL_PIXEL_GROUP_COLOR_SGIS",
    }

    /// Which parts of a pixel texture's fragment take the raster colour.
    pub enum PixelTexGenMode {
        None = 0x0000 as "GL_NONE",
        Alpha = 0x1906 as "GL_ALPHA",
        Rgb = 0x1907 as "GL_RGB",
        Rgba = 0x1908 as "GL_RGBA",
    }
}

parameters! {
    /// A setting of `Context::point_parameter`.
    pub enum PointParameter named by PointParameterName {
        SizeMin(f32) = 0x8126 as "GL_POINT_SIZE_MIN",
        SizeMax(f32) = 0x8127 as "GL_POINT_SIZE_MAX",
        FadeThresholdSize(f32) = 0x8128 as "GL_POINT_FADE_THRESHOLD_SIZE",
        /// Constant, linear and quadratic.
        DistanceAttenuation(Vec3) = 0x8129 as "GL_POINT_DISTANCE_ATTENUATION",
    }

    /// A setting of `Context::pixel_tex_gen_parameter`.
    pub enum PixelTexGenParameter named by PixelTexGenParameterName {
        RgbSource(PixelFragmentSource) = 0x8354 as "GL_PIXEL_FRAGMENT_RGB_SOURCE_SGIS",
        AlphaSource(PixelFragmentSource) = 0x8355 as "GL_PIXEL_FRAGMENT_ALPHA_SOURCE_SGIS",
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
