//! The panel that edits the recipe.

use std::fmt::Debug;

use eframe::egui::{CollapsingHeader, ComboBox, Grid, Slider, Ui};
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

pub fn show(ui: &mut Ui, recipe: &mut Recipe) {
    ui.add_space(6.0);
    ui.horizontal_wrapped(|ui| {
        for (name, preset) in PRESETS {
            if ui.button(name).clicked() {
                *recipe = preset();
            }
        }
    });
    ui.horizontal(|ui| {
        ui.label("vertices");
        for color in &mut recipe.colors {
            color_button(ui, color);
        }
        ui.add(Slider::new(&mut recipe.zoom, 0.25..=32.0).logarithmic(true).text("zoom"));
    });

    let count = recipe.units.len();
    let mut removed = None;
    for (index, unit) in recipe.units.iter_mut().enumerate() {
        ui.separator();
        CollapsingHeader::new(format!("Unit {index}")).default_open(true).show(ui, |ui| {
            Grid::new("settings").show(ui, |ui| unit_rows(ui, unit, count));
            if ui.small_button("Remove").clicked() {
                removed = Some(index);
            }
        });
    }
    if let Some(index) = removed {
        recipe.units.remove(index);
    }
    ui.separator();
    if count < MAX_UNITS && ui.button("Add a unit").clicked() {
        recipe.units.push(Unit::new(Picture::Chequers, EnvMode::Modulate));
    }
}

fn unit_rows(ui: &mut Ui, unit: &mut Unit, count: usize) {
    row(ui, "texture", |ui| {
        choose(ui, &mut unit.picture, &Picture::ALL);
        choose(ui, &mut unit.format, &FORMATS);
    });
    row(ui, "magnify", |ui| choose(ui, &mut unit.filter, &FILTERS));
    let has_detail = FILTERS[4..].contains(&unit.filter);
    if has_detail {
        row(ui, "detail", |ui| choose(ui, &mut unit.detail.mode, DetailMode::ALL));
        row(ui, "level", |ui| drop(ui.add(Slider::new(&mut unit.detail.level, -6..=0))));
    }
    if has_detail || unit.filter == MagFilter::LinearSharpen {
        row(ui, "strength", |ui| drop(ui.add(Slider::new(&mut unit.detail.strength, 0.0..=2.0))));
    }
    row(ui, "mode", |ui| {
        choose(ui, &mut unit.mode, &MODES);
        if matches!(unit.mode, EnvMode::Blend | EnvMode::Combine) {
            color_button(ui, &mut unit.constant);
            ui.weak("constant");
        }
    });
    if unit.mode == EnvMode::Combine {
        combiner_rows(ui, "colour", &mut unit.rgb, count, 0);
        combiner_rows(ui, "alpha", &mut unit.alpha, count, FOR_COLOR_ONLY);
    }
}

fn combiner_rows(ui: &mut Ui, name: &str, combiner: &mut Combiner, units: usize, left_out: usize) {
    use CombineSource::{Constant, One, Previous, PrimaryColor, Texture, Zero};
    let others = (0..units as u32).map(CombineSource::Unit);
    let sources: Vec<_> = [Texture, Previous, PrimaryColor, Constant, Zero, One].into_iter().chain(others).collect();
    row(ui, name, |ui| {
        choose(ui, &mut combiner.function, &FUNCTIONS[..FUNCTIONS.len() - left_out]);
        for (scale, text) in [(1.0, "×1"), (2.0, "×2"), (4.0, "×4")] {
            ui.selectable_value(&mut combiner.scale, scale, text);
        }
    });
    let (used, formula) = combiner.formula();
    row(ui, "", |ui| drop(ui.weak(formula)));
    for ((source, operand), letter) in combiner.arguments[..used].iter_mut().zip(["    a", "    b", "    c"]) {
        row(ui, letter, |ui| {
            choose(ui, source, &sources);
            choose(ui, operand, &OPERANDS[..OPERANDS.len() - left_out]);
        });
    }
}

fn row(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    ui.label(name);
    ui.horizontal(contents);
    ui.end_row();
}

fn choose<T: Copy + Debug + PartialEq>(ui: &mut Ui, chosen: &mut T, choices: &[T]) {
    ComboBox::from_id_salt(ui.next_auto_id()).width(116.0).selected_text(format!("{chosen:?}")).show_ui(ui, |ui| {
        for &choice in choices {
            ui.selectable_value(chosen, choice, format!("{choice:?}"));
        }
    });
}

/// GL's colours are the bytes on the screen, which egui calls sRGB.
fn color_button(ui: &mut Ui, color: &mut [f32; 4]) {
    let mut bytes = color.map(|channel| (255.0 * channel).round() as u8);
    if ui.color_edit_button_srgba_unmultiplied(&mut bytes).changed() {
        *color = bytes.map(|byte| f32::from(byte) / 255.0);
    }
}
