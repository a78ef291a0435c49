//! Windows on Wayland. The driver's swapchain does all the talking, so no Wayland library is loaded.

use std::ffi::{c_int, c_void};
use std::ptr::NonNull;
use std::sync::{Arc, Mutex, OnceLock, Weak};

use texenv::Framebuffer;
use texenv::wgpu::rwh;

use crate::memory::lock;
use crate::system::{self, Config, Drawable, DrawableKind, Failed, Native, Output};

/// `struct wl_egl_window`, as `wayland-egl-backend.h` lays it out for drivers.
#[repr(C)]
struct EglWindow {
    version: isize,
    size: [c_int; 2],
    offset: [c_int; 2],
    attached_size: [c_int; 2],
    driver_private: *const Window,
    resize_callback: Option<unsafe extern "C" fn(*mut EglWindow, *const Window)>,
    destroy_callback: Option<unsafe extern "C" fn(*const Window)>,
    surface: *mut c_void,
}

/// Why a `wl_egl_window` cannot be drawn into.
pub enum Refusal {
    NoWindow,
    /// It has a surface already, or there is no memory for one.
    NoSurface,
}

pub struct Window {
    /// `None` once the program has destroyed it, or its surface.
    native: Mutex<Option<NonNull<EglWindow>>>,
    handles: Handles,
    drawable: OnceLock<Weak<Drawable>>,
}

/// The `wl_display` and the `wl_surface`.
#[derive(Clone, Copy)]
struct Handles(NonNull<c_void>, NonNull<c_void>);

// SAFETY: libwayland's proxies are thread-safe.
unsafe impl Send for Handles {}
// SAFETY: as above.
unsafe impl Sync for Handles {}
// SAFETY: the `wl_egl_window` is used only under the lock, which its destruction takes too.
unsafe impl Send for Window {}
// SAFETY: as above.
unsafe impl Sync for Window {}

impl Window {
    /// Gives a `wl_egl_window` a framebuffer.
    ///
    /// # Safety
    /// `display` is a `wl_display`, and `native` is null or a `wl_egl_window` of its.
    pub unsafe fn attach(
        display: NonNull<c_void>,
        native: *mut c_void,
        config: Config,
    ) -> Result<(Arc<Self>, Arc<Drawable>), Refusal> {
        // The structs of before 2017 have no version, and start with a pointer.
        const VERSIONS: std::ops::Range<isize> = 3..4096;
        let native = NonNull::new(native.cast::<EglWindow>()).ok_or(Refusal::NoWindow)?;
        // SAFETY: the caller's promise. The pointer to the window is taken back before that is dropped.
        unsafe {
            let fields = native.as_ptr();
            let surface = VERSIONS.contains(&(*fields).version).then(|| NonNull::new((*fields).surface));
            let handles = Handles(display, surface.flatten().ok_or(Refusal::NoWindow)?);
            if !(*fields).driver_private.is_null() {
                return Err(Refusal::NoSurface);
            }
            let window = Arc::new(Self { native: Some(native).into(), handles, drawable: OnceLock::new() });
            let drawable = Drawable::native(DrawableKind::Window, config, window.clone());
            let drawable = drawable.map_err(|Failed| Refusal::NoSurface)?;
            window.drawable.get_or_init(|| Arc::downgrade(&drawable));
            (*fields).driver_private = Arc::as_ptr(&window);
            (*fields).destroy_callback = Some(native_is_destroyed);
            Ok((window, drawable))
        }
    }

    /// Lets go of all that is the program's, which may then destroy it or give it another surface.
    pub fn detach(&self) {
        self.forget_native();
        self.drawable.get().and_then(Weak::upgrade).inspect(|drawable| drawable.close_output());
    }

    fn forget_native(&self) {
        if let Some(fields) = lock(&self.native).take().map(NonNull::as_ptr) {
            // SAFETY: it has not been destroyed, or it would have been taken.
            unsafe { ((*fields).driver_private, (*fields).destroy_callback) = (std::ptr::null(), None) };
        }
    }
}

unsafe extern "C" fn native_is_destroyed(window: *const Window) {
    // SAFETY: a window that is dropped takes this callback back.
    let window = unsafe { &*window };
    if system::enter(|_| window.detach()).is_none() {
        window.forget_native();
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.forget_native();
    }
}

impl Native for Window {
    fn size(&self) -> Option<[u32; 2]> {
        let native = lock(&self.native);
        let fields = native.as_ref()?.as_ptr();
        // SAFETY: it has not been destroyed. The next frame will have the size that is read here.
        unsafe {
            (*fields).attached_size = (*fields).size;
            Some((*fields).size.map(|side| side.max(1) as u32))
        }
    }

    fn open_output(&self, _: &Framebuffer) -> Result<Box<dyn Output>, Failed> {
        system::open_swapchain(self.handles).map_err(Failed::because)
    }
}

impl rwh::HasDisplayHandle for Handles {
    fn display_handle(&self) -> Result<rwh::DisplayHandle<'_>, rwh::HandleError> {
        // SAFETY: EGL obliges a program to terminate its display before it disconnects, which detaches the window.
        Ok(unsafe { rwh::DisplayHandle::borrow_raw(rwh::WaylandDisplayHandle::new(self.0).into()) })
    }
}

impl rwh::HasWindowHandle for Handles {
    fn window_handle(&self) -> Result<rwh::WindowHandle<'_>, rwh::HandleError> {
        // SAFETY: the surface outlives its `wl_egl_window`, whose end detaches the window.
        Ok(unsafe { rwh::WindowHandle::borrow_raw(rwh::WaylandWindowHandle::new(self.1).into()) })
    }
}
