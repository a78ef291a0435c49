//! Creating contexts and making them current.

use std::cell::Cell;
use std::sync::Arc;

use super::display::{self, Display};
use super::{Boolean, Result, answer, call, command, configs, ensure, own, tex_image};
use crate::memory::attribute_pairs;
use crate::system::{
    self, Api, Binding, Config, Context, Current, DrawableKind, Handle, InUse, Profile, Session, Version,
};
use crate::tokens::*;

thread_local! {
    static BOUND_API: Cell<Option<Profile>> = const { Cell::new(None) };
    /// What holds until an API is bound.
    static DEFAULT_API: Cell<Profile> = const { Cell::new(Profile::Es) };
}

/// A program that asks for configs of OpenGL alone means OpenGL, even if it forgets to bind that.
pub fn note_wanted_apis(bits: Option<i32>) {
    DEFAULT_API.set(if bits == Some(EGL_OPENGL_BIT) { Profile::OpenGl } else { Profile::Es });
}

fn current_api() -> Profile {
    BOUND_API.get().unwrap_or(DEFAULT_API.get())
}

fn token_of(profile: Profile) -> i32 {
    if profile == Profile::Es { EGL_OPENGL_ES_API } else { EGL_OPENGL_API }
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
fn wanted_version(profile: Profile, attributes: impl Iterator<Item = (i32, i32)>) -> Result<Version> {
    const UNMET_FLAGS: i32 = EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR | EGL_CONTEXT_OPENGL_ROBUST_ACCESS_BIT_KHR;
    const FLAGS: i32 = UNMET_FLAGS | EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR;
    let (mut version, mut can_be_met) = (Version(1, 0), true);
    for (name, value) in attributes {
        match (name, value) {
            (EGL_CONTEXT_MAJOR_VERSION, _) => version.0 = value,
            (EGL_CONTEXT_MINOR_VERSION, _) => version.1 = value,
            (EGL_CONTEXT_FLAGS_KHR, 0 | EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR) | (EGL_CONTEXT_OPENGL_DEBUG, _) => {}
            _ if profile == Profile::Es => return Err(EGL_BAD_ATTRIBUTE.into()),
            (EGL_CONTEXT_FLAGS_KHR, _) if value & !FLAGS == 0 => can_be_met &= value & UNMET_FLAGS == 0,
            (EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE | EGL_CONTEXT_OPENGL_ROBUST_ACCESS, _) => can_be_met &= value == 0,
            (EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY, _) => can_be_met &= value == EGL_NO_RESET_NOTIFICATION,
            (EGL_CONTEXT_OPENGL_PROFILE_MASK, _) => {}
            _ => return Err(EGL_BAD_ATTRIBUTE.into()),
        }
    }
    ensure(can_be_met && version.exists(profile), EGL_BAD_MATCH)?;
    Ok(version)
}

pub extern "C" fn eglBindAPI(api: i32) -> Boolean {
    command(|_| {
        let profile = [Profile::OpenGl, Profile::Es].into_iter().find(|&profile| token_of(profile) == api);
        BOUND_API.set(Some(profile.ok_or(EGL_BAD_PARAMETER)?));
        Ok(())
    })
}

pub extern "C" fn eglQueryAPI() -> i32 {
    call(|_| Ok(token_of(current_api())))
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
        let version = wanted_version(current_api(), unsafe { attribute_pairs(attributes, EGL_NONE) })?;
        display.system.open_device()?;
        let context =
            Context::new(config.unwrap_or(Config::DEFAULT), current_api(), share.map(|share| &*share.context))?;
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
        tex_image::update_draw_surface(current);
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
        tex_image::update_draw_surface(current);
        let binding = Binding { api: Api::Egl, display, context, draw, read };
        system::make_current(current, found, drawables, binding).map_err(|InUse| EGL_BAD_ACCESS.into())
    })
}

pub extern "C" fn eglReleaseThread() -> Boolean {
    command(|current| {
        release(current);
        BOUND_API.set(None);
        Ok(())
    })
}

pub unsafe extern "C" fn eglQueryContext(display: Handle, context: Handle, name: i32, out: *mut i32) -> Boolean {
    command(|current| {
        let (config_id, profile) =
            display::with(display, |display| find(display, context).map(|it| (it.config_id, it.context.profile)))?;
        let is_current = binding(current)[1] == context;
        let drawable = own(current).filter(|_| is_current).and_then(|current| current.session.draw_drawable());
        let value = match name {
            EGL_CONFIG_ID => config_id,
            EGL_CONTEXT_CLIENT_TYPE => token_of(profile),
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
