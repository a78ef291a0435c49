//! Feedback and selection into the program's buffers.

use std::ptr::with_exposed_provenance_mut;

use texenv::{FeedbackType, RenderMode, Result};

use super::arguments::{bad_pointer, size, store};
use crate::system::Session;

fn capacity<T>(n: i32, buffer: *mut T) -> Result<u32> {
    if n > 0 && buffer.is_null() { Err(bad_pointer()) } else { size(n) }
}

pub fn feedback_buffer(session: &mut Session, n: i32, ty: FeedbackType, buffer: *mut f32) -> Result {
    session.gl.feedback_buffer(capacity(n, buffer)?, ty)?;
    session.feedback_buffer = buffer.expose_provenance();
    Ok(())
}

pub fn select_buffer(session: &mut Session, n: i32, buffer: *mut u32) -> Result {
    session.gl.select_buffer(capacity(n, buffer)?)?;
    session.selection_buffer = buffer.expose_provenance();
    Ok(())
}

/// # Safety
/// The buffer of the mode that ends is still valid.
pub unsafe fn enter(session: &mut Session, mode: RenderMode) -> Result<i32> {
    let recorded = session.gl.render_mode(mode)?;
    // SAFETY: the caller's promise; the library records no more than a buffer's capacity.
    unsafe {
        store(with_exposed_provenance_mut(session.feedback_buffer), &recorded.feedback)?;
        store(with_exposed_provenance_mut(session.selection_buffer), &recorded.selection)?;
    }
    Ok(recorded.count)
}
