//! Swapping a front and a back buffer.
//!
//! The back buffer keeps its pixels, which Quake engines rely on. Most programs clear it at once, though. So the two
//! images change places, and the new back one gets its pixels only if the next frame does not start with a clear.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard};

use super::Attachments;
use crate::base::lock;
use crate::gpu::resources::{Attachment, extent};

#[derive(Debug, Default)]
pub struct Swapping {
    /// Whether the second image is the front buffer.
    is_exchanged: AtomicBool,
    /// Whether the back buffer's pixels are only in the front buffer.
    back_is_behind: AtomicBool,
    order: Mutex<()>,
}

impl Attachments {
    /// Front and back, or the images that a framebuffer object draws to.
    pub fn colors(&self) -> impl Iterator<Item = &Attachment> {
        let first = usize::from(self.swapping.is_exchanged.load(Ordering::Relaxed));
        self.color_images[first..].iter().chain(&self.color_images[..first])
    }

    /// That of a framebuffer of ours.
    pub fn front(&self) -> &Attachment {
        &self.color_images[usize::from(self.swapping.is_exchanged.load(Ordering::Relaxed))]
    }

    /// Whoever picks the front buffer holds this until the commands that use it are submitted, and so does a swap.
    pub fn keep_order(&self) -> MutexGuard<'_, ()> {
        lock(&self.swapping.order)
    }

    /// A swap for one who cannot see to it that [`restore_back`](Self::restore_back) comes in time.
    pub fn copy_back_to_front(&self, encoder: &mut wgpu::CommandEncoder) {
        if !self.back_is_behind() {
            self.copy_color(encoder, 1, 0);
        }
        self.front_changed.fetch_or(self.surface.double_buffer, Ordering::Relaxed);
    }

    /// A swap that leaves the back buffer behind. It must not be so already.
    pub fn exchange_buffers(&self) {
        self.swapping.is_exchanged.fetch_xor(true, Ordering::Relaxed);
        self.swapping.back_is_behind.store(true, Ordering::Relaxed);
        self.front_changed.store(true, Ordering::Relaxed);
    }

    pub fn back_is_behind(&self) -> bool {
        self.swapping.back_is_behind.load(Ordering::Relaxed)
    }

    /// After an exchange, this or a clear of the back buffer must come before any use of that, and any write in front.
    pub fn restore_back(&self, encoder: &mut wgpu::CommandEncoder) {
        if self.swapping.back_is_behind.swap(false, Ordering::Relaxed) {
            self.copy_color(encoder, 0, 1);
        }
    }

    pub fn note_back_cleared(&self) {
        self.swapping.back_is_behind.store(false, Ordering::Relaxed);
    }

    fn copy_color(&self, encoder: &mut wgpu::CommandEncoder, from: usize, to: usize) {
        if let [Some(from), Some(to)] = [from, to].map(|buffer| self.colors().nth(buffer)) {
            encoder.copy_texture_to_texture(from.texel_at([0; 2]), to.texel_at([0; 2]), extent(self.size));
        }
    }
}
