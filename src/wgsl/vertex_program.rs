//! A program in the vertex stage.

use super::program::{self, Stage, UNWRITTEN, result};
use super::source::Source;
use super::varyings::distance;
use super::vertex::{attribute_name, measure_planes};
use crate::key::{Interface, VertexKey, VertexProgramKey};
use crate::program::{Input, Output};
use crate::state::current::{Slot, Slots};

struct Vertex<'a> {
    key: &'a VertexProgramKey,
    slots: Slots,
}

/// Fills `out`.
pub fn run(out: &mut Source, interface: &Interface, vertex: &VertexKey, key: &VertexProgramKey) {
    program::run(out, &key.program, &Vertex { key, slots: vertex.slots });
    let value = |output| result(&key.program, output).unwrap_or(UNWRITTEN.to_owned());
    let (position, to_eye) = match key.program.position_invariant {
        true if vertex.slots.contains(Slot::PLACED) => ("in.placed".to_owned(), "in.position".to_owned()),
        true => ("clip_position(transform, in.position)".to_owned(), "in.position".to_owned()),
        false => (format!("placed_position(transform, {})", value(Output::Position)), value(Output::Position)),
    };
    emit!(out, "out.position = {position};");
    let colors = [
        (true, "color", Output::Color),
        (interface.needs_secondary(), "secondary", Output::SecondaryColor),
        (key.is_two_sided, "back_color", Output::BackColor),
        (key.is_two_sided && interface.needs_secondary(), "back_secondary", Output::BackSecondaryColor),
    ];
    for (_, name, output) in colors.into_iter().filter(|color| color.0) {
        emit!(out, "out.{name} = saturate({});", value(output));
    }
    for (position, &set) in key.sets.iter().enumerate() {
        emit!(out, "out.coord_{position} = {};", value(Output::TexCoord(set)));
    }
    if vertex.clip_planes > 0 {
        emit!(out, "let eye = exact_product(transform, transform.to_eye, {to_eye});");
        measure_planes(out, vertex);
    }
    if interface.needs_fog_distance() {
        emit!(out, "out.{} = {}.x;", distance(0), value(Output::FogCoord));
    }
}

impl Stage for Vertex<'_> {
    fn input(&self, input: Input) -> String {
        let slot = Slot::of_input(input);
        let value = match self.key.missing(self.slots).iter().position(|missing| missing == slot) {
            Some(position) => self.parameter(&(self.key.program.parameters.len() + position).to_string()),
            None => format!("in.{}", attribute_name(slot)),
        };
        match input {
            Input::Normal => format!("vec4f({value}.xyz, 1.0)"),
            Input::FogCoord => format!("vec4f({value}.x, 0.0, 0.0, 1.0)"),
            _ => value,
        }
    }

    fn parameter(&self, position: &str) -> String {
        format!("scene.parameters[{position}]")
    }
}
