//! The three readings of multitexturing.

use crate::base::{Error, Result};

/// Which multitexture specification a context follows where they disagree.
///
/// Every command exists in every dialect; `docs/extensions.md` lists what differs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// OpenGL 1.5 with ARB_multitexture.
    #[default]
    Arb,
    /// OpenGL 1.1 with EXT_multitexture and the errors of its time.
    Ext,
    /// OpenGL 1.1 with EXT_multiple_textures.
    MultipleTextures,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &'static [Self] = &[Self::Arb, Self::Ext, Self::MultipleTextures];

    /// The name that `TEXENV_DIALECT` and [`str::parse`] take.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Arb => "arb",
            Self::Ext => "ext",
            Self::MultipleTextures => "multiple-textures",
        }
    }

    /// Whether the dialect accepts what later specifications allowed and the drafts refuse.
    pub(crate) fn is_relaxed(self) -> bool {
        self != Self::Ext
    }

    /// The unit whose default textures and proxies a unit uses.
    pub(crate) fn owner_of_defaults(self, unit: usize) -> usize {
        if self == Self::MultipleTextures { unit } else { 0 }
    }
}

impl std::fmt::Display for Dialect {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.name())
    }
}

impl std::str::FromStr for Dialect {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let found = Self::ALL.iter().find(|dialect| dialect.name().eq_ignore_ascii_case(name.trim()));
        found.copied().ok_or_else(|| error!(InvalidEnum, "{name:?} is no dialect; use arb, ext or multiple-textures"))
    }
}
