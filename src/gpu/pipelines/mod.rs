//! Shaders and pipelines: their caches, and the choice of tier.

mod background;
mod blit;
mod counter;
mod descriptor;
mod history;
mod programs;

pub use background::Background;
pub use blit::{Blit, BlitRequest, BlitSettings, Blitter, Load, Store};
pub use counter::{COUNTER_FORMAT, CounterPipelines, MAX_COUNTED_AREAS};
pub use descriptor::Formats;
pub use history::History;
pub use programs::{PipelineSlot, Program, Programs, Tier};

use crate::base::Rect;

fn module(device: &wgpu::Device, label: &str, source: String) -> wgpu::ShaderModule {
    log::trace!(target: "texenv::wgsl", "// {label}\n{source}");
    let source = wgpu::ShaderSource::Wgsl(source.into());
    device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(label), source })
}

/// What `covering_quad` in `shaders/vertex.wgsl` makes.
fn quad() -> wgpu::PrimitiveState {
    wgpu::PrimitiveState { topology: wgpu::PrimitiveTopology::TriangleStrip, ..Default::default() }
}

/// Draws the quad with this number over some texels. A scissor would not do: lavapipe's misplaces samples.
fn draw_quad(pass: &mut wgpu::RenderPass<'_>, area: Rect, number: u32) {
    pass.set_viewport(area.x as f32, area.y as f32, area.width as f32, area.height as f32, 0.0, 1.0);
    pass.draw(4 * number..4 * (number + 1), 0..1);
}

/// A pass's operations on an attachment, which it clears if there is a value to clear to.
pub fn operations<V>(clear: Option<V>) -> wgpu::Operations<V> {
    wgpu::Operations { load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear), store: wgpu::StoreOp::Store }
}
