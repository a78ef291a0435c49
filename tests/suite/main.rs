//! The library through its public API. One binary, because each would link wgpu anew.
//!
//! Random tests use fixed seeds. `TEXENV_TEST_SEED=N` makes them start from seed N.

mod random;
mod reference;
mod support;

mod awaiting;
mod bgra;
mod builders;
mod companions;
mod copies;
mod culling;
mod depth;
mod dialects;
mod embedding;
mod errors;
mod extensions;
mod formulas;
mod front_buffer;
mod lists;
mod logging;
mod logic_ops;
mod merging;
mod patches;
mod pixels;
mod points;
mod probes;
mod programs;
mod queries;
mod resident;
mod robustness;
mod selection;
mod shaders;
mod shed_texels;
mod software_paths;
mod state;
mod swaps;
mod texturing;
mod tiers;
mod typed;
