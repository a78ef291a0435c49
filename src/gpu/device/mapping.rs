//! Buffers on their way to the CPU.

use super::Device;
use super::signal::{Receiver, signal};
use crate::base::Result;

/// The first words of a buffer, which the CPU can read once the commands that fill them have run.
#[derive(Debug)]
pub struct Mapping {
    buffer: wgpu::Buffer,
    bytes: u64,
    is_mapped: Receiver<bool>,
}

impl Mapping {
    /// Also gives the command that must follow those which fill the buffer.
    pub fn new(buffer: wgpu::Buffer, words: usize) -> (Self, impl FnOnce(&wgpu::CommandEncoder) + Send + use<>) {
        let (bytes, (sender, is_mapped)) = (4 * words as u64, signal());
        let mapping = Self { buffer: buffer.clone(), bytes, is_mapped };
        let request = move |encoder: &wgpu::CommandEncoder| {
            encoder.map_buffer_on_submit(&buffer, wgpu::MapMode::Read, ..bytes, |result| sender.send(result.is_ok()));
        };
        (mapping, request)
    }

    /// Whether [`read`](Self::read) would return at once.
    pub fn is_done(&self) -> bool {
        self.is_mapped.is_ready()
    }

    /// As [`is_done`](Self::is_done), for one who does not own the mapping.
    pub fn watcher(&self) -> impl Fn() -> bool + Send + use<> {
        self.is_mapped.watcher()
    }

    /// Ends once it [is done](Self::is_done). It must come after a wait for the commands.
    pub async fn done(&self) {
        self.is_mapped.ready().await
    }

    /// Hands `read` the words, and gives the buffer back. It must come after a wait for the commands.
    pub fn read(self, device: &Device, read: impl FnOnce(&[u32])) -> Result<wgpu::Buffer> {
        if !self.is_done() {
            device.require_blocking()?;
        }
        // Another thread's poll may be the one that runs the callback.
        if self.is_mapped.wait() != Some(true) {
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
