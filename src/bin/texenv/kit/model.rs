//! Meshes as display lists.

use texenv::glam::{Mat3, Mat4, Vec3};
use texenv::{Capability, CompareFunc, Context, ListMode, Primitive, Result, TexParameter, Wrap};

use super::{Frame, Sampling, Texture, look, scoped};
use crate::art::{Mesh, sky};

#[derive(Clone, Copy)]
pub struct Model {
    list: u32,
}

impl Model {
    pub fn new(gl: &mut Context, mesh: &Mesh) -> Result<Self> {
        let positions: Vec<_> = mesh.vertices.iter().map(|vertex| vertex.position).collect();
        let normals: Vec<_> = mesh.vertices.iter().map(|vertex| vertex.normal).collect();
        gl.vertex_array(&positions)?;
        gl.normal_array(&normals)?;
        for set in 0..2 {
            let coords: Vec<_> = mesh.vertices.iter().map(|vertex| vertex.coords[set as usize]).collect();
            gl.tex_coord_array(set, &coords)?;
        }
        let list = gl.gen_lists(1)?;
        gl.new_list(list, ListMode::Compile)?;
        gl.draw_elements(Primitive::Triangles, &mesh.indices)?;
        gl.end_list()?;
        Ok(Self { list })
    }

    pub fn draw(self, gl: &mut Context) -> Result {
        gl.call_list(self.list)
    }

    pub fn draw_at(self, gl: &mut Context, placement: Mat4) -> Result {
        gl.push_matrix()?;
        gl.mult_matrix(placement)?;
        self.draw(gl)?;
        gl.pop_matrix()
    }
}

pub struct Sky {
    dome: Model,
    texture: Texture,
}

impl Sky {
    pub fn new(gl: &mut Context, palette: &sky::Palette) -> Result<Self> {
        let texture = Texture::new(gl, &sky::picture(palette), Sampling::Plain)?;
        Texture::set(gl, &[TexParameter::WrapS(Wrap::Repeat)])?;
        Ok(Self { dome: Model::new(gl, &sky::mesh())?, texture })
    }

    /// Draws behind what is there, as seen through [`Frame::perspective`] of the same angle.
    pub fn draw(&self, gl: &mut Context, frame: Frame, degrees: f32, view: Mat4) -> Result {
        scoped(gl, |gl| {
            look(gl, frame.perspective(degrees, 0.01, 2.0), Mat4::from_mat3(Mat3::from_mat4(view)))?;
            gl.rotate(0.15 * frame.time, Vec3::Y)?;
            gl.depth_range(1.0, 1.0)?;
            gl.depth_func(CompareFunc::Lequal)?;
            gl.enable(Capability::DepthTest)?;
            self.texture.apply(gl, 0)?;
            self.dome.draw(gl)
        })
    }
}
