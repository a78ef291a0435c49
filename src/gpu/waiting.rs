//! Waiting for a software driver, for which waking a core can take longer than a small frame.

use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};

const SHORT: Duration = Duration::from_micros(600);
const MOST_CREDIT: u32 = 64;

/// Polls before it sleeps, while most waits are short.
#[derive(Default)]
pub(super) struct Waiter {
    /// A short wait adds one. A long one only halves it, since a busy machine makes some long.
    credit: AtomicU32,
}

impl Waiter {
    pub fn wait<T>(&self, is_busy: impl Fn() -> bool, sleep: impl FnOnce() -> T) -> T {
        let (start, credit) = (Instant::now(), self.credit.load(Ordering::Relaxed));
        while credit > 0 && is_busy() && start.elapsed() < SHORT {
            (0..4).for_each(|_| std::thread::yield_now());
        }
        let outcome = sleep();
        let credit = if start.elapsed() < SHORT { MOST_CREDIT.min(credit + 1) } else { credit / 2 };
        self.credit.store(credit, Ordering::Relaxed);
        outcome
    }
}
