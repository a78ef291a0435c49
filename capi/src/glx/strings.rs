//! What this GLX says about itself.

use std::ffi::{CStr, c_char, c_int};

use x11_dl::xlib::{Bool, Display, True};

use super::{query, server};
use crate::memory::put;
use crate::proc_address::{self, Function};
use crate::tokens::*;

const EXTENSIONS: &CStr = c"GLX_ARB_create_context GLX_ARB_create_context_profile GLX_ARB_get_proc_address \
GLX_ARB_multisample GLX_EXT_create_context_es2_profile GLX_EXT_create_context_es_profile \
GLX_EXT_swap_control GLX_EXT_visual_info GLX_EXT_visual_rating GLX_MESA_swap_control \
GLX_SGIS_multisample GLX_SGIX_fbconfig GLX_SGIX_pbuffer GLX_SGI_make_current_read GLX_SGI_swap_control ";

#[unsafe(no_mangle)]
unsafe extern "C" fn glXQueryExtension(display: *mut Display, error_base: *mut c_int, event_base: *mut c_int) -> Bool {
    // SAFETY: the entry point's contract.
    query(|_| unsafe {
        let server = server(display).ok()?;
        put(error_base, server.error_base);
        put(event_base, server.event_base);
        Some(True)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXQueryVersion(_: *mut Display, major: *mut c_int, minor: *mut c_int) -> Bool {
    // SAFETY: the entry point's contract.
    unsafe {
        put(major, 1);
        put(minor, 4);
    }
    True
}

#[unsafe(no_mangle)]
extern "C" fn glXGetClientString(_: *mut Display, name: c_int) -> *const c_char {
    match name {
        GLX_VENDOR => c"texenv".as_ptr(),
        GLX_VERSION => c"1.4".as_ptr(),
        GLX_EXTENSIONS => EXTENSIONS.as_ptr(),
        _ => std::ptr::null(),
    }
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryServerString(display: *mut Display, _screen: c_int, name: c_int) -> *const c_char {
    glXGetClientString(display, name)
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryExtensionsString(_: *mut Display, _screen: c_int) -> *const c_char {
    EXTENSIONS.as_ptr()
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXGetProcAddress(name: *const c_char) -> Option<Function> {
    // SAFETY: the entry point's contract.
    unsafe { proc_address::find(name) }
}
