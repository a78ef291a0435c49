//! What is drawn to: attachments, our framebuffers and a host's, windows, and snapshots.

mod attachments;
mod framebuffer;
mod host;
mod presenter;
mod probe;
mod selection;
mod snapshot;
mod source;
mod swapping;

pub use attachments::{Attachments, Clears, Counter, Owner, Plane};
pub use framebuffer::{Framebuffer, FramebufferConfig};
pub use host::{HostPass, HostTarget};
pub use presenter::Presenter;
pub use selection::{Selection, Side, Target};
pub use snapshot::{Copying, Snapshot};
pub use source::{Source, Staged};
