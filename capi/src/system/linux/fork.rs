//! What a forked child may use of its parent's.
//!
//! The child has none of the parent's other threads, the driver's among them. So it opens a device of its own, and
//! neither uses nor frees anything that belongs to the parent's. It keeps the tables of handles.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, Once, PoisonError, RwLock, RwLockReadGuard, RwLockWriteGuard};
use std::time::Duration;

use crate::memory::lock;
use crate::system::{device, enter, retry};

/// Read by whoever holds a [`Global`] or a [`NoFork`], and written for the length of a `fork`.
static GATE: RwLock<()> = RwLock::new(());
static FORK_IS_WAITING: AtomicBool = AtomicBool::new(false);

/// While one lives, `fork` waits.
pub struct NoFork {
    _gate: RwLockReadGuard<'static, ()>,
}

impl NoFork {
    /// Lets a waiting fork go first, which a thread that draws without a pause would starve.
    pub fn begin() -> Self {
        const COURTESY: Duration = Duration::from_millis(20);
        if FORK_IS_WAITING.load(Ordering::Relaxed) {
            std::thread::sleep(COURTESY);
        }
        Self { _gate: GATE.read().unwrap_or_else(PoisonError::into_inner) }
    }
}

/// A static mutex that no thread holds across a `fork`, after which it would stay locked in the child.
pub struct Global<T>(Mutex<T>);

pub struct GlobalGuard<'a, T> {
    value: MutexGuard<'a, T>,
    _gate: RwLockReadGuard<'static, ()>,
}

impl<T> Global<T> {
    pub const fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    pub fn lock(&self) -> GlobalGuard<'_, T> {
        static WATCH: Once = Once::new();
        // SAFETY: the library is linked so that it is never unloaded.
        WATCH.call_once(|| _ = unsafe { libc::pthread_atfork(Some(before_fork), Some(open_gate), Some(in_child)) });
        let _gate = GATE.read().unwrap_or_else(PoisonError::into_inner);
        GlobalGuard { value: lock(&self.0), _gate }
    }

    /// For a caller that may be a signal handler.
    pub fn try_lock(&self) -> Option<GlobalGuard<'_, T>> {
        let _gate = GATE.try_read().ok()?;
        Some(GlobalGuard { value: self.0.try_lock().ok()?, _gate })
    }
}

impl<T> Deref for GlobalGuard<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T> DerefMut for GlobalGuard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}

static THREADS_AT_FORK: AtomicUsize = AtomicUsize::new(0);
static LOST_THREADS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static CLOSED_GATE: Cell<ManuallyDrop<Option<RwLockWriteGuard<'static, ()>>>> =
        const { Cell::new(ManuallyDrop::new(None)) };
}

/// Does nothing in a signal handler that has interrupted the library, since that thread may hold any lock.
extern "C" fn before_fork() {
    const PATIENCE: Duration = Duration::from_secs(5);
    enter(|_| {
        // A writer that waits would hold up readers, and with them a thread that takes one table inside another.
        FORK_IS_WAITING.store(true, Ordering::Relaxed);
        CLOSED_GATE.set(ManuallyDrop::new(retry(PATIENCE, || GATE.try_write().ok())));
        FORK_IS_WAITING.store(false, Ordering::Relaxed);
        // A driver that is compiling holds locks of the compiler's, which the child's device would need.
        device::wait_for_pipelines();
        if device::is_software() {
            device::wait_until_idle();
            THREADS_AT_FORK.store(std::fs::read_dir("/proc/self/task").map_or(0, Iterator::count), Ordering::Relaxed);
        }
    });
}

extern "C" fn open_gate() {
    drop(ManuallyDrop::into_inner(CLOSED_GATE.take()));
}

extern "C" fn in_child() {
    open_gate();
    LOST_THREADS.fetch_add(THREADS_AT_FORK.swap(0, Ordering::Relaxed), Ordering::Relaxed);
    enter(|current| std::mem::forget(current.take_if(|current| current.owner.is_some())));
}

/// To be called before threads are started. When a child exits, lavapipe joins the threads of the parent's device.
/// glibc hands their identities to new threads, and joining one of those would never end. So they go to threads that
/// end at once.
pub fn retire_lost_threads() {
    /// How many more stacks glibc may have had in store.
    const CACHED: usize = 8;
    extern "C" fn end(result: *mut libc::c_void) -> *mut libc::c_void {
        result
    }
    let lost = LOST_THREADS.swap(0, Ordering::Relaxed);
    for _ in 0..if lost > 0 { lost + CACHED } else { 0 } {
        // SAFETY: the thread does nothing.
        unsafe { libc::pthread_create(&mut 0, std::ptr::null(), end, std::ptr::null_mut()) };
    }
}
