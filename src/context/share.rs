//! The objects that contexts share, and their names.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};

use rustc_hash::FxHashMap;

use super::Context;
use super::drawing::list_compiler::List;
use crate::base::{Result, lock};
use crate::gpu::Gpu;
use crate::state::buffer::BufferRef;
use crate::state::framebuffer::{FramebufferRef, RenderbufferRef};
use crate::state::program::{FragmentShader, ProgramRef};
use crate::state::texture::{SamplerRef, TextureRef};

/// The names of one kind of object. A name is reserved before its first use makes the object.
pub(super) struct Names<T> {
    entries: FxHashMap<u32, Option<T>>,
    /// Where the search for free names starts.
    next: u32,
}

impl<T> Default for Names<T> {
    fn default() -> Self {
        Self { entries: FxHashMap::default(), next: 1 }
    }
}

impl<T> Names<T> {
    const MAX_NAMES: usize = 1 << 22;

    /// Reserves `count` consecutive names.
    pub fn reserve(&mut self, count: u32) -> Result<std::ops::Range<u32>> {
        let fits = self.entries.len() + count as usize <= Self::MAX_NAMES;
        ensure!(fits, OutOfMemory, "{count} more names are past the limit of {} in use", Self::MAX_NAMES);
        let mut first = self.next;
        for _ in 0..=self.entries.len() + 1 {
            let Some(end) = first.checked_add(count) else {
                first = 1;
                continue;
            };
            if let Some(taken) = (first..end).find(|name| self.entries.contains_key(name)) {
                first = taken + 1;
                continue;
            }
            self.entries.extend((first..end).map(|name| (name, None)));
            self.next = end;
            return Ok(first..end);
        }
        Err(error!(OutOfMemory, "there are no {count} consecutive free names"))
    }

    fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn contains(&self, name: u32) -> bool {
        self.entries.contains_key(&name)
    }

    pub fn get(&self, name: u32) -> Option<&T> {
        self.entries.get(&name)?.as_ref()
    }

    /// The place of a name's object. Asking reserves the name.
    pub fn slot(&mut self, name: u32) -> &mut Option<T> {
        self.entries.entry(name).or_default()
    }

    pub fn remove(&mut self, name: u32) -> Option<T> {
        self.entries.remove(&name)?
    }

    pub fn remove_range(&mut self, first: u32, count: u32) {
        if count as usize > self.entries.len() {
            self.entries.retain(|&name, _| name < first || name - first >= count);
        } else {
            (0..count).filter_map(|step| first.checked_add(step)).for_each(|name| drop(self.remove(name)));
        }
    }
}

#[derive(Default)]
struct Objects {
    gpu: Option<Gpu>,
    textures: Mutex<Names<TextureRef>>,
    samplers: Mutex<Names<SamplerRef>>,
    buffers: Mutex<Names<BufferRef>>,
    lists: Mutex<Names<Arc<List>>>,
    framebuffers: Mutex<Names<FramebufferRef>>,
    renderbuffers: Mutex<Names<RenderbufferRef>>,
    programs: Mutex<Names<ProgramRef>>,
    fragment_shaders: Mutex<Names<Arc<FragmentShader>>>,
    /// Counts changes to textures, samplers, programs, framebuffer objects and renderbuffers, by which a context
    /// notices another's.
    texture_epoch: AtomicU64,
}

/// The textures, samplers, buffers, programs, framebuffer objects, renderbuffers and lists of one or more contexts.
/// See [`Context::sharing`].
#[derive(Clone)]
pub struct ShareGroup(Arc<Objects>);

impl ShareGroup {
    pub(super) fn new(gpu: Option<Gpu>) -> Self {
        Self(Arc::new(Objects { gpu, ..Objects::default() }))
    }

    pub(super) fn gpu(&self) -> Option<&Gpu> {
        self.0.gpu.as_ref()
    }

    pub(super) fn textures(&self) -> MutexGuard<'_, Names<TextureRef>> {
        lock(&self.0.textures)
    }

    pub(super) fn samplers(&self) -> MutexGuard<'_, Names<SamplerRef>> {
        lock(&self.0.samplers)
    }

    pub(super) fn buffers(&self) -> MutexGuard<'_, Names<BufferRef>> {
        lock(&self.0.buffers)
    }

    pub(super) fn lists(&self) -> MutexGuard<'_, Names<Arc<List>>> {
        lock(&self.0.lists)
    }

    pub(super) fn programs(&self) -> MutexGuard<'_, Names<ProgramRef>> {
        lock(&self.0.programs)
    }

    pub(super) fn fragment_shaders(&self) -> MutexGuard<'_, Names<Arc<FragmentShader>>> {
        lock(&self.0.fragment_shaders)
    }

    pub(super) fn framebuffers(&self) -> MutexGuard<'_, Names<FramebufferRef>> {
        lock(&self.0.framebuffers)
    }

    pub(super) fn renderbuffers(&self) -> MutexGuard<'_, Names<RenderbufferRef>> {
        lock(&self.0.renderbuffers)
    }

    /// Whether no name of any kind is in use.
    pub(super) fn is_empty(&self) -> bool {
        self.textures().is_empty()
            && self.samplers().is_empty()
            && self.buffers().is_empty()
            && self.lists().is_empty()
            && self.programs().is_empty()
            && self.fragment_shaders().is_empty()
            && self.framebuffers().is_empty()
            && self.renderbuffers().is_empty()
    }

    #[inline]
    pub(super) fn texture_epoch(&self) -> u64 {
        self.0.texture_epoch.load(Ordering::Acquire)
    }

    pub(super) fn note_texture_change(&self) {
        self.0.texture_epoch.fetch_add(1, Ordering::Release);
    }
}

impl Context {
    /// Leaves the context's own group for another on the same device, and keeps all its state. Its own group must not
    /// have a name in use yet.
    #[doc(alias = "wglShareLists")]
    pub fn join_share_group(&mut self, group: &ShareGroup) -> Result {
        self.at_once("join_share_group", |gl| {
            if Arc::ptr_eq(&gl.shared.0, &group.0) {
                return Ok(());
            }
            match (gl.shared.gpu(), group.gpu()) {
                (Some(ours), Some(theirs)) if ours.is_same(theirs) => {}
                (None, None) => {}
                _ => return Err(error!(InvalidOperation, "the group belongs to another device")),
            }
            ensure!(gl.shared.is_empty(), InvalidOperation, "the context has textures, lists or other objects already");
            // The two groups count their epochs apart.
            (gl.shared, gl.targets_epoch) = (group.clone(), None);
            gl.drawing.invalidate();
            Ok(())
        })
    }
}

impl std::fmt::Debug for ShareGroup {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("ShareGroup").finish_non_exhaustive()
    }
}
