//! Building a specialised pipeline on another thread, while the general one draws.

use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;

use super::PipelineSlot;
use crate::base::lock;
use crate::gpu::device::Device;

/// Drivers' compilers count on as much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

/// At most one thread, which lives as long as its one build. A state that finds it busy asks again in its next frame.
#[derive(Default)]
pub struct Background(Mutex<Option<JoinHandle<()>>>);

impl Background {
    /// Tells whether the build was begun. Where there are no threads, it is done at once.
    pub fn build(&self, device: &Arc<Device>, slot: Arc<PipelineSlot>) -> bool {
        let Ok(mut thread) = self.0.try_lock() else { return false };
        if thread.as_ref().is_some_and(|thread| !thread.is_finished()) || slot.is_built() {
            return false;
        }
        let device = device.clone();
        // The general pipeline goes on drawing for one that fails, which must earn its next try anew.
        let build = move || slot.pipeline(&device).map_or_else(|_| slot.forget_work(), drop);
        let builder = std::thread::Builder::new().name("texenv compile".to_owned()).stack_size(STACK_BYTES);
        *thread = builder.spawn(build.clone()).inspect_err(|_| build()).ok();
        true
    }

    pub fn wait(&self) {
        let mut thread = lock(&self.0);
        thread.take().map(JoinHandle::join);
    }
}
