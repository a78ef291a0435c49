//! A combiner as the `TexEnv` calls that it stands for.

use super::formula::{Argument, Form, Term};
use super::{Combiner, Formula};
use crate::base::Result;
use crate::state::texture::{CombineFunction, CombineOperand, CombineSource, EnvMode, TexEnv};

/// A function with its arguments, in GL's order.
type Call = (CombineFunction, Vec<Argument>);

/// The settings that one half of a combiner has.
struct Half {
    function: fn(CombineFunction) -> TexEnv,
    scale: fn(f32) -> TexEnv,
    sources: [fn(CombineSource) -> TexEnv; 4],
    operands: [fn(CombineOperand) -> TexEnv; 4],
    is_alpha: bool,
}

const RGB: Half = Half {
    function: TexEnv::CombineRgb,
    scale: TexEnv::RgbScale,
    sources: [TexEnv::Source0Rgb, TexEnv::Source1Rgb, TexEnv::Source2Rgb, TexEnv::Source3Rgb],
    operands: [TexEnv::Operand0Rgb, TexEnv::Operand1Rgb, TexEnv::Operand2Rgb, TexEnv::Operand3Rgb],
    is_alpha: false,
};

const ALPHA: Half = Half {
    function: TexEnv::CombineAlpha,
    scale: TexEnv::AlphaScale,
    sources: [TexEnv::Source0Alpha, TexEnv::Source1Alpha, TexEnv::Source2Alpha, TexEnv::Source3Alpha],
    operands: [TexEnv::Operand0Alpha, TexEnv::Operand1Alpha, TexEnv::Operand2Alpha, TexEnv::Operand3Alpha],
    is_alpha: true,
};

impl Half {
    fn settings(&self, (function, arguments): Call) -> impl Iterator<Item = TexEnv> {
        let argument = |(index, argument): (usize, Argument)| {
            let operand = match (self.is_alpha || argument.is_alpha, argument.is_inverted) {
                (false, false) => CombineOperand::SrcColor,
                (false, true) => CombineOperand::OneMinusSrcColor,
                (true, false) => CombineOperand::SrcAlpha,
                (true, true) => CombineOperand::OneMinusSrcAlpha,
            };
            [self.sources[index](argument.source), self.operands[index](operand)]
        };
        arguments.into_iter().enumerate().flat_map(argument).chain([(self.function)(function)])
    }
}

/// Two products as `INTERPOLATE`'s arguments, if a factor of one is 1 less a factor of the other.
fn interpolation(first: [Argument; 2], second: [Argument; 2]) -> Option<Vec<Argument>> {
    let orders = |[a, b]: [Argument; 2]| [[a, b], [b, a]];
    let pairs = orders(first).into_iter().flat_map(|one| orders(second).map(|other| (one, other)));
    let mut pairs = pairs.filter(|([_, weight], [_, rest])| *rest == weight.inverse());
    // The `Ext` dialect takes no inverted weight.
    pairs.next().map(|([a, weight], [b, rest])| if weight.is_inverted { vec![b, a, rest] } else { vec![a, b, weight] })
}

fn sum(first: Term, second: Term, is_signed: bool) -> Call {
    use CombineFunction::*;
    let (add, modulate_add) = if is_signed { (AddSigned, ModulateSignedAdd) } else { (Add, ModulateAdd) };
    match (first, second) {
        ((a, None), (b, None)) => (add, vec![a, b]),
        ((a, Some(c)), (b, None)) | ((b, None), (a, Some(c))) => (modulate_add, vec![a, b, c]),
        ((a, Some(b)), (c, Some(d))) => match interpolation([a, b], [c, d]).filter(|_| !is_signed) {
            Some(arguments) => (Interpolate, arguments),
            None => (add, vec![a, b, c, d]),
        },
    }
}

fn call(formula: Formula, half: &str) -> Result<Call> {
    use CombineFunction::*;
    Ok(match (formula.form, formula.form.term()) {
        (_, Some((a, None))) => (Replace, vec![a]),
        (_, Some((a, Some(b)))) => (Modulate, vec![a, b]),
        (Form::Sum(first, second), _) => sum(first, second, false),
        (Form::SignedSum(first, second), _) => sum(first, second, true),
        (Form::Difference((a, None), b), _) => (Subtract, vec![a, b]),
        (Form::Difference((a, Some(c)), b), _) => (ModulateSubtract, vec![a, b, c]),
        (Form::Dot3(a, b), _) => (Dot3Rgb, vec![a, b]),
        _ => {
            return Err(error!(
                InvalidValue,
                "no combiner computes the {half} formula; write 1, 2 or 4 times one of a, a * b, a * b + c * d, \
                 a * b + c * d - 0.5, a * b - c and a.dot3(b), where b and d may be left out, or use a second unit"
            ));
        }
    })
}

impl Combiner {
    /// Only what the formulas read is set, so that a dialect refuses nothing that they do not need.
    pub(crate) fn settings(&self) -> Result<Vec<TexEnv>> {
        let mut calls = [call(self.rgb, "colour")?, call(self.alpha, "alpha")?];
        let has_four = calls.iter().any(|(_, arguments)| arguments.len() == 4);
        for (function, arguments) in calls.iter_mut().filter(|_| has_four) {
            // In this mode every sum is one of two products.
            if let (CombineFunction::Add | CombineFunction::AddSigned, &[a, b]) = (function, &arguments[..]) {
                *arguments = vec![a, Argument::ONE, b, Argument::ONE];
            }
        }
        let mode = TexEnv::Mode(if has_four { EnvMode::Combine4 } else { EnvMode::Combine });
        let mut settings = vec![mode, (RGB.scale)(self.rgb.scale), (ALPHA.scale)(self.alpha.scale)];
        settings.extend(self.constant.map(TexEnv::Color));
        let [rgb, alpha] = calls;
        if alpha.0 == CombineFunction::Dot3Rgb {
            ensure!(alpha == rgb, InvalidValue, "alpha can be a dot product only if the colour is the same one");
            settings.extend(RGB.settings((CombineFunction::Dot3Rgba, rgb.1)));
        } else {
            settings.extend(RGB.settings(rgb).chain(ALPHA.settings(alpha)));
        }
        Ok(settings)
    }
}
