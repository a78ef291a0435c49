//! Turning what goes wrong on the device into errors. Left to itself, wgpu would panic.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Arc, OnceLock};

use super::{Device, IN_BROWSER};
use crate::base::{Error, Result};

thread_local! {
    /// Whether this thread is inside [`Device::poll`], which catches an unwind.
    static IS_POLLING: Cell<bool> = const { Cell::new(false) };
}

/// Why the device was lost, once it is.
pub(super) struct Loss(Arc<OnceLock<String>>);

impl Loss {
    /// Outside a browser a device has one callback for its loss, and that of a host's is the host's.
    pub fn watch(device: &wgpu::Device, is_ours: bool) -> Self {
        let cause = Arc::<OnceLock<String>>::default();
        if is_ours || IN_BROWSER {
            let cause = cause.clone();
            device.set_device_lost_callback(move |reason, message| {
                let is_destroyed = reason == wgpu::DeviceLostReason::Destroyed;
                cause.get_or_init(|| if is_destroyed { "it was destroyed".to_owned() } else { message });
                // wgpu's poll panics right after this call. Unwinding first keeps the process's panic hook out of it.
                if IS_POLLING.get() && !is_destroyed && cfg!(panic = "unwind") {
                    resume_unwind(Box::new(()));
                }
            });
        }
        Self(cause)
    }
}

impl Device {
    /// Runs work on the device, and turns what wgpu reports meanwhile into an error.
    pub fn guarded<T>(&self, work: impl FnOnce() -> T) -> Result<T> {
        self.known_loss()?;
        let (result, fault) = self.scoped(work);
        fault.map_or_else(|| self.known_loss().map(|()| result), |fault| Err(self.failure(fault)))
    }

    /// Runs work on the device, and gives the first thing that wgpu reports meanwhile. A browser reports nothing
    /// so soon: its faults come from [`require_no_late_fault`](Self::require_no_late_fault), or from a future.
    pub fn scoped<T>(&self, work: impl FnOnce() -> T) -> (T, Option<wgpu::Error>) {
        use wgpu::ErrorFilter::{Internal, OutOfMemory, Validation};
        if IN_BROWSER {
            return (self.late_faults.watch(&self.raw, work), None);
        }
        let scopes = [Validation, Internal, OutOfMemory].map(|filter| self.raw.push_error_scope(filter));
        let result = work();
        let faults = scopes.into_iter().rev().map(|scope| pollster::block_on(scope.pop()));
        (result, faults.fold(None, Option::or))
    }

    /// Tells of a fault that a browser has found in earlier work, once.
    pub fn require_no_late_fault(&self) -> Result {
        let fault = IN_BROWSER.then(|| self.late_faults.take_known()).flatten();
        fault.map_or(Ok(()), |fault| Err(self.failure(fault)))
    }

    /// The error for a fault: the loss of the device, which makes everything fail, or else a lack of memory.
    pub fn failure(&self, fault: impl std::fmt::Display) -> Error {
        self.probe().err().unwrap_or_else(|| error!(OutOfMemory, "the device failed: {fault}"))
    }

    /// wgpu ignores in silence what is submitted to a lost device, so this must be asked afterwards.
    pub fn require_alive(&self) -> Result {
        if self.origin.is_none() { self.probe() } else { self.known_loss() }
    }

    pub(super) fn known_loss(&self) -> Result {
        self.loss.0.get().map_or(Ok(()), |cause| {
            Err(error!(DeviceLost, "the device is lost ({cause}); make a new Gpu and new contexts"))
        })
    }

    /// Finds a loss that no callback has told of: only a lost device refuses a buffer and gives no reason.
    pub fn probe(&self) -> Result {
        if IN_BROWSER {
            return self.known_loss();
        }
        let (buffer, fault) = self.scoped(|| {
            let (label, usage) = (Some("texenv probe"), wgpu::BufferUsages::MAP_WRITE);
            self.raw.create_buffer(&wgpu::BufferDescriptor { label, size: 4, usage, mapped_at_creation: true })
        });
        if fault.is_none() && self.scoped(|| buffer.get_mapped_range_mut(..).is_err()).0 {
            self.loss.0.get_or_init(|| "it makes no more objects".to_owned());
        }
        self.known_loss()
    }

    /// Runs the callbacks of finished work, perhaps after a wait.
    pub(super) fn poll(&self, how: wgpu::PollType) -> Result<wgpu::PollStatus> {
        self.known_loss()?;
        IS_POLLING.set(true);
        let polled = catch_unwind(AssertUnwindSafe(|| self.raw.poll(how)));
        IS_POLLING.set(false);
        match polled {
            Ok(status) => self.known_loss().and_then(|()| status.map_err(|fault| self.failure(fault))),
            // A panic that is no loss comes from a host's callback, and is the host's to see.
            Err(panic) => self.require_alive().map(|()| resume_unwind(panic)),
        }
    }
}
