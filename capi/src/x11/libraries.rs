//! Xlib, which is loaded when a program first names a display.

use std::ffi::{c_int, c_void};
use std::sync::OnceLock;

use x11_dl::xlib::{Display, XErrorEvent, Xlib};
use x11_dl::xlib_xcb::Xlib_xcb;

use crate::logger;

type ErrorHandler = unsafe extern "C" fn(*mut Display, *mut XErrorEvent) -> c_int;

pub struct Libraries {
    pub xlib: Xlib,
    pub connection_of: unsafe extern "C" fn(*mut Display) -> *mut c_void,
    /// The address of the variable that `XSetErrorHandler` sets.
    error_handler: usize,
}

impl Libraries {
    pub fn get() -> Option<&'static Self> {
        static LIBRARIES: OnceLock<Result<Libraries, String>> = OnceLock::new();
        let loaded = LIBRARIES.get_or_init(|| Self::load().map_err(|error| error.to_string()));
        let complain = |error| logger::print_once(format_args!("{error}; install libx11-6 and libx11-xcb1 to use X11"));
        loaded.as_ref().map_err(complain).ok()
    }

    fn load() -> Result<Self, Box<dyn std::error::Error>> {
        let (xlib, connection_of) = (Xlib::open()?, Xlib_xcb::open()?.XGetXCBConnection);
        // SAFETY: the library has been loaded just now, and stays so.
        let error_handler = unsafe { *libloading::Library::new("libX11.so.6")?.get::<*const ()>(b"_XErrorFunction")? };
        Ok(Self { xlib, connection_of, error_handler: error_handler.expose_provenance() })
    }

    /// Xlib's public way to learn the handler is to set another, which a second thread's error could then meet.
    pub fn error_handler(&self) -> Option<ErrorHandler> {
        // SAFETY: that is the variable's type in Xlibint.h.
        unsafe { std::ptr::with_exposed_provenance::<Option<ErrorHandler>>(self.error_handler).read_volatile() }
    }
}
