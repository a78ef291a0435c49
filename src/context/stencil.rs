//! The stencil test, for both sides of polygons or for each.

use super::Context;
use crate::base::Result;
use crate::state::fragment::{CompareFunc, StencilOp};
use crate::state::raster::Face;
use crate::state::stencil::StencilFace;

fn set_test(func: CompareFunc, reference: i32, mask: u32) -> impl Fn(&mut StencilFace) {
    move |face| (face.func, face.reference, face.value_mask) = (func, reference.clamp(0, 255) as u8, mask)
}

impl Context {
    /// Sets the test of a reference, clamped to 0..=255, against the stored stencil value, both under `mask`.
    #[doc(alias = "glStencilFunc")]
    pub fn stencil_func(&mut self, func: CompareFunc, reference: i32, mask: u32) -> Result {
        self.set("StencilFunc", move |state| state.stencil.change_active(set_test(func, reference, mask)))
    }

    /// Sets what becomes of the stored stencil value in each outcome of the stencil and the depth test.
    #[doc(alias = "glStencilOp")]
    pub fn stencil_op(&mut self, stencil_fails: StencilOp, depth_fails: StencilOp, both_pass: StencilOp) -> Result {
        self.set("StencilOp", move |state| {
            state.stencil.change_active(|face| face.ops = [stencil_fails, depth_fails, both_pass])
        })
    }

    /// Chooses the stencil bits that are written. Clears and images take the front's mask.
    #[doc(alias = "glStencilMask")]
    pub fn stencil_mask(&mut self, mask: u32) -> Result {
        self.set("StencilMask", move |state| state.stencil.change_active(|face| face.write_mask = mask))
    }

    /// EXT_stencil_two_side: with `Back`, the three stencil commands of OpenGL 1.5 and their queries address the state
    /// that back faces use while `StencilTestTwoSide` is enabled. With `Front` they act as they do at first.
    #[doc(alias = "glActiveStencilFaceEXT")]
    pub fn active_stencil_face(&mut self, face: Face) -> Result {
        self.set_per_draw("ActiveStencilFaceEXT", move |state| {
            ensure!(face != Face::FrontAndBack, InvalidEnum, "only one face can be active");
            state.stencil.active_face = face;
            Ok(())
        })
    }

    /// ATI_separate_stencil: [`stencil_func`](Self::stencil_func) with a test for each side of polygons.
    #[doc(alias = "glStencilFuncSeparateATI")]
    pub fn stencil_func_separate(
        &mut self,
        front: CompareFunc,
        back: CompareFunc,
        reference: i32,
        mask: u32,
    ) -> Result {
        self.set("StencilFuncSeparateATI", move |state| {
            state.stencil.change(Face::Front, set_test(front, reference, mask));
            state.stencil.change(Face::Back, set_test(back, reference, mask));
        })
    }

    /// ATI_separate_stencil: [`stencil_op`](Self::stencil_op) for one side of polygons, or for both.
    #[doc(alias = "glStencilOpSeparateATI")]
    pub fn stencil_op_separate(
        &mut self,
        face: Face,
        stencil_fails: StencilOp,
        depth_fails: StencilOp,
        both_pass: StencilOp,
    ) -> Result {
        self.set("StencilOpSeparateATI", move |state| {
            state.stencil.change(face, |face| face.ops = [stencil_fails, depth_fails, both_pass])
        })
    }
}
