//! A map that forgets what goes unused.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Keeps two generations of entries. When the young one has used up its budget it becomes the old one,
/// and what is not asked for again before the next turn is dropped. So it holds at most twice the budget.
#[derive(Debug)]
pub struct Cache<K, V> {
    young: FxHashMap<K, (V, usize)>,
    old: FxHashMap<K, (V, usize)>,
    weight: usize,
    budget: usize,
}

impl<K: Hash + Eq + Clone, V: Clone> Cache<K, V> {
    pub fn new(budget: usize) -> Self {
        Self { young: FxHashMap::default(), old: FxHashMap::default(), weight: 0, budget }
    }

    #[inline]
    pub fn get(&mut self, key: &K) -> Option<V> {
        if let Some((value, _)) = self.young.get(key) {
            return Some(value.clone());
        }
        let (key, (value, weight)) = self.old.remove_entry(key)?;
        self.insert(key, value.clone(), weight);
        Some(value)
    }

    pub fn insert(&mut self, key: K, value: V, weight: usize) {
        if self.weight + weight > self.budget {
            self.old = std::mem::take(&mut self.young);
            self.weight = 0;
        }
        self.weight += weight;
        self.young.insert(key, (value, weight));
    }

    /// The entry for a key, which `make` makes with a weight of 1 if there is none.
    #[inline]
    pub fn get_or_make(&mut self, key: &K, make: impl FnOnce() -> V) -> V {
        let Ok(value) = self.get_or_try(key, || Ok::<_, std::convert::Infallible>(make()));
        value
    }

    /// As [`get_or_make`](Self::get_or_make), where making may fail. A failure is not kept.
    #[inline]
    pub fn get_or_try<E>(&mut self, key: &K, make: impl FnOnce() -> Result<V, E>) -> Result<V, E> {
        self.get(key).map_or_else(|| make().inspect(|value| self.insert(key.clone(), value.clone(), 1)), Ok)
    }

    pub fn retain(&mut self, keep: impl Fn(&K, &V) -> bool) {
        self.old.retain(|key, (value, _)| keep(key, value));
        self.young.retain(|key, (value, _)| keep(key, value));
        self.weight = self.young.values().map(|(_, weight)| weight).sum();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_in_use_outlives_any_number_of_strangers() {
        let mut cache = Cache::new(4);
        cache.insert(0, "kept", 1);
        for stranger in 1..100 {
            cache.insert(stranger, "stranger", 1);
            assert_eq!(cache.get(&0), Some("kept"));
        }
        assert!(cache.young.len() + cache.old.len() <= 8);
    }
}
