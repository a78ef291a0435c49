//! Compressed textures, on a device that samples their blocks and on one for which they are decoded.

use texenv::InternalFormat::*;
use texenv::*;

use super::framebuffers::{attach_texture, bind_new};
use crate::random::Dice;
use crate::reference::{Format, SIZE, decompress};
use crate::support::*;

const IMAGE: ImageTarget = ImageTarget::Texture2D;
/// DXT1 blocks of one colour. The last has its colours in rising order, which makes code 3 transparent.
const RED_BLOCK: [u8; 8] = [0x00, 0xF8, 0, 0, 0, 0, 0, 0];
const GREEN_BLOCK: [u8; 8] = [0xE0, 0x07, 0, 0, 0, 0, 0, 0];
const HOLLOW_BLOCK: [u8; 8] = [0, 0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF];

fn on_each_device(test: impl Fn(&mut Context) -> Result) -> Result {
    [gpu(), plain_gpu()].into_iter().try_for_each(|gpu| {
        let gl = &mut context_on(gpu, Options::default(), SIZE);
        new_texture(gl, T2D).and_then(|_| test(gl))
    })
}

/// The texels of level 0 as they are drawn, one to a pixel.
fn drawn(gl: &mut Context, [width, height]: [u32; 2]) -> Result<Vec<[u8; 4]>> {
    gl.viewport(0, 0, width, height)?;
    quad_with(gl, |gl, x, y| gl.tex_coord2([x, y]))?;
    Ok(picture(gl))
}

#[track_caller]
fn assert_texels(actual: &[[u8; 4]], expected: &[[u8; 4]], what: impl std::fmt::Debug) {
    assert_eq!(actual.len(), expected.len());
    for (index, (&actual, expected)) in actual.iter().zip(expected).enumerate() {
        assert_near(
            actual,
            expected.map(|channel| f32::from(channel) / 255.0),
            format_args!("texel {index} of {what:?}"),
        );
    }
}

#[test]
fn blocks_of_any_size_are_drawn_changed_and_given_back() -> Result {
    on_each_device(|gl| {
        let dice = &mut Dice::new(1, &[]);
        for (format, size) in
            Format::COMPRESSED.into_iter().flat_map(|it| [[12, 8], [10, 7]].map(|size| (it.name, size)))
        {
            let mut blocks = dice.bytes(format.compressed_len(size).unwrap());
            gl.compressed_tex_image_2d(IMAGE, 0, format, size, 0, &blocks)?;
            // This draw is still pending when the last two blocks change.
            quad(gl)?;
            let last = blocks.len() / 6 * 4;
            let new = dice.bytes(blocks.len() - last);
            gl.compressed_tex_sub_image_2d(IMAGE, 0, [4, 4], size.map(|side| side - 4), format, &new)?;
            blocks[last..].copy_from_slice(&new);

            let expected = decompress(format, size.map(|side| side as usize), &blocks);
            assert_texels(&drawn(gl, size)?, &expected, (format, size));
            let mut texels = vec![[0u8; 4]; expected.len()];
            gl.get_tex_image(IMAGE, 0, PixelFormat::Rgba, PixelType::UnsignedByte, &mut texels)?;
            assert_texels(&texels, &expected, (format, size));
            let len = gl.get_tex_level_parameter(IMAGE, 0, TexLevelParameterName::CompressedImageSize)?.int();
            let mut stored = vec![0; len as usize];
            gl.get_compressed_tex_image(IMAGE, 0, &mut stored)?;
            assert_eq!(stored, blocks);
        }
        Ok(())
    })
}

#[test]
fn blocks_are_uploaded_as_they_are_where_the_device_can_sample_them() -> Result {
    on_each_device(|gl| {
        let blocks = RED_BLOCK.repeat(64 * 64);
        gl.compressed_tex_image_2d(IMAGE, 0, CompressedRgbS3tcDxt1, [256; 2], 0, &blocks)?;
        assert_draws(gl, RED);
        let has_formats = gl.gpu().unwrap().device().features().contains(wgpu::Features::TEXTURE_COMPRESSION_BC);
        assert_eq!(gl.counters().bytes_uploaded / blocks.len() as u64, if has_formats { 1 } else { 8 });
        Ok(())
    })
}

#[test]
fn texels_copies_and_generated_levels_are_compressed() -> Result {
    on_each_device(|gl| {
        gl.tex_parameter(T2D, TexParameter::GenerateMipmap(true))?;
        gl.clear_color(GREEN)?;
        gl.clear(ClearMask::COLOR)?;
        // The texture has been on the GPU's side before it becomes compressed.
        gl.copy_tex_image_2d(IMAGE, 0, Rgba8, [0, 0], [8, 4], 0)?;
        gl.copy_tex_image_2d(IMAGE, 0, CompressedRgbaS3tcDxt3, [0, 0], [8, 4], 0)?;
        gl.tex_sub_image_2d(IMAGE, 0, [0, 0], [2, 4], floats(&[RED; 8]))?;
        // Half of this copy lies outside the framebuffer, and leaves its texels alone.
        gl.clear_color(BLUE)?;
        gl.clear(ClearMask::COLOR)?;
        gl.copy_tex_sub_image_2d(IMAGE, 0, [4, 0], [-2, 0], [4, 4])?;
        let row =
            [RED, RED, GREEN, GREEN, GREEN, GREEN, BLUE, BLUE].map(|color| color.map(|channel| 255 * channel as u8));
        assert_texels(&drawn(gl, [8, 4])?, &row.repeat(4), "level 0");
        gl.tex_sub_image_2d(IMAGE, 0, [4, 0], [4, 4], floats(&[GREEN; 16]))?;
        gl.tex_parameter(T2D, TexParameter::BaseLevel(1))?;
        assert!(gl.get_tex_level_parameter(IMAGE, 3, TexLevelParameterName::Compressed)?.bool());
        assert_texels(&drawn(gl, [4, 2])?, &[row[0], row[2], row[2], row[2]].repeat(2), "level 1");
        Ok(())
    })
}

#[test]
fn size_queries_promise_no_more_than_a_block_keeps() -> Result {
    use TexLevelParameterName::{AlphaSize, RedSize};
    let gl = &mut stateful(Dialect::Arb);
    for (format, alpha_bits) in Format::COMPRESSED.into_iter().zip([0, 1, 4, 8]) {
        gl.tex_image_2d(IMAGE, 0, format.name, [4, 4], 0, no_pixels())?;
        let sizes = [RedSize, AlphaSize].map(|name| gl.get_tex_level_parameter(IMAGE, 0, name).unwrap().int());
        assert_eq!(sizes, [5, alpha_bits], "{format:?}");
    }
    Ok(())
}

#[test]
fn a_block_keeps_any_two_corners_of_the_colour_cube() -> Result {
    let gl = &mut stateful(Dialect::Arb);
    let corner = |bits: u8| [bits & 1, bits >> 1 & 1, bits >> 2 & 1, 1].map(|bit| 255 * bit);
    for (format, pair) in Format::COMPRESSED.into_iter().flat_map(|format| (0..64).map(move |pair| (format.name, pair)))
    {
        let (given, mut kept) = ([corner(pair), corner(pair >> 3), corner(pair)].repeat(3), [[0u8; 4]; 9]);
        gl.tex_image_2d(IMAGE, 0, format, [3, 3], 0, Pixels::rgba8(&given))?;
        gl.get_tex_image(IMAGE, 0, PixelFormat::Rgba, PixelType::UnsignedByte, &mut kept)?;
        assert_eq!(kept[..], given, "{format:?}");
    }
    Ok(())
}

#[test]
fn blocks_and_indices_cannot_be_drawn_to_but_can_replace_what_was() -> Result {
    on_each_device(|gl| {
        let framebuffer = bind_new(gl)?;
        attach_texture(gl, AttachmentPoint::Color0, Rgba8, 4)?;
        colored_quad(gl, BLUE)?;
        gl.tex_image_2d(IMAGE, 0, ColorIndex8, [4, 4], 0, Pixels::none(PixelFormat::ColorIndex, PixelType::Byte))?;
        assert_eq!(gl.check_framebuffer_status(FramebufferTarget::Draw)?, FramebufferStatus::IncompleteAttachment);
        gl.compressed_tex_image_2d(IMAGE, 0, CompressedRgbS3tcDxt1, [4, 4], 0, &GREEN_BLOCK)?;
        assert_eq!(gl.check_framebuffer_status(FramebufferTarget::Draw)?, FramebufferStatus::IncompleteAttachment);
        assert!(quad(gl).is_err());
        gl.delete_framebuffers(&[framebuffer])?;
        gl.generate_mipmap(T2D)?;
        gl.tex_parameter(T2D, TexParameter::BaseLevel(2))?;
        gl.enable(Capability::Texture2D)?;
        gl.color4(WHITE);
        assert_draws(gl, GREEN);
        Ok(())
    })
}

#[test]
fn a_list_keeps_its_blocks_and_a_proxy_needs_none() -> Result {
    let gl = &mut arb();
    new_texture(gl, T2D)?;
    compile(gl, 1, |gl| {
        gl.compressed_tex_image_2d(IMAGE, 0, CompressedRgbS3tcDxt1, [2, 2], 0, &RED_BLOCK)?;
        gl.compressed_tex_sub_image_2d(IMAGE, 0, [0, 0], [2, 2], CompressedRgbS3tcDxt1, &GREEN_BLOCK)?;
        gl.compressed_tex_image_2d(ImageTarget::Proxy2D, 0, CompressedRgbS3tcDxt1, [64, 64], 0, &[])
    })?;
    assert_eq!([gl.tex_level_size(IMAGE, 0)?, gl.tex_level_size(ImageTarget::Proxy2D, 0)?], [[0; 2], [64; 2]]);
    gl.call_list(1)?;
    assert_draws(gl, GREEN);
    compile(gl, 2, |gl| gl.compressed_tex_image_2d(IMAGE, 0, CompressedRgbS3tcDxt1, [4, 4], 0, &[0; 7]))?;
    assert_refused(gl.call_list(2), ErrorCode::InvalidValue);
    Ok(())
}

pictures! {
    #[shows(GL_EXT_texture_compression_s3tc)]
    fn dxt1_is_transparent_only_with_alpha(gl) {
        new_texture(gl, T2D)?;
        gl.tex_env(TexEnv::Mode(EnvMode::Combine))?;
        for (format, expected) in [(CompressedRgbS3tcDxt1, [0.0, 0.0, 0.0, 1.0]), (CompressedRgbaS3tcDxt1, CLEAR)] {
            gl.compressed_tex_image_2d(IMAGE, 0, format, [4, 4], 0, &HOLLOW_BLOCK)?;
            assert_draws(gl, expected);
        }
    }

    #[shows(GL_S3_s3tc)]
    fn s3s_own_names_compress_plain_texels(gl) {
        new_texture(gl, T2D)?;
        let formats = [(Rgb4S3tc, CompressedRgbS3tcDxt1, 1.0), (RgbaS3tc, CompressedRgbaS3tcDxt3, 0.4), (RgbaDxt5S3tc, CompressedRgbaS3tcDxt5, 0.4)];
        for (asked, granted, alpha) in formats {
            gl.tex_image_2d(IMAGE, 0, asked, [4, 4], 0, floats(&[[0.2, 0.6, 0.8, 0.4]; 16]))?;
            assert_eq!(gl.get_tex_level_parameter(IMAGE, 0, TexLevelParameterName::InternalFormat)?, granted.into());
            assert_draws(gl, [0.2, 0.6, 0.8, alpha]);
        }
    }
}
