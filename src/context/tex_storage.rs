//! Defining all levels of a texture at once, and for good (ARB_texture_storage).

use super::Context;
use super::tex_image::Definition;
use crate::base::Result;
use crate::state::texture::{BaseFormat, Image, ImageTarget, InternalFormat, TextureTarget};

/// Each level's definition, from the largest on.
fn chain(target: ImageTarget, levels: u32, format: InternalFormat, size: &[u32]) -> Result<Vec<Definition>> {
    let kind = target.texture_target();
    let is_target = !matches!(kind, TextureTarget::Texture4D | TextureTarget::Detail2D) && kind.axes() == size.len();
    ensure!(is_target, InvalidEnum, "a {kind:?} has no storage with {} axes", size.len());
    // Before OpenGL 3.0 a cube map holds no depths, and an unsized depth format is no value for it at all.
    if kind == TextureTarget::CubeMap && format.base() == BaseFormat::Depth {
        ensure!(format.is_sized(), InvalidValue, "{format:?} is no format of a cube map");
        return Err(error!(InvalidOperation, "an immutable cube map cannot hold depths"));
    }
    ensure!(format.is_sized(), InvalidEnum, "{format:?} does not say how many bits it has");
    ensure!(levels > 0 && !size.contains(&0), InvalidValue, "{levels} levels of {size:?} are empty");
    let most = if kind.has_mipmaps() { size.iter().fold(0, |most, side| most.max(side.ilog2())) + 1 } else { 1 };
    ensure!(levels <= most, InvalidOperation, "a {kind:?} of {size:?} has {most} levels, not {levels}");
    let halved = |level: u32| size.iter().map(|side| (side >> level).max(1)).collect::<Vec<_>>();
    Ok((0..levels).map(|level| Definition::new(target, level, format, &halved(level), 0)).collect())
}

impl Context {
    /// Gives the bound texture all its levels and faces, with no content. `size` has a number for each axis.
    ///
    /// Their texels can change afterwards, but no command can define them anew.
    #[doc(alias("glTexStorage1D", "glTexStorage2D", "glTexStorage3D"))]
    pub fn tex_storage(&mut self, target: TextureTarget, levels: u32, format: InternalFormat, size: &[u32]) -> Result {
        self.at_once("TexStorage", |gl| {
            let faces = ImageTarget::ALL.iter().filter(|face| face.texture_target() == target && !face.is_proxy());
            let chains: Vec<_> = faces.map(|&face| chain(face, levels, format, size)).collect::<Result<_>>()?;
            let definitions = chains.concat();
            definitions.iter().try_for_each(|definition| definition.require(&gl.state))?;
            let object = gl.bound(target);
            ensure!(object.name != 0, InvalidOperation, "the default texture cannot be made immutable");
            let mut texture = object.lock();
            texture.require_mutable()?;
            let images: Vec<_> = definitions.iter().map(|it| Image::new(it.info)).collect::<Result<_>>()?;
            texture.remove_images();
            for (definition, image) in definitions.iter().zip(images) {
                texture.set_image(definition.target.face(), definition.level, image);
            }
            texture.immutable_levels = Some(levels);
            gl.shared.note_texture_change();
            gl.drawing.invalidate();
            Ok(())
        })
    }

    /// Asks a proxy whether [`tex_storage`](Self::tex_storage) would fit. Its levels then answer as after `tex_image_2d`.
    pub fn proxy_tex_storage(
        &mut self,
        proxy: ImageTarget,
        levels: u32,
        format: InternalFormat,
        size: &[u32],
    ) -> Result {
        self.at_once("TexStorage", |gl| {
            ensure!(proxy.is_proxy(), InvalidEnum, "{proxy:?} is no proxy");
            let definitions = chain(proxy, levels, format, size)?;
            let fits = definitions[0].check(&gl.state)?;
            let owner = gl.proxy_owner();
            gl.proxies.images.retain(|key, _| (key.0, key.1) != (owner, proxy));
            gl.proxies.images.extend(definitions.iter().map(|it| ((owner, proxy, it.level), fits.then_some(it.info))));
            Ok(())
        })
    }
}
