//! An X window or pixmap of the program's, which may be destroyed at any time.

use std::num::NonZeroU32;
use std::ptr::{NonNull, null_mut};
use std::sync::Arc;

use texenv::wgpu::rwh;
use x11_dl::xlib::{self, VisualID, XID};

use super::Server;
use super::libraries::Request;

#[derive(Clone)]
pub struct XDrawable {
    pub server: Arc<Server>,
    pub id: XID,
}

impl XDrawable {
    /// `None` if there is no such drawable.
    pub fn size(&self) -> Option<[u32; 2]> {
        Some(self.ask(&self.server.libraries.geometry)?.size.map(u32::from))
    }

    /// `None` if there is no such window.
    pub fn window_visual(&self) -> Option<VisualID> {
        Some(self.ask(&self.server.libraries.window_attributes)?.visual.into())
    }

    /// `None` if there is no such pixmap.
    pub fn pixmap_depth(&self) -> Option<u8> {
        self.depth().filter(|_| self.window_visual().is_none())
    }

    /// `None` if there is no such drawable.
    pub fn depth(&self) -> Option<u8> {
        Some(self.ask(&self.server.libraries.geometry)?.depth)
    }

    fn ask<Reply: Copy>(&self, request: &Request<Reply>) -> Option<Reply> {
        let id = u32::try_from(self.id).ok().filter(|_| self.server.is_open())?;
        // SAFETY: the connection is open.
        unsafe { request.send(self.server.connection, id) }
    }

    /// Draws rows of `0xAARRGGBB` pixels, the top one first, into a drawable of 24 or 32 bits.
    pub fn put_image(&self, pixels: &[u32], [width, height]: [u32; 2]) -> Option<()> {
        assert_eq!(pixels.len(), width as usize * height as usize);
        let (depth, (xlib, display)) = (self.depth()?, self.server.xlib()?);
        // SAFETY: the display is open, and the image describes `pixels`, which Xlib only reads.
        unsafe {
            let mut image = xlib::XImage {
                width: width as i32,
                height: height as i32,
                format: xlib::ZPixmap,
                data: pixels.as_ptr().cast_mut().cast(),
                byte_order: if cfg!(target_endian = "little") { xlib::LSBFirst } else { xlib::MSBFirst },
                bitmap_unit: 32,
                bitmap_pad: 32,
                depth: depth.into(),
                bits_per_pixel: 32,
                ..std::mem::zeroed()
            };
            ((xlib.XInitImage)(&mut image) != 0).then_some(())?;
            let gc = (xlib.XCreateGC)(display, self.id, 0, null_mut());
            (xlib.XPutImage)(display, self.id, gc, &mut image, 0, 0, 0, 0, width, height);
            (xlib.XFreeGC)(display, gc);
            (xlib.XFlush)(display);
        }
        Some(())
    }

    /// The pixel values of the top left part of a pixmap, the top row first.
    pub fn get_image(&self, [width, height]: [u32; 2]) -> Option<Vec<u32>> {
        let (xlib, display) = self.server.xlib()?;
        // SAFETY: the display is open, and every position lies in the image.
        unsafe {
            let image = NonNull::new((xlib.XGetImage)(display, self.id, 0, 0, width, height, !0, xlib::ZPixmap))?;
            let row = |y| (0..width as i32).map(move |x| (xlib.XGetPixel)(image.as_ptr(), x, y) as u32);
            let pixels = (0..height as i32).flat_map(row).collect();
            (xlib.XDestroyImage)(image.as_ptr());
            Some(pixels)
        }
    }
}

impl rwh::HasDisplayHandle for XDrawable {
    fn display_handle(&self) -> Result<rwh::DisplayHandle<'_>, rwh::HandleError> {
        let handle = rwh::XcbDisplayHandle::new(NonNull::new(self.server.connection), self.server.default_screen);
        // SAFETY: a surface is a dependent of its server, so it is dropped before the connection closes.
        Ok(unsafe { rwh::DisplayHandle::borrow_raw(handle.into()) })
    }
}

impl rwh::HasWindowHandle for XDrawable {
    fn window_handle(&self) -> Result<rwh::WindowHandle<'_>, rwh::HandleError> {
        let window = NonZeroU32::new(self.id as u32).ok_or(rwh::HandleError::Unavailable)?;
        // SAFETY: an XID is no pointer; a dead one is only an X error.
        Ok(unsafe { rwh::WindowHandle::borrow_raw(rwh::XcbWindowHandle::new(window).into()) })
    }
}
