//! The one form that all environments and combine functions are lowered to.
//!
//! A specialised shader has it built in. For the general shader it is encoded as a [`Combiner`].

use glam::{UVec2, Vec2, Vec4};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    Zero,
    Previous,
    Primary,
    Constant,
    Texture,
    /// The texture at another position among the sampled units.
    Other(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Arg {
    pub source: Source,
    /// Whether the source's alpha stands in for its colour. Never set in an alpha half.
    pub alpha: bool,
    pub inverted: bool,
}

impl Arg {
    pub const ZERO: Self = Self::of(Source::Zero);
    pub const ONE: Self = Self::ZERO.inverse();
    pub const PREVIOUS: Self = Self::of(Source::Previous);
    pub const CONSTANT: Self = Self::of(Source::Constant);
    pub const TEXTURE: Self = Self::of(Source::Texture);

    pub const fn of(source: Source) -> Self {
        Self { source, alpha: false, inverted: false }
    }

    pub const fn inverse(self) -> Self {
        Self { inverted: !self.inverted, ..self }
    }

    pub const fn alpha(self) -> Self {
        Self { alpha: !matches!(self.source, Source::Zero), ..self }
    }

    fn code(self) -> u32 {
        let source = match self.source {
            Source::Other(position) => position.into(),
            Source::Zero => SOURCE_ZERO,
            Source::Previous => SOURCE_PREVIOUS,
            Source::Primary => SOURCE_PRIMARY,
            Source::Constant => SOURCE_CONSTANT,
            Source::Texture => SOURCE_TEXTURE,
        };
        source | (u32::from(self.alpha) * TAKE_ALPHA) | (u32::from(self.inverted) * INVERT)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Replace(Arg),
    Modulate(Arg, Arg),
    Add(Arg, Arg),
    AddSigned(Arg, Arg),
    Subtract(Arg, Arg),
    Interpolate {
        from: Arg,
        to: Arg,
        by: Arg,
    },
    Dot3(Arg, Arg),
    /// a b + c d.
    AddProducts([Arg; 4]),
    /// a b + c d - 0.5.
    AddProductsSigned([Arg; 4]),
    /// a b - c d.
    SubtractProducts([Arg; 4]),
    /// SGIX_texture_add_env: previous + texture × constant + bias.
    AddWithBias,
}

impl Function {
    /// The function as a b + weight c d + offset: the four arguments, the weight and the offset.
    fn products(self) -> ([Arg; 4], f32, f32) {
        const ONE: Arg = Arg::ONE;
        match self {
            Self::Replace(a) => ([a, ONE, Arg::ZERO, ONE], 1.0, 0.0),
            Self::Modulate(a, b) | Self::Dot3(a, b) => ([a, b, Arg::ZERO, ONE], 1.0, 0.0),
            Self::Add(a, b) => ([a, ONE, b, ONE], 1.0, 0.0),
            Self::AddSigned(a, b) => ([a, ONE, b, ONE], 1.0, -0.5),
            Self::Subtract(a, b) => ([a, ONE, b, ONE], -1.0, 0.0),
            Self::Interpolate { from, to, by } => ([to, by, from, by.inverse()], 1.0, 0.0),
            Self::AddProducts(args) => (args, 1.0, 0.0),
            Self::AddProductsSigned(args) => (args, 1.0, -0.5),
            Self::SubtractProducts(args) => (args, -1.0, 0.0),
            Self::AddWithBias => ([Arg::PREVIOUS, ONE, Arg::TEXTURE, Arg::CONSTANT], 1.0, 0.0),
        }
    }

    pub fn args(self) -> [Arg; 4] {
        self.products().0
    }
}

/// The colour half or the alpha half of an environment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Half {
    pub function: Function,
    pub scale: u8,
}

impl Half {
    pub const PASS: Self = Self::of(Function::Replace(Arg::PREVIOUS));

    pub const fn of(function: Function) -> Self {
        Self { function, scale: 1 }
    }

    /// Whether the result can leave 0..1.
    pub fn needs_clamp(self) -> bool {
        self.scale > 1
            || !matches!(self.function, Function::Replace(_) | Function::Modulate(..) | Function::Interpolate { .. })
    }
}

/// One environment. A dot product that also gives the alpha stands in both halves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Stage {
    pub rgb: Half,
    pub alpha: Half,
}

impl Stage {
    pub const PASS: Self = Self { rgb: Half::PASS, alpha: Half::PASS };

    pub fn reads(&self, is_source: impl Fn(Source) -> bool) -> bool {
        [self.rgb, self.alpha].iter().any(|half| half.function.args().iter().any(|arg| is_source(arg.source)))
    }

    pub fn combiner(&self, constant: Vec4, bias: Vec4) -> Combiner {
        let [(rgb, rgb_weight, rgb_offset), (alpha, alpha_weight, alpha_offset)] =
            [self.rgb, self.alpha].map(|half| half.function.products());
        let both = |is: fn(Function) -> bool| [self.rgb, self.alpha].map(|half| is(half.function));
        let [biases_rgb, biases_alpha] = both(|function| function == Function::AddWithBias).map(f32::from);
        let dot3 = both(|function| matches!(function, Function::Dot3(..)));
        Combiner {
            arguments: UVec2::new(pack(rgb), pack(alpha)),
            dot3: (u32::from(dot3[0]) * DOT3_RGB) | (u32::from(dot3[1]) * DOT3_ALPHA),
            clamps: 1,
            scale: Vec2::new(self.rgb.scale.into(), self.alpha.scale.into()),
            first_weight: Vec2::ONE,
            second_weight: Vec4::splat(rgb_weight).with_w(alpha_weight),
            offset: Vec4::splat(rgb_offset).with_w(alpha_offset) + bias * Vec4::splat(biases_rgb).with_w(biases_alpha),
            constant: if rgb.iter().chain(&alpha).any(|arg| arg.source == Source::Constant) {
                constant
            } else {
                Vec4::ZERO
            },
        }
    }
}

fn pack(args: [Arg; 4]) -> u32 {
    u32::from_le_bytes(args.map(|arg| arg.code() as u8))
}

/// weight × value × factor, one side of a combine function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub weight: i8,
    pub value: Arg,
    pub factor: Arg,
}

/// One of EXT_multiple_textures' combine functions. `Previous` is its running value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    pub rgb: [Term; 2],
    pub alpha: [Term; 2],
    pub clamps: bool,
}

impl Step {
    pub fn combiner(&self) -> Combiner {
        let arguments = |[a, b]: [Term; 2]| pack([a.value, a.factor, b.value, b.factor]);
        Combiner {
            arguments: UVec2::new(arguments(self.rgb), arguments(self.alpha)),
            clamps: self.clamps.into(),
            scale: Vec2::ONE,
            first_weight: Vec2::new(self.rgb[0].weight.into(), self.alpha[0].weight.into()),
            second_weight: Vec4::splat(self.rgb[1].weight.into()).with_w(self.alpha[1].weight.into()),
            ..Combiner::default()
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Chain {
    pub steps: Vec<Step>,
    pub stages: Vec<Stage>,
}

impl Chain {
    /// Whether every environment is the initial one. That is too common to wait for its specialised shader.
    pub fn is_plain(&self) -> bool {
        let modulate = Half::of(Function::Modulate(Arg::TEXTURE, Arg::PREVIOUS));
        self.steps.is_empty() && self.stages.iter().all(|stage| stage.rgb == modulate && stage.alpha == modulate)
    }
}

blocks! {
    constants {
        /// An argument is a byte: one of these sources or the position of a texture, and two flags.
        const SOURCE_BITS = 31;
        const SOURCE_ZERO = 16;
        const SOURCE_PREVIOUS = 17;
        const SOURCE_PRIMARY = 18;
        const SOURCE_CONSTANT = 19;
        const SOURCE_TEXTURE = 20;
        const TAKE_ALPHA = 32;
        const INVERT = 64;
        const DOT3_RGB = 1;
        const DOT3_ALPHA = 2;
    }

    /// The settings of one environment or combine function. Pairs are for colour and for alpha.
    pub struct Combiner {
        /// The arguments a, b, c and d, from the lowest byte on.
        arguments: UVec2,
        dot3: u32,
        clamps: u32,
        scale: Vec2,
        first_weight: Vec2,
        second_weight: Vec4,
        offset: Vec4,
        constant: Vec4,
    }
}
