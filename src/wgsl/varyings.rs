//! What passes from the vertex stage to the fragment stage.

use super::source::Source;
use super::uniforms_as_varyings::PassedUniforms;
use crate::key::{Interface, Raster};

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
const LINEAR: &str = "@interpolate(linear) ";
const FLAT: &str = "@interpolate(flat) ";

/// What follows the position in a row of `geometry::Triangles`. The secondary colour's alpha is the fog distance.
pub fn prepared_attributes(interface: &Interface) -> Vec<Varying> {
    let is_flat = interface.vertex.as_ref().is_some_and(|vertex| vertex.is_flat);
    let colors = if is_flat { FLAT } else { PERSPECTIVE };
    let mut all = vec![Varying::new("color", colors)];
    all.extend(interface.has_secondary().then(|| Varying::new("secondary", colors)));
    let units = (0..interface.lookups.len()).step_by(1 + usize::from(interface.pairs_coords()));
    all.extend(units.map(|unit| Varying::new(format!("coord_{unit}"), PERSPECTIVE)));
    all.extend((interface.raster == Raster::Smooth).then(|| Varying::new("shape", LINEAR)));
    if interface.raster.is_image() {
        all.extend([Varying::new("pixel", LINEAR), Varying { is_integer: true, ..Varying::new("image", FLAT) }]);
    }
    all
}

/// What a transforming vertex shader adds: back colours, and the distances for fog and clipping, which are never flat.
fn transformed_extras(interface: &Interface, colors: &'static str) -> Vec<Varying> {
    let Some(vertex) = &interface.vertex else { return Vec::new() };
    let extras = [
        (vertex.is_two_sided(), "back_color", colors),
        (vertex.is_two_sided() && interface.color_sum, "back_secondary", colors),
        (interface.fog.is_some() || vertex.clip_planes > 0, "distances_0", PERSPECTIVE),
        (vertex.clip_planes > 3, "distances_1", PERSPECTIVE),
    ];
    extras
        .into_iter()
        .filter(|extra| extra.0)
        .map(|(_, name, interpolation)| Varying::new(name, interpolation))
        .collect()
}

/// The coordinates of a unit, in the fragment stage.
pub fn coord(interface: &Interface, unit: usize) -> String {
    match interface.pairs_coords() {
        true => format!("vec4f(in.coord_{}.{}, 0.0, 1.0)", unit - unit % 2, ["xy", "zw"][unit % 2]),
        false => format!("in.coord_{unit}"),
    }
}

/// Distance 0 is the fog's, and the next are the clip planes'.
pub fn distance(index: usize) -> String {
    format!("distances_{}[{}]", index / 4, index % 4)
}

pub fn all(interface: &Interface) -> Vec<Varying> {
    let mut all = prepared_attributes(interface);
    all.extend(transformed_extras(interface, all[0].interpolation));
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
