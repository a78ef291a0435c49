//! The kinds of framebuffer on offer, and how a list of attributes chooses among them.

use texenv::FramebufferConfig;

/// One kind of framebuffer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Config(usize);

impl Config {
    const COUNT: usize = 48;

    /// Alpha, depth, stencil and a back buffer: the config of a screen's default visual.
    pub const DEFAULT: Self = Self(0);

    /// The most useful come first, so they get visuals of their own where a screen has few.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT).map(Self)
    }

    pub fn from_id(id: usize) -> Option<Self> {
        (1..=Self::COUNT).contains(&id).then(|| Self(id - 1))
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

    pub fn alpha_bits(self) -> i32 {
        8 * i32::from(self.buffers().alpha)
    }

    pub fn color_bits(self) -> i32 {
        24 + self.alpha_bits()
    }

    pub fn depth_bits(self) -> i32 {
        24 * i32::from(self.buffers().depth)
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
    Exact,
    AtLeast,
    Mask,
    Ignored,
}

/// An attribute's name, its rule and the value wanted by default.
pub type Criterion = (i32, Rule, i32);

/// What a program asks of a config: a wanted value for every criterion.
pub struct Request(Vec<Criterion>);

impl Request {
    /// `GLX_DONT_CARE` and `EGL_DONT_CARE`.
    pub const DONT_CARE: i32 = -1;

    /// Gives `None` if an attribute is not among the criteria.
    pub fn new(criteria: &[Criterion], attributes: impl Iterator<Item = (i32, i32)>) -> Option<Self> {
        let mut criteria = criteria.to_vec();
        for (name, value) in attributes {
            criteria.iter_mut().find(|criterion| criterion.0 == name)?.2 = value;
        }
        Some(Self(criteria))
    }

    pub fn wanted(&self, name: i32) -> i32 {
        self.0.iter().find(|criterion| criterion.0 == name).map_or(Self::DONT_CARE, |criterion| criterion.2)
    }

    /// Whether a config meets the request. A wanted `id_name` overrules every other attribute.
    pub fn accepts(&self, id_name: i32, attribute: impl Fn(i32) -> Option<i32>) -> bool {
        if self.wanted(id_name) != Self::DONT_CARE {
            return attribute(id_name) == Some(self.wanted(id_name));
        }
        self.0.iter().all(|&(name, rule, wanted)| {
            let actual = attribute(name).unwrap_or_default();
            wanted == Self::DONT_CARE
                || match rule {
                    Rule::Exact => actual == wanted,
                    Rule::AtLeast => actual >= wanted,
                    Rule::Mask => actual & wanted == wanted,
                    Rule::Ignored => true,
                }
        })
    }
}
