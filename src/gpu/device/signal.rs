//! One value that a callback hands to whoever waits for it, by blocking or in a future.

use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::task::{Poll, Waker};

use crate::base::lock;

#[derive(Debug)]
struct Slot<T> {
    value: Option<T>,
    is_closed: bool,
    waker: Option<Waker>,
}

#[derive(Debug)]
struct Shared<T> {
    slot: Mutex<Slot<T>>,
    closed: Condvar,
}

/// Ends the wait as it is dropped, so that a callback which is never called leaves nobody waiting.
pub(super) struct Sender<T>(Arc<Shared<T>>);

/// Gives `None` if the sender was dropped with nothing sent.
#[derive(Debug)]
pub(super) struct Receiver<T>(Arc<Shared<T>>);

pub(super) fn signal<T>() -> (Sender<T>, Receiver<T>) {
    let slot = Mutex::new(Slot { value: None, is_closed: false, waker: None });
    let shared = Arc::new(Shared { slot, closed: Condvar::new() });
    (Sender(shared.clone()), Receiver(shared))
}

impl<T> Sender<T> {
    pub fn send(self, value: T) {
        lock(&self.0.slot).value = Some(value);
    }
}

impl<T> Drop for Sender<T> {
    fn drop(&mut self) {
        let mut slot = lock(&self.0.slot);
        slot.is_closed = true;
        let waker = slot.waker.take();
        drop(slot);
        self.0.closed.notify_all();
        waker.into_iter().for_each(Waker::wake);
    }
}

impl<T> Receiver<T> {
    /// Whether [`wait`](Self::wait) would return at once.
    pub fn is_ready(&self) -> bool {
        lock(&self.0.slot).is_closed
    }

    /// As [`is_ready`](Self::is_ready), for one who does not own the receiver.
    pub fn watcher(&self) -> impl Fn() -> bool + use<T> {
        let shared = self.0.clone();
        move || lock(&shared.slot).is_closed
    }

    pub async fn ready(&self) {
        std::future::poll_fn(|task| {
            let mut slot = lock(&self.0.slot);
            slot.waker = (!slot.is_closed).then(|| task.waker().clone());
            if slot.is_closed { Poll::Ready(()) } else { Poll::Pending }
        })
        .await
    }

    pub fn wait(self) -> Option<T> {
        let slot = self.0.closed.wait_while(lock(&self.0.slot), |slot| !slot.is_closed);
        slot.unwrap_or_else(PoisonError::into_inner).value.take()
    }
}
