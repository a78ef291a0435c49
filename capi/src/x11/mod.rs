//! The program's connection to the X server.
//!
//! The X libraries are loaded on first use, so surfaceless EGL runs where they are not installed.

mod canvas;
mod drawable;
mod font;
mod libraries;
mod output;
mod requests;
mod server;
mod shm_presenter;
mod visuals;

pub use drawable::XDrawable;
pub use font::{Font, Glyph};
pub use server::{Dependent, Server, XError};
