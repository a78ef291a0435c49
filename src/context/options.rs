//! What is fixed when a context is made.

use std::path::PathBuf;

use crate::gpu::{FramebufferConfig, Tier};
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
    /// Names to leave out of the extension string, with or without `GL_`, in any case. Their commands still work.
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

/// Declares a method for each field that sets it and nothing else.
macro_rules! builders {
    ($($method:ident => $field:ident: $ty:ty,)+) => {$(
        #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
        pub fn $method(self, $field: $ty) -> Self {
            Self { $field, ..self }
        }
    )+};
}

impl Options {
    builders! {
        with_dialect => dialect: Dialect,
        with_tier => tier: Tier,
        with_max_units => max_units: u32,
        with_reported_units => reported_units: u32,
        with_extension_year => extension_year: Option<u32>,
        with_robust_buffer_access => robust_buffer_access: bool,
        with_clamp_to_edge => clamp_to_edge: bool,
    }

    /// Sets [`hidden_extensions`](Self::hidden_extensions).
    pub fn with_hidden_extensions(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { hidden_extensions: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Sets [`shader_dump_dir`](Self::shader_dump_dir).
    pub fn with_shader_dump_dir(self, folder: impl Into<PathBuf>) -> Self {
        Self { shader_dump_dir: Some(folder.into()), ..self }
    }
}

impl FramebufferConfig {
    builders! {
        with_alpha => alpha: bool,
        with_depth => depth: bool,
        with_stencil => stencil: bool,
        with_accum => accum: bool,
        with_double_buffer => double_buffer: bool,
        with_multisample => multisample: bool,
        with_bgra => bgra: bool,
    }
}
