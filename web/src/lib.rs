//! What the page's script calls. The scenes are those of the `texenv` program, built from the same files.

#[expect(dead_code, reason = "the command line uses more of them")]
#[path = "../../src/bin/texenv"]
mod program {
    pub mod art;
    pub mod kit;
    pub mod scenes;
    pub mod stage;
}

mod console;
mod form;
mod playground;
mod show;

use image::RgbaImage;
use program::{art, kit, scenes, stage};
use texenv::{Gpu, Presenter, wgpu};
use wasm_bindgen::prelude::*;
use wgpu::web_sys::HtmlCanvasElement;

use crate::kit::Picture;

type Result<T = ()> = std::result::Result<T, JsError>;

#[wasm_bindgen]
pub struct Device(Gpu);

#[wasm_bindgen]
impl Device {
    pub async fn open() -> Result<Device> {
        Ok(Self(Gpu::headless_async().await?))
    }

    /// Whether the browser draws on the CPU, where each pixel is dear.
    #[wasm_bindgen(getter, js_name = isSoftware)]
    pub fn is_software(&self) -> bool {
        self.0.adapter_info().device_type == wgpu::DeviceType::Cpu
    }

    pub fn screen(&self, canvas: HtmlCanvasElement) -> Result<Screen> {
        let instance = self.0.instance().expect("the device is texenv's own");
        Ok(Screen(Presenter::new(&self.0, instance.create_surface(wgpu::SurfaceTarget::Canvas(canvas))?)?))
    }
}

/// A canvas to show pictures on.
#[wasm_bindgen]
pub struct Screen(Presenter);

/// The user's images, which the browser has decoded.
#[wasm_bindgen]
#[derive(Default)]
pub struct Images(Vec<Picture>);

#[wasm_bindgen]
impl Images {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes RGBA bytes with the top row first.
    pub fn add(&mut self, width: u32, height: u32, bytes: Vec<u8>) -> Result {
        let image = RgbaImage::from_raw(width, height, bytes).filter(|_| width > 0 && height > 0);
        self.0.push(Picture::new(image.ok_or_else(|| JsError::new("the image has no pixels"))?));
        Ok(())
    }
}
