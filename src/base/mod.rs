//! What every layer needs: errors, and the mapping between GL's numbers and Rust's types.

#[macro_use]
mod error;
#[macro_use]
mod token;
#[macro_use]
mod parameter;
mod cache;
mod element;
mod memory;
mod rect;
mod scalar;
mod value;

pub use cache::Cache;
pub use element::{Element, NormalizedElement};
pub use error::{Error, ErrorCode, Result};
pub use memory::{BackendSlot, lock, try_filled};
pub use parameter::{Decode, RawValues, Rgba};
pub use rect::Rect;
pub use scalar::{NumberKind, Scalar};
pub use value::Value;
