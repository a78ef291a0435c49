//! `EGL_EXT_device_base`. There is one device: the adapter that wgpu chooses.

use std::ffi::c_char;

use super::{Boolean, Result, answer, call, command, display, ensure};
use crate::memory::put;
use crate::system::Handle;
use crate::tokens::*;

pub fn handle() -> Handle {
    static DEVICE: u8 = 0;
    Handle((&raw const DEVICE).addr())
}

fn check(device: Handle) -> Result {
    ensure(device == handle(), EGL_BAD_DEVICE_EXT)
}

pub unsafe extern "C" fn eglQueryDevicesEXT(room: i32, out: *mut Handle, count: *mut i32) -> Boolean {
    // SAFETY: the entry point's contract.
    command(|_| unsafe {
        ensure(out.is_null() || room > 0, EGL_BAD_PARAMETER)?;
        answer(count, 1).map(|()| put(out, handle()))
    })
}

/// Only further extensions define attributes.
pub extern "C" fn eglQueryDeviceAttribEXT(device: Handle, _name: i32, _out: *mut isize) -> Boolean {
    command(|_| check(device).and(Err(EGL_BAD_ATTRIBUTE.into())))
}

pub extern "C" fn eglQueryDeviceStringEXT(device: Handle, name: i32) -> *const c_char {
    call(|_| check(device).and(ensure(name == EGL_EXTENSIONS, EGL_BAD_PARAMETER)).map(|()| c"".as_ptr()))
}

pub unsafe extern "C" fn eglQueryDisplayAttribEXT(display: Handle, name: i32, out: *mut Handle) -> Boolean {
    command(|_| {
        display::with(display, |_| ensure(name == EGL_DEVICE_EXT, EGL_BAD_ATTRIBUTE))?;
        ensure(!out.is_null(), EGL_BAD_PARAMETER)?;
        // SAFETY: the entry point's contract.
        unsafe { put(out, handle()) };
        Ok(())
    })
}
