//! Small changes to a large texture that pending draws read. They are written between two passes.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::batches::Frame;
use crate::base::Result;
use crate::gpu::resources::upload::{self, Write};
use crate::state::texture::{Levels, Texture};

/// Brings a texture's current copy up to date in order with the frame's draws, where that beats a spare copy.
pub fn write_in_order(frame: &mut Frame, texture: &mut Texture, levels: Levels) -> Result {
    let held = std::mem::take(&mut frame.textures);
    let patches = frame.updater().take_patches(texture, levels, &held);
    frame.textures = held;
    let Some(patches) = patches else { return Ok(()) };
    for (place @ (face, level), region) in patches.regions {
        let Some(image) = texture.image(face, level) else { continue };
        let (target, texels) = (patches.target.view.texture(), (image, texture.shown_palette()));
        upload::for_each_write(target, &patches.storage, place, texels, region, |write| {
            record(frame, write);
            Ok(())
        })?;
    }
    let is_encoded = Arc::clone(&patches.is_encoded);
    frame.add_commands(move |_, _| is_encoded.store(true, Ordering::Relaxed));
    Ok(())
}

/// Makes a write a step of the frame. The texels go with the tables, in rows as far apart as a copy needs them.
pub fn record(frame: &mut Frame, Write { target, words, pitch, size }: Write<'_>) {
    const ROW_WORDS: usize = wgpu::COPY_BYTES_PER_ROW_ALIGNMENT as usize / 4;
    let format = target.texture.format();
    let ((block_width, block_height), block_bytes) = (format.block_dimensions(), format.block_copy_size(None));
    let (row_len, rows) =
        ((size.width / block_width * block_bytes.unwrap_or(4) / 4) as usize, size.height / block_height);
    let (tables, padded_len) = (&mut frame.contents.tables, row_len.next_multiple_of(ROW_WORDS));
    let first = tables.len().next_multiple_of(ROW_WORDS);
    tables.resize(first + padded_len * (rows * size.depth_or_array_layers) as usize, 0);
    let starts = (0..size.depth_or_array_layers).flat_map(|z| (0..rows).map(move |y| z * pitch[1] + y));
    for (padded, row) in tables[first..].chunks_exact_mut(padded_len).zip(starts) {
        padded[..row_len].copy_from_slice(&words[row as usize * pitch[0] as usize..][..row_len]);
    }
    let (texture, mip_level, origin, aspect) = (target.texture.clone(), target.mip_level, target.origin, target.aspect);
    frame.add_commands(move |encoder, buffers| {
        let (offset, bytes_per_row) = ((buffers.tables_start + 4 * first) as u64, Some(4 * padded_len as u32));
        let layout = wgpu::TexelCopyBufferLayout { offset, bytes_per_row, rows_per_image: Some(rows) };
        let source = wgpu::TexelCopyBufferInfo { buffer: &buffers.stream.buffer, layout };
        encoder.copy_buffer_to_texture(
            source,
            wgpu::TexelCopyTextureInfo { texture: &texture, mip_level, origin, aspect },
            size,
        );
    });
}
