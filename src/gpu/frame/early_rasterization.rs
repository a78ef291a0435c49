//! Letting a software driver's rasteriser start before the pass is over.
//!
//! Lavapipe transforms and bins a whole pass on one thread, while its other threads have nothing to do. Before it writes
//! a timestamp it hands them what it has, and that is the only such command in wgpu after which it does not wait for them.

use std::ops::Range;

use crate::gpu::device::Device;

/// A pass can write each only once.
const TIMESTAMPS: u32 = 64;
/// Each hand-over costs a visit to every tile of the target, so they are this many triangles apart.
const TRIANGLES: u32 = 6000;
/// What a draw call's change of state counts for.
const TRIANGLES_A_CALL: u32 = 50;

/// The timestamps to write, if the device takes this path. Nothing ever reads them.
pub fn timestamps(device: &Device) -> Option<wgpu::QuerySet> {
    let (label, ty) = (Some("texenv early rasterization"), wgpu::QueryType::Timestamp);
    let create = || device.raw.create_query_set(&wgpu::QuerySetDescriptor { label, ty, count: TIMESTAMPS });
    device.software.early_rasterization.then(|| device.guarded(create).ok()).flatten()
}

/// Counts the work of one pass.
pub struct EarlyRasterization<'a> {
    timestamps: Option<&'a wgpu::QuerySet>,
    written: u32,
    /// The triangles until the next timestamp.
    room: u32,
}

impl<'a> EarlyRasterization<'a> {
    pub fn new(timestamps: Option<&'a wgpu::QuerySet>) -> Self {
        Self { timestamps, written: 0, room: TRIANGLES }
    }

    /// Draws triangles, in pieces if a timestamp is due among them.
    pub fn draw(&mut self, pass: &mut wgpu::RenderPass<'_>, mut indices: Range<u32>) {
        while let Some(timestamps) = self.timestamps
            && self.written < TIMESTAMPS
            && indices.len() > 3 * self.room as usize
        {
            let cut = indices.start + 3 * self.room;
            if cut > indices.start {
                pass.draw_indexed(indices.start..cut, 0, 0..1);
            }
            pass.write_timestamp(timestamps, self.written);
            (indices.start, self.written, self.room) = (cut, self.written + 1, TRIANGLES);
        }
        self.room = self.room.saturating_sub(indices.len() as u32 / 3 + TRIANGLES_A_CALL);
        pass.draw_indexed(indices, 0, 0..1);
    }
}
