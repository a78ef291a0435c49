//! Display lists from the font of a device context.

use std::ops::Range;

use texenv::{Context, ListMode};
use windows_sys::Win32::Foundation::{ERROR_INVALID_HANDLE, ERROR_INVALID_OPERATION, ERROR_INVALID_PARAMETER};
use windows_sys::Win32::Graphics::OpenGL::GLYPHMETRICSFLOAT;

use super::solid_glyph::Style;
use super::{Bool, Result, TRUE, call};
use crate::logger;
use crate::memory::put;
use crate::system::{Glyph, Handle};
use crate::tokens::{WGL_FONT_LINES, WGL_FONT_POLYGONS};
use crate::win32::{Charset, Font, Outline};

/// Runs `compile` with the current context and the offsets of the characters.
fn make_lists(count: u32, compile: impl FnOnce(&mut Context, Range<u32>) -> Result<texenv::Result>) -> Bool {
    call(|current| {
        let current = current.as_mut().filter(|current| Glyph::can_compile(&current.session.gl));
        let session = &mut current.ok_or(ERROR_INVALID_OPERATION)?.session;
        compile(&mut session.gl, 0..count.min(Glyph::MAX_COUNT))?.map(|()| TRUE).map_err(|error| {
            session.raise(error.code());
            ERROR_INVALID_OPERATION.into()
        })
    })
}

fn use_bitmaps(dc: Handle, charset: Charset, [first, count, base]: [u32; 3]) -> Bool {
    make_lists(count, |gl, offsets| {
        let font = Font::of(dc, charset).ok_or(ERROR_INVALID_HANDLE)?;
        Ok(Glyph::compile(gl, offsets.map(|at| (base.wrapping_add(at), font.glyph(first.wrapping_add(at))))))
    })
}

/// # Safety
/// `metrics` is null or has room for `count`.
unsafe fn use_outlines(
    dc: Handle,
    charset: Charset,
    [first, count, base]: [u32; 3],
    [deviation, extrusion]: [f32; 2],
    format: i32,
    metrics: *mut GLYPHMETRICSFLOAT,
) -> Bool {
    make_lists(count, |gl, mut offsets| {
        let is_valid = matches!(format, WGL_FONT_LINES | WGL_FONT_POLYGONS) && (deviation + extrusion).is_finite();
        let style = is_valid.then_some(Style { deviation, extrusion, is_filled: format == WGL_FONT_POLYGONS });
        let style = style.ok_or(ERROR_INVALID_PARAMETER)?;
        let outline_of = Outline::of_font(dc, charset).ok_or_else(|| {
            logger::warn_once("wglUseFontOutlines needs a device context with a TrueType or OpenType font");
            ERROR_INVALID_HANDLE
        })?;
        Ok(offsets.try_for_each(|at| {
            let outline = outline_of(first.wrapping_add(at));
            if !metrics.is_null() {
                // SAFETY: the caller's promise.
                unsafe { put(metrics.add(at as usize), outline.metrics) };
            }
            gl.new_list(base.wrapping_add(at), ListMode::Compile)?;
            let drawn = style.draw(gl, &outline.path);
            drawn.and(gl.translate([outline.metrics.gmfCellIncX, outline.metrics.gmfCellIncY, 0.0])).and(gl.end_list())
        }))
    })
}

macro_rules! entry_points {
    ($($charset:ident => $bitmaps:ident, $outlines:ident;)+) => {$(
        #[unsafe(no_mangle)]
        extern "system" fn $bitmaps(dc: Handle, first: u32, count: u32, base: u32) -> Bool {
            use_bitmaps(dc, Charset::$charset, [first, count, base])
        }

        #[unsafe(no_mangle)]
        unsafe extern "system" fn $outlines(
            dc: Handle,
            first: u32,
            count: u32,
            base: u32,
            deviation: f32,
            extrusion: f32,
            format: i32,
            metrics: *mut GLYPHMETRICSFLOAT,
        ) -> Bool {
            let range = [first, count, base];
            // SAFETY: the entry point's contract.
            unsafe { use_outlines(dc, Charset::$charset, range, [deviation, extrusion], format, metrics) }
        }
    )+};
}

entry_points! {
    Ansi => wglUseFontBitmapsA, wglUseFontOutlinesA;
    Unicode => wglUseFontBitmapsW, wglUseFontOutlinesW;
}
