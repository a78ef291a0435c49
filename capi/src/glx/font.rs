//! Display lists from an X font.

use std::ffi::c_int;

use texenv::{ClientAttribMask, Context, ListMode, PixelStore, Query};
use x11_dl::xlib::XID;

use super::{BAD_CONTEXT_STATE, Failure, Request, call, contexts, own, server};
use crate::system::Current;
use crate::x11::{Font, Glyph};

#[unsafe(no_mangle)]
extern "C" fn glXUseXFont(font: XID, first: c_int, count: c_int, base: c_int) {
    let display = contexts::glXGetCurrentDisplay();
    // SAFETY: GLX obliges a program to keep the current display open.
    let font = unsafe { server(display) }.ok().and_then(|server| Font::query(server, font));
    let fill = |current: &mut Option<Current>| {
        let (session, font) = (&mut own(current).ok_or(Failure::Quiet)?.session, font.ok_or(Failure::Quiet)?);
        if !session.gl.get(Query::ListIndex).is_ok_and(|open_list| open_list.int() == 0) {
            return Err(BAD_CONTEXT_STATE.into());
        }
        // A font has at most 65,536 characters.
        let glyphs = (0..count.min(1 << 16)).map(|index| {
            (base.wrapping_add(index) as u32, font.glyph(first.wrapping_add(index) as u32).unwrap_or_default())
        });
        if let Err(error) = compile(&mut session.gl, glyphs) {
            session.raise(error.code());
        }
        Ok(())
    };
    // SAFETY: as above.
    unsafe { call(display, Request::UseXFont, fill) }
}

fn compile(gl: &mut Context, mut glyphs: impl Iterator<Item = (u32, Glyph)>) -> texenv::Result {
    use PixelStore::*;
    gl.push_client_attrib(ClientAttribMask::PIXEL_STORE)?;
    let tight = [UnpackLsbFirst(false), UnpackRowLength(0), UnpackSkipRows(0), UnpackSkipPixels(0), UnpackAlignment(1)];
    let result = tight.into_iter().try_for_each(|setting| gl.pixel_store(setting)).and_then(|()| {
        glyphs.try_for_each(|(name, glyph)| {
            gl.new_list(name, ListMode::Compile)?;
            gl.bitmap(glyph.size, glyph.origin, [glyph.advance, 0.0], &glyph.rows).and(gl.end_list())
        })
    });
    result.and(gl.pop_client_attrib())
}
