//! Merged draws give the picture of drawing one at a time.

use glam::Vec4;
use texenv::*;

use crate::random::{Dice, seeds};
use crate::support::*;

const SIDE: u32 = 64;
/// More than one draw can bind at once.
const TEXTURES: i32 = 40;

fn color(dice: &mut Dice) -> Vec4 {
    dice.array(|dice| dice.between(0.25, 1.0) as f32).into()
}

fn define_texture(gl: &mut Context, dice: &mut Dice) -> Result {
    let format =
        dice.pick(&[InternalFormat::Rgba8, InternalFormat::Rgba8, InternalFormat::Rgb8, InternalFormat::Luminance8]);
    set_filters(gl, T2D, MinFilter::Linear, dice.pick(&[MagFilter::Nearest, MagFilter::Linear]))?;
    gl.tex_image_2d(ImageTarget::Texture2D, 0, format, [4, 4], 0, Pixels::rgba8(&dice.bytes(64)))
}

fn switch(gl: &mut Context, dice: &mut Dice, capability: Capability) -> Result {
    if dice.flip() { gl.enable(capability) } else { gl.disable(capability) }
}

/// The changes that programs make between most draws.
fn change_material(gl: &mut Context, dice: &mut Dice) -> Result {
    match dice.below(8) {
        0..3 => gl.bind_texture(T2D, dice.int(1..=TEXTURES) as u32),
        3 => gl.tex_env(TexEnv::Mode(dice.pick(&[EnvMode::Modulate, EnvMode::Blend, EnvMode::Add]))),
        4 => gl.tex_env(TexEnv::Color(color(dice))),
        5 => gl.active_texture(dice.below(2) as u32),
        6 => {
            gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, [dice.int(0..=2), 1], [2, 2], Pixels::rgba8(&dice.bytes(16)))
        }
        _ => define_texture(gl, dice),
    }
}

/// The changes that make the order of draws matter.
fn change_order(gl: &mut Context, dice: &mut Dice) -> Result {
    let place = |dice: &mut Dice| dice.int(0..=24);
    match dice.below(14) {
        0 | 1 => switch(gl, dice, Capability::Blend),
        2 => switch(gl, dice, Capability::DepthTest),
        3 => switch(gl, dice, Capability::ScissorTest),
        4 => gl.scissor(place(dice), place(dice), 40, 40),
        5 => gl.viewport(place(dice) - 12, place(dice) - 12, SIDE, SIDE),
        6 => gl.alpha_func(CompareFunc::Greater, dice.between(0.0, 0.3) as f32),
        7 => gl.blend_color(color(dice)),
        8 => gl.stencil_func(CompareFunc::Gequal, dice.int(1..=6), 255),
        9 => gl.clear(dice.pick(&[ClearMask::DEPTH, ClearMask::STENCIL])),
        10 => gl.copy_tex_sub_image_2d(ImageTarget::Texture2D, 0, [0, 0], [place(dice), place(dice)], [4, 4]),
        11 => gl.tex_parameter(T2D, TexParameter::WrapS(dice.pick(&[Wrap::Repeat, Wrap::MirroredRepeat]))),
        12 => gl.depth_range(dice.between(0.0, 0.5) as f32, 1.0),
        _ => {
            let name = gl.get(Query::TextureBinding2D)?.int().max(1) as u32;
            gl.delete_textures(&[name])?;
            (0..2).try_for_each(|unit| gl.bind_nth_texture(unit, T2D, name))?;
            define_texture(gl, dice)
        }
    }
}

fn shape(gl: &mut Context, dice: &mut Dice) -> Result {
    gl.load_identity()?;
    gl.translate(dice.array(|dice| dice.between(-0.9, 0.9) as f32))?;
    gl.rotate(dice.pick(&[0.0, 0.0, 30.0]), [0.0, 0.0, 1.0])?;
    gl.scale([dice.pick(&[0.03, 0.06, 0.06, 0.3]); 3])?;
    gl.color4(color(dice));
    match dice.below(12) {
        0 => gl.call_list(1),
        1 => gl.raster_pos(Vec4::W).and_then(|()| gl.bitmap([8, 4], [0.0; 2], [0.0; 2], &dice.bytes(16))),
        2 => gl.raster_pos(Vec4::W).and_then(|()| gl.draw_pixels([3, 3], Pixels::rgba8(&dice.bytes(36)))),
        _ => {
            gl.begin(if dice.one_in(4) { dice.pick(Primitive::ALL) } else { Primitive::Quads })?;
            for [x, y] in CORNERS {
                gl.multi_tex_coord_mask(3, [x, y, 0.0, 1.0]);
                gl.vertex2([x, y]);
            }
            gl.end()
        }
    }
}

fn play(tier: Tier, mut dice: Dice, flush_each: bool) -> Result<(Vec<[u8; 4]>, Vec<f32>, Counters)> {
    let (gl, dice) = (&mut context_on(gpu(), Options::default().with_tier(tier), SIDE), &mut dice);
    for name in 1..=TEXTURES as u32 {
        gl.active_texture(name % 2)?;
        gl.bind_texture(T2D, name)?;
        gl.enable(Capability::Texture2D)?;
        define_texture(gl, dice)?;
    }
    compile(gl, 1, |gl| quad_with(gl, |gl, s, t| gl.tex_coord2([s, t])))?;
    gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusConstantColor)?;
    gl.alpha_func(CompareFunc::Greater, 0.0)?;
    gl.stencil_func(CompareFunc::Gequal, 3, 255)?;
    gl.stencil_op(StencilOp::Keep, StencilOp::Keep, StencilOp::Incr)?;
    if dice.flip() {
        gl.enable(Capability::AlphaTest)?;
        gl.enable(Capability::StencilTest)?;
    }
    gl.clear(ClearMask::DEPTH)?;
    for _ in 0..300 {
        change_material(gl, dice)?;
        if dice.one_in(6) {
            change_order(gl, dice)?;
        }
        shape(gl, dice)?;
        if flush_each {
            gl.flush()?;
        }
    }
    let mut depths = vec![0.0; (SIDE * SIDE) as usize];
    gl.read_pixels([0, 0], [SIDE; 2], PixelFormat::DepthComponent, PixelType::Float, &mut depths)?;
    Ok((picture(gl), depths, gl.counters()))
}

fn check(tier: Tier, count: u64) -> Result {
    for (seed, dice) in seeds(count) {
        let (merged, unmerged) = (play(tier, dice.clone(), false)?, play(tier, dice, true)?);
        // The two runs may promote a state at different draws, and the tiers may differ in a colour's last bit.
        let is_same =
            |a: &[u8; 4], b: &[u8; 4]| a.iter().zip(b).all(|(a, b)| a.abs_diff(*b) <= (tier == Tier::Auto).into());
        let differing = merged.0.iter().zip(&unmerged.0).filter(|(a, b)| !is_same(a, b)).count();
        assert_eq!(differing, 0, "seed {seed}: pixels differ");
        assert!(merged.1 == unmerged.1, "seed {seed}: depths differ");
        assert!(
            merged.0.iter().filter(|&&pixel| pixel != [0; 4]).count() > 500,
            "seed {seed} draws too little to tell"
        );
        assert!(merged.2.draws_out < unmerged.2.draws_out, "seed {seed}: nothing merged");
    }
    Ok(())
}

#[test]
fn merging_changes_no_pixel_on_the_general_tier() -> Result {
    check(Tier::General, 3)
}

#[test]
fn merging_changes_no_pixel_on_the_specialised_tier() -> Result {
    check(Tier::Specialised, 2)
}

#[test]
fn merging_changes_no_pixel_on_the_automatic_tier() -> Result {
    check(Tier::Auto, 1)
}

#[test]
fn a_frame_of_small_draws_becomes_a_few_and_builds_nothing_the_second_time() -> Result {
    let (gl, dice) =
        (&mut context_on(gpu(), Options::default().with_tier(Tier::General), SIDE), &mut Dice::new(0, &[]));
    let textures = [row_texture(gl, &[RED])?, row_texture(gl, &[GREEN])?];
    let mut frame = |gl: &mut Context| {
        for index in 0..1000 {
            gl.bind_texture(T2D, textures[index % 2])?;
            gl.tex_env(TexEnv::Mode([EnvMode::Add, EnvMode::Blend, EnvMode::Replace][index % 3]))?;
            gl.color4(color(dice));
            gl.load_identity()?;
            gl.translate([(index % 32) as f32 / 16.0 - 1.0, (index / 32) as f32 / 16.0 - 1.0, 0.0])?;
            gl.rect([0.0; 2], [0.04; 2])?;
        }
        gl.finish().map(|()| gl.counters())
    };
    let (first, second) = (frame(gl)?, frame(gl)?);
    assert_eq!(first.draws_in, 1000);
    assert!(first.draws_out <= 10, "{first:?}");
    assert_eq!(second.pipelines_built, first.pipelines_built);
    assert_eq!(second.submits - first.submits, 1);
    Ok(())
}
