//! Copies out of attachments that need a shader: to flip, resolve, convert, or reach depth and stencil.

use glam::{IVec2, Mat4, Vec4};
use rustc_hash::FxHashMap;

use super::Gpu;
use super::encode::operations;
use super::layout::{bind_group, group_layout, uniform_entry};
use crate::base::{Rect, lock};
use crate::state::surface::Surface;
use crate::wgsl;

/// An entry point of `shaders/blit.wgsl`. A `Color` blit takes one of the two before it where that does the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Plain,
    Expanded,
    Color,
    Depth,
    Stencil,
    Count,
}

/// `Blit` in `shaders/blit.wgsl`.
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(super) struct Settings {
    start: IVec2,
    step: IVec2,
    pub mixer: Mat4,
    pub offset: Vec4,
    samples: i32,
    rows: i32,
    /// 1 decodes sRGB, and -1 encodes it.
    pub conversion: i32,
    padding: i32,
}

impl Settings {
    /// Reads a rectangle in window coordinates, bottom row first.
    pub fn reading(surface: &Surface, rect: Rect) -> Self {
        let (y, step) = if surface.top_down { (surface.size[1] as i32 - 1 - rect.y, -1) } else { (rect.y, 1) };
        let (start, step, rows) = (IVec2::new(rect.x, y), IVec2::new(1, step), rect.height as i32);
        Self { start, step, mixer: Mat4::IDENTITY, offset: Vec4::ZERO, samples: 1, rows, conversion: 0, padding: 0 }
    }
}

/// The pipelines, by kind, whether the source is multisampled, and the target's format.
#[derive(Default)]
pub(super) struct Blitter(FxHashMap<(Kind, bool, wgpu::TextureFormat), wgpu::RenderPipeline>);

/// A copy that fills its whole target.
pub(super) struct Blit {
    pipeline: wgpu::RenderPipeline,
    group: wgpu::BindGroup,
    target: wgpu::TextureView,
}

impl Blit {
    pub fn new(gpu: &Gpu, kind: Kind, source: &wgpu::Texture, settings: Settings, target: &wgpu::Texture) -> Self {
        let (device, multisampled) = (gpu.device(), source.sample_count() > 1);
        let kind = match kind {
            Kind::Color if multisampled || settings.conversion != 0 => Kind::Color,
            Kind::Color if settings.mixer == Mat4::IDENTITY && settings.offset == Vec4::ZERO => Kind::Plain,
            Kind::Color => Kind::Expanded,
            other => other,
        };
        let (aspect, sample_type) = match kind {
            Kind::Stencil => (wgpu::TextureAspect::StencilOnly, wgpu::TextureSampleType::Uint),
            Kind::Depth => (wgpu::TextureAspect::DepthOnly, wgpu::TextureSampleType::Float { filterable: false }),
            _ => (wgpu::TextureAspect::All, wgpu::TextureSampleType::Float { filterable: false }),
        };
        let settings_entry = uniform_entry(1, wgpu::ShaderStages::VERTEX_FRAGMENT, false);
        let ty =
            wgpu::BindingType::Texture { sample_type, view_dimension: wgpu::TextureViewDimension::D2, multisampled };
        let entries = [
            wgpu::BindGroupLayoutEntry { binding: 0, visibility: wgpu::ShaderStages::FRAGMENT, ty, count: None },
            settings_entry,
        ];
        let mut blitter = lock(&gpu.0.blitter);
        let key = (kind, multisampled, target.format());
        let pipeline = blitter.0.entry(key).or_insert_with(|| build(device, key, &entries)).clone();

        let buffer = gpu.buffer("texenv blit", size_of::<Settings>(), wgpu::BufferUsages::UNIFORM);
        gpu.queue().write_buffer(
            &buffer,
            0,
            bytemuck::bytes_of(&Settings { samples: source.sample_count() as i32, ..settings }),
        );
        let view = source.create_view(&wgpu::TextureViewDescriptor {
            aspect,
            dimension: Some(wgpu::TextureViewDimension::D2),
            usage: Some(wgpu::TextureUsages::TEXTURE_BINDING),
            mip_level_count: Some(1),
            array_layer_count: Some(1),
            ..Default::default()
        });
        let group = bind_group(
            device,
            "texenv blit",
            &entries,
            [wgpu::BindingResource::TextureView(&view), buffer.as_entire_binding()],
        );
        Self { pipeline, group, target: target.create_view(&Default::default()) }
    }

    pub fn encode(&self, encoder: &mut wgpu::CommandEncoder) {
        let ops = operations(Some(wgpu::Color::TRANSPARENT));
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("texenv blit"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.target,
                depth_slice: None,
                resolve_target: None,
                ops,
            })],
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.group, &[]);
        pass.draw(0..3, 0..1);
    }
}

fn build(
    device: &wgpu::Device,
    (kind, multisampled, format): (Kind, bool, wgpu::TextureFormat),
    entries: &[wgpu::BindGroupLayoutEntry],
) -> wgpu::RenderPipeline {
    let scalar = if kind == Kind::Stencil { "u32" } else { "f32" };
    let (texture, index) = if multisampled { ("texture_multisampled_2d", "index") } else { ("texture_2d", "0") };
    let source = wgsl::blit(&format!("{texture}<{scalar}>"), &format!("vec4f(textureLoad(source, at, {index}))"));
    let label = Some("texenv blit");
    let module = &device
        .create_shader_module(wgpu::ShaderModuleDescriptor { label, source: wgpu::ShaderSource::Wgsl(source.into()) });
    let bind_group_layouts = &[Some(&group_layout(device, entries))];
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label,
        layout: Some(&device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label,
            bind_group_layouts,
            immediate_size: 0,
        })),
        vertex: wgpu::VertexState { module, entry_point: None, compilation_options: Default::default(), buffers: &[] },
        primitive: Default::default(),
        depth_stencil: None,
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(&format!("{kind:?}").to_lowercase()),
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        multiview_mask: None,
        cache: None,
    })
}
