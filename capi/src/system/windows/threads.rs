//! What the library must know of Windows's threads.

use std::ops::{Deref, DerefMut, Range};

use windows_sys::Win32::System::Threading::GetCurrentThreadStackLimits;

use super::exit;
use crate::system::Current;

/// Holds a thread's context, which is free for the taking when the thread ends.
pub struct Slot(Option<Current>);

impl Slot {
    pub const fn new(current: Option<Current>) -> Self {
        Self(current)
    }
}

impl Drop for Slot {
    /// This runs under the loader's lock, where the driver must not be called. The context's next thread flushes it.
    fn drop(&mut self) {
        match self.0.take() {
            Some(current) if !exit::has_begun() => current.park(),
            current => std::mem::forget(current),
        }
    }
}

impl Deref for Slot {
    type Target = Option<Current>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Slot {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

/// Nothing needs doing before a thread is started.
pub fn prepare() {}

/// No signal is sent to a thread.
pub fn without_signals<T>(start: impl FnOnce() -> T) -> T {
    start()
}

/// The addresses of the calling thread's stack.
pub fn stack() -> Option<Range<usize>> {
    let mut limits = 0..0;
    // SAFETY: both pointers are valid.
    unsafe { GetCurrentThreadStackLimits(&mut limits.start, &mut limits.end) };
    Some(limits)
}
