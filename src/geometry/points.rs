//! Points as squares and discs (OpenGL 1.5, section 3.3).

use glam::{Vec2, Vec4};

use super::clip::Corners;
use super::shade::COLOR;
use super::triangles::{COVERED, Rasterizer};
use crate::state::State;
use crate::state::enables::{Capability, set_bits};
use crate::state::limits::MAX_POINT_SIZE;

const SQUARE: [Vec2; 4] = [Vec2::new(-1.0, -1.0), Vec2::new(1.0, -1.0), Vec2::new(1.0, 1.0), Vec2::new(-1.0, 1.0)];
/// The corners of the polygon that stands for a multisampled point.
const DISC_CORNERS: usize = 24;
/// The middle of a disc, which is wholly covered.
const SOLID_POINT: Vec4 = Vec4::new(0.0, 0.0, 1.0, -1.0);

pub(super) fn are_smooth(state: &State) -> bool {
    state.is(Capability::PointSmooth) && !state.is(Capability::PointSprite) && !state.is_multisampled()
}

impl Rasterizer<'_> {
    pub(super) fn draw_point(&mut self, row: &[Vec4]) {
        let (state, points) = (self.state, &self.state.points);
        // Programs are tuned to drivers that measure along z, as fog does.
        let distance = Corners::eye(row).z.abs();
        let attenuation = points.attenuation.dot([1.0, distance, distance * distance].into());
        let derived = if state.is(Capability::VertexProgram) {
            Corners::point_size(row)
        } else {
            points.size / attenuation.sqrt()
        };
        let mut size = derived.max(points.size_min).min(points.size_max).min(MAX_POINT_SIZE);
        let mut fade = 1.0;
        if state.is_multisampled() && size < points.fade_threshold {
            (fade, size) = ((size / points.fade_threshold).powi(2), points.fade_threshold.min(MAX_POINT_SIZE));
        }
        let mut center = self.window(row);
        let is_sprite = state.is(Capability::PointSprite);
        let corner = |this: &mut Self, center: Vec2, offset: Vec2, coverage: Vec4| {
            let start = this.out.rows.len();
            this.out.rows.extend(&row[..this.varyings.stride()]);
            this.out.rows[start + COLOR].w *= fade;
            for unit in set_bits(if is_sprite { this.varyings.sprite_coords } else { 0 }) {
                let coord = Vec4::new(0.5 + offset.x.signum() / 2.0, 0.5 - offset.y.signum() / 2.0, 0.0, 1.0);
                this.out.rows[start + this.varyings.first_coord() + unit] = coord;
            }
            this.finish_row_at(center + offset, coverage);
        };
        self.out.area += size * size;
        if state.is_multisampled() && !is_sprite {
            for step in 0..DISC_CORNERS {
                let direction = Vec2::from_angle(std::f32::consts::TAU * step as f32 / DISC_CORNERS as f32);
                corner(self, center, direction * size / 2.0, SOLID_POINT);
            }
            return self.out.close_fan(DISC_CORNERS, false);
        }
        let smooth = are_smooth(state);
        if !smooth && !is_sprite {
            size = size.round_ties_even().max(1.0);
            center = if size % 2.0 == 1.0 { center.floor() + 0.5 } else { (center + 0.5).floor() };
        }
        let solid = if is_sprite { COVERED } else { SOLID_POINT };
        for direction in SQUARE {
            let offset = direction * if smooth { size / 2.0 + 0.5 } else { size.max(1.0) / 2.0 };
            // A negative length marks a disc.
            corner(self, center, offset, if smooth { offset.extend(size / 2.0).extend(-1.0) } else { solid });
        }
        self.out.close_fan(SQUARE.len(), false);
    }
}
