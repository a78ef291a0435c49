//! How much of everything a context offers.

pub const MAX_UNITS: usize = 16;
pub const MAX_COLOR_ATTACHMENTS: usize = 8;
pub const MAX_DRAW_BUFFERS: usize = 2;
pub const MAX_SAMPLES: u32 = 4;
pub const MAX_LIGHTS: usize = 8;
pub const MAX_CLIP_PLANES: usize = 6;
pub const MAX_VERTEX_ATTRIBS: usize = 16;
pub const MAX_PROGRAM_MATRICES: usize = 8;
pub const MAX_MATRIX_STACK_DEPTH: usize = 64;
pub const MAX_ATTRIB_STACK_DEPTH: usize = 32;
pub const MAX_NAME_STACK_DEPTH: usize = 128;
pub const MAX_LIST_NESTING: usize = 64;
pub const MAX_EVAL_ORDER: usize = 30;
pub const MAX_VIEWPORT_SIZE: u32 = 32768;
pub const MAX_POINT_SIZE: f32 = 255.0;
pub const MAX_LINE_WIDTH: f32 = 255.0;
pub const MAX_LOD_BIAS: f32 = 16.0;
pub const MAX_ANISOTROPY: f32 = 16.0;
pub const MAX_LOD_FUNCTION_POINTS: usize = 256;
pub const MAX_COLOR_TABLE_WIDTH: u32 = 4096;
pub const MAX_PALETTE_WIDTH: u32 = 65536;
pub const MAX_CLIPMAP_DEPTH: u32 = 16;
/// Past 2^19 texels a 32-bit coordinate has too few bits left for filtering.
pub const MAX_CLIPMAP_VIRTUAL_DEPTH: u32 = 20;
/// The vertices of one array draw or evaluator mesh.
pub const MAX_DRAW_VERTICES: usize = 1 << 26;

/// The limits that depend on the device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Texture units; there are as many coordinate sets.
    pub texture_units: u32,
    /// The longest side of a 1D, 2D, rectangle or cube map texture, without its border.
    pub texture_size: u32,
    /// The longest side of a 3D texture, without its border.
    pub texture_size_3d: u32,
    /// A 4D texture fits if no side is longer than this. Some longer ones fit too.
    pub texture_size_4d: u32,
    /// The longest side of a framebuffer.
    pub framebuffer_size: u32,
    /// Whether each unit can have a second sampler. Apple's GPUs have 16 in all, so there the shader filters details.
    pub(crate) has_detail_samplers: bool,
    /// Whether a sampler can show a black or white border.
    pub(crate) has_border_samplers: bool,
    pub(crate) subpixel_bits: u32,
}

impl Limits {
    /// The limits on an adapter that has all that texenv can use, and no optional feature.
    pub(crate) const FULL: Self = Self {
        texture_units: MAX_UNITS as u32,
        texture_size: 8192,
        texture_size_3d: 512,
        texture_size_4d: 64,
        framebuffer_size: 16384,
        has_detail_samplers: true,
        has_border_samplers: false,
        subpixel_bits: 8,
    };
}
