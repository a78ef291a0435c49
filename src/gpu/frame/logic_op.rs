//! The logic operations that blending cannot do. Their shaders work on a copy of the destination.

use std::ops::Range;

use glam::{Vec2, Vec4};

use super::batches::{Frame, Piece};
use super::overlap::Overlap;
use super::tiles::Tiles;
use super::transfers::{Form, stage};
use crate::base::{Rect, Result};
use crate::geometry::pixels_between;
use crate::gpu::device::Device;
use crate::gpu::resources::{Attachment, extent};
use crate::gpu::targets::{Attachments, Plane};
use crate::key::{Logic, LogicTarget};
use crate::state::surface::Surface;
use crate::state::texture::BaseFormat;

/// What a target allows, or the error of one whose colours cannot be read.
pub fn target(device: &Device, target: &Attachments) -> Result<LogicTarget> {
    target.source(Plane::Color(0))?;
    let is_copied = (0..target.color_images.len()).all(|buffer| {
        target.source(Plane::Color(buffer)).is_ok_and(|source| source.holds(BaseFormat::Rgba, target.surface.bgra))
    });
    Ok(LogicTarget { blends: !target.surface.linear && target.require_blending(device).is_ok(), is_copied })
}

/// The buffers that are drawn to, each with the word at which its copy starts.
fn planes(surface: &Surface, draw_buffers: [bool; 2]) -> impl Iterator<Item = (usize, usize)> {
    (0..2).filter(move |&buffer| draw_buffers[buffer]).zip([0, plane_len(surface)])
}

fn plane_len(surface: &Surface) -> usize {
    surface.padded_row() as usize * surface.size[1] as usize
}

fn word_at(surface: &Surface, plane_start: usize, rect: Rect) -> usize {
    plane_start + rect.y as usize * surface.padded_row() as usize + rect.x as usize
}

/// Makes room for the copy of the draw buffers.
pub fn reserve(frame: &mut Frame, surface: &Surface, draw_buffers: [bool; 2]) -> Result {
    let bytes = 4 * plane_len(surface) * planes(surface, draw_buffers).count();
    let limit = frame.gpu.core.raw_limits.max_storage_buffer_binding_size as usize;
    ensure!(bytes <= limit, OutOfMemory, "the target is too large for a logic operation");
    frame.destination_bytes = frame.destination_bytes.max(bytes);
    Ok(())
}

/// Copies a rectangle of a target that needs a blit for that, for the draws of one pass.
pub fn stage_destination(frame: &mut Frame, target: &Attachments, draw_buffers: [bool; 2], rect: Rect) -> Result {
    for (buffer, plane_start) in planes(&target.surface, draw_buffers) {
        let source = target.source(Plane::Color(buffer))?;
        let staged = stage(frame, &source, rect, Form::words_of(&source))?;
        let (start, pitch) = (word_at(&target.surface, plane_start, rect), target.surface.padded_row());
        frame.add_commands(move |encoder, buffers| staged.copy_to_buffer(encoder, buffers.destination, start, pitch));
    }
    Ok(())
}

/// What a pass needs of a target that plain copies can take. It grows as draws join the pass.
pub struct Destination {
    pub logic: Logic,
    pub tiles: Tiles,
}

impl Destination {
    /// Copies the tiles to `buffer`, has `draw` record the pass, and brings back what that has changed in place.
    pub fn around(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        (target, draw_buffers): (&Attachments, [bool; 2]),
        buffer: &wgpu::Buffer,
        draw: impl FnOnce(&mut wgpu::CommandEncoder),
    ) {
        let (surface, rects) = (&target.surface, self.tiles.rects());
        let planes =
            planes(surface, draw_buffers).filter_map(|(index, start)| Some((target.colors().nth(index)?, start)));
        let copy = |(image, plane_start), rect: Rect| {
            let (offset, bytes_per_row) =
                (4 * word_at(surface, plane_start, rect) as u64, Some(4 * surface.padded_row()));
            let layout = wgpu::TexelCopyBufferLayout { offset, bytes_per_row, rows_per_image: None };
            let texels = Attachment::texel_at(image, [rect.x as u32, rect.y as u32]);
            (texels, wgpu::TexelCopyBufferInfo { buffer, layout }, extent(rect.size()))
        };
        let copies: Vec<_> = planes.flat_map(|plane| rects.iter().map(move |&rect| copy(plane, rect))).collect();
        copies.iter().for_each(|&(texels, words, size)| encoder.copy_texture_to_buffer(texels, words, size));
        draw(encoder);
        if self.logic != Logic::Reading {
            copies.iter().for_each(|&(texels, words, size)| encoder.copy_buffer_to_texture(words, texels, size));
        }
    }
}

/// The corners of a triangle in the window, unless one lies behind the eye or too far out to be exact.
fn corners(piece: &Piece<'_>, triangle: [u32; 3], surface: &Surface) -> Option<[Vec2; 3]> {
    const REACH: f32 = (1 << 18) as f32;
    let corners = triangle.map(|vertex| {
        let position = piece.rows[vertex as usize * piece.stride];
        let window = surface.to_window(position.truncate().truncate() / position.w);
        (position.w > 0.0 && window.abs().cmplt(Vec2::splat(REACH)).all()).then_some(window)
    });
    Some([corners[0]?, corners[1]?, corners[2]?])
}

fn bounds_within(piece: &Piece<'_>, corners: Option<[Vec2; 3]>) -> Rect {
    corners
        .map_or(piece.bounds, |[a, b, c]| pixels_between(a.min(b).min(c), a.max(b).max(c)).intersection(piece.bounds))
}

pub fn mark(tiles: &mut Tiles, surface: &Surface, piece: &Piece<'_>) {
    for &triangle in piece.indices.as_chunks().0 {
        let corners = corners(piece, triangle, surface);
        Some(bounds_within(piece, corners))
            .filter(|bounds| !bounds.is_empty())
            .inspect(|&rect| tiles.mark(rect, corners));
    }
}

/// Triangles of which none overlaps another, so that one copy of the destination serves them all.
#[derive(Default)]
pub struct Layer {
    pub rows: Vec<Vec4>,
    pub bounds: Rect,
}

/// Sorts triangles into as few layers as keep their order.
#[derive(Default)]
pub struct Layers {
    overlap: Overlap,
    /// The number under which the last layer is marked, while it may take more.
    last: Option<u32>,
    /// The bounds of its parts. The grid is too coarse to tell neighbours apart, such as the glyphs of a line.
    parts: Vec<Rect>,
}

impl Layers {
    /// More parts are not compared one by one.
    const MAX_PARTS: usize = 256;

    /// The first layer from `first` on that lies above all that overlaps a part.
    fn place(&mut self, bounds: Rect, first: u32) -> u32 {
        let (under, is_apart) =
            (self.overlap.highest_under(bounds), |part: &Rect| part.intersection(bounds).is_empty());
        let fits_last =
            self.last == Some(under) && self.parts.len() < Self::MAX_PARTS && self.parts.iter().all(is_apart);
        let number = if fits_last { under } else { (under + 1).max(first) };
        self.overlap.mark(bounds, number);
        if self.last < Some(number) {
            self.last = Some(number);
            self.parts.clear();
        }
        if self.last == Some(number) && self.parts.len() < Self::MAX_PARTS {
            self.parts.push(bounds);
        }
        number
    }

    /// Also tells whether the first layer, which may then be empty, joins the last one of the draw before.
    pub fn sort(&mut self, surface: &Surface, whole: &Piece<'_>, may_join: bool) -> (Vec<Layer>, bool) {
        let joined = self.last.filter(|_| may_join);
        self.last = joined;
        let first = joined.unwrap_or_else(|| self.overlap.start(surface.size));
        let mut layers: Vec<Layer> = Vec::new();
        for (indices, bounds) in convex_parts(whole, surface).filter(|(_, bounds)| !bounds.is_empty()) {
            let number = self.place(bounds, first);
            layers.resize_with(layers.len().max((number - first + 1) as usize), Layer::default);
            let layer = &mut layers[(number - first) as usize];
            let row = |&vertex: &u32| &whole.rows[vertex as usize * whole.stride..][..whole.stride];
            layer.rows.extend(whole.indices[indices].iter().flat_map(row));
            layer.bounds = layer.bounds.union(bounds);
        }
        (layers, joined.is_some())
    }
}

/// The indices and the bounds of each triangle, or of the two halves of a quad, which cannot overlap.
fn convex_parts(piece: &Piece<'_>, surface: &Surface) -> impl Iterator<Item = (Range<usize>, Rect)> {
    let (triangles, mut next) = (piece.indices.as_chunks::<3>().0, 0);
    // The hardware's snapping may turn a sliver over.
    let turn = |corners: Option<[Vec2; 3]>| {
        let [a, b, c] = corners?;
        let area = (b - a).perp_dot(c - a);
        (area.abs() * 32.0 > (a.max(b).max(c) - a.min(b).min(c)).element_sum()).then_some(area > 0.0)
    };
    std::iter::from_fn(move || {
        let (start, one) = (next, *triangles.get(next)?);
        let own = corners(piece, one, surface);
        let fanned = triangles.get(next + 1).filter(|other| (other[0], other[1]) == (one[0], one[2]));
        let other = fanned.map(|&other| corners(piece, other, surface));
        let other = other.filter(|&other| turn(own).is_some() && turn(own) == turn(other));
        next += 1 + usize::from(other.is_some());
        let more = other.map_or(Rect::default(), |other| bounds_within(piece, other));
        Some((3 * start..3 * next, bounds_within(piece, own).union(more)))
    })
}
