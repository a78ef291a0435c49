//! Copies a rectangle out of an attachment. `source` and `load`, which reads one sample of it, are added for each kind.

struct Blit {
    // The source texel is the target's pixel times `step` plus `start`.
    start: vec2i,
    step: vec2i,
    // A colour becomes `mixer` times it plus `offset`, which expands it to a texture's format.
    mixer: mat4x4f,
    offset: vec4f,
    samples: i32,
    rows: i32,
    // 1 decodes sRGB, and -1 encodes it.
    conversion: i32,
}

@group(0) @binding(1) var<uniform> blit: Blit;

@vertex
fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return vec4f(f32(corner & 1u) * 4.0 - 1.0, f32(corner & 2u) * 2.0 - 1.0, 0.0, 1.0);
}

fn source_texel(position: vec4f) -> vec2i {
    return vec2i(position.xy) * blit.step + blit.start;
}

fn sum_of_samples(at: vec2i) -> vec4f {
    var sum = vec4f(0.0);
    for (var index = 0; index < blit.samples; index++) {
        sum += load(at, index);
    }
    return sum;
}

// For what needs no change but a flip, as a frame on its way to the window.
@fragment
fn plain(@builtin(position) position: vec4f) -> @location(0) vec4f {
    return load(source_texel(position), 0);
}

@fragment
fn color(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let mean = sum_of_samples(source_texel(position)) / f32(blit.samples);
    let converted = select(select(mean, decode_srgb(mean), blit.conversion > 0), encode_srgb(mean), blit.conversion < 0);
    return blit.mixer * converted + blit.offset;
}

@fragment
fn depth(@builtin(position) position: vec4f) -> @location(0) u32 {
    return bitcast<u32>((blit.mixer * load(source_texel(position), 0) + blit.offset).x);
}

@fragment
fn stencil(@builtin(position) position: vec4f) -> @location(0) u32 {
    return u32(load(source_texel(position), 0).x);
}

// The samples that an occlusion query counted in one column.
@fragment
fn count(@builtin(position) position: vec4f) -> @location(0) u32 {
    var total = 0u;
    for (var row = 0; row < blit.rows; row++) {
        total += u32(sum_of_samples(source_texel(position) + vec2i(0, row) * blit.step).x);
    }
    return total;
}
