//! What passes from the vertex stage to the fragment stage.

use super::source::Source;
use super::uniforms_as_varyings::PassedUniforms;
use crate::key::{Interface, Raster};
use crate::state::vertex_row::{Column, distance_place};

pub struct Varying {
    pub name: String,
    pub is_integer: bool,
    interpolation: &'static str,
}

impl Varying {
    fn new(name: impl Into<String>, interpolation: &'static str) -> Self {
        Self { name: name.into(), is_integer: false, interpolation }
    }

    pub fn ty(&self) -> &'static str {
        if self.is_integer { "vec4u" } else { "vec4f" }
    }
}

const PERSPECTIVE: &str = "";
const EACH_SAMPLE: &str = "@interpolate(perspective, sample) ";
const LINEAR: &str = "@interpolate(linear) ";
const FLAT: &str = "@interpolate(flat) ";

fn color_interpolation(interface: &Interface) -> &'static str {
    if interface.vertex.as_ref().is_some_and(|vertex| vertex.is_flat) { FLAT } else { PERSPECTIVE }
}

/// One for each column of a prepared vertex but its position.
pub fn prepared_attributes(interface: &Interface) -> Vec<Varying> {
    let (colors, units_a_vector) = (color_interpolation(interface), 1 + usize::from(interface.pairs_coords()));
    let varying = |column| {
        Some(match column {
            Column::Position => return None,
            Column::Color => Varying::new("color", colors),
            Column::Secondary => Varying::new("secondary", colors),
            Column::Coords(index) => Varying::new(format!("coord_{}", index * units_a_vector), PERSPECTIVE),
            Column::Fog => Varying::new("fog", PERSPECTIVE),
            Column::Distances(index) => Varying::new(
                format!("distances_{index}"),
                if interface.clips_samples { EACH_SAMPLE } else { PERSPECTIVE },
            ),
            Column::Offset => Varying::new("offset", FLAT),
            Column::Shape => Varying::new("shape", LINEAR),
            Column::Pixel => Varying::new("pixel", LINEAR),
            Column::Image => Varying { is_integer: true, ..Varying::new("image", FLAT) },
        })
    };
    interface.row_layout().columns().filter_map(varying).collect()
}

/// What a transforming vertex shader adds: back colours, and a place for the fog distance, which is never flat.
fn transformed_extras(interface: &Interface) -> Vec<Varying> {
    let (Some(vertex), colors) = (&interface.vertex, color_interpolation(interface)) else { return Vec::new() };
    let extras = [
        (vertex.is_two_sided(), "back_color", colors),
        (vertex.is_two_sided() && interface.needs_secondary(), "back_secondary", colors),
        (interface.needs_fog_distance() && interface.clip_planes == 0, "distances_0", PERSPECTIVE),
    ];
    extras
        .into_iter()
        .filter(|extra| extra.0)
        .map(|(_, name, interpolation)| Varying::new(name, interpolation))
        .collect()
}

/// The `color` or the `secondary` colour of the side that is seen, in the fragment stage.
pub fn facing(interface: &Interface, name: &str) -> String {
    match interface.vertex.as_ref().is_some_and(|vertex| vertex.is_two_sided()) {
        true => format!("select(in.back_{name}, in.{name}, is_front)"),
        false => format!("in.{name}"),
    }
}

/// The fog distance, in the fragment stage.
pub fn fog_distance(interface: &Interface) -> String {
    match &interface.vertex {
        Some(_) => format!("in.{}", distance(0)),
        None if interface.has_secondary_alpha() => "in.fog.x".to_owned(),
        None => "in.secondary.a".to_owned(),
    }
}

/// The coordinates of a unit, in the fragment stage.
pub fn coord(interface: &Interface, unit: usize) -> String {
    match interface.pairs_coords() {
        _ if interface.raster == Raster::PixelTexture => "pixel".to_owned(),
        _ if interface.reads_array() => "vec4f(in.coord_0.xy, in.layer.z, in.coord_0.w)".to_owned(),
        true => format!("vec4f(in.coord_{}.{}, 0.0, 1.0)", unit - unit % 2, ["xy", "zw"][unit % 2]),
        false => format!("in.coord_{unit}"),
    }
}

/// Distance 0 is the fog's, and the next are the clip planes'.
pub fn distance(index: usize) -> String {
    let (vector, lane) = distance_place(index);
    format!("distances_{vector}[{lane}]")
}

pub fn all(interface: &Interface) -> Vec<Varying> {
    let mut all = prepared_attributes(interface);
    all.extend(transformed_extras(interface));
    // Interpolation could round a layer to the next.
    all.extend(interface.reads_array().then(|| Varying::new("layer", FLAT)));
    all
}

pub fn declare(out: &mut Source, interface: &Interface, uniforms: &PassedUniforms) {
    let mut all = all(interface);
    all.extend(uniforms.varyings().map(|name| Varying { is_integer: true, ..Varying::new(name, FLAT) }));
    out.line("struct Varyings {");
    out.line("@builtin(position) @invariant position: vec4f,");
    for (location, varying) in all.iter().enumerate() {
        emit!(out, "@location({location}) {}{}: {},", varying.interpolation, varying.name, varying.ty());
    }
    out.line("}");
}
