//! Generated shaders: that they are valid everywhere, and that only live state decides them.

use glam::Vec4;
use naga::back::{hlsl, msl, spv};
use naga::valid::{Capabilities, ValidationFlags, Validator};
use texenv::*;

use crate::random::scene::{Feature, Recipe};
use crate::random::{Dice, calls, seeds};
use crate::support::*;

pub fn translate(wgsl: &str) -> Result<(), Box<dyn std::error::Error>> {
    crate::support::hlsl::keep(wgsl);
    let module = naga::front::wgsl::parse_str(wgsl).map_err(|error| error.emit_to_string(wgsl))?;
    let mut validator = Validator::new(ValidationFlags::all(), Capabilities::default());
    let info = validator.validate(&module).map_err(|error| error.emit_to_string(wgsl))?;
    spv::write_vec(&module, &info, &Default::default(), None)?;
    let metal = msl::Options { lang_version: (2, 1), ..Default::default() };
    let (_, translated) = msl::write_string(&module, &info, &metal, &Default::default())?;
    translated.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?;
    let (mut source, direct3d) = (String::new(), hlsl::Options::default());
    let reflected = hlsl::Writer::new(&mut source, &direct3d, &Default::default()).write(&module, &info, None)?;
    Ok(reflected.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?)
}

fn random_state(seed: u64, dice: &mut Dice) -> Result<Context> {
    let dialect = Dialect::ALL[seed as usize % 3];
    let recipe = Recipe { dialect, units: 1 + seed as usize % 16, limit: 16, always: &[], sometimes: &Feature::all() };
    let mut gl = stateful(dialect);
    set_up_scene(&mut gl, &recipe.scene(dice))?;
    Ok(gl)
}

#[test]
fn random_states_translate_to_spirv_msl_and_hlsl() -> Result {
    for (seed, mut dice) in seeds(96) {
        let gl = &mut random_state(seed, &mut dice)?;
        // Lighting, fog, clip planes and the fragment tests.
        for &capability in Capability::ALL.iter().filter(|capability| !format!("{capability:?}").starts_with("Tex")) {
            if dice.one_in(4) {
                gl.enable(capability)?;
            }
        }
        calls::run(gl, &mut dice, 100);
        translate(gl.shader().wgsl()).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
    }
    Ok(())
}

#[test]
fn the_general_tier_translates_too() -> Result {
    let recipe = Recipe { dialect: Dialect::Arb, units: 2, limit: 4, always: &[], sometimes: &Feature::all() };
    for (seed, mut dice) in seeds(4) {
        let (gl, scene) = (&mut context(Options::default().with_tier(Tier::General)), recipe.scene(&mut dice));
        set_up_scene(gl, &scene)?;
        draw_scene(gl, &scene)?;
        gl.finish()?;
        let shaders = gl.generated_shaders();
        assert!(!shaders.is_empty());
        shaders.iter().for_each(|wgsl| translate(wgsl).unwrap_or_else(|error| panic!("seed {seed}: {error}")));
    }
    Ok(())
}

/// State that the selected unit ignores while it is disabled.
fn scramble_unit(gl: &mut Context, dice: &mut Dice) -> Result {
    let name = gl.gen_texture()?;
    gl.bind_texture(T2D, name)?;
    gl.tex_image_2d(ImageTarget::Texture2D, 0, dice.pick(&InternalFormat::ALL[..20]), [1, 1], 0, no_pixels())?;
    gl.tex_parameter(T2D, TexParameter::WrapS(dice.pick(Wrap::ALL)))?;
    gl.color_table(ColorTableTarget::Texture, InternalFormat::Rgba, 1, floats(&[RED]))?;
    gl.enable(Capability::TextureColorTable)?;
    if gl.dialect() == Dialect::MultipleTextures { Ok(()) } else { gl.tex_env(TexEnv::Mode(EnvMode::Blend)) }
}

#[test]
fn disabled_units_and_plain_values_leave_the_key_equal() -> Result {
    for (seed, mut dice) in seeds(96) {
        let gl = &mut random_state(seed, &mut dice)?;
        let before = gl.shader();
        for unit in 0..16 {
            gl.select_texture(unit)?;
            let is_on =
                |target: &TextureTarget| target.token().try_into().and_then(|switch| gl.is_enabled(switch)) == Ok(true);
            if !TextureTarget::ALL.iter().any(is_on) {
                scramble_unit(gl, &mut dice)?;
            }
            gl.tex_env(TexEnv::Color(Vec4::splat(0.3)))?;
            gl.tex_parameter(T2D, TexParameter::Priority(0.5))?;
        }
        gl.fog(FogParameter::Mode(FogMode::Linear))?;
        gl.alpha_func(CompareFunc::Less, 0.5)?;
        gl.enable(Capability::Light3)?;
        gl.light_model(LightModel::TwoSide(true))?;
        gl.rotate(30.0, [1.0, 2.0, 3.0])?;
        assert_eq!(gl.shader().key(), before.key(), "seed {seed}");
        assert_eq!(gl.shader().wgsl(), before.wgsl(), "seed {seed}");
    }
    Ok(())
}

type Change = fn(&mut Context) -> Result;

/// In the state that `set_up` gives a textured unit, `change` must make no other shader.
#[track_caller]
fn assert_dead(set_up: Change, change: Change) {
    let gl = &mut stateful(Dialect::Arb);
    row_texture(gl, &[RED]).and_then(|_| set_up(gl)).unwrap();
    let before = gl.shader();
    change(gl).unwrap();
    assert_eq!(gl.shader().key(), before.key());
}

fn parameter(gl: &mut Context, setting: TexParameter) -> Result {
    gl.tex_parameter(T2D, setting)
}

#[test]
fn dead_state_of_an_enabled_unit_leaves_the_key_equal() {
    let plain: Change = |_| Ok(());
    let combine: Change = |gl| gl.tex_env(TexEnv::Mode(EnvMode::Combine));
    let dot3: Change = |gl| {
        gl.tex_env(TexEnv::Mode(EnvMode::Combine))?;
        gl.tex_env(TexEnv::CombineRgb(CombineFunction::Dot3Rgba))
    };
    assert_dead(plain, |gl| gl.tex_env(TexEnv::CombineRgb(CombineFunction::Interpolate)));
    assert_dead(plain, |gl| gl.tex_env(TexEnv::RgbScale(4.0)));
    assert_dead(combine, |gl| gl.tex_env(TexEnv::Source2Rgb(CombineSource::Unit(5))));
    assert_dead(combine, |gl| gl.tex_env(TexEnv::Operand3Alpha(CombineOperand::SrcAlpha)));
    assert_dead(dot3, |gl| gl.tex_env(TexEnv::CombineAlpha(CombineFunction::Add)));
    assert_dead(plain, |gl| parameter(gl, TexParameter::WrapR(Wrap::ClampToBorder)));
    assert_dead(plain, |gl| parameter(gl, TexParameter::WrapQ(Wrap::Clamp)));
    assert_dead(plain, |gl| gl.enable(Capability::Texture1D));
    assert_dead(plain, |gl| gl.tex_gen(Coord::S, TexGen::Mode(TexGenMode::SphereMap)));
    assert_dead(plain, |gl| gl.active_texture(3).and_then(|()| gl.enable(Capability::TextureGenS)));
    assert_dead(plain, |gl| gl.active_texture(3).and_then(|()| gl.enable(Capability::Texture2D)));
    assert_dead(plain, |gl| gl.enable(Capability::AlphaTest));
}

#[test]
fn a_state_that_uses_no_companion_keeps_its_shader() {
    let plain: Change = |_| Ok(());
    assert_dead(plain, |gl| parameter(gl, TexParameter::DetailMode(DetailMode::Modulate)));
    assert_dead(plain, |gl| parameter(gl, TexParameter::Compare(true)));
    assert_dead(plain, |gl| parameter(gl, TexParameter::DualSelect(1)));
    assert_dead(plain, |gl| parameter(gl, TexParameter::ClipmapCenter([3, 4])));
    assert_dead(plain, |gl| gl.sharpen_tex_func(T2D, &[[0.0, 1.0]; 9]));
    assert_dead(plain, |gl| gl.tex_filter_func(T2D, &[1.0, 0.0]));
    assert_dead(plain, |gl| gl.color_table(ColorTableTarget::Texture, InternalFormat::Rgba, 1, floats(&[RED])));
    assert_dead(plain, |gl| gl.enable(Capability::TextureColorTable));
    assert_dead(plain, |gl| gl.enable(Capability::PixelTexture));
    assert_dead(plain, |gl| gl.enable(Capability::TexCombineClamp));
    assert_dead(plain, |gl| gl.tex_env(TexEnv::Bias(Vec4::ONE)));
    let linear: Change = |gl| set_filters(gl, T2D, MinFilter::Linear, MagFilter::Linear);
    assert_dead(linear, |gl| parameter(gl, TexParameter::MagFilter(MagFilter::LinearDetail)));
    assert_dead(linear, |gl| parameter(gl, TexParameter::MagFilter(MagFilter::LinearSharpen)));
}

#[test]
fn values_stay_out_of_the_key() {
    let detail: Change = |gl| {
        gl.tex_image_2d(ImageTarget::Detail2D, 0, InternalFormat::Rgba8, [2, 2], 0, no_pixels())?;
        parameter(gl, TexParameter::MagFilter(MagFilter::LinearDetail))
    };
    assert_dead(detail, |gl| parameter(gl, TexParameter::DetailLevel(-1)));
    assert_dead(detail, |gl| gl.detail_tex_func(T2D, &[[-1.0, 0.5], [-2.0, 0.7]]));
    assert_dead(
        |gl| parameter(gl, TexParameter::PostFilterBias(Vec4::X)),
        |gl| parameter(gl, TexParameter::PostFilterBias(Vec4::Y)),
    );
    assert_dead(|gl| gl.enable(Capability::Fog), |gl| gl.fog(FogParameter::Density(0.3)));
    assert_dead(|_| Ok(()), |gl| row_texture(gl, &[BLUE; 8]).map(drop));
}

#[test]
fn live_state_changes_the_key() -> Result {
    let gl = &mut stateful(Dialect::Arb);
    let changes: [Change; 4] = [
        |gl| row_texture(gl, &[RED]).map(drop),
        |gl| gl.tex_env(TexEnv::Mode(EnvMode::Add)),
        |gl| gl.enable(Capability::Fog),
        |gl| gl.enable(Capability::Lighting),
    ];
    for change in changes {
        let before = gl.shader();
        change(gl)?;
        assert_ne!(gl.shader().key(), before.key());
    }
    Ok(())
}

#[test]
fn a_lightmap_reads_as_before() -> Result {
    let gl = &mut stateful(Dialect::Arb);
    row_texture(gl, &[RED])?;
    gl.active_texture(1)?;
    row_texture(gl, &[RED])?;
    gl.tex_env(TexEnv::Mode(EnvMode::Combine))?;
    gl.tex_env(TexEnv::RgbScale(2.0))?;
    insta::assert_snapshot!("lightmap", gl.shader().wgsl());
    Ok(())
}

#[test]
fn detail_over_a_4d_table_reads_as_before() -> Result {
    let gl = &mut stateful(Dialect::MultipleTextures);
    new_texture(gl, TextureTarget::Texture4D)?;
    gl.tex_image_4d(ImageTarget::Texture4D, 0, InternalFormat::Rgb8, [2; 4], 0, no_pixels())?;
    gl.current_texture_index(1)?;
    row_texture(gl, &[RED])?;
    gl.tex_image_2d(ImageTarget::Detail2D, 0, InternalFormat::Rgba8, [2, 2], 0, no_pixels())?;
    set_filters(gl, T2D, MinFilter::Linear, MagFilter::LinearDetail)?;
    insta::assert_snapshot!("detail_and_4d", gl.shader().wgsl());
    Ok(())
}
