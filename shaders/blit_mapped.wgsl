//! The entry points of `blit.wgsl` that read a second texture, most often a table with a texel for each byte.

@group(0) @binding(2) var table: texture_2d<f32>;

fn mapped(byte: f32) -> vec4f {
    return textureLoad(table, vec2u(u32(byte + 0.5), 0u), 0);
}

fn mapped_channels(pixel: Pixel) -> vec4f {
    let bytes = nearest(pixel, vec2f()) * 255.0;
    return vec4f(mapped(bytes.r).r, mapped(bytes.g).g, mapped(bytes.b).b, mapped(bytes.a).a);
}

@fragment
fn mapped_color(pixel: Pixel) -> @location(0) vec4f {
    return floor(mapped_channels(pixel) * 255.0 + 0.5) / 255.0;
}

@fragment
fn mapped_index(pixel: Pixel) -> @location(0) u32 {
    return u32(mapped(nearest(pixel, vec2f()).x).x);
}

@fragment
fn mapped_deep(pixel: Pixel) -> @location(0) vec4u {
    return vec4u(mapped_channels(pixel) * 65535.0 + 0.5);
}

// Here the table is an image of new indices, and the offset has the bits that they replace.
@fragment
fn merged_index(pixel: Pixel) -> @location(0) u32 {
    let index = u32(textureLoad(table, vec2u(pixel.position.xy), 0).x * 255.0 + 0.5);
    let mask = u32(pixel.offset.x);
    return (u32(nearest(pixel, vec2f()).x) & ~mask) | (index & mask);
}
