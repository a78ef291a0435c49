//! Evaluator maps.

use texenv::{Context, MapAxis, MapTarget, Query, Result};

use super::arguments::{size, values};
use super::number::{Number, floats};

pub fn axis<T: Number>(domain: [T; 2], stride: i32, order: i32) -> Result<MapAxis> {
    Ok(MapAxis { domain: floats(domain), stride: size(stride)?, order: size(order)? })
}

/// Defines a curve or a surface, from a copy of its control points as floats with nothing between them.
///
/// # Safety
/// `points` is null or holds the map that the other arguments describe, if they describe one.
pub unsafe fn define<T: Number, const N: usize>(
    gl: &mut Context,
    target: MapTarget,
    mut axes: [MapAxis; N],
    points: *const T,
) -> Result<Result> {
    let (components, max_order) = (target.components(), gl.get(Query::MaxEvalOrder).map_or(0, |max| max.int() as u32));
    let mut packed = Vec::new();
    // Other arguments are for the library to refuse, and nothing may be read for them.
    if axes.iter().all(|axis| (1..=max_order).contains(&axis.order) && axis.stride as usize >= components) {
        let along = |axis: MapAxis| (0..axis.order as usize).map(move |step| step.saturating_mul(axis.stride as usize));
        let starts = axes.iter().fold(vec![0], |starts: Vec<usize>, &axis| {
            starts.iter().flat_map(|&start| along(axis).map(move |offset| start.saturating_add(offset))).collect()
        });
        // SAFETY: the caller's promise.
        let points = unsafe { values(points, starts[starts.len() - 1].saturating_add(components)) }?;
        packed.extend(starts.iter().flat_map(|&start| &points[start..][..components]).map(|value| value.float()));
        axes.iter_mut().rev().fold(components as u32, |stride, axis| {
            axis.stride = stride;
            stride * axis.order
        });
    }
    Ok(if N == 1 { gl.map1(target, axes[0], &packed) } else { gl.map2(target, axes[0], axes[N - 1], &packed) })
}
