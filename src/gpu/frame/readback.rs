//! Getting pixels to the CPU.

use std::sync::Arc;

use super::batches::Frame;
use super::transfers::stage_words;
use crate::base::{Rect, Result, try_filled};
use crate::gpu::device::{Device, Mapping};
use crate::gpu::resources::{is_bgra, pitch_of, swap_red_and_blue};
use crate::gpu::targets::{Source, Staged};
use crate::state::texture::BaseFormat;

/// More pixels come in bands, to stay within the size of a buffer.
const MAX_BAND_BYTES: u32 = 64 << 20;
/// A larger buffer is not kept for the next read.
const MAX_KEPT_BYTES: u64 = 16 << 20;

/// Starts downloads, and keeps the buffer of the last for the next.
#[derive(Default)]
pub struct Reader {
    spare: Option<wgpu::Buffer>,
}

/// A rectangle on its way to the CPU, with a word for each pixel: RGBA bytes, a float depth or a stencil index.
#[derive(Debug)]
pub struct Download {
    size: [u32; 2],
    bands: Vec<Mapping>,
    is_bgra: bool,
}

impl Reader {
    /// Records the download of a rectangle within a source, with colours as `format` expands them.
    pub fn start(&mut self, frame: &mut Frame, source: &Source, rect: Rect, format: BaseFormat) -> Result<Download> {
        let staged = stage_words(frame, source, rect, format)?;
        let (device, pitch) = (frame.gpu.core.clone(), pitch_of(rect.width));
        let mut download =
            Download { size: rect.size(), bands: Vec::new(), is_bgra: is_bgra(staged.attachment.texture()) };
        for first in (0..rect.height).step_by(download.band_rows()) {
            let height = (rect.height - first).min(download.band_rows() as u32);
            let len = pitch as usize * height as usize;
            let spare = self.spare.take().filter(|buffer| buffer.size() >= 4 * len as u64);
            let new = || device.guarded(|| device.buffer("texenv read-back", 4 * len, wgpu::BufferUsages::MAP_READ));
            let buffer = spare.map_or_else(new, Ok)?;
            let (mapping, map) = Mapping::new(buffer.clone(), len);
            let band =
                Staged { rect: Rect { y: staged.rect.y + first as i32, height, ..staged.rect }, ..staged.clone() };
            frame.add_commands(move |encoder, _| {
                band.copy_to_buffer(encoder, &buffer, 0, pitch);
                map(encoder);
            });
            download.bands.push(mapping);
        }
        Ok(download)
    }

    /// Fills `out`. It must come after a wait for the download's frame.
    pub fn finish(&mut self, device: &Device, download: Download, out: &mut [u32]) -> Result {
        let (width, pitch) = (download.size[0] as usize, pitch_of(download.size[0]) as usize);
        for (band, mapping) in out.chunks_mut(download.band_rows() * width).zip(download.bands) {
            let buffer = mapping.read(device, |words| {
                let rows = band.chunks_exact_mut(width).zip(words.chunks_exact(pitch));
                rows.for_each(|(row, padded)| row.copy_from_slice(&padded[..width]));
            })?;
            self.spare = Some(buffer).filter(|buffer| buffer.size() <= MAX_KEPT_BYTES);
        }
        if download.is_bgra {
            swap_red_and_blue(out);
        }
        Ok(())
    }
}

/// Downloads whose frame has been submitted. They need their context no more.
pub struct Readback {
    pub(in crate::gpu) device: Arc<Device>,
    pub(in crate::gpu) submission: Option<wgpu::SubmissionIndex>,
    pub(in crate::gpu) downloads: Vec<Download>,
}

impl Readback {
    /// The words of each download.
    pub fn wait(self) -> Result<Vec<Vec<u32>>> {
        if !self.mappings().all(Mapping::is_done) {
            self.device.wait(self.submission)?;
        }
        let finish = |download: Download| {
            let mut words = try_filled(0, Rect::of_size(download.size).area())?;
            Reader::default().finish(&self.device, download, &mut words).map(|()| words)
        };
        self.downloads.into_iter().map(finish).collect()
    }

    pub fn wait_async(self) -> impl Future<Output = Result<Vec<Vec<u32>>>> + Send {
        let submitted = self.device.wait_async(self.submission.clone());
        async move {
            submitted.await?;
            for mapping in self.mappings().collect::<Vec<_>>() {
                mapping.done().await;
            }
            self.wait()
        }
    }

    /// A check that refuses for as long as [`wait`](Self::wait) would have to block where nothing may.
    pub fn guard(&self) -> impl Fn() -> Result + Send + use<> {
        let (device, watchers) = (self.device.clone(), self.mappings().map(Mapping::watcher).collect::<Vec<_>>());
        move || if watchers.iter().all(|is_done| is_done()) { Ok(()) } else { device.require_blocking() }
    }

    fn mappings(&self) -> impl Iterator<Item = &Mapping> {
        self.downloads.iter().flat_map(|download| &download.bands)
    }
}

impl Download {
    fn band_rows(&self) -> usize {
        (MAX_BAND_BYTES / (4 * pitch_of(self.size[0]))) as usize
    }
}
