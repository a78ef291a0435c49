//! Drawing into an image, for Bevy to sample.

use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::extract_component::ExtractComponent;
use bevy::render::render_asset::RenderAssets;
use bevy::render::renderer::{RenderContext, RenderDevice};
use bevy::render::texture::GpuImage;
use texenv::{Capability, ClearMask, HostTarget, MatrixMode, Primitive, TextureTarget, wgpu};

use crate::Gl;
use crate::contexts::Contexts;
use crate::gl::Painter;

/// Commands that draw into an image each frame, before any camera does. Spawn it as an entity of its own.
///
/// The image is one that a camera could draw to, as from `Image::new_target_texture`. Each time, the viewport is the
/// whole image and both matrices are the identity. There are depth and stencil, which start cleared.
#[derive(Component, ExtractComponent, Clone)]
#[extract_app(RenderApp)]
pub struct GlCanvas {
    image: Handle<Image>,
    painter: Painter,
}

impl GlCanvas {
    /// A canvas that a closure draws on, over what the image holds. An error that it returns goes to the log.
    pub fn new(image: Handle<Image>, commands: impl FnMut(&mut Gl<'_>) -> texenv::Result + Send + 'static) -> Self {
        Self { image, painter: Painter::new(commands) }
    }

    /// Keeps an image filled with the 2D GL texture of this name, as its filters stretch it. Its row at t = 0 comes first.
    pub fn of_texture(image: Handle<Image>, name: u32) -> Self {
        Self::new(image, move |gl| {
            gl.bind_texture(TextureTarget::Texture2D, name)?;
            gl.enable(Capability::Texture2D)?;
            gl.vertex_array(&[[-1, 1], [1, 1], [1, -1], [-1, -1]])?;
            gl.tex_coord_array(0, &[[0, 0], [1, 0], [1, 1], [0, 1]])?;
            gl.draw_arrays(Primitive::Quads, 0, 4)
        })
    }
}

pub fn draw(
    world: &World,
    canvases: Query<(Entity, &GlCanvas)>,
    mut depths: Local<EntityHashMap<wgpu::Texture>>,
    mut render: RenderContext,
) {
    let mut before = std::mem::take(&mut *depths);
    for (entity, canvas) in &canvases {
        let Some(image) = world.resource::<RenderAssets<GpuImage>>().get(&canvas.image) else { continue };
        let size = wgpu::Extent3d { depth_or_array_layers: 1, ..image.texture.size() };
        let kept = before.remove(&entity).filter(|depth| depth.size() == size);
        let depth = depths.entry(entity).or_insert(kept.unwrap_or_else(|| depth_texture(render.render_device(), size)));
        // Bevy takes what it samples for linear light.
        let target =
            HostTarget::new(&image.texture_view).with_depth(&depth.create_view(&default())).with_linear_color(true);
        Contexts::draw(world, entity, target, render.command_encoder(), |gl| {
            gl.viewport(0, 0, size.width, size.height)?;
            gl.clear(ClearMask::DEPTH | ClearMask::STENCIL)?;
            for mode in [MatrixMode::Projection, MatrixMode::Modelview] {
                gl.matrix_mode(mode)?;
                gl.load_identity()?;
            }
            canvas.painter.paint(gl)
        });
    }
}

fn depth_texture(device: &RenderDevice, size: wgpu::Extent3d) -> wgpu::Texture {
    device.wgpu_device().create_texture(&wgpu::TextureDescriptor {
        label: Some("texenv canvas depth"),
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: wgpu::TextureFormat::Depth24PlusStencil8,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    })
}
