//! Passes of nothing but sprites, which a software driver can draw a third faster.
//!
//! Lavapipe draws a pair of triangles as one rectangle if the pass has BGRA colours and no depth attachment. It does not
//! check that the two agree where they meet, and it rounds their interpolation in another way. So a pass goes without
//! its depth attachment only if every pair is a true rectangle, and no rounding can change more than a last bit.

use std::ops::Range;

use glam::Vec4;

use super::frame::{Frame, Geometry, Pass, Step};
use crate::key::{Lookup, Raster, Setup};

/// Fewer triangles would not repay a second set of pipelines.
const FEWEST_TRIANGLES: usize = 2000;
/// Lavapipe cuts a longer draw into parts of 341 triangles, and looks for no pairs among an odd number.
const INDICES_A_DRAW: u32 = 1020;

/// Whether a setup needs no depth or stencil, and its colours have no steps that rounding could cross.
pub(super) fn suits(setup: &Setup) -> bool {
    let interface = &setup.shader.interface;
    let is_plain = |lookup: &Lookup| !lookup.has_sampling() && !lookup.has_post();
    let mut samplers = setup.bindings.iter().filter_map(|binding| binding.sampler);
    (setup.pipeline.depth.is_none() && setup.pipeline.stencil.is_none())
        && (interface.raster == Raster::Plain && !interface.alpha_test && !interface.logic_op)
        && interface.lookups.iter().all(is_plain)
        && samplers.all(|sampler| sampler.min_linear && sampler.mag_linear)
}

pub(super) fn mark_passes(frame: &mut Frame) {
    let Frame { steps, batches, states, vertices, .. } = frame;
    for step in steps {
        let Step::Pass(pass) = step else { continue };
        // The indices and the stride of each batch whose state suits.
        let mut suitable =
            batches[pass.batches.clone()].iter().map(|batch| match (&batch.geometry, &states[batch.state]) {
                (Geometry::Streamed(indices), state) if state.suits_sprites => Some((indices, state.program.stride)),
                _ => None,
            });
        let triangles = suitable.clone().map(|batch| Some(batch?.0.len() / 3));
        pass.is_sprites = has_fitting_target(pass)
            && triangles.sum::<Option<usize>>() >= Some(FEWEST_TRIANGLES)
            && suitable.all(|batch| batch.is_some_and(|(indices, stride)| are_rectangles(indices, vertices, stride)));
    }
}

/// Draws rectangles in pieces in which the driver finds them.
pub(super) fn draw(pass: &mut wgpu::RenderPass<'_>, indices: Range<u32>) {
    for start in indices.clone().step_by(INDICES_A_DRAW as usize) {
        pass.draw_indexed(start..indices.end.min(start + INDICES_A_DRAW), 0, 0..1);
    }
}

fn has_fitting_target(pass: &Pass) -> bool {
    let surface = &pass.attachments.surface;
    surface.bgra && surface.samples == 0 && pass.draw_buffers != [true; 2] && pass.counter.is_none()
}

fn are_rectangles(indices: &[u32], rows: &[Vec4], stride: usize) -> bool {
    let row = |vertex: u32| &rows[vertex as usize * stride..][..stride];
    let is_rectangle = |pair| {
        let corners = join(pair, |a, b| a == b).or_else(|| join(pair, |a, b| row(a) == row(b)));
        let positions = corners.map(|corners| corners.map(|vertex| rows[vertex as usize * stride]));
        positions.is_some_and(|positions| is_upright(positions) && positions.into_iter().all(escapes_clipping))
    };
    let (pairs, rest) = indices.as_chunks();
    rest.is_empty() && pairs.iter().all(is_rectangle)
}

/// The corners, in order, of the quad that two triangles make by sharing an edge.
#[inline]
fn join(&[a, b, c, d, e, f]: &[u32; 6], is_same: impl Fn(u32, u32) -> bool) -> Option<[u32; 4]> {
    [[a, b, c], [b, c, a], [c, a, b]].into_iter().find_map(|[near, start, end]| {
        let shares_edge = |&[_, from, to]: &[u32; 3]| is_same(from, end) && is_same(to, start);
        [[d, e, f], [e, f, d], [f, d, e]].into_iter().find(shares_edge).map(|[far, ..]| [near, start, far, end])
    })
}

/// Whether a quad's sides run along the axes, with no perspective.
#[inline]
fn is_upright([a, b, c, d]: [Vec4; 4]) -> bool {
    let goes_round = |b: Vec4, d: Vec4| a.y == b.y && b.x == c.x && c.y == d.y && d.x == a.x;
    (goes_round(b, d) || goes_round(d, b)) && [b.w, c.w, d.w] == [a.w; 3]
}

/// Clipping would upset the pairs. The driver does without it as far as twice the target's size.
#[inline]
fn escapes_clipping(position: Vec4) -> bool {
    let (low, high) = (Vec4::new(-2.0, -2.0, 0.0, 0.0), Vec4::new(2.0, 2.0, 1.0, 1.0));
    (position.cmpge(low * position.w) & position.cmple(high * position.w)).all()
}
