//! The controls as egui's widgets.

use std::fmt::Debug;
use std::ops::RangeInclusive;

use eframe::egui::{CollapsingHeader, ComboBox, Grid, Slider, Ui};
use playground::controls::{Form, SCALES, Steps};

pub struct Panel;

impl Form for Panel {
    type Ui = Ui;

    fn line(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
        ui.horizontal_wrapped(|ui| {
            if !name.is_empty() {
                ui.label(name);
            }
            contents(ui);
        });
    }

    fn section(ui: &mut Ui, title: &str, rows: impl FnOnce(&mut Ui)) -> bool {
        let section = CollapsingHeader::new(title).default_open(true).show(ui, |ui| {
            Grid::new("settings").show(ui, rows);
            ui.small_button("Remove").clicked()
        });
        ui.separator();
        section.body_returned == Some(true)
    }

    fn row(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
        ui.label(name);
        ui.horizontal(contents);
        ui.end_row();
    }

    fn hint(ui: &mut Ui, text: &str) {
        ui.weak(text);
    }

    fn button(ui: &mut Ui, text: &str) -> bool {
        ui.button(text).clicked()
    }

    fn choose<T: Copy + Debug + PartialEq>(ui: &mut Ui, _: &str, chosen: &mut T, choices: &[T]) {
        ComboBox::from_id_salt(ui.next_auto_id()).width(116.0).selected_text(format!("{chosen:?}")).show_ui(ui, |ui| {
            for &choice in choices {
                ui.selectable_value(chosen, choice, format!("{choice:?}"));
            }
        });
    }

    fn scale(ui: &mut Ui, _: &str, chosen: &mut f32) {
        for scale in SCALES {
            ui.selectable_value(chosen, scale, format!("×{scale}"));
        }
    }

    fn slider(ui: &mut Ui, _: &str, value: &mut f32, range: RangeInclusive<f32>, steps: Steps) {
        let slider = Slider::new(value, range).logarithmic(steps == Steps::Logarithmic);
        ui.add(if steps == Steps::Whole { slider.integer() } else { slider });
    }

    /// GL's colours are the bytes on the screen, which egui calls sRGB.
    fn color(ui: &mut Ui, _: &str, color: &mut [f32; 4]) {
        let mut bytes = color.map(|channel| (255.0 * channel).round() as u8);
        if ui.color_edit_button_srgba_unmultiplied(&mut bytes).changed() {
            *color = bytes.map(|byte| f32::from(byte) / 255.0);
        }
    }
}
