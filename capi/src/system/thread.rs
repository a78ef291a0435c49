//! The way into the library, and the thread's current context.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::threads::{self, Slot};
use super::{Current, stack};
use crate::float_mode::DefaultFloatMode;

thread_local!(static CURRENT: RefCell<Slot> = const { RefCell::new(Slot::new(None)) });

/// Runs an entry point. Gives `None` if it panicked, or if a signal handler has interrupted another one.
pub fn enter<R>(call: impl FnOnce(&mut Option<Current>) -> R) -> Option<R> {
    stack::with_room(|| enter_on_this_stack(call))
}

/// [`enter`] for a caller that has seen to the stack.
#[inline(always)]
pub fn enter_on_this_stack<R>(call: impl FnOnce(&mut Option<Current>) -> R) -> Option<R> {
    let _mode = DefaultFloatMode::enter();
    enter_quickly(call)
}

/// [`enter`] for a call that needs little stack and computes with no float. Even converting one can trap.
#[inline(always)]
pub fn enter_quickly<R>(call: impl FnOnce(&mut Option<Current>) -> R) -> Option<R> {
    // SAFETY: the value lasts until its thread ends, and the reference does not leave this call.
    // (Running the call inside `with` would keep it from being inlined.)
    let slot = unsafe { &*CURRENT.try_with(std::ptr::from_ref).ok()? };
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

/// Tries until it succeeds or the time is up. A signal handler can wait this way, and need not trust a lock's holder.
pub fn retry<T>(patience: Duration, mut attempt: impl FnMut() -> Option<T>) -> Option<T> {
    let start = Instant::now();
    loop {
        match attempt() {
            None if start.elapsed() < patience => std::thread::sleep(start.elapsed().min(patience / 1000)),
            outcome => return outcome,
        }
    }
}

/// Starts a thread that never runs the program's signal handlers.
pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> std::io::Result<JoinHandle<()>> {
    threads::prepare();
    threads::without_signals(|| std::thread::Builder::new().name(name.to_owned()).spawn(work))
}
