//! Getting pixels out of a target: to the CPU, into a texture, or to where a logic operation reads them.

use std::sync::mpsc::{Receiver, channel};

use glam::{Mat4, Vec4};

use super::attachments::{Attachments, Owner, Plane};
use super::blit::{Blit, Kind, Settings};
use super::byte_order::{color_format, is_bgra, swap_red_and_blue};
use super::device::extent;
use super::residency::current_copy;
use super::upload::texel_at;
use super::{Gpu, Renderer};
use crate::base::{Rect, Result, try_filled};
use crate::state::texture::{BaseFormat, Home, Texture};

/// A larger buffer is not kept for the next read.
const MAX_KEPT_BYTES: u64 = 16 << 20;

/// A place in a texture whose texels are a word each, with the bottom row first.
pub(super) struct Staged {
    pub texture: wgpu::Texture,
    pub mip: u32,
    pub origin: [u32; 3],
}

impl Staged {
    /// Copies to a buffer whose rows are `pitch` words apart, from word `start` on.
    pub fn copy_to(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        buffer: &wgpu::Buffer,
        start: usize,
        pitch: u32,
        size: [u32; 2],
    ) {
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 4 * start as u64,
            bytes_per_row: Some(4 * pitch),
            rows_per_image: None,
        };
        encoder.copy_texture_to_buffer(
            texel_at(&self.texture, self.mip, self.origin),
            wgpu::TexelCopyBufferInfo { buffer, layout },
            extent(size),
        );
    }
}

/// The words from one row to the next in a buffer that a texture is copied to.
pub(super) fn pitch_of(width: u32) -> u32 {
    width.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT / 4)
}

/// Hands `read` the words of a buffer that has been mapped, and unmaps it.
pub(super) fn with_mapped<T>(
    gpu: &Gpu,
    buffer: &wgpu::Buffer,
    len: usize,
    read: impl FnOnce(&[u32]) -> T,
) -> Result<T> {
    gpu.guarded(|| {
        let view = buffer
            .get_mapped_range(..4 * len as u64)
            .map_err(|fault| error!(OutOfMemory, "the device failed: {fault}"))?;
        let result = read(bytemuck::cast_slice(&view));
        drop(view);
        buffer.unmap();
        Ok(result)
    })?
}

/// The first words of a buffer, which the CPU can read once the submissions so far are done.
#[derive(Debug)]
pub(super) struct Mapping {
    buffer: wgpu::Buffer,
    len: usize,
    outcome: Receiver<Result<(), wgpu::BufferAsyncError>>,
}

impl Mapping {
    pub fn start(gpu: &Gpu, buffer: wgpu::Buffer, len: usize) -> Result<Self> {
        let (sender, outcome) = channel();
        gpu.guarded(|| {
            buffer.map_async(wgpu::MapMode::Read, ..4 * len as u64, move |result| drop(sender.send(result)))
        })?;
        Ok(Self { buffer, len, outcome })
    }

    /// Comes after a wait for those submissions. Gives the buffer back.
    pub fn read(self, gpu: &Gpu, read: impl FnOnce(&[u32])) -> Result<wgpu::Buffer> {
        // Another thread's poll may be the one that runs the callback.
        let is_mapped = self.outcome.recv().is_ok_and(|result| result.is_ok());
        ensure!(is_mapped, OutOfMemory, "the device failed to give the pixels");
        with_mapped(gpu, &self.buffer, self.len, read).map(|()| self.buffer)
    }
}

impl Renderer {
    pub fn require_readable(&self, plane: Plane) -> Result {
        self.read_attachments()?.readable(plane).map(drop)
    }

    /// Records what it takes to have a rectangle of a plane as words: colours as `format` expands them,
    /// with blue first if `bgra`.
    fn stage(
        &mut self,
        attachments: &Attachments,
        plane: Plane,
        rect: Rect,
        format: BaseFormat,
        bgra: bool,
    ) -> Result<Staged> {
        let (mut source, surface) = (attachments.readable(plane)?.clone(), &attachments.surface);
        let keeps_colors =
            bgra == surface.bgra && (format == BaseFormat::Rgba || format == BaseFormat::Rgb && !surface.alpha);
        if matches!(plane, Plane::Color(_)) && attachments.owner == Owner::Us && surface.samples == 0 && keeps_colors {
            return Ok(Staged { texture: source, mip: 0, origin: [rect.x as u32, rect.y as u32, 0] });
        }
        self.require_room(0)?;
        let gpu = self.gpu.clone();
        let mut settings = Settings::reading(surface, rect);
        let (kind, staged_format) = match plane {
            Plane::Color(_) => {
                let is_linear = source.format().is_srgb() || surface.linear && !attachments.formats.color.is_srgb();
                settings.conversion = -i32::from(is_linear);
                settings.mixer =
                    Mat4::from_cols_array_2d(&Vec4::AXES.map(|channel| format.expand(channel.into(), 0.0, 0.0)));
                settings.offset = format.expand_color(Vec4::ZERO);
                (Kind::Color, color_format(bgra))
            }
            Plane::Depth => {
                settings.offset = Vec4::splat(surface.stored_depth(0.0));
                settings.mixer *= surface.stored_depth(1.0) - surface.stored_depth(0.0);
                (Kind::Depth, wgpu::TextureFormat::R32Uint)
            }
            Plane::Stencil => (Kind::Stencil, wgpu::TextureFormat::R32Uint),
        };
        if !source.usage().contains(wgpu::TextureUsages::TEXTURE_BINDING) {
            let (size, original) = (attachments.size, source.clone());
            source = gpu.guarded(|| gpu.plane_texture("texenv host's colours", size, original.format(), 1))?;
            let copy = source.clone();
            self.frame.add_commands(move |encoder, _| {
                encoder.copy_texture_to_texture(original.as_image_copy(), copy.as_image_copy(), extent(size))
            });
            self.frame.held_bytes += 8 * Rect::of_size(size).area();
        }
        self.blit_to_new(kind, &source, settings, rect.size(), staged_format)
    }

    pub(super) fn blit_to_new(
        &mut self,
        kind: Kind,
        source: &wgpu::Texture,
        settings: Settings,
        size: [u32; 2],
        format: wgpu::TextureFormat,
    ) -> Result<Staged> {
        let gpu = &self.gpu;
        let (texture, blit) = gpu.guarded(|| {
            let texture = gpu.plane_texture("texenv staging", size, format, 1);
            let blit = Blit::new(gpu, kind, source, settings, &texture);
            (texture, blit)
        })?;
        self.frame.add_commands(move |encoder, _| blit.encode(encoder));
        self.frame.held_bytes += 4 * Rect::of_size(size).area();
        Ok(Staged { texture, mip: 0, origin: [0; 3] })
    }

    /// A word for each pixel of a rectangle within the target: RGBA bytes, a float depth or a stencil index.
    pub fn read(&mut self, plane: Plane, rect: Rect) -> Result<Vec<u32>> {
        let mut words = try_filled(0, rect.area())?;
        let attachments = self.read_attachments()?;
        let staged = self.stage(&attachments, plane, rect, BaseFormat::Rgba, attachments.surface.bgra)?;
        self.fetch(staged, rect.size(), &mut words)?;
        Ok(words)
    }

    /// Submits the frame, and waits for some texels. Very many come in bands, to stay within the size of a buffer.
    fn fetch(&mut self, staged: Staged, [width, height]: [u32; 2], out: &mut [u32]) -> Result {
        let (gpu, pitch) = (self.gpu.clone(), pitch_of(width));
        let band_rows = (4 * MAX_KEPT_BYTES as u32 / (4 * pitch)).min(height);
        self.counters.read_backs += 1;
        for (first_row, band) in
            (0..).step_by(band_rows as usize).zip(out.chunks_mut(band_rows as usize * width as usize))
        {
            let rows = (band.len() / width as usize) as u32;
            let len = pitch as usize * rows as usize;
            let kept = self.readback.take().filter(|buffer| buffer.size() >= 4 * len as u64);
            let buffer = kept.map_or_else(
                || gpu.guarded(|| gpu.buffer("texenv read-back", 4 * len, wgpu::BufferUsages::MAP_READ)),
                Ok,
            )?;
            let [x, y, z] = staged.origin;
            let (source, target) = (
                Staged { texture: staged.texture.clone(), mip: staged.mip, origin: [x, y + first_row, z] },
                buffer.clone(),
            );
            self.frame.add_commands(move |encoder, _| source.copy_to(encoder, &target, 0, pitch, [width, rows]));
            self.submit()?;
            let mapping = Mapping::start(&gpu, buffer, len)?;
            gpu.wait_eagerly()?;
            let buffer = mapping.read(&gpu, |words| {
                let rows = band.chunks_exact_mut(width as usize).zip(words.chunks_exact(pitch as usize));
                rows.for_each(|(row, padded)| row.copy_from_slice(&padded[..row.len()]));
            })?;
            self.readback = Some(buffer).filter(|buffer| buffer.size() <= MAX_KEPT_BYTES);
        }
        if is_bgra(&staged.texture) {
            swap_red_and_blue(out);
        }
        Ok(())
    }

    /// Copies colours into an image of a complete 8-bit plane or cube texture, which from then on only the GPU has.
    pub fn copy_to_texture(
        &mut self,
        plane: Plane,
        rect: Rect,
        texture: &mut Texture,
        (face, level): (usize, u32),
        [x, y]: [u32; 2],
    ) -> Result {
        let attachments = self.read_attachments()?;
        attachments.readable(plane)?;
        let levels =
            texture.levels().map_err(|cause| error!(InvalidOperation, "the texture is incomplete: {cause}"))?;
        let target = self.resident_for_writing(texture, levels, attachments.surface.bgra)?;
        let destination = target.view.texture().clone();
        let staged = self.stage(&attachments, plane, rect, levels.info.format.stored_as(), is_bgra(&destination))?;
        self.frame.textures.push(target);
        self.frame.add_commands(move |encoder, _| {
            let to = texel_at(&destination, level - levels.first, [x, y, face as u32]);
            encoder.copy_texture_to_texture(texel_at(&staged.texture, 0, staged.origin), to, extent(rect.size()));
        });
        if let Some(image) = texture.image_mut(face, level) {
            image.home = Home::Gpu;
        }
        self.submit_if_large()
    }

    /// Reads back an image that only the GPU has.
    pub fn download(&mut self, texture: &mut Texture, face: usize, level: u32) -> Result {
        ensure!(
            self.can_submit(),
            InvalidOperation,
            "a copied texture cannot be read back inside a host's render pass"
        );
        let (Some((copy, levels)), Some(image)) = (current_copy(texture), texture.image_mut(face, level)) else {
            return Ok(());
        };
        let staged =
            Staged { texture: copy.view.texture().clone(), mip: level - levels.first, origin: [0, 0, face as u32] };
        self.fetch(staged, [image.info.size[0], image.info.size[1]], &mut image.texels)?;
        image.home = Home::Cpu;
        Ok(())
    }

    /// Copies a rectangle of the draw buffers to where a logic operation reads them.
    pub(super) fn copy_destination(&mut self, draw_buffers: [bool; 2], rect: Rect) -> Result {
        let attachments = self.attachments()?.clone();
        let pitch = attachments.surface.padded_row();
        let plane_len = pitch as usize * attachments.surface.size[1] as usize;
        for (output, buffer) in (0..2).filter(|&buffer| draw_buffers[buffer]).enumerate() {
            let bytes = 4 * plane_len * (output + 1);
            let limit = self.gpu.0.device_limits.max_storage_buffer_binding_size as usize;
            ensure!(bytes <= limit, OutOfMemory, "the target is too large for a logic operation");
            self.frame.destination_bytes = self.frame.destination_bytes.max(bytes);
            let staged =
                self.stage(&attachments, Plane::Color(buffer), rect, BaseFormat::Rgba, attachments.surface.bgra)?;
            let start = output * plane_len + rect.y as usize * pitch as usize + rect.x as usize;
            self.frame.add_commands(move |encoder, destination| {
                staged.copy_to(encoder, destination, start, pitch, rect.size())
            });
        }
        Ok(())
    }
}
