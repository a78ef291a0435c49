//! Texture coordinate generation.

use glam::{Mat4, Vec3, Vec4};

use crate::base::{Result, Value};
use crate::state::enables::Capability;
use crate::state::transform::plane_to_eye;

tokens! {
    /// One of the four texture coordinates.
    pub enum Coord {
        S = 0x2000 as "GL_S",
        T = 0x2001 as "GL_T",
        R = 0x2002 as "GL_R",
        Q = 0x2003 as "GL_Q",
    }

    /// How a texture coordinate is generated.
    pub enum TexGenMode {
        EyeLinear = 0x2400 as "GL_EYE_LINEAR",
        ObjectLinear = 0x2401 as "GL_OBJECT_LINEAR",
        /// For s and t.
        SphereMap = 0x2402 as "GL_SPHERE_MAP",
        /// For s, t and r.
        NormalMap = 0x8511 as "GL_NORMAL_MAP",
        /// For s, t and r.
        ReflectionMap = 0x8512 as "GL_REFLECTION_MAP",
        EyeDistanceToPoint = 0x81F0 as "GL_EYE_DISTANCE_TO_POINT_SGIS",
        ObjectDistanceToPoint = 0x81F1 as "GL_OBJECT_DISTANCE_TO_POINT_SGIS",
        EyeDistanceToLine = 0x81F2 as "GL_EYE_DISTANCE_TO_LINE_SGIS",
        ObjectDistanceToLine = 0x81F3 as "GL_OBJECT_DISTANCE_TO_LINE_SGIS",
    }
}

parameters! {
    /// A setting of `Context::tex_gen`. The eye forms are transformed by the current modelview matrix.
    pub enum TexGen named by TexGenName {
        Mode(TexGenMode) = 0x2500 as "GL_TEXTURE_GEN_MODE",
        ObjectPlane(Vec4) = 0x2501 as "GL_OBJECT_PLANE",
        EyePlane(Vec4) = 0x2502 as "GL_EYE_PLANE",
        EyePoint(Vec4) = 0x81F4 as "GL_EYE_POINT_SGIS",
        ObjectPoint(Vec4) = 0x81F5 as "GL_OBJECT_POINT_SGIS",
        /// A homogeneous point, then a direction.
        EyeLine([f32; 7]) = 0x81F6 as "GL_EYE_LINE_SGIS",
        /// A homogeneous point, then a direction.
        ObjectLine([f32; 7]) = 0x81F7 as "GL_OBJECT_LINE_SGIS",
    }
}

impl Coord {
    /// The coordinate's place in a vector.
    pub(crate) fn axis(self) -> usize {
        match self {
            Self::S => 0,
            Self::T => 1,
            Self::R => 2,
            Self::Q => 3,
        }
    }

    /// The coordinate that a capability generates.
    pub(super) fn generated_by(capability: Capability) -> Option<Self> {
        match capability {
            Capability::TextureGenS => Some(Self::S),
            Capability::TextureGenT => Some(Self::T),
            Capability::TextureGenR => Some(Self::R),
            Capability::TextureGenQ => Some(Self::Q),
            _ => None,
        }
    }
}

impl TexGenMode {
    pub(crate) fn needs_normal(self) -> bool {
        matches!(self, Self::SphereMap | Self::NormalMap | Self::ReflectionMap)
    }

    pub(crate) fn is_in_object_space(self) -> bool {
        matches!(self, Self::ObjectLinear | Self::ObjectDistanceToPoint | Self::ObjectDistanceToLine)
    }
}

/// What the modes of one space measure against.
#[derive(Clone, Copy, Debug, PartialEq)]
struct References {
    plane: Vec4,
    point: Vec4,
    line: (Vec4, Vec3),
}

/// The generation of one coordinate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Generator {
    pub mode: TexGenMode,
    object: References,
    eye: References,
}

impl Generator {
    pub fn new(coord: Coord) -> Self {
        let plane = [Vec4::X, Vec4::Y, Vec4::ZERO, Vec4::ZERO][coord.axis()];
        let references = References { plane, point: Vec4::W, line: (Vec4::W, Vec3::Z) };
        Self { mode: TexGenMode::EyeLinear, object: references, eye: references }
    }

    pub fn set(&mut self, coord: Coord, setting: TexGen, modelview: Mat4) -> Result {
        let split = |line: [f32; 7]| (Vec4::from_slice(&line), Vec3::from_slice(&line[4..]));
        match setting {
            TexGen::Mode(mode) => {
                let coords = if mode == TexGenMode::SphereMap { 2 } else { 4 - usize::from(mode.needs_normal()) };
                ensure!(coord.axis() < coords, InvalidEnum, "{mode:?} cannot generate {coord:?}");
                self.mode = mode;
            }
            TexGen::ObjectPlane(plane) => self.object.plane = plane,
            TexGen::EyePlane(plane) => self.eye.plane = plane_to_eye(plane, modelview),
            TexGen::ObjectPoint(point) => self.object.point = point,
            TexGen::EyePoint(point) => self.eye.point = modelview * point,
            TexGen::ObjectLine(line) => self.object.line = split(line),
            TexGen::EyeLine(line) => {
                // The text transforms the direction as a normal.
                let (point, direction) = split(line);
                let linear = Mat4::from_mat3(glam::Mat3::from_mat4(modelview));
                self.eye.line = (modelview * point, plane_to_eye(direction.extend(0.0), linear).truncate());
            }
        }
        Ok(())
    }

    pub fn get(&self, name: TexGenName) -> Value {
        let join = |(point, direction): (Vec4, Vec3)| {
            Value::from_numbers(point.to_array().into_iter().chain(direction.to_array()))
        };
        match name {
            TexGenName::Mode => self.mode.into(),
            TexGenName::ObjectPlane => self.object.plane.into(),
            TexGenName::EyePlane => self.eye.plane.into(),
            TexGenName::ObjectPoint => self.object.point.into(),
            TexGenName::EyePoint => self.eye.point.into(),
            TexGenName::ObjectLine => join(self.object.line),
            TexGenName::EyeLine => join(self.eye.line),
        }
    }

    /// The eye plane or the object plane, whatever the mode.
    pub fn plane(&self, eye: bool) -> Vec4 {
        if eye { self.eye.plane } else { self.object.plane }
    }

    /// The mode's plane, or its point and unit direction. A point is a line with no direction.
    pub fn reference(&self) -> (Vec4, Vec3) {
        use TexGenMode::*;
        let references = if self.mode.is_in_object_space() { &self.object } else { &self.eye };
        let (point, direction) = match self.mode {
            EyeDistanceToPoint | ObjectDistanceToPoint => (references.point, Vec3::ZERO),
            EyeDistanceToLine | ObjectDistanceToLine => references.line,
            _ => return (references.plane, Vec3::ZERO),
        };
        (point / point.w, direction.normalize_or_zero())
    }
}
