//! The functions that a program supplies to detail, sharpen and filter4.

use std::sync::{Arc, LazyLock};

use crate::base::Result;
use crate::state::limits::MAX_LOD_FUNCTION_POINTS;

/// F(LOD) of SGIS_detail_texture and SGIS_sharpen_texture.
#[derive(Clone, Debug, PartialEq)]
pub struct LodFunction {
    /// As the program gave them.
    pub points: Arc<[[f32; 2]]>,
    /// By rising LOD, no two alike.
    pub sorted: Arc<[[f32; 2]]>,
}

impl Default for LodFunction {
    fn default() -> Self {
        static DEFAULT: LazyLock<LodFunction> = LazyLock::new(|| LodFunction::through(&[[0.0, 0.0], [-4.0, 1.0]]));
        DEFAULT.clone()
    }
}

impl LodFunction {
    pub fn new(points: &[[f32; 2]]) -> Result<Self> {
        let count = points.len();
        ensure!(
            count <= MAX_LOD_FUNCTION_POINTS,
            InvalidValue,
            "{count} points are more than {MAX_LOD_FUNCTION_POINTS}"
        );
        Ok(Self::through(points))
    }

    fn through(points: &[[f32; 2]]) -> Self {
        // Reversed, so that of two points with one LOD the later survives.
        let usable = points.iter().rev().filter(|point| !point[0].is_nan());
        let mut sorted: Vec<_> = usable.map(|&[lod, value]| [lod.clamp(-1e30, 1e30) + 0.0, value]).collect();
        sorted.sort_by(|a, b| a[0].total_cmp(&b[0]));
        sorted.dedup_by_key(|point| point[0]);
        Self { points: points.into(), sorted: sorted.into() }
    }
}

/// The samples that SGIS_texture_filter4 keeps of its function.
pub const FILTER4_SIZE: usize = 1025;

/// f(x) at [`FILTER4_SIZE`] even steps from 0 to 2.
#[derive(Clone, Debug, PartialEq)]
pub struct Filter4(pub Arc<[f32]>);

impl Default for Filter4 {
    fn default() -> Self {
        static CATMULL_ROM: LazyLock<Filter4> = LazyLock::new(|| {
            Filter4::sample(|fraction| match 2.0 * fraction {
                x if x < 1.0 => (1.5 * x - 2.5) * x * x + 1.0,
                x => ((-0.5 * x + 2.5) * x - 4.0) * x + 2.0,
            })
        });
        CATMULL_ROM.clone()
    }
}

impl Filter4 {
    pub fn new(weights: &[f32]) -> Result<Self> {
        let steps = weights.len().saturating_sub(1);
        ensure!(
            steps.is_power_of_two(),
            InvalidValue,
            "{} weights are not one more than a power of two",
            weights.len()
        );
        Ok(Self::sample(|fraction| {
            let position = f64::from(fraction) * steps as f64;
            let (low, between) = (position as usize, position.fract() as f32);
            if between == 0.0 { weights[low] } else { weights[low] + (weights[low + 1] - weights[low]) * between }
        }))
    }

    fn sample(at_fraction: impl Fn(f32) -> f32) -> Self {
        Self((0..FILTER4_SIZE).map(|index| at_fraction(index as f32 / (FILTER4_SIZE - 1) as f32)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_later_of_two_points_with_one_lod_counts() {
        let function = LodFunction::new(&[[0.0, 0.1], [-2.0, 0.5], [-0.0, 0.9]]).unwrap();
        assert_eq!(*function.sorted, [[-2.0, 0.5], [0.0, 0.9]]);
    }

    #[test]
    fn few_weights_are_resampled_linearly() {
        let Filter4(weights) = Filter4::new(&[1.0, 0.5, 0.0]).unwrap();
        assert_eq!([weights[0], weights[256], weights[1024]], [1.0, 0.75, 0.0]);
    }
}
