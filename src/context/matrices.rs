//! Matrices, clip planes and the viewport.

use glam::{DMat4, DVec3, DVec4, Mat4, Vec3, Vec4};

use super::Context;
use crate::base::{Rect, Result};
use crate::state::limits::{MAX_CLIP_PLANES, MAX_VIEWPORT_SIZE};
use crate::state::saturate;
use crate::state::transform::{MatrixMode, MatrixStack, plane_to_eye};

impl Context {
    /// Chooses the stack that matrix commands change.
    #[doc(alias = "glMatrixMode")]
    pub fn matrix_mode(&mut self, mode: MatrixMode) -> Result {
        self.set_per_draw("MatrixMode", move |state| {
            state.transform.matrix_mode = mode;
            Ok(())
        })
    }

    /// Pushes a copy of the current matrix.
    #[doc(alias = "glPushMatrix")]
    pub fn push_matrix(&mut self) -> Result {
        self.on_stack("PushMatrix", MatrixStack::push)
    }

    /// Goes back to the matrix of the last [`push_matrix`](Self::push_matrix).
    #[doc(alias = "glPopMatrix")]
    pub fn pop_matrix(&mut self) -> Result {
        self.on_stack("PopMatrix", MatrixStack::pop)
    }

    /// Replaces the current matrix by the identity.
    #[doc(alias = "glLoadIdentity")]
    pub fn load_identity(&mut self) -> Result {
        self.on_matrix("LoadIdentity", |top| *top = Mat4::IDENTITY)
    }

    /// Replaces the current matrix. Projections follow GL's convention, with depth from -1 to 1.
    #[doc(alias("glLoadMatrixf", "glLoadMatrixd"))]
    pub fn load_matrix(&mut self, matrix: Mat4) -> Result {
        self.on_matrix("LoadMatrix", move |top| *top = matrix)
    }

    /// Multiplies the current matrix from the right.
    #[doc(alias("glMultMatrixf", "glMultMatrixd"))]
    pub fn mult_matrix(&mut self, matrix: Mat4) -> Result {
        self.on_matrix("MultMatrix", move |top| *top *= matrix)
    }

    /// Multiplies by a translation.
    #[doc(alias("glTranslatef", "glTranslated"))]
    pub fn translate(&mut self, offset: impl Into<Vec3>) -> Result {
        let offset = offset.into().extend(1.0);
        self.on_matrix("Translate", move |top| top.w_axis = *top * offset)
    }

    /// Multiplies by a scale.
    #[doc(alias("glScalef", "glScaled"))]
    pub fn scale(&mut self, factors: impl Into<Vec3>) -> Result {
        let matrix = Mat4::from_diagonal(factors.into().extend(1.0));
        self.on_matrix("Scale", move |top| *top *= matrix)
    }

    /// Multiplies by a rotation, anticlockwise around an axis of any length. A zero axis turns nothing.
    #[doc(alias("glRotatef", "glRotated"))]
    pub fn rotate(&mut self, degrees: f32, axis: impl Into<Vec3>) -> Result {
        let turn = |axis| DMat4::from_axis_angle(axis, f64::from(degrees).to_radians()).as_mat4();
        let matrix = axis.into().as_dvec3().try_normalize().map_or(Mat4::IDENTITY, turn);
        self.on_matrix("Rotate", move |top| *top *= matrix)
    }

    /// Multiplies by a parallel projection.
    #[doc(alias = "glOrtho")]
    pub fn ortho(&mut self, left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64) -> Result {
        let (low, high) = (DVec3::new(left, bottom, near), DVec3::new(right, top, far));
        self.on_stack("Ortho", move |stack| {
            ensure!(low.cmpne(high).all(), InvalidValue, "the box from {low} to {high} is flat");
            let mut matrix = DMat4::from_diagonal((DVec3::new(2.0, 2.0, -2.0) / (high - low)).extend(1.0));
            matrix.w_axis = (-(high + low) / (high - low)).extend(1.0);
            stack.top *= matrix.as_mat4();
            Ok(())
        })
    }

    /// Multiplies by a perspective projection.
    #[doc(alias = "glFrustum")]
    pub fn frustum(&mut self, left: f64, right: f64, bottom: f64, top: f64, near: f64, far: f64) -> Result {
        let (low, high) = (DVec3::new(left, bottom, near), DVec3::new(right, top, far));
        self.on_stack("Frustum", move |stack| {
            ensure!(near > 0.0 && far > 0.0, InvalidValue, "near {near} and far {far} must be positive");
            ensure!(low.cmpne(high).all(), InvalidValue, "the frustum from {low} to {high} is flat");
            let (scale, shear) = (2.0 * near / (high - low), (high + low) / (high - low));
            let depth = DVec4::new(shear.x, shear.y, -shear.z, -1.0);
            stack.top *=
                DMat4::from_cols(DVec4::X * scale.x, DVec4::Y * scale.y, depth, DVec4::Z * -far * scale.z).as_mat4();
            Ok(())
        })
    }

    /// Sets one of the six clip planes, in the object coordinates of the current modelview matrix.
    #[doc(alias = "glClipPlane")]
    pub fn clip_plane(&mut self, index: u32, plane: impl Into<Vec4>) -> Result {
        let plane = plane.into();
        self.set_per_draw("ClipPlane", move |state| {
            state.transform.clip_planes[plane_index(index)?] = plane_to_eye(plane, state.matrices.modelview.top);
            Ok(())
        })
    }

    /// A clip plane, in eye coordinates.
    #[doc(alias = "glGetClipPlane")]
    pub fn get_clip_plane(&self, index: u32) -> Result<Vec4> {
        self.inspect("GetClipPlane", |gl| Ok(gl.state.transform.clip_planes[plane_index(index)?]))
    }

    /// Sets the part of the target that the view volume maps to; y counts from the bottom.
    #[doc(alias = "glViewport")]
    pub fn viewport(&mut self, x: i32, y: i32, width: u32, height: u32) -> Result {
        let rect = Rect::new([x, y], [width, height].map(|side| side.min(MAX_VIEWPORT_SIZE)));
        self.set("Viewport", move |state| state.viewport.rect = rect)
    }

    /// Sets the depths of the near and the far plane, each clamped to 0..=1.
    #[doc(alias = "glDepthRange")]
    pub fn depth_range(&mut self, near: f32, far: f32) -> Result {
        self.set("DepthRange", move |state| (state.viewport.near, state.viewport.far) = (saturate(near), saturate(far)))
    }

    #[inline]
    fn on_matrix(&mut self, call: &'static str, change: impl Fn(&mut Mat4) + Send + Sync + 'static) -> Result {
        self.on_stack(call, move |stack| {
            change(&mut stack.top);
            Ok(())
        })
    }

    #[inline]
    fn on_stack(
        &mut self,
        call: &'static str,
        change: impl Fn(&mut MatrixStack) -> Result + Send + Sync + 'static,
    ) -> Result {
        self.set_per_draw(call, move |state| change(state.current_stack_mut()))
    }
}

fn plane_index(index: u32) -> Result<usize> {
    ensure!((index as usize) < MAX_CLIP_PLANES, InvalidEnum, "there is no clip plane {index} among {MAX_CLIP_PLANES}");
    Ok(index as usize)
}
