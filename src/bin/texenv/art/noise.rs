//! Repeatable randomness: hashes, gradient noise and cells.

use texenv::glam::{IVec2, IVec3, Vec2, Vec3, ivec2, ivec3, vec3};

/// Three independent numbers in 0..1 for a lattice point.
pub fn random3(point: IVec3) -> Vec3 {
    let [x, y, z] = point.as_uvec3().to_array();
    let mut bits = x.wrapping_mul(0x9E37_79B1) ^ y.wrapping_mul(0x85EB_CA77) ^ z.wrapping_mul(0xC2B2_AE3D);
    bits = (bits ^ (bits >> 15)).wrapping_mul(0x2C1B_3C6D);
    bits = (bits ^ (bits >> 13)).wrapping_mul(0x297A_2D39);
    vec3((bits >> 22) as f32, (bits >> 12 & 1023) as f32, (bits >> 2 & 1023) as f32) / 1024.0
}

/// Three numbers in 0..1 for the unit square that holds a point.
pub fn random(at: Vec2, seed: i32) -> Vec3 {
    random3(square_of(at).extend(seed))
}

/// `floor`, without the call to the maths library that it costs on a plain x86-64.
fn square_of(at: Vec2) -> IVec2 {
    let truncated = at.as_ivec2();
    truncated - IVec2::from(at.cmplt(truncated.as_vec2()))
}

fn mix(from: f32, to: f32, t: f32) -> f32 {
    from + (to - from) * (t * t * (3.0 - 2.0 * t))
}

/// Noise in about -1..1 that repeats over the unit square, with `waves` bumps along each side.
pub fn tiled(at: Vec2, waves: [i32; 2], seed: i32) -> f32 {
    let waves = IVec2::from(waves);
    let at = at * waves.as_vec2();
    let square = square_of(at);
    let inside = at - square.as_vec2();
    let low = square.rem_euclid(waves);
    let corner = |x, y| {
        let point = low + ivec2(x, y);
        let slope = random3(IVec2::select(point.cmpeq(waves), IVec2::ZERO, point).extend(seed)).truncate() - 0.5;
        slope.dot(inside - ivec2(x, y).as_vec2())
    };
    3.5 * mix(mix(corner(0, 0), corner(1, 0), inside.x), mix(corner(0, 1), corner(1, 1), inside.x), inside.y)
}

/// Octaves of [`tiled`] noise, each twice as fine and half as strong as the last.
pub fn fractal(at: Vec2, waves: [i32; 2], octaves: i32, seed: i32) -> f32 {
    let octave = |index: i32| tiled(at, waves.map(|count| count << index), seed * 16 + index) / (1 << index) as f32;
    0.7 * (0..octaves).map(octave).sum::<f32>()
}

/// Noise in about -1..1 that fills space, with bumps one unit apart.
pub fn solid(at: Vec3) -> f32 {
    let cube = square_of(at.truncate()).extend(square_of(Vec2::splat(at.z)).x);
    let inside = at - cube.as_vec3();
    let corner = |x, y, z| (random3(cube + ivec3(x, y, z)) - 0.5).dot(inside - ivec3(x, y, z).as_vec3());
    let edge = |y, z| mix(corner(0, y, z), corner(1, y, z), inside.x);
    let face = |z| mix(edge(0, z), edge(1, z), inside.y);
    3.5 * mix(face(0), face(1), inside.z)
}

/// Octaves of [`solid`] noise.
pub fn solid_fractal(at: Vec3, octaves: i32) -> f32 {
    let octave = |index: i32| solid(at * 2.03_f32.powi(index) + 7.3 * index as f32) * 0.54_f32.powi(index);
    0.7 * (0..octaves).map(octave).sum::<f32>()
}

/// The nearest of a scattering of points, one to each unit square.
pub struct Cell {
    /// From the cell's point to the place that was asked about.
    pub offset: Vec2,
    /// Roughly the distance to the next cell.
    pub margin: f32,
    /// Three numbers in 0..1 that belong to the cell.
    pub random: Vec3,
}

/// The [`Cell`] around a place.
pub fn cell(at: Vec2, seed: i32) -> Cell {
    nearest_cell(at, |square| random3(square.extend(seed)))
}

/// As [`cell`], for a scattering that repeats after `period` squares.
pub fn tiled_cell(at: Vec2, period: i32, seed: i32) -> Cell {
    nearest_cell(at, |square| random3(square.rem_euclid(IVec2::splat(period)).extend(seed)))
}

fn nearest_cell(at: Vec2, random_of: impl Fn(IVec2) -> Vec3) -> Cell {
    // The points keep to the middle of their squares, so that the four nearest squares settle it.
    let first = square_of(at - 0.5);
    let mut nearest = Cell { offset: Vec2::splat(9.0), margin: 0.0, random: Vec3::ZERO };
    let mut second = f32::MAX;
    for square in [ivec2(0, 0), ivec2(1, 0), ivec2(0, 1), ivec2(1, 1)].map(|step| first + step) {
        let random = random_of(square);
        let offset = at - square.as_vec2() - 0.25 - 0.5 * random.truncate();
        second = second.min(offset.length_squared().max(nearest.offset.length_squared()));
        if offset.length_squared() < nearest.offset.length_squared() {
            nearest = Cell { offset, margin: 0.0, random };
        }
    }
    Cell { margin: (second.sqrt() - nearest.offset.length()) / 2.0, ..nearest }
}
