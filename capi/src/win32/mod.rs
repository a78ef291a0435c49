//! The program's windows, bitmaps and fonts on Windows.

mod bitmap;
mod blit;
mod font;
mod outline;
mod window;

use std::ffi::c_void;

pub use bitmap::{Bitmap, MemoryDc};
pub use font::{Charset, Font};
pub use outline::Outline;
pub use window::Window;

use crate::system::Handle;

/// A handle as Windows's functions take it. They check each one, so a stale or wild one is only an error.
pub fn raw(handle: Handle) -> *mut c_void {
    std::ptr::without_provenance_mut(handle.0)
}
