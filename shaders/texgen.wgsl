//! Generated texture coordinates. `src/geometry/texgen.rs` is their twin.

fn reflection(eye: vec4f, normal: vec3f) -> vec3f {
    return reflect(unit_or_zero(eye.xyz), normal);
}

fn sphere_map(eye: vec4f, normal: vec3f) -> vec3f {
    return unit_or_zero(reflection(eye, normal) + vec3f(0.0, 0.0, 1.0)) * 0.5 + 0.5;
}

// With no direction, the distance to the point.
fn distance_to_line(vertex: vec4f, point: vec4f, direction: vec4f) -> f32 {
    let offset = vertex.xyz / vertex.w - point.xyz;
    return length(offset - direction.xyz * dot(offset, direction.xyz));
}
