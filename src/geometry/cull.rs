//! Dropping the triangles that can give no fragment, before more work is spent on them.

use glam::{Vec3Swizzles, Vec4, Vec4Swizzles};

use super::assemble::{orientation, side_of};
use crate::state::State;

/// A vertex in the window.
#[derive(Clone, Copy, Debug)]
struct Projected {
    /// x, y, -x and -y, so that one minimum bounds a triangle on all sides.
    window: Vec4,
    outside: u32,
}

const BEHIND: u32 = 1 << 8;

/// More than rounding, and snapping to the four subpixel bits that OpenGL asks for, can move a vertex, in pixels.
const SNAP: f32 = 1.0 / 14.0;

/// Where some triangles lie.
#[derive(Clone, Copy)]
pub(super) struct Cover {
    /// As [`Projected::window`].
    pub bounds: Vec4,
    pub area: f32,
}

#[derive(Debug, Default)]
pub(super) struct Culler {
    projected: Vec<Projected>,
}

impl Culler {
    /// Takes the vertices, in clip coordinates.
    #[inline]
    pub fn project(&mut self, state: &State, positions: impl Iterator<Item = Vec4>) {
        let to_window = projection(state);
        self.projected.clear();
        self.projected.extend(positions.map(|clip| Projected { window: to_window(clip), outside: outside(clip) }));
    }

    #[inline]
    pub fn is_inside(&self, vertex: u32) -> bool {
        self.projected[vertex as usize].outside == 0
    }

    /// Keeps the triangles that are in view, show a side that is drawn, and may cover a sample.
    /// `clip_of` gives a vertex again, for the few triangles that pass the eye.
    pub fn cull(&self, state: &State, indices: &mut Vec<u32>, clip_of: &dyn Fn(u32) -> Vec4) -> Cover {
        let culled = state.culled_sides();
        let [keeps_positive, keeps_negative] =
            [1.0, -1.0].map(|area| !culled[side_of(area, state.polygons.front_face)]);
        let (most, samples_centres) = (2.0 * state.surface.extent().element_product(), state.surface.samples == 0);
        let (mut all_bounds, mut twice_area, mut kept) = (Vec4::INFINITY, 0.0, 0);
        let triangles = indices.as_chunks_mut().0;
        for index in 0..triangles.len() {
            let corners: [u32; 3] = triangles[index];
            let at = |corner: usize| &self.projected[corners[corner] as usize];
            let (a, b, c) = (at(0), at(1), at(2));
            if a.outside & b.outside & c.outside != 0 {
                continue;
            }
            let mut bounds = a.window.min(b.window).min(c.window);
            let mut area = (b.window - a.window).xy().perp_dot((c.window - a.window).xy());
            let mut may_cover = !samples_centres | spans_a_centre(bounds);
            if (a.outside | b.outside | c.outside) & BEHIND != 0 || !area.is_finite() {
                area = orientation(corners.map(clip_of)).signum() * most / 8.0;
                (bounds, may_cover) = (Vec4::NEG_INFINITY, true);
            }
            // Which triangles of a closed mesh are kept is hard to predict, so nothing here branches on it.
            let is_kept = may_cover & (keeps_positive & (area > 0.0) | keeps_negative & (area < 0.0));
            triangles[kept] = corners;
            kept += usize::from(is_kept);
            let mask = glam::BVec4A::splat(is_kept);
            twice_area += Vec4::select(mask, Vec4::splat(area).abs().min(Vec4::splat(most)), Vec4::ZERO).x;
            all_bounds = Vec4::select(mask, all_bounds.min(bounds), all_bounds);
        }
        indices.truncate(3 * kept);
        Cover { bounds: all_bounds, area: twice_area / 2.0 }
    }
}

/// A bit for each face of the view volume that a point lies outside of, and [`BEHIND`].
#[inline]
pub(super) fn outside(clip: Vec4) -> u32 {
    let w = clip.wwww();
    (clip.cmpgt(w).bitmask() & 7) | (clip.cmplt(-w).bitmask() & 7) << 4 | if clip.w > 0.0 { 0 } else { BEHIND }
}

/// Whether bounds reach the centre of a pixel, both across and up.
#[inline]
fn spans_a_centre(bounds: Vec4) -> bool {
    // A float this large has no fraction, so adding it rounds.
    const ROUNDER: f32 = 1.5 * (1 << 23) as f32;
    let rounded = (bounds - SNAP + ROUNDER) - ROUNDER;
    (rounded + rounded.zwxy()).cmpne(Vec4::ZERO).all()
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
pub(super) fn bounds_if_inside(state: &State, mut positions: impl Iterator<Item = Vec4>) -> Option<Vec4> {
    let to_window = projection(state);
    positions.try_fold(Vec4::INFINITY, |bounds, clip| {
        let is_inside = clip.abs().cmple(clip.wwww()).all() && (f32::MIN_POSITIVE..=f32::MAX).contains(&clip.w);
        is_inside.then(|| bounds.min(to_window(clip)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bounds_span_a_centre_only_if_they_come_near_one_on_both_axes() {
        let spans = |[left, bottom, right, top]: [f32; 4]| spans_a_centre(Vec4::new(left, bottom, -right, -top));
        assert!(spans([3.4, 7.4, 3.6, 7.6]));
        assert!(spans([3.55, 7.0, 3.9, 9.0]), "snapping may move it there");
        assert!(spans([3.0, 7.0, 3.45, 9.0]), "snapping may move it there");
        assert!(!spans([3.6, 0.0, 4.4, 100.0]));
        assert!(!spans([0.0, 7.6, 100.0, 8.4]));
    }
}
