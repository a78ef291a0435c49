//! The common case: filled polygons that use the shaded vertices as they are, and need only indices.

use glam::{Vec3Swizzles, Vec4, Vec4Swizzles};

use super::assemble::{orientation, side_of};
use super::shade::{POSITION, Shaded};
use super::{Draw, Triangles};
use crate::state::State;
use crate::state::lighting::ShadeModel;
use crate::state::surface::Placement;

/// A vertex in the window.
#[derive(Clone, Copy, Debug)]
struct Projected {
    /// x, y, -x and -y, so that one minimum bounds a triangle on all sides.
    window: Vec4,
    /// A bit for each face of the view volume and each of the user's planes that the vertex lies outside of,
    /// and [`BEHIND`].
    outside: u32,
}

const BEHIND: u32 = 1 << 8;

/// Vertices that lie closer than this, in pixels for each, make triangles whose area hardly adds to their cost.
const TINY_PIXELS: f32 = 64.0;

#[derive(Debug, Default)]
pub(super) struct Indexer {
    projected: Vec<Projected>,
}

impl Indexer {
    /// Hands the shaded rows to `out`, with the indices, the bounds and the area of the triangles.
    #[inline]
    pub fn index(
        &mut self,
        state: &State,
        placement: &Placement,
        draw: Draw<'_>,
        shaded: &mut Shaded,
        out: &mut Triangles,
    ) {
        // The two take turns with their rows, which then seldom need to be filled before they are written.
        let rows = std::mem::take(&mut out.rows);
        out.reset(shaded.stride);
        let area_of = |bounds: Vec4| (bounds.xy() + bounds.zw()).element_product();
        let is_tiny = |&bounds: &Vec4| area_of(bounds) <= TINY_PIXELS * draw.vertices.len() as f32;
        out.tail.clip_planes = shaded.clip_planes;
        let unculled = (state.culled_sides() == [false; 2]).then(|| bounds_if_inside(state, shaded)).flatten();
        let (bounds, area) = match unculled.filter(is_tiny) {
            Some(bounds) => {
                let turns = |quad| may_turn(state, draw) && faces_screen(shaded, quad);
                draw.for_each_triangle(turns, |corners| out.indices.extend_from_slice(&corners));
                (bounds, area_of(bounds) / 2.0)
            }
            None => self.cull(state, draw, shaded, &mut out.indices),
        };
        shaded.rows.iter_mut().step_by(shaded.stride).for_each(|position| *position = placement.place(*position));
        (out.area, out.low, out.high) = (area, bounds.xy(), -bounds.zw());
        out.rows = std::mem::replace(&mut shaded.rows, rows);
        out.close_segment(true);
    }

    /// Gives the bounds and the area of what is left. Culling here keeps the cull state out of the pipeline.
    fn cull(&mut self, state: &State, draw: Draw<'_>, shaded: &Shaded, indices: &mut Vec<u32>) -> (Vec4, f32) {
        let (projected, to_window) = (&mut self.projected, projection(state));
        projected.clear();
        projected.extend(shaded.rows.iter().step_by(shaded.stride).map(|&clip| {
            let w = clip.wwww();
            let faces = (clip.cmpgt(w).bitmask() & 7) | (clip.cmplt(-w).bitmask() & 7) << 4;
            Projected { window: to_window(clip), outside: faces | if clip.w > 0.0 { 0 } else { BEHIND } }
        }));
        if shaded.clip_planes > 0 {
            let rows = projected.iter_mut().zip(shaded.rows.chunks_exact(shaded.stride));
            rows.for_each(|(vertex, row)| vertex.outside |= shaded.planes_behind(row) << 16);
        }
        let (culled, front) = (state.culled_sides(), state.polygons.front_face);
        let most = 2.0 * state.surface.extent().element_product();
        let (mut bounds, mut twice_area) = (Vec4::INFINITY, 0.0);
        let is_inside = |quad: [u32; 4]| quad.iter().all(|&vertex| projected[vertex as usize].outside == 0);
        draw.for_each_triangle(
            |quad| may_turn(state, draw) && is_inside(quad) && faces_screen(shaded, quad),
            #[inline(always)]
            |corners| {
                let at = |corner: usize| &projected[corners[corner] as usize];
                let (a, b, c) = (at(0), at(1), at(2));
                if a.outside & b.outside & c.outside != 0 {
                    return;
                }
                let passes_eye = (a.outside | b.outside | c.outside) & BEHIND != 0;
                let mut area = (b.window - a.window).xy().perp_dot((c.window - a.window).xy());
                if passes_eye || !area.is_finite() {
                    area = orientation(corners.map(|vertex| shaded.row(vertex)[POSITION])).signum() * most / 8.0;
                }
                if area.abs() > 0.0 && !culled[side_of(area, front)] {
                    indices.extend_from_slice(&corners);
                    twice_area += if area.abs() < most { area.abs() } else { most };
                    bounds =
                        if passes_eye { Vec4::NEG_INFINITY } else { bounds.min(a.window.min(b.window).min(c.window)) };
                }
            },
        );
        (bounds, twice_area / 2.0)
    }
}

/// From clip coordinates to those of [`Projected::window`].
#[inline]
fn projection(state: &State) -> impl Fn(Vec4) -> Vec4 {
    let (signs, (scale, offset)) = (Vec4::new(1.0, 1.0, -1.0, -1.0), state.viewport.scale_and_offset());
    let (scale, offset) = (scale.xyxy() * signs, offset.xyxy() * signs);
    move |clip| (clip / clip.w).xyxy() * scale + offset
}

/// The bounds of all vertices, if all are finite and in the view volume.
#[inline]
fn bounds_if_inside(state: &State, shaded: &Shaded) -> Option<Vec4> {
    let to_window = projection(state);
    shaded.rows.iter().step_by(shaded.stride).try_fold(Vec4::INFINITY, |bounds, &clip| {
        let is_inside = clip.abs().cmple(clip.wwww()).all() && (f32::MIN_POSITIVE..=f32::MAX).contains(&clip.w);
        is_inside.then(|| bounds.min(to_window(clip)))
    })
}

/// OpenGL leaves a quad's diagonal open. Mesa takes the other one for smooth quads that it neither stores nor clips.
#[inline]
fn may_turn(state: &State, draw: Draw<'_>) -> bool {
    !draw.is_stored && state.lighting.shade_model == ShadeModel::Smooth
}

/// We follow Mesa only for such quads, overlays among them, where depth cannot depend on the diagonal.
#[inline]
fn faces_screen(shaded: &Shaded, [a, b, c, d]: [u32; 4]) -> bool {
    const Z_AND_W: u32 = 0b1100;
    let position = |vertex: u32| shaded.rows[vertex as usize * shaded.stride + POSITION];
    let equals_first = |vertex| position(vertex).cmpeq(position(a));
    (equals_first(b) & equals_first(c) & equals_first(d)).bitmask() & Z_AND_W == Z_AND_W
}
