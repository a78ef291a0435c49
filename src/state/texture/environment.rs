//! The texture environment of one unit.

use glam::Vec4;

use crate::base::{Decode, RawValues, Result, Rgba, Value};
use crate::state::dialect::Dialect;
use crate::state::saturate_color;

tokens! {
    /// How a unit joins its texture with the incoming colour.
    pub enum EnvMode {
        Add = 0x0104,
        Blend = 0x0BE2,
        Replace = 0x1E01,
        Modulate = 0x2100,
        Decal = 0x2101,
        Combine = 0x8570,
        /// NV_texture_env_combine4: `Add` and `AddSigned` sum two products.
        Combine4 = 0x8503,
    }

    /// A combiner's function of its arguments a, b and c.
    pub enum CombineFunction {
        /// a.
        Replace = 0x1E01,
        /// a b.
        Modulate = 0x2100,
        /// a + b.
        Add = 0x0104,
        /// a + b - 0.5.
        AddSigned = 0x8574,
        /// a c + b (1 - c).
        Interpolate = 0x8575,
        /// a - b.
        Subtract = 0x84E7,
        /// a c + b.
        ModulateAdd = 0x8744,
        /// a c + b - 0.5.
        ModulateSignedAdd = 0x8745,
        /// a c - b.
        ModulateSubtract = 0x8746,
        /// The dot product of a and b as signed vectors.
        Dot3Rgb = 0x86AE,
        /// `Dot3Rgb`, which also becomes the alpha.
        Dot3Rgba = 0x86AF,
        /// EXT_texture_env_dot3's `Dot3Rgb`, which ignores the scale.
        Dot3RgbExt = 0x8740,
        /// EXT_texture_env_dot3's `Dot3Rgba`, which ignores the scale.
        Dot3RgbaExt = 0x8741,
    }

    /// What a combiner's argument takes from its source.
    pub enum CombineOperand {
        SrcColor = 0x0300,
        OneMinusSrcColor = 0x0301,
        SrcAlpha = 0x0302,
        OneMinusSrcAlpha = 0x0303,
    }

    /// The first argument of GL's `TexEnv`. The name of a setting implies it.
    pub enum EnvTarget {
        TextureEnv = 0x2300,
        TextureFilterControl = 0x8500,
        PointSprite = 0x8861,
    }
}

/// Where a combiner's argument comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CombineSource {
    /// This unit's texture.
    Texture,
    /// This unit's environment colour.
    Constant,
    /// The fragment's colour before texturing.
    PrimaryColor,
    /// The result of the unit before.
    Previous,
    /// 0.
    Zero,
    /// 1.
    One,
    /// The texture of any unit.
    Unit(u32),
}

pub const TEXTURE0: u32 = 0x84C0;
pub const TEXTURE0_EXT: u32 = 0x83C6;
/// Both runs of unit tokens are this long.
const UNIT_TOKENS: u32 = 32;

impl CombineSource {
    /// The GL token.
    pub const fn token(self) -> u32 {
        match self {
            Self::Texture => 0x1702,
            Self::Constant => 0x8576,
            Self::PrimaryColor => 0x8577,
            Self::Previous => 0x8578,
            Self::Zero => 0,
            Self::One => 1,
            Self::Unit(unit) => TEXTURE0.wrapping_add(unit),
        }
    }
}

impl TryFrom<u32> for CombineSource {
    type Error = crate::base::Error;

    fn try_from(token: u32) -> Result<Self> {
        let unit = Self::Unit(token.wrapping_sub(TEXTURE0) % UNIT_TOKENS);
        let sources = [Self::Texture, Self::Constant, Self::PrimaryColor, Self::Previous, Self::Zero, Self::One, unit];
        let found = sources.into_iter().find(|source| source.token() == token);
        found.ok_or_else(|| error!(InvalidEnum, "{token:#06x} is no CombineSource"))
    }
}

impl Decode for CombineSource {
    type Output = Self;
    const LEN: usize = 1;

    fn decode(raw: RawValues<'_>) -> Result<Self> {
        Self::try_from(raw.int(0) as u32)
    }
}

/// Reads `TEXTURE0_EXT + n` as n.
struct CoordSetToken;

impl Decode for CoordSetToken {
    type Output = u32;
    const LEN: usize = 1;

    fn decode(raw: RawValues<'_>) -> Result<u32> {
        let token = raw.int(0) as u32;
        let set = token.wrapping_sub(TEXTURE0_EXT);
        ensure!(set < UNIT_TOKENS, InvalidEnum, "{token:#06x} names no coordinate set");
        Ok(set)
    }
}

parameters! {
    /// A setting of `Context::tex_env`.
    pub enum TexEnv named by TexEnvName {
        Mode(EnvMode) = 0x2200,
        Color(Vec4 as Rgba) = 0x2201,
        /// The index of the coordinate set that the unit reads. A query gives it as `TEXTURE0_EXT` + index.
        CoordSet(u32 as CoordSetToken) = 0x83C5,
        /// What mode `Add` adds in the `Ext` dialect.
        Bias(Vec4 as Rgba) = 0x80BE,
        LodBias(f32) = 0x8501,
        /// Whether point sprites replace the unit's coordinates.
        CoordReplace(bool) = 0x8862,
        CombineRgb(CombineFunction) = 0x8571,
        CombineAlpha(CombineFunction) = 0x8572,
        /// 1, 2 or 4.
        RgbScale(f32) = 0x8573,
        /// 1, 2 or 4.
        AlphaScale(f32) = 0x0D1C,
        Source0Rgb(CombineSource) = 0x8580,
        Source1Rgb(CombineSource) = 0x8581,
        Source2Rgb(CombineSource) = 0x8582,
        Source3Rgb(CombineSource) = 0x8583,
        Source0Alpha(CombineSource) = 0x8588,
        Source1Alpha(CombineSource) = 0x8589,
        Source2Alpha(CombineSource) = 0x858A,
        Source3Alpha(CombineSource) = 0x858B,
        Operand0Rgb(CombineOperand) = 0x8590,
        Operand1Rgb(CombineOperand) = 0x8591,
        Operand2Rgb(CombineOperand) = 0x8592,
        Operand3Rgb(CombineOperand) = 0x8593,
        Operand0Alpha(CombineOperand) = 0x8598,
        Operand1Alpha(CombineOperand) = 0x8599,
        Operand2Alpha(CombineOperand) = 0x859A,
        Operand3Alpha(CombineOperand) = 0x859B,
    }
}

impl TexEnvName {
    /// The target that GL's own calls pass with this name.
    pub const fn target(self) -> EnvTarget {
        match self {
            Self::LodBias => EnvTarget::TextureFilterControl,
            Self::CoordReplace => EnvTarget::PointSprite,
            _ => EnvTarget::TextureEnv,
        }
    }
}

impl CombineFunction {
    fn is_dot3(self) -> bool {
        matches!(self, Self::Dot3Rgb | Self::Dot3Rgba | Self::Dot3RgbExt | Self::Dot3RgbaExt)
    }

    /// Whether EXT_texture_env_combine has the function.
    fn is_in_draft(self) -> bool {
        matches!(self, Self::Replace | Self::Modulate | Self::Add | Self::AddSigned | Self::Interpolate)
    }
}

impl CombineOperand {
    pub(crate) fn takes_alpha(self) -> bool {
        matches!(self, Self::SrcAlpha | Self::OneMinusSrcAlpha)
    }

    pub(crate) fn inverts(self) -> bool {
        matches!(self, Self::OneMinusSrcColor | Self::OneMinusSrcAlpha)
    }
}

/// The colour half or the alpha half of `COMBINE`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Combiner {
    pub function: CombineFunction,
    pub sources: [CombineSource; 4],
    pub operands: [CombineOperand; 4],
    pub scale: f32,
}

impl Combiner {
    fn new(plain: CombineOperand, inverse: CombineOperand) -> Self {
        Self {
            function: CombineFunction::Modulate,
            sources: [CombineSource::Texture, CombineSource::Previous, CombineSource::Constant, CombineSource::Zero],
            operands: [plain, plain, CombineOperand::SrcAlpha, inverse],
            scale: 1.0,
        }
    }
}

const RGB: usize = 0;
const ALPHA: usize = 1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Environment {
    pub mode: EnvMode,
    pub color: Vec4,
    pub bias: Vec4,
    /// For colour and for alpha.
    pub combiners: [Combiner; 2],
    pub coord_set: usize,
    pub lod_bias: f32,
}

impl Environment {
    pub fn new(coord_set: usize) -> Self {
        use CombineOperand::*;
        let combiners = [Combiner::new(SrcColor, OneMinusSrcColor), Combiner::new(SrcAlpha, OneMinusSrcAlpha)];
        Self { mode: EnvMode::Modulate, color: Vec4::ZERO, bias: Vec4::ZERO, combiners, coord_set, lod_bias: 0.0 }
    }

    /// `CoordReplace` is point state, and left to the caller.
    pub fn set(&mut self, setting: TexEnv, dialect: Dialect, units: u32) -> Result {
        let later = |needed: bool| {
            ensure!(!needed || dialect.is_relaxed(), InvalidEnum, "the {dialect} dialect does not have {setting:?}");
            Ok(())
        };
        let function = |combiners: &mut [Combiner; 2], half: usize, function: CombineFunction| {
            ensure!(half == RGB || !function.is_dot3(), InvalidEnum, "{function:?} is no alpha function");
            later(!function.is_in_draft())?;
            combiners[half].function = function;
            Ok(())
        };
        let source = |combiners: &mut [Combiner; 2], half: usize, index: usize, source: CombineSource| {
            later(index == 3 || matches!(source, CombineSource::Zero | CombineSource::One | CombineSource::Unit(_)))?;
            let exists = !matches!(source, CombineSource::Unit(unit) if unit >= units);
            ensure!(exists, InvalidEnum, "{source:?} is past the {units} units");
            combiners[half].sources[index] = source;
            Ok(())
        };
        let operand = |combiners: &mut [Combiner; 2], half: usize, index: usize, operand: CombineOperand| {
            ensure!(half == RGB || operand.takes_alpha(), InvalidEnum, "{operand:?} is no alpha operand");
            later(index == 3 || index == 2 && operand != CombineOperand::SrcAlpha)?;
            combiners[half].operands[index] = operand;
            Ok(())
        };
        let scale = |value: f32| {
            ensure!([1.0, 2.0, 4.0].contains(&value), InvalidValue, "the scale {value} is not 1, 2 or 4");
            Ok(value)
        };
        let combiners = &mut self.combiners;
        match setting {
            TexEnv::Mode(mode) => {
                later(mode == EnvMode::Combine4)?;
                self.mode = mode;
            }
            TexEnv::Color(color) => self.color = saturate_color(color),
            TexEnv::CoordSet(set) => {
                ensure!(set < UNIT_TOKENS, InvalidEnum, "{set} names no coordinate set");
                ensure!(set < units, InvalidOperation, "there is no coordinate set {set} among {units}");
                self.coord_set = set as usize;
            }
            TexEnv::Bias(bias) => self.bias = saturate_color(bias),
            TexEnv::LodBias(bias) => self.lod_bias = bias,
            TexEnv::CoordReplace(_) => {}
            TexEnv::CombineRgb(value) => function(combiners, RGB, value)?,
            TexEnv::CombineAlpha(value) => function(combiners, ALPHA, value)?,
            TexEnv::RgbScale(value) => combiners[RGB].scale = scale(value)?,
            TexEnv::AlphaScale(value) => combiners[ALPHA].scale = scale(value)?,
            TexEnv::Source0Rgb(value) => source(combiners, RGB, 0, value)?,
            TexEnv::Source1Rgb(value) => source(combiners, RGB, 1, value)?,
            TexEnv::Source2Rgb(value) => source(combiners, RGB, 2, value)?,
            TexEnv::Source3Rgb(value) => source(combiners, RGB, 3, value)?,
            TexEnv::Source0Alpha(value) => source(combiners, ALPHA, 0, value)?,
            TexEnv::Source1Alpha(value) => source(combiners, ALPHA, 1, value)?,
            TexEnv::Source2Alpha(value) => source(combiners, ALPHA, 2, value)?,
            TexEnv::Source3Alpha(value) => source(combiners, ALPHA, 3, value)?,
            TexEnv::Operand0Rgb(value) => operand(combiners, RGB, 0, value)?,
            TexEnv::Operand1Rgb(value) => operand(combiners, RGB, 1, value)?,
            TexEnv::Operand2Rgb(value) => operand(combiners, RGB, 2, value)?,
            TexEnv::Operand3Rgb(value) => operand(combiners, RGB, 3, value)?,
            TexEnv::Operand0Alpha(value) => operand(combiners, ALPHA, 0, value)?,
            TexEnv::Operand1Alpha(value) => operand(combiners, ALPHA, 1, value)?,
            TexEnv::Operand2Alpha(value) => operand(combiners, ALPHA, 2, value)?,
            TexEnv::Operand3Alpha(value) => operand(combiners, ALPHA, 3, value)?,
        }
        Ok(())
    }

    pub fn get(&self, name: TexEnvName, coord_replace: bool) -> Value {
        match name {
            TexEnvName::Mode => self.mode.into(),
            TexEnvName::Color => Value::normalized(self.color),
            TexEnvName::CoordSet => (TEXTURE0_EXT + self.coord_set as u32).into(),
            TexEnvName::Bias => Value::normalized(self.bias),
            TexEnvName::LodBias => self.lod_bias.into(),
            TexEnvName::CoordReplace => coord_replace.into(),
            TexEnvName::CombineRgb => self.combiners[RGB].function.into(),
            TexEnvName::CombineAlpha => self.combiners[ALPHA].function.into(),
            TexEnvName::RgbScale => self.combiners[RGB].scale.into(),
            TexEnvName::AlphaScale => self.combiners[ALPHA].scale.into(),
            TexEnvName::Source0Rgb => self.combiners[RGB].sources[0].token().into(),
            TexEnvName::Source1Rgb => self.combiners[RGB].sources[1].token().into(),
            TexEnvName::Source2Rgb => self.combiners[RGB].sources[2].token().into(),
            TexEnvName::Source3Rgb => self.combiners[RGB].sources[3].token().into(),
            TexEnvName::Source0Alpha => self.combiners[ALPHA].sources[0].token().into(),
            TexEnvName::Source1Alpha => self.combiners[ALPHA].sources[1].token().into(),
            TexEnvName::Source2Alpha => self.combiners[ALPHA].sources[2].token().into(),
            TexEnvName::Source3Alpha => self.combiners[ALPHA].sources[3].token().into(),
            TexEnvName::Operand0Rgb => self.combiners[RGB].operands[0].into(),
            TexEnvName::Operand1Rgb => self.combiners[RGB].operands[1].into(),
            TexEnvName::Operand2Rgb => self.combiners[RGB].operands[2].into(),
            TexEnvName::Operand3Rgb => self.combiners[RGB].operands[3].into(),
            TexEnvName::Operand0Alpha => self.combiners[ALPHA].operands[0].into(),
            TexEnvName::Operand1Alpha => self.combiners[ALPHA].operands[1].into(),
            TexEnvName::Operand2Alpha => self.combiners[ALPHA].operands[2].into(),
            TexEnvName::Operand3Alpha => self.combiners[ALPHA].operands[3].into(),
        }
    }
}
