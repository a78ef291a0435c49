//! SGIS_detail_texture and SGIS_sharpen_texture.

// F(LOD) with up to five points.
fn short_function(e: Enhancement, lod: f32) -> f32 {
    return e.lowest + dot(e.slopes, clamp(lod - e.starts, vec4f(0.0), e.widths));
}

fn long_function(e: Enhancement, lod: f32) -> f32 {
    var value = e.lowest;
    for (var point = 1u; point < e.points; point++) {
        let at = e.table + 2u * point;
        let start = vec2f(table_value(at - 2u), table_value(at - 1u));
        let rise = vec2f(table_value(at), table_value(at + 1u)) - start;
        value += rise.y * saturate((lod - start.x) / rise.x);
    }
    return value;
}

fn add_detail(e: Enhancement, base: vec4f, detail: vec4f, amount: f32) -> vec4f {
    let signed_detail = amount * e.channels * (2.0 * detail - 1.0);
    return saturate(base + signed_detail * select(vec4f(1.0), base, e.modulates != 0u));
}

fn sharpen(e: Enhancement, fine: vec4f, coarse: vec4f, amount: f32) -> vec4f {
    return saturate(fine + amount * e.channels * (fine - coarse));
}

// The left column, lower row, right column and upper row of a repeating, bilinear lookup.
fn detail_taps(position: vec2f, size: vec2f) -> vec4i {
    return vec4i(modulo(floor(position).xyxy + vec4f(0.0, 0.0, 1.0, 1.0), size.xyxy));
}

// A lookup in a 16-bit detail image.
fn deep_detail(image: texture_2d<u32>, at: vec2f, size: vec2f) -> vec4f {
    let position = at * size - 0.5;
    let index = detail_taps(position, size);
    let fraction = fract(position);
    let bottom = mix(vec4f(textureLoad(image, index.xy, 0)), vec4f(textureLoad(image, index.zy, 0)), fraction.x);
    let top = mix(vec4f(textureLoad(image, index.xw, 0)), vec4f(textureLoad(image, index.zw, 0)), fraction.x);
    return mix(bottom, top, fraction.y) / 65535.0;
}

// A lookup in an 8-bit detail image, on a device that has no sampler to spare.
fn loaded_detail(image: texture_2d<f32>, at: vec2f, size: vec2f) -> vec4f {
    let position = at * size - 0.5;
    let index = detail_taps(position, size);
    let fraction = fract(position);
    let bottom = mix(textureLoad(image, index.xy, 0), textureLoad(image, index.zy, 0), fraction.x);
    let top = mix(textureLoad(image, index.xw, 0), textureLoad(image, index.zw, 0), fraction.x);
    return mix(bottom, top, fraction.y);
}
