//! Chosen cases of the SGI extensions, whose right answers can be seen without the reference.

use glam::{DVec4, Vec4};
use texenv::*;

use crate::random::scene::{Feature, Recipe, image};
use crate::random::{Dice, seeds};
use crate::reference::{self, CoordSet, Format, SIZE, Scene, Unit};
use crate::support::*;

const TIERS: [Tier; 2] = [Tier::General, Tier::Specialised];
const T4D: TextureTarget = TextureTarget::Texture4D;

fn on_each_tier(test: impl Fn(&mut Context) -> Result) -> Result {
    TIERS.into_iter().try_for_each(|tier| test(&mut context(Options::default().with_tier(tier))))
}

fn grey(level: f32) -> [f32; 4] {
    [level, level, level, 1.0]
}

fn define_solid(gl: &mut Context, level: u32, side: u32, color: [f32; 4]) -> Result {
    let texels = vec![color; (side * side) as usize];
    gl.tex_image_2d(ImageTarget::Texture2D, level, InternalFormat::Rgba8, [side; 2], 0, floats(&texels))
}

/// Draws a square texture of `side` texels at one level of detail, starting at the origin.
fn quad_at_lod(gl: &mut Context, side: u32, lod: f32) -> Result {
    let extent = lod.exp2() * SIZE as f32 / side as f32;
    quad_with(gl, |gl, x, y| gl.tex_coord2([x * extent, y * extent]))
}

/// A clipmap of 64 by 64 texels, clipped to 8. Each stored texel has its column, row and level as its colour.
fn labelled_clipmap(gl: &mut Context) -> Result {
    new_texture(gl, T2D)?;
    for (level, side) in (0..).zip([8, 8, 8, 8, 4, 2, 1]) {
        let label = |index: u32| [index % side, index / side, level, 8].map(|part| part as f32 / 8.0);
        let texels: Vec<_> = (0..side * side).map(label).collect();
        gl.tex_image_2d(ImageTarget::Texture2D, level, InternalFormat::Rgba8, [side; 2], 0, floats(&texels))?;
    }
    set_filters(gl, T2D, MinFilter::LinearClipmapLinear, MagFilter::Linear)?;
    gl.tex_parameter(T2D, TexParameter::ClipmapCenter([24, 40]))
}

/// The centre of a texel of a virtual level is read from this column and row of that level.
#[track_caller]
fn assert_stored_at(gl: &mut Context, level: u32, texel: [f32; 2], [column, row]: [f32; 2]) {
    gl.tex_coord2(texel.map(|index| (index + 0.5) / (64 >> level) as f32));
    assert_draws(gl, [column / 8.0, row / 8.0, level as f32 / 8.0, 1.0]);
}

#[test]
fn a_clipmap_is_addressed_toroidally() -> Result {
    on_each_tier(|gl| {
        labelled_clipmap(gl)?;
        assert_stored_at(gl, 0, [21.0, 42.0], [1.0, 6.0]);
        gl.tex_parameter(T2D, TexParameter::ClipmapOffset([6, 12]))?;
        assert_stored_at(gl, 0, [21.0, 42.0], [7.0, 2.0]);
        gl.tex_parameter(T2D, TexParameter::MinLod(1.0))?;
        assert_stored_at(gl, 1, [10.0, 21.0], [5.0, 3.0]);
        Ok(())
    })
}

#[test]
fn a_clipmap_falls_back_to_the_level_that_holds_the_texels() -> Result {
    on_each_tier(|gl| {
        labelled_clipmap(gl)?;
        assert_stored_at(gl, 1, [14.0, 20.0], [6.0, 4.0]);
        assert_stored_at(gl, 2, [8.0, 10.0], [6.0, 4.0]);
        assert_stored_at(gl, 3, [6.0, 1.0], [6.0, 1.0]);
        // The clamp comes first, so it cannot keep a level that lacks the texels.
        gl.tex_parameter(T2D, TexParameter::MaxLod(0.0))?;
        assert_stored_at(gl, 2, [8.0, 10.0], [6.0, 4.0]);
        // Level 0 holds columns 20 to 27, and this place needs 20 and 21. A frame of one texel hides the first.
        gl.tex_parameter(T2D, TexParameter::ClipmapFrame(0.25))?;
        assert_stored_at(gl, 1, [10.0, 20.0], [2.0, 4.0]);
        Ok(())
    })
}

#[test]
fn a_clipmap_obeys_its_wrap_modes_only_while_it_is_magnified() -> Result {
    on_each_tier(|gl| {
        labelled_clipmap(gl)?;
        // The window of level 0 reaches from texel 62 round the edge to texel 5.
        gl.tex_parameter(T2D, TexParameter::ClipmapCenter([2, 40]))?;
        gl.tex_parameter(T2D, TexParameter::BorderColor(Vec4::new(0.0, 0.5, 0.0, 1.0)))?;
        let columns = [
            (Wrap::ClampToEdge, -9.0, 2.0),
            (Wrap::Repeat, 67.0, 5.0),
            (Wrap::Repeat, 63.0, 1.0),
            (Wrap::MirroredRepeat, -4.0, 5.0),
            (Wrap::MirrorClampToEdge, -5.0, 6.0),
            (Wrap::ClampToBorder, -9.0, 0.0),
            (Wrap::Clamp, -9.0, 1.0),
        ];
        for (wrap, texel, column) in columns {
            gl.tex_parameter(T2D, TexParameter::WrapS(wrap))?;
            assert_stored_at(gl, 0, [texel, 40.0], [column, 4.0]);
        }
        gl.tex_parameter(T2D, TexParameter::MinLod(3.0))?;
        assert_stored_at(gl, 3, [-1.0, 5.0], [7.0, 5.0]);
        Ok(())
    })
}

#[test]
fn sharpening_follows_its_function_between_and_beyond_the_points() -> Result {
    on_each_tier(|gl| {
        new_texture(gl, T2D)?;
        define_solid(gl, 0, 2, grey(0.4))?;
        define_solid(gl, 1, 1, grey(0.2))?;
        set_filters(gl, T2D, MinFilter::Linear, MagFilter::LinearSharpen)?;
        gl.sharpen_tex_func(T2D, &[[-3.0, 2.0], [-1.0, 9.0], [-5.0, 0.5], [-1.0, 1.0]])?;
        for (lod, amount) in [(0.5, 0.0), (-0.5, 1.0), (-2.0, 1.5), (-4.0, 1.25), (-7.0, 0.5)] {
            quad_at_lod(gl, 2, lod)?;
            assert_filled(gl, grey(0.4 + 0.2 * amount));
        }
        gl.tex_parameter(T2D, TexParameter::MaxLevel(0))?;
        assert_draws(gl, grey(0.4));
        Ok(())
    })
}

#[test]
fn a_detail_function_keeps_sixty_four_points() -> Result {
    on_each_tier(|gl| {
        row_texture(gl, &[grey(0.2)])?;
        gl.tex_image_2d(ImageTarget::Detail2D, 0, InternalFormat::Rgba8, [1, 1], 0, floats(&[WHITE]))?;
        set_filters(gl, T2D, MinFilter::Linear, MagFilter::LinearDetail)?;
        let zigzag: Vec<_> = (0..64).map(|index| [index as f32 / -8.0, [0.0, 0.4, 0.6][index % 3]]).collect();
        gl.detail_tex_func(T2D, &zigzag)?;
        for index in [1, 32, 61] {
            quad_at_lod(gl, 1, zigzag[index][0])?;
            assert_filled(gl, grey(0.2 + zigzag[index][1]));
        }
        Ok(())
    })
}

#[test]
fn each_unit_has_its_own_color_table() -> Result {
    on_each_tier(|gl| {
        gl.color4([0.0, 0.0, 0.0, 1.0]);
        for (unit, width) in [(0, 2), (1, 4), (2, 256)] {
            gl.active_texture(unit)?;
            row_texture(gl, &[WHITE])?;
            let mut table = vec![WHITE; width];
            table[width - 1] = (Vec4::AXES[unit as usize] * 0.2 * (unit + 1) as f32).with_w(1.0).into();
            gl.color_table(ColorTableTarget::Texture, InternalFormat::Rgba8, width as u32, floats(&table))?;
            gl.enable(Capability::TextureColorTable)?;
            gl.tex_env(TexEnv::Mode(EnvMode::Add))?;
        }
        assert_draws(gl, [0.2, 0.4, 0.6, 1.0]);
        gl.color_table(ColorTableTarget::Texture, InternalFormat::Rgb8, 1, floats(&[[0.2, 0.0, 0.0, 0.0]]))?;
        assert_draws(gl, [0.4, 0.4, 0.0, 1.0]);
        gl.disable(Capability::TextureColorTable)?;
        assert_draws(gl, WHITE);
        Ok(())
    })
}

#[test]
fn line_texgen_measures_the_distance_from_a_line() -> Result {
    let gl = &mut arb();
    row_texture(gl, &std::array::from_fn::<_, 8, _>(|index| grey(index as f32 / 8.0)))?;
    gl.matrix_mode(MatrixMode::Texture)?;
    gl.scale([1.0 / 8.0; 3])?;
    gl.matrix_mode(MatrixMode::Modelview)?;
    gl.enable(Capability::TextureGenS)?;

    // Every corner is sqrt(1 + 3^2) from a line along x through (0, 0, 3).
    let line = [9.0, 0.0, 6.0, 2.0, 5.0, 0.0, 0.0];
    gl.tex_gen(Coord::S, TexGen::Mode(TexGenMode::ObjectDistanceToLine))?;
    gl.tex_gen(Coord::S, TexGen::ObjectLine(line))?;
    assert_draws(gl, grey(3.0 / 8.0));

    gl.translate([0.0, 0.0, 2.0])?;
    gl.tex_gen(Coord::S, TexGen::Mode(TexGenMode::EyeDistanceToLine))?;
    gl.tex_gen(Coord::S, TexGen::EyeLine(line))?;
    gl.load_identity()?;
    assert_draws(gl, grey(5.0 / 8.0));
    Ok(())
}

#[test]
fn pixel_textures_look_images_up_in_2d_3d_and_4d() -> Result {
    use PixelTexGenMode as Mode;
    let targets =
        [(T2D, 2, Mode::None), (TextureTarget::Texture3D, 3, Mode::Rgb), (T4D, 4, Mode::Alpha), (T2D, 2, Mode::Rgba)];
    for ((_, mut dice), (target, axes, mode)) in seeds(4).zip(targets) {
        let mut texture = reference::Texture::new(target, Format::RGBA, vec![vec![image(&mut dice, vec![4; axes])]]);
        (texture.min_filter, texture.wraps) = (MinFilter::Nearest, [Wrap::ClampToEdge; 4]);
        let mut units = vec![Unit::default(); 3];
        units[2] = Unit { texture: Some(texture), coord_set: 1, ..Unit::default() };
        let scene = Scene::new(Dialect::Arb, units, vec![CoordSet::new([DVec4::W; 3]); 2]);

        let source = image(&mut dice, vec![SIZE as usize; 2]).texels;
        let raster = DVec4::new(0.8, 0.6, 1.0, 0.4);
        let shade = |pixel: &[u8; 4]| {
            let group = DVec4::from(pixel.map(f64::from)) / 255.0;
            let rgb = if matches!(mode, Mode::Rgb | Mode::Rgba) { raster } else { group };
            let alpha = if matches!(mode, Mode::Alpha | Mode::Rgba) { raster.w } else { group.w };
            scene.shade(rgb.with_w(alpha), |_, texture| texture.look_up(group))
        };
        let expected: Vec<_> = source.iter().map(shade).collect();

        on_each_tier(|gl| {
            set_up_scene(gl, &scene)?;
            gl.color4(raster.as_vec4());
            gl.window_pos([0.0; 3])?;
            gl.pixel_tex_gen(mode)?;
            gl.enable(Capability::PixelTexture)?;
            gl.draw_pixels([SIZE; 2], Pixels::rgba8(&source))?;
            assert_within(&picture(gl), &expected, &format!("DrawPixels through {target:?}"));

            gl.push_attrib(AttribMask::ENABLE)?;
            gl.disable(Capability::PixelTexture)?;
            gl.select_texture(2)?;
            gl.disable(target.token().try_into()?)?;
            gl.draw_pixels([SIZE; 2], Pixels::rgba8(&source))?;
            gl.pop_attrib()?;
            gl.copy_pixels([0, 0], [SIZE; 2], CopyPixelsType::Color)?;
            assert_within(&picture(gl), &expected, &format!("CopyPixels through {target:?}"));
            Ok(())
        })?;
    }
    Ok(())
}

#[test]
fn a_16_bit_4d_texture_keeps_12_bits_through_the_filter() -> Result {
    // All texels lie within 1/64 of 0.75. Scale and bias spread that over the framebuffer's range,
    // where one step of 12 bits becomes four.
    let corners: Vec<[u16; 4]> = Dice::new(0, &[]).list(16, |dice| dice.array(|dice| 49152 + dice.below(1024) as u16));
    for gpu in [gpu(), plain_gpu()] {
        for tier in TIERS {
            let gl = &mut context_on(gpu, Options::default().with_tier(tier), SIZE);
            new_texture(gl, T4D)?;
            set_filters(gl, T4D, MinFilter::Linear, MagFilter::Linear)?;
            let pixels = Pixels::new(PixelFormat::Rgba, PixelType::UnsignedShort, &corners);
            gl.tex_image_4d(ImageTarget::Texture4D, 0, InternalFormat::Rgba16, [2; 4], 0, pixels)?;
            gl.tex_parameter(T4D, TexParameter::PostFilterScale(Vec4::splat(64.0)))?;
            gl.tex_parameter(T4D, TexParameter::PostFilterBias(Vec4::splat(-48.0)))?;
            for fractions in [[0.0; 4], [1.0; 4], [0.25, 0.5, 0.75, 0.125], [0.9, 0.1, 0.3, 0.6]] {
                let along = |corner: usize, axis: usize| [1.0 - fractions[axis], fractions[axis]][corner >> axis & 1];
                let weight = |corner| (0..4).map(|axis| along(corner, axis)).product::<f64>();
                let blend: DVec4 =
                    (0..16).map(|corner| DVec4::from(corners[corner].map(f64::from)) * weight(corner)).sum();
                gl.tex_coord4(DVec4::from(fractions).as_vec4() / 2.0 + 0.25);
                quad(gl)?;
                // Half a step of 12 bits is 1/128 here.
                assert_near(
                    picture(gl)[0],
                    (blend / 65535.0 * 64.0 - 48.0).as_vec4(),
                    format_args!("{fractions:?}, {tier:?}"),
                );
            }
        }
    }
    Ok(())
}

#[test]
fn the_largest_4d_texture_keeps_its_volumes_apart() -> Result {
    for gpu in [gpu(), plain_gpu()] {
        let gl = &mut context_on(gpu, Options::default(), SIZE);
        let side = gl.limits().texture_size_4d.min(64);
        assert!(side >= 32, "MAX_4D_TEXTURE_SIZE_SGIS is {side}");
        new_texture(gl, T4D)?;
        set_filters(gl, T4D, MinFilter::Linear, MagFilter::Linear)?;
        let label = |index: u32| [0, 1, 2, 3].map(|axis| (index / side.pow(axis) % side * 4) as u8);
        let texels: Vec<_> = (0..side.pow(4)).map(label).collect();
        gl.tex_image_4d(ImageTarget::Texture4D, 0, InternalFormat::Rgba8, [side; 4], 0, Pixels::rgba8(&texels))?;
        let (last, seam) = (side as f32 - 1.0, (side as f32 - 1.0) / 2.0);
        // Half a texel before the first, a repeating texture blends its first and last.
        for (place, found) in
            [([last; 4], [last; 4]), ([-0.5; 4], [seam; 4]), ([0.0, last, -0.5, 7.5], [0.0, last, seam, 7.5])]
        {
            gl.tex_coord4((Vec4::from(place) + 0.5) / side as f32);
            assert_draws(gl, found.map(|index| index * 4.0 / 255.0));
        }
    }
    Ok(())
}

#[test]
fn nothing_of_an_earlier_scene_survives_pop_attrib() -> Result {
    // One context takes scene after scene, so that whatever it has cached is stale.
    let sometimes = &[Feature::Wraps, Feature::Mipmaps, Feature::Detail, Feature::FourD, Feature::ColorTable];
    let recipe = Recipe { dialect: Dialect::Arb, units: 1, limit: 2, always: &[], sometimes };
    let gl = &mut arb();
    for (seed, mut dice) in seeds(6) {
        let (scene, expected) = recipe.telling_scene(&mut dice);
        gl.push_attrib(AttribMask::all())?;
        set_up_scene(gl, &scene)?;
        draw_scene(gl, &scene)?;
        gl.pop_attrib()?;
        assert_within(&picture(gl), &expected, &format!("seed {seed}"));
    }
    Ok(())
}
