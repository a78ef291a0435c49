//! Converts a CMYK image to sRGB through a 4D texture: the job that SGIS_texture4D was made for.
//!
//!     cargo run --example cmyk -- [--profile PRESS.icc] [INPUT [OUTPUT]]
//!
//! INPUT is a CMYK TIFF or JPEG, and a test chart without one. OUTPUT is `cmyk.png` unless it is named.
//! The table comes from the ICC profile, and from a simple model of ink on paper without one.

use std::fs;
use std::io::Cursor;

use anyhow::{Context as _, Result, bail, ensure};
use image::{Rgba, RgbaImage};
use moxcms::{ColorProfile, DataColorSpace, Layout, TransformOptions};
use texenv::PixelTransfer::{AlphaBias, AlphaScale, BlueBias, BlueScale, GreenBias, GreenScale, RedBias, RedScale};
use texenv::glam::{Vec3, Vec4, vec2, vec3};
use texenv::{
    AttribMask, Capability, Context, EnvMode, ImageTarget, InternalFormat, MinFilter, PixelFormat, Pixels, TexEnv,
    TexParameter, TextureTarget,
};
use tiff::decoder::{Decoder, DecodingResult};
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

/// The table's entries along each ink, from none to full.
const STEPS: u32 = 17;

/// Cyan, magenta, yellow and black in the places of red, green, blue and alpha.
type InkImage = RgbaImage;

fn main() -> Result<()> {
    let mut paths: Vec<String> = std::env::args().skip(1).collect();
    let table = match paths.iter().position(|argument| argument == "--profile") {
        Some(at) => {
            paths.remove(at);
            ensure!(at < paths.len(), "--profile needs the path of an ICC profile");
            let profile = paths.remove(at);
            table_from_profile(&profile).with_context(|| format!("cannot use the profile {profile}"))?
        }
        None => grid().map(ink_on_paper).collect(),
    };
    ensure!(paths.len() <= 2, "usage: cmyk [--profile PRESS.icc] [INPUT [OUTPUT]]");
    let inks = match paths.first() {
        Some(path) => read_inks(path).with_context(|| format!("cannot read {path} as a CMYK TIFF or JPEG"))?,
        None => test_chart(),
    };
    let output = paths.get(1).map_or("cmyk.png", String::as_str);
    image::DynamicImage::from(convert(&inks, &table)?).into_rgb8().save(output)?;
    println!("Wrote {output}");
    Ok(())
}

fn convert(inks: &InkImage, table: &[Vec3]) -> Result<RgbaImage> {
    let size = [inks.width(), inks.height()];
    let mut gl = Context::headless(size[0], size[1])?;

    let entries = Pixels::of(PixelFormat::Rgb, table);
    gl.tex_image_4d(ImageTarget::Texture4D, 0, InternalFormat::Rgb16, [STEPS; 4], 0, entries)?;
    gl.tex_parameter(TextureTarget::Texture4D, TexParameter::MinFilter(MinFilter::Linear))?;
    gl.tex_env(TexEnv::Mode(EnvMode::Replace))?;
    gl.enable(Capability::Texture4D)?;

    // No ink and full ink must land on the centres of the first and the last texel.
    gl.push_attrib(AttribMask::PIXEL_MODE)?;
    for scale in [RedScale, GreenScale, BlueScale, AlphaScale] {
        gl.pixel_transfer(scale(1.0 - 1.0 / STEPS as f32))?;
    }
    for bias in [RedBias, GreenBias, BlueBias, AlphaBias] {
        gl.pixel_transfer(bias(0.5 / STEPS as f32))?;
    }
    // Each pixel's four inks become its s, t, r and q.
    gl.enable(Capability::PixelTexture)?;
    gl.window_pos(Vec3::ZERO)?;
    gl.draw_pixels(size, Pixels::rgba8(inks.as_raw()))?;
    gl.pop_attrib()?;

    let mut colors = RgbaImage::new(size[0], size[1]);
    gl.read_pixels_into([0, 0], size, PixelFormat::Rgba, &mut colors)?;
    Ok(colors)
}

/// The inks of each table entry; cyan changes fastest.
fn grid() -> impl Iterator<Item = Vec4> {
    let amount = |entry: u32, ink: u32| (entry / STEPS.pow(ink) % STEPS) as f32 / (STEPS - 1) as f32;
    (0..STEPS.pow(4)).map(move |entry| [0, 1, 2, 3].map(|ink| amount(entry, ink)).into())
}

fn table_from_profile(path: &str) -> Result<Vec<Vec3>> {
    let press = ColorProfile::new_from_slice(&fs::read(path)?)?;
    ensure!(press.color_space == DataColorSpace::Cmyk, "it describes {:?}, not CMYK", press.color_space);
    let screen = ColorProfile::new_srgb();
    // moxcms calls any four channels `Rgba`.
    let transform = press.create_transform_f32(Layout::Rgba, &screen, Layout::Rgb, TransformOptions::default())?;
    let inks: Vec<Vec4> = grid().collect();
    let mut table = vec![Vec3::ZERO; inks.len()];
    transform.transform(bytemuck::cast_slice(&inks), bytemuck::cast_slice_mut(&mut table))?;
    Ok(table)
}

/// Each ink is a filter over the share of the paper that its dots cover.
fn ink_on_paper(inks: Vec4) -> Vec3 {
    const SOLIDS: [Vec3; 4] =
        [vec3(0.0, 0.68, 0.94), vec3(0.93, 0.1, 0.55), vec3(1.0, 0.95, 0.05), vec3(0.14, 0.12, 0.13)];
    SOLIDS.into_iter().zip(inks.to_array()).map(|(solid, share)| Vec3::ONE.lerp(solid, share)).product()
}

/// Three overlapping discs of ink, above a ramp of black.
fn test_chart() -> InkImage {
    InkImage::from_fn(512, 512, |x, y| {
        let disc = |center| (255.0 * (130.0 - vec2(x as f32, y as f32).distance(center)).min(1.0)) as u8;
        let black = if y >= 448 { (x / 2) as u8 } else { 0 };
        Rgba([disc(vec2(256.0, 160.0)), disc(vec2(180.0, 290.0)), disc(vec2(332.0, 290.0)), black])
    })
}

/// The `image` crate would turn the inks into RGB by itself, so this goes to its decoders.
fn read_inks(path: &str) -> Result<InkImage> {
    let file = fs::read(path)?;
    let ((width, height), inks) = if file.starts_with(&[0xFF, 0xD8]) { read_jpeg(&file)? } else { read_tiff(&file)? };
    InkImage::from_raw(width, height, inks).context("its inks are not interleaved")
}

fn read_tiff(file: &[u8]) -> Result<((u32, u32), Vec<u8>)> {
    let mut decoder = Decoder::new(Cursor::new(file))?;
    let inks = match (decoder.colortype()?, decoder.read_image()?) {
        (tiff::ColorType::CMYK(8), DecodingResult::U8(inks)) => inks,
        (tiff::ColorType::CMYK(16), DecodingResult::U16(inks)) => inks.iter().map(|ink| (ink >> 8) as u8).collect(),
        (other, _) => bail!("it holds {other:?}"),
    };
    Ok((decoder.dimensions()?, inks))
}

fn read_jpeg(file: &[u8]) -> Result<((u32, u32), Vec<u8>)> {
    let mut decoder = JpegDecoder::new(Cursor::new(file));
    decoder.decode_headers()?;
    let (info, stored) = decoder.info().zip(decoder.input_colorspace()).context("it has no header")?;
    ensure!(matches!(stored, ColorSpace::CMYK | ColorSpace::YCCK), "it holds {stored:?}");
    let mut decoder =
        JpegDecoder::new_with_options(Cursor::new(file), DecoderOptions::default().jpeg_set_out_colorspace(stored));
    let mut inks = decoder.decode()?;
    // Adobe's convention: what is stored is the absence of ink, or in YCCK the three colour inks as if they were RGB.
    for pixel in inks.as_chunks_mut::<4>().0 {
        let (luma, blue, red) = (f32::from(pixel[0]), f32::from(pixel[1]) - 128.0, f32::from(pixel[2]) - 128.0);
        *pixel = pixel.map(|stored| 255 - stored);
        if stored == ColorSpace::YCCK {
            let colors = luma + vec3(1.402 * red, -0.344 * blue - 0.714 * red, 1.772 * blue);
            pixel[..3].copy_from_slice(&colors.round().as_u8vec3().to_array());
        }
    }
    Ok(((info.width.into(), info.height.into()), inks))
}

#[test]
fn the_table_gives_what_the_ink_model_does() {
    let inks =
        InkImage::from_fn(61, 47, |x, y| Rgba([x * 255 / 60, y * 255 / 46, x * y, 7 * x + y].map(|ink| ink as u8)));
    let colors = convert(&inks, &grid().map(ink_on_paper).collect::<Vec<_>>()).unwrap();
    for (ink, color) in inks.pixels().zip(colors.pixels()) {
        let [ink, color] = [ink, color].map(|pixel| Vec4::from(pixel.0.map(f32::from)) / 255.0);
        assert!(color.truncate().abs_diff_eq(ink_on_paper(ink), 1.0 / 255.0), "{ink} gave {color}");
    }
}
