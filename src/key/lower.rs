//! Environments and combine functions, lowered to a chain.

use super::{Arg, Function, Half, Source, Stage, Step, Term};
use crate::state::dialect::Dialect;
use crate::state::texture::{
    BaseFormat, CombineFunction, CombineSource, Combiner, EnvMode, Environment, TexCombineFactor, TexCombineFunc,
    TexCombineOp,
};

/// What a classic mode must know of its texture.
#[derive(Clone, Copy, Debug)]
pub struct Texel {
    pub format: BaseFormat,
    /// Whether a format without alpha still samples with an alpha of 1, which scale, bias and tables can change,
    /// as can filter4 weights that do not add up to 1.
    pub keeps_expansion: bool,
}

/// OpenGL 1.5, tables 3.22 and 3.23.
fn classic(mode: EnvMode, texel: Texel, dialect: Dialect) -> Stage {
    let (previous, texture) = (Arg::PREVIOUS, Arg::TEXTURE);
    let (pass, modulate) = (Function::Replace(previous), Function::Modulate(texture, previous));
    let function = match mode {
        EnvMode::Replace => Function::Replace(texture),
        EnvMode::Blend => Function::Interpolate { from: previous, to: Arg::CONSTANT, by: texture },
        EnvMode::Add if dialect == Dialect::Ext => Function::AddWithBias,
        EnvMode::Add => Function::Add(texture, previous),
        EnvMode::Decal if texel.format == BaseFormat::Rgb => Function::Replace(texture),
        EnvMode::Decal if texel.format == BaseFormat::Rgba => {
            Function::Interpolate { from: previous, to: texture, by: texture.alpha() }
        }
        // GL leaves DECAL undefined on the other formats.
        EnvMode::Decal => pass,
        _ => modulate,
    };
    let alpha = match mode {
        EnvMode::Decal => pass,
        _ if texel.format == BaseFormat::Intensity => function,
        EnvMode::Replace if texel.format.has_alpha() => function,
        EnvMode::Replace => pass,
        // Modulating by an alpha of 1 gives formats with and without alpha one key.
        _ if texel.format.has_alpha() || texel.keeps_expansion => modulate,
        _ => pass,
    };
    Stage { rgb: Half::of(if texel.format.has_color() { function } else { pass }), alpha: Half::of(alpha) }
}

/// `Err` names a unit that the combiner reads and that is not sampled.
fn combine(
    combiner: &Combiner,
    is_alpha: bool,
    four: bool,
    source_of_unit: &impl Fn(u32) -> Option<Source>,
) -> Result<Half, u32> {
    let arg = |index: usize| {
        let operand = combiner.operands[index];
        let arg = match combiner.sources[index] {
            CombineSource::Texture => Arg::TEXTURE,
            CombineSource::Constant => Arg::CONSTANT,
            CombineSource::PrimaryColor => Arg::of(Source::Primary),
            CombineSource::Previous => Arg::PREVIOUS,
            CombineSource::Zero => Arg::ZERO,
            CombineSource::One => Arg::ONE,
            // NV_texture_env_combine4 reads a disabled unit as 1, where the crossbar turns the stage off.
            CombineSource::Unit(unit) if four && source_of_unit(unit).is_none() => Arg::ONE,
            CombineSource::Unit(unit) => Arg::of(source_of_unit(unit).ok_or(unit)?),
        };
        let arg = if operand.takes_alpha() && !is_alpha { arg.alpha() } else { arg };
        Ok::<_, u32>(if operand.inverts() { arg.inverse() } else { arg })
    };
    let all_four = || Ok::<_, u32>([arg(0)?, arg(1)?, arg(2)?, arg(3)?]);
    let product_and_one = || Ok::<_, u32>([arg(0)?, arg(2)?, arg(1)?, Arg::ONE]);
    let function = match combiner.function {
        CombineFunction::Add if four => Function::AddProducts(all_four()?),
        CombineFunction::AddSigned if four => Function::AddProductsSigned(all_four()?),
        CombineFunction::Replace => Function::Replace(arg(0)?),
        CombineFunction::Modulate => Function::Modulate(arg(0)?, arg(1)?),
        CombineFunction::Add => Function::Add(arg(0)?, arg(1)?),
        CombineFunction::AddSigned => Function::AddSigned(arg(0)?, arg(1)?),
        CombineFunction::Subtract => Function::Subtract(arg(0)?, arg(1)?),
        CombineFunction::Interpolate => Function::Interpolate { from: arg(1)?, to: arg(0)?, by: arg(2)? },
        CombineFunction::ModulateAdd => Function::AddProducts(product_and_one()?),
        CombineFunction::ModulateSignedAdd => Function::AddProductsSigned(product_and_one()?),
        CombineFunction::ModulateSubtract => Function::SubtractProducts(product_and_one()?),
        CombineFunction::BumpEnvmap => return Ok(Half::PASS),
        CombineFunction::Dot3Rgb | CombineFunction::Dot3Rgba => Function::Dot3(arg(0)?, arg(1)?),
        CombineFunction::Dot3RgbExt | CombineFunction::Dot3RgbaExt => {
            return Ok(Half::of(Function::Dot3(arg(0)?, arg(1)?)));
        }
    };
    Ok(Half { function, scale: combiner.scale as u8 })
}

/// `Err` names a unit that the environment reads and that is not sampled, which turns the environment off.
pub fn environment(
    environment: &Environment,
    texel: Texel,
    dialect: Dialect,
    source_of_unit: impl Fn(u32) -> Option<Source>,
) -> Result<Stage, u32> {
    let four = match environment.mode {
        EnvMode::Combine => false,
        EnvMode::Combine4 => true,
        mode => return Ok(classic(mode, texel, dialect)),
    };
    let [rgb_combiner, alpha_combiner] = &environment.combiners;
    let rgb = combine(rgb_combiner, false, four, &source_of_unit)?;
    let alpha = match rgb_combiner.function {
        CombineFunction::Dot3Rgba => Half { scale: alpha_combiner.scale as u8, ..rgb },
        CombineFunction::Dot3RgbaExt => rgb,
        _ => combine(alpha_combiner, true, four, &source_of_unit)?,
    };
    Ok(Stage { rgb, alpha })
}

/// Turns the halves that no later stage reads into ones that pass their input on.
pub fn drop_dead_halves(stages: &mut [Stage]) {
    let (mut rgb_is_live, mut alpha_is_live) = (true, true);
    for stage in stages.iter_mut().rev() {
        let is_dot3 = matches!(stage.alpha.function, Function::Dot3(..));
        let reads = |half: Half, alpha: bool| {
            half.function.args().iter().any(|arg| arg.source == Source::Previous && arg.alpha == alpha)
        };
        let rgb_is_read = rgb_is_live || alpha_is_live && is_dot3;
        let reads_alpha = alpha_is_live && !is_dot3 && reads(stage.alpha, false);
        let before = (rgb_is_read && reads(stage.rgb, false), rgb_is_read && reads(stage.rgb, true) || reads_alpha);
        if !rgb_is_read {
            stage.rgb = Half::PASS;
        }
        if !alpha_is_live {
            stage.alpha = Half::PASS;
        }
        (rgb_is_live, alpha_is_live) = before;
    }
}

fn term(value: Arg, factor: TexCombineFactor, sign: i8, is_alpha: bool) -> Term {
    use TexCombineFactor::*;
    let alpha = |arg: Arg| if is_alpha { arg } else { arg.alpha() };
    let (running, texture) = (Arg::PREVIOUS, Arg::TEXTURE);
    let (weight, value, factor) = match factor {
        Zero => (0, Arg::ZERO, Arg::ONE),
        One => (1, value, Arg::ONE),
        CombineColor => (1, value, running),
        TwiceCombineColor => (2, value, running),
        OneMinusCombineColor => (1, value, running.inverse()),
        TexColor => (1, value, texture),
        TwiceTexColor => (2, value, texture),
        OneMinusTexColor => (1, value, texture.inverse()),
        CombineAlpha => (1, value, alpha(running)),
        TwiceCombineAlpha => (2, value, alpha(running)),
        OneMinusCombineAlpha => (1, value, alpha(running).inverse()),
        TexAlpha => (1, value, alpha(texture)),
        TwiceTexAlpha => (2, value, alpha(texture)),
        OneMinusTexAlpha => (1, value, alpha(texture).inverse()),
        CombineAlphaReplacesColor => (1, alpha(running), Arg::ONE),
        TexAlphaReplacesColor => (1, alpha(texture), Arg::ONE),
    };
    Term { weight: sign * weight, value, factor }
}

pub fn texcombine([rgb, alpha]: [TexCombineFunc; 2], clamps: bool) -> Step {
    let half = |function: TexCombineFunc, is_alpha: bool| {
        let sign = if function.op == TexCombineOp::Add { 1 } else { -1 };
        [term(Arg::PREVIOUS, function.combine, 1, is_alpha), term(Arg::TEXTURE, function.texture, sign, is_alpha)]
    };
    Step { rgb: half(rgb, false), alpha: half(alpha, true), clamps }
}
