//! The stencil test of the two sides of polygons.

use super::State;
use super::enables::Capability;
use super::fragment::{CompareFunc, StencilOp};
use super::raster::Face;

/// The test and the operations for one side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StencilFace {
    pub func: CompareFunc,
    pub reference: u8,
    pub value_mask: u32,
    /// When the stencil test fails, when the depth test fails, and when both pass.
    pub ops: [StencilOp; 3],
    pub write_mask: u32,
}

/// What WebGPU has only once for both sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StencilValues {
    pub reference: u8,
    pub read_mask: u8,
    pub write_mask: u8,
}

impl StencilFace {
    fn compares(&self) -> bool {
        !matches!(self.func, CompareFunc::Always | CompareFunc::Never)
    }

    /// The reference, the read mask and the write mask, each where it has an effect.
    fn live_values(&self) -> [Option<u8>; 3] {
        [
            (self.compares() || self.ops.contains(&StencilOp::Replace)).then_some(self.reference),
            self.compares().then_some(self.value_mask as u8),
            (self.ops != [StencilOp::Keep; 3]).then_some(self.write_mask as u8),
        ]
    }

    /// Values that serve both faces, if there are any.
    pub fn values_with(&self, other: &Self) -> Option<StencilValues> {
        let (ours, theirs) = (self.live_values(), other.live_values());
        let shared = |index: usize, unused: u8| match (ours[index], theirs[index]) {
            (Some(one), Some(another)) if one != another => None,
            (one, another) => Some(one.or(another).unwrap_or(unused)),
        };
        Some(StencilValues {
            reference: shared(0, 0)?,
            read_mask: shared(1, u8::MAX)?,
            write_mask: shared(2, u8::MAX)?,
        })
    }
}

/// The two extensions each have a back face of their own, as EXT_stencil_two_side lays down for OpenGL 2.0.
#[derive(Clone, Debug, PartialEq)]
pub struct StencilBuffer {
    pub front: StencilFace,
    /// ATI_separate_stencil's, which follows the front's until it is set apart.
    pub back: StencilFace,
    /// EXT_stencil_two_side's, which counts while `StencilTestTwoSide` is enabled.
    two_side_back: StencilFace,
    pub active_face: Face,
    pub clear: i32,
}

impl Default for StencilBuffer {
    fn default() -> Self {
        let ops = [StencilOp::Keep; 3];
        let face =
            StencilFace { func: CompareFunc::Always, reference: 0, value_mask: u32::MAX, ops, write_mask: u32::MAX };
        Self { front: face, back: face, two_side_back: face, active_face: Face::Front, clear: 0 }
    }
}

impl StencilBuffer {
    /// The face that OpenGL's own queries read.
    pub fn active(&self) -> &StencilFace {
        if self.active_face == Face::Back { &self.two_side_back } else { &self.front }
    }

    /// Changes the faces that OpenGL's own commands address.
    pub fn change_active(&mut self, change: impl Fn(&mut StencilFace)) {
        match self.active_face {
            Face::Back => change(&mut self.two_side_back),
            _ => self.change(Face::FrontAndBack, change),
        }
    }

    /// Changes the faces that ATI_separate_stencil names.
    pub fn change(&mut self, face: Face, change: impl Fn(&mut StencilFace)) {
        [&mut self.front, &mut self.back][face.sides()].iter_mut().for_each(|face| change(face));
    }
}

/// How the stencil test treats the two sides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StencilSides {
    Alike,
    /// They differ, and one pipeline can tell them apart by a triangle's winding.
    ByWinding,
    /// They differ in a reference or a mask, so each run of polygons of one side is a draw of its own.
    InTurns,
}

impl State {
    pub fn tests_stencil(&self) -> bool {
        self.is(Capability::StencilTest) && self.surface.stencil
    }

    /// For the front and the back.
    pub fn stencil_faces(&self) -> [&StencilFace; 2] {
        let stencil = &self.stencil;
        [&stencil.front, if self.is(Capability::StencilTestTwoSide) { &stencil.two_side_back } else { &stencil.back }]
    }

    #[inline]
    pub fn stencil_sides(&self) -> StencilSides {
        if !self.tests_stencil() {
            return StencilSides::Alike;
        }
        match self.stencil_faces() {
            [front, back] if front == back => StencilSides::Alike,
            [front, back] if front.values_with(back).is_some() => StencilSides::ByWinding,
            _ => StencilSides::InTurns,
        }
    }
}
