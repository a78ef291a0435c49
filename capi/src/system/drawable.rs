//! Windows, pixmaps and pbuffers: a framebuffer, and the place where its front buffer shows.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex};

use texenv::{Framebuffer, Presenter, wgpu};

use super::pixmap::Copier;
use super::{Config, Failed, device, enter, exit, max_drawable_side};
use crate::logger;
use crate::memory::lock;
use crate::x11::{Dependent, Native, Route};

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
    native: Option<Native>,
    /// A pbuffer may be empty; a framebuffer may not.
    pbuffer_size: [u32; 2],
    output: Mutex<Output>,
    swap_interval: AtomicU32,
}

/// How the front buffer reaches the X server.
enum Output {
    /// Nothing has been shown yet.
    Undecided,
    Surface(Box<Presenter>),
    /// For a software driver.
    Courier(Route),
    /// For pixmaps, and for windows that the driver cannot present to.
    Copy(Box<Copier>),
    /// A pbuffer, or the connection has closed.
    Nowhere,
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

    /// The drawable for an X window or pixmap.
    pub fn native(kind: DrawableKind, config: Config, native: Native) -> Result<Arc<Self>, Failed> {
        let drawable = Arc::new(Self::new(kind, config, fitted(native.size().ok_or(Failed)?), Some(native.clone()))?);
        native.server.add_dependent(Arc::<Self>::downgrade(&drawable));
        drawable.fetch_pixmap();
        Ok(drawable)
    }

    fn new(kind: DrawableKind, config: Config, size: [u32; 2], native: Option<Native>) -> Result<Self, Failed> {
        let (gpu, mut buffers) = (device::gpu()?, config.buffers());
        // The order of the X server, to which a software driver's frames go by courier.
        buffers.bgra = gpu.adapter_info().device_type == wgpu::DeviceType::Cpu;
        buffers.double_buffer &= kind != DrawableKind::Pixmap;
        let [width, height] = size.map(|side| side.max(1));
        let framebuffer = Framebuffer::new(gpu, width, height, buffers).map_err(Failed::because)?;
        let output = Mutex::new(if native.is_some() { Output::Undecided } else { Output::Nowhere });
        Ok(Self {
            kind,
            config,
            framebuffer,
            wants_largest: false,
            native,
            pbuffer_size: size,
            output,
            swap_interval: 1.into(),
        })
    }

    pub fn native_drawable(&self) -> Option<&Native> {
        self.native.as_ref()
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
        let mut output = lock(&self.output);
        let size = self.prepare(&mut output);
        match (gl, &mut *output) {
            (Some(gl), Output::Surface(presenter)) if size.is_some() => report(gl.present(presenter)),
            (Some(gl), Output::Courier(route)) if size.is_some() => {
                report(gl.swap_and_snapshot().map(|frame| route.send(frame)));
            }
            (gl, output) => {
                match gl {
                    Some(gl) => report(gl.swap_buffers()),
                    None => report(self.framebuffer.swap_buffers()),
                }
                if size.is_some() {
                    self.show(output);
                }
            }
        }
        size.inspect(|&size| self.resize(size));
    }

    /// Shows what has been drawn into the front buffer and flushed.
    pub fn show_front(&self) {
        if self.native.is_some() && self.framebuffer.front_changed() {
            let mut output = lock(&self.output);
            if let Some(size) = self.prepare(&mut output) {
                self.show(&mut output);
                self.resize(size);
            }
        }
    }

    /// Takes over what X has drawn into a pixmap.
    pub fn fetch_pixmap(&self) {
        if let (DrawableKind::Pixmap, Some(pixmap)) = (self.kind, &self.native) {
            let mut output = lock(&self.output);
            if let (Some(_), Output::Copy(copier)) = (self.prepare(&mut output), &mut *output) {
                report(copier.fetch(pixmap));
            }
        }
    }

    /// Readies the output, and gives the size of the X drawable unless that is gone.
    /// Any request on a dead one would end in the program's X error handler.
    fn prepare(&self, output: &mut Output) -> Option<[u32; 2]> {
        let native = self.native.as_ref().filter(|_| !exit::has_begun())?;
        let size = native.size()?;
        if let Output::Undecided = output {
            *output = self.open_output(native).ok()?;
        }
        if let Output::Surface(presenter) = output {
            presenter.set_vsync(self.swap_interval() > 0);
        }
        Some(size)
    }

    fn open_output(&self, native: &Native) -> Result<Output, Failed> {
        let gpu = device::gpu()?;
        if self.kind == DrawableKind::Window
            && self.framebuffer.config().bgra
            && let Some(courier) = native.server.courier()
        {
            return Ok(Output::Courier(courier.route_to(native.id as u32, native.depth().ok_or(Failed)?)));
        }
        if let (DrawableKind::Window, Some(instance)) = (self.kind, gpu.instance()) {
            native.server.prepare_for_presenting();
            let surface = instance.create_surface(native.clone()).map_err(|error| error.to_string());
            match surface.and_then(|surface| Presenter::new(gpu, surface).map_err(|error| error.to_string())) {
                Ok(presenter) => return Ok(Output::Surface(Box::new(presenter))),
                Err(reason) => logger::warn_once(format_args!("frames are copied to the window slowly: {reason}")),
            }
        }
        Ok(Output::Copy(Box::new(Copier::new(&self.framebuffer)?)))
    }

    fn close_output(&self) {
        let output = std::mem::replace(&mut *lock(&self.output), Output::Nowhere);
        if exit::has_begun() {
            std::mem::forget(output);
        }
    }

    fn show(&self, output: &mut Output) {
        match (output, &self.native) {
            (Output::Surface(presenter), _) => report(presenter.show(&self.framebuffer)),
            (Output::Courier(route), _) => report(self.framebuffer.snapshot().map(|frame| route.send(frame))),
            (Output::Copy(copier), Some(native)) => report(copier.put_front(native)),
            _ => {}
        }
    }

    /// Copies the buffer that is drawn into to an X pixmap of the same size.
    pub fn copy_to(&self, pixmap: &Native) -> Result<(), Failed> {
        Copier::new(&self.framebuffer)?.put_back(pixmap).map_err(Failed::because)
    }
}

impl Dependent for Drawable {
    fn connection_closes(&self) {
        // Games close their display from a signal handler, which may have interrupted a swap that holds the lock.
        enter(|_| self.close_output());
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
