//! Pixel formats: one for each config, numbered from 1.

use windows_sys::Win32::Foundation::{ERROR_INVALID_PARAMETER, ERROR_INVALID_PIXEL_FORMAT};
use windows_sys::Win32::Graphics::OpenGL::{
    PFD_DEPTH_DONTCARE, PFD_DOUBLEBUFFER, PFD_DRAW_TO_BITMAP, PFD_DRAW_TO_WINDOW, PFD_STEREO, PFD_STEREO_DONTCARE,
    PFD_SUPPORT_COMPOSITION, PFD_SUPPORT_GDI, PFD_SUPPORT_OPENGL, PFD_SWAP_COPY, PFD_TYPE_RGBA, PIXELFORMATDESCRIPTOR,
};

use super::{Bool, Result, TRUE, call};
use crate::memory::{attribute_pairs, get, put};
use crate::system::{self, Config, Criterion, Handle, Request, criteria};
use crate::tokens::*;
use crate::{logger, switches};

const ANY: i32 = Request::DONT_CARE;

const CRITERIA: &[Criterion] = criteria![
    (WGL_DRAW_TO_WINDOW_ARB, Exact, ANY),
    (WGL_DRAW_TO_BITMAP_ARB, Exact, ANY),
    (WGL_DRAW_TO_PBUFFER_ARB, Exact, ANY),
    (WGL_ACCELERATION_ARB, Exact, ANY),
    (WGL_NEED_PALETTE_ARB, Exact, ANY),
    (WGL_NEED_SYSTEM_PALETTE_ARB, Exact, ANY),
    (WGL_SWAP_LAYER_BUFFERS_ARB, Exact, ANY),
    (WGL_NUMBER_OVERLAYS_ARB, AtLeast, ANY),
    (WGL_NUMBER_UNDERLAYS_ARB, AtLeast, ANY),
    (WGL_SHARE_DEPTH_ARB, Exact, ANY),
    (WGL_SHARE_STENCIL_ARB, Exact, ANY),
    (WGL_SHARE_ACCUM_ARB, Exact, ANY),
    (WGL_SUPPORT_GDI_ARB, Exact, ANY),
    (WGL_SUPPORT_OPENGL_ARB, Exact, ANY),
    (WGL_DOUBLE_BUFFER_ARB, Exact, ANY),
    (WGL_STEREO_ARB, Exact, ANY),
    (WGL_PIXEL_TYPE_ARB, Exact, ANY),
    (WGL_FRAMEBUFFER_SRGB_CAPABLE_ARB, Exact, ANY),
    (WGL_COLOR_BITS_ARB, AtLeast, ANY),
    (WGL_RED_BITS_ARB, AtLeast, ANY),
    (WGL_GREEN_BITS_ARB, AtLeast, ANY),
    (WGL_BLUE_BITS_ARB, AtLeast, ANY),
    (WGL_ALPHA_BITS_ARB, AtLeast, ANY),
    (WGL_ACCUM_BITS_ARB, AtLeast, ANY),
    (WGL_ACCUM_RED_BITS_ARB, AtLeast, ANY),
    (WGL_ACCUM_GREEN_BITS_ARB, AtLeast, ANY),
    (WGL_ACCUM_BLUE_BITS_ARB, AtLeast, ANY),
    (WGL_ACCUM_ALPHA_BITS_ARB, AtLeast, ANY),
    (WGL_DEPTH_BITS_ARB, DepthBits, ANY),
    (WGL_STENCIL_BITS_ARB, AtLeast, ANY),
    (WGL_AUX_BUFFERS_ARB, AtLeast, ANY),
    (WGL_SAMPLE_BUFFERS_ARB, AtLeast, ANY),
    (WGL_SAMPLES_ARB, AtLeast, ANY),
    // Programs ask for an exchange because it was faster, and a copy serves them.
    (WGL_SWAP_METHOD_ARB, Ignored, ANY),
    (WGL_NUMBER_PIXEL_FORMATS_ARB, Ignored, ANY),
    (WGL_TRANSPARENT_ARB, Ignored, ANY),
    (WGL_TRANSPARENT_RED_VALUE_ARB, Ignored, ANY),
    (WGL_TRANSPARENT_GREEN_VALUE_ARB, Ignored, ANY),
    (WGL_TRANSPARENT_BLUE_VALUE_ARB, Ignored, ANY),
    (WGL_TRANSPARENT_ALPHA_VALUE_ARB, Ignored, ANY),
    (WGL_TRANSPARENT_INDEX_VALUE_ARB, Ignored, ANY),
    (WGL_RED_SHIFT_ARB, Ignored, ANY),
    (WGL_GREEN_SHIFT_ARB, Ignored, ANY),
    (WGL_BLUE_SHIFT_ARB, Ignored, ANY),
    (WGL_ALPHA_SHIFT_ARB, Ignored, ANY),
    (WGL_MAX_PBUFFER_WIDTH_ARB, Ignored, ANY),
    (WGL_MAX_PBUFFER_HEIGHT_ARB, Ignored, ANY),
    (WGL_MAX_PBUFFER_PIXELS_ARB, Ignored, ANY),
];

pub fn config_of(format: i32) -> Result<Config> {
    Ok(Config::all().find(|config| config.id() as i32 == format).ok_or(ERROR_INVALID_PIXEL_FORMAT)?)
}

fn attribute(config: Config, name: i32) -> Option<i32> {
    let (buffers, max_side) = (config.buffers(), system::max_drawable_side() as i32);
    Some(match name {
        WGL_NUMBER_PIXEL_FORMATS_ARB => Config::COUNT as i32,
        WGL_DRAW_TO_WINDOW_ARB | WGL_DRAW_TO_PBUFFER_ARB | WGL_SUPPORT_OPENGL_ARB => TRUE,
        WGL_SHARE_DEPTH_ARB | WGL_SHARE_STENCIL_ARB | WGL_SHARE_ACCUM_ARB => TRUE,
        WGL_DRAW_TO_BITMAP_ARB | WGL_SUPPORT_GDI_ARB => (!buffers.double_buffer).into(),
        WGL_DOUBLE_BUFFER_ARB => buffers.double_buffer.into(),
        WGL_ACCELERATION_ARB => WGL_FULL_ACCELERATION_ARB,
        WGL_SWAP_METHOD_ARB if buffers.double_buffer => WGL_SWAP_COPY_ARB,
        WGL_SWAP_METHOD_ARB => WGL_SWAP_UNDEFINED_ARB,
        WGL_PIXEL_TYPE_ARB => WGL_TYPE_RGBA_ARB,
        // Drivers count the fourth byte even without alpha, and programs look for the screen's 32 bits.
        WGL_COLOR_BITS_ARB => 32,
        WGL_RED_BITS_ARB | WGL_GREEN_BITS_ARB | WGL_BLUE_BITS_ARB | WGL_GREEN_SHIFT_ARB => 8,
        WGL_RED_SHIFT_ARB => 16,
        WGL_ALPHA_BITS_ARB => config.alpha_bits(),
        WGL_ALPHA_SHIFT_ARB => 24 * i32::from(buffers.alpha),
        WGL_ACCUM_BITS_ARB => 4 * config.accum_bits(),
        WGL_ACCUM_RED_BITS_ARB..=WGL_ACCUM_ALPHA_BITS_ARB => config.accum_bits(),
        WGL_DEPTH_BITS_ARB => config.depth_bits(),
        WGL_STENCIL_BITS_ARB => config.stencil_bits(),
        WGL_SAMPLE_BUFFERS_ARB => buffers.multisample.into(),
        WGL_SAMPLES_ARB => config.samples(),
        WGL_MAX_PBUFFER_WIDTH_ARB | WGL_MAX_PBUFFER_HEIGHT_ARB => max_side,
        WGL_MAX_PBUFFER_PIXELS_ARB => max_side.saturating_mul(max_side),
        _ => CRITERIA.iter().any(|criterion| criterion.token == name).then_some(0)?,
    })
}

fn describe(config: Config) -> PIXELFORMATDESCRIPTOR {
    let byte = |name| attribute(config, name).unwrap_or_default() as u8;
    let of_buffers = match config.buffers().double_buffer {
        true => PFD_DOUBLEBUFFER | PFD_SWAP_COPY | PFD_SUPPORT_COMPOSITION,
        false => PFD_DRAW_TO_BITMAP | PFD_SUPPORT_GDI,
    };
    PIXELFORMATDESCRIPTOR {
        nSize: size_of::<PIXELFORMATDESCRIPTOR>() as u16,
        nVersion: 1,
        dwFlags: PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | of_buffers,
        iPixelType: PFD_TYPE_RGBA,
        cColorBits: byte(WGL_COLOR_BITS_ARB),
        cRedBits: byte(WGL_RED_BITS_ARB),
        cRedShift: byte(WGL_RED_SHIFT_ARB),
        cGreenBits: byte(WGL_GREEN_BITS_ARB),
        cGreenShift: byte(WGL_GREEN_SHIFT_ARB),
        cBlueBits: byte(WGL_BLUE_BITS_ARB),
        cAlphaBits: byte(WGL_ALPHA_BITS_ARB),
        cAlphaShift: byte(WGL_ALPHA_SHIFT_ARB),
        cAccumBits: byte(WGL_ACCUM_BITS_ARB),
        cAccumRedBits: byte(WGL_ACCUM_RED_BITS_ARB),
        cAccumGreenBits: byte(WGL_ACCUM_GREEN_BITS_ARB),
        cAccumBlueBits: byte(WGL_ACCUM_BLUE_BITS_ARB),
        cAccumAlphaBits: byte(WGL_ACCUM_ALPHA_BITS_ARB),
        cDepthBits: byte(WGL_DEPTH_BITS_ARB),
        cStencilBits: byte(WGL_STENCIL_BITS_ARB),
        ..Default::default()
    }
}

/// The config with the buffers that are wished for, whatever their number of bits.
fn nearest(wish: &PIXELFORMATDESCRIPTOR) -> Config {
    let has = |flag| wish.dwFlags & flag != 0;
    let missing = [
        (wish.iPixelType != PFD_TYPE_RGBA, "colour indices"),
        (has(PFD_STEREO) && !has(PFD_STEREO_DONTCARE), "stereo"),
        (wish.cAuxBuffers > 0, "auxiliary buffers"),
    ];
    for (_, what) in missing.iter().filter(|(is_wanted, _)| *is_wanted) {
        logger::warn_once(format_args!("no pixel format has {what}, so one without is chosen"));
    }
    let mut buffers = texenv::FramebufferConfig::default();
    buffers.alpha = wish.cAlphaBits > 0;
    buffers.stencil = wish.cStencilBits > 0;
    // Only the flag does without a depth buffer: many programs ask for no bits, and count on getting some.
    buffers.depth = wish.cDepthBits > 0 || buffers.stencil || !has(PFD_DEPTH_DONTCARE);
    buffers.accum = wish.cAccumBits | wish.cAccumRedBits | wish.cAccumGreenBits | wish.cAccumBlueBits > 0;
    buffers.double_buffer = has(PFD_DOUBLEBUFFER) && (has(PFD_DRAW_TO_WINDOW) || !has(PFD_DRAW_TO_BITMAP));
    Config::all().find(|config| config.buffers() == buffers).unwrap_or(Config::DEFAULT)
}

#[unsafe(no_mangle)]
unsafe extern "system" fn wglChoosePixelFormat(_dc: Handle, wish: *const PIXELFORMATDESCRIPTOR) -> i32 {
    call(|_| {
        switches::apply_log();
        // SAFETY: the entry point's contract.
        Ok(nearest(&unsafe { get(wish) }.ok_or(ERROR_INVALID_PARAMETER)?).id() as i32)
    })
}

#[unsafe(no_mangle)]
unsafe extern "system" fn wglDescribePixelFormat(_dc: Handle, format: i32, len: u32, out: *mut u8) -> i32 {
    call(|_| {
        if !out.is_null() && len > 0 {
            let description = describe(config_of(format)?);
            // SAFETY: the entry point's contract. The struct has no padding.
            unsafe { out.copy_from((&raw const description).cast(), size_of_val(&description).min(len as usize)) };
        }
        Ok(Config::COUNT as i32)
    })
}

/// The configs' own order puts the best first: those without samples and without an accumulation buffer.
pub unsafe extern "system" fn wglChoosePixelFormatARB(
    _dc: Handle,
    ints: *const i32,
    floats: *const f32,
    room: u32,
    formats: *mut i32,
    count: *mut u32,
) -> Bool {
    // SAFETY: the entry point's contract.
    call(|_| unsafe {
        let floats = attribute_pairs(floats, 0.0).map(|(name, value)| (name as i32, value as i32));
        let request = Request::new(CRITERIA, attribute_pairs(ints, 0).chain(floats)).ok_or(ERROR_INVALID_PARAMETER)?;
        let mut configs = request.filter(Config::all().collect(), attribute);
        if !formats.is_null() {
            // Programs read as many as the count says.
            configs.truncate(room as usize);
            configs.iter().enumerate().for_each(|(index, config)| put(formats.add(index), config.id() as i32));
        }
        put(count, configs.len() as u32);
        Ok(TRUE)
    })
}

/// # Safety
/// `names` and `out` are null or have `count` elements.
unsafe fn get_attributes<T>(
    [format, plane]: [i32; 2],
    count: u32,
    names: *const i32,
    out: *mut T,
    convert: fn(i32) -> T,
) -> Bool {
    // SAFETY: the caller's promise.
    call(|_| unsafe {
        let names = crate::memory::aligned(names, count as usize).filter(|_| plane == 0 && !out.is_null());
        let value = |&name: &i32| -> Result<i32> {
            let config = if name == WGL_NUMBER_PIXEL_FORMATS_ARB { Config::DEFAULT } else { config_of(format)? };
            Ok(attribute(config, name).ok_or(ERROR_INVALID_PARAMETER)?)
        };
        let values = names.ok_or(ERROR_INVALID_PARAMETER)?.iter().map(value).collect::<Result<Vec<_>>>()?;
        values.into_iter().enumerate().for_each(|(index, value)| put(out.add(index), convert(value)));
        Ok(TRUE)
    })
}

pub unsafe extern "system" fn wglGetPixelFormatAttribivARB(
    _dc: Handle,
    format: i32,
    plane: i32,
    count: u32,
    names: *const i32,
    out: *mut i32,
) -> Bool {
    // SAFETY: the entry point's contract.
    unsafe { get_attributes([format, plane], count, names, out, |value| value) }
}

pub unsafe extern "system" fn wglGetPixelFormatAttribfvARB(
    _dc: Handle,
    format: i32,
    plane: i32,
    count: u32,
    names: *const i32,
    out: *mut f32,
) -> Bool {
    // SAFETY: the entry point's contract.
    unsafe { get_attributes([format, plane], count, names, out, |value| value as f32) }
}
