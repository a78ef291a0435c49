//! Draws without a window: a chequered square, times a light map on a second unit, into a PNG.
//!
//!     cargo run --example headless -- headless.png

use texenv::glam::Vec2;
use texenv::{
    Capability, Context, ImageTarget, InternalFormat, MinFilter, Pixels, Primitive, TexParameter, TextureTarget,
};

const SIDE: u32 = 512;

fn main() -> anyhow::Result<()> {
    let path = std::env::args().nth(1).unwrap_or_else(|| "headless.png".to_owned());
    let mut gl = Context::headless(SIDE, SIDE)?;

    // Each unit starts in MODULATE, so the two textures multiply.
    texture(&mut gl, 0, |x, y| if (x < 32.0) == (y < 32.0) { [240, 230, 210, 255] } else { [200, 70, 50, 255] })?;
    texture(&mut gl, 1, |x, y| {
        let light = (300.0 - 9.0 * (x - 31.5).hypot(y - 31.5)) as u8;
        [light, light, light.max(40), 255]
    })?;

    let corners = [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y];
    gl.vertex_array(&corners.map(|corner| 2.0 * corner - 1.0))?;
    gl.tex_coord_array(0, &corners.map(|corner| 4.0 * corner))?;
    gl.tex_coord_array(1, &corners)?;
    gl.draw_arrays(Primitive::Quads, 0, 4)?;

    image::save_buffer(&path, &gl.read_image()?, SIDE, SIDE, image::ColorType::Rgba8)?;
    println!("Wrote {path}");
    Ok(())
}

/// Gives a unit a texture of 64 by 64 texels.
fn texture(gl: &mut Context, unit: u32, texel: impl Fn(f32, f32) -> [u8; 4]) -> texenv::Result {
    let texels: Vec<_> = (0..64 * 64).map(|index| texel((index % 64) as f32, (index / 64) as f32)).collect();
    let name = gl.gen_texture()?;
    gl.active_texture(unit)?;
    gl.bind_texture(TextureTarget::Texture2D, name)?;
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgb, [64, 64], 0, Pixels::rgba8(&texels))?;
    // GL's first filter wants mipmaps, and a texture without them would be left out.
    gl.tex_parameter(TextureTarget::Texture2D, TexParameter::MinFilter(MinFilter::Linear))?;
    gl.enable(Capability::Texture2D)
}
