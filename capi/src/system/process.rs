//! Telling this process from the one that it was forked from.

use std::marker::PhantomData;
use std::sync::atomic::{AtomicPtr, Ordering};

/// The process that made something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Process(u32);

impl Process {
    pub fn current() -> Self {
        Self(std::process::id())
    }

    pub fn is_current(self) -> bool {
        self == Self::current()
    }
}

/// A value that each process has its own of. It is reached without a lock, so a signal handler may look at it.
pub struct PerProcess<T>(AtomicPtr<(Process, T)>, PhantomData<T>);

impl<T> PerProcess<T> {
    pub const fn new() -> Self {
        Self(AtomicPtr::new(std::ptr::null_mut()), PhantomData)
    }

    /// `None` until this process has called [`get`](Self::get).
    pub fn peek(&self) -> Option<&T> {
        // SAFETY: a stored box lives as long as `self`.
        let (process, value) = unsafe { self.0.load(Ordering::Acquire).as_ref() }?;
        process.is_current().then_some(value)
    }

    pub fn get(&self) -> &T
    where
        T: Default,
    {
        loop {
            let inherited = self.0.load(Ordering::Acquire);
            if let Some(value) = self.peek() {
                return value;
            }
            let own = Box::into_raw(Box::new((Process::current(), T::default())));
            if self.0.compare_exchange(inherited, own, Ordering::AcqRel, Ordering::Acquire).is_err() {
                // SAFETY: another thread was first, so nothing has seen this box.
                drop(unsafe { Box::from_raw(own) });
            }
        }
    }
}

impl<T> Drop for PerProcess<T> {
    fn drop(&mut self) {
        if self.peek().is_some() {
            // SAFETY: the pointer is that of a box, which is ours alone.
            drop(unsafe { Box::from_raw(*self.0.get_mut()) });
        }
    }
}
