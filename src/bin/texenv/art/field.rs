//! A costly function of the unit square, tabulated once.

use texenv::glam::{FloatExt, UVec2, Vec2, vec2};

use super::tabulate;

/// Numbers on a grid that repeats over the unit square.
pub struct Field {
    size: UVec2,
    values: Vec<f32>,
}

impl Field {
    /// The sides must be powers of two.
    pub fn new(size: [u32; 2], value: impl Fn(Vec2) -> f32 + Sync) -> Self {
        debug_assert!(size.iter().all(|side| side.is_power_of_two()));
        let size = UVec2::from(size);
        Self { size, values: tabulate(size, |cell| value((cell.as_vec2() + 0.5) / size.as_vec2())) }
    }

    /// The interpolated value.
    pub fn at(&self, at: Vec2) -> f32 {
        let at = at * self.size.as_vec2() - 0.5;
        let low = at.floor();
        let (cell, inside) = (low.as_ivec2().as_uvec2(), at - low);
        let value = |x, y| {
            let cell = cell.wrapping_add(UVec2::new(x, y)) & (self.size - 1);
            self.values[(cell.y * self.size.x + cell.x) as usize]
        };
        value(0, 0).lerp(value(1, 0), inside.x).lerp(value(0, 1).lerp(value(1, 1), inside.x), inside.y)
    }

    /// The rate of change along each axis.
    pub fn slope(&self, at: Vec2) -> Vec2 {
        let step = 0.5 / self.size.as_vec2();
        let rise = |step: Vec2| self.at(at + step) - self.at(at - step);
        vec2(rise(step * Vec2::X), rise(step * Vec2::Y)) * self.size.as_vec2()
    }
}
