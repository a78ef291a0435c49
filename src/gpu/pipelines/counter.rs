//! The two steps that end an occlusion query: summing areas of the counter attachment, and zeroing them.

use super::{draw_quad, module, operations, quad};
use crate::base::Rect;
use crate::gpu::device::Device;
use crate::gpu::resources::{Attachment, bind_group, entry, pipeline_layout, uniform_entry};
use crate::wgsl;

/// The one format that every device can blend and multisample. It counts up to 2048 fragments a sample.
pub const COUNTER_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::R16Float;
/// The areas that one dispatch sums.
pub const MAX_COUNTED_AREAS: usize = 64;
/// The columns of a workgroup, and the rows of each of its invocations.
const TILE: u32 = 64;

/// For a counter attachment with one number of samples.
#[derive(Clone)]
pub struct CounterPipelines {
    device: wgpu::Device,
    entries: Vec<wgpu::BindGroupLayoutEntry>,
    sum: wgpu::ComputePipeline,
    zero: wgpu::RenderPipeline,
    /// A word for each area.
    pub totals: wgpu::Buffer,
}

impl CounterPipelines {
    pub fn new(device: &Device, samples: u32) -> Self {
        use wgpu::{BindingType, BufferUsages, ShaderStages};
        let (raw, label) = (&device.raw, Some("texenv counter"));
        let module = &module(raw, "texenv counter", wgsl::counter(samples, MAX_COUNTED_AREAS, TILE));
        let counts = BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: false },
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: samples > 1,
        };
        let ty = wgpu::BufferBindingType::Storage { read_only: false };
        let entries = vec![
            entry(0, ShaderStages::COMPUTE, counts),
            uniform_entry(1, ShaderStages::COMPUTE, false),
            entry(
                2,
                ShaderStages::COMPUTE,
                BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None },
            ),
        ];
        let sum = raw.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label,
            layout: Some(&pipeline_layout(raw, std::slice::from_ref(&entries))),
            module,
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        });
        let zero = raw.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label,
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[],
            },
            primitive: quad(),
            depth_stencil: None,
            multisample: wgpu::MultisampleState { count: samples, ..Default::default() },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(COUNTER_FORMAT.into())],
            }),
            multiview_mask: None,
            cache: None,
        });
        let totals =
            device.buffer("texenv totals", 4 * MAX_COUNTED_AREAS, BufferUsages::STORAGE | BufferUsages::COPY_SRC);
        Self { device: raw.clone(), entries, sum, zero, totals }
    }

    /// Leaves the sum of each area in `totals`. `listed` holds the areas too, as four words each.
    pub fn sum(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        counts: &Attachment,
        areas: &[Rect],
        listed: wgpu::BindingResource<'_>,
    ) {
        let resources = [wgpu::BindingResource::TextureView(&counts.view), listed, self.totals.as_entire_binding()];
        let group = bind_group(&self.device, "texenv counter", &self.entries, resources);
        let [across, up] =
            [0, 1].map(|axis| areas.iter().map(|area| area.size()[axis].div_ceil(TILE)).max().unwrap_or(0));
        encoder.clear_buffer(&self.totals, 0, None);
        let label = Some("texenv counter");
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor { label, ..Default::default() });
        pass.set_pipeline(&self.sum);
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups(across, up, areas.len() as u32);
    }

    pub fn zero(&self, encoder: &mut wgpu::CommandEncoder, counts: &Attachment, areas: &[Rect]) {
        let (view, ops) = (&counts.view, operations(None));
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("texenv counter"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view,
                depth_slice: None,
                resolve_target: None,
                ops,
            })],
            ..Default::default()
        });
        pass.set_pipeline(&self.zero);
        areas.iter().for_each(|&area| draw_quad(&mut pass, area, 0));
    }
}
