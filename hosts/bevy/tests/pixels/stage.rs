//! A Bevy app with no window, whose cameras draw into an image that is read back.

use bevy::camera::RenderTarget;
use bevy::core_pipeline::tonemapping::{DebandDither, Tonemapping};
use bevy::prelude::*;
use bevy::render::RenderPlugin;
use bevy::render::gpu_readback::{Readback, ReadbackComplete};
use bevy::render::render_resource::{Extent3d, TextureFormat, TextureUsages};
use bevy::window::ExitCondition;
use bevy_texenv::TexenvPlugin;

/// RGBA pixels from the top left.
#[derive(Resource)]
pub struct Picture {
    pub size: UVec2,
    pub bytes: Vec<u8>,
}

impl Picture {
    /// The colour at a share of the width and the height.
    pub fn at(&self, place: [f32; 2]) -> [u8; 3] {
        let pixel = (Vec2::from(place) * self.size.as_vec2()).as_uvec2();
        self.bytes[4 * (pixel.y * self.size.x + pixel.x) as usize..][..3].try_into().unwrap()
    }

    #[track_caller]
    pub fn assert_at(&self, place: [f32; 2], expected: [u8; 3], what: &str) {
        let found = self.at(place);
        let is_near = found.iter().zip(expected).all(|(found, expected)| found.abs_diff(expected) <= 2);
        assert!(is_near, "{what}: {place:?} is {found:?}, expected {expected:?}");
    }
}

pub struct Stage {
    app: App,
    screen: Handle<Image>,
}

impl Stage {
    pub fn new() -> Self {
        let window = WindowPlugin { primary_window: None, exit_condition: ExitCondition::DontExit, ..default() };
        let render = RenderPlugin { synchronous_pipeline_compilation: true, ..default() };
        let mut app = App::new();
        app.add_plugins((DefaultPlugins.set(window).set(render), TexenvPlugin::default()));
        while app.plugins_state() == bevy::app::PluginsState::Adding {
            bevy::tasks::tick_global_task_pools_on_main_thread();
        }
        app.finish();
        app.cleanup();
        let mut screen = Image::new_target_texture(64, 64, TextureFormat::Rgba8UnormSrgb, None);
        screen.texture_descriptor.usage |= TextureUsages::COPY_SRC;
        let screen = app.world_mut().resource_mut::<Assets<Image>>().add(screen);
        Self { app, screen }
    }

    pub fn world(&mut self) -> &mut World {
        self.app.world_mut()
    }

    pub fn add<A: Asset>(&mut self, asset: impl Into<A>) -> Handle<A> {
        self.world().resource_mut::<Assets<A>>().add(asset)
    }

    /// A camera that leaves colours as they are.
    pub fn camera(&mut self, rest: impl Bundle) -> Entity {
        let target = RenderTarget::from(self.screen.clone());
        self.world().spawn((Camera3d::default(), target, Tonemapping::None, DebandDither::Disabled, rest)).id()
    }

    pub fn mesh(&mut self, shape: impl Into<Mesh>, material: StandardMaterial, place: Transform) -> Entity {
        let parts = (Mesh3d(self.add(shape)), MeshMaterial3d::<StandardMaterial>(self.add(material)), place);
        self.world().spawn(parts).id()
    }

    /// The width must be a multiple of 64, so that the rows come back without padding.
    pub fn resize(&mut self, width: u32, height: u32) {
        let screen = self.screen.id();
        let mut images = self.world().resource_mut::<Assets<Image>>();
        images.get_mut(screen).unwrap().resize(Extent3d { width, height, depth_or_array_layers: 1 });
    }

    /// Takes a picture, once Bevy has had the frames that it needs to prepare new things.
    pub fn photograph(&mut self) -> Picture {
        (0..4).for_each(|_| self.app.update());
        let screen = self.screen.clone();
        let size = self.world().resource::<Assets<Image>>().get(&screen).unwrap().size();
        let keep = move |read: On<ReadbackComplete>, mut commands: Commands| {
            commands.insert_resource(Picture { size, bytes: read.data.clone() });
        };
        let request = self.world().spawn(Readback::texture(screen)).observe(keep).id();
        self.app.update();
        self.world().entity_mut(request).remove::<Readback>();
        for _ in 0..100 {
            self.app.update();
            assert_eq!(self.app.should_exit(), None, "Bevy met an error");
            if let Some(picture) = self.world().remove_resource() {
                return picture;
            }
        }
        panic!("the picture never came back");
    }

    /// Removes the cameras, meshes and canvases.
    pub fn clear(&mut self) {
        let world = self.world();
        let mut things = world.query_filtered::<Entity, Or<(With<Transform>, With<bevy_texenv::GlCanvas>)>>();
        for entity in things.iter(world).collect::<Vec<_>>() {
            world.despawn(entity);
        }
    }
}
