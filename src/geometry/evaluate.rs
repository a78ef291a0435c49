//! Evaluators (OpenGL 1.5, section 5.1).

use glam::Vec4;

use crate::state::State;
use crate::state::current::Slot;
use crate::state::enables::Capability;
use crate::state::evaluator::{Map, MapKind, MapTarget};
use crate::state::limits::MAX_EVAL_ORDER;

/// The point of a Bézier curve at `t` and its derivative, by de Casteljau's scheme.
fn curve(controls: impl Iterator<Item = Vec4>, t: f32) -> [Vec4; 2] {
    let mut points = [Vec4::ZERO; MAX_EVAL_ORDER];
    let order = points.iter_mut().zip(controls).map(|(slot, control)| *slot = control).count();
    let mut slope = Vec4::ZERO;
    for left in (1..order).rev() {
        slope = (points[1] - points[0]) * (order - 1) as f32;
        for n in 0..left {
            points[n] = points[n] * (1.0 - t) + points[n + 1] * t;
        }
    }
    [points[0], slope]
}

/// The point of a map at (u, v), and its derivatives along u and v.
fn patch(map: &Map, at: [f32; 2]) -> [Vec4; 3] {
    let spans = map.domains.map(|[from, to]| to - from);
    let [u, v] = [0, 1].map(|axis| (at[axis] - map.domains[axis][0]) / spans[axis]);
    let mut rows = [[Vec4::ZERO; 2]; MAX_EVAL_ORDER];
    for (row, controls) in rows.iter_mut().zip(map.points.chunks_exact(map.orders[1])) {
        *row = curve(controls.iter().copied(), v);
    }
    let across = |part: usize| curve(rows[..map.orders[0]].iter().map(|row| row[part]), u);
    let [point, along_u] = across(0);
    [point, along_u / spans[0], across(1)[0] / spans[1]]
}

/// The enabled maps of one or of two parameters.
pub struct Evaluator<'a> {
    pub state: &'a State,
    pub parameters: usize,
}

impl Evaluator<'_> {
    fn map(&self, kind: MapKind, set: usize) -> Option<&Map> {
        let target = MapTarget::new(self.parameters, kind);
        let enabled = match target.is_tex_coord() {
            true => self.state.texturing.switches.maps[target as usize] >> set & 1 != 0,
            false => self.state.is(target.capability()),
        };
        enabled.then(|| self.state.maps.get(target, set))
    }

    /// Hands `attribute` what the maps generate, and returns the position if a vertex map is enabled.
    pub fn evaluate(&self, at: [f32; 2], mut attribute: impl FnMut(Slot, Vec4)) -> Option<Vec4> {
        use MapKind::*;
        let [position, along_u, along_v] = patch(self.map(Vertex4, 0).or(self.map(Vertex3, 0))?, at);
        for (kind, slot) in [(Color, Slot::COLOR), (Normal, Slot::NORMAL)] {
            if let Some(map) = self.map(kind, 0) {
                attribute(slot, patch(map, at)[0]);
            }
        }
        for set in 0..self.state.texturing.units.len() {
            if let Some(map) = [TexCoord4, TexCoord3, TexCoord2, TexCoord1].iter().find_map(|&kind| self.map(kind, set))
            {
                attribute(Slot::tex_coord(set), patch(map, at)[0]);
            }
        }
        if self.parameters == 2 && self.state.is(Capability::AutoNormal) {
            // The quotient rule, without its positive denominator.
            let tangent = |along: Vec4| (along * position.w - position * along.w).truncate();
            let normal = tangent(along_u).cross(tangent(along_v));
            // ARB_vertex_program leaves a normal its length.
            let is_programmed = self.state.is(Capability::VertexProgram);
            let scaled = if is_programmed { normal / position.w.powi(4) } else { normal.normalize_or_zero() };
            attribute(Slot::NORMAL, scaled.extend(0.0));
        }
        Some(position)
    }
}
