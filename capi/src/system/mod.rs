//! What GLX and EGL share: the device, configs, drawables, contexts and each thread's current context.

mod config;
mod context;
mod device;
mod drawable;
mod exit;
mod handles;
mod pixmap;
mod session;
mod thread;

pub use config::{Config, Criterion, Request, Rule};
pub use context::{Api, Context, Current, InUse, Version, copy_context, make_current, refresh, release, swap_buffers};
pub use device::{Failed, gpu as open_device, max_drawable_side};
pub use drawable::{Drawable, DrawableKind};
pub use handles::{Handle, Handles};
pub use session::Session;
pub use thread::{enter, enter_quickly};
