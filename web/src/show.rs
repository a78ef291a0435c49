//! The demo scenes.

use wasm_bindgen::prelude::*;

use crate::scenes;
use crate::stage::{Request, Stage};
use crate::{Device, Images, Result, Screen};

/// What the page tells of a scene.
#[wasm_bindgen(getter_with_clone)]
pub struct Listing {
    #[wasm_bindgen(readonly)]
    pub name: String,
    #[wasm_bindgen(readonly)]
    pub summary: String,
    /// What each of the user's images becomes.
    #[wasm_bindgen(readonly)]
    pub pictures: Vec<String>,
}

#[wasm_bindgen]
pub fn listings() -> Vec<Listing> {
    let listing = |scene: &scenes::Entry| Listing {
        name: scene.name.to_owned(),
        summary: scene.summary.to_owned(),
        pictures: scene.pictures.iter().map(ToString::to_string).collect(),
    };
    scenes::ALL.iter().map(listing).collect()
}

#[wasm_bindgen]
pub struct Show(Stage);

#[wasm_bindgen]
impl Show {
    /// A `still` one has smooth edges on every adapter, as the program's files have.
    #[wasm_bindgen(constructor)]
    pub fn new(device: &Device, name: &str, images: &Images, still: bool) -> Result<Self> {
        let scene = scenes::find(name).map_err(thrown)?;
        let request = Request { scene, pictures: &images.0, size: [1, 1], time: 0.0, wgsl: true };
        let stage = if still { Stage::headless } else { Stage::animated };
        stage(&device.0, &request).map(Self).map_err(thrown)
    }

    pub fn draw(&mut self, screen: &mut Screen, width: u32, height: u32, time: f32) -> Result {
        self.0.present(&mut screen.0, [width, height], time).map_err(thrown)
    }

    /// The shaders that have drawn since the last call, each under a heading.
    pub fn wgsl(&mut self) -> String {
        self.0.wgsl()
    }
}

fn thrown(error: anyhow::Error) -> JsError {
    JsError::new(&error.to_string())
}
