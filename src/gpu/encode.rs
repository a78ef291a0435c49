//! From a recorded frame to wgpu's commands.

use std::ops::Range;
use std::sync::Arc;

use super::Renderer;
use super::attachments::Attachments;
use super::frame::{Geometry, Pass, Step};
use super::layout::{bind_group, storage_entries};
use super::meshes::ResidentMesh;
use super::nudge::Nudger;
use super::programs::Candidate;
use super::residency::GpuTexture;
use super::stream::{Filling, Upload};
use crate::base::{Rect, Result, lock};
use crate::key::Dynamic;
use crate::state::surface::Surface;
use crate::wgsl::{STORAGE_GROUP, TEXTURES_GROUP, VALUES_GROUP, VERTEX_GROUP};

/// A bind group, with its dynamic offset if it has one.
type Bound = Option<(wgpu::BindGroup, Option<u32>)>;

struct Call {
    pipeline: wgpu::RenderPipeline,
    groups: [Bound; 4],
    dynamic: Dynamic,
    /// `None` draws from the frame's stream.
    mesh: Option<ResidentMesh>,
    indices: Range<u32>,
}

/// A frame's draw calls, and all that must stay as it is until the GPU has run them.
pub(super) struct Calls {
    calls: Vec<Call>,
    upload: Upload,
    _textures: Vec<Arc<GpuTexture>>,
}

impl Calls {
    /// Records some of the calls into a pass, setting only what changes. `clip` is in texels of the attachments.
    fn record(
        &self,
        pass: &mut wgpu::RenderPass<'_>,
        range: Range<usize>,
        surface: &Surface,
        clip: Rect,
        mut draw: impl FnMut(&mut wgpu::RenderPass<'_>, Range<u32>),
    ) {
        let mut before: Option<&Call> = None;
        for call in &self.calls[range] {
            let scissor = Attachments::texels_of(surface, call.dynamic.scissor).intersection(clip);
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
            if before.is_none_or(|before| before.mesh != call.mesh) {
                let (buffer, vertices, indices) = match &call.mesh {
                    Some(mesh) => (&mesh.buffer, 0, mesh.indices_start),
                    None => (&self.upload.stream.buffer, self.upload.vertices_start, self.upload.indices_start),
                };
                pass.set_vertex_buffer(0, buffer.slice(vertices as u64..));
                pass.set_index_buffer(buffer.slice(indices as u64..), wgpu::IndexFormat::Uint32);
            }
            draw(pass, call.indices.clone());
            before = Some(call);
        }
    }
}

fn draw_whole(pass: &mut wgpu::RenderPass<'_>, indices: Range<u32>) {
    pass.draw_indexed(indices, 0, 0..1);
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
        pass.set_blend_constant(color(bytemuck::cast(dynamic.blend_constant)));
    }
    if before.is_none_or(|before| before.stencil_reference != dynamic.stencil_reference) {
        pass.set_stencil_reference(dynamic.stencil_reference.into());
    }
}

fn color(color: glam::Vec4) -> wgpu::Color {
    let [r, g, b, a] = color.as_dvec4().to_array();
    wgpu::Color { r, g, b, a }
}

fn decode_srgb(value: f32) -> f32 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

pub(super) fn operations<V>(clear: Option<V>) -> wgpu::Operations<V> {
    wgpu::Operations { load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear), store: wgpu::StoreOp::Store }
}

pub(super) fn begin_pass<'a>(encoder: &'a mut wgpu::CommandEncoder, pass: &Pass) -> wgpu::RenderPass<'a> {
    let Attachments { surface, formats, colors, resolve, depth, .. } = &*pass.attachments;
    let attachment = |view, resolve_target, clear| {
        Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target, ops: operations(clear) })
    };
    let clear = pass.clears.color.map(|clear| {
        let stored = if surface.linear { clear.map(decode_srgb) } else { clear };
        color(stored.with_w(if surface.alpha { clear.w } else { 1.0 }))
    });
    let drawn = colors.iter().zip(pass.draw_buffers).filter(|(_, is_drawn)| *is_drawn);
    let mut color_attachments: Vec<_> = drawn.map(|(view, _)| attachment(view, resolve.as_ref(), clear)).collect();
    color_attachments.extend(
        pass.counter.iter().map(|(view, is_new)| attachment(view, None, is_new.then_some(wgpu::Color::TRANSPARENT))),
    );
    let has_stencil = formats.depth.is_some_and(|format| format.has_stencil_aspect());
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some("texenv"),
        color_attachments: &color_attachments,
        depth_stencil_attachment: depth.as_ref().map(|view| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(operations(pass.clears.depth.map(|depth| surface.stored_depth(depth)))),
            stencil_ops: has_stencil.then(|| operations(pass.clears.stencil.map(u32::from))),
        }),
        ..Default::default()
    })
}

/// Draws that are ready to be painted into a host's render pass, any number of times.
#[derive(Clone)]
pub struct Prepared {
    calls: Arc<Calls>,
    /// The draws that were made for each region, in order.
    passes: Vec<(Range<usize>, Surface)>,
    size: [u32; 2],
}

impl Prepared {
    /// Paints into a pass of the shape that `Context::set_host_pass` was given.
    ///
    /// It leaves the pass's pipeline, bindings, viewport and scissor changed.
    pub fn paint(&self, pass: &mut wgpu::RenderPass<'_>) {
        self.paint_clipped(pass, [0, 0], self.size);
    }

    /// As [`paint`](Self::paint), within a rectangle that counts from the top left of the attachments.
    pub fn paint_clipped(&self, pass: &mut wgpu::RenderPass<'_>, origin: [i32; 2], size: [u32; 2]) {
        let clip = Rect::new(origin, size).intersection(Rect::of_size(self.size));
        self.passes
            .iter()
            .for_each(|(range, surface)| self.calls.record(pass, range.clone(), surface, clip, draw_whole));
        let calls = self.calls.clone();
        pass.on_submitted_work_done(move || drop(calls));
    }
}

impl std::fmt::Debug for Prepared {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Prepared").field("draws", &self.calls.calls.len()).finish_non_exhaustive()
    }
}

/// A frame that has been uploaded, and waits only for an encoder.
pub(super) struct Closed {
    pub calls: Calls,
    steps: Vec<Step>,
    destination: wgpu::Buffer,
}

impl Closed {
    pub fn encode(&mut self, encoder: &mut wgpu::CommandEncoder, nudges: Option<&wgpu::QuerySet>) {
        self.calls.upload.stream.reclaim(encoder);
        for step in self.steps.drain(..) {
            match step {
                Step::Commands(commands) => commands(encoder, &self.destination),
                Step::Pass(pass) => {
                    let (surface, whole) = (&pass.attachments.surface, Rect::of_size(pass.attachments.size));
                    let mut nudger = Nudger::new(nudges);
                    self.calls.record(
                        &mut begin_pass(encoder, &pass),
                        pass.batches.clone(),
                        surface,
                        whole,
                        |pass, indices| nudger.draw(pass, indices, draw_whole),
                    );
                }
            }
        }
    }

    pub fn into_prepared(self, size: [u32; 2]) -> Prepared {
        let passes = self.steps.into_iter().filter_map(|step| match step {
            Step::Pass(pass) => Some((pass.batches, pass.attachments.surface)),
            Step::Commands(_) => None,
        });
        Prepared { passes: passes.collect(), calls: Arc::new(self.calls), size }
    }
}

impl Renderer {
    /// Ends the frame, whether or not that succeeds.
    pub(super) fn close_frame(&mut self, filling: Filling) -> Result<Closed> {
        let gpu = self.gpu.clone();
        let closed =
            self.choose_pipelines().and_then(|pipelines| gpu.guarded(|| self.upload_frame(pipelines, filling)));
        if closed.is_err() {
            self.streams.clear();
            self.destination = None;
        }
        self.frame.clear();
        self.counters.submits += 1;
        closed
    }

    /// One for each batch. The tier is chosen here, where all the work of the frame is known.
    fn choose_pipelines(&mut self) -> Result<Vec<wgpu::RenderPipeline>> {
        let mut candidates: Vec<Arc<Candidate>> = Vec::with_capacity(self.frame.batches.len());
        let mut programs = lock(&self.gpu.0.programs);
        for (pass, batch) in self.frame.batches_with_passes() {
            let state = &self.frame.states[batch.state];
            let candidate = programs.candidate(&state.program, state.key.pipeline, pass.attachments.formats);
            candidate.add_work(batch.work as u64);
            candidates.push(candidate);
        }
        programs.choose_tiers(self.tier, &mut candidates);
        drop(programs);
        let pipeline = |candidate: &Arc<Candidate>| {
            self.history.note(&candidate.program);
            self.counters.draws_out += 1;
            self.counters.general_draws += u64::from(candidate.program.key.chain.is_none());
            self.counters.pipelines_built += u64::from(!candidate.is_built());
            candidate.pipeline(&self.gpu).cloned()
        };
        candidates.iter().map(pipeline).collect()
    }

    fn upload_frame(&mut self, pipelines: Vec<wgpu::RenderPipeline>, filling: Filling) -> Closed {
        let Self { gpu, frame, .. } = self;
        let upload = self.streams.upload(gpu, frame, filling);
        self.counters.bytes_uploaded += upload.len as u64;
        self.destination.take_if(|buffer| (buffer.size() as usize) < frame.destination_bytes);
        let new_destination =
            || gpu.buffer("texenv destination", frame.destination_bytes.max(4), wgpu::BufferUsages::STORAGE);
        let destination = self.destination.get_or_insert_with(new_destination).clone();
        let resources = || [upload.stream.part(upload.tables.clone()), destination.as_entire_binding()];
        let storage =
            std::cell::LazyCell::new(|| bind_group(gpu.device(), "texenv tables", &storage_entries(), resources()));
        let window =
            |stage, values| Some(upload.stream.window(gpu, stage, values)).map(|(group, offset)| (group, Some(offset)));
        let mut next_index = 0;
        let mut calls = Vec::with_capacity(pipelines.len());
        for (batch, pipeline) in frame.batches.iter().zip(pipelines) {
            let state = &frame.states[batch.state];
            let interface = &state.program.key.interface;
            let mut groups: [Bound; 4] = Default::default();
            groups[VALUES_GROUP as usize] = window(wgpu::ShaderStages::VERTEX_FRAGMENT, state.key.values);
            groups[TEXTURES_GROUP as usize] = state.textures.clone().map(|group| (group, None));
            groups[STORAGE_GROUP as usize] =
                (interface.reads_tables() || interface.logic_op).then(|| (storage.clone(), None));
            let (mesh, indices) = match &batch.geometry {
                Geometry::Streamed(indices) => {
                    next_index += indices.len() as u32;
                    (None, next_index - indices.len() as u32..next_index)
                }
                Geometry::Resident(mesh, values) => {
                    groups[VERTEX_GROUP as usize] = window(wgpu::ShaderStages::VERTEX, *values);
                    (Some(mesh.clone()), 0..mesh.index_count)
                }
            };
            calls.push(Call { pipeline, groups, dynamic: state.key.dynamic, mesh, indices });
        }
        drop(storage);
        let calls = Calls { calls, upload, _textures: std::mem::take(&mut frame.textures) };
        Closed { calls, steps: std::mem::take(&mut frame.steps), destination }
    }
}
