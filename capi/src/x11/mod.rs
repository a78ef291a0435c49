//! The program's connection to the X server.
//!
//! The X libraries are loaded on first use, so surfaceless EGL runs where they are not installed.

mod canvas;
mod courier;
mod font;
mod libraries;
mod native;
mod requests;
mod server;
mod visuals;

pub use courier::{Route, await_deliveries};
pub use font::{Font, Glyph};
pub use native::Native;
pub use server::{Dependent, Server, XError};
