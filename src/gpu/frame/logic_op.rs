//! Logic operations, which WebGPU lacks. The shader reads a copy of the destination instead.

use glam::Vec4;

use super::batches::{Frame, Piece};
use super::overlap::Overlap;
use super::transfers::{Form, stage};
use crate::base::{Rect, Result};
use crate::geometry::Triangles;
use crate::gpu::targets::{Attachments, Plane};
use crate::state::surface::Surface;

/// Triangles of which none overlaps another, so that one copy of the destination serves them all.
#[derive(Default)]
pub struct Layer {
    pub rows: Vec<Vec4>,
    pub bounds: Rect,
}

/// Sorts a piece's triangles into as few layers as keep their order.
pub fn layers(overlap: &mut Overlap, surface: &Surface, triangles: &Triangles, whole: &Piece<'_>) -> Vec<Layer> {
    let first = overlap.start(surface.size);
    let mut layers: Vec<Layer> = Vec::new();
    for triangle in whole.indices.chunks_exact(3) {
        let bounds = triangles.bounds_of(triangle, surface).intersection(whole.bounds);
        if bounds.is_empty() {
            continue;
        }
        let number = (overlap.highest_under(bounds) + 1).max(first);
        overlap.mark(bounds, number);
        layers.resize_with(layers.len().max((number - first + 1) as usize), Layer::default);
        let layer = &mut layers[(number - first) as usize];
        let row = |&vertex: &u32| &whole.rows[vertex as usize * whole.stride..][..whole.stride];
        layer.rows.extend(triangle.iter().flat_map(row));
        layer.bounds = layer.bounds.union(bounds);
    }
    layers
}

/// Copies a rectangle of the draw buffers to where the shader reads them.
pub fn copy_destination(frame: &mut Frame, target: &Attachments, draw_buffers: [bool; 2], rect: Rect) -> Result {
    let pitch = target.surface.padded_row();
    let plane_len = pitch as usize * target.surface.size[1] as usize;
    for (output, buffer) in (0..2).filter(|&buffer| draw_buffers[buffer]).enumerate() {
        let bytes = 4 * plane_len * (output + 1);
        let limit = frame.gpu.core.raw_limits.max_storage_buffer_binding_size as usize;
        ensure!(bytes <= limit, OutOfMemory, "the target is too large for a logic operation");
        frame.destination_bytes = frame.destination_bytes.max(bytes);
        let source = target.source(Plane::Color(buffer))?;
        let staged = stage(frame, &source, rect, Form::words_of(&source))?;
        let start = output * plane_len + rect.y as usize * pitch as usize + rect.x as usize;
        frame.add_commands(move |encoder, buffers| staged.copy_to_buffer(encoder, buffers.destination, start, pitch));
    }
    Ok(())
}
