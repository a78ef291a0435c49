//! The glyphs of a TrueType or OpenType font as curves. Lengths are in ems.

use lyon_tessellation::math::{Point, point};
use lyon_tessellation::path::Path;
use windows_sys::Win32::Graphics::Gdi::{
    CreateFontIndirectW, FIXED, GGO_NATIVE, GGO_UNHINTED, GLYPHMETRICS, GetCurrentObject, GetGlyphOutlineA,
    GetGlyphOutlineW, GetObjectW, GetOutlineTextMetricsW, LOGFONTW, MAT2, OBJ_FONT, TT_PRIM_CSPLINE, TT_PRIM_QSPLINE,
};
use windows_sys::Win32::Graphics::OpenGL::{GLYPHMETRICSFLOAT, POINTFLOAT};

use super::{Charset, MemoryDc, raw};
use crate::system::Handle;

/// The size in pixels at which a font is asked. Most are designed on a grid of this.
const EM: i32 = 2048;

#[derive(Default)]
pub struct Outline {
    pub path: Path,
    pub metrics: GLYPHMETRICSFLOAT,
}

impl Outline {
    /// The outline of each character in the font that a device context has selected. `None` if that has none.
    pub fn of_font(dc: Handle, charset: Charset) -> Option<impl Fn(u32) -> Self> {
        let mut font = LOGFONTW::default();
        // SAFETY: any handle is allowed, and `font` has the size that is given.
        let large = unsafe {
            (GetOutlineTextMetricsW(raw(dc), 0, std::ptr::null_mut()) != 0).then_some(())?;
            GetObjectW(GetCurrentObject(raw(dc), OBJ_FONT as u32), size_of_val(&font) as i32, (&raw mut font).cast());
            (font.lfHeight, font.lfWidth, font.lfEscapement, font.lfOrientation) = (-EM, 0, 0, 0);
            MemoryDc::owning(|| CreateFontIndirectW(&font))?
        };
        Some(move |code| Self::ask(&large, charset, code).unwrap_or_default())
    }

    fn ask(dc: &MemoryDc, charset: Charset, code: u32) -> Option<Self> {
        let (one, mut metrics) = (FIXED { fract: 0, value: 1 }, GLYPHMETRICS::default());
        let identity = MAT2 { eM11: one, eM22: one, ..Default::default() };
        let function = if charset == Charset::Unicode { GetGlyphOutlineW } else { GetGlyphOutlineA };
        let mut get = |words: Option<&mut [i32]>| {
            let (len, start) = words.map_or((0, std::ptr::null_mut()), |it| (size_of_val(it), it.as_mut_ptr().cast()));
            let format = GGO_NATIVE | GGO_UNHINTED;
            // SAFETY: the buffer has the length that is given.
            let len = unsafe { function(raw(dc.handle), code, format, &mut metrics, len as u32, start, &identity) };
            (len != u32::MAX).then_some(len as usize / 4)
        };
        let mut words = vec![0; get(None)?];
        if !words.is_empty() {
            get(Some(&mut words))?;
        }
        let ems = |pixels: i32| pixels as f32 / EM as f32;
        let metrics = GLYPHMETRICSFLOAT {
            gmfBlackBoxX: ems(metrics.gmBlackBoxX as i32),
            gmfBlackBoxY: ems(metrics.gmBlackBoxY as i32),
            gmfptGlyphOrigin: POINTFLOAT { x: ems(metrics.gmptGlyphOrigin.x), y: ems(metrics.gmptGlyphOrigin.y) },
            gmfCellIncX: ems(metrics.gmCellIncX.into()),
            gmfCellIncY: ems(metrics.gmCellIncY.into()),
        };
        Some(Self { path: parse(&words)?, metrics })
    }
}

/// Reads contours, each a `TTPOLYGONHEADER` and then `TTPOLYCURVE`s. A coordinate is a word of 16.16 bits.
fn parse(mut words: &[i32]) -> Option<Path> {
    let point_at = |xy: &[i32; 2]| point(xy[0] as f32, xy[1] as f32) / (EM << 16) as f32;
    let mut path = Path::builder();
    while let [bytes, _kind, x, y, ..] = *words {
        let (contour, rest) = words.split_at_checked(bytes as usize / 4)?;
        let mut curves = contour.get(4..)?;
        path.begin(point_at(&[x, y]));
        while let [head, rest @ ..] = curves {
            let (kind, count) = (*head as u32 & 0xFFFF, *head as u32 >> 16);
            let (coordinates, rest) = rest.split_at_checked(2 * count as usize)?;
            let points: Vec<Point> = coordinates.as_chunks().0.iter().map(point_at).collect();
            match kind {
                // Between two control points, the curve passes through their middle.
                TT_PRIM_QSPLINE => points.windows(2).enumerate().for_each(|(index, pair)| {
                    let is_last = index + 2 == points.len();
                    path.quadratic_bezier_to(pair[0], if is_last { pair[1] } else { pair[0].lerp(pair[1], 0.5) });
                }),
                TT_PRIM_CSPLINE => points.as_chunks().0.iter().for_each(|&[a, b, c]| _ = path.cubic_bezier_to(a, b, c)),
                _ => points.iter().for_each(|&to| _ = path.line_to(to)),
            }
            curves = rest;
        }
        path.close();
        words = rest;
    }
    Some(path.build())
}
