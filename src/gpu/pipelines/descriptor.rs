//! From a pipeline key to a wgpu render pipeline.

use super::COUNTER_FORMAT;
use crate::gpu::resources::{layout_entries, pipeline_layout, vertex_attributes, vertex_layout};
use crate::key::{PipelineKey, ShaderKey};
use crate::state::fragment::{BlendEquation, BlendFactor, BlendFactors, CompareFunc, StencilOp};
use crate::state::raster::Winding;

/// What a pipeline must know of the attachments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Formats {
    pub color: Option<wgpu::TextureFormat>,
    pub depth: Option<wgpu::TextureFormat>,
    pub samples: u32,
}

impl Formats {
    /// Whether every device can blend into the colours.
    pub(super) fn always_blend(self) -> bool {
        matches!(self.color, Some(wgpu::TextureFormat::Rgba8Unorm | wgpu::TextureFormat::Bgra8Unorm))
    }
}

pub(super) fn build(
    device: &wgpu::Device,
    shader: &ShaderKey,
    module: &wgpu::ShaderModule,
    key: &PipelineKey,
    formats: Formats,
) -> wgpu::RenderPipeline {
    let layout = pipeline_layout(device, &layout_entries(shader, true));
    let attributes = vertex_attributes(shader);
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(if shader.chain.is_some() { "texenv specialised" } else { "texenv general" }),
        layout: Some(&layout),
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[Some(vertex_layout(&attributes))],
        },
        primitive: primitive(key),
        depth_stencil: formats.depth.map(|format| depth_stencil(key, format)),
        multisample: wgpu::MultisampleState {
            count: formats.samples,
            mask: !u64::from(key.dropped_samples),
            alpha_to_coverage_enabled: key.alpha_to_coverage && formats.color.is_some(),
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &targets(shader, key, formats.color),
        }),
        multiview_mask: None,
        cache: None,
    })
}

fn primitive(key: &PipelineKey) -> wgpu::PrimitiveState {
    let (winding, culled) = key.facing.unwrap_or((Winding::Ccw, [false; 2]));
    wgpu::PrimitiveState {
        topology: if key.dots { wgpu::PrimitiveTopology::PointList } else { wgpu::PrimitiveTopology::TriangleList },
        front_face: if winding == Winding::Ccw { wgpu::FrontFace::Ccw } else { wgpu::FrontFace::Cw },
        cull_mode: culled
            .iter()
            .position(|&is_culled| is_culled)
            .map(|side| [wgpu::Face::Front, wgpu::Face::Back][side]),
        ..Default::default()
    }
}

fn depth_stencil(key: &PipelineKey, format: wgpu::TextureFormat) -> wgpu::DepthStencilState {
    let (func, writes) = key.depth.unwrap_or((CompareFunc::Always, false));
    let stencil = key.stencil.map(|stencil| {
        let [front, back] = stencil.faces.map(|(func, ops)| {
            let [fail_op, depth_fail_op, pass_op] = ops.map(stencil_operation);
            wgpu::StencilFaceState { compare: compare_function(func), fail_op, depth_fail_op, pass_op }
        });
        wgpu::StencilState { front, back, read_mask: stencil.read_mask.into(), write_mask: stencil.write_mask.into() }
    });
    wgpu::DepthStencilState {
        format,
        depth_write_enabled: Some(writes),
        depth_compare: Some(compare_function(func)),
        stencil: stencil.unwrap_or_default(),
        bias: wgpu::DepthBiasState {
            constant: key.depth_bias.constant,
            slope_scale: f32::from_bits(key.depth_bias.slope),
            clamp: 0.0,
        },
    }
}

fn targets(
    shader: &ShaderKey,
    key: &PipelineKey,
    format: Option<wgpu::TextureFormat>,
) -> Vec<Option<wgpu::ColorTargetState>> {
    use wgpu::ColorWrites as Writes;
    let channels = [Writes::RED, Writes::GREEN, Writes::BLUE, Writes::ALPHA].into_iter().zip(key.color_mask);
    let mask: Writes = channels.filter_map(|(channel, writes)| writes.then_some(channel)).collect();
    let color = |output: usize| {
        format.map(|format| wgpu::ColorTargetState {
            format,
            blend: key.blend.map(|blend| wgpu::BlendState {
                color: blend_component(blend.rgb, blend.equations[0]),
                alpha: blend_component(blend.alpha, blend.equations[1]),
            }),
            write_mask: if key.keeps_alpha[output] { mask - Writes::ALPHA } else { mask },
        })
    };
    let sum = blend_component([BlendFactor::One; 2], BlendEquation::Add);
    let counter = wgpu::ColorTargetState {
        format: COUNTER_FORMAT,
        blend: Some(wgpu::BlendState { color: sum, alpha: sum }),
        write_mask: if key.counts { Writes::RED } else { Writes::empty() },
    };
    let outputs = shader.interface.outputs;
    [Some(color(0)), outputs.second.then(|| color(1)), outputs.counter.then_some(Some(counter))]
        .into_iter()
        .flatten()
        .collect()
}

fn blend_component(factors: BlendFactors, equation: BlendEquation) -> wgpu::BlendComponent {
    use wgpu::{BlendFactor as To, BlendOperation};
    let [src_factor, dst_factor] = factors.map(|factor| match factor {
        BlendFactor::Zero => To::Zero,
        BlendFactor::One => To::One,
        BlendFactor::SrcColor => To::Src,
        BlendFactor::OneMinusSrcColor => To::OneMinusSrc,
        BlendFactor::SrcAlpha => To::SrcAlpha,
        BlendFactor::OneMinusSrcAlpha => To::OneMinusSrcAlpha,
        BlendFactor::DstAlpha => To::DstAlpha,
        BlendFactor::OneMinusDstAlpha => To::OneMinusDstAlpha,
        BlendFactor::DstColor => To::Dst,
        BlendFactor::OneMinusDstColor => To::OneMinusDst,
        BlendFactor::SrcAlphaSaturate => To::SrcAlphaSaturated,
        BlendFactor::ConstantColor | BlendFactor::ConstantAlpha => To::Constant,
        BlendFactor::OneMinusConstantColor | BlendFactor::OneMinusConstantAlpha => To::OneMinusConstant,
    });
    let operation = match equation {
        BlendEquation::Add => BlendOperation::Add,
        BlendEquation::Subtract => BlendOperation::Subtract,
        BlendEquation::ReverseSubtract => BlendOperation::ReverseSubtract,
        BlendEquation::Min => BlendOperation::Min,
        BlendEquation::Max => BlendOperation::Max,
    };
    wgpu::BlendComponent { src_factor, dst_factor, operation }
}

fn compare_function(func: CompareFunc) -> wgpu::CompareFunction {
    use wgpu::CompareFunction as To;
    match func {
        CompareFunc::Never => To::Never,
        CompareFunc::Less => To::Less,
        CompareFunc::Equal => To::Equal,
        CompareFunc::Lequal => To::LessEqual,
        CompareFunc::Greater => To::Greater,
        CompareFunc::NotEqual => To::NotEqual,
        CompareFunc::Gequal => To::GreaterEqual,
        CompareFunc::Always => To::Always,
    }
}

fn stencil_operation(op: StencilOp) -> wgpu::StencilOperation {
    use wgpu::StencilOperation as To;
    match op {
        StencilOp::Zero => To::Zero,
        StencilOp::Invert => To::Invert,
        StencilOp::Keep => To::Keep,
        StencilOp::Replace => To::Replace,
        StencilOp::Incr => To::IncrementClamp,
        StencilOp::Decr => To::DecrementClamp,
        StencilOp::IncrWrap => To::IncrementWrap,
        StencilOp::DecrWrap => To::DecrementWrap,
    }
}
