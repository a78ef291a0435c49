//! Window, pixmap and pbuffer surfaces.

use std::sync::Arc;

use x11_dl::xlib::XID;

use super::display::{self, Display, wide_attribute_pairs};
use super::{Boolean, Result, answer, call, command, configs, contexts, ensure, own};
use crate::memory::attribute_pairs;
use crate::system::{self, Drawable, DrawableKind, Handle};
use crate::tokens::*;
use crate::x11::XDrawable;

#[derive(Clone)]
pub struct Surface {
    pub drawable: Arc<Drawable>,
    /// The window or pixmap.
    native: Option<XID>,
    /// What the program asked for. Contexts draw into the back buffer all the same, as EGL allows.
    render_buffer: i32,
    /// The back buffer survives a swap either way.
    swap_behavior: i32,
}

pub fn find(display: &Display, handle: Handle) -> Result<&Surface> {
    Ok(display.surfaces.get(handle).ok_or(EGL_BAD_SURFACE)?)
}

fn get(display: Handle, surface: Handle) -> Result<Surface> {
    display::with(display, |display| find(display, surface).cloned())
}

fn add(display: &mut Display, drawable: Arc<Drawable>, native: Option<XID>, render_buffer: i32) -> Handle {
    display.surfaces.insert(Surface { drawable, native, render_buffer, swap_behavior: EGL_BUFFER_PRESERVED })
}

/// Accepts an attribute that every kind of surface takes, if it has its default value.
fn check_common_attribute(name: i32, value: i32) -> Result {
    match name {
        EGL_VG_COLORSPACE | EGL_VG_ALPHA_FORMAT => Ok(()),
        EGL_GL_COLORSPACE => ensure(value == EGL_GL_COLORSPACE_LINEAR, EGL_BAD_MATCH),
        _ => Err(EGL_BAD_ATTRIBUTE.into()),
    }
}

fn create_native(
    kind: DrawableKind,
    display: Handle,
    config: Handle,
    id: XID,
    attributes: impl Iterator<Item = (i32, i32)>,
) -> Handle {
    let is_window = kind == DrawableKind::Window;
    let bad_native = if is_window { EGL_BAD_NATIVE_WINDOW } else { EGL_BAD_NATIVE_PIXMAP };
    let create = |display: &mut Display| {
        let (server, _) = display.x11.clone().ok_or(bad_native)?;
        let config = configs::find(config)?;
        let mut render_buffer = if is_window { EGL_BACK_BUFFER } else { EGL_SINGLE_BUFFER };
        for (name, value) in attributes {
            match (name, value) {
                (EGL_RENDER_BUFFER, EGL_BACK_BUFFER | EGL_SINGLE_BUFFER) if is_window => render_buffer = value,
                _ => check_common_attribute(name, value)?,
            }
        }
        let native = XDrawable { server, id };
        let matches = match is_window {
            true => native.window_visual().map(|id| native.server.screens().iter().any(|each| each.contains(id))),
            false => native.pixmap_depth().map(|depth| depth == 24 || depth == 32),
        };
        ensure(matches.ok_or(bad_native)?, EGL_BAD_MATCH)?;
        let has_it = |surface: &Surface| surface.native == Some(id);
        ensure(display.surfaces.find(has_it).is_none(), EGL_BAD_ALLOC)?;
        Ok(add(display, native.attach(kind, config)?, Some(id), render_buffer))
    };
    call(|_| display::with(display, create))
}

/// The platform functions take a pointer to the XID.
///
/// # Safety
/// `id` is null or valid.
unsafe fn pointed_at(id: *const XID) -> XID {
    // SAFETY: the caller's promise.
    unsafe { crate::memory::get(id) }.unwrap_or_default()
}

macro_rules! native_constructors {
    ($($kind:ident: extern "C" fn $plain:ident, extern "C" fn $platform:ident, extern "C" fn $extension:ident;)+) => {$(
        #[unsafe(no_mangle)]
        unsafe extern "C" fn $plain(display: Handle, config: Handle, id: XID, list: *const i32) -> Handle {
            // SAFETY: the entry point's contract.
            create_native(DrawableKind::$kind, display, config, id, unsafe { attribute_pairs(list, EGL_NONE) })
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $platform(display: Handle, config: Handle, id: *const XID, list: *const isize) -> Handle {
            // SAFETY: the entry point's contract.
            unsafe { create_native(DrawableKind::$kind, display, config, pointed_at(id), wide_attribute_pairs(list)) }
        }

        #[unsafe(no_mangle)]
        unsafe extern "C" fn $extension(display: Handle, config: Handle, id: *const XID, list: *const i32) -> Handle {
            // SAFETY: the entry point's contract.
            unsafe { $plain(display, config, pointed_at(id), list) }
        }
    )+};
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

#[unsafe(no_mangle)]
unsafe extern "C" fn eglCreatePbufferSurface(display: Handle, config: Handle, attributes: *const i32) -> Handle {
    let create = |display: &mut Display| {
        let config = configs::find(config)?;
        let (mut size, mut largest) = ([0; 2], false);
        // SAFETY: the entry point's contract.
        for (name, value) in unsafe { attribute_pairs(attributes, EGL_NONE) } {
            let side = u32::try_from(value).map_err(|_| EGL_BAD_PARAMETER);
            match (name, value) {
                (EGL_WIDTH, _) => size[0] = side?,
                (EGL_HEIGHT, _) => size[1] = side?,
                (EGL_LARGEST_PBUFFER, _) => largest = value != 0,
                (EGL_TEXTURE_FORMAT | EGL_TEXTURE_TARGET, EGL_NO_TEXTURE) | (EGL_MIPMAP_TEXTURE, 0) => {}
                _ => check_common_attribute(name, value)?,
            }
        }
        Ok(add(display, Drawable::pbuffer(config, size, largest)?, None, EGL_BACK_BUFFER))
    };
    call(|_| display::with(display, create))
}

#[unsafe(no_mangle)]
extern "C" fn eglDestroySurface(display: Handle, surface: Handle) -> Boolean {
    command(|_| display::with(display, |display| ensure(display.surfaces.remove(surface).is_some(), EGL_BAD_SURFACE)))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn eglQuerySurface(display: Handle, surface: Handle, name: i32, out: *mut i32) -> Boolean {
    command(|current| {
        let Surface { drawable, render_buffer, swap_behavior, .. } = get(display, surface)?;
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
            EGL_TEXTURE_FORMAT | EGL_TEXTURE_TARGET => EGL_NO_TEXTURE,
            EGL_MIPMAP_TEXTURE | EGL_MIPMAP_LEVEL => 0,
            _ => return Err(EGL_BAD_ATTRIBUTE.into()),
        };
        // SAFETY: the entry point's contract.
        unsafe { answer(out, value) }
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglSurfaceAttrib(display: Handle, surface: Handle, name: i32, value: i32) -> Boolean {
    let set = |display: &mut Display| {
        let surface = display.surfaces.get_mut(surface).ok_or(EGL_BAD_SURFACE)?;
        match (name, value) {
            (EGL_SWAP_BEHAVIOR, EGL_BUFFER_PRESERVED | EGL_BUFFER_DESTROYED) => surface.swap_behavior = value,
            (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_DEFAULT) => {}
            (EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_BOX) => return Err(EGL_BAD_MATCH.into()),
            (EGL_SWAP_BEHAVIOR | EGL_MULTISAMPLE_RESOLVE | EGL_MIPMAP_LEVEL, _) => return Err(EGL_BAD_PARAMETER.into()),
            _ => return Err(EGL_BAD_ATTRIBUTE.into()),
        }
        Ok(())
    };
    command(|_| display::with(display, set))
}

/// Only OpenGL ES binds a pbuffer as a texture.
#[unsafe(no_mangle)]
extern "C" fn eglBindTexImage(display: Handle, surface: Handle, _buffer: i32) -> Boolean {
    command(|_| get(display, surface).and(Err(EGL_BAD_MATCH.into())))
}

#[unsafe(no_mangle)]
extern "C" fn eglReleaseTexImage(display: Handle, surface: Handle, buffer: i32) -> Boolean {
    eglBindTexImage(display, surface, buffer)
}

#[unsafe(no_mangle)]
extern "C" fn eglSwapBuffers(display: Handle, surface: Handle) -> Boolean {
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

#[unsafe(no_mangle)]
extern "C" fn eglSwapInterval(display: Handle, interval: i32) -> Boolean {
    command(|current| {
        display::with(display, |_| Ok(()))?;
        let drawable = own(current).ok_or(EGL_BAD_CONTEXT)?.session.draw_drawable().ok_or(EGL_BAD_SURFACE)?;
        drawable.set_swap_interval(interval.max(0) as u32);
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn eglCopyBuffers(display: Handle, surface: Handle, id: XID) -> Boolean {
    command(|current| {
        let drawable = get(display, surface)?.drawable;
        let (server, _) = display::with(display, |display| Ok(display.x11.clone()))?.ok_or(EGL_BAD_NATIVE_PIXMAP)?;
        let pixmap = XDrawable { server, id };
        let depth = pixmap.pixmap_depth().ok_or(EGL_BAD_NATIVE_PIXMAP)?;
        ensure(matches!(depth, 24 | 32) && pixmap.size() == Some(drawable.size()), EGL_BAD_MATCH)?;
        own(current).into_iter().for_each(|current| current.session.submit());
        Ok(pixmap.copy_from(&drawable.framebuffer)?)
    })
}
