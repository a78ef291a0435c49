//! What is fixed when a context is made.

use std::path::PathBuf;

use crate::gpu::Tier;
use crate::state::dialect::Dialect;
use crate::state::limits::MAX_UNITS;

/// The settings of a new context. Start from `Options::default()`, and set fields or chain the `with_` methods.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Which multitexture specification to follow.
    pub dialect: Dialect,
    /// Which shaders to draw with.
    pub tier: Tier,
    /// Caps the number of texture units and coordinate sets; there is always at least one.
    pub max_units: u32,
    /// Caps the answer to `MAX_TEXTURE_UNITS`, for programs that have room for only so many. The rest still work.
    pub reported_units: u32,
    /// Names to leave out of the extension string, with or without `GL_`. Their commands still work.
    pub hidden_extensions: Vec<String>,
    /// Leaves out of the extension string all that appeared after this year. Their commands still work.
    pub extension_year: Option<u32>,
    /// Samples `CLAMP` as `CLAMP_TO_EDGE`, as the drivers did that many games were written on.
    pub clamp_to_edge: bool,
    /// Lets a draw that runs past the end of a buffer object read zeros and go on, as real drivers do, with one line
    /// in the log. Otherwise it is refused. The C library sets this.
    pub robust_buffer_access: bool,
    /// A folder into which each shader that the context draws with is written.
    pub shader_dump_dir: Option<PathBuf>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            dialect: Dialect::default(),
            tier: Tier::default(),
            max_units: MAX_UNITS as u32,
            reported_units: MAX_UNITS as u32,
            hidden_extensions: Vec::new(),
            extension_year: None,
            clamp_to_edge: false,
            robust_buffer_access: false,
            shader_dump_dir: None,
        }
    }
}

impl Options {
    /// Sets [`dialect`](Self::dialect).
    pub fn with_dialect(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    /// Sets [`tier`](Self::tier).
    pub fn with_tier(self, tier: Tier) -> Self {
        Self { tier, ..self }
    }
}
