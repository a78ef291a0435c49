//! Cube maps. WebGPU's own filter across the edges of faces and OpenGL 1.5's do not, so the faces are layers.

// A vector in the frame of the face that `direction` points at: s, t, and the way out (OpenGL 1.5, table 3.19).
fn in_face_frame(direction: vec3f, v: vec3f) -> vec3f {
    let size = abs(direction);
    let side = select(vec3f(-1.0), vec3f(1.0), direction >= vec3f(0.0));
    let on_x = vec3f(-side.x * v.z, -v.y, side.x * v.x);
    let on_y = vec3f(v.x, side.y * v.z, side.y * v.y);
    let on_z = vec3f(side.z * v.x, -v.y, side.z * v.z);
    return select(select(on_z, on_y, size.y >= size.z), on_x, size.x >= max(size.y, size.z));
}

// s and t on a face, the reference for a depth comparison, and the face's index.
fn cube_place(direction: vec3f, reference: f32) -> vec4f {
    let size = abs(direction);
    let faces = vec3f(0.0, 2.0, 4.0) + select(vec3f(1.0), vec3f(0.0), direction >= vec3f(0.0));
    let face = select(select(faces.z, faces.y, size.y >= size.z), faces.x, size.x >= max(size.y, size.z));
    let v = in_face_frame(direction, direction);
    return vec4f(0.5 * v.xy / v.z + 0.5, reference, face);
}

// The derivative of s and t from that of the direction, which does not jump between faces.
fn cube_derivative(direction: vec3f, along: vec3f) -> vec4f {
    let v = in_face_frame(direction, direction);
    let d = in_face_frame(direction, along);
    return vec4f(0.5 * (d.xy * v.z - v.xy * d.z) / (v.z * v.z), 0.0, 0.0);
}
