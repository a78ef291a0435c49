//! Texture images, colour tables and environments.
//!
//! Each unsafe function needs its pointer to be null, or valid for what the arguments and the pixel store describe.

use texenv::{ColorTableParameterName, ColorTableTarget, Context, EnvTarget, ErrorCode, ImageTarget, InternalFormat};
use texenv::{PixelFormat, PixelType, Pixels, Result, TexCombineFunc, TexEnvName, TexLevelParameterName};

use super::arguments::{error, input, length, output, size, sizes, token};
use super::{pixel_buffers, pixels};
use crate::tokens::*;

/// The C type of an `internalformat`, which decides the error for a bad one.
pub trait InternalFormatArgument {
    fn decode(self) -> Result<InternalFormat>;
}

impl InternalFormatArgument for u32 {
    fn decode(self) -> Result<InternalFormat> {
        token(self)
    }
}

impl InternalFormatArgument for i32 {
    fn decode(self) -> Result<InternalFormat> {
        InternalFormat::from_token(self as u32)
            .ok_or_else(|| error(ErrorCode::InvalidValue, format!("{self:#06x} is no internal format")))
    }
}

type Define<const N: usize> = fn(&mut Context, ImageTarget, u32, InternalFormat, [u32; N], u32, Pixels<'_>) -> Result;
type Update<const N: usize> = fn(&mut Context, ImageTarget, u32, [i32; N], [u32; N], Pixels<'_>) -> Result;

/// Runs a command that reads no pixels and goes into no list if its target is a proxy.
fn unless_proxy(
    is_proxy: bool,
    data: *const u8,
    command: impl FnOnce(Option<*const u8>) -> Result<Result>,
) -> Result<Result> {
    if is_proxy { Ok(command(None).flatten()) } else { command(Some(data)) }
}

#[expect(clippy::too_many_arguments, reason = "GL's calls have up to eleven")]
pub unsafe fn define<const N: usize>(
    gl: &mut Context,
    command: Define<N>,
    target: u32,
    [level, border]: [i32; 2],
    internal: impl InternalFormatArgument,
    sides: [i32; N],
    [format, ty]: [u32; 2],
    data: *const u8,
) -> Result<Result> {
    let target: ImageTarget = token(target)?;
    unless_proxy(target.is_proxy(), data, |data| {
        // SAFETY: the caller's promise.
        let pixels = unsafe { pixels::source(gl, sides, format, ty, data) }?;
        Ok(command(gl, target, size(level)?, internal.decode()?, sizes(sides)?, size(border)?, pixels))
    })
}

#[expect(clippy::too_many_arguments, reason = "GL's calls have up to thirteen")]
pub unsafe fn update<const N: usize>(
    gl: &mut Context,
    command: Update<N>,
    target: u32,
    level: i32,
    offset: [i32; N],
    sides: [i32; N],
    [format, ty]: [u32; 2],
    data: *const u8,
) -> Result<Result> {
    // SAFETY: the caller's promise.
    let (target, pixels) = (token(target)?, unsafe { pixels::source(gl, sides, format, ty, data) }?);
    Ok(command(gl, target, size(level)?, offset, sizes(sides)?, pixels))
}

pub unsafe fn read(gl: &mut Context, target: ImageTarget, level: u32, [format, ty]: [u32; 2], out: *mut u8) -> Result {
    let (format, ty, size) = (token(format)?, token(ty)?, gl.tex_level_size(target, level)?);
    // SAFETY: the caller's promise.
    gl.get_tex_image(target, level, format, ty, unsafe { pixels::destination(gl, &size, format, ty, out) }?)
}

pub unsafe fn define_compressed(
    gl: &mut Context,
    target: u32,
    [level, border]: [i32; 2],
    internal: u32,
    sides: [i32; 2],
    len: i32,
    data: *const u8,
) -> Result<Result> {
    let target: ImageTarget = token(target)?;
    unless_proxy(target.is_proxy(), data, |data| {
        let (format, level, sides, border): (InternalFormat, _, _, _) =
            (token(internal)?, size(level)?, sizes(sides)?, size(border)?);
        let data = data.map_or(Ok(std::ptr::null()), |data| pixel_buffers::source(gl, data, length(len)?))?;
        match format.compressed_len(sides) {
            Some(needed) if needed != length(len)? => Err(error(
                ErrorCode::InvalidValue,
                format!("{sides:?} texels of {format:?} take {needed} bytes, not {len}"),
            )),
            Some(_) if data.is_null() => Ok(gl.tex_image_2d(
                target,
                level,
                format,
                sides,
                border,
                Pixels::none(PixelFormat::Rgba, PixelType::UnsignedByte),
            )),
            // SAFETY: the caller's promise.
            needed => Ok(gl.compressed_tex_image_2d(target, level, format, sides, border, unsafe {
                input(data, needed.unwrap_or(0))
            }?)),
        }
    })
}

pub fn store_all(gl: &mut Context, target: u32, levels: u32, format: InternalFormat, size: &[u32]) -> Result {
    match token::<ImageTarget>(target) {
        Ok(proxy) if proxy.is_proxy() => gl.proxy_tex_storage(proxy, levels, format, size),
        _ => gl.tex_storage(token(target)?, levels, format, size),
    }
}

pub fn no_compressed_formats() -> Result<Result> {
    Err(error(ErrorCode::InvalidEnum, "only 2D images have a compressed format"))
}

pub unsafe fn read_compressed(gl: &Context, target: ImageTarget, level: u32, out: *mut u8) -> Result {
    let is_compressed = gl.get_tex_level_parameter(target, level, TexLevelParameterName::Compressed)?.bool();
    let len = match is_compressed && !target.is_proxy() {
        true => gl.get_tex_level_parameter(target, level, TexLevelParameterName::CompressedImageSize)?.int(),
        false => 0,
    };
    let out = pixel_buffers::destination(gl, out, length(len)?)?;
    // SAFETY: the caller's promise.
    gl.get_compressed_tex_image(target, level, unsafe { output(out, len) }?)
}

pub fn priorities(names: &[u32], priorities: &[f32]) -> Vec<(u32, f32)> {
    names.iter().copied().zip(priorities.iter().copied()).collect()
}

pub fn table_target(target: u32) -> Result<ColorTableTarget> {
    match target {
        GL_COLOR_TABLE..=GL_PROXY_POST_COLOR_MATRIX_COLOR_TABLE => {
            Err(error(ErrorCode::InvalidOperation, "the colour tables of the imaging subset are not supported"))
        }
        _ => token(target),
    }
}

pub unsafe fn define_table(
    gl: &mut Context,
    target: u32,
    internal: u32,
    width: i32,
    [format, ty]: [u32; 2],
    data: *const u8,
) -> Result<Result> {
    let target = table_target(target)?;
    unless_proxy(target.is_proxy(), data, |data| {
        // SAFETY: the caller's promise.
        let pixels = unsafe { pixels::source(gl, [width], format, ty, data) }?;
        Ok(gl.color_table(target, token(internal)?, size(width)?, pixels))
    })
}

pub unsafe fn read_table(gl: &Context, target: ColorTableTarget, [format, ty]: [u32; 2], out: *mut u8) -> Result {
    let (format, ty) = (token(format)?, token(ty)?);
    let width = gl.get_color_table_parameter(target, ColorTableParameterName::Width)?.int() as u32;
    // SAFETY: the caller's promise.
    gl.get_color_table(target, format, ty, unsafe { pixels::destination(gl, &[width], format, ty, out) }?)
}

/// The name of an environment parameter, if it goes with the target.
#[inline]
pub fn env_name(target: u32, name: u32) -> Result<TexEnvName> {
    let (target, name): (EnvTarget, TexEnvName) = (token(target)?, token(name)?);
    match name.target() == target {
        true => Ok(name),
        false => Err(error(ErrorCode::InvalidEnum, format!("{name:?} is no parameter of {target:?}"))),
    }
}

pub fn combine_func(parts: &[u32]) -> Result<TexCombineFunc> {
    Ok(TexCombineFunc::new(token(parts[0])?, token(parts[1])?, token(parts[2])?))
}
