//! Vertex transformation. `src/geometry/` does the same on the CPU.

// The sums are written out in the CPU's order, so that a mesh has the same depths on either path.
fn clip_position(transform: Transform, p: vec4f) -> vec4f {
    let m = transform.to_clip;
    let clip = m[0] * p.x + m[1] * p.y + m[2] * p.z + m[3] * p.w;
    return clip * transform.scale + transform.offset * clip.w;
}

fn unit_or_zero(v: vec3f) -> vec3f {
    return v * inverseSqrt(max(dot(v, v), 1e-37));
}

// A corner of one triangle that covers the whole viewport.
fn covering_triangle(corner: u32) -> vec4f {
    return vec4f(f32(corner & 1u) * 4.0 - 1.0, f32(corner & 2u) * 2.0 - 1.0, 0.0, 1.0);
}
