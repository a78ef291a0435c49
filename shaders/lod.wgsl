//! The level of detail, and the levels that it chooses (OpenGL 1.5, section 3.8.8).

// From the derivatives of the coordinates along the window's x and y.
fn level_of_detail(s: Sampling, along_x: vec4f, along_y: vec4f) -> f32 {
    let x = along_x * s.lod_scale;
    let y = along_y * s.lod_scale;
    let lod = 0.5 * log2(max(max(dot(x, x), dot(y, y)), 1e-30)) + s.bias;
    return min(max(lod, s.min_lod), s.max_lod);
}

// The derivatives that stand for a fragment's scale factor.
struct Footprint {
    along_x: vec4f,
    along_y: vec4f,
}

// A step of one texel, less a little so that rounding cannot turn it into minification.
fn one_texel(s: Sampling) -> vec4f {
    return vec4f(0.9999 / s.lod_scale.x, 0.0, 0.0, 0.0);
}

// A point's is `at_point`, and a line's is the rate along it. `shape` is as for `coverage`, and flat on a polygon.
fn footprint_of(shape: vec4f, at_point: vec4f, along_x: vec4f, along_y: vec4f) -> Footprint {
    let along = vec2f(dpdx(shape.y), dpdy(shape.y));
    let steepness = dot(along, along);
    let rate = select((along_x * along.x + along_y * along.y) / max(steepness, 0.25), at_point, shape.w < 0.0);
    let is_area = steepness < 0.25 && shape.w >= 0.0;
    return Footprint(select(rate, along_x, is_area), select(vec4f(0.0), along_y, is_area));
}

fn is_magnified(s: Sampling, lod: f32) -> bool {
    return lod <= s.switch_over;
}

// The setting for magnification or for minification, whichever applies.
fn by_lod(s: Sampling, lod: f32, settings: vec2u) -> bool {
    return select(settings.y, settings.x, is_magnified(s, lod)) != 0u;
}

// The level to read. Its fraction is the share of the next.
fn choose_level(s: Sampling, lod: f32) -> f32 {
    let level = select(ceil(lod + 0.5) - 1.0, lod, s.blends_levels != 0u);
    return select(clamp(level, s.first_level, s.last_level), s.first_level, is_magnified(s, lod));
}

// The level of detail to hand to a sampler, which magnifies only up to 0.
fn sampler_lod(s: Sampling, lod: f32) -> f32 {
    return select(lod, 0.0, is_magnified(s, lod));
}

fn level_size(s: Sampling, level: f32) -> vec4f {
    // 2^-level from its exponent bits, which is exact where exp2 is not.
    let factor = bitcast<f32>((127 - i32(level)) << 23u);
    return max(floor(s.size * factor), vec4f(1.0));
}
