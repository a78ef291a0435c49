//! Creating contexts and making them current.

use std::sync::Arc;

use windows_sys::Win32::Foundation::{ERROR_INVALID_HANDLE, ERROR_INVALID_OPERATION, ERROR_INVALID_PARAMETER};

use super::{Bool, Failure, Result, TRUE, call, surfaces};
use crate::logger;
use crate::memory::attribute_pairs;
use crate::system::{self, Api, Binding, Context, Current, Global, Handle, Handles, Profile, Version};
use crate::tokens::*;

static CONTEXTS: Global<Handles<Arc<Context>>> = Global::new(Handles::new());

const ANY_OPENGL: (Profile, Version) = (Profile::OpenGl, Version(1, 0));

fn find(handle: Handle) -> Result<Arc<Context>> {
    Ok(CONTEXTS.lock().get(handle).cloned().ok_or(ERROR_INVALID_HANDLE)?)
}

fn create(dc: Handle, share: Handle, (profile, version): (Profile, Version)) -> Result<Handle> {
    let share = (!share.is_null()).then(|| find(share)).transpose()?;
    let context = Context::new(surfaces::config(dc)?, profile, share.as_deref())?;
    if !context.offers(version) {
        return Err(Failure::of_extension(ERROR_INVALID_VERSION_ARB));
    }
    Ok(CONTEXTS.lock().insert(context))
}

/// The version that a list of `WGL_ARB_create_context` asks for. The core profile means nothing before OpenGL 3.2.
fn wanted_version(attributes: impl Iterator<Item = (i32, i32)>) -> Result<(Profile, Version)> {
    const FLAGS: i32 = WGL_CONTEXT_DEBUG_BIT_ARB | WGL_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB;
    let ((mut profile, mut version), mut flags) = (ANY_OPENGL, 0);
    for (name, value) in attributes {
        match (name, value) {
            (WGL_CONTEXT_MAJOR_VERSION_ARB, _) => version.0 = value,
            (WGL_CONTEXT_MINOR_VERSION_ARB, _) => version.1 = value,
            (WGL_CONTEXT_FLAGS_ARB, _) if value & !FLAGS == 0 => flags = value,
            (WGL_CONTEXT_PROFILE_MASK_ARB, WGL_CONTEXT_CORE_PROFILE_BIT_ARB) => {}
            (WGL_CONTEXT_PROFILE_MASK_ARB, WGL_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB) => {}
            (WGL_CONTEXT_PROFILE_MASK_ARB, WGL_CONTEXT_ES_PROFILE_BIT_EXT) => profile = Profile::Es,
            (WGL_CONTEXT_PROFILE_MASK_ARB, _) => return Err(Failure::of_extension(ERROR_INVALID_PROFILE_ARB)),
            (WGL_CONTEXT_LAYER_PLANE_ARB, 0) => {}
            _ => return Err(ERROR_INVALID_PARAMETER.into()),
        }
    }
    let forward_compatible = flags & WGL_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB != 0;
    if !version.exists(profile) || forward_compatible && version < Version(3, 0) {
        return Err(Failure::of_extension(ERROR_INVALID_VERSION_ARB));
    }
    Ok((profile, version))
}

#[unsafe(no_mangle)]
extern "system" fn wglCreateContext(dc: Handle) -> Handle {
    wglCreateLayerContext(dc, 0)
}

#[unsafe(no_mangle)]
extern "system" fn wglCreateLayerContext(dc: Handle, plane: i32) -> Handle {
    call(|_| if plane == 0 { create(dc, Handle::NULL, ANY_OPENGL) } else { Err(ERROR_INVALID_PARAMETER.into()) })
}

pub unsafe extern "system" fn wglCreateContextAttribsARB(dc: Handle, share: Handle, attributes: *const i32) -> Handle {
    // SAFETY: the entry point's contract.
    call(|_| create(dc, share, wanted_version(unsafe { attribute_pairs(attributes, 0) })?))
}

#[unsafe(no_mangle)]
extern "system" fn wglDeleteContext(handle: Handle) -> Bool {
    call(|current| {
        let context = find(handle)?;
        if binding(current).is_some_and(|binding| binding.context == handle) {
            system::release(current);
        }
        context.with_parked(|_| ())?;
        CONTEXTS.lock().remove(handle);
        surfaces::forget_dead();
        Ok(TRUE)
    })
}

/// The second context takes the first one's objects. Where it has some already, drivers try the other way round.
#[unsafe(no_mangle)]
extern "system" fn wglShareLists(first: Handle, second: Handle) -> Bool {
    call(|current| {
        let (first, second) = (find(first)?, find(second)?);
        if second.join(&first, current) || first.join(&second, current) {
            return Ok(TRUE);
        }
        logger::warn_once("wglShareLists needs one context that has no objects yet, and is in no other thread's use");
        Err(ERROR_INVALID_OPERATION.into())
    })
}

#[unsafe(no_mangle)]
extern "system" fn wglCopyContext(source: Handle, target: Handle, mask: u32) -> Bool {
    call(|current| {
        system::copy_context(current, &find(source)?, &*find(target)?, mask)?.map_err(|_| ERROR_INVALID_OPERATION)?;
        Ok(TRUE)
    })
}

#[unsafe(no_mangle)]
extern "system" fn wglMakeCurrent(dc: Handle, context: Handle) -> Bool {
    wglMakeContextCurrentARB(dc, dc, context)
}

/// The context's pixel format need not be the drawables'.
pub extern "system" fn wglMakeContextCurrentARB(draw: Handle, read: Handle, context: Handle) -> Bool {
    call(|current| {
        if context.is_null() {
            system::release(current);
            return Ok(TRUE);
        }
        let binding = Binding { api: Api::Wgl, display: Handle::NULL, context, draw, read };
        let context = find(context)?;
        let first = surfaces::refreshed_drawable(current, draw)?;
        let second = if read == draw { first.clone() } else { surfaces::refreshed_drawable(current, read)? };
        system::make_current(current, context, Some([first, second]), binding)?;
        Ok(TRUE)
    })
}

pub fn binding(current: &Option<Current>) -> Option<Binding> {
    current.as_ref()?.binding(Api::Wgl)
}

fn bound(part: fn(Binding) -> Handle) -> Handle {
    system::enter_quickly(|current| binding(current).map(part)).flatten().unwrap_or_default()
}

#[unsafe(no_mangle)]
extern "system" fn wglGetCurrentContext() -> Handle {
    bound(|binding| binding.context)
}

#[unsafe(no_mangle)]
extern "system" fn wglGetCurrentDC() -> Handle {
    bound(|binding| binding.draw)
}

pub extern "system" fn wglGetCurrentReadDCARB() -> Handle {
    bound(|binding| binding.read)
}
