//! The entry point of `blit.wgsl` that only a filterable source can have.

@group(0) @binding(2) var linear_filter: sampler;

@fragment
fn filtered(pixel: Pixel) -> @location(0) vec4f {
    let place = source_place(pixel, vec2f()) / vec2f(textureDimensions(source));
    return mix_channels(pixel, convert(pixel, textureSampleLevel(source, linear_filter, place, 0.0)));
}
