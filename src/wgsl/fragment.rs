//! The fragment stage: sample all units and chain them, or run a program, and then what follows texturing.

use super::source::Source;
use super::uniforms_as_varyings::PassedUniforms;
use super::varyings::{coord, distance, facing, fog_distance};
use super::{chain, fragment_program};
use crate::key::{Bitwise, ImageSource, Interface, Logic, Offset, Raster, ShaderKey};
use crate::program::{Input, Program};
use crate::state::fragment::FogMode;

pub fn main(out: &mut Source, key: &ShaderKey, uniforms: &PassedUniforms) {
    let interface = &key.interface;
    let is_two_sided = interface.vertex.as_ref().is_some_and(|vertex| vertex.is_two_sided());
    declare_output(out, interface);
    let lends_shape = interface.raster == Raster::Smooth && !interface.lookups.is_empty();
    if lends_shape {
        out.line("var<private> fragment_shape: vec4f;");
    }
    out.line("@fragment");
    emit!(
        out,
        "fn fragment_main(in: Varyings{}) -> Output {{",
        if is_two_sided { ", @builtin(front_facing) is_front: bool" } else { "" }
    );
    uniforms.unpack(out);
    if lends_shape {
        out.line("fragment_shape = in.shape;");
    }
    match interface.raster {
        Raster::ColorImage => emit!(out, "let primary = {};", image_color(interface)),
        Raster::PixelTexture => {
            match interface.image {
                ImageSource::Copied => emit!(out, "let pixel = {};", image_color(interface)),
                _ => out.line("let pixel = deep_image_color(in.image, in.pixel);"),
            }
            out.line("let primary = mix(pixel, in.color, values.fragment.from_raster);");
        }
        _ => emit!(out, "let primary = {};", facing(interface, "color")),
    }
    match &interface.program {
        Some(program) => fragment_program::run(out, interface, program),
        None => {
            for unit in 0..interface.lookups.len() {
                emit!(out, "let texel_{unit} = sample_{unit}({});", coord(interface, unit));
            }
        }
    }
    if interface.has_environments() {
        chain::apply(out, key);
    }
    if interface.color_sum {
        emit!(out, "color = add_secondary(color, {});", facing(interface, "secondary"));
    }
    if let Some(clearness) = clearness(interface).filter(|_| !interface.reads(Input::FogFactor)) {
        emit!(out, "color = add_fog(values.fragment, color, {clearness});");
    }
    test(out, interface);
    write(out, interface);
    out.line("}");
    chain::define(out, key);
}

/// The four bytes that an image has for a fragment, as a colour.
fn image_color(interface: &Interface) -> &'static str {
    match interface.image {
        ImageSource::Tables => "unpack4x8unorm(image_word(in.image, in.pixel))",
        ImageSource::TablesAsTexture => "table_texel(in.image, in.pixel)",
        ImageSource::Copied => "copied_texel(in.image, in.pixel)",
    }
}

/// The same bytes as a word.
fn image_word(interface: &Interface) -> String {
    match interface.image {
        ImageSource::Tables => "image_word(in.image, in.pixel)".to_owned(),
        _ => format!("pack4x8unorm({})", image_color(interface)),
    }
}

/// The share of the colour that fog leaves, not yet clamped.
pub fn clearness(interface: &Interface) -> Option<String> {
    let function = match interface.fog? {
        FogMode::Linear => "linear_fog",
        FogMode::Exp => "exp_fog",
        FogMode::Exp2 => "exp2_fog",
    };
    Some(format!("{function}(values.fragment, {})", fog_distance(interface)))
}

fn declare_output(out: &mut Source, interface: &Interface) {
    let outputs = [(true, "color"), (interface.outputs.second, "second"), (interface.outputs.counter, "counter")];
    out.line("struct Output {");
    for (location, (_, name)) in outputs.into_iter().filter(|output| output.0).enumerate() {
        emit!(out, "@location({location}) {name}: vec4f,");
    }
    if depth(interface).is_some() {
        out.line("@builtin(frag_depth) depth: f32,");
    }
    out.line("}");
}

/// The fragment's depth, unless that is the rasteriser's.
fn depth(interface: &Interface) -> Option<String> {
    let written = fragment_program::written_depth(interface).filter(|_| !interface.outputs.drops_depth);
    written.or_else(|| fixed_depth(interface))
}

/// The depth that a fragment comes with, unless that is the rasteriser's.
pub fn fixed_depth(interface: &Interface) -> Option<String> {
    let offset = match interface.offset {
        _ if interface.raster == Raster::DepthImage => {
            return Some(format!("bitcast<f32>({})", image_word(interface)));
        }
        Some(Offset::Slope) => "polygon_offset(values.fragment, in.position)",
        Some(Offset::Given) => "in.offset.x",
        None => return None,
    };
    Some(format!("offset_depth(values.fragment, in.position, {offset})"))
}

/// Discarding comes last, as derivatives need all four fragments of a quad.
fn test(out: &mut Source, interface: &Interface) {
    let mut failures = Vec::new();
    if interface.raster == Raster::Smooth {
        out.line("let covered = coverage(in.shape);");
        out.line("color.a *= covered;");
        failures.push("covered <= 0.0".to_owned());
    }
    if interface.alpha_to_one {
        out.line("color.a = 1.0;");
    }
    depth(interface).inspect(|depth| emit!(out, "let fragment_depth = {depth};"));
    for plane in 1..=interface.clip_planes {
        emit!(out, "let is_past_plane_{plane} = is_clipped(in.{});", distance(plane));
        failures.push(format!("is_past_plane_{plane}"));
    }
    if interface.raster == Raster::Bitmap {
        failures.push(format!("!is_selected(in.image, {})", image_word(interface)));
    }
    let others = [
        (interface.program().is_some_and(Program::kills), "killed"),
        (interface.stipple, "!passes_stipple(window_pixel(values.fragment, in.position))"),
        (interface.alpha_test, "!passes_alpha_test(values.fragment, color.a)"),
    ];
    failures.extend(others.into_iter().filter(|other| other.0).map(|(_, failure)| failure.to_owned()));
    for failure in failures {
        emit!(out, "if {failure} {{");
        out.line("discard;");
        out.line("}");
    }
}

/// The colour for a buffer under a logic operation, which may write to the destination itself.
fn logic_op(out: &mut Source, logic: Logic, color: &str, buffer: usize) -> String {
    let word = format!("destination[destination_index(values.fragment, in.position, {buffer}u)]");
    let neutral = |bitwise| if bitwise == Some(Bitwise::And) { "~0u" } else { "0u" };
    match logic {
        Logic::Reading => format!("logic_op(values.fragment, {color}, reorder(values.fragment, {word}))"),
        Logic::Blended(bitwise) => format!("logic_op(values.fragment, {color}, {})", neutral(bitwise)),
        Logic::Atomic(bitwise) => {
            let operand = format!("logic_operand(values.fragment, {color}, {}, {buffer}u)", neutral(Some(bitwise)));
            emit!(out, "atomic{bitwise:?}(&{word}, {operand});");
            color.to_owned()
        }
    }
}

fn write(out: &mut Source, interface: &Interface) {
    let mut stored = |buffer: usize| {
        let own = fragment_program::second_color(interface).filter(|_| interface.outputs.take_color_1[buffer]);
        let color = own.as_deref().unwrap_or("color");
        let mut color = match interface.logic_op {
            Some(logic) => logic_op(out, logic, color, buffer),
            // The clamp changes no colour. Lavapipe may run a shader that only multiplies in 8 bits.
            None => format!("saturate({color})"),
        };
        if interface.outputs.opaque {
            color = format!("vec4f({color}.rgb, 1.0)");
        }
        if interface.outputs.linear {
            color = format!("decode_srgb({color})");
        }
        if interface.weighs_source { color + " * values.fragment.source_weight" } else { color }
    };
    let mut members = vec![stored(0)];
    members.extend(interface.outputs.second.then(|| stored(1)));
    members.extend(interface.outputs.counter.then(|| "vec4f(1.0)".to_owned()));
    members.extend(depth(interface).map(|_| "fragment_depth".to_owned()));
    emit!(out, "return Output({});", members.join(", "));
}
