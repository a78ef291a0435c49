//! 4D textures, as padded volumes in a 3D texture.

// The first texel of a volume's padding.
fn atlas_corner(s: Sampling, volume: f32) -> vec3f {
    let column = floor((volume + 0.5) / s.per_column);
    return vec3f(0.0, column, volume - column * s.per_column) * (s.size.xyz + 2.0);
}

// From an index that counts from the border. The border of a volume, if it has one, is its padding.
fn atlas_texel(s: Sampling, index: vec4i) -> vec3i {
    return vec3i(atlas_corner(s, f32(index.w))) + index.xyz + 1 - i32(s.border);
}

// Sixteen texels, as two trilinear fetches. Only repeating reaches the padding, which holds the opposite face.
fn filtered_4d_N(place: vec4f, is_nearest: bool) -> vec4f {
    let s = values.sampling_N;
    let position = texel_position(s, place, s.size, is_nearest);
    let twice = position - 2.0 * s.size * floor(position / (2.0 * s.size));
    let folded = select(position, min(twice, 2.0 * s.size - twice), s.wrap == vec4u(WRAP_MIRROR));
    let repeated = select(twice, twice - s.size, twice >= s.size);
    let at = select(clamp(folded, vec4f(0.5), s.size - 0.5), repeated, s.wrap == vec4u(WRAP_REPEAT));

    let q = at.w - 0.5;
    let volumes = floor(q) + vec2f(0.0, 1.0);
    let low = select(volumes.x, s.size.w - 1.0, volumes.x < 0.0);
    let high = select(volumes.y, 0.0, volumes.y >= s.size.w);
    let extent = vec3f(textureDimensions(texture_N));
    let within = at.xyz + 1.0 + NUDGE * extent;
    let scale = 1.0 / extent;
    let first = textureSampleLevel(texture_N, sampler_N, (atlas_corner(s, low) + within) * scale, 0.0);
    let second = textureSampleLevel(texture_N, sampler_N, (atlas_corner(s, high) + within) * scale, 0.0);
    return with_border(s, mix(first, second, fract(q)), position, s.size);
}
