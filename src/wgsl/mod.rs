//! A pure function from a shader key to WGSL. It only chains what `shaders/` defines.

#[macro_use]
mod source;
mod chain;
mod fragment;
mod library;
mod lookup;
mod varyings;
mod vertex;

pub use lookup::{Dimension, dimension};
pub use varyings::prepared_attributes;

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
    let (interface, out) = (&key.interface, &mut Source::default());
    let tier = if key.chain.is_some() { "Specialised" } else { "General" };
    emit!(out, "// {tier} shader from texenv, for {} texture unit(s).", interface.lookups.len());
    out.uniform_buffer(VALUES_GROUP, "values", "Values", &chain::uniform_blocks(key));
    if interface.reads_tables() {
        emit!(out, "@group({STORAGE_GROUP}) @binding({TABLES_BINDING}) var<storage> tables: array<u32>;");
    }
    if interface.logic_op {
        emit!(out, "@group({STORAGE_GROUP}) @binding({DESTINATION_BINDING}) var<storage> destination: array<u32>;");
    }
    for (unit, lookup) in interface.lookups.iter().enumerate() {
        lookup::declare(out, unit, lookup);
    }
    varyings::declare(out, interface);
    match &interface.vertex {
        Some(vertex) => vertex::transforming(out, interface, vertex),
        None => vertex::passing(out, interface),
    }
    fragment::main(out, key);
    for (unit, lookup) in interface.lookups.iter().enumerate() {
        lookup::define(out, unit, lookup, interface.projective);
    }
    library::link(std::mem::take(out).into_text())
}

/// `shaders/blit.wgsl` for a source texture of a WGSL type, whose `load` gives this expression of `at` and `index`.
pub fn blit(texture_type: &str, load: &str) -> String {
    let source = format!("@group(0) @binding(0) var source: {texture_type};");
    let load = format!("fn load(at: vec2i, index: i32) -> vec4f {{\n    return {load};\n}}");
    library::link([include_str!("../../shaders/blit.wgsl"), &source, &load].join("\n"))
}
