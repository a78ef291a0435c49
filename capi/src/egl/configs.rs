//! EGL's configs.

use super::display::{self, Display};
use super::{Boolean, Result, answer, command, contexts, ensure};
use crate::memory::{attribute_pairs, put};
use crate::system::{self, Config, Criterion, Drawable, Handle, Request, criteria};
use crate::tokens::*;

/// EGL 1.4, table 3.4.
const CRITERIA: &[Criterion] = criteria![
    (EGL_CONFIG_ID, Id, Request::DONT_CARE),
    (EGL_BUFFER_SIZE, AtLeast, 0),
    (EGL_RED_SIZE, AtLeast, 0),
    (EGL_GREEN_SIZE, AtLeast, 0),
    (EGL_BLUE_SIZE, AtLeast, 0),
    (EGL_LUMINANCE_SIZE, AtLeast, 0),
    (EGL_ALPHA_SIZE, AtLeast, 0),
    (EGL_ALPHA_MASK_SIZE, AtLeast, 0),
    (EGL_DEPTH_SIZE, DepthBits, 0),
    (EGL_STENCIL_SIZE, AtLeast, 0),
    (EGL_SAMPLE_BUFFERS, AtLeast, 0),
    (EGL_SAMPLES, AtLeast, 0),
    (EGL_BIND_TO_TEXTURE_RGB, Exact, Request::DONT_CARE),
    (EGL_BIND_TO_TEXTURE_RGBA, Exact, Request::DONT_CARE),
    (EGL_COLOR_BUFFER_TYPE, Exact, EGL_RGB_BUFFER),
    (EGL_CONFIG_CAVEAT, Exact, Request::DONT_CARE),
    (EGL_CONFORMANT, Mask, 0),
    (EGL_LEVEL, Exact, 0),
    (EGL_MAX_SWAP_INTERVAL, Exact, Request::DONT_CARE),
    (EGL_MIN_SWAP_INTERVAL, Exact, Request::DONT_CARE),
    (EGL_NATIVE_RENDERABLE, Exact, Request::DONT_CARE),
    (EGL_NATIVE_VISUAL_TYPE, Exact, Request::DONT_CARE),
    (EGL_RENDERABLE_TYPE, Mask, EGL_OPENGL_ES_BIT),
    (EGL_SURFACE_TYPE, Mask, EGL_WINDOW_BIT),
    (EGL_TRANSPARENT_TYPE, Exact, EGL_NONE),
    (EGL_TRANSPARENT_RED_VALUE, Ignored, 0),
    (EGL_TRANSPARENT_GREEN_VALUE, Ignored, 0),
    (EGL_TRANSPARENT_BLUE_VALUE, Ignored, 0),
    (EGL_MATCH_NATIVE_PIXMAP, Ignored, 0),
    (EGL_MAX_PBUFFER_WIDTH, Ignored, 0),
    (EGL_MAX_PBUFFER_HEIGHT, Ignored, 0),
    (EGL_MAX_PBUFFER_PIXELS, Ignored, 0),
    (EGL_NATIVE_VISUAL_ID, Ignored, 0),
];

/// EGL knows no accumulation buffer, and leaves the back buffer to the surface.
fn all() -> impl Iterator<Item = Config> {
    Config::all().filter(|config| config.buffers().double_buffer && !config.buffers().accum)
}

fn handle_of(config: Config) -> Handle {
    Handle::of_config(config.id())
}

pub fn find(handle: Handle) -> Result<Config> {
    Ok(all().find(|&config| handle_of(config) == handle).ok_or(EGL_BAD_CONFIG)?)
}

fn attribute(display: &Display, config: Config, name: i32) -> Option<i32> {
    let visual = display.system.visual(config);
    let max_side = || system::max_drawable_side() as i32;
    Some(match name {
        EGL_CONFIG_ID => config.id() as i32,
        EGL_BUFFER_SIZE => config.color_bits(),
        EGL_RED_SIZE | EGL_GREEN_SIZE | EGL_BLUE_SIZE => 8,
        EGL_ALPHA_SIZE => config.alpha_bits(),
        EGL_DEPTH_SIZE => config.depth_bits(),
        EGL_STENCIL_SIZE => config.stencil_bits(),
        EGL_SAMPLE_BUFFERS => config.buffers().multisample.into(),
        EGL_SAMPLES => config.samples(),
        EGL_COLOR_BUFFER_TYPE => EGL_RGB_BUFFER,
        EGL_RENDERABLE_TYPE | EGL_CONFORMANT => EGL_OPENGL_BIT | EGL_OPENGL_ES_BIT,
        EGL_SURFACE_TYPE => {
            let on_x11 = visual.map_or(0, |_| EGL_WINDOW_BIT | EGL_PIXMAP_BIT);
            let on_wayland = display.system.wayland().map_or(0, |_| EGL_WINDOW_BIT);
            EGL_PBUFFER_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT | on_x11 | on_wayland
        }
        EGL_NATIVE_RENDERABLE => visual.is_some().into(),
        EGL_NATIVE_VISUAL_ID => visual.map_or(0, |visual| visual.id as i32),
        EGL_NATIVE_VISUAL_TYPE => visual.map_or(EGL_NONE, |_| x11_dl::xlib::TrueColor),
        EGL_CONFIG_CAVEAT | EGL_TRANSPARENT_TYPE => EGL_NONE,
        EGL_MAX_PBUFFER_WIDTH | EGL_MAX_PBUFFER_HEIGHT => max_side(),
        EGL_MAX_PBUFFER_PIXELS => max_side().saturating_mul(max_side()),
        EGL_MAX_SWAP_INTERVAL => Drawable::MAX_SWAP_INTERVAL as i32,
        EGL_MIN_SWAP_INTERVAL | EGL_LEVEL | EGL_LUMINANCE_SIZE | EGL_ALPHA_MASK_SIZE => 0,
        EGL_BIND_TO_TEXTURE_RGB | EGL_BIND_TO_TEXTURE_RGBA => 1,
        EGL_TRANSPARENT_RED_VALUE | EGL_TRANSPARENT_GREEN_VALUE | EGL_TRANSPARENT_BLUE_VALUE => 0,
        _ => return None,
    })
}

/// # Safety
/// `out` is null or has room for `room` handles, and `count` is null or valid.
unsafe fn hand_out(configs: Vec<Config>, out: *mut Handle, room: i32, count: *mut i32) -> Result {
    ensure(!count.is_null(), EGL_BAD_PARAMETER)?;
    let given = if out.is_null() { configs.len() } else { configs.len().min(room.max(0) as usize) };
    // SAFETY: the caller's promise.
    unsafe {
        if !out.is_null() {
            (0..given).for_each(|index| put(out.add(index), handle_of(configs[index])));
        }
        answer(count, given as i32)
    }
}

pub unsafe extern "C" fn eglGetConfigs(display: Handle, out: *mut Handle, room: i32, count: *mut i32) -> Boolean {
    // SAFETY: the entry point's contract.
    command(|_| display::with(display, |_| unsafe { hand_out(all().collect(), out, room, count) }))
}

pub unsafe extern "C" fn eglChooseConfig(
    display: Handle,
    attributes: *const i32,
    out: *mut Handle,
    room: i32,
    count: *mut i32,
) -> Boolean {
    // SAFETY: the entry point's contract.
    let choose = |display: &mut Display| unsafe {
        let request = Request::new(CRITERIA, attribute_pairs(attributes, EGL_NONE)).ok_or(EGL_BAD_ATTRIBUTE)?;
        contexts::note_wanted_apis(request.wanted(EGL_RENDERABLE_TYPE));
        let mut chosen = request.filter(all().collect(), |config, name| attribute(display, config, name));
        // EGL 1.4, section 3.4.1.2.
        chosen.sort_by_key(|each| (each.color_bits(), each.samples(), each.depth_bits(), each.stencil_bits()));
        hand_out(chosen, out, room, count)
    };
    command(|_| display::with(display, choose))
}

pub unsafe extern "C" fn eglGetConfigAttrib(display: Handle, config: Handle, name: i32, out: *mut i32) -> Boolean {
    command(|_| {
        let value = display::with(display, |display| Ok(attribute(display, find(config)?, name)))?;
        // SAFETY: the entry point's contract.
        unsafe { answer(out, value.ok_or(EGL_BAD_ATTRIBUTE)?) }
    })
}
