//! The opaque pointers that name objects to a C program.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicU8;

/// A number that C sees as a pointer. It is never followed, so a stale or wild one is only an error.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Handle(pub usize);

/// Never touched. Being writable keeps it out of the file.
static CONFIG_ADDRESSES: [AtomicU8; Handle::MAX_CONFIGS] = [const { AtomicU8::new(0) }; _];

impl Handle {
    pub const NULL: Self = Self(0);
    pub const MAX_CONFIGS: usize = 1 << 16;

    /// The handle of a config, the same on every display. It is an address of ours, as libglvnd asks.
    pub fn of_config(number: usize) -> Self {
        Self(CONFIG_ADDRESSES.as_ptr().addr() + number)
    }

    /// The inverse of [`of_config`](Self::of_config).
    pub fn config_number(self) -> Option<usize> {
        self.0.checked_sub(Self::of_config(0).0).filter(|&number| number < Self::MAX_CONFIGS)
    }

    pub fn is_null(self) -> bool {
        self == Self::NULL
    }
}

/// Objects by handle. No handle is given out twice, not even by two tables, nor by another of libglvnd's vendors.
pub struct Handles<T>(BTreeMap<Handle, T>);

impl<T> Handles<T> {
    pub const fn new() -> Self {
        Self(BTreeMap::new())
    }

    pub fn insert(&mut self, object: T) -> Handle {
        // A byte that is never freed keeps its address ours.
        let handle = Handle(Box::into_raw(Box::new(0u8)).addr());
        self.0.insert(handle, object);
        handle
    }

    pub fn get(&self, handle: Handle) -> Option<&T> {
        self.0.get(&handle)
    }

    pub fn get_mut(&mut self, handle: Handle) -> Option<&mut T> {
        self.0.get_mut(&handle)
    }

    pub fn remove(&mut self, handle: Handle) -> Option<T> {
        self.0.remove(&handle)
    }

    pub fn values(&self) -> impl Iterator<Item = &T> {
        self.0.values()
    }

    pub fn find(&self, mut wanted: impl FnMut(&T) -> bool) -> Option<Handle> {
        self.0.iter().find(|(_, object)| wanted(object)).map(|(&handle, _)| handle)
    }
}
