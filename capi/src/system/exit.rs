//! What happens when a thread or the process ends with contexts alive.
//!
//! A software driver draws and compiles on threads of its own, which crash if `exit` destroys the
//! compiler's globals under them. So the device must be idle first, and get no more work: in the
//! program's own exit handlers contexts keep their state, but have nothing to draw into.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use super::{Current, context, device, enter};

/// The process that opened the device. A forked child has none of the driver's threads to wait for.
static OWNER: AtomicU32 = AtomicU32::new(0);

static HAS_BEGUN: AtomicBool = AtomicBool::new(false);

static OUTPUT_WAIT: OnceLock<fn()> = OnceLock::new();

/// Names the function that waits for the frames which another thread still has to show.
pub fn wait_at_exit(wait: fn()) {
    OUTPUT_WAIT.get_or_init(|| wait);
}

/// Whether the process is exiting. Then nothing may be drawn, and nothing that holds a shader dropped.
pub fn has_begun() -> bool {
    HAS_BEGUN.load(Ordering::Relaxed)
}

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

/// Winds up the calling thread's context and waits for the device.
fn settle(wind_up: fn(&mut Option<Current>)) {
    let work = |current: &mut _| {
        wind_up(current);
        device::wait_until_idle();
        OUTPUT_WAIT.get().inspect(|wait| wait());
    };
    // A thread that is ending has lost its thread-local values, and a debug build of wgpu needs one.
    enter(|current| {
        std::thread::scope(|scope| {
            std::thread::Builder::new().spawn_scoped(scope, || work(current)).ok();
        })
    });
}

fn stop_drawing() {
    HAS_BEGUN.store(true, Ordering::Relaxed);
    settle(|current| current.iter_mut().for_each(|current| current.session.bind(None)));
}

extern "C" fn process_ends() {
    if is_owner() {
        stop_drawing();
        enter(context::print_all_counters);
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
        // Another thread's context is free for the taking.
        if is_main_thread { stop_drawing() } else { settle(context::release) }
    }
}
