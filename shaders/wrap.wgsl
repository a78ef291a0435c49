//! Wrapping, in texels (OpenGL 1.5, section 3.8.7). Vectors run over s, t, r and q.

// A rectangle's s and t count texels. They grow by a few last bits, so that a whole number stays in its own texel.
fn rectangle_place(coord: vec4f, size: vec2u) -> vec4f {
    return vec4f(coord.xy * 1.0000005 / vec2f(size), coord.z, 0.0);
}

// The centre of the texel there, for a nearest filter. Some samplers keep too few bits to find it at its very edge.
fn snapped_rectangle_place(coord: vec4f, size: vec2u) -> vec4f {
    return vec4f((floor(coord.xy * 1.0000005) + 0.5) / vec2f(size), coord.z, 0.0);
}

// The first step of EXT_texture_mirror_clamp's modes. The clamp of the far edge follows as for any other mode.
fn mirror_once(s: Sampling, place: vec4f, level: f32) -> vec4f {
    let is_mirrored = (vec4u(s.mirrored_axes) & vec4u(1u, 2u, 4u, 8u)) != vec4u(0u);
    return select(place, max(abs(place), 0.5 / level_size(s, level)), is_mirrored);
}

// CLAMP, for a sampler that clamps to the border.
fn clamped(place: vec2f, reach: vec2f) -> vec2f {
    return clamp(place, 0.5 - reach, 0.5 + reach);
}

// A coordinate in texels, clamped as the wrap mode asks. A nearest filter is a linear one at a texel's centre.
fn texel_position(s: Sampling, place: vec4f, size: vec4f, is_nearest: bool) -> vec4f {
    let position = select(vec4f(0.5), place * size, s.axes != vec4f(0.0));
    // CLAMP reaches the border only by blending.
    let margin = select(s.margin, vec4f(-0.5), vec4<bool>(is_nearest) & (s.margin == vec4f(0.0)));
    return clamp(select(position, floor(position) + 0.5, is_nearest), -margin, size + margin);
}

// For whole or half-way values, which the added quarter keeps clear of a divider's rounding.
fn modulo(value: vec4f, period: vec4f) -> vec4f {
    return value - period * floor((value + 0.25) / period);
}

// The texel that an index stands for. It lies outside the image only where the border shows.
fn wrap_index(s: Sampling, index: vec4f, size: vec4f) -> vec4f {
    let twice = modulo(index, 2.0 * size);
    var wrapped = select(index, clamp(index, vec4f(0.0), size - 1.0), s.wrap == vec4u(WRAP_EDGE));
    wrapped = select(wrapped, select(twice, twice - size, twice >= size), s.wrap == vec4u(WRAP_REPEAT));
    return select(wrapped, min(twice, 2.0 * size - 1.0 - twice), s.wrap == vec4u(WRAP_MIRROR));
}

// Adds the border colour to what a linear filter gave with its coordinates clamped to the edge.
// That is exact: all taps outside have one colour, and those inside keep their proportions.
fn with_border(s: Sampling, inner: vec4f, position: vec4f, size: vec4f) -> vec4f {
    let inside = select(vec4f(1.0), saturate(min(position, size - position) + 0.5), s.wrap == vec4u(WRAP_BORDER));
    return mix(s.border_color, inner, inside.x * inside.y * inside.z * inside.w);
}

// A share of a coordinate that keeps a sampler which truncates its weights from blending at a texel's very centre.
// One with fine weights blends all of it in, so it is no more than a few last bits.
const NUDGE = 1.0 / 2097152.0;

// One level, by a sampler that filters linearly and repeats, mirrors or clamps to the edge.
fn filtered_N(place: vec4f, level: f32, is_nearest: bool) -> vec4f {
    let s = values.sampling_N;
    let size = level_size(s, level);
    let position = texel_position(s, place, size, is_nearest);
    let nudge = min(NUDGE * (abs(position) + size), vec4f(1.0 / 1024.0));
    let at = (position + select(vec4f(0.0), nudge, is_nearest)) / size;
    return with_border(s, sample_level_N(vec4f(at.xyz, place.w), level), position, size);
}
