//! What follows a unit's filter.

// The selected group of components, or a depth, as RGBA.
fn expand(post: Post, stored: vec4f) -> vec4f {
    return vec4f(vec3f(dot(stored, post.color_from)), dot(stored, post.alpha_from) + post.alpha_one);
}

fn scale_and_bias(post: Post, color: vec4f) -> vec4f {
    return saturate(color * post.scale + post.bias);
}

fn look_up(post: Post, color: vec4f) -> vec4f {
    let at = post.table + 4u * vec4u(saturate(color) * post.last_entry + 0.5) + vec4u(0u, 1u, 2u, 3u);
    let entries = vec4f(table_value(at.r), table_value(at.g), table_value(at.b), table_value(at.a));
    return mix(color, entries, post.table_channels);
}
