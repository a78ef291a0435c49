//! Points as squares and discs (OpenGL 1.5, section 3.3).

use glam::{Vec2, Vec4};

use super::Draw;
use super::clip::{Corners, outcode};
use super::shade::{COLOR, POSITION, Shaded};
use super::triangles::{COVERED, Rasterizer};
use crate::state::State;
use crate::state::enables::{Capability, set_bits};
use crate::state::limits::MAX_POINT_SIZE;
use crate::state::vertex_row::Tail;

const SQUARE: [Vec2; 4] = [Vec2::new(-1.0, -1.0), Vec2::new(1.0, -1.0), Vec2::new(1.0, 1.0), Vec2::new(-1.0, 1.0)];
/// The corners of the polygon that stands for a multisampled point.
const DISC_CORNERS: usize = 24;
/// The middle of a disc, which is wholly covered.
const SOLID_POINT: Vec4 = Vec4::new(0.0, 0.0, 1.0, -1.0);

/// Fewer points of one pixel are not worth a pipeline of their own, which no other primitive shares.
const MIN_DOTS: usize = 128;

pub(super) fn are_smooth(state: &State) -> bool {
    state.is(Capability::PointSmooth) && !state.is(Capability::PointSprite) && !state.is_multisampled()
}

/// The middle of an aliased point's square, whose side is a whole number.
#[inline]
fn snapped(window: Vec2, is_odd: bool) -> Vec2 {
    if is_odd { window.floor() + 0.5 } else { (window + 0.5).floor() }
}

impl Rasterizer<'_> {
    /// Whether all points are squares of one size, which only the view volume clips.
    pub(super) fn has_plain_points(&self) -> bool {
        use Capability::*;
        let state = self.state;
        !state.enables.has_any([PointSmooth, PointSprite, VertexProgram, DepthClamp])
            && !state.is_multisampled()
            && state.points.attenuation == glam::Vec3::X
            && state.clip_planes().next().is_none()
            && self.out.tail == Tail::NONE
    }

    /// What [`draw_point`](Self::draw_point) gives for each of many [plain](Self::has_plain_points) points.
    pub(super) fn draw_plain_points(&mut self, shaded: &Shaded, draw: Draw<'_>) {
        let Self { state, placement, out, .. } = self;
        let size = state.points.size.max(state.points.size_min).min(state.points.size_max).min(MAX_POINT_SIZE);
        let size = size.round_ties_even().max(1.0);
        // A logic operation may have to know the triangles, and the hardware's points cover other samples.
        out.are_dots = size == 1.0
            && draw.runs.iter().map(|run| run.range.len()).sum::<usize>() >= MIN_DOTS
            && !state.is(Capability::ColorLogicOp)
            && state.surface.samples == 0;
        let (is_odd, mut next) = (size % 2.0 == 1.0, 0);
        let (offsets, indices) = match out.are_dots {
            true => (&[Vec2::ZERO][..], &[0][..]),
            false => (&SQUARE.map(|direction| direction * size / 2.0)[..], &[0, 1, 2, 0, 2, 3][..]),
        };
        draw.for_each_point(|vertex| {
            let row = shaded.row(vertex);
            let clip = row[POSITION];
            if outcode(clip) != 0 || !clip.is_finite() || clip.w <= 0.0 {
                return;
            }
            let center = snapped(state.viewport.to_window(clip).truncate().truncate(), is_odd);
            let placed = placement.place(clip);
            for &offset in offsets {
                let device = state.surface.to_device(center + offset) * placed.w;
                out.rows.push(Vec4::new(device.x, device.y, placed.z.max(0.0).min(placed.w), placed.w));
                row[POSITION + 1..].iter().for_each(|&value| out.rows.push(value));
            }
            out.indices.extend(indices.iter().map(|index| next + index));
            next += offsets.len() as u32;
            out.include(center - size / 2.0);
            out.include(center + size / 2.0);
            out.area += size * size;
        });
        out.close_segment(false);
    }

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
            center = snapped(center, size % 2.0 == 1.0);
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
