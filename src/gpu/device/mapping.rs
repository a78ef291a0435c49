//! Buffers on their way to the CPU.

use std::sync::{Arc, Condvar, Mutex, PoisonError};

use super::Device;
use crate::base::{Result, lock};

/// Whether the buffer could be mapped, once that is known.
#[derive(Debug, Default)]
struct Outcome {
    is_mapped: Mutex<Option<bool>>,
    is_known: Condvar,
}

/// Tells the outcome as it is dropped, so that a callback which wgpu never calls leaves nobody waiting.
struct Notifier {
    outcome: Arc<Outcome>,
    is_mapped: bool,
}

impl Notifier {
    fn tell(mut self, result: Result<(), wgpu::BufferAsyncError>) {
        self.is_mapped = result.is_ok();
    }
}

impl Drop for Notifier {
    fn drop(&mut self) {
        *lock(&self.outcome.is_mapped) = Some(self.is_mapped);
        self.outcome.is_known.notify_all();
    }
}

/// The first words of a buffer, which the CPU can read once the commands that fill them have run.
#[derive(Debug)]
pub struct Mapping {
    buffer: wgpu::Buffer,
    bytes: u64,
    outcome: Arc<Outcome>,
}

impl Mapping {
    /// Also gives the command that must follow those which fill the buffer.
    pub fn new(buffer: wgpu::Buffer, words: usize) -> (Self, impl FnOnce(&wgpu::CommandEncoder) + Send + use<>) {
        let mapping = Self { buffer: buffer.clone(), bytes: 4 * words as u64, outcome: Arc::default() };
        let (bytes, notifier) = (mapping.bytes, Notifier { outcome: mapping.outcome.clone(), is_mapped: false });
        let request = move |encoder: &wgpu::CommandEncoder| {
            encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, ..bytes, move |result| notifier.tell(result));
        };
        (mapping, request)
    }

    /// Whether [`read`](Self::read) would return at once.
    pub fn is_done(&self) -> bool {
        lock(&self.outcome.is_mapped).is_some()
    }

    /// Hands `read` the words, and gives the buffer back. It must come after a wait for the commands.
    pub fn read(self, device: &Device, read: impl FnOnce(&[u32])) -> Result<wgpu::Buffer> {
        // Another thread's poll may be the one that runs the callback.
        let known = self.outcome.is_known.wait_while(lock(&self.outcome.is_mapped), |is_mapped| is_mapped.is_none());
        if *known.unwrap_or_else(PoisonError::into_inner) != Some(true) {
            return Err(device.failure("a buffer could not be mapped"));
        }
        let viewed = device.guarded(|| {
            let viewed = self.buffer.get_mapped_range(..self.bytes).map(|view| read(bytemuck::cast_slice(&view)));
            self.buffer.unmap();
            viewed
        })?;
        viewed.map(|()| self.buffer).map_err(|fault| device.failure(fault))
    }
}
