//! From a frame that has been uploaded to wgpu's commands.

use std::ops::Range;
use std::sync::Arc;

use super::batches::{Buffers, Step};
use super::early_rasterization::EarlyRasterization;
use crate::base::Rect;
use crate::gpu::resources::{GpuTexture, Upload};
use crate::key::Dynamic;
use crate::state::surface::Surface;

/// A bind group, with its dynamic offset if it has one.
pub type Bound = Option<(wgpu::BindGroup, Option<u32>)>;

pub struct Call {
    pub pipeline: wgpu::RenderPipeline,
    pub groups: [Bound; 4],
    pub dynamic: Dynamic,
    /// `None` draws from the frame's stream.
    pub vertex_buffer: Option<wgpu::Buffer>,
    pub index_buffer: Option<wgpu::Buffer>,
    pub indices: Range<u32>,
    pub query: Option<u32>,
}

/// A frame's draw calls, and all that must stay as it is until the GPU has run them.
pub struct Calls {
    pub calls: Vec<Call>,
    pub upload: Upload,
    pub _textures: Vec<Arc<GpuTexture>>,
}

impl Calls {
    /// Records some of the calls into a pass, setting only what changes. `clip` is in texels of the attachments.
    pub fn record(
        &self,
        pass: &mut wgpu::RenderPass<'_>,
        range: Range<usize>,
        surface: &Surface,
        clip: Rect,
        mut rasterization: EarlyRasterization<'_>,
    ) {
        let (mut before, mut query): (Option<&Call>, _) = (None, None);
        for call in &self.calls[range] {
            change_query(pass, &mut query, call.query);
            let scissor = surface.texels_of(call.dynamic.scissor).intersection(clip);
            if scissor.is_empty() {
                continue;
            }
            if before.is_none_or(|before| before.pipeline != call.pipeline) {
                pass.set_pipeline(&call.pipeline);
            }
            for (index, bound) in call.groups.iter().enumerate() {
                if let Some((group, offset)) =
                    bound.as_ref().filter(|_| before.is_none_or(|before| before.groups[index] != *bound))
                {
                    pass.set_bind_group(index as u32, group, offset.as_slice());
                }
            }
            set_dynamic(pass, &call.dynamic, before.map(|before| &before.dynamic), surface, scissor);
            let streamed = |start: usize| self.upload.stream.buffer.slice(start as u64..);
            if before.is_none_or(|before| before.vertex_buffer != call.vertex_buffer) {
                let own = call.vertex_buffer.as_ref().map(|buffer| buffer.slice(..));
                pass.set_vertex_buffer(0, own.unwrap_or_else(|| streamed(self.upload.vertices_start)));
            }
            if before.is_none_or(|before| before.index_buffer != call.index_buffer) {
                let own = call.index_buffer.as_ref().map(|buffer| buffer.slice(..));
                pass.set_index_buffer(
                    own.unwrap_or_else(|| streamed(self.upload.indices_start)),
                    wgpu::IndexFormat::Uint32,
                );
            }
            rasterization.draw(pass, call.indices.clone());
            before = Some(call);
        }
        change_query(pass, &mut query, None);
    }
}

#[inline]
fn change_query(pass: &mut wgpu::RenderPass<'_>, active: &mut Option<u32>, next: Option<u32>) {
    if *active != next {
        if std::mem::replace(active, next).is_some() {
            pass.end_occlusion_query();
        }
        next.into_iter().for_each(|index| pass.begin_occlusion_query(index));
    }
}

fn set_dynamic(
    pass: &mut wgpu::RenderPass<'_>,
    dynamic: &Dynamic,
    before: Option<&Dynamic>,
    surface: &Surface,
    scissor: Rect,
) {
    if before.is_none_or(|before| before.scissor != dynamic.scissor) {
        pass.set_scissor_rect(scissor.x as u32, scissor.y as u32, scissor.width, scissor.height);
    }
    if before.is_none_or(|before| before.depth_range != dynamic.depth_range) {
        let ([x, y], [near, far]) = (surface.origin.map(|start| start as f32), dynamic.depth_range.map(f32::from_bits));
        pass.set_viewport(x, y, surface.extent().x, surface.extent().y, near, far);
    }
    if before.is_none_or(|before| before.blend_constant != dynamic.blend_constant) {
        let [r, g, b, a] = dynamic.blend_constant.map(|bits| f32::from_bits(bits).into());
        pass.set_blend_constant(wgpu::Color { r, g, b, a });
    }
    if before.is_none_or(|before| before.stencil_reference != dynamic.stencil_reference) {
        pass.set_stencil_reference(dynamic.stencil_reference.into());
    }
}

/// A frame that has been uploaded, and waits only for an encoder.
pub struct Closed {
    pub calls: Calls,
    pub steps: Vec<Step>,
    pub destination: wgpu::Buffer,
}

impl Closed {
    /// `timestamps` are for [`EarlyRasterization`].
    pub fn encode(&mut self, encoder: &mut wgpu::CommandEncoder, timestamps: Option<&wgpu::QuerySet>) {
        let Upload { stream, tables, .. } = &self.calls.upload;
        let buffers = Buffers { stream, tables_start: tables.start, destination: &self.destination };
        buffers.stream.reclaim(encoder);
        for step in self.steps.drain(..) {
            match step {
                Step::Commands(commands) => commands(encoder, buffers),
                Step::Pass(pass) => {
                    let (target, draw_buffers) = (&*pass.attachments, pass.draw_buffers);
                    let draw = |encoder: &mut wgpu::CommandEncoder| {
                        let open = &mut target.begin_pass(encoder, draw_buffers, pass.clears, pass.counter.as_ref());
                        let (whole, rasterization) = (Rect::of_size(target.size), EarlyRasterization::new(timestamps));
                        pass.blit.iter().for_each(|blit| blit.draw(open, whole));
                        self.calls.record(open, pass.batches.clone(), &target.surface, whole, rasterization);
                    };
                    match &pass.destination {
                        Some(copy) => copy.around(encoder, (target, draw_buffers), buffers.destination, draw),
                        None => draw(encoder),
                    }
                }
            }
        }
    }
}
