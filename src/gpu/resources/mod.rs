//! What lives in the device's memory: textures, samplers, meshes, and the stream that carries a frame.

pub mod arrays;
mod attachment;
mod bindings;
mod byte_order;
mod export;
mod layout;
pub mod meshes;
mod sampled;
mod shedding;
mod staging;
mod stream;
pub mod textures;
pub mod upload;

pub use attachment::{Attachment, extent, pitch_of};
pub use bindings::Bindings;
pub use byte_order::{color_format, is_bgra, swap_red_and_blue};
pub use export::{ShaderTexture, shader_textures};
pub use layout::{
    LOADED_TEXTURE, bind_group, entry, layout_entries, pipeline_layout, storage_entries, uniform_entry,
    vertex_attributes, vertex_layout,
};
pub use sampled::{GpuTexture, Ledger, Receipt};
pub use stream::{Contents, Filling, Stream, Streams, Upload, Values};

/// What making resources has cost a context.
#[derive(Debug, Default)]
pub struct Traffic {
    /// The bytes that have been sent to the GPU.
    pub uploaded: u64,
    /// Memory that only a submission frees: uploads, temporary textures and objects that may since have been deleted.
    pub held: usize,
    pub staging: staging::Staging,
}
