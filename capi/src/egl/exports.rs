//! EGL's exported names, and who answers them.
//!
//! A Vulkan driver may load `libEGL.so.1` as it starts. In the drop-in folder that is this library, so the driver's
//! calls are passed on to the system's. As a vendor's library it passes on all calls that come by these names, since
//! libglvnd must know of every display and context.

use std::ffi::CStr;

use super::{call, configs::*, contexts::*, devices::*, display::*, eglGetError, surfaces::*, tex_image::*};
use crate::proc_address::Function;
use crate::tokens::*;
use crate::{loader, logger, switches, system, vendor};

/// No function of EGL's has more arguments, and all are integers or pointers. C's calling conventions let a function
/// ignore those that it does not have.
type AnyFunction = unsafe extern "C" fn(usize, usize, usize, usize, usize) -> usize;

// The exported functions, which call `answer`, and `own_function`.
include!(concat!(env!("OUT_DIR"), "/egl_exports.rs"));

fn is_for_the_system() -> bool {
    let is_reentered = || system::enter_quickly(|_| ()).is_none();
    vendor::is_loaded() || system::is_opening_device() || loader::has_used_system_egl() && is_reentered()
}

/// # Safety
/// The arguments meet the contract of the function that is named.
#[inline]
unsafe fn answer(name: &CStr, own: Option<*const ()>, [a, b, c, d, e]: [usize; 5]) -> usize {
    // SAFETY: the caller's promise.
    unsafe {
        let run = |function: *const ()| std::mem::transmute::<*const (), AnyFunction>(function)(a, b, c, d, e);
        if is_for_the_system() {
            return system_function(name).map_or(0, |function| run(function as *const ()));
        }
        own.map_or_else(|| refuse(name), run)
    }
}

fn system_function(name: &CStr) -> Option<Function> {
    type GetProcAddress = unsafe extern "C" fn(*const std::ffi::c_char) -> Option<Function>;
    // SAFETY: that is the function's type.
    let by_name = |get| unsafe { std::mem::transmute::<Function, GetProcAddress>(get)(name.as_ptr()) };
    loader::system_egl(name).or_else(|| by_name(loader::system_egl(c"eglGetProcAddress")?))
}

/// Answers a function of EGL 1.5.
fn refuse(name: &CStr) -> usize {
    call(|_| {
        switches::apply_log();
        logger::warn_once(format_args!("{} is not supported", name.to_string_lossy()));
        Err(EGL_BAD_PARAMETER.into())
    })
}
