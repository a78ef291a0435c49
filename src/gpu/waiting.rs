//! Waiting for a software driver, for which waking a core can take longer than a small frame.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use super::huddle::Huddle;
use crate::base::lock;

const SHORT: Duration = Duration::from_micros(600);
/// The credit from which the driver's threads join the caller.
const HUDDLING_CREDIT: u32 = 8;
const MOST_CREDIT: u32 = 64;

struct Rhythm {
    /// A short wait adds one. A long one only halves it, since a busy machine makes some long.
    credit: u32,
    huddle: Huddle,
}

pub(super) struct Waiter(Mutex<Rhythm>);

impl Waiter {
    pub fn new(huddle: Huddle) -> Self {
        Self(Mutex::new(Rhythm { credit: 0, huddle }))
    }

    /// Gives the driver all its cores, for a frame that the program does not wait for.
    pub fn release(&self) {
        let mut rhythm = lock(&self.0);
        rhythm.credit = rhythm.credit.min(1);
        rhythm.huddle.scatter();
    }

    /// While waits are short, it polls `is_busy` for that long before it sleeps.
    pub fn wait<T>(&self, is_busy: impl Fn() -> bool, sleep: impl FnOnce() -> T) -> T {
        let (start, expects_short) = (Instant::now(), lock(&self.0).credit > 0);
        while expects_short && is_busy() {
            if start.elapsed() >= SHORT {
                lock(&self.0).huddle.scatter();
                break;
            }
            (0..4).for_each(|_| std::thread::yield_now());
        }
        let outcome = sleep();
        let Rhythm { credit, huddle } = &mut *lock(&self.0);
        *credit = if start.elapsed() < SHORT { MOST_CREDIT.min(*credit + 1) } else { *credit / 2 };
        match *credit >= HUDDLING_CREDIT {
            true => huddle.gather(),
            false => huddle.scatter(),
        }
        outcome
    }
}
