//! The legacy scene, which knows nothing of the engine: a lit, striped ring with a sphere map added.

use std::f32::consts::TAU;

use texenv::glam::{Vec2, Vec3, vec2, vec3};
use texenv::{
    Capability, Context, Coord, EnvMode, ImageTarget, InternalFormat, Light, ListMode, MinFilter, PixelFormat,
    PixelType, Pixels, Primitive, Result, TexEnv, TexGen, TexGenMode, TexParameter, TextureTarget,
};

pub const RADIUS: f32 = 1.7;
pub const HEIGHT: f32 = 1.15;
const THICKNESS: f32 = 0.38;

pub struct Ring {
    list: u32,
}

impl Ring {
    pub fn new(gl: &mut Context) -> Result<Self> {
        texture(gl, 0, |at| {
            let stripe = (6.0 * (TAU * (at.x + at.y)).sin()).clamp(-0.5, 0.5) + 0.5;
            vec3(0.05, 0.5, 0.6).lerp(vec3(0.95, 0.85, 0.6), stripe)
        })?;
        texture(gl, 1, |at| Vec3::splat(0.6 * (-90.0 * at.distance_squared(vec2(0.38, 0.72))).exp()))?;
        gl.tex_env(TexEnv::Mode(EnvMode::Add))?;
        gl.tex_gen(Coord::S, TexGen::Mode(TexGenMode::SphereMap))?;
        gl.tex_gen(Coord::T, TexGen::Mode(TexGenMode::SphereMap))?;
        use Capability::{ColorMaterial, DepthTest, Light0, Lighting, TextureGenS, TextureGenT};
        for capability in [TextureGenS, TextureGenT, DepthTest, Lighting, Light0, ColorMaterial] {
            gl.enable(capability)?;
        }

        let list = gl.gen_lists(1)?;
        gl.new_list(list, ListMode::Compile)?;
        for band in 0..96_u8 {
            gl.begin(Primitive::QuadStrip)?;
            for (along, around) in (0..=32_u8).flat_map(|around| [(band, around), (band + 1, around)]) {
                let at = vec2(f32::from(along) / 96.0, f32::from(around) / 32.0);
                let (outward, tube) = (Vec2::from_angle(TAU * at.x), Vec2::from_angle(TAU * at.y));
                let normal = vec3(tube.x * outward.x, tube.y, tube.x * outward.y);
                gl.normal(normal);
                gl.tex_coord2(at * vec2(12.0, 3.0));
                gl.vertex3(vec3(RADIUS * outward.x, HEIGHT, RADIUS * outward.y) + THICKNESS * normal);
            }
            gl.end()?;
        }
        gl.end_list()?;
        Ok(Self { list })
    }

    pub fn draw(&self, gl: &mut Context, time: f32) -> Result {
        gl.light(0, Light::Position([-0.5, 1.0, 0.7, 0.0].into()))?;
        gl.rotate(10.0 * time, Vec3::Y)?;
        gl.call_list(self.list)
    }
}

fn texture(gl: &mut Context, unit: u32, color: impl Fn(Vec2) -> Vec3) -> Result {
    let texels: Vec<_> =
        (0..64 * 64).map(|index| color(vec2((index % 64) as f32, (index / 64) as f32) / 64.0)).collect();
    let name = gl.gen_texture()?;
    gl.active_texture(unit)?;
    gl.bind_texture(TextureTarget::Texture2D, name)?;
    gl.tex_parameter(TextureTarget::Texture2D, TexParameter::MinFilter(MinFilter::Linear))?;
    let pixels = Pixels::new(PixelFormat::Rgb, PixelType::Float, &texels);
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgb, [64, 64], 0, pixels)?;
    gl.enable(Capability::Texture2D)
}
