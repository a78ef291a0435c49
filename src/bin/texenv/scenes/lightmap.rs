//! EXT_multitexture: (lanterns × flicker + daylight) × stone × 2, with one coordinate set for both light maps.

use texenv::combine::{Combiner, PREVIOUS, TEXTURE};
use texenv::glam::camera::rh::view::look_to_mat4;
use texenv::glam::{Mat4, Vec2, Vec3, Vec4, vec2, vec3};
use texenv::{Capability, ClearMask, Context, Dialect, EnvMode, Primitive, Result, TexEnv};

use super::{Entry, Pictures, Scene};
use crate::art::cloister::{self, BAY, LANTERN, Material, VAULT};
use crate::art::{Mesh, lakeside, patterns, rgb};
use crate::kit::{self, Frame, Model, Sampling, Texture};

pub const ENTRY: Entry = Entry {
    name: "lightmap",
    summary: "stone under two light maps",
    dialect: Dialect::Ext,
    pictures: &["walls", "floor", "arches"],
    build,
};

const BAYS: u32 = 18;
const HAZE: Vec3 = rgb(0xF6D9AE);

struct Cloister {
    parts: Vec<(Model, Texture)>,
    lantern_light: Texture,
    daylight: Texture,
    globe: Model,
    glare: Texture,
    outlook: Texture,
}

fn build(gl: &mut Context, pictures: Pictures<'_>) -> Result<Box<dyn Scene>> {
    let mut parts = Vec::new();
    for (index, material) in [Material::Wall, Material::Floor, Material::Trim].into_iter().enumerate() {
        let texture = Texture::new(gl, &pictures.or(index, || cloister::texture(material)), Sampling::Tiled)?;
        parts.push((Model::new(gl, &cloister::mesh(material))?, texture));
    }
    Ok(Box::new(Cloister {
        parts,
        lantern_light: Texture::new(gl, &cloister::lantern_light(), Sampling::Plain)?,
        daylight: Texture::new(gl, &cloister::daylight(), Sampling::Plain)?,
        outlook: Texture::new(gl, &lakeside::picture([1024, 512]), Sampling::Plain)?,
        globe: Model::new(gl, &Mesh::sphere(12))?,
        glare: Texture::new(gl, &patterns::glare(), Sampling::Plain)?,
    }))
}

impl Scene for Cloister {
    fn draw(&mut self, gl: &mut Context, frame: Frame) -> Result {
        // Every bay is the same, so the walk starts again at each.
        let eye = vec3(0.45 + 0.3 * (0.21 * frame.time).sin(), 1.6, 1.9 - (0.55 * frame.time).rem_euclid(BAY));
        let view = look_to_mat4(eye, vec3(-0.16 + 0.1 * (0.3 * frame.time).sin(), 0.03, -1.0).normalize(), Vec3::Y);
        let flicker = 0.88 + 0.07 * (7.0 * frame.time).sin() + 0.05 * (17.0 * frame.time).sin();
        gl.clear_color(HAZE.extend(1.0))?;
        gl.clear(ClearMask::COLOR)?;
        kit::look(gl, frame.perspective(62.0, 0.1, 120.0), view)?;
        kit::solid(gl)?;
        kit::haze(gl, HAZE, 29.0)?;
        kit::scoped(gl, |gl| self.draw_masonry(gl, flicker))?;
        kit::scoped(gl, |gl| self.draw_outlook(gl, eye))?;
        self.draw_lanterns(gl, flicker)
    }
}

impl Cloister {
    fn draw_masonry(&self, gl: &mut Context, flicker: f32) -> Result {
        gl.color3(Vec3::splat(flicker));
        self.lantern_light.apply(gl, 0)?;
        gl.tex_env(TexEnv::CoordSet(1))?;
        self.daylight.apply(gl, 1)?;
        gl.tex_env(TexEnv::CoordSet(1))?;
        // In this dialect ADD weighs the texture by the environment colour.
        gl.tex_env(TexEnv::Mode(EnvMode::Add))?;
        gl.tex_env(TexEnv::Color(Vec4::ONE))?;
        gl.active_texture(2)?;
        gl.tex_env_combine(Combiner::new(2.0 * TEXTURE * PREVIOUS, PREVIOUS))?;
        // The arches come first, since they hide much of the rest.
        for &(model, stone) in self.parts.iter().rev() {
            stone.apply(gl, 2)?;
            bays().try_for_each(|bay| model.draw_at(gl, Mat4::from_translation(bay)))?;
        }
        Ok(())
    }

    /// The country beyond the arches, which is far enough to move with the eye.
    fn draw_outlook(&self, gl: &mut Context, eye: Vec3) -> Result {
        self.outlook.apply(gl, 0)?;
        gl.disable(Capability::Fog)?;
        gl.push_matrix()?;
        gl.translate(eye)?;
        gl.rotate(45.0, Vec3::Y)?;
        gl.translate(40.0 * Vec3::NEG_Z)?;
        kit::rectangle(gl, [vec2(-42.0, -19.0), vec2(30.0, 24.0)], [Vec2::ZERO, Vec2::ONE])?;
        gl.pop_matrix()
    }

    fn draw_lanterns(&self, gl: &mut Context, flicker: f32) -> Result {
        for lantern in bays().map(|bay| bay + LANTERN) {
            gl.color3(rgb(0x20160E));
            gl.begin(Primitive::Lines)?;
            gl.vertex3(lantern);
            gl.vertex3(lantern.with_y(VAULT.spring + VAULT.radius));
            gl.end()?;
            gl.color3(rgb(0xFFE2A8));
            self.globe.draw_at(gl, Mat4::from_translation(lantern) * Mat4::from_scale(Vec3::splat(0.1)))?;
        }
        self.glare.apply(gl, 0)?;
        gl.disable(Capability::Fog)?;
        gl.depth_mask(false)?;
        kit::additive(gl)?;
        gl.color3(flicker * rgb(0xFFA848));
        gl.translate(LANTERN + 0.11 * Vec3::Z)?;
        for _ in bays() {
            kit::rectangle(gl, [Vec2::splat(-0.8), Vec2::splat(0.8)], [Vec2::ZERO, Vec2::ONE])?;
            gl.translate(BAY * Vec3::NEG_Z)?;
        }
        Ok(())
    }
}

fn bays() -> impl Iterator<Item = Vec3> {
    (0..BAYS).map(|bay| bay as f32 * BAY * Vec3::NEG_Z)
}
