//! One 2D image on the GPU that passes draw to and copies read.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::upload::texel_at;
use crate::gpu::device::Device;

/// A level and layer of a texture. Clones are handles to one.
#[derive(Clone, Debug)]
pub struct Attachment {
    /// Of just that level and layer.
    pub view: wgpu::TextureView,
    pub level: u32,
    pub layer: u32,
    version: Arc<AtomicU64>,
}

impl Attachment {
    /// A texture of its own, which holds zeros.
    pub fn new(device: &Device, label: &str, size: [u32; 2], format: wgpu::TextureFormat, samples: u32) -> Self {
        use wgpu::TextureUsages as Usages;
        let is_copied = format.has_color_aspect() || device.software.images_by_copies && samples == 1;
        let copies = if is_copied { Usages::COPY_SRC | Usages::COPY_DST } else { Usages::empty() };
        Self::of_texture(&device.raw.create_texture(&wgpu::TextureDescriptor {
            label: Some(label),
            size: extent(size),
            mip_level_count: 1,
            sample_count: samples,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: Usages::RENDER_ATTACHMENT | Usages::TEXTURE_BINDING | copies,
            view_formats: &[],
        }))
    }

    /// All of a texture that has one level and one layer.
    pub fn of_texture(texture: &wgpu::Texture) -> Self {
        Self::of_view(texture.create_view(&Default::default()), 0, 0)
    }

    pub fn of_view(view: wgpu::TextureView, level: u32, layer: u32) -> Self {
        let attachment = Self { view, level, layer, version: Arc::default() };
        attachment.note_write();
        attachment
    }

    pub fn texture(&self) -> &wgpu::Texture {
        self.view.texture()
    }

    pub fn format(&self) -> wgpu::TextureFormat {
        self.texture().format()
    }

    pub fn samples(&self) -> u32 {
        self.texture().sample_count()
    }

    pub fn size(&self) -> [u32; 2] {
        [self.texture().width(), self.texture().height()].map(|side| (side >> self.level).max(1))
    }

    pub fn texel_at(&self, [x, y]: [u32; 2]) -> wgpu::TexelCopyTextureInfo<'_> {
        texel_at(self.texture(), self.level, [x, y, self.layer])
    }

    /// Differs from that of every other attachment, and changes with the texels.
    pub fn version(&self) -> u64 {
        self.version.load(Ordering::Relaxed)
    }

    pub fn note_write(&self) {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        self.version.store(NEXT.fetch_add(1, Ordering::Relaxed), Ordering::Relaxed);
    }
}

pub fn extent([width, height]: [u32; 2]) -> wgpu::Extent3d {
    wgpu::Extent3d { width, height, depth_or_array_layers: 1 }
}

/// The words from one row to the next in a buffer that a texture is copied to.
pub fn pitch_of(width: u32) -> u32 {
    width.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT / 4)
}
