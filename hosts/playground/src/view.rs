//! A picture in egui's own render pass, by way of its paint callback.

use std::sync::{Arc, OnceLock};

use eframe::egui::mutex::Mutex;
use eframe::egui::{PaintCallback, PaintCallbackInfo, Rect};
use eframe::egui_wgpu::{Callback, CallbackResources, CallbackTrait, ScreenDescriptor};
use eframe::epaint::ViewportInPixels;
use playground::painter::{Painter, Stage};
use playground::recipe::Recipe;
use texenv::{Context, HostPass, Prepared, wgpu};

pub struct View {
    rect: Rect,
    format: wgpu::TextureFormat,
    painter: Arc<Mutex<Painter>>,
    recipe: Recipe,
    stage: Stage,
    prepared: OnceLock<Option<Prepared>>,
}

impl View {
    pub fn callback(
        rect: Rect,
        format: wgpu::TextureFormat,
        painter: Arc<Mutex<Painter>>,
        recipe: Recipe,
        stage: Stage,
    ) -> PaintCallback {
        Callback::new_paint_callback(rect, Self { rect, format, painter, recipe, stage, prepared: OnceLock::new() })
    }
}

impl CallbackTrait for View {
    fn prepare(
        &self,
        _: &wgpu::Device,
        _: &wgpu::Queue,
        screen: &ScreenDescriptor,
        _: &mut wgpu::CommandEncoder,
        _: &mut CallbackResources,
    ) -> Vec<wgpu::CommandBuffer> {
        let region = ViewportInPixels::from_points(&self.rect, screen.pixels_per_point, screen.size_in_pixels);
        let size = [region.width_px, region.height_px].map(i32::unsigned_abs);
        let pass = HostPass::new(screen.size_in_pixels, self.format).with_region([region.left_px, region.top_px], size);
        let aim = |gl: &mut Context| gl.set_host_pass(pass);
        self.prepared.get_or_init(|| self.painter.lock().paint(&self.recipe, self.stage, size, aim, Context::prepare));
        Vec::new()
    }

    fn paint(&self, info: PaintCallbackInfo, pass: &mut wgpu::RenderPass<'static>, _: &CallbackResources) {
        if let Some(Some(prepared)) = self.prepared.get() {
            let clip = info.clip_rect_in_pixels();
            let [corner, size] = [[clip.left_px, clip.top_px], [clip.width_px, clip.height_px]];
            prepared.paint_clipped(pass, corner, size.map(i32::unsigned_abs));
        }
    }
}
