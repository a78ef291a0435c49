//! Depth clamp, for which WebGPU needs an optional feature.
//!
//! What lies past the near or the far plane is cut off and pressed flat against that plane. A primitive that stays
//! between them is left as it is, so a shadow volume's caps have the very depths of the faces that they cover.

use glam::Vec4;

use super::clip::Corners;
use super::shade::POSITION;

pub(super) fn is_between_near_and_far(position: Vec4) -> bool {
    position.z.abs() <= position.w
}

/// Presses each corner that lies past a plane against it. That is all that feedback and selection need.
pub(super) fn clamp_corners(corners: &mut Corners) {
    flatten(corners, [-1.0, 1.0]);
}

fn flatten(corners: &mut Corners, [low, high]: [f32; 2]) {
    for row in corners.rows.chunks_exact_mut(corners.stride) {
        let position = &mut row[POSITION];
        position.z = position.z.max(low * position.w).min(high * position.w);
    }
}

/// Hands `each` the parts of a line or polygon, in the order in which a line runs through them.
pub(super) fn for_each_part(corners: &Corners, mut each: impl FnMut(&Corners)) {
    if corners.iter().all(|row| is_between_near_and_far(row[POSITION])) {
        return each(corners);
    }
    let [beyond_near, rest] = split(corners, -1.0);
    let [beyond_far, between] = split(&rest, 1.0);
    let depth = |corner: usize| corners.row(corner)[POSITION].z / corners.row(corner)[POSITION].w;
    let mut parts = [(beyond_near, [-1.0; 2]), (between, [-1.0, 1.0]), (beyond_far, [1.0; 2])];
    if depth(0) > depth(corners.len() - 1) {
        parts.reverse();
    }
    for (mut part, range) in parts.into_iter().filter(|(part, _)| part.len() >= corners.len().min(3)) {
        flatten(&mut part, range);
        each(&part);
    }
}

/// What lies beyond the plane z = `side` × w, and the rest. Both get the same new corners, so no crack opens.
fn split(corners: &Corners, side: f32) -> [Corners; 2] {
    let mut parts = [(); 2].map(|()| Corners { stride: corners.stride, ..Corners::default() });
    let distance = |row: &[Vec4]| row[POSITION].w - side * row[POSITION].z;
    let count = corners.len();
    for corner in 0..count {
        let (from, to) = (corners.row(corner), corners.row((corner + 1) % count));
        let is_inside = distance(from) >= 0.0;
        parts[usize::from(is_inside)].push(from.iter().copied());
        let closes_a_line = count == 2 && corner == 1;
        if is_inside != (distance(to) >= 0.0) && !closes_a_line {
            let (inside, outside) = if is_inside { (from, to) } else { (to, from) };
            let along = distance(inside) / (distance(inside) - distance(outside));
            parts.iter_mut().for_each(|part| part.push(inside.iter().zip(outside).map(|(&a, &b)| a + (b - a) * along)));
        }
    }
    parts
}
