//! The instructions of programs. `src/program/operation.rs` has the same for the CPU.
//!
//! Each is a function, because WGSL refuses an overflow or a division by zero among constants, and a program may not be.

fn op_abs(a: vec4f) -> vec4f {
    return abs(a);
}

fn op_add(a: vec4f, b: vec4f) -> vec4f {
    return a + b;
}

fn op_cmp(a: vec4f, b: vec4f, c: vec4f) -> vec4f {
    return select(c, b, a < vec4f(0.0));
}

fn op_cos(a: vec4f) -> vec4f {
    return vec4f(cos(a.x));
}

fn op_dp3(a: vec4f, b: vec4f) -> vec4f {
    return vec4f(dot(a.xyz, b.xyz));
}

fn op_dp4(a: vec4f, b: vec4f) -> vec4f {
    return vec4f(dot(a, b));
}

fn op_dph(a: vec4f, b: vec4f) -> vec4f {
    return vec4f(dot(a.xyz, b.xyz) + b.w);
}

fn op_dst(a: vec4f, b: vec4f) -> vec4f {
    return vec4f(1.0, a.y * b.y, a.z, b.w);
}

fn op_ex2(a: vec4f) -> vec4f {
    return vec4f(exp2(a.x));
}

fn op_exp(a: vec4f) -> vec4f {
    return vec4f(exp2(floor(a.x)), fract(a.x), exp2(a.x), 1.0);
}

fn op_flr(a: vec4f) -> vec4f {
    return floor(a);
}

fn op_frc(a: vec4f) -> vec4f {
    return fract(a);
}

fn op_lg2(a: vec4f) -> vec4f {
    return vec4f(log2(a.x));
}

fn op_lit(a: vec4f) -> vec4f {
    return vec4f(1.0, max(a.x, 0.0), select(0.0, power(a.y, clamp(a.w, -128.0, 128.0)), a.x > 0.0), 1.0);
}

fn op_log(a: vec4f) -> vec4f {
    let parts = frexp(abs(a.x));
    return vec4f(f32(parts.exp - 1), 2.0 * parts.fract, log2(abs(a.x)), 1.0);
}

fn op_lrp(a: vec4f, b: vec4f, c: vec4f) -> vec4f {
    return a * b + (1.0 - a) * c;
}

fn op_mad(a: vec4f, b: vec4f, c: vec4f) -> vec4f {
    return a * b + c;
}

fn op_max(a: vec4f, b: vec4f) -> vec4f {
    return max(a, b);
}

fn op_min(a: vec4f, b: vec4f) -> vec4f {
    return min(a, b);
}

fn op_mul(a: vec4f, b: vec4f) -> vec4f {
    return a * b;
}

fn op_pow(a: vec4f, b: vec4f) -> vec4f {
    return vec4f(power(a.x, b.x));
}

fn op_rcp(a: vec4f) -> vec4f {
    return vec4f(1.0 / a.x);
}

fn op_rsq(a: vec4f) -> vec4f {
    return vec4f(inverseSqrt(abs(a.x)));
}

fn op_scs(a: vec4f) -> vec4f {
    return vec4f(cos(a.x), sin(a.x), 0.0, 1.0);
}

fn op_sge(a: vec4f, b: vec4f) -> vec4f {
    return vec4f(a >= b);
}

fn op_sin(a: vec4f) -> vec4f {
    return vec4f(sin(a.x));
}

fn op_slt(a: vec4f, b: vec4f) -> vec4f {
    return vec4f(a < b);
}

fn op_sub(a: vec4f, b: vec4f) -> vec4f {
    return a - b;
}

fn op_xpd(a: vec4f, b: vec4f) -> vec4f {
    return vec4f(cross(a.xyz, b.xyz), 1.0);
}

// A negative base counts as 0, and 0 to the 0 is 1.
fn power(base: f32, exponent: f32) -> f32 {
    return select(pow(max(base, 0.0), exponent), 1.0, exponent == 0.0);
}

fn projected(coord: vec4f) -> vec4f {
    return coord / coord.w;
}

// The position in an array for an address and its offset.
fn array_element(address: f32, last: f32) -> u32 {
    return u32(clamp(address, 0.0, last));
}

fn is_any_negative(a: vec4f) -> bool {
    return any(a < vec4f(0.0));
}

// A stored depth as GL sees it, or GL's depth as it is stored.
fn turned_depth(fragment: Fragment, depth: f32) -> f32 {
    return depth * fragment.depth_scale_and_base.z + fragment.depth_scale_and_base.w;
}

fn window_position(fragment: Fragment, position: vec4f, stored_depth: f32) -> vec4f {
    let window = position.xy * fragment.window_scale + fragment.window_offset;
    return vec4f(window, turned_depth(fragment, stored_depth), position.w);
}

// A bump map stores -1, 0 and 1 as the bytes 1, 128 and 255.
fn signed_offsets(texel: vec4f) -> vec4f {
    return vec4f((texel.xy * 255.0 - 128.0) / 127.0, 0.0, 1.0);
}
