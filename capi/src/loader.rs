//! Finding the system's libraries, some of which have the same names as this one.

use std::ffi::{CStr, OsStr, c_void};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::OnceLock;

use libloading::os::unix::{Library, RTLD_LAZY};

use crate::proc_address::Function;

/// The file and the exported symbol that an address belongs to.
fn describe(address: *const c_void) -> [Option<&'static CStr>; 2] {
    // SAFETY: the address is not followed, and the strings live as long as their library.
    unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        libc::dladdr(address, &mut info);
        [info.dli_fname, info.dli_sname].map(|text| (!text.is_null()).then(|| CStr::from_ptr(text)))
    }
}

pub fn symbol_at(address: *const c_void) -> Option<&'static CStr> {
    describe(address)[1]
}

/// The file name of the library or program that has called OpenGL, past the layers that only pass calls on.
pub fn caller() -> Option<&'static str> {
    const LAYERS: [&str; 4] = ["libGL", "libEGL", "libOpenGL", "libepoxy"];
    let mut frames = [std::ptr::null_mut(); 32];
    // SAFETY: there is room for that many.
    let len = unsafe { libc::backtrace(frames.as_mut_ptr(), frames.len() as _) };
    let mut files =
        frames[..len as usize].iter().filter_map(|&frame| describe(frame)[0]?.to_str().ok()?.rsplit('/').next());
    files.find(|file| !LAYERS.iter().any(|layer| file.starts_with(layer)))
}

/// Loads a library of libglvnd's for good. They lie beside libGLdispatch, whose name this library never has.
fn open_glvnd(name: &str) -> Option<Library> {
    // SAFETY: libglvnd's libraries may be loaded at any time.
    unsafe {
        let dispatch = Library::new("libGLdispatch.so.0").ok()?;
        let file = describe(*dispatch.get::<*const c_void>(b"__glDispatchInit").ok()?)[0]?;
        let path = Path::new(OsStr::from_bytes(file.to_bytes())).with_file_name(name);
        Library::open(Some(path), RTLD_LAZY | libc::RTLD_NODELETE).ok()
    }
}

fn function(library: Option<&Library>, name: &CStr) -> Option<Function> {
    // SAFETY: the library stays loaded, and the caller knows the function's type by its name.
    unsafe { library?.get::<Function>(name.to_bytes_with_nul()) }.ok().map(|function| *function)
}

/// A function of the system's libGLX.
pub fn system_glx(name: &CStr) -> Option<Function> {
    function(open_glvnd("libGLX.so.0").as_ref(), name)
}

static SYSTEM_EGL: OnceLock<Option<Library>> = OnceLock::new();

/// A function that the system's libEGL exports.
pub fn system_egl(name: &CStr) -> Option<Function> {
    function(SYSTEM_EGL.get_or_init(|| open_glvnd("libEGL.so.1")).as_ref(), name)
}

pub fn has_used_system_egl() -> bool {
    SYSTEM_EGL.get().is_some()
}
