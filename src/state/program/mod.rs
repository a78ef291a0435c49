//! Program objects, and the state that programs read.

mod fragment_shaders;
mod objects;
mod parameters;

use std::sync::Arc;

pub use fragment_shaders::{FragmentShader, FragmentShaders};
pub use objects::{ProgramObject, ProgramRef, Programs};

use super::State;
use super::current::{Slot, Slots};
use super::enables::Capability;
use super::texture::TextureTarget;
use crate::base::Result;
use crate::program::arb::ProgramTarget;
use crate::program::nv::Combiners;
use crate::program::{Input, Program, Sampler, Target};

impl State {
    /// What takes the place of transform, lighting and coordinate generation.
    #[inline]
    pub fn vertex_program(&self) -> Option<Arc<Program>> {
        self.is(Capability::VertexProgram).then(|| self.programs.vertex.bound.program()).flatten()
    }

    /// What takes the place of the environments and the colour sum. Of several that are enabled, the latest design wins.
    pub fn fragment_program(&self) -> Option<Arc<Program>> {
        if self.is(Capability::FragmentProgram) {
            self.programs.fragment.bound.program()
        } else if self.is(Capability::FragmentShader) {
            self.fragment_shaders.bound.lock().program.clone()
        } else if self.is(Capability::RegisterCombiners) {
            Some(Arc::new(self.combiners.lower(self.is(Capability::PerStageConstants))))
        } else {
            None
        }
    }

    pub fn combiners_mut(&mut self) -> &mut Combiners {
        Arc::make_mut(&mut self.combiners)
    }

    /// Whether the fragment stage may have a program.
    #[inline]
    pub fn programs_fragments(&self) -> bool {
        self.enables.has_any([Capability::FragmentProgram, Capability::FragmentShader, Capability::RegisterCombiners])
    }

    /// The binding point whose texture a sampler reads.
    pub fn sampled_target(&self, sampler: Sampler) -> Option<TextureTarget> {
        Some(match sampler.target {
            Target::Enabled => return self.texturing.enabled_target(sampler.unit.into()),
            Target::Texture1D => TextureTarget::Texture1D,
            Target::Texture2D => TextureTarget::Texture2D,
            Target::Texture3D => TextureTarget::Texture3D,
            Target::CubeMap => TextureTarget::CubeMap,
            Target::Rectangle => TextureTarget::Rectangle,
        })
    }

    /// Whether back faces have colours of their own.
    pub fn is_two_sided(&self) -> bool {
        match self.is(Capability::VertexProgram) {
            true => self.is(Capability::VertexProgramTwoSide),
            false => self.is(Capability::Lighting) && self.lighting.two_side,
        }
    }

    /// Nothing can be drawn while a stage is enabled and has no program.
    #[inline]
    pub fn require_programs(&self) -> Result {
        if self.enables.has_any([Capability::VertexProgram, Capability::FragmentProgram]) {
            self.check_programs()
        } else {
            Ok(())
        }
    }

    fn check_programs(&self) -> Result {
        for (target, capability) in
            [(ProgramTarget::Vertex, Capability::VertexProgram), (ProgramTarget::Fragment, Capability::FragmentProgram)]
        {
            let bound = &self.programs.stage(target).bound;
            let can_draw = !self.is(capability) || bound.lock().program.is_some();
            ensure!(can_draw, InvalidOperation, "{capability:?} is enabled, but program {} has no string", bound.name);
        }
        Ok(())
    }
}

impl Slot {
    /// The attribute that a vertex program's input reads.
    pub fn of_input(input: Input) -> Self {
        match input {
            Input::Position | Input::Generic(0) => Self::POSITION,
            Input::Normal => Self::NORMAL,
            Input::Color => Self::COLOR,
            Input::SecondaryColor => Self::SECONDARY_COLOR,
            Input::FogCoord | Input::FogFactor => Self::FOG_COORD,
            Input::TexCoord(set) => Self::tex_coord(set.into()),
            Input::Generic(index) => Self::generic(index.into()),
        }
    }
}

impl Slots {
    /// The position, and the attributes that a vertex program reads.
    pub fn read_by(program: &Program) -> Self {
        program
            .inputs
            .iter()
            .fold(Self::default().with(Slot::POSITION), |slots, &input| slots.with(Slot::of_input(input)))
    }
}
