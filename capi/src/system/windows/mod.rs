//! Processes and threads on Windows.

pub mod exit;
pub mod threads;

use std::sync::{Mutex, MutexGuard};

use crate::memory::lock;

/// A static mutex. With no `fork`, a plain one will do.
pub struct Global<T>(Mutex<T>);

impl<T> Global<T> {
    pub const fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    pub fn lock(&self) -> MutexGuard<'_, T> {
        lock(&self.0)
    }
}
