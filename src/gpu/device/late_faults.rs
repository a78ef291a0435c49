//! The faults of a browser's device, which tells of them only after the command that caused them has returned.

use std::collections::VecDeque;
use std::pin::Pin;
use std::sync::Mutex;
use std::task::{Context, Poll, Waker};

use crate::base::lock;

/// What an error scope will have caught.
type Verdict = Pin<Box<dyn Future<Output = Option<wgpu::Error>> + Send>>;

/// The error scopes whose faults no command has returned yet.
#[derive(Default)]
pub(super) struct Scopes {
    /// The first fault of those that have answered. Later ones mostly follow from it.
    fault: Option<String>,
    unanswered: VecDeque<Verdict>,
}

impl Scopes {
    fn note(&mut self, fault: Option<wgpu::Error>) {
        self.fault = self.fault.take().or(fault.map(|fault| fault.to_string()));
    }

    fn collect_answers(&mut self) {
        let mut task = Context::from_waker(Waker::noop());
        while let Some(Poll::Ready(fault)) = self.unanswered.front_mut().map(|next| next.as_mut().poll(&mut task)) {
            self.unanswered.pop_front();
            self.note(fault);
        }
    }

    /// The first fault, once all have answered.
    pub async fn first_fault(mut self) -> Option<String> {
        while let Some(verdict) = self.unanswered.pop_front() {
            self.note(verdict.await);
        }
        self.fault
    }
}

#[derive(Default)]
pub(super) struct LateFaults(Mutex<Scopes>);

impl LateFaults {
    /// Runs work whose faults are told later.
    pub fn watch<T>(&self, device: &wgpu::Device, work: impl FnOnce() -> T) -> T {
        // wgpu panics at a browser's internal error. The object that it leaves invalid fails validation when it is used.
        let filters = [wgpu::ErrorFilter::Validation, wgpu::ErrorFilter::OutOfMemory];
        let opened = filters.map(|filter| device.push_error_scope(filter));
        let result = work();
        let mut scopes = lock(&self.0);
        scopes.collect_answers();
        scopes.unanswered.extend(opened.into_iter().rev().map(|scope| Box::pin(scope.pop()) as Verdict));
        result
    }

    /// The first fault that has become known since the last call.
    pub fn take_known(&self) -> Option<String> {
        let mut scopes = lock(&self.0);
        scopes.collect_answers();
        scopes.fault.take()
    }

    /// Leaves the faults of all work so far to the caller.
    pub fn take_all(&self) -> Scopes {
        std::mem::take(&mut lock(&self.0))
    }
}
