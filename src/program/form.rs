//! The one form that assembly programs, register combiners, fragment shaders and bump maps are lowered to.

use std::hash::{Hash, Hasher};

use glam::Vec4;

use super::{Operation, Parameter};

/// What a vertex has, or what reaches a fragment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Input {
    /// A vertex's object coordinates, or a fragment's window coordinates and 1 / w.
    Position,
    Normal,
    Color,
    SecondaryColor,
    FogCoord,
    /// The share of a fragment's colour that fog leaves. A program that reads it blends the fog in by itself.
    FogFactor,
    /// A vertex's coordinate set, or the coordinates that a fragment has for a unit.
    TexCoord(u8),
    Generic(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Output {
    Position,
    Color,
    SecondaryColor,
    BackColor,
    BackSecondaryColor,
    FogCoord,
    PointSize,
    TexCoord(u8),
    /// A fragment's colour for the second draw buffer.
    Color1,
    /// In z.
    Depth,
    /// What the environment of a sampled unit sees, by that unit's position. The environments then give the colour.
    Texel(u8),
}

/// Four finite floats, as bits so that they can be part of a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constant([u32; 4]);

impl Constant {
    pub fn new(value: Vec4) -> Self {
        Self(bytemuck::cast(value.clamp(Vec4::MIN, Vec4::MAX)))
    }

    pub fn value(self) -> Vec4 {
        bytemuck::cast(self.0)
    }
}

/// Each number is a position in one of the lists of the [`Program`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Register {
    Temporary(u16),
    Input(u16),
    Output(u16),
    Parameter(u16),
    /// One of the `len` parameters from `first` on: the x of the temporary `address` plus `offset`, kept within them.
    Relative {
        first: u16,
        len: u16,
        address: u16,
        offset: i16,
    },
    Constant(Constant),
}

/// What one lane of an operand takes: a lane of its register, or one of two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lane {
    Of(u8),
    Zero,
    One,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Operand {
    pub register: Register,
    pub swizzle: [Lane; 4],
    pub negated: [bool; 4],
}

impl Operand {
    pub const UNSWIZZLED: [Lane; 4] = [Lane::Of(0), Lane::Of(1), Lane::Of(2), Lane::Of(3)];

    pub fn swizzled(self, lanes: [u8; 4]) -> Self {
        let lanes = lanes.map(usize::from);
        Self { swizzle: lanes.map(|lane| self.swizzle[lane]), negated: lanes.map(|lane| self.negated[lane]), ..self }
    }

    /// One lane in all four.
    pub fn lane(self, lane: u8) -> Self {
        self.swizzled([lane; 4])
    }
}

impl From<Register> for Operand {
    fn from(register: Register) -> Self {
        Self { register, swizzle: Self::UNSWIZZLED, negated: [false; 4] }
    }
}

impl From<f32> for Operand {
    fn from(value: f32) -> Self {
        Register::Constant(Constant::new(Vec4::splat(value))).into()
    }
}

impl std::ops::Neg for Operand {
    type Output = Self;

    fn neg(self) -> Self {
        Self { negated: self.negated.map(|negated| !negated), ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Destination {
    /// A temporary or an output.
    pub register: Register,
    pub mask: [bool; 4],
    /// Whether the result is clamped to 0..=1.
    pub saturates: bool,
}

impl Destination {
    /// The mask of w alone.
    pub const ALPHA: [bool; 4] = [false, false, false, true];
}

impl From<Register> for Destination {
    fn from(register: Register) -> Self {
        Self { register, mask: [true; 4], saturates: false }
    }
}

/// What a lookup makes of the w of its coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fourth {
    Ignored,
    /// As in fixed-function texturing, where it does not divide a cube map's or a 4D texture's coordinates.
    Divisor,
    LodBias,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Instruction {
    Compute {
        operation: Operation,
        destination: Destination,
        operands: Vec<Operand>,
    },
    Sample {
        sampler: u16,
        fourth: Fourth,
        destination: Destination,
        coords: Operand,
    },
    /// Discards the fragment if any lane is negative.
    Kill(Operand),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// Whichever the unit has enabled.
    Enabled,
    Texture1D,
    Texture2D,
    Texture3D,
    CubeMap,
    Rectangle,
}

/// What a lookup gives of a depth texture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Depths {
    /// The depth, whatever comparison the texture asks for.
    Plain,
    /// What fixed-function texturing gives.
    AsSet,
    /// The register combiners' table: a depth is an alpha, and the result of a comparison an intensity.
    ForCombiners,
}

/// How a program reads the texture of one unit. With no complete texture there it reads (0, 0, 0, 1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sampler {
    pub unit: u8,
    pub target: Target,
    pub depths: Depths,
}

/// The fog that follows a fragment program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Fog {
    #[default]
    Off,
    Linear,
    Exp,
    Exp2,
    AsEnabled,
}

/// Straight-line code on registers of four floats. Temporaries start as zeros, and outputs as (0, 0, 0, 1).
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Program {
    /// Of the instructions. A key is hashed for many draws.
    pub(super) digest: u64,
    pub instructions: Vec<Instruction>,
    pub temporaries: u16,
    pub inputs: Vec<Input>,
    pub outputs: Vec<Output>,
    pub parameters: Vec<Parameter>,
    pub samplers: Vec<Sampler>,
    pub fog: Fog,
    /// Whether the fixed-function transform gives the position.
    pub position_invariant: bool,
}

impl Hash for Program {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.digest);
    }
}

impl Program {
    pub fn reads(&self, input: Input) -> bool {
        self.inputs.contains(&input)
    }

    pub fn writes(&self, output: Output) -> bool {
        self.outputs.contains(&output)
    }

    /// Where an output stands among the others. A back colour that is not written is the front one.
    pub fn find_output(&self, output: Output) -> Option<usize> {
        self.outputs.iter().position(|&written| written == output).or_else(|| match output {
            Output::BackColor => self.find_output(Output::Color),
            Output::BackSecondaryColor => self.find_output(Output::SecondaryColor),
            _ => None,
        })
    }

    /// The units whose coordinates a fragment program reads.
    pub fn coord_units(&self) -> impl Iterator<Item = usize> {
        self.inputs.iter().filter_map(|input| match input {
            Input::TexCoord(unit) => Some(usize::from(*unit)),
            _ => None,
        })
    }

    /// Whether any lookup through a sampler has a LOD bias of its own.
    pub fn biases(&self, sampler: usize) -> bool {
        self.instructions.iter().any(|instruction| {
            matches!(instruction, Instruction::Sample { sampler: used, fourth: Fourth::LodBias, .. }
                if usize::from(*used) == sampler)
        })
    }

    pub fn kills(&self) -> bool {
        self.instructions.iter().any(|instruction| matches!(instruction, Instruction::Kill(_)))
    }
}
