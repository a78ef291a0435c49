//! Windows as drawables. One may be drawn into through several connections, and its XID may pass to a new window.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use texenv::{Context, Framebuffer, Result};
use x11rb::protocol::xproto::{Atom, AtomEnum, ConnectionExt, PropMode};
use x11rb::wrapper::ConnectionExt as _;

use super::pixmap::PutImage;
use super::shm_presenter::Route;
use super::{Server, XDrawable};
use crate::logger;
use crate::memory::lock;
use crate::system::{self, Config, Drawable, DrawableKind, Failed, Native, Output};

/// The property whose random number tells a window from a later one with the same XID.
const MARK: &str = "_TEXENV_WINDOW";

pub struct Window {
    /// The window as each connection names it, the most recently used first.
    names: Mutex<Vec<XDrawable>>,
    mark: (Atom, u32),
    is_replaced: AtomicBool,
}

impl Window {
    /// Gives a window a framebuffer.
    pub fn attach(name: XDrawable, config: Config) -> Result<(Arc<Self>, Arc<Drawable>), Failed> {
        let mark = name.server.ask(|x| {
            let atom = x.intern_atom(false, MARK.as_bytes())?.reply()?.atom;
            // Only the first number counts, so whoever else draws here has the same mark.
            let number = RandomState::new().hash_one(name.id) as u32;
            let read = || x.get_property(false, name.id, atom, AtomEnum::CARDINAL, 0, 1);
            if read()?.reply()?.value.is_empty() {
                x.change_property32(PropMode::APPEND, name.id, atom, AtomEnum::CARDINAL, &[number])?.ignore_error();
            }
            Ok((atom, read()?.reply()?.value32().into_iter().flatten().next().unwrap_or(number)))
        });
        let window = Self { names: vec![name.clone()].into(), mark: mark.ok_or(Failed)?, is_replaced: false.into() };
        let window = Arc::new(window);
        let drawable = Drawable::native(DrawableKind::Window, config, window.clone())?;
        name.server.add_dependent(&drawable);
        Ok((window, drawable))
    }

    /// Talks through this connection from now on, and through the others once it has closed.
    pub fn use_connection(&self, server: &Arc<Server>, drawable: &Arc<Drawable>) {
        let mut names = lock(&self.names);
        let name = XDrawable { server: server.clone(), id: names[0].id };
        names.retain(|name| name.server.is_open() && !Arc::ptr_eq(&name.server, server));
        names.insert(0, name);
        server.add_dependent(drawable);
    }

    /// Whether the XID named another window when the size was last asked for.
    pub fn is_replaced(&self) -> bool {
        self.is_replaced.load(Ordering::Relaxed)
    }

    /// Costs a round trip.
    pub fn is_alive(&self) -> bool {
        self.size().is_some() && !self.is_replaced()
    }

    /// The window through a connection that is open.
    pub fn name(&self) -> Option<XDrawable> {
        lock(&self.names).iter().find(|name| name.server.is_open()).cloned()
    }
}

impl Native for Window {
    fn size(&self) -> Option<[u32; 2]> {
        let (name, (atom, number)) = (self.name()?, self.mark);
        name.server.ask(|x| {
            let (mark, geometry) =
                (x.get_property(false, name.id, atom, AtomEnum::CARDINAL, 0, 1)?, x.get_geometry(name.id)?);
            let (mark, geometry) = (mark.reply(), geometry.reply());
            self.is_replaced.store(mark?.value != number.to_ne_bytes(), Ordering::Relaxed);
            Ok(geometry.map(|geometry| [geometry.width.into(), geometry.height.into()])?)
        })
    }

    fn open_output(&self, framebuffer: &Framebuffer) -> Result<Box<dyn Output>, Failed> {
        let name = self.name().ok_or(Failed)?;
        let layout = name.layout().ok_or(Failed)?;
        if framebuffer.config().bgra
            && let Some(presenter) = name.server.shm_presenter()
        {
            let route = presenter.route_to(name.id, layout, !framebuffer.config().alpha);
            return Ok(Box::new(SharedMemory { route, name, during_grab: None }));
        }
        name.server.prepare_for_presenting();
        // Lavapipe draws into every window as if its depth were 24.
        let swapchain = match layout.is_bgra() && (layout.depth == 24 || !system::is_software()) {
            true => system::open_swapchain(name.clone()),
            false => Err(format!("the driver cannot present to a window of depth {}", layout.depth)),
        };
        swapchain.or_else(|reason| {
            logger::warn_once(format_args!("frames are copied to the window slowly: {reason}"));
            name.open_output(framebuffer)
        })
    }

    fn sync(&self) {
        self.name().inspect(|name| name.server.sync());
    }
}

/// Frames go through the presenting thread, unless the server does not answer it because the program has grabbed it.
struct SharedMemory {
    route: Route,
    name: XDrawable,
    during_grab: Option<PutImage>,
}

impl SharedMemory {
    fn send(&mut self, frame: texenv::Snapshot, framebuffer: &Framebuffer) -> Result {
        if self.route.send(frame) {
            return Ok(());
        }
        self.during_grab = self.during_grab.take().or_else(|| PutImage::new(&self.name, framebuffer).ok());
        self.during_grab.as_mut().map_or(Ok(()), |output| output.show(framebuffer))
    }
}

impl Output for SharedMemory {
    fn show(&mut self, framebuffer: &Framebuffer) -> Result {
        if self.route.outruns_displays() {
            self.route.send_latest(framebuffer);
            return Ok(());
        }
        self.send(framebuffer.snapshot()?, framebuffer)
    }

    fn swap(&mut self, gl: &mut Context, framebuffer: &Framebuffer) -> Result {
        if self.route.outruns_displays() {
            return gl.swap_buffers().map(|()| self.route.send_latest(framebuffer));
        }
        self.send(gl.swap_and_snapshot()?, framebuffer)
    }

    fn wait_until_shown(&self) {
        super::backlog::await_all();
    }

    fn survives_its_window(&self) -> bool {
        true
    }
}
