//! The opaque pointers that name objects to a C program.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A number that C sees as a pointer. It is never followed, so a stale or wild one is only an error.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Handle(pub usize);

impl Handle {
    pub const NULL: Self = Self(0);

    pub fn is_null(self) -> bool {
        self == Self::NULL
    }
}

/// Objects by handle. No handle is given out twice, not even by two tables.
pub struct Handles<T>(BTreeMap<Handle, T>);

impl<T> Handles<T> {
    pub const fn new() -> Self {
        Self(BTreeMap::new())
    }

    pub fn insert(&mut self, object: T) -> Handle {
        static NEXT: AtomicUsize = AtomicUsize::new(0x100_0000);
        let handle = Handle(NEXT.fetch_add(16, Ordering::Relaxed));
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

    pub fn find(&self, mut wanted: impl FnMut(&T) -> bool) -> Option<Handle> {
        self.0.iter().find(|(_, object)| wanted(object)).map(|(&handle, _)| handle)
    }
}
