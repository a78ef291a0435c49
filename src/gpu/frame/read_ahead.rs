//! Reading more pixels than were asked for, while a program probes a picture that does not change.

use crate::base::Rect;
use crate::gpu::targets::Source;
use crate::state::surface::Surface;

/// The pixels that can be read in the time that one wait for the GPU takes.
const PIXELS_A_WAIT: usize = 1 << 16;
/// A larger read is no probe.
const MAX_PROBED_PIXELS: usize = PIXELS_A_WAIT / 4;
const MAX_KEPT_PIXELS: usize = 1 << 24;
/// A probe brings the blocks that it touches.
const BLOCK_SIDE: u32 = 32;

/// What is known of one plane since it last changed.
#[derive(Default)]
pub struct ReadAhead {
    version: u64,
    surface: Surface,
    probes: usize,
    waits: usize,
    /// Whether reading all of the picture before this one was worth it.
    repaid_whole: bool,
    /// The pixels that `words` has.
    pub kept: Rect,
    pub words: Vec<u32>,
}

/// What to do for a probe.
pub enum Plan {
    /// Read just the probe, and then [start](ReadAhead::start) anew.
    Start,
    /// Read this rectangle into the words that are kept.
    Fetch(Rect),
    Known,
}

impl ReadAhead {
    pub fn is_probe(rect: Rect) -> bool {
        rect.area() <= MAX_PROBED_PIXELS
    }

    /// All of the plane is read once the waits so far have cost as much. So it at most doubles what a program pays.
    pub fn plan(&mut self, source: &Source, rect: Rect) -> Plan {
        if (source.attachment.version(), source.surface) != (self.version, self.surface) {
            return Plan::Start;
        }
        self.probes += 1;
        if self.kept.intersection(rect) == rect {
            return Plan::Known;
        }
        (self.kept, self.waits) = (Rect::default(), self.waits + 1);
        let whole = Rect::of_size(self.surface.size);
        let is_due = self.repaid_whole || self.waits * PIXELS_A_WAIT >= whole.area();
        let corner = [rect.x, rect.y].map(|start| start - start % BLOCK_SIDE as i32);
        let blocks = Rect::new(corner, [1; 2]).union(rect).size().map(|side| side.next_multiple_of(BLOCK_SIDE));
        Plan::Fetch(match is_due && whole.area() <= MAX_KEPT_PIXELS {
            true => whole,
            false => Rect::new(corner, blocks).intersection(whole),
        })
    }

    /// Comes after the first probe, whose submission may itself have changed the plane.
    pub fn start(&mut self, source: &Source) {
        let whole = Rect::of_size(self.surface.size);
        let repaid_whole = self.kept == whole && self.probes * PIXELS_A_WAIT >= whole.area();
        let words = if repaid_whole { std::mem::take(&mut self.words) } else { Vec::new() };
        let (version, surface) = (source.attachment.version(), source.surface);
        *self = Self { version, surface, probes: 1, waits: 1, repaid_whole, kept: Rect::default(), words };
    }

    /// The words of a rectangle within the kept one.
    pub fn words_of(&self, rect: Rect) -> Vec<u32> {
        let rows = self.words.chunks_exact(self.kept.width as usize).skip((rect.y - self.kept.y) as usize);
        let parts = rows.map(|row| &row[(rect.x - self.kept.x) as usize..][..rect.width as usize]);
        parts.take(rect.height as usize).flatten().copied().collect()
    }
}
