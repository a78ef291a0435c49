//! Bounding the memory of uploads on their way into new textures.
//!
//! Until a submission each is in memory once more, and a game's first frame uploads all its textures.

use super::upload::Write;
use crate::base::Result;
use crate::gpu::device::Device;

const MAX_STAGED_BYTES: usize = 1 << 20;

/// The bytes that wait for the next submission.
#[derive(Debug, Default)]
pub struct Staging(usize);

impl Staging {
    /// As [`Write::enqueue`], but has the driver put the texels into place whenever too many are waiting.
    pub fn enqueue(&mut self, device: &Device, write: Write<'_>) -> Result<usize> {
        let (format, row_words) = (write.target.texture.format(), write.pitch[0] as usize);
        let is_flat = write.size.depth_or_array_layers == 1 && !format.is_compressed();
        let rows = if is_flat { MAX_STAGED_BYTES.div_ceil(4 * row_words.max(1)) as u32 } else { u32::MAX };
        let mut bytes = 0;
        for first in (0..write.size.height).step_by(rows as usize) {
            let mut band = Write { words: &write.words[first as usize * row_words..], ..write };
            (band.target.origin.y, band.size.height) =
                (write.target.origin.y + first, rows.min(write.size.height - first));
            let added = band.enqueue(device);
            (bytes, self.0) = (bytes + added, self.0 + added);
            if self.0 >= MAX_STAGED_BYTES {
                self.0 = 0;
                device.wait(Some(device.submit_with(|_| ())?))?;
            }
        }
        Ok(bytes)
    }
}
