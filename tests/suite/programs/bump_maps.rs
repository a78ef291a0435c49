//! ATI_envmap_bumpmap, against the arithmetic of its text.

use glam::{DVec2, DVec4};
use texenv::*;

use crate::random::{Dice, seeds};
use crate::reference::SIZE;
use crate::support::*;

const SIDE: usize = 4;

/// OpenGL 1.5, section 3.8.8, for a square image that repeats.
fn bilinear(texels: &[DVec4], at: DVec2) -> DVec4 {
    let at = at * SIDE as f64 - 0.5;
    let (low, share) = (at.floor(), at - at.floor());
    let texel = |step: DVec2| {
        let index = (low + step).rem_euclid(DVec2::splat(SIDE as f64));
        texels[index.y as usize * SIDE + index.x as usize]
    };
    let row = |y: f64| texel(DVec2::new(0.0, y)).lerp(texel(DVec2::new(1.0, y)), share.x);
    row(0.0).lerp(row(1.0), share.y)
}

fn linear_texture(gl: &mut Context, unit: u32, format: InternalFormat, pixels: Pixels<'_>) -> Result {
    gl.active_texture(unit)?;
    new_texture(gl, T2D)?;
    set_filters(gl, T2D, MinFilter::Linear, MagFilter::Linear)?;
    gl.tex_image_2d(ImageTarget::Texture2D, 0, format, [SIDE as u32; 2], 0, pixels)
}

/// Makes the selected unit's texture move the coordinates of another.
fn bump(gl: &mut Context, target: u32) -> Result {
    gl.tex_env(TexEnv::Mode(EnvMode::Combine))?;
    gl.tex_env(TexEnv::CombineRgb(CombineFunction::BumpEnvmap))?;
    gl.tex_env(TexEnv::BumpTarget(target))
}

/// Gives a unit a random bump map, and returns its turned offset at a place.
fn random_bump_map(
    gl: &mut Context,
    dice: &mut Dice,
    unit: u32,
    target: u32,
) -> Result<impl Fn(DVec2) -> DVec2 + use<>> {
    let (bytes, matrix) = (dice.bytes(2 * SIDE * SIDE), dice.array(|dice| dice.between(-0.15, 0.15)));
    linear_texture(gl, unit, InternalFormat::Du8Dv8, Pixels::new(PixelFormat::DuDv, PixelType::Byte, &bytes))?;
    bump(gl, target)?;
    gl.tex_bump_matrix(matrix.map(|value| value as f32))?;
    let signed = |byte: u8| (f64::from(byte.cast_signed()) / 127.0).max(-1.0);
    let texels: Vec<_> = bytes.chunks(2).map(|pair| DVec4::new(signed(pair[0]), signed(pair[1]), 0.0, 0.0)).collect();
    Ok(move |at| {
        let [du, dv, ..] = bilinear(&texels, at).to_array();
        DVec2::new(du * matrix[0] + dv * matrix[1], du * matrix[2] + dv * matrix[3])
    })
}

#[test]
fn random_bump_maps_move_the_lookups_of_their_target() -> Result {
    for (seed, mut dice) in seeds(8) {
        let gl = &mut context(Options::default().with_tier(dice.pick(&[Tier::General, Tier::Specialised])));
        let [target, first, second] = dice.pick(&[[0, 1, 2], [1, 0, 5], [3, 1, 2]]);
        let colors: Vec<u8> = dice.bytes(4 * SIDE * SIDE).iter().map(|byte| 64 + byte / 2).collect();
        linear_texture(gl, target, InternalFormat::Rgba8, Pixels::rgba8(&colors))?;
        let texels: Vec<_> =
            colors.as_chunks().0.iter().map(|bytes| DVec4::from(bytes.map(f64::from)) / 255.0).collect();
        let bump_units = &[first, second][..1 + dice.below(2)];
        let maps: Vec<_> =
            bump_units.iter().map(|&unit| random_bump_map(gl, &mut dice, unit, target)).collect::<Result<_>>()?;
        let (q, tint) = (dice.between(0.5, 2.0) as f32, DVec4::from(dice.array(|dice| dice.between(0.5, 1.0))));
        gl.color4(tint.as_vec4());
        quad_with(gl, |gl, x, y| {
            gl.multi_tex_coord4(target, [x * q, y * q, 0.0, q]);
            bump_units.iter().for_each(|&unit| gl.multi_tex_coord2(unit, [y, x]));
        })?;
        for (index, pixel) in (0..).zip(picture(gl)) {
            let at = (DVec2::new((index % SIZE).into(), (index / SIZE).into()) + 0.5) / f64::from(SIZE);
            let offset: DVec2 = maps.iter().map(|map| map(DVec2::new(at.y, at.x))).sum();
            let expected = tint * bilinear(&texels, at + offset);
            assert_near(pixel, expected.as_vec4(), format_args!("seed {seed}, pixel {index}"));
        }
    }
    Ok(())
}

#[test]
fn offsets_are_black_to_a_combiner_and_signed_to_a_program() -> Result {
    let gl = &mut arb();
    let offsets = [[-0.6f32, 0.2]; SIDE * SIDE];
    linear_texture(gl, 0, InternalFormat::DuDv, Pixels::new(PixelFormat::DuDv, PixelType::Float, &offsets))?;
    gl.tex_env(TexEnv::Mode(EnvMode::Combine))?;
    assert_draws(gl, [0.0, 0.0, 0.0, 1.0]);
    let body = "TEMP t; TEX t, fragment.texcoord, texture, 2D; MUL result.color, t, {-1, 1, 1, 1};";
    super::run_program(gl, super::FRAGMENT, body)?;
    assert_draws(gl, [0.6, 0.2, 0.0, 1.0]);
    Ok(())
}

#[test]
fn offsets_read_back_as_given_and_mix_with_no_colours() -> Result {
    let gl = &mut stateful(Dialect::Arb);
    let given: Vec<_> = (0..2 * SIDE * SIDE).map(|n| (n * 255 / 31) as i8).collect();
    let pixels = Pixels::new(PixelFormat::DuDv, PixelType::Byte, &given);
    linear_texture(gl, 0, InternalFormat::Du8Dv8, pixels)?;
    let mut read = vec![0i8; given.len()];
    gl.get_tex_image(ImageTarget::Texture2D, 0, PixelFormat::DuDv, PixelType::Byte, &mut read)?;
    assert_eq!(read, given);
    let refused = ErrorCode::InvalidOperation;
    assert_refused(gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba, [1, 1], 0, pixels), refused);
    assert_refused(
        gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::DuDv, [1, 1], 0, floats(&[RED])),
        refused,
    );
    assert_refused(gl.draw_pixels([1, 1], pixels), ErrorCode::InvalidEnum);
    assert_refused(gl.tex_env(TexEnv::CombineAlpha(CombineFunction::BumpEnvmap)), ErrorCode::InvalidEnum);
    assert_refused(gl.tex_env(TexEnv::BumpTarget(16)), ErrorCode::InvalidEnum);
    Ok(())
}
