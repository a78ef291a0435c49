//! What a device context draws into, and the pixel format that it has been given.

use std::collections::BTreeMap;
use std::sync::Arc;

use windows_sys::Win32::Foundation::{ERROR_INVALID_HANDLE, ERROR_INVALID_PIXEL_FORMAT};

use super::{Bool, Result, TRUE, call, formats};
use crate::system::{self, Config, Current, Drawable, DrawableKind, Global, Handle};
use crate::win32::{Bitmap, MemoryDc, Window};

/// A window's format belongs to the window, which has any number of device contexts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Window(Handle),
    MemoryDc(Handle),
}

enum Place {
    Window(Arc<Window>),
    /// The bitmap that the drawable was made for.
    Bitmap(Option<Bitmap>),
    Pbuffer,
}

struct Surface {
    config: Config,
    place: Place,
    /// Made when a context first draws here.
    drawable: Option<Arc<Drawable>>,
}

static SURFACES: Global<BTreeMap<Key, Surface>> = Global::new(BTreeMap::new());

fn key_of(dc: Handle) -> Result<Key> {
    let window = Window::behind(dc).map(Key::Window);
    Ok(window.or_else(|| MemoryDc::exists(dc).then_some(Key::MemoryDc(dc))).ok_or(ERROR_INVALID_HANDLE)?)
}

impl Surface {
    fn is_alive(&self, key: Key) -> bool {
        match (&self.place, key) {
            (Place::Window(window), _) => window.is_alive(),
            (_, Key::Window(handle) | Key::MemoryDc(handle)) => MemoryDc::exists(handle),
        }
    }

    fn drawable(&mut self, dc: Handle) -> Result<Arc<Drawable>> {
        match &mut self.place {
            Place::Window(window) if self.drawable.is_none() => {
                self.drawable = Some(Drawable::native(DrawableKind::Window, self.config, window.clone())?);
            }
            Place::Bitmap(known) => {
                let bitmap = Bitmap::selected_in(dc).ok_or(ERROR_INVALID_HANDLE)?;
                if *known != Some(bitmap) {
                    self.drawable = Some(Drawable::native(DrawableKind::Pixmap, self.config, Arc::new(bitmap))?);
                    *known = Some(bitmap);
                }
            }
            Place::Window(_) | Place::Pbuffer => {}
        }
        Ok(self.drawable.clone().ok_or(ERROR_INVALID_HANDLE)?)
    }
}

fn with_surface<R>(dc: Handle, work: impl FnOnce(&mut Surface) -> Result<R>) -> Result<R> {
    let (key, mut surfaces) = (key_of(dc)?, SURFACES.lock());
    work(surfaces.get_mut(&key).filter(|surface| surface.is_alive(key)).ok_or(ERROR_INVALID_PIXEL_FORMAT)?)
}

pub fn config(dc: Handle) -> Result<Config> {
    with_surface(dc, |surface| Ok(surface.config))
}

pub fn drawable(dc: Handle) -> Result<Arc<Drawable>> {
    // A driver that starts may call back, and must not find the table locked.
    config(dc)?;
    system::open_device()?;
    with_surface(dc, |surface| surface.drawable(dc))
}

/// The drawable, with a window's present size or what GDI has drawn into a bitmap.
pub fn refreshed_drawable(current: &mut Option<Current>, dc: Handle) -> Result<Arc<Drawable>> {
    let drawable = drawable(dc)?;
    if let Some(current) = current.as_mut().filter(|_| drawable.kind == DrawableKind::Pixmap) {
        current.session.submit();
    }
    drawable.fetch_pixmap();
    system::refresh(current, &drawable);
    Ok(drawable)
}

pub fn add_pbuffer(dc: Handle, drawable: Arc<Drawable>) {
    let surface = Surface { config: drawable.config, place: Place::Pbuffer, drawable: Some(drawable) };
    SURFACES.lock().insert(Key::MemoryDc(dc), surface);
}

/// Frees the framebuffers of all that the program has destroyed. Nothing tells us when it does.
pub fn forget_dead() {
    SURFACES.lock().retain(|&key, surface| surface.is_alive(key));
}

#[unsafe(no_mangle)]
extern "system" fn wglSetPixelFormat(dc: Handle, format: i32, _description: *const u8) -> Bool {
    call(|_| {
        let (key, config) = (key_of(dc)?, formats::config_of(format)?);
        forget_dead();
        let mut surfaces = SURFACES.lock();
        let place = match (key, surfaces.get(&key)) {
            (_, Some(known)) if known.config == config => return Ok(TRUE),
            (Key::Window(window), None) => Place::Window(Window::new(window).into()),
            // It may be a new device context with an old handle.
            (Key::MemoryDc(_), None | Some(Surface { place: Place::Bitmap(_), .. })) => Place::Bitmap(None),
            (_, Some(_)) => return Err(ERROR_INVALID_PIXEL_FORMAT.into()),
        };
        surfaces.insert(key, Surface { config, place, drawable: None });
        Ok(TRUE)
    })
}

#[unsafe(no_mangle)]
extern "system" fn wglGetPixelFormat(dc: Handle) -> i32 {
    call(|_| Ok(config(dc)?.id() as i32))
}
