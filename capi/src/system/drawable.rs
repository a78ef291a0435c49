//! Windows, pixmaps and pbuffers: a framebuffer, and the place where its front buffer shows.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};

use texenv::{Framebuffer, wgpu};

use super::{Config, Failed, Native, Output, device, exit, max_drawable_side};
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
    /// Opened when the first frame is shown.
    output: Mutex<Option<Box<dyn Output>>>,
    swap_interval: AtomicU32,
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
        buffers.bgra = gpu.adapter_info().device_type == wgpu::DeviceType::Cpu;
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
            output: Mutex::default(),
            swap_interval: 1.into(),
        })
    }

    /// Waits for the window system's own drawing.
    pub fn sync_native(&self) {
        self.native.as_ref().inspect(|native| native.sync());
    }

    /// Costs a round trip.
    pub fn is_dead_window(&self) -> bool {
        self.kind == DrawableKind::Window && self.native.as_ref().is_some_and(|window| window.size().is_none())
    }

    /// The size when it was last looked at.
    pub fn size(&self) -> [u32; 2] {
        if self.native.is_some() { self.framebuffer.size() } else { self.pbuffer_size }
    }

    /// Takes on a window's present size, at the cost of a round trip. Gives `false` if the window is gone.
    /// `gl` is the caller's context, which may have drawn at the old size.
    pub fn refresh(&self, gl: Option<&mut texenv::Context>) -> bool {
        let Some(window) = self.native.as_ref().filter(|_| self.kind == DrawableKind::Window) else { return true };
        let Some(size) = window.size() else { return false };
        if let Some(gl) = gl.filter(|_| fitted(size) != self.size()) {
            report(gl.flush());
        }
        self.resize(size);
        true
    }

    fn resize(&self, size: [u32; 2]) {
        let [width, height] = fitted(size);
        if [width, height] != self.framebuffer.size()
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
    pub fn swap(&self, gl: Option<&mut texenv::Context>) {
        let (mut output, framebuffer) = (lock(&self.output), &self.framebuffer);
        let (output, size) = self.prepare(&mut output).unzip();
        report(match (gl, output) {
            (Some(gl), Some(output)) => output.swap(gl, framebuffer),
            (Some(gl), None) => gl.swap_buffers(),
            (None, Some(output)) => framebuffer.swap_buffers().and_then(|()| output.show(framebuffer)),
            (None, None) => framebuffer.swap_buffers(),
        });
        size.inspect(|&size| self.resize(size));
    }

    /// Shows what has been drawn into the front buffer and flushed, and tells whether there was any.
    pub fn show_front(&self) -> bool {
        let has_changed = self.native.is_some() && self.framebuffer.front_changed();
        if has_changed && let Some((output, size)) = self.prepare(&mut lock(&self.output)) {
            report(output.show(&self.framebuffer));
            self.resize(size);
        }
        has_changed
    }

    pub fn wait_until_shown(&self) {
        lock(&self.output).as_ref().inspect(|output| output.wait_until_shown());
    }

    /// Takes over what the window system has drawn into a pixmap.
    pub fn fetch_pixmap(&self) {
        if self.kind == DrawableKind::Pixmap
            && let Some((output, _)) = self.prepare(&mut lock(&self.output))
        {
            report(output.fetch(&self.framebuffer));
        }
    }

    /// Readies the output, and gives it with the size of the window or pixmap, unless that is gone.
    /// A request on a dead one could end in the program's error handler.
    fn prepare<'a>(&self, slot: &'a mut Option<Box<dyn Output>>) -> Option<(&'a mut Box<dyn Output>, [u32; 2])> {
        let native = self.native.as_ref().filter(|_| !exit::has_begun())?;
        let size = native.size()?;
        let output = match slot {
            Some(output) => output,
            None => slot.insert(native.open_output(&self.framebuffer).ok()?),
        };
        if let Some(swapchain) = output.swapchain() {
            swapchain.set_vsync(self.swap_interval() > 0);
        }
        Some((output, size))
    }

    /// Lets go of the window system. The next frame opens an output anew, if the window is still there.
    pub fn close_output(&self) {
        let output = lock(&self.output).take();
        if exit::has_begun() {
            std::mem::forget(output);
        }
    }
}

impl Drop for Drawable {
    fn drop(&mut self) {
        self.close_output();
    }
}

fn fitted(size: [u32; 2]) -> [u32; 2] {
    size.map(|side| side.clamp(1, max_drawable_side()))
}

fn report<T>(result: Result<T, impl std::fmt::Display>) {
    if let Err(error) = result {
        logger::warn_once(format_args!("a frame was not shown: {error}"));
    }
}
