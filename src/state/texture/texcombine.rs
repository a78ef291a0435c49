//! The combine functions of EXT_multiple_textures.

tokens! {
    /// A weight in a combine function. `Combine` is the running value, and `Tex` the next texture.
    pub enum TexCombineFactor {
        /// 0, which drops the term.
        Zero = 0x0000 as "GL_ZERO",
        /// 1.
        One = 0x0001 as "GL_ONE",
        /// The running alpha.
        CombineAlpha = 0x8572 as "GL_COMBINE_ALPHA" | "GL_COMBINE_ALPHA_EXT",
        /// Twice the running alpha.
        TwiceCombineAlpha = 0x6069 as "GL_TWICE_COMBINE_ALPHA",
        /// 1 less the running alpha.
        OneMinusCombineAlpha = 0x606E as "GL_ONE_MINUS_COMBINE_ALPHA",
        /// The texture's alpha.
        TexAlpha = 0x606B as "GL_TEX_ALPHA",
        /// Twice the texture's alpha.
        TwiceTexAlpha = 0x606C as "GL_TWICE_TEX_ALPHA",
        /// 1 less the texture's alpha.
        OneMinusTexAlpha = 0x606F as "GL_ONE_MINUS_TEX_ALPHA",
        /// The running colour. An alpha function takes no factor that names a colour.
        CombineColor = 0x6063 as "GL_COMBINE_COLOR",
        /// Twice the running colour.
        TwiceCombineColor = 0x6064 as "GL_TWICE_COMBINE_COLOR",
        /// 1 less the running colour.
        OneMinusCombineColor = 0x6067 as "GL_ONE_MINUS_COMBINE_COLOR",
        /// The texture's colour.
        TexColor = 0x6065 as "GL_TEX_COLOR",
        /// Twice the texture's colour.
        TwiceTexColor = 0x6066 as "GL_TWICE_TEX_COLOR",
        /// 1 less the texture's colour.
        OneMinusTexColor = 0x6068 as "GL_ONE_MINUS_TEX_COLOR",
        /// The whole term becomes the running alpha.
        CombineAlphaReplacesColor = 0x606A as "GL_COMBINE_ALPHA_REPLACES_COLOR",
        /// The whole term becomes the texture's alpha.
        TexAlphaReplacesColor = 0x606D as "GL_TEX_ALPHA_REPLACES_COLOR",
    }

    /// How the two terms of a combine function are joined.
    pub enum TexCombineOp {
        /// The running value's term plus the texture's.
        Add = 0x0104 as "GL_ADD",
        /// The running value's term less the texture's.
        Sub = 0x6062 as "GL_SUB",
    }
}

impl TexCombineFactor {
    pub(crate) fn suits_alpha(self) -> bool {
        matches!(self, Self::Zero | Self::One)
            || matches!(self, Self::CombineAlpha | Self::TwiceCombineAlpha | Self::OneMinusCombineAlpha)
            || matches!(self, Self::TexAlpha | Self::TwiceTexAlpha | Self::OneMinusTexAlpha)
    }
}

/// The colour half or the alpha half of a combine function: running × `combine` `op` texture × `texture`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TexCombineFunc {
    /// The weight of the running value.
    pub combine: TexCombineFactor,
    /// How the terms are joined.
    pub op: TexCombineOp,
    /// The weight of the next texture.
    pub texture: TexCombineFactor,
}

impl TexCombineFunc {
    /// The function with these three parts.
    pub const fn new(combine: TexCombineFactor, op: TexCombineOp, texture: TexCombineFactor) -> Self {
        Self { combine, op, texture }
    }
}

impl Default for TexCombineFunc {
    fn default() -> Self {
        Self::new(TexCombineFactor::One, TexCombineOp::Add, TexCombineFactor::One)
    }
}
