//! Waiting for the device. All that blocks on it goes through here.

use std::sync::atomic::{AtomicU32, Ordering};
use std::time::{Duration, Instant};

use super::{Device, IN_BROWSER};
use crate::base::Result;

/// A wait that takes less is not worth a sleep.
const SHORT: Duration = Duration::from_micros(600);
const MOST_CREDIT: u32 = 64;

/// Knows whether the last waits were short.
#[derive(Default)]
pub(super) struct Waiter {
    /// A short wait adds one. A long one only halves it, since a busy machine makes some long.
    credit: AtomicU32,
}

impl Device {
    /// Runs the callbacks of the work that is done, and tells whether that is all of it.
    pub fn is_idle(&self) -> Result<bool> {
        self.poll(wgpu::PollType::Poll).map(|status| status.is_queue_empty())
    }

    /// Refuses a command that would block where nothing may.
    pub fn require_blocking(&self) -> Result {
        ensure!(
            !IN_BROWSER,
            InvalidOperation,
            "this must wait for the GPU, and a browser cannot block; await the call's `_async` form, if it has one"
        );
        Ok(())
    }

    /// Waits for one submission, or for all.
    pub fn wait(&self, submission_index: Option<wgpu::SubmissionIndex>) -> Result {
        self.require_blocking()?;
        self.require_alive()?;
        self.poll(wgpu::PollType::Wait { submission_index, timeout: None }).map(drop)
    }

    /// Waits for all submissions, with as little delay as it can.
    pub fn wait_eagerly(&self) -> Result {
        if !self.software.polling_waits {
            return self.wait(None);
        }
        let (start, credit) = (Instant::now(), self.waiter.credit.load(Ordering::Relaxed));
        while credit > 0 && !self.is_idle()? && start.elapsed() < SHORT {
            (0..4).for_each(|_| std::thread::yield_now());
        }
        self.wait(None)?;
        let credit = if start.elapsed() < SHORT { MOST_CREDIT.min(credit + 1) } else { credit / 2 };
        self.waiter.credit.store(credit, Ordering::Relaxed);
        Ok(())
    }
}
