//! Windows, pixmaps and pbuffers: a framebuffer, and the place where its front buffer shows.

use std::sync::atomic::{AtomicI32, AtomicU32, Ordering};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use texenv::Framebuffer;

use super::{Config, Failed, Native, Output, Process, device, exit, max_drawable_side, spawn};
use crate::logger;
use crate::memory::lock;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DrawableKind {
    Window,
    Pixmap,
    Pbuffer,
}

pub struct Drawable {
    pub kind: DrawableKind,
    pub config: Config,
    pub framebuffer: Framebuffer,
    /// A pbuffer that was to be smaller rather than fail.
    pub wants_largest: bool,
    native: Option<Arc<dyn Native>>,
    /// A pbuffer may be empty; a framebuffer may not.
    pbuffer_size: [u32; 2],
    showing: Mutex<Showing>,
    swap_interval: AtomicU32,
    /// How many current contexts draw to it, plus how many read from it.
    bindings: AtomicI32,
    process: Process,
}

#[derive(Default)]
struct Showing {
    /// Opened when the first frame is shown.
    output: Option<Box<dyn Output>>,
    /// Until then a flush does not go to the swapchain.
    next_flush: Option<Instant>,
    /// A thread is waiting to show a flush that came too early.
    is_flush_due: bool,
}

impl Drawable {
    /// wgpu can wait for the next refresh of the display, but not for a later one.
    pub const MAX_SWAP_INTERVAL: u32 = 1;

    pub fn pbuffer(config: Config, size: [u32; 2], wants_largest: bool) -> Result<Arc<Self>, Failed> {
        device::gpu()?;
        let size = if wants_largest { size.map(|side| side.min(max_drawable_side())) } else { size };
        let mut pbuffer = Self::new(DrawableKind::Pbuffer, config, size, None)?;
        pbuffer.wants_largest = wants_largest;
        Ok(Arc::new(pbuffer))
    }

    /// The drawable for a window or pixmap.
    pub fn native(kind: DrawableKind, config: Config, native: Arc<dyn Native>) -> Result<Arc<Self>, Failed> {
        let drawable = Self::new(kind, config, fitted(native.size().ok_or(Failed)?), Some(native))?;
        drawable.fetch_pixmap();
        Ok(Arc::new(drawable))
    }

    fn new(
        kind: DrawableKind,
        config: Config,
        size: [u32; 2],
        native: Option<Arc<dyn Native>>,
    ) -> Result<Self, Failed> {
        let (gpu, mut buffers) = (device::gpu()?, config.buffers());
        // A software driver's frames are copied to the window system, which wants this order.
        buffers.bgra = gpu.uses_software_paths();
        buffers.double_buffer &= kind != DrawableKind::Pixmap;
        let [width, height] = size.map(|side| side.max(1));
        let framebuffer = Framebuffer::new(gpu, width, height, buffers).map_err(Failed::because)?;
        Ok(Self {
            kind,
            config,
            framebuffer,
            wants_largest: false,
            native,
            pbuffer_size: size,
            showing: Mutex::default(),
            swap_interval: 1.into(),
            bindings: 0.into(),
            process: Process::current(),
        })
    }

    /// Waits for the window system's own drawing.
    pub fn sync_native(&self) {
        self.native.as_ref().inspect(|native| native.sync());
    }

    /// Whether it belongs to the process that this one was forked from, and so must not be used.
    pub fn is_inherited(&self) -> bool {
        !self.process.is_current()
    }

    pub(super) fn bindings(&self) -> i32 {
        self.bindings.load(Ordering::Relaxed)
    }

    pub(super) fn count_binding(&self, change: i32) {
        self.bindings.fetch_add(change, Ordering::Relaxed);
    }

    /// The size when it was last looked at.
    pub fn size(&self) -> [u32; 2] {
        if self.native.is_some() { self.framebuffer.size() } else { self.pbuffer_size }
    }

    /// Takes on a window's present size, at the cost of a round trip. Gives `false` if the window is gone.
    /// `gl` is the caller's context, which may have drawn at the old size.
    pub fn refresh(&self, gl: Option<&mut texenv::Context>) -> bool {
        if self.is_inherited() {
            return false;
        }
        let Some(window) = self.native.as_ref().filter(|_| self.kind == DrawableKind::Window) else { return true };
        let Some(size) = window.size() else { return false };
        if let Some(gl) = gl.filter(|_| fitted(size) != self.size() && !exit::has_begun()) {
            report_frame(gl.flush());
        }
        self.resize(size);
        true
    }

    fn resize(&self, size: [u32; 2]) {
        let [width, height] = fitted(size);
        if [width, height] != self.framebuffer.size()
            && !exit::has_begun()
            && let Err(error) = self.framebuffer.resize(width, height)
        {
            logger::warn_once(format_args!("the window cannot grow: {error}"));
        }
    }

    pub fn swap_interval(&self) -> u32 {
        self.swap_interval.load(Ordering::Relaxed)
    }

    pub fn set_swap_interval(&self, interval: u32) {
        self.swap_interval.store(interval.min(Self::MAX_SWAP_INTERVAL), Ordering::Relaxed);
    }

    /// Swaps the buffers and shows the result. `gl` is the caller's context, if that draws here.
    pub fn swap(&self, gl: Option<&mut texenv::Context>, is_size_fresh: bool) -> texenv::Result {
        let (mut showing, framebuffer) = (lock(&self.showing), &self.framebuffer);
        let (output, size) = self.prepare(&mut showing, is_size_fresh).unzip();
        let result = match (gl, output) {
            (Some(gl), Some(output)) => output.swap(gl, framebuffer),
            (Some(gl), None) => gl.swap_buffers(),
            (None, Some(output)) => framebuffer.swap_buffers().and_then(|()| output.show(framebuffer)),
            (None, None) => framebuffer.swap_buffers(),
        };
        size.inspect(|&size| self.resize(size));
        result
    }

    /// Shows what has been drawn into the front buffer and flushed, and tells whether there was any.
    pub fn show_front(&self) -> bool {
        let has_changed = self.native.is_some() && self.framebuffer.front_changed();
        if has_changed {
            self.show(&mut lock(&self.showing)).inspect(|&size| self.resize(size));
        }
        has_changed
    }

    /// As [`show_front`](Self::show_front), but never waits for the display, however often a program flushes.
    /// A swapchain gets fewer frames than any display shows, and the last one from another thread.
    pub fn show_front_soon(self: &Arc<Self>) -> bool {
        let mut showing = lock(&self.showing);
        let wait = showing.next_flush.and_then(|next| next.checked_duration_since(Instant::now()));
        let Some(wait) = wait.filter(|_| self.framebuffer.front_changed()) else {
            drop(showing);
            return self.show_front();
        };
        let drawable = Arc::downgrade(self);
        let show_later = move || {
            std::thread::sleep(wait);
            let (Some(drawable), Some(_submission)) = (drawable.upgrade(), exit::Submission::begin()) else { return };
            let mut showing = lock(&drawable.showing);
            showing.is_flush_due = false;
            if drawable.framebuffer.front_changed() && showing.output.is_some() {
                drawable.show(&mut showing);
            }
        };
        showing.is_flush_due = showing.is_flush_due || spawn("texenv flush", show_later).is_ok();
        true
    }

    /// Gives the size of the window or pixmap.
    fn show(&self, showing: &mut Showing) -> Option<[u32; 2]> {
        const BETWEEN_FLUSHES: Duration = Duration::from_millis(25);
        let (output, size) = self.prepare(showing, false)?;
        report_frame(output.show(&self.framebuffer));
        showing.next_flush = output.swapchain().is_some().then(|| Instant::now() + BETWEEN_FLUSHES);
        Some(size)
    }

    pub fn wait_until_shown(&self) {
        lock(&self.showing).output.as_ref().inspect(|output| output.wait_until_shown());
    }

    /// Takes over what the window system has drawn into a pixmap.
    pub fn fetch_pixmap(&self) {
        if self.kind == DrawableKind::Pixmap
            && let Some((output, _)) = self.prepare(&mut lock(&self.showing), false)
        {
            report_frame(output.fetch(&self.framebuffer));
        }
    }

    /// Readies the output, and gives it with the size of the window or pixmap, unless that is gone or hidden.
    fn prepare<'a>(&self, showing: &'a mut Showing, is_size_fresh: bool) -> Option<(&'a mut dyn Output, [u32; 2])> {
        let native = self.native.as_ref().filter(|native| !exit::has_begun() && !native.is_hidden())?;
        let need_not_ask = is_size_fresh && showing.output.as_ref().is_some_and(|output| output.survives_its_window());
        let size = if need_not_ask { self.size() } else { native.size()? };
        let output = match &mut showing.output {
            Some(output) => output,
            slot => slot.insert(native.open_output(&self.framebuffer).ok()?),
        };
        if let Some(swapchain) = output.swapchain() {
            swapchain.set_vsync(self.swap_interval() > 0 && self.framebuffer.config().double_buffer);
            swapchain.set_window_size(size[0], size[1]);
        }
        Some((&mut **output, size))
    }

    /// Lets go of the window system. The next frame opens an output anew, if the window is still there.
    pub fn close_output(&self) {
        if self.is_inherited() {
            return;
        }
        let mut showing = lock(&self.showing);
        if let Some(output) = showing.output.take()
            && exit::has_begun()
        {
            std::mem::forget(output);
        }
    }
}

impl Drop for Drawable {
    fn drop(&mut self) {
        if exit::has_begun() || self.is_inherited() {
            std::mem::forget((std::mem::take(&mut self.showing), self.framebuffer.clone()));
        }
    }
}

fn fitted(size: [u32; 2]) -> [u32; 2] {
    size.map(|side| side.clamp(1, max_drawable_side()))
}

/// Logs why a frame was not shown.
pub fn report_frame<T>(result: Result<T, impl std::fmt::Display>) {
    if let Err(error) = result {
        logger::warn_once(format_args!("a frame was not shown: {error}"));
    }
}
