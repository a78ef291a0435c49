//! Remembering what was derived for each choice of textures, environments and capabilities.
//!
//! Programs that switch among a few of them between tiny draws then pay for a lookup, not for a new setup.

use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::geometry::Varyings;
use crate::gpu::StateId;
use crate::key::Variant;
use crate::state::State;
use crate::state::enables::set_bits;
use crate::state::texture::{EnvMode, TextureTarget};

/// What a draw needs of a setup.
#[derive(Default)]
pub(super) struct Derived {
    pub varyings: Varyings,
    /// The renderer's names for the variants that have been drawn.
    pub states: Vec<(Variant, StateId)>,
    choice: Range<usize>,
}

/// Any other change of state must [`forget`](Self::forget) it all.
#[derive(Default)]
pub(super) struct Recall {
    /// The words of each entry's choice, one after the other.
    choices: Vec<u64>,
    /// Those past `len` keep their buffers for the next time.
    entries: Vec<Derived>,
    len: usize,
    by_hash: FxHashMap<u64, usize>,
    current: usize,
}

impl Recall {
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

/// All that `Enable`, `BindTexture` and `TexEnv` can change about a setup.
fn write_choice(state: &State, words: &mut Vec<u64>) {
    let pair = |low: u32, high: u32| u64::from(low) | u64::from(high) << 32;
    let texturing = &state.texturing;
    words.extend(state.enables.words());
    words.push(pair(texturing.switches.color_table, state.points.coord_replace));
    for index in set_bits(texturing.enabled_units()) {
        let (unit, target) = (&texturing.units[index], texturing.enabled_target(index));
        let environment = &unit.environment;
        let settings = index as u32 | (environment.mode as u32) << 8 | (environment.coord_set as u32) << 16;
        words.push(pair(settings, environment.lod_bias.to_bits()));
        words
            .extend([target.map_or(0, |target| unit.bound(target).serial), unit.bound(TextureTarget::Detail2D).serial]);
        words.extend(bytemuck::cast::<_, [u64; 4]>([environment.color, environment.bias]));
        if matches!(environment.mode, EnvMode::Combine | EnvMode::Combine4) {
            for combiner in &environment.combiners {
                words.push(pair(combiner.function as u32, combiner.scale.to_bits()));
                words.extend((0..4).map(|arg| pair(combiner.sources[arg].token(), combiner.operands[arg] as u32)));
            }
        }
    }
}
