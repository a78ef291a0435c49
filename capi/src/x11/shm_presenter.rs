//! A thread that takes frames to their windows through shared memory.
//!
//! A software driver presents by waiting for the frame and writing it to the socket, which leaves the program idle
//! meanwhile. With this thread it records the next frame instead. What it asks of X about pixels still comes after
//! its frames, since a hook in Xlib waits for the [`backlog`] first.

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::time::{Duration, Instant};

use texenv::{Framebuffer, Snapshot};

use super::backlog::{self, with_server};
use super::canvas::Canvas;
use super::grab::PATIENCE;
use super::pixels::Layout;
use crate::system::{self, Submission};

/// Hardly a display shows frames that follow each other more closely.
const FASTEST_REFRESH: Duration = Duration::from_millis(4);
/// So many frames in a row make an animation.
const STREAK: u32 = 8;

enum Frame {
    Taken(Snapshot),
    /// What the front buffer holds at the next refresh, if that is still wanted then.
    Latest(Framebuffer, Arc<AtomicBool>),
}

#[derive(Clone, Copy)]
struct Destination {
    window: u32,
    layout: Layout,
    /// The frames' alpha means nothing.
    is_opaque: bool,
}

fn deliver(frame: Frame, to: Destination, canvas: &mut Canvas) -> Result<(), Box<dyn Error>> {
    let frame = match frame {
        Frame::Taken(snapshot) => snapshot,
        Frame::Latest(framebuffer, is_wanted) => {
            backlog::linger(FASTEST_REFRESH);
            match Submission::begin().filter(|_| is_wanted.swap(false, Ordering::SeqCst)) {
                Some(_submission) => framebuffer.snapshot()?,
                None => return Ok(()),
            }
        }
    };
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

/// The thread ends when this and its routes are gone.
pub struct ShmPresenter(Sender<(Frame, Destination)>);

impl ShmPresenter {
    pub(super) fn start(display: String) -> Option<Self> {
        let ((frames, inbox), (readiness, ready)) = (channel(), channel());
        let work = move || {
            let Some(mut canvas) = Canvas::open(&display).filter(|_| readiness.send(()).is_ok()) else { return };
            for (frame, destination) in inbox {
                system::report_frame(deliver(frame, destination, &mut canvas));
                backlog::remove();
            }
        };
        system::wait_at_exit(backlog::await_all);
        system::spawn("texenv present", work).ok()?;
        ready.recv_timeout(PATIENCE).ok().map(|()| Self(frames))
    }

    pub(super) fn route_to(&self, window: u32, layout: Layout, is_opaque: bool) -> Route {
        Route {
            frames: self.0.clone(),
            destination: Destination { window, layout, is_opaque },
            streak: 0,
            fast_streak: 0,
            last_sent: Instant::now(),
            last_begun: (Instant::now(), 0),
            wants_latest: Arc::default(),
        }
    }
}

/// The way to one window.
pub struct Route {
    frames: Sender<(Frame, Destination)>,
    destination: Destination,
    /// How many frames have followed each other without a pause.
    streak: u32,
    /// How many have come faster than a display could show them, with no wait for them between.
    fast_streak: u32,
    last_sent: Instant,
    /// When the last frame came, and the [`backlog::waits`] until then.
    last_begun: (Instant, u64),
    wants_latest: Arc<AtomicBool>,
}

impl Route {
    /// Comes before each frame, and tells whether it is for [`send_latest`](Self::send_latest).
    pub fn outruns_displays(&mut self) -> bool {
        const PAUSE: Duration = Duration::from_millis(250);
        let (now, waits) = (Instant::now(), backlog::waits());
        let (then, waits_then) = std::mem::replace(&mut self.last_begun, (now, waits));
        let is_fast = now - then < FASTEST_REFRESH && waits == waits_then;
        self.streak = if now - self.last_sent < PAUSE { self.streak.saturating_add(1) } else { 0 };
        self.fast_streak = if is_fast { self.fast_streak.saturating_add(1) } else { 0 };
        self.fast_streak > STREAK && !backlog::is_stuck()
    }

    /// A still picture shows before this returns. In an animation, the frame before this one does.
    /// Gives `false` if the server does not answer.
    pub fn send(&mut self, frame: Snapshot) -> bool {
        const MOST_UNDELIVERED: usize = 4;
        self.wants_latest.store(false, Ordering::SeqCst);
        if !backlog::await_at_most(MOST_UNDELIVERED) {
            return false;
        }
        self.enqueue(Frame::Taken(frame));
        let has_arrived = backlog::await_at_most(usize::from(self.streak > STREAK));
        self.last_sent = Instant::now();
        has_arrived
    }

    /// As in a mailbox swapchain, the frame is shown at the next refresh, unless a later one has replaced it by then.
    pub fn send_latest(&mut self, framebuffer: &Framebuffer) {
        if !self.wants_latest.load(Ordering::SeqCst) {
            self.wants_latest = Arc::new(true.into());
            self.enqueue(Frame::Latest(framebuffer.clone(), self.wants_latest.clone()));
        }
        self.last_sent = Instant::now();
    }

    fn enqueue(&self, frame: Frame) {
        backlog::add(|| self.frames.send((frame, self.destination)).is_ok());
    }
}
