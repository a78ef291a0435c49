//! The kinds of framebuffer on offer, and how a list of attributes chooses among them.

use texenv::FramebufferConfig;

use crate::{logger, switches};

const DEPTH_BITS: i32 = 24;

/// One kind of framebuffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config(usize);

impl Config {
    pub const COUNT: usize = 48;

    /// Alpha, depth, stencil and a back buffer: the config of a screen's default visual.
    pub const DEFAULT: Self = Self(0);

    /// The most useful come first, so they get visuals of their own where a screen has few.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT).map(Self)
    }

    pub fn id(self) -> usize {
        self.0 + 1
    }

    pub fn buffers(self) -> FramebufferConfig {
        let digit = |weight: usize, base: usize| self.0 / weight % base;
        let mut buffers = FramebufferConfig::default();
        buffers.alpha = digit(1, 2) == 0;
        buffers.stencil = digit(2, 3) == 0;
        buffers.depth = digit(2, 3) < 2;
        buffers.double_buffer = digit(6, 2) == 0;
        buffers.multisample = digit(12, 2) == 1;
        buffers.accum = digit(24, 2) == 1;
        buffers
    }

    /// The config that has the buffers of both, and the samples of the second.
    pub fn union(self, other: Self) -> Self {
        let (first, mut both) = (self.buffers(), other.buffers());
        both.alpha |= first.alpha;
        both.depth |= first.depth;
        both.stencil |= first.stencil;
        both.accum |= first.accum;
        both.double_buffer |= first.double_buffer;
        Self::all().find(|config| config.buffers() == both).unwrap_or(other)
    }

    pub fn alpha_bits(self) -> i32 {
        8 * i32::from(self.buffers().alpha)
    }

    pub fn color_bits(self) -> i32 {
        24 + self.alpha_bits()
    }

    pub fn depth_bits(self) -> i32 {
        DEPTH_BITS * i32::from(self.buffers().depth)
    }

    pub fn stencil_bits(self) -> i32 {
        8 * i32::from(self.buffers().stencil)
    }

    pub fn accum_bits(self) -> i32 {
        16 * i32::from(self.buffers().accum)
    }

    pub fn samples(self) -> i32 {
        4 * i32::from(self.buffers().multisample)
    }
}

/// How a config's attribute is held against the wanted value.
#[derive(Clone, Copy)]
pub enum Rule {
    /// Overrules every other attribute.
    Id,
    Exact,
    AtLeast,
    /// As `AtLeast`, but a wish for up to 32 bits gets the deepest buffer that there is.
    DepthBits,
    Mask,
    Ignored,
}

/// An attribute, its rule and the value wanted.
#[derive(Clone, Copy)]
pub struct Criterion {
    pub token: i32,
    pub name: &'static str,
    pub rule: Rule,
    pub wanted: i32,
}

/// A table of [`Criterion`] from rows of a token, a rule and the value wanted by default.
macro_rules! criteria {
    ($(($token:ident, $rule:ident, $wanted:expr),)+) => {
        &[$($crate::system::Criterion {
            token: $token,
            name: stringify!($token),
            rule: $crate::system::Rule::$rule,
            wanted: $wanted,
        }),+]
    };
}
pub(crate) use criteria;

impl Criterion {
    fn accepts(self, actual: i32) -> bool {
        match self.rule {
            Rule::Id | Rule::Exact => actual == self.wanted,
            Rule::DepthBits if self.wanted <= 32 => actual >= self.wanted.min(DEPTH_BITS),
            Rule::AtLeast | Rule::DepthBits => actual >= self.wanted,
            Rule::Mask => actual & self.wanted == self.wanted,
            Rule::Ignored => true,
        }
    }
}

/// What a program asks of a config.
pub struct Request(Vec<Criterion>);

impl Request {
    /// `GLX_DONT_CARE` and `EGL_DONT_CARE`.
    pub const DONT_CARE: i32 = -1;

    /// Gives `None` if an attribute is not among the criteria.
    pub fn new(criteria: &[Criterion], attributes: impl Iterator<Item = (i32, i32)>) -> Option<Self> {
        switches::apply_log();
        let mut criteria = criteria.to_vec();
        for (token, value) in attributes {
            let Some(criterion) = criteria.iter_mut().find(|criterion| criterion.token == token) else {
                logger::warn_once(format_args!("no config matches: the attribute {token:#x} is unknown"));
                return None;
            };
            criterion.wanted = value;
        }
        criteria.retain(|criterion| criterion.wanted != Self::DONT_CARE);
        let id = criteria.iter().copied().find(|criterion| matches!(criterion.rule, Rule::Id));
        Some(Self(id.map_or(criteria, |id| vec![id])))
    }

    pub fn wanted(&self, token: i32) -> Option<i32> {
        self.0.iter().find(|criterion| criterion.token == token).map(|criterion| criterion.wanted)
    }

    /// Keeps the configs that meet the request. The log names the attribute that left none.
    pub fn filter<C: Copy>(&self, mut configs: Vec<C>, attribute: impl Fn(C, i32) -> Option<i32>) -> Vec<C> {
        for &criterion @ Criterion { token, name, rule, wanted } in &self.0 {
            configs.retain(|&config| criterion.accepts(attribute(config, token).unwrap_or_default()));
            if configs.is_empty() {
                logger::warn_once(format_args!("no config matches {name} = {wanted}"));
                break;
            }
            if matches!(rule, Rule::DepthBits) && wanted > DEPTH_BITS {
                logger::warn_once(format_args!("{name} = {wanted} is answered with {DEPTH_BITS} bits"));
            }
        }
        configs
    }
}
