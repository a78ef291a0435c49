//! Xlib, and the part of xcb that asks about a drawable that may be gone without raising an X error.

use std::ffi::{c_uint, c_void};
use std::ptr::null_mut;
use std::sync::OnceLock;

use x11_dl::xlib::{Display, Xlib};
use x11_dl::xlib_xcb::Xlib_xcb;

use crate::logger;

pub type Connection = c_void;

/// An xcb request about one drawable. A cookie is a struct of one number.
type Ask = unsafe extern "C" fn(*mut Connection, u32) -> Cookie;
type Await<Reply> = unsafe extern "C" fn(*mut Connection, Cookie, *mut *mut c_void) -> *mut Reply;

#[repr(C)]
struct Cookie(c_uint);

/// The start of `xcb_get_geometry_reply_t`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct Geometry {
    response_type: u8,
    pub depth: u8,
    sequence: u16,
    length: u32,
    root: u32,
    position: [i16; 2],
    pub size: [u16; 2],
}

/// The start of `xcb_get_window_attributes_reply_t`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct WindowAttributes {
    header: [u32; 2],
    pub visual: u32,
}

pub struct Request<Reply>(Ask, Await<Reply>);

impl<Reply: Copy> Request<Reply> {
    /// # Safety
    /// The connection is open.
    pub unsafe fn send(&self, connection: *mut Connection, drawable: u32) -> Option<Reply> {
        let mut error = null_mut();
        // SAFETY: xcb gives a reply or an error from malloc, and `Reply` is the start of that reply.
        unsafe {
            let reply = self.1(connection, self.0(connection, drawable), &mut error);
            let copy = reply.as_ref().copied();
            libc::free(reply.cast());
            libc::free(error);
            copy
        }
    }
}

/// Tells the server which version of XFIXES a connection speaks, without which it refuses that extension's requests.
///
/// # Safety
/// The connection is open, and its server has XFIXES.
pub unsafe fn negotiate_xfixes(connection: *mut Connection) -> Result<(), libloading::Error> {
    const NEWEST: u32 = 6;
    type AskVersion = unsafe extern "C" fn(*mut Connection, u32, u32) -> Cookie;
    // SAFETY: the types are those of xcb's headers. xcb keeps pointers into the library, so that stays loaded.
    unsafe {
        let library = std::mem::ManuallyDrop::new(libloading::Library::new("libxcb-xfixes.so.0")?);
        let ask = *library.get::<AskVersion>(b"xcb_xfixes_query_version")?;
        let reply = *library.get::<Await<c_void>>(b"xcb_xfixes_query_version_reply")?;
        libc::free(reply(connection, ask(connection, NEWEST, 0), null_mut()));
    }
    Ok(())
}

pub struct Libraries {
    pub xlib: Xlib,
    pub connection_of: unsafe extern "C" fn(*mut Display) -> *mut Connection,
    pub generate_id: unsafe extern "C" fn(*mut Connection) -> u32,
    pub geometry: Request<Geometry>,
    pub window_attributes: Request<WindowAttributes>,
    _xcb: libloading::Library,
}

impl Libraries {
    pub fn get() -> Option<&'static Self> {
        static LIBRARIES: OnceLock<Result<Libraries, String>> = OnceLock::new();
        let loaded = LIBRARIES.get_or_init(|| Self::load().map_err(|error| error.to_string()));
        let complain = |error| logger::print_once(format_args!("{error}; install libx11-6 and libx11-xcb1 to use X11"));
        loaded.as_ref().map_err(complain).ok()
    }

    fn load() -> Result<Self, Box<dyn std::error::Error>> {
        // SAFETY: the types are those of xcb's headers, and the library is kept beside its symbols.
        unsafe {
            let xcb = libloading::Library::new("libxcb.so.1")?;
            Ok(Self {
                xlib: Xlib::open()?,
                connection_of: Xlib_xcb::open()?.XGetXCBConnection,
                generate_id: *xcb.get(b"xcb_generate_id")?,
                geometry: Request(*xcb.get(b"xcb_get_geometry")?, *xcb.get(b"xcb_get_geometry_reply")?),
                window_attributes: Request(
                    *xcb.get(b"xcb_get_window_attributes")?,
                    *xcb.get(b"xcb_get_window_attributes_reply")?,
                ),
                _xcb: xcb,
            })
        }
    }
}
