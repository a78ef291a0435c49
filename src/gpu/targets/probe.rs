//! Finding out what a host's views show.
//!
//! wgpu tells a view's texture, but not its format or level. A wrong guess would invalidate the host's encoder, and
//! panic when the host finishes it. So each guess is first tried on an encoder that is thrown away.

use crate::gpu::device::Device;
use crate::gpu::pipelines::{Formats, operations};

/// The views of one render pass.
#[derive(Clone, Debug)]
pub struct Views {
    pub color: wgpu::TextureView,
    pub resolve: Option<wgpu::TextureView>,
    pub depth: Option<wgpu::TextureView>,
}

impl Views {
    /// What wgpu has against drawing to these views in these formats and up to this size.
    pub fn objection(&self, device: &Device, formats: Formats, [width, height]: [u32; 2]) -> Option<wgpu::Error> {
        let label = Some("texenv trial of the host's views");
        let has_stencil = formats.depth.is_some_and(|format| format.has_stencil_aspect());
        let depth_stencil = formats.depth.map(|format| wgpu::RenderBundleDepthStencil {
            format,
            depth_read_only: false,
            stencil_read_only: !has_stencil,
        });
        let trial = || {
            // A bundle is held against the pass as a pipeline is, and needs no shader.
            let bundle = device.raw.create_render_bundle_encoder(&wgpu::RenderBundleEncoderDescriptor {
                label,
                color_formats: &[formats.color],
                depth_stencil,
                sample_count: formats.samples,
                multiview: None,
            });
            let bundle = bundle.finish(&Default::default());
            let mut encoder = device.raw.create_command_encoder(&wgpu::CommandEncoderDescriptor { label });
            let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                label,
                color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                    view: &self.color,
                    depth_slice: None,
                    resolve_target: self.resolve.as_ref(),
                    ops: operations(None),
                })],
                depth_stencil_attachment: self.depth.as_ref().map(|view| wgpu::RenderPassDepthStencilAttachment {
                    view,
                    depth_ops: Some(operations(None)),
                    stencil_ops: has_stencil.then(|| operations(None)),
                }),
                ..Default::default()
            });
            pass.execute_bundles([&bundle]);
            pass.set_scissor_rect(0, 0, width, height);
            drop(pass);
            encoder.finish()
        };
        device.scoped(trial).1
    }
}
