//! All that was recorded since the last submission, with draws merged into batches.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use glam::Vec4;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Counters;
use super::logic_op::Destination;
use super::overlap::Overlap;
use crate::base::{Cache, Rect};
use crate::gpu::handle::Gpu;
use crate::gpu::pipelines::{Blit, Program};
use crate::gpu::resources::meshes::Placed;
use crate::gpu::resources::textures::Updater;
use crate::gpu::resources::{Attachment, Contents, GpuTexture, Stream, Traffic, Values};
use crate::gpu::targets::{Attachments, Clears, Counter, Owner};
use crate::key::{Dynamic, Logic, PipelineKey, SamplerKey};

/// Names a draw state until the frame ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StateId {
    frame: u64,
    index: usize,
}

/// All that must be equal for two draws to become one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StateKey {
    pub program: u64,
    pub textures: u64,
    pub values: Values,
    pub pipeline: PipelineKey,
    pub dynamic: Dynamic,
    pub draw_buffers: [bool; 2],
}

pub struct DrawState {
    pub key: StateKey,
    pub program: Arc<Program>,
    pub textures: Option<wgpu::BindGroup>,
    /// Where an array could stand in for its one texture: that one's place in [`Frame::textures`], and its sampler.
    pub lone_texture: Option<(usize, SamplerKey)>,
    /// The last batch that has this state.
    pub latest: Option<usize>,
}

/// One draw call.
pub struct Batch {
    pub state: usize,
    /// `None` draws from the frame's own vertices.
    pub vertices: Option<wgpu::Buffer>,
    pub indices: Placed<u32>,
    /// The uniforms of a vertex shader that transforms.
    pub vertex_values: Option<Values>,
    /// The one of the pass's [`Counter::Queries`] that counts it.
    pub query: Option<u32>,
    /// Roughly, in pixels.
    pub work: f32,
}

pub struct Pass {
    pub attachments: Arc<Attachments>,
    pub draw_buffers: [bool; 2],
    pub clears: Clears,
    /// Drawn between the clears and the batches.
    pub blit: Option<Arc<Blit>>,
    pub counter: Option<Counter>,
    /// The image of a draw that copies pixels. Such a draw follows the commands that fill this, so it starts a pass.
    pub copied: Option<wgpu::TextureView>,
    /// Where all draws have one kind of logic operation.
    pub destination: Option<Destination>,
    pub batches: Range<usize>,
}

impl Pass {
    /// Whether it takes draws into these buffers. `logic` is that of draws which need its [`Destination`].
    #[inline]
    pub fn takes(&self, target: &Arc<Attachments>, draw_buffers: [bool; 2], logic: Option<Logic>) -> bool {
        Arc::ptr_eq(target, &self.attachments)
            && self.draw_buffers == draw_buffers
            && self.destination.as_ref().map(|destination| destination.logic) == logic
    }
}

/// The buffers that a frame gets only as it ends.
#[derive(Clone, Copy)]
pub struct Buffers<'a> {
    pub stream: &'a Stream,
    /// The byte of the stream at which the tables start.
    pub tables_start: usize,
    /// Where logic operations read the destination, and where stencil indices are patched.
    pub destination: &'a wgpu::Buffer,
}

/// Commands between passes.
pub type Commands = Box<dyn FnOnce(&mut wgpu::CommandEncoder, Buffers<'_>) + Send>;

pub enum Step {
    Pass(Box<Pass>),
    Commands(Commands),
}

impl Step {
    #[inline]
    pub fn as_pass(&mut self) -> Option<&mut Pass> {
        match self {
            Self::Pass(pass) => Some(pass),
            Self::Commands(_) => None,
        }
    }
}

/// Triangles to add to a frame.
pub struct Piece<'a> {
    pub rows: &'a [Vec4],
    pub stride: usize,
    pub indices: &'a [u32],
    /// The index that the first of `rows` has.
    pub first_vertex: u32,
    /// Within the target, and not empty.
    pub bounds: Rect,
    pub pixels: f32,
}

impl Piece<'_> {
    /// With only the rows from the lowest index to the highest.
    pub fn trimmed(self) -> Self {
        let (low, high) =
            self.indices.iter().fold((u32::MAX, 0), |(low, high), &index| (low.min(index), high.max(index)));
        let rows = &self.rows[low as usize * self.stride..(high as usize + 1) * self.stride];
        Self { rows, first_vertex: low, ..self }
    }
}

/// What setting up a triangle costs, in pixels.
const TRIANGLE_WORK: f32 = 40.0;
/// What each batch and step counts for towards the size of a frame.
const COMMAND_BYTES: usize = 1024;

/// The scratch textures that are kept while they go unused.
const SCRATCH_BYTES: usize = 32 << 20;

pub struct Frame {
    pub gpu: Gpu,
    /// These two and the scratch textures go on from one frame to the next.
    pub counters: Counters,
    pub traffic: Traffic,
    pub scratch: Cache<(&'static str, [u32; 2], wgpu::TextureFormat), Attachment>,
    number: u64,
    /// Lives until the frame ends.
    pub token: Arc<()>,
    pub contents: Contents,
    pub states: Vec<DrawState>,
    pub batches: Vec<Batch>,
    pub steps: Vec<Step>,
    /// That of all batches.
    pub work: f32,
    /// The textures that the draws read. While the frame holds one, updates go to another copy.
    pub textures: Vec<Arc<GpuTexture>>,
    written: Vec<Attachment>,
    /// Those of the first pass that the host will lend.
    pub host_pass: Option<Arc<Attachments>>,
    pub destination_bytes: usize,
    /// For the passes of the draw that is being recorded.
    pub copied: Option<wgpu::TextureView>,
    /// That of the batches that are added next. It never comes back to an earlier one.
    pub query: Option<u32>,
    values_by_hash: FxHashMap<u64, Values>,
    /// Each table is kept, so that its address stays its own.
    tables_by_address: FxHashMap<usize, (Arc<[f32]>, u32)>,
    states_by_key: FxHashMap<StateKey, usize>,
    spare_indices: Vec<Vec<u32>>,
    overlap: Overlap,
    /// The number under which the open pass's first batch is marked in `overlap`.
    first_mark: u32,
}

impl Frame {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            gpu: gpu.clone(),
            counters: Counters::default(),
            traffic: Traffic::default(),
            scratch: Cache::new(SCRATCH_BYTES),
            number: 0,
            token: Arc::default(),
            contents: Contents::default(),
            states: Vec::new(),
            batches: Vec::new(),
            steps: Vec::new(),
            work: 0.0,
            textures: Vec::new(),
            written: Vec::new(),
            host_pass: None,
            destination_bytes: 0,
            copied: None,
            query: None,
            values_by_hash: FxHashMap::default(),
            tables_by_address: FxHashMap::default(),
            states_by_key: FxHashMap::default(),
            spare_indices: Vec::new(),
            overlap: Overlap::default(),
            first_mark: 0,
        }
    }

    pub fn clear(&mut self) {
        const SPARE_LISTS: usize = 1024;
        const SPARE_INDICES: usize = 1 << 22;
        let mut room = SPARE_INDICES.saturating_sub(self.spare_indices.iter().map(Vec::capacity).sum());
        // Reversed, so that a frame like this one finds each list as large as it needs.
        for batch in self.batches.drain(..).rev() {
            if let Placed::Streamed(mut indices) = batch.indices
                && indices.capacity() <= room
                && self.spare_indices.len() < SPARE_LISTS
            {
                room -= indices.capacity();
                indices.clear();
                self.spare_indices.push(indices);
            }
        }
        // Another context may have copied from them before this frame's writes were submitted.
        self.written.drain(..).for_each(|attachment| attachment.note_write());
        (self.number, self.token) = (self.number + 1, Arc::default());
        self.contents.clear();
        self.states.clear();
        self.steps.clear();
        self.textures.clear();
        self.values_by_hash.clear();
        self.tables_by_address.clear();
        self.states_by_key.clear();
        (self.host_pass, self.destination_bytes, self.work) = (None, 0, 0.0);
        (self.traffic.held, self.traffic.staging) = Default::default();
    }

    pub fn updater(&mut self) -> Updater<'_> {
        Updater { device: &self.gpu.core, ledger: &self.gpu.ledger, traffic: &mut self.traffic, frame: &self.token }
    }

    pub fn note_write(&mut self, attachment: &Attachment) {
        attachment.note_write();
        self.written.push(attachment.clone());
    }

    /// What the frame will upload, and what its commands take.
    #[inline]
    pub fn stream_bytes(&self) -> usize {
        self.contents.bytes() + COMMAND_BYTES * (self.batches.len() + self.states.len() + 16 * self.steps.len())
    }

    #[inline]
    pub fn knows(&self, id: StateId) -> bool {
        id.frame == self.number
    }

    /// Equal blocks are stored once.
    pub fn intern_values(&mut self, words: &[u32]) -> Values {
        let hash = FxBuildHasher.hash_one(words);
        let is_equal = |known: &&Values| self.contents.values[known.offset as usize..][..known.len as usize] == *words;
        if let Some(&known) = self.values_by_hash.get(&hash).filter(is_equal) {
            return known;
        }
        self.contents.values.resize(self.contents.values.len().next_multiple_of(self.gpu.core.uniform_alignment()), 0);
        let values = Values { offset: self.contents.values.len() as u32, len: words.len() as u32 };
        self.contents.values.extend(words);
        self.values_by_hash.insert(hash, values);
        values
    }

    pub fn add_table(&mut self, words: &[u32]) -> u32 {
        self.contents.tables.extend(words);
        (self.contents.tables.len() - words.len()) as u32
    }

    pub fn intern_table(&mut self, table: &Arc<[f32]>) -> u32 {
        let address = table.as_ptr().addr();
        if let Some(&(_, offset)) = self.tables_by_address.get(&address) {
            return offset;
        }
        let offset = self.add_table(bytemuck::cast_slice(table));
        self.tables_by_address.insert(address, (table.clone(), offset));
        offset
    }

    /// `describe` is asked only for a state that is new in this frame.
    pub fn intern_state(
        &mut self,
        key: StateKey,
        describe: impl FnOnce(&mut Vec<Arc<GpuTexture>>) -> DrawState,
    ) -> StateId {
        let index = *self.states_by_key.entry(key).or_insert_with(|| {
            self.states.push(describe(&mut self.textures));
            self.states.len() - 1
        });
        StateId { frame: self.number, index }
    }

    #[inline]
    pub fn state(&self, id: StateId) -> &DrawState {
        &self.states[id.index]
    }

    #[inline]
    pub fn open_pass(&mut self) -> Option<&mut Pass> {
        self.steps.last_mut()?.as_pass()
    }

    fn passes(&self) -> impl Iterator<Item = &Pass> {
        self.steps.iter().filter_map(|step| match step {
            Step::Pass(pass) => Some(&**pass),
            Step::Commands(_) => None,
        })
    }

    pub fn batches_with_passes(&self) -> impl Iterator<Item = (&Pass, &Batch)> {
        self.passes().flat_map(|pass| self.batches[pass.batches.clone()].iter().map(move |batch| (pass, batch)))
    }

    /// The indices of each batch that draws from the stream, in order.
    pub fn streamed_indices(&self) -> impl Iterator<Item = &[u32]> {
        self.batches.iter().filter_map(|batch| match &batch.indices {
            Placed::Streamed(indices) => Some(&indices[..]),
            Placed::Resident(_) => None,
        })
    }

    pub fn start_pass(&mut self, target: &Arc<Attachments>, draw_buffers: [bool; 2], counter: Option<Attachment>) {
        target.front_changed.fetch_or(draw_buffers[0], Ordering::Relaxed);
        target.images().for_each(|image| self.note_write(image));
        if target.owner == Owner::HostPass {
            self.host_pass.get_or_insert_with(|| target.clone());
        }
        (self.first_mark, self.query) = (self.overlap.start(target.surface.size), None);
        let (attachments, batches) = (target.clone(), self.batches.len()..self.batches.len());
        self.steps.push(Step::Pass(Box::new(Pass {
            attachments,
            draw_buffers,
            clears: Clears::default(),
            blit: None,
            counter: counter.map(Counter::Attachment),
            copied: self.copied.clone(),
            destination: None,
            batches,
        })));
    }

    pub fn add_commands(&mut self, commands: impl FnOnce(&mut wgpu::CommandEncoder, Buffers<'_>) + Send + 'static) {
        self.steps.push(Step::Commands(Box::new(commands)));
    }

    /// Adds triangles to the open pass: to the last batch with their state, if no later batch overlaps them.
    #[inline]
    pub fn add(&mut self, id: StateId, piece: Piece<'_>) {
        let Some(Step::Pass(pass)) = self.steps.last_mut() else { return };
        let (first_batch, first_mark, query) = (pass.batches.start, self.first_mark, self.query);
        let mark = |batch: usize| first_mark + (batch - first_batch) as u32;
        let state = &mut self.states[id.index];
        let can_join = |&batch: &usize| {
            batch >= first_batch
                && self.batches[batch].query == query
                && (batch + 1 == self.batches.len() || self.overlap.highest_under(piece.bounds) <= mark(batch))
        };
        let index = state.latest.filter(can_join).unwrap_or_else(|| {
            let indices = Placed::Streamed(self.spare_indices.pop().unwrap_or_default());
            self.batches.push(Batch {
                state: id.index,
                vertices: None,
                indices,
                vertex_values: None,
                query,
                work: 0.0,
            });
            self.batches.len() - 1
        });
        (state.latest, pass.batches.end) = (Some(index), self.batches.len());
        self.overlap.mark(piece.bounds, mark(index));

        let first_row = self.contents.add_rows(piece.rows, piece.stride);
        let batch = &mut self.batches[index];
        if let Placed::Streamed(indices) = &mut batch.indices {
            let shift = first_row.wrapping_sub(piece.first_vertex);
            indices.extend(piece.indices.iter().map(|index| index.wrapping_add(shift)));
        }
        let work = piece.pixels + TRIANGLE_WORK * (piece.indices.len() / 3) as f32;
        batch.work += work;
        self.work += work;
        self.contents.index_count += piece.indices.len();
    }

    /// Adds a mesh to the open pass. It counts as covering all of `bounds`.
    pub fn add_mesh(
        &mut self,
        id: StateId,
        vertices: Placed<Vec4>,
        mut indices: Placed<u32>,
        values: Values,
        bounds: Rect,
    ) {
        let Some(Step::Pass(pass)) = self.steps.last_mut() else { return };
        let (vertices, first_row) = match vertices {
            Placed::Streamed(rows) => (None, self.contents.add_rows(&rows, self.states[id.index].program.stride)),
            Placed::Resident(buffer) => (Some(buffer), 0),
        };
        if let Placed::Streamed(indices) = &mut indices {
            indices.iter_mut().filter(|_| first_row > 0).for_each(|index| *index += first_row);
            self.contents.index_count += indices.len();
        }
        // About half of a box is filled.
        let work = bounds.area() as f32 / 2.0 + TRIANGLE_WORK * (indices.len() / 3) as f32;
        self.work += work;
        // Under a vertex program even the smallest draw comes this way, so neighbours that differ in nothing are joined.
        if let (None, Placed::Streamed(more), Some(last)) =
            (&vertices, &indices, self.batches[pass.batches.clone()].last_mut())
            && (last.state, last.vertex_values, &last.vertices) == (id.index, Some(values), &None)
            && last.query == self.query
            && let Placed::Streamed(joined) = &mut last.indices
        {
            joined.extend(more);
            last.work += work;
            return self.overlap.mark(bounds, self.first_mark + pass.batches.len() as u32 - 1);
        }
        self.overlap.mark(bounds, self.first_mark + pass.batches.len() as u32);
        self.batches.push(Batch {
            state: id.index,
            vertices,
            indices,
            vertex_values: Some(values),
            query: self.query,
            work,
        });
        pass.batches.end = self.batches.len();
    }
}
