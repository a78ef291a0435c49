//! What happens to a fragment before and after texturing.

// The pixel at a place in an image that starts at word x of the tables, and is y wide and z high.
fn image_pixel(image: vec4u, at: vec4f) -> vec2u {
    return min(vec2u(max(at.xy, vec2f(0.0))), image.yz - 1u);
}

// The upper half of w is the pixels that each row is padded with.
fn pixel_index(image: vec4u, at: vec4f) -> u32 {
    let pixel = image_pixel(image, at);
    return pixel.y * (image.y + (image.w >> 16u)) + pixel.x;
}

fn table_texel(image: vec4u, at: vec4f) -> vec4f {
    let index = image.x + pixel_index(image, at);
    return textureLoad(image_texture, vec2u(index % TABLES_WIDTH, index / TABLES_WIDTH), 0);
}

fn copied_texel(image: vec4u, at: vec4f) -> vec4f {
    return textureLoad(image_texture, image_pixel(image, at), 0);
}

// The second byte of w has the bits of a bitmap's word that count, and the first the value that they must have.
fn is_selected(image: vec4u, word: u32) -> bool {
    return (word & (image.w >> 8u)) == (image.w & 255u);
}

fn image_word(image: vec4u, at: vec4f) -> u32 {
    return tables[image.x + pixel_index(image, at)];
}

fn deep_image_color(image: vec4u, at: vec4f) -> vec4f {
    let index = image.x + 2u * pixel_index(image, at);
    return vec4f(unpack2x16unorm(tables[index]), unpack2x16unorm(tables[index + 1u]));
}

fn window_pixel(fragment: Fragment, position: vec4f) -> vec2u {
    return vec2u(position.xy * fragment.window_scale + fragment.window_offset);
}

fn passes_stipple(pixel: vec2u) -> bool {
    let row = values.stipple[(pixel.y / 4u) % 8u][pixel.y % 4u];
    return ((row << (pixel.x % 32u)) >> 31u) != 0u;
}

// xy is the offset from the middle of a line or point, and zw its half width and half length; a disc has no length.
fn coverage(shape: vec4f) -> f32 {
    let sides = min(saturate(shape.zw + 0.5 - abs(shape.xy)), 2.0 * shape.zw);
    let disc = min(saturate(shape.z + 0.5 - length(shape.xy)), 3.14159265 * shape.z * shape.z);
    return select(sides.x * sides.y, disc, shape.w < 0.0);
}

fn add_secondary(color: vec4f, secondary: vec4f) -> vec4f {
    return vec4f(min(color.rgb + secondary.rgb, vec3f(1.0)), color.a);
}

fn linear_fog(fragment: Fragment, coord: f32) -> f32 {
    return fragment.fog.x - fragment.fog.y * coord;
}

fn exp_fog(fragment: Fragment, coord: f32) -> f32 {
    return exp(-fragment.fog.x * coord);
}

fn exp2_fog(fragment: Fragment, coord: f32) -> f32 {
    let depth = fragment.fog.x * coord;
    return exp(-depth * depth);
}

fn add_fog(fragment: Fragment, color: vec4f, clearness: f32) -> vec4f {
    return vec4f(mix(fragment.fog_color.rgb, color.rgb, saturate(clearness)), color.a);
}

// At the precision of the framebuffer, as GL asks.
fn passes_alpha_test(fragment: Fragment, alpha: f32) -> bool {
    let test = fragment.alpha_test;
    let value = round(alpha * 255.0);
    return select(select(test.z, test.y, value == test.w), test.x, value < test.w) != 0.0;
}

fn logic_op(fragment: Fragment, color: vec4f, stored: u32) -> vec4f {
    let source = pack4x8unorm(color);
    let cases = vec4u(source & stored, source & ~stored, ~source & stored, ~source & ~stored);
    let kept = select(vec4u(0u), cases, (vec4u(fragment.logic_op) & vec4u(1u, 2u, 4u, 8u)) != vec4u(0u));
    return unpack4x8unorm(kept.x | kept.y | kept.z | kept.w);
}

// Where a buffer's pixel lies in the copy of the destination.
fn destination_index(fragment: Fragment, position: vec4f, buffer: u32) -> u32 {
    let pixel = window_pixel(fragment, position);
    return buffer * fragment.destination_plane + pixel.y * fragment.destination_row + pixel.x;
}

// From a word with red first to one in the destination's order, and back.
fn reorder(fragment: Fragment, word: u32) -> u32 {
    return select(word, pack4x8unorm(unpack4x8unorm(word).bgra), (fragment.logic_op & 16u) != 0u);
}

// What an atomic operation joins with a word of the destination. `neutral` would leave that word as it is.
fn logic_operand(fragment: Fragment, color: vec4f, neutral: u32, buffer: u32) -> u32 {
    let writes = (vec4u(fragment.logic_op >> (8u + 4u * buffer)) & vec4u(1u, 2u, 4u, 8u)) != vec4u(0u);
    return reorder(fragment, pack4x8unorm(select(unpack4x8unorm(neutral), logic_op(fragment, color, neutral), writes)));
}

// A fragment within half a subpixel of the plane goes by the fill rule, as it would at a polygon's snapped edge.
// A plane and its opposite then draw each pixel once.
fn is_clipped(distance: f32) -> bool {
    let rise = vec2f(dpdx(distance), dpdy(distance));
    let slack = max(abs(rise.x), abs(rise.y)) / 512.0;
    return select(distance, select(rise.x, rise.y, abs(rise.x) <= slack), abs(distance) <= slack) < 0.0;
}

fn window_depth(fragment: Fragment, position: vec4f) -> f32 {
    return position.z * fragment.depth_scale_and_base.x + fragment.depth_scale_and_base.y;
}

// OpenGL 1.5, section 3.5.5.
fn polygon_offset(fragment: Fragment, position: vec4f) -> f32 {
    let depth = window_depth(fragment, position);
    return fragment.offset.x * max(abs(dpdxFine(depth)), abs(dpdyFine(depth))) + fragment.offset.y;
}

fn offset_depth(fragment: Fragment, position: vec4f, offset: f32) -> f32 {
    return clamp(window_depth(fragment, position) + offset, fragment.offset.z, fragment.offset.w);
}
