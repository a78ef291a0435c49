//! The paths that only a software driver takes, each with its reason. None changes a pixel.

use wgpu::Features;

use super::{GpuOptions, IN_BROWSER};

const TIMESTAMPS: Features = Features::TIMESTAMP_QUERY.union(Features::TIMESTAMP_QUERY_INSIDE_PASSES);

/// All are off on a GPU, in a browser, and on any device with [`GpuOptions::software_paths`] off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SoftwarePaths {
    /// Fragments get their uniform values as flat varyings. Lavapipe gathers a uniform anew for every lane.
    pub uniforms_as_varyings: bool,
    /// A long pass writes timestamps, at which lavapipe starts to rasterise while it still transforms vertices.
    pub early_rasterization: bool,
    /// A frame is written into a mapped buffer, which spares the driver a copy.
    pub mapped_stream: bool,
    /// The pixels of images and bitmaps reach fragments in a texture. Lavapipe loads from a buffer lane by lane.
    pub images_as_texture: bool,
    /// Runs of draws that differ only in a small texture read an array of those, and become one draw call.
    pub texture_arrays: bool,
    /// The CPU gives up the texels of a texture that has never changed, since the driver's are in the same memory.
    pub textures_held_once: bool,
    /// A large image of stencil indices, or of colours that no fragment operation touches, is copied into place.
    pub images_by_copies: bool,
    /// A small change to a large texture in use is written between two passes, where a GPU gets a spare copy.
    pub patches_between_passes: bool,
    /// An occlusion query is the driver's own. Lavapipe counts exactly, though WebGPU does not promise that.
    pub native_queries: bool,
    /// Depth and stencil are not cleared until something has written them. Many programs never do.
    pub lazy_depth_clears: bool,
    /// A BGRA framebuffer always has a depth attachment. Without one, lavapipe draws pairs of triangles as
    /// rectangles, which it rounds in another way.
    pub depth_beside_bgra: bool,
    /// No pipeline is built in the background. The driver compiles at the first draw, whoever built it.
    pub compiles_in_place: bool,
    /// A long shader always blends, if only by one and zero. Lavapipe compiles one that does not a second time.
    pub blends_long_shaders: bool,
    /// If a program waits for each frame, the driver draws its first parts while the rest is recorded.
    pub head_start: bool,
    /// While waits are short they poll before they sleep, since waking a core can take longer than a small frame.
    pub polling_waits: bool,
    /// The C library shows frames through shared memory, from a thread of its own. Lavapipe would present by waiting
    /// for the frame and writing it to the X socket. `Gpu::uses_software_paths` tells it so.
    pub shared_memory_presenting: bool,
}

impl SoftwarePaths {
    /// The optional features to ask an adapter for.
    pub(super) fn features(adapter: &wgpu::Adapter, options: GpuOptions) -> Features {
        match apply_to(&adapter.get_info(), options) {
            true => adapter.features() & (TIMESTAMPS | Features::MAPPABLE_PRIMARY_BUFFERS),
            false => Features::empty(),
        }
    }

    /// A host's device keeps the plain shaders, and its features are the host's to use.
    pub(super) fn new(device: &wgpu::Device, is_ours: bool, options: GpuOptions) -> Self {
        if !apply_to(&device.adapter_info(), options) {
            return Self::default();
        }
        let has = |features| is_ours && device.features().contains(features);
        Self {
            uniforms_as_varyings: is_ours,
            early_rasterization: has(TIMESTAMPS),
            mapped_stream: has(Features::MAPPABLE_PRIMARY_BUFFERS),
            // Each of 16 units may have a texture and a detail.
            images_as_texture: is_ours && device.limits().max_sampled_textures_per_shader_stage > 32,
            texture_arrays: is_ours,
            textures_held_once: is_ours,
            images_by_copies: true,
            patches_between_passes: true,
            native_queries: has(Features::MAPPABLE_PRIMARY_BUFFERS) && device.adapter_info().driver == "llvmpipe",
            lazy_depth_clears: true,
            depth_beside_bgra: true,
            compiles_in_place: true,
            blends_long_shaders: true,
            head_start: true,
            polling_waits: true,
            shared_memory_presenting: true,
        }
    }
}

fn apply_to(adapter: &wgpu::AdapterInfo, options: GpuOptions) -> bool {
    options.software_paths && adapter.device_type == wgpu::DeviceType::Cpu && !IN_BROWSER
}
