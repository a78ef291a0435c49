//! The program's connection to the X server.
//!
//! The X libraries are loaded on first use, so surfaceless EGL runs where they are not installed.

mod font;
mod libraries;
mod native;
mod server;
mod visuals;

pub use font::{Font, Glyph};
pub use native::Native;
pub use server::{Dependent, Server, XError};
