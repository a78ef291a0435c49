//! One copy of a texture that shaders sample, and the accounts of all those on a device.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, Weak};

use rustc_hash::FxHashMap;

use super::layout::view_dimension;
use super::upload::Storage;
use crate::state::texture::Slice;
use crate::wgsl::Dimension;

/// The memory of all spare copies on a device, past which a frame is submitted rather than another made.
const MAX_SPARE_BYTES: usize = 64 << 20;
/// A larger texture is not copied if a submission can free it.
const MAX_COPIED_BYTES: usize = 4 << 20;
/// What the driver's objects for a texture count for, beside its texels.
pub(super) const TEXTURE_OVERHEAD_BYTES: usize = 16 << 10;

/// The accounts of a device's textures.
#[derive(Debug, Default)]
pub struct Ledger {
    made: AtomicU64,
    dropped: AtomicU64,
    spare_bytes: AtomicUsize,
}

impl Ledger {
    pub fn dropped(&self) -> u64 {
        self.dropped.load(Ordering::Relaxed)
    }

    pub(super) fn has_room_for_spare(&self, storage: &Storage) -> bool {
        let bytes = storage.bytes + TEXTURE_OVERHEAD_BYTES;
        bytes <= MAX_COPIED_BYTES && self.spare_bytes.load(Ordering::Relaxed) + bytes <= MAX_SPARE_BYTES
    }
}

/// Tells that a copy from an attachment has been recorded.
pub struct Receipt {
    pub version: u64,
    /// Alive until the frame that holds the copy has been submitted.
    pub frame: Weak<()>,
}

pub struct GpuTexture {
    pub id: u64,
    pub view: wgpu::TextureView,
    /// For each slice that came from an attachment, which version of it this copy has.
    pub received: Mutex<FxHashMap<Slice, Receipt>>,
    /// Whether it has been written since its first upload, or is the host's to write.
    may_change: AtomicBool,
    /// What it counts for as a spare copy.
    spare_bytes: usize,
    ledger: Arc<Ledger>,
}

impl GpuTexture {
    pub(super) fn new(
        ledger: &Arc<Ledger>,
        texture: &wgpu::Texture,
        dimension: Dimension,
        mips: std::ops::Range<u32>,
        spare_bytes: usize,
    ) -> Arc<Self> {
        let view = texture.create_view(&wgpu::TextureViewDescriptor {
            label: Some("texenv texture"),
            dimension: Some(view_dimension(dimension)),
            usage: Some(wgpu::TextureUsages::TEXTURE_BINDING),
            base_mip_level: mips.start,
            mip_level_count: Some(mips.len() as u32),
            ..Default::default()
        });
        ledger.spare_bytes.fetch_add(spare_bytes, Ordering::Relaxed);
        let id = ledger.made.fetch_add(1, Ordering::Relaxed);
        let (received, may_change) = Default::default();
        Arc::new(Self { id, view, received, may_change, spare_bytes, ledger: ledger.clone() })
    }

    pub(super) fn of_layers(ledger: &Arc<Ledger>, texture: &wgpu::Texture) -> Arc<Self> {
        Self::new(ledger, texture, Dimension::Layers, 0..texture.mip_level_count(), 0)
    }

    pub fn may_change(&self) -> bool {
        self.may_change.load(Ordering::Relaxed)
    }

    pub fn note_change(&self) {
        self.may_change.store(true, Ordering::Relaxed);
    }
}

impl Drop for GpuTexture {
    fn drop(&mut self) {
        self.ledger.spare_bytes.fetch_sub(self.spare_bytes, Ordering::Relaxed);
        self.ledger.dropped.fetch_add(1, Ordering::Relaxed);
    }
}
