//! A fragment shader between `BeginFragmentShaderATI` and `EndFragmentShaderATI`, and the rules of its instructions.

use glam::Vec4;

use super::{Argument, Op, Replicate, ResultModifiers, Source, Swizzle};
use crate::base::Result;
use crate::program::{Destination, Program};

pub const REGISTERS: usize = 6;
pub const CONSTANTS: usize = 8;
pub const PASSES: usize = 2;
pub const PAIRS_PER_PASS: usize = 8;
const COORD_SETS: u32 = 8;

/// How a register is filled at the start of a pass.
#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    pub coords: Source,
    pub swizzle: Swizzle,
    /// Whether the register gets the texel at the coordinates, from the unit with its own number.
    pub samples: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Step {
    pub op: Op,
    pub register: usize,
    pub mask: [bool; 4],
    pub scale: f32,
    pub saturates: bool,
    pub arguments: Vec<Argument>,
}

/// Two instructions that both read before either writes.
#[derive(Debug, Default)]
pub(super) struct Pair {
    pub color: Option<Step>,
    pub alpha: Option<Step>,
}

#[derive(Debug, Default)]
pub(super) struct Pass {
    pub routes: [Option<Route>; REGISTERS],
    pub pairs: Vec<Pair>,
}

#[derive(Debug, Default)]
pub struct Definition {
    pub(super) passes: [Pass; PASSES],
    /// The position of the pass that is being defined.
    open: usize,
    /// Those that the shader has of its own.
    pub constants: [Option<Vec4>; CONSTANTS],
}

fn register_index(register: u32) -> Result<usize> {
    ensure!((register as usize) < REGISTERS, InvalidEnum, "there is no register {register} among {REGISTERS}");
    Ok(register as usize)
}

pub fn constant_index(constant: u32) -> Result<usize> {
    ensure!((constant as usize) < CONSTANTS, InvalidEnum, "there is no constant {constant} among {CONSTANTS}");
    Ok(constant as usize)
}

impl Swizzle {
    pub(super) fn takes_q(self) -> bool {
        matches!(self, Self::Stq | Self::StqDq)
    }
}

impl Step {
    fn new(op: Op, register: u32, mask: [bool; 4], modifiers: ResultModifiers, arguments: &[Argument]) -> Result<Self> {
        let (register, count) = (register_index(register)?, op.argument_count());
        ensure!(arguments.len() == count, InvalidEnum, "{op:?} takes {count} arguments, not {}", arguments.len());
        let scale = modifiers.scale().ok_or_else(|| error!(InvalidEnum, "{modifiers:?} is not one scale"))?;
        for &Argument { source, replicate, .. } in arguments {
            match source {
                Source::Register(register) => drop(register_index(register)?),
                Source::Constant(constant) => drop(constant_index(constant)?),
                Source::TexCoord(_) => return Err(error!(InvalidEnum, "arithmetic cannot read {source:?}")),
                _ => {}
            }
            let takes_own_alpha = mask == Destination::ALPHA || op == Op::Dot4;
            let reads_alpha = replicate == Replicate::Alpha || replicate == Replicate::None && takes_own_alpha;
            let is_missing = source == Source::SecondaryColor && reads_alpha;
            ensure!(!is_missing, InvalidOperation, "the secondary colour has no alpha");
        }
        let constant = |n: usize| arguments.get(n).map(|argument| argument.source);
        if let [Some(Source::Constant(a)), Some(Source::Constant(b)), Some(Source::Constant(c))] =
            [0, 1, 2].map(constant)
        {
            ensure!(a == b || a == c || b == c, InvalidOperation, "an instruction can read only two constants");
        }
        let saturates = modifiers.contains(ResultModifiers::SATURATE);
        Ok(Self { op, register, mask, scale, saturates, arguments: arguments.to_vec() })
    }
}

impl Definition {
    /// `PassTexCoordATI`, or with `samples`, `SampleMapATI`. After arithmetic it starts the second pass.
    pub fn route(&mut self, register: u32, coords: Source, swizzle: Swizzle, samples: bool, units: u32) -> Result {
        ensure!(register < units, InvalidEnum, "register {register} is past the {units} units");
        let register = register_index(register)?;
        let pass = self.open + usize::from(!self.passes[self.open].pairs.is_empty());
        match coords {
            Source::TexCoord(set) if set < COORD_SETS.min(units) => {
                let mut earlier = self.passes.iter().flat_map(|pass| pass.routes.iter().flatten());
                let agrees =
                    earlier.all(|route| route.coords != coords || route.swizzle.takes_q() == swizzle.takes_q());
                ensure!(agrees, InvalidOperation, "a shader cannot read both r and q of coordinate set {set}");
            }
            Source::Register(source) => {
                register_index(source)?;
                ensure!(pass > 0, InvalidOperation, "only the second pass can take coordinates from a register");
                ensure!(!swizzle.takes_q(), InvalidOperation, "a register has no q");
            }
            _ => return Err(error!(InvalidEnum, "{coords:?} holds no coordinates")),
        }
        ensure!(pass < PASSES, InvalidOperation, "a shader has at most {PASSES} passes");
        let place = &mut self.passes[pass].routes[register];
        ensure!(place.is_none(), InvalidOperation, "the pass fills register {register} twice");
        (*place, self.open) = (Some(Route { coords, swizzle, samples }), pass);
        Ok(())
    }

    pub fn color_op(
        &mut self,
        op: Op,
        register: u32,
        [red, green, blue]: [bool; 3],
        modifiers: ResultModifiers,
        arguments: &[Argument],
    ) -> Result {
        let step = Step::new(op, register, [red, green, blue, false], modifiers, arguments)?;
        self.add_pair(Pair { color: Some(step), alpha: None })
    }

    pub fn alpha_op(&mut self, op: Op, register: u32, modifiers: ResultModifiers, arguments: &[Argument]) -> Result {
        let alpha = Some(Step::new(op, register, Destination::ALPHA, modifiers, arguments)?);
        let half_filled = self.passes[self.open].pairs.last_mut().filter(|pair| pair.alpha.is_none());
        let color_op = half_filled.as_ref().and_then(|pair| pair.color.as_ref()).map(|color| color.op);
        if color_op != Some(op) {
            ensure!(!op.is_dot_product(), InvalidOperation, "{op:?} for alpha must follow {op:?} for colour");
            ensure!(color_op != Some(Op::Dot4), InvalidOperation, "only Dot4 for alpha can follow Dot4 for colour");
        }
        match half_filled {
            Some(pair) => pair.alpha = alpha,
            None => self.add_pair(Pair { color: None, alpha })?,
        }
        Ok(())
    }

    fn add_pair(&mut self, pair: Pair) -> Result {
        let pairs = &mut self.passes[self.open].pairs;
        ensure!(
            pairs.len() < PAIRS_PER_PASS,
            InvalidOperation,
            "a pass has at most {PAIRS_PER_PASS} instruction pairs"
        );
        pairs.push(pair);
        Ok(())
    }

    pub fn finish(&self) -> Result<Program> {
        ensure!(!self.passes[self.open].pairs.is_empty(), InvalidOperation, "the last pass has no arithmetic");
        let pairs = self.passes[..self.open].iter().flat_map(|pass| &pass.pairs);
        let mut arguments =
            pairs.flat_map(|pair| pair.color.iter().chain(&pair.alpha)).flat_map(|step| &step.arguments);
        let reads_color =
            arguments.any(|argument| matches!(argument.source, Source::PrimaryColor | Source::SecondaryColor));
        ensure!(!reads_color, InvalidOperation, "the first of two passes reads the primary or secondary colour");
        Ok(self.lower())
    }
}
