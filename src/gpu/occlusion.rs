//! Occlusion queries.
//!
//! WebGPU's own may answer only "none" or "some". So fragments are added up in an extra attachment,
//! which a shader then sums by columns.

use std::sync::{Arc, OnceLock};

use super::Renderer;
use super::attachments::Attachments;
use super::blit::{Kind, Settings};
use super::readback::{pitch_of, with_mapped};
use crate::base::{Rect, Result};

/// The one format that every device can blend and multisample. It counts up to 2048 fragments a sample.
pub(super) const COUNTER_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::R16Float;

/// Set once mapping a buffer has succeeded or failed.
type Mapped = Arc<OnceLock<()>>;

/// The column sums of one target, on their way to the CPU.
struct Sums {
    buffer: wgpu::Buffer,
    columns: usize,
    mapped: Mapped,
}

/// The result of one query.
#[derive(Default)]
pub struct Tally {
    total: u64,
    pending: Vec<Sums>,
    /// That of the last sums of any query so far: results come in the order of their queries, even an empty one's.
    mapped: Option<Mapped>,
}

#[derive(Default)]
pub(super) struct Counting {
    /// `Some` while a query is active.
    tally: Option<Tally>,
    /// The target that the counts are for, once there are any.
    target: Option<Arc<Attachments>>,
    covered: Rect,
    counts: Option<wgpu::TextureView>,
    last_mapped: Option<Mapped>,
}

impl Counting {
    #[inline]
    pub fn is_active(&self) -> bool {
        self.tally.is_some()
    }

    #[inline]
    pub fn cover(&mut self, rect: Rect) {
        if self.is_active() {
            self.covered = self.covered.union(rect);
        }
    }
}

impl Renderer {
    pub fn begin_counting(&mut self) -> Result {
        ensure!(self.can_submit(), InvalidOperation, "an occlusion query cannot run inside a host's render pass");
        self.counting.tally = Some(Tally::default());
        // The last query's pass must not take in this one's draws.
        self.frame.add_commands(|_, _| {});
        Ok(())
    }

    pub fn end_counting(&mut self) -> Result<Tally> {
        let summed = self.sum_counts();
        let tally =
            Tally { mapped: self.counting.last_mapped.clone(), ..self.counting.tally.take().unwrap_or_default() };
        summed.and_then(|()| self.submit_if_large()).map(|()| tally)
    }

    /// For a new pass: the attachment to count in, and whether it must be cleared.
    pub(super) fn counter_for(&mut self, attachments: &Arc<Attachments>) -> Result<Option<(wgpu::TextureView, bool)>> {
        if !self.counting.is_active() {
            return Ok(None);
        }
        let is_new = !self.counting.target.as_ref().is_some_and(|target| Arc::ptr_eq(target, attachments));
        if is_new {
            self.sum_counts()?;
            let (size, samples) = (attachments.size, attachments.formats.samples);
            let fits = |texture: &wgpu::Texture| {
                [texture.width(), texture.height()] == size && texture.sample_count() == samples
            };
            if !self.counting.counts.as_ref().is_some_and(|view| fits(view.texture())) {
                let make = || {
                    self.gpu
                        .plane_texture("texenv counts", size, COUNTER_FORMAT, samples)
                        .create_view(&Default::default())
                };
                self.counting.counts = Some(self.gpu.guarded(make)?);
            }
            self.counting.target = Some(attachments.clone());
        }
        Ok(self.counting.counts.clone().map(|view| (view, is_new)))
    }

    fn sum_counts(&mut self) -> Result {
        let (target, rect) = (self.counting.target.take(), std::mem::take(&mut self.counting.covered));
        let (Some(target), Some(counts), false) = (target, self.counting.counts.clone(), rect.is_empty()) else {
            return Ok(());
        };
        let (settings, size) = (Settings::reading(&target.surface, rect), [rect.width, 1]);
        let staged = self.blit_to_new(Kind::Count, counts.texture(), settings, size, wgpu::TextureFormat::R32Uint)?;
        let pitch = pitch_of(rect.width);
        let buffer =
            self.gpu.guarded(|| self.gpu.buffer("texenv query", 4 * pitch as usize, wgpu::BufferUsages::MAP_READ))?;
        let sums = Sums { buffer: buffer.clone(), columns: rect.width as usize, mapped: Arc::default() };
        let mapped = self.counting.last_mapped.insert(sums.mapped.clone()).clone();
        self.frame.add_commands(move |encoder, _| {
            staged.copy_to(encoder, &buffer, 0, pitch, size);
            encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, .., move |_| _ = mapped.set(()));
        });
        self.counting.tally.get_or_insert_default().pending.push(sums);
        Ok(())
    }

    /// A query's result, if it is known. Without `wait`, it only makes sure that the result will come.
    pub fn total(&mut self, tally: &mut Tally, wait: bool) -> Result<Option<u32>> {
        let is_known = |tally: &Tally| {
            tally.pending.iter().map(|sums| &sums.mapped).chain(&tally.mapped).all(|mapped| mapped.get().is_some())
        };
        if !is_known(tally) && wait {
            ensure!(self.can_submit(), InvalidOperation, "a query cannot be waited for inside a host's render pass");
            self.counters.read_backs += 1;
            self.submit()?;
            // Twice, since another thread's poll may still be running the callbacks of the first.
            self.gpu.wait_eagerly().and_then(|()| self.gpu.wait(None))?;
            ensure!(
                is_known(tally),
                InvalidOperation,
                "the query's commands have been handed to the host, but not submitted"
            );
        } else if !is_known(tally) {
            self.flush()?;
            self.gpu
                .device()
                .poll(wgpu::PollType::Poll)
                .map_err(|fault| error!(OutOfMemory, "the device failed: {fault}"))?;
        }
        if !is_known(tally) {
            return Ok(None);
        }
        for sums in tally.pending.drain(..) {
            tally.total += with_mapped(&self.gpu, &sums.buffer, sums.columns, |words| {
                words.iter().copied().map(u64::from).sum::<u64>()
            })?;
        }
        Ok(Some(tally.total.try_into().unwrap_or(u32::MAX)))
    }
}
