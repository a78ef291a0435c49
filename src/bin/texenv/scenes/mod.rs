//! The demo scenes, one idea each.

mod clipmap;
mod combine;
mod detail;
mod filters;
mod lightmap;
mod lut4d;
mod mirror;
mod shadow;
mod texcombine;
mod water;

use std::borrow::Cow;

use anyhow::anyhow;
use image::RgbaImage;
use texenv::{Context, Dialect, Result};

use crate::kit::{Frame, Picture};

pub trait Scene {
    /// Draws on a cleared framebuffer, starting from GL's initial state apart from the matrices.
    fn draw(&mut self, gl: &mut Context, frame: Frame) -> Result;
}

/// The user's images, in the order that they were given.
#[derive(Clone, Copy)]
pub struct Pictures<'a>(pub &'a [Picture]);

impl<'a> Pictures<'a> {
    fn get(self, index: usize) -> Option<&'a RgbaImage> {
        self.0.get(index).map(|picture| &picture.opaque)
    }

    /// The user's image, or else our own.
    fn or(self, index: usize, paint: impl FnOnce() -> RgbaImage) -> Cow<'a, RgbaImage> {
        self.get(index).map_or_else(|| Cow::Owned(paint()), Cow::Borrowed)
    }

    /// As [`or`](Self::or), for a scene that gives transparency a meaning.
    fn cutout_or(self, index: usize, paint: impl FnOnce() -> RgbaImage) -> Cow<'a, RgbaImage> {
        self.0.get(index).map_or_else(|| Cow::Owned(paint()), |picture| Cow::Borrowed(&picture.cutout))
    }
}

pub struct Entry {
    pub name: &'static str,
    pub summary: &'static str,
    pub dialect: Dialect,
    /// What each of the user's images becomes.
    pub pictures: &'static [&'static str],
    pub build: fn(&mut Context, Pictures<'_>) -> Result<Box<dyn Scene>>,
}

pub static ALL: [Entry; 10] = [
    lightmap::ENTRY,
    combine::ENTRY,
    texcombine::ENTRY,
    detail::ENTRY,
    lut4d::ENTRY,
    clipmap::ENTRY,
    shadow::ENTRY,
    mirror::ENTRY,
    filters::ENTRY,
    water::ENTRY,
];

pub fn find(name: &str) -> anyhow::Result<&'static Entry> {
    let names: Vec<_> = ALL.iter().map(|scene| scene.name).collect();
    let found = ALL.iter().find(|scene| scene.name.eq_ignore_ascii_case(name));
    found.ok_or_else(|| anyhow!("there is no scene {name:?}; choose one of {}", names.join(", ")))
}

pub fn help() -> String {
    let line = |scene: &Entry| format!("  {:<12}{:<50}{}\n", scene.name, scene.summary, scene.pictures.join(", "));
    let lines: String = ALL.iter().map(line).collect();
    format!(
        "Scenes, and what your images become in each:\n{lines}\n\
         In the window, the left and right arrows change the scene, Space pauses and Escape quits."
    )
}
