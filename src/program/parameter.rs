//! The pieces of state that a program can read. Each is four floats, and is read anew for every draw.

use super::Constant;

/// A colour that both lights and materials have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LightColor {
    Ambient,
    Diffuse,
    Specular,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MaterialProperty {
    Color(LightColor),
    Emission,
    Shininess,
    /// What the material shows with no light enabled.
    SceneColor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LightProperty {
    Color(LightColor),
    Position,
    Attenuation,
    SpotDirection,
    HalfAngle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MatrixName {
    Modelview,
    Projection,
    ModelviewProjection,
    Texture(u8),
    Program(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Matrix {
    pub name: MatrixName,
    pub inverse: bool,
    pub transpose: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Parameter {
    /// Only an array with relative addressing keeps constants among its parameters.
    Constant(Constant),
    Env(u16),
    Local(u16),
    Material {
        back: bool,
        property: MaterialProperty,
    },
    Light(u8, LightProperty),
    LightProduct {
        light: u8,
        back: bool,
        color: LightColor,
    },
    SceneAmbient,
    TexGenPlane {
        set: u8,
        coord: u8,
        eye: bool,
    },
    TexEnvColor(u8),
    FogColor,
    FogParameters,
    ClipPlane(u8),
    PointSize,
    PointAttenuation,
    DepthRange,
    MatrixRow(Matrix, u8),
    /// One of the two constants of a general register combiner, or of them all.
    CombinerConstant(Option<u8>, u8),
    /// Of ATI_fragment_shader.
    ShaderConstant(u8),
    /// A row of a unit's bump matrix, in x and y.
    BumpMatrixRow(u8, u8),
}
