//! The combiners: a planet in one pass of five units. The colour halves work out the day, the alpha halves the night.

use texenv::combine::{CONSTANT, Combiner, PREVIOUS, TEXTURE};
use texenv::glam::{Mat4, Quat, Vec2, Vec3, Vec4, vec3};
use texenv::{Capability, Context, Dialect, MatrixMode, Result, TexEnv};

use super::{Entry, Pictures, Scene};
use crate::art::{Field, Mesh, luma, paint, planet, rgb, to_bytes};
use crate::kit::{self, Frame, Model, Sampling, Texture};

pub const ENTRY: Entry = Entry {
    name: "combine",
    summary: "bumps, clouds and city lights in one pass",
    dialect: Dialect::Arb,
    pictures: &["surface", "clouds", "moon"],
    build,
};

const TO_SUN: Vec3 = vec3(-0.87, 0.36, 0.337);

struct Globe {
    normals: Texture,
    surface: Texture,
}

struct Planet {
    sphere: Model,
    planet: Globe,
    moon: Globe,
    clouds: Texture,
    daylight: Texture,
    town_light: Texture,
    atmosphere: Texture,
    stars: Texture,
}

fn build(gl: &mut Context, pictures: Pictures<'_>) -> Result<Box<dyn Scene>> {
    let heights = |index, own: fn() -> Field| pictures.get(index).map_or_else(own, planet::embossed);
    let (land, craters) = (heights(0, planet::continents), heights(2, planet::craters));
    let mut clouds = pictures.cutout_or(1, planet::clouds).into_owned();
    for pixel in clouds.pixels_mut() {
        let color = Vec4::from(pixel.0.map(f32::from)) / 255.0;
        pixel.0 = to_bytes(Vec3::ONE.extend(color.w * luma(color.truncate())));
    }
    Ok(Box::new(Planet {
        sphere: Model::new(gl, &Mesh::sphere(64))?,
        planet: Globe {
            normals: Texture::new(gl, &planet::normals([1024, 512], &land), Sampling::Wrapped)?,
            surface: Texture::new(gl, &pictures.or(0, || planet::surface(&land)), Sampling::Wrapped)?,
        },
        moon: Globe {
            normals: Texture::new(gl, &planet::normals([256, 128], &craters), Sampling::Wrapped)?,
            surface: Texture::new(gl, &pictures.or(2, planet::moon_surface), Sampling::Wrapped)?,
        },
        clouds: Texture::new(gl, &clouds, Sampling::Wrapped)?,
        daylight: Texture::new(gl, &planet::daylight(), Sampling::Plain)?,
        town_light: Texture::new(gl, &paint([1, 1], |_| rgb(0xFFC868)), Sampling::Plain)?,
        atmosphere: Texture::new(gl, &planet::atmosphere(TO_SUN), Sampling::Plain)?,
        stars: Texture::new(gl, &planet::stars(), Sampling::Whole)?,
    }))
}

impl Scene for Planet {
    fn draw(&mut self, gl: &mut Context, frame: Frame) -> Result {
        kit::backdrop(gl, frame, self.stars, 1.0)?;
        let half = 1.17 * frame.size() / frame.size().min_element();
        let projection = Mat4::from_scale(half.recip().extend(-0.25));
        kit::look(gl, projection, Mat4::from_translation(0.15 * Vec3::X))?;
        kit::solid(gl)?;
        kit::scoped(gl, |gl| {
            let orbit = 3.7 + 0.07 * frame.time;
            let place = vec3(1.8 * orbit.cos(), -0.75 * orbit.cos(), 1.8 * orbit.sin());
            let turn = Quat::from_rotation_y(-orbit);
            self.moon.apply(gl, turn, 1.3)?;
            self.sphere.draw_at(gl, Mat4::from_scale_rotation_translation(Vec3::splat(0.19), turn, place))
        })?;
        kit::scoped(gl, |gl| self.draw_planet(gl, frame.time))?;

        gl.depth_mask(false)?;
        gl.disable(Capability::CullFace)?;
        kit::additive(gl)?;
        self.atmosphere.apply(gl, 0)?;
        gl.translate(1.01 * Vec3::Z)?;
        kit::rectangle(gl, [Vec2::splat(-planet::HALO), Vec2::splat(planet::HALO)], [Vec2::ZERO, Vec2::ONE])
    }
}

impl Globe {
    /// Units 0 and 1: the surface, lit through its normal map. Alpha becomes that of the normal map.
    fn apply(&self, gl: &mut Context, turn: Quat, brightness: f32) -> Result {
        let to_sun = 0.5 + 0.25 * brightness * (turn.inverse() * TO_SUN);
        self.normals.apply(gl, 0)?;
        gl.tex_env_combine(
            Combiner::new(TEXTURE.dot3(CONSTANT), TEXTURE * PREVIOUS).with_constant(to_sun.extend(1.0)),
        )?;
        self.surface.apply(gl, 1)?;
        gl.tex_env(TexEnv::CoordSet(0))?;
        gl.tex_env_combine(Combiner::new(2.0 * TEXTURE * PREVIOUS, PREVIOUS))
    }
}

impl Planet {
    fn draw_planet(&self, gl: &mut Context, time: f32) -> Result {
        let turn = Quat::from_rotation_z(-0.3) * Quat::from_rotation_x(0.3) * Quat::from_rotation_y(2.4 + 0.09 * time);
        self.planet.apply(gl, turn, 1.4)?;

        // Clouds cover both the ground and its lights, and drift by the texture matrix.
        self.clouds.apply(gl, 2)?;
        gl.tex_env_combine(Combiner::new(PREVIOUS.lerp(TEXTURE, TEXTURE.alpha()), (1.0 - TEXTURE) * PREVIOUS))?;
        gl.tex_env(TexEnv::CoordSet(1))?;
        gl.active_texture(1)?;
        gl.matrix_mode(MatrixMode::Texture)?;
        gl.load_matrix(Mat4::from_translation(-0.004 * time * Vec3::X))?;
        gl.matrix_mode(MatrixMode::Modelview)?;

        // The height of the sun picks the colour of the day and the dark of the night.
        self.daylight.apply(gl, 3)?;
        kit::project(gl, &[Vec4::from((0.5 * TO_SUN, 0.5))])?;

        self.town_light.apply(gl, 4)?;
        gl.tex_env_combine(Combiner::new(PREVIOUS.lerp(TEXTURE, PREVIOUS.alpha()), PREVIOUS))?;
        self.sphere.draw_at(gl, Mat4::from_quat(turn))
    }
}
