//! Displays, which own their contexts and surfaces.

use std::ffi::{CStr, c_char, c_void};

use super::contexts::EglContext;
use super::platform::{Platform, WindowSystem};
use super::surfaces::Surface;
use super::{Boolean, Result, call, command, ensure};
use crate::memory::{attribute_pairs, put};
use crate::proc_address::{self, Function};
use crate::system::{Global, Handle, Handles};
use crate::tokens::*;

const CLIENT_EXTENSIONS: &CStr = c"EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration \
EGL_EXT_device_query EGL_EXT_platform_base EGL_KHR_client_get_all_proc_addresses EGL_EXT_platform_device \
EGL_EXT_platform_wayland EGL_EXT_platform_x11 EGL_KHR_platform_wayland EGL_KHR_platform_x11 \
EGL_MESA_platform_surfaceless";
/// The end of that string, which libglvnd asks for by itself.
pub const PLATFORM_EXTENSIONS: &CStr = c"EGL_EXT_platform_device EGL_EXT_platform_wayland EGL_EXT_platform_x11 \
EGL_KHR_platform_wayland EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless";
const DISPLAY_EXTENSIONS: &CStr = c"EGL_KHR_create_context EGL_KHR_get_all_proc_addresses \
EGL_KHR_no_config_context EGL_KHR_surfaceless_context";

static DISPLAYS: Global<Handles<Display>> = Global::new(Handles::new());

pub struct Display {
    platform: Platform,
    initialized: bool,
    pub system: WindowSystem,
    pub contexts: Handles<EglContext>,
    pub surfaces: Handles<Surface>,
}

impl Display {
    fn new(platform: Platform) -> Self {
        let (contexts, surfaces) = (Handles::new(), Handles::new());
        Self { platform, initialized: false, system: WindowSystem::None, contexts, surfaces }
    }
}

/// Lends a display, initialised or not.
pub fn with_any<R>(handle: Handle, call: impl FnOnce(&mut Display) -> Result<R>) -> Result<R> {
    call(DISPLAYS.lock().get_mut(handle).ok_or(EGL_BAD_DISPLAY)?)
}

/// Lends an initialised display.
pub fn with<R>(handle: Handle, call: impl FnOnce(&mut Display) -> Result<R>) -> Result<R> {
    with_any(handle, |display| ensure(display.initialized, EGL_NOT_INITIALIZED).and_then(|()| call(display)))
}

fn get(platform: Platform) -> Handle {
    let mut displays = DISPLAYS.lock();
    displays.find(|display| display.platform == platform).unwrap_or_else(|| displays.insert(Display::new(platform)))
}

fn get_for_platform(
    platform: i32,
    native: *mut c_void,
    attributes: impl Iterator<Item = (i32, i32)>,
) -> Result<Handle> {
    Platform::named(platform, native, &attributes.collect::<Vec<_>>()).map(get)
}

pub unsafe extern "C" fn eglGetDisplay(native: *mut c_void) -> Handle {
    // SAFETY: the entry point's contract.
    call(|_| Ok(unsafe { Platform::guess(native) }.map(get).unwrap_or_default()))
}

pub unsafe extern "C" fn eglGetPlatformDisplay(platform: i32, native: *mut c_void, attributes: *const isize) -> Handle {
    // SAFETY: the entry point's contract.
    call(|_| get_for_platform(platform, native, unsafe { wide_attribute_pairs(attributes) }))
}

pub unsafe extern "C" fn eglGetPlatformDisplayEXT(
    platform: i32,
    native: *mut c_void,
    attributes: *const i32,
) -> Handle {
    // SAFETY: the entry point's contract.
    call(|_| get_for_platform(platform, native, unsafe { attribute_pairs(attributes, EGL_NONE) }))
}

/// Reads a list of `EGLAttrib`. None of ours is a pointer.
///
/// # Safety
/// `list` is null or ends with `EGL_NONE`.
unsafe fn wide_attribute_pairs(list: *const isize) -> impl Iterator<Item = (i32, i32)> {
    // SAFETY: the caller's promise.
    let pairs = unsafe { attribute_pairs(list, EGL_NONE as isize) };
    pairs.map(|(name, value)| (name as i32, value as i32))
}

pub unsafe extern "C" fn eglInitialize(display: Handle, major: *mut i32, minor: *mut i32) -> Boolean {
    // SAFETY: the entry point's contract.
    command(|_| unsafe {
        with_any(display, |display| {
            (display.system, display.initialized) = (display.platform.connect()?, true);
            Ok(())
        })?;
        put(major, 1);
        put(minor, 4);
        Ok(())
    })
}

pub extern "C" fn eglTerminate(display: Handle) -> Boolean {
    command(|_| {
        with_any(display, |display| {
            display.surfaces.values().for_each(Surface::detach);
            *display = Display::new(display.platform);
            Ok(())
        })
    })
}

pub extern "C" fn eglQueryString(display: Handle, name: i32) -> *const c_char {
    call(|_| {
        if display.is_null() && name == EGL_EXTENSIONS {
            return Ok(CLIENT_EXTENSIONS.as_ptr());
        }
        with(display, |_| match name {
            EGL_VENDOR => Ok(c"texenv".as_ptr()),
            EGL_VERSION => Ok(c"1.4 texenv".as_ptr()),
            EGL_CLIENT_APIS => Ok(c"OpenGL OpenGL_ES".as_ptr()),
            EGL_EXTENSIONS => Ok(DISPLAY_EXTENSIONS.as_ptr()),
            _ => Err(EGL_BAD_PARAMETER.into()),
        })
    })
}

pub unsafe extern "C" fn eglGetProcAddress(name: *const c_char) -> Option<Function> {
    // SAFETY: the entry point's contract.
    unsafe { proc_address::find(name) }
}
