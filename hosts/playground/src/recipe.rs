//! What the user has set, as plain data.

use std::sync::Arc;

use texenv::CombineOperand::{SrcAlpha, SrcColor};
use texenv::CombineSource::{Constant, Previous, Texture};
use texenv::glam::Vec4;
use texenv::{CombineFunction, CombineOperand, CombineSource, DetailMode, EnvMode, InternalFormat, MagFilter};

use crate::pictures::Picture;

/// One fewer than every device has; the last shows alpha as grey.
pub const MAX_UNITS: usize = 7;

#[derive(Clone)]
pub struct Recipe {
    pub units: Vec<Unit>,
    /// The vertex colours at the left and at the right.
    pub colors: [[f32; 4]; 2],
    pub zoom: f32,
    /// The texels of an image of the user's, as [`Picture::texels`] has them.
    pub own_image: Option<Arc<[Vec4]>>,
}

#[derive(Clone, Copy)]
pub struct Unit {
    pub picture: Picture,
    pub format: InternalFormat,
    pub mode: EnvMode,
    pub constant: [f32; 4],
    pub rgb: Combiner,
    pub alpha: Combiner,
    pub filter: MagFilter,
    pub detail: Detail,
}

#[derive(Clone, Copy)]
pub struct Combiner {
    pub function: CombineFunction,
    pub arguments: [(CombineSource, CombineOperand); 3],
    pub scale: f32,
}

#[derive(Clone, Copy)]
pub struct Detail {
    pub mode: DetailMode,
    pub level: i32,
    /// F at full magnification.
    pub strength: f32,
}

impl Combiner {
    /// GL's initial combiner.
    fn new(operand: CombineOperand) -> Self {
        let arguments = [(Texture, operand), (Previous, operand), (Constant, SrcAlpha)];
        Self { function: CombineFunction::Modulate, arguments, scale: 1.0 }
    }

    fn replace(operand: CombineOperand) -> Self {
        Self { function: CombineFunction::Replace, arguments: [(Previous, operand); 3], scale: 1.0 }
    }

    /// The arguments that the function reads, and what it does with them.
    pub fn formula(&self) -> (usize, &'static str) {
        match self.function {
            CombineFunction::Replace => (1, "a"),
            CombineFunction::Modulate => (2, "a × b"),
            CombineFunction::Add => (2, "a + b"),
            CombineFunction::AddSigned => (2, "a + b − ½"),
            CombineFunction::Subtract => (2, "a − b"),
            CombineFunction::Interpolate => (3, "a × c + b × (1 − c)"),
            CombineFunction::ModulateAdd => (3, "a × c + b"),
            CombineFunction::ModulateSignedAdd => (3, "a × c + b − ½"),
            CombineFunction::ModulateSubtract => (3, "a × c − b"),
            _ => (2, "4 (a − ½) · (b − ½)"),
        }
    }
}

impl Unit {
    pub fn new(picture: Picture, mode: EnvMode) -> Self {
        Self {
            picture,
            format: InternalFormat::Rgba,
            mode,
            constant: [0.25, 0.8, 0.8, 0.5],
            rgb: Combiner::new(SrcColor),
            alpha: Combiner::new(SrcAlpha),
            filter: MagFilter::Linear,
            detail: Detail { mode: DetailMode::Modulate, level: -2, strength: 0.8 },
        }
    }

    /// The same texture, still there for other units to read, in a unit that passes on its input's colour or alpha.
    pub fn passing_on(self, operand: CombineOperand) -> Self {
        Self { mode: EnvMode::Combine, rgb: Combiner::replace(operand), alpha: Combiner::replace(SrcAlpha), ..self }
    }
}

impl Recipe {
    fn of(units: &[Unit]) -> Self {
        Self { units: units.to_vec(), colors: [[1.0; 4], [0.85, 0.9, 1.0, 0.4]], zoom: 1.0, own_image: None }
    }

    /// The textures to choose from.
    pub fn pictures(&self) -> Vec<Picture> {
        Picture::BUILT_IN.into_iter().chain(self.own_image.is_some().then_some(Picture::Yours)).collect()
    }
}

pub type Preset = (&'static str, fn() -> Recipe);

pub const PRESETS: [Preset; 4] = [
    ("Light map", || {
        let mut light = Unit::new(Picture::Spotlight, EnvMode::Combine);
        light.rgb.scale = 2.0;
        Recipe::of(&[Unit::new(Picture::Bricks, EnvMode::Modulate), Unit::new(Picture::Flower, EnvMode::Decal), light])
    }),
    ("Bump map", || {
        let mut bumps = Unit::new(Picture::BrickNormals, EnvMode::Combine);
        bumps.rgb.function = CombineFunction::Dot3Rgb;
        bumps.rgb.arguments[1].0 = Constant;
        Recipe::of(&[
            bumps,
            Unit {
                rgb: Combiner { scale: 2.0, ..Combiner::new(SrcColor) },
                ..Unit::new(Picture::Bricks, EnvMode::Combine)
            },
        ])
    }),
    ("Cross-fade", || {
        let mut fade = Unit::new(Picture::Chequers, EnvMode::Combine);
        fade.rgb.function = CombineFunction::Interpolate;
        fade.rgb.arguments[2].0 = CombineSource::PrimaryColor;
        let units = [Unit::new(Picture::Bricks, EnvMode::Replace), fade];
        Recipe { colors: [[1.0, 1.0, 1.0, 0.0], [1.0; 4]], ..Recipe::of(&units) }
    }),
    ("Detail", || {
        let wall = Unit { filter: MagFilter::LinearDetail, ..Unit::new(Picture::Bricks, EnvMode::Modulate) };
        Recipe { zoom: 3.0, ..Recipe::of(&[wall]) }
    }),
];
