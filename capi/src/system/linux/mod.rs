//! Processes and threads on Linux.

pub mod exit;
mod fork;
pub mod threads;

pub use fork::Global;
