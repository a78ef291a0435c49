//! Logic operations, which WebGPU lacks, and the three ways to build them.

use super::pipeline::{Blend, PipelineKey};
use crate::state::State;
use crate::state::enables::Capability;
use crate::state::fragment::{BlendEquation, BlendFactor, LogicOp};

/// How an operand, which depends on the source alone, meets the destination. Their order does not matter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bitwise {
    And,
    Or,
    Xor,
}

/// What a shader does for a logic operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Logic {
    /// It gives the operand. That replaces the destination, or has only zeros or only ones in each channel, so that
    /// blending is exact.
    Blended(Option<Bitwise>),
    /// It changes a copy of the destination in place, which then goes back. Fragments may overlap, but meet no test
    /// behind the shader.
    Atomic(Bitwise),
    /// It reads a copy of the destination, which must be taken anew before fragments that overlap.
    Reading,
}

impl Logic {
    pub fn needs_destination(self) -> bool {
        !matches!(self, Self::Blended(_))
    }
}

/// What a target allows.
#[derive(Clone, Copy, Debug)]
pub struct LogicTarget {
    /// Blending works on GL's own values.
    pub blends: bool,
    /// Plain copies take its colours out and in.
    pub is_copied: bool,
}

/// The logic operation of a state.
#[derive(Clone, Copy, Debug)]
pub struct LogicSetup {
    op: LogicOp,
    color_mask: [bool; 4],
    has_alpha: bool,
    /// Whether each channel of each fragment is 0 or 1.
    pub has_pure_colors: bool,
}

impl LogicSetup {
    pub fn of(state: &State) -> Option<Self> {
        let (op, surface) = (state.color.logic_op, &state.surface);
        (state.is(Capability::ColorLogicOp) && op != LogicOp::Copy && surface.has_color()).then(|| Self {
            op,
            color_mask: PipelineKey::color_mask(state),
            has_alpha: surface.alpha,
            has_pure_colors: false,
        })
    }

    /// `Fragment::logic_op`.
    pub fn word(&self, state: &State) -> u32 {
        let written = |buffer| {
            let [red, green, blue, alpha] = self.color_mask.map(u32::from);
            red | green << 1 | blue << 2 | (alpha & u32::from(state.surface.has_alpha_in(buffer))) << 3
        };
        self.op.token() & 0xF | u32::from(state.surface.bgra) << 4 | written(0) << 8 | written(1) << 12
    }

    /// The cheapest way for a draw, whose pipeline it completes.
    pub fn choose(&self, target: LogicTarget, pipeline: &mut PipelineKey) -> Logic {
        use LogicOp::*;
        let bitwise = match self.op {
            And | AndInverted => Some(Bitwise::And),
            Or | OrInverted => Some(Bitwise::Or),
            Xor | Equiv | Invert | Noop => Some(Bitwise::Xor),
            _ => None,
        };
        let has_pure_operand = self.has_pure_colors || matches!(self.op, Invert | Noop);
        let is_tested = pipeline.depth.is_some() || pipeline.stencil.is_some();
        let logic = match bitwise {
            None if matches!(self.op, Clear | Set | CopyInverted) => Logic::Blended(None),
            Some(_) if has_pure_operand && target.blends => Logic::Blended(bitwise),
            Some(bitwise) if !is_tested && target.is_copied => Logic::Atomic(bitwise),
            _ => Logic::Reading,
        };
        pipeline.blend = if let Logic::Blended(Some(bitwise)) = logic { Some(self.blend(bitwise)) } else { None };
        pipeline.color_mask = if let Logic::Atomic(_) = logic { [false; 4] } else { self.color_mask };
        logic
    }

    fn blend(&self, bitwise: Bitwise) -> Blend {
        use BlendFactor::*;
        let rgb = match bitwise {
            Bitwise::And => [Zero, SrcColor],
            Bitwise::Or => [One, OneMinusSrcColor],
            Bitwise::Xor => [OneMinusDstColor, OneMinusSrcColor],
        };
        Blend { rgb, alpha: if self.has_alpha { rgb } else { [Zero, One] }, equations: [BlendEquation::Add; 2] }
    }
}
