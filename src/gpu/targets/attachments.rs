//! The images behind a target, whoever owns them.

use std::sync::atomic::{AtomicBool, Ordering};

use glam::Vec4;
use wgpu::TextureFormatFeatureFlags as Flags;

use super::Source;
use super::host::known_features;
use super::swapping::Swapping;
use crate::base::Result;
use crate::gpu::device::Device;
use crate::gpu::pipelines::{Formats, Load, operations};
use crate::gpu::resources::Attachment;
use crate::state::surface::Surface;

/// One buffer of a target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plane {
    /// 0 is the front buffer, and 1 the back buffer.
    Color(usize),
    Depth,
    Stencil,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Us,
    Host,
    /// The host will lend only a render pass, so there are no views.
    HostPass,
}

/// What a pass clears as it starts, in GL's terms.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clears {
    pub color: Option<Vec4>,
    pub depth: Option<f32>,
    pub stencil: Option<u8>,
}

impl Clears {
    /// What new buffers hold.
    pub const INITIAL: Self = Self { color: Some(Vec4::ZERO), depth: Some(1.0), stencil: Some(0) };
}

/// Where the occlusion queries of a pass count.
pub enum Counter {
    Attachment(Attachment),
    Queries(wgpu::QuerySet),
}

#[derive(Debug)]
pub struct Attachments {
    pub owner: Owner,
    pub surface: Surface,
    pub formats: Formats,
    /// Of the attachments, of which the surface may be only a region.
    pub size: [u32; 2],
    /// Those of [`colors`](Self::colors), in an order that no swap changes.
    pub color_images: Vec<Attachment>,
    pub swapping: Swapping,
    pub resolve: Option<Attachment>,
    pub depth: Option<Attachment>,
    /// Whether the front buffer holds something that no window has shown.
    pub front_changed: AtomicBool,
    /// Whether stencil may hold anything but zeros. Until then it is cleared along with depth, which spares
    /// the driver a masked write.
    pub stencil_is_used: AtomicBool,
    /// Whether depth may hold anything but the far plane.
    pub depth_is_used: AtomicBool,
    /// Whether the host has been handed one of our images, and so may write to it unseen.
    pub is_lent: AtomicBool,
}

impl Attachments {
    /// Attachments without their images, which may hold anything.
    pub fn describe(owner: Owner, surface: Surface, formats: Formats, size: [u32; 2]) -> Self {
        Self {
            owner,
            surface,
            formats,
            size,
            color_images: Vec::new(),
            swapping: Swapping::default(),
            resolve: None,
            depth: None,
            front_changed: false.into(),
            stencil_is_used: true.into(),
            depth_is_used: true.into(),
            is_lent: false.into(),
        }
    }

    /// New images of our own, whose depth and stencil the caller must clear.
    pub fn create(device: &Device, surface: Surface, formats: Formats) -> Result<Self> {
        let image = |label, format| Attachment::new(device, label, surface.size, format, formats.samples);
        let labels = &["texenv front buffer", "texenv back buffer"][..=usize::from(surface.double_buffer)];
        device.guarded(|| Self {
            color_images: labels.iter().filter_map(|&label| Some(image(label, formats.color?))).collect(),
            depth: formats.depth.map(|format| image("texenv depth and stencil", format)),
            stencil_is_used: false.into(),
            depth_is_used: false.into(),
            ..Self::describe(Owner::Us, surface, formats, surface.size)
        })
    }

    pub fn images(&self) -> impl Iterator<Item = &Attachment> {
        self.color_images.iter().chain(&self.resolve).chain(&self.depth)
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.surface == other.surface
            && self.images().map(|image| &image.view).eq(other.images().map(|image| &image.view))
    }

    pub fn note_depth_and_stencil_used(&self) {
        [&self.depth_is_used, &self.stencil_is_used].into_iter().for_each(|flag| flag.store(true, Ordering::Relaxed));
    }

    /// WebGPU blends into every colour format but one of 32-bit floats.
    pub fn require_blending(&self, device: &Device) -> Result {
        let lacks_it = |features: wgpu::TextureFormatFeatures| !features.flags.contains(Flags::BLENDABLE);
        let is_refused = self.formats.color == Some(wgpu::TextureFormat::Rgba32Float)
            && known_features(device, wgpu::TextureFormat::Rgba32Float).is_some_and(lacks_it);
        ensure!(!is_refused, InvalidOperation, "blending into Rgba32Float needs a device with FLOAT32_BLENDABLE");
        Ok(())
    }

    /// Where a plane can be read from.
    pub fn source(&self, plane: Plane) -> Result<Source> {
        ensure!(
            self.owner != Owner::HostPass,
            InvalidOperation,
            "the target cannot be read inside a host's render pass"
        );
        let (load, candidates) = match plane {
            Plane::Color(index) => (Load::Color, [self.colors().take(index + 1).last(), self.resolve.as_ref()]),
            Plane::Depth => (Load::Depth, [self.depth.as_ref(), None]),
            Plane::Stencil => (Load::Stencil, [self.depth.as_ref(), None]),
        };
        let found = candidates.into_iter().flatten().find(|image| {
            let usage = image.texture().usage();
            let can_copy = usage.contains(wgpu::TextureUsages::COPY_SRC) && image.samples() == 1;
            usage.contains(wgpu::TextureUsages::TEXTURE_BINDING) || can_copy && load == Load::Color
        });
        let attachment = found
            .ok_or_else(|| error!(InvalidOperation, "the host's texture needs TEXTURE_BINDING usage to be read"))?;
        let is_stored_linear = self.surface.linear && !self.formats.color.is_some_and(|format| format.is_srgb());
        let second_format = self.surface.second_format.filter(|_| plane == Plane::Color(1));
        Ok(Source {
            attachment: attachment.clone(),
            surface: Surface { image_format: second_format.or(self.surface.image_format), ..self.surface },
            load,
            is_linear: load == Load::Color && (attachment.format().is_srgb() || is_stored_linear),
            is_ours: self.owner == Owner::Us,
        })
    }

    /// Begins a pass on some of the colour buffers.
    pub fn begin_pass<'a>(
        &self,
        encoder: &'a mut wgpu::CommandEncoder,
        draw_buffers: [bool; 2],
        clears: Clears,
        counter: Option<&Counter>,
    ) -> wgpu::RenderPass<'a> {
        let surface = &self.surface;
        let attachment = |view, resolve_target, clear| {
            Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target, ops: operations(clear) })
        };
        let clear = |buffer| {
            clears.color.map(|clear| {
                let stored = if surface.linear { clear.map(decode_srgb) } else { clear };
                let [r, g, b, a] =
                    stored.with_w(if surface.has_alpha_in(buffer) { clear.w } else { 1.0 }).as_dvec4().to_array();
                wgpu::Color { r, g, b, a }
            })
        };
        let resolve = self.resolve.as_ref().map(|image| &image.view);
        let drawn = self.colors().enumerate().filter(|&(buffer, _)| draw_buffers[buffer]);
        let mut color_attachments: Vec<_> =
            drawn.map(|(buffer, image)| attachment(&image.view, resolve, clear(buffer))).collect();
        // A shader's first output is its colour, also where nothing takes that.
        color_attachments.resize(color_attachments.len().max(1), None);
        let mut occlusion_query_set = None;
        match counter {
            Some(Counter::Attachment(counts)) => color_attachments.push(attachment(&counts.view, None, None)),
            Some(Counter::Queries(set)) => occlusion_query_set = Some(set),
            None => {}
        }
        let has_stencil = self.formats.depth.is_some_and(|format| format.has_stencil_aspect());
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("texenv"),
            color_attachments: &color_attachments,
            depth_stencil_attachment: self.depth.as_ref().map(|image| wgpu::RenderPassDepthStencilAttachment {
                view: &image.view,
                depth_ops: Some(operations(clears.depth.map(|depth| surface.stored_depth(depth)))),
                stencil_ops: has_stencil.then(|| operations(clears.stencil.map(u32::from))),
            }),
            occlusion_query_set,
            ..Default::default()
        })
    }
}

fn decode_srgb(value: f32) -> f32 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}
