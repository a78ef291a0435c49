//! The one device that all contexts of the process draw with.

use std::cell::Cell;
use std::fmt::Display;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use texenv::{Gpu, wgpu};

use super::{Global, PerProcess, exit, threads};
use crate::logger;

/// Never dropped: drivers do not survive being unloaded while the process exits.
static GPU: PerProcess<OnceLock<Result<Gpu, Failed>>> = PerProcess::new();
/// Kept apart because asking wgpu allocates, which a signal handler must not.
static IS_SOFTWARE: AtomicBool = AtomicBool::new(false);

thread_local!(static IS_OPENING: Cell<bool> = const { Cell::new(false) });

/// Something could not be created, and the user has been told why.
#[derive(Clone, Copy, Debug)]
pub struct Failed;

impl Failed {
    pub fn because(reason: impl Display) -> Self {
        logger::print_once(reason);
        Self
    }
}

pub fn gpu() -> Result<&'static Gpu, Failed> {
    if exit::has_begun() {
        return Err(Failed);
    }
    let open = || {
        // A fork must wait: the child would find the locks of Vulkan's loader taken.
        static OPENING: Global<()> = Global::new(());
        let _opening = OPENING.lock();
        crate::switches::apply_log();
        threads::prepare();
        IS_OPENING.set(true);
        let gpu = Gpu::headless_with(crate::switches::gpu_options());
        IS_OPENING.set(false);
        let gpu = gpu.map_err(Failed::because)?;
        IS_SOFTWARE.store(gpu.adapter_info().device_type == wgpu::DeviceType::Cpu, Ordering::Relaxed);
        exit::watch_process();
        Ok(gpu)
    };
    GPU.get().get_or_init(open).as_ref().map_err(|&failed| failed)
}

/// Whether the driver is starting in this thread, so that a call into the library is the driver's.
pub fn is_opening() -> bool {
    IS_OPENING.get()
}

/// The device, if this process has opened one.
pub fn opened() -> Option<&'static Gpu> {
    GPU.peek()?.get()?.as_ref().ok()
}

pub fn is_software() -> bool {
    IS_SOFTWARE.load(Ordering::Relaxed) && opened().is_some()
}

/// The largest width and height of a drawable. Asking does not open the device.
pub fn max_drawable_side() -> u32 {
    opened().map_or(wgpu::Limits::default().max_texture_dimension_2d, |gpu| gpu.limits().framebuffer_size)
}

pub fn wait_for_pipelines() {
    opened().inspect(|gpu| gpu.wait_for_pipelines());
}

/// Waits for a compile, and for the work that has been submitted, but not for ever.
pub fn wait_until_idle() {
    wait_for_pipelines();
    // wgpu panics in a wait for a lost device.
    if let Some(gpu) = opened().filter(|gpu| !gpu.is_lost()) {
        let wait = wgpu::PollType::Wait { submission_index: None, timeout: Some(Duration::from_secs(10)) };
        gpu.device().poll(wait).ok();
    }
}
