//! Images of textures that the GPU writes. Each of their slices has an attachment, which holds its true texels.
//!
//! Shaders sample a copy of it. So a texture can be drawn to while it is incomplete, or while it is sampled.

use std::sync::Arc;

use super::batches::Frame;
use super::pixel_copies::after_transfer;
use super::transfers::{self, Form};
use crate::base::{Rect, Result, lock};
use crate::gpu::pipelines::{Load, Store};
use crate::gpu::resources::textures;
use crate::gpu::resources::upload::{Storage, texel_at};
use crate::gpu::resources::{Attachment, GpuTexture, Receipt, color_format, extent, is_bgra, swap_red_and_blue};
use crate::gpu::targets::Source;
use crate::pixels::{Transfer, join_depth_stencil};
use crate::state::texture::{BaseFormat, Image, ImageInfo, Levels, Region, Slice, TexelType, Texture};

/// The format of every depth or stencil attachment of ours.
pub const DEPTH_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth24PlusStencil8;

fn plane_size(info: &ImageInfo) -> [u32; 2] {
    [info.size[0], info.size[1]]
}

fn image_of(texture: &Texture, slice: Slice) -> Result<&Image> {
    let image = texture.image(slice.face, slice.level);
    image.ok_or_else(|| error!(InvalidOperation, "level {} of the texture has no image", slice.level))
}

/// The attachment of a slice. A new one has blue first if `bgra`, and gets the image's texels unless they `are_lost`.
pub fn attachment(
    frame: &mut Frame,
    texture: &mut Texture,
    slice: Slice,
    bgra: bool,
    are_lost: bool,
) -> Result<Attachment> {
    if let Some(known) = textures::attachment(texture, slice) {
        return Ok(known);
    }
    textures::reclaim_texels(&frame.gpu.core, texture)?;
    let (device, image) = (frame.gpu.core.clone(), image_of(texture, slice)?);
    let size = plane_size(&image.info);
    let format = if image.info.format.base() == BaseFormat::Depth { DEPTH_FORMAT } else { color_format(bgra) };
    let made = device.guarded(|| Attachment::new(&device, "texenv rendered image", size, format, 1))?;
    frame.traffic.held += 4 * Rect::of_size(size).area();
    let texels = &image.texels[image.span([0, 0, slice.depth, 0], size[0] * size[1])];
    if !are_lost && texels.iter().any(|&word| word != 0) {
        upload(frame, image, slice.depth, Rect::of_size(size), &made)?;
    }
    textures::set_attachment(texture, slice, made.clone());
    Ok(made)
}

/// Copies the CPU's texels of a rectangle into their attachment, in order with the frame's draws.
fn upload(frame: &mut Frame, image: &Image, depth: u32, rect: Rect, target: &Attachment) -> Result {
    let (device, texel_type) = (frame.gpu.core.clone(), image.info.format.texel_type());
    let rows =
        (0..rect.height).map(|y| &image.texels[image.span([rect.x as u32, rect.y as u32 + y, depth, 0], rect.width)]);
    let mut words = rows.collect::<Vec<_>>().concat();
    if texel_type == TexelType::Rgba16 {
        let narrowed =
            |deep: &[u16; 4]| u32::from_ne_bytes(deep.map(|channel| ((u32::from(channel) + 128) / 257) as u8));
        words = bytemuck::cast_slice(&words).iter().map(narrowed).collect();
    }
    if is_bgra(target.texture()) {
        swap_red_and_blue(&mut words);
    }
    let (format, loads) = match texel_type {
        TexelType::Depth => (wgpu::TextureFormat::R32Uint, &[Load::FloatWord][..]),
        TexelType::DepthStencil => (wgpu::TextureFormat::R32Uint, &[Load::PackedDepth, Load::PackedStencil][..]),
        _ => (target.format(), &[Load::Color][..]),
    };
    let uploaded = device.guarded(|| {
        let uploaded = Attachment::new(&device, "texenv upload", rect.size(), format, 1);
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * rect.width), ..Default::default() };
        device.queue.write_texture(
            uploaded.texel_at([0; 2]),
            bytemuck::cast_slice(&words),
            layout,
            extent(rect.size()),
        );
        uploaded
    })?;
    frame.traffic.uploaded += size_of_val(&*words) as u64;
    frame.traffic.held += 2 * size_of_val(&*words);
    loads.iter().try_for_each(|&load| {
        let (source, at) = (Source::plain(&uploaded, rect.size(), load), [rect.x as u32, rect.y as u32]);
        transfers::copy(frame, &source, Rect::of_size(rect.size()), (target, at), BaseFormat::Rgba)
    })
}

/// Puts a downloaded slice among the CPU's texels. Only an image with stencil needs `indices`.
pub fn store(image: &mut Image, depth: u32, words: &[u32], indices: &[u32]) {
    let span = image.span([0, 0, depth, 0], words.len() as u32);
    let (texels, words) = (&mut image.texels[span], words.iter());
    match image.info.format.texel_type() {
        TexelType::Rgba16 => {
            let widened = words.map(|word| word.to_ne_bytes().map(|channel| 257 * u16::from(channel)));
            bytemuck::cast_slice_mut(texels).iter_mut().zip(widened).for_each(|(texel, deep)| *texel = deep);
        }
        TexelType::DepthStencil => {
            let joined =
                words.zip(indices).map(|(&depth, &index)| join_depth_stencil(f32::from_bits(depth), index as u8));
            texels.iter_mut().zip(joined).for_each(|(texel, word)| *texel = word);
        }
        _ => texels.copy_from_slice(words.as_slice()),
    }
}

/// Hands what the CPU has written into a region of an image on to its attachments.
pub fn follow_write(frame: &mut Frame, texture: &mut Texture, (face, level): (usize, u32), region: Region) -> Result {
    let rect = Rect::new([region.origin[0] as i32, region.origin[1] as i32], [region.size[0], region.size[1]]);
    for (slice, attachment) in textures::attachments(texture) {
        let is_written =
            (slice.face, slice.level) == (face, level) && (region.origin[2]..region.end(2)).contains(&slice.depth);
        if is_written && !rect.is_empty() {
            upload(frame, image_of(texture, slice)?, slice.depth, rect, &attachment)?;
        }
    }
    Ok(())
}

/// Copies a rectangle of one or two planes into a slice, through the pixel transfer.
pub fn copy_into(
    frame: &mut Frame,
    (sources, rect): (&[Source], Rect),
    transfer: &Transfer,
    texture: &mut Texture,
    (slice, at): (Slice, [u32; 2]),
) -> Result {
    let info = image_of(texture, slice)?.info;
    let bgra = sources.iter().any(|source| source.surface.bgra);
    let target = attachment(frame, texture, slice, bgra, rect.size() == plane_size(&info))?;
    // Alpha must be right in an attachment, where blending can read it. The other channels are expanded on the way out.
    let format = if info.format.stored_as() == BaseFormat::Rgb { BaseFormat::Rgb } else { BaseFormat::Rgba };
    sources.iter().try_for_each(|source| {
        let (source, rect) = after_transfer(frame, (source, rect), transfer)?;
        transfers::copy(frame, &source, rect, (&target, at), format)
    })
}

/// Fills a colour slice with the box-filtered half of another.
pub fn halve(frame: &mut Frame, texture: &mut Texture, from: Slice, to: Slice) -> Result {
    let larger = attachment(frame, texture, from, false, false)?;
    let smaller = attachment(frame, texture, to, is_bgra(larger.texture()), true)?;
    let source = Source::plain(&larger, plane_size(&image_of(texture, from)?.info), Load::Color);
    let area = Rect::of_size(plane_size(&image_of(texture, to)?.info));
    let mut request = source.request([0; 2], area, Store::Halved, BaseFormat::Rgba);
    request.settings.step *= 2.0;
    frame.note_write(&smaller);
    transfers::blit(frame, request, &smaller, false)
}

/// An attachment as the source of its image's colours or depths.
pub fn source(attachment: &Attachment, info: &ImageInfo) -> Source {
    let load = if info.format.base() == BaseFormat::Depth { Load::Depth } else { Load::Color };
    let mut source = Source::plain(attachment, plane_size(info), load);
    source.surface.alpha = info.format.stored_as() != BaseFormat::Rgb;
    source
}

/// The attachments among some levels that a sampled copy lags behind.
pub fn newer_than(frame: &Frame, copy: &GpuTexture, texture: &mut Texture, levels: Levels) -> Vec<(Slice, Attachment)> {
    let mut attachments = textures::attachments(texture);
    attachments.retain(|(slice, attachment)| {
        // A copy in another context's frame may come after this frame's draws.
        let will_come_first =
            |receipt: &Receipt| receipt.frame.upgrade().is_none_or(|other| Arc::ptr_eq(&other, &frame.token));
        let has_it = |receipt: &Receipt| receipt.version == attachment.version() && will_come_first(receipt);
        slice.level.wrapping_sub(levels.first) < levels.count && !lock(&copy.received).get(slice).is_some_and(has_it)
    });
    attachments
}

/// Brings a sampled copy up to date with its texture's attachments.
pub fn refresh(frame: &mut Frame, copy: &Arc<GpuTexture>, texture: &mut Texture, levels: Levels) -> Result {
    for (slice, attachment) in newer_than(frame, copy, texture, levels) {
        let (info, target) = (image_of(texture, slice)?.info, copy.view.texture().clone());
        let store = match info.format.texel_type() {
            TexelType::Rgba16 => Store::Deep,
            TexelType::Depth => Store::FloatWord,
            TexelType::DepthStencil => Store::PackedDepth,
            _ => Store::Color,
        };
        let form = Form { store, format: info.format.stored_as(), bgra: is_bgra(&target) };
        let staged = transfers::stage(frame, &source(&attachment, &info), Rect::of_size(plane_size(&info)), form)?;
        let (mip, first) = Storage::new(&levels, &frame.gpu.core)?.place(slice.face, slice.level);
        frame.add_commands(move |encoder, _| {
            staged.copy_to_texture(encoder, texel_at(&target, mip, [0, 0, first + slice.depth]));
        });
        copy.note_change();
        frame.textures.push(copy.clone());
        let receipt = Receipt { version: attachment.version(), frame: Arc::downgrade(&frame.token) };
        lock(&copy.received).insert(slice, receipt);
    }
    Ok(())
}
