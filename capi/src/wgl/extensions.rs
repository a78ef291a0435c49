//! WGL's extensions, and entry points by name.

use std::ffi::{CStr, c_char};

use super::{call, contexts, formats, pbuffers, swap};
use crate::gl::generated::FUNCTIONS;
use crate::gl::state::kept;
use crate::system::Handle;
use crate::{logger, switches};

const IN_BOTH_STRINGS: &str = "WGL_EXT_extensions_string WGL_EXT_swap_control ";
const IN_WGL_STRING: &str = "WGL_ARB_create_context WGL_ARB_create_context_profile WGL_ARB_extensions_string \
    WGL_ARB_make_current_read WGL_ARB_multisample WGL_ARB_pbuffer WGL_ARB_pixel_format \
    WGL_EXT_create_context_es_profile ";

macro_rules! by_name {
    ($($module:ident::$name:ident,)+) => { &[$((stringify!($name), $module::$name as *const ())),+] };
}

const WGL_FUNCTIONS: &[(&str, *const ())] = by_name![
    contexts::wglCreateContextAttribsARB,
    contexts::wglGetCurrentReadDCARB,
    contexts::wglMakeContextCurrentARB,
    formats::wglChoosePixelFormatARB,
    formats::wglGetPixelFormatAttribfvARB,
    formats::wglGetPixelFormatAttribivARB,
    pbuffers::wglCreatePbufferARB,
    pbuffers::wglDestroyPbufferARB,
    pbuffers::wglGetPbufferDCARB,
    pbuffers::wglQueryPbufferARB,
    pbuffers::wglReleasePbufferDCARB,
    self::wglGetExtensionsStringARB,
    self::wglGetExtensionsStringEXT,
    swap::wglGetSwapIntervalEXT,
    swap::wglSwapIntervalEXT,
];

fn shown(names: &str) -> String {
    let hidden = switches::hidden_extensions();
    let is_shown = |name: &&str| !hidden.iter().any(|hidden| hidden.eq_ignore_ascii_case(name));
    names.split_whitespace().filter(is_shown).flat_map(|name| [name, " "]).collect()
}

pub fn extensions_in_gl_string() -> String {
    shown(IN_BOTH_STRINGS)
}

extern "system" fn wglGetExtensionsStringARB(_dc: Handle) -> *const u8 {
    wglGetExtensionsStringEXT()
}

extern "system" fn wglGetExtensionsStringEXT() -> *const u8 {
    call(|_| Ok(kept(&(shown(IN_WGL_STRING) + &shown(IN_BOTH_STRINGS)))))
}

/// Null for a function that does not work. Unlike Microsoft's, it needs no context, and knows OpenGL 1.1 too.
#[unsafe(no_mangle)]
unsafe extern "system" fn wglGetProcAddress(name: *const c_char) -> *const () {
    call(|current| {
        // SAFETY: the entry point's contract.
        let name = if name.is_null() { "".into() } else { unsafe { CStr::from_ptr(name) }.to_string_lossy() };
        let is_es = current.as_ref().is_some_and(|current| current.session.is_es());
        let of_gl = FUNCTIONS.binary_search_by_key(&&*name, |function| function.0).ok().map(|index| FUNCTIONS[index]);
        let of_gl = of_gl.and_then(|(_, address, needs_es)| (is_es || !needs_es).then_some(address));
        let of_wgl = || WGL_FUNCTIONS.iter().find(|function| function.0 == name).map(|function| function.1);
        of_gl.or_else(of_wgl).ok_or_else(|| {
            // Loaders ask for thousands.
            if log::max_level() >= log::LevelFilter::Debug {
                logger::print_once(format_args!("wglGetProcAddress has no {name}"));
            }
            windows_sys::Win32::Foundation::ERROR_PROC_NOT_FOUND.into()
        })
    })
}
