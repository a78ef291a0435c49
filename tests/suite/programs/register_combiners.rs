//! The register combiners: random states against the reference, and their rules.

use glam::{DVec4, Vec4};
use texenv::ErrorCode::*;
use texenv::nv::Register::*;
use texenv::nv::{Bias, Input, Mapping, Output, Parameter, Portion, Register, Scale, Usage, Variable};
use texenv::*;

use super::{FRAGMENT, run_program};
use crate::random::{Dice, seeds};
use crate::reference::{GeneralCombiner, RegisterCombiners, Registers};
use crate::support::*;

const PORTIONS: [Portion; 2] = [Portion::Rgb, Portion::Alpha];
const WRITABLE: [Register; 6] = [PrimaryColor, SecondaryColor, Spare0, Spare1, Texture(0), Texture(3)];

fn plain(register: Register, usage: Usage) -> Input {
    Input::new(register, Mapping::UnsignedIdentity, usage)
}

/// Exact in eight bits.
fn random_color(dice: &mut Dice) -> DVec4 {
    dice.array(|dice| dice.below(256) as f64 / 255.0).into()
}

fn random_input(dice: &mut Dice, portion: Portion, mappings: &[Mapping]) -> Input {
    let register =
        if dice.one_in(4) { dice.pick(&[Zero, ConstantColor0, ConstantColor1, Fog]) } else { dice.pick(&WRITABLE) };
    let own = if portion == Portion::Rgb { Usage::Rgb } else { Usage::Blue };
    Input::new(register, dice.pick(mappings), if register == Fog || dice.flip() { own } else { Usage::Alpha })
}

fn random_output(dice: &mut Dice, portion: Portion) -> Output {
    let first = dice.below(WRITABLE.len());
    let [ab, cd, sum] =
        [0, 1, 2].map(|step| if dice.one_in(3) { Discard } else { WRITABLE[(first + step) % WRITABLE.len()] });
    let scale = dice.pick(&[Scale::None, Scale::None, Scale::Two, Scale::Four, Scale::OneHalf]);
    let bias = if matches!(scale, Scale::None | Scale::Two) { dice.pick(Bias::ALL) } else { Bias::None };
    let [ab_dot, cd_dot] = dice.array(|dice| portion == Portion::Rgb && dice.one_in(4));
    Output::new(ab, cd, sum)
        .with_scale_and_bias(scale, bias)
        .with_dot_products(ab_dot, cd_dot)
        .with_mux_sum(dice.one_in(3))
}

fn random_combiners(dice: &mut Dice, count: usize) -> RegisterCombiners {
    let stages = dice.list(count, |dice| GeneralCombiner {
        inputs: PORTIONS.map(|portion| dice.array(|dice| random_input(dice, portion, Mapping::ALL))),
        outputs: PORTIONS.map(|portion| random_output(dice, portion)),
        constants: dice.array(random_color),
    });
    let unsigned = [Mapping::UnsignedIdentity, Mapping::UnsignedIdentity, Mapping::UnsignedInvert];
    let final_inputs = std::array::from_fn(|index| match (index, dice.below(6)) {
        (0..4, 0) => Input::new(ETimesF, dice.pick(&unsigned), Usage::Rgb),
        (1..4, 1) => Input::new(Spare0PlusSecondaryColor, dice.pick(&unsigned), Usage::Rgb),
        (_, 2) => plain(Fog, Usage::Alpha),
        _ => random_input(dice, if index == 6 { Portion::Alpha } else { Portion::Rgb }, &unsigned),
    });
    let (per_stage_constants, clamps_color_sum) = (dice.flip(), dice.flip());
    RegisterCombiners {
        stages,
        final_inputs,
        constants: dice.array(random_color),
        per_stage_constants,
        clamps_color_sum,
    }
}

fn set_combiners(gl: &mut Context, combiners: &RegisterCombiners) -> Result {
    for (stage, combiner) in (0..).zip(&combiners.stages) {
        for (half, portion) in PORTIONS.into_iter().enumerate() {
            for (&variable, input) in Variable::ALL.iter().zip(combiner.inputs[half]) {
                gl.combiner_input(stage, portion, variable, input)?;
            }
            gl.combiner_output(stage, portion, combiner.outputs[half])?;
            gl.combiner_stage_constant(stage, half as u32, combiner.constants[half].as_vec4())?;
        }
    }
    for (&variable, input) in Variable::ALL.iter().zip(combiners.final_inputs) {
        gl.final_combiner_input(variable, input)?;
    }
    gl.combiner_parameter(Parameter::NumGeneralCombiners(combiners.stages.len() as u32))?;
    gl.combiner_parameter(Parameter::ColorSumClamp(combiners.clamps_color_sum))?;
    combiners.per_stage_constants.then(|| gl.enable(Capability::PerStageConstants)).transpose()?;
    gl.enable(Capability::RegisterCombiners)
}

/// Sets what a fragment starts with.
fn random_fragment(gl: &mut Context, dice: &mut Dice) -> Result<Registers> {
    let [primary, secondary, fog, first, second] = dice.array(random_color);
    gl.color4(primary.as_vec4());
    gl.secondary_color(secondary.truncate().as_vec3());
    gl.fog(FogParameter::Color(fog.as_vec4()))?;
    gl.fog_coord(1.0 - fog.w as f32);
    for (unit, texel) in [(0, first), (3, second)] {
        gl.active_texture(unit)?;
        row_texture(gl, &[texel.as_vec4().into()])?;
    }
    let colors = [(PrimaryColor, primary), (SecondaryColor, secondary.with_w(1.0)), (Fog, fog)];
    Ok(colors.into_iter().chain([(Texture(0), first), (Texture(3), second)]).collect())
}

#[test]
fn random_states_match_the_reference() -> Result {
    let (mut compared, mut unsaturated) = (0, 0);
    for (seed, mut dice) in seeds(24) {
        let (gl, mut combiners) = (&mut arb(), random_combiners(&mut dice, 1 + seed as usize % 8));
        set_combiners(gl, &combiners)?;
        gl.fog(FogParameter::Mode(FogMode::Linear))?;
        gl.fog(FogParameter::CoordSource(FogCoordSource::FogCoord))?;
        gl.enable(Capability::Fog)?;
        for _ in 0..6 {
            combiners.constants = dice.array(random_color);
            gl.combiner_parameter(Parameter::ConstantColor0(combiners.constants[0].as_vec4()))?;
            gl.combiner_parameter(Parameter::ConstantColor1(combiners.constants[1].as_vec4()))?;
            let Some(expected) = combiners.color(random_fragment(gl, &mut dice)?) else { continue };
            quad(gl)?;
            assert_near(picture(gl)[0], expected.as_vec4(), format_args!("seed {seed}: {combiners:#?}"));
            compared += 4;
            unsaturated += expected.to_array().iter().filter(|&&value| 0.0 < value && value < 1.0).count();
        }
        assert!(gl.counters().pipelines_built <= 1, "seed {seed}: a constant built a pipeline");
    }
    assert!(compared > 400 && 3 * unsaturated > compared, "{unsaturated} of {compared} components tell anything");
    Ok(())
}

#[test]
fn the_initial_state_sums_the_colours_and_fogs_but_does_not_texture() -> Result {
    let gl = &mut arb();
    row_texture(gl, &[BLUE])?;
    gl.enable(Capability::RegisterCombiners)?;
    gl.color4([1.0, 0.0, 0.0, 0.5]);
    gl.secondary_color([0.5, 1.0, 0.0]);
    assert_draws(gl, [1.0, 1.0, 0.0, 0.5]);
    gl.fog(FogParameter::CoordSource(FogCoordSource::FogCoord))?;
    gl.fog_coord(2f32.ln());
    gl.enable(Capability::Fog)?;
    assert_draws(gl, [0.5, 0.5, 0.0, 0.5]);
    run_program(gl, FRAGMENT, "MOV result.color, {0, 1, 0};")?;
    assert_draws(gl, GREEN);
    Ok(())
}

#[test]
fn a_depth_is_an_alpha_and_a_comparison_an_intensity() -> Result {
    let gl = &mut arb();
    new_texture(gl, T2D)?;
    let depth = Pixels::new(PixelFormat::DepthComponent, PixelType::Float, &[0.4f32]);
    gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::DepthComponent, [1, 1], 0, depth)?;
    gl.final_combiner_input(Variable::B, plain(Texture(0), Usage::Rgb))?;
    gl.final_combiner_input(Variable::G, plain(Texture(0), Usage::Alpha))?;
    gl.enable(Capability::RegisterCombiners)?;
    assert_draws(gl, [0.0, 0.0, 0.0, 0.4]);
    gl.tex_parameter(T2D, TexParameter::CompareMode(CompareMode::CompareRToTexture))?;
    for (q, expected) in [(2.0, WHITE), (1.0, CLEAR)] {
        gl.tex_coord4([0.0, 0.0, 0.6, q]);
        assert_draws(gl, expected);
    }
    Ok(())
}

#[test]
fn dead_state_leaves_the_key_equal() -> Result {
    let gl = &mut stateful(Dialect::Arb);
    gl.enable(Capability::RegisterCombiners)?;
    let before = gl.shader();
    gl.combiner_input(1, Portion::Rgb, Variable::A, plain(Texture(1), Usage::Rgb))?;
    gl.combiner_input(0, Portion::Rgb, Variable::C, plain(Texture(2), Usage::Rgb))?;
    gl.combiner_output(0, Portion::Alpha, Output::new(Spare1, Discard, Spare0))?;
    gl.final_combiner_input(Variable::E, plain(Texture(3), Usage::Rgb))?;
    assert_eq!(gl.shader().key(), before.key());
    Ok(())
}

#[test]
fn the_texture_group_and_lists_keep_the_combiners() -> Result {
    let (gl, input) = (&mut stateful(Dialect::Arb), plain(Texture(1), Usage::Blue));
    let read = |gl: &Context| -> Result<_> {
        let set = (gl.get_combiner_input(7, Portion::Alpha, Variable::D)?, gl.get_combiner_stage_constant(7, 1)?);
        Ok((set, gl.get(Query::NumGeneralCombiners)?.int(), gl.is_enabled(Capability::RegisterCombiners)?))
    };
    let initial = ((plain(Zero, Usage::Alpha), Vec4::ZERO), 1, false);
    compile(gl, 1, |gl| {
        gl.combiner_input(7, Portion::Alpha, Variable::D, input)?;
        gl.combiner_stage_constant(7, 1, [2.0, -1.0, 0.0, 1.0])?;
        gl.combiner_parameter(Parameter::NumGeneralCombiners(8))?;
        gl.enable(Capability::RegisterCombiners)
    })?;
    assert_eq!(read(gl)?, initial);
    gl.push_attrib(AttribMask::TEXTURE)?;
    gl.call_list(1)?;
    assert_eq!(read(gl)?, ((input, RED.into()), 8, true));
    gl.pop_attrib()?;
    assert_eq!(read(gl)?, initial);
    Ok(())
}

#[test]
fn the_errors_of_the_text() {
    use {Portion::*, Variable::*};
    let gl = &mut stateful(Dialect::Arb);
    let (rgb, alpha) = (|register| plain(register, Usage::Rgb), |register| plain(register, Usage::Alpha));
    let sum = Output::new(Discard, Discard, Spare0);
    for (result, code) in [
        (gl.combiner_parameter(Parameter::NumGeneralCombiners(0)), InvalidValue),
        (gl.combiner_parameter(Parameter::NumGeneralCombiners(9)), InvalidValue),
        (gl.combiner_input(8, Rgb, A, rgb(Zero)), InvalidEnum),
        (gl.combiner_input(0, Rgb, E, rgb(Zero)), InvalidEnum),
        (gl.combiner_input(0, Rgb, A, rgb(ETimesF)), InvalidEnum),
        (gl.combiner_input(0, Rgb, A, rgb(Texture(16))), InvalidEnum),
        (gl.combiner_input(0, Alpha, A, rgb(Zero)), InvalidOperation),
        (gl.combiner_input(0, Rgb, A, plain(Zero, Usage::Blue)), InvalidOperation),
        (gl.combiner_input(0, Rgb, A, alpha(Fog)), InvalidOperation),
        (gl.combiner_output(0, Rgb, Output::new(Fog, Discard, Discard)), InvalidEnum),
        (gl.combiner_output(0, Rgb, Output::new(Spare0, Discard, Spare0)), InvalidOperation),
        (gl.combiner_output(0, Alpha, sum.with_dot_products(false, true)), InvalidValue),
        (gl.combiner_output(0, Rgb, sum.with_scale_and_bias(Scale::Four, Bias::NegativeOneHalf)), InvalidOperation),
        (gl.final_combiner_input(A, Input::new(Zero, Mapping::ExpandNormal, Usage::Rgb)), InvalidEnum),
        (gl.final_combiner_input(A, rgb(Spare0PlusSecondaryColor)), InvalidOperation),
        (gl.final_combiner_input(E, rgb(ETimesF)), InvalidOperation),
        (gl.final_combiner_input(B, alpha(ETimesF)), InvalidOperation),
        (gl.final_combiner_input(G, rgb(Zero)), InvalidOperation),
        (gl.combiner_stage_constant(0, 2, RED), InvalidEnum),
    ] {
        assert_refused(result, code);
    }
    assert_eq!(gl.get_combiner_output(0, Rgb), Ok(sum));
    assert_eq!(gl.get_final_combiner_input(A), Ok(alpha(Fog)));
}
