//! ATI_fragment_shader and ATI_envmap_bumpmap.

mod bump;
mod definition;
mod lower;
mod settings;

pub use bump::{BumpedUnit, lower_bump_maps};
pub use definition::{CONSTANTS, Definition, PAIRS_PER_PASS, PASSES, REGISTERS, constant_index};
pub use settings::{Argument, ArgumentModifiers, Op, Replicate, ResultModifiers, Source, Swizzle};
