//! The combine functions of EXT_multiple_textures.

tokens! {
    /// A weight in a combine function. `Combine` is the running value, and `Tex` the next texture.
    pub enum TexCombineFactor {
        Zero = 0x0000,
        One = 0x0001,
        CombineAlpha = 0x8572,
        TwiceCombineAlpha = 0x6069,
        OneMinusCombineAlpha = 0x606E,
        TexAlpha = 0x606B,
        TwiceTexAlpha = 0x606C,
        OneMinusTexAlpha = 0x606F,
        CombineColor = 0x6063,
        TwiceCombineColor = 0x6064,
        OneMinusCombineColor = 0x6067,
        TexColor = 0x6065,
        TwiceTexColor = 0x6066,
        OneMinusTexColor = 0x6068,
        /// The whole term becomes the running alpha.
        CombineAlphaReplacesColor = 0x606A,
        /// The whole term becomes the texture's alpha.
        TexAlphaReplacesColor = 0x606D,
    }

    /// How the two terms of a combine function are joined.
    pub enum TexCombineOp {
        Add = 0x0104,
        Sub = 0x6062,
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
