//! WGL. gdi32 forwards its calls for pixel formats, and `SwapBuffers`, to the functions here of like names.
#![allow(non_snake_case, reason = "the functions of extensions keep their names, although they are not exported")]

mod contexts;
mod extensions;
mod fonts;
mod formats;
mod pbuffers;
mod solid_glyph;
mod surfaces;
mod swap;
mod unsupported;

pub use extensions::extensions_in_gl_string;
use windows_sys::Win32::Foundation::{ERROR_BUSY, ERROR_NO_SYSTEM_RESOURCES, SetLastError};

use crate::system::{self, Current, Failed, InUse};

type Bool = i32;
const TRUE: Bool = 1;

/// The code for `GetLastError`.
struct Failure(u32);

impl Failure {
    /// The error of an extension, with the high bits that drivers give it.
    fn of_extension(code: i32) -> Self {
        Self(0xC007_0000 | code as u32)
    }
}

impl From<u32> for Failure {
    fn from(code: u32) -> Self {
        Self(code)
    }
}

impl From<Failed> for Failure {
    fn from(_: Failed) -> Self {
        Self(ERROR_NO_SYSTEM_RESOURCES)
    }
}

impl From<InUse> for Failure {
    fn from(_: InUse) -> Self {
        Self(ERROR_BUSY)
    }
}

type Result<T = ()> = std::result::Result<T, Failure>;

/// Runs a call. If it fails, it gives zero and sets the thread's last error.
fn call<R: Default>(body: impl FnOnce(&mut Option<Current>) -> Result<R>) -> R {
    system::enter(body).unwrap_or(Err(InUse.into())).unwrap_or_else(|Failure(code)| {
        // SAFETY: it has no precondition.
        unsafe { SetLastError(code) };
        R::default()
    })
}
