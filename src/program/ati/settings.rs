//! The arguments of the commands that define a fragment shader.

use crate::base::{Error, Result};

tokens! {
    /// An instruction's function of its arguments a, b and c.
    pub enum Op {
        /// a.
        Mov = 0x8961 as "GL_MOV_ATI",
        /// a + b.
        Add = 0x8963 as "GL_ADD_ATI",
        /// a b.
        Mul = 0x8964 as "GL_MUL_ATI",
        /// a - b.
        Sub = 0x8965 as "GL_SUB_ATI",
        /// The dot product of the colours of a and b.
        Dot3 = 0x8966 as "GL_DOT3_ATI",
        /// The dot product of a and b with their alphas.
        Dot4 = 0x8967 as "GL_DOT4_ATI",
        /// a b + c.
        Mad = 0x8968 as "GL_MAD_ATI",
        /// a b + (1 - a) c.
        Lerp = 0x8969 as "GL_LERP_ATI",
        /// a where c > 0.5, and b elsewhere.
        Cnd = 0x896A as "GL_CND_ATI",
        /// a where c >= 0, and b elsewhere.
        Cnd0 = 0x896B as "GL_CND0_ATI",
        /// The dot product of the red and green of a and b, plus the blue of c.
        Dot2Add = 0x896C as "GL_DOT2_ADD_ATI",
    }

    /// The three coordinates that a register or a lookup gets.
    pub enum Swizzle {
        /// s, t and r.
        Str = 0x8976 as "GL_SWIZZLE_STR_ATI",
        /// s, t and q.
        Stq = 0x8977 as "GL_SWIZZLE_STQ_ATI",
        /// s / r, t / r and 1 / r.
        StrDr = 0x8978 as "GL_SWIZZLE_STR_DR_ATI",
        /// s / q, t / q and 1 / q.
        StqDq = 0x8979 as "GL_SWIZZLE_STQ_DQ_ATI",
    }

    /// The component that stands in for all four of an argument.
    pub enum Replicate {
        None = 0 as "GL_NONE",
        Red = 0x1903 as "GL_RED",
        Green = 0x1904 as "GL_GREEN",
        Blue = 0x1905 as "GL_BLUE",
        Alpha = 0x1906 as "GL_ALPHA",
    }
}

bitflags::bitflags! {
    /// What is done to an argument, in the order given here. The bits are GL's.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct ArgumentModifiers: u32 {
        /// 1 - x.
        const COMPLEMENT = 0x2;
        /// x - 0.5.
        const BIAS = 0x8;
        /// 2 x.
        const DOUBLE = 0x1;
        /// -x.
        const NEGATE = 0x4;
    }

    /// What is done to a result: at most one scale, and then perhaps the clamp. The bits are GL's.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct ResultModifiers: u32 {
        /// 2 x.
        const TIMES_2 = 0x1;
        /// 4 x.
        const TIMES_4 = 0x2;
        /// 8 x.
        const TIMES_8 = 0x4;
        /// x / 2.
        const HALF = 0x8;
        /// x / 4.
        const QUARTER = 0x10;
        /// x / 8.
        const EIGHTH = 0x20;
        /// Clamps to 0..=1.
        const SATURATE = 0x40;
    }
}

/// What a fragment shader reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Source {
    /// One of six. Register 0 holds the colour at the end.
    Register(u32),
    /// One of eight; only for arithmetic.
    Constant(u32),
    /// The coordinates of one of the first eight units; not for arithmetic.
    TexCoord(u32),
    /// Only for arithmetic.
    Zero,
    /// Only for arithmetic.
    One,
    /// Only for the arithmetic of the last pass.
    PrimaryColor,
    /// Only for the arithmetic of the last pass. It has no alpha.
    SecondaryColor,
}

impl TryFrom<u32> for Source {
    type Error = Error;

    fn try_from(token: u32) -> Result<Self> {
        Ok(match token {
            0 => Self::Zero,
            1 => Self::One,
            0x84C0..0x84E0 => Self::TexCoord(token - 0x84C0),
            0x8577 => Self::PrimaryColor,
            0x8921..0x8941 => Self::Register(token - 0x8921),
            0x8941..0x8961 => Self::Constant(token - 0x8941),
            0x896D => Self::SecondaryColor,
            _ => return Err(error!(InvalidEnum, "{token:#06x} is no source of a fragment shader")),
        })
    }
}

/// An argument of an arithmetic instruction. A plain [`Source`] converts into one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Argument {
    /// What is read.
    pub source: Source,
    /// Applies first.
    pub replicate: Replicate,
    /// Apply next.
    pub modifiers: ArgumentModifiers,
}

impl Argument {
    /// The three arguments in GL's order.
    pub const fn new(source: Source, replicate: Replicate, modifiers: ArgumentModifiers) -> Self {
        Self { source, replicate, modifiers }
    }
}

impl From<Source> for Argument {
    fn from(source: Source) -> Self {
        Self::new(source, Replicate::None, ArgumentModifiers::empty())
    }
}

impl Op {
    pub(super) fn argument_count(self) -> usize {
        match self {
            Self::Mov => 1,
            Self::Add | Self::Mul | Self::Sub | Self::Dot3 | Self::Dot4 => 2,
            Self::Mad | Self::Lerp | Self::Cnd | Self::Cnd0 | Self::Dot2Add => 3,
        }
    }

    /// Whether an alpha instruction with it takes the value of the colour instruction before.
    pub(super) fn is_dot_product(self) -> bool {
        matches!(self, Self::Dot2Add | Self::Dot3 | Self::Dot4)
    }
}

impl ResultModifiers {
    /// `None` unless the modifiers have at most one scale.
    pub(super) fn scale(self) -> Option<f32> {
        Some(match self.difference(Self::SATURATE) {
            none if none.is_empty() => 1.0,
            Self::TIMES_2 => 2.0,
            Self::TIMES_4 => 4.0,
            Self::TIMES_8 => 8.0,
            Self::HALF => 0.5,
            Self::QUARTER => 0.25,
            Self::EIGHTH => 0.125,
            _ => return None,
        })
    }
}
