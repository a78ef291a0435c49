//! Fixed-function OpenGL commands for Bevy's 3D cameras.
//!
//! Add [`TexenvPlugin`], and give a camera a [`GlDrawing`]. To draw into an [`Image`], spawn a [`GlCanvas`].
//!
//! ```no_run
//! use bevy::prelude::*;
//! use bevy_texenv::{GlDrawing, TexenvPlugin};
//!
//! fn spawn_camera(mut commands: Commands) {
//!     let square = GlDrawing::new(|gl| {
//!         gl.color3([1.0, 0.5, 0.0]);
//!         gl.rect([-1.0, -1.0], [1.0, 1.0])
//!     });
//!     commands.spawn((Camera3d::default(), Transform::from_xyz(0.0, 0.0, 5.0), square));
//! }
//!
//! App::new().add_plugins((DefaultPlugins, TexenvPlugin::default())).add_systems(Startup, spawn_camera).run();
//! ```
#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod camera;
mod canvas;
mod contexts;
mod gl;

use bevy::core_pipeline::core_3d::{main_opaque_pass_3d, main_transparent_pass_3d};
use bevy::core_pipeline::schedule::camera_driver;
use bevy::core_pipeline::{Core3d, Core3dSystems};
use bevy::prelude::*;
use bevy::render::extract_component::ExtractComponentPlugin;
use bevy::render::renderer::{RenderDevice, RenderGraph, RenderGraphSystems, RenderQueue};
use bevy::render::{Render, RenderApp, RenderStartup, RenderSystems};

pub use camera::GlDrawing;
pub use canvas::GlCanvas;
pub use gl::Gl;
pub use texenv;

use crate::contexts::Contexts;

/// Runs each [`GlCanvas`] and [`GlDrawing`]. Add it after `DefaultPlugins`.
///
/// Each of those has a context of its own, whose state lasts from frame to frame.
/// All contexts share their textures, buffers and display lists.
#[derive(Default)]
pub struct TexenvPlugin {
    /// What every context is made with.
    pub options: texenv::Options,
}

impl Plugin for TexenvPlugin {
    fn build(&self, app: &mut App) {
        app.add_plugins((
            ExtractComponentPlugin::<GlDrawing>::default(),
            ExtractComponentPlugin::<GlCanvas>::default(),
        ));
        let Some(render_app) = app.get_sub_app_mut(RenderApp) else { return };
        let options = self.options.clone();
        // Bevy runs this again whenever it replaces a lost device.
        let start = move |mut commands: Commands, device: Res<RenderDevice>, queue: Res<RenderQueue>| {
            commands.insert_resource(Contexts::new(&device, &queue, options.clone()));
        };
        let between_passes = camera::draw.after(main_opaque_pass_3d).before(main_transparent_pass_3d);
        render_app
            .add_systems(RenderStartup, start)
            .add_systems(RenderGraph, canvas::draw.in_set(RenderGraphSystems::Render).before(camera_driver))
            .add_systems(Core3d, between_passes.in_set(Core3dSystems::MainPass))
            .add_systems(Render, contexts::forget_what_is_gone.in_set(RenderSystems::Cleanup));
    }
}
