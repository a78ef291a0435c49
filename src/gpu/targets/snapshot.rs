//! Taking a frame to the CPU while the next is drawn.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};

use super::{Attachments, Plane, Staged};
use crate::base::{Error, Rect, Result, lock};
use crate::gpu::device::Mapping;
use crate::gpu::handle::Gpu;
use crate::gpu::pipelines::Store;
use crate::gpu::resources::{Attachment, pitch_of};
use crate::state::texture::BaseFormat;

/// The buffers of a framebuffer's snapshots that have been read, for its next ones.
pub(super) type SpareBuffers = Arc<Mutex<Vec<wgpu::Buffer>>>;

const MAX_SPARE_BUFFERS: usize = 3;

/// The commands that copy a front buffer into a snapshot.
pub type Copying = Box<dyn FnOnce(&mut wgpu::CommandEncoder) + Send>;

/// A copy of a front buffer that is on its way to the CPU. Any thread can wait for it.
#[derive(Debug)]
pub struct Snapshot {
    gpu: Gpu,
    size: [u32; 2],
    submission: Option<wgpu::SubmissionIndex>,
    mapping: Mapping,
    spares: SpareBuffers,
}

impl Snapshot {
    pub(super) fn take(
        gpu: &Gpu,
        spares: &SpareBuffers,
        (attachments, plane): (Arc<Attachments>, Plane),
        submit: impl FnOnce(Copying) -> Result<Option<wgpu::SubmissionIndex>>,
    ) -> Result<Self> {
        let (device, size, pitch) = (&gpu.core, attachments.size, pitch_of(attachments.size[0]));
        let len = pitch as usize * size[1] as usize;
        let spare = lock(spares).pop().filter(|buffer| buffer.size() == 4 * len as u64);
        let new = || device.guarded(|| device.buffer("texenv snapshot", 4 * len, wgpu::BufferUsages::MAP_READ));
        let buffer = spare.map_or_else(new, Ok)?;
        let front = attachments.source(plane)?;
        let mut staged = Staged { attachment: front.attachment.clone(), rect: Rect::of_size(size) };
        let mut resolving = None;
        if front.attachment.samples() > 1 {
            let format = front.attachment.format();
            staged.attachment = device.guarded(|| Attachment::new(device, "texenv resolved", size, format, 1))?;
            let request = front.request([0; 2], staged.rect, Store::Color, BaseFormat::Rgba);
            resolving = Some(gpu.blitter.blit_into(device, request, &staged.attachment)?);
        }
        let (mapping, map) = Mapping::new(buffer.clone(), len);
        let submission = submit(Box::new(move |encoder| {
            resolving.inspect(|blit| blit.encode(encoder, &staged.attachment, false));
            staged.copy_to_buffer(encoder, &buffer, 0, pitch);
            map(encoder);
            attachments.front_changed.store(false, Ordering::Relaxed);
        }))?;
        Ok(Self { gpu: gpu.clone(), size, submission, mapping, spares: spares.clone() })
    }

    /// Width and height.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Waits for the pixels, and hands `each` the rows, the bottom one first. A pixel is RGBA bytes, or BGRA bytes if
    /// the framebuffer's config says so.
    pub fn read_rows(self, each: impl FnMut(&[[u8; 4]])) -> Result {
        let waited = self.gpu.core.wait(self.submission.clone());
        waited.and_then(|()| self.read_arrived(each)).map_err(|error| error.in_call("Snapshot::read_rows"))
    }

    /// As [`read_rows`](Self::read_rows), without blocking, as a browser demands.
    pub async fn read_rows_async(self, each: impl FnMut(&[[u8; 4]])) -> Result {
        let named = |error: Error| error.in_call("Snapshot::read_rows_async");
        self.gpu.core.wait_async(self.submission.clone()).await.map_err(named)?;
        self.mapping.done().await;
        self.read_arrived(each).map_err(named)
    }

    fn read_arrived(self, each: impl FnMut(&[[u8; 4]])) -> Result {
        let (device, width, pitch) = (&self.gpu.core, self.size[0] as usize, pitch_of(self.size[0]) as usize);
        let read =
            |words: &[u32]| words.chunks_exact(pitch).map(|row| bytemuck::cast_slice(&row[..width])).for_each(each);
        let buffer = self.mapping.read(device, read)?;
        let mut spares = lock(&self.spares);
        spares.truncate(MAX_SPARE_BUFFERS - 1);
        spares.push(buffer);
        Ok(())
    }
}
