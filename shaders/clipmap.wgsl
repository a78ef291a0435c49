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

// The level that the LOD chooses, raised to the first that holds the texels.
fn clipmap_level(s: Sampling, clipmap: Clipmap, place: vec4f, lod: f32) -> f32 {
    var level = choose_level(s, lod);
    let last = f32(clipmap.first_whole);
    while level < last && !holds_taps(s, clipmap, place, floor(level)) {
        level = floor(level) + 1.0;
    }
    return level;
}

fn clipmap_taps_N(place: vec4f, level: f32, is_nearest: bool) -> vec4f {
    let clipmap = values.clipmap_N;
    let size = level_size(values.sampling_N, level).xy;
    let exact = place.xy * size;
    let position = select(exact - 0.5, floor(exact), is_nearest);
    let is_clipped = u32(level) < clipmap.first_whole;
    let offset = vec2f((clipmap.offset >> vec2u(u32(level))) % vec2u(clipmap.window));
    let low = floor(position) + select(vec2f(0.0), offset - window_corner(clipmap, level), is_clipped);
    // Every size is a power of two.
    let mask = vec2i(select(size, clipmap.window, is_clipped)) - 1;
    let index = (vec2i(low).xyxy + vec4i(0, 0, 1, 1)) & mask.xyxy;
    let layer = i32(level);
    let fraction = fract(position);
    let bottom = mix(clipmap_tap_N(place, index.xy, layer), clipmap_tap_N(place, index.zy, layer), fraction.x);
    let top = mix(clipmap_tap_N(place, index.xw, layer), clipmap_tap_N(place, index.zw, layer), fraction.x);
    return mix(bottom, top, fraction.y);
}

fn clipmap_tap_N(place: vec4f, index: vec2i, level: i32) -> vec4f {
    return compare_N(place.z, load_N(vec4i(index, 0, 0), level, 0));
}
