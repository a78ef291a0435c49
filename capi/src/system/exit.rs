//! What happens when a thread or the process ends with contexts alive.
//!
//! A software driver draws and compiles on threads of its own, which crash if `exit` destroys the
//! compiler's globals under them. So the device must be idle first.

use std::sync::atomic::{AtomicU32, Ordering};

use super::{context, device, enter};

/// The process that opened the device. A forked child has none of the driver's threads to wait for.
static OWNER: AtomicU32 = AtomicU32::new(0);

pub fn watch_process() {
    OWNER.store(std::process::id(), Ordering::Relaxed);
    // SAFETY: the library is linked so that it is never unloaded.
    unsafe { libc::atexit(process_ends) };
}

pub fn watch_thread() {
    thread_local!(static WATCH: ThreadWatch = const { ThreadWatch });
    WATCH.try_with(|_| ()).ok();
}

fn is_owner() -> bool {
    OWNER.load(Ordering::Relaxed) == std::process::id()
}

/// A thread that is ending has lost its thread-local values, and a debug build of wgpu needs one.
fn on_fresh_thread(work: impl FnOnce() + Send + 'static) {
    if let Ok(thread) = std::thread::Builder::new().spawn(work) {
        thread.join().ok();
    }
}

extern "C" fn process_ends() {
    if is_owner() {
        enter(|current| {
            on_fresh_thread(device::wait_until_idle);
            context::print_all_counters(current);
        });
    }
}

/// `exit` drops this before it runs any handler, even one that the driver has registered after ours.
struct ThreadWatch;

impl Drop for ThreadWatch {
    fn drop(&mut self) {
        if !is_owner() {
            return;
        }
        // SAFETY: neither call has a precondition.
        let is_main_thread = unsafe { libc::gettid() == libc::getpid() };
        enter(|current| {
            // The program's exit handlers may still draw, but another thread's context is free for the taking.
            let mut abandoned = current.take_if(|_| !is_main_thread);
            on_fresh_thread(move || {
                context::release(&mut abandoned);
                device::wait_until_idle();
            });
        });
    }
}
