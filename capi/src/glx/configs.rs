//! FBConfigs and visuals.

use std::collections::BTreeMap;
use std::ffi::c_int;
use std::sync::Mutex;

use x11_dl::xlib::{Display, VisualID, XVisualInfo};

use super::{query, server};
use crate::memory::{attribute_pairs, get, lock, malloc_copy, put};
use crate::system::Rule::{AtLeast, Exact, Ignored, Mask};
use crate::system::{self, Config, Criterion, Handle, Request};
use crate::tokens::*;
use crate::x11::Server;

/// Where a screen has fewer visuals than configs, a visual stands for the config that it was last handed out for.
static HANDED_OUT: Mutex<BTreeMap<VisualID, Config>> = Mutex::new(BTreeMap::new());

/// GLX 1.4, table 3.4.
const CRITERIA: &[Criterion] = &[
    (GLX_FBCONFIG_ID, Exact, GLX_DONT_CARE),
    (GLX_BUFFER_SIZE, AtLeast, 0),
    (GLX_LEVEL, Exact, 0),
    (GLX_DOUBLEBUFFER, Exact, GLX_DONT_CARE),
    (GLX_STEREO, Exact, 0),
    (GLX_AUX_BUFFERS, AtLeast, 0),
    (GLX_RED_SIZE, AtLeast, 0),
    (GLX_GREEN_SIZE, AtLeast, 0),
    (GLX_BLUE_SIZE, AtLeast, 0),
    (GLX_ALPHA_SIZE, AtLeast, 0),
    (GLX_DEPTH_SIZE, AtLeast, 0),
    (GLX_STENCIL_SIZE, AtLeast, 0),
    (GLX_ACCUM_RED_SIZE, AtLeast, 0),
    (GLX_ACCUM_GREEN_SIZE, AtLeast, 0),
    (GLX_ACCUM_BLUE_SIZE, AtLeast, 0),
    (GLX_ACCUM_ALPHA_SIZE, AtLeast, 0),
    (GLX_SAMPLE_BUFFERS, AtLeast, 0),
    (GLX_SAMPLES, AtLeast, 0),
    (GLX_RENDER_TYPE, Mask, GLX_RGBA_BIT),
    (GLX_DRAWABLE_TYPE, Mask, GLX_WINDOW_BIT),
    (GLX_X_RENDERABLE, Exact, GLX_DONT_CARE),
    (GLX_X_VISUAL_TYPE, Exact, GLX_DONT_CARE),
    (GLX_CONFIG_CAVEAT, Exact, GLX_DONT_CARE),
    (GLX_TRANSPARENT_TYPE, Exact, GLX_NONE),
    (GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, AtLeast, 0),
    (GLX_TRANSPARENT_INDEX_VALUE, Ignored, 0),
    (GLX_TRANSPARENT_RED_VALUE, Ignored, 0),
    (GLX_TRANSPARENT_GREEN_VALUE, Ignored, 0),
    (GLX_TRANSPARENT_BLUE_VALUE, Ignored, 0),
    (GLX_TRANSPARENT_ALPHA_VALUE, Ignored, 0),
    (GLX_MAX_PBUFFER_WIDTH, Ignored, 0),
    (GLX_MAX_PBUFFER_HEIGHT, Ignored, 0),
    (GLX_MAX_PBUFFER_PIXELS, Ignored, 0),
    (GLX_VISUAL_ID, Ignored, 0),
    (GLX_SCREEN, Ignored, 0),
    // These belong in a list for `glXChooseVisual`, but programs pass them here as well.
    (GLX_USE_GL, Ignored, 0),
    (GLX_RGBA, Ignored, 0),
];

/// A config on one screen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FbConfig {
    pub config: Config,
    pub screen: c_int,
}

impl FbConfig {
    /// A handle spells out its screen and config, so it is the same on every connection and needs no table.
    const FIRST_HANDLE: usize = 0x10_0000;

    fn handle(self) -> Handle {
        Handle(Self::FIRST_HANDLE + ((self.screen as usize) << 8) + self.config.id())
    }

    pub fn from_handle(server: &Server, handle: Handle) -> Option<Self> {
        let number = handle.0.checked_sub(Self::FIRST_HANDLE)?;
        let screen = c_int::try_from(number >> 8).ok()?;
        server.screen(screen).and(Config::from_id(number & 0xFF)).map(|config| Self { config, screen })
    }

    pub fn from_visual(server: &Server, visual: VisualID) -> Option<Self> {
        let screen = server.screens().iter().position(|visuals| visuals.contains(visual))? as c_int;
        let has_visual = |config: &Config| Self { config: *config, screen }.visual(server) == Some(visual);
        let handed_out = lock(&HANDED_OUT).get(&visual).copied();
        let config = handed_out.into_iter().chain(Config::all()).find(has_visual).unwrap_or(Config::DEFAULT);
        Some(Self { config, screen })
    }

    /// # Safety
    /// `info` is null or valid.
    pub unsafe fn from_visual_info(server: &Server, info: *const XVisualInfo) -> Option<Self> {
        // SAFETY: the caller's promise.
        Self::from_visual(server, unsafe { get(info) }?.visualid)
    }

    fn visual(self, server: &Server) -> Option<VisualID> {
        server.screen(self.screen)?.of_config(self.config)
    }

    fn hand_out_visual(self, server: &Server) -> Option<*mut XVisualInfo> {
        let visual = self.visual(server)?;
        lock(&HANDED_OUT).insert(visual, self.config);
        Some(server.visual_info(visual))
    }

    fn attribute(self, server: &Server, name: c_int) -> Option<c_int> {
        let (config, visual) = (self.config, self.visual(server));
        let max_side = || system::max_drawable_side() as c_int;
        Some(match name {
            GLX_FBCONFIG_ID => config.id() as c_int,
            GLX_SCREEN => self.screen,
            GLX_USE_GL | GLX_RGBA => 1,
            GLX_BUFFER_SIZE => config.color_bits(),
            GLX_DOUBLEBUFFER => config.buffers().double_buffer.into(),
            GLX_RED_SIZE | GLX_GREEN_SIZE | GLX_BLUE_SIZE => 8,
            GLX_ALPHA_SIZE => config.alpha_bits(),
            GLX_DEPTH_SIZE => config.depth_bits(),
            GLX_STENCIL_SIZE => config.stencil_bits(),
            GLX_ACCUM_RED_SIZE..=GLX_ACCUM_ALPHA_SIZE => config.accum_bits(),
            GLX_SAMPLE_BUFFERS => config.buffers().multisample.into(),
            GLX_SAMPLES => config.samples(),
            GLX_RENDER_TYPE => GLX_RGBA_BIT,
            GLX_DRAWABLE_TYPE => GLX_PBUFFER_BIT | visual.map_or(0, |_| GLX_WINDOW_BIT | GLX_PIXMAP_BIT),
            GLX_X_RENDERABLE => visual.is_some().into(),
            GLX_VISUAL_ID => visual.unwrap_or_default() as c_int,
            GLX_X_VISUAL_TYPE => visual.map_or(GLX_NONE, |_| GLX_TRUE_COLOR),
            GLX_CONFIG_CAVEAT | GLX_TRANSPARENT_TYPE => GLX_NONE,
            GLX_MAX_PBUFFER_WIDTH | GLX_MAX_PBUFFER_HEIGHT => max_side(),
            GLX_MAX_PBUFFER_PIXELS => max_side().saturating_mul(max_side()),
            GLX_LEVEL | GLX_STEREO | GLX_AUX_BUFFERS | GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB => 0,
            GLX_TRANSPARENT_INDEX_VALUE..=GLX_TRANSPARENT_ALPHA_VALUE => 0,
            GLX_OPTIMAL_PBUFFER_WIDTH_SGIX | GLX_OPTIMAL_PBUFFER_HEIGHT_SGIX => 0,
            _ => return None,
        })
    }
}

fn on_screen(server: &Server, screen: c_int) -> impl Iterator<Item = FbConfig> {
    Config::all().filter(move |_| server.screen(screen).is_some()).map(move |config| FbConfig { config, screen })
}

/// The configs that meet a list of attributes, the best first (GLX 1.4, section 3.3.3).
fn choose(server: &Server, screen: c_int, attributes: impl Iterator<Item = (c_int, c_int)>) -> Vec<FbConfig> {
    let Some(request) = Request::new(CRITERIA, attributes) else { return Vec::new() };
    let accepted = |config: &FbConfig| request.accepts(GLX_FBCONFIG_ID, |name| config.attribute(server, name));
    let mut chosen: Vec<_> = on_screen(server, screen).filter(accepted).collect();
    // A buffer that was asked for is in every config that is left, and has one size. So less is always better.
    chosen.sort_by_key(|FbConfig { config, .. }| {
        let (depth, stencil, accum) = (config.depth_bits(), config.stencil_bits(), config.accum_bits());
        (config.color_bits(), config.buffers().double_buffer, config.samples(), depth, stencil, accum)
    });
    chosen
}

/// Turns a list for `glXChooseVisual`, where a boolean has no value, into one for `glXChooseFBConfig`.
///
/// # Safety
/// `list` is null or ends with `None`.
unsafe fn visual_attributes(mut list: *const c_int) -> Vec<(c_int, c_int)> {
    let mut pairs = vec![(GLX_RENDER_TYPE, GLX_COLOR_INDEX_BIT), (GLX_DOUBLEBUFFER, 0)];
    // SAFETY: nothing past the end of the list is read.
    let mut next = || unsafe { get(list).inspect(|_| list = list.add(1)).unwrap_or_default() };
    loop {
        pairs.push(match next() {
            0 => return pairs,
            GLX_RGBA => (GLX_RENDER_TYPE, GLX_RGBA_BIT),
            name @ (GLX_USE_GL | GLX_DOUBLEBUFFER | GLX_STEREO) => (name, 1),
            name => (name, next()),
        });
    }
}

/// # Safety
/// `count` is null or valid.
unsafe fn hand_out(configs: Vec<FbConfig>, count: *mut c_int) -> *mut Handle {
    let handles: Vec<_> = configs.into_iter().map(FbConfig::handle).collect();
    // SAFETY: the caller's promise.
    unsafe { put(count, handles.len() as c_int) };
    malloc_copy(&handles)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXGetFBConfigs(display: *mut Display, screen: c_int, count: *mut c_int) -> *mut Handle {
    // SAFETY: the entry point's contract.
    query(|_| unsafe {
        let configs = server(display).map(|server| on_screen(&server, screen).collect());
        Some(hand_out(configs.unwrap_or_default(), count))
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXChooseFBConfig(
    display: *mut Display,
    screen: c_int,
    attributes: *const c_int,
    count: *mut c_int,
) -> *mut Handle {
    // SAFETY: the entry point's contract.
    query(|_| unsafe {
        let configs = server(display).map(|server| choose(&server, screen, attribute_pairs(attributes, 0)));
        Some(hand_out(configs.unwrap_or_default(), count))
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXChooseVisual(display: *mut Display, screen: c_int, list: *const c_int) -> *mut XVisualInfo {
    // SAFETY: the entry point's contract.
    query(|_| unsafe {
        let server = server(display).ok()?;
        choose(&server, screen, visual_attributes(list).into_iter()).first()?.hand_out_visual(&server)
    })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXGetVisualFromFBConfig(display: *mut Display, config: Handle) -> *mut XVisualInfo {
    query(|_| {
        // SAFETY: the entry point's contract.
        let server = unsafe { server(display) }.ok()?;
        FbConfig::from_handle(&server, config)?.hand_out_visual(&server)
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXGetFBConfigFromVisualSGIX(display: *mut Display, visual: *const XVisualInfo) -> Handle {
    // SAFETY: the entry point's contract.
    query(|_| unsafe { FbConfig::from_visual_info(&*server(display).ok()?, visual).map(FbConfig::handle) })
}

#[unsafe(no_mangle)]
pub unsafe extern "C" fn glXGetFBConfigAttrib(
    display: *mut Display,
    config: Handle,
    name: c_int,
    value: *mut c_int,
) -> c_int {
    // SAFETY: the entry point's contract.
    let status = system::enter(|_| unsafe {
        let Ok(server) = server(display) else { return GLX_NO_EXTENSION };
        let attribute = FbConfig::from_handle(&server, config).and_then(|config| config.attribute(&server, name));
        attribute.map(|attribute| put(value, attribute)).map_or(GLX_BAD_ATTRIBUTE, |()| 0)
    });
    status.unwrap_or(GLX_NO_EXTENSION)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXGetConfig(
    display: *mut Display,
    visual: *const XVisualInfo,
    name: c_int,
    value: *mut c_int,
) -> c_int {
    // SAFETY: the entry point's contract.
    unsafe {
        match glXGetFBConfigFromVisualSGIX(display, visual) {
            Handle::NULL if name == GLX_USE_GL => {
                put(value, 0);
                0
            }
            Handle::NULL => GLX_BAD_VISUAL,
            config => glXGetFBConfigAttrib(display, config, name, value),
        }
    }
}
