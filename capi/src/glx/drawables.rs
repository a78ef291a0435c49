//! Windows, pixmaps and pbuffers, by their XIDs.

use std::ffi::{c_int, c_uint, c_ulong};
use std::sync::Arc;

use x11_dl::xlib::{self, Display, XID, XVisualInfo};

use super::configs::FbConfig;
use super::{BAD_ALLOC, BAD_DRAWABLE, BAD_FB_CONFIG, BAD_MATCH, BAD_PBUFFER, BAD_PIXMAP, BAD_VALUE, BAD_WINDOW};
use super::{Failure, Request, Result, call, server};
use crate::memory::{attribute_pairs, put};
use crate::system::{self, Current, Drawable, DrawableKind, Global, Handle};
use crate::tokens::*;
use crate::vendor::glx::announce_drawable;
use crate::x11::{self, Server, Window, XDrawable, XError};

#[derive(Clone)]
struct Entry {
    /// The connection that first named it.
    server: Arc<Server>,
    /// A GLX window has the XID of its X window, so both names lead to one framebuffer.
    id: XID,
    config: FbConfig,
    drawable: Arc<Drawable>,
    window: Option<Arc<Window>>,
    /// A plain X window, which GLX 1.2 draws into without being told of its birth or death.
    implicit: bool,
    event_mask: c_ulong,
}

static DRAWABLES: Global<Vec<Entry>> = Global::new(Vec::new());

impl Entry {
    fn new(server: &Arc<Server>, id: XID, config: FbConfig, drawable: Arc<Drawable>) -> Self {
        Self { server: server.clone(), id, config, drawable, window: None, implicit: false, event_mask: 0 }
    }

    fn for_window(server: &Arc<Server>, id: XID, config: FbConfig) -> Result<Self> {
        x11::open_device()?;
        let (window, drawable) = Window::attach(XDrawable::new(server, id), config.config)?;
        Ok(Self { window: Some(window), ..Self::new(server, id, config, drawable) })
    }

    /// A window outlives a connection if another has drawn into it too.
    fn is_connected(&self) -> bool {
        self.window.as_ref().map_or(self.server.is_open(), |window| window.name().is_some())
    }

    fn is(&self, server: &Server, id: XID) -> bool {
        self.id == id && self.server.shares_ids_with(server) && self.is_connected()
    }

    /// Costs a round trip on `server`, the caller's connection, if the window is in use through that.
    fn is_dead_window(&self, server: &Arc<Server>) -> bool {
        let is_at_hand = |window: &Window| window.name().is_some_and(|name| Arc::ptr_eq(&name.server, server));
        !self.drawable.is_inherited() && self.window.as_ref().is_some_and(|it| is_at_hand(it) && !it.is_alive())
    }

    fn add(self) -> Self {
        let mut entries = DRAWABLES.lock();
        // Nothing tells us when a window dies, so this is when its entry and framebuffer are freed.
        entries.retain(|old| old.is_connected() && !old.is(&self.server, self.id) && !old.is_dead_window(&self.server));
        entries.push(self.clone());
        self
    }
}

fn with_entry<R>(server: &Server, id: XID, call: impl FnOnce(&mut Entry) -> R) -> Option<R> {
    DRAWABLES.lock().iter_mut().find(|entry| entry.is(server, id)).map(call)
}

/// The entry of an XID, at its present size, unless its window has died.
fn find(current: &mut Option<Current>, server: &Arc<Server>, id: XID) -> Option<Entry> {
    let entry = with_entry(server, id, |entry| entry.clone())?;
    entry.window.as_ref().inspect(|window| window.use_connection(server, &entry.drawable));
    let is_alive = system::refresh(current, &entry.drawable);
    (is_alive && !entry.window.as_ref().is_some_and(|window| window.is_replaced())).then_some(entry)
}

/// A plain window gets the config of its visual when it is first met. Where several have that visual, `hint` decides.
fn open_entry(current: &mut Option<Current>, server: &Arc<Server>, id: XID, hint: Option<FbConfig>) -> Result<Entry> {
    // Two threads that meet a window at once must agree on its framebuffer.
    static OPENING: Global<()> = Global::new(());
    let _opening = OPENING.lock();
    if let Some(known) = find(current, server, id) {
        return Ok(known);
    }
    let visual = XDrawable::new(server, id).window_visual().ok_or(Failure::Protocol(BAD_DRAWABLE, id))?.into();
    let config = hint.filter(|hint| hint.has_visual(visual)).or_else(|| FbConfig::from_visual(server, visual));
    Ok(Entry { implicit: true, ..Entry::for_window(server, id, config.ok_or(BAD_MATCH)?)? }.add())
}

/// The drawable that an XID names, at its present size. `hint` is the config of the context that will draw there.
pub fn open(
    current: &mut Option<Current>,
    server: &Arc<Server>,
    id: XID,
    hint: Option<FbConfig>,
) -> Result<Arc<Drawable>> {
    open_entry(current, server, id, hint).map(|entry| entry.drawable)
}

/// # Safety
/// `display` is null or open.
unsafe fn destroy(display: *mut Display, request: Request, id: XID, kind: DrawableKind, error: XError) {
    // SAFETY: the caller's promise.
    unsafe {
        call(display, request, |_| {
            let server = server(display)?;
            let mut entries = DRAWABLES.lock();
            let is_it = |entry: &Entry| entry.is(&server, id) && entry.drawable.kind == kind && !entry.implicit;
            let index = entries.iter().position(is_it).ok_or(Failure::Protocol(error, id))?;
            // A GLX window dies with its X window.
            let was_dead = entries.swap_remove(index).is_dead_window(&server);
            if was_dead { Err(Failure::Protocol(error, id)) } else { Ok(()) }
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXCreateWindow(display: *mut Display, config: Handle, id: XID, _: *const c_int) -> XID {
    // SAFETY: the entry point's contract.
    unsafe {
        call(display, Request::CreateWindow, |current| {
            let server = server(display)?;
            let config = FbConfig::from_handle(&server, config).ok_or(BAD_FB_CONFIG)?;
            let visual = XDrawable::new(&server, id).window_visual();
            let visual = visual.ok_or(Failure::Protocol(XError::Core(xlib::BadWindow), id))?;
            FbConfig::from_visual(&server, visual.into()).ok_or(BAD_MATCH)?;
            let entry = match find(current, &server, id) {
                Some(known) if !known.implicit => return Err(BAD_ALLOC.into()),
                Some(known) if known.config.config == config.config => {
                    Entry { server, config, implicit: false, ..known }
                }
                _ => Entry::for_window(&server, id, config)?,
            };
            Ok(entry.add().id)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXDestroyWindow(display: *mut Display, id: XID) {
    // SAFETY: the entry point's contract.
    unsafe { destroy(display, Request::DestroyWindow, id, DrawableKind::Window, BAD_WINDOW) }
}

fn create_pixmap(server: &Arc<Server>, config: FbConfig, id: XID) -> Result<XID> {
    let pixmap = XDrawable::new(server, id);
    if !pixmap.is_pixmap() {
        return Err(Failure::Protocol(XError::Core(xlib::BadPixmap), id));
    }
    pixmap.layout().ok_or(BAD_MATCH)?;
    x11::open_device()?;
    Ok(Entry::new(server, server.new_id(), config, pixmap.attach_pixmap(config.config)?).add().id)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXCreateGLXPixmap(display: *mut Display, visual: *const XVisualInfo, id: XID) -> XID {
    // SAFETY: the entry point's contract.
    unsafe {
        call(display, Request::CreateGlxPixmap, |_| {
            let server = server(display)?;
            create_pixmap(&server, FbConfig::from_visual_info(&server, visual).ok_or(BAD_VALUE)?, id)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXCreateGLXPixmapWithConfigSGIX(display: *mut Display, config: Handle, id: XID) -> XID {
    // SAFETY: the entry point's contract.
    unsafe { announce_drawable(display, glXCreatePixmap(display, config, id, std::ptr::null())) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXCreatePixmap(display: *mut Display, config: Handle, id: XID, _: *const c_int) -> XID {
    // SAFETY: the entry point's contract.
    unsafe {
        call(display, Request::CreatePixmap, |_| {
            let server = server(display)?;
            create_pixmap(&server, FbConfig::from_handle(&server, config).ok_or(BAD_FB_CONFIG)?, id)
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXDestroyPixmap(display: *mut Display, id: XID) {
    // SAFETY: the entry point's contract.
    unsafe { destroy(display, Request::DestroyPixmap, id, DrawableKind::Pixmap, BAD_PIXMAP) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXCreatePbuffer(display: *mut Display, config: Handle, attributes: *const c_int) -> XID {
    // SAFETY: the entry point's contract.
    unsafe { create_pbuffer(display, config, [0, 0], attributes) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXCreateGLXPbufferSGIX(
    display: *mut Display,
    config: Handle,
    width: c_uint,
    height: c_uint,
    attributes: *const c_int,
) -> XID {
    // SAFETY: the entry point's contract.
    unsafe { announce_drawable(display, create_pbuffer(display, config, [width, height], attributes)) }
}

/// # Safety
/// `display` is null or open, and `attributes` null or a list.
unsafe fn create_pbuffer(display: *mut Display, config: Handle, size: [u32; 2], attributes: *const c_int) -> XID {
    // SAFETY: the caller's promise.
    unsafe {
        call(display, Request::CreatePbuffer, |_| {
            let server = server(display)?;
            let config = FbConfig::from_handle(&server, config).ok_or(BAD_FB_CONFIG)?;
            let (mut size, mut largest) = (size, false);
            for (name, value) in attribute_pairs(attributes, 0) {
                match name {
                    GLX_PBUFFER_WIDTH => size[0] = value as c_uint,
                    GLX_PBUFFER_HEIGHT => size[1] = value as c_uint,
                    GLX_LARGEST_PBUFFER => largest = value != 0,
                    _ => {}
                }
            }
            x11::open_device()?;
            let drawable = Drawable::pbuffer(config.config, size, largest).map_err(|_| BAD_ALLOC)?;
            Ok(Entry::new(&server, server.new_id(), config, drawable).add().id)
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXDestroyPbuffer(display: *mut Display, id: XID) {
    // SAFETY: the entry point's contract.
    unsafe { destroy(display, Request::DestroyPbuffer, id, DrawableKind::Pbuffer, BAD_PBUFFER) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXQueryDrawable(display: *mut Display, id: XID, name: c_int, value: *mut c_uint) {
    // SAFETY: the entry point's contract.
    unsafe {
        call(display, Request::QueryDrawable, |current| {
            let Entry { drawable, config, .. } = open_entry(current, &server(display)?, id, None)?;
            match name {
                GLX_WIDTH => put(value, drawable.size()[0]),
                GLX_HEIGHT => put(value, drawable.size()[1]),
                GLX_FBCONFIG_ID => put(value, config.id() as c_uint),
                GLX_PRESERVED_CONTENTS => put(value, 1),
                GLX_LARGEST_PBUFFER => put(value, drawable.wants_largest.into()),
                GLX_SWAP_INTERVAL_EXT => put(value, drawable.swap_interval()),
                GLX_MAX_SWAP_INTERVAL_EXT => put(value, Drawable::MAX_SWAP_INTERVAL),
                _ => {}
            }
            Ok(())
        })
    }
}

/// No event is ever sent: GLX's only one tells of lost contents, and contents are never lost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXSelectEvent(display: *mut Display, id: XID, mask: c_ulong) {
    // SAFETY: the entry point's contract.
    unsafe { with_event_mask(display, id, |selected| *selected = mask) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXGetSelectedEvent(display: *mut Display, id: XID, mask: *mut c_ulong) {
    // SAFETY: the entry point's contract.
    unsafe { with_event_mask(display, id, |selected| put(mask, *selected)) }
}

/// # Safety
/// `display` is null or open.
unsafe fn with_event_mask(display: *mut Display, id: XID, access: impl FnOnce(&mut c_ulong)) {
    // SAFETY: the caller's promise.
    unsafe {
        call(display, Request::SelectEvent, |current| {
            let server = server(display)?;
            open(current, &server, id, None)?;
            with_entry(&server, id, |entry| access(&mut entry.event_mask)).ok_or(BAD_DRAWABLE.into())
        })
    }
}
