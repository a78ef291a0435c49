//! Copies that stay on the GPU give what reading the pixels and drawing them again gives.

use texenv::*;

use crate::random::{Dice, seeds};
use crate::support::*;

const SIDE: u32 = 24;
const COLORS: (PixelFormat, PixelType) = (PixelFormat::Rgba, PixelType::UnsignedByte);
const DEPTHS: (PixelFormat, PixelType) = (PixelFormat::DepthComponent, PixelType::Float);
const INDICES: (PixelFormat, PixelType) = (PixelFormat::StencilIndex, PixelType::UnsignedInt);
const BOTH: (PixelFormat, PixelType) = (PixelFormat::DepthStencil, PixelType::UnsignedInt248);

fn read(gl: &mut Context, origin: [i32; 2], size: [u32; 2], (format, ty): (PixelFormat, PixelType)) -> Result<Vec<u8>> {
    let mut bytes = vec![0u8; (4 * size[0] * size[1]) as usize];
    gl.read_pixels(origin, size, format, ty, &mut bytes).map(|()| bytes)
}

/// Noise in every buffer.
fn noisy_context(gpu: &Gpu, dice: &mut Dice) -> Result<Context> {
    let [alpha, bgra] = dice.array(Dice::flip);
    let mut gl =
        configured_context(gpu, Options::default(), SIDE, |config| (config.alpha, config.bgra) = (alpha, bgra));
    for (format, ty) in [COLORS, BOTH] {
        let bytes = dice.bytes((4 * SIDE * SIDE) as usize);
        gl.draw_pixels([SIDE; 2], Pixels::new(format, ty, &bytes))?;
    }
    Ok(gl)
}

/// No product falls half way between two bytes.
const TRANSFERS: [fn(&mut Context) -> Result; 3] = [
    |_| Ok(()),
    |gl| {
        use PixelTransfer::*;
        [
            RedScale(2.0),
            GreenBias(0.2),
            AlphaScale(-1.0),
            AlphaBias(1.0),
            DepthScale(2.0),
            IndexShift(1),
            IndexOffset(3),
        ]
        .into_iter()
        .try_for_each(|setting| gl.pixel_transfer(setting))
    },
    |gl| {
        let maps = [PixelMap::RToR, PixelMap::GToG, PixelMap::BToB, PixelMap::AToA];
        (0..4).try_for_each(|n| gl.pixel_map(maps[n], &[1.0, 0.2, 0.6, 0.0, 0.8, 0.4][..3 + n]))?;
        gl.pixel_map(PixelMap::SToS, &[7.0, 200.0, 0.0, 33.0])?;
        gl.pixel_transfer(PixelTransfer::MapColor(true))?;
        gl.pixel_transfer(PixelTransfer::MapStencil(true))
    },
];

const FRAGMENT_STATES: [fn(&mut Context) -> Result; 8] = [
    |_| Ok(()),
    |gl| gl.enable(Capability::Blend).and_then(|()| gl.blend_func(BlendFactor::One, BlendFactor::SrcAlpha)),
    |gl| gl.enable(Capability::DepthTest),
    |gl| gl.color_mask([true, false, true, true]).and_then(|()| gl.stencil_mask(0x5A)),
    |gl| gl.enable(Capability::ColorLogicOp).and_then(|()| gl.logic_op(LogicOp::Xor)),
    |gl| row_texture(gl, &[[1.0, 0.0, 1.0, 1.0]]).map(drop),
    |gl| row_texture(gl, &[RED, GREEN, BLUE]).and_then(|_| gl.enable(Capability::PixelTexture)),
    |gl| gl.enable(Capability::ScissorTest).and_then(|()| gl.scissor(3, 5, 15, 11)),
];

#[test]
fn copy_pixels_is_a_read_and_a_draw_with_no_wait() -> Result {
    let kinds = [
        (CopyPixelsType::Color, COLORS),
        (CopyPixelsType::Depth, DEPTHS),
        (CopyPixelsType::Stencil, INDICES),
        (CopyPixelsType::DepthStencil, BOTH),
    ];
    for (seed, mut dice) in seeds(100) {
        let (ty, layout) = if dice.flip() { kinds[0] } else { dice.pick(&kinds) };
        let (state, transfer) = (dice.below(12).saturating_sub(4), dice.below(5).saturating_sub(2));
        let zoom = dice.pick(&[[1.0, 1.0], [1.0, 1.0], [2.0, 1.0], [0.5, -1.0], [-3.0, 2.0]]);
        let (origin, size) = (dice.array(|dice| dice.int(0..=7)), dice.array(|dice| dice.int(1..=17) as u32));
        let ([x, y], gpu) = (dice.array(|dice| dice.int(-12..=80) as f32 / 4.0), dice.pick(&[gpu(), plain_gpu()]));
        let [copied, drawn] = [true, false].map(|copies| -> Result<_> {
            let gl = &mut noisy_context(gpu, &mut dice.clone())?;
            let pixels = read(gl, origin, size, layout)?;
            let waits = gl.counters().read_backs;
            gl.push_attrib(AttribMask::all())?;
            gl.window_pos([x, y, 0.5])?;
            gl.pixel_zoom(zoom[0], zoom[1])?;
            FRAGMENT_STATES[state](gl).and_then(|()| TRANSFERS[transfer](gl))?;
            if ty == CopyPixelsType::Depth {
                gl.enable(Capability::DepthTest)?;
            }
            match copies {
                true => gl.copy_pixels(origin, size, ty)?,
                false => gl.draw_pixels(size, Pixels::new(layout.0, layout.1, &pixels))?,
            }
            gl.pop_attrib()?;
            assert_eq!(gl.counters().read_backs, waits, "seed {seed}");
            Ok([read(gl, [0; 2], [SIDE; 2], COLORS)?, read(gl, [0; 2], [SIDE; 2], BOTH)?])
        });
        let ([colors, others], [drawn_colors, drawn_others]) = (copied?, drawn?);
        let what = format!("seed {seed}: {ty:?}, state {state}, transfer {transfer}, zoom {zoom:?}");
        assert!(colors == drawn_colors, "{what}: colours differ");
        for (copied, drawn) in others.as_chunks().0.iter().zip(drawn_others.as_chunks().0) {
            let [copied, drawn] = [copied, drawn].map(|&bytes| u32::from_ne_bytes(bytes));
            assert!(
                copied as u8 == drawn as u8 && (copied >> 8).abs_diff(drawn >> 8) <= 2,
                "{what}: {copied:x}, {drawn:x}"
            );
        }
    }
    Ok(())
}

/// The colours after a copy of a rectangle under some state, and after reading and drawing it, must be the same.
fn assert_copies_without_a_wait(dice: &Dice, prepare: impl Fn(&mut Context) -> Result) -> Result {
    let [copied, drawn] = [true, false].map(|copies| -> Result<_> {
        let gl = &mut noisy_context(plain_gpu(), &mut dice.clone())?;
        prepare(gl)?;
        let (pixels, waits) = (read(gl, [1, 2], [13, 9], COLORS)?, gl.counters().read_backs);
        gl.window_pos([5.0, 4.0, 0.0])?;
        match copies {
            true => gl.copy_pixels([1, 2], [13, 9], CopyPixelsType::Color)?,
            false => gl.draw_pixels([13, 9], Pixels::new(COLORS.0, COLORS.1, &pixels))?,
        }
        assert_eq!(gl.counters().read_backs, waits);
        gl.bind_framebuffer(FramebufferTarget::Read, 0).map(|()| picture(gl))
    });
    assert!(copied? == drawn?);
    Ok(())
}

#[test]
fn a_copy_from_a_grey_image_takes_it_into_red_alone() -> Result {
    for format in [InternalFormat::Luminance8, InternalFormat::Luminance8Alpha8, InternalFormat::Intensity8] {
        assert_copies_without_a_wait(&Dice::new(1, &[]), |gl| {
            let (name, framebuffer) = (new_texture(gl, T2D)?, gl.gen_framebuffer()?);
            gl.copy_tex_image_2d(ImageTarget::Texture2D, 0, format, [0; 2], [16; 2], 0)?;
            gl.disable(Capability::Texture2D)?;
            gl.bind_framebuffer(FramebufferTarget::Read, framebuffer)?;
            gl.framebuffer_texture_2d(FramebufferTarget::Read, AttachmentPoint::Color0, ImageTarget::Texture2D, name, 0)
        })?;
    }
    Ok(())
}

#[test]
fn a_copy_needs_no_texture_slot_where_details_take_them_all() -> Result {
    // The script chooses the order of bytes.
    for script in [[0, 0], [1, 1]] {
        assert_copies_without_a_wait(&Dice::new(1, &script), |gl| {
            (0..8).try_for_each(|unit| {
                gl.active_texture(unit)?;
                gl.tex_image_2d(ImageTarget::Detail2D, 0, InternalFormat::Rgba8, [1; 2], 0, floats(&[[0.5; 4]]))?;
                row_texture(gl, &[WHITE])?;
                set_filters(gl, T2D, MinFilter::Linear, MagFilter::LinearDetail)
            })?;
            assert_eq!(gl.shader_textures()?.len(), 16);
            Ok(())
        })?;
    }
    Ok(())
}

#[test]
fn a_texture_copy_goes_through_the_transfer_with_no_wait() -> Result {
    for (seed, mut dice) in seeds(12) {
        let transfer = TRANSFERS[1 + seed as usize % 2];
        let (internal, layout) = dice.pick(&[
            (InternalFormat::Rgba8, COLORS),
            (InternalFormat::Rgb8, COLORS),
            (InternalFormat::LuminanceAlpha, COLORS),
            (InternalFormat::Depth24Stencil8, BOTH),
        ]);
        let [copied, uploaded] = [true, false].map(|copies| -> Result<_> {
            let gl = &mut noisy_context(gpu(), &mut dice.clone())?;
            let mut pixels = read(gl, [3, 2], [16; 2], layout)?;
            let waits = gl.counters().read_backs;
            new_texture(gl, T2D).and_then(|_| transfer(gl))?;
            let (target, image) = (ImageTarget::Texture2D, Pixels::new(layout.0, layout.1, &pixels));
            match copies {
                true => gl.copy_tex_image_2d(target, 0, internal, [3, 2], [16; 2], 0)?,
                false => gl.tex_image_2d(target, 0, internal, [16; 2], 0, image)?,
            }
            assert_eq!(gl.counters().read_backs, waits, "seed {seed}");
            gl.get_tex_image(target, 0, layout.0, layout.1, &mut pixels)?;
            Ok(pixels.as_chunks().0.iter().map(|&bytes| u32::from_ne_bytes(bytes)).collect::<Vec<_>>())
        });
        let slack = if layout == BOTH { 2 << 8 } else { 0 };
        for (copied, uploaded) in copied?.into_iter().zip(uploaded?) {
            let is_near = copied as u8 == uploaded as u8 && copied.abs_diff(uploaded) <= slack;
            assert!(is_near, "seed {seed}, {internal:?}: {copied:x}, not {uploaded:x}");
        }
    }
    Ok(())
}

#[test]
fn a_stencil_image_writes_its_indices_whether_it_is_drawn_or_copied() -> Result {
    for (seed, mut dice) in seeds(48) {
        let gl = &mut noisy_context(if seed % 2 == 0 { gpu() } else { plain_gpu() }, &mut dice)?;
        let indices = |gl: &mut Context| {
            read(gl, [0; 2], [SIDE; 2], INDICES).map(|words| {
                words.as_chunks().0.iter().map(|&bytes| u32::from_ne_bytes(bytes) as u8).collect::<Vec<_>>()
            })
        };
        let (mut expected, depths) = (indices(gl)?, read(gl, [0; 2], [SIDE; 2], DEPTHS)?);
        let values = dice.pick(&[1, 2, 3, 200]);
        let palette = dice.bytes(values);
        let (side, zoom, mask) = (dice.pick(&[3, 10]), dice.pick(&[1, 2]), dice.pick(&[0xFF, 0x3C]));
        let image: Vec<u8> = (0..side * side).map(|_| dice.pick(&palette)).collect();
        gl.window_pos([3.0, 1.0, 0.0])?;
        gl.pixel_zoom(zoom as f32, zoom as f32)?;
        gl.stencil_mask(mask.into())?;
        gl.draw_pixels([side as u32; 2], Pixels::of(PixelFormat::StencilIndex, &image))?;
        for (x, y) in (0..side * zoom).flat_map(|x| (0..side * zoom).map(move |y| (x, y))) {
            let index = &mut expected[(1 + y) * SIDE as usize + 3 + x];
            *index = *index & !mask | image[y / zoom * side + x / zoom] & mask;
        }
        assert_eq!(indices(gl)?, expected, "seed {seed}");
        assert!(read(gl, [0; 2], [SIDE; 2], DEPTHS)? == depths, "seed {seed}: the depths have changed");
    }
    Ok(())
}
