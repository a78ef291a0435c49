//! Fog, and the tests and operations that follow it.

use glam::Vec4;

use super::saturate_color;
use crate::base::{Result, Rgba};

tokens! {
    /// The test of an incoming value against a stored or reference value.
    pub enum CompareFunc {
        Never = 0x0200,
        Less = 0x0201,
        Equal = 0x0202,
        Lequal = 0x0203,
        Greater = 0x0204,
        NotEqual = 0x0205,
        Gequal = 0x0206,
        Always = 0x0207,
    }

    /// A weight of the incoming or the stored colour.
    pub enum BlendFactor {
        Zero = 0x0000,
        One = 0x0001,
        SrcColor = 0x0300,
        OneMinusSrcColor = 0x0301,
        SrcAlpha = 0x0302,
        OneMinusSrcAlpha = 0x0303,
        DstAlpha = 0x0304,
        OneMinusDstAlpha = 0x0305,
        DstColor = 0x0306,
        OneMinusDstColor = 0x0307,
        /// For the incoming colour only.
        SrcAlphaSaturate = 0x0308,
        ConstantColor = 0x8001,
        OneMinusConstantColor = 0x8002,
        ConstantAlpha = 0x8003,
        OneMinusConstantAlpha = 0x8004,
    }

    /// How the weighted colours are joined.
    pub enum BlendEquation {
        Add = 0x8006,
        Min = 0x8007,
        Max = 0x8008,
        Subtract = 0x800A,
        ReverseSubtract = 0x800B,
    }

    /// A bitwise operation on the incoming and the stored colour.
    pub enum LogicOp {
        Clear = 0x1500,
        And = 0x1501,
        AndReverse = 0x1502,
        Copy = 0x1503,
        AndInverted = 0x1504,
        Noop = 0x1505,
        Xor = 0x1506,
        Or = 0x1507,
        Nor = 0x1508,
        Equiv = 0x1509,
        Invert = 0x150A,
        OrReverse = 0x150B,
        CopyInverted = 0x150C,
        OrInverted = 0x150D,
        Nand = 0x150E,
        Set = 0x150F,
    }

    /// What a stencil or depth test does to the stored stencil value.
    pub enum StencilOp {
        Zero = 0x0000,
        Invert = 0x150A,
        Keep = 0x1E00,
        Replace = 0x1E01,
        Incr = 0x1E02,
        Decr = 0x1E03,
        IncrWrap = 0x8507,
        DecrWrap = 0x8508,
    }

    /// Colour buffers to draw to or read from. There are no right or auxiliary buffers.
    pub enum Buffer {
        None = 0x0000,
        FrontLeft = 0x0400,
        FrontRight = 0x0401,
        BackLeft = 0x0402,
        BackRight = 0x0403,
        Front = 0x0404,
        Back = 0x0405,
        Left = 0x0406,
        Right = 0x0407,
        FrontAndBack = 0x0408,
        Aux0 = 0x0409,
        Aux1 = 0x040A,
        Aux2 = 0x040B,
        Aux3 = 0x040C,
        /// This and those after it are the buffers of a framebuffer object.
        ColorAttachment0 = 0x8CE0,
        ColorAttachment1 = 0x8CE1,
        ColorAttachment2 = 0x8CE2,
        ColorAttachment3 = 0x8CE3,
        ColorAttachment4 = 0x8CE4,
        ColorAttachment5 = 0x8CE5,
        ColorAttachment6 = 0x8CE6,
        ColorAttachment7 = 0x8CE7,
    }

    /// How fog grows with distance.
    pub enum FogMode {
        Exp = 0x0800,
        Exp2 = 0x0801,
        Linear = 0x2601,
    }

    /// Where fog takes its distance from.
    pub enum FogCoordSource {
        FogCoord = 0x8451,
        FragmentDepth = 0x8452,
    }

    /// How the distance of `FragmentDepth` is measured at each vertex.
    pub enum FogDistanceMode {
        /// Eye z with its sign, which is negative in front of the eye.
        EyePlane = 0x2502,
        /// The straight way to the eye.
        EyeRadial = 0x855B,
        /// The magnitude of eye z.
        EyePlaneAbsolute = 0x855C,
    }
}

parameters! {
    /// A setting of `Context::fog`.
    pub enum FogParameter named by FogParameterName {
        Index(f32) = 0x0B61,
        Density(f32) = 0x0B62,
        Start(f32) = 0x0B63,
        End(f32) = 0x0B64,
        Mode(FogMode) = 0x0B65,
        Color(Vec4 as Rgba) = 0x0B66,
        CoordSource(FogCoordSource) = 0x8450,
        DistanceMode(FogDistanceMode) = 0x855A,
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
