//! All use of wgpu: caches, batching, texture residency, read-back and targets.

mod attachments;
mod bindings;
mod blit;
mod counters;
mod device;
mod encode;
mod frame;
mod framebuffer;
mod host;
mod layout;
mod meshes;
mod occlusion;
mod overlap;
mod pipeline;
mod presenter;
mod programs;
mod readback;
mod record;
mod renderer;
mod residency;
mod stream;
mod upload;

pub use attachments::Plane;
pub use counters::Counters;
pub use device::{Gpu, GpuError};
pub use encode::Prepared;
pub use frame::{Clears, StateId};
pub use framebuffer::{Framebuffer, FramebufferConfig};
pub use host::{HostPass, HostTarget};
pub use layout::{layout_entries, vertex_attributes, vertex_layout};
pub use occlusion::Tally;
pub use presenter::Presenter;
pub use programs::Tier;
pub use renderer::{Renderer, Target};
pub use residency::adopt_host_texture;
