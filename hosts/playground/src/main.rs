//! A combiner playground: change the texture units, and see the picture, each stage of it and the WGSL.

mod panel;
mod view;

use std::sync::Arc;

use eframe::egui::mutex::Mutex;
use eframe::egui::{self, CentralPanel, Panel, ScrollArea, Sense, Ui, Vec2};
use playground::controls;
use playground::painter::{Painter, Stage};
use playground::recipe::{self, Recipe};
use texenv::{Gpu, wgpu};

use crate::view::View;

fn main() -> eframe::Result {
    let viewport = egui::ViewportBuilder::default().with_inner_size([1360.0, 800.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    eframe::run_native("texenv playground", options, Box::new(|host| Ok(Box::new(Playground::new(host)?))))
}

struct Playground {
    recipe: Recipe,
    painter: Arc<Mutex<Painter>>,
    target_format: wgpu::TextureFormat,
    whole_shader: bool,
}

impl Playground {
    fn new(host: &eframe::CreationContext<'_>) -> texenv::Result<Self> {
        host.egui_ctx.set_theme(egui::Theme::Dark);
        let lent = host.wgpu_render_state.as_ref().expect("eframe is built with wgpu alone");
        let painter = Painter::new(&Gpu::from_device(lent.device.clone(), lent.queue.clone()))?;
        let (recipe, painter) = (recipe::PRESETS[0].1(), Arc::new(Mutex::new(painter)));
        Ok(Self { recipe, painter, target_format: lent.target_format, whole_shader: false })
    }

    fn picture(&self, ui: &mut Ui, side: f32, stage: Stage) {
        let (rect, _) = ui.allocate_exact_size(Vec2::splat(side), Sense::hover());
        ui.painter().add(View::callback(rect, self.target_format, self.painter.clone(), self.recipe.clone(), stage));
    }

    /// The colour above the alpha, of the vertices and after each unit.
    fn stages(&self, ui: &mut Ui) {
        let count = self.recipe.units.len() + 1;
        let side = (ui.available_width() / count as f32 - ui.spacing().item_spacing.x).clamp(16.0, 116.0);
        ui.weak("Each stage's colour, and below it its alpha");
        ui.horizontal(|ui| {
            for units in 0..count {
                ui.vertical(|ui| {
                    ui.label(units.checked_sub(1).map_or("vertices".to_owned(), |unit| format!("unit {unit}")));
                    self.picture(ui, side, Stage { units, alpha: false });
                    self.picture(ui, side, Stage { units, alpha: true });
                });
            }
        });
    }

    fn shader(&mut self, ui: &mut Ui) {
        let wgsl = self.painter.lock().wgsl(&self.recipe);
        match wgsl {
            Ok(wgsl) => {
                ui.horizontal(|ui| {
                    ui.heading("WGSL");
                    ui.checkbox(&mut self.whole_shader, "with the vertex stage and the bindings");
                });
                let start = wgsl.find("@fragment").filter(|_| !self.whole_shader).unwrap_or(0);
                let code = egui::Label::new(egui::RichText::new(&wgsl[start..]).monospace().size(11.0)).wrap();
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| ui.add(code));
            }
            Err(error) => drop(ui.colored_label(ui.visuals().error_fg_color, error.to_string())),
        }
    }
}

impl eframe::App for Playground {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        Panel::left("controls").default_size(360.0).show(ui, |ui| {
            ui.add_space(6.0);
            let controls = |ui: &mut Ui| controls::show::<panel::Panel>(ui, &mut self.recipe);
            ScrollArea::vertical().auto_shrink(false).show(ui, controls);
        });
        Panel::right("shader").default_size(480.0).show(ui, |ui| self.shader(ui));
        Panel::bottom("stages").show(ui, |ui| self.stages(ui));
        CentralPanel::default().show(ui, |ui| {
            for note in self.painter.lock().notes(&self.recipe) {
                ui.colored_label(ui.visuals().warn_fg_color, note);
            }
            let whole = Stage { units: self.recipe.units.len(), alpha: false };
            ui.vertical_centered(|ui| self.picture(ui, ui.available_size().min_elem().max(16.0), whole));
        });
    }
}
