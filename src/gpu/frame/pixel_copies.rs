//! The GPU's side of `CopyPixels`, and the pixel transfer of all copies that stay there.

use std::sync::atomic::Ordering;

use glam::{Mat4, Vec4};

use super::batches::Frame;
use super::patches;
use super::transfers::{self, Form, bindable, scratch};
use crate::base::{Rect, Result};
use crate::gpu::pipelines::{BlitRequest, Load, Store};
use crate::gpu::resources::upload::Write;
use crate::gpu::resources::{Attachment, color_format, extent, pitch_of, swap_red_and_blue};
use crate::gpu::targets::{Attachments, Owner, Source, Staged};
use crate::pixels::Transfer;
use crate::state::texture::BaseFormat;

/// Labels of scratch textures.
const TAKEN: &str = "texenv taken";
const TRANSFERRED: &str = "texenv transferred";
const IMAGE: &str = "texenv copied image";

fn is_grey(source: &Source) -> bool {
    let format = source.surface.color_format();
    source.load == Load::Color && !matches!(format, BaseFormat::Rgb | BaseFormat::Rgba | BaseFormat::Alpha)
}

/// A copy of a rectangle as reading gives it: with red first, and with a luminance or an intensity in red alone.
pub fn take(frame: &mut Frame, source: &Source, rect: Rect) -> Result<Source> {
    if source.load != Load::Color {
        return transfers::detach_as(frame, TAKEN, source, rect);
    }
    let source = bindable(frame, source)?;
    let (format, target) = (source.surface.color_format(), scratch(frame, TAKEN, rect.size(), color_format(false))?);
    let mut request = source.request([rect.x, rect.y], Rect::of_size(rect.size()), Store::Color, BaseFormat::Rgba);
    scale_and_bias(
        &mut request,
        format.read_back([1.0; 4], 0.0, 0.0).into(),
        format.read_back([0.0; 4], 0.0, 1.0).into(),
    );
    transfers::blit(frame, request, &target, false).map(|()| Source::plain(&target, rect.size(), Load::Color))
}

/// A rectangle of a target itself, or what is [taken](take) of it if that differs.
fn as_read(frame: &mut Frame, (source, rect): (&Source, Rect)) -> Result<(Source, Rect)> {
    Ok(if is_grey(source) { (take(frame, source, rect)?, Rect::of_size(rect.size())) } else { (source.clone(), rect) })
}

/// Whether the transfer leaves the values of a source as they are.
fn is_kept(source: &Source, transfer: &Transfer) -> bool {
    match source.load {
        Load::Color => transfer.keeps_colors(),
        Load::Stencil => transfer.keeps_stencil(),
        _ => transfer.keeps_depths(),
    }
}

/// A rectangle of a target itself, or its [`transferred`] copy if that differs.
pub fn after_transfer(
    frame: &mut Frame,
    (source, rect): (&Source, Rect),
    transfer: &Transfer,
) -> Result<(Source, Rect)> {
    match is_kept(source, transfer) {
        true => Ok((source.clone(), rect)),
        false => Ok((transferred(frame, source, rect, transfer)?, Rect::of_size(rect.size()))),
    }
}

/// A copy of a rectangle of a target after the pixel transfer. It lasts until the next is made.
pub fn transferred(frame: &mut Frame, source: &Source, rect: Rect, transfer: &Transfer) -> Result<Source> {
    if is_kept(source, transfer) {
        return transfers::detach_as(frame, TRANSFERRED, source, rect);
    }
    let (form, area) = (Form::words_of(source), Rect::of_size(rect.size()));
    let target = scratch(frame, TRANSFERRED, rect.size(), form.texture_format())?;
    if source.load == Load::Stencil || source.load == Load::Color && transfer.map_color {
        let (detached, table) = (transfers::detach(frame, source, rect)?, table(frame, source.load, transfer)?);
        let store = if source.load == Load::Color { Store::MappedColor } else { Store::MappedIndex };
        let request = BlitRequest { table: Some(&table), ..detached.request([0; 2], area, store, BaseFormat::Rgba) };
        transfers::blit(frame, request, &target, false)?;
    } else {
        let source = bindable(frame, source)?;
        let mut request = source.request([rect.x, rect.y], area, form.store, BaseFormat::Rgba);
        match source.load {
            Load::Color => scale_and_bias(&mut request, transfer.scale, transfer.bias),
            _ => scale_and_bias(&mut request, Vec4::splat(transfer.depth_scale), Vec4::splat(transfer.depth_bias)),
        }
        transfers::blit(frame, request, &target, false)?;
    }
    Ok(Source::plain(&target, rect.size(), form.load()))
}

fn scale_and_bias(request: &mut BlitRequest<'_>, scale: Vec4, bias: Vec4) {
    let settings = &mut request.settings;
    (settings.mixer, settings.offset) = (Mat4::from_diagonal(scale) * settings.mixer, scale * settings.offset + bias);
}

/// What the transfer makes of each value of a byte: in each channel of a colour, or in the first for an index.
fn table(frame: &mut Frame, load: Load, transfer: &Transfer) -> Result<Attachment> {
    const SIZE: [u32; 2] = [256, 1];
    let entry = |byte: u8| match load {
        Load::Color => transfer.color(Vec4::splat(f32::from(byte) / 255.0)),
        _ => Vec4::splat((transfer.stencil(byte.into()) as u8).into()),
    };
    let (device, entries) = (&frame.gpu.core, Vec::from_iter((0..=u8::MAX).map(entry)));
    frame.traffic.uploaded += size_of_val(&*entries) as u64;
    device.guarded(|| {
        let table = Attachment::new(device, "texenv pixel map", SIZE, wgpu::TextureFormat::Rgba32Float, 1);
        device.queue.write_texture(
            table.texel_at([0; 2]),
            bytemuck::cast_slice(&entries),
            Default::default(),
            extent(SIZE),
        );
        table
    })
}

/// Copies colours to a place in some draw buffers of a target of ours.
pub fn copy_colors(
    frame: &mut Frame,
    from: (&Source, Rect),
    transfer: &Transfer,
    (target, at, draw_buffers): (&Attachments, [u32; 2], [bool; 2]),
) -> Result {
    let (ref source, rect) = as_read(frame, from)?;
    target.front_changed.fetch_or(draw_buffers[0], Ordering::Relaxed);
    let buffers = || target.colors().enumerate().filter(|&(buffer, _)| draw_buffers[buffer]);
    let is_drawn_to = buffers().any(|(_, image)| image.texture() == source.attachment.texture());
    let (source, rect) = match is_drawn_to {
        true => (transferred(frame, source, rect, transfer)?, Rect::of_size(rect.size())),
        false => after_transfer(frame, (source, rect), transfer)?,
    };
    buffers().try_for_each(|(buffer, image)| {
        let format = if target.surface.has_alpha_in(buffer) { BaseFormat::Rgba } else { BaseFormat::Rgb };
        transfers::copy(frame, &source, rect, (image, at), format)
    })
}

/// Copies RGBA words in rows of `pitch` to a rectangle in some draw buffers of a target of ours.
pub fn write_colors(
    frame: &mut Frame,
    (words, pitch): (&mut [u32], u32),
    (target, rect, draw_buffers): (&Attachments, Rect, [bool; 2]),
) {
    if target.surface.bgra {
        swap_red_and_blue(words);
    }
    if !target.surface.alpha {
        words.iter_mut().for_each(|word| *word |= u32::from_ne_bytes([0, 0, 0, u8::MAX]));
    }
    target.front_changed.fetch_or(draw_buffers[0], Ordering::Relaxed);
    for (image, _) in target.colors().zip(draw_buffers).filter(|&(_, is_drawn_to)| is_drawn_to) {
        frame.note_write(image);
        let target = image.texel_at([rect.x as u32, rect.y as u32]);
        patches::record(frame, Write { target, words, pitch: [pitch, rect.height], size: extent(rect.size()) });
    }
}

/// A texture that starts with a rectangle's colours, or with the bytes of its depths as `target` stores them.
pub fn image_for(
    frame: &mut Frame,
    from: (&Source, Rect),
    transfer: &Transfer,
    target: &Attachments,
) -> Result<Attachment> {
    let (ref source, rect) = as_read(frame, from)?;
    let area = Rect::of_size(rect.size());
    let (source, rect) = after_transfer(frame, (source, rect), transfer)?;
    let image = if source.load == Load::Color {
        transfers::detach_as(frame, IMAGE, &source, rect)?.attachment
    } else {
        let image = scratch(frame, IMAGE, rect.size(), color_format(false))?;
        let mut request = source.request([rect.x, rect.y], area, Store::FloatBytes, BaseFormat::Rgba);
        let [near, far] = [0.0, 1.0].map(|depth| target.surface.stored_depth(depth));
        scale_and_bias(&mut request, Vec4::splat(far - near), Vec4::splat(near));
        transfers::blit(frame, request, &image, false).map(|()| image)?
    };
    // A host paints its pass after all other steps, so none of them may use this texture again.
    if target.owner == Owner::HostPass {
        frame.scratch.retain(|key, _| key.0 != IMAGE);
    }
    Ok(image)
}

/// A texture that starts with a rectangle of colours that were [taken](take), with 16 bits a channel.
pub fn deep_image_for(frame: &mut Frame, (source, rect): (&Source, Rect), transfer: &Transfer) -> Result<Attachment> {
    let image = scratch(frame, IMAGE, rect.size(), wgpu::TextureFormat::Rgba16Uint)?;
    let request = source.request([rect.x, rect.y], Rect::of_size(rect.size()), Store::MappedDeep, BaseFormat::Rgba);
    let table = table(frame, Load::Color, transfer)?;
    transfers::blit(frame, BlitRequest { table: Some(&table), ..request }, &image, false).map(|()| image)
}

/// Has the GPU put an image among the frame's tables. Returns its first word, and the pixels that pad each row.
pub fn add_to_tables(frame: &mut Frame, image: Attachment, size @ [width, height]: [u32; 2]) -> (u32, u32) {
    let texel_words = image.format().block_copy_size(None).map_or(1, |bytes| bytes / 4);
    let (tables, pitch) = (&mut frame.contents.tables, texel_words * pitch_of(width));
    let first = tables.len().next_multiple_of(pitch_of(1) as usize);
    tables.resize(first + pitch as usize * height as usize, 0);
    let staged = Staged { attachment: image, rect: Rect::of_size(size) };
    frame.add_commands(move |encoder, buffers| {
        staged.copy_to_buffer(encoder, &buffers.stream.buffer, buffers.tables_start / 4 + first, pitch);
    });
    (first as u32, pitch_of(width) - width)
}
