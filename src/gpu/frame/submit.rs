//! Ending a frame: choosing its pipelines, uploading it, and handing it to the queue or to the host.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use super::batches::{Frame, Step};
use super::encode::{Bound, Call, Calls, Closed};
use super::joining::Joiner;
use super::storage_groups::StorageGroups;
use super::{Prepared, Recorder, early_rasterization};
use crate::base::{Result, lock};
use crate::gpu::device::{Device, IN_BROWSER};
use crate::gpu::pipelines::{History, PipelineSlot, Tier};
use crate::gpu::resources::meshes::Placed;
use crate::gpu::resources::{Filling, Streams};
use crate::gpu::targets::Owner;
use crate::wgsl::{STORAGE_GROUP, TEXTURES_GROUP, VALUES_GROUP, VERTEX_GROUP};

/// Past either, [`Submitter::wait_if_ahead`] waits for an earlier submission.
const MAX_SUBMISSIONS_IN_FLIGHT: usize = 32;
const MAX_BYTES_IN_FLIGHT: usize = 48 << 20;

pub struct Submitter {
    pub tier: Tier,
    pub history: History,
    streams: Streams,
    joiner: Joiner,
    destination: Option<wgpu::Buffer>,
    timestamps: Option<wgpu::QuerySet>,
    /// Each with the bytes that it holds.
    in_flight: VecDeque<(wgpu::SubmissionIndex, usize)>,
}

impl Submitter {
    pub fn new(device: &Device, tier: Tier, dump_dir: Option<PathBuf>) -> Self {
        Self {
            tier,
            history: History::new(dump_dir),
            streams: Streams::default(),
            joiner: Joiner::default(),
            destination: None,
            timestamps: early_rasterization::timestamps(device),
            in_flight: VecDeque::new(),
        }
    }

    pub fn latest(&self) -> Option<wgpu::SubmissionIndex> {
        self.in_flight.back().map(|(index, _)| index.clone())
    }

    pub fn submit(&mut self, recorder: &mut Recorder) -> Result {
        recorder.counting.close_block(&mut recorder.frame);
        let (device, frame) = (recorder.frame.gpu.core.clone(), &mut recorder.frame);
        if frame.steps.is_empty() && frame.traffic.held == 0 {
            frame.clear();
            recorder.bindings.sweep(&frame.gpu.ledger);
            return Ok(());
        }
        let bytes = frame.stream_bytes() + frame.traffic.held;
        let index = self.end_frame(recorder, Owner::Us, |this, mut closed| {
            device.submit_with(|encoder| closed.encode(encoder, this.timestamps.as_ref()))
        })?;
        self.in_flight.drain(..self.in_flight.len().saturating_sub(MAX_SUBMISSIONS_IN_FLIGHT));
        self.in_flight.push_back((index, bytes));
        Ok(())
    }

    /// A browser cannot wait, and holds back the page's next animation frame instead.
    pub fn wait_if_ahead(&mut self, device: &Device) -> Result {
        if IN_BROWSER {
            return Ok(());
        }
        let earlier_bytes =
            |in_flight: &VecDeque<(_, usize)>| in_flight.iter().rev().skip(1).map(|(_, bytes)| bytes).sum::<usize>();
        while self.in_flight.len() > MAX_SUBMISSIONS_IN_FLIGHT || earlier_bytes(&self.in_flight) > MAX_BYTES_IN_FLIGHT {
            device.wait(self.in_flight.pop_front().map(|(index, _)| index))?;
        }
        Ok(())
    }

    pub fn encode_for_host(&mut self, recorder: &mut Recorder, encoder: &mut wgpu::CommandEncoder) -> Result {
        let device = recorder.frame.gpu.core.clone();
        self.end_frame(recorder, Owner::Host, |_, mut closed| {
            device.guarded(|| closed.encode(encoder, None))?;
            encoder.on_submitted_work_done(move || drop(closed.calls));
            Ok(())
        })
    }

    /// Keeps the draws for a host's pass, and submits all other steps, whose results those draws may need.
    pub fn prepare(&mut self, recorder: &mut Recorder) -> Result<Prepared> {
        let device = recorder.frame.gpu.core.clone();
        self.end_frame(recorder, Owner::HostPass, |_, mut closed| {
            let mut passes = Vec::new();
            for step in std::mem::take(&mut closed.steps) {
                match step {
                    Step::Pass(pass) if pass.attachments.owner == Owner::HostPass => passes.push(*pass),
                    other => closed.steps.push(other),
                }
            }
            if !closed.steps.is_empty() {
                device.submit_with(|encoder| closed.encode(encoder, None))?;
            }
            Ok(Prepared::new(closed.calls, passes))
        })
    }

    /// Uploads the frame, and gives it to `hand_over`. The frame ends whether or not that succeeds.
    fn end_frame<T>(
        &mut self,
        recorder: &mut Recorder,
        submitter: Owner,
        hand_over: impl FnOnce(&Self, Closed) -> Result<T>,
    ) -> Result<T> {
        let Recorder { frame, counting, bindings, .. } = recorder;
        counting.close_block(frame);
        let device = frame.gpu.core.clone();
        // A host might never submit the copies that fill the arrays.
        let joins = device.software.texture_arrays && submitter == Owner::Us;
        let joined = if joins { self.joiner.join(frame, bindings) } else { Ok(()) };
        let filling =
            if device.software.mapped_stream && submitter == Owner::Us { Filling::Mapped } else { Filling::Copied };
        let pipelines = joined.and_then(|()| self.choose_pipelines(frame));
        let closed = pipelines.and_then(|pipelines| device.guarded(|| self.upload(frame, pipelines, filling)));
        let result = closed.and_then(|closed| hand_over(self, closed));
        if result.is_err() {
            self.streams.clear();
            (self.destination, self.joiner) = Default::default();
            counting.forget();
        }
        frame.clear();
        frame.counters.submits += 1;
        bindings.sweep(&frame.gpu.ledger);
        result
    }

    /// One for each batch. The tier is chosen here, where all the work of the frame is known.
    fn choose_pipelines(&mut self, frame: &mut Frame) -> Result<Vec<wgpu::RenderPipeline>> {
        let mut slots: Vec<Arc<PipelineSlot>> = Vec::with_capacity(frame.batches.len());
        let mut programs = lock(&frame.gpu.programs);
        for (pass, batch) in frame.batches_with_passes() {
            let state = &frame.states[batch.state];
            let slot = programs.slot(&state.program, state.key.pipeline, pass.attachments.formats);
            slot.add_work(batch.work as u64);
            slots.push(slot);
        }
        let promoted = programs.choose_tiers(self.tier, &mut slots);
        drop(programs);
        let has_begun = promoted.is_some_and(|slot| frame.gpu.background.build(&frame.gpu.core, slot));
        frame.counters.pipelines_built += u64::from(has_begun);
        let pipeline = |slot: &Arc<PipelineSlot>| {
            self.history.note(&slot.program);
            frame.counters.draws_out += 1;
            frame.counters.general_draws += u64::from(slot.program.key.chain.is_none());
            frame.counters.pipelines_built += u64::from(!slot.is_built());
            slot.pipeline(&frame.gpu.core).cloned()
        };
        slots.iter().map(pipeline).collect()
    }

    fn upload(&mut self, frame: &mut Frame, pipelines: Vec<wgpu::RenderPipeline>, filling: Filling) -> Closed {
        let device = &*frame.gpu.core;
        let upload = self.streams.upload(device, &frame.contents, frame.streamed_indices(), filling);
        frame.traffic.uploaded += upload.len as u64;
        self.destination.take_if(|buffer| (buffer.size() as usize) < frame.destination_bytes);
        let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_SRC;
        let new_destination = || device.buffer("texenv destination", frame.destination_bytes.max(4), usage);
        let destination = self.destination.get_or_insert_with(new_destination).clone();
        let mut storage = StorageGroups::new(device, &upload, &destination);
        let window = |stage, values| {
            Some(upload.stream.window(device, stage, values)).map(|(group, offset)| (group, Some(offset)))
        };
        let mut next_index = 0;
        let mut calls = Vec::with_capacity(pipelines.len());
        for ((pass, batch), pipeline) in frame.batches_with_passes().zip(pipelines) {
            let state = &frame.states[batch.state];
            let interface = &state.program.key.interface;
            let mut groups: [Bound; 4] = Default::default();
            groups[VALUES_GROUP as usize] = window(wgpu::ShaderStages::VERTEX_FRAGMENT, state.key.values);
            groups[TEXTURES_GROUP as usize] = state.textures.clone().map(|group| (group, None));
            groups[STORAGE_GROUP as usize] = storage.group(interface, pass).map(|group| (group, None));
            groups[VERTEX_GROUP as usize] =
                batch.vertex_values.and_then(|values| window(wgpu::ShaderStages::VERTEX, values));
            let count = batch.indices.len() as u32;
            let (index_buffer, indices) = match &batch.indices {
                Placed::Streamed(_) => {
                    next_index += count;
                    (None, next_index - count..next_index)
                }
                Placed::Resident(buffer) => (Some(buffer.clone()), 0..count),
            };
            let (dynamic, vertex_buffer) = (state.key.dynamic, batch.vertices.clone());
            calls.push(Call { pipeline, groups, dynamic, vertex_buffer, index_buffer, indices, query: batch.query });
        }
        frame.steps.splice(0..0, storage.into_first_step());
        let calls = Calls { calls, upload, _textures: std::mem::take(&mut frame.textures) };
        Closed { calls, steps: std::mem::take(&mut frame.steps), destination }
    }
}
