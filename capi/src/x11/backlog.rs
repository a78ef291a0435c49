//! The frames that the presenting threads still have to show, and waiting for them.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::grab::PATIENCE;
use crate::memory::lock;
use crate::system::{self, PerProcess};

#[derive(Default)]
struct Backlog {
    frames: usize,
    /// How many threads are waiting for it to shrink.
    waiters: usize,
    /// Since when the server has been kept waiting for, if it is.
    with_server_since: Option<Instant>,
}

impl Backlog {
    fn is_stuck(&self) -> bool {
        self.with_server_since.is_some_and(|since| since.elapsed() > PATIENCE)
    }
}

/// The backlog, and the signal that it has shrunk or is waited for.
static BACKLOG: PerProcess<(Mutex<Backlog>, Condvar)> = PerProcess::new();
static WAITS: AtomicU64 = AtomicU64::new(0);

/// Whether this process has ever sent a frame this way.
pub fn is_in_use() -> bool {
    BACKLOG.peek().is_some()
}

/// Whether the server has left a presenting thread without an answer for long.
pub fn is_stuck() -> bool {
    lock(&BACKLOG.get().0).is_stuck()
}

/// Counts a frame, if `send` succeeds in handing it to a thread.
pub fn add(send: impl FnOnce() -> bool) {
    let mut backlog = lock(&BACKLOG.get().0);
    backlog.frames += usize::from(send());
}

pub fn remove() {
    let (backlog, changed) = BACKLOG.get();
    lock(backlog).frames -= 1;
    changed.notify_all();
}

/// Waits until all frames are in their windows.
pub fn await_all() {
    WAITS.fetch_add(1, Ordering::Relaxed);
    await_at_most(0);
}

/// How often [`await_all`] has been called.
pub fn waits() -> u64 {
    WAITS.load(Ordering::Relaxed)
}

/// Tells whether the backlog came down to `frames`.
pub fn await_at_most(frames: usize) -> bool {
    let Some((backlog, changed)) = BACKLOG.peek() else { return true };
    // In a signal handler, the lock's holder may never go on.
    let Some(mut backlog) = system::retry(PATIENCE, || backlog.try_lock().ok()) else { return false };
    backlog.waiters += 1;
    if backlog.frames > frames {
        changed.notify_all();
    }
    while backlog.frames > frames && !backlog.is_stuck() {
        backlog = changed.wait_timeout(backlog, PATIENCE / 4).unwrap_or_else(PoisonError::into_inner).0;
    }
    backlog.waiters -= 1;
    backlog.frames <= frames
}

/// Lets some time pass, but keeps nobody waiting.
pub fn linger(time: Duration) {
    let (backlog, changed) = BACKLOG.get();
    drop(changed.wait_timeout_while(lock(backlog), time, |backlog| backlog.waiters == 0));
}

pub fn with_server<T>(talk: impl FnOnce() -> T) -> T {
    lock(&BACKLOG.get().0).with_server_since = Some(Instant::now());
    let answer = talk();
    lock(&BACKLOG.get().0).with_server_since = None;
    answer
}
