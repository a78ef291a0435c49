//! Pbuffers as textures (EGL 1.4, section 3.6).
//!
//! The texture gets a copy. Drawing into a bound pbuffer is undefined, but other drivers show it, so the copy is made
//! again when the context that has bound a pbuffer stops drawing there.

use texenv::{ImageTarget, InternalFormat, PixelFormat, PixelType, Pixels, Query, TextureTarget};

use super::surfaces::Surface;
use super::{Boolean, Result, command, contexts, display, ensure, own};
use crate::system::{Current, Handle, Session};
use crate::tokens::*;

/// What a pbuffer was created for, and what it is bound to.
#[derive(Clone, Copy)]
pub struct TexImage {
    pub format: i32,
    pub has_mipmaps: bool,
    /// The context, and the name of its texture.
    bound: Option<(Handle, u32)>,
}

impl TexImage {
    /// No device has a lower limit on textures.
    pub const MAX_SIDE: u32 = 4096;
    pub const NONE: Self = Self { format: EGL_NO_TEXTURE, has_mipmaps: false, bound: None };

    fn internal_format(self) -> InternalFormat {
        if self.format == EGL_TEXTURE_RGB { InternalFormat::Rgb } else { InternalFormat::Rgba }
    }
}

fn bound_texture(session: &Session) -> Result<u32> {
    Ok(session.gl.get(Query::TextureBinding2D).map_err(|_| EGL_BAD_ACCESS)?.int() as u32)
}

/// Runs a command on a texture that the program may no longer have bound.
fn with_texture(session: &mut Session, name: u32, command: impl FnOnce(&mut Session) -> texenv::Result) -> Result {
    let before = bound_texture(session)?;
    let result = session.gl.bind_texture(TextureTarget::Texture2D, name).and_then(|()| command(session));
    Ok(result.and(session.gl.bind_texture(TextureTarget::Texture2D, before)).map_err(|_| EGL_BAD_ALLOC)?)
}

fn copy(session: &mut Session, surface: &Surface, name: u32) -> Result {
    let (format, size) = (surface.tex_image.internal_format(), surface.drawable.size());
    with_texture(session, name, |session| {
        session.reading_from(&surface.drawable, |gl| {
            gl.copy_tex_image_2d(ImageTarget::Texture2D, 0, format, [0, 0], size, 0)
        })
    })
}

/// To be called before the thread's context is given other surfaces.
pub fn update_draw_surface(current: &mut Option<Current>) {
    let [display, context, draw, _] = contexts::binding(current);
    if let Ok(surface) = super::surfaces::get(display, draw)
        && let Some(((_, name), current)) = surface.tex_image.bound.filter(|bound| bound.0 == context).zip(own(current))
    {
        copy(&mut current.session, &surface, name).ok();
    }
}

fn find(display: Handle, surface: Handle, buffer: i32) -> Result<Surface> {
    let surface = super::surfaces::get(display, surface)?;
    ensure(buffer == EGL_BACK_BUFFER, EGL_BAD_PARAMETER)?;
    ensure(surface.drawable.kind == crate::system::DrawableKind::Pbuffer, EGL_BAD_SURFACE)?;
    ensure(surface.tex_image.format != EGL_NO_TEXTURE, EGL_BAD_MATCH).map(|()| surface)
}

fn set_bound(display: Handle, surface: Handle, bound: Option<(Handle, u32)>) -> Result {
    display::with(display, |display| {
        display.surfaces.get_mut(surface).ok_or(EGL_BAD_SURFACE)?.tex_image.bound = bound;
        Ok(())
    })
}

pub extern "C" fn eglBindTexImage(display: Handle, handle: Handle, buffer: i32) -> Boolean {
    command(|current| {
        let (surface, context) = (find(display, handle, buffer)?, contexts::binding(current)[1]);
        ensure(surface.tex_image.bound.is_none(), EGL_BAD_ACCESS)?;
        let Some(Current { session, .. }) = own(current) else { return Ok(()) };
        let name = bound_texture(session)?;
        copy(session, &surface, name)?;
        set_bound(display, handle, Some((context, name)))
    })
}

pub extern "C" fn eglReleaseTexImage(display: Handle, handle: Handle, buffer: i32) -> Boolean {
    command(|current| {
        let (image, context) = (find(display, handle, buffer)?.tex_image, contexts::binding(current)[1]);
        set_bound(display, handle, None)?;
        let Some(((_, name), current)) = image.bound.filter(|bound| bound.0 == context).zip(own(current)) else {
            return Ok(());
        };
        let nothing = Pixels::none(PixelFormat::Rgba, PixelType::UnsignedByte);
        with_texture(&mut current.session, name, |session| {
            session.gl.tex_image_2d(ImageTarget::Texture2D, 0, image.internal_format(), [0, 0], 0, nothing)
        })
    })
}
