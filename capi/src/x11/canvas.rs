//! Memory that is shared with the X server, on a connection of our own, from which pictures go into windows.

use std::error::Error;

use memmap2::MmapMut;
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::shm::{self, ConnectionExt as _};
use x11rb::protocol::xproto::{ConnectionExt as _, ImageFormat};
use x11rb::rust_connection::RustConnection;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

pub(super) struct Canvas {
    connection: RustConnection,
    segment: shm::Seg,
    memory: MmapMut,
}

impl Canvas {
    /// `None` where the driver's own way is as good: it keeps time with a server that has DRI3,
    /// and no memory is shared with one on another machine.
    pub fn open(display: &str) -> Option<Self> {
        let (connection, _) =
            RustConnection::connect(Some(Some(display).filter(|name| name.starts_with(':'))?)).ok()?;
        if connection.extension_information("DRI3").ok()?.is_some() {
            return None;
        }
        let (segment, memory) = share(&connection, 1).ok()?;
        Some(Self { connection, segment, memory })
    }

    /// Room for an image.
    pub fn bytes(&mut self, bytes: usize) -> Result<&mut [u8]> {
        if bytes > self.memory.len() {
            let (segment, memory) = share(&self.connection, bytes)?;
            self.connection.shm_detach(self.segment)?.ignore_error();
            (self.segment, self.memory) = (segment, memory);
        }
        Ok(&mut self.memory[..bytes])
    }

    /// Draws the picture, and waits until the server has. A window that is gone is no error.
    pub fn put(&self, window: u32, depth: u8, size: [u32; 2]) -> Result {
        let (x, [width, height]) = (&self.connection, size.map(|side| side as u16));
        let (gc, format) = (x.generate_id()?, ImageFormat::Z_PIXMAP.into());
        x.create_gc(gc, window, &Default::default())?.ignore_error();
        x.shm_put_image(window, gc, width, height, 0, 0, width, height, 0, 0, depth, format, false, self.segment, 0)?
            .ignore_error();
        x.free_gc(gc)?.ignore_error();
        x.get_input_focus()?.reply()?;
        Ok(())
    }
}

fn share(connection: &RustConnection, bytes: usize) -> Result<(shm::Seg, MmapMut)> {
    let segment = connection.generate_id()?;
    let file = connection.shm_create_segment(segment, bytes.try_into()?, false)?.reply()?.shm_fd;
    // SAFETY: the server keeps the segment's size, and only reads it.
    Ok((segment, unsafe { MmapMut::map_mut(&file) }?))
}
