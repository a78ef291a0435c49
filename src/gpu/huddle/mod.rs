//! Keeping a software driver's threads on the program's core while it reads back one tiny frame after another.
//!
//! Each such frame passes through all of lavapipe's threads. On a virtual machine, waking another core for that can
//! take several times as long as the work. Only threads that were started for a device of ours are ever moved.

#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(not(target_os = "linux"), path = "elsewhere.rs")]
mod system;

pub(super) use system::{Census, Huddle};
