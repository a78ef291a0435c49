//! What the key and the values hold of a stage that runs a program.

use std::sync::Arc;

use glam::Vec4;

use super::uniforms::Uniforms;
use super::{Block, Setup};
use crate::program::arb::ProgramTarget;
use crate::program::{Fog, Input, Output, Program};
use crate::state::State;
use crate::state::current::Slots;
use crate::state::enables::Capability;
use crate::state::fragment::FogMode;

blocks! {
    /// As a block of its own, a fragment program's parameter can travel as a varying.
    pub struct ProgramParameter {
        value: Vec4,
    }
}

/// More parameters than this are one array: there would be no varyings for them anyway.
const MOST_SEPARATE_PARAMETERS: usize = 16;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FragmentProgramKey {
    pub program: Arc<Program>,
    /// For each of its samplers that has a complete texture, the position of the lookup.
    pub lookups: Vec<Option<usize>>,
    /// Whether it reads a secondary colour whose alpha a vertex program has written.
    pub secondary_alpha: bool,
}

impl FragmentProgramKey {
    pub(super) fn new(state: &State, program: Arc<Program>, lookups: Vec<Option<usize>>) -> Self {
        let secondary_alpha = state.is(Capability::VertexProgram) && program.reads(Input::SecondaryColor);
        Self { program, lookups, secondary_alpha }
    }

    pub fn has_parameter_array(&self) -> bool {
        self.program.parameters.len() > MOST_SEPARATE_PARAMETERS
    }

    /// The name and the type of each block of the parameters.
    pub(super) fn uniform_blocks(&self) -> Vec<(String, String)> {
        let count = self.program.parameters.len();
        match self.has_parameter_array() {
            true => vec![("parameters".to_owned(), format!("array<vec4f, {count}>"))],
            false => (0..count).map(|n| (format!("parameter_{n}"), ProgramParameter::NAME.to_owned())).collect(),
        }
    }

    pub(super) fn fog(&self, state: &State) -> Option<FogMode> {
        match self.program.fog {
            Fog::Off => None,
            Fog::Linear => Some(FogMode::Linear),
            Fog::Exp => Some(FogMode::Exp),
            Fog::Exp2 => Some(FogMode::Exp2),
            Fog::AsEnabled => state.is(Capability::Fog).then_some(state.fog.mode),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct VertexProgramKey {
    pub program: Arc<Program>,
    /// The coordinate sets that the fragment stage takes.
    pub sets: Vec<u8>,
    pub is_two_sided: bool,
}

impl VertexProgramKey {
    pub(super) fn new(state: &State, setup: &Setup, program: Arc<Program>) -> Self {
        let has_back = program.writes(Output::BackColor) || program.writes(Output::BackSecondaryColor);
        let sets = setup.coord_units().map(|unit| state.texturing.units[unit].environment.coord_set as u8).collect();
        Self { sets, is_two_sided: has_back && state.is_two_sided(), program }
    }

    /// The attributes that the program reads and the vertices lack. Their current values follow the parameters.
    pub fn missing(&self, slots: Slots) -> Slots {
        Slots::read_by(&self.program).difference(slots)
    }

    /// The name and the type of the block of both, unless there are none.
    pub(super) fn uniform_block(&self, slots: Slots) -> Option<(String, String)> {
        let count = self.program.parameters.len() + self.missing(slots).count();
        (count > 0).then(|| ("parameters".to_owned(), format!("array<vec4f, {count}>")))
    }

    pub(super) fn push_values(&self, state: &State, slots: Slots, uniforms: &mut Uniforms) {
        state.read_parameters(ProgramTarget::Vertex, &self.program, |value| uniforms.push(value));
        self.missing(slots).iter().for_each(|slot| uniforms.push(state.current.get(slot)));
    }
}
