//! The benchmark's frames as a wgpu programmer would write them: one pipeline, one bind group, one draw.

use texenv::wgpu::{self, util::DeviceExt};

use crate::frames::{Quad, SIDE, TEXTURE_SIDE, texels};

pub struct ByHand {
    device: wgpu::Device,
    queue: wgpu::Queue,
    units: usize,
    target: wgpu::TextureView,
    pipeline: wgpu::RenderPipeline,
    textures: wgpu::BindGroup,
    vertices: wgpu::Buffer,
    indices: wgpu::Buffer,
    scratch: Vec<f32>,
}

fn source(units: usize) -> String {
    let each = |line: &dyn Fn(usize) -> String| (0..units).map(line).collect::<String>();
    let coords = each(&|unit| format!("@location({}) coords{unit}: vec2f, ", unit + 2));
    let textures = each(&|unit| format!("@group(0) @binding({}) var texture{unit}: texture_2d<f32>;", unit + 1));
    let passed = each(&|unit| format!(", in.coords{unit}"));
    let product = each(&|unit| format!(" * textureSample(texture{unit}, linear, in.coords{unit})"));
    format!(
        "struct Vertex {{ @location(0) position: vec2f, @location(1) color: vec4f, {coords} }}
         struct Fragment {{ @builtin(position) position: vec4f, @location(1) color: vec4f, {coords} }}
         @group(0) @binding(0) var linear: sampler;
         {textures}
         @vertex fn vertex(in: Vertex) -> Fragment {{
             return Fragment(vec4f(in.position * 2.0 / {SIDE}.0 - 1.0, 0.0, 1.0), in.color{passed});
         }}
         @fragment fn fragment(in: Fragment) -> @location(0) vec4f {{ return in.color{product}; }}"
    )
}

fn square(side: u32, usage: wgpu::TextureUsages) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width: side, height: side, depth_or_array_layers: 1 },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Rgba8Unorm,
        usage,
        view_formats: &[],
    }
}

fn pipeline(device: &wgpu::Device, units: usize, blends: bool) -> wgpu::RenderPipeline {
    let source = wgpu::ShaderSource::Wgsl(source(units).into());
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
    let mut attributes = wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32x4].to_vec();
    let format = wgpu::VertexFormat::Float32x2;
    attributes.extend((0..units as u32).map(|unit| wgpu::VertexAttribute {
        format,
        offset: 24 + 8 * u64::from(unit),
        shader_location: unit + 2,
    }));
    let layout = wgpu::VertexBufferLayout {
        array_stride: 24 + 8 * units as u64,
        step_mode: Default::default(),
        attributes: &attributes,
    };
    let over = wgpu::BlendState::ALPHA_BLENDING.color;
    let blend = blends.then_some(wgpu::BlendState { color: over, alpha: over });
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[Some(layout)],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(wgpu::ColorTargetState { blend, ..wgpu::TextureFormat::Rgba8Unorm.into() })],
        }),
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}

impl ByHand {
    pub fn new(gpu: &texenv::Gpu, units: usize, blends: bool, quads: usize) -> Self {
        let (device, queue) = (gpu.device().clone(), gpu.queue().clone());
        let pipeline = pipeline(&device, units, blends);
        let (filter, repeat) = (wgpu::FilterMode::Linear, wgpu::AddressMode::Repeat);
        let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: filter,
            min_filter: filter,
            address_mode_u: repeat,
            address_mode_v: repeat,
            ..Default::default()
        });
        let image = square(TEXTURE_SIDE, wgpu::TextureUsages::TEXTURE_BINDING);
        let upload = |unit| device.create_texture_with_data(&queue, &image, Default::default(), &texels(unit));
        let views: Vec<_> = (0..units).map(|unit| upload(unit).create_view(&Default::default())).collect();
        let resources = [wgpu::BindingResource::Sampler(&sampler)]
            .into_iter()
            .chain(views.iter().map(wgpu::BindingResource::TextureView));
        let entries: Vec<_> =
            (0..).zip(resources).map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource }).collect();
        let layout = &pipeline.get_bind_group_layout(0);
        let buffer = |contents: &[u8], usage| {
            device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
        };
        let indices: Vec<u16> =
            (0..quads as u16).flat_map(|quad| [0, 1, 2, 0, 2, 3].map(|corner| 4 * quad + corner)).collect();
        Self {
            units,
            target: device
                .create_texture(&square(SIDE, wgpu::TextureUsages::RENDER_ATTACHMENT))
                .create_view(&Default::default()),
            textures: device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries: &entries }),
            vertices: buffer(
                &vec![0; 4 * quads * (24 + 8 * units)],
                wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::COPY_DST,
            ),
            indices: buffer(bytemuck::cast_slice(&indices), wgpu::BufferUsages::INDEX),
            scratch: Vec::new(),
            pipeline,
            device,
            queue,
        }
    }

    pub fn frame(&mut self, quads: &[Quad]) {
        self.scratch.clear();
        for quad in quads {
            for (position, coords) in quad.corners() {
                self.scratch.extend(position);
                self.scratch.extend(quad.color);
                (0..self.units).for_each(|_| self.scratch.extend(coords));
            }
        }
        self.queue.write_buffer(&self.vertices, 0, bytemuck::cast_slice(&self.scratch));
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let target = wgpu::RenderPassColorAttachment {
            view: &self.target,
            depth_slice: None,
            resolve_target: None,
            ops: Default::default(),
        };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(target)],
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.textures, &[]);
        pass.set_vertex_buffer(0, self.vertices.slice(..));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint16);
        pass.draw_indexed(0..6 * quads.len() as u32, 0, 0..1);
        drop(pass);
        self.queue.submit([encoder.finish()]);
        self.device.poll(wgpu::PollType::wait_indefinitely()).expect("the device works");
    }
}
