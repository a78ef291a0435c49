//! What the library must know of POSIX threads.

use std::mem::ManuallyDrop;
use std::ops::Range;

pub use super::fork::retire_lost_threads as prepare;
use crate::system::Current;

/// Holds a thread's context. With no destructor it needs no first-use check, and serves the program's exit handlers.
pub type Slot = ManuallyDrop<Option<Current>>;

/// Threads that start in here inherit a mask that blocks every signal.
pub fn without_signals<T>(start: impl FnOnce() -> T) -> T {
    // SAFETY: both sets are valid, and the caller's mask is put back.
    unsafe {
        let (mut all, mut before) = std::mem::zeroed();
        libc::sigfillset(&mut all);
        libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut before);
        let started = start();
        libc::pthread_sigmask(libc::SIG_SETMASK, &before, std::ptr::null_mut());
        started
    }
}

/// The addresses of the calling thread's stack.
pub fn stack() -> Option<Range<usize>> {
    // SAFETY: the attributes are read only once they have been filled in, and are then destroyed.
    unsafe {
        let (mut attributes, mut start, mut len) = std::mem::zeroed();
        (libc::pthread_getattr_np(libc::pthread_self(), &mut attributes) == 0).then_some(())?;
        let status = libc::pthread_attr_getstack(&attributes, &mut start, &mut len);
        libc::pthread_attr_destroy(&mut attributes);
        (status == 0).then(|| start.addr()..start.addr() + len)
    }
}
