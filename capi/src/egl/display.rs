//! Displays, which own their contexts and surfaces.

use std::ffi::{CStr, c_char, c_void};
use std::sync::{Arc, Mutex};

use super::contexts::EglContext;
use super::surfaces::Surface;
use super::{Boolean, Result, call, command, ensure};
use crate::memory::{attribute_pairs, lock, put};
use crate::proc_address::{self, Function};
use crate::system::{Handle, Handles};
use crate::tokens::*;
use crate::x11::Server;

const CLIENT_EXTENSIONS: &CStr = c"EGL_EXT_client_extensions EGL_EXT_platform_base EGL_EXT_platform_x11 \
EGL_KHR_client_get_all_proc_addresses EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";
const DISPLAY_EXTENSIONS: &CStr = c"EGL_KHR_create_context EGL_KHR_get_all_proc_addresses \
EGL_KHR_no_config_context EGL_KHR_surfaceless_context";

static DISPLAYS: Mutex<Handles<Display>> = Mutex::new(Handles::new());

#[derive(Clone, Copy, PartialEq, Eq)]
enum Platform {
    /// The address of the program's Xlib display, or 0 for a connection of ours, and the screen if one was named.
    X11(usize, Option<i32>),
    Surfaceless,
    /// X11 if there is a server, or else surfaceless.
    Any,
}

pub struct Display {
    platform: Platform,
    initialized: bool,
    /// The server and the screen.
    pub x11: Option<(Arc<Server>, i32)>,
    pub contexts: Handles<EglContext>,
    pub surfaces: Handles<Surface>,
}

impl Display {
    fn new(platform: Platform) -> Self {
        Self { platform, initialized: false, x11: None, contexts: Handles::new(), surfaces: Handles::new() }
    }

    /// # Safety
    /// The platform's Xlib display is open.
    unsafe fn initialize(&mut self) -> Result {
        let (server, screen) = match self.platform {
            Platform::Surfaceless => (None, None),
            Platform::Any => (Server::open_default(), None),
            Platform::X11(0, screen) => (Some(Server::open_default().ok_or(EGL_NOT_INITIALIZED)?), screen),
            Platform::X11(address, screen) => {
                // SAFETY: the caller's promise.
                let server = unsafe { Server::of(std::ptr::with_exposed_provenance_mut(address)) };
                (Some(server.ok_or(EGL_NOT_INITIALIZED)?), screen)
            }
        };
        self.x11 = server.map(|server| (server.clone(), screen.unwrap_or(server.default_screen)));
        ensure(self.x11.as_ref().is_none_or(|(server, screen)| server.screen(*screen).is_some()), EGL_NOT_INITIALIZED)?;
        self.initialized = true;
        Ok(())
    }
}

/// Lends a display, initialised or not.
pub fn with_any<R>(handle: Handle, call: impl FnOnce(&mut Display) -> Result<R>) -> Result<R> {
    call(lock(&DISPLAYS).get_mut(handle).ok_or(EGL_BAD_DISPLAY)?)
}

/// Lends an initialised display.
pub fn with<R>(handle: Handle, call: impl FnOnce(&mut Display) -> Result<R>) -> Result<R> {
    with_any(handle, |display| ensure(display.initialized, EGL_NOT_INITIALIZED).and_then(|()| call(display)))
}

fn get(platform: Platform) -> Handle {
    let mut displays = lock(&DISPLAYS);
    displays.find(|display| display.platform == platform).unwrap_or_else(|| displays.insert(Display::new(platform)))
}

fn get_for_platform(
    platform: i32,
    native: *mut c_void,
    attributes: impl Iterator<Item = (i32, i32)>,
) -> Result<Handle> {
    match (platform, &attributes.collect::<Vec<_>>()[..]) {
        (EGL_PLATFORM_X11_KHR, []) => Ok(get(Platform::X11(native.expose_provenance(), None))),
        (EGL_PLATFORM_X11_KHR, &[(EGL_PLATFORM_X11_SCREEN_KHR, screen)]) => {
            Ok(get(Platform::X11(native.expose_provenance(), Some(screen))))
        }
        (EGL_PLATFORM_SURFACELESS_MESA, []) if native.is_null() => Ok(get(Platform::Surfaceless)),
        (EGL_PLATFORM_X11_KHR | EGL_PLATFORM_SURFACELESS_MESA, [_, ..]) => Err(EGL_BAD_ATTRIBUTE.into()),
        _ => Err(EGL_BAD_PARAMETER.into()),
    }
}

#[unsafe(no_mangle)]
extern "C" fn eglGetDisplay(native: *mut c_void) -> Handle {
    call(|_| {
        Ok(get(match std::env::var("EGL_PLATFORM").as_deref() {
            _ if !native.is_null() => Platform::X11(native.expose_provenance(), None),
            Ok("surfaceless") => Platform::Surfaceless,
            Ok("x11") => Platform::X11(0, None),
            _ => Platform::Any,
        }))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn eglGetPlatformDisplay(platform: i32, native: *mut c_void, attributes: *const isize) -> Handle {
    // SAFETY: the entry point's contract.
    call(|_| get_for_platform(platform, native, unsafe { wide_attribute_pairs(attributes) }))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn eglGetPlatformDisplayEXT(platform: i32, native: *mut c_void, attributes: *const i32) -> Handle {
    // SAFETY: the entry point's contract.
    call(|_| get_for_platform(platform, native, unsafe { attribute_pairs(attributes, EGL_NONE) }))
}

/// Reads a list of `EGLAttrib`. None of ours is a pointer.
///
/// # Safety
/// `list` is null or ends with `EGL_NONE`.
pub unsafe fn wide_attribute_pairs(list: *const isize) -> impl Iterator<Item = (i32, i32)> {
    // SAFETY: the caller's promise.
    let pairs = unsafe { attribute_pairs(list, EGL_NONE as isize) };
    pairs.map(|(name, value)| (name as i32, value as i32))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn eglInitialize(display: Handle, major: *mut i32, minor: *mut i32) -> Boolean {
    // SAFETY: the entry point's contract.
    command(|_| unsafe {
        with_any(display, |display| display.initialize())?;
        put(major, 1);
        put(minor, 4);
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglTerminate(display: Handle) -> Boolean {
    command(|_| {
        with_any(display, |display| {
            *display = Display::new(display.platform);
            Ok(())
        })
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryString(display: Handle, name: i32) -> *const c_char {
    call(|_| {
        if display.is_null() && name == EGL_EXTENSIONS {
            return Ok(CLIENT_EXTENSIONS.as_ptr());
        }
        with(display, |_| match name {
            EGL_VENDOR => Ok(c"texenv".as_ptr()),
            EGL_VERSION => Ok(c"1.4 texenv".as_ptr()),
            EGL_CLIENT_APIS => Ok(c"OpenGL".as_ptr()),
            EGL_EXTENSIONS => Ok(DISPLAY_EXTENSIONS.as_ptr()),
            _ => Err(EGL_BAD_PARAMETER.into()),
        })
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn eglGetProcAddress(name: *const c_char) -> Option<Function> {
    // SAFETY: the entry point's contract.
    call(|_| Ok(unsafe { proc_address::find(name) }))
}
