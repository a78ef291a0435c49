//! A thread that takes frames to their windows through shared memory.
//!
//! A software driver presents by waiting for the frame and writing it to the socket, which leaves the program idle
//! meanwhile. With this thread it records the next frame instead. What it asks of X about pixels still comes after
//! its frames, since a hook in Xlib calls [`await_deliveries`] first.

use std::error::Error;
use std::sync::mpsc::{Sender, channel};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use texenv::{Context, Framebuffer, Snapshot};

use super::canvas::Canvas;
use crate::logger;
use crate::memory::lock;
use crate::system::{self, Output};

/// A server that takes longer has been grabbed, perhaps by the very program that waits.
const PATIENCE: Duration = Duration::from_secs(1);

struct Backlog {
    frames: usize,
    /// The process that has the presenting threads, which a forked child has not.
    process: u32,
    /// Since when the server has been kept waiting for, if it is.
    with_server_since: Option<Instant>,
}

static BACKLOG: Mutex<Backlog> = Mutex::new(Backlog { frames: 0, process: 0, with_server_since: None });
static DELIVERED: Condvar = Condvar::new();

/// Waits until all frames are in their windows.
pub fn await_deliveries() {
    await_backlog(0);
}

/// Tells whether the backlog came down to `frames`.
fn await_backlog(frames: usize) -> bool {
    let Some(mut backlog) = backlog_if_free() else { return false };
    while backlog.frames > frames {
        if backlog.process != std::process::id() || backlog.with_server_since.is_some_and(|t| t.elapsed() > PATIENCE) {
            return false;
        }
        backlog = DELIVERED.wait_timeout(backlog, PATIENCE / 4).unwrap_or_else(PoisonError::into_inner).0;
    }
    true
}

/// In a signal handler or a forked child, the lock's holder may never go on.
fn backlog_if_free() -> Option<MutexGuard<'static, Backlog>> {
    let start = Instant::now();
    loop {
        match BACKLOG.try_lock() {
            Ok(backlog) => return Some(backlog),
            Err(_) if start.elapsed() > PATIENCE => return None,
            Err(_) => std::thread::yield_now(),
        }
    }
}

struct Frame {
    snapshot: Snapshot,
    window: u32,
    depth: u8,
}

impl Frame {
    fn deliver(self, canvas: &mut Canvas) -> Result<(), Box<dyn Error>> {
        let size = self.snapshot.size();
        let mut rows = with_server(|| canvas.pixels(size))?.rchunks_exact_mut(size[0] as usize);
        self.snapshot.read_rows(|row| rows.next().into_iter().for_each(|shown| shown.copy_from_slice(row)))?;
        with_server(|| canvas.put(self.window, self.depth, size))
    }
}

fn with_server<T>(talk: impl FnOnce() -> T) -> T {
    lock(&BACKLOG).with_server_since = Some(Instant::now());
    let answer = talk();
    lock(&BACKLOG).with_server_since = None;
    answer
}

/// The thread ends when this and its routes are gone.
pub struct ShmPresenter(Sender<Frame>);

impl ShmPresenter {
    pub(super) fn start(display: String) -> Option<Self> {
        let ((frames, inbox), (readiness, ready)) = (channel::<Frame>(), channel());
        let work = move || {
            let Some(mut canvas) = Canvas::open(&display).filter(|_| readiness.send(()).is_ok()) else { return };
            for frame in inbox {
                if let Err(error) = frame.deliver(&mut canvas) {
                    logger::warn_once(format_args!("a frame was not shown: {error}"));
                }
                lock(&BACKLOG).frames -= 1;
                DELIVERED.notify_all();
            }
        };
        system::wait_at_exit(await_deliveries);
        without_signals(|| std::thread::Builder::new().name("texenv present".to_owned()).spawn(work)).ok()?;
        ready.recv_timeout(PATIENCE).ok().map(|()| Self(frames))
    }

    pub fn route_to(&self, window: u32, depth: u8) -> Route {
        Route { frames: self.0.clone(), window, depth, streak: 0, last_sent: Instant::now() }
    }
}

/// The way to one window.
pub struct Route {
    frames: Sender<Frame>,
    window: u32,
    depth: u8,
    /// How many frames have followed each other without a pause.
    streak: u32,
    last_sent: Instant,
}

impl Route {
    /// A still picture shows before this returns. In an animation, the frame before this one does.
    fn send(&mut self, snapshot: Snapshot) {
        const MOST_UNDELIVERED: usize = 4;
        const ANIMATION_FRAMES: u32 = 8;
        const PAUSE: Duration = Duration::from_millis(250);
        self.streak = if self.last_sent.elapsed() < PAUSE { self.streak.saturating_add(1) } else { 0 };
        if !await_backlog(MOST_UNDELIVERED) {
            return logger::warn_once(format_args!("frames are skipped while the X server does not answer"));
        }
        let mut backlog = lock(&BACKLOG);
        backlog.frames +=
            usize::from(self.frames.send(Frame { snapshot, window: self.window, depth: self.depth }).is_ok());
        backlog.process = std::process::id();
        drop(backlog);
        await_backlog(usize::from(self.streak > ANIMATION_FRAMES));
        self.last_sent = Instant::now();
    }
}

impl Output for Route {
    fn show(&mut self, framebuffer: &Framebuffer) -> texenv::Result {
        framebuffer.snapshot().map(|snapshot| self.send(snapshot))
    }

    fn swap(&mut self, gl: &mut Context, _: &Framebuffer) -> texenv::Result {
        gl.swap_and_snapshot().map(|snapshot| self.send(snapshot))
    }

    fn wait_until_shown(&self) {
        await_deliveries();
    }
}

/// A thread that starts in here never runs the program's signal handlers.
fn without_signals<T>(start: impl FnOnce() -> T) -> T {
    // SAFETY: both sets are valid, and the caller's mask is put back.
    unsafe {
        let (mut all, mut before) = std::mem::zeroed();
        libc::sigfillset(&mut all);
        libc::pthread_sigmask(libc::SIG_SETMASK, &all, &mut before);
        let started = start();
        libc::pthread_sigmask(libc::SIG_SETMASK, &before, std::ptr::null_mut());
        started
    }
}
