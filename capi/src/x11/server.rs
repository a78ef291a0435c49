//! One Xlib connection, from the first call that names it to `XCloseDisplay`.

use std::ffi::{CStr, CString, c_char, c_int, c_long};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, Weak};

use x11_dl::xlib::{self, Display, XID, Xlib};

use super::libraries::{Connection, Libraries, negotiate_xfixes};
use super::requests::touch_pixels;
use super::shm_presenter::{ShmPresenter, await_deliveries};
use super::visuals::Visuals;
use crate::memory::lock;

static SERVERS: Mutex<Vec<Arc<Server>>> = Mutex::new(Vec::new());

/// Where GLX's errors start on a server that has no GLX. Ours needs nothing of the server's.
const FALLBACK_ERROR_BASE: c_int = 240;

/// Something that must let go of a connection before it closes.
pub trait Dependent: Send + Sync {
    /// Must not panic.
    fn connection_closes(&self);
}

/// An error for the program's X error handler.
#[derive(Clone, Copy, Debug)]
pub enum XError {
    Core(u8),
    /// An offset from GLX's error base.
    Glx(u8),
}

pub struct Server {
    pub(super) libraries: &'static Libraries,
    pub(super) display: *mut Display,
    pub(super) connection: *mut Connection,
    /// Equal for connections to one server, which share their XIDs.
    pub name: CString,
    pub default_screen: c_int,
    pub opcode: c_int,
    pub error_base: c_int,
    pub event_base: c_int,
    /// Our number among Xlib's extensions.
    extension: c_int,
    /// The opcodes of the extensions for keyboards and pointers.
    input_extensions: Vec<u8>,
    screens: Vec<Visuals>,
    shm_presenter: OnceLock<Option<ShmPresenter>>,
    open: AtomicBool,
    dependents: Mutex<Vec<Weak<dyn Dependent>>>,
}

// SAFETY: xcb is thread-safe, and GLX and EGL oblige a program that shares a display among threads to make Xlib so.
unsafe impl Send for Server {}
// SAFETY: as above.
unsafe impl Sync for Server {}

impl Server {
    /// # Safety
    /// `display` is null or an open display.
    pub unsafe fn of(display: *mut Display) -> Option<Arc<Self>> {
        let mut servers = lock(&SERVERS);
        if let Some(known) = servers.iter().find(|server| server.display == display) {
            return Some(known.clone());
        }
        let libraries = Libraries::get().filter(|_| !display.is_null())?;
        let xlib = &libraries.xlib;
        // SAFETY: the display is open, and owns the codes and the name.
        let server = unsafe {
            let glx = (xlib.XInitExtension)(display, c"GLX".as_ptr()).as_ref();
            let codes = glx.or_else(|| (xlib.XAddExtension)(display).as_ref())?;
            (xlib.XESetCloseDisplay)(display, codes.extension, Some(display_closes));
            let opcode_of = |name: &CStr| {
                let mut opcode = 0;
                ((xlib.XQueryExtension)(display, name.as_ptr(), &mut opcode, &mut 0, &mut 0) != 0)
                    .then_some(opcode as u8)
            };
            Arc::new(Self {
                libraries,
                display,
                connection: (libraries.connection_of)(display),
                name: CStr::from_ptr((xlib.XDisplayString)(display)).into(),
                default_screen: (xlib.XDefaultScreen)(display),
                opcode: codes.major_opcode,
                error_base: glx.map_or(FALLBACK_ERROR_BASE, |codes| codes.first_error),
                event_base: codes.first_event,
                screens: (0..(xlib.XScreenCount)(display)).map(|screen| Visuals::of(xlib, display, screen)).collect(),
                extension: codes.extension,
                input_extensions: [c"XInputExtension", c"XKEYBOARD"].into_iter().filter_map(opcode_of).collect(),
                shm_presenter: OnceLock::new(),
                open: true.into(),
                dependents: Mutex::default(),
            })
        };
        servers.push(server.clone());
        Some(server)
    }

    /// A connection of the library's own to the server that `DISPLAY` names. It stays open.
    pub fn open_default() -> Option<Arc<Self>> {
        static OWN: Mutex<Option<Arc<Server>>> = Mutex::new(None);
        let mut own = lock(&OWN);
        if own.is_none() && std::env::var_os("DISPLAY").is_some_and(|name| !name.is_empty()) {
            // SAFETY: the display is null or has just been opened.
            *own = unsafe { Self::of((Libraries::get()?.xlib.XOpenDisplay)(std::ptr::null())) };
        }
        own.clone()
    }

    pub fn is_open(&self) -> bool {
        self.open.load(Ordering::Acquire)
    }

    /// Xlib and the display, while that is open.
    pub(super) fn xlib(&self) -> Option<(&'static Xlib, *mut Display)> {
        self.is_open().then_some((&self.libraries.xlib, self.display))
    }

    pub fn screen(&self, number: c_int) -> Option<&Visuals> {
        self.screens.get(usize::try_from(number).ok()?)
    }

    pub fn screens(&self) -> &[Visuals] {
        &self.screens
    }

    pub fn add_dependent(&self, dependent: Weak<dyn Dependent>) {
        let mut dependents = lock(&self.dependents);
        dependents.retain(|dependent| dependent.strong_count() > 0);
        dependents.push(dependent);
    }

    /// An XID that names nothing on the server.
    pub fn new_id(&self) -> XID {
        // SAFETY: the connection is open.
        if self.is_open() { unsafe { (self.libraries.generate_id)(self.connection) }.into() } else { 0 }
    }

    /// Mesa's drivers set up each connection once, but know it by its address, which a closed one may have had.
    pub fn prepare_for_presenting(&self) {
        let Some((xlib, display)) = self.xlib() else { return };
        // SAFETY: the display is open.
        unsafe {
            if (xlib.XQueryExtension)(display, c"XFIXES".as_ptr(), &mut 0, &mut 0, &mut 0) != xlib::False {
                // A driver that uses XFIXES has brought the library with it.
                negotiate_xfixes(self.connection).ok();
            }
        }
    }

    /// `None` if the server gains nothing by one.
    pub fn shm_presenter(&self) -> Option<&ShmPresenter> {
        let start = || {
            let (xlib, display) = self.xlib()?;
            let presenter = ShmPresenter::start(self.name.to_str().ok()?.to_owned())?;
            // SAFETY: the display is open, and this runs once for it, as Xlib's list of such hooks needs.
            unsafe { (xlib.XESetBeforeFlush)(display, self.extension, Some(requests_go_out)) };
            Some(presenter)
        };
        self.shm_presenter.get_or_init(start).as_ref()
    }

    /// Waits until the server has done all that it was asked.
    pub fn sync(&self) {
        if let Some((xlib, display)) = self.xlib() {
            // SAFETY: the display is open.
            unsafe { (xlib.XSync)(display, xlib::False) };
        }
    }

    /// The description of a visual, for the program to give to `XFree`.
    pub fn visual_info(&self, visual: xlib::VisualID) -> *mut xlib::XVisualInfo {
        let Some((xlib, display)) = self.xlib() else { return std::ptr::null_mut() };
        // SAFETY: the display is open, and a zeroed template is valid.
        unsafe {
            let mut template = xlib::XVisualInfo { visualid: visual, ..std::mem::zeroed() };
            (xlib.XGetVisualInfo)(display, xlib::VisualIDMask, &mut template, &mut 0)
        }
    }

    /// Calls the program's error handler as if the server had refused a GLX request. It may not return.
    pub fn raise(&self, error: XError, request: u8, resource: XID) {
        let Some((xlib, display)) = self.xlib() else { return };
        let error_code = match error {
            XError::Core(code) => code,
            XError::Glx(offset) => (self.error_base as u8).wrapping_add(offset),
        };
        // SAFETY: the display is open. Setting a handler is Xlib's only public way to learn the present one.
        unsafe {
            let mut event = xlib::XEvent::from(xlib::XErrorEvent {
                type_: 0,
                display,
                resourceid: resource,
                serial: (xlib.XNextRequest)(display).wrapping_sub(1),
                error_code,
                request_code: self.opcode as u8,
                minor_code: request,
            });
            let handler = (xlib.XSetErrorHandler)(None);
            (xlib.XSetErrorHandler)(handler);
            if let Some(handler) = handler {
                handler(display, &mut event.error);
            }
        }
    }
}

/// Xlib calls this with each buffer of requests that it is about to send.
unsafe extern "C" fn requests_go_out(display: *mut Display, _: *mut xlib::XExtCodes, data: *const c_char, len: c_long) {
    // SAFETY: Xlib gives that many bytes.
    let requests = unsafe { crate::memory::slice(data.cast::<u8>(), len as usize) }.unwrap_or_default();
    // A signal handler may have interrupted the lock's holder.
    let find = |servers: &[Arc<Server>]| servers.iter().find(|server| server.display == display).cloned();
    let server = SERVERS.try_lock().ok().and_then(|servers| find(&servers));
    if server.is_none_or(|server| touch_pixels(requests, &server.input_extensions)) {
        await_deliveries();
    }
}

/// Xlib calls this from `XCloseDisplay`, while the connection still works.
unsafe extern "C" fn display_closes(display: *mut Display, _: *mut xlib::XExtCodes) -> c_int {
    let closing: Vec<_> = lock(&SERVERS).extract_if(.., |server| server.display == display).collect();
    for server in closing {
        server.open.store(false, Ordering::Release);
        let dependents = std::mem::take(&mut *lock(&server.dependents));
        dependents.iter().filter_map(Weak::upgrade).for_each(|dependent| dependent.connection_closes());
    }
    0
}
