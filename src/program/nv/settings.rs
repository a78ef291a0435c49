//! The arguments of the register combiners' commands.

use glam::Vec4;

use crate::base::{Error, Result, Rgba};

tokens! {
    /// The half of a general combiner that a command sets.
    pub enum Portion {
        Rgb = 0x1907 as "GL_RGB",
        Alpha = 0x1906 as "GL_ALPHA",
    }

    /// A general combiner has A to D, and gives A B, C D and their sum.
    /// The final one gives the colour A B + (1 - A) C + D and the alpha G; E and F make [`Register::ETimesF`].
    pub enum Variable {
        A = 0x8523 as "GL_VARIABLE_A_NV",
        B = 0x8524 as "GL_VARIABLE_B_NV",
        C = 0x8525 as "GL_VARIABLE_C_NV",
        D = 0x8526 as "GL_VARIABLE_D_NV",
        E = 0x8527 as "GL_VARIABLE_E_NV",
        F = 0x8528 as "GL_VARIABLE_F_NV",
        G = 0x8529 as "GL_VARIABLE_G_NV",
    }

    /// What a variable makes of a register's value e. All but the signed ones first raise a negative e to 0.
    pub enum Mapping {
        /// e.
        UnsignedIdentity = 0x8536 as "GL_UNSIGNED_IDENTITY_NV",
        /// 1 - e, and at least 0.
        UnsignedInvert = 0x8537 as "GL_UNSIGNED_INVERT_NV",
        /// 2 e - 1.
        ExpandNormal = 0x8538 as "GL_EXPAND_NORMAL_NV",
        /// 1 - 2 e.
        ExpandNegate = 0x8539 as "GL_EXPAND_NEGATE_NV",
        /// e - 0.5.
        HalfBiasNormal = 0x853A as "GL_HALF_BIAS_NORMAL_NV",
        /// 0.5 - e.
        HalfBiasNegate = 0x853B as "GL_HALF_BIAS_NEGATE_NV",
        /// e.
        SignedIdentity = 0x853C as "GL_SIGNED_IDENTITY_NV",
        /// -e.
        SignedNegate = 0x853D as "GL_SIGNED_NEGATE_NV",
    }

    /// The components that a variable takes from its register.
    pub enum Usage {
        /// For a colour.
        Rgb = 0x1907 as "GL_RGB",
        Alpha = 0x1906 as "GL_ALPHA",
        /// For an alpha.
        Blue = 0x1905 as "GL_BLUE",
    }

    /// The factor of a portion's results.
    pub enum Scale {
        None = 0 as "GL_NONE",
        Two = 0x853E as "GL_SCALE_BY_TWO_NV",
        Four = 0x853F as "GL_SCALE_BY_FOUR_NV",
        OneHalf = 0x8540 as "GL_SCALE_BY_ONE_HALF_NV",
    }

    /// What is added to a portion's results before they are scaled.
    pub enum Bias {
        None = 0 as "GL_NONE",
        NegativeOneHalf = 0x8541 as "GL_BIAS_BY_NEGATIVE_ONE_HALF_NV",
    }
}

parameters! {
    /// A setting of `Context::combiner_parameter`.
    pub enum Parameter named by ParameterName {
        ConstantColor0(Vec4 as Rgba) = 0x852A as "GL_CONSTANT_COLOR0_NV",
        ConstantColor1(Vec4 as Rgba) = 0x852B as "GL_CONSTANT_COLOR1_NV",
        /// 1 to 8.
        NumGeneralCombiners(u32) = 0x854E as "GL_NUM_GENERAL_COMBINERS_NV",
        /// Whether [`Register::Spare0PlusSecondaryColor`] stops at 1.
        ColorSumClamp(bool) = 0x854F as "GL_COLOR_SUM_CLAMP_NV",
    }
}

/// What combiners read and write. Each component lies in -1..=1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Register {
    /// Read only.
    Zero,
    /// Read only.
    ConstantColor0,
    /// Read only.
    ConstantColor1,
    /// Read only: the fog's colour and, for the final combiner, the fog factor as alpha.
    Fog,
    /// Starts as the fragment's colour.
    PrimaryColor,
    /// Starts as the fragment's secondary colour.
    SecondaryColor,
    /// Its alpha starts as that of unit 0's texture.
    Spare0,
    /// Starts as 0.
    Spare1,
    /// Starts as a unit's texture.
    Texture(u32),
    /// For a result that is not kept.
    Discard,
    /// For the final combiner's A to D.
    ETimesF,
    /// For the final combiner's B to D.
    Spare0PlusSecondaryColor,
}

const TEXTURE0: u32 = 0x84C0;

impl Register {
    /// The GL token.
    pub const fn token(self) -> u32 {
        match self {
            Self::Zero => 0,
            Self::ConstantColor0 => 0x852A,
            Self::ConstantColor1 => 0x852B,
            Self::Fog => 0x0B60,
            Self::PrimaryColor => 0x852C,
            Self::SecondaryColor => 0x852D,
            Self::Spare0 => 0x852E,
            Self::Spare1 => 0x852F,
            Self::Texture(unit) => TEXTURE0.wrapping_add(unit),
            Self::Discard => 0x8530,
            Self::ETimesF => 0x8531,
            Self::Spare0PlusSecondaryColor => 0x8532,
        }
    }
}

impl TryFrom<u32> for Register {
    type Error = Error;

    fn try_from(token: u32) -> Result<Self> {
        use Register::*;
        let texture = Texture(token.wrapping_sub(TEXTURE0) % 32);
        let read = [Zero, ConstantColor0, ConstantColor1, Fog, ETimesF, Spare0PlusSecondaryColor];
        let written = [PrimaryColor, SecondaryColor, Spare0, Spare1, texture, Discard];
        let found = read.into_iter().chain(written).find(|register| register.token() == token);
        found.ok_or_else(|| error!(InvalidEnum, "{token:#06x} is no combiner register"))
    }
}

/// Where a variable gets its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Input {
    /// The register that is read.
    pub register: Register,
    /// What is made of its value.
    pub mapping: Mapping,
    /// Which of its components are taken.
    pub usage: Usage,
}

impl Input {
    /// The three arguments in GL's order.
    pub const fn new(register: Register, mapping: Mapping, usage: Usage) -> Self {
        Self { register, mapping, usage }
    }
}

/// What a portion of a general combiner computes, and where that goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Output {
    /// Takes A B.
    pub ab: Register,
    /// Takes C D.
    pub cd: Register,
    /// Takes A B + C D.
    pub sum: Register,
    /// Applies to all three.
    pub scale: Scale,
    /// Applies to all three.
    pub bias: Bias,
    /// Whether `ab` takes the dot product of A and B. Only for a colour.
    pub ab_dot_product: bool,
    /// Whether `cd` takes the dot product of C and D. Only for a colour.
    pub cd_dot_product: bool,
    /// Whether `sum` takes A B where the alpha of `Spare0` is below 0.5, and C D elsewhere.
    pub mux_sum: bool,
}

impl Output {
    /// The plain products and their sum.
    pub const fn new(ab: Register, cd: Register, sum: Register) -> Self {
        let (scale, bias) = (Scale::None, Bias::None);
        Self { ab, cd, sum, scale, bias, ab_dot_product: false, cd_dot_product: false, mux_sum: false }
    }

    /// With a scale and a bias.
    pub const fn with_scale_and_bias(self, scale: Scale, bias: Bias) -> Self {
        Self { scale, bias, ..self }
    }

    /// With dot products in place of either product.
    pub const fn with_dot_products(self, ab_dot_product: bool, cd_dot_product: bool) -> Self {
        Self { ab_dot_product, cd_dot_product, ..self }
    }

    /// With a choice between the products in place of their sum.
    pub const fn with_mux_sum(self, mux_sum: bool) -> Self {
        Self { mux_sum, ..self }
    }
}
