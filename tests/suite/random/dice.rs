//! Random choices from a seed, or from a fuzzer's bytes.

use std::ops::RangeInclusive;

#[derive(Clone)]
pub struct Dice<'a> {
    /// Choices are read from here while it lasts.
    script: &'a [u8],
    generator: fastrand::Rng,
}

impl<'a> Dice<'a> {
    pub fn new(seed: u64, script: &'a [u8]) -> Self {
        Self { script, generator: fastrand::Rng::with_seed(seed) }
    }

    pub fn has_script_left(&self) -> bool {
        !self.script.is_empty()
    }

    pub fn below(&mut self, limit: usize) -> usize {
        match self.script.split_off(..if limit > 256 { 2 } else { 1 }) {
            Some(bytes) => bytes.iter().fold(0, |value, &byte| value << 8 | usize::from(byte)) % limit,
            None => self.generator.usize(..limit),
        }
    }

    pub fn int(&mut self, range: RangeInclusive<i32>) -> i32 {
        range.start() + self.below((range.end() - range.start()) as usize + 1) as i32
    }

    /// A multiple of 1/1024 of the range, from `low` on.
    pub fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.below(1025) as f64 / 1024.0
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn flip(&mut self) -> bool {
        self.one_in(2)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn array<T, const N: usize>(&mut self, mut roll: impl FnMut(&mut Self) -> T) -> [T; N] {
        std::array::from_fn(|_| roll(self))
    }

    pub fn list<T>(&mut self, len: usize, mut roll: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..len).map(|_| roll(self)).collect()
    }

    /// Bulk data, which would be a waste of a fuzzer's bytes.
    pub fn bytes(&mut self, len: usize) -> Vec<u8> {
        let mut bytes = vec![0; len];
        self.generator.fill(&mut bytes);
        bytes
    }
}
