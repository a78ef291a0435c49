//! A frame: recording and merging its draws, its copies and queries, and encoding it.

mod batches;
mod counters;
mod early_rasterization;
mod encode;
pub mod head_start;
mod joining;
mod logic_op;
pub mod objects;
mod overlap;
mod patches;
pub mod pixel_copies;
mod prepared;
mod queries;
pub mod read_ahead;
mod readback;
mod record;
pub mod rendered;
pub mod stencil_copies;
mod storage_groups;
mod stretch;
mod submit;
mod tiles;
mod transfers;

pub use batches::{StateId, Step};
pub use counters::Counters;
pub use prepared::Prepared;
pub use queries::Tally;
pub use readback::{Readback, Reader};
pub use record::Recorder;
pub use stretch::{Stretch, stretch};
pub use submit::Submitter;
