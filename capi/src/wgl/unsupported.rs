//! The rest of Microsoft's exports: overlay planes, which no format has, and the playback of metafiles.

use windows_sys::Win32::Foundation::ERROR_NOT_SUPPORTED;

use super::call;
use crate::{logger, switches};

/// On 32 bits a function takes its arguments off the stack, so each must have the right number of words.
macro_rules! refusals {
    ($($name:ident($($argument:ident),+);)+) => {$(
        #[unsafe(no_mangle)]
        extern "system" fn $name($($argument: usize),+) -> usize {
            let _ = ($($argument),+);
            refuse(stringify!($name))
        }
    )+};
}

refusals! {
    wglDescribeLayerPlane(dc, format, plane, len, description);
    wglGetLayerPaletteEntries(dc, plane, first, count, colors);
    wglSetLayerPaletteEntries(dc, plane, first, count, colors);
    wglRealizeLayerPalette(dc, plane, is_realized);
    wglGetDefaultProcAddress(name);
    glDebugEntry(first, second);
    GlmfBeginGlsBlock(dc);
    GlmfCloseMetaFile(dc);
    GlmfEndGlsBlock(dc);
    GlmfEndPlayback(dc);
    GlmfInitPlayback(dc, header, area);
    GlmfPlayGlsRecord(dc, len, record, bounds);
}

fn refuse(name: &str) -> usize {
    call(|_| {
        switches::apply_log();
        logger::warn_once(format_args!("{name} is not supported"));
        Err(ERROR_NOT_SUPPORTED.into())
    })
}
