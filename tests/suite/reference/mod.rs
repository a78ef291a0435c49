//! The specifications' arithmetic on the CPU. It shares only the names of tokens with the library.
//!
//! OpenGL leaves an implementation some freedom: filter weights are rounded, the level of detail may be
//! approximated, and a coordinate on a texel's edge may fall to either side. The reference therefore computes
//! with [`Bounds`], and gives for each pixel the least and the greatest colour that is right.

mod bounds;
mod clipmap;
mod coordinates;
mod environment;
mod filter;
mod format;
mod register_combiners;
mod s3tc;
mod scene;
mod texture;

pub use bounds::Bounds;
pub use clipmap::Clipmap;
pub use coordinates::{CoordSet, Generator};
pub use environment::{ColorTable, Combiner, Environment};
pub use format::{Base, Format};
pub use register_combiners::{GeneralCombiner, RegisterCombiners, Registers};
pub use s3tc::decompress;
pub use scene::{SIZE, Scene, Unit};
pub use texture::{Comparison, Detail, Image, Texture};
