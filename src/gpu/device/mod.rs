//! The device: opening it, its limits, its faults, and the paths for software drivers. It owns no cache.

mod awaiting;
mod faults;
mod late_faults;
mod limits;
mod mapping;
mod open;
mod signal;
mod software;
mod waiting;

pub use mapping::Mapping;
pub use open::{GpuError, GpuOptions, block_on_opening, choose_adapter, new_instance};
pub use software::SoftwarePaths;

use std::sync::{PoisonError, RwLock};

use self::awaiting::Poller;
use self::faults::Loss;
use self::late_faults::LateFaults;
use self::waiting::Waiter;
use crate::base::Result;
use crate::state::limits::Limits;

/// A browser's thread must not block: the device answers only once control has gone back to the event loop.
pub const IN_BROWSER: bool = cfg!(all(target_family = "wasm", target_os = "unknown"));

pub struct Device {
    pub raw: wgpu::Device,
    pub queue: wgpu::Queue,
    /// Present where the device is our own.
    pub origin: Option<(wgpu::Instance, wgpu::Adapter)>,
    pub raw_limits: wgpu::Limits,
    pub limits: Limits,
    pub software: SoftwarePaths,
    loss: Loss,
    late_faults: LateFaults,
    waiter: Waiter,
    poller: Poller,
    /// Submissions share it, so that [`alone`](Self::alone) can keep them out.
    submissions: RwLock<()>,
}

impl Device {
    pub fn new(
        raw: wgpu::Device,
        queue: wgpu::Queue,
        origin: Option<(wgpu::Instance, wgpu::Adapter)>,
        options: GpuOptions,
    ) -> Self {
        let raw_limits = raw.limits();
        Self {
            limits: limits::offered(&raw_limits, raw.features(), &raw.adapter_info()),
            software: SoftwarePaths::new(&raw, origin.is_some(), options),
            loss: Loss::watch(&raw, origin.is_some()),
            late_faults: LateFaults::default(),
            waiter: Waiter::default(),
            poller: Poller::default(),
            submissions: RwLock::default(),
            raw,
            queue,
            origin,
            raw_limits,
        }
    }

    /// The alignment of a uniform offset, in 32-bit words.
    pub fn uniform_alignment(&self) -> usize {
        (self.raw_limits.min_uniform_buffer_offset_alignment as usize / 4).max(4)
    }

    /// Records commands and submits them.
    pub fn submit_with(&self, record: impl FnOnce(&mut wgpu::CommandEncoder)) -> Result<wgpu::SubmissionIndex> {
        let commands = self.guarded(|| {
            let mut encoder =
                self.raw.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some("texenv") });
            record(&mut encoder);
            encoder.finish()
        })?;
        let index = self.submitting(|| self.queue.submit([commands]))?;
        self.require_alive().map(|()| index)
    }

    /// Runs work that submits.
    pub fn submitting<T>(&self, work: impl FnOnce() -> T) -> Result<T> {
        let _shared = self.submissions.read().unwrap_or_else(PoisonError::into_inner);
        self.guarded(work)
    }

    /// Runs work while no thread of ours submits.
    pub fn alone<T>(&self, work: impl FnOnce() -> T) -> Result<T> {
        let _exclusive = self.submissions.write().unwrap_or_else(PoisonError::into_inner);
        self.guarded(work)
    }

    pub fn buffer(&self, label: &str, size: usize, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.raw.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size: size as u64,
            usage: usage | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        })
    }

    /// A buffer that holds some bytes from the next submission on.
    pub fn filled_buffer(&self, label: &str, bytes: &[u8], usage: wgpu::BufferUsages) -> wgpu::Buffer {
        let buffer = self.buffer(label, bytes.len(), usage);
        self.queue.write_buffer(&buffer, 0, bytes);
        buffer
    }
}
