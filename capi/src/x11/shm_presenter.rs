//! A thread that takes frames to their windows through shared memory.
//!
//! A software driver presents by waiting for the frame and writing it to the socket, which leaves the program idle
//! meanwhile. With this thread it records the next frame instead. What it asks of X about pixels still comes after
//! its frames, since a hook in Xlib calls [`await_deliveries`] first.

use std::error::Error;
use std::sync::mpsc::{Sender, channel};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use texenv::Snapshot;

use super::canvas::Canvas;
use super::grab::PATIENCE;
use super::pixels::Layout;
use crate::memory::lock;
use crate::system::{self, PerProcess};

#[derive(Default)]
struct Backlog {
    frames: usize,
    /// Since when the server has been kept waiting for, if it is.
    with_server_since: Option<Instant>,
}

/// The backlog, and the signal that it has shrunk.
static BACKLOG: PerProcess<(Mutex<Backlog>, Condvar)> = PerProcess::new();

/// Whether this process has ever sent a frame this way.
pub fn is_in_use() -> bool {
    BACKLOG.peek().is_some()
}

/// Waits until all frames are in their windows.
pub fn await_deliveries() {
    await_backlog(0);
}

/// Tells whether the backlog came down to `frames`.
fn await_backlog(frames: usize) -> bool {
    let Some((backlog, delivered)) = BACKLOG.peek() else { return true };
    // In a signal handler, the lock's holder may never go on.
    let Some(mut backlog) = system::retry(PATIENCE, || backlog.try_lock().ok()) else { return false };
    while backlog.frames > frames {
        if backlog.with_server_since.is_some_and(|since| since.elapsed() > PATIENCE) {
            return false;
        }
        backlog = delivered.wait_timeout(backlog, PATIENCE / 4).unwrap_or_else(PoisonError::into_inner).0;
    }
    true
}

#[derive(Clone, Copy)]
struct Destination {
    window: u32,
    layout: Layout,
    /// The frames' alpha means nothing.
    is_opaque: bool,
}

fn deliver(frame: Snapshot, to: Destination, canvas: &mut Canvas) -> Result<(), Box<dyn Error>> {
    let (size, Destination { window, layout, is_opaque }) = (frame.size(), to);
    let (row_bytes, is_ready) = (layout.row_bytes(size[0]), layout.is_bgra() && !(layout.has_alpha() && is_opaque));
    let mut rows = with_server(|| canvas.bytes(row_bytes * size[1] as usize))?.rchunks_exact_mut(row_bytes);
    frame.read_rows(|row| match rows.next() {
        Some(shown) if is_ready => shown[..size_of_val(row)].copy_from_slice(row.as_flattened()),
        Some(shown) => layout.encode(row.iter().map(|&pixel| u32::from_le_bytes(pixel)), is_opaque, shown),
        None => {}
    })?;
    with_server(|| canvas.put(window, layout.depth, size))
}

fn with_server<T>(talk: impl FnOnce() -> T) -> T {
    lock(&BACKLOG.get().0).with_server_since = Some(Instant::now());
    let answer = talk();
    lock(&BACKLOG.get().0).with_server_since = None;
    answer
}

/// The thread ends when this and its routes are gone.
pub struct ShmPresenter(Sender<(Snapshot, Destination)>);

impl ShmPresenter {
    pub(super) fn start(display: String) -> Option<Self> {
        let ((frames, inbox), (readiness, ready)) = (channel(), channel());
        let work = move || {
            let Some(mut canvas) = Canvas::open(&display).filter(|_| readiness.send(()).is_ok()) else { return };
            for (frame, destination) in inbox {
                system::report_frame(deliver(frame, destination, &mut canvas));
                let (backlog, delivered) = BACKLOG.get();
                lock(backlog).frames -= 1;
                delivered.notify_all();
            }
        };
        system::wait_at_exit(await_deliveries);
        system::spawn("texenv present", work).ok()?;
        ready.recv_timeout(PATIENCE).ok().map(|()| Self(frames))
    }

    pub(super) fn route_to(&self, window: u32, layout: Layout, is_opaque: bool) -> Route {
        let destination = Destination { window, layout, is_opaque };
        Route { frames: self.0.clone(), destination, streak: 0, last_sent: Instant::now() }
    }
}

/// The way to one window.
pub struct Route {
    frames: Sender<(Snapshot, Destination)>,
    destination: Destination,
    /// How many frames have followed each other without a pause.
    streak: u32,
    last_sent: Instant,
}

impl Route {
    /// A still picture shows before this returns. In an animation, the frame before this one does.
    /// Gives `false` if the server does not answer.
    pub fn send(&mut self, frame: Snapshot) -> bool {
        const MOST_UNDELIVERED: usize = 4;
        const ANIMATION_FRAMES: u32 = 8;
        const PAUSE: Duration = Duration::from_millis(250);
        self.streak = if self.last_sent.elapsed() < PAUSE { self.streak.saturating_add(1) } else { 0 };
        if !await_backlog(MOST_UNDELIVERED) {
            return false;
        }
        let mut backlog = lock(&BACKLOG.get().0);
        backlog.frames += usize::from(self.frames.send((frame, self.destination)).is_ok());
        drop(backlog);
        let has_arrived = await_backlog(usize::from(self.streak > ANIMATION_FRAMES));
        self.last_sent = Instant::now();
        has_arrived
    }
}
