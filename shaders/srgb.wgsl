//! GL's colours are sRGB-encoded as they stand. These undo the conversions that sRGB formats make.

fn decode_srgb(color: vec4f) -> vec4f {
    let c = saturate(color.rgb);
    return vec4f(select(pow((c + 0.055) / 1.055, vec3f(2.4)), c / 12.92, c <= vec3f(0.04045)), color.a);
}

fn encode_srgb(color: vec4f) -> vec4f {
    let c = saturate(color.rgb);
    return vec4f(select(1.055 * pow(c, vec3f(1.0 / 2.4)) - 0.055, 12.92 * c, c <= vec3f(0.0031308)), color.a);
}
