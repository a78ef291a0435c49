//! Windows as drawables. The handle of one that is destroyed may pass to a new window.

use std::num::NonZeroIsize;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use texenv::wgpu::rwh;
use texenv::{Context, Framebuffer, Result, Snapshot};
use windows_sys::Win32::Foundation::RECT;
use windows_sys::Win32::Graphics::Gdi::{
    DCX_CACHE, DCX_CLIPCHILDREN, DCX_CLIPSIBLINGS, GetDCEx, ReleaseDC, WindowFromDC,
};
use windows_sys::Win32::System::LibraryLoader::GetModuleHandleW;
use windows_sys::Win32::UI::WindowsAndMessaging::{
    GA_ROOT, GetAncestor, GetClientRect, GetPropW, IsIconic, IsWindow, SetPropW,
};
use windows_sys::core::{PCWSTR, w};

use super::blit::Dib;
use super::raw;
use crate::logger;
use crate::memory::lock;
use crate::system::{self, Failed, Handle, Native, Output};

/// The property whose number tells a window from a later one with the same handle.
const MARK: PCWSTR = w!("texenv window");

pub struct Window {
    handle: Handle,
    /// Null on a window that takes no property, as the desktop.
    mark: Handle,
    /// A minimised window has no area, and its framebuffer keeps this size.
    last_size: Mutex<[u32; 2]>,
}

impl Window {
    /// The window that a device context draws into.
    pub fn behind(dc: Handle) -> Option<Handle> {
        // SAFETY: any handle is allowed.
        Some(Handle(unsafe { WindowFromDC(raw(dc)) }.addr())).filter(|window| !window.is_null())
    }

    pub fn new(handle: Handle) -> Self {
        static NEXT_MARK: AtomicUsize = AtomicUsize::new(1);
        let mark = Handle(NEXT_MARK.fetch_add(1, Ordering::Relaxed));
        // SAFETY: the name is a string. The property goes with its window.
        let is_marked = unsafe { SetPropW(raw(handle), MARK, raw(mark)) } != 0;
        Self { handle, mark: if is_marked { mark } else { Handle::NULL }, last_size: [1; 2].into() }
    }

    pub fn is_alive(&self) -> bool {
        // SAFETY: any handle is allowed, and the name is a string.
        unsafe { IsWindow(raw(self.handle)) != 0 && GetPropW(raw(self.handle), MARK) == raw(self.mark) }
    }

    /// The size of the client area, unless there is none.
    fn visible_size(&self) -> Option<[u32; 2]> {
        let mut area = RECT::default();
        // SAFETY: any handle is allowed, and the rectangle is valid.
        let is_minimised = unsafe {
            GetClientRect(raw(self.handle), &mut area);
            IsIconic(GetAncestor(raw(self.handle), GA_ROOT)) != 0
        };
        (!is_minimised && area.right > 0 && area.bottom > 0).then_some([area.right as u32, area.bottom as u32])
    }
}

impl Native for Window {
    fn size(&self) -> Option<[u32; 2]> {
        let mut size = lock(&self.last_size);
        *size = self.is_alive().then(|| self.visible_size().unwrap_or(*size))?;
        Some(*size)
    }

    fn is_hidden(&self) -> bool {
        self.visible_size().is_none()
    }

    fn open_output(&self, framebuffer: &Framebuffer) -> Result<Box<dyn Output>, Failed> {
        let through_gdi = Box::new(ThroughGdi { window: self.handle, dib: Dib::default() });
        // A software driver's frames are in memory already. A window with one buffer may be drawn into with GDI too,
        // which a swapchain would cover.
        if framebuffer.config().bgra || !framebuffer.config().double_buffer {
            return Ok(through_gdi);
        }
        // wgpu panics if Vulkan refuses a window, as Wine 8 refuses a child.
        let swapchain = std::panic::catch_unwind(|| system::open_swapchain(SurfaceTarget(self.handle)));
        Ok(swapchain.unwrap_or_else(|_| Err("the driver refuses the window".to_owned())).unwrap_or_else(|reason| {
            logger::warn_once(format_args!("frames are copied to the window slowly: {reason}"));
            through_gdi
        }))
    }
}

struct ThroughGdi {
    window: Handle,
    dib: Dib,
}

impl ThroughGdi {
    fn send(&mut self, frame: Snapshot, framebuffer: &Framebuffer) -> Result {
        self.dib.fill(frame, framebuffer)?;
        // SAFETY: any handle is allowed. The program's own device context may have any mapping, so this is another.
        unsafe {
            let dc = GetDCEx(raw(self.window), raw(Handle::NULL), DCX_CACHE | DCX_CLIPCHILDREN | DCX_CLIPSIBLINGS);
            self.dib.draw(Handle(dc.addr()));
            ReleaseDC(raw(self.window), dc);
        }
        Ok(())
    }
}

impl Output for ThroughGdi {
    fn show(&mut self, framebuffer: &Framebuffer) -> Result {
        self.send(framebuffer.snapshot()?, framebuffer)
    }

    fn swap(&mut self, gl: &mut Context, framebuffer: &Framebuffer) -> Result {
        self.send(gl.swap_and_snapshot()?, framebuffer)
    }
}

struct SurfaceTarget(Handle);

impl rwh::HasDisplayHandle for SurfaceTarget {
    fn display_handle(&self) -> Result<rwh::DisplayHandle<'_>, rwh::HandleError> {
        Ok(rwh::DisplayHandle::windows())
    }
}

impl rwh::HasWindowHandle for SurfaceTarget {
    fn window_handle(&self) -> Result<rwh::WindowHandle<'_>, rwh::HandleError> {
        let window = NonZeroIsize::new(self.0.0 as isize).ok_or(rwh::HandleError::Unavailable)?;
        let mut handle = rwh::Win32WindowHandle::new(window);
        // SAFETY: null names the program. A driver answers a window that is gone with a lost surface.
        unsafe {
            handle.hinstance = NonZeroIsize::new(GetModuleHandleW(std::ptr::null()).addr() as isize);
            Ok(rwh::WindowHandle::borrow_raw(handle.into()))
        }
    }
}
