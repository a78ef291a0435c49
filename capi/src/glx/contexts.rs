//! Creating contexts and making them current.

use std::ffi::{c_int, c_ulong};
use std::sync::Arc;

use x11_dl::xlib::{Bool, Display, True, XID, XVisualInfo};

use super::configs::FbConfig;
use super::{BAD_ACCESS, BAD_CONTEXT, BAD_FB_CONFIG, BAD_MATCH, BAD_PROFILE, BAD_VALUE};
use super::{Request, Result, call, drawables, own, query, server};
use crate::memory::{attribute_pairs, put};
use crate::system::{self, Api, Binding, Context, Current, Failed, Global, Handle, Handles, InUse, Profile, Version};
use crate::tokens::*;
use crate::{loader, logger, x11};

#[derive(Clone)]
struct Entry {
    context: Arc<Context>,
    config: FbConfig,
    /// Destroyed while it was current: the handle works until it is released.
    doomed: bool,
}

/// Contexts outlive their display, since programs destroy them after closing it.
static CONTEXTS: Global<Handles<Entry>> = Global::new(Handles::new());

const ANY_OPENGL: (Profile, Version) = (Profile::OpenGl, Version(1, 0));

fn find(handle: Handle) -> Result<Entry> {
    Ok(CONTEXTS.lock().get(handle).cloned().ok_or(BAD_CONTEXT)?)
}

fn create(config: FbConfig, share: Handle, (profile, version): (Profile, Version)) -> Result<Handle> {
    let share = (!share.is_null()).then(|| find(share)).transpose()?;
    x11::open_device()?;
    let context = Context::new(config.config, profile, share.as_ref().map(|share| &*share.context))?;
    if !context.offers(version) {
        return Err(if profile == Profile::Es { BAD_PROFILE } else { BAD_FB_CONFIG }.into());
    }
    Ok(CONTEXTS.lock().insert(Entry { context, config, doomed: false }))
}

fn remove_doomed() {
    let mut contexts = CONTEXTS.lock();
    while let Some(handle) = contexts.find(|entry| entry.doomed && entry.context.with_parked(|_| ()).is_ok()) {
        contexts.remove(handle);
    }
}

fn check_render_type(render_type: c_int) -> Result {
    match render_type {
        GLX_RGBA_TYPE => Ok(()),
        GLX_COLOR_INDEX_TYPE => {
            logger::warn_once("colour-index framebuffers are not supported");
            Err(BAD_MATCH.into())
        }
        _ => Err(BAD_VALUE.into()),
    }
}

/// The version that a list of `GLX_ARB_create_context` asks for. The core profile means nothing before OpenGL 3.2.
fn wanted_version(attributes: impl Iterator<Item = (c_int, c_int)>) -> Result<(Profile, Version)> {
    const FLAGS: c_int = GLX_CONTEXT_DEBUG_BIT_ARB | GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB;
    let ((mut profile, mut version), mut flags) = (ANY_OPENGL, 0);
    for (name, value) in attributes {
        match (name, value) {
            (GLX_CONTEXT_MAJOR_VERSION_ARB, _) => version.0 = value,
            (GLX_CONTEXT_MINOR_VERSION_ARB, _) => version.1 = value,
            (GLX_CONTEXT_FLAGS_ARB, _) if value & !FLAGS == 0 => flags = value,
            (GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_CORE_PROFILE_BIT_ARB) => {}
            (GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB) => {}
            (GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_ES_PROFILE_BIT_EXT) => profile = Profile::Es,
            (GLX_CONTEXT_PROFILE_MASK_ARB, _) => return Err(BAD_PROFILE.into()),
            (GLX_RENDER_TYPE, _) => check_render_type(value)?,
            (GLX_SCREEN, _) => {}
            _ => return Err(BAD_VALUE.into()),
        }
    }
    let forward_compatible = flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB != 0;
    if profile == Profile::Es && !version.exists(profile) {
        return Err(BAD_PROFILE.into());
    }
    if !version.exists(profile) || forward_compatible && version < Version(3, 0) {
        return Err(BAD_MATCH.into());
    }
    Ok((profile, version))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXCreateContext(
    display: *mut Display,
    visual: *const XVisualInfo,
    share: Handle,
    _direct: Bool,
) -> Handle {
    // SAFETY: the entry point's contract.
    unsafe {
        call(display, Request::CreateContext, |_| {
            create(FbConfig::from_visual_info(&*server(display)?, visual).ok_or(BAD_VALUE)?, share, ANY_OPENGL)
        })
    }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXCreateNewContext(
    display: *mut Display,
    config: Handle,
    render_type: c_int,
    share: Handle,
    _direct: Bool,
) -> Handle {
    // GTK 3 settles for any context, but paints with shaders, and aborts without them. With no context it falls back.
    let is_for_gtk = loader::caller().is_some_and(|file| file.starts_with("libgdk-3."));
    // SAFETY: the entry point's contract.
    unsafe {
        call(display, Request::CreateNewContext, |_| {
            if is_for_gtk {
                return Err(Failed::because("GTK 3 gets no context, since it needs OpenGL 2 or later").into());
            }
            let config = FbConfig::from_handle(&*server(display)?, config).ok_or(BAD_FB_CONFIG)?;
            check_render_type(render_type)?;
            create(config, share, ANY_OPENGL)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXCreateContextAttribsARB(
    display: *mut Display,
    config: Handle,
    share: Handle,
    _direct: Bool,
    attributes: *const c_int,
) -> Handle {
    // SAFETY: the entry point's contract.
    unsafe {
        call(display, Request::CreateContextAttribs, |_| {
            let config = FbConfig::from_handle(&*server(display)?, config).ok_or(BAD_FB_CONFIG)?;
            create(config, share, wanted_version(attribute_pairs(attributes, 0))?)
        })
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXDestroyContext(display: *mut Display, context: Handle) {
    let destroy = |_: &mut _| {
        if !context.is_null() {
            CONTEXTS.lock().get_mut(context).ok_or(BAD_CONTEXT)?.doomed = true;
            remove_doomed();
        }
        Ok(())
    };
    // SAFETY: the entry point's contract.
    unsafe { call(display, Request::DestroyContext, destroy) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXMakeContextCurrent(display: *mut Display, draw: XID, read: XID, context: Handle) -> Bool {
    let switch = |current: &mut Option<Current>| {
        if context.is_null() {
            // Programs pass their window here although GLX asks for `None`, and other libraries let them.
            if own(current).is_some() {
                system::release(current);
            }
        } else {
            let entry = find(context)?;
            if draw == 0 || read == 0 {
                return Err(BAD_MATCH.into());
            }
            // SAFETY: the entry point's contract.
            let server = unsafe { server(display) }?;
            let mut open = |id| drawables::open(current, &server, id, Some(entry.config));
            let first = open(draw)?;
            let second = if read == draw { first.clone() } else { open(read)? };
            let [display, draw, read] = [display.expose_provenance(), draw as usize, read as usize].map(Handle);
            let binding = Binding { api: Api::Glx, display, context, draw, read };
            system::make_current(current, entry.context, Some([first, second]), binding).map_err(|InUse| BAD_ACCESS)?;
        }
        remove_doomed();
        Ok(True)
    };
    // SAFETY: the entry point's contract.
    unsafe { call(display, Request::MakeContextCurrent, switch) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXMakeCurrent(display: *mut Display, drawable: XID, context: Handle) -> Bool {
    // SAFETY: the entry point's contract.
    unsafe { glXMakeContextCurrent(display, drawable, drawable, context) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXCopyContext(display: *mut Display, source: Handle, target: Handle, mask: c_ulong) {
    let copy = |current: &mut Option<Current>| {
        let (source, target) = (find(source)?.context, find(target)?.context);
        system::copy_context(current, &source, &target, mask as u32)
            .map_err(|InUse| BAD_ACCESS)?
            .map_err(|_| BAD_MATCH.into())
    };
    // SAFETY: the entry point's contract.
    unsafe { call(display, Request::CopyContext, copy) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXIsDirect(display: *mut Display, context: Handle) -> Bool {
    // SAFETY: the entry point's contract.
    unsafe { call(display, Request::IsDirect, |_| find(context).map(|_| True)) }
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXQueryContext(
    display: *mut Display,
    context: Handle,
    name: c_int,
    value: *mut c_int,
) -> c_int {
    // SAFETY: the entry point's contract.
    let status = unsafe {
        call(display, Request::QueryContext, |_| {
            let entry = find(context)?;
            match name {
                GLX_FBCONFIG_ID => put(value, entry.config.id()),
                GLX_RENDER_TYPE => put(value, GLX_RGBA_TYPE),
                GLX_SCREEN => put(value, entry.config.screen),
                _ => return Ok(Some(GLX_BAD_ATTRIBUTE)),
            }
            Ok(Some(0))
        })
    };
    status.unwrap_or(GLX_BAD_CONTEXT)
}

/// The display, context, draw drawable and read drawable that are current.
pub fn binding(current: &Option<Current>) -> (*mut Display, Handle, XID, XID) {
    let Some(Binding { display, context, draw, read, .. }) = current.as_ref().and_then(|it| it.binding(Api::Glx))
    else {
        return Default::default();
    };
    (std::ptr::with_exposed_provenance_mut(display.0), context, draw.0 as XID, read.0 as XID)
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetCurrentDisplay() -> *mut Display {
    query(|current| Some(binding(current).0))
}

#[unsafe(no_mangle)]
extern "C" fn glXGetCurrentContext() -> Handle {
    query(|current| Some(binding(current).1))
}

#[unsafe(no_mangle)]
extern "C" fn glXGetCurrentDrawable() -> XID {
    query(|current| Some(binding(current).2))
}

#[unsafe(no_mangle)]
pub extern "C" fn glXGetCurrentReadDrawable() -> XID {
    query(|current| Some(binding(current).3))
}
