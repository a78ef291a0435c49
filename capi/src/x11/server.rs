//! One Xlib connection, from the first call that names it to `XCloseDisplay`.

use std::ffi::{CStr, c_char, c_int, c_long};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, RwLock, Weak};

use x11_dl::xlib::{self, Display, XID, Xlib};
use x11rb::connection::Connection;
use x11rb::errors::ReplyOrIdError;
use x11rb::protocol::xfixes::ConnectionExt as _;
use x11rb::reexports::x11rb_protocol::parse_display::parse_display;
use x11rb::xcb_ffi::XCBConnection;

use super::backlog;
use super::grab::PATIENCE;
use super::libraries::Libraries;
use super::requests::touch_pixels;
use super::shm_presenter::ShmPresenter;
use super::visuals::Screen;
use crate::memory::lock;
use crate::system::{self, Drawable, Global, PerProcess};

static SERVERS: Global<Vec<Arc<Server>>> = Global::new(Vec::new());

/// Where GLX's errors start on a server that has no GLX. Ours needs nothing of the server's.
const FALLBACK_ERROR_BASE: c_int = 240;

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
    /// The same connection. Whoever uses it reads this lock, so that it does not close meanwhile.
    xcb: RwLock<XCBConnection>,
    name: String,
    pub default_screen: c_int,
    pub opcode: c_int,
    pub error_base: c_int,
    pub event_base: c_int,
    /// The opcodes of the extensions for keyboards and pointers.
    input_extensions: Vec<u8>,
    screens: Vec<Screen>,
    shm_presenter: PerProcess<OnceLock<Option<ShmPresenter>>>,
    open: AtomicBool,
    /// The drawables that must let go of the connection before it closes.
    dependents: Mutex<Vec<Weak<Drawable>>>,
}

// SAFETY: xcb is thread-safe, and GLX and EGL oblige a program that shares a display among threads to make Xlib so.
unsafe impl Send for Server {}
// SAFETY: as above.
unsafe impl Sync for Server {}

impl Server {
    /// # Safety
    /// `display` is null or an open display.
    pub unsafe fn of(display: *mut Display) -> Option<Arc<Self>> {
        let mut servers = SERVERS.lock();
        if let Some(known) = servers.iter().find(|server| server.display == display) {
            return Some(known.clone());
        }
        let libraries = Libraries::get().filter(|_| !display.is_null())?;
        let xlib = &libraries.xlib;
        // SAFETY: the display is open, and owns the codes and the name.
        let server = unsafe {
            let xcb = XCBConnection::from_raw_xcb_connection((libraries.connection_of)(display), false).ok()?;
            let glx = (xlib.XInitExtension)(display, c"GLX".as_ptr()).as_ref();
            let codes = glx.or_else(|| (xlib.XAddExtension)(display).as_ref())?;
            (xlib.XESetCloseDisplay)(display, codes.extension, Some(display_closes));
            (xlib.XESetBeforeFlush)(display, codes.extension, Some(requests_go_out));
            let opcode_of = |name: &CStr| {
                let mut opcode = 0;
                ((xlib.XQueryExtension)(display, name.as_ptr(), &mut opcode, &mut 0, &mut 0) != 0)
                    .then_some(opcode as u8)
            };
            Arc::new(Self {
                libraries,
                display,
                name: CStr::from_ptr((xlib.XDisplayString)(display)).to_string_lossy().into(),
                default_screen: (xlib.XDefaultScreen)(display),
                opcode: codes.major_opcode,
                error_base: glx.map_or(FALLBACK_ERROR_BASE, |codes| codes.first_error),
                event_base: codes.first_event,
                screens: xcb.setup().roots.iter().map(|screen| Screen::new(xcb.setup(), screen)).collect(),
                xcb: xcb.into(),
                input_extensions: [c"XInputExtension", c"XKEYBOARD"].into_iter().filter_map(opcode_of).collect(),
                shm_presenter: PerProcess::new(),
                open: true.into(),
                dependents: Mutex::default(),
            })
        };
        servers.push(server.clone());
        Some(server)
    }

    /// A connection of the library's own to the server that `DISPLAY` names. It stays open.
    pub fn open_default() -> Option<Arc<Self>> {
        static OWN: PerProcess<Mutex<Option<Arc<Server>>>> = PerProcess::new();
        let mut own = lock(OWN.get());
        if own.is_none() && std::env::var_os("DISPLAY").is_some_and(|name| !name.is_empty()) {
            // SAFETY: the display is null or has just been opened.
            *own = unsafe { Self::of((Libraries::get()?.xlib.XOpenDisplay)(std::ptr::null())) };
        }
        own.clone()
    }

    pub fn is_open(&self) -> bool {
        self.open.load(Ordering::Acquire)
    }

    /// Whether two connections lead to one server, and so share their XIDs.
    pub fn shares_ids_with(&self, other: &Self) -> bool {
        let address = |name: &str| parse_display(Some(name)).ok().map(|it| (it.host.replace("unix", ""), it.display));
        self.name == other.name || address(&self.name).is_some_and(|own| Some(own) == address(&other.name))
    }

    /// Makes requests through xcb. Gives `None` if one fails, or the connection has closed.
    pub(super) fn ask<R>(&self, requests: impl FnOnce(&XCBConnection) -> Result<R, ReplyOrIdError>) -> Option<R> {
        let xcb = self.xcb.read().ok().filter(|_| self.is_open())?;
        requests(&xcb).ok()
    }

    /// Xlib and the display, while that is open.
    pub(super) fn xlib(&self) -> Option<(&'static Xlib, *mut Display)> {
        self.is_open().then_some((&self.libraries.xlib, self.display))
    }

    pub fn screen(&self, number: c_int) -> Option<&Screen> {
        self.screens.get(usize::try_from(number).ok()?)
    }

    pub fn screens(&self) -> &[Screen] {
        &self.screens
    }

    pub(super) fn add_dependent(&self, drawable: &Arc<Drawable>) {
        let mut dependents = lock(&self.dependents);
        dependents.retain(|known| known.strong_count() > 0 && known.as_ptr() != Arc::as_ptr(drawable));
        dependents.push(Arc::downgrade(drawable));
    }

    /// An XID that names nothing on the server.
    pub fn new_id(&self) -> XID {
        self.ask(XCBConnection::generate_id).unwrap_or_default().into()
    }

    /// Mesa's drivers need XFIXES, which serves a connection only once that has named its version. They do so once for
    /// each connection, but know it by its address, which a closed one may have had.
    pub(super) fn prepare_for_presenting(&self) {
        self.ask(|x| Ok(x.xfixes_query_version(6, 0)?.reply()?));
    }

    /// `None` if the server gains nothing by one.
    pub(super) fn shm_presenter(&self) -> Option<&ShmPresenter> {
        self.shm_presenter.get().get_or_init(|| ShmPresenter::start(self.name.clone())).as_ref()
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
        // SAFETY: the display is open.
        unsafe {
            // An error trap takes only the errors of the requests made since it was set, so this one needs a request.
            (xlib.XLockDisplay)(display);
            let serial = (xlib.XNextRequest)(display);
            (xlib.XSync)(display, xlib::False);
            (xlib.XUnlockDisplay)(display);
            let mut event = xlib::XEvent::from(xlib::XErrorEvent {
                type_: 0,
                display,
                resourceid: resource,
                serial,
                error_code,
                request_code: self.opcode as u8,
                minor_code: request,
            });
            if let Some(handler) = self.libraries.error_handler() {
                handler(display, &mut event.error);
            }
        }
    }
}

/// Xlib calls this with each buffer of requests that it is about to send.
unsafe extern "C" fn requests_go_out(display: *mut Display, _: *mut xlib::XExtCodes, data: *const c_char, len: c_long) {
    if !backlog::is_in_use() {
        return;
    }
    // SAFETY: Xlib gives that many bytes.
    let requests = unsafe { crate::memory::slice(data.cast::<u8>(), len as usize) }.unwrap_or_default();
    // A signal handler may have interrupted the lock's holder.
    let find = |servers: &[Arc<Server>]| servers.iter().find(|server| server.display == display).cloned();
    let server = SERVERS.try_lock().and_then(|servers| find(&servers));
    if server.is_none_or(|server| touch_pixels(requests, &server.input_extensions)) {
        backlog::await_all();
    }
}

/// Xlib calls this from `XCloseDisplay`, while the connection still works.
unsafe extern "C" fn display_closes(display: *mut Display, _: *mut xlib::XExtCodes) -> c_int {
    let closing: Vec<_> = SERVERS.lock().extract_if(.., |server| server.display == display).collect();
    for server in closing {
        server.open.store(false, Ordering::Release);
        let dependents = std::mem::take(&mut *lock(&server.dependents));
        // Games close their display from a signal handler, which may have interrupted a call that holds the locks.
        system::enter(|_| {
            drop(system::retry(PATIENCE, || server.xcb.try_write().ok()));
            dependents.iter().filter_map(Weak::upgrade).for_each(|drawable| drawable.close_output());
        });
    }
    0
}
