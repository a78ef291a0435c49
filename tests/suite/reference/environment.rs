//! What happens to a filtered texture value: the colour table, the environments and the combine functions.

use glam::DVec4;
use texenv::{CombineFunction, CombineOperand, CombineSource, Dialect, EnvMode};
use texenv::{TexCombineFactor, TexCombineFunc, TexCombineOp};

use super::{Base, Bounds, Format, Image};

#[derive(Clone, Debug)]
pub struct ColorTable {
    pub format: Format,
    pub entries: Image,
}

impl ColorTable {
    pub fn apply(&self, value: Bounds) -> Bounds {
        let (base, texels) = (self.format.base, &self.entries.texels);
        let index = |x: f64| (x * (texels.len() - 1) as f64 + 0.5) as usize;
        let mut result = value;
        for channel in (0..4).filter(|&channel| if channel < 3 { base.has_color() } else { base.has_alpha() }) {
            let reached = &texels[index(value.low[channel] - 1e-5)..=index(value.high[channel] + 1e-5)];
            let colors = reached.iter().map(|entry| Bounds::from(DVec4::from(entry.map(f64::from)) / 255.0));
            let found = base.expand(Bounds::of_all(colors));
            (result.low[channel], result.high[channel]) = (found.low[channel], found.high[channel]);
        }
        result
    }
}

/// The RGB half or the alpha half of `COMBINE`.
#[derive(Clone, Copy, Debug)]
pub struct Combiner {
    pub function: CombineFunction,
    pub arguments: [(CombineSource, CombineOperand); 4],
    pub scale: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Environment {
    pub mode: EnvMode,
    pub color: DVec4,
    pub bias: DVec4,
    pub rgb: Combiner,
    pub alpha: Combiner,
}

/// The colours that an environment can read.
pub struct Inputs<'a> {
    pub primary: Bounds,
    pub previous: Bounds,
    pub texture: Bounds,
    pub base: Base,
    /// Every unit's value; none where the unit is off.
    pub units: &'a [Option<Bounds>],
}

impl Default for Environment {
    fn default() -> Self {
        use {CombineOperand::*, CombineSource::*};
        let combiner = |plain, inverse| Combiner {
            function: CombineFunction::Modulate,
            arguments: [(Texture, plain), (Previous, plain), (Constant, SrcAlpha), (Zero, inverse)],
            scale: 1.0,
        };
        let (rgb, alpha) = (combiner(SrcColor, OneMinusSrcColor), combiner(SrcAlpha, OneMinusSrcAlpha));
        Self { mode: EnvMode::Modulate, color: DVec4::ZERO, bias: DVec4::ZERO, rgb, alpha }
    }
}

impl Environment {
    pub fn apply(&self, inputs: &Inputs<'_>, dialect: Dialect) -> Bounds {
        match self.mode {
            // ARB_texture_env_crossbar: a reference to a unit that is off turns this one off.
            EnvMode::Combine | EnvMode::Combine4 => self.combine(inputs).unwrap_or(inputs.previous),
            _ => self.classic(inputs, dialect),
        }
        .clamped()
    }

    /// OpenGL 1.5's tables 3.22 and 3.23, and SGIX_texture_add_env's table.
    fn classic(&self, &Inputs { previous, texture, base, .. }: &Inputs<'_>, dialect: Dialect) -> Bounds {
        let full = match self.mode {
            EnvMode::Replace => texture,
            EnvMode::Modulate => previous * texture,
            EnvMode::Blend => previous.blend(self.color.into(), texture),
            EnvMode::Add if dialect == Dialect::Ext => previous + texture * self.color + self.bias,
            EnvMode::Add => previous + texture,
            _ if base == Base::Rgb => return texture.with_alpha_of(previous),
            _ if base == Base::Rgba => return previous.blend(texture, texture.alpha()).with_alpha_of(previous),
            _ => return Bounds::ANY,
        };
        let alpha = match self.mode {
            _ if !base.has_alpha() => previous,
            EnvMode::Blend | EnvMode::Add if base != Base::Intensity => previous * texture,
            _ => full,
        };
        if base.has_color() { full } else { previous }.with_alpha_of(alpha)
    }

    fn combine(&self, inputs: &Inputs<'_>) -> Option<Bounds> {
        let rgb = self.function(&self.rgb, inputs)?;
        Some(match self.rgb.function {
            CombineFunction::Dot3RgbaExt => rgb,
            CombineFunction::Dot3Rgba => rgb * DVec4::splat(self.rgb.scale).with_w(self.alpha.scale),
            function => {
                let scale = if function == CombineFunction::Dot3RgbExt { 1.0 } else { self.rgb.scale };
                (rgb * scale).with_alpha_of(self.function(&self.alpha, inputs)? * self.alpha.scale)
            }
        })
    }

    fn function(&self, combiner: &Combiner, inputs: &Inputs<'_>) -> Option<Bounds> {
        use CombineFunction::*;
        let [a, b, c, d] = combiner.arguments.map(|(source, operand)| self.argument(source, operand, inputs));
        Some(match (self.mode, combiner.function) {
            (EnvMode::Combine4, Add) => a? * b? + c? * d?,
            (EnvMode::Combine4, AddSigned) => a? * b? + c? * d? - 0.5,
            (EnvMode::Combine4, _) => Bounds::ANY,
            (_, Replace) => a?,
            (_, Modulate) => a? * b?,
            (_, Add) => a? + b?,
            (_, AddSigned) => a? + b? - 0.5,
            (_, Subtract) => a? - b?,
            (_, Interpolate) => b?.blend(a?, c?),
            (_, ModulateAdd) => a? * c? + b?,
            (_, ModulateSignedAdd) => a? * c? + b? - 0.5,
            (_, ModulateSubtract) => a? * c? - b?,
            _ => {
                let products = (a? - 0.5) * (b? - 0.5);
                (products.channel(0) + products.channel(1) + products.channel(2)) * 4.0
            }
        })
    }

    fn argument(&self, source: CombineSource, operand: CombineOperand, inputs: &Inputs<'_>) -> Option<Bounds> {
        let color = match source {
            CombineSource::Texture => inputs.texture,
            CombineSource::Constant => self.color.into(),
            CombineSource::PrimaryColor => inputs.primary,
            CombineSource::Previous => inputs.previous,
            CombineSource::Unit(unit) => {
                let white_for_combine4 = (self.mode == EnvMode::Combine4).then_some(1.0.into());
                inputs.units.get(unit as usize).copied().flatten().or(white_for_combine4)?
            }
            CombineSource::Zero => 0.0.into(),
            _ => 1.0.into(),
        };
        Some(match operand {
            CombineOperand::SrcColor => color,
            CombineOperand::OneMinusSrcColor => color.complement(),
            CombineOperand::SrcAlpha => color.alpha(),
            _ => color.alpha().complement(),
        })
    }
}

/// One half of a combine function of EXT_multiple_textures.
pub fn texcombine(function: TexCombineFunc, running: Bounds, texture: Bounds) -> Bounds {
    use TexCombineFactor::*;
    let term = |value: Bounds, factor| match factor {
        Zero => 0.0.into(),
        One => value,
        CombineAlphaReplacesColor => running.alpha(),
        TexAlphaReplacesColor => texture.alpha(),
        _ => {
            let source = match factor {
                CombineColor | TwiceCombineColor | OneMinusCombineColor => running,
                CombineAlpha | TwiceCombineAlpha | OneMinusCombineAlpha => running.alpha(),
                TexColor | TwiceTexColor | OneMinusTexColor => texture,
                _ => texture.alpha(),
            };
            match factor {
                TwiceCombineColor | TwiceCombineAlpha | TwiceTexColor | TwiceTexAlpha => value * source * 2.0,
                CombineColor | CombineAlpha | TexColor | TexAlpha => value * source,
                _ => value * source.complement(),
            }
        }
    };
    let (left, right) = (term(running, function.combine), term(texture, function.texture));
    if function.op == TexCombineOp::Add { left + right } else { left - right }
}
