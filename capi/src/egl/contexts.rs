//! Creating contexts and making them current.

use std::cell::Cell;
use std::sync::Arc;

use super::display::{self, Display};
use super::{Boolean, Error, Result, answer, call, command, configs, ensure, own};
use crate::memory::attribute_pairs;
use crate::system::{self, Api, Binding, Config, Context, Current, DrawableKind, Handle, InUse, Session, Version};
use crate::tokens::*;
use crate::{logger, switches};

thread_local! {
    /// Until a thread binds OpenGL, a version that it asks for is one of OpenGL ES.
    static HAS_BOUND_OPENGL: Cell<bool> = const { Cell::new(false) };
}

pub struct EglContext {
    context: Arc<Context>,
    /// 0 for a context made without a config.
    config_id: i32,
}

fn find(display: &Display, handle: Handle) -> Result<&EglContext> {
    Ok(display.contexts.get(handle).ok_or(EGL_BAD_CONTEXT)?)
}

/// The version that a list of `EGL_KHR_create_context` asks for. Profiles mean nothing before OpenGL 3.2.
fn wanted_version(attributes: impl Iterator<Item = (i32, i32)>) -> Result<Version> {
    const UNMET_FLAGS: i32 = EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR | EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR;
    const FLAGS: i32 = UNMET_FLAGS | EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR;
    let (mut version, mut can_be_met) = (Version(1, 0), true);
    for (name, value) in attributes {
        match (name, value) {
            (EGL_CONTEXT_MAJOR_VERSION, _) if !HAS_BOUND_OPENGL.get() => return Err(refuse_opengl_es(EGL_BAD_MATCH)),
            (EGL_CONTEXT_MAJOR_VERSION, _) => version.0 = value,
            (EGL_CONTEXT_MINOR_VERSION, _) => version.1 = value,
            (EGL_CONTEXT_FLAGS_KHR, _) if value & !FLAGS == 0 => can_be_met &= value & UNMET_FLAGS == 0,
            (EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE | EGL_CONTEXT_OPENGL_ROBUST_ACCESS, _) => can_be_met &= value == 0,
            (EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, _) => can_be_met &= value == EGL_NO_RESET_NOTIFICATION,
            (EGL_CONTEXT_OPENGL_PROFILE_MASK | EGL_CONTEXT_OPENGL_DEBUG, _) => {}
            _ => return Err(EGL_BAD_ATTRIBUTE.into()),
        }
    }
    ensure(can_be_met && version.exists(), EGL_BAD_MATCH)?;
    Ok(version)
}

fn refuse_opengl_es(code: i32) -> Error {
    switches::apply_log();
    logger::warn_once("OpenGL ES is not supported");
    Error(code)
}

pub extern "C" fn eglBindAPI(api: i32) -> Boolean {
    command(|_| match api {
        EGL_OPENGL_API => {
            HAS_BOUND_OPENGL.set(true);
            Ok(())
        }
        EGL_OPENGL_ES_API => Err(refuse_opengl_es(EGL_BAD_PARAMETER)),
        _ => Err(EGL_BAD_PARAMETER.into()),
    })
}

/// OpenGL is the only API, so it counts as bound from the start.
pub extern "C" fn eglQueryAPI() -> i32 {
    call(|_| Ok(EGL_OPENGL_API))
}

pub unsafe extern "C" fn eglCreateContext(
    display: Handle,
    config: Handle,
    share: Handle,
    attributes: *const i32,
) -> Handle {
    let create = |display: &mut Display| {
        let config = (!config.is_null()).then(|| configs::find(config)).transpose()?;
        let share = (!share.is_null()).then(|| find(display, share)).transpose()?;
        // SAFETY: the entry point's contract.
        let version = wanted_version(unsafe { attribute_pairs(attributes, EGL_NONE) })?;
        display.system.open_device()?;
        let context = Context::new(config.unwrap_or(Config::DEFAULT), share.map(|share| &*share.context))?;
        ensure(context.offers(version), EGL_BAD_MATCH)?;
        Ok(display.contexts.insert(EglContext { context, config_id: config.map_or(0, Config::id) as i32 }))
    };
    call(|_| display::with(display, create))
}

pub extern "C" fn eglDestroyContext(display: Handle, context: Handle) -> Boolean {
    command(|_| display::with(display, |display| ensure(display.contexts.remove(context).is_some(), EGL_BAD_CONTEXT)))
}

fn release(current: &mut Option<Current>) {
    if own(current).is_some() {
        system::release(current);
    }
}

pub extern "C" fn eglMakeCurrent(display: Handle, draw: Handle, read: Handle, context: Handle) -> Boolean {
    command(|current| {
        if context.is_null() {
            display::with_any(display, |_| ensure(draw.is_null() && read.is_null(), EGL_BAD_MATCH))?;
            release(current);
            return Ok(());
        }
        let (found, surfaces) = display::with(display, |display| {
            let context = find(display, context)?.context.clone();
            ensure(draw.is_null() == read.is_null(), EGL_BAD_MATCH)?;
            let surface = |handle| super::surfaces::find(display, handle).cloned();
            Ok((context, if draw.is_null() { None } else { Some([surface(draw)?, surface(read)?]) }))
        })?;
        for surface in surfaces.iter().flatten() {
            let session = current.as_ref().map(|current| &*current.session);
            ensure(!Session::is_bound_elsewhere(session, &surface.drawable), EGL_BAD_ACCESS)?;
            ensure(system::refresh(current, &surface.drawable) && !surface.is_replaced(), EGL_BAD_NATIVE_WINDOW)?;
        }
        let drawables = surfaces.map(|surfaces| surfaces.map(|surface| surface.drawable));
        let binding = Binding { api: Api::Egl, display, context, draw, read };
        system::make_current(current, found, drawables, binding).map_err(|InUse| EGL_BAD_ACCESS.into())
    })
}

pub extern "C" fn eglReleaseThread() -> Boolean {
    command(|current| {
        release(current);
        Ok(())
    })
}

pub unsafe extern "C" fn eglQueryContext(display: Handle, context: Handle, name: i32, out: *mut i32) -> Boolean {
    command(|current| {
        let config_id = display::with(display, |display| Ok(find(display, context)?.config_id))?;
        let is_current = binding(current)[1] == context;
        let drawable = own(current).filter(|_| is_current).and_then(|current| current.session.draw_drawable());
        let value = match name {
            EGL_CONFIG_ID => config_id,
            EGL_CONTEXT_CLIENT_TYPE => EGL_OPENGL_API,
            EGL_CONTEXT_CLIENT_VERSION => 1,
            EGL_RENDER_BUFFER => match drawable.map(|drawable| drawable.kind) {
                None => EGL_NONE,
                Some(DrawableKind::Pixmap) => EGL_SINGLE_BUFFER,
                Some(_) => EGL_BACK_BUFFER,
            },
            _ => return Err(EGL_BAD_ATTRIBUTE.into()),
        };
        // SAFETY: the entry point's contract.
        unsafe { answer(out, value) }
    })
}

/// The display, context, draw surface and read surface that are current.
pub fn binding(current: &Option<Current>) -> [Handle; 4] {
    let binding = current.as_ref().and_then(|current| current.binding(Api::Egl));
    binding.map(|Binding { display, context, draw, read, .. }| [display, context, draw, read]).unwrap_or_default()
}

pub extern "C" fn eglGetCurrentDisplay() -> Handle {
    call(|current| Ok(binding(current)[0]))
}

pub extern "C" fn eglGetCurrentContext() -> Handle {
    call(|current| Ok(binding(current)[1]))
}

pub extern "C" fn eglGetCurrentSurface(which: i32) -> Handle {
    call(|current| match which {
        EGL_DRAW => Ok(binding(current)[2]),
        EGL_READ => Ok(binding(current)[3]),
        _ => Err(EGL_BAD_PARAMETER.into()),
    })
}

pub extern "C" fn eglWaitClient() -> Boolean {
    command(|current| {
        own(current).into_iter().for_each(|current| current.session.wait_for_gl());
        Ok(())
    })
}

pub extern "C" fn eglWaitGL() -> Boolean {
    eglWaitClient()
}

pub extern "C" fn eglWaitNative(engine: i32) -> Boolean {
    command(|current| {
        ensure(engine == EGL_CORE_NATIVE_ENGINE, EGL_BAD_PARAMETER)?;
        own(current).into_iter().for_each(|current| current.session.wait_for_native());
        Ok(())
    })
}
