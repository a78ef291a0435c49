//! What happens when a thread or the process ends with contexts alive.
//!
//! A software driver draws and compiles on threads of its own, which crash if `exit` destroys the
//! compiler's globals under them. So the device must be idle first, and get no more work: in the
//! program's own exit handlers, and in its other threads, contexts keep their state but draw nothing.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread::Thread;
use std::time::Duration;

use super::fork::NoFork;
use crate::system::{Current, PerProcess, context, device, enter, retry, spawn};

const PATIENCE: Duration = Duration::from_secs(10);

static HAS_BEGUN: AtomicBool = AtomicBool::new(false);
static OUTPUT_WAIT: OnceLock<fn()> = OnceLock::new();

#[derive(Default)]
struct Shutdown {
    /// Waits for the device. `exit` may come from a signal handler, which can neither do that nor start a thread.
    waiter: OnceLock<Thread>,
    /// How many threads are handing work to the device.
    submitting: AtomicUsize,
    is_closed: AtomicBool,
    is_idle: AtomicBool,
    has_compiled: AtomicBool,
}

static SHUTDOWN: PerProcess<Shutdown> = PerProcess::new();

/// Names the function that waits for the frames which another thread still has to show.
pub fn wait_at_exit(wait: fn()) {
    OUTPUT_WAIT.get_or_init(|| wait);
}

/// Whether the process is exiting. Then nothing may be drawn, and nothing that holds a shader dropped.
#[inline(always)]
pub fn has_begun() -> bool {
    HAS_BEGUN.load(Ordering::Relaxed)
}

/// While one lives, `exit` waits. With a software driver, so does `fork`.
pub struct Submission {
    shutdown: &'static Shutdown,
    _no_fork: Option<NoFork>,
}

impl Submission {
    /// `None` once the device must get no more work.
    pub fn begin() -> Option<Self> {
        let shutdown = SHUTDOWN.get();
        let submission = Self { shutdown, _no_fork: device::is_software().then(NoFork::begin) };
        shutdown.submitting.fetch_add(1, Ordering::SeqCst);
        (!shutdown.is_closed.load(Ordering::SeqCst)).then_some(submission)
    }
}

impl Drop for Submission {
    fn drop(&mut self) {
        self.shutdown.submitting.fetch_sub(1, Ordering::SeqCst);
    }
}

/// To be called when the process has opened its device.
pub fn watch_process() {
    let shutdown = SHUTDOWN.get();
    let wait = || {
        while !shutdown.is_closed.load(Ordering::SeqCst) {
            std::thread::park();
        }
        wait_until_quiet();
        shutdown.is_idle.store(true, Ordering::SeqCst);
    };
    if let Ok(waiter) = spawn("texenv exit", wait) {
        shutdown.waiter.get_or_init(|| waiter.thread().clone());
    }
    register_handler();
}

/// To be called after a submission with new pipelines. The compiler registers its globals' destructors when it first
/// needs them, and `exit` runs the latest handler first, so ours is registered again. The first compile needs most.
pub fn note_compile() {
    if device::is_software() {
        if !SHUTDOWN.get().has_compiled.swap(true, Ordering::Relaxed) {
            device::wait_until_idle();
        }
        register_handler();
    }
}

fn register_handler() {
    // SAFETY: the library is linked so that it is never unloaded.
    unsafe { libc::atexit(process_ends) };
}

pub extern "C" fn watch_thread() {
    thread_local!(static WATCH: ThreadWatch = const { ThreadWatch });
    WATCH.try_with(|_| ()).ok();
}

/// The thread that loads the library is usually the one that returns from `main`, whether it draws or not.
#[used]
#[unsafe(link_section = ".init_array")]
static AT_LOAD: extern "C" fn() = watch_thread;

fn wait_until_quiet() {
    std::panic::catch_unwind(device::wait_until_idle).ok();
    OUTPUT_WAIT.get().inspect(|wait| wait());
}

/// Winds up the calling thread's context. Gives `false` if a signal handler has interrupted the library.
fn wind_up(work: fn(&mut Option<Current>)) -> bool {
    // A thread that is ending has lost its thread-local values, and a debug build of wgpu needs one.
    let on_another_thread = |current: &mut Option<Current>| {
        if current.is_some() {
            std::thread::scope(|scope| _ = std::thread::Builder::new().spawn_scoped(scope, || work(current)));
        }
    };
    enter(on_another_thread).is_some()
}

extern "C" fn process_ends() {
    let Some((shutdown, waiter)) = SHUTDOWN.peek().and_then(|it| Some((it, it.waiter.get()?))) else { return };
    if HAS_BEGUN.swap(true, Ordering::SeqCst) {
        return;
    }
    let is_outside = wind_up(|current| current.iter_mut().for_each(|current| current.session.bind(None)));
    shutdown.is_closed.store(true, Ordering::SeqCst);
    // An interrupted call never ends, and may hold a lock that the waiter needs.
    let (own_submissions, patience) = if is_outside { (0, PATIENCE) } else { (1, PATIENCE / 3) };
    retry(patience, || (shutdown.submitting.load(Ordering::SeqCst) <= own_submissions).then_some(()));
    waiter.unpark();
    retry(patience, || shutdown.is_idle.load(Ordering::SeqCst).then_some(()));
    enter(context::print_all_counters);
}

/// `exit` drops this before it runs any handler, even one that the driver has registered after ours.
struct ThreadWatch;

impl Drop for ThreadWatch {
    fn drop(&mut self) {
        // SAFETY: neither call has a precondition.
        if unsafe { libc::gettid() == libc::getpid() } {
            return process_ends();
        }
        // Another thread's context is free for the taking. The thread may be ending because it has called `exit`.
        let release = |current: &mut _| {
            context::release(current);
            wait_until_quiet();
        };
        if !wind_up(release) {
            process_ends();
        }
    }
}
