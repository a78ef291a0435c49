//! Meshes that stay on the GPU.

use super::{Renderer, StateId, Tier};
use crate::base::{Result, lock};
use crate::geometry::Mesh;
use crate::key::Setup;

/// Vertices, and then indices.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct ResidentMesh {
    pub buffer: wgpu::Buffer,
    pub indices_start: usize,
    pub index_count: u32,
}

impl Renderer {
    /// Whether a mesh should be drawn with this setup's vertex shader rather than through the CPU.
    pub fn favors_resident(&mut self, setup: &Setup, mesh: &Mesh) -> bool {
        match self.tier {
            Tier::General => false,
            Tier::Specialised => true,
            Tier::Auto => {
                lock(&self.gpu.0.programs).program(&setup.shader).earn_by_vertices(mesh.draw().vertices.len())
            }
        }
    }

    pub fn draw_mesh(&mut self, id: StateId, mesh: &Mesh, vertex_values: &[u32]) -> Result {
        let resident = self.make_resident(mesh)?;
        let key = self.frame.state(id).key;
        if resident.index_count > 0 && !key.dynamic.scissor.is_empty() {
            let values = self.frame.intern_values(vertex_values, self.gpu.uniform_alignment());
            self.enter_pass(key.draw_buffers)?;
            self.counting.cover(key.dynamic.scissor);
            self.frame.add_mesh(id, resident, values, key.dynamic.scissor);
            self.counters.resident_draws += 1;
        }
        Ok(())
    }

    fn make_resident(&mut self, mesh: &Mesh) -> Result<ResidentMesh> {
        let mut slot = mesh.backend();
        if let Some(resident) = slot.get::<ResidentMesh>() {
            return Ok(resident.clone());
        }
        let (vertices, indices) = (mesh.interleaved(), mesh.triangle_indices());
        let (indices_start, len) = (size_of_val(&*vertices), size_of_val(&*vertices) + size_of_val(&*indices));
        let buffer = self.gpu.guarded(|| {
            let buffer = self.gpu.buffer("texenv mesh", len, wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::INDEX);
            self.gpu.queue().write_buffer(&buffer, 0, bytemuck::cast_slice(&vertices));
            self.gpu.queue().write_buffer(&buffer, indices_start as u64, bytemuck::cast_slice(&indices));
            buffer
        })?;
        self.counters.bytes_uploaded += len as u64;
        self.frame.held_bytes += 2 * len;
        let resident = ResidentMesh { buffer, indices_start, index_count: indices.len() as u32 };
        slot.set(Box::new(resident.clone()));
        Ok(resident)
    }
}
