//! A draw sees the texels that a large texture had at its time, however the changes reach the GPU.

use texenv::*;

use crate::random::seeds;
use crate::support::*;

const SIDE: u32 = 1024;

fn large_texture(gl: &mut Context, format: InternalFormat) -> Result<u32> {
    let name = new_texture(gl, T2D)?;
    gl.tex_image_2d(ImageTarget::Texture2D, 0, format, [SIDE; 2], 0, no_pixels()).map(|()| name)
}

/// Four by four texels of a colour, with a black first row and column if they are `framed`.
fn patch(gl: &mut Context, at: [i32; 2], color: [f32; 4], framed: bool) -> Result {
    let texel = |n: usize| if framed && (n < 4 || n.is_multiple_of(4)) { [0.0, 0.0, 0.0, 1.0] } else { color };
    gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, at, [4; 2], floats(&Vec::from_iter((0..16).map(texel))))
}

/// Draws the texel inside a patch's frame into one pixel of the first row.
fn show(gl: &mut Context, at: [i32; 2], x: i32) -> Result {
    gl.viewport(x, 0, 1, 1)?;
    gl.tex_coord2(at.map(|start| (start as f32 + 1.5) / SIDE as f32));
    quad(gl)
}

fn first_row(gl: &mut Context, len: u32) -> Result<Vec<[u8; 4]>> {
    gl.viewport(0, 0, len, 1).map(|()| picture(gl))
}

#[test]
fn patches_between_draws_need_no_submission_and_no_second_copy() -> Result {
    let formats = [InternalFormat::Rgba8, InternalFormat::Rgba16, InternalFormat::CompressedRgbaS3tcDxt5];
    for (seed, mut dice) in seeds(3) {
        let (gl, format) = (&mut context_on(gpu(), Options::default(), 32), formats[seed as usize % 3]);
        large_texture(gl, format).and_then(|_| show(gl, [0; 2], 0))?;
        let colors = dice.list(32, |dice| dice.pick(&[RED, GREEN, BLUE, WHITE]));
        for (x, &color) in (0..).zip(&colors) {
            let at = dice.array(|dice| dice.pick(&[0, 500, 1020]));
            patch(gl, at, color, true).and_then(|()| show(gl, at, x))?;
        }
        // A GPU has room for spare copies of the blocks.
        let has_spares = format == formats[2] && !gpu().uses_software_paths();
        assert!(
            has_spares || gl.counters().submits == 0 && gl.counters().bytes_uploaded < 9 << 20,
            "{}",
            gl.counters()
        );
        for (x, (pixel, color)) in first_row(gl, 32)?.into_iter().zip(colors).enumerate() {
            assert_near(pixel, color, format_args!("seed {seed}, {format:?}, draw {x}"));
        }
    }
    Ok(())
}

#[test]
fn mipmaps_that_follow_small_changes_are_those_of_the_whole_image() -> Result {
    for (seed, mut dice) in seeds(30) {
        let (gl, target) = (&mut stateful(Dialect::Arb), ImageTarget::Texture2D);
        let (size, format) =
            (dice.array(|dice| dice.int(1..=21)), dice.pick(&[InternalFormat::Rgba8, InternalFormat::Rgb16]));
        let levels = |gl: &mut Context| {
            let mut bytes = vec![0u8; 4 * 21 * 21];
            let count = size[0].max(size[1]).ilog2() + 1;
            let read = |level| {
                gl.get_tex_image(target, level, PixelFormat::Rgba, PixelType::UnsignedByte, &mut bytes)
                    .map(|()| bytes.clone())
            };
            (0..count).map(read).collect::<Result<Vec<_>>>()
        };
        new_texture(gl, T2D).and_then(|_| gl.tex_parameter(T2D, TexParameter::GenerateMipmap(true)))?;
        gl.tex_image_2d(
            target,
            0,
            format,
            size.map(|side| side as u32),
            0,
            Pixels::of(PixelFormat::Rgba, &dice.bytes(4 * 21 * 21)),
        )?;
        for step in 0..6 {
            // A change that is not followed leaves all levels to be made anew by the next.
            gl.tex_parameter(T2D, TexParameter::GenerateMipmap(step != 2))?;
            let at = size.map(|side| dice.int(0..=side - 1));
            let part = [0, 1].map(|axis| dice.int(1..=size[axis] - at[axis]) as u32);
            gl.tex_sub_image_2d(target, 0, at, part, Pixels::of(PixelFormat::Rgba, &dice.bytes(4 * 21 * 21)))?;
        }
        let followed = levels(gl)?;
        gl.generate_mipmap(T2D)?;
        assert!(followed == levels(gl)?, "seed {seed}");
    }
    Ok(())
}

#[test]
fn a_patch_reaches_a_context_that_shares_the_texture_even_if_its_frame_is_never_submitted() -> Result {
    for is_dropped in [false, true] {
        let mut first = context_on(gpu(), Options::default(), 4);
        let second = &mut Context::sharing(first.share_group(), Options::default());
        second.set_framebuffer(&Framebuffer::new(gpu(), 4, 4, FramebufferConfig::default())?)?;
        let name = large_texture(&mut first, InternalFormat::Rgba8)?;
        for color in [RED, GREEN] {
            patch(&mut first, [8; 2], color, false).and_then(|()| show(&mut first, [8; 2], 0))?;
        }
        let _kept = (!is_dropped).then_some(first);
        second.bind_texture(T2D, name).and_then(|()| second.enable(Capability::Texture2D))?;
        show(second, [8; 2], 0)?;
        assert_near(first_row(second, 1)?[0], GREEN, "the second context's draw");
    }
    Ok(())
}
