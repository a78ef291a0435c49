//! Pixels in client memory: every format and type, the pixel store and the pixel transfer.

use glam::DVec4;
use texenv::PixelFormat as F;
use texenv::PixelType::*;
use texenv::*;

use crate::random::{Dice, seeds};
use crate::reference::SIZE;
use crate::support::*;

/// Each colour format's components, by their initials.
const FORMATS: [(F, &str); 11] = [
    (F::Red, "r"),
    (F::Green, "g"),
    (F::Blue, "b"),
    (F::Alpha, "a"),
    (F::Luminance, "l"),
    (F::LuminanceAlpha, "la"),
    (F::Rgb, "rgb"),
    (F::Bgr, "bgr"),
    (F::Rgba, "rgba"),
    (F::Bgra, "bgra"),
    (F::Abgr, "abgr"),
];

/// The bits of each component of a packed type, and whether the first lies in the lowest bits.
fn packing(ty: PixelType) -> Option<(&'static [u32], bool)> {
    Some(match ty {
        UnsignedByte332 | UnsignedByte233Rev => (&[3, 3, 2], ty == UnsignedByte233Rev),
        UnsignedShort565 | UnsignedShort565Rev => (&[5, 6, 5], ty == UnsignedShort565Rev),
        UnsignedShort4444 | UnsignedShort4444Rev => (&[4, 4, 4, 4], ty == UnsignedShort4444Rev),
        UnsignedShort5551 | UnsignedShort1555Rev => (&[5, 5, 5, 1], ty == UnsignedShort1555Rev),
        UnsignedInt8888 | UnsignedInt8888Rev => (&[8, 8, 8, 8], ty == UnsignedInt8888Rev),
        UnsignedInt1010102 | UnsignedInt2101010Rev => (&[10, 10, 10, 2], ty == UnsignedInt2101010Rev),
        _ => return None,
    })
}

fn element_bytes(ty: PixelType) -> usize {
    match (ty, packing(ty)) {
        (_, Some((bits, _))) => bits.iter().sum::<u32>() as usize / 8,
        (Byte | UnsignedByte, _) => 1,
        (Short | UnsignedShort, _) => 2,
        _ => 4,
    }
}

/// The components in some elements, each with the size of its steps (OpenGL 1.5, tables 2.9 and 3.8 to 3.11).
fn decode(bytes: &[u8], ty: PixelType, swapped: bool) -> Vec<(f64, f64)> {
    let width = 8 * element_bytes(ty) as u32;
    let most = |bits: u32| 2f64.powi(bits as i32) - 1.0;
    let element = |bytes: &[u8]| {
        let append = |word: u32, byte: &u8| word << 8 | u32::from(*byte);
        let big_endian = swapped != cfg!(target_endian = "big");
        let word = if big_endian { bytes.iter().fold(0, append) } else { bytes.iter().rev().fold(0, append) };
        let signed = f64::from((word << (32 - width)) as i32 >> (32 - width));
        match (ty, packing(ty)) {
            (_, Some((fields, reversed))) => {
                let field = |index: usize| {
                    let before: u32 = fields[..index].iter().sum();
                    let shift = if reversed { before } else { width - before - fields[index] };
                    (
                        f64::from(word >> shift & ((1 << fields[index]) - 1)) / most(fields[index]),
                        1.0 / most(fields[index]),
                    )
                };
                (0..fields.len()).map(field).collect()
            }
            (Float, _) => vec![(f32::from_bits(word).into(), 0.0)],
            (Byte | Short | Int, _) => vec![((2.0 * signed + 1.0) / most(width), 2.0 / most(width))],
            _ => vec![(f64::from(word) / most(width), 1.0 / most(width))],
        }
    };
    bytes.chunks(element_bytes(ty)).flat_map(element).collect()
}

fn to_rgba(components: &[(f64, f64)], initials: &str) -> DVec4 {
    let mut color = DVec4::W;
    for (initial, &(value, _)) in initials.chars().zip(components) {
        match "rgba".find(initial) {
            Some(channel) => color[channel] = value,
            None => color = DVec4::splat(value).with_w(color.w),
        }
    }
    color.clamp(DVec4::ZERO, DVec4::ONE)
}

/// Every format with every type that suits it, and the bytes of one pixel.
fn layouts() -> impl Iterator<Item = (F, &'static str, PixelType, usize)> {
    let types = || PixelType::ALL.iter().filter(|&&ty| ty != Bitmap && ty != UnsignedInt248);
    FORMATS.into_iter().flat_map(move |(format, initials)| {
        types().filter_map(move |&ty| match packing(ty) {
            Some((fields, _)) => (fields.len() == initials.len() && format != F::Bgr).then_some((
                format,
                initials,
                ty,
                element_bytes(ty),
            )),
            None => Some((format, initials, ty, element_bytes(ty) * initials.len())),
        })
    })
}

fn random_pixels(dice: &mut Dice, ty: PixelType, len: usize, swapped: bool) -> Vec<u8> {
    let float = |dice: &mut Dice| {
        let bits = (dice.between(-0.25, 1.25) as f32).to_bits();
        if swapped { bits.swap_bytes() } else { bits }.to_ne_bytes()
    };
    if ty == Float { dice.list(len / 4, float).concat() } else { dice.bytes(len) }
}

#[test]
fn every_format_and_type_unpacks() -> Result {
    let (gl, dice) = (&mut stateful(Dialect::Arb), &mut Dice::new(0, &[]));
    for (format, initials, ty, bytes) in layouts() {
        for (internal, step) in [(InternalFormat::Rgba8, 1.0 / 255.0), (InternalFormat::Rgba16, 1.0 / 65535.0)] {
            for swapped in [false, true] {
                let data = random_pixels(dice, ty, 36 * bytes, swapped);
                gl.pixel_store(PixelStore::UnpackSwapBytes(swapped))?;
                gl.tex_image_1d(ImageTarget::Texture1D, 0, internal, [36], 0, Pixels::new(format, ty, &data))?;
                let mut texels = [glam::Vec4::ZERO; 36];
                gl.get_tex_image(ImageTarget::Texture1D, 0, F::Rgba, Float, &mut texels)?;
                for (texel, pixel) in texels.iter().zip(data.chunks(bytes)) {
                    let expected = to_rgba(&decode(pixel, ty, swapped), initials);
                    // Later versions of OpenGL map signed integers half a step lower, and implementations follow them.
                    let signed = if matches!(ty, Byte | Short) { decode(pixel, ty, swapped)[0].1 / 2.0 } else { 0.0 };
                    let near = texel.as_dvec4().abs_diff_eq(expected, 0.51 * step + signed);
                    assert!(near, "{format:?} {ty:?} {pixel:?}, swapped {swapped}: {texel}, expected {expected}");
                }
            }
        }
    }
    Ok(())
}

#[test]
fn every_format_and_type_packs() -> Result {
    let gl = &mut arb();
    let source = Dice::new(0, &[]).bytes(4 * SIZE as usize);
    gl.window_pos([0.0; 3])?;
    gl.draw_pixels([SIZE, 1], Pixels::rgba8(&source))?;
    gl.tex_image_1d(ImageTarget::Texture1D, 0, InternalFormat::Rgba8, [SIZE], 0, Pixels::rgba8(&source))?;
    for (format, initials, ty, bytes) in layouts() {
        for (swapped, from_framebuffer) in [(false, false), (true, false), (false, true), (true, true)] {
            let mut data = vec![0u8; SIZE as usize * bytes];
            gl.pixel_store(PixelStore::PackSwapBytes(swapped))?;
            match from_framebuffer {
                true => gl.read_pixels([0, 0], [SIZE, 1], format, ty, &mut data)?,
                false => gl.get_tex_image(ImageTarget::Texture1D, 0, format, ty, &mut data)?,
            }
            for (color, pixel) in source.chunks(4).zip(data.chunks(bytes)) {
                let channel = |index: usize| f64::from(color[index]) / 255.0;
                // ReadPixels sums the colours for luminance, where GetTexImage takes red.
                let luminance = if from_framebuffer { (0..3).map(channel).sum::<f64>().min(1.0) } else { channel(0) };
                for (initial, (actual, step)) in initials.chars().zip(decode(pixel, ty, swapped)) {
                    let expected = "rgba".find(initial).map_or(luminance, channel);
                    let allowed = if matches!(ty, Byte | Short) { step } else { step / 2.0 };
                    assert!((actual - expected).abs() <= allowed + 1e-6, "{format:?} {ty:?} of {color:?}: {pixel:?}");
                }
            }
        }
    }
    Ok(())
}

/// Random settings of the pixel store, for images whose sides are at most 4.
struct Store {
    alignment: usize,
    lengths: [usize; 3],
    skips: [usize; 4],
}

impl Store {
    fn random(dice: &mut Dice) -> Self {
        let lengths = dice.array(|dice| dice.pick(&[0, 7, 9]));
        Self { alignment: dice.pick(&[1, 2, 4, 8]), lengths, skips: dice.array(|dice| dice.below(3)) }
    }

    fn apply(&self, gl: &mut Context, settings: [fn(u32) -> PixelStore; 8]) -> Result {
        let values = [&[self.alignment][..], &self.lengths, &self.skips].concat();
        settings.iter().zip(values).try_for_each(|(setting, value)| gl.pixel_store(setting(value as u32)))
    }

    /// Where each RGB pixel of an image starts, in the order of the image.
    fn offsets(&self, size: &[u32]) -> Vec<usize> {
        let size = [size, &[1][..usize::from(size.len() == 1)]].concat();
        let (mut offsets, mut stride) = (vec![0], 3);
        for (axis, &side) in size.iter().enumerate() {
            let steps = (0..side as usize).map(|step| (self.skips[axis] + step) * stride);
            offsets = steps.flat_map(|step| offsets.iter().map(move |offset| offset + step)).collect();
            stride *= self.lengths.get(axis).copied().filter(|&length| length > 0).unwrap_or(side as usize);
            stride = stride.next_multiple_of(self.alignment);
        }
        offsets
    }
}

#[test]
fn the_pixel_store_addresses_images_of_one_to_four_axes() -> Result {
    use PixelStore::*;
    for (seed, mut dice) in seeds(200) {
        let gl = &mut stateful(Dialect::Arb);
        let size = dice.list(1 + seed as usize % 4, |dice| dice.int(1..=4) as u32);
        let (unpack, pack) = (Store::random(&mut dice), Store::random(&mut dice));
        unpack.apply(
            gl,
            [
                UnpackAlignment,
                UnpackRowLength,
                UnpackImageHeight,
                UnpackImageDepth,
                UnpackSkipPixels,
                UnpackSkipRows,
                UnpackSkipImages,
                UnpackSkipVolumes,
            ],
        )?;
        pack.apply(
            gl,
            [
                PackAlignment,
                PackRowLength,
                PackImageHeight,
                PackImageDepth,
                PackSkipPixels,
                PackSkipRows,
                PackSkipImages,
                PackSkipVolumes,
            ],
        )?;
        let (from, to) = (unpack.offsets(&size), pack.offsets(&size));
        let source = dice.bytes(from.last().unwrap() + 3);
        let (target, format) = (ImageTarget::ALL[size.len() - 1], InternalFormat::Rgb8);
        let mut define = |data: &[u8]| {
            let pixels = Pixels::new(F::Rgb, UnsignedByte, data);
            match size[..] {
                [s] => gl.tex_image_1d(target, 0, format, [s], 0, pixels),
                [s, t] => gl.tex_image_2d(target, 0, format, [s, t], 0, pixels),
                [s, t, r] => gl.tex_image_3d(target, 0, format, [s, t, r], 0, pixels),
                _ => gl.tex_image_4d(target, 0, format, size[..].try_into().unwrap(), 0, pixels),
            }
        };
        define(&source)?;
        assert_refused(define(&source[1..]), ErrorCode::InvalidValue);

        let mut actual = dice.bytes(to.last().unwrap() + 3);
        let mut expected = actual.clone();
        from.iter().zip(&to).for_each(|(&from, &to)| expected[to..to + 3].copy_from_slice(&source[from..from + 3]));
        assert_refused(gl.get_tex_image(target, 0, F::Rgb, UnsignedByte, &mut actual[1..]), ErrorCode::InvalidValue);
        gl.get_tex_image(target, 0, F::Rgb, UnsignedByte, &mut actual)?;
        assert!(actual == expected, "seed {seed}");
    }
    Ok(())
}

#[test]
fn base_formats_read_back_as_table_6_1_says() -> Result {
    use InternalFormat::*;
    let gl = &mut stateful(Dialect::Arb);
    let rows = [
        (Alpha, [0, 0, 0, 40]),
        (Luminance, [10, 0, 0, 255]),
        (LuminanceAlpha, [10, 0, 0, 40]),
        (Intensity, [10, 0, 0, 255]),
        (Rgb, [10, 20, 30, 255]),
        (Rgba, [10, 20, 30, 40]),
        (DualLuminanceAlpha8, [10, 20, 30, 40]),
        (QuadAlpha8, [10, 20, 30, 40]),
    ];
    for (format, expected) in rows {
        let mut texel = [0u8; 4];
        gl.tex_image_2d(ImageTarget::Texture2D, 0, format, [1, 1], 0, no_pixels())?;
        gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, [0, 0], [1, 1], Pixels::rgba8(&[10u8, 20, 30, 40]))?;
        gl.get_tex_image(ImageTarget::Texture2D, 0, F::Rgba, UnsignedByte, &mut texel)?;
        assert_eq!(texel, expected, "{format:?}");
    }
    // No text says what a format of two one-channel groups gives for green and blue.
    let mut groups = [0u8; 2];
    gl.tex_image_2d(ImageTarget::Texture2D, 0, DualLuminance8, [1, 1], 0, Pixels::rgba8(&[10u8, 20, 30, 40]))?;
    gl.get_tex_image(ImageTarget::Texture2D, 0, F::LuminanceAlpha, UnsignedByte, &mut groups)?;
    assert_eq!(groups, [10, 40]);
    Ok(())
}

#[test]
fn sub_images_reach_borders_and_show_at_once() -> Result {
    let (gl, target) = (&mut arb(), TextureTarget::Texture4D);
    new_texture(gl, target)?;
    gl.tex_parameter(target, TexParameter::WrapQ(Wrap::ClampToBorder))?;
    gl.tex_image_4d(ImageTarget::Texture4D, 0, InternalFormat::Rgba8, [4; 4], 1, floats(&[RED; 256]))?;
    for (q, offset, color) in [(-1.0, -1, GREEN), (0.75, 1, BLUE), (2.0, 2, WHITE)] {
        gl.tex_coord4([0.25, 0.75, 0.25, q]);
        assert_draws(gl, RED);
        gl.tex_sub_image_4d(ImageTarget::Texture4D, 0, [0, 1, 0, offset], [1; 4], floats(&[color]))?;
        assert_draws(gl, color);
    }
    Ok(())
}

#[test]
fn the_transfer_scales_biases_and_maps() -> Result {
    let gl = &mut arb();
    gl.window_pos([0.0; 3])?;
    gl.pixel_zoom(SIZE as f32, SIZE as f32)?;
    gl.pixel_transfer(PixelTransfer::RedScale(0.5))?;
    gl.pixel_transfer(PixelTransfer::GreenBias(0.25))?;
    gl.draw_pixels([1, 1], floats(&[[0.8, 0.5, 0.2, 1.0]]))?;
    gl.pixel_map(PixelMap::IToB, &[0.0, 0.2, 0.4, 0.6])?;
    gl.pixel_map(PixelMap::IToA, &[1.0])?;
    gl.pixel_transfer(PixelTransfer::IndexShift(1))?;
    gl.pixel_transfer(PixelTransfer::IndexOffset(1))?;
    new_texture(gl, T2D)?;
    let index = Pixels::new(F::ColorIndex, UnsignedByte, &[3u8]);
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, [1, 1], 0, index)?;
    assert_filled(gl, [0.2, 1.0, 0.2, 1.0]);
    gl.pixel_transfer(PixelTransfer::RedScale(1.0))?;
    gl.pixel_transfer(PixelTransfer::GreenBias(0.0))?;
    assert_filled(gl, [0.4, 0.75, 0.2, 1.0]);
    assert_draws(gl, [0.0, 0.0, 0.6, 1.0]);
    Ok(())
}

#[test]
fn a_color_table_is_scaled_as_it_is_defined_and_can_be_copied() -> Result {
    let (gl, table) = (&mut arb(), ColorTableTarget::Texture);
    colored_quad(gl, [0.8, 0.4, 0.2, 1.0])?;
    gl.color_table_parameter(table, ColorTableParameter::Scale([0.5, 1.0, 1.0, 1.0].into()))?;
    gl.color_table_parameter(table, ColorTableParameter::Bias([0.0, 0.2, 0.9, 0.0].into()))?;
    gl.copy_color_table(table, InternalFormat::Rgb8, [0, 0], 1)?;
    let mut entry = [0u8; 3];
    gl.get_color_table(table, F::Rgb, UnsignedByte, &mut entry)?;
    assert_eq!(entry, [102, 153, 255]);
    Ok(())
}

#[test]
fn depth_and_stencil_read_back() -> Result {
    let gl = &mut arb();
    gl.clear_stencil(0x5A)?;
    gl.clear(ClearMask::STENCIL | ClearMask::DEPTH)?;
    gl.enable(Capability::DepthTest)?;
    gl.translate([0.0, 0.0, -0.5])?;
    gl.rect([-1.0, -1.0], [1.0, 0.0])?;
    let (mut depths, mut stencil) = ([0.0f32; 2], [0u8]);
    gl.read_pixels([0, SIZE as i32 / 2 - 1], [1, 2], F::DepthComponent, Float, &mut depths)?;
    gl.read_pixels([3, 3], [1, 1], F::StencilIndex, UnsignedByte, &mut stencil)?;
    assert!((depths[0] - 0.25).abs() < 1e-6 && depths[1] == 1.0, "{depths:?}");
    assert_eq!(stencil, [0x5A]);
    Ok(())
}
