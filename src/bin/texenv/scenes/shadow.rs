//! SGIX_shadow: two spotlights, each drawn with a depth texture of what it sees.

use std::f32::consts::TAU;

use texenv::glam::camera::rh::proj::opengl::perspective;
use texenv::glam::camera::rh::view::look_at_mat4;
use texenv::glam::{Mat4, Quat, Vec2, Vec3, Vec4, vec3};
use texenv::{
    AttribMask, Capability, ClearMask, CompareFunc, CompareOperator, Context, Dialect, Face, Framebuffer,
    FramebufferConfig, ImageTarget, InternalFormat, Light, LightModel, Material, MinFilter, Result, TexParameter, Wrap,
};

use super::{Entry, Pictures, Scene};
use crate::art::{Mesh, patterns, rgb};
use crate::kit::{self, Frame, Model, Sampling, Texture};

pub const ENTRY: Entry = Entry {
    name: "shadow",
    summary: "two spotlights with depth textures",
    dialect: Dialect::Arb,
    pictures: &["floor", "pieces", "light"],
    build,
};

const MAP_SIDE: u32 = 1024;
const FOCUS: Vec3 = vec3(0.0, 0.5, 0.0);
const PAWNS: u32 = 7;

struct Lamp {
    color: Vec3,
    bearing: f32,
    height: f32,
    depths: Texture,
}

struct StillLife {
    lamps: [Lamp; 2],
    /// Where a lamp's view is drawn.
    lamp_view: Framebuffer,
    beam: Texture,
    floor: (Model, Texture),
    marble: Texture,
    pawn: Model,
    stand: Model,
    ring: Model,
    ball: Model,
}

fn build(gl: &mut Context, pictures: Pictures<'_>) -> Result<Box<dyn Scene>> {
    let config = FramebufferConfig::default().with_stencil(false);
    let lamp_view = Framebuffer::new(gl.gpu().expect("a stage has a device"), MAP_SIDE, MAP_SIDE, config)?;
    let floor = Mesh::surface([12, 12], |at| 24.0 * vec3(at.x - 0.5, 0.0, 0.5 - at.y));
    Ok(Box::new(StillLife {
        lamps: [Lamp::new(gl, vec3(1.2, 0.84, 0.46), 2.65, 4.8)?, Lamp::new(gl, vec3(0.18, 0.38, 0.72), 0.35, 5.6)?],
        lamp_view,
        beam: Texture::new(gl, &patterns::spotlight(pictures.get(2)), Sampling::Plain)?,
        floor: (
            Model::new(gl, &floor.mapped(|vertex| 8.0 * vertex.coords[0]))?,
            Texture::new(gl, &pictures.or(0, patterns::paving), Sampling::Wrapped)?,
        ),
        marble: Texture::new(gl, &pictures.or(1, patterns::marble), Sampling::Wrapped)?,
        pawn: Model::new(gl, &Mesh::turned(&patterns::PAWN))?,
        stand: Model::new(gl, &Mesh::turned(&patterns::STAND))?,
        ring: Model::new(gl, &Mesh::tube([48, 8], 0.055, |angle| Vec2::from_angle(angle).extend(0.0)))?,
        ball: Model::new(gl, &Mesh::sphere(24))?,
    }))
}

impl Lamp {
    fn new(gl: &mut Context, color: Vec3, bearing: f32, height: f32) -> Result<Self> {
        let depths = Texture::empty(gl)?;
        Texture::set(gl, &[TexParameter::WrapS(Wrap::ClampToEdge), TexParameter::WrapT(Wrap::ClampToEdge)])?;
        Texture::set(gl, &[TexParameter::MinFilter(MinFilter::Linear), TexParameter::ShadowAmbient(0.14)])?;
        Texture::set(gl, &[TexParameter::Compare(true), TexParameter::CompareOperator(CompareOperator::LequalR)])?;
        Ok(Self { color, bearing, height, depths })
    }

    fn position(&self, time: f32) -> Vec3 {
        let around = 6.5 * Vec2::from_angle(self.bearing + 0.4 * (0.25 * time).sin());
        vec3(around.x, self.height, around.y)
    }

    /// From the world to the lamp's clip coordinates.
    fn view(&self, time: f32) -> Mat4 {
        perspective(1.05, 1.0, 3.0, 30.0) * look_at_mat4(self.position(time), FOCUS, Vec3::Y)
    }
}

impl Scene for StillLife {
    fn draw(&mut self, gl: &mut Context, frame: Frame) -> Result {
        kit::solid(gl)?;
        gl.enable(Capability::Normalize)?;
        let screen = gl.framebuffer().cloned().expect("a stage has a framebuffer");
        gl.set_framebuffer(&self.lamp_view)?;
        self.lamps.iter().try_for_each(|lamp| kit::scoped(gl, |gl| self.draw_depths(gl, lamp, frame.time)))?;
        gl.set_framebuffer(&screen)?;

        let view = look_at_mat4(vec3(1.0, 4.6, 7.6), vec3(0.0, 0.85, 0.0), Vec3::Y);
        kit::look(gl, frame.perspective(36.0, 1.0, 40.0), view)?;
        for lamp in &self.lamps {
            kit::scoped(gl, |gl| self.draw_lit(gl, lamp, frame.time))?;
            // Later lamps add their light to the surfaces that the first one found.
            kit::additive(gl)?;
            gl.depth_func(CompareFunc::Lequal)?;
        }
        Ok(())
    }
}

impl StillLife {
    fn draw_depths(&self, gl: &mut Context, lamp: &Lamp, time: f32) -> Result {
        gl.viewport(0, 0, MAP_SIDE, MAP_SIDE)?;
        gl.clear(ClearMask::DEPTH)?;
        gl.color_mask([false; 4])?;
        // Pushed back a little, a surface does not shade itself.
        gl.enable(Capability::PolygonOffsetFill)?;
        gl.polygon_offset(2.5, 600.0)?;
        kit::look(gl, lamp.view(time), Mat4::IDENTITY)?;
        self.pieces(time).try_for_each(|(model, placement, _)| model.draw_at(gl, placement))?;
        lamp.depths.apply(gl, 0)?;
        gl.copy_tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::DepthComponent16, [0, 0], [MAP_SIDE; 2], 0)
    }

    fn draw_lit(&self, gl: &mut Context, lamp: &Lamp, time: f32) -> Result {
        gl.enable(Capability::Lighting)?;
        gl.enable(Capability::Light0)?;
        gl.enable(Capability::ColorMaterial)?;
        gl.light_model(LightModel::Ambient((0.16 * lamp.color).extend(1.0)))?;
        gl.light(0, Light::Position(lamp.position(time).extend(1.0)))?;
        gl.light(0, Light::Diffuse(lamp.color.extend(1.0)))?;
        gl.light(0, Light::Specular(lamp.color.extend(1.0)))?;

        let to_texture =
            Mat4::from_translation(Vec3::splat(0.5)) * Mat4::from_scale(Vec3::splat(0.5)) * lamp.view(time);
        for (texture, unit) in [(self.beam, 1), (lamp.depths, 2)] {
            texture.apply(gl, unit)?;
            kit::project(gl, &[0, 1, 2, 3].map(|row| to_texture.row(row)))?;
        }

        gl.push_attrib(AttribMask::LIGHTING)?;
        gl.material(Face::Front, Material::Specular(Vec4::splat(0.7)))?;
        gl.material(Face::Front, Material::Shininess(28.0))?;
        self.marble.apply(gl, 0)?;
        for (model, placement, color) in self.pieces(time) {
            gl.color3(color);
            model.draw_at(gl, placement)?;
        }
        gl.pop_attrib()?;
        gl.color3(Vec3::splat(0.9));
        self.floor.1.apply(gl, 0)?;
        self.floor.0.draw(gl)
    }

    /// All that casts a shadow, with its place and its colour.
    fn pieces(&self, time: f32) -> impl Iterator<Item = (Model, Mat4, Vec3)> {
        const BRASS: Vec3 = rgb(0xF0B850);
        const CORAL: Vec3 = rgb(0xE04A3A);
        let hung = |scale: f32, turn| Mat4::from_scale_rotation_translation(Vec3::splat(scale), turn, 1.85 * Vec3::Y);
        // Each ring turns about an axis that the one outside it holds.
        let outer = Quat::from_rotation_y(0.9 + 0.3 * time);
        let middle = outer * Quat::from_rotation_x(1.0 + 0.5 * time);
        let inner = middle * Quat::from_rotation_y(1.1 + 0.8 * time);
        let pawns = (0..PAWNS).map(|index| {
            let place = 2.35 * Vec2::from_angle(0.25 + TAU * index as f32 / PAWNS as f32);
            (self.pawn, Mat4::from_translation(vec3(place.x, 0.0, place.y)), Vec3::ONE)
        });
        pawns.chain([
            (self.stand, Mat4::IDENTITY, Vec3::ONE),
            (self.ring, hung(1.05, outer), BRASS),
            (self.ring, hung(0.93, middle), BRASS),
            (self.ring, hung(0.82, inner), BRASS),
            (self.ball, hung(0.42, inner), CORAL),
        ])
    }
}
