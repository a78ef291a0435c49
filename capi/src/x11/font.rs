//! The glyphs of an X font as bitmaps.

use std::ptr::{NonNull, null_mut};
use std::sync::Arc;

use x11_dl::xlib::{XChar2b, XCharStruct, XFontStruct, XID, ZPixmap};

use super::Server;
use crate::system::Glyph;

pub struct Font {
    server: Arc<Server>,
    info: NonNull<XFontStruct>,
}

impl Font {
    pub fn query(server: Arc<Server>, id: XID) -> Option<Self> {
        let (xlib, display) = server.xlib()?;
        // SAFETY: the display is open.
        let info = NonNull::new(unsafe { (xlib.XQueryFont)(display, id) })?;
        Some(Self { server, info })
    }

    /// `None` if the font lacks the character.
    pub fn glyph(&self, code: u32) -> Option<Glyph> {
        let [byte1, byte2] = u16::try_from(code).ok()?.to_be_bytes();
        let character = XChar2b { byte1, byte2 };
        let metrics = self.metrics(character)?;
        let span = |from: i32, to: i16| (i32::from(to) - from).max(0) as u32;
        let size = [span(metrics.lbearing.into(), metrics.rbearing), span(-i32::from(metrics.descent), metrics.ascent)];
        let advance = metrics.width.into();
        if size.contains(&0) {
            return Some(Glyph { advance, ..Glyph::default() });
        }
        let pixels = self.draw(character, &metrics, size)?;
        let pack = |eight: &[u32]| eight.iter().zip((0..8).rev()).map(|(&pixel, bit)| (pixel as u8 & 1) << bit).sum();
        let rows = pixels.chunks(size[0] as usize).rev().flat_map(|row| row.chunks(8).map(pack)).collect::<Vec<u8>>();
        Some(Glyph { size, origin: [-f32::from(metrics.lbearing), metrics.descent.into()], advance, rows })
    }

    fn metrics(&self, character: XChar2b) -> Option<XCharStruct> {
        // SAFETY: the description lives until `drop`.
        let info = unsafe { self.info.as_ref() };
        let (rows, columns) = (info.min_byte1..=info.max_byte1, info.min_char_or_byte2..=info.max_char_or_byte2);
        let (row, column) = (u32::from(character.byte1), u32::from(character.byte2));
        if !rows.contains(&row) || !columns.contains(&column) {
            return None;
        }
        let index = (row - rows.start()) * (columns.end() - columns.start() + 1) + column - columns.start();
        // SAFETY: `per_char` has an entry for each character of the two ranges.
        Some(if info.per_char.is_null() { info.max_bounds } else { unsafe { *info.per_char.add(index as usize) } })
    }

    fn draw(&self, character: XChar2b, metrics: &XCharStruct, size: [u32; 2]) -> Option<Vec<u32>> {
        let (xlib, display) = self.server.xlib()?;
        // SAFETY: the display is open, and what is created here is freed here.
        unsafe {
            let id = (xlib.XCreatePixmap)(display, (xlib.XDefaultRootWindow)(display), size[0], size[1], 1);
            let gc = (xlib.XCreateGC)(display, id, 0, null_mut());
            (xlib.XFillRectangle)(display, id, gc, 0, 0, size[0], size[1]);
            (xlib.XSetForeground)(display, gc, 1);
            (xlib.XSetFont)(display, gc, self.info.as_ref().fid);
            (xlib.XDrawString16)(display, id, gc, -i32::from(metrics.lbearing), metrics.ascent.into(), &character, 1);
            let pixels = NonNull::new((xlib.XGetImage)(display, id, 0, 0, size[0], size[1], 1, ZPixmap)).map(|image| {
                let row = |y| (0..size[0] as i32).map(move |x| (xlib.XGetPixel)(image.as_ptr(), x, y) as u32);
                let pixels = (0..size[1] as i32).flat_map(row).collect();
                (xlib.XDestroyImage)(image.as_ptr());
                pixels
            });
            (xlib.XFreeGC)(display, gc);
            (xlib.XFreePixmap)(display, id);
            pixels
        }
    }
}

impl Drop for Font {
    fn drop(&mut self) {
        // SAFETY: frees what `XQueryFont` gave, and leaves the font itself loaded.
        unsafe { (self.server.libraries.xlib.XFreeFontInfo)(null_mut(), self.info.as_ptr(), 1) };
    }
}
