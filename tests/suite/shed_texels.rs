//! On a software driver the CPU gives up the texels of a texture once it is drawn. Nothing may tell.

use texenv::*;

use crate::random::seeds;
use crate::support::*;

/// Its rows are padded on their way back, and its second level is shed too.
const SIZE: [u32; 2] = [130, 128];
const IMAGE: ImageTarget = ImageTarget::Texture2D;

fn level(gl: &mut Context, level: u32) -> Result<Vec<u8>> {
    let mut bytes = vec![0; 4 * SIZE.iter().map(|side| (side >> level) as usize).product::<usize>()];
    gl.get_tex_image(IMAGE, level, PixelFormat::Rgba, PixelType::UnsignedByte, &mut bytes).map(|()| bytes)
}

fn show(gl: &mut Context) -> Result<Vec<u8>> {
    quad_with(gl, |gl, x, y| gl.tex_coord2([x, y])).map(|()| picture(gl).into_flattened())
}

const USES: [fn(&mut Context, u32) -> Result; 9] = [
    |_, _| Ok(()),
    |gl, _| gl.tex_sub_image_2d(IMAGE, 0, [3, 5], [1; 2], floats(&[RED])),
    |gl, _| gl.tex_sub_image_2d(IMAGE, 1, [3, 5], [1; 2], floats(&[RED])),
    |gl, _| gl.tex_image_2d(IMAGE, 1, InternalFormat::Rgba8, SIZE.map(|side| side / 2), 0, no_pixels()),
    |gl, _| gl.tex_parameter(T2D, TexParameter::BaseLevel(1)),
    |gl, _| gl.tex_parameter(T2D, TexParameter::MaxLevel(0)),
    |gl, _| gl.generate_mipmap(T2D),
    |gl, _| gl.clear(ClearMask::COLOR).and_then(|()| gl.copy_tex_sub_image_2d(IMAGE, 0, [7, 9], [0; 2], [8; 2])),
    |gl, name| {
        gl.bind_framebuffer(FramebufferTarget::Draw, 1)?;
        gl.framebuffer_texture_2d(FramebufferTarget::Draw, AttachmentPoint::Color0, IMAGE, name, 0)?;
        gl.window_pos([2.0, 2.0, 0.0]).and_then(|()| gl.disable(Capability::Texture2D))?;
        gl.draw_pixels([1; 2], floats(&[GREEN])).and_then(|()| gl.enable(Capability::Texture2D))?;
        gl.bind_framebuffer(FramebufferTarget::Draw, 0)
    },
];

#[test]
fn a_texture_that_has_been_drawn_answers_every_use_as_one_that_has_not() -> Result {
    for (seed, mut dice) in seeds(USES.len() as u64) {
        let texels = dice.bytes(4 * (SIZE[0] * SIZE[1]) as usize);
        let [drawn, fresh] = [true, false].map(|is_drawn| {
            let gl = &mut context_on(gpu(), Options::default(), 80);
            let name = new_texture(gl, T2D)?;
            gl.tex_parameter(T2D, TexParameter::GenerateMipmap(true))?;
            gl.tex_image_2d(IMAGE, 0, InternalFormat::Rgba8, SIZE, 0, Pixels::of(PixelFormat::Rgba, &texels))?;
            set_filters(gl, T2D, MinFilter::LinearMipmapLinear, MagFilter::Linear)?;
            if is_drawn {
                quad(gl)?;
            }
            USES[seed as usize % USES.len()](gl, name)?;
            Ok([show(gl)?, level(gl, 0)?, level(gl, 1)?, show(gl)?])
        });
        let (drawn, fresh): (Result<_>, Result<_>) = (drawn, fresh);
        assert!(drawn? == fresh?, "seed {seed}");
    }
    Ok(())
}

#[test]
fn a_texture_that_is_uploaded_in_bands_arrives_whole() -> Result {
    const LARGE: [u32; 2] = [700, 900];
    for (seed, mut dice) in seeds(1) {
        let (gl, texels) = (&mut arb(), dice.bytes(4 * (LARGE[0] * LARGE[1]) as usize));
        gl.set_framebuffer(&Framebuffer::new(gpu(), LARGE[0], LARGE[1], FramebufferConfig::default())?)?;
        gl.viewport(0, 0, LARGE[0], LARGE[1]).and_then(|()| new_texture(gl, T2D))?;
        gl.tex_image_2d(IMAGE, 0, InternalFormat::Rgba8, LARGE, 0, Pixels::of(PixelFormat::Rgba, &texels))?;
        assert!(show(gl)? == texels, "seed {seed}");
    }
    Ok(())
}
