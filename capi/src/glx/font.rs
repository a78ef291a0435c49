//! Display lists from an X font.

use std::ffi::c_int;

use x11_dl::xlib::XID;

use super::{BAD_CONTEXT_STATE, Failure, Request, call, contexts, own, server};
use crate::system::{Current, Glyph};
use crate::x11::Font;

#[unsafe(no_mangle)]
extern "C" fn glXUseXFont(font: XID, first: c_int, count: c_int, base: c_int) {
    let display = contexts::glXGetCurrentDisplay();
    // SAFETY: GLX obliges a program to keep the current display open.
    let font = unsafe { server(display) }.ok().and_then(|server| Font::query(server, font));
    let fill = |current: &mut Option<Current>| {
        let (session, font) = (&mut own(current).ok_or(Failure::Quiet)?.session, font.ok_or(Failure::Quiet)?);
        if !Glyph::can_compile(&session.gl) {
            return Err(BAD_CONTEXT_STATE.into());
        }
        let glyphs = (0..count.min(Glyph::MAX_COUNT as c_int)).map(|index| {
            (base.wrapping_add(index) as u32, font.glyph(first.wrapping_add(index) as u32).unwrap_or_default())
        });
        if let Err(error) = Glyph::compile(&mut session.gl, glyphs) {
            session.raise(error.code());
        }
        Ok(())
    };
    // SAFETY: as above.
    unsafe { call(display, Request::UseXFont, fill) }
}
