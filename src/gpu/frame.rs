//! All that was recorded since the last submission, with draws merged into batches.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;

use glam::Vec4;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::attachments::Attachments;
use super::meshes::ResidentMesh;
use super::overlap::Overlap;
use super::programs::Program;
use super::residency::GpuTexture;
use crate::base::Rect;
use crate::key::{Dynamic, PipelineKey};

/// What a pass clears as it starts, in GL's terms.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clears {
    pub color: Option<Vec4>,
    pub depth: Option<f32>,
    pub stencil: Option<u8>,
}

/// Names a draw state until the frame ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StateId {
    frame: u64,
    index: usize,
}

/// A block of uniform values in the frame, in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Values {
    pub offset: u32,
    pub len: u32,
}

/// All that must be equal for two draws to become one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct StateKey {
    pub program: u64,
    pub textures: u64,
    pub values: Values,
    pub pipeline: PipelineKey,
    pub dynamic: Dynamic,
    pub draw_buffers: [bool; 2],
}

pub(super) struct DrawState {
    pub key: StateKey,
    pub program: Arc<Program>,
    pub textures: Option<wgpu::BindGroup>,
    /// The last batch that has this state.
    pub latest: Option<usize>,
}

pub(super) enum Geometry {
    /// Indices into the frame's vertices.
    Streamed(Vec<u32>),
    Resident(ResidentMesh, Values),
}

/// One draw call.
pub(super) struct Batch {
    pub state: usize,
    pub geometry: Geometry,
    /// Roughly, in pixels.
    pub work: f32,
}

pub(super) struct Pass {
    pub attachments: Arc<Attachments>,
    pub draw_buffers: [bool; 2],
    pub clears: Clears,
    /// An occlusion query's counts, and whether they start from zero.
    pub counter: Option<(wgpu::TextureView, bool)>,
    pub batches: Range<usize>,
}

impl Pass {
    pub fn new(attachments: Arc<Attachments>, draw_buffers: [bool; 2], first_batch: usize) -> Self {
        let (clears, batches) = (Clears::default(), first_batch..first_batch);
        Self { attachments, draw_buffers, clears, counter: None, batches }
    }
}

/// Commands between passes. They are given the buffer that logic operations read the destination from.
pub(super) type Commands = Box<dyn FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer) + Send>;

pub(super) enum Step {
    Pass(Pass),
    Commands(Commands),
}

/// Triangles to add to a frame.
pub(super) struct Piece<'a> {
    pub rows: &'a [Vec4],
    pub stride: usize,
    pub indices: &'a [u32],
    /// The index that the first of `rows` has.
    pub first_vertex: u32,
    /// Within the target, and not empty.
    pub bounds: Rect,
    pub pixels: f32,
}

/// What setting up a triangle costs, in pixels.
const TRIANGLE_WORK: f32 = 40.0;
/// What each batch and step counts for towards the size of a frame.
const COMMAND_BYTES: usize = 1024;

#[derive(Default)]
pub(super) struct Frame {
    number: u64,
    pub vertices: Vec<Vec4>,
    pub values: Vec<u32>,
    pub tables: Vec<u32>,
    pub index_count: usize,
    pub states: Vec<DrawState>,
    pub batches: Vec<Batch>,
    pub steps: Vec<Step>,
    /// The textures that the draws read. While the frame holds one, updates go to another copy.
    pub textures: Vec<Arc<GpuTexture>>,
    /// Memory that only a submission frees: uploads, temporary textures and objects that may since have been deleted.
    pub held_bytes: usize,
    pub destination_bytes: usize,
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
    pub fn clear(&mut self) {
        const SPARE_LISTS: usize = 1024;
        const SPARE_INDICES: usize = 1 << 22;
        let mut room = SPARE_INDICES.saturating_sub(self.spare_indices.iter().map(Vec::capacity).sum());
        // Reversed, so that a frame like this one finds each list as large as it needs.
        for batch in self.batches.drain(..).rev() {
            if let Geometry::Streamed(mut indices) = batch.geometry
                && indices.capacity() <= room
                && self.spare_indices.len() < SPARE_LISTS
            {
                room -= indices.capacity();
                indices.clear();
                self.spare_indices.push(indices);
            }
        }
        self.number += 1;
        self.vertices.clear();
        self.values.clear();
        self.tables.clear();
        self.states.clear();
        self.steps.clear();
        self.textures.clear();
        self.values_by_hash.clear();
        self.tables_by_address.clear();
        self.states_by_key.clear();
        (self.index_count, self.held_bytes, self.destination_bytes) = (0, 0, 0);
    }

    /// What the frame will upload, and what its commands take.
    #[inline]
    pub fn stream_bytes(&self) -> usize {
        let words = self.values.len() + self.tables.len() + self.index_count;
        size_of_val(&*self.vertices)
            + 4 * words
            + COMMAND_BYTES * (self.batches.len() + self.states.len() + 16 * self.steps.len())
    }

    #[inline]
    pub fn knows(&self, id: StateId) -> bool {
        id.frame == self.number
    }

    /// Equal blocks are stored once. `alignment` is in words.
    pub fn intern_values(&mut self, words: &[u32], alignment: usize) -> Values {
        let hash = FxBuildHasher.hash_one(words);
        let is_equal = |known: &&Values| self.values[known.offset as usize..][..known.len as usize] == *words;
        if let Some(&known) = self.values_by_hash.get(&hash).filter(is_equal) {
            return known;
        }
        self.values.resize(self.values.len().next_multiple_of(alignment), 0);
        let values = Values { offset: self.values.len() as u32, len: words.len() as u32 };
        self.values.extend(words);
        self.values_by_hash.insert(hash, values);
        values
    }

    pub fn add_table(&mut self, words: &[u32]) -> u32 {
        self.tables.extend(words);
        (self.tables.len() - words.len()) as u32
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
        match self.steps.last_mut()? {
            Step::Pass(pass) => Some(pass),
            Step::Commands(_) => None,
        }
    }

    fn passes(&self) -> impl Iterator<Item = &Pass> {
        self.steps.iter().filter_map(|step| match step {
            Step::Pass(pass) => Some(pass),
            Step::Commands(_) => None,
        })
    }

    pub fn batches_with_passes(&self) -> impl Iterator<Item = (&Pass, &Batch)> {
        self.passes().flat_map(|pass| self.batches[pass.batches.clone()].iter().map(move |batch| (pass, batch)))
    }

    /// Those of the first pass.
    pub fn first_attachments(&self) -> Option<&Attachments> {
        self.passes().next().map(|pass| &*pass.attachments)
    }

    pub fn start_pass(&mut self, pass: Pass) {
        self.first_mark = self.overlap.start(pass.attachments.surface.size);
        self.steps.push(Step::Pass(pass));
    }

    pub fn add_commands(&mut self, commands: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer) + Send + 'static) {
        self.steps.push(Step::Commands(Box::new(commands)));
    }

    /// Adds triangles to the open pass: to the last batch with their state, if no later batch overlaps them.
    #[inline]
    pub fn add(&mut self, id: StateId, piece: Piece<'_>) {
        let Some(Step::Pass(pass)) = self.steps.last_mut() else { return };
        let (first_batch, first_mark) = (pass.batches.start, self.first_mark);
        let mark = |batch: usize| first_mark + (batch - first_batch) as u32;
        let state = &mut self.states[id.index];
        let can_join = |&batch: &usize| {
            batch >= first_batch
                && (batch + 1 == self.batches.len() || self.overlap.highest_under(piece.bounds) <= mark(batch))
        };
        let index = state.latest.filter(can_join).unwrap_or_else(|| {
            let geometry = Geometry::Streamed(self.spare_indices.pop().unwrap_or_default());
            self.batches.push(Batch { state: id.index, geometry, work: 0.0 });
            self.batches.len() - 1
        });
        (state.latest, pass.batches.end) = (Some(index), self.batches.len());
        self.overlap.mark(piece.bounds, mark(index));

        // One buffer serves every stride, as each row starts at a multiple of its own.
        let first_row = self.vertices.len().div_ceil(piece.stride);
        self.vertices.resize(first_row * piece.stride, Vec4::ZERO);
        self.vertices.extend_from_slice(piece.rows);
        let batch = &mut self.batches[index];
        if let Geometry::Streamed(indices) = &mut batch.geometry {
            let shift = (first_row as u32).wrapping_sub(piece.first_vertex);
            indices.extend(piece.indices.iter().map(|index| index.wrapping_add(shift)));
        }
        batch.work += piece.pixels + TRIANGLE_WORK * (piece.indices.len() / 3) as f32;
        self.index_count += piece.indices.len();
    }

    /// Adds a mesh to the open pass. Where it will land is not known, so it counts as covering `bounds`.
    pub fn add_mesh(&mut self, id: StateId, mesh: ResidentMesh, values: Values, bounds: Rect) {
        let Some(Step::Pass(pass)) = self.steps.last_mut() else { return };
        self.overlap.mark(bounds, self.first_mark + pass.batches.len() as u32);
        self.batches.push(Batch { state: id.index, geometry: Geometry::Resident(mesh, values), work: 0.0 });
        pass.batches.end = self.batches.len();
    }
}
