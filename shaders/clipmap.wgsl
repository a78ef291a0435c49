//! SGIX_clipmap: levels that hold only a window of a very large mipmap.

// The first texel of a level's window.
fn window_corner(clipmap: Clipmap, level: f32) -> vec2f {
    return vec2f(clipmap.center >> vec2u(u32(level))) - floor(clipmap.window / 2.0);
}

fn holds_taps(s: Sampling, clipmap: Clipmap, place: vec4f, level: f32) -> bool {
    let low = floor(place.xy * level_size(s, level).xy - 0.5) - window_corner(clipmap, level);
    let frame = clipmap.frame * clipmap.window / 2.0;
    return u32(level) >= clipmap.first_whole || (all(low >= frame) && all(low + 2.0 <= clipmap.window - frame));
}

// The two columns and the two rows that a filter reads, as (x0, y0, x1, y1), and the shares of the second ones.
struct ClipmapTaps {
    indices: vec4f,
    fraction: vec2f,
    is_border: vec4<bool>,
}

// Only magnification obeys the wrap modes.
fn find_taps(s: Sampling, place: vec4f, level: f32, magnifies: bool, is_nearest: bool) -> ClipmapTaps {
    let size = level_size(s, level);
    let position = select(place * size, texel_position(s, place, size, is_nearest), magnifies) - 0.5;
    let low = floor(position);
    let wrapped = vec4f(wrap_index(s, low, size).xy, wrap_index(s, low + 1.0, size).xy);
    let is_border = vec4<bool>(magnifies) & ((wrapped < vec4f(0.0)) | (wrapped >= size.xyxy));
    return ClipmapTaps(select(low.xyxy + vec4f(0.0, 0.0, 1.0, 1.0), wrapped, magnifies), fract(position.xy), is_border);
}

// Whether the LOD asks for magnification and the first level holds the texels of a linear filter.
// A window may reach round the edge of the map.
fn clipmap_magnifies(s: Sampling, clipmap: Clipmap, place: vec4f, lod: f32) -> bool {
    let taps = find_taps(s, place, s.first_level, true, false);
    let inside = modulo(taps.indices - window_corner(clipmap, s.first_level).xyxy, level_size(s, s.first_level).xyxy);
    let frame = clipmap.frame * clipmap.window.xyxy / 2.0;
    let is_held = taps.is_border | ((inside >= frame) & (inside + 1.0 <= clipmap.window.xyxy - frame));
    return is_magnified(s, lod) && (u32(s.first_level) >= clipmap.first_whole || all(is_held));
}

// Where the clipmap is not magnified: the level that the LOD chooses, raised to the first that holds the texels.
fn clipmap_level(s: Sampling, clipmap: Clipmap, place: vec4f, lod: f32) -> f32 {
    var level = choose_level(s, lod) + f32(is_magnified(s, lod));
    let last = f32(clipmap.first_whole);
    while level < last && !holds_taps(s, clipmap, place, floor(level)) {
        level = floor(level) + 1.0;
    }
    return level;
}

fn clipmap_taps_N(place: vec4f, level: f32, magnifies: bool) -> vec4f {
    let clipmap = values.clipmap_N;
    let taps = find_taps(values.sampling_N, place, level, magnifies, values.sampling_N.is_nearest.x != 0u);
    let is_clipped = u32(level) < clipmap.first_whole;
    let offset = vec2f((clipmap.offset >> vec2u(u32(level))) % vec2u(clipmap.window));
    let shift = select(vec2f(0.0), offset - window_corner(clipmap, level), is_clipped);
    // Every size is a power of two.
    let mask = vec2i(select(level_size(values.sampling_N, level).xy, clipmap.window, is_clipped)) - 1;
    let index = select(vec4i(taps.indices + shift.xyxy) & mask.xyxy, vec4i(-1), taps.is_border);
    let layer = i32(level);
    let bottom = mix(clipmap_tap_N(place, index.xy, layer), clipmap_tap_N(place, index.zy, layer), taps.fraction.x);
    let top = mix(clipmap_tap_N(place, index.xw, layer), clipmap_tap_N(place, index.zw, layer), taps.fraction.x);
    return mix(bottom, top, taps.fraction.y);
}

// A negative index stands for the border.
fn clipmap_tap_N(place: vec4f, index: vec2i, level: i32) -> vec4f {
    let texel = load_N(vec4i(max(index, vec2i(0)), 0, 0), level, 0);
    return compare_N(place.z, select(texel, values.sampling_N.border_color, any(index < vec2i(0))));
}
