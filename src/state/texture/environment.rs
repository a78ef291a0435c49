//! The texture environment of one unit.

use glam::Vec4;

use crate::base::{Decode, RawValues, Result, Rgba, Value};
use crate::state::dialect::Dialect;
use crate::state::saturate_color;

tokens! {
    /// How a unit joins its texture with the incoming colour.
    pub enum EnvMode {
        /// The sum of both colours. The `Ext` dialect weighs the texture by the environment colour, and adds the bias.
        Add = 0x0104 as "GL_ADD",
        /// From the incoming colour to the environment colour, as far as the texture says.
        Blend = 0x0BE2 as "GL_BLEND",
        /// The texture alone, in the channels that it has.
        Replace = 0x1E01 as "GL_REPLACE",
        /// The product of both, which is the initial mode.
        Modulate = 0x2100 as "GL_MODULATE",
        /// The texture laid over the incoming colour by its alpha.
        Decal = 0x2101 as "GL_DECAL",
        /// A function of up to three arguments, for colour and for alpha: see [`combine`](crate::combine).
        Combine = 0x8570 as "GL_COMBINE" | "GL_COMBINE_EXT",
        /// NV_texture_env_combine4: `Add` and `AddSigned` sum two products.
        Combine4 = 0x8503 as "GL_COMBINE4_NV",
    }

    /// A combiner's function of its arguments a, b and c.
    pub enum CombineFunction {
        /// a.
        Replace = 0x1E01 as "GL_REPLACE",
        /// a b.
        Modulate = 0x2100 as "GL_MODULATE",
        /// a + b.
        Add = 0x0104 as "GL_ADD",
        /// a + b - 0.5.
        AddSigned = 0x8574 as "GL_ADD_SIGNED" | "GL_ADD_SIGNED_EXT",
        /// a c + b (1 - c).
        Interpolate = 0x8575 as "GL_INTERPOLATE" | "GL_INTERPOLATE_EXT",
        /// a - b.
        Subtract = 0x84E7 as "GL_SUBTRACT",
        /// a c + b.
        ModulateAdd = 0x8744 as "GL_MODULATE_ADD_ATI",
        /// a c + b - 0.5.
        ModulateSignedAdd = 0x8745 as "GL_MODULATE_SIGNED_ADD_ATI",
        /// a c - b.
        ModulateSubtract = 0x8746 as "GL_MODULATE_SUBTRACT_ATI",
        /// The dot product of a and b as signed vectors.
        Dot3Rgb = 0x86AE as "GL_DOT3_RGB",
        /// `Dot3Rgb`, which also becomes the alpha.
        Dot3Rgba = 0x86AF as "GL_DOT3_RGBA",
        /// EXT_texture_env_dot3's `Dot3Rgb`, which ignores the scale.
        Dot3RgbExt = 0x8740 as "GL_DOT3_RGB_EXT",
        /// EXT_texture_env_dot3's `Dot3Rgba`, which ignores the scale.
        Dot3RgbaExt = 0x8741 as "GL_DOT3_RGBA_EXT",
        /// The incoming colour. The unit's `DuDv` texture moves the coordinates of [`TexEnv::BumpTarget`].
        BumpEnvmap = 0x877B as "GL_BUMP_ENVMAP_ATI",
    }

    /// What a combiner's argument takes from its source.
    pub enum CombineOperand {
        /// Its red, green and blue.
        SrcColor = 0x0300 as "GL_SRC_COLOR",
        /// 1 less each of its red, green and blue.
        OneMinusSrcColor = 0x0301 as "GL_ONE_MINUS_SRC_COLOR",
        /// Its alpha, in every channel.
        SrcAlpha = 0x0302 as "GL_SRC_ALPHA",
        /// 1 less its alpha, in every channel.
        OneMinusSrcAlpha = 0x0303 as "GL_ONE_MINUS_SRC_ALPHA",
    }

    /// The first argument of GL's `TexEnv`. The name of a setting implies it.
    pub enum EnvTarget {
        /// The environment itself.
        TextureEnv = 0x2300 as "GL_TEXTURE_ENV",
        /// The unit's LOD bias.
        TextureFilterControl = 0x8500 as "GL_TEXTURE_FILTER_CONTROL",
        /// The unit's switch for the coordinates of sprites.
        PointSprite = 0x8861 as "GL_POINT_SPRITE",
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

/// Reads `FIRST + n` as n.
struct UnitToken<const FIRST: u32>;

impl<const FIRST: u32> Decode for UnitToken<FIRST> {
    type Output = u32;
    const LEN: usize = 1;

    fn decode(raw: RawValues<'_>) -> Result<u32> {
        let token = raw.int(0) as u32;
        let index = token.wrapping_sub(FIRST);
        ensure!(index < UNIT_TOKENS, InvalidEnum, "{token:#06x} names no unit or coordinate set");
        Ok(index)
    }
}

parameters! {
    /// A setting of `Context::tex_env`.
    pub enum TexEnv named by TexEnvName {
        /// How the unit joins its texture with the incoming colour.
        Mode(EnvMode) = 0x2200 as "GL_TEXTURE_ENV_MODE",
        /// The environment colour, which is a combiner's `Constant`.
        Color(Vec4 as Rgba) = 0x2201 as "GL_TEXTURE_ENV_COLOR",
        /// The index of the coordinate set that the unit reads. A query gives it as `TEXTURE0_EXT` + index.
        CoordSet(u32 as UnitToken<TEXTURE0_EXT>) = 0x83C5 as "GL_TEXTURE_ENV_COORD_SET_EXT",
        /// What mode `Add` adds in the `Ext` dialect.
        Bias(Vec4 as Rgba) = 0x80BE as "GL_TEXTURE_ENV_BIAS_SGIX",
        /// Added to the level of detail of whatever the unit samples.
        LodBias(f32) = 0x8501 as "GL_TEXTURE_LOD_BIAS",
        /// Whether point sprites replace the unit's coordinates.
        CoordReplace(bool) = 0x8862 as "GL_COORD_REPLACE",
        /// The unit whose coordinates `BumpEnvmap` moves. A query gives it as `TEXTURE0` + index.
        BumpTarget(u32 as UnitToken<TEXTURE0>) = 0x877C as "GL_BUMP_TARGET_ATI",
        /// The combiner's function for red, green and blue.
        CombineRgb(CombineFunction) = 0x8571 as "GL_COMBINE_RGB" | "GL_COMBINE_RGB_EXT",
        /// The combiner's function for alpha.
        CombineAlpha(CombineFunction) = 0x8572 as "GL_COMBINE_ALPHA" | "GL_COMBINE_ALPHA_EXT",
        /// 1, 2 or 4.
        RgbScale(f32) = 0x8573 as "GL_RGB_SCALE" | "GL_RGB_SCALE_EXT",
        /// 1, 2 or 4.
        AlphaScale(f32) = 0x0D1C as "GL_ALPHA_SCALE",
        /// Where the colour function's argument a comes from; at first `Texture`.
        Source0Rgb(CombineSource) = 0x8580 as "GL_SOURCE0_RGB" | "GL_SOURCE0_RGB_EXT",
        /// Where the colour function's argument b comes from; at first `Previous`.
        Source1Rgb(CombineSource) = 0x8581 as "GL_SOURCE1_RGB" | "GL_SOURCE1_RGB_EXT",
        /// Where the colour function's argument c comes from; at first `Constant`.
        Source2Rgb(CombineSource) = 0x8582 as "GL_SOURCE2_RGB" | "GL_SOURCE2_RGB_EXT",
        /// Where the colour function's argument d comes from; at first `Zero`.
        Source3Rgb(CombineSource) = 0x8583 as "GL_SOURCE3_RGB_NV",
        /// Where the alpha function's argument a comes from; at first `Texture`.
        Source0Alpha(CombineSource) = 0x8588 as "GL_SOURCE0_ALPHA" | "GL_SOURCE0_ALPHA_EXT",
        /// Where the alpha function's argument b comes from; at first `Previous`.
        Source1Alpha(CombineSource) = 0x8589 as "GL_SOURCE1_ALPHA" | "GL_SOURCE1_ALPHA_EXT",
        /// Where the alpha function's argument c comes from; at first `Constant`.
        Source2Alpha(CombineSource) = 0x858A as "GL_SOURCE2_ALPHA" | "GL_SOURCE2_ALPHA_EXT",
        /// Where the alpha function's argument d comes from; at first `Zero`.
        Source3Alpha(CombineSource) = 0x858B as "GL_SOURCE3_ALPHA_NV",
        /// What the colour function's argument a takes from its source.
        Operand0Rgb(CombineOperand) = 0x8590 as "GL_OPERAND0_RGB" | "GL_OPERAND0_RGB_EXT",
        /// What the colour function's argument b takes from its source.
        Operand1Rgb(CombineOperand) = 0x8591 as "GL_OPERAND1_RGB" | "GL_OPERAND1_RGB_EXT",
        /// What the colour function's argument c takes from its source.
        Operand2Rgb(CombineOperand) = 0x8592 as "GL_OPERAND2_RGB" | "GL_OPERAND2_RGB_EXT",
        /// What the colour function's argument d takes from its source.
        Operand3Rgb(CombineOperand) = 0x8593 as "GL_OPERAND3_RGB_NV",
        /// What the alpha function's argument a takes from its source.
        Operand0Alpha(CombineOperand) = 0x8598 as "GL_OPERAND0_ALPHA" | "GL_OPERAND0_ALPHA_EXT",
        /// What the alpha function's argument b takes from its source.
        Operand1Alpha(CombineOperand) = 0x8599 as "GL_OPERAND1_ALPHA" | "GL_OPERAND1_ALPHA_EXT",
        /// What the alpha function's argument c takes from its source.
        Operand2Alpha(CombineOperand) = 0x859A as "GL_OPERAND2_ALPHA" | "GL_OPERAND2_ALPHA_EXT",
        /// What the alpha function's argument d takes from its source.
        Operand3Alpha(CombineOperand) = 0x859B as "GL_OPERAND3_ALPHA_NV",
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
    pub bump_target: u8,
}

impl Environment {
    pub fn new(coord_set: usize) -> Self {
        use CombineOperand::*;
        let combiners = [Combiner::new(SrcColor, OneMinusSrcColor), Combiner::new(SrcAlpha, OneMinusSrcAlpha)];
        Self {
            mode: EnvMode::Modulate,
            color: Vec4::ZERO,
            bias: Vec4::ZERO,
            combiners,
            coord_set,
            lod_bias: 0.0,
            bump_target: 0,
        }
    }

    /// The unit whose coordinates this one's texture moves, if it does.
    pub fn bumped_unit(&self) -> Option<u8> {
        let bumps = self.mode == EnvMode::Combine && self.combiners[RGB].function == CombineFunction::BumpEnvmap;
        bumps.then_some(self.bump_target)
    }

    /// `CoordReplace` is point state, and left to the caller.
    pub fn set(&mut self, setting: TexEnv, dialect: Dialect, units: u32) -> Result {
        let later = |needed: bool| {
            ensure!(!needed || dialect.is_relaxed(), InvalidEnum, "the {dialect} dialect does not have {setting:?}");
            Ok(())
        };
        let function = |combiners: &mut [Combiner; 2], half: usize, function: CombineFunction| {
            let needs_colors = function.is_dot3() || function == CombineFunction::BumpEnvmap;
            ensure!(half == RGB || !needs_colors, InvalidEnum, "{function:?} is no alpha function");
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
            TexEnv::BumpTarget(unit) => {
                ensure!(unit < units, InvalidEnum, "there is no unit {unit} among {units}");
                self.bump_target = unit as u8;
            }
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
            TexEnvName::BumpTarget => (TEXTURE0 + u32::from(self.bump_target)).into(),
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
