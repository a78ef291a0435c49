//! Drawing images of stencil indices, which no shader can write.

use super::Context;
use super::draw_pixels::plane_size;
use super::targets::require;
use crate::base::{Rect, Result, try_filled};
use crate::geometry::{ImagePart, Selector, Varyings, Zoomed};
use crate::key::{Raster, Setup, Writes};
use crate::pixels::ClientImage;
use crate::state::enables::set_bits;

/// One draw of an image, which writes some bits of `value` where `selector` picks the pixel.
struct Layer {
    selector: Selector,
    value: u8,
    bits: u8,
}

/// A value to fill with, and the layers that then make an image of `indices` in the bits of `mask`.
/// There is a layer for each other value, or for each bit that varies if those are fewer.
fn layers(indices: &[u32], mask: u8) -> (u8, Vec<Layer>) {
    let mut occurs = [false; 256];
    indices.iter().for_each(|&index| occurs[usize::from(index as u8 & mask)] = true);
    let values: Vec<u8> = (0..=u8::MAX).filter(|&value| occurs[usize::from(value)]).collect();
    let (in_all, in_any) = values.iter().fold((mask, 0), |(all, any), value| (all & value, any | value));
    let varying = in_any & !in_all;
    let layer = |bits, value| Layer { selector: Selector { bits, value }, value, bits };
    match values.split_first() {
        Some((&first, others)) if others.len() <= varying.count_ones() as usize => {
            (first, others.iter().map(|&value| layer(mask, value)).collect())
        }
        _ => (in_all, set_bits(varying.into()).map(|bit| layer(1 << bit, 1 << bit)).collect()),
    }
}

/// The index of each pixel of the window that a part of an image covers, row by row.
fn zoomed(rect: Rect, part: &ImagePart, indices: &[u32]) -> Result<Vec<u8>> {
    let mut bytes = try_filled(0, rect.area())?;
    if let Some(shown) = part.unzoomed(rect) {
        let rows = indices.chunks_exact(part.pixels[0].len()).skip(shown.y as usize);
        for (out, row) in bytes.chunks_exact_mut(rect.width as usize).zip(rows) {
            out.iter_mut().zip(&row[shown.x as usize..]).for_each(|(byte, &index)| *byte = index as u8);
        }
        return Ok(bytes);
    }
    let place = |axis: usize, window: i32| {
        (part.axes[axis].pixel_at(window, part.pixels[axis].clone()) - part.pixels[axis].start) as usize
    };
    let columns: Vec<_> = (rect.x..).take(rect.width as usize).map(|x| place(0, x)).collect();
    for (y, out) in (rect.y..).zip(bytes.chunks_exact_mut(columns.len())) {
        let row = &indices[place(1, y) * part.pixels[0].len()..];
        out.iter_mut().zip(&columns).for_each(|(byte, &column)| *byte = row[column] as u8);
    }
    Ok(bytes)
}

impl Context {
    pub(super) fn draw_stencil(&mut self, image: &ClientImage<'_>, axes: [Zoomed; 2]) -> Result {
        let read_row =
            |gl: &Self, y: u32, row: &mut [u32]| image.read_stencil([y, 0, 0], &gl.state.pixel.transfer, row);
        self.for_each_strip(plane_size(image), axes, 1, read_row, |gl, rect, mut part, indices| {
            let Self { state, drawing, renderer, .. } = gl;
            let (renderer, triangles) = (require(renderer)?, &mut drawing.tessellator.triangles);
            let mask = state.stencil.front.write_mask as u8;
            // Under a mask, the copy needs a draw of its own that merges the bits.
            let is_copied = |layers: usize| {
                let saved = layers.checked_sub(usize::from(mask != u8::MAX));
                saved.is_some_and(|layers| renderer.copies_stencil_faster(rect.area(), layers))
            };
            // That an image needs one layer at least shows long before all of it has been looked through.
            let drawn =
                (!is_copied(indices.iter().any(|&index| index != indices[0]).into())).then(|| layers(indices, mask));
            let Some((fill, layers)) = drawn.filter(|(_, layers)| !is_copied(layers.len())) else {
                return renderer.write_stencil(rect, &zoomed(rect, &part, indices)?, mask);
            };
            let writing = |value| Setup::writing(state, Writes { stencil: Some(value), ..Writes::default() });
            triangles.start_plain();
            triangles.add_plain(&state.surface, rect, 0.0, glam::Vec4::ZERO);
            renderer.draw_once(&mut writing(fill), triangles)?;
            if !layers.is_empty() {
                part.offset = renderer.add_table(indices)?;
            }
            for Layer { selector, value, bits } in layers {
                let mut setup = writing(value);
                setup.shader.interface.raster = Raster::Bitmap;
                setup.pipeline.stencil.iter_mut().for_each(|stencil| stencil.write_mask = bits);
                part.selector = selector;
                triangles.set_image(state, &Varyings::default(), rect, &part);
                // The frame, and with it the table, lasts until the draw ends: these setups have no textures.
                let id = renderer.intern(&mut setup)?;
                renderer.draw(id, triangles, 0..triangles.indices.len())?;
            }
            renderer.end_draw()
        })
    }
}
