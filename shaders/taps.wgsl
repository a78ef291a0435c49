//! Filters that load each texel: for borders, deep and depth formats, and filter4.

fn shadow(s: Sampling, reference: f32, depth: f32) -> vec4f {
    let r = saturate(reference);
    let passes = select(select(s.comparison.z, s.comparison.y, r == depth), s.comparison.x, r < depth);
    return vec4f(mix(s.comparison.w, 1.0, passes));
}

// The texel or the border at an index, compared with r where the texture asks for that.
fn tap_N(place: vec4f, index: vec4f, size: vec4f, level: f32) -> vec4f {
    let s = values.sampling_N;
    let border = s.border * s.axes;
    let wrapped = wrap_index(s, index, size);
    let stored = clamp(wrapped, -border, size - 1.0 + border);
    let texel = load_N(vec4i(stored + border), i32(level), i32(place.w));
    return compare_N(place.z, select(s.border_color, texel, all(stored == wrapped)));
}

// A nearest or linear filter over the 2, 4, 8 or 16 texels around a place.
fn linear_taps_N(place: vec4f, level: f32, is_nearest: bool, taps: u32) -> vec4f {
    let s = values.sampling_N;
    let size = level_size(s, level);
    let position = texel_position(s, place, size, is_nearest) - 0.5;
    let fraction = fract(position);
    var sum = vec4f(0.0);
    for (var tap = 0u; tap < taps; tap++) {
        let is_high = (vec4u(tap) & vec4u(1u, 2u, 4u, 8u)) != vec4u(0u);
        let weights = select(1.0 - fraction, fraction, is_high);
        let index = floor(position) + select(vec4f(0.0), vec4f(1.0), is_high);
        sum += weights.x * weights.y * weights.z * weights.w * tap_N(place, index, size, level);
    }
    return sum;
}

fn table_value(index: u32) -> f32 {
    return bitcast<f32>(tables[index]);
}

// SGIS_texture_filter4's f, from its 1025 samples.
fn filter4_weight(s: Sampling, distance: f32) -> f32 {
    let position = abs(distance) * 512.0;
    let low = min(floor(position), 1023.0);
    let index = s.filter4_table + u32(low);
    return mix(table_value(index), table_value(index + 1u), position - low);
}

// Filter4 over 4 texels of a 1D image, or 16 of a 2D one.
fn filter4_taps_N(place: vec4f, taps: u32) -> vec4f {
    let s = values.sampling_N;
    let position = texel_position(s, place, s.size, false) - 0.5;
    var sum = vec4f(0.0);
    for (var tap = 0u; tap < taps; tap++) {
        let step = (vec4f(f32(tap % 4u), f32(tap / 4u), 0.0, 0.0) - 1.0) * s.axes;
        let distance = step - fract(position);
        let weight = filter4_weight(s, distance.x) * select(1.0, filter4_weight(s, distance.y), taps > 4u);
        sum += weight * tap_N(place, floor(position) + step, s.size, 0.0);
    }
    return saturate(sum);
}

// Where a level starts along z in a bordered 3D image's stack. `Shape::Stack` is stored by the same sum.
fn stack_origin(s: Sampling, level: i32) -> i32 {
    let twice = 2 * i32(s.size.z);
    return twice - (twice >> u32(level)) + 3 * level;
}
