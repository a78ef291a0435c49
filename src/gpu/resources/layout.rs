//! The bindings and the vertex buffer that a generated shader expects.

use wgpu::{BindGroupLayoutEntry, BindingType, ShaderStages};

use crate::key::{Interface, ShaderKey};
use crate::wgsl::{self, DESTINATION_BINDING, Dimension, IMAGE_BINDING, Resource, TABLES_BINDING};

const ATTRIBUTE_BYTES: u64 = size_of::<glam::Vec4>() as u64;

/// A flat texture of colours, whose texels a shader loads.
pub const LOADED_TEXTURE: BindingType = BindingType::Texture {
    sample_type: wgpu::TextureSampleType::Float { filterable: false },
    view_dimension: wgpu::TextureViewDimension::D2,
    multisampled: false,
};

pub fn entry(binding: u32, visibility: ShaderStages, ty: BindingType) -> BindGroupLayoutEntry {
    BindGroupLayoutEntry { binding, visibility, ty, count: None }
}

pub fn uniform_entry(binding: u32, visibility: ShaderStages, has_dynamic_offset: bool) -> BindGroupLayoutEntry {
    entry(
        binding,
        visibility,
        BindingType::Buffer { ty: wgpu::BufferBindingType::Uniform, has_dynamic_offset, min_binding_size: None },
    )
}

/// As our own frames bind them: both storage buffers, and an image's texture, if any of these is read.
pub fn storage_entries(interface: &Interface) -> Vec<BindGroupLayoutEntry> {
    if !interface.has_storage_group() {
        return Vec::new();
    }
    let [tables, destination] = [true, !interface.writes_destination()].map(|read_only| BindingType::Buffer {
        ty: wgpu::BufferBindingType::Storage { read_only },
        has_dynamic_offset: false,
        min_binding_size: None,
    });
    let image = interface.has_image_texture().then_some((IMAGE_BINDING, LOADED_TEXTURE));
    let all = [(TABLES_BINDING, tables), (DESTINATION_BINDING, destination)].into_iter().chain(image);
    all.map(|(binding, ty)| entry(binding, ShaderStages::FRAGMENT, ty)).collect()
}

pub fn view_dimension(dimension: Dimension) -> wgpu::TextureViewDimension {
    match dimension {
        Dimension::Plane => wgpu::TextureViewDimension::D2,
        Dimension::Layers => wgpu::TextureViewDimension::D2Array,
        Dimension::Volume => wgpu::TextureViewDimension::D3,
    }
}

pub fn texture_entries(interface: &Interface) -> Vec<BindGroupLayoutEntry> {
    let mut entries = Vec::new();
    for (unit, lookup) in interface.lookups.iter().enumerate() {
        let sample_type = match lookup.is_filterable() {
            true => wgpu::TextureSampleType::Float { filterable: true },
            false => wgpu::TextureSampleType::Uint,
        };
        for (binding, _, resource) in wgsl::bindings(unit, lookup) {
            let ty = match resource {
                Resource::Texture(dimension) => {
                    BindingType::Texture { sample_type, view_dimension: view_dimension(dimension), multisampled: false }
                }
                Resource::Sampler => BindingType::Sampler(wgpu::SamplerBindingType::Filtering),
            };
            entries.push(entry(binding, ShaderStages::FRAGMENT, ty));
        }
    }
    entries
}

/// The entries of each bind group. With `streamed`, they are as our own frames bind them:
/// the uniforms at dynamic offsets and open to a vertex stage that passes them on, and both storage buffers if either is read.
pub fn layout_entries(key: &ShaderKey, streamed: bool) -> [Vec<BindGroupLayoutEntry>; 4] {
    let interface = &key.interface;
    let reads = [interface.reads_tables(), interface.needs_destination(), true];
    let mut storage = storage_entries(interface);
    storage.retain(|entry| streamed || reads[entry.binding as usize]);
    let vertex = interface.vertex.iter().map(|_| uniform_entry(0, ShaderStages::VERTEX, streamed)).collect();
    let readers = if streamed { ShaderStages::VERTEX_FRAGMENT } else { ShaderStages::FRAGMENT };
    [vec![uniform_entry(0, readers, streamed)], texture_entries(interface), storage, vertex]
}

pub fn vertex_attributes(key: &ShaderKey) -> Vec<wgpu::VertexAttribute> {
    let are_integers = match &key.interface.vertex {
        Some(vertex) => vec![false; vertex.slots.count()],
        None => [false]
            .into_iter()
            .chain(wgsl::prepared_attributes(&key.interface).iter().map(|varying| varying.is_integer))
            .collect(),
    };
    let attribute = |(shader_location, is_integer): (u32, bool)| wgpu::VertexAttribute {
        format: if is_integer { wgpu::VertexFormat::Uint32x4 } else { wgpu::VertexFormat::Float32x4 },
        offset: u64::from(shader_location) * ATTRIBUTE_BYTES,
        shader_location,
    };
    (0..).zip(are_integers).map(attribute).collect()
}

pub fn vertex_layout(attributes: &[wgpu::VertexAttribute]) -> wgpu::VertexBufferLayout<'_> {
    let array_stride = attributes.len() as u64 * ATTRIBUTE_BYTES;
    wgpu::VertexBufferLayout { array_stride, step_mode: wgpu::VertexStepMode::Vertex, attributes }
}

/// wgpu gives equal layouts one identity, so they need no cache of ours.
fn group_layout(device: &wgpu::Device, entries: &[BindGroupLayoutEntry]) -> wgpu::BindGroupLayout {
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: Some("texenv"), entries })
}

/// A layout of these bind groups, of which the empty ones are left out.
pub fn pipeline_layout(device: &wgpu::Device, groups: &[Vec<BindGroupLayoutEntry>]) -> wgpu::PipelineLayout {
    let used = groups.iter().rposition(|entries| !entries.is_empty()).map_or(0, |last| last + 1);
    let layouts: Vec<_> =
        groups[..used].iter().map(|entries| (!entries.is_empty()).then(|| group_layout(device, entries))).collect();
    device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label: Some("texenv"),
        bind_group_layouts: &layouts.iter().map(Option::as_ref).collect::<Vec<_>>(),
        immediate_size: 0,
    })
}

/// A bind group with one resource for each entry.
pub fn bind_group<'a>(
    device: &wgpu::Device,
    label: &str,
    layout: &[BindGroupLayoutEntry],
    resources: impl IntoIterator<Item = wgpu::BindingResource<'a>>,
) -> wgpu::BindGroup {
    let entries: Vec<_> = layout
        .iter()
        .zip(resources)
        .map(|(entry, resource)| wgpu::BindGroupEntry { binding: entry.binding, resource })
        .collect();
    device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: Some(label),
        layout: &group_layout(device, layout),
        entries: &entries,
    })
}
