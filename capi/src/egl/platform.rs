//! The window systems that a display can stand on.

use std::ffi::c_void;
use std::ptr::{NonNull, with_exposed_provenance_mut};
use std::sync::Arc;

use super::{Result, devices, ensure};
use crate::system::{self, Config};
use crate::tokens::*;
use crate::x11::{self, Server, Visual};
use crate::{loader, memory};

/// What the program asked for. An address is 0 for `EGL_DEFAULT_DISPLAY`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Platform {
    /// The address of the Xlib display, and the screen if one was named.
    X11(usize, Option<i32>),
    /// The address of the `wl_display`.
    Wayland(usize),
    Device,
    Surfaceless,
    /// X11 if there is a server, or else surfaceless.
    Any,
}

impl Platform {
    pub fn named(platform: i32, native: *mut c_void, attributes: &[(i32, i32)]) -> Result<Self> {
        let address = native.expose_provenance();
        let platform = match (platform, attributes) {
            (EGL_PLATFORM_X11_KHR, &[(EGL_PLATFORM_X11_SCREEN_KHR, screen)]) => {
                return Ok(Self::X11(address, Some(screen)));
            }
            (EGL_PLATFORM_X11_KHR, _) => Self::X11(address, None),
            (EGL_PLATFORM_WAYLAND_KHR, _) => Self::Wayland(address),
            (EGL_PLATFORM_DEVICE_EXT, _) if address == devices::handle().0 || address == 0 => Self::Device,
            (EGL_PLATFORM_SURFACELESS_MESA, _) if address == 0 => Self::Surfaceless,
            _ => return Err(EGL_BAD_PARAMETER.into()),
        };
        ensure(attributes.is_empty(), EGL_BAD_ATTRIBUTE).map(|()| platform)
    }

    /// The platform of `eglGetDisplay`, which is not told what its pointer is. `None` for a GBM device.
    ///
    /// # Safety
    /// `native` is null or a native display.
    pub unsafe fn guess(native: *mut c_void) -> Option<Self> {
        let address = native.expose_provenance();
        if address == devices::handle().0 {
            return Some(Self::Device);
        }
        // SAFETY: each kind of native display starts with a pointer, and two of them with one to an exported symbol.
        let Some(first_field) = (unsafe { memory::get(native.cast::<*const c_void>()) }) else {
            return Some(match std::env::var("EGL_PLATFORM").as_deref() {
                Ok("surfaceless") => Self::Surfaceless,
                Ok("device") => Self::Device,
                Ok("wayland") => Self::Wayland(0),
                Ok("x11") => Self::X11(0, None),
                _ => Self::Any,
            });
        };
        match loader::symbol_at(first_field).map(|name| name.to_bytes()) {
            Some(b"wl_display_interface") => Some(Self::Wayland(address)),
            Some(b"gbm_create_device") => None,
            _ => Some(Self::X11(address, None)),
        }
    }

    /// # Safety
    /// The native display is open.
    pub unsafe fn connect(self) -> Result<WindowSystem> {
        let system = match self {
            Self::Any if Server::open_default().is_some() => WindowSystem::X11(None, None),
            Self::X11(0, screen) => WindowSystem::X11(None, screen),
            Self::X11(address, screen) => {
                // SAFETY: the caller's promise.
                let server = unsafe { Server::of(with_exposed_provenance_mut(address)) };
                WindowSystem::X11(Some(server.ok_or(EGL_NOT_INITIALIZED)?), screen)
            }
            // A window needs its own connection, so the default display of Wayland could never have one.
            Self::Any | Self::Device | Self::Surfaceless | Self::Wayland(0) => return Ok(WindowSystem::None),
            Self::Wayland(address) => return Ok(WindowSystem::Wayland(address)),
        };
        let has_screen = system.x11().is_some_and(|(server, screen)| server.screen(screen).is_some());
        ensure(has_screen, EGL_NOT_INITIALIZED).map(|()| system)
    }
}

/// What an initialised display is connected to.
pub enum WindowSystem {
    None,
    /// The program's connection, or else the library's own, and the screen unless it is the default one.
    X11(Option<Arc<Server>>, Option<i32>),
    Wayland(usize),
}

impl WindowSystem {
    /// The server and the screen.
    pub fn x11(&self) -> Option<(Arc<Server>, i32)> {
        let Self::X11(server, screen) = self else { return None };
        let server = server.clone().or_else(Server::open_default)?;
        Some((server.clone(), screen.unwrap_or(server.default_screen)))
    }

    /// The `wl_display`.
    pub fn wayland(&self) -> Option<NonNull<c_void>> {
        let &Self::Wayland(address) = self else { return None };
        NonNull::new(with_exposed_provenance_mut(address))
    }

    pub fn visual(&self, config: Config) -> Option<Visual> {
        let (server, screen) = self.x11()?;
        server.screen(screen)?.visual_of(config)
    }

    pub fn open_device(&self) -> Result {
        Ok(if matches!(self, Self::X11(..)) { x11::open_device() } else { system::open_device().map(drop) }?)
    }
}
