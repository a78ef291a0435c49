//! Copies a rectangle of an attachment. `source` is added for each kind, with `load`, which reads one sample of it.

// `BlitSettings` in `src/gpu/pipelines/blit.rs` explains the members.
struct Blit {
    start: vec2f,
    step: vec2f,
    mixer: mat4x4f,
    offset: vec4f,
    end: vec2f,
    samples: i32,
    conversion: i32,
}

@group(0) @binding(1) var<uniform> blit: Blit;

// The settings that every pixel reads come as varyings, which cost a software driver far less than uniforms.
struct Pixel {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) step_and_start: vec4f,
    // The end of the source, the conversion, and the stencil bit that this quad is for.
    @location(1) @interpolate(flat) others: vec4f,
    @location(2) @interpolate(flat) red: vec4f,
    @location(3) @interpolate(flat) green: vec4f,
    @location(4) @interpolate(flat) blue: vec4f,
    @location(5) @interpolate(flat) alpha: vec4f,
    @location(6) @interpolate(flat) offset: vec4f,
}

@vertex
fn cover(@builtin(vertex_index) vertex: u32) -> Pixel {
    let others = vec4f(blit.end, f32(blit.conversion), f32(vertex / 4u));
    let m = blit.mixer;
    return Pixel(covering_quad(vertex % 4u), vec4f(blit.step, blit.start), others, m[0], m[1], m[2], m[3], blit.offset);
}

// Kept between the centres of the source's outermost texels.
fn source_place(pixel: Pixel, shift: vec2f) -> vec2f {
    let place = pixel.position.xy * pixel.step_and_start.xy + pixel.step_and_start.zw + shift;
    return clamp(place, vec2f(0.5), pixel.others.xy - 0.5);
}

fn nearest(pixel: Pixel, shift: vec2f) -> vec4f {
    return load(vec2i(source_place(pixel, shift)), 0);
}

fn mix_channels(pixel: Pixel, value: vec4f) -> vec4f {
    return mat4x4f(pixel.red, pixel.green, pixel.blue, pixel.alpha) * value + pixel.offset;
}

fn convert(pixel: Pixel, value: vec4f) -> vec4f {
    let conversion = pixel.others.z;
    if conversion == 0.0 {
        return value;
    }
    return select(encode_srgb(value), decode_srgb(value), conversion > 0.0);
}

// For what needs no change but a flip, a scale or another order of bytes.
@fragment
fn plain(pixel: Pixel) -> @location(0) vec4f {
    return nearest(pixel, vec2f());
}

// For a single sample that needs no conversion.
@fragment
fn expanded(pixel: Pixel) -> @location(0) vec4f {
    return mix_channels(pixel, nearest(pixel, vec2f()));
}

@fragment
fn color(pixel: Pixel) -> @location(0) vec4f {
    var sum = vec4f(0.0);
    for (var index = 0; index < blit.samples; index++) {
        sum += load(vec2i(source_place(pixel, vec2f())), index);
    }
    return mix_channels(pixel, convert(pixel, sum / f32(blit.samples)));
}

// The step is 2, so the place is the corner between four texels.
@fragment
fn halved(pixel: Pixel) -> @location(0) vec4f {
    let lower = nearest(pixel, vec2f(-0.5, -0.5)) + nearest(pixel, vec2f(0.5, -0.5));
    return (lower + nearest(pixel, vec2f(-0.5, 0.5)) + nearest(pixel, vec2f(0.5, 0.5))) / 4.0;
}

@fragment
fn deep(pixel: Pixel) -> @location(0) vec4u {
    return vec4u(round(mix_channels(pixel, nearest(pixel, vec2f())) * 65535.0));
}

fn depth_bits(pixel: Pixel) -> u32 {
    return bitcast<u32>(saturate(mix_channels(pixel, nearest(pixel, vec2f())).x));
}

@fragment
fn float_word(pixel: Pixel) -> @location(0) u32 {
    return depth_bits(pixel);
}

// The first channels of four texels in a row. The step along x is 4, so the place is the edge in their middle.
fn four_values(pixel: Pixel) -> vec4f {
    let left = vec2f(nearest(pixel, vec2f(-1.5, 0.0)).x, nearest(pixel, vec2f(-0.5, 0.0)).x);
    return vec4f(left, nearest(pixel, vec2f(0.5, 0.0)).x, nearest(pixel, vec2f(1.5, 0.0)).x);
}

@fragment
fn float_words(pixel: Pixel) -> @location(0) vec4u {
    return bitcast<vec4u>(saturate(four_values(pixel) * pixel.red.x + pixel.offset.x));
}

@fragment
fn indices(pixel: Pixel) -> @location(0) vec4u {
    return vec4u(four_values(pixel));
}

@fragment
fn float_bytes(pixel: Pixel) -> @location(0) vec4f {
    return unpack4x8unorm(depth_bits(pixel));
}

@fragment
fn packed_depth(pixel: Pixel) -> @location(0) u32 {
    return u32(round(nearest(pixel, vec2f()).x * 16777215.0)) << 8u;
}

@fragment
fn index(pixel: Pixel) -> @location(0) u32 {
    return u32(nearest(pixel, vec2f()).x);
}

@fragment
fn depth(pixel: Pixel) -> @builtin(frag_depth) f32 {
    return mix_channels(pixel, nearest(pixel, vec2f())).x;
}

@fragment
fn stencil_bit(pixel: Pixel) {
    if ((u32(nearest(pixel, vec2f()).x) >> u32(pixel.others.w)) & 1u) == 0u {
        discard;
    }
}

@fragment
fn nothing(pixel: Pixel) {}
