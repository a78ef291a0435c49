//! `WGL_ARB_pbuffer`. A pbuffer's device context is a real one, in which GDI finds nothing to draw on.

use std::sync::Arc;

use windows_sys::Win32::Foundation::{ERROR_DC_NOT_FOUND, ERROR_INVALID_DATA, ERROR_INVALID_HANDLE};

use super::{Bool, Result, TRUE, call, formats, surfaces};
use crate::memory::{attribute_pairs, put};
use crate::system::{Drawable, Failed, Global, Handle, Handles};
use crate::tokens::*;
use crate::win32::MemoryDc;

struct Pbuffer {
    dc: MemoryDc,
    drawable: Arc<Drawable>,
}

static PBUFFERS: Global<Handles<Pbuffer>> = Global::new(Handles::new());

fn ask<R>(handle: Handle, question: impl FnOnce(&Pbuffer) -> R) -> Result<R> {
    Ok(PBUFFERS.lock().get(handle).map(question).ok_or(ERROR_INVALID_HANDLE)?)
}

pub unsafe extern "system" fn wglCreatePbufferARB(
    _dc: Handle,
    format: i32,
    width: i32,
    height: i32,
    attributes: *const i32,
) -> Handle {
    call(|_| {
        let (config, mut wants_largest) = (formats::config_of(format)?, false);
        // SAFETY: the entry point's contract.
        for (name, value) in unsafe { attribute_pairs(attributes, 0) } {
            wants_largest = (name == WGL_PBUFFER_LARGEST_ARB).then_some(value != 0).ok_or(ERROR_INVALID_DATA)?;
        }
        let size = (width > 0 && height > 0).then_some([width as u32, height as u32]).ok_or(ERROR_INVALID_DATA)?;
        let (drawable, dc) = (Drawable::pbuffer(config, size, wants_largest)?, MemoryDc::new().ok_or(Failed)?);
        surfaces::add_pbuffer(dc.handle, drawable.clone());
        Ok(PBUFFERS.lock().insert(Pbuffer { dc, drawable }))
    })
}

pub extern "system" fn wglGetPbufferDCARB(pbuffer: Handle) -> Handle {
    call(|_| ask(pbuffer, |pbuffer| pbuffer.dc.handle))
}

/// The device context lives as long as its pbuffer.
pub extern "system" fn wglReleasePbufferDCARB(pbuffer: Handle, dc: Handle) -> i32 {
    call(|_| Ok(ask(pbuffer, |pbuffer| (pbuffer.dc.handle == dc).then_some(TRUE))?.ok_or(ERROR_DC_NOT_FOUND)?))
}

pub extern "system" fn wglDestroyPbufferARB(pbuffer: Handle) -> Bool {
    call(|_| {
        PBUFFERS.lock().remove(pbuffer).ok_or(ERROR_INVALID_HANDLE)?;
        surfaces::forget_dead();
        Ok(TRUE)
    })
}

pub unsafe extern "system" fn wglQueryPbufferARB(pbuffer: Handle, name: i32, out: *mut i32) -> Bool {
    call(|_| {
        let [width, height] = ask(pbuffer, |pbuffer| pbuffer.drawable.size())?;
        let value = match name {
            WGL_PBUFFER_WIDTH_ARB => width,
            WGL_PBUFFER_HEIGHT_ARB => height,
            WGL_PBUFFER_LOST_ARB => 0,
            _ => return Err(ERROR_INVALID_DATA.into()),
        };
        // SAFETY: the entry point's contract.
        unsafe { put(out, value as i32) };
        Ok(TRUE)
    })
}
