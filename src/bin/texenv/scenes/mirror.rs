//! Framebuffer objects: a looking glass and a polished floor, each a texture of the scene seen from behind it.

use std::f32::consts::TAU;

use texenv::glam::camera::rh::view::look_at_mat4;
use texenv::glam::{Mat3, Mat4, Quat, UVec2, Vec2, Vec3, Vec4, vec2, vec3};
use texenv::{
    AttachmentPoint, BlendFactor, Capability, ClearMask, Context, Dialect, Face, FramebufferTarget, ImageTarget,
    InternalFormat, Light, LightModel, Material, MinFilter, PixelFormat, PixelType, Pixels, Result, TexParameter,
    TextureTarget, Winding, Wrap,
};

use super::{Entry, Pictures, Scene};
use crate::art::{Mesh, patterns, rgb, sky};
use crate::kit::{self, Frame, Model, Sampling, Sky, Texture};

pub const ENTRY: Entry = Entry {
    name: "mirror",
    summary: "reflections drawn into textures",
    dialect: Dialect::Arb,
    pictures: &["floor", "pieces"],
    build,
};

const SKY: sky::Palette = sky::Palette { horizon: 0xF4B98C, middle: 0x8F86B4, zenith: 0x2C4A8C, cloud: 0xF9CDB0 };
const DEGREES: f32 = 38.0;
const PAWNS: u32 = 5;
const GLASS_RADIUS: f32 = 1.5;

/// A texture that shows the scene mirrored in a plane, pixel for pixel as the frame would.
struct Reflection {
    framebuffer: u32,
    texture: Texture,
    depths: u32,
    size: UVec2,
}

struct Terrace {
    sky: Sky,
    floor: (Model, Texture),
    marble: Texture,
    pawn: Model,
    ball: Model,
    glass: Model,
    rim: Model,
    in_glass: Reflection,
    in_floor: Reflection,
}

fn build(gl: &mut Context, pictures: Pictures<'_>) -> Result<Box<dyn Scene>> {
    let floor = Mesh::surface([12, 12], |at| 120.0 * vec3(at.x - 0.5, 0.0, 0.5 - at.y));
    let on_circle = |angle| GLASS_RADIUS * Vec2::from_angle(angle).extend(0.0);
    Ok(Box::new(Terrace {
        sky: Sky::new(gl, &SKY)?,
        floor: (
            Model::new(gl, &floor.mapped(|vertex| 36.0 * vertex.coords[0]))?,
            Texture::new(gl, &pictures.or(0, patterns::paving), Sampling::Tiled)?,
        ),
        marble: Texture::new(gl, &pictures.or(1, patterns::marble), Sampling::Wrapped)?,
        pawn: Model::new(gl, &Mesh::turned(&patterns::PAWN))?,
        ball: Model::new(gl, &Mesh::sphere(24))?,
        glass: Model::new(gl, &Mesh::surface([1, 64], |at| at.x * on_circle(TAU * at.y)))?,
        rim: Model::new(gl, &Mesh::tube([64, 10], 0.08, on_circle))?,
        in_glass: Reflection::new(gl, MinFilter::Linear, 0.0)?,
        // A coarser mipmap blurs it, as stone is no perfect mirror.
        in_floor: Reflection::new(gl, MinFilter::LinearMipmapLinear, 1.3)?,
    }))
}

impl Reflection {
    fn new(gl: &mut Context, filter: MinFilter, blur: f32) -> Result<Self> {
        let texture = Texture::empty(gl)?;
        Texture::set(gl, &[TexParameter::WrapS(Wrap::ClampToEdge), TexParameter::WrapT(Wrap::ClampToEdge)])?;
        Texture::set(gl, &[TexParameter::MinFilter(filter), TexParameter::LodBias(blur), TexParameter::MaxLevel(2)])?;
        Ok(Self { framebuffer: gl.gen_framebuffer()?, texture, depths: gl.gen_renderbuffer()?, size: UVec2::ZERO })
    }

    /// Draws to the texture from now on, which follows the frame's size.
    fn bind(&mut self, gl: &mut Context, size: UVec2) -> Result {
        let (target, size) = (FramebufferTarget::Framebuffer, size.min(UVec2::splat(gl.limits().texture_size)));
        gl.bind_framebuffer(target, self.framebuffer)?;
        if std::mem::replace(&mut self.size, size) != size {
            kit::scoped(gl, |gl| {
                self.texture.apply(gl, 0)?;
                let none = Pixels::none(PixelFormat::Rgb, PixelType::UnsignedByte);
                gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgb8, size.into(), 0, none)
            })?;
            gl.framebuffer_texture_2d(target, AttachmentPoint::Color0, ImageTarget::Texture2D, self.texture.name(), 0)?;
            gl.bind_renderbuffer(self.depths)?;
            gl.renderbuffer_storage(InternalFormat::DepthComponent24, size.into())?;
            gl.framebuffer_renderbuffer(target, AttachmentPoint::Depth, self.depths)?;
        }
        gl.viewport(0, 0, size.x, size.y)?;
        gl.clear(ClearMask::DEPTH)
    }

    /// Gives each point of the world the texel that the frame shows it at.
    fn project(&self, gl: &mut Context, camera: Mat4) -> Result {
        let to_texture = Mat4::from_translation(Vec3::splat(0.5)) * Mat4::from_scale(Vec3::splat(0.5)) * camera;
        self.texture.apply(gl, 0)?;
        kit::project(gl, &[0, 1, 2, 3].map(|row| to_texture.row(row)))
    }
}

/// The map that mirrors the world in a plane with a unit normal.
fn mirroring(plane: Vec4) -> Mat4 {
    let normal = plane.truncate();
    let turned = Mat3::from_cols_array_2d(&Vec3::AXES.map(|axis| axis.reflect(normal).into()));
    Mat4::from_translation(-2.0 * plane.w * normal) * Mat4::from_mat3(turned)
}

fn view() -> Mat4 {
    look_at_mat4(vec3(1.6, 2.3, 7.8), vec3(0.0, 0.75, 0.0), Vec3::Y)
}

fn projection(frame: Frame) -> Mat4 {
    frame.perspective(DEGREES, 0.5, 100.0)
}

/// Where the looking glass stands. It faces along its z.
fn glass_placement(time: f32) -> Mat4 {
    let turn = Quat::from_rotation_y(0.42 + 0.15 * (0.4 * time).sin()) * Quat::from_rotation_x(0.06);
    Mat4::from_rotation_translation(turn, vec3(-1.3, GLASS_RADIUS + 0.08, -1.6))
}

impl Scene for Terrace {
    fn draw(&mut self, gl: &mut Context, frame: Frame) -> Result {
        let glass_plane = glass_placement(frame.time).inverse().row(2);
        kit::scoped(gl, |gl| {
            self.in_glass.bind(gl, frame.pixels)?;
            self.draw_mirrored(gl, frame, glass_plane, |gl| self.draw_floor(gl))
        })?;
        kit::scoped(gl, |gl| {
            self.in_floor.bind(gl, frame.pixels)?;
            self.draw_mirrored(gl, frame, Vec4::Y, |gl| self.draw_glass(gl, frame))?;
            self.in_floor.texture.apply(gl, 0)?;
            gl.generate_mipmap(TextureTarget::Texture2D)
        })?;
        gl.bind_framebuffer(FramebufferTarget::Framebuffer, 0)?;
        self.draw_world(gl, frame, view(), |gl| {
            self.draw_glass(gl, frame)?;
            self.draw_floor(gl)?;
            self.in_floor.project(gl, projection(frame) * view())?;
            gl.depth_func(texenv::CompareFunc::Equal)?;
            gl.enable(Capability::Blend)?;
            gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)?;
            gl.color4(Vec3::ONE.extend(0.5));
            self.floor.0.draw(gl)
        })
    }
}

impl Terrace {
    fn draw_mirrored(
        &self,
        gl: &mut Context,
        frame: Frame,
        plane: Vec4,
        others: impl FnOnce(&mut Context) -> Result,
    ) -> Result {
        let view = view() * mirroring(plane);
        gl.front_face(Winding::Cw)?;
        gl.load_matrix(view)?;
        gl.clip_plane(0, plane)?;
        gl.enable(Capability::ClipPlane0)?;
        self.draw_world(gl, frame, view, others)
    }

    /// The pieces and the sky, and between them `others`.
    fn draw_world(
        &self,
        gl: &mut Context,
        frame: Frame,
        view: Mat4,
        others: impl FnOnce(&mut Context) -> Result,
    ) -> Result {
        kit::scoped(gl, |gl| {
            // The floor ends a little below the sky.
            gl.clear_color(rgb(SKY.horizon).extend(1.0))?;
            gl.clear(ClearMask::COLOR)?;
            kit::look(gl, projection(frame), view)?;
            gl.enable(Capability::DepthTest)?;
            kit::scoped(gl, |gl| self.draw_pieces(gl, frame.time))?;
            others(gl)
        })?;
        gl.disable(Capability::ClipPlane0)?;
        self.sky.draw(gl, frame, DEGREES, view)
    }

    fn draw_pieces(&self, gl: &mut Context, time: f32) -> Result {
        kit::solid(gl)?;
        [Capability::Lighting, Capability::Light0, Capability::ColorMaterial, Capability::Normalize]
            .into_iter()
            .try_for_each(|capability| gl.enable(capability))?;
        gl.light_model(LightModel::Ambient(Vec4::new(0.36, 0.34, 0.46, 1.0)))?;
        gl.light(0, Light::Position(Vec4::new(-0.8, 0.6, 0.5, 0.0)))?;
        gl.light(0, Light::Diffuse(Vec4::new(0.95, 0.8, 0.62, 1.0)))?;
        gl.material(Face::Front, Material::Specular(Vec4::splat(0.7)))?;
        gl.material(Face::Front, Material::Shininess(28.0))?;
        gl.color3(rgb(0xF0B850));
        self.rim.draw_at(gl, glass_placement(time))?;
        self.marble.apply(gl, 0)?;
        let middle = vec2(0.7, 1.0);
        for (index, color) in (0..PAWNS).zip([0xFFFFFF, 0x3A4A6C].into_iter().cycle()) {
            let place = middle + 1.3 * Vec2::from_angle(0.2 * time + TAU * index as f32 / PAWNS as f32);
            gl.color3(rgb(color));
            self.pawn.draw_at(gl, Mat4::from_translation(vec3(place.x, 0.0, place.y)))?;
        }
        let height = 0.45 + 0.8 * (1.2 * time).cos().abs();
        gl.color3(rgb(0xE04A3A));
        self.ball
            .draw_at(gl, Mat4::from_translation(vec3(middle.x, height, middle.y)) * Mat4::from_scale(Vec3::splat(0.45)))
    }

    fn draw_floor(&self, gl: &mut Context) -> Result {
        kit::scoped(gl, |gl| {
            kit::haze(gl, rgb(SKY.horizon), 30.0)?;
            gl.color3(vec3(0.62, 0.52, 0.5));
            self.floor.1.apply(gl, 0)?;
            self.floor.0.draw(gl)
        })
    }

    fn draw_glass(&self, gl: &mut Context, frame: Frame) -> Result {
        kit::scoped(gl, |gl| {
            self.in_glass.project(gl, projection(frame) * view())?;
            gl.color3(vec3(0.86, 0.93, 0.95));
            self.glass.draw_at(gl, glass_placement(frame.time))
        })
    }
}
