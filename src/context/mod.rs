//! The public commands, one file a topic. Each is recorded into the open list as it is, and checked when it runs.

mod accum;
mod arrays;
mod attribs;
mod awaiting;
mod buffers;
mod clear;
mod color_table;
mod combiner;
mod command;
mod copy_pixels;
mod draw_arrays;
mod draw_buffers;
mod draw_pixels;
mod draw_stencil;
mod drawing;
mod embedding;
mod es_arrays;
mod evaluators;
mod extensions;
mod fragment;
mod fragment_shaders;
mod framebuffers;
mod get;
mod gpu_images;
mod immediate;
mod lighting;
mod lists;
mod matrices;
mod occlusion;
mod options;
mod pixel_modes;
mod programs;
mod raster;
mod read_pixels;
mod register_combiners;
mod render_mode;
mod samplers;
mod shader;
mod share;
mod stencil;
mod targets;
mod tex_compressed;
mod tex_copy;
mod tex_image;
mod tex_storage;
mod textures;
mod typed;
mod units;
mod vertex_attribs;

pub use accum::AccumOp;
pub use clear::ClearMask;
pub use copy_pixels::CopyPixelsType;
pub use draw_arrays::Indices;
pub use evaluators::MeshMode;
pub use extensions::StringName;
pub use get::Query;
pub use lists::ListMode;
pub use occlusion::{QueryObjectName, QueryTargetName};
pub use options::Options;
pub use programs::ProgramQuery;
pub use render_mode::{Recorded, RenderMode};
pub use shader::{Shader, VertexInput};
pub use share::ShareGroup;
pub use typed::MatrixArray;
pub use vertex_attribs::VertexAttribName;

use crate::base::Result;
use crate::geometry::{Feedback, Selection};
use crate::gpu::{Counters, Framebuffer, FramebufferConfig, Gpu, GpuError, Renderer};
use crate::state::State;
use crate::state::arrays::AddressSpace;
use crate::state::dialect::Dialect;
use crate::state::limits::Limits;

/// An OpenGL context. Its methods are GL's commands in snake case.
///
/// A refused command returns an [`Error`](crate::Error) and changes nothing. While a display list is compiled,
/// the commands that go into it are checked when the list is called.
///
/// Draws are collected and merged; they reach the GPU at [`flush`](Self::flush),
/// [`swap_buffers`](Self::swap_buffers), [`present`](Self::present) or a read-back.
pub struct Context {
    state: State,
    shared: ShareGroup,
    /// `None` without a device.
    renderer: Option<Renderer>,
    /// The texture epoch at which the renderer was last given the bound framebuffer objects.
    targets_epoch: Option<u64>,
    drawing: drawing::Drawing,
    primitives: drawing::primitives::Primitives,
    lists: lists::Lists,
    attribs: attribs::Stacks,
    array_scratch: draw_arrays::Scratch,
    static_meshes: drawing::static_meshes::StaticMeshes,
    proxies: tex_image::Proxies,
    queries: occlusion::Queries,
    render_mode: RenderMode,
    feedback: Feedback,
    selection: Selection,
    extensions: Vec<&'static str>,
    address_space: Option<Box<dyn AddressSpace>>,
    log: command::Log,
}

impl Context {
    /// A context with objects of its own and no target yet.
    pub fn new(gpu: &Gpu, options: Options) -> Self {
        Self::sharing(&ShareGroup::new(Some(gpu.clone())), options)
    }

    /// A context on a device of its own, drawing to an offscreen framebuffer with alpha, depth and stencil.
    pub fn headless(width: u32, height: u32) -> Result<Self, GpuError> {
        Self::headless_with(width, height, Options::default(), FramebufferConfig::default())
    }

    /// [`headless`](Self::headless), with options for the context and a choice of buffers.
    pub fn headless_with(
        width: u32,
        height: u32,
        options: Options,
        config: FramebufferConfig,
    ) -> Result<Self, GpuError> {
        Ok(Self::offscreen(&Gpu::headless()?, [width, height], options, config)?)
    }

    fn offscreen(gpu: &Gpu, [width, height]: [u32; 2], options: Options, config: FramebufferConfig) -> Result<Self> {
        let mut context = Self::new(gpu, options);
        context.set_framebuffer(&Framebuffer::new(gpu, width, height, config)?)?;
        Ok(context)
    }

    /// A context that keeps state, gives [shaders](Self::shader), feedback and selection, but cannot draw.
    pub fn without_device(options: Options) -> Self {
        Self::sharing(&ShareGroup::new(None), options)
    }

    /// A context that shares textures, buffers and display lists with the others of a group, on the same device.
    pub fn sharing(group: &ShareGroup, options: Options) -> Self {
        let mut limits = group.gpu().map_or(Limits::FULL, Gpu::limits);
        limits.texture_units = options.max_units.clamp(1, limits.texture_units);
        let mut state = State::new(options.dialect, limits);
        state.clamp_to_edge = options.clamp_to_edge;
        state.robust_buffer_access = options.robust_buffer_access;
        state.reported_units = options.reported_units.max(1);
        Self {
            state,
            shared: group.clone(),
            renderer: group.gpu().map(|gpu| Renderer::new(gpu, options.tier, options.shader_dump_dir.clone())),
            targets_epoch: None,
            drawing: Default::default(),
            primitives: Default::default(),
            lists: Default::default(),
            attribs: Default::default(),
            array_scratch: Default::default(),
            static_meshes: Default::default(),
            proxies: Default::default(),
            queries: Default::default(),
            render_mode: RenderMode::Render,
            feedback: Feedback::default(),
            selection: Selection::default(),
            extensions: extensions::advertised(&options),
            address_space: None,
            log: Default::default(),
        }
    }

    /// The objects that this context can share.
    pub fn share_group(&self) -> &ShareGroup {
        &self.shared
    }

    /// The device that the context draws with.
    pub fn gpu(&self) -> Option<&Gpu> {
        self.shared.gpu()
    }

    /// The dialect that the context was made with.
    pub fn dialect(&self) -> Dialect {
        self.state.dialect
    }

    /// The limits that depend on the device.
    pub fn limits(&self) -> Limits {
        self.state.limits
    }

    /// What the context has done since it was made.
    pub fn counters(&self) -> Counters {
        let mut counters = self.renderer.as_ref().map(Renderer::counters).unwrap_or_default();
        counters.draws_in += self.primitives.waiting() as u64;
        counters
    }
}

/// Lets one function open a device and use it, with `?` on both.
impl From<GpuError> for crate::Error {
    fn from(error: GpuError) -> Self {
        match error {
            GpuError::Refused(error) => error,
            error => error!(InvalidOperation, "{error}"),
        }
    }
}

impl std::fmt::Debug for Context {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Context")
            .field("dialect", &self.state.dialect)
            .field("gpu", &self.gpu())
            .finish_non_exhaustive()
    }
}
