//! Triangles that are ready for the GPU.

use std::ops::Range;

use glam::{Vec2, Vec4};

use super::assemble::Sink;
use super::clip::Corners;
use super::depth_clamp;
use super::shade::{COLOR, POSITION, Varyings};
use crate::base::Rect;
use crate::state::State;
use crate::state::enables::Capability;
use crate::state::raster::PolygonMode;
use crate::state::stencil::StencilSides;
use crate::state::surface::Placement;
use crate::state::vertex_row::{Column, Tail};

/// Consecutive triangles that come from one class of primitive.
#[derive(Clone, Debug)]
pub struct Segment {
    /// Filled polygons are stippled and kept inside the viewport; points and lines are not.
    pub polygons: bool,
    /// The side of the polygons that they come from, where the stencil test needs it and the winding will not do.
    pub side: Option<usize>,
    pub indices: Range<usize>,
}

#[derive(Debug, Default)]
pub struct Triangles {
    /// A row of `stride` values for each vertex, with the position in WebGPU's clip coordinates.
    pub rows: Vec<Vec4>,
    pub stride: usize,
    pub indices: Vec<u32>,
    pub segments: Vec<Segment>,
    /// What follows the coordinates in each row.
    pub tail: Tail,
    /// Whether each index is a point of one pixel, which WebGPU can draw itself, and there are no triangles.
    pub are_dots: bool,
    /// Whether any q differs from 1.
    pub projective: bool,
    /// Roughly how many pixels are covered, counting overdraw.
    pub area: f32,
    /// That of the segment that is being added to.
    side: Option<usize>,
    /// The bounds, in window coordinates.
    pub(super) low: Vec2,
    pub(super) high: Vec2,
    /// The rows as they were before their coordinates were paired.
    unpaired: Vec<Vec4>,
}

impl Triangles {
    pub(super) fn reset(&mut self, stride: usize) {
        self.rows.clear();
        self.indices.clear();
        self.segments.clear();
        (self.side, self.are_dots) = (None, false);
        (self.stride, self.tail, self.projective, self.area) = (stride, Tail::NONE, false, 0.0);
        (self.low, self.high) = (Vec2::INFINITY, Vec2::NEG_INFINITY);
    }

    /// Whether one draw has made so many dashes or discs that the rest were dropped.
    pub fn is_overfull(&self) -> bool {
        size_of_val(&*self.rows) > 128 << 20
    }

    /// Widens the bounds by a point in window coordinates.
    #[inline]
    pub(super) fn include(&mut self, window: Vec2) {
        (self.low, self.high) = (self.low.min(window), self.high.max(window));
    }

    /// For a polygon that passes behind the eye.
    pub(super) fn include_everything(&mut self) {
        (self.low, self.high) = (Vec2::NEG_INFINITY, Vec2::INFINITY);
    }

    /// The pixels that the triangles can touch.
    pub fn bounds(&self) -> Rect {
        pixels_between(self.low, self.high)
    }

    /// Whether each triangle has one colour, whose channels are 0 or 1. Alpha counts only if there `is_alpha`.
    pub fn has_pure_colors(&self, is_alpha: bool) -> bool {
        let counted = Vec4::ONE.with_w(is_alpha.into());
        self.indices.as_chunks::<3>().0.iter().all(|triangle| {
            let [a, b, c] = triangle.map(|vertex| self.rows[vertex as usize * self.stride + COLOR] * counted);
            a == b && a == c && (a.cmpeq(Vec4::ZERO) | a.cmpeq(Vec4::ONE)).all()
        })
    }

    /// Packs the s and t at some places of each row two to a `Vec4`: each varying costs a software driver dearly.
    pub(super) fn pair_coords(&mut self, coords: Range<usize>) {
        let (old, new) = (self.stride, self.stride - coords.len() / 2);
        std::mem::swap(&mut self.rows, &mut self.unpaired);
        self.rows.resize(self.unpaired.len() / old * new, Vec4::ZERO);
        let mut from = 0;
        for to in 0..new {
            let is_pair = from >= coords.start && from + 1 < coords.end;
            let places = self.rows.iter_mut().skip(to).step_by(new);
            let sources = self.unpaired.get(from..).unwrap_or_default();
            match is_pair {
                true => places
                    .zip(sources.array_windows().step_by(old))
                    .for_each(|(place, [a, b])| *place = Vec4::new(a.x, a.y, b.x, b.y)),
                false => places.zip(sources.iter().step_by(old)).for_each(|(place, &value)| *place = value),
            }
            from += 1 + usize::from(is_pair);
        }
        self.stride = new;
    }

    /// Ends the indices so far with a fan over the last `count` rows.
    pub(super) fn close_fan(&mut self, count: usize, polygons: bool) {
        let first = (self.rows.len() / self.stride - count) as u32;
        self.indices.extend((2..count as u32).flat_map(|n| [first, first + n - 1, first + n]));
        self.close_segment(polygons);
    }

    pub(super) fn close_segment(&mut self, polygons: bool) {
        let (start, end) = (self.segments.last().map_or(0, |last| last.indices.end), self.indices.len());
        match self.segments.last_mut() {
            Some(last) if (last.polygons, last.side) == (polygons, self.side) => last.indices.end = end,
            _ if start < end => self.segments.push(Segment { polygons, side: self.side, indices: start..end }),
            _ => {}
        }
    }
}

/// No sample lies within a hundredth of a pixel's edge, which leaves room for rounding and the hardware's snapping.
#[inline]
pub fn pixels_between(low: Vec2, high: Vec2) -> Rect {
    // Casts truncate, which is the floor for these values, and cheaper than `floor` without SSE4.
    const REACH: f32 = 65536.0;
    let within = |corner: Vec2| corner.max(Vec2::ZERO).min(Vec2::splat(REACH));
    let (low, high) = (within(low + 0.01).as_ivec2(), within(high + 0.99).as_ivec2());
    Rect::new(low.into(), (high - low).max(glam::IVec2::ZERO).as_uvec2().into())
}

/// The coverage distances of a fragment that is wholly covered.
pub(super) const COVERED: Vec4 = Vec4::new(0.0, 0.0, 1.0, 1.0);

/// Turns finished primitives into triangles. Points and lines have their own files.
pub(super) struct Rasterizer<'a> {
    pub state: &'a State,
    pub varyings: &'a Varyings,
    pub placement: &'a Placement,
    pub out: &'a mut Triangles,
    /// The fragments of a stippled line so far.
    pub stipple_count: &'a mut f32,
    /// That of the polygon which is being outlined.
    pub offset: f32,
}

impl Rasterizer<'_> {
    /// Moves the last row to a place in the window, and completes it.
    pub fn finish_row_at(&mut self, window: Vec2, coverage: Vec4) {
        let start = self.out.rows.len() - self.varyings.stride();
        let position = &mut self.out.rows[start + POSITION];
        let placed = self.placement.place(*position);
        let device = self.state.surface.to_device(window) * placed.w;
        *position = Vec4::new(device.x, device.y, placed.z.max(0.0).min(placed.w), placed.w);
        self.add_tail(&[], coverage);
        self.out.include(window);
    }

    #[inline]
    fn add_tail(&mut self, distances: &[Vec4], shape: Vec4) {
        if self.out.tail != Tail::NONE {
            self.out.rows.extend(self.out.tail.columns().map(|column| match column {
                Column::Distances(vector) => distances[vector],
                Column::Offset => Vec4::splat(self.offset),
                _ => shape,
            }));
        }
    }

    pub fn window(&self, row: &[Vec4]) -> Vec2 {
        self.state.viewport.to_window(row[POSITION]).truncate().truncate()
    }
}

impl Sink for Rasterizer<'_> {
    const RASTERIZES: bool = true;

    fn turn_to(&mut self, side: usize, mode: PolygonMode) {
        self.out.side = match self.state.stencil_sides() {
            StencilSides::Alike => None,
            StencilSides::ByWinding if mode == PolygonMode::Fill => None,
            StencilSides::ByWinding | StencilSides::InTurns => Some(side),
        };
    }

    fn point(&mut self, row: &[Vec4]) {
        if !self.out.is_overfull() {
            self.draw_point(row);
        }
    }

    fn line(&mut self, from: &[Vec4], to: &[Vec4], reset: bool) {
        if reset {
            *self.stipple_count = 0.0;
        }
        if self.out.is_overfull() {
            return;
        }
        if !self.state.is(Capability::DepthClamp) {
            return self.draw_line(from, to);
        }
        let mut ends = Corners { stride: from.len(), ..Corners::default() };
        [from, to].into_iter().for_each(|end| ends.push(end.iter().copied()));
        depth_clamp::for_each_part(&ends, |part| self.draw_line(part.row(0), part.row(1)));
    }

    fn set_offset(&mut self, offset: f32) {
        self.offset = offset;
    }

    fn polygon(&mut self, corners: &Corners) {
        match self.state.is(Capability::DepthClamp) {
            true => depth_clamp::for_each_part(corners, |part| self.fill(part)),
            false => self.fill(corners),
        }
    }
}

impl Rasterizer<'_> {
    fn fill(&mut self, corners: &Corners) {
        for row in corners.iter() {
            self.out.rows.push(self.placement.place(row[POSITION]));
            self.out.rows.extend(&row[POSITION + 1..self.varyings.stride()]);
            self.add_tail(&row[self.varyings.stride()..], COVERED);
            match row[POSITION].w > 0.0 {
                true => self.out.include(self.window(row)),
                false => self.out.include_everything(),
            }
        }
        let [a, b, c] = [0, 1, 2].map(|corner| self.window(corners.row(corner)));
        self.out.area += ((b - a).perp_dot(c - a).abs() / 2.0).min(self.state.surface.extent().element_product());
        self.out.close_fan(corners.len(), true);
    }
}
