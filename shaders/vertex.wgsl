//! Vertex transformation. `src/geometry/` does the same on the CPU.

// A value that the driver must round as it stands. The driver cannot know that the word is zero, and so can neither
// fuse nor reorder across it. With each product and sum rounded, a GPU gives the very bits that the CPU does.
fn rounded(transform: Transform, value: vec4f) -> vec4f {
    return bitcast<vec4f>(bitcast<vec4u>(value) ^ transform.zero);
}

fn add_product(transform: Transform, sum: vec4f, a: vec4f, b: f32) -> vec4f {
    return rounded(transform, sum + rounded(transform, a * b));
}

fn exact_product(transform: Transform, m: mat4x4f, p: vec4f) -> vec4f {
    let first_two = add_product(transform, rounded(transform, m[0] * p.x), m[1], p.y);
    return add_product(transform, add_product(transform, first_two, m[2], p.z), m[3], p.w);
}

fn clip_position(transform: Transform, p: vec4f) -> vec4f {
    return placed_position(transform, exact_product(transform, transform.to_clip, p));
}

fn placed_position(transform: Transform, clip: vec4f) -> vec4f {
    return add_product(transform, rounded(transform, clip * transform.scale), transform.offset, clip.w);
}

fn unit_or_zero(v: vec3f) -> vec3f {
    return v * inverseSqrt(max(dot(v, v), 1e-37));
}

// A corner of the strip that covers the viewport exactly.
fn covering_quad(corner: u32) -> vec4f {
    return vec4f(f32(corner & 1u) * 2.0 - 1.0, f32(corner & 2u) - 1.0, 0.0, 1.0);
}
