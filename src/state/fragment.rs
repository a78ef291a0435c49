//! Fog, and the tests and operations that follow it.

use glam::Vec4;

use super::saturate_color;
use crate::base::{Result, Rgba};

tokens! {
    /// The test of an incoming value against a stored or reference value.
    pub enum CompareFunc {
        Never = 0x0200 as "GL_NEVER",
        Less = 0x0201 as "GL_LESS",
        Equal = 0x0202 as "GL_EQUAL",
        Lequal = 0x0203 as "GL_LEQUAL",
        Greater = 0x0204 as "GL_GREATER",
        NotEqual = 0x0205 as "GL_NOTEQUAL",
        Gequal = 0x0206 as "GL_GEQUAL",
        Always = 0x0207 as "GL_ALWAYS",
    }

    /// A weight of the incoming or the stored colour.
    pub enum BlendFactor {
        Zero = 0x0000 as "GL_ZERO",
        One = 0x0001 as "GL_ONE",
        SrcColor = 0x0300 as "GL_SRC_COLOR",
        OneMinusSrcColor = 0x0301 as "GL_ONE_MINUS_SRC_COLOR",
        SrcAlpha = 0x0302 as "GL_SRC_ALPHA",
        OneMinusSrcAlpha = 0x0303 as "GL_ONE_MINUS_SRC_ALPHA",
        DstAlpha = 0x0304 as "GL_DST_ALPHA",
        OneMinusDstAlpha = 0x0305 as "GL_ONE_MINUS_DST_ALPHA",
        DstColor = 0x0306 as "GL_DST_COLOR",
        OneMinusDstColor = 0x0307 as "GL_ONE_MINUS_DST_COLOR",
        /// For the incoming colour only.
        SrcAlphaSaturate = 0x0308 as "GL_SRC_ALPHA_SATURATE",
        ConstantColor = 0x8001 as "GL_CONSTANT_COLOR",
        OneMinusConstantColor = 0x8002 as "GL_ONE_MINUS_CONSTANT_COLOR",
        ConstantAlpha = 0x8003 as "GL_CONSTANT_ALPHA",
        OneMinusConstantAlpha = 0x8004 as "GL_ONE_MINUS_CONSTANT_ALPHA",
    }

    /// How the weighted colours are joined.
    pub enum BlendEquation {
        Add = 0x8006 as "GL_FUNC_ADD",
        Min = 0x8007 as "GL_MIN",
        Max = 0x8008 as "GL_MAX",
        Subtract = 0x800A as "GL_FUNC_SUBTRACT",
        ReverseSubtract = 0x800B as "GL_FUNC_REVERSE_SUBTRACT",
    }

    /// A bitwise operation on the incoming and the stored colour.
    pub enum LogicOp {
        Clear = 0x1500 as "GL_CLEAR",
        And = 0x1501 as "GL_AND",
        AndReverse = 0x1502 as "GL_AND_REVERSE",
        Copy = 0x1503 as "GL_COPY",
        AndInverted = 0x1504 as "GL_AND_INVERTED",
        Noop = 0x1505 as "GL_NOOP",
        Xor = 0x1506 as "GL_XOR",
        Or = 0x1507 as "GL_OR",
        Nor = 0x1508 as "GL_NOR",
        Equiv = 0x1509 as "GL_EQUIV",
        Invert = 0x150A as "GL_INVERT",
        OrReverse = 0x150B as "GL_OR_REVERSE",
        CopyInverted = 0x150C as "GL_COPY_INVERTED",
        OrInverted = 0x150D as "GL_OR_INVERTED",
        Nand = 0x150E as "GL_NAND",
        Set = 0x150F as "GL_SET",
    }

    /// What a stencil or depth test does to the stored stencil value.
    pub enum StencilOp {
        Zero = 0x0000 as "GL_ZERO",
        Invert = 0x150A as "GL_INVERT",
        Keep = 0x1E00 as "GL_KEEP",
        Replace = 0x1E01 as "GL_REPLACE",
        Incr = 0x1E02 as "GL_INCR",
        Decr = 0x1E03 as "GL_DECR",
        IncrWrap = 0x8507 as "GL_INCR_WRAP",
        DecrWrap = 0x8508 as "GL_DECR_WRAP",
    }

    /// Colour buffers to draw to or read from. There are no right or auxiliary buffers.
    pub enum Buffer {
        None = 0x0000 as "GL_NONE",
        FrontLeft = 0x0400 as "GL_FRONT_LEFT",
        FrontRight = 0x0401 as "GL_FRONT_RIGHT",
        BackLeft = 0x0402 as "GL_BACK_LEFT",
        BackRight = 0x0403 as "GL_BACK_RIGHT",
        Front = 0x0404 as "GL_FRONT",
        Back = 0x0405 as "GL_BACK",
        Left = 0x0406 as "GL_LEFT",
        Right = 0x0407 as "GL_RIGHT",
        FrontAndBack = 0x0408 as "GL_FRONT_AND_BACK",
        Aux0 = 0x0409 as "GL_AUX0",
        Aux1 = 0x040A as "GL_AUX1",
        Aux2 = 0x040B as "GL_AUX2",
        Aux3 = 0x040C as "GL_AUX3",
        /// This and those after it are the buffers of a framebuffer object.
        ColorAttachment0 = 0x8CE0 as "GL_COLOR_ATTACHMENT0",
        ColorAttachment1 = 0x8CE1 as "GL_COLOR_ATTACHMENT1",
        ColorAttachment2 = 0x8CE2 as "GL_COLOR_ATTACHMENT2",
        ColorAttachment3 = 0x8CE3 as "GL_COLOR_ATTACHMENT3",
        ColorAttachment4 = 0x8CE4 as "GL_COLOR_ATTACHMENT4",
        ColorAttachment5 = 0x8CE5 as "GL_COLOR_ATTACHMENT5",
        ColorAttachment6 = 0x8CE6 as "GL_COLOR_ATTACHMENT6",
        ColorAttachment7 = 0x8CE7 as "GL_COLOR_ATTACHMENT7",
    }

    /// How fog grows with distance.
    pub enum FogMode {
        Exp = 0x0800 as "GL_EXP",
        Exp2 = 0x0801 as "GL_EXP2",
        Linear = 0x2601 as "GL_LINEAR",
    }

    /// Where fog takes its distance from.
    pub enum FogCoordSource {
        FogCoord = 0x8451 as "GL_FOG_COORD",
        FragmentDepth = 0x8452 as "GL_FRAGMENT_DEPTH",
    }

    /// How the distance of `FragmentDepth` is measured at each vertex.
    pub enum FogDistanceMode {
        /// Eye z with its sign, which is negative in front of the eye.
        EyePlane = 0x2502 as "GL_EYE_PLANE",
        /// The straight way to the eye.
        EyeRadial = 0x855B as "GL_EYE_RADIAL_NV",
        /// The magnitude of eye z.
        EyePlaneAbsolute = 0x855C as "GL_EYE_PLANE_ABSOLUTE_NV",
    }
}

parameters! {
    /// A setting of `Context::fog`.
    pub enum FogParameter named by FogParameterName {
        Index(f32) = 0x0B61 as "GL_FOG_INDEX",
        Density(f32) = 0x0B62 as "GL_FOG_DENSITY",
        Start(f32) = 0x0B63 as "GL_FOG_START",
        End(f32) = 0x0B64 as "GL_FOG_END",
        Mode(FogMode) = 0x0B65 as "GL_FOG_MODE",
        Color(Vec4 as Rgba) = 0x0B66 as "GL_FOG_COLOR",
        CoordSource(FogCoordSource) = 0x8450 as "GL_FOG_COORD_SRC",
        DistanceMode(FogDistanceMode) = 0x855A as "GL_FOG_DISTANCE_MODE_NV",
    }
}

impl CompareFunc {
    /// 1 for each of less, equal and greater that passes. GL's tokens hold these as their lowest bits.
    pub(crate) fn outcomes(self) -> glam::Vec3 {
        [0, 1, 2].map(|bit| (self.token() >> bit & 1) as f32).into()
    }
}

impl Buffer {
    /// Whether the name includes the front and the back buffer, of those that exist.
    pub(crate) fn selects(self, double_buffer: bool) -> [bool; 2] {
        let both = matches!(self, Self::Left | Self::FrontAndBack);
        let back = both || matches!(self, Self::Back | Self::BackLeft);
        [both || matches!(self, Self::Front | Self::FrontLeft), back && double_buffer]
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fog {
    pub mode: FogMode,
    pub color: Vec4,
    pub density: f32,
    pub start: f32,
    pub end: f32,
    pub index: f32,
    pub source: FogCoordSource,
    pub distance_mode: FogDistanceMode,
}

impl Fog {
    /// How fast linear fog thickens with distance.
    pub fn slope(&self) -> f32 {
        if self.end == self.start { 1.0 } else { (self.end - self.start).recip() }
    }
}

impl Default for Fog {
    fn default() -> Self {
        Self {
            mode: FogMode::Exp,
            color: Vec4::ZERO,
            density: 1.0,
            start: 0.0,
            end: 1.0,
            index: 0.0,
            source: FogCoordSource::FragmentDepth,
            distance_mode: FogDistanceMode::EyePlaneAbsolute,
        }
    }
}

impl Fog {
    /// How the distance is measured, or `None` where it is the fog coordinate.
    pub fn measure(&self) -> Option<FogDistanceMode> {
        (self.source == FogCoordSource::FragmentDepth).then_some(self.distance_mode)
    }

    pub fn set(&mut self, setting: FogParameter) -> Result {
        match setting {
            FogParameter::Index(index) => self.index = index,
            FogParameter::Density(density) => {
                ensure!(density >= 0.0, InvalidValue, "the density {density} is negative");
                self.density = density;
            }
            FogParameter::Start(start) => self.start = start,
            FogParameter::End(end) => self.end = end,
            FogParameter::Mode(mode) => self.mode = mode,
            FogParameter::Color(color) => self.color = saturate_color(color),
            FogParameter::CoordSource(source) => self.source = source,
            FogParameter::DistanceMode(mode) => self.distance_mode = mode,
        }
        Ok(())
    }
}

/// The weights of the incoming and the stored value.
pub type BlendFactors = [BlendFactor; 2];

#[derive(Clone, Debug, PartialEq)]
pub struct ColorBuffer {
    pub alpha_func: CompareFunc,
    pub alpha_ref: f32,
    pub blend_rgb: BlendFactors,
    pub blend_alpha: BlendFactors,
    /// For colour, and for alpha.
    pub blend_equations: [BlendEquation; 2],
    pub blend_color: Vec4,
    pub logic_op: LogicOp,
    pub draw_buffer: Buffer,
    pub second_draw_buffer: Buffer,
    pub mask: [bool; 4],
    pub clear: Vec4,
    pub index_mask: u32,
    pub index_clear: f32,
}

impl Default for ColorBuffer {
    fn default() -> Self {
        Self {
            alpha_func: CompareFunc::Always,
            alpha_ref: 0.0,
            blend_rgb: [BlendFactor::One, BlendFactor::Zero],
            blend_alpha: [BlendFactor::One, BlendFactor::Zero],
            blend_equations: [BlendEquation::Add; 2],
            blend_color: Vec4::ZERO,
            logic_op: LogicOp::Copy,
            draw_buffer: Buffer::Front,
            second_draw_buffer: Buffer::None,
            mask: [true; 4],
            clear: Vec4::ZERO,
            index_mask: u32::MAX,
            index_clear: 0.0,
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct DepthBuffer {
    pub func: CompareFunc,
    pub mask: bool,
    pub clear: f32,
}

impl Default for DepthBuffer {
    fn default() -> Self {
        Self { func: CompareFunc::Less, mask: true, clear: 1.0 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Multisample {
    pub coverage: f32,
    pub invert: bool,
}

impl Default for Multisample {
    fn default() -> Self {
        Self { coverage: 1.0, invert: false }
    }
}
