//! All use of wgpu, in floors. Each imports only from those before it; `docs/architecture.md` tells their jobs.

mod device;

mod resources;

mod pipelines;

mod handle;

mod targets;

mod frame;

mod renderer;

pub use device::{GpuError, GpuOptions};
pub use frame::{Counters, Prepared, StateId, Stretch, Tally};
pub use handle::Gpu;
pub use pipelines::Tier;
pub use renderer::Renderer;
pub use resources::{ShaderTexture, layout_entries, shader_textures, vertex_attributes, vertex_layout};
pub use targets::{
    Clears, Framebuffer, FramebufferConfig, HostPass, HostTarget, Plane, Presenter, Side, Snapshot, Source, Target,
};
