//! Allocation that may fail, and state that several contexts share.

use std::any::Any;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Result;

/// The most that one image, buffer or rectangle of pixels may take.
const MAX_ALLOCATION_BYTES: usize = 1 << 30;

/// `vec![value; len]`, with `OUT_OF_MEMORY` in place of an abort.
pub fn try_filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>> {
    let bytes = len.saturating_mul(size_of::<T>());
    ensure!(bytes <= MAX_ALLOCATION_BYTES, OutOfMemory, "{bytes} bytes are past the limit of 1 GiB for one object");
    let mut values = Vec::new();
    values.try_reserve_exact(len).map_err(|_| error!(OutOfMemory, "{bytes} bytes cannot be allocated"))?;
    values.resize(len, value);
    Ok(values)
}

/// Locks a mutex, even one that a panic in another thread has poisoned.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Where the GPU layer keeps its copy of an object, so that the copy dies with the object
/// and the lower layers need not know its type.
#[derive(Debug, Default)]
pub struct BackendSlot(Option<Box<dyn Any + Send>>);

impl BackendSlot {
    pub fn get<T: Any>(&mut self) -> Option<&mut T> {
        self.0.as_mut()?.downcast_mut()
    }

    pub fn take<T: Any>(&mut self) -> Option<Box<T>> {
        self.0.take()?.downcast().ok()
    }

    pub fn set<T: Any + Send>(&mut self, value: Box<T>) {
        self.0 = Some(value);
    }

    pub fn clear(&mut self) {
        self.0 = None;
    }
}
