//! The programmable stages. Each front end gives a [`Program`], which `wgsl` emits and the [`Interpreter`] runs.

pub mod arb;
pub mod ati;
mod builder;
mod form;
mod interpreter;
pub mod nv;
mod operation;
mod parameter;

use builder::Builder;
pub use form::{
    Constant, Depths, Destination, Fog, Fourth, Input, Instruction, Lane, Operand, Output, Program, Register, Sampler,
    Target,
};
pub use interpreter::Interpreter;
pub use operation::Operation;
pub use parameter::{LightColor, LightProperty, MaterialProperty, Matrix, MatrixName, Parameter};
