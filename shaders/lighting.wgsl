//! Lighting (OpenGL 1.5, section 2.14.1). `src/geometry/light.rs` is its twin.

// The light that reaches a vertex, before the material colours it.
struct Illumination {
    ambient: vec4f,
    diffuse: vec4f,
    specular: vec4f,
}

// The unit vector to a light, and in w how much of it arrives.
fn distant_light(light: Light) -> vec4f {
    return vec4f(light.position.xyz, 1.0);
}

fn local_light(light: Light, eye: vec4f) -> vec4f {
    let towards = light.position.xyz - eye.xyz / eye.w;
    let range = length(towards);
    return vec4f(unit_or_zero(towards), 1.0 / dot(light.falloff.xyz, vec3f(1.0, range, range * range)));
}

// GL takes 0 to the power of 0 as 1.
fn power(base: f32, exponent: f32) -> f32 {
    return select(select(0.0, pow(base, exponent), base > 0.0), 1.0, exponent == 0.0);
}

fn within_spot(light: Light, reach: vec4f) -> vec4f {
    let cosine = -dot(reach.xyz, light.spot.xyz);
    return vec4f(reach.xyz, select(0.0, reach.w * power(cosine, light.falloff.w), cosine >= light.spot.w));
}

fn illuminate(sum: Illumination, light: Light, reach: vec4f, normal: vec3f) -> Illumination {
    let diffuse = light.diffuse * (reach.w * max(dot(normal, reach.xyz), 0.0));
    return Illumination(sum.ambient + light.ambient * reach.w, sum.diffuse + diffuse, sum.specular);
}

fn highlight(light: Light, reach: vec4f, normal: vec3f, viewer: vec3f, material: Material) -> vec4f {
    let gloss = power(dot(normal, unit_or_zero(reach.xyz + viewer)), material.shininess.x);
    return light.specular * select(0.0, reach.w * gloss, dot(normal, reach.xyz) > 0.0);
}

fn matte_color(sum: Illumination, material: Material) -> vec4f {
    return join(material.emission + sum.ambient * material.ambient + sum.diffuse * material.diffuse, material.diffuse);
}

fn gloss_color(sum: Illumination, material: Material) -> vec4f {
    return vec4f((sum.specular * material.specular).rgb, 0.0);
}
