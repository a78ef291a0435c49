//! Meshes that stay on the GPU.

use super::Traffic;
use crate::base::Result;
use crate::geometry::Mesh;
use crate::gpu::device::Device;

/// Vertices, and then indices.
#[derive(Clone, Debug, PartialEq)]
pub struct ResidentMesh {
    pub buffer: wgpu::Buffer,
    pub indices_start: usize,
    pub index_count: u32,
}

pub fn resident(device: &Device, mesh: &Mesh, traffic: &mut Traffic) -> Result<ResidentMesh> {
    let mut slot = mesh.backend();
    if let Some(resident) = slot.get::<ResidentMesh>() {
        return Ok(resident.clone());
    }
    let (vertices, indices) = (mesh.interleaved(), mesh.triangle_indices());
    let (indices_start, len) = (size_of_val(&*vertices), size_of_val(&*vertices) + size_of_val(&*indices));
    let buffer = device.guarded(|| {
        let buffer = device.buffer("texenv mesh", len, wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::INDEX);
        device.queue.write_buffer(&buffer, 0, bytemuck::cast_slice(&vertices));
        device.queue.write_buffer(&buffer, indices_start as u64, bytemuck::cast_slice(&indices));
        buffer
    })?;
    traffic.uploaded += len as u64;
    traffic.held += 2 * len;
    let resident = ResidentMesh { buffer, indices_start, index_count: indices.len() as u32 };
    slot.set(Box::new(resident.clone()));
    Ok(resident)
}
