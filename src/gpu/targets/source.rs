//! What copies read from.

use glam::{Mat4, Vec4};

use crate::base::Rect;
use crate::gpu::pipelines::{BlitRequest, BlitSettings, Load, Store};
use crate::gpu::resources::{Attachment, extent, is_bgra};
use crate::state::surface::Surface;
use crate::state::texture::BaseFormat;

/// One plane of an attachment, with all that it takes to get GL's values out of it.
#[derive(Clone)]
pub struct Source {
    pub attachment: Attachment,
    pub surface: Surface,
    pub load: Load,
    /// Whether a shader finds linear light in it.
    pub is_linear: bool,
    pub is_ours: bool,
}

impl Source {
    /// An attachment of ours that holds GL's values as they are, up to `size`.
    pub fn plain(attachment: &Attachment, size: [u32; 2], load: Load) -> Self {
        let surface = Surface { size, alpha: true, bgra: is_bgra(attachment.texture()), ..Surface::default() };
        Self { attachment: attachment.clone(), surface, load, is_linear: false, is_ours: true }
    }

    /// Whether its texels are, byte for byte, the colours as `format` expands them, with blue first if `bgra`.
    pub fn holds(&self, format: BaseFormat, bgra: bool) -> bool {
        // Alpha is 1 where a surface has none. Other channels that it lacks may hold anything.
        let keeps_channels = match self.surface.color_format() {
            BaseFormat::Rgb => matches!(format, BaseFormat::Rgb | BaseFormat::Rgba),
            stored => stored == BaseFormat::Rgba && format == stored,
        };
        let is_plain = self.load == Load::Color && self.is_ours && self.attachment.samples() == 1;
        is_plain && keeps_channels && bgra == self.surface.bgra
    }

    /// A blit of the pixels from `from` on into an area of texels, with colours as `format` expands them.
    pub fn request(&self, from: [i32; 2], area: Rect, store: Store, format: BaseFormat) -> BlitRequest<'_> {
        let mut settings = BlitSettings::reading(&self.surface, from, [area.x, area.y]);
        if self.load == Load::Color {
            settings.conversion = -i32::from(self.is_linear);
            let stored = self.surface.image_format.unwrap_or(BaseFormat::Rgba);
            let column = |axis: Vec4| format.expand(stored.expand(axis.into(), 0.0, 0.0), 0.0, 0.0);
            settings.mixer = Mat4::from_cols_array_2d(&Vec4::AXES.map(column));
            settings.offset = format.expand_color(stored.expand_color(Vec4::ZERO));
        } else {
            let [near, far] = [0.0, 1.0].map(|depth| self.surface.stored_depth(depth));
            (settings.mixer, settings.offset) = (Mat4::IDENTITY * (far - near), Vec4::splat(near));
        }
        BlitRequest { source: &self.attachment, load: self.load, store, settings, table: None, area }
    }
}

/// A rectangle of an attachment that can be copied as it is, with the bottom row first.
#[derive(Clone)]
pub struct Staged {
    pub attachment: Attachment,
    pub rect: Rect,
}

impl Staged {
    fn corner(&self) -> wgpu::TexelCopyTextureInfo<'_> {
        self.attachment.texel_at([self.rect.x as u32, self.rect.y as u32])
    }

    /// Copies the texels to a buffer whose rows are `pitch` words apart, from word `start` on.
    pub fn copy_to_buffer(&self, encoder: &mut wgpu::CommandEncoder, buffer: &wgpu::Buffer, start: usize, pitch: u32) {
        let (offset, bytes_per_row) = (4 * start as u64, Some(4 * pitch));
        let layout = wgpu::TexelCopyBufferLayout { offset, bytes_per_row, rows_per_image: None };
        let target = wgpu::TexelCopyBufferInfo { buffer, layout };
        encoder.copy_texture_to_buffer(self.corner(), target, extent(self.rect.size()));
    }

    pub fn copy_to_texture(&self, encoder: &mut wgpu::CommandEncoder, target: wgpu::TexelCopyTextureInfo<'_>) {
        encoder.copy_texture_to_texture(self.corner(), target, extent(self.rect.size()));
    }
}
