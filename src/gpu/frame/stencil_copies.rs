//! Writing stencil indices with copies, which a software driver makes far faster than it draws.
//!
//! WebGPU copies only the whole of a stencil buffer. So that goes out to a buffer, is patched there, and comes back.

use std::sync::atomic::Ordering;

use super::batches::Frame;
use super::transfers::{blit, scratch};
use crate::base::{Rect, Result};
use crate::gpu::device::Device;
use crate::gpu::pipelines::{BlitRequest, Store};
use crate::gpu::resources::{Attachment, extent};
use crate::gpu::targets::{Attachments, Owner, Plane};
use crate::state::texture::BaseFormat;

pub fn are_possible(device: &Device, target: &Attachments) -> bool {
    let fits = plane_bytes(target.size) as u64 <= device.raw_limits.max_storage_buffer_binding_size;
    device.software.images_by_copies && target.owner == Owner::Us && target.formats.samples == 1 && fits
}

fn pitch_of(width: u32) -> u32 {
    width.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}

fn plane_bytes([width, height]: [u32; 2]) -> usize {
    pitch_of(width) as usize * height as usize
}

/// Bytes in rows as wide as `width`, from the one at `corner` on.
fn rows(buffer: &wgpu::Buffer, start: usize, width: u32, [x, y]: [i32; 2]) -> wgpu::TexelCopyBufferInfo<'_> {
    let offset = start as u64 + y as u64 * u64::from(pitch_of(width)) + x as u64;
    let layout = wgpu::TexelCopyBufferLayout { offset, bytes_per_row: Some(pitch_of(width)), rows_per_image: None };
    wgpu::TexelCopyBufferInfo { buffer, layout }
}

fn stencil_of(image: &Attachment) -> wgpu::TexelCopyTextureInfo<'_> {
    wgpu::TexelCopyTextureInfo { aspect: wgpu::TextureAspect::StencilOnly, ..image.texel_at([0; 2]) }
}

fn image_of(target: &Attachments) -> Result<Attachment> {
    target.depth.clone().ok_or_else(|| error!(InvalidOperation, "the framebuffer has no stencil buffer"))
}

/// A texture for a rectangle on its way. Copies between buffers go by whole words, and have no rows.
fn patch_of(frame: &mut Frame, size: [u32; 2]) -> Result<Attachment> {
    scratch(frame, "texenv stencil patch", size, wgpu::TextureFormat::R8Unorm)
}

/// A patch that has some bits from another, and the rest from the stencil buffer under it.
fn merged(frame: &mut Frame, target: &Attachments, patch: &Attachment, rect: Rect, mask: u8) -> Result<Attachment> {
    let result = scratch(frame, "texenv merged stencil", rect.size(), wgpu::TextureFormat::R8Uint)?;
    let source = target.source(Plane::Stencil)?;
    let mut request =
        source.request([rect.x, rect.y], Rect::of_size(rect.size()), Store::MergedIndex, BaseFormat::Rgba);
    request.settings.offset.x = mask.into();
    blit(frame, BlitRequest { table: Some(patch), ..request }, &result, true).map(|()| result)
}

fn copy_out(frame: &mut Frame, image: Attachment) {
    frame.destination_bytes = frame.destination_bytes.max(plane_bytes(image.size()));
    frame.add_commands(move |encoder, buffers| {
        let plane = rows(buffers.destination, 0, image.size()[0], [0; 2]);
        encoder.copy_texture_to_buffer(stencil_of(&image), plane, extent(image.size()));
    });
}

/// Puts a patch into the stencil buffer that has just been copied out, and copies that back.
fn copy_in(frame: &mut Frame, target: &Attachments, patch: Attachment, rect: Rect) -> Result {
    let image = image_of(target)?;
    frame.note_write(&image);
    target.stencil_is_used.store(true, Ordering::Relaxed);
    frame.add_commands(move |encoder, buffers| {
        let plane_from = |corner| rows(buffers.destination, 0, image.size()[0], corner);
        encoder.copy_texture_to_buffer(patch.texel_at([0; 2]), plane_from([rect.x, rect.y]), extent(rect.size()));
        encoder.copy_buffer_to_texture(plane_from([0; 2]), stencil_of(&image), extent(image.size()));
    });
    Ok(())
}

pub fn write(frame: &mut Frame, target: &Attachments, rect: Rect, indices: &[u8], mask: u8) -> Result {
    let (patch, tables) = (patch_of(frame, rect.size())?, &mut frame.contents.tables);
    let first = tables.len();
    tables.resize(first + plane_bytes(rect.size()) / 4, 0);
    let padded =
        bytemuck::cast_slice_mut::<_, u8>(&mut tables[first..]).chunks_exact_mut(pitch_of(rect.width) as usize);
    padded.zip(indices.chunks_exact(rect.width as usize)).for_each(|(to, row)| to[..row.len()].copy_from_slice(row));
    let filled = patch.clone();
    frame.add_commands(move |encoder, buffers| {
        let from = rows(&buffers.stream.buffer, buffers.tables_start + 4 * first, rect.width, [0; 2]);
        encoder.copy_buffer_to_texture(from, filled.texel_at([0; 2]), extent(rect.size()));
    });
    let patch = if mask == u8::MAX { patch } else { merged(frame, target, &patch, rect, mask)? };
    copy_out(frame, image_of(target)?);
    copy_in(frame, target, patch, rect)
}

pub fn copy(frame: &mut Frame, (source, rect): (&Attachments, Rect), (target, at): (&Attachments, [i32; 2])) -> Result {
    let (patch, read, written) = (patch_of(frame, rect.size())?, image_of(source)?, image_of(target)?);
    let (filled, width, is_same) = (patch.clone(), read.size()[0], read.view == written.view);
    copy_out(frame, read);
    frame.add_commands(move |encoder, buffers| {
        let from = rows(buffers.destination, 0, width, [rect.x, rect.y]);
        encoder.copy_buffer_to_texture(from, filled.texel_at([0; 2]), extent(rect.size()));
    });
    if !is_same {
        copy_out(frame, written);
    }
    copy_in(frame, target, patch, Rect::new(at, rect.size()))
}
