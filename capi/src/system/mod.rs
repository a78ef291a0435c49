//! What GLX, EGL and WGL share: the device, configs, drawables, contexts and each thread's current context.
//!
//! Nothing here knows a window system. One takes part by implementing [`Native`] and [`Output`].

mod config;
mod context;
mod copier;
mod device;
mod drawable;
mod glyphs;
mod handles;
mod native;
#[cfg_attr(target_os = "linux", path = "linux/mod.rs")]
#[cfg_attr(windows, path = "windows/mod.rs")]
mod os;
mod process;
mod session;
pub mod stack;
mod thread;

pub(crate) use config::criteria;
pub use config::{Config, Criterion, Request, Rule};
pub use context::{
    Api, Binding, Context, Current, InUse, Profile, Version, copy_context, make_current, refresh, release, swap_buffers,
};
pub use copier::Copier;
pub use device::{
    Failed, gpu as open_device, is_opening as is_opening_device, is_software, max_drawable_side,
    opened as opened_device,
};
pub use drawable::{Drawable, DrawableKind, report_frame};
pub use glyphs::Glyph;
pub use handles::{Handle, Handles};
pub use native::{Native, Output, open_swapchain};
pub use os::Global;
pub use os::exit::has_begun as is_exiting;
#[cfg(target_os = "linux")]
pub use os::exit::{Submission, wait_at_exit};
use os::{exit, threads};
pub use process::{PerProcess, Process};
pub use session::{ProgramMemory, Session};
pub use thread::{enter, enter_on_this_stack, enter_quickly, retry, spawn};
