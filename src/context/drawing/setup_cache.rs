//! Remembering what was derived for each choice of textures, environments and capabilities.
//!
//! Programs that switch among a few of them between tiny draws then pay for a lookup, not for a new setup.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::geometry::Varyings;
use crate::gpu::StateId;
use crate::key::{Variant, write_choice};
use crate::program::Program;
use crate::program::arb::ProgramTarget;
use crate::state::State;

/// What a draw needs of a setup.
#[derive(Default)]
pub struct Derived {
    pub varyings: Varyings,
    /// The renderer's names for the variants that have been drawn.
    pub states: Vec<(Variant, StateId)>,
    pub program: Option<Arc<Program>>,
    /// The bits of its parameters in those states.
    parameters: Vec<[u32; 4]>,
    choice: Range<usize>,
}

impl Derived {
    /// Forgets the states if a parameter of the fragment program has changed, which no command announces.
    pub fn follow_parameters(&mut self, state: &State) {
        let Some(program) = &self.program else { return };
        self.parameters.resize(program.parameters.len(), [0; 4]);
        let mut known = self.parameters.iter_mut();
        state.read_parameters(ProgramTarget::Fragment, program, |value| {
            let bits = bytemuck::cast(value);
            if known.next().is_some_and(|known| std::mem::replace(known, bits) != bits) {
                self.states.clear();
            }
        });
    }
}

/// Any other change of state must [`forget`](Self::forget) it all.
#[derive(Default)]
pub struct SetupCache {
    /// The words of each entry's choice, one after the other.
    choices: Vec<u64>,
    /// Those past `len` keep their buffers for the next time.
    entries: Vec<Derived>,
    len: usize,
    by_hash: FxHashMap<u64, usize>,
    current: usize,
}

impl SetupCache {
    const MAX_ENTRIES: usize = 1024;

    pub fn forget(&mut self) {
        self.choices.clear();
        self.by_hash.clear();
        self.len = 0;
    }

    /// Turns to the entry for the state's choice, and tells whether it is a new one for the caller to fill.
    pub fn select(&mut self, state: &State) -> bool {
        if self.len == Self::MAX_ENTRIES {
            self.forget();
        }
        let start = self.choices.len();
        write_choice(state, &mut self.choices);
        let choice = &self.choices[start..];
        let hash = FxBuildHasher.hash_one(choice);
        if let Some(&index) =
            self.by_hash.get(&hash).filter(|&&index| self.choices[self.entries[index].choice.clone()] == *choice)
        {
            self.choices.truncate(start);
            self.current = index;
            return false;
        }
        (self.current, self.len) = (self.len, self.len + 1);
        self.by_hash.insert(hash, self.current);
        self.entries.resize_with(self.entries.len().max(self.len), Derived::default);
        self.entries[self.current].choice = start..self.choices.len();
        self.entries[self.current].states.clear();
        true
    }

    /// The entry of the last [`select`](Self::select).
    #[inline]
    pub fn current(&self) -> &Derived {
        &self.entries[self.current]
    }

    #[inline]
    pub fn current_mut(&mut self) -> &mut Derived {
        &mut self.entries[self.current]
    }
}
