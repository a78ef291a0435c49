//! The program's connection to the X server.
//!
//! The X libraries are loaded on first use, so surfaceless EGL runs where they are not installed.

mod backlog;
mod canvas;
mod drawable;
mod font;
mod grab;
mod libraries;
mod pixels;
mod pixmap;
mod requests;
mod server;
mod shm_presenter;
mod visuals;
mod window;

pub use drawable::XDrawable;
pub use font::Font;
pub use grab::open_device;
pub use server::{Server, XError};
pub use visuals::Visual;
pub use window::Window;
