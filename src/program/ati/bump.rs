//! ATI_envmap_bumpmap as a program that makes the lookups of all units. The environments follow as ever.

use glam::Vec4;

use crate::program::Operation::{Dp3, Mad, Mov};
use crate::program::{
    Builder, Constant, Depths, Destination, Fog, Fourth, Input, Output, Parameter, Program, Register,
};

/// A unit that is sampled.
#[derive(Clone, Copy, Debug)]
pub struct BumpedUnit {
    pub unit: u8,
    /// Whether its texture holds (du, dv).
    pub has_offsets: bool,
    /// The unit whose coordinates the offsets move, if the environment is `BUMP_ENVMAP_ATI`.
    pub target: Option<u8>,
}

/// Offsets to one target add up. A bump map is itself moved only by those of lower units, so there is no cycle.
pub fn lower_bump_maps(units: &[BumpedUnit]) -> Program {
    let mut builder = Builder::default();
    builder.program.fog = Fog::AsEnabled;
    let mut coords: Vec<_> = units.iter().map(|unit| builder.input(Input::TexCoord(unit.unit))).collect();
    let (bump_maps, others): (Vec<_>, Vec<_>) = units.iter().enumerate().partition(|(_, unit)| unit.has_offsets);
    for (position, &BumpedUnit { unit, has_offsets, target }) in bump_maps.into_iter().chain(others) {
        let mut texel = builder.sample_enabled(unit, Depths::AsSet, Fourth::Divisor, coords[position]);
        if has_offsets {
            if let Some(moved) = units.iter().position(|other| Some(other.unit) == target) {
                let offset = Register::Temporary(builder.temporary());
                for row in 0..2 {
                    let rotation = builder.parameter(Parameter::BumpMatrixRow(unit, row));
                    let lane = Destination { mask: [0, 1, 2, 3].map(|lane| lane == row), ..offset.into() };
                    builder.push(Dp3, lane, &[rotation, texel]);
                }
                // The offset applies after the division by q.
                coords[moved] = builder.compute(Mad, &[offset.into(), coords[moved].lane(3), coords[moved]]);
            }
            texel = Register::Constant(Constant::new(Vec4::W)).into();
        }
        let output = builder.output(Output::Texel(position as u8));
        builder.push(Mov, output, &[texel]);
    }
    builder.finish()
}
