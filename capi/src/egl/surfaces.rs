//! Window, pixmap and pbuffer surfaces.

use std::ffi::c_void;
use std::sync::Arc;

use x11_dl::xlib::XID;

use super::display::{self, Display};
use super::platform::WindowSystem;
use super::tex_image::TexImage;
use super::{Boolean, Result, answer, call, command, configs, contexts, ensure, own};
use crate::memory::attribute_pairs;
use crate::system::{self, Config, Drawable, DrawableKind, Handle};
use crate::tokens::*;
use crate::wayland::{self, Refusal};
use crate::x11::{self, XDrawable};

/// What a surface shows its frames in.
#[derive(Clone)]
enum Native {
    Nothing,
    XPixmap(XID),
    XWindow(XID, Arc<x11::Window>),
    Wayland(Arc<wayland::Window>),
}

#[derive(Clone)]
pub struct Surface {
    pub drawable: Arc<Drawable>,
    native: Native,
    pub tex_image: TexImage,
    /// What the program asked for. Contexts draw into the back buffer all the same, as EGL allows.
    render_buffer: i32,
    /// The back buffer survives a swap either way.
    swap_behavior: i32,
}

impl Surface {
    /// Whether its window's XID had passed to another when the size was last asked for.
    pub fn is_replaced(&self) -> bool {
        matches!(&self.native, Native::XWindow(_, window) if window.is_replaced())
    }

    /// To be called when its handle is destroyed. It may stay current after the program has disconnected.
    pub fn detach(&self) {
        if let Native::Wayland(window) = &self.native {
            window.detach();
        }
    }

    fn has(&self, id: XID) -> bool {
        match &self.native {
            Native::XPixmap(own) => *own == id,
            Native::XWindow(own, window) => *own == id && !self.drawable.is_inherited() && window.is_alive(),
            Native::Nothing | Native::Wayland(_) => false,
        }
    }
}

pub fn find(display: &Display, handle: Handle) -> Result<&Surface> {
    Ok(display.surfaces.get(handle).ok_or(EGL_BAD_SURFACE)?)
}

pub fn get(display: Handle, surface: Handle) -> Result<Surface> {
    display::with(display, |display| find(display, surface).cloned())
}

fn add(display: &mut Display, drawable: Arc<Drawable>, native: Native, render_buffer: i32) -> Handle {
    display.surfaces.insert(Surface {
        drawable,
        native,
        tex_image: TexImage::NONE,
        render_buffer,
        swap_behavior: EGL_BUFFER_PRESERVED,
    })
}

/// Accepts an attribute that every kind of surface takes, if it has its default value.
fn check_common_attribute(name: i32, value: i32) -> Result {
    match name {
        EGL_VG_COLORSPACE | EGL_VG_ALPHA_FORMAT => Ok(()),
        EGL_GL_COLORSPACE => ensure(value == EGL_GL_COLORSPACE_LINEAR, EGL_BAD_MATCH),
        _ => Err(EGL_BAD_ATTRIBUTE.into()),
    }
}

/// How a call names a window or pixmap.
#[derive(Clone, Copy)]
enum NativeName {
    Plain(*mut c_void),
    /// The platform functions take a pointer to an XID, but a `wl_egl_window` as it is.
    OfPlatform(*mut c_void),
}

/// # Safety
/// The name is null or valid.
unsafe fn create_native(
    kind: DrawableKind,
    display: Handle,
    config: Handle,
    name: NativeName,
    attributes: impl Iterator<Item = (i32, i32)>,
) -> Handle {
    let is_window = kind == DrawableKind::Window;
    let create = |display: &mut Display| {
        ensure(!matches!(display.system, WindowSystem::None), bad_native(is_window))?;
        let config = configs::find(config)?;
        let mut render_buffer = if is_window { EGL_BACK_BUFFER } else { EGL_SINGLE_BUFFER };
        for (name, value) in attributes {
            match (name, value) {
                (EGL_RENDER_BUFFER, EGL_BACK_BUFFER | EGL_SINGLE_BUFFER) if is_window => render_buffer = value,
                _ => check_common_attribute(name, value)?,
            }
        }
        // SAFETY: the caller's promise.
        let (native, drawable) = unsafe {
            match (display.system.wayland(), name) {
                (Some(_), _) if !is_window => return Err(EGL_BAD_PARAMETER.into()),
                (Some(connection), NativeName::Plain(window) | NativeName::OfPlatform(window)) => {
                    match wayland::Window::attach(connection, window, config) {
                        Ok((window, drawable)) => (Native::Wayland(window), drawable),
                        Err(Refusal::NoWindow) => return Err(EGL_BAD_NATIVE_WINDOW.into()),
                        Err(Refusal::NoSurface) => return Err(EGL_BAD_ALLOC.into()),
                    }
                }
                (None, NativeName::Plain(id)) => attach_on_x11(display, is_window, id.addr() as XID, config)?,
                (None, NativeName::OfPlatform(at)) => {
                    let id = crate::memory::get(at.cast::<XID>());
                    attach_on_x11(display, is_window, id.unwrap_or_default(), config)?
                }
            }
        };
        Ok(add(display, drawable, native, render_buffer))
    };
    call(|_| display::with(display, create))
}

fn bad_native(is_window: bool) -> i32 {
    if is_window { EGL_BAD_NATIVE_WINDOW } else { EGL_BAD_NATIVE_PIXMAP }
}

fn attach_on_x11(display: &Display, is_window: bool, id: XID, config: Config) -> Result<(Native, Arc<Drawable>)> {
    let native = XDrawable::new(&display.system.x11().ok_or(bad_native(is_window))?.0, id);
    ensure(if is_window { native.window_visual().is_some() } else { native.is_pixmap() }, bad_native(is_window))?;
    ensure(native.layout().is_some(), EGL_BAD_MATCH)?;
    ensure(!display.surfaces.values().any(|surface| surface.has(id)), EGL_BAD_ALLOC)?;
    display.system.open_device()?;
    Ok(match is_window {
        true => {
            x11::Window::attach(native, config).map(|(window, drawable)| (Native::XWindow(id, window), drawable))?
        }
        false => (Native::XPixmap(id), native.attach_pixmap(config)?),
    })
}

macro_rules! native_constructors {
    ($($kind:ident: extern "C" fn $plain:ident, extern "C" fn $platform:ident, extern "C" fn $extension:ident;)+) => {$(
        native_constructors!($plain, $kind, Plain, i32);
        native_constructors!($platform, $kind, OfPlatform, isize);
        native_constructors!($extension, $kind, OfPlatform, i32);
    )+};
    ($function:ident, $kind:ident, $name:ident, $attribute:ty) => {
        pub unsafe extern "C" fn $function(
            display: Handle,
            config: Handle,
            native: *mut c_void,
            attributes: *const $attribute,
        ) -> Handle {
            // SAFETY: the entry point's contract.
            unsafe {
                let pairs = attribute_pairs(attributes, EGL_NONE as $attribute);
                let pairs = pairs.map(|(name, value)| (name as i32, value as i32));
                create_native(DrawableKind::$kind, display, config, NativeName::$name(native), pairs)
            }
        }
    };
}

native_constructors! {
    Window:
        extern "C" fn eglCreateWindowSurface,
        extern "C" fn eglCreatePlatformWindowSurface,
        extern "C" fn eglCreatePlatformWindowSurfaceEXT;
    Pixmap:
        extern "C" fn eglCreatePixmapSurface,
        extern "C" fn eglCreatePlatformPixmapSurface,
        extern "C" fn eglCreatePlatformPixmapSurfaceEXT;
}

pub unsafe extern "C" fn eglCreatePbufferSurface(display: Handle, config: Handle, attributes: *const i32) -> Handle {
    let create = |display: &mut Display| {
        let config = configs::find(config)?;
        let (mut size, mut largest, mut image, mut target) = ([0; 2], false, TexImage::NONE, EGL_NO_TEXTURE);
        // SAFETY: the entry point's contract.
        for (name, value) in unsafe { attribute_pairs(attributes, EGL_NONE) } {
            let side = u32::try_from(value).map_err(|_| EGL_BAD_PARAMETER);
            match (name, value) {
                (EGL_WIDTH, _) => size[0] = side?,
                (EGL_HEIGHT, _) => size[1] = side?,
                (EGL_LARGEST_PBUFFER, _) => largest = value != 0,
                (EGL_TEXTURE_FORMAT, EGL_NO_TEXTURE | EGL_TEXTURE_RGB | EGL_TEXTURE_RGBA) => image.format = value,
                (EGL_TEXTURE_TARGET, EGL_NO_TEXTURE | EGL_TEXTURE_2D) => target = value,
                (EGL_MIPMAP_TEXTURE, _) => image.has_mipmaps = value != 0,
                _ => check_common_attribute(name, value)?,
            }
        }
        ensure((image.format == EGL_NO_TEXTURE) == (target == EGL_NO_TEXTURE), EGL_BAD_MATCH)?;
        if target != EGL_NO_TEXTURE {
            ensure(largest || size.iter().all(|&side| side <= TexImage::MAX_SIDE), EGL_BAD_ALLOC)?;
            size = size.map(|side| side.min(TexImage::MAX_SIDE));
        }
        display.system.open_device()?;
        let handle = add(display, Drawable::pbuffer(config, size, largest)?, Native::Nothing, EGL_BACK_BUFFER);
        display.surfaces.get_mut(handle).ok_or(EGL_BAD_ALLOC)?.tex_image = image;
        Ok(handle)
    };
    call(|_| display::with(display, create))
}

/// Only OpenVG has such buffers.
pub extern "C" fn eglCreatePbufferFromClientBuffer(display: Handle) -> Handle {
    call(|_| display::with(display, |_| Err(EGL_BAD_PARAMETER.into())))
}

pub extern "C" fn eglDestroySurface(display: Handle, surface: Handle) -> Boolean {
    let destroy = |display: &mut Display| Ok(display.surfaces.remove(surface).ok_or(EGL_BAD_SURFACE)?);
    command(|_| display::with(display, destroy).map(|surface| surface.detach()))
}

pub unsafe extern "C" fn eglQuerySurface(display: Handle, surface: Handle, name: i32, out: *mut i32) -> Boolean {
    command(|current| {
        let Surface { drawable, render_buffer, swap_behavior, tex_image, .. } = get(display, surface)?;
        let is_pbuffer = drawable.kind == DrawableKind::Pbuffer;
        let value = match name {
            EGL_WIDTH | EGL_HEIGHT => {
                system::refresh(current, &drawable);
                drawable.size()[usize::from(name == EGL_HEIGHT)] as i32
            }
            EGL_CONFIG_ID => drawable.config.id() as i32,
            EGL_RENDER_BUFFER => render_buffer,
            EGL_SWAP_BEHAVIOR => swap_behavior,
            EGL_MULTISAMPLE_RESOLVE => EGL_MULTISAMPLE_RESOLVE_DEFAULT,
            EGL_HORIZONTAL_RESOLUTION | EGL_VERTICAL_RESOLUTION | EGL_PIXEL_ASPECT_RATIO => -1,
            EGL_GL_COLORSPACE => EGL_GL_COLORSPACE_LINEAR,
            EGL_VG_COLORSPACE => EGL_VG_COLORSPACE_sRGB,
            EGL_VG_ALPHA_FORMAT => EGL_VG_ALPHA_FORMAT_NONPRE,
            EGL_LARGEST_PBUFFER | EGL_TEXTURE_FORMAT..=EGL_MIPMAP_LEVEL if !is_pbuffer => return Ok(()),
            EGL_LARGEST_PBUFFER => drawable.wants_largest.into(),
            EGL_TEXTURE_TARGET if tex_image.format != EGL_NO_TEXTURE => EGL_TEXTURE_2D,
            EGL_TEXTURE_FORMAT | EGL_TEXTURE_TARGET => tex_image.format,
            EGL_MIPMAP_TEXTURE => tex_image.has_mipmaps.into(),
            EGL_MIPMAP_LEVEL => 0,
            _ => return Err(EGL_BAD_ATTRIBUTE.into()),
        };
        // SAFETY: the entry point's contract.
        unsafe { answer(out, value) }
    })
}

pub extern "C" fn eglSurfaceAttrib(display: Handle, surface: Handle, name: i32, value: i32) -> Boolean {
    let set = |display: &mut Display| {
        let surface = display.surfaces.get_mut(surface).ok_or(EGL_BAD_SURFACE)?;
        match (name, value) {
            (EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED | EGL_BUFFER_DESTROYED) => surface.swap_behavior = value,
            (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_DEFAULT) | (EGL_MIPMAP_LEVEL, 0) => {}
            (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_BOX) => return Err(EGL_BAD_MATCH.into()),
            (EGL_SWAP_BEHAVIOR | EGL_MULTISAMPLE_RESOLVE | EGL_MIPMAP_LEVEL, _) => return Err(EGL_BAD_PARAMETER.into()),
            _ => return Err(EGL_BAD_ATTRIBUTE.into()),
        }
        Ok(())
    };
    command(|_| display::with(display, set))
}

pub extern "C" fn eglSwapBuffers(display: Handle, surface: Handle) -> Boolean {
    command(|current| {
        let drawable = get(display, surface)?.drawable;
        ensure(contexts::binding(current)[2] == surface, EGL_BAD_SURFACE)?;
        match drawable.kind {
            DrawableKind::Window => system::swap_buffers(current, &drawable),
            _ => own(current).into_iter().for_each(|current| current.session.submit()),
        }
        Ok(())
    })
}

pub extern "C" fn eglSwapInterval(display: Handle, interval: i32) -> Boolean {
    command(|current| {
        display::with(display, |_| Ok(()))?;
        let drawable = own(current).ok_or(EGL_BAD_CONTEXT)?.session.draw_drawable().ok_or(EGL_BAD_SURFACE)?;
        drawable.set_swap_interval(interval.max(0) as u32);
        Ok(())
    })
}

pub extern "C" fn eglCopyBuffers(display: Handle, surface: Handle, id: XID) -> Boolean {
    command(|current| {
        let drawable = get(display, surface)?.drawable;
        let (server, _) = display::with(display, |display| Ok(display.system.x11()))?.ok_or(EGL_BAD_NATIVE_PIXMAP)?;
        let pixmap = XDrawable::new(&server, id);
        ensure(pixmap.is_pixmap(), EGL_BAD_NATIVE_PIXMAP)?;
        ensure(pixmap.layout().is_some() && pixmap.size() == Some(drawable.size()), EGL_BAD_MATCH)?;
        own(current).into_iter().for_each(|current| current.session.submit());
        Ok(pixmap.copy_from(&drawable.framebuffer)?)
    })
}
