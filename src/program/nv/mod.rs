//! NV_register_combiners and NV_register_combiners2.

mod combiners;
mod lower;
mod settings;

pub use combiners::{Combiners, MAX_STAGES};
pub use settings::{Bias, Input, Mapping, Output, Parameter, ParameterName, Portion, Register, Scale, Usage, Variable};
