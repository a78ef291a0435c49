//! A program in the fragment stage.

use super::fragment::{clearness, fixed_depth};
use super::program::{self, Stage, UNWRITTEN, result};
use super::source::Source;
use super::varyings::{coord, facing, fog_distance};
use crate::key::{FragmentProgramKey, Interface};
use crate::program::{Fourth, Input, Output};

struct Fragment<'a> {
    interface: &'a Interface,
    key: &'a FragmentProgramKey,
}

/// Declares `color`, or the texels for the environments.
pub fn run(out: &mut Source, interface: &Interface, key: &FragmentProgramKey) {
    program::run(out, &key.program, &Fragment { interface, key });
    let value = |output| result(&key.program, output).unwrap_or(UNWRITTEN.to_owned());
    if interface.has_environments() {
        (0..interface.lookups.len() as u8)
            .for_each(|unit| emit!(out, "let texel_{unit} = {};", value(Output::Texel(unit))));
    } else {
        emit!(out, "var color = saturate({});", value(Output::Color));
    }
}

pub fn second_color(interface: &Interface) -> Option<String> {
    result(interface.program()?, Output::Color1)
}

pub fn written_depth(interface: &Interface) -> Option<String> {
    let depth = result(interface.program()?, Output::Depth)?;
    Some(format!("turned_depth(values.fragment, saturate({depth}.z))"))
}

impl Stage for Fragment<'_> {
    fn input(&self, input: Input) -> String {
        let interface = self.interface;
        match input {
            Input::Position => {
                // An image's z is a window depth already.
                let plain = if interface.raster.is_image() {
                    "in.position.z"
                } else {
                    "window_depth(values.fragment, in.position)"
                };
                let depth = fixed_depth(interface).unwrap_or(plain.to_owned());
                format!("window_position(values.fragment, in.position, {depth})")
            }
            Input::Color => "primary".to_owned(),
            Input::SecondaryColor if self.key.secondary_alpha => facing(interface, "secondary"),
            Input::SecondaryColor => format!("vec4f({}.rgb, 1.0)", facing(interface, "secondary")),
            Input::FogCoord => format!("vec4f({}, 0.0, 0.0, 1.0)", fog_distance(interface)),
            Input::FogFactor => format!("vec4f(saturate({}))", clearness(interface).as_deref().unwrap_or("1.0")),
            Input::TexCoord(unit) => {
                coord(interface, self.key.program.coord_units().take_while(|&other| other != unit.into()).count())
            }
            Input::Normal | Input::Generic(_) => UNWRITTEN.to_owned(),
        }
    }

    fn parameter(&self, position: &str) -> String {
        match self.key.has_parameter_array() {
            true => format!("values.parameters[{position}]"),
            false => format!("values.parameter_{position}.value"),
        }
    }

    fn sample(&self, sampler: usize, fourth: Fourth, coords: &str) -> Option<String> {
        let unit = self.key.lookups[sampler]?;
        let lookup = &self.interface.lookups[unit];
        let bias = match fourth {
            _ if !lookup.biased => String::new(),
            Fourth::LodBias => format!(", ({coords}).w"),
            Fourth::Ignored | Fourth::Divisor => ", 0.0".to_owned(),
        };
        Some(match fourth == Fourth::Divisor && lookup.is_projective() {
            true => format!("sample_{unit}(projected({coords}){bias})"),
            false => format!("sample_{unit}({coords}{bias})"),
        })
    }
}
