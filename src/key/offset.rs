//! Polygon offset, which acts on each fragment's window depth (OpenGL 1.5, section 3.5.5).
//!
//! The shader adds it, so that the factor and the units build no pipeline. A shader has one depth for all of a pixel's
//! samples, though, so a multisampled target takes the hardware's bias.

use glam::{Vec2, Vec4};

use crate::state::State;
use crate::state::enables::Capability;
use crate::state::raster::PolygonMode;
use crate::state::surface::Placement;

/// Where a shader takes its offset from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Offset {
    /// The slope of its own triangle.
    Slope,
    /// Its vertices, which know the slope of the polygon that they outline.
    Given,
}

/// The hardware's offset. The slope's factor is held as bits, so that it can be hashed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct DepthBias {
    pub constant: i32,
    pub slope: u32,
}

impl DepthBias {
    pub(super) fn of(state: &State) -> Self {
        let Vec2 { x: factor, y: units } = state.offset_factors();
        let steps = (units / state.surface.depth_step()).clamp(-1e9, 1e9);
        Self { constant: steps.abs().ceil().copysign(steps) as i32, slope: factor.to_bits() }
    }
}

/// Whether the depth range is one value, to which a driver may clamp what a shader writes.
/// The hardware then gets the whole range, and the shader that value.
pub(super) fn has_flat_range(state: &State) -> bool {
    state.viewport.near == state.viewport.far
}

/// The fragment uniforms `offset` and `depth_scale_and_base`, which are zero while no offset is enabled.
pub(super) fn values(state: &State) -> (Vec4, Vec4) {
    if !PolygonMode::ALL.iter().any(|&mode| state.offsets(mode)) {
        return Default::default();
    }
    let (factors, [near, far]) = (state.offset_factors(), Placement::depth_range(&state.viewport, &state.surface));
    let scale_and_base = if has_flat_range(state) { Vec4::Y * near } else { Vec4::X };
    let [least, most] = if state.is(Capability::DepthClamp) { [near, far] } else { [0.0, 1.0] };
    (Vec4::new(factors.x, factors.y, least, most), scale_and_base)
}

/// `depth_scale_and_base` for a fragment program that reads its depth or writes it.
/// What it writes may lie outside the depth range, so the hardware then gets the whole one.
pub(super) fn depth_scales_for_program(state: &State, writes_depth: bool) -> Vec4 {
    let [low, high] = Placement::depth_range(&state.viewport, &state.surface);
    let (scale, base) = if writes_depth || has_flat_range(state) { (high - low, low) } else { (1.0, 0.0) };
    let [near, far] = [0.0, 1.0].map(|depth| state.surface.stored_depth(depth));
    Vec4::new(scale, base, far - near, near)
}
