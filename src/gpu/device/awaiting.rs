//! Waiting for the device in a future, which works with any executor and blocks none.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock, mpsc};
use std::thread;

use super::signal::signal;
use super::{Device, IN_BROWSER};
use crate::base::Result;

type Job = Box<dyn FnOnce() + Send>;

/// Outside a browser, wgpu runs no callback unless a thread polls it. This one starts with the first future, and ends
/// with the device.
#[derive(Default)]
pub(super) struct Poller(OnceLock<mpsc::Sender<Job>>);

impl Poller {
    /// A job that cannot be run is dropped.
    fn run(&self, job: impl FnOnce() + Send + 'static) {
        let jobs = self.0.get_or_init(|| {
            let (sender, jobs) = mpsc::channel::<Job>();
            // A host's callback may panic in a poll.
            let work = || jobs.into_iter().for_each(|job| drop(catch_unwind(AssertUnwindSafe(job))));
            drop(thread::Builder::new().name("texenv poller".to_owned()).spawn(work));
            sender
        });
        drop(jobs.send(Box::new(job)));
    }
}

impl Device {
    /// As [`wait`](Self::wait). In a browser it waits for all submissions, and tells of the faults of all work so far.
    pub fn wait_async(
        self: &Arc<Self>,
        submission: Option<wgpu::SubmissionIndex>,
    ) -> impl Future<Output = Result> + Send + use<> {
        let (sender, waited) = signal();
        if IN_BROWSER {
            self.queue.on_submitted_work_done(|| sender.send(Ok(())));
        } else {
            let device = self.clone();
            self.poller.run(move || {
                let waited = device.wait(submission);
                // The process may end as soon as it has the result, and a driver must not be closing then.
                drop(device);
                sender.send(waited);
            });
        }
        let (device, scopes) = (self.clone(), self.late_faults.take_all());
        async move {
            waited.ready().await;
            waited.wait().unwrap_or_else(|| Err(device.failure("no thread could wait for it")))?;
            scopes.first_fault().await.map_or_else(|| device.known_loss(), |fault| Err(device.failure(fault)))
        }
    }
}
