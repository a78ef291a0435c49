//! Showing frames, and keeping GL and X in step.

use std::ffi::{c_int, c_uint};

use x11_dl::xlib::{Display, XID};

use super::{BAD_VALUE, Request, call, contexts, drawables, own, query, server};
use crate::system::{self, Current};
use crate::tokens::*;

#[unsafe(no_mangle)]
unsafe extern "C" fn glXSwapBuffers(display: *mut Display, id: XID) {
    let swap = |current: &mut Option<Current>| {
        // The current drawable is known without its display, and even after the program has destroyed it.
        let (current_display, _, current_id, _) = contexts::binding(current);
        let bound = own(current).filter(|_| (current_display, current_id) == (display, id));
        let drawable = match bound.and_then(|current| current.session.draw_drawable().cloned()) {
            Some(drawable) => drawable,
            // SAFETY: the entry point's contract.
            None => drawables::open(current, &unsafe { server(display) }?, id, None)?,
        };
        system::swap_buffers(current, &drawable);
        Ok(())
    };
    // SAFETY: the entry point's contract.
    unsafe { call(display, Request::SwapBuffers, swap) }
}

#[unsafe(no_mangle)]
extern "C" fn glXWaitGL() {
    query(|current| own(current).map(|current| current.session.wait_for_gl()))
}

#[unsafe(no_mangle)]
extern "C" fn glXWaitX() {
    query(|current| own(current).map(|current| current.session.wait_for_native()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXSwapIntervalEXT(display: *mut Display, id: XID, interval: c_int) {
    // SAFETY: the entry point's contract.
    unsafe {
        call(display, Request::SwapInterval, |current| {
            let interval = u32::try_from(interval).map_err(|_| BAD_VALUE)?;
            drawables::open(current, &server(display)?, id, None)?.set_swap_interval(interval);
            Ok(())
        })
    }
}

#[unsafe(no_mangle)]
extern "C" fn glXSwapIntervalMESA(interval: c_uint) -> c_int {
    let set = |current: &mut _| own(current)?.session.draw_drawable().map(|draw| draw.set_swap_interval(interval));
    system::enter(set).flatten().map_or(GLX_BAD_CONTEXT, |()| 0)
}

#[unsafe(no_mangle)]
extern "C" fn glXSwapIntervalSGI(interval: c_int) -> c_int {
    if interval > 0 { glXSwapIntervalMESA(interval as c_uint) } else { GLX_BAD_VALUE }
}

#[unsafe(no_mangle)]
extern "C" fn glXGetSwapIntervalMESA() -> c_int {
    query(|current| Some(own(current)?.session.draw_drawable()?.swap_interval() as c_int))
}
