//! EGL 1.4 on X11, on Wayland and with no window system, and EGL 1.5's platform functions.
//!
//! The build script exports each `extern "C"` function of this folder through `exports`.
#![allow(non_snake_case)]

mod configs;
mod contexts;
mod devices;
mod display;
mod exports;
mod platform;
mod surfaces;
mod tex_image;

use std::cell::Cell;

pub use display::{PLATFORM_EXTENSIONS, eglGetDisplay, eglGetPlatformDisplay};
pub use exports::own_function;

use crate::system::{self, Api, Current, Failed};
use crate::tokens::*;

type Boolean = u32;

/// An EGL error code.
struct Error(i32);

impl From<i32> for Error {
    fn from(code: i32) -> Self {
        Self(code)
    }
}

impl From<Failed> for Error {
    fn from(_: Failed) -> Self {
        Self(EGL_BAD_ALLOC)
    }
}

type Result<T = ()> = std::result::Result<T, Error>;

thread_local! {
    static LAST_ERROR: Cell<i32> = const { Cell::new(EGL_SUCCESS) };
}

/// Runs a call and notes its outcome for `eglGetError`. A failure gives zero.
fn call<R: Default>(body: impl FnOnce(&mut Option<Current>) -> Result<R>) -> R {
    let result = system::enter(body).unwrap_or(Err(Error(EGL_BAD_ACCESS)));
    LAST_ERROR.set(result.as_ref().map_or_else(|error| error.0, |_| EGL_SUCCESS));
    result.unwrap_or_default()
}

/// Runs a call whose result only says whether it succeeded.
fn command(body: impl FnOnce(&mut Option<Current>) -> Result) -> Boolean {
    call(|current| body(current).map(|()| 1))
}

fn ensure(condition: bool, code: i32) -> Result {
    if condition { Ok(()) } else { Err(Error(code)) }
}

/// Stores the answer to a query.
///
/// # Safety
/// `out` is null or valid.
unsafe fn answer(out: *mut i32, value: i32) -> Result {
    ensure(!out.is_null(), EGL_BAD_PARAMETER)?;
    // SAFETY: the caller's promise.
    unsafe { crate::memory::put(out, value) };
    Ok(())
}

/// The current context, unless GLX made it so.
fn own(current: &mut Option<Current>) -> Option<&mut Current> {
    current.as_mut().filter(|current| current.binding(Api::Egl).is_some())
}

pub extern "C" fn eglGetError() -> i32 {
    LAST_ERROR.replace(EGL_SUCCESS)
}
