//! From a vertex to its texture coordinates: texgen and the texture matrix.

use glam::{DMat3, DMat4, DVec3, DVec4};
use texenv::TexGenMode;

#[derive(Clone, Copy, Debug)]
pub struct Generator {
    pub mode: TexGenMode,
    /// The plane or the homogeneous point.
    pub vector: DVec4,
    /// The direction of a line.
    pub direction: DVec3,
    /// The modelview matrix at the time of the `TexGen` call.
    pub modelview: DMat4,
}

#[derive(Clone, Debug)]
pub struct CoordSet {
    /// What `MultiTexCoord` gives at each corner.
    pub corners: [DVec4; 3],
    pub generators: [Option<Generator>; 4],
    pub matrix: DMat4,
}

impl CoordSet {
    pub fn new(corners: [DVec4; 3]) -> Self {
        Self { corners, generators: [None; 4], matrix: DMat4::IDENTITY }
    }

    pub fn at_corner(&self, corner: usize, object: DVec4, normal: DVec3, modelview: DMat4) -> DVec4 {
        let eye = modelview * object;
        let normal = DMat3::from_mat4(modelview).inverse().transpose() * normal;
        let generate = |axis: usize| {
            self.generators[axis]
                .map_or(self.corners[corner][axis], |generator| generator.at(axis, object, eye, normal))
        };
        self.matrix * DVec4::from_array(std::array::from_fn(generate))
    }
}

impl Generator {
    fn at(&self, axis: usize, object: DVec4, eye: DVec4, normal: DVec3) -> f64 {
        let project = |point: DVec4| point.truncate() / point.w;
        let to_eye = project(eye).normalize();
        let reflection = to_eye - 2.0 * normal * normal.dot(to_eye);
        let from_object_point = project(object) - project(self.vector);
        let from_eye_point = project(eye) - project(self.modelview * self.vector);
        match self.mode {
            TexGenMode::ObjectLinear => self.vector.dot(object),
            TexGenMode::EyeLinear => self.vector.dot(self.modelview.inverse() * eye),
            TexGenMode::NormalMap => normal[axis],
            TexGenMode::ReflectionMap => reflection[axis],
            TexGenMode::SphereMap => reflection[axis] / (2.0 * (reflection + DVec3::Z).length()) + 0.5,
            TexGenMode::ObjectDistanceToPoint => from_object_point.length(),
            TexGenMode::EyeDistanceToPoint => from_eye_point.length(),
            TexGenMode::ObjectDistanceToLine => from_object_point.reject_from(self.direction).length(),
            _ => {
                let direction = DMat3::from_mat4(self.modelview).inverse().transpose() * self.direction;
                from_eye_point.reject_from(direction).length()
            }
        }
    }
}
