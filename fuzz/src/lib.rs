//! The test suite's generators of random calls, for a fuzzer's bytes to drive.

#[path = "../../tests/suite/random/assembly.rs"]
pub mod assembly;
#[path = "../../tests/suite/random/calls.rs"]
pub mod calls;
#[path = "../../tests/suite/random/dice.rs"]
pub mod dice;
#[path = "../../tests/suite/random/framebuffers.rs"]
mod framebuffers;
#[path = "../../tests/suite/random/values.rs"]
mod values;
