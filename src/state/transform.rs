//! Matrix stacks, clip planes and the viewport.

use glam::{Mat4, Vec3, Vec4};

use super::State;
use super::limits::{MAX_CLIP_PLANES, MAX_MATRIX_STACK_DEPTH, MAX_PROGRAM_MATRICES, MAX_UNITS};
use crate::base::{Rect, Result};

tokens! {
    /// The stack that matrix commands change.
    pub enum MatrixMode {
        Modelview = 0x1700 as "GL_MODELVIEW",
        Projection = 0x1701 as "GL_PROJECTION",
        /// The stack of the coordinate set that the transform selector names.
        Texture = 0x1702 as "GL_TEXTURE",
        /// This and the next seven are only for programs to read.
        Program0 = 0x88C0 as "GL_MATRIX0_ARB",
        Program1 = 0x88C1 as "GL_MATRIX1_ARB",
        Program2 = 0x88C2 as "GL_MATRIX2_ARB",
        Program3 = 0x88C3 as "GL_MATRIX3_ARB",
        Program4 = 0x88C4 as "GL_MATRIX4_ARB",
        Program5 = 0x88C5 as "GL_MATRIX5_ARB",
        Program6 = 0x88C6 as "GL_MATRIX6_ARB",
        Program7 = 0x88C7 as "GL_MATRIX7_ARB",
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MatrixStack {
    pub top: Mat4,
    below: Vec<Mat4>,
}

impl MatrixStack {
    pub fn depth(&self) -> usize {
        self.below.len() + 1
    }

    pub fn push(&mut self) -> Result {
        ensure!(
            self.depth() < MAX_MATRIX_STACK_DEPTH,
            StackOverflow,
            "the stack holds {MAX_MATRIX_STACK_DEPTH} matrices"
        );
        self.below.push(self.top);
        Ok(())
    }

    pub fn pop(&mut self) -> Result {
        self.top = self.below.pop().ok_or_else(|| error!(StackUnderflow, "the stack holds only one matrix"))?;
        Ok(())
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Matrices {
    pub modelview: MatrixStack,
    pub projection: MatrixStack,
    pub texture: [MatrixStack; MAX_UNITS],
    pub program: [MatrixStack; MAX_PROGRAM_MATRICES],
}

impl Matrices {
    /// From object to clip coordinates.
    #[inline]
    pub fn to_clip(&self) -> Mat4 {
        self.projection.top * self.modelview.top
    }
}

/// The stack of a matrix mode and a coordinate set, as a shared or a mutable borrow.
macro_rules! stack_of {
    ($($borrow:ident)?, $matrices:expr, $mode:expr, $set:expr) => {
        match $mode {
            MatrixMode::Modelview => &$($borrow)? $matrices.modelview,
            MatrixMode::Projection => &$($borrow)? $matrices.projection,
            MatrixMode::Texture => &$($borrow)? $matrices.texture[$set],
            program => &$($borrow)? $matrices.program[(program.token() - MatrixMode::Program0.token()) as usize],
        }
    };
}

impl State {
    /// The stack that matrix commands change.
    pub fn current_stack(&self) -> &MatrixStack {
        stack_of!(, self.matrices, self.transform.matrix_mode, self.texturing.transform)
    }

    #[inline]
    pub fn current_stack_mut(&mut self) -> &mut MatrixStack {
        stack_of!(mut, self.matrices, self.transform.matrix_mode, self.texturing.transform)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Transform {
    pub matrix_mode: MatrixMode,
    /// In eye coordinates.
    pub clip_planes: [Vec4; MAX_CLIP_PLANES],
}

impl Default for Transform {
    fn default() -> Self {
        Self { matrix_mode: MatrixMode::Modelview, clip_planes: [Vec4::ZERO; MAX_CLIP_PLANES] }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Viewport {
    pub rect: Rect,
    pub near: f32,
    pub far: f32,
}

impl Default for Viewport {
    fn default() -> Self {
        Self { rect: Rect::default(), near: 0.0, far: 1.0 }
    }
}

impl Viewport {
    /// Window coordinates are normalised device coordinates times the first plus the second.
    pub fn scale_and_offset(&self) -> (Vec3, Vec3) {
        let scale = Vec3::new(self.rect.width as f32, self.rect.height as f32, self.far - self.near) / 2.0;
        (scale, Vec3::new(self.rect.x as f32, self.rect.y as f32, self.near) + scale)
    }

    /// Window x, y and z, and clip w.
    pub fn to_window(self, clip: Vec4) -> Vec4 {
        let (scale, offset) = self.scale_and_offset();
        (clip.truncate() / clip.w * scale + offset).extend(clip.w)
    }
}

/// The inverse, or the identity for a singular matrix, whose effect GL leaves undefined.
pub fn invert(matrix: Mat4) -> Mat4 {
    // Doubles keep the determinant of a very small or very large scale in range.
    let inverse = matrix.as_dmat4().inverse().as_mat4();
    if inverse.is_finite() { inverse } else { Mat4::IDENTITY }
}

/// A plane of object space in the eye space of `modelview`.
pub fn plane_to_eye(plane: Vec4, modelview: Mat4) -> Vec4 {
    invert(modelview).transpose() * plane
}
