//! Textures of indices, and their palettes.

use texenv::ColorTableParameterName as Name;
use texenv::ColorTableTarget::{Palette2D, ProxyPalette2D, SharedPalette};
use texenv::InternalFormat::*;
use texenv::*;

use crate::reference::SIZE;
use crate::support::*;

const IMAGE: ImageTarget = ImageTarget::Texture2D;

fn indices(bytes: &[u8]) -> Pixels<'_> {
    Pixels::new(PixelFormat::ColorIndex, PixelType::UnsignedByte, bytes)
}

/// Binds and enables a texture that is one row of indices.
fn index_row(gl: &mut Context, row: &[u8]) -> Result<u32> {
    let name = new_texture(gl, T2D)?;
    gl.tex_image_2d(IMAGE, 0, ColorIndex8, [row.len() as u32, 1], 0, indices(row))?;
    Ok(name)
}

fn palette(gl: &mut Context, target: ColorTableTarget, colors: &[[f32; 4]]) -> Result {
    gl.color_table(target, Rgba8, colors.len() as u32, floats(colors))
}

#[test]
fn each_draw_of_a_frame_keeps_the_palette_of_its_time() -> Result {
    let gl = &mut arb();
    index_row(gl, &[1])?;
    palette(gl, SharedPalette, &[RED, BLUE])?;
    let column = |gl: &mut Context, x: u32| {
        let edge = |x: u32| 2.0 * x as f32 / SIZE as f32 - 1.0;
        gl.rect([edge(x), -1.0], [edge(x + 1), 1.0])
    };
    column(gl, 0)?;
    palette(gl, Palette2D, &[RED, GREEN])?;
    column(gl, 1)?;
    gl.enable(Capability::SharedTexturePalette)?;
    column(gl, 2)?;
    gl.disable(Capability::SharedTexturePalette)?;
    column(gl, 3)?;
    gl.color_sub_table(Palette2D, 1, 3, floats(&[RED; 3]))?;
    column(gl, 4)?;
    for (x, expected) in (0..).zip([WHITE, GREEN, BLUE, GREEN, RED]) {
        assert_pixel(gl, [x, 0], expected);
    }
    Ok(())
}

#[test]
fn an_equal_palette_uploads_no_texels() -> Result {
    let gl = &mut arb();
    index_row(gl, &[0; 4096])?;
    let mut uploaded = |colors| {
        let before = gl.counters().bytes_uploaded;
        palette(gl, Palette2D, &[colors]).unwrap();
        assert_draws(gl, colors);
        gl.counters().bytes_uploaded - before
    };
    assert_eq!([RED, RED, GREEN].map(|color| uploaded(color) >= 4 * 4096), [true, false, true]);
    Ok(())
}

#[test]
fn contexts_share_a_textures_palette_and_keep_their_shared_ones_apart() -> Result {
    let first = &mut arb();
    let name = index_row(first, &[0])?;
    let second = &mut Context::sharing(first.share_group(), Options::default());
    second.set_framebuffer(&Framebuffer::new(gpu(), SIZE, SIZE, FramebufferConfig::default())?)?;
    second.bind_texture(T2D, name)?;
    second.enable(Capability::Texture2D)?;
    assert_draws(second, WHITE);
    palette(first, Palette2D, &[RED])?;
    assert_draws(second, RED);
    palette(second, SharedPalette, &[GREEN])?;
    second.enable(Capability::SharedTexturePalette)?;
    for _ in 0..2 {
        assert_draws(first, RED);
        assert_draws(second, GREEN);
    }
    Ok(())
}

#[test]
fn indices_are_transferred_truncated_and_read_back() -> Result {
    let gl = &mut stateful(Dialect::Arb);
    gl.pixel_transfer(PixelTransfer::IndexOffset(1))?;
    gl.tex_image_2d(IMAGE, 0, ColorIndex4, [4, 1], 0, indices(&[0, 1, 2, 0x24]))?;
    gl.pixel_transfer(PixelTransfer::MapColor(true))?;
    gl.pixel_map(PixelMap::IToI, &[0.0, 8.0])?;
    gl.tex_sub_image_2d(
        IMAGE,
        0,
        [1, 0],
        [1, 1],
        Pixels::new(PixelFormat::ColorIndex, PixelType::UnsignedShort, &[0u16]),
    )?;
    gl.pixel_transfer(PixelTransfer::MapColor(false))?;
    let mut stored = [0u8; 4];
    gl.get_tex_image(IMAGE, 0, PixelFormat::ColorIndex, PixelType::UnsignedByte, &mut stored)?;
    assert_eq!(stored, [1, 8, 3, 5]);

    // A palette of four ignores the higher bits.
    gl.color_table(
        Palette2D,
        Components1,
        4,
        Pixels::new(PixelFormat::Luminance, PixelType::UnsignedByte, &[10u8, 20, 30, 40]),
    )?;
    let mut colors = [[0u8; 4]; 4];
    gl.get_tex_image(IMAGE, 0, PixelFormat::Rgba, PixelType::UnsignedByte, &mut colors)?;
    assert_eq!(colors, [20, 10, 40, 20].map(|luminance| [luminance, 0, 0, 255]));
    gl.get_color_table(Palette2D, PixelFormat::Rgba, PixelType::UnsignedByte, &mut colors)?;
    assert_eq!(colors, [10, 20, 30, 40].map(|luminance| [luminance, 0, 0, 255]));

    let of_level = [TexLevelParameterName::IndexSize, TexLevelParameterName::RedSize];
    assert_eq!(of_level.map(|name| gl.get_tex_level_parameter(IMAGE, 0, name).unwrap().int()), [4, 0]);
    let of_palette = [Name::Format, Name::Width, Name::LuminanceSize, Name::RedSize];
    assert_eq!(of_palette.map(|name| gl.get_color_table_parameter(Palette2D, name).unwrap().int()), [1, 4, 8, 0]);
    Ok(())
}

#[test]
fn proxies_answer_at_once_and_lists_keep_the_rest() -> Result {
    let gl = &mut arb();
    index_row(gl, &[1])?;
    compile(gl, 1, |gl| {
        palette(gl, Palette2D, &[RED, RED])?;
        gl.color_sub_table(Palette2D, 1, 1, floats(&[GREEN]))?;
        gl.color_table(ProxyPalette2D, Rgb8, 256, no_pixels())?;
        gl.tex_image_2d(ImageTarget::Proxy2D, 0, ColorIndex, [4, 4], 0, indices(&[]))
    })?;
    let width = |gl: &Context, target| gl.get_color_table_parameter(target, Name::Width).unwrap().int();
    assert_eq!([width(gl, Palette2D), width(gl, ProxyPalette2D)], [0, 256]);
    assert_eq!(gl.get_tex_level_parameter(ImageTarget::Proxy2D, 0, TexLevelParameterName::IndexSize)?.int(), 8);
    gl.color_table(ProxyPalette2D, Rgb8, 1 << 17, no_pixels())?;
    assert_eq!(width(gl, ProxyPalette2D), 0);
    // A palette belongs to no attribute group.
    gl.push_attrib(AttribMask::all())?;
    gl.call_list(1)?;
    gl.pop_attrib()?;
    assert_draws(gl, GREEN);
    Ok(())
}

#[test]
fn levels_must_agree_in_their_bits_and_generated_ones_thin_the_indices_out() -> Result {
    let gl = &mut arb();
    index_row(gl, &[2, 0])?;
    palette(gl, Palette2D, &[RED, BLUE, GREEN, BLUE])?;
    gl.tex_parameter(T2D, TexParameter::MinFilter(MinFilter::NearestMipmapNearest))?;
    gl.tex_parameter(T2D, TexParameter::MinLod(1.0))?;
    gl.tex_image_2d(IMAGE, 1, ColorIndex4, [1, 1], 0, indices(&[0]))?;
    assert_draws(gl, WHITE);
    gl.tex_parameter(T2D, TexParameter::GenerateMipmap(true))?;
    gl.tex_sub_image_2d(IMAGE, 0, [1, 0], [1, 1], indices(&[0]))?;
    assert_draws(gl, GREEN);
    Ok(())
}

pictures! {
    #[shows(GL_EXT_paletted_texture)]
    fn colours_are_looked_up_before_they_are_filtered(gl) {
        index_row(gl, &[0, 2])?;
        palette(gl, Palette2D, &[RED, BLUE, GREEN, BLUE])?;
        gl.tex_parameter(T2D, TexParameter::MagFilter(MagFilter::Linear))?;
        gl.tex_coord1(0.5);
        assert_draws(gl, [0.5, 0.5, 0.0, 1.0]);
        // The environment takes its equations from the palette's format.
        gl.color_table(Palette2D, Alpha8, 1, floats(&[[0.0, 0.0, 0.0, 0.4]]))?;
        gl.color4(BLUE);
        assert_draws(gl, [0.0, 0.0, 1.0, 0.4]);
    }

    #[shows(GL_EXT_shared_texture_palette)]
    fn one_palette_serves_all_units(gl) {
        for unit in 0..2 {
            gl.active_texture(unit)?;
            index_row(gl, &[unit as u8])?;
        }
        gl.tex_env(TexEnv::Mode(EnvMode::Combine))?;
        gl.tex_env(TexEnv::CombineRgb(CombineFunction::Add))?;
        palette(gl, SharedPalette, &[RED, GREEN])?;
        gl.enable(Capability::SharedTexturePalette)?;
        assert_draws(gl, [1.0, 1.0, 0.0, 1.0]);
    }
}
