//! FBConfigs and visuals.

use std::collections::BTreeMap;
use std::ffi::c_int;

use x11_dl::xlib::{Display, VisualID, XVisualInfo};

use super::{query, server};
use crate::memory::{attribute_pairs, get, malloc_copy, put};
use crate::system::{self, Config, Criterion, Global, Handle, Request, criteria};
use crate::tokens::*;
use crate::vendor;
use crate::x11::{Server, Visual};

/// On a screen with fewer visuals than configs, a visual alone does not tell which config a program has chosen.
struct HandedOut {
    /// The config of each `XVisualInfo`, by its address.
    by_address: BTreeMap<usize, FbConfig>,
    /// For a copy of one: all the buffers that the visual has been chosen for.
    by_visual: BTreeMap<u32, Config>,
}

static HANDED_OUT: Global<HandedOut> =
    Global::new(HandedOut { by_address: BTreeMap::new(), by_visual: BTreeMap::new() });

/// GLX 1.4, table 3.4.
const CRITERIA: &[Criterion] = criteria![
    (GLX_FBCONFIG_ID, Id, GLX_DONT_CARE),
    (GLX_BUFFER_SIZE, AtLeast, 0),
    (GLX_LEVEL, Exact, 0),
    (GLX_DOUBLEBUFFER, Exact, GLX_DONT_CARE),
    (GLX_STEREO, Exact, 0),
    (GLX_AUX_BUFFERS, AtLeast, 0),
    (GLX_RED_SIZE, AtLeast, 0),
    (GLX_GREEN_SIZE, AtLeast, 0),
    (GLX_BLUE_SIZE, AtLeast, 0),
    (GLX_ALPHA_SIZE, AtLeast, 0),
    (GLX_DEPTH_SIZE, DepthBits, 0),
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
    pub visual: Option<Visual>,
    pub screen: c_int,
    /// Its place among the screen's.
    index: usize,
}

impl FbConfig {
    /// A handle spells out its screen and place, so it is the same on every connection and needs no table.
    const MOST_PER_SCREEN: usize = Handle::MAX_CONFIGS / 16;

    pub fn id(self) -> c_int {
        self.index as c_int + 1
    }

    fn handle(self) -> Handle {
        Handle::of_config(self.screen as usize * Self::MOST_PER_SCREEN + self.index)
    }

    pub fn from_handle(server: &Server, handle: Handle) -> Option<Self> {
        let number = handle.config_number()?;
        on_screen(server, (number / Self::MOST_PER_SCREEN) as c_int).nth(number % Self::MOST_PER_SCREEN)
    }

    fn with_visual(server: &Server, id: VisualID) -> impl Iterator<Item = Self> {
        let all = (0..server.screens().len() as c_int).flat_map(|screen| on_screen(server, screen));
        all.filter(move |each| each.has_visual(id))
    }

    pub fn has_visual(self, id: VisualID) -> bool {
        self.visual.is_some_and(|visual| VisualID::from(visual.id) == id)
    }

    pub fn from_visual(server: &Server, id: VisualID) -> Option<Self> {
        let chosen = HANDED_OUT.lock().by_visual.get(&(id as u32)).copied();
        let is_chosen = |each: &Self| Some(each.config) == chosen;
        Self::with_visual(server, id).find(is_chosen).or_else(|| Self::with_visual(server, id).next())
    }

    /// # Safety
    /// `info` is null or valid.
    pub unsafe fn from_visual_info(server: &Server, info: *const XVisualInfo) -> Option<Self> {
        // SAFETY: the caller's promise.
        let id = unsafe { get(info) }?.visualid;
        let handed_out = HANDED_OUT.lock().by_address.get(&info.addr()).copied();
        Self::with_visual(server, id).find(|&each| Some(each) == handed_out).or_else(|| Self::from_visual(server, id))
    }

    fn hand_out_visual(self, server: &Server) -> Option<*mut XVisualInfo> {
        let id = self.visual?.id;
        let info = server.visual_info(id.into());
        if Self::with_visual(server, id.into()).nth(1).is_some() {
            let mut handed_out = HANDED_OUT.lock();
            handed_out.by_address.insert(info.addr(), self);
            handed_out.by_visual.entry(id).and_modify(|all| *all = all.union(self.config)).or_insert(self.config);
        }
        Some(info)
    }

    fn attribute(self, name: c_int) -> Option<c_int> {
        let Self { config, visual, .. } = self;
        let max_side = || system::max_drawable_side() as c_int;
        Some(match name {
            GLX_FBCONFIG_ID => self.id(),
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
            GLX_VISUAL_ID => visual.map_or(0, |visual| visual.id as c_int),
            GLX_X_VISUAL_TYPE => {
                visual.map_or(GLX_NONE, |it| if it.is_true_color { GLX_TRUE_COLOR } else { GLX_DIRECT_COLOR })
            }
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
    let configs = server.screen(screen).into_iter().flat_map(|screen| &screen.configs).take(FbConfig::MOST_PER_SCREEN);
    configs.enumerate().map(move |(index, &(config, visual))| FbConfig { config, visual, screen, index })
}

/// The configs that meet a list of attributes, the best first (GLX 1.4, section 3.3.3).
fn choose(server: &Server, screen: c_int, attributes: impl Iterator<Item = (c_int, c_int)>) -> Vec<FbConfig> {
    let Some(request) = Request::new(CRITERIA, attributes) else { return Vec::new() };
    let mut chosen = request.filter(on_screen(server, screen).collect(), FbConfig::attribute);
    // A buffer that was asked for is in every config that is left, and has one size. So less is always better.
    // Among equals the plain true-colour visual stays first.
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
    unsafe { vendor::glx::announce_config(display, handle_of_visual(display, visual)) }
}

/// # Safety
/// `display` is null or open, and `visual` null or valid.
unsafe fn handle_of_visual(display: *mut Display, visual: *const XVisualInfo) -> Handle {
    // SAFETY: the caller's promise.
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
        let attribute = FbConfig::from_handle(&server, config).and_then(|config| config.attribute(name));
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
        match handle_of_visual(display, visual) {
            Handle::NULL if name == GLX_USE_GL => {
                put(value, 0);
                0
            }
            Handle::NULL => GLX_BAD_VISUAL,
            config => glXGetFBConfigAttrib(display, config, name, value),
        }
    }
}
