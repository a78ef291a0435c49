//! From state to keys and values. A key holds only live state, and never a value.

#[macro_use]
mod uniforms;
mod chain;
mod choice;
mod logic;
mod lookup;
mod lower;
mod notice;
mod offset;
mod pipeline;
mod program;
mod setup;
mod shader;
mod unit_values;
mod vertex;

pub use chain::{Arg, Chain, Function, Half, Source, Stage, Step, Term};
pub use choice::write_choice;
pub use logic::{Bitwise, Logic, LogicTarget};
pub use lookup::{Address, Border, Enhance, Fetch, LevelUse, Lookup, Mipmaps, SamplerKey};
pub use offset::Offset;
pub use pipeline::{Blend, Dynamic, PipelineKey};
pub use program::{FragmentProgramKey, VertexProgramKey};
pub use setup::{Binding, Setup, Variant, Writes};
pub use shader::{ImageSource, Interface, Raster, ShaderKey};
pub use uniforms::Block;
pub use vertex::{LightingKey, VertexKey, VertexSetup};

/// The WGSL of every uniform block and of the constants that go with them.
pub fn declarations() -> Vec<String> {
    [
        setup::declarations(),
        program::declarations(),
        chain::declarations(),
        unit_values::declarations(),
        vertex::declarations(),
    ]
    .concat()
}
