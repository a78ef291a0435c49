//! Texture environments and combine functions. Both shader tiers come down to `products` and `dot3`.

fn products(a: vec4f, b: vec4f, c: vec4f, d: vec4f, offset: vec4f) -> vec4f {
    return a * b + c * d + offset;
}

fn modulate(a: vec4f, b: vec4f) -> vec4f {
    return a * b;
}

fn add(a: vec4f, b: vec4f) -> vec4f {
    return a + b;
}

fn add_signed(a: vec4f, b: vec4f) -> vec4f {
    return a + b - 0.5;
}

fn subtract(a: vec4f, b: vec4f) -> vec4f {
    return a - b;
}

fn interpolate(start: vec4f, end: vec4f, by: vec4f) -> vec4f {
    return products(end, by, start, 1.0 - by, vec4f(0.0));
}

// Colours from 0 to 1 stand for components from -1 to 1.
fn dot3(a: vec4f, b: vec4f) -> vec4f {
    return vec4f(4.0 * dot(a.rgb - 0.5, b.rgb - 0.5));
}

// A colour from one result and an alpha from another.
fn join(color: vec4f, alpha: vec4f) -> vec4f {
    return vec4f(color.rgb, alpha.a);
}

// What a combiner of the general shader can read, beside other units' textures.
struct Inputs {
    previous: vec4f,
    primary: vec4f,
    constant: vec4f,
    texture: vec4f,
}

fn operand(code: u32, inputs: Inputs) -> vec4f {
    let source = code & SOURCE_BITS;
    var value = other_texture(source);
    value = select(value, inputs.previous, source == SOURCE_PREVIOUS);
    value = select(value, inputs.primary, source == SOURCE_PRIMARY);
    value = select(value, inputs.constant, source == SOURCE_CONSTANT);
    value = select(value, inputs.texture, source == SOURCE_TEXTURE);
    value = select(value, value.aaaa, (code & TAKE_ALPHA) != 0u);
    return select(value, 1.0 - value, (code & INVERT) != 0u);
}

fn argument(index: u32, combiner: Combiner, inputs: Inputs) -> vec4f {
    let codes = combiner.arguments >> vec2u(8u * index);
    return join(operand(codes.x, inputs), operand(codes.y, inputs));
}

// Any environment or combine function, from its settings.
fn combine(combiner: Combiner, previous: vec4f, primary: vec4f, texture: vec4f) -> vec4f {
    let inputs = Inputs(previous, primary, combiner.constant, texture);
    let a = argument(0u, combiner, inputs);
    let b = argument(1u, combiner, inputs);
    let c = argument(2u, combiner, inputs);
    let d = argument(3u, combiner, inputs);
    let sum = products(combiner.first_weight.xxxy * a, b, combiner.second_weight * c, d, combiner.offset);
    let is_dot3 = (vec2u(combiner.dot3) & vec2u(DOT3_RGB, DOT3_ALPHA)) != vec2u(0u);
    let result = select(sum, dot3(a, b), is_dot3.xxxy) * combiner.scale.xxxy;
    return select(result, saturate(result), combiner.clamps != 0u);
}
