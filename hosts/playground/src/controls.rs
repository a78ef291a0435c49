//! The controls that edit the recipe, for any toolkit.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use texenv::{CombineFunction, CombineOperand, CombineSource, DetailMode, EnvMode, InternalFormat, MagFilter};

use crate::pictures::Picture;
use crate::recipe::{Combiner, MAX_UNITS, PRESETS, Recipe, Unit};

const FORMATS: [InternalFormat; 6] = {
    use InternalFormat::*;
    [Rgba, Rgb, Luminance, LuminanceAlpha, Intensity, Alpha]
};
const MODES: [EnvMode; 6] = {
    use EnvMode::*;
    [Replace, Modulate, Decal, Blend, Add, Combine]
};
const FILTERS: [MagFilter; 7] = {
    use MagFilter::*;
    [Nearest, Linear, Filter4, LinearSharpen, LinearDetail, LinearDetailColor, LinearDetailAlpha]
};
/// Those that alpha cannot use come last.
const FUNCTIONS: [CombineFunction; 11] = {
    use CombineFunction::*;
    [
        Replace,
        Modulate,
        Add,
        AddSigned,
        Subtract,
        Interpolate,
        ModulateAdd,
        ModulateSignedAdd,
        ModulateSubtract,
        Dot3Rgb,
        Dot3Rgba,
    ]
};
const OPERANDS: [CombineOperand; 4] = {
    use CombineOperand::*;
    [SrcAlpha, OneMinusSrcAlpha, SrcColor, OneMinusSrcColor]
};
const FOR_COLOR_ONLY: usize = 2;
pub const SCALES: [f32; 3] = [1.0, 2.0, 4.0];

/// How a slider's values are spaced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Steps {
    Whole,
    Even,
    Logarithmic,
}

/// A toolkit in immediate mode: each widget shows a value, and changes it as the user has. A `label` names a widget
/// for those who cannot see its place.
pub trait Form {
    type Ui;

    /// Widgets side by side, outside a section.
    fn line(ui: &mut Self::Ui, name: &str, contents: impl FnOnce(&mut Self::Ui));
    /// Tells whether the user has removed it.
    fn section(ui: &mut Self::Ui, title: &str, rows: impl FnOnce(&mut Self::Ui)) -> bool;
    /// Widgets side by side, in a section.
    fn row(ui: &mut Self::Ui, name: &str, contents: impl FnOnce(&mut Self::Ui));
    fn hint(ui: &mut Self::Ui, text: &str);
    fn button(ui: &mut Self::Ui, text: &str) -> bool;
    fn choose<T: Copy + Debug + PartialEq>(ui: &mut Self::Ui, label: &str, chosen: &mut T, choices: &[T]);
    /// One of [`SCALES`].
    fn scale(ui: &mut Self::Ui, label: &str, chosen: &mut f32);
    fn slider(ui: &mut Self::Ui, label: &str, value: &mut f32, range: RangeInclusive<f32>, steps: Steps);
    fn color(ui: &mut Self::Ui, label: &str, color: &mut [f32; 4]);
}

pub fn show<F: Form>(ui: &mut F::Ui, recipe: &mut Recipe) {
    F::line(ui, "", |ui| {
        for (name, preset) in PRESETS {
            if F::button(ui, name) {
                *recipe = Recipe { own_image: recipe.own_image.take(), ..preset() };
            }
        }
    });
    F::line(ui, "vertices", |ui| {
        F::color(ui, "left vertices", &mut recipe.colors[0]);
        F::color(ui, "right vertices", &mut recipe.colors[1]);
    });
    F::line(ui, "zoom", |ui| F::slider(ui, "zoom", &mut recipe.zoom, 0.25..=32.0, Steps::Logarithmic));

    let (count, pictures) = (recipe.units.len(), recipe.pictures());
    let mut removed = None;
    for (index, unit) in recipe.units.iter_mut().enumerate() {
        if F::section(ui, &format!("Unit {index}"), |ui| unit_rows::<F>(ui, unit, count, &pictures)) {
            removed = Some(index);
        }
    }
    if let Some(index) = removed {
        recipe.units.remove(index);
    }
    if count < MAX_UNITS && F::button(ui, "Add a unit") {
        recipe.units.push(Unit::new(Picture::Chequers, EnvMode::Modulate));
    }
}

fn unit_rows<F: Form>(ui: &mut F::Ui, unit: &mut Unit, count: usize, pictures: &[Picture]) {
    F::row(ui, "texture", |ui| {
        F::choose(ui, "texture", &mut unit.picture, pictures);
        F::choose(ui, "format", &mut unit.format, &FORMATS);
    });
    F::row(ui, "magnify", |ui| F::choose(ui, "magnify", &mut unit.filter, &FILTERS));
    let (detail, has_detail) = (&mut unit.detail, FILTERS[4..].contains(&unit.filter));
    if has_detail {
        let mut level = detail.level as f32;
        F::row(ui, "detail", |ui| F::choose(ui, "detail mode", &mut detail.mode, DetailMode::ALL));
        F::row(ui, "level", |ui| F::slider(ui, "detail level", &mut level, -6.0..=0.0, Steps::Whole));
        detail.level = level as i32;
    }
    if has_detail || unit.filter == MagFilter::LinearSharpen {
        F::row(ui, "strength", |ui| F::slider(ui, "strength", &mut detail.strength, 0.0..=2.0, Steps::Even));
    }
    F::row(ui, "mode", |ui| F::choose(ui, "mode", &mut unit.mode, &MODES));
    if matches!(unit.mode, EnvMode::Blend | EnvMode::Combine) {
        F::row(ui, "constant", |ui| F::color(ui, "constant", &mut unit.constant));
    }
    if unit.mode == EnvMode::Combine {
        combiner_rows::<F>(ui, "colour", &mut unit.rgb, count, 0);
        combiner_rows::<F>(ui, "alpha", &mut unit.alpha, count, FOR_COLOR_ONLY);
    }
}

fn combiner_rows<F: Form>(ui: &mut F::Ui, name: &str, combiner: &mut Combiner, units: usize, left_out: usize) {
    use CombineSource::{Constant, One, Previous, PrimaryColor, Texture, Zero};
    let others = (0..units as u32).map(CombineSource::Unit);
    let sources: Vec<_> = [Texture, Previous, PrimaryColor, Constant, Zero, One].into_iter().chain(others).collect();
    F::row(ui, name, |ui| {
        F::choose(ui, &format!("{name} function"), &mut combiner.function, &FUNCTIONS[..FUNCTIONS.len() - left_out]);
        F::scale(ui, &format!("{name} scale"), &mut combiner.scale);
    });
    let (used, formula) = combiner.formula();
    F::row(ui, "", |ui| F::hint(ui, formula));
    for ((source, operand), letter) in combiner.arguments[..used].iter_mut().zip(["a", "b", "c"]) {
        F::row(ui, &format!("    {letter}"), |ui| {
            F::choose(ui, &format!("{name} source {letter}"), source, &sources);
            F::choose(ui, &format!("{name} operand {letter}"), operand, &OPERANDS[..OPERANDS.len() - left_out]);
        });
    }
}
