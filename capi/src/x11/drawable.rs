//! An X window or pixmap of the program's, which may be destroyed at any time.
//!
//! Its requests go through xcb, where an error comes back to the caller and not to the program's handler.

use std::num::NonZeroU32;
use std::ptr::NonNull;
use std::sync::Arc;

use texenv::wgpu::rwh;
use x11_dl::xlib::XID;
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::xproto::{ConnectionExt, GetGeometryReply, ImageFormat, Visualid};

use super::Server;
use super::pixels::Layout;

#[derive(Clone)]
pub struct XDrawable {
    pub server: Arc<Server>,
    pub(super) id: u32,
}

impl XDrawable {
    pub fn new(server: &Arc<Server>, id: XID) -> Self {
        Self { server: server.clone(), id: id.try_into().unwrap_or(x11rb::NONE) }
    }

    /// `None` if there is no such drawable.
    pub fn size(&self) -> Option<[u32; 2]> {
        self.geometry().map(|geometry| [geometry.width.into(), geometry.height.into()])
    }

    /// `None` if there is no such window.
    pub fn window_visual(&self) -> Option<Visualid> {
        self.server.ask(|x| Ok(x.get_window_attributes(self.id)?.reply()?.visual))
    }

    pub fn is_pixmap(&self) -> bool {
        self.geometry().is_some() && self.window_visual().is_none()
    }

    /// `None` if there is no such drawable, or frames cannot be shown in it.
    pub fn layout(&self) -> Option<Layout> {
        let mut visuals = self.server.screens().iter().flat_map(|screen| &screen.visuals);
        if let Some(id) = self.window_visual() {
            return visuals.find(|visual| visual.id == id).map(|visual| visual.layout);
        }
        let depth = self.geometry()?.depth;
        let usual =
            || self.server.ask(|x| Ok(Layout::new(x.setup(), depth, Layout::RGB_888).filter(|_| depth >= 24)))?;
        visuals.map(|visual| visual.layout).find(|layout| layout.depth == depth).or_else(usual)
    }

    fn geometry(&self) -> Option<GetGeometryReply> {
        self.server.ask(|x| Ok(x.get_geometry(self.id)?.reply()?))
    }

    /// Draws rows of `0xAARRGGBB` pixels, the top one first.
    pub(super) fn put_image(&self, layout: Layout, pixels: &[u32], width: u32, is_opaque: bool) {
        const HEADER_BYTES: usize = 32;
        let row_bytes = layout.row_bytes(width);
        let mut image = vec![0; pixels.len() / width as usize * row_bytes];
        for (row, out) in pixels.chunks(width as usize).zip(image.chunks_mut(row_bytes)) {
            layout.encode(row.iter().copied(), is_opaque, out);
        }
        self.server.ask(|x| {
            let (gc, most_rows) = (x.generate_id()?, ((x.maximum_request_bytes() - HEADER_BYTES) / row_bytes).max(1));
            x.create_gc(gc, self.id, &Default::default())?.ignore_error();
            for (index, rows) in image.chunks(most_rows * row_bytes).enumerate() {
                let (height, top) = ((rows.len() / row_bytes) as u16, (index * most_rows) as i16);
                x.put_image(ImageFormat::Z_PIXMAP, self.id, gc, width as u16, height, 0, top, 0, layout.depth, rows)?
                    .ignore_error();
            }
            x.free_gc(gc)?.ignore_error();
            Ok(x.flush()?)
        });
    }

    /// The `0xAARRGGBB` pixels of the top left part of a pixmap, the top row first.
    pub(super) fn get_image(&self, layout: Layout, size: [u32; 2]) -> Option<Vec<u32>> {
        let [width, height] = size.map(|side| side as u16);
        let image = self
            .server
            .ask(|x| Ok(x.get_image(ImageFormat::Z_PIXMAP, self.id, 0, 0, width, height, !0)?.reply()?))?;
        Some(
            image
                .data
                .chunks(layout.row_bytes(size[0]))
                .flat_map(|row| layout.decode(row).take(width.into()))
                .collect(),
        )
    }
}

impl rwh::HasDisplayHandle for XDrawable {
    fn display_handle(&self) -> Result<rwh::DisplayHandle<'_>, rwh::HandleError> {
        let connection = self.server.ask(|x| Ok(NonNull::new(x.get_raw_xcb_connection())));
        let handle =
            rwh::XcbDisplayHandle::new(connection.ok_or(rwh::HandleError::Unavailable)?, self.server.default_screen);
        // SAFETY: a surface is a dependent of its server, so it is dropped before the connection closes.
        Ok(unsafe { rwh::DisplayHandle::borrow_raw(handle.into()) })
    }
}

impl rwh::HasWindowHandle for XDrawable {
    fn window_handle(&self) -> Result<rwh::WindowHandle<'_>, rwh::HandleError> {
        let window = NonZeroU32::new(self.id).ok_or(rwh::HandleError::Unavailable)?;
        // SAFETY: an XID is no pointer; a dead one is only an X error.
        Ok(unsafe { rwh::WindowHandle::borrow_raw(rwh::XcbWindowHandle::new(window).into()) })
    }
}
