//! GLX 1.4. All of it happens in the client: the X server needs no GLX of its own.

mod aliases;
mod configs;
mod contexts;
mod drawables;
mod font;
mod strings;
mod swap;

use std::sync::Arc;

use x11_dl::xlib::{self, Display, XID};

pub use aliases::newer_name;
pub use strings::glXGetProcAddress;

use crate::system::{self, Api, Current, Failed};
use crate::x11::{Server, XError};
use crate::{logger, switches};

const BAD_CONTEXT: XError = XError::Glx(0);
const BAD_CONTEXT_STATE: XError = XError::Glx(1);
const BAD_DRAWABLE: XError = XError::Glx(2);
const BAD_PIXMAP: XError = XError::Glx(3);
const BAD_FB_CONFIG: XError = XError::Glx(9);
const BAD_PBUFFER: XError = XError::Glx(10);
const BAD_WINDOW: XError = XError::Glx(12);
const BAD_PROFILE: XError = XError::Glx(13);
const BAD_ACCESS: XError = XError::Core(xlib::BadAccess);
const BAD_ALLOC: XError = XError::Core(xlib::BadAlloc);
const BAD_MATCH: XError = XError::Core(xlib::BadMatch);
const BAD_VALUE: XError = XError::Core(xlib::BadValue);

/// The GLX protocol's numbers for the requests that can fail, by which Xlib names them in its message.
#[derive(Clone, Copy, Debug)]
enum Request {
    CreateContext = 3,
    DestroyContext = 4,
    IsDirect = 6,
    CopyContext = 10,
    SwapBuffers = 11,
    UseXFont = 12,
    CreateGlxPixmap = 13,
    SwapInterval = 16,
    CreatePixmap = 22,
    DestroyPixmap = 23,
    CreateNewContext = 24,
    QueryContext = 25,
    MakeContextCurrent = 26,
    CreatePbuffer = 27,
    DestroyPbuffer = 28,
    QueryDrawable = 29,
    SelectEvent = 30,
    CreateWindow = 31,
    DestroyWindow = 32,
    CreateContextAttribs = 34,
}

/// Why a call failed.
enum Failure {
    /// An X error, with the resource at fault.
    Protocol(XError, XID),
    /// A failure that only the result shows.
    Quiet,
}

impl From<XError> for Failure {
    fn from(error: XError) -> Self {
        Self::Protocol(error, 0)
    }
}

impl From<Failed> for Failure {
    fn from(_: Failed) -> Self {
        Self::Quiet
    }
}

type Result<T = ()> = std::result::Result<T, Failure>;

/// Runs a call that can raise an X error; it then gives zero.
///
/// # Safety
/// `display` is null or open, or else the call succeeds without it.
unsafe fn call<R: Default>(
    display: *mut Display,
    request: Request,
    body: impl FnOnce(&mut Option<Current>) -> Result<R>,
) -> R {
    match system::enter(body) {
        Some(Ok(result)) => return result,
        Some(Err(Failure::Protocol(error, resource))) => {
            // The handler runs outside the library, since it may exit or jump away.
            // SAFETY: the caller's promise.
            if let Ok(server) = unsafe { server(display) } {
                server.raise(error, request as u8, resource);
            }
        }
        Some(Err(Failure::Quiet)) | None => {}
    }
    R::default()
}

/// Runs a call that raises no X error.
fn query<R: Default>(body: impl FnOnce(&mut Option<Current>) -> Option<R>) -> R {
    system::enter(body).flatten().unwrap_or_default()
}

/// # Safety
/// `display` is null or open.
unsafe fn server(display: *mut Display) -> Result<Arc<Server>> {
    // SAFETY: the caller's promise.
    unsafe { Server::of(display) }.ok_or(Failure::Quiet)
}

/// The current context, unless EGL made it so.
fn own(current: &mut Option<Current>) -> Option<&mut Current> {
    current.as_mut().filter(|current| current.binding(Api::Glx).is_some())
}

/// Answers a function of an extension that is not advertised.
fn refuse(name: &str) -> usize {
    query(|_| {
        switches::apply_log();
        logger::warn_once(format_args!("{name} is not supported"));
        None
    })
}

include!(concat!(env!("OUT_DIR"), "/glx_refusals.rs"));
