//! Showing frames.

use std::sync::Arc;

use windows_sys::Win32::Foundation::{ERROR_DC_NOT_FOUND, ERROR_INVALID_DATA, ERROR_INVALID_PARAMETER};
use windows_sys::Win32::Graphics::Gdi::{WGL_SWAP_MAIN_PLANE, WGL_SWAPMULTIPLE_MAX, WGLSWAP};

use super::{Bool, Result, TRUE, call, contexts, surfaces};
use crate::memory::aligned;
use crate::system::{self, Current, Drawable, Handle};

fn current_drawable(current: &Option<Current>) -> Result<Arc<Drawable>> {
    Ok(current.as_ref().and_then(|current| current.session.draw_drawable().cloned()).ok_or(ERROR_DC_NOT_FOUND)?)
}

#[unsafe(no_mangle)]
extern "system" fn wglSwapBuffers(dc: Handle) -> Bool {
    call(|current| {
        // Programs go on using the device context that they made current after they have released it.
        let is_current = contexts::binding(current).is_some_and(|binding| binding.draw == dc);
        let drawable = match surfaces::drawable(dc) {
            Err(_) if is_current => current_drawable(current)?,
            found => found?,
        };
        system::swap_buffers(current, &drawable);
        Ok(TRUE)
    })
}

/// There is only the main plane.
#[unsafe(no_mangle)]
extern "system" fn wglSwapLayerBuffers(dc: Handle, planes: u32) -> Bool {
    if planes & WGL_SWAP_MAIN_PLANE == 0 { TRUE } else { wglSwapBuffers(dc) }
}

/// Gives a bit for each swap that succeeded.
#[unsafe(no_mangle)]
unsafe extern "system" fn wglSwapMultipleBuffers(count: u32, swaps: *const WGLSWAP) -> u32 {
    // SAFETY: the entry point's contract.
    let swaps = (count <= WGL_SWAPMULTIPLE_MAX).then(|| unsafe { aligned(swaps, count as usize) }).flatten();
    let Some(swaps) = swaps else { return call(|_| Err(ERROR_INVALID_PARAMETER.into())) };
    swaps.iter().zip(0..).map(|(swap, bit)| (wglSwapBuffers(Handle(swap.hdc.addr())) as u32) << bit).sum()
}

pub extern "system" fn wglSwapIntervalEXT(interval: i32) -> Bool {
    call(|current| {
        current_drawable(current)?.set_swap_interval(interval.try_into().map_err(|_| ERROR_INVALID_DATA)?);
        Ok(TRUE)
    })
}

pub extern "system" fn wglGetSwapIntervalEXT() -> i32 {
    call(|current| Ok(current_drawable(current)?.swap_interval() as i32))
}
