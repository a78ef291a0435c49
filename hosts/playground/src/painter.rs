//! Turns a recipe into GL state, and draws it.

use std::collections::HashMap;
use std::sync::Arc;

use texenv::CombineOperand::{SrcAlpha, SrcColor};
use texenv::TextureTarget::{Detail2D, Texture2D};
use texenv::glam::{Vec2, Vec4};
use texenv::{
    Capability, CombineSource, Context, EnvMode, Error, Gpu, ImageTarget, InternalFormat, MagFilter, MinFilter,
    Options, PixelFormat, PixelType, Pixels, Primitive, Result, TexEnv, TexParameter,
};

use crate::pictures::{Picture, SIDE};
use crate::recipe::{MAX_UNITS, Recipe, Unit};

/// A point in the chain of units.
#[derive(Clone, Copy)]
pub struct Stage {
    /// How many units have had their turn.
    pub units: usize,
    /// Whether to show alpha, as grey.
    pub alpha: bool,
}

pub struct Painter {
    gl: Context,
    /// What each unit's base and detail textures hold.
    loaded: HashMap<u32, (Picture, InternalFormat)>,
    own_image: Option<Arc<[Vec4]>>,
    failure: Option<Error>,
}

impl Painter {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let mut gl = Context::new(gpu, Options::default());
        for unit in 0..=MAX_UNITS as u32 {
            gl.active_texture(unit)?;
            gl.tex_env(TexEnv::CoordSet(0))?;
            for target in [Texture2D, Detail2D] {
                let name = gl.gen_texture()?;
                gl.bind_texture(target, name)?;
            }
            gl.tex_parameter(Texture2D, TexParameter::MinFilter(MinFilter::LinearMipmapLinear))?;
            gl.tex_parameter(Texture2D, TexParameter::GenerateMipmap(true))?;
        }
        // The window stays opaque.
        gl.color_mask([true, true, true, false])?;
        Ok(Self { gl, loaded: HashMap::new(), own_image: None, failure: None })
    }

    /// Draws a picture of some size between `aim`, which sets the target, and `hand_over`. A failure becomes a note.
    pub fn paint<T>(
        &mut self,
        recipe: &Recipe,
        stage: Stage,
        size: [u32; 2],
        aim: impl FnOnce(&mut Context) -> Result,
        hand_over: impl FnOnce(&mut Context) -> Result<T>,
    ) -> Option<T> {
        if size.contains(&0) {
            return None;
        }
        let drawn = aim(&mut self.gl).and_then(|()| self.draw(recipe, stage, size));
        drawn.and_then(|()| hand_over(&mut self.gl)).map_err(|error| self.failure = Some(error)).ok()
    }

    pub fn wgsl(&mut self, recipe: &Recipe) -> Result<String> {
        self.apply(recipe, false)?;
        Ok(self.gl.shader().wgsl().to_owned())
    }

    /// Why the picture may not be the one that the user expects.
    pub fn notes(&mut self, recipe: &Recipe) -> Vec<String> {
        let mut notes: Vec<_> = self.failure.take().iter().map(Error::to_string).collect();
        for (index, unit) in recipe.units.iter().enumerate() {
            let combines = unit.mode == EnvMode::Combine;
            let mut read = [&unit.rgb, &unit.alpha].into_iter().flat_map(|half| &half.arguments[..half.formula().0]);
            let is_absent =
                |source| matches!(source, CombineSource::Unit(other) if other as usize >= recipe.units.len());
            if combines && read.any(|argument| is_absent(argument.0)) {
                notes.push(format!("Unit {index} reads a unit that is off, so it does nothing."));
            }
            if unit.mode == EnvMode::Decal && !matches!(unit.format, InternalFormat::Rgb | InternalFormat::Rgba) {
                notes.push(format!("Unit {index}: GL defines Decal only for RGB and RGBA textures."));
            }
            if combines
                && unit.format == InternalFormat::Alpha
                && unit.rgb.arguments[0] == (CombineSource::Texture, SrcColor)
            {
                notes.push(format!("Unit {index}: to a combiner, the colour of an alpha texture is black."));
            }
        }
        notes
    }

    fn draw(&mut self, recipe: &Recipe, stage: Stage, size: [u32; 2]) -> Result {
        let mut so_far = recipe.clone();
        so_far.units[stage.units..].iter_mut().for_each(|unit| *unit = unit.passing_on(SrcColor));
        self.apply(&so_far, stage.alpha)?;

        let gl = &mut self.gl;
        gl.viewport(0, 0, size[0], size[1])?;
        gl.begin(Primitive::Quads)?;
        for corner in [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y] {
            gl.color4(recipe.colors[corner.x as usize]);
            gl.tex_coord2(0.5 + (corner - 0.5) / recipe.zoom);
            gl.vertex2(2.0 * corner - 1.0);
        }
        gl.end()
    }

    fn apply(&mut self, Recipe { units, own_image, .. }: &Recipe, show_alpha: bool) -> Result {
        if own_image.as_ref().map(Arc::as_ptr) != self.own_image.as_ref().map(Arc::as_ptr) {
            self.loaded.retain(|_, (picture, _)| *picture != Picture::Yours);
            self.own_image = own_image.clone();
        }
        let grey = show_alpha.then(|| Unit::new(Picture::Grain, EnvMode::Combine).passing_on(SrcAlpha));
        for index in 0..=MAX_UNITS as u32 {
            self.gl.active_texture(index)?;
            let Some(unit) = (if index == MAX_UNITS as u32 { grey.as_ref() } else { units.get(index as usize) }) else {
                self.gl.disable(Capability::Texture2D)?;
                continue;
            };
            self.gl.enable(Capability::Texture2D)?;
            self.load_images(index, unit)?;
            set_filter(&mut self.gl, unit)?;
            set_environment(&mut self.gl, unit)?;
        }
        Ok(())
    }

    fn load_images(&mut self, index: u32, unit: &Unit) -> Result {
        let wanted = (unit.picture, unit.format);
        if self.loaded.insert(index, wanted) == Some(wanted) {
            return Ok(());
        }
        // Detail applies only where its format is that of the base image.
        for (target, picture) in [(ImageTarget::Texture2D, unit.picture), (ImageTarget::Detail2D, Picture::Grain)] {
            let own = self.own_image.clone().filter(|_| picture == Picture::Yours);
            let texels = own.unwrap_or_else(|| picture.texels().into());
            let pixels = Pixels::new(PixelFormat::Rgba, PixelType::Float, &texels);
            self.gl.tex_image_2d(target, 0, unit.format, [SIDE; 2], 0, pixels)?;
        }
        Ok(())
    }
}

fn set_filter(gl: &mut Context, unit: &Unit) -> Result {
    gl.tex_parameter(Texture2D, TexParameter::MagFilter(unit.filter))?;
    gl.tex_parameter(Texture2D, TexParameter::DetailMode(unit.detail.mode))?;
    gl.tex_parameter(Texture2D, TexParameter::DetailLevel(unit.detail.level))?;
    let strength = [[0.0, 0.0], [-2.0, unit.detail.strength]];
    match unit.filter {
        MagFilter::LinearSharpen => gl.sharpen_tex_func(Texture2D, &strength),
        _ => gl.detail_tex_func(Texture2D, &strength),
    }
}

fn set_environment(gl: &mut Context, unit: &Unit) -> Result {
    use TexEnv::*;
    let (rgb, alpha) = (unit.rgb.arguments, unit.alpha.arguments);
    #[rustfmt::skip]
    let settings = [
        Mode(unit.mode), Color(Vec4::from(unit.constant)),
        CombineRgb(unit.rgb.function), RgbScale(unit.rgb.scale),
        Source0Rgb(rgb[0].0), Source1Rgb(rgb[1].0), Source2Rgb(rgb[2].0),
        Operand0Rgb(rgb[0].1), Operand1Rgb(rgb[1].1), Operand2Rgb(rgb[2].1),
        CombineAlpha(unit.alpha.function), AlphaScale(unit.alpha.scale),
        Source0Alpha(alpha[0].0), Source1Alpha(alpha[1].0), Source2Alpha(alpha[2].0),
        Operand0Alpha(alpha[0].1), Operand1Alpha(alpha[1].1), Operand2Alpha(alpha[2].1),
    ];
    settings.into_iter().try_for_each(|setting| gl.tex_env(setting))
}
