//! What several scenes do in the same way.

mod model;
mod overlay;
mod picture;
mod texture;

use texenv::glam::camera::rh::proj::opengl;
use texenv::glam::{Mat4, UVec2, Vec2, Vec3, Vec4};
use texenv::{
    AttribMask, BlendFactor, Capability, Context, Coord, FogMode, FogParameter, MatrixMode, Result, TexGen, TexGenMode,
};

pub use model::{Model, Sky};
pub use overlay::{Labels, backdrop, rectangle};
pub use picture::Picture;
pub use texture::{Sampling, Texture};

/// The picture that is being drawn.
#[derive(Clone, Copy)]
pub struct Frame {
    pub pixels: UVec2,
    /// Seconds.
    pub time: f32,
}

impl Frame {
    pub fn size(self) -> Vec2 {
        self.pixels.as_vec2()
    }

    /// A projection that sees `degrees` across the shorter side.
    pub fn perspective(self, degrees: f32, near: f32, far: f32) -> Mat4 {
        let half = near * (degrees.to_radians() / 2.0).tan() * self.size() / self.size().min_element();
        opengl::frustum(-half.x, half.x, -half.y, half.y, near, far)
    }

    /// Makes a unit one pixel, from the lower left corner.
    pub fn look_flat(self, gl: &mut Context) -> Result {
        look(gl, opengl::orthographic(0.0, self.size().x, 0.0, self.size().y, -1.0, 1.0), Mat4::IDENTITY)
    }
}

/// Runs some commands and then undoes their changes of state, apart from the matrices.
pub fn scoped<T>(gl: &mut Context, commands: impl FnOnce(&mut Context) -> Result<T>) -> Result<T> {
    gl.push_attrib(AttribMask::all())?;
    let result = commands(gl);
    gl.pop_attrib()?;
    result
}

pub fn look(gl: &mut Context, projection: Mat4, view: Mat4) -> Result {
    gl.matrix_mode(MatrixMode::Projection)?;
    gl.load_matrix(projection)?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.load_matrix(view)
}

/// Hides what is behind, and what faces away.
pub fn solid(gl: &mut Context) -> Result {
    gl.enable(Capability::DepthTest)?;
    gl.enable(Capability::CullFace)
}

/// Adds what is drawn to what is there.
pub fn additive(gl: &mut Context) -> Result {
    gl.enable(Capability::Blend)?;
    gl.blend_func(BlendFactor::One, BlendFactor::One)
}

/// A haze that hides two thirds of what is at a distance.
pub fn haze(gl: &mut Context, color: Vec3, distance: f32) -> Result {
    gl.enable(Capability::Fog)?;
    gl.fog(FogParameter::Mode(FogMode::Exp2))?;
    gl.fog(FogParameter::Color(color.extend(1.0)))?;
    gl.fog(FogParameter::Density(1.0 / distance))
}

const GENERATED: [(Coord, Capability); 4] = [
    (Coord::S, Capability::TextureGenS),
    (Coord::T, Capability::TextureGenT),
    (Coord::R, Capability::TextureGenR),
    (Coord::Q, Capability::TextureGenQ),
];

/// Generates the first coordinates of the active unit from planes, given in the modelview matrix's object space.
pub fn project(gl: &mut Context, planes: &[Vec4]) -> Result {
    GENERATED.into_iter().zip(planes).try_for_each(|((coord, switch), &plane)| {
        gl.tex_gen(coord, TexGen::Mode(TexGenMode::EyeLinear))?;
        gl.tex_gen(coord, TexGen::EyePlane(plane))?;
        gl.enable(switch)
    })
}

/// Makes the active unit read a sphere map.
pub fn reflect(gl: &mut Context) -> Result {
    GENERATED[..2].iter().try_for_each(|&(coord, switch)| {
        gl.tex_gen(coord, TexGen::Mode(TexGenMode::SphereMap))?;
        gl.enable(switch)
    })
}
