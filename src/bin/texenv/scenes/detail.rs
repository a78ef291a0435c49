//! SGIS_detail_texture: the same dunes without and with a detail image.

use texenv::glam::camera::rh::view::look_to_mat4;
use texenv::glam::{Vec2, Vec3, vec2, vec3};
use texenv::{Capability, ClearMask, Context, DetailMode, Dialect, MagFilter, Result, TexParameter, TextureTarget};

use super::{Entry, Pictures, Scene};
use crate::art::dunes::{self, Dunes};
use crate::art::{rgb, sky};
use crate::kit::{self, Frame, Labels, Model, Sampling, Sky, Texture};

pub const ENTRY: Entry = Entry {
    name: "detail",
    summary: "dunes without and with a detail texture",
    dialect: Dialect::Arb,
    pictures: &["ground", "detail"],
    build,
};

const SKY: sky::Palette = sky::Palette { horizon: 0xF8CFA4, middle: 0xC9B4C4, zenith: 0x4A74B8, cloud: 0xFFD9BC };
const VIEWPOINT: Vec2 = vec2(93.0, 60.0);
const DEGREES: f32 = 50.0;
/// The detail's strength by level of detail. It has no mipmaps, so it must fade before its ripples reach a pixel.
const STRENGTH: [[f32; 2]; 3] = [[0.0, 0.0], [-1.5, 0.55], [-3.5, 1.0]];

struct Desert {
    dunes: Dunes,
    land: Model,
    sand: Texture,
    ripples: Texture,
    sky: Sky,
    labels: Labels,
}

fn build(gl: &mut Context, pictures: Pictures<'_>) -> Result<Box<dyn Scene>> {
    let dunes = Dunes::new();
    let sand = Texture::new(gl, &dunes.texture(pictures.get(0)), Sampling::Tiled)?;
    Texture::set(gl, &[TexParameter::DetailLevel(-4), TexParameter::DetailMode(DetailMode::Modulate)])?;
    gl.detail_tex_func(TextureTarget::Texture2D, &STRENGTH)?;
    Ok(Box::new(Desert {
        land: Model::new(gl, &dunes.mesh(VIEWPOINT))?,
        dunes,
        sand,
        ripples: Texture::detail(gl, &pictures.or(1, dunes::ripples))?,
        sky: Sky::new(gl, &SKY)?,
        labels: Labels::default(),
    }))
}

impl Scene for Desert {
    fn draw(&mut self, gl: &mut Context, frame: Frame) -> Result {
        let stroll = vec2(1.5 * (0.23 * frame.time).sin(), 4.0 * (0.2 * frame.time).cos() - 4.0);
        let eye = self.dunes.ground(VIEWPOINT + stroll) + 4.2 * Vec3::Y;
        let view = look_to_mat4(eye, vec3(0.14 * (0.17 * frame.time).sin(), -0.24, -1.0).normalize(), Vec3::Y);
        gl.clear_color(rgb(SKY.horizon).extend(1.0))?;
        gl.clear(ClearMask::COLOR)?;

        let middle = frame.pixels.x / 2;
        kit::look(gl, frame.perspective(DEGREES, 0.3, 600.0), view)?;
        for (left, width, filter) in [(0, middle, MagFilter::Linear), (middle + 1, middle, MagFilter::LinearDetail)] {
            kit::scoped(gl, |gl| {
                gl.enable(Capability::ScissorTest)?;
                gl.scissor(left as i32, 0, width, frame.pixels.y)?;
                kit::solid(gl)?;
                kit::haze(gl, rgb(SKY.horizon), 230.0)?;
                self.sand.apply(gl, 0)?;
                self.ripples.bind_as_detail(gl)?;
                Texture::set(gl, &[TexParameter::MagFilter(filter)])?;
                self.land.draw(gl)
            })?;
        }
        self.sky.draw(gl, frame, DEGREES, view)?;
        self.labels.draw(gl, frame, "without", 0.25)?;
        self.labels.draw(gl, frame, "with detail", 0.75)
    }
}
