//! Drawing for a camera, among its meshes.

use bevy::camera::{CompositingSpace, MainPassResolutionOverride};
use bevy::prelude::*;
use bevy::render::RenderApp;
use bevy::render::camera::TemporalJitter;
use bevy::render::extract_component::ExtractComponent;
use bevy::render::render_resource::StoreOp;
use bevy::render::renderer::{RenderContext, ViewQuery};
use bevy::render::view::{ExtractedView, ResolvedCompositingSpace, ViewDepthStencilTexture, ViewTarget};
use texenv::{Capability, HostTarget, MatrixMode, Winding};

use crate::Gl;
use crate::contexts::Contexts;
use crate::gl::Painter;

/// Commands for the `Camera3d` that has this component. They run each frame, between its opaque and its transparent
/// meshes, and draw into its colour and depth.
///
/// Each time, the viewport and the scissor box are the camera's, its projection is loaded, and the modelview matrix
/// takes Bevy's world coordinates. The depth test starts enabled. Depth keeps GL's convention, with `Less` for nearer.
#[derive(Component, ExtractComponent, Clone)]
#[extract_app(RenderApp)]
pub struct GlDrawing(Painter);

impl GlDrawing {
    /// A drawing by a closure. An error that it returns goes to the log.
    ///
    /// Clones share the closure, so one drawing can serve several cameras. To hand it new values, insert a new one.
    pub fn new(commands: impl FnMut(&mut Gl<'_>) -> texenv::Result + Send + 'static) -> Self {
        Self(Painter::new(commands))
    }
}

type View = (
    &'static GlDrawing,
    &'static ExtractedView,
    &'static ViewTarget,
    &'static ViewDepthStencilTexture,
    Option<&'static ResolvedCompositingSpace>,
    Option<&'static MainPassResolutionOverride>,
    Option<&'static TemporalJitter>,
);

pub fn draw(world: &World, view: ViewQuery<View>, mut render: RenderContext) {
    let entity = view.entity();
    let (drawing, view, colors, depth, space, resolution, jitter) = view.into_inner();
    let color = colors.get_color_attachment();
    let target = HostTarget::new(color.view)
        .with_depth(depth.get_attachment(StoreOp::Store).view)
        .with_reversed_depth(true)
        .with_linear_color(ResolvedCompositingSpace::space(space) != Some(CompositingSpace::Srgb));
    let target = color.resolve_target.into_iter().fold(target, HostTarget::with_resolve);

    let size = resolution.map_or(view.viewport.zw(), |resolution| resolution.0);
    // GL counts rows from the bottom.
    let (x, y) = (view.viewport.x as i32, color.view.texture().height() as i32 - (view.viewport.y + size.y) as i32);
    let mut clip_from_view = view.clip_from_view;
    jitter.inspect(|jitter| jitter.jitter_projection(&mut clip_from_view, size.as_vec2()));

    Contexts::draw(world, entity, target, render.command_encoder(), |gl| {
        gl.viewport(x, y, size.x, size.y)?;
        gl.scissor(x, y, size.x, size.y)?;
        gl.enable(Capability::ScissorTest)?;
        gl.front_face(if view.invert_culling { Winding::Cw } else { Winding::Ccw })?;
        gl.matrix_mode(MatrixMode::Projection)?;
        gl.load_matrix_array(&(GL_FROM_BEVY_CLIP * clip_from_view).to_cols_array())?;
        gl.matrix_mode(MatrixMode::Modelview)?;
        gl.load_matrix_array(&view.world_from_view.to_matrix().inverse().to_cols_array())?;
        drawing.0.paint(gl)
    });
}

/// Bevy's z falls from w at the near plane to 0, and GL's rises from -w to w.
const GL_FROM_BEVY_CLIP: Mat4 =
    Mat4::from_cols(Vec4::X, Vec4::Y, Vec4::new(0.0, 0.0, -2.0, 0.0), Vec4::new(0.0, 0.0, 1.0, 1.0));
