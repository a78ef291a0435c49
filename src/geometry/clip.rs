//! Clipping against the view volume and the user's planes.

use glam::Vec4;

use super::shade::POSITION;
use crate::state::State;
use crate::state::enables::Capability;

/// The corners of a point, line or polygon: rows of varyings, each followed by its eye position.
#[derive(Debug, Default)]
pub(super) struct Corners {
    pub rows: Vec<Vec4>,
    pub stride: usize,
    /// For each corner, whether the edge to the next is on the boundary.
    pub boundary: Vec<bool>,
}

impl Corners {
    pub fn reset(&mut self, stride: usize) {
        self.rows.clear();
        self.boundary.clear();
        self.stride = stride;
    }

    pub fn len(&self) -> usize {
        self.boundary.len()
    }

    pub fn push(&mut self, row: impl Iterator<Item = Vec4>) {
        self.rows.extend(row);
        self.boundary.push(true);
    }

    pub fn row(&self, corner: usize) -> &[Vec4] {
        &self.rows[corner * self.stride..][..self.stride]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Vec4]> {
        self.rows.chunks_exact(self.stride)
    }

    /// Under a vertex program, it comes before the eye position.
    pub fn point_size(row: &[Vec4]) -> f32 {
        row[row.len() - 2].x
    }

    pub fn eye(row: &[Vec4]) -> Vec4 {
        row[row.len() - 1]
    }
}

/// A half-space of clip coordinates or of eye coordinates.
#[derive(Clone, Copy, Debug)]
enum Plane {
    Clip(Vec4),
    Eye(Vec4),
}

impl Plane {
    fn distance(self, row: &[Vec4]) -> f32 {
        match self {
            Self::Clip(plane) => plane.dot(row[POSITION]),
            Self::Eye(plane) => plane.dot(Corners::eye(row)),
        }
    }
}

/// The faces of the view volume to clip against; the hardware takes the rest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Volume {
    None,
    /// But for the near and the far one under depth clamp.
    Whole,
}

const NEAR_AND_FAR: [Vec4; 2] = [Vec4::new(0.0, 0.0, 1.0, 1.0), Vec4::new(0.0, 0.0, -1.0, 1.0)];
const SIDES: [Vec4; 4] = [
    Vec4::new(1.0, 0.0, 0.0, 1.0),
    Vec4::new(-1.0, 0.0, 0.0, 1.0),
    Vec4::new(0.0, 1.0, 0.0, 1.0),
    Vec4::new(0.0, -1.0, 0.0, 1.0),
];

/// Whether a position lies within the four sides of the view volume.
pub(super) fn is_between_sides(position: Vec4) -> bool {
    position.x.abs().max(position.y.abs()) <= position.w
}

/// A bit for each face of the view volume that a position lies outside of.
#[inline]
pub(super) fn outcode(position: Vec4) -> u32 {
    let w = Vec4::splat(position.w);
    (position.cmpgt(w).bitmask() & 7) | (position.cmplt(-w).bitmask() & 7) << 4
}

/// The bits of an [`outcode`] whose faces clip.
pub(super) fn clipping_faces(state: &State) -> u32 {
    if state.is(Capability::DepthClamp) { 0x33 } else { 0x77 }
}

/// Cuts `corners` down to what lies inside, and tells whether anything does. One or two corners are a point or a line.
pub(super) fn clip(state: &State, volume: Volume, corners: &mut Corners, spare: &mut Corners) -> bool {
    let least = corners.len().min(3);
    let near_and_far = NEAR_AND_FAR.into_iter().filter(|_| !state.is(Capability::DepthClamp));
    let leaves_volume = volume == Volume::Whole && corners.iter().any(|row| outcode(row[POSITION]) != 0);
    let planes = leaves_volume.then(|| near_and_far.chain(SIDES).map(Plane::Clip)).into_iter().flatten();
    for plane in planes.chain(state.clip_planes().map(Plane::Eye)) {
        if !corners.iter().all(|row| plane.distance(row) >= 0.0) {
            cut(plane, corners, spare);
            std::mem::swap(corners, spare);
            if corners.len() < least {
                return false;
            }
        }
    }
    corners.iter().all(|row| row[POSITION].is_finite() && (volume == Volume::None || row[POSITION].w > 0.0))
}

fn cut(plane: Plane, corners: &Corners, out: &mut Corners) {
    out.reset(corners.stride);
    let count = corners.len();
    for corner in 0..count {
        let (from, to) = (corners.row(corner), corners.row((corner + 1) % count));
        let (from_distance, to_distance) = (plane.distance(from), plane.distance(to));
        if from_distance >= 0.0 {
            out.rows.extend(from);
            out.boundary.push(corners.boundary[corner]);
        }
        let closes_a_line = count == 2 && corner == 1;
        if (from_distance >= 0.0) != (to_distance >= 0.0) && !closes_a_line {
            // Always from the inside out, so that polygons that share the edge agree on the new corner.
            let (inside, outside, inner, outer) = match from_distance >= 0.0 {
                true => (from, to, from_distance, to_distance),
                false => (to, from, to_distance, from_distance),
            };
            let along = inner / (inner - outer);
            out.rows.extend(inside.iter().zip(outside).map(|(&a, &b)| a + (b - a) * along));
            // OpenGL 1.5, section 2.12 makes every new edge a boundary. Drivers spare the view such a frame.
            out.boundary.push(if from_distance >= 0.0 {
                matches!(plane, Plane::Eye(_))
            } else {
                corners.boundary[corner]
            });
        }
    }
}
