//! Pictures of fragment programs.

use glam::{Mat4, Vec4};
use texenv::*;

use super::{FRAGMENT, run_program};
use crate::reference::SIZE;
use crate::support::*;

const BLACK: [f32; 4] = [0.0, 0.0, 0.0, 1.0];

fn shade(gl: &mut Context, body: &str) -> Result {
    run_program(gl, FRAGMENT, body)
}

fn depth_at_origin(gl: &mut Context) -> f32 {
    let mut depth = [0.0f32];
    gl.read_pixels([0, 0], [1, 1], PixelFormat::DepthComponent, PixelType::Float, &mut depth).unwrap();
    depth[0]
}

#[test]
fn instructions_give_the_values_of_the_text() -> Result {
    let gl = &mut arb();
    // As parameters, which no compiler can fold.
    gl.program_env_parameters(FRAGMENT, 0, &[[0.5, -0.25, 2.0, 0.75], [0.2, 0.4, -0.6, 1.0]])?;
    for (instructions, expected) in [
        ("CMP out, a, b, -a.y", [0.25, 0.4, 0.25, 0.25]),
        ("LRP out, a.w, b.y, a.x", [0.425; 4]),
        ("SCS out.xy, a.x", [0.8776, 0.4794, 0.0, 1.0]),
        ("SIN out.x, a.z; COS out.y, a.w; EX2 out.z, a.y; LG2 out.w, a.z", [0.9093, 0.7317, 0.8409, 1.0]),
        ("POW out.x, a.x, a.z; RCP out.y, a.z; RSQ out.z, -a.z; DP4 out.w, a, a.xxyx", [0.25, 0.5, 0.707, 0.0]),
        ("DP3 out.x, a, a.xxxy; DPH out.y, b, a.yxxw; ABS out.z, b; FRC out.w, a.y", [1.0, 0.6, 0.6, 0.75]),
        ("SGE out.xy, a, 0.5; SLT out.zw, b, 0.0", [1.0, 0.0, 1.0, 0.0]),
        ("LIT out, a.xxyz", [1.0, 0.5, 0.25, 1.0]),
        ("XPD out.xyz, b, a", [0.65, 0.0, 0.0, 1.0]),
        ("DST out, a.xxwx, b.yyyx", [1.0, 0.2, 0.75, 0.2]),
        ("ADD_SAT t, a, b; MUL out, t, 0.5", [0.35, 0.075, 0.5, 0.5]),
        ("SWZ out, a, -g, 0, 1, a", [0.25, 0.0, 1.0, 0.75]),
        ("MOV t, a; MOV t.xy, t.yxzw; MAX t, t, b; MIN out, t, 0.9", [0.2, 0.5, 0.9, 0.9]),
    ] {
        let names = "PARAM a = program.env[0]; PARAM b = program.env[1]; OUTPUT out = result.color; TEMP t;";
        shade(gl, &format!("{names} {instructions};"))?;
        quad(gl)?;
        assert_near(picture(gl)[0], expected, instructions);
    }
    Ok(())
}

#[test]
fn bound_state_is_read_for_each_draw_and_builds_no_pipeline() -> Result {
    let gl = &mut arb();
    let sum =
        "TEMP t; ADD t, program.local[0], state.matrix.texture.row[0]; MAD result.color, state.light[2].ambient, 2, t;";
    shade(gl, sum)?;
    assert_draws(gl, RED);
    let built = gl.counters().pipelines_built;
    gl.matrix_mode(MatrixMode::Texture)?;
    gl.load_matrix(Mat4::ZERO)?;
    assert_draws(gl, BLACK);
    gl.light(2, Light::Ambient(Vec4::new(0.0, 0.5, 0.0, 0.5)))?;
    assert_draws(gl, GREEN);
    gl.program_local_parameter(FRAGMENT, 0, [0.0, -1.0, 1.0, 0.0])?;
    assert_draws(gl, BLUE);
    assert_eq!(gl.counters().pipelines_built, built);
    Ok(())
}

#[test]
fn a_lookup_needs_no_enable_and_can_depend_on_another() -> Result {
    let gl = &mut arb();
    gl.active_texture(5)?;
    row_texture(gl, &[RED, BLUE])?;
    gl.active_texture(2)?;
    let [left, right] = [0.25, 0.75].map(|s| row_texture(gl, &[[s; 4]]).unwrap());
    gl.disable(Capability::Texture2D)?;
    shade(gl, "TEMP t; TEX t, fragment.texcoord[7], texture[2], 2D; TEX result.color, t, texture[5], 2D;")?;
    for (name, expected) in [(left, RED), (right, BLUE), (left, RED)] {
        gl.bind_texture(T2D, name)?;
        assert_draws(gl, expected);
    }
    shade(gl, "TEX result.color, fragment.texcoord, texture[5], 3D;")?;
    assert_draws(gl, BLACK);
    Ok(())
}

#[test]
fn only_txp_divides_and_the_border_shows_from_a_program() -> Result {
    let gl = &mut arb();
    row_texture(gl, &[RED, BLUE])?;
    gl.tex_parameter(T2D, TexParameter::WrapS(Wrap::ClampToBorder))?;
    gl.tex_parameter(T2D, TexParameter::BorderColor(GREEN.into()))?;
    gl.tex_coord4([1.5, 0.5, 0.0, 2.0]);
    for (lookup, expected) in [("TEX", GREEN), ("TXP", BLUE)] {
        shade(gl, &format!("{lookup} result.color, fragment.texcoord, texture, 2D;"))?;
        assert_draws(gl, expected);
    }
    Ok(())
}

#[test]
fn txb_adds_to_the_bias_of_the_texture_on_each_kind_of_lookup() -> Result {
    for (format, wrap) in [
        (InternalFormat::Rgba8, Wrap::Repeat),
        (InternalFormat::Rgba8, Wrap::ClampToBorder),
        (InternalFormat::Rgba16, Wrap::Repeat),
    ] {
        let gl = &mut arb();
        for (level, color) in [RED, GREEN, BLUE].into_iter().enumerate() {
            gl.tex_image_2d(ImageTarget::Texture2D, level as u32, format, [4 >> level; 2], 0, floats(&[color; 16]))?;
        }
        set_filters(gl, T2D, MinFilter::NearestMipmapNearest, MagFilter::Nearest)?;
        gl.tex_parameter(T2D, TexParameter::WrapS(wrap))?;
        shade(gl, "TXB result.color, fragment.texcoord, texture, 2D;")?;
        // Four texels across the viewport.
        let magnification = (SIZE as f32 / 4.0).log2();
        for (own, added, expected) in [(0.0, 0.0, RED), (0.0, 1.0, GREEN), (1.0, 1.0, BLUE)] {
            gl.tex_parameter(T2D, TexParameter::LodBias(own))?;
            quad_with(gl, |gl, s, t| gl.tex_coord4([s, t, 0.0, magnification + added]))?;
            assert_filled(gl, expected);
        }
    }
    Ok(())
}

#[test]
fn only_a_shadow_target_compares() -> Result {
    let gl = &mut arb();
    new_texture(gl, T2D)?;
    let depth = Pixels::new(PixelFormat::DepthComponent, PixelType::Float, &[0.4f32]);
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::DepthComponent, [1, 1], 0, depth)?;
    gl.tex_parameter(T2D, TexParameter::CompareMode(CompareMode::CompareRToTexture))?;
    for (target, r, expected) in [("2D", 0.0, 0.4), ("SHADOW2D", 0.6, 1.0), ("SHADOW2D", 1.0, 0.0)] {
        shade(
            gl,
            &format!("OPTION ARB_fragment_program_shadow; TXP result.color, fragment.texcoord, texture, {target};"),
        )?;
        gl.tex_coord4([0.0, 0.0, r, 2.0]);
        assert_draws(gl, [expected, expected, expected, 1.0]);
    }
    Ok(())
}

#[test]
fn the_position_is_in_window_coordinates_and_kil_discards() -> Result {
    let gl = &mut arb();
    gl.depth_range(0.2, 0.6)?;
    gl.program_env_parameter(FRAGMENT, 0, [1.0 / SIZE as f32, 1.0 / SIZE as f32, 1.0, 1.0])?;
    shade(gl, "TEMP t; SUB t, fragment.position.x, 2; KIL t; MUL result.color, fragment.position, program.env[0];")?;
    gl.load_matrix(Mat4::from_diagonal(Vec4::splat(2.0)))?;
    quad(gl)?;
    assert_pixel(gl, [1, 3], CLEAR);
    assert_pixel(gl, [2, 3], [2.5 / SIZE as f32, 3.5 / SIZE as f32, 0.4, 0.5]);
    Ok(())
}

#[test]
fn a_written_depth_is_clamped_and_ignores_the_polygon_offset() -> Result {
    let gl = &mut arb();
    gl.enable(Capability::DepthTest)?;
    gl.depth_func(CompareFunc::Always)?;
    gl.enable(Capability::PolygonOffsetFill)?;
    gl.polygon_offset(0.0, 1e5)?;
    shade(gl, "MOV result.depth.z, program.env[0].x;")?;
    for (written, stored) in [(0.3, 0.3), (7.0, 1.0), (-1.0, 0.0)] {
        gl.program_env_parameter(FRAGMENT, 0, [written; 4])?;
        quad(gl)?;
        assert!((depth_at_origin(gl) - stored).abs() < 1e-5, "{written}");
    }
    Ok(())
}

#[test]
fn a_written_depth_needs_no_depth_buffer() -> Result {
    let body = "MOV result.color, {0, 1, 0, 1}; MOV result.depth.z, 0.5;";
    let without_depth = |config: &mut FramebufferConfig| *config = config.with_depth(false).with_stencil(false);
    let gl = &mut configured_context(plain_gpu(), Options::default(), SIZE, without_depth);
    shade(gl, body)?;
    assert_draws(gl, GREEN);

    let exporter = &mut stateful(Dialect::Arb);
    shade(exporter, body)?;
    assert!(exporter.shader().wgsl().contains("frag_depth"));
    Ok(())
}

#[test]
fn only_the_option_brings_fog_and_nothing_the_colour_sum() -> Result {
    let gl = &mut arb();
    gl.fog(FogParameter::Color(BLUE.into()))?;
    gl.fog(FogParameter::CoordSource(FogCoordSource::FogCoord))?;
    gl.fog_coord(0.5);
    gl.secondary_color([0.0, 0.25, 0.0]);
    gl.enable(Capability::ColorSum)?;
    for (option, clear) in [("ARB_fog_linear", 0.5), ("ARB_fog_exp", 0.6065), ("ARB_fog_exp2", 0.7788)] {
        shade(gl, &format!("OPTION {option}; MOV result.color, {{3, 0, 0}};"))?;
        assert_draws(gl, [clear, 0.0, 1.0 - clear, 1.0]);
    }
    gl.enable(Capability::Fog)?;
    shade(gl, "ADD result.color, fragment.fogcoord, fragment.color.secondary.rgbr;")?;
    assert_draws(gl, [0.5, 0.25, 0.0, 1.0]);
    Ok(())
}

#[test]
fn images_and_sprites_go_through_the_program() -> Result {
    let gl = &mut arb();
    shade(gl, "ADD result.color, fragment.color.gbra, fragment.texcoord[3].rbbb;")?;
    gl.multi_tex_coord1(3, 0.5);
    gl.window_pos([0.0, 0.0, 0.0])?;
    gl.draw_pixels([1, 1], floats(&[RED]))?;
    assert_pixel(gl, [0, 0], [0.5, 0.0, 1.0, 1.0]);
    gl.active_texture(3)?;
    gl.tex_env(TexEnv::CoordReplace(true))?;
    gl.enable(Capability::PointSprite)?;
    gl.point_size(SIZE as f32)?;
    gl.color4(BLACK);
    gl.begin(Primitive::Points)?;
    gl.vertex2([0.0, 0.0]);
    gl.end()?;
    assert_pixel(gl, [3, 0], [3.5 / SIZE as f32, 0.0, 0.0, 1.0]);
    Ok(())
}
