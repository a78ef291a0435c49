//! Vertices and indices that stay on the GPU.
//!
//! They get a buffer of their own when they are drawn a second time, since some programs make them anew for each frame.
//! Until then they travel with the frame, through the same shader.

use glam::Vec4;

use super::Traffic;
use crate::base::{BackendSlot, Result};
use crate::geometry::Mesh;
use crate::gpu::device::Device;

/// More than this gets its buffer at once.
const MAX_STREAMED_BYTES: usize = 1 << 20;

pub enum Placed<T> {
    Streamed(Vec<T>),
    Resident(wgpu::Buffer),
}

impl<T> Placed<T> {
    pub fn len(&self) -> usize {
        match self {
            Self::Streamed(values) => values.len(),
            Self::Resident(buffer) => buffer.size() as usize / size_of::<T>(),
        }
    }
}

/// What the backend slot of vertices or indices holds, once they have been drawn.
struct Seen(Option<wgpu::Buffer>);

/// A mesh's vertices and indices. Only resident vertices can have resident indices.
pub fn place(device: &Device, mesh: &Mesh, traffic: &mut Traffic) -> Result<(Placed<Vec4>, Placed<u32>)> {
    let vertices = place_part(device, &mut mesh.vertices.backend(), traffic, || mesh.vertices.interleaved())?;
    let indices = match vertices {
        Placed::Streamed(_) => Placed::Streamed(mesh.triangle_indices()),
        Placed::Resident(_) => place_part(device, &mut mesh.backend(), traffic, || mesh.triangle_indices())?,
    };
    Ok((vertices, indices))
}

fn place_part<T: bytemuck::Pod>(
    device: &Device,
    slot: &mut BackendSlot,
    traffic: &mut Traffic,
    make: impl FnOnce() -> Vec<T>,
) -> Result<Placed<T>> {
    let is_new = match slot.get::<Seen>() {
        Some(Seen(Some(buffer))) => return Ok(Placed::Resident(buffer.clone())),
        seen => seen.is_none(),
    };
    let values = make();
    let bytes: &[u8] = bytemuck::cast_slice(&values);
    if bytes.is_empty() || is_new && bytes.len() <= MAX_STREAMED_BYTES {
        slot.set(Box::new(Seen(None)));
        return Ok(Placed::Streamed(values));
    }
    let usage = wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::INDEX;
    let buffer = device.guarded(|| device.filled_buffer("texenv mesh", bytes, usage))?;
    traffic.uploaded += bytes.len() as u64;
    traffic.held += 2 * bytes.len();
    slot.set(Box::new(Seen(Some(buffer.clone()))));
    Ok(Placed::Resident(buffer))
}
