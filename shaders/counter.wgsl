//! Sums and zeroes areas of the attachment in which occlusion queries count fragments.
//! `counts`, `SAMPLES`, `AREAS` and `TILE` are added for each kind of attachment.

// The corner and the size of each area.
@group(0) @binding(1) var<uniform> areas: array<vec4u, AREAS>;
@group(0) @binding(2) var<storage, read_write> totals: array<atomic<u32>, AREAS>;

// An invocation takes one column of one tile of one area.
@compute @workgroup_size(TILE)
fn sum(@builtin(global_invocation_id) id: vec3u) {
    let area = areas[id.z];
    let end = select(0u, min(area.w, (id.y + 1u) * TILE), id.x < area.z);
    var total = 0u;
    for (var row = id.y * TILE; row < end; row++) {
        for (var index = 0; index < SAMPLES; index++) {
            total += u32(textureLoad(counts, area.xy + vec2u(id.x, row), index).x);
        }
    }
    if total > 0u {
        atomicAdd(&totals[id.z], total);
    }
}

@vertex
fn cover(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    return covering_quad(corner);
}

@fragment
fn zero() -> @location(0) vec4f {
    return vec4f(0.0);
}
