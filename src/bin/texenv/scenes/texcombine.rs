//! EXT_multiple_textures: four textures joined by three combine functions.

use texenv::TexCombineFactor::{CombineAlpha, One, OneMinusCombineAlpha, TexAlphaReplacesColor, TwiceTexColor, Zero};
use texenv::TexCombineOp::Add;
use texenv::glam::{Mat4, Vec3};
use texenv::{Context, Dialect, Result, TexCombineFunc};

use super::{Entry, Pictures, Scene};
use crate::art::enamel;
use crate::kit::{self, Frame, Model, Sampling, Texture};

pub const ENTRY: Entry = Entry {
    name: "texcombine",
    summary: "enamel and gold from combine functions",
    dialect: Dialect::MultipleTextures,
    pictures: &["enamel", "metal", "backdrop"],
    build,
};

/// The enamel's alpha, which is its mask, passes through every step.
const KEEP: TexCombineFunc = TexCombineFunc::new(One, Add, Zero);
const SHADE: TexCombineFunc = TexCombineFunc::new(TwiceTexColor, Add, Zero);
const INLAY: TexCombineFunc = TexCombineFunc::new(CombineAlpha, Add, OneMinusCombineAlpha);
const HIGHLIGHT: TexCombineFunc = TexCombineFunc::new(One, Add, TexAlphaReplacesColor);

struct Knot {
    knot: Model,
    enamel: Texture,
    /// Each sphere map, with the function that joins it to the colour so far.
    layers: [(Texture, TexCombineFunc); 3],
    backdrop: Texture,
    backdrop_aspect: f32,
}

fn build(gl: &mut Context, pictures: Pictures<'_>) -> Result<Box<dyn Scene>> {
    let backdrop = pictures.or(2, enamel::backdrop);
    Ok(Box::new(Knot {
        knot: Model::new(gl, &enamel::knot())?,
        enamel: Texture::new(gl, &pictures.cutout_or(0, enamel::scales), Sampling::Tiled)?,
        layers: [
            (Texture::new(gl, &enamel::shade(), Sampling::Plain)?, SHADE),
            (Texture::new(gl, &pictures.or(1, enamel::gold), Sampling::Plain)?, INLAY),
            (Texture::new(gl, &enamel::gloss(), Sampling::Plain)?, HIGHLIGHT),
        ],
        backdrop: Texture::new(gl, &backdrop, Sampling::Whole)?,
        backdrop_aspect: backdrop.width() as f32 / backdrop.height() as f32,
    }))
}

impl Scene for Knot {
    fn draw(&mut self, gl: &mut Context, frame: Frame) -> Result {
        kit::backdrop(gl, frame, self.backdrop, self.backdrop_aspect)?;
        kit::look(gl, frame.perspective(30.0, 1.0, 20.0), Mat4::from_translation(7.2 * Vec3::NEG_Z))?;
        gl.rotate(-24.0 + 12.0 * (0.4 * frame.time).sin(), Vec3::X)?;
        gl.rotate(28.0 * (0.5 + 0.27 * frame.time).sin(), Vec3::Y)?;
        gl.rotate(12.0 + 11.0 * frame.time, Vec3::Z)?;
        kit::solid(gl)?;

        self.enamel.apply(gl, 0)?;
        for ((sphere_map, function), index) in self.layers.into_iter().zip(0..) {
            sphere_map.apply(gl, index + 1)?;
            kit::reflect(gl)?;
            gl.nth_tex_combine_func(index, function, KEEP)?;
        }
        self.knot.draw(gl)
    }
}
