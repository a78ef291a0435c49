//! Geometry that is drawn more than once.

use std::sync::{Mutex, MutexGuard};

use glam::Vec4;

use super::{Draw, Run, Vertices};
use crate::base::{BackendSlot, lock};
use crate::state::current::{Slot, Slots};

/// The vertices of a display list or of static buffers, ready to draw.
#[derive(Debug)]
pub struct Mesh {
    vertices: Vertices,
    indices: Option<Vec<u32>>,
    runs: Vec<Run>,
    backend: Mutex<BackendSlot>,
}

impl Mesh {
    pub fn new(mut vertices: Vertices, indices: Option<Vec<u32>>, runs: Vec<Run>) -> Self {
        vertices.shrink_to_fit();
        Self { vertices, indices, runs, backend: Mutex::default() }
    }

    pub fn draw(&self) -> Draw<'_> {
        Draw { vertices: &self.vertices, indices: self.indices.as_deref(), runs: &self.runs, is_stored: true }
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>() + self.vertices.bytes() + self.indices.as_deref().map_or(0, size_of_val)
    }

    pub fn backend(&self) -> MutexGuard<'_, BackendSlot> {
        lock(&self.backend)
    }

    /// The attributes that a vertex shader can read.
    pub fn shaded_slots(&self) -> Slots {
        self.vertices.slots().with(Slot::POSITION).without(Slot::EDGE_FLAG).without(Slot::INDEX)
    }

    /// The [`shaded_slots`](Self::shaded_slots) of each vertex in turn.
    pub fn interleaved(&self) -> Vec<Vec4> {
        let slots = self.shaded_slots();
        (0..self.vertices.len()).flat_map(|n| slots.iter().map(move |slot| self.vertices.values(slot)[n])).collect()
    }

    /// The polygons as triangles whose first vertex gives the flat colour.
    pub fn triangle_indices(&self) -> Vec<u32> {
        let mut indices = Vec::new();
        self.draw().for_each_triangle(|_| false, |corners| indices.extend(corners));
        indices
    }
}
