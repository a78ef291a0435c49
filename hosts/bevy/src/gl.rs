//! What a user's closure gets.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Mutex, PoisonError};

use bevy::platform::collections::HashMap;
use bevy::prelude::*;
use bevy::render::render_asset::RenderAssets;
use bevy::render::texture::GpuImage;
use texenv::{Context, MinFilter, TexParameter, TextureTarget, wgpu};

/// The GL name of each image that has been bound, and the texture that Bevy then had for it.
pub type ImageNames = HashMap<AssetId<Image>, (u32, wgpu::Texture)>;

/// A [`Context`] whose target and viewport are set, with access to Bevy's render world.
///
/// Its commands reach the GPU with the rest of Bevy's frame. A read of pixels cannot wait for that,
/// so it does not see what Bevy has drawn in this frame.
pub struct Gl<'a> {
    pub(crate) context: &'a mut Context,
    pub(crate) image_names: &'a mut ImageNames,
    pub(crate) world: &'a World,
}

impl<'a> Gl<'a> {
    /// The render world, which has `Time` and all else that is extracted.
    pub fn world(&self) -> &'a World {
        self.world
    }

    /// Binds a 2D image as the active unit's texture, with no copy. Its first row is at t = 0.
    ///
    /// It tells whether it did: an image that is still loading cannot be bound. The texture starts with linear
    /// filters, and keeps the parameters that it is given.
    pub fn bind_image(&mut self, image: impl Into<AssetId<Image>>) -> texenv::Result<bool> {
        const TARGET: TextureTarget = TextureTarget::Texture2D;
        let (id, gl) = (image.into(), &mut *self.context);
        let Some(image) = self.world.resource::<RenderAssets<GpuImage>>().get(id) else { return Ok(false) };
        let (texture, known): (&wgpu::Texture, _) = (&image.texture, self.image_names.get(&id));
        let name = known.map_or_else(|| gl.gen_texture(), |&(name, _)| Ok(name))?;
        gl.bind_texture(TARGET, name)?;
        if known.is_some_and(|(_, adopted)| adopted == texture) {
            return Ok(true);
        }
        if known.is_none() {
            gl.tex_parameter(TARGET, TexParameter::MinFilter(MinFilter::LinearMipmapLinear))?;
        }
        self.image_names.insert(id, (name, texture.clone()));
        gl.tex_image_host(TARGET, texture)?;
        // GL would take a chain of mipmaps that stops early for an incomplete one.
        gl.tex_parameter(TARGET, TexParameter::MaxLevel(texture.mip_level_count() - 1)).map(|()| true)
    }
}

impl Deref for Gl<'_> {
    type Target = Context;

    fn deref(&self) -> &Context {
        self.context
    }
}

impl DerefMut for Gl<'_> {
    fn deref_mut(&mut self) -> &mut Context {
        self.context
    }
}

type Commands = dyn FnMut(&mut Gl<'_>) -> texenv::Result + Send;

/// A user's closure. The clone that goes to the render world each frame is a handle to the same one.
#[derive(Clone)]
pub struct Painter(Arc<Mutex<Commands>>);

impl Painter {
    pub fn new(commands: impl FnMut(&mut Gl<'_>) -> texenv::Result + Send + 'static) -> Self {
        Self(Arc::new(Mutex::new(commands)))
    }

    pub fn paint(&self, gl: &mut Gl<'_>) -> texenv::Result {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)(gl)
    }
}
