//! The names that functions had before GLX 1.3 and 1.4 took them in.

use std::ffi::{CStr, c_char, c_int, c_uint, c_ulong};

use x11_dl::xlib::{Bool, Display, XID, XVisualInfo};

use super::{configs, contexts, drawables, strings};
use crate::proc_address::Function;
use crate::system::Handle;

macro_rules! aliases {
    ($(extern "C" fn $alias:ident($($name:ident: $ty:ty),*) $(-> $result:ty)? = $module:ident::$function:ident;)+) => {
        /// The function that an alias stands for.
        pub fn newer_name(alias: &CStr) -> Option<&'static CStr> {
            match alias.to_str().ok()? {
                $(stringify!($alias) => CStr::from_bytes_with_nul(concat!(stringify!($function), "\0").as_bytes()).ok(),)+
                _ => None,
            }
        }
    $(
        #[unsafe(no_mangle)]
        #[allow(unused_unsafe)]
        unsafe extern "C" fn $alias($($name: $ty),*) $(-> $result)? {
            // SAFETY: both names have one contract.
            unsafe { $module::$function($($name),*) }
        }
    )+};
}

aliases! {
    extern "C" fn glXGetProcAddressARB(name: *const c_char) -> Option<Function> = strings::glXGetProcAddress;
    extern "C" fn glXChooseFBConfigSGIX(display: *mut Display, screen: c_int, list: *const c_int, count: *mut c_int)
        -> *mut Handle = configs::glXChooseFBConfig;
    extern "C" fn glXGetFBConfigAttribSGIX(display: *mut Display, config: Handle, name: c_int, value: *mut c_int)
        -> c_int = configs::glXGetFBConfigAttrib;
    extern "C" fn glXGetVisualFromFBConfigSGIX(display: *mut Display, config: Handle)
        -> *mut XVisualInfo = configs::glXGetVisualFromFBConfig;
    extern "C" fn glXCreateContextWithConfigSGIX(
        display: *mut Display, config: Handle, render_type: c_int, share: Handle, direct: Bool
    ) -> Handle = contexts::glXCreateNewContext;
    extern "C" fn glXMakeCurrentReadSGI(display: *mut Display, draw: XID, read: XID, context: Handle)
        -> Bool = contexts::glXMakeContextCurrent;
    extern "C" fn glXQueryContextInfoEXT(display: *mut Display, context: Handle, name: c_int, value: *mut c_int)
        -> c_int = contexts::glXQueryContext;
    extern "C" fn glXGetCurrentReadDrawableSGI() -> XID = contexts::glXGetCurrentReadDrawable;
    extern "C" fn glXGetCurrentDisplayEXT() -> *mut Display = contexts::glXGetCurrentDisplay;
    extern "C" fn glXDestroyGLXPixmap(display: *mut Display, id: XID) = drawables::glXDestroyPixmap;
    extern "C" fn glXDestroyGLXPbufferSGIX(display: *mut Display, id: XID) = drawables::glXDestroyPbuffer;
    extern "C" fn glXQueryGLXPbufferSGIX(display: *mut Display, id: XID, name: c_int, value: *mut c_uint)
        = drawables::glXQueryDrawable;
    extern "C" fn glXSelectEventSGIX(display: *mut Display, id: XID, mask: c_ulong) = drawables::glXSelectEvent;
    extern "C" fn glXGetSelectedEventSGIX(display: *mut Display, id: XID, mask: *mut c_ulong)
        = drawables::glXGetSelectedEvent;
}
