//! Shaders and pipelines: their caches, and the choice of tier.

mod blit;
mod counter;
mod descriptor;
mod history;
mod programs;

pub use blit::{BlitRequest, BlitSettings, Blitter, Load, Store};
pub use counter::{COUNTER_FORMAT, CounterPipelines, MAX_COUNTED_AREAS};
pub use descriptor::Formats;
pub use history::History;
pub use programs::{PipelineSlot, Program, Programs, Tier};

fn module(device: &wgpu::Device, label: &str, source: String) -> wgpu::ShaderModule {
    let source = wgpu::ShaderSource::Wgsl(source.into());
    device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(label), source })
}

/// A pass's operations on an attachment, which it clears if there is a value to clear to.
pub fn operations<V>(clear: Option<V>) -> wgpu::Operations<V> {
    wgpu::Operations { load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear), store: wgpu::StoreOp::Store }
}
