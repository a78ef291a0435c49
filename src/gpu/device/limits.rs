//! What a context can offer on a device.

use crate::state::limits::{Limits, MAX_UNITS};

pub(super) fn offered(device: &wgpu::Limits, features: wgpu::Features, adapter: &wgpu::AdapterInfo) -> Limits {
    let full = Limits::FULL;
    // Each unit may have a detail texture; colours, fog, clipping and images take up to eight more variables.
    let units = [
        device.max_sampled_textures_per_shader_stage / 2,
        device.max_samplers_per_shader_stage,
        device.max_inter_stage_shader_variables.saturating_sub(8),
        device.max_vertex_attributes.saturating_sub(6),
    ];
    // Half the device's sizes leave room for borders, and a quarter for stacked levels.
    let texture_size_3d = full.texture_size_3d.min(device.max_texture_dimension_3d / 4);
    let texture_units = units.into_iter().fold(MAX_UNITS as u32, u32::min).max(1);
    Limits {
        texture_units,
        texture_size: full.texture_size.min(device.max_texture_dimension_2d / 2),
        texture_size_3d,
        texture_size_4d: if texture_size_3d >= 256 { full.texture_size_4d } else { 32 },
        framebuffer_size: full.framebuffer_size.min(device.max_texture_dimension_2d),
        has_detail_samplers: device.max_samplers_per_shader_stage >= 2 * texture_units,
        has_border_samplers: features.contains(wgpu::Features::ADDRESS_MODE_CLAMP_TO_BORDER),
        subpixel_bits: subpixel_bits(adapter),
    }
}

/// wgpu does not tell. Direct3D demands 8, and so do the drivers of these vendors. Vulkan promises only 4.
fn subpixel_bits(adapter: &wgpu::AdapterInfo) -> u32 {
    const AMD_NVIDIA_MESA: [u32; 3] = [0x1002, 0x10DE, 0x1_0005];
    if adapter.backend == wgpu::Backend::Dx12 || AMD_NVIDIA_MESA.contains(&adapter.vendor) { 8 } else { 4 }
}
