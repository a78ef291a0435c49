//! Occlusion queries.
//!
//! WebGPU's own may answer only "none" or "some". So fragments are added up in an extra attachment, which is zero
//! wherever no query waits to be summed. Queries whose areas lie apart share a pass, and one dispatch that sums them.

use std::sync::{Arc, Mutex};

use super::batches::Frame;
use crate::base::{Cache, Rect, Result, lock};
use crate::gpu::device::{Device, Mapping};
use crate::gpu::pipelines::{COUNTER_FORMAT, CounterPipelines, MAX_COUNTED_AREAS};
use crate::gpu::resources::Attachment;
use crate::gpu::targets::Attachments;

/// The sums that come to the CPU in one buffer.
const SUMS_A_BLOCK: usize = 1024;

enum Sums {
    Coming(Mapping),
    Known(Result<Vec<u32>>),
}

struct Block(Mutex<Sums>);

impl Block {
    fn is_known(&self) -> bool {
        match &*lock(&self.0) {
            Sums::Coming(mapping) => mapping.is_done(),
            Sums::Known(_) => true,
        }
    }

    fn sum(&self, device: &Device, index: usize) -> Result<u32> {
        let mut sums = lock(&self.0);
        let known = match std::mem::replace(&mut *sums, Sums::Known(Ok(Vec::new()))) {
            Sums::Known(known) => known,
            Sums::Coming(mapping) => {
                let mut words = Vec::new();
                mapping.read(device, |mapped| words.extend(mapped)).map(|_| words)
            }
        };
        let sum = known.as_ref().map(|words| words[index]).map_err(Clone::clone);
        *sums = Sums::Known(known);
        sum
    }
}

/// The result of one query.
#[derive(Clone, Default)]
pub struct Tally {
    /// The block and the index of each area's sum.
    parts: Vec<(Arc<Block>, usize)>,
    /// The latest block of any query so far: results come in the order of their queries, even an empty one's.
    after: Option<Arc<Block>>,
}

impl Tally {
    pub fn is_known(&self) -> bool {
        self.parts.iter().map(|(block, _)| block).chain(&self.after).all(|block| block.is_known())
    }

    /// The result, which must be known.
    pub fn total(&self, device: &Device) -> Result<u32> {
        self.parts.iter().try_fold(0u32, |total, (block, index)| Ok(total.saturating_add(block.sum(device, *index)?)))
    }
}

/// The block that takes the next sums.
struct OpenBlock {
    block: Arc<Block>,
    buffer: wgpu::Buffer,
    len: usize,
    map: Box<dyn FnOnce(&wgpu::CommandEncoder) + Send>,
}

impl OpenBlock {
    fn new(device: &Device) -> Result<Self> {
        let buffer =
            device.guarded(|| device.buffer("texenv queries", 4 * SUMS_A_BLOCK, wgpu::BufferUsages::MAP_READ))?;
        let (mapping, map) = Mapping::new(buffer.clone(), SUMS_A_BLOCK);
        Ok(Self { block: Arc::new(Block(Mutex::new(Sums::Coming(mapping)))), buffer, len: 0, map: Box::new(map) })
    }
}

pub struct Counting {
    /// `Some` while a query is active.
    tally: Option<Tally>,
    /// The texels that the active query may have counted in.
    covered: Rect,
    /// The areas of earlier queries that wait to be summed. They have the last places in the open block.
    waiting: Vec<Rect>,
    counter: Option<(Attachment, CounterPipelines)>,
    /// By size and samples, so that a program can go back and forth between a few targets.
    counters: Cache<([u32; 2], u32), Attachment>,
    pipelines: Cache<u32, CounterPipelines>,
    open: Option<OpenBlock>,
    latest: Option<Arc<Block>>,
}

impl Default for Counting {
    fn default() -> Self {
        Self {
            tally: None,
            covered: Rect::default(),
            waiting: Vec::new(),
            counter: None,
            counters: Cache::new(2),
            pipelines: Cache::new(4),
            open: None,
            latest: None,
        }
    }
}

impl Counting {
    #[inline]
    pub fn is_active(&self) -> bool {
        self.tally.is_some()
    }

    pub fn begin(&mut self) {
        self.tally = Some(Tally::default());
    }

    pub fn end(&mut self, frame: &mut Frame) -> Result<Tally> {
        let retired = self.retire(frame);
        let tally = Tally { after: self.latest.clone(), ..self.tally.take().unwrap_or_default() };
        retired.map(|()| tally)
    }

    /// The attachment that a pass counts in, while a query is active.
    #[inline]
    pub fn attachment(&self) -> Option<&Attachment> {
        self.counter.as_ref().filter(|_| self.is_active()).map(|(attachment, _)| attachment)
    }

    /// Comes before a draw within a rectangle of the window. It may end the open pass.
    #[inline]
    pub fn cover(&mut self, frame: &mut Frame, target: &Attachments, rect: Rect) -> Result {
        if !self.is_active() {
            return Ok(());
        }
        let shape = (target.size, target.formats.samples);
        if self.attachment().is_none_or(|counter| (counter.size(), counter.samples()) != shape) {
            self.change_counter(frame, shape)?;
        }
        self.covered = self.covered.union(target.surface.texels_of(rect));
        if self.waiting.iter().any(|area| !area.intersection(self.covered).is_empty()) {
            self.sum_waiting(frame);
        }
        Ok(())
    }

    fn change_counter(&mut self, frame: &mut Frame, (size, samples): ([u32; 2], u32)) -> Result {
        self.retire(frame)?;
        self.sum_waiting(frame);
        let device = &frame.gpu.core;
        let new = || device.guarded(|| Attachment::new(device, "texenv counter", size, COUNTER_FORMAT, samples));
        let attachment = self.counters.get_or_try(&(size, samples), new)?;
        let pipelines =
            self.pipelines.get_or_try(&samples, || device.guarded(|| CounterPipelines::new(device, samples)))?;
        self.counter = Some((attachment, pipelines));
        Ok(())
    }

    /// Gives what the active query has covered so far a place among the sums.
    fn retire(&mut self, frame: &mut Frame) -> Result {
        if self.covered.is_empty() {
            return Ok(());
        }
        if self.open.as_ref().is_some_and(|open| open.len == SUMS_A_BLOCK) {
            self.close_block(frame);
        } else if self.waiting.len() == MAX_COUNTED_AREAS {
            self.sum_waiting(frame);
        }
        let open = self.open.take().map_or_else(|| OpenBlock::new(&frame.gpu.core), Ok)?;
        let open = self.open.insert(open);
        self.tally.get_or_insert_default().parts.push((open.block.clone(), open.len));
        (self.latest, open.len) = (Some(open.block.clone()), open.len + 1);
        self.waiting.push(std::mem::take(&mut self.covered));
        Ok(())
    }

    fn sum_waiting(&mut self, frame: &mut Frame) {
        let areas = std::mem::take(&mut self.waiting);
        let (Some((counter, pipelines)), Some(open), false) = (self.counter.clone(), &self.open, areas.is_empty())
        else {
            return;
        };
        let words: Vec<_> =
            areas.iter().flat_map(|area| [area.x as u32, area.y as u32, area.width, area.height]).collect();
        let listed = 4 * frame.intern_values(&words).offset as usize;
        let (buffer, first) = (open.buffer.clone(), (open.len - areas.len()) as u64);
        frame.add_commands(move |encoder, buffers| {
            pipelines.sum(encoder, &counter, &areas, buffers.stream.part(listed..listed + 16 * MAX_COUNTED_AREAS));
            encoder.copy_buffer_to_buffer(&pipelines.totals, 0, &buffer, 4 * first, 4 * areas.len() as u64);
            pipelines.zero(encoder, &counter, &areas);
        });
    }

    /// Sends the sums so far on their way. It must come before each frame ends.
    pub fn close_block(&mut self, frame: &mut Frame) {
        self.sum_waiting(frame);
        if let Some(OpenBlock { map, .. }) = self.open.take() {
            frame.add_commands(move |encoder, _| map(encoder));
        }
    }

    /// Drops the attachments, which a frame that failed may have left with counts in them.
    pub fn forget(&mut self) {
        *self = Self { tally: self.tally.take(), ..Self::default() };
    }
}
