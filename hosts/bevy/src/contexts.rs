//! The contexts in the render world, and the frame of each.

use std::sync::{Mutex, PoisonError};

use bevy::ecs::entity::EntityHashMap;
use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::renderer::{RenderDevice, RenderQueue};
use bevy::render::texture::GpuImage;
use texenv::{Capability, Context, Gpu, HostTarget, Options, wgpu};

use crate::gl::ImageNames;
use crate::{Gl, GlCanvas, GlDrawing};

/// The systems that draw lend the whole world to the user's closure, so they can only borrow this.
#[derive(Resource)]
pub struct Contexts(Mutex<Shared>);

struct Shared {
    /// Never draws. It keeps the shared objects while no other context does.
    keeper: Context,
    options: Options,
    by_entity: EntityHashMap<Context>,
    image_names: ImageNames,
}

impl Contexts {
    pub fn new(device: &RenderDevice, queue: &RenderQueue, options: Options) -> Self {
        let gpu = Gpu::from_device(device.wgpu_device().clone(), wgpu::Queue::clone(queue));
        let keeper = Context::new(&gpu, options.clone());
        Self(Mutex::new(Shared { keeper, options, by_entity: default(), image_names: default() }))
    }

    /// Runs commands on an entity's context, and records what they drew even if one of them was refused.
    pub fn draw(
        world: &World,
        entity: Entity,
        target: HostTarget,
        encoder: &mut wgpu::CommandEncoder,
        commands: impl FnOnce(&mut Gl<'_>) -> texenv::Result,
    ) {
        let mut shared = world.resource::<Self>().0.lock().unwrap_or_else(PoisonError::into_inner);
        let Shared { keeper, options, by_entity, image_names } = &mut *shared;
        let is_new = !by_entity.contains_key(&entity);
        let context =
            by_entity.entry(entity).or_insert_with(|| Context::sharing(keeper.share_group(), options.clone()));
        let mut gl = Gl { context, image_names, world };
        let drawn = gl.set_host_target(target).and_then(|()| {
            if is_new {
                gl.enable(Capability::DepthTest)?;
            }
            commands(&mut gl)
        });
        if gl.is_inside_begin_end() {
            gl.end().ok();
        }
        if let Err(error) = drawn.and(gl.encode(encoder)) {
            // The log gets each cause once, not once a frame.
            gl.report(error);
        }
        // Else a camera that is switched off would keep Bevy's textures alive.
        gl.unset_target();
    }
}

type Draws = Or<(With<GlDrawing>, With<GlCanvas>)>;

pub fn forget_what_is_gone(
    mut contexts: ResMut<Contexts>,
    owners: Query<(), Draws>,
    images: Res<RenderAssets<GpuImage>>,
) {
    let Shared { keeper, by_entity, image_names, .. } = contexts.0.get_mut().unwrap_or_else(PoisonError::into_inner);
    by_entity.retain(|&entity, _| owners.contains(entity));
    for (_, (name, _)) in image_names.extract_if(|&id, _| images.get(id).is_none()) {
        keeper.delete_textures(&[name]).ok();
    }
}
