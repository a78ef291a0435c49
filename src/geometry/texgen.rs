//! Generated texture coordinates (OpenGL 1.5, section 2.11.4). `shaders/texgen.wgsl` is its twin.

use glam::{Vec3, Vec3A, Vec4};

use crate::state::texture::{Generator, TexGenMode};

/// The generation of one coordinate, with what it measures against worked out.
#[derive(Clone, Copy)]
pub(super) struct Generation {
    mode: TexGenMode,
    reference: (Vec4, Vec3),
}

impl Generation {
    pub fn new(generator: &Generator) -> Self {
        Self { mode: generator.mode, reference: generator.reference() }
    }

    /// `normal` is in eye coordinates.
    #[inline]
    pub fn generate(&self, coord: usize, object: Vec4, eye: Vec4, normal: Vec3A) -> f32 {
        let vertex = if self.mode.is_in_object_space() { object } else { eye };
        let reflection = || {
            let view = Vec3A::from_vec4(eye).normalize_or_zero();
            view - normal * (2.0 * normal.dot(view))
        };
        match self.mode {
            TexGenMode::ObjectLinear | TexGenMode::EyeLinear => self.reference.0.dot(vertex),
            TexGenMode::NormalMap => normal[coord],
            TexGenMode::ReflectionMap => reflection()[coord],
            TexGenMode::SphereMap => (reflection() + Vec3A::Z).normalize_or_zero()[coord] * 0.5 + 0.5,
            _ => {
                let (point, direction) = self.reference;
                let offset = (vertex / vertex.w - point).truncate();
                (offset - direction * offset.dot(direction)).length()
            }
        }
    }
}
