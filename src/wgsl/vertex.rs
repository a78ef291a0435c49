//! The vertex stage.

use super::source::Source;
use super::uniforms_as_varyings::PassedUniforms;
use super::varyings::{distance, prepared_attributes};
use super::{VERTEX_GROUP, vertex_program};
use crate::key::{Interface, LightingKey, VertexKey};
use crate::state::current::Slot;
use crate::state::fragment::FogDistanceMode;
use crate::state::lighting::ColorMaterialMode;
use crate::state::texture::TexGenMode;
use crate::state::vertex_row::distance_vectors;

/// For vertices that the CPU has transformed.
pub fn passing(out: &mut Source, interface: &Interface, uniforms: &PassedUniforms) {
    let attributes = prepared_attributes(interface);
    out.line("struct Vertex {");
    out.line("@location(0) position: vec4f,");
    for (location, attribute) in (1..).zip(&attributes) {
        emit!(out, "@location({location}) {}: {},", attribute.name, attribute.ty());
    }
    out.line("}");
    out.line("@vertex");
    out.line("fn vertex_main(in: Vertex) -> Varyings {");
    let passed = attributes.iter().map(|attribute| format!("in.{}", attribute.name));
    let layer = interface.reads_array().then(|| "in.coord_0".to_owned());
    let fields: String = passed.chain(layer).chain(uniforms.packed()).map(|field| format!(", {field}")).collect();
    emit!(out, "return Varyings(in.position{fields});");
    out.line("}");
}

pub fn attribute_name(slot: Slot) -> String {
    match slot {
        Slot::POSITION => "position".to_owned(),
        Slot::NORMAL => "normal".to_owned(),
        Slot::COLOR => "color".to_owned(),
        Slot::SECONDARY_COLOR => "secondary_color".to_owned(),
        Slot::FOG_COORD => "fog_coord".to_owned(),
        Slot::PLACED => "placed".to_owned(),
        _ if slot.index() >= Slot::generic(0).index() => format!("attrib_{}", slot.index() - Slot::generic(0).index()),
        _ => format!("set_{}", slot.index() - Slot::tex_coord(0).index()),
    }
}

/// For vertices in object coordinates.
pub fn transforming(out: &mut Source, interface: &Interface, key: &VertexKey, uniforms: &PassedUniforms) {
    out.uniform_buffer(VERTEX_GROUP, "scene", "Scene", &key.uniform_blocks());
    out.line("struct Vertex {");
    for (location, slot) in key.slots.iter().enumerate() {
        emit!(out, "@location({location}) {}: vec4f,", attribute_name(slot));
    }
    out.line("}");
    out.line("@vertex");
    out.line("fn vertex_main(in: Vertex) -> Varyings {");
    out.line("let transform = scene.transform;");
    out.line("var out: Varyings;");
    match &key.program {
        Some(program) => vertex_program::run(out, interface, key, program),
        None => transform_and_light(out, interface, key),
    }
    uniforms.varyings().zip(uniforms.packed()).for_each(|(name, packed)| emit!(out, "out.{name} = {packed};"));
    out.line("return out;");
    out.line("}");
}

/// Fills `out`.
fn transform_and_light(out: &mut Source, interface: &Interface, key: &VertexKey) {
    let attribute =
        |slot| format!("{}.{}", if key.slots.contains(slot) { "in" } else { "transform" }, attribute_name(slot));
    out.line(match key.clip_planes {
        0 => "let eye = transform.to_eye * in.position;",
        _ => "let eye = exact_product(transform, transform.to_eye, in.position);",
    });
    let normal = format!("(transform.normal_to_eye * vec4f({}.xyz, 0.0)).xyz", attribute(Slot::NORMAL));
    emit!(out, "let normal = {};", if key.normalizes { format!("unit_or_zero({normal})") } else { normal });
    emit!(out, "let color = {};", attribute(Slot::COLOR));
    out.line("out.position = clip_position(transform, in.position);");
    match &key.lighting {
        None => {
            out.line("out.color = saturate(color);");
            if interface.needs_secondary() {
                emit!(out, "out.secondary = saturate({});", attribute(Slot::SECONDARY_COLOR));
            }
        }
        Some(lighting) => {
            emit!(
                out,
                "let viewer = {};",
                if lighting.local_viewer { "-unit_or_zero(eye.xyz / eye.w)" } else { "vec3f(0.0, 0.0, 1.0)" }
            );
            for (side, &tracked) in lighting.sides.iter().enumerate() {
                light_side(out, side, tracked, lighting, interface.needs_secondary());
            }
        }
    }
    for (unit, coord) in key.coords.iter().enumerate() {
        let generation = format!("scene.generation_{unit}");
        emit!(out, "out.coord_{unit} = {};", coord.attribute.map_or(format!("{generation}.current"), attribute));
        for (axis, mode) in coord.modes.iter().enumerate().filter_map(|(axis, mode)| Some((axis, (*mode)?))) {
            emit!(out, "out.coord_{unit}[{axis}] = {};", generated(mode, axis, &generation));
        }
        if coord.has_matrix {
            emit!(out, "out.coord_{unit} = {generation}.matrix * out.coord_{unit};");
        }
    }
    measure_planes(out, key);
    if interface.needs_fog_distance() {
        let measured = match key.fog_distance {
            None => format!("abs({}.x)", attribute(Slot::FOG_COORD)),
            Some(FogDistanceMode::EyePlaneAbsolute) => "abs(eye.z)".to_owned(),
            Some(FogDistanceMode::EyePlane) => "eye.z".to_owned(),
            Some(FogDistanceMode::EyeRadial) => "length(eye.xyz)".to_owned(),
        };
        emit!(out, "out.{} = {measured};", distance(0));
    }
}

/// Fills the distances to the clip planes from `eye`, and leaves the fog's at 0.
pub fn measure_planes(out: &mut Source, key: &VertexKey) {
    for vector in 0..distance_vectors(key.clip_planes) {
        emit!(out, "out.distances_{vector} = exact_product(transform, scene.to_distances_{vector}, eye);");
    }
}

fn light_side(
    out: &mut Source,
    side: usize,
    tracked: Option<ColorMaterialMode>,
    lighting: &LightingKey,
    needs_secondary: bool,
) {
    let (prefix, normal) = if side == 0 { ("", "normal") } else { ("back_", "-normal") };
    out.line("{");
    emit!(out, "var material = scene.material_{side};");
    let members: &[&str] = match tracked {
        None => &[],
        Some(ColorMaterialMode::Ambient) => &["ambient"],
        Some(ColorMaterialMode::Diffuse) => &["diffuse"],
        Some(ColorMaterialMode::Specular) => &["specular"],
        Some(ColorMaterialMode::Emission) => &["emission"],
        Some(ColorMaterialMode::AmbientAndDiffuse) => &["ambient", "diffuse"],
    };
    members.iter().for_each(|member| emit!(out, "material.{member} = color;"));
    out.line("var sum = Illumination(transform.scene_ambient, vec4f(0.0), vec4f(0.0));");
    for (index, kind) in lighting.lights.iter().enumerate() {
        let light = format!("scene.light_{index}");
        let reach =
            if kind.is_local { format!("local_light({light}, eye)") } else { format!("distant_light({light})") };
        let reach = if kind.is_spot { format!("within_spot({light}, {reach})") } else { reach };
        emit!(out, "let reach_{index} = {reach};");
        emit!(out, "sum = illuminate(sum, {light}, reach_{index}, {normal});");
        if lighting.shines {
            emit!(out, "sum.specular += highlight({light}, reach_{index}, {normal}, viewer, material);");
        }
    }
    if lighting.separates_specular {
        emit!(out, "out.{prefix}color = saturate(matte_color(sum, material));");
        if needs_secondary {
            emit!(out, "out.{prefix}secondary = saturate(gloss_color(sum, material));");
        }
    } else {
        emit!(out, "out.{prefix}color = saturate(matte_color(sum, material) + gloss_color(sum, material));");
    }
    out.line("}");
}

fn generated(mode: TexGenMode, axis: usize, generation: &str) -> String {
    let vertex = if mode.is_in_object_space() { "in.position" } else { "eye" };
    let reference = format!("{generation}.references[{axis}]");
    match mode {
        TexGenMode::ObjectLinear | TexGenMode::EyeLinear => format!("dot({reference}, {vertex})"),
        TexGenMode::NormalMap => format!("normal[{axis}]"),
        TexGenMode::ReflectionMap => format!("reflection(eye, normal)[{axis}]"),
        TexGenMode::SphereMap => format!("sphere_map(eye, normal)[{axis}]"),
        _ => format!("distance_to_line({vertex}, {reference}, {generation}.directions[{axis}])"),
    }
}
