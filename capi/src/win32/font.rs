//! The glyphs of a GDI font as bitmaps.

use windows_sys::Win32::Foundation::SIZE;
use windows_sys::Win32::Graphics::Gdi::{
    BLACKNESS, CreateBitmap, GetBitmapBits, GetCurrentObject, GetTextExtentPoint32A, GetTextExtentPoint32W,
    GetTextMetricsW, OBJ_BITMAP, OBJ_FONT, PatBlt, SelectObject, SetBkMode, SetTextAlign, SetTextColor, TA_BASELINE,
    TEXTMETRICW, TRANSPARENT, TextOutA, TextOutW,
};

use super::{MemoryDc, raw};
use crate::system::{Glyph, Handle};

/// How the number of a character is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Charset {
    /// In the font's own code page.
    Ansi,
    Unicode,
}

/// Draws each glyph, since `GetGlyphOutline` knows no raster font, and the system's is one.
pub struct Font {
    /// Has the font, and a bitmap of one bit a pixel.
    canvas: MemoryDc,
    charset: Charset,
    /// The canvas's size. Its width is a multiple of 16, so that its rows have no padding.
    size: [usize; 2],
    /// Where a glyph is drawn, from the top left.
    pen: [usize; 2],
}

impl Font {
    const MAX_SIDE: usize = 4096;

    /// The font that a device context has selected.
    pub fn of(dc: Handle, charset: Charset) -> Option<Self> {
        let (mut metrics, measuring) = (TEXTMETRICW::default(), MemoryDc::new()?);
        // SAFETY: any handle is allowed, and the metrics are valid.
        unsafe {
            let font = GetCurrentObject(raw(dc), OBJ_FONT as u32);
            (!SelectObject(raw(measuring.handle), font).is_null()).then_some(())?;
            (GetTextMetricsW(raw(measuring.handle), &mut metrics) != 0).then_some(())?;
            // Italics, accents and swashes leave their cell.
            let [width, height, ascent] =
                [metrics.tmMaxCharWidth, metrics.tmHeight, metrics.tmAscent].map(|length| length.max(0) as usize);
            (width.max(height) <= Self::MAX_SIDE).then_some(())?;
            let (size, pen) = ([(width + 2 * height).next_multiple_of(16), 2 * height], [height, height / 2 + ascent]);
            let canvas = MemoryDc::owning(|| CreateBitmap(size[0] as i32, size[1] as i32, 1, 1, std::ptr::null()))?;
            let dc = raw(canvas.handle);
            SelectObject(dc, font);
            SetTextAlign(dc, TA_BASELINE);
            SetTextColor(dc, 0xFF_FFFF);
            SetBkMode(dc, TRANSPARENT as i32);
            Some(Self { canvas, charset, size, pen })
        }
    }

    pub fn glyph(&self, code: u32) -> Glyph {
        let Some((bits, advance)) = u16::try_from(code).ok().map(|code| self.draw(code)) else {
            return Glyph::default();
        };
        let rows: Vec<_> = bits.chunks(self.size[0] / 8).collect();
        let is_set = |x: usize, y: usize| rows[y].get(x / 8).is_some_and(|byte| byte << (x % 8) & 0x80 != 0);
        let span = |len: usize, has_ink: &dyn Fn(usize) -> bool| {
            Some((0..len).find(|&at| has_ink(at))?..(0..len).rfind(|&at| has_ink(at))? + 1)
        };
        let ys = span(self.size[1], &|y| rows[y].iter().any(|&byte| byte != 0)).unwrap_or_default();
        let Some(xs) = span(self.size[0], &|x| ys.clone().any(|y| is_set(x, y))) else {
            return Glyph { advance, ..Glyph::default() };
        };
        let byte = |x, y| (0..8).map(|bit| u8::from(is_set(x + bit, y)) << (7 - bit)).sum::<u8>();
        Glyph {
            size: [xs.len() as u32, ys.len() as u32],
            origin: [self.pen[0] as f32 - xs.start as f32, ys.end as f32 - self.pen[1] as f32],
            advance,
            rows: ys.rev().flat_map(|y| xs.clone().step_by(8).map(move |x| byte(x, y))).collect(),
        }
    }

    /// The canvas's bits with one character on them, the top row first, and the character's advance.
    fn draw(&self, code: u16) -> (Vec<u8>, f32) {
        let (dc, [x, y], mut extent) = (raw(self.canvas.handle), self.pen.map(|at| at as i32), SIZE::default());
        let mut bits = vec![0; self.size[0] / 8 * self.size[1]];
        let bytes = &code.to_be_bytes()[usize::from(code <= 0xFF)..];
        // SAFETY: each string and buffer has the length that is given.
        unsafe {
            PatBlt(dc, 0, 0, self.size[0] as i32, self.size[1] as i32, BLACKNESS);
            if self.charset == Charset::Unicode {
                TextOutW(dc, x, y, &code, 1);
                GetTextExtentPoint32W(dc, &code, 1, &mut extent);
            } else {
                TextOutA(dc, x, y, bytes.as_ptr(), bytes.len() as i32);
                GetTextExtentPoint32A(dc, bytes.as_ptr(), bytes.len() as i32, &mut extent);
            }
            GetBitmapBits(GetCurrentObject(dc, OBJ_BITMAP as u32), bits.len() as i32, bits.as_mut_ptr().cast());
        }
        (bits, extent.cx as f32)
    }
}
