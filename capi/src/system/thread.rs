//! The way into the library, and the thread's current context.

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::Current;
use crate::float_mode::DefaultFloatMode;

thread_local! {
    /// With no destructor this needs no first-use check, and serves the program's own exit handlers.
    static CURRENT: RefCell<ManuallyDrop<Option<Current>>> = const { RefCell::new(ManuallyDrop::new(None)) };
}

/// Runs an entry point. Gives `None` if it panicked, or if a signal handler has interrupted another one.
#[inline(always)]
pub fn enter<R>(call: impl FnOnce(&mut Option<Current>) -> R) -> Option<R> {
    let _mode = DefaultFloatMode::enter();
    enter_quickly(call)
}

/// [`enter`] for the per-vertex calls, which only convert and copy numbers.
#[inline(always)]
pub fn enter_quickly<R>(call: impl FnOnce(&mut Option<Current>) -> R) -> Option<R> {
    // SAFETY: the value is never destroyed, and the reference does not leave this call, so neither its thread.
    // (Running the call inside `with` would keep it from being inlined.)
    let slot = unsafe { &*CURRENT.with(std::ptr::from_ref) };
    let mut current = slot.try_borrow_mut().ok()?;
    let result = catch_unwind(AssertUnwindSafe(|| call(&mut current)));
    result.map_err(|panic| note_panic(&mut current, panic)).ok()
}

#[cold]
fn note_panic(current: &mut Option<Current>, _panic: Box<dyn std::any::Any + Send>) {
    if let Some(current) = current {
        // The one error after which GL leaves the state undefined.
        current.session.raise(texenv::ErrorCode::OutOfMemory);
    }
}
