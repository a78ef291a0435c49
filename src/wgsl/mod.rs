//! A pure function from a shader key to WGSL. It only chains what `shaders/` defines.

#[macro_use]
mod source;
mod chain;
mod fragment;
mod fragment_program;
mod library;
mod lookup;
mod program;
mod uniforms_as_varyings;
mod varyings;
mod vertex;
mod vertex_program;

pub use lookup::{Dimension, Resource, bindings, dimension};
pub use varyings::prepared_attributes;

use self::source::Source;
use self::uniforms_as_varyings::PassedUniforms;
use crate::key::ShaderKey;

pub const VALUES_GROUP: u32 = 0;
pub const TEXTURES_GROUP: u32 = 1;
pub const STORAGE_GROUP: u32 = 2;
pub const VERTEX_GROUP: u32 = 3;
/// A unit's texture, its sampler, its detail and that one's sampler.
pub const BINDINGS_PER_UNIT: u32 = 4;
pub const TABLES_BINDING: u32 = 0;
pub const DESTINATION_BINDING: u32 = 1;
pub const IMAGE_BINDING: u32 = 2;
/// The words in each row of the tables, where they are a texture.
pub const TABLES_WIDTH: u32 = 4096;

pub fn generate(key: &ShaderKey) -> String {
    compose(key, &PassedUniforms::default())
}

/// As [`generate`], with values passed in varyings as long as there are fewer than `limit` of those.
pub fn generate_with_uniforms_as_varyings(key: &ShaderKey, limit: usize) -> String {
    // WebGPU counts the position and the facing too.
    let room = limit.saturating_sub(2 + varyings::all(&key.interface).len());
    let direct = generate(key);
    if room == 0 { direct } else { compose(key, &PassedUniforms::plan(&direct, &chain::uniform_blocks(key), room)) }
}

fn compose(key: &ShaderKey, uniforms: &PassedUniforms) -> String {
    let (interface, out) = (&key.interface, &mut Source::default());
    let tier = if key.chain.is_some() { "Specialised" } else { "General" };
    emit!(out, "// {tier} shader from texenv, for {} texture unit(s).", interface.lookups.len());
    uniforms.declare(out, &chain::uniform_blocks(key));
    if interface.reads_tables() {
        emit!(out, "@group({STORAGE_GROUP}) @binding({TABLES_BINDING}) var<storage> tables: array<u32>;");
    }
    if interface.has_image_texture() {
        emit!(out, "@group({STORAGE_GROUP}) @binding({IMAGE_BINDING}) var image_texture: texture_2d<f32>;");
        emit!(out, "const TABLES_WIDTH = {TABLES_WIDTH}u;");
    }
    if interface.needs_destination() {
        let (access, word) =
            if interface.writes_destination() { ("read_write", "atomic<u32>") } else { ("read", "u32") };
        let place = format!("@group({STORAGE_GROUP}) @binding({DESTINATION_BINDING})");
        emit!(out, "{place} var<storage, {access}> destination: array<{word}>;");
    }
    for (unit, lookup) in interface.lookups.iter().enumerate() {
        lookup::declare(out, unit, lookup);
    }
    varyings::declare(out, interface, uniforms);
    match &interface.vertex {
        Some(vertex) => vertex::transforming(out, interface, vertex, uniforms),
        None => vertex::passing(out, interface, uniforms),
    }
    fragment::main(out, key, uniforms);
    for (unit, lookup) in interface.lookups.iter().enumerate() {
        lookup::define(out, unit, lookup, interface);
    }
    library::link(std::mem::take(out).into_text())
}

fn source_texture(name: &str, scalar: &str, multisampled: bool) -> String {
    let ty = if multisampled { "texture_multisampled_2d" } else { "texture_2d" };
    format!("@group(0) @binding(0) var {name}: {ty}<{scalar}>;")
}

pub const FILTERED_BLIT: &str = include_str!("../../shaders/blit_filtered.wgsl");
pub const MAPPED_BLITS: &str = include_str!("../../shaders/blit_mapped.wgsl");

/// `shaders/blit.wgsl` for a source of a WGSL scalar type. `value` makes floats of a texel called `stored`.
/// `more` has the entry points that need a third binding.
pub fn blit(scalar: &str, multisampled: bool, value: &str, more: &str) -> String {
    let out = &mut Source::default();
    out.line(&source_texture("source", scalar, multisampled));
    out.line("fn load(at: vec2i, sample: i32) -> vec4f {");
    emit!(out, "let stored = textureLoad(source, at, {});", if multisampled { "sample" } else { "0" });
    emit!(out, "return {value};");
    out.line("}");
    library::link([include_str!("../../shaders/blit.wgsl"), more, &std::mem::take(out).into_text()].join("\n"))
}

/// `shaders/counter.wgsl` with its constants.
pub fn counter(samples: u32, areas: usize, tile: u32) -> String {
    let constants = format!("const SAMPLES = {samples};\nconst AREAS = {areas};\nconst TILE = {tile}u;");
    let counts = source_texture("counts", "f32", samples > 1);
    library::link([include_str!("../../shaders/counter.wgsl"), &counts, &constants].join("\n"))
}
