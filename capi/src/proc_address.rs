//! Entry points by name.

use std::ffi::{CStr, c_char};

pub type Function = unsafe extern "C" fn();

// `ENTRY_POINTS`, sorted by name.
include!(concat!(env!("OUT_DIR"), "/entry_points.rs"));

/// # Safety
/// `name` is null or a C string.
pub unsafe fn find(name: *const c_char) -> Option<Function> {
    // SAFETY: the caller's promise.
    let name = (!name.is_null()).then(|| unsafe { CStr::from_ptr(name) })?;
    let index = ENTRY_POINTS.binary_search_by_key(&name.to_bytes(), |(name, _)| name.as_bytes()).ok()?;
    Some(ENTRY_POINTS[index].1)
}
