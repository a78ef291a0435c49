//! Letting a software driver's rasteriser start before the pass is over.
//!
//! Lavapipe transforms and bins a whole pass on one thread, while its other threads have nothing to do. Before it writes
//! a timestamp it hands them what it has, and that is the only such command in wgpu after which it does not wait for them.

use std::ops::Range;

pub(super) const FEATURES: wgpu::Features =
    wgpu::Features::TIMESTAMP_QUERY.union(wgpu::Features::TIMESTAMP_QUERY_INSIDE_PASSES);

/// A pass can write each only once.
const TIMESTAMPS: u32 = 64;
/// Each nudge costs a visit to every tile of the target, so they are this many triangles apart.
const TRIANGLES: u32 = 6000;
/// What a draw call's change of state counts for.
const TRIANGLES_A_CALL: u32 = 50;

/// Nothing ever reads them.
pub(super) fn timestamps(device: &wgpu::Device) -> wgpu::QuerySet {
    let ty = wgpu::QueryType::Timestamp;
    device.create_query_set(&wgpu::QuerySetDescriptor { label: Some("texenv nudges"), ty, count: TIMESTAMPS })
}

/// Counts the work of one pass.
pub(super) struct Nudger<'a> {
    timestamps: Option<&'a wgpu::QuerySet>,
    written: u32,
    /// The triangles until the next nudge.
    room: u32,
}

impl<'a> Nudger<'a> {
    pub fn new(timestamps: Option<&'a wgpu::QuerySet>) -> Self {
        Self { timestamps, written: 0, room: TRIANGLES }
    }

    /// Has `draw` draw triangles, in pieces if a nudge is due among them. Pairs of triangles stay together.
    pub fn draw(
        &mut self,
        pass: &mut wgpu::RenderPass<'_>,
        mut indices: Range<u32>,
        draw: impl Fn(&mut wgpu::RenderPass<'_>, Range<u32>),
    ) {
        while let Some(timestamps) = self.timestamps
            && self.written < TIMESTAMPS
            && indices.len() > 3 * self.room as usize
        {
            let cut = indices.start + 6 * (self.room / 2);
            if cut > indices.start {
                draw(pass, indices.start..cut);
            }
            pass.write_timestamp(timestamps, self.written);
            (indices.start, self.written, self.room) = (cut, self.written + 1, TRIANGLES);
        }
        self.room = self.room.saturating_sub(indices.len() as u32 / 3 + TRIANGLES_A_CALL);
        draw(pass, indices);
    }
}
