//! Primitives one at a time: facing, flat and two-sided colours, clipping, polygon mode and its offset.

use glam::{Vec3, Vec4};

use super::clip::{Corners, Volume, clip, clipping_faces, is_between_sides, outcode};
use super::shade::{COLOR, POSITION, SECONDARY, Shaded, Varyings};
use super::topology::Outline;
use super::{Draw, depth_clamp};
use crate::state::State;
use crate::state::current::Slot;
use crate::state::enables::Capability;
use crate::state::lighting::ShadeModel;
use crate::state::raster::{PolygonMode, Primitive, Winding};

/// Takes finished primitives in clip coordinates. Each row ends with its eye position.
pub(super) trait Sink {
    /// Whether filled polygons come as triangles that the hardware will clip, or whole and clipped.
    const RASTERIZES: bool;
    /// Whether a filled polygon is no more to it than the positions of its corners, as points.
    const TAKES_CORNERS: bool = false;

    /// Tells which side of a polygon comes next, and in which mode.
    fn turn_to(&mut self, _side: usize, _mode: PolygonMode) {}
    fn point(&mut self, row: &[Vec4]);
    /// `reset` tells that the stipple starts anew.
    fn line(&mut self, from: &[Vec4], to: &[Vec4], reset: bool);
    fn polygon(&mut self, corners: &Corners);
    /// Tells what to add to the stored depths of the points and lines that follow.
    fn set_offset(&mut self, _offset: f32) {}
}

/// The normal of a triangle's projection, scaled by its three w: z has the sign of its area, also across w = 0.
#[inline(never)]
pub(super) fn orientation([a, b, c]: [Vec4; 3]) -> f32 {
    let flat = |position: Vec4| Vec3::new(position.x, position.y, position.w).as_dvec3();
    flat(a).dot(flat(b).cross(flat(c))).clamp(-1.0, 1.0) as f32
}

/// 0 for a front face and 1 for a back face.
#[inline]
pub(super) fn side_of(area: f32, front: Winding) -> usize {
    usize::from((area > 0.0) != (front == Winding::Ccw))
}

pub(super) struct Assembler<'a, S> {
    pub state: &'a State,
    pub varyings: &'a Varyings,
    pub shaded: &'a Shaded,
    pub corners: &'a mut [Corners; 2],
    pub sink: &'a mut S,
}

impl<S: Sink> Assembler<'_, S> {
    pub fn run(&mut self, draw: Draw<'_>) {
        // Nearly all of a scene lies beside the tiny volume that a program picks with.
        let (shaded, faces) = (self.shaded, clipping_faces(self.state));
        let is_beside = |vertices: &[u32]| {
            let position = |vertex: u32| shaded.rows[vertex as usize * shaded.stride + POSITION];
            vertices.iter().fold(faces, |common, &vertex| common & outcode(position(vertex))) != 0
        };
        match draw.primitive() {
            Primitive::Points => draw.for_each_point(|vertex| {
                if is_beside(&[vertex]) {
                    return;
                }
                self.gather(&[vertex], vertex, 0);
                if self.clip(Volume::Whole) {
                    self.sink.point(self.corners[0].row(0));
                }
            }),
            lines if !lines.is_polygonal() => {
                let mut reset = false;
                draw.for_each_line(|ends, starts| {
                    reset |= starts;
                    if is_beside(&ends) {
                        return;
                    }
                    self.gather(&ends, ends[1], 0);
                    if self.clip(Volume::Whole) {
                        self.sink.line(self.corners[0].row(0), self.corners[0].row(1), std::mem::take(&mut reset));
                    }
                });
            }
            _ => draw.for_each_polygon(
                #[inline(always)]
                |outline| {
                    if !is_beside(outline.corners) {
                        self.polygon(draw, outline);
                    }
                },
            ),
        }
    }

    fn clip(&mut self, volume: Volume) -> bool {
        let [corners, spare] = &mut *self.corners;
        let is_left = clip(self.state, volume, corners, spare);
        if self.state.is(Capability::DepthClamp) && !S::RASTERIZES {
            depth_clamp::clamp_corners(corners);
        }
        is_left
    }

    fn gather(&mut self, vertices: &[u32], provoking: u32, side: usize) {
        let (shaded, corners) = (self.shaded, &mut self.corners[0]);
        let flat = self.state.lighting.shade_model == ShadeModel::Flat;
        corners.reset(shaded.stride + 1 + usize::from(!shaded.point_sizes.is_empty()));
        for &vertex in vertices {
            let start = corners.rows.len();
            corners.rows.extend(shaded.row(vertex));
            corners.rows.extend(shaded.point_sizes.get(vertex as usize).map(|&size| Vec4::splat(size)));
            corners.rows.push(shaded.eye.get(vertex as usize).copied().unwrap_or_default());
            corners.boundary.push(true);
            let source = if flat { provoking } else { vertex };
            let back = shaded.back_colors.get(source as usize).filter(|_| side == 1);
            let row = &mut corners.rows[start..];
            row[COLOR] = back.map_or(shaded.row(source)[COLOR], |back| back[0]);
            if self.varyings.secondary {
                let secondary = back.map_or(shaded.row(source)[SECONDARY], |back| back[1]);
                row[SECONDARY] =
                    if self.varyings.secondary_alpha { secondary } else { secondary.with_w(row[SECONDARY].w) };
            }
        }
    }

    fn is_unclipped(&self, vertices: &[u32]) -> bool {
        let is_inside = |position: Vec4| outcode(position) == 0 && position.w > 0.0 && position.is_finite();
        vertices.iter().all(|&vertex| is_inside(self.shaded.row(vertex)[POSITION]))
            && self.state.clip_planes().next().is_none()
    }

    fn orientation(&self, triangle: [u32; 3]) -> f32 {
        orientation(triangle.map(|vertex| self.shaded.row(vertex)[POSITION]))
    }

    #[inline(never)]
    fn polygon(&mut self, draw: Draw<'_>, outline: Outline<'_>) {
        let state = self.state;
        let mut area = 0.0;
        let has_sides = state.polygons.modes != [PolygonMode::Fill; 2] || state.culled_sides() != [false; 2];
        if has_sides || !S::TAKES_CORNERS {
            outline.for_each_triangle(|triangle| area += self.orientation(triangle));
        }
        let side = side_of(area, state.polygons.front_face);
        let mode = state.polygons.modes[side];
        if mode == PolygonMode::Fill && S::RASTERIZES {
            return outline.for_each_triangle(|triangle| self.fill(triangle));
        }
        if state.culled_sides()[side] {
            return;
        }
        if S::TAKES_CORNERS && mode == PolygonMode::Fill && self.is_unclipped(outline.corners) {
            return outline.corners.iter().for_each(|&corner| self.sink.point(self.shaded.row(corner)));
        }
        self.sink.turn_to(side, mode);
        self.gather(outline.corners, outline.corners[outline.provoking], side);
        let flags = draw.vertices.column(Slot::EDGE_FLAG, &state.current.attributes);
        for (position, (boundary, &vertex)) in self.corners[0].boundary.iter_mut().zip(outline.corners).enumerate() {
            // A corner beside the view would else hand its point to the place where its edge comes in.
            let shows = mode != PolygonMode::Point || is_between_sides(self.shaded.row(vertex)[POSITION]);
            *boundary = shows && outline.is_boundary(position, flags.get(vertex as usize).x != 0.0);
        }
        if !self.clip(Volume::Whole) {
            return;
        }
        self.sink.set_offset(if S::RASTERIZES && state.offsets(mode) { self.offset() } else { 0.0 });
        let corners = &self.corners[0];
        let edges = (0..corners.len()).filter(|&corner| corners.boundary[corner]);
        match mode {
            PolygonMode::Fill => self.sink.polygon(corners),
            PolygonMode::Point => edges.for_each(|corner| self.sink.point(corners.row(corner))),
            PolygonMode::Line => edges.enumerate().for_each(|(n, corner)| {
                self.sink.line(corners.row(corner), corners.row((corner + 1) % corners.len()), n == 0);
            }),
        }
    }

    fn fill(&mut self, triangle: [u32; 3]) {
        let side = side_of(self.orientation(triangle), self.state.polygons.front_face);
        if self.state.culled_sides()[side] {
            return;
        }
        self.sink.turn_to(side, PolygonMode::Fill);
        self.gather(&triangle, triangle[0], side);
        let is_shown = match self.shaded.clip_planes {
            0 => self.clip(Volume::None),
            _ => self.corners[0].iter().all(|row| row[POSITION].is_finite()),
        };
        if is_shown {
            self.sink.polygon(&self.corners[0]);
        }
    }

    /// OpenGL 1.5, section 3.5.5, for an outline. A filled polygon's fragments find their slope themselves.
    fn offset(&self) -> f32 {
        let (state, corners) = (self.state, &self.corners[0]);
        let window = |corner: usize| state.viewport.to_window(corners.row(corner)[POSITION]).truncate().as_dvec3();
        let normal: glam::DVec3 =
            (2..corners.len()).map(|n| (window(n - 1) - window(0)).cross(window(n) - window(0))).sum();
        let slope = (normal.x.abs().max(normal.y.abs()) / normal.z.abs()) as f32;
        state.offset_factors().dot([if slope.is_finite() { slope } else { 0.0 }, 1.0].into()).clamp(-1.0, 1.0)
    }
}
