//! Flat shading and back colours for triangles that share their vertices.

use glam::Vec4;

use super::assemble::{orientation, side_of};
use super::shade::{COLOR, POSITION, SECONDARY, Shaded, Varyings};
use crate::state::State;
use crate::state::lighting::ShadeModel;

impl Shaded {
    /// Points each corner at a row with the colours that it has in its triangle, which is a copy if they differ.
    /// `latest` is room for the last copy of each vertex, which the next triangle can often use too.
    pub fn recolor(&mut self, state: &State, varyings: &Varyings, indices: &mut [u32], latest: &mut Vec<u32>) {
        let is_flat = state.lighting.shade_model == ShadeModel::Flat;
        latest.clear();
        latest.extend(0..(self.rows.len() / self.stride) as u32);
        for corners in indices.as_chunks_mut::<3>().0 {
            let area = || orientation(corners.map(|vertex| self.row(vertex)[POSITION]));
            let is_back = !self.back_colors.is_empty() && side_of(area(), state.polygons.front_face) == 1;
            if !is_flat && !is_back {
                continue;
            }
            let provoking = corners[0];
            for corner in corners {
                let source = if is_flat { provoking } else { *corner };
                let [primary, secondary] =
                    if is_back { self.back_colors[source as usize] } else { self.colors(varyings, source) };
                let wanted = [primary, self.secondary_at(varyings, *corner, secondary)];
                let copy = &mut latest[*corner as usize];
                if self.colors(varyings, *copy) != wanted {
                    *copy = self.add_copy(varyings, *corner, wanted);
                }
                *corner = *copy;
            }
        }
    }

    #[inline]
    fn colors(&self, varyings: &Varyings, vertex: u32) -> [Vec4; 2] {
        let row = self.row(vertex);
        [row[COLOR], if varyings.secondary { row[SECONDARY] } else { Vec4::ZERO }]
    }

    /// Another secondary colour for a vertex, which keeps its own fog distance.
    #[inline]
    fn secondary_at(&self, varyings: &Varyings, vertex: u32, color: Vec4) -> Vec4 {
        match (varyings.secondary, varyings.secondary_alpha) {
            (false, _) => Vec4::ZERO,
            (true, false) => color.with_w(self.row(vertex)[SECONDARY].w),
            (true, true) => color,
        }
    }

    #[inline]
    fn add_copy(&mut self, varyings: &Varyings, vertex: u32, [primary, secondary]: [Vec4; 2]) -> u32 {
        let (from, to) = (vertex as usize * self.stride, self.rows.len());
        self.rows.extend_from_within(from..from + self.stride);
        self.rows[to + COLOR] = primary;
        if varyings.secondary {
            self.rows[to + SECONDARY] = secondary;
        }
        (to / self.stride) as u32
    }
}
