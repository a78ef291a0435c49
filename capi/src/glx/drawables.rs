//! Windows, pixmaps and pbuffers, by their XIDs.

use std::ffi::{c_int, c_uint, c_ulong};
use std::sync::{Arc, Mutex};

use x11_dl::xlib::{self, Display, XID, XVisualInfo};

use super::configs::FbConfig;
use super::{BAD_ALLOC, BAD_DRAWABLE, BAD_FB_CONFIG, BAD_MATCH, BAD_PBUFFER, BAD_PIXMAP, BAD_VALUE, BAD_WINDOW};
use super::{Failure, Request, Result, call, server};
use crate::memory::{attribute_pairs, lock, put};
use crate::system::{self, Config, Current, Drawable, DrawableKind, Handle};
use crate::tokens::*;
use crate::x11::{Server, XDrawable, XError};

struct Entry {
    server: Arc<Server>,
    /// A GLX window has the XID of its X window, so both names lead to one framebuffer.
    id: XID,
    drawable: Arc<Drawable>,
    /// A plain X window, which GLX 1.2 draws into without being told of its birth or death.
    implicit: bool,
    event_mask: c_ulong,
}

static DRAWABLES: Mutex<Vec<Entry>> = Mutex::new(Vec::new());

impl Entry {
    fn is(&self, server: &Server, id: XID) -> bool {
        self.id == id && self.server.name == server.name && self.server.is_open()
    }
}

fn with_entry<R>(server: &Server, id: XID, call: impl FnOnce(&mut Entry) -> R) -> Option<R> {
    lock(&DRAWABLES).iter_mut().find(|entry| entry.is(server, id)).map(call)
}

fn add(server: &Arc<Server>, id: XID, drawable: Arc<Drawable>, implicit: bool) -> XID {
    let mut entries = lock(&DRAWABLES);
    // Nothing tells us when a window dies, so this is when its entry and framebuffer are freed.
    entries.retain(|entry| {
        entry.server.is_open()
            && !entry.is(server, id)
            && !(Arc::ptr_eq(&entry.server, server) && entry.drawable.is_dead_window())
    });
    entries.push(Entry { server: server.clone(), id, drawable, implicit, event_mask: 0 });
    id
}

/// The drawable that an XID names, at its present size.
/// A plain window gets `config` when it is first met, or else that of its visual.
pub fn open(
    current: &mut Option<Current>,
    server: &Arc<Server>,
    id: XID,
    config: Option<Config>,
) -> Result<Arc<Drawable>> {
    // Two threads that meet a window at once must agree on its framebuffer.
    static OPENING: Mutex<()> = Mutex::new(());
    let _opening = lock(&OPENING);
    let bad_drawable = Failure::Protocol(BAD_DRAWABLE, id);
    if let Some(known) = with_entry(server, id, |entry| entry.drawable.clone()) {
        return if system::refresh(current, &known) { Ok(known) } else { Err(bad_drawable) };
    }
    let window = XDrawable { server: server.clone(), id };
    let of_visual = FbConfig::from_visual(server, window.window_visual().ok_or(bad_drawable)?).ok_or(BAD_MATCH)?;
    let drawable = window.attach(DrawableKind::Window, config.unwrap_or(of_visual.config))?;
    add(server, id, drawable.clone(), true);
    Ok(drawable)
}

/// # Safety
/// `display` is null or open.
unsafe fn destroy(display: *mut Display, request: Request, id: XID, kind: DrawableKind, error: XError) {
    // SAFETY: the caller's promise.
    unsafe {
        call(display, request, |_| {
            let server = server(display)?;
            let mut entries = lock(&DRAWABLES);
            let is_it = |entry: &Entry| entry.is(&server, id) && entry.drawable.kind == kind && !entry.implicit;
            let index = entries.iter().position(is_it).ok_or(Failure::Protocol(error, id))?;
            // A GLX window dies with its X window.
            let was_dead = entries.swap_remove(index).drawable.is_dead_window();
            if was_dead { Err(Failure::Protocol(error, id)) } else { Ok(()) }
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXCreateWindow(display: *mut Display, config: Handle, id: XID, _: *const c_int) -> XID {
    // SAFETY: the entry point's contract.
    unsafe {
        call(display, Request::CreateWindow, |_| {
            let server = server(display)?;
            let config = FbConfig::from_handle(&server, config).ok_or(BAD_FB_CONFIG)?.config;
            let window = XDrawable { server: server.clone(), id };
            let visual = window.window_visual().ok_or(Failure::Protocol(XError::Core(xlib::BadWindow), id))?;
            FbConfig::from_visual(&server, visual).ok_or(BAD_MATCH)?;
            let drawable = match with_entry(&server, id, |entry| (entry.implicit, entry.drawable.clone())) {
                Some((false, _)) => return Err(BAD_ALLOC.into()),
                Some((true, drawable)) if drawable.config == config => drawable,
                _ => window.attach(DrawableKind::Window, config)?,
            };
            Ok(add(&server, id, drawable, false))
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXDestroyWindow(display: *mut Display, id: XID) {
    // SAFETY: the entry point's contract.
    unsafe { destroy(display, Request::DestroyWindow, id, DrawableKind::Window, BAD_WINDOW) }
}

fn create_pixmap(server: &Arc<Server>, config: FbConfig, id: XID) -> Result<XID> {
    let pixmap = XDrawable { server: server.clone(), id };
    match pixmap.pixmap_depth() {
        None => Err(Failure::Protocol(XError::Core(xlib::BadPixmap), id)),
        Some(24 | 32) => Ok(add(server, server.new_id(), pixmap.attach(DrawableKind::Pixmap, config.config)?, false)),
        Some(_) => Err(BAD_MATCH.into()),
    }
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
unsafe extern "C" fn glXCreatePixmap(display: *mut Display, config: Handle, id: XID, _: *const c_int) -> XID {
    // SAFETY: the entry point's contract.
    unsafe { glXCreateGLXPixmapWithConfigSGIX(display, config, id) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXCreateGLXPixmapWithConfigSGIX(display: *mut Display, config: Handle, id: XID) -> XID {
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
    unsafe { glXCreateGLXPbufferSGIX(display, config, 0, 0, attributes) }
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
    unsafe {
        call(display, Request::CreatePbuffer, |_| {
            let server = server(display)?;
            let config = FbConfig::from_handle(&server, config).ok_or(BAD_FB_CONFIG)?.config;
            let (mut size, mut largest) = ([width, height], false);
            for (name, value) in attribute_pairs(attributes, 0) {
                match name {
                    GLX_PBUFFER_WIDTH => size[0] = value as c_uint,
                    GLX_PBUFFER_HEIGHT => size[1] = value as c_uint,
                    GLX_LARGEST_PBUFFER => largest = value != 0,
                    _ => {}
                }
            }
            system::open_device()?;
            let drawable = Drawable::pbuffer(config, size, largest).map_err(|_| BAD_ALLOC)?;
            Ok(add(&server, server.new_id(), drawable, false))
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
            let drawable = open(current, &server(display)?, id, None)?;
            match name {
                GLX_WIDTH => put(value, drawable.size()[0]),
                GLX_HEIGHT => put(value, drawable.size()[1]),
                GLX_FBCONFIG_ID => put(value, drawable.config.id() as c_uint),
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
