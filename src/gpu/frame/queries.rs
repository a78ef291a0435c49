//! Occlusion queries.
//!
//! WebGPU's own may answer only "none" or "some". So fragments are added up in an extra attachment, which is zero
//! wherever no query waits to be summed. Queries whose areas lie apart share a pass, and one dispatch that sums them.
//!
//! A driver that is known to count exactly gets queries of its own instead, one for each run of draws in a pass.

use std::sync::{Arc, Mutex};

use super::batches::{Frame, StateId};
use crate::base::{Cache, Rect, Result, lock};
use crate::gpu::device::{Device, Mapping};
use crate::gpu::pipelines::{COUNTER_FORMAT, CounterPipelines, MAX_COUNTED_AREAS};
use crate::gpu::resources::Attachment;
use crate::gpu::targets::{Attachments, Counter};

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
                mapping
                    .read(device, |mapped| match device.software.native_queries {
                        true => words.extend(mapped.as_chunks().0.iter().map(|&wide: &[u32; 2]| narrowed(wide))),
                        false => words.extend(mapped),
                    })
                    .map(|_| words)
            }
        };
        let sum = known.as_ref().map(|words| words[index]).map_err(Clone::clone);
        *sums = Sums::Known(known);
        sum
    }
}

/// A driver's count has 64 bits.
fn narrowed(wide: [u32; 2]) -> u32 {
    bytemuck::cast::<_, u64>(wide).try_into().unwrap_or(u32::MAX)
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
        use wgpu::BufferUsages as Usages;
        let (words, usage) = match device.software.native_queries {
            true => (2 * SUMS_A_BLOCK, Usages::MAP_READ | Usages::QUERY_RESOLVE),
            false => (SUMS_A_BLOCK, Usages::MAP_READ),
        };
        let buffer = device.guarded(|| device.buffer("texenv queries", 4 * words, usage))?;
        let (mapping, map) = Mapping::new(buffer.clone(), words);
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
    /// The driver's own queries, one for each place of the open block.
    native: Option<wgpu::QuerySet>,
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
            native: None,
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
        frame.query = None;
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
        if frame.gpu.core.software.native_queries {
            return self.prepare_native(frame);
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

    fn prepare_native(&mut self, frame: &mut Frame) -> Result {
        if self.native.is_none() {
            let (device, label, ty) = (&frame.gpu.core, Some("texenv queries"), wgpu::QueryType::Occlusion);
            let descriptor = wgpu::QuerySetDescriptor { label, ty, count: SUMS_A_BLOCK as u32 };
            self.native = Some(device.guarded(|| device.raw.create_query_set(&descriptor))?);
        }
        self.make_room(frame)
    }

    /// Comes right before a draw joins the open pass, and tells the frame which of the driver's queries counts it.
    #[inline]
    pub fn number_draw(&mut self, frame: &mut Frame, id: StateId) {
        let Some(set) = self.native.as_ref().filter(|_| self.is_active()) else { return };
        if !frame.state(id).key.pipeline.counts {
            frame.query = None;
        } else if frame.query.is_none() {
            frame.open_pass().into_iter().for_each(|pass| pass.counter = Some(Counter::Queries(set.clone())));
            frame.query = self.take_place().map(|index| index as u32);
        }
    }

    /// Makes sure that a block is open, and has a place left.
    fn make_room(&mut self, frame: &mut Frame) -> Result {
        if self.open.as_ref().is_some_and(|open| open.len == SUMS_A_BLOCK) {
            self.close_block(frame);
        }
        if self.open.is_none() {
            self.open = Some(OpenBlock::new(&frame.gpu.core)?);
        }
        Ok(())
    }

    /// Gives the active query the next place of the open block.
    fn take_place(&mut self) -> Option<usize> {
        let open = self.open.as_mut()?;
        self.tally.get_or_insert_default().parts.push((open.block.clone(), open.len));
        (self.latest, open.len) = (Some(open.block.clone()), open.len + 1);
        Some(open.len - 1)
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
        if self.waiting.len() == MAX_COUNTED_AREAS {
            self.sum_waiting(frame);
        }
        self.make_room(frame)?;
        self.take_place();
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
        if let Some(OpenBlock { map, buffer, len, .. }) = self.open.take() {
            let native = self.native.clone().filter(|_| len > 0);
            frame.add_commands(move |encoder, _| {
                native.inspect(|set| encoder.resolve_query_set(set, 0..len as u32, &buffer, 0));
                map(encoder)
            });
        }
    }

    /// Drops the attachments, which a frame that failed may have left with counts in them.
    pub fn forget(&mut self) {
        *self = Self { tally: self.tally.take(), ..Self::default() };
    }
}
