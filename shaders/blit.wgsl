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

// The settings that every pixel reads come as varyings, which cost a software driver far less than uniforms.
struct Pixel {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) step_and_start: vec4i,
    @location(1) @interpolate(flat) red: vec4f,
    @location(2) @interpolate(flat) green: vec4f,
    @location(3) @interpolate(flat) blue: vec4f,
    @location(4) @interpolate(flat) alpha: vec4f,
    @location(5) @interpolate(flat) offset: vec4f,
}

@vertex
fn cover(@builtin(vertex_index) corner: u32) -> Pixel {
    let position = vec4f(f32(corner & 1u) * 4.0 - 1.0, f32(corner & 2u) * 2.0 - 1.0, 0.0, 1.0);
    let mixer = blit.mixer;
    return Pixel(position, vec4i(blit.step, blit.start), mixer[0], mixer[1], mixer[2], mixer[3], blit.offset);
}

fn source_texel(pixel: Pixel) -> vec2i {
    return vec2i(pixel.position.xy) * pixel.step_and_start.xy + pixel.step_and_start.zw;
}

fn mix_channels(pixel: Pixel, value: vec4f) -> vec4f {
    return mat4x4f(pixel.red, pixel.green, pixel.blue, pixel.alpha) * value + pixel.offset;
}

fn sum_of_samples(at: vec2i) -> vec4f {
    var sum = vec4f(0.0);
    for (var index = 0; index < blit.samples; index++) {
        sum += load(at, index);
    }
    return sum;
}

// For what needs no change but a flip or another order of bytes.
@fragment
fn plain(pixel: Pixel) -> @location(0) vec4f {
    return load(source_texel(pixel), 0);
}

// For a single sample that needs no conversion.
@fragment
fn expanded(pixel: Pixel) -> @location(0) vec4f {
    return mix_channels(pixel, load(source_texel(pixel), 0));
}

@fragment
fn color(pixel: Pixel) -> @location(0) vec4f {
    let mean = sum_of_samples(source_texel(pixel)) / f32(blit.samples);
    let converted = select(select(mean, decode_srgb(mean), blit.conversion > 0), encode_srgb(mean), blit.conversion < 0);
    return mix_channels(pixel, converted);
}

@fragment
fn depth(pixel: Pixel) -> @location(0) u32 {
    return bitcast<u32>(mix_channels(pixel, load(source_texel(pixel), 0)).x);
}

@fragment
fn stencil(pixel: Pixel) -> @location(0) u32 {
    return u32(load(source_texel(pixel), 0).x);
}

// The samples that an occlusion query counted in one column.
@fragment
fn count(pixel: Pixel) -> @location(0) u32 {
    var total = 0u;
    for (var row = 0; row < blit.rows; row++) {
        total += u32(sum_of_samples(source_texel(pixel) + vec2i(0, row) * blit.step).x);
    }
    return total;
}
