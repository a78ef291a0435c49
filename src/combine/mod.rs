//! A texture unit's combiner, written as its formula.
//!
//! ```
//! use texenv::combine::{CONSTANT, Combiner, PREVIOUS, TEXTURE};
//! # let mut gl = texenv::Context::without_device(Default::default());
//!
//! // A light map at twice its brightness, which leaves alpha alone.
//! gl.tex_env_combine(Combiner::new(2.0 * TEXTURE * PREVIOUS, PREVIOUS))?;
//!
//! // A decal, which fades with the constant's alpha.
//! let cover = TEXTURE.alpha();
//! let decal = Combiner::new(TEXTURE * cover + PREVIOUS * (1.0 - cover), PREVIOUS * CONSTANT);
//! gl.tex_env_combine(decal.with_constant([0.0, 0.0, 0.0, 0.5]))?;
//! # texenv::Result::<()>::Ok(())
//! ```
//!
//! An *argument* is one of this module's constants, [`unit()`], `0.0` or `1.0`. Its [`alpha`](Formula::alpha) and
//! `1.0 -` it are arguments too. With arguments a, b, c and d, a combiner computes one of these, times 1, 2 or 4,
//! and clamps the result to 0..1:
//!
//! | formula | GL's function | in the `Ext` dialect |
//! |---|---|---|
//! | `a` | `REPLACE` | yes |
//! | `a * b` | `MODULATE` | yes |
//! | `a + b`, `a + b - 0.5` | `ADD`, `ADD_SIGNED` | yes |
//! | `a * c + b * (1.0 - c)`, or [`b.lerp(a, c)`](Formula::lerp) | `INTERPOLATE` | if c is an alpha |
//! | `a - b` | `SUBTRACT` | no |
//! | [`a.dot3(b)`](Formula::dot3) | `DOT3_RGB`; as both halves, `DOT3_RGBA` | no |
//! | `a * c + b`, `a * c + b - 0.5`, `a * c - b` | ATI_texture_env_combine3's | no |
//! | `a * b + c * d`, `a * b + c * d - 0.5` | NV_texture_env_combine4's | no |
//!
//! [`Context::tex_env_combine`](crate::Context::tex_env_combine) refuses any other formula.

mod formula;
mod settings;

use glam::Vec4;

pub use formula::Formula;

use crate::state::texture::CombineSource;

/// This unit's texture.
pub const TEXTURE: Formula = Formula::of(CombineSource::Texture);
/// The result of the unit before, or the primary colour on the first.
pub const PREVIOUS: Formula = Formula::of(CombineSource::Previous);
/// The fragment's colour before texturing.
pub const PRIMARY_COLOR: Formula = Formula::of(CombineSource::PrimaryColor);
/// This unit's environment colour, which [`Combiner::with_constant`] sets.
pub const CONSTANT: Formula = Formula::of(CombineSource::Constant);

/// The texture of any unit.
pub const fn unit(index: u32) -> Formula {
    Formula::of(CombineSource::Unit(index))
}

/// What a unit does to colour and to alpha.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Combiner {
    rgb: Formula,
    alpha: Formula,
    constant: Option<Vec4>,
}

impl Combiner {
    /// A formula for red, green and blue, and one for alpha, in which each argument stands for its alpha.
    pub fn new(rgb: impl Into<Formula>, alpha: impl Into<Formula>) -> Self {
        Self { rgb: rgb.into(), alpha: alpha.into(), constant: None }
    }

    /// One formula for all four channels.
    pub fn rgba(formula: Formula) -> Self {
        Self::new(formula, formula)
    }

    /// Also sets [`CONSTANT`]. Without this, the unit keeps the one that it has.
    pub fn with_constant(self, color: impl Into<Vec4>) -> Self {
        Self { constant: Some(color.into()), ..self }
    }
}
