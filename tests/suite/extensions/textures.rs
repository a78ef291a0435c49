//! The extensions of texturing.

use glam::Vec4;
use texenv::CombineSource as Source;
use texenv::TexParameter as P;
use texenv::*;

use crate::reference::SIZE;
use crate::support::*;

const A: [f32; 4] = [0.2, 0.4, 0.6, 0.8];
const B: [f32; 4] = [0.6, 0.2, 0.4, 1.0];

fn environment(gl: &mut Context, settings: &[TexEnv]) -> Result {
    settings.iter().try_for_each(|&setting| gl.tex_env(setting))
}

fn parameters(gl: &mut Context, settings: &[TexParameter]) -> Result {
    settings.iter().try_for_each(|&setting| gl.tex_parameter(T2D, setting))
}

/// Draws texture `A` over colour `B`.
#[track_caller]
fn assert_joins(gl: &mut Context, settings: &[TexEnv], expected: [f32; 4]) {
    row_texture(gl, &[A]).and_then(|_| environment(gl, settings)).unwrap();
    gl.color4(B);
    assert_draws(gl, expected);
}

fn define(gl: &mut Context, level: u32, format: InternalFormat, size: [u32; 2], texels: &[[f32; 4]]) -> Result {
    gl.tex_image_2d(ImageTarget::Texture2D, level, format, size, 0, floats(texels))
}

/// A texture whose levels are red, green and blue.
fn three_levels(gl: &mut Context) -> Result {
    new_texture(gl, T2D)?;
    for (level, color) in (0..).zip([RED, GREEN, BLUE]) {
        define(gl, level, InternalFormat::Rgba8, [4 >> level; 2], &[color; 16])?;
    }
    parameters(gl, &[P::MinFilter(MinFilter::NearestMipmapNearest)])
}

/// Draws with these numbers of texels of a 4 by 4 texture to a pixel.
fn stretched_quad(gl: &mut Context, [along_s, along_t]: [f32; 2]) -> Result {
    let texels = SIZE as f32 / 4.0;
    quad_with(gl, |gl, x, y| gl.tex_coord2([x * along_s * texels, y * along_t * texels]))
}

/// A linear texture from red to green with a blue border, sampled at s.
#[track_caller]
fn assert_wraps(gl: &mut Context, wrap: Wrap, s: f32, expected: [f32; 4]) {
    row_texture(gl, &[RED, GREEN]).unwrap();
    parameters(gl, &[P::MagFilter(MagFilter::Linear), P::WrapS(wrap), P::BorderColor(BLUE.into())]).unwrap();
    gl.tex_coord2([s, 0.5]);
    assert_draws(gl, expected);
}

fn depth_texture(gl: &mut Context, settings: &[TexParameter]) -> Result {
    new_texture(gl, T2D)?;
    let depth = Pixels::new(PixelFormat::DepthComponent, PixelType::Float, &[0.6f32]);
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::DepthComponent24, [1, 1], 0, depth)?;
    parameters(gl, settings)
}

#[track_caller]
fn assert_light_at(gl: &mut Context, r: f32, light: f32) {
    gl.tex_coord3([0.5, 0.5, r]);
    assert_draws(gl, [light, light, light, 1.0]);
}

/// A cube map whose face n has n/5 as its red.
fn cube_map(gl: &mut Context) -> Result {
    new_texture(gl, TextureTarget::CubeMap)?;
    (0..6).try_for_each(|face| {
        let target = (ImageTarget::CubeMapPositiveX.token() + face).try_into()?;
        gl.tex_image_2d(target, 0, InternalFormat::Rgb, [1, 1], 0, floats(&[[face as f32 / 5.0, 0.0, 0.0, 1.0]]))
    })
}

const COMBINE: TexEnv = TexEnv::Mode(EnvMode::Combine);

#[test]
fn filter4_weights_that_fall_short_of_1_leave_the_alpha_of_a_format_without_one() -> Result {
    let gl = &mut arb();
    new_texture(gl, T2D)?;
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgb8, [1, 1], 0, floats(&[WHITE]))?;
    gl.tex_filter_func(T2D, &[0.125; 3])?;
    gl.tex_parameter(T2D, TexParameter::MagFilter(MagFilter::Filter4))?;
    gl.tex_env(TexEnv::Mode(EnvMode::Modulate))?;
    assert_draws(gl, [0.25, 0.25, 0.25, 1.0]);
    Ok(())
}

pictures! {
    #[shows(GL_ARB_multitexture)]
    fn two_units_multiply(gl) {
        row_texture(gl, &[A])?;
        gl.active_texture(1)?;
        row_texture(gl, &[RED, B])?;
        gl.multi_tex_coord1(1, 0.75);
        assert_draws(gl, [0.12, 0.08, 0.24, 0.8]);
    }

    #[shows(GL_EXT_multitexture)]
    fn one_set_feeds_two_units(gl in Ext) {
        for (unit, color) in [(0, A), (9, B)] {
            gl.select_texture(unit)?;
            row_texture(gl, &[RED, color])?;
        }
        gl.tex_coord1(0.75);
        assert_draws(gl, [0.12, 0.08, 0.24, 0.8]);
    }

    #[shows(GL_EXT_multiple_textures)]
    fn a_combine_function_joins_two_textures(gl in MultipleTextures) {
        row_texture(gl, &[B])?;
        gl.current_texture_index(1)?;
        row_texture(gl, &[A])?;
        let function = TexCombineFunc::new(TexCombineFactor::TwiceTexAlpha, TexCombineOp::Sub, TexCombineFactor::One);
        gl.nth_tex_combine_func(0, function, function)?;
        assert_draws(gl, [0.76, 0.0, 0.04, 0.8]);
    }

    #[shows(GL_ARB_texture_env_add, GL_EXT_texture_env_add)]
    fn add(gl) {
        assert_joins(gl, &[TexEnv::Mode(EnvMode::Add)], [0.8, 0.6, 1.0, 0.8]);
    }

    #[shows(GL_SGIX_texture_add_env)]
    fn add_with_weight_and_bias(gl in Ext) {
        let settings = [TexEnv::Mode(EnvMode::Add), TexEnv::Color(Vec4::splat(0.5)), TexEnv::Bias(Vec4::splat(0.2))];
        assert_joins(gl, &settings, [0.9, 0.6, 0.9, 0.8]);
    }

    #[shows(GL_EXT_texture_env_combine)]
    fn add_signed_scales_by_four(gl in Ext) {
        let settings = [COMBINE, TexEnv::CombineRgb(CombineFunction::AddSigned), TexEnv::RgbScale(4.0)];
        assert_joins(gl, &settings, [1.0, 0.4, 1.0, 0.8]);
    }

    #[shows(GL_ARB_texture_env_combine)]
    fn subtract(gl) {
        assert_joins(gl, &[COMBINE, TexEnv::CombineRgb(CombineFunction::Subtract)], [0.0, 0.2, 0.2, 0.8]);
    }

    #[shows(GL_ARB_texture_env_dot3, GL_EXT_texture_env_dot3)]
    fn only_the_arb_dot3_scales(gl) {
        environment(gl, &[COMBINE, TexEnv::Source1Rgb(Source::Texture), TexEnv::RgbScale(2.0)])?;
        assert_joins(gl, &[TexEnv::CombineRgb(CombineFunction::Dot3Rgb)], [0.88, 0.88, 0.88, 0.8]);
        assert_joins(gl, &[TexEnv::CombineRgb(CombineFunction::Dot3RgbaExt)], [0.44; 4]);
    }

    #[shows(GL_ARB_texture_env_crossbar)]
    fn a_unit_reads_a_later_one(gl) {
        assert_joins(gl, &[COMBINE, TexEnv::Source1Rgb(Source::Unit(2))], B);
        gl.active_texture(2)?;
        assert_joins(gl, &[], [0.008, 0.064, 0.216, 0.64]);
    }

    #[shows(GL_ATI_texture_env_combine3)]
    fn modulate_add(gl) {
        let function = TexEnv::CombineRgb(CombineFunction::ModulateAdd);
        assert_joins(gl, &[COMBINE, function, TexEnv::Source2Rgb(Source::Texture)], [0.76, 0.52, 0.88, 0.8]);
    }

    #[shows(GL_NV_texture_env_combine4)]
    fn two_products(gl) {
        let add = CombineFunction::Add;
        environment(gl, &[TexEnv::CombineRgb(add), TexEnv::CombineAlpha(add), TexEnv::Color(Vec4::splat(0.2))])?;
        assert_joins(gl, &[TexEnv::Mode(EnvMode::Combine4)], [0.32, 0.28, 0.44, 1.0]);
    }

    #[shows(GL_EXT_texture, GL_ARB_texture_compression, GL_SGIS_texture_select)]
    fn internal_formats_keep_their_components(gl) {
        use InternalFormat::*;
        new_texture(gl, T2D)?;
        parameters(gl, &[P::DualSelect(1), P::QuadSelect(2)])?;
        let rows = [(Intensity12, [0.2; 4]), (CompressedRgb, [0.2, 0.4, 0.6, 1.0]), (DualIntensity8, [0.8; 4]), (QuadAlpha8, [1.0, 1.0, 1.0, 0.6])];
        for (format, expected) in rows {
            define(gl, 0, format, [1, 1], &[A])?;
            assert_draws(gl, expected);
        }
    }

    #[shows(GL_EXT_abgr, GL_EXT_bgra, GL_EXT_packed_pixels)]
    fn component_orders(gl) {
        new_texture(gl, T2D)?;
        for (format, word) in [(PixelFormat::Abgr, 0xC963u16), (PixelFormat::Bgra, 0x963C)] {
            let word = &[word];
            let pixels = Pixels::new(format, PixelType::UnsignedShort4444, word);
            gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba, [1, 1], 0, pixels)?;
            assert_draws(gl, A);
        }
    }

    #[shows(GL_OES_read_format)]
    fn the_preferred_format_reads_the_picture(gl) {
        let format = PixelFormat::try_from(gl.get(Query::ImplementationColorReadFormat)?.int() as u32)?;
        let ty = PixelType::try_from(gl.get(Query::ImplementationColorReadType)?.int() as u32)?;
        let mut pixel = [0u8; 4];
        gl.clear_color([1.0, 0.2, 0.0, 0.4])?;
        gl.clear(ClearMask::COLOR)?;
        gl.read_pixels([0, 0], [1, 1], format, ty, &mut pixel)?;
        assert_eq!(pixel, [255, 51, 0, 102]);
    }

    #[shows(GL_EXT_texture_object, GL_EXT_subtexture, GL_ARB_texture_non_power_of_two)]
    fn an_object_keeps_its_updated_image(gl) {
        let first = row_texture(gl, &[RED; 3])?;
        gl.tex_sub_image_2d(ImageTarget::Texture2D, 0, [1, 0], [1, 1], floats(&[GREEN]))?;
        row_texture(gl, &[BLUE])?;
        gl.bind_texture(T2D, first)?;
        gl.tex_coord1(0.5);
        assert_draws(gl, GREEN);
    }

    #[shows(GL_EXT_copy_texture)]
    fn the_framebuffer_becomes_a_texture_the_right_way_up(gl) {
        colored_quad(gl, RED)?;
        gl.color4(GREEN);
        gl.rect([-1.0, 0.0], [1.0, 1.0])?;
        new_texture(gl, T2D)?;
        gl.copy_tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgb, [0, 0], [SIZE; 2], 0)?;
        gl.color4(WHITE);
        gl.tex_coord2([0.5, 0.9]);
        assert_draws(gl, GREEN);
    }

    #[shows(GL_EXT_texture3D)]
    fn three_axes(gl) {
        new_texture(gl, TextureTarget::Texture3D)?;
        gl.tex_image_3d_ext(ImageTarget::Texture3D, 0, InternalFormat::Rgba, [1, 1, 2], 0, floats(&[RED, GREEN]))?;
        gl.tex_coord4([0.0, 0.0, 1.5, 2.0]);
        assert_draws(gl, GREEN);
    }

    #[shows(GL_SGIS_texture4D)]
    fn four_axes(gl) {
        new_texture(gl, TextureTarget::Texture4D)?;
        gl.tex_parameter(TextureTarget::Texture4D, P::MagFilter(MagFilter::Linear))?;
        gl.tex_image_4d(ImageTarget::Texture4D, 0, InternalFormat::Rgba, [1, 1, 1, 2], 0, floats(&[RED, GREEN]))?;
        gl.tex_coord4([0.0, 0.0, 0.0, 0.375]);
        assert_draws(gl, [0.75, 0.25, 0.0, 1.0]);
    }

    #[shows(GL_ARB_texture_cube_map, GL_EXT_texture_cube_map, GL_NV_texgen_reflection)]
    fn a_normal_picks_a_face(gl) {
        cube_map(gl)?;
        for (&coord, switch) in Coord::ALL.iter().zip([Capability::TextureGenS, Capability::TextureGenT, Capability::TextureGenR]) {
            gl.tex_gen(coord, TexGen::Mode(TexGenMode::NormalMap))?;
            gl.enable(switch)?;
        }
        gl.normal([0.1, -0.9, 0.2]);
        assert_draws(gl, [0.6, 0.0, 0.0, 1.0]);
    }

    #[shows(GL_ARB_texture_rectangle, GL_EXT_texture_rectangle, GL_NV_texture_rectangle)]
    fn a_rectangle_counts_texels_and_outranks_2d(gl in Ext) {
        gl.select_texture(5)?;
        row_texture(gl, &[A])?;
        new_texture(gl, TextureTarget::Rectangle)?;
        let texels: Vec<_> = (0..41).map(|column| [column as f32 / 40.0, 0.0, 0.0, 1.0]).collect();
        gl.tex_image_2d(ImageTarget::Rectangle, 0, InternalFormat::Rgba8, [41, 1], 0, floats(&texels))?;
        for (column, &texel) in texels.iter().enumerate() {
            gl.tex_coord1(column as f32);
            assert_draws(gl, texel);
        }
        gl.tex_coord4([21.0, 0.0, 0.0, 2.0]);
        assert_draws(gl, texels[10]);
    }

    #[shows(GL_SGIS_point_line_texgen)]
    fn distance_to_a_point(gl) {
        row_texture(gl, &[RED, RED, GREEN, RED])?;
        gl.tex_gen(Coord::S, TexGen::Mode(TexGenMode::ObjectDistanceToPoint))?;
        gl.tex_gen(Coord::S, TexGen::ObjectPoint([0.0, 0.0, 1.5, 2.0].into()))?;
        gl.enable(Capability::TextureGenS)?;
        assert_draws(gl, GREEN);
    }

    #[shows(GL_ARB_texture_border_clamp, GL_SGIS_texture_border_clamp)]
    fn clamp_to_border(gl) {
        assert_wraps(gl, Wrap::ClampToBorder, 1.5, BLUE);
        assert_wraps(gl, Wrap::Clamp, 1.5, [0.0, 0.5, 0.5, 1.0]);
    }

    #[shows(GL_EXT_texture_edge_clamp, GL_SGIS_texture_edge_clamp)]
    fn clamp_to_edge(gl) {
        assert_wraps(gl, Wrap::ClampToEdge, 1.25, GREEN);
    }

    #[shows(GL_ARB_texture_mirrored_repeat)]
    fn mirrored_repeat(gl) {
        assert_wraps(gl, Wrap::MirroredRepeat, 1.75, RED);
    }

    #[shows(GL_ATI_texture_mirror_once, GL_EXT_texture_mirror_clamp)]
    fn mirrored_once_and_clamped(gl) {
        let beyond = [(Wrap::MirrorClampToEdge, GREEN), (Wrap::MirrorClamp, [0.0, 0.5, 0.5, 1.0]), (Wrap::MirrorClampToBorder, BLUE)];
        for (wrap, expected) in beyond {
            assert_wraps(gl, wrap, -0.1, RED);
            assert_wraps(gl, wrap, -0.625, [0.25, 0.75, 0.0, 1.0]);
            assert_wraps(gl, wrap, -1.75, expected);
        }
    }

    #[shows(GL_SGIS_texture_lod)]
    fn lod_clamps(gl) {
        three_levels(gl)?;
        parameters(gl, &[P::MinLod(1.0)])?;
        assert_draws(gl, GREEN);
        parameters(gl, &[P::BaseLevel(1)])?;
        assert_draws(gl, BLUE);
    }

    #[shows(GL_EXT_texture_lod_bias, GL_SGIX_texture_lod_bias)]
    fn lod_biases_add_up(gl) {
        three_levels(gl)?;
        gl.tex_env(TexEnv::LodBias(1.0))?;
        parameters(gl, &[P::LodBiasT(1.0)])?;
        for (stretch, expected) in [([1.0, 0.0], GREEN), ([0.0, 1.0], BLUE)] {
            stretched_quad(gl, stretch)?;
            assert_filled(gl, expected);
        }
    }

    #[shows(GL_SGIS_generate_mipmap)]
    fn generated_levels_are_averages(gl) {
        new_texture(gl, T2D)?;
        parameters(gl, &[P::GenerateMipmap(true), P::MinFilter(MinFilter::NearestMipmapNearest), P::MinLod(1.0)])?;
        define(gl, 0, InternalFormat::Rgba8, [2, 2], &[RED, GREEN, BLUE, RED])?;
        assert_draws(gl, [0.5, 0.25, 0.25, 1.0]);
    }

    #[shows(GL_EXT_texture_filter_anisotropic)]
    fn anisotropy_keeps_a_finer_level(gl) {
        three_levels(gl)?;
        set_filters(gl, T2D, MinFilter::LinearMipmapLinear, MagFilter::Linear)?;
        stretched_quad(gl, [4.0, 1.0])?;
        assert_filled(gl, BLUE);
        parameters(gl, &[P::MaxAnisotropy(16.0)])?;
        stretched_quad(gl, [4.0, 1.0])?;
        // How anisotropy filters is the adapter's choice.
        assert!(picture(gl).iter().all(|pixel| pixel[2] < 128));
    }

    #[shows(GL_SGIS_detail_texture)]
    fn detail_modulates(gl) {
        row_texture(gl, &[A])?;
        gl.tex_image_2d(ImageTarget::Detail2D, 0, InternalFormat::Rgba8, [1, 1], 0, floats(&[B]))?;
        parameters(gl, &[P::MagFilter(MagFilter::LinearDetailColor), P::DetailMode(DetailMode::Modulate)])?;
        assert_draws(gl, [0.24, 0.16, 0.48, 0.8]);
    }

    #[shows(GL_SGIS_sharpen_texture)]
    fn sharpen_extrapolates(gl) {
        row_texture(gl, &[A, A])?;
        define(gl, 1, InternalFormat::Rgba8, [1, 1], &[B])?;
        parameters(gl, &[P::MagFilter(MagFilter::LinearSharpen)])?;
        assert_draws(gl, [0.0, 0.6, 0.8, 0.6]);
    }

    #[shows(GL_SGIS_texture_filter4)]
    fn filter4_is_catmull_rom(gl) {
        row_texture(gl, &[BLUE, RED, WHITE, BLUE])?;
        parameters(gl, &[P::MagFilter(MagFilter::Filter4)])?;
        gl.tex_coord2([0.5, 0.5]);
        assert_draws(gl, [1.0, 9.0 / 16.0, 7.0 / 16.0, 1.0]);
    }

    #[shows(GL_SGIX_clipmap)]
    fn a_clipmap_shows_its_window(gl) {
        new_texture(gl, T2D)?;
        for (level, (side, color)) in (0..).zip([(4, RED), (4, GREEN), (2, BLUE), (1, BLUE)]) {
            define(gl, level, InternalFormat::Rgba8, [side; 2], &[color; 16])?;
        }
        parameters(gl, &[P::MinFilter(MinFilter::LinearClipmapLinear), P::ClipmapCenter([2, 2])])?;
        for (place, expected) in [(0.25, RED), (0.75, GREEN)] {
            gl.tex_coord2([place; 2]);
            assert_draws(gl, expected);
        }
    }

    #[shows(GL_ARB_depth_texture, GL_SGIX_depth_texture)]
    fn a_depth_texture_gives_its_depth(gl) {
        depth_texture(gl, &[P::DepthTextureMode(DepthTextureMode::Intensity)])?;
        assert_draws(gl, [0.6; 4]);
    }

    #[shows(GL_ARB_shadow, GL_ARB_shadow_ambient, GL_EXT_shadow_funcs)]
    fn arb_shadow(gl) {
        let compare = [P::CompareMode(CompareMode::CompareRToTexture), P::CompareFunc(CompareFunc::Greater)];
        depth_texture(gl, &[compare[0], compare[1], P::ShadowAmbient(0.2)])?;
        assert_light_at(gl, 0.5, 0.2);
        assert_light_at(gl, 0.7, 1.0);
    }

    #[shows(GL_SGIX_shadow, GL_SGIX_shadow_ambient)]
    fn sgix_shadow(gl) {
        depth_texture(gl, &[P::Compare(true), P::ShadowAmbient(0.4)])?;
        assert_light_at(gl, 0.5, 1.0);
        assert_light_at(gl, 0.7, 0.4);
    }

    #[shows(GL_SGIX_texture_scale_bias, GL_SGI_texture_color_table)]
    fn scale_and_bias_come_before_the_table(gl) {
        row_texture(gl, &[A])?;
        parameters(gl, &[P::PostFilterScale(Vec4::splat(-1.0)), P::PostFilterBias(Vec4::ONE)])?;
        assert_draws(gl, [0.8, 0.6, 0.4, 0.2]);
        gl.color_table(ColorTableTarget::Texture, InternalFormat::Rgba8, 2, floats(&[A, B]))?;
        gl.enable(Capability::TextureColorTable)?;
        assert_draws(gl, [B[0], B[1], A[2], A[3]]);
    }

    #[shows(GL_SGIS_pixel_texture, GL_SGIX_pixel_texture)]
    fn a_pixel_is_a_coordinate(gl) {
        row_texture(gl, &[RED, A])?;
        gl.enable(Capability::PixelTexGen)?;
        gl.pixel_tex_gen(PixelTexGenMode::Rgba)?;
        gl.window_pos([0.0; 3])?;
        gl.draw_pixels([1, 1], floats(&[[0.75, 0.0, 0.0, 0.5]]))?;
        assert_pixel(gl, [0, 0], A);
    }
}
