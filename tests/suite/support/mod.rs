//! What the tests share: devices, small drawings, and assertions on pixels and errors.

mod device;
// The checks in a browser share this folder, and have no translator.
#[cfg(not(target_family = "wasm"))]
pub mod hlsl;
mod scene;
mod snapshot;

pub use device::{configured_context, context, context_on, gpu, new_plain_gpu, plain_gpu};
pub use scene::{assert_within, check_scene, draw_scene, set_up_scene};
pub use snapshot::assert_same_state;

use glam::Vec4;
use texenv::*;

use crate::reference::SIZE;

pub const T2D: TextureTarget = TextureTarget::Texture2D;
pub const RED: [f32; 4] = [1.0, 0.0, 0.0, 1.0];
pub const GREEN: [f32; 4] = [0.0, 1.0, 0.0, 1.0];
pub const BLUE: [f32; 4] = [0.0, 0.0, 1.0, 1.0];
pub const WHITE: [f32; 4] = [1.0; 4];
/// What a new framebuffer holds.
pub const CLEAR: [f32; 4] = [0.0; 4];
/// The corners of the viewport, anticlockwise.
pub const CORNERS: [[f32; 2]; 4] = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];

pub fn options(dialect: Dialect) -> Options {
    Options::default().with_dialect(dialect)
}

/// A context in the default dialect.
pub fn arb() -> Context {
    context(Options::default())
}

/// A context for tests that draw nothing.
pub fn stateful(dialect: Dialect) -> Context {
    Context::without_device(options(dialect))
}

/// Covers the viewport. `at_corner` sets the attributes for x and y from 0 to 1.
pub fn quad_with(gl: &mut Context, mut at_corner: impl FnMut(&mut Context, f32, f32)) -> Result {
    gl.begin(Primitive::Quads)?;
    for [x, y] in CORNERS {
        at_corner(gl, (x + 1.0) / 2.0, (y + 1.0) / 2.0);
        gl.vertex2([x, y]);
    }
    gl.end()
}

pub fn quad(gl: &mut Context) -> Result {
    quad_with(gl, |_, _, _| ())
}

pub fn colored_quad(gl: &mut Context, color: [f32; 4]) -> Result {
    gl.color4(color);
    quad(gl)
}

pub fn compile(gl: &mut Context, name: u32, commands: impl FnOnce(&mut Context) -> Result) -> Result {
    gl.new_list(name, ListMode::Compile)?;
    commands(gl)?;
    gl.end_list()
}

pub fn floats(texels: &[[f32; 4]]) -> Pixels<'_> {
    Pixels::new(PixelFormat::Rgba, PixelType::Float, texels)
}

pub fn no_pixels() -> Pixels<'static> {
    Pixels::none(PixelFormat::Rgba, PixelType::UnsignedByte)
}

pub fn set_filters(gl: &mut Context, target: TextureTarget, min: MinFilter, mag: MagFilter) -> Result {
    gl.tex_parameter(target, TexParameter::MinFilter(min))?;
    gl.tex_parameter(target, TexParameter::MagFilter(mag))
}

/// Binds and enables a new texture with `Nearest` filters and no image.
pub fn new_texture(gl: &mut Context, target: TextureTarget) -> Result<u32> {
    let name = gl.gen_texture()?;
    gl.bind_texture(target, name)?;
    set_filters(gl, target, MinFilter::Nearest, MagFilter::Nearest)?;
    gl.enable(Capability::try_from(target.token())?)?;
    Ok(name)
}

/// Binds and enables a new 2D texture that is one row of texels.
pub fn row_texture(gl: &mut Context, texels: &[[f32; 4]]) -> Result<u32> {
    let name = new_texture(gl, T2D)?;
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, [texels.len() as u32, 1], 0, floats(texels))?;
    Ok(name)
}

/// The viewport's pixels, from the bottom row up.
pub fn picture(gl: &mut Context) -> Vec<[u8; 4]> {
    let viewport = gl.get(Query::Viewport).unwrap().ints();
    let size = [viewport[2] as u32, viewport[3] as u32];
    let mut pixels = vec![[0; 4]; (size[0] * size[1]) as usize];
    gl.read_pixels([0, 0], size, PixelFormat::Rgba, PixelType::UnsignedByte, &mut pixels).unwrap();
    pixels
}

#[track_caller]
pub fn assert_near(actual: [u8; 4], expected: impl Into<Vec4>, what: impl std::fmt::Display) {
    let expected = expected.into() * 255.0;
    let near = Vec4::from(actual.map(f32::from)).abs_diff_eq(expected, 2.0);
    assert!(near, "{what}: {actual:?}, expected {:?}", expected.round().to_array());
}

/// Every pixel has this colour.
#[track_caller]
pub fn assert_filled(gl: &mut Context, expected: [f32; 4]) {
    for (index, pixel) in picture(gl).into_iter().enumerate() {
        assert_near(pixel, expected, format_args!("pixel {index}"));
    }
}

#[track_caller]
pub fn assert_pixel(gl: &mut Context, [x, y]: [u32; 2], expected: [f32; 4]) {
    assert_near(picture(gl)[(y * SIZE + x) as usize], expected, format_args!("pixel ({x}, {y})"));
}

/// A quad drawn now has this colour.
#[track_caller]
pub fn assert_draws(gl: &mut Context, expected: [f32; 4]) {
    quad(gl).unwrap();
    assert_filled(gl, expected);
}

#[track_caller]
pub fn assert_refused<T: std::fmt::Debug>(result: Result<T>, code: ErrorCode) {
    match result {
        Err(error) => assert_eq!(error.code(), code, "{error}"),
        Ok(value) => panic!("the call gave {value:?}, expected {code}"),
    }
}
