//! Taking a frame to the CPU while the next is drawn.

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};

use super::attachments::Attachments;
use super::blit::{Blit, Kind, Settings};
use super::readback::{Mapping, Staged, pitch_of};
use super::{Framebuffer, Gpu};
use crate::base::{Rect, Result, lock};

/// The buffers of a framebuffer's snapshots that have been read, for its next ones.
pub(super) type SpareBuffers = Arc<Mutex<Vec<wgpu::Buffer>>>;

const MAX_SPARE_BUFFERS: usize = 3;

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
    /// `submit` is given the commands that copy the front buffer.
    pub(super) fn take(
        framebuffer: &Framebuffer,
        attachments: Arc<Attachments>,
        submit: impl FnOnce(Copying) -> Result<Option<wgpu::SubmissionIndex>>,
    ) -> Result<Self> {
        let (gpu, spares) = (framebuffer.gpu().clone(), framebuffer.spare_buffers().clone());
        let (size, pitch) = (attachments.size, pitch_of(attachments.size[0]));
        let len = pitch as usize * size[1] as usize;
        let spare = lock(&spares).pop().filter(|buffer| buffer.size() == 4 * len as u64);
        let new = || gpu.guarded(|| gpu.buffer("texenv snapshot", 4 * len, wgpu::BufferUsages::MAP_READ));
        let buffer = spare.map_or_else(new, Ok)?;
        let submission = submit(Copying { gpu: gpu.clone(), attachments, buffer: buffer.clone() })?;
        let mapping = Mapping::start(&gpu, buffer, len)?;
        Ok(Self { gpu, size, submission, mapping, spares })
    }

    /// Width and height.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Waits for the pixels, and hands `each` the rows, the bottom one first. A pixel is RGBA bytes, or BGRA bytes if
    /// the framebuffer's config says so.
    pub fn read_rows(self, each: impl FnMut(&[[u8; 4]])) -> Result {
        let (width, pitch) = (self.size[0] as usize, pitch_of(self.size[0]) as usize);
        let read =
            |words: &[u32]| words.chunks_exact(pitch).map(|row| bytemuck::cast_slice(&row[..width])).for_each(each);
        let buffer = self.gpu.wait(self.submission).and_then(|()| self.mapping.read(&self.gpu, read));
        let buffer = buffer.map_err(|error| error.in_call("Snapshot::read_rows"))?;
        let mut spares = lock(&self.spares);
        spares.truncate(MAX_SPARE_BUFFERS - 1);
        spares.push(buffer);
        Ok(())
    }
}

pub(super) struct Copying {
    gpu: Gpu,
    attachments: Arc<Attachments>,
    buffer: wgpu::Buffer,
}

impl Copying {
    pub fn encode(self, encoder: &mut wgpu::CommandEncoder) {
        let Attachments { size, surface, colors, front_changed, .. } = &*self.attachments;
        let mut texture = colors[0].texture().clone();
        if texture.sample_count() > 1 {
            let resolved = self.gpu.plane_texture("texenv staging", *size, texture.format(), 1);
            let settings = Settings::reading(surface, Rect::of_size(*size));
            Blit::new(&self.gpu, Kind::Color, &texture, settings, &resolved).encode(encoder);
            texture = resolved;
        }
        Staged { texture, mip: 0, origin: [0; 3] }.copy_to(encoder, &self.buffer, 0, pitch_of(size[0]), *size);
        front_changed.store(false, Ordering::Relaxed);
    }
}
