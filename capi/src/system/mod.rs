//! What GLX and EGL share: the device, configs, drawables, contexts and each thread's current context.
//!
//! Nothing here knows a window system. One takes part by implementing [`Native`] and [`Output`].

mod config;
mod context;
mod copier;
mod device;
mod drawable;
mod exit;
mod handles;
mod native;
mod session;
mod thread;

pub use config::{Config, Criterion, Request, Rule};
pub use context::{
    Api, Binding, Context, Current, InUse, Version, copy_context, make_current, refresh, release, swap_buffers,
};
pub use copier::Copier;
pub use device::{Failed, gpu as open_device, max_drawable_side};
pub use drawable::{Drawable, DrawableKind};
pub use exit::wait_at_exit;
pub use handles::{Handle, Handles};
pub use native::{Native, Output, open_swapchain};
pub use session::Session;
pub use thread::{enter, enter_quickly};
