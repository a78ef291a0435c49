//! A C program's memory. Null pointers are expected everywhere; so are unaligned ones.

use std::borrow::Cow;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Locks a mutex, even one that a caught panic has poisoned.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Stores a result, unless the program has no use for it.
///
/// # Safety
/// `out` is null or valid.
pub unsafe fn put<T>(out: *mut T, value: T) {
    if !out.is_null() {
        // SAFETY: the caller's promise.
        unsafe { out.write_unaligned(value) }
    }
}

/// Reads an argument, unless the pointer is null.
///
/// # Safety
/// `at` is null or valid.
pub unsafe fn get<T>(at: *const T) -> Option<T> {
    // SAFETY: the caller's promise.
    (!at.is_null()).then(|| unsafe { at.read_unaligned() })
}

fn can_be_slice<T>(start: *const T, len: usize) -> bool {
    let bytes = len.checked_mul(size_of::<T>()).filter(|&bytes| bytes <= isize::MAX as usize);
    !start.is_null() && start.is_aligned() && bytes.is_some_and(|bytes| start.addr().checked_add(bytes).is_some())
}

/// `None` if no such slice can exist.
///
/// # Safety
/// `start` is null or points at `len` values that stay as they are.
pub unsafe fn slice<'a, T>(start: *const T, len: usize) -> Option<&'a [T]> {
    // SAFETY: the caller's promise.
    if len == 0 {
        Some(&[])
    } else {
        can_be_slice(start, len).then(|| unsafe { std::slice::from_raw_parts(start, len) })
    }
}

/// As [`slice()`], but values that are not aligned are copied.
///
/// # Safety
/// As for [`slice()`].
pub unsafe fn aligned<'a, T: Copy>(start: *const T, len: usize) -> Option<Cow<'a, [T]>> {
    // SAFETY: the caller's promise.
    unsafe {
        if start.is_aligned() {
            return slice(start, len).map(Cow::Borrowed);
        }
        slice(start.cast::<u8>(), len.checked_mul(size_of::<T>())?)?;
        Some((0..len).map(|index| start.add(index).read_unaligned()).collect())
    }
}

/// `None` if no such slice can exist.
///
/// # Safety
/// `start` is null or points at `len` values that nothing else uses.
pub unsafe fn slice_mut<'a, T>(start: *mut T, len: usize) -> Option<&'a mut [T]> {
    if len == 0 {
        return Some(&mut []);
    }
    // SAFETY: the caller's promise.
    can_be_slice(start, len).then(|| unsafe { std::slice::from_raw_parts_mut(start, len) })
}

/// A copy for the program to `free`. Null if there is nothing to copy.
#[cfg(target_os = "linux")]
pub fn malloc_copy<T: Copy>(values: &[T]) -> *mut T {
    if values.is_empty() {
        return std::ptr::null_mut();
    }
    // SAFETY: the block has room for the values, and malloc aligns it for any type of C's.
    unsafe {
        let block = libc::malloc(size_of_val(values)).cast::<T>();
        if !block.is_null() {
            block.copy_from_nonoverlapping(values.as_ptr(), values.len());
        }
        block
    }
}

/// The names and values of an attribute list. It is read no further than the iterator is.
///
/// # Safety
/// `list` is null, or its last name is `end`, and it outlives the iterator.
pub unsafe fn attribute_pairs<T: Copy + PartialEq>(mut list: *const T, end: T) -> impl Iterator<Item = (T, T)> {
    // SAFETY: a name other than `end` is followed by a value and another name.
    std::iter::from_fn(move || unsafe {
        let pair = (get(list).filter(|&name| name != end)?, get(list.add(1))?);
        list = list.add(2);
        Some(pair)
    })
}
