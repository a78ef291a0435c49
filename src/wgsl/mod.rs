//! A pure function from a shader key to WGSL. It only chains what `shaders/` defines.

#[macro_use]
mod source;
mod chain;
mod fragment;
mod library;
mod lookup;
mod relay;
mod varyings;
mod vertex;

pub use lookup::{Dimension, dimension};
pub use varyings::prepared_attributes;

use self::relay::Relay;
use self::source::Source;
use crate::key::ShaderKey;

pub const VALUES_GROUP: u32 = 0;
pub const TEXTURES_GROUP: u32 = 1;
pub const STORAGE_GROUP: u32 = 2;
pub const VERTEX_GROUP: u32 = 3;
/// A unit's texture, its sampler, its detail and that one's sampler.
pub const BINDINGS_PER_UNIT: u32 = 4;
pub const TABLES_BINDING: u32 = 0;
pub const DESTINATION_BINDING: u32 = 1;

pub fn generate(key: &ShaderKey) -> String {
    compose(key, &Relay::default())
}

/// As [`generate`], with values passed in varyings as long as there are fewer than `limit` of those.
pub fn generate_relaying(key: &ShaderKey, limit: usize) -> String {
    // WebGPU counts the position and the facing too.
    let room = limit.saturating_sub(2 + varyings::all(&key.interface).len());
    let direct = generate(key);
    if room == 0 { direct } else { compose(key, &Relay::plan(&direct, &chain::uniform_blocks(key), room)) }
}

fn compose(key: &ShaderKey, relay: &Relay) -> String {
    let (interface, out) = (&key.interface, &mut Source::default());
    let tier = if key.chain.is_some() { "Specialised" } else { "General" };
    emit!(out, "// {tier} shader from texenv, for {} texture unit(s).", interface.lookups.len());
    relay.declare(out, &chain::uniform_blocks(key));
    if interface.reads_tables() {
        emit!(out, "@group({STORAGE_GROUP}) @binding({TABLES_BINDING}) var<storage> tables: array<u32>;");
    }
    if interface.logic_op {
        emit!(out, "@group({STORAGE_GROUP}) @binding({DESTINATION_BINDING}) var<storage> destination: array<u32>;");
    }
    for (unit, lookup) in interface.lookups.iter().enumerate() {
        lookup::declare(out, unit, lookup);
    }
    varyings::declare(out, interface, relay);
    match &interface.vertex {
        Some(vertex) => vertex::transforming(out, interface, vertex, relay),
        None => vertex::passing(out, interface, relay),
    }
    fragment::main(out, key, relay);
    for (unit, lookup) in interface.lookups.iter().enumerate() {
        lookup::define(out, unit, lookup, interface);
    }
    library::link(std::mem::take(out).into_text())
}

/// `shaders/blit.wgsl` for a source texture of a WGSL type, whose `load` gives this expression of `at` and `index`.
pub fn blit(texture_type: &str, load: &str) -> String {
    let source = format!("@group(0) @binding(0) var source: {texture_type};");
    let load = format!("fn load(at: vec2i, index: i32) -> vec4f {{\n    return {load};\n}}");
    library::link([include_str!("../../shaders/blit.wgsl"), &source, &load].join("\n"))
}
