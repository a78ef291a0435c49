//! Copies that need a shader: to flip, scale, resolve or convert, or to reach depth and stencil.

use std::sync::{Mutex, OnceLock};

use glam::{Mat4, Vec2, Vec4};

use super::{Formats, draw_quad, module, operations, quad};
use crate::base::{Cache, Rect, Result, lock};
use crate::gpu::device::Device;
use crate::gpu::resources::{Attachment, LOADED_TEXTURE, bind_group, entry, pipeline_layout, uniform_entry};
use crate::state::surface::Surface;
use crate::wgsl;

/// What a blit reads of its source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Load {
    Color,
    Depth,
    Stencil,
    /// Words that are the bits of a float.
    FloatWord,
    /// The upper 24 bits of each word, as a depth.
    PackedDepth,
    /// The lower 8 bits of each word.
    PackedStencil,
}

/// What a blit writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Store {
    Color,
    /// Colours through a linear filter.
    Filtered,
    /// The mean of each two by two colours.
    Halved,
    /// Colours as 16-bit integers.
    Deep,
    /// Colours and stencil indices through the request's table.
    MappedColor,
    MappedDeep,
    MappedIndex,
    /// Stencil indices, with the bits that the settings' offset has taken from an image in the table's place.
    MergedIndex,
    FloatWord,
    /// As [`FloatWord`](Self::FloatWord) and [`Index`](Self::Index), with four pixels of a row to a texel.
    FloatWords,
    Indices,
    /// The four bytes of a float, as a colour.
    FloatBytes,
    PackedDepth,
    /// A stencil index as a word.
    Index,
    Depth,
    /// These bits of the stencil buffer.
    Stencil(u8),
}

/// `Blit` in `shaders/blit.wgsl`.
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct BlitSettings {
    /// The place in the source is the place in the target times `step` plus `start`.
    pub start: Vec2,
    pub step: Vec2,
    /// A value becomes `mixer` times it plus `offset`.
    pub mixer: Mat4,
    pub offset: Vec4,
    /// The source's texels end here.
    pub end: Vec2,
    samples: i32,
    /// 1 decodes sRGB, and -1 encodes it.
    pub conversion: i32,
}

impl BlitSettings {
    /// Reads a surface, bottom row first, so that its pixel `from` lands on the texel `to`.
    pub fn reading(surface: &Surface, from: [i32; 2], to: [i32; 2]) -> Self {
        let shift = Vec2::new(from[0] as f32 - to[0] as f32, from[1] as f32 - to[1] as f32);
        let (scale, offset) = surface.texel_scale_and_offset();
        let (start, end) = (shift * scale + offset, surface.extent());
        Self { start, step: scale, mixer: Mat4::IDENTITY, offset: Vec4::ZERO, end, samples: 1, conversion: 0 }
    }
}

#[derive(Clone, Copy)]
pub struct BlitRequest<'a> {
    pub source: &'a Attachment,
    pub load: Load,
    pub store: Store,
    pub settings: BlitSettings,
    /// What each byte becomes, for the stores that map.
    pub table: Option<&'a Attachment>,
    /// The texels of the target that are written.
    pub area: Rect,
}

impl BlitRequest<'_> {
    /// The cheapest function of `shaders/blit.wgsl` that does it.
    fn entry_point(&self) -> &'static str {
        let BlitSettings { mixer, offset, conversion, .. } = self.settings;
        match self.store {
            Store::Color if self.source.samples() > 1 || conversion != 0 => "color",
            Store::Color if mixer == Mat4::IDENTITY && offset == Vec4::ZERO => "plain",
            Store::Color => "expanded",
            Store::Filtered => "filtered",
            Store::Halved => "halved",
            Store::Deep => "deep",
            Store::MappedColor => "mapped_color",
            Store::MappedDeep => "mapped_deep",
            Store::MappedIndex => "mapped_index",
            Store::MergedIndex => "merged_index",
            Store::FloatWord => "float_word",
            Store::FloatWords => "float_words",
            Store::Indices => "indices",
            Store::FloatBytes => "float_bytes",
            Store::PackedDepth => "packed_depth",
            Store::Index => "index",
            Store::Depth => "depth",
            Store::Stencil(_) => "stencil_bit",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    entry_point: &'static str,
    load: Load,
    multisampled: bool,
    /// With one bit at most for stencil, since a pipeline fixes the write mask.
    store: Store,
    formats: Formats,
}

type SettingsWords = [u32; size_of::<BlitSettings>() / 4];

/// What the blits of one device share.
pub struct Blitter {
    pipelines: Mutex<Cache<Key, wgpu::RenderPipeline>>,
    /// A blit that comes every frame finds its settings on the GPU.
    settings: Mutex<Cache<SettingsWords, wgpu::Buffer>>,
    sampler: OnceLock<wgpu::Sampler>,
}

impl Default for Blitter {
    fn default() -> Self {
        Self { pipelines: Mutex::new(Cache::new(256)), settings: Mutex::new(Cache::new(256)), sampler: OnceLock::new() }
    }
}

impl Blitter {
    /// A blit into one attachment, for [`Blit::encode`].
    pub fn blit_into(&self, device: &Device, request: BlitRequest<'_>, target: &Attachment) -> Result<Blit> {
        let (format, samples) = (Some(target.format()), target.samples());
        let (color, depth) = if target.format().has_color_aspect() { (format, None) } else { (None, format) };
        self.blit(device, request, Formats { color, depth, samples })
    }

    /// A blit inside a pass of these formats, for [`Blit::draw`].
    pub fn blit(&self, device: &Device, request: BlitRequest<'_>, formats: Formats) -> Result<Blit> {
        let BlitRequest { source, load, store, settings, table, area } = request;
        let key = Key { entry_point: request.entry_point(), load, multisampled: source.samples() > 1, store, formats };
        // A shader cannot write stencil. So all bits are zeroed, and then each is set where the shader lets it be.
        let keys: Vec<_> = match store {
            Store::Stencil(mask) => {
                let bits = (0..8).filter(|bit| mask >> bit & 1 != 0);
                let zeroing = (Key { entry_point: "nothing", ..key }, None);
                let setting = bits.map(|bit| (Key { store: Store::Stencil(1 << bit), ..key }, Some(bit)));
                [zeroing].into_iter().chain(setting).collect()
            }
            _ => vec![(key, None)],
        };
        let pipeline = |key: Key| lock(&self.pipelines).get_or_try(&key, || device.guarded(|| build(&device.raw, key)));
        let draws = keys.into_iter().map(|(key, bit)| Ok((pipeline(key)?, bit))).collect::<Result<_>>()?;
        let words: SettingsWords = bytemuck::cast(BlitSettings { samples: source.samples() as i32, ..settings });
        let new_buffer =
            || device.filled_buffer("texenv blit", bytemuck::bytes_of(&words), wgpu::BufferUsages::UNIFORM);
        let buffer = lock(&self.settings).get_or_try(&words, || device.guarded(new_buffer))?;
        let group = device.guarded(|| {
            let view = source.texture().create_view(&wgpu::TextureViewDescriptor {
                aspect: match load {
                    Load::Depth => wgpu::TextureAspect::DepthOnly,
                    Load::Stencil => wgpu::TextureAspect::StencilOnly,
                    _ => wgpu::TextureAspect::All,
                },
                dimension: Some(wgpu::TextureViewDimension::D2),
                usage: Some(wgpu::TextureUsages::TEXTURE_BINDING),
                base_mip_level: source.level,
                mip_level_count: Some(1),
                base_array_layer: source.layer,
                array_layer_count: Some(1),
                ..Default::default()
            });
            let third = match table {
                Some(table) => wgpu::BindingResource::TextureView(&table.view),
                None => wgpu::BindingResource::Sampler(self.sampler(device)),
            };
            let resources = [wgpu::BindingResource::TextureView(&view), buffer.as_entire_binding(), third];
            bind_group(&device.raw, "texenv blit", &entries(key), resources)
        })?;
        Ok(Blit { draws, group, area })
    }

    fn sampler(&self, device: &Device) -> &wgpu::Sampler {
        self.sampler.get_or_init(|| {
            let (label, linear) = (Some("texenv blit"), wgpu::FilterMode::Linear);
            let descriptor =
                wgpu::SamplerDescriptor { label, mag_filter: linear, min_filter: linear, ..Default::default() };
            device.raw.create_sampler(&descriptor)
        })
    }
}

/// A copy that is ready to be recorded.
pub struct Blit {
    /// Each with the stencil bit that it sets, if any.
    draws: Vec<(wgpu::RenderPipeline, Option<u32>)>,
    group: wgpu::BindGroup,
    area: Rect,
}

impl Blit {
    /// Draws within a rectangle of the attachments. The pass's scissor must cover it.
    pub fn draw(&self, pass: &mut wgpu::RenderPass<'_>, clip: Rect) {
        let area = self.area.intersection(clip);
        if area.is_empty() {
            return;
        }
        pass.set_bind_group(0, &self.group, &[]);
        for (pipeline, bit) in &self.draws {
            pass.set_pipeline(pipeline);
            pass.set_stencil_reference(bit.map_or(0, |_| u8::MAX.into()));
            // The shader tells the bit from the quad's number.
            draw_quad(pass, area, bit.unwrap_or(0));
        }
    }

    /// Draws in a pass of its own. Unless it `keeps` the other colours of the target, they become black.
    pub fn encode(&self, encoder: &mut wgpu::CommandEncoder, target: &Attachment, keeps: bool) {
        let (view, is_color) = (&target.view, target.format().has_color_aspect());
        let ops = operations((!keeps).then_some(wgpu::Color::BLACK));
        let color = wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
        let (depth_ops, stencil_ops) = (Some(operations(None)), Some(operations(None)));
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("texenv blit"),
            color_attachments: &[is_color.then_some(color)],
            depth_stencil_attachment: (!is_color).then_some(wgpu::RenderPassDepthStencilAttachment {
                view,
                depth_ops,
                stencil_ops,
            }),
            ..Default::default()
        });
        self.draw(&mut pass, Rect::of_size(target.size()));
    }
}

fn entries(Key { load, multisampled, store, .. }: Key) -> Vec<wgpu::BindGroupLayoutEntry> {
    use wgpu::{BindingType, ShaderStages};
    let filterable = store == Store::Filtered;
    let sample_type = match load {
        Load::Color | Load::Depth => wgpu::TextureSampleType::Float { filterable },
        _ => wgpu::TextureSampleType::Uint,
    };
    let texture = BindingType::Texture { sample_type, view_dimension: wgpu::TextureViewDimension::D2, multisampled };
    let third = match store {
        Store::Filtered => Some(BindingType::Sampler(wgpu::SamplerBindingType::Filtering)),
        Store::MappedColor | Store::MappedDeep | Store::MappedIndex | Store::MergedIndex => Some(LOADED_TEXTURE),
        _ => None,
    };
    let always = [entry(0, ShaderStages::FRAGMENT, texture), uniform_entry(1, ShaderStages::VERTEX_FRAGMENT, false)];
    always.into_iter().chain(third.map(|ty| entry(2, ShaderStages::FRAGMENT, ty))).collect()
}

fn build(device: &wgpu::Device, key: Key) -> wgpu::RenderPipeline {
    let Key { entry_point, load, multisampled, store, formats } = key;
    let (scalar, value) = match load {
        Load::Color | Load::Depth => ("f32", "stored"),
        Load::Stencil => ("u32", "vec4f(stored)"),
        Load::FloatWord => ("u32", "bitcast<vec4f>(stored)"),
        Load::PackedDepth => ("u32", "vec4f(stored >> vec4u(8u)) / 16777215.0"),
        Load::PackedStencil => ("u32", "vec4f(stored & vec4u(255u))"),
    };
    let more = match store {
        Store::Filtered => wgsl::FILTERED_BLIT,
        Store::MappedColor | Store::MappedDeep | Store::MappedIndex | Store::MergedIndex => wgsl::MAPPED_BLITS,
        _ => "",
    };
    let module = &module(device, "texenv blit", wgsl::blit(scalar, multisampled, value, more));
    let is_color = !matches!(store, Store::Depth | Store::Stencil(_));
    let write_mask = if is_color { wgpu::ColorWrites::ALL } else { wgpu::ColorWrites::empty() };
    let target = formats.color.map(|format| wgpu::ColorTargetState { format, blend: None, write_mask });
    let stencil = match store {
        Store::Stencil(mask) => {
            let face = wgpu::StencilFaceState { pass_op: wgpu::StencilOperation::Replace, ..Default::default() };
            wgpu::StencilState { front: face, back: face, read_mask: 0, write_mask: mask.into() }
        }
        _ => wgpu::StencilState::default(),
    };
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("texenv blit"),
        layout: Some(&pipeline_layout(device, &[entries(key)])),
        vertex: wgpu::VertexState { module, entry_point: None, compilation_options: Default::default(), buffers: &[] },
        primitive: quad(),
        depth_stencil: formats.depth.map(|format| wgpu::DepthStencilState {
            format,
            depth_write_enabled: Some(store == Store::Depth),
            depth_compare: Some(wgpu::CompareFunction::Always),
            stencil,
            bias: Default::default(),
        }),
        multisample: wgpu::MultisampleState { count: formats.samples, ..Default::default() },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(entry_point),
            compilation_options: Default::default(),
            targets: &[target],
        }),
        multiview_mask: None,
        cache: None,
    })
}
