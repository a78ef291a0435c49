//! Draws for a render pass of the host.

use std::ops::Range;
use std::sync::Arc;

use super::batches::Pass;
use super::early_rasterization::EarlyRasterization;
use super::encode::Calls;
use crate::base::Rect;
use crate::gpu::pipelines::Blit;
use crate::state::surface::Surface;

/// Draws that are ready to be painted into a host's render pass, any number of times.
#[derive(Clone)]
pub struct Prepared {
    calls: Arc<Calls>,
    /// What was drawn for each region, in order.
    passes: Vec<(Option<Arc<Blit>>, Range<usize>, Surface)>,
    size: [u32; 2],
}

impl Prepared {
    pub(super) fn new(calls: Calls, passes: Vec<Pass>) -> Self {
        let size = passes.first().map_or([0; 2], |pass| pass.attachments.size);
        let passes = passes.into_iter().map(|pass| (pass.blit, pass.batches, pass.attachments.surface)).collect();
        Self { calls: Arc::new(calls), passes, size }
    }

    /// Paints into a pass of the shape that `Context::set_host_pass` was given.
    ///
    /// It leaves the pass's pipeline, bindings, viewport and scissor changed.
    pub fn paint(&self, pass: &mut wgpu::RenderPass<'_>) {
        self.paint_clipped(pass, [0, 0], self.size);
    }

    /// As [`paint`](Self::paint), within a rectangle that counts from the top left of the attachments.
    pub fn paint_clipped(&self, pass: &mut wgpu::RenderPass<'_>, origin: [i32; 2], size: [u32; 2]) {
        let clip = Rect::new(origin, size).intersection(Rect::of_size(self.size));
        for (blit, range, surface) in self.passes.iter().filter(|_| !clip.is_empty()) {
            if let Some(blit) = blit {
                pass.set_scissor_rect(clip.x as u32, clip.y as u32, clip.width, clip.height);
                blit.draw(pass, clip);
            }
            self.calls.record(pass, range.clone(), surface, clip, EarlyRasterization::new(None));
        }
        let calls = self.calls.clone();
        pass.on_submitted_work_done(move || drop(calls));
    }
}

impl std::fmt::Debug for Prepared {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Prepared").field("draws", &self.calls.calls.len()).finish_non_exhaustive()
    }
}
