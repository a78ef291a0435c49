//! The combiner playground.

use image::imageops;
use playground::painter::{Painter, Stage};
use playground::pictures::{Picture, SIDE};
use playground::recipe::{PRESETS, Recipe, Unit};
use texenv::glam::Vec4;
use texenv::{Context, EnvMode, Framebuffer, FramebufferConfig};
use wasm_bindgen::prelude::*;

use crate::form::Html;
use crate::{Device, Images, Result, Screen};

#[wasm_bindgen]
pub struct Playground {
    recipe: Recipe,
    painter: Painter,
    framebuffer: Framebuffer,
}

#[wasm_bindgen]
impl Playground {
    #[wasm_bindgen(constructor)]
    pub fn new(device: &Device) -> Result<Self> {
        let config = FramebufferConfig::default().with_depth(false).with_stencil(false);
        let framebuffer = Framebuffer::new(&device.0, 1, 1, config)?;
        Ok(Self { recipe: PRESETS[0].1(), painter: Painter::new(&device.0)?, framebuffer })
    }

    pub fn controls(&mut self) -> String {
        Html::of(&mut self.recipe, None)
    }

    /// Follows the user's change to one of the [`controls`](Self::controls).
    pub fn edit(&mut self, id: String, value: String) {
        Html::of(&mut self.recipe, Some((id, value)));
    }

    /// Makes the first image the texture of unit 0, and offers it to the others.
    #[wasm_bindgen(js_name = useImages)]
    pub fn use_images(&mut self, images: &Images) {
        let Some(picture) = images.0.first() else { return };
        let image = imageops::flip_vertical(&imageops::resize(&picture.cutout, SIDE, SIDE, imageops::Triangle));
        self.recipe.own_image = Some(image.pixels().map(|pixel| Vec4::from(pixel.0.map(f32::from)) / 255.0).collect());
        match self.recipe.units.first_mut() {
            Some(unit) => unit.picture = Picture::Yours,
            None => self.recipe.units.push(Unit::new(Picture::Yours, EnvMode::Modulate)),
        }
    }

    #[wasm_bindgen(getter)]
    pub fn units(&self) -> usize {
        self.recipe.units.len()
    }

    /// Shows the colour or the alpha after some units. A failure is among the next [`notes`](Self::notes).
    pub fn draw(&mut self, screen: &mut Screen, side: u32, units: usize, alpha: bool) {
        let stage = Stage { units: units.min(self.units()), alpha };
        let framebuffer = &self.framebuffer;
        let aim = |gl: &mut Context| framebuffer.resize(side, side).and_then(|()| gl.set_framebuffer(framebuffer));
        self.painter.paint(&self.recipe, stage, [side; 2], aim, |gl| gl.present(&mut screen.0));
    }

    pub fn notes(&mut self) -> Vec<String> {
        self.painter.notes(&self.recipe)
    }

    pub fn wgsl(&mut self) -> Result<String> {
        Ok(self.painter.wgsl(&self.recipe)?)
    }
}
