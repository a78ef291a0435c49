//! Generators of random input. The fuzzers use all but `scene` too.

pub mod assembly;
pub mod calls;
mod dice;
mod encodings;
mod framebuffers;
pub mod scene;
mod values;

pub use dice::Dice;

/// `count` seeds, each with its dice.
pub fn seeds(count: u64) -> impl Iterator<Item = (u64, Dice<'static>)> {
    let first = std::env::var("TEXENV_TEST_SEED").map_or(0, |seed| seed.parse().expect("TEXENV_TEST_SEED is a number"));
    (first..first + count).map(|seed| (seed, Dice::new(seed, &[])))
}
