//! Reasons why a picture may not be what its program meant, though no call was wrong.

use crate::state::texture::{Incomplete, TextureTarget};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
pub enum Notice {
    #[error("texture {name} ({target:?}) is enabled but incomplete, so it is not applied: {cause}")]
    Incomplete { name: u32, target: TextureTarget, cause: Incomplete },
    #[error("texture {name} asks for {filter} but is magnified as LINEAR: {cause}")]
    PlainMagnification { name: u32, filter: &'static str, cause: &'static str },
    #[error("texture {0} is filtered without anisotropy, which needs linear filters, no border and no LOD clamp")]
    Isotropic(u32),
    #[error("the environment of unit {unit} is skipped: it reads unit {reads}, which is disabled or incomplete")]
    Crossbar { unit: usize, reads: u32 },
    #[error("POLYGON_SMOOTH does not smooth polygons; use a multisampled framebuffer")]
    PolygonSmooth,
    #[error("with MULTISAMPLE disabled, a multisampled framebuffer still smooths the edges of polygons")]
    AlwaysMultisampled,
}
