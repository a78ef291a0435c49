//! The one device that all contexts of the process draw with.

use std::fmt::Display;
use std::sync::OnceLock;
use std::time::Duration;

use texenv::{Gpu, wgpu};

use super::exit;
use crate::logger;

/// Never dropped: drivers do not survive being unloaded while the process exits.
static GPU: OnceLock<Result<Gpu, Failed>> = OnceLock::new();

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
        crate::switches::apply_log();
        let gpu = Gpu::headless().map_err(Failed::because)?;
        exit::watch_process();
        Ok(gpu)
    };
    GPU.get_or_init(open).as_ref().map_err(|&failed| failed)
}

/// The largest width and height of a drawable. Asking does not open the device.
pub fn max_drawable_side() -> u32 {
    opened().map_or(wgpu::Limits::default().max_texture_dimension_2d, |gpu| gpu.limits().framebuffer_size)
}

/// Waits for the work that has been submitted, but not for ever.
pub fn wait_until_idle() {
    if let Some(gpu) = opened() {
        let wait = wgpu::PollType::Wait { submission_index: None, timeout: Some(Duration::from_secs(10)) };
        gpu.device().poll(wait).ok();
    }
}

fn opened() -> Option<&'static Gpu> {
    GPU.get()?.as_ref().ok()
}
