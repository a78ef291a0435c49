//! Keeping the CPU and the GPU in step about images that have been drawn or copied into.

use super::Context;
use crate::base::Result;
use crate::state::texture::{BaseFormat, Home, Image, Region, Texture};

pub(super) fn is_on_gpu(texture: &Texture, face: usize, level: u32) -> bool {
    texture.image(face, level).is_some_and(|image| image.home == Home::Gpu)
}

fn is_mipmapped_from(texture: &Texture, level: u32) -> bool {
    texture.parameters().generate_mipmap && level == texture.base_level()
}

impl Context {
    /// Must come before the CPU reads an image's texels.
    pub(super) fn download(&mut self, texture: &mut Texture, face: usize, level: u32) -> Result {
        match texture.image(face, level).map(|image| image.home) {
            Some(Home::Gpu) => self.renderer()?.download(texture, face, level),
            Some(Home::Sampled) => self.renderer()?.reclaim_texels(texture),
            _ => Ok(()),
        }
    }

    /// Must come before the CPU writes into an image that is there.
    pub(super) fn prepare_write(&mut self, texture: &mut Texture) -> Result {
        self.renderer.as_ref().map_or(Ok(()), |renderer| renderer.reclaim_texels(texture))
    }

    /// Must come after the CPU has written a region of an image.
    pub(super) fn follow_write(
        &mut self,
        texture: &mut Texture,
        (face, level): (usize, u32),
        region: Region,
    ) -> Result {
        if is_on_gpu(texture, face, level) {
            self.renderer()?.follow_write(texture, (face, level), region)?;
        }
        if is_mipmapped_from(texture, level) && texture.update_mipmaps(face, region) {
            self.shared.note_texture_change();
            return Ok(());
        }
        self.follow_change(texture, face, level)
    }

    /// Follows a change to `level` with new mipmaps, if the parameters ask for them.
    pub(super) fn follow_change(&mut self, texture: &mut Texture, face: usize, level: u32) -> Result {
        self.shared.note_texture_change();
        texture.derived_levels[face] = None;
        match is_mipmapped_from(texture, level) {
            true => self.make_mipmaps(texture, face),
            false => Ok(()),
        }
    }

    /// Derives all levels of a face from its base level, on the GPU if that has the texels and they are flat colours.
    pub(super) fn make_mipmaps(&mut self, texture: &mut Texture, face: usize) -> Result {
        let levels = texture.base_level()..texture.max_level();
        let Some(base) = texture.image(face, levels.start).filter(|_| texture.target.has_mipmaps()) else {
            return Ok(());
        };
        let is_flat_color =
            base.info.axes <= 2 && base.info.border == 0 && base.info.format.base() != BaseFormat::Depth;
        let on_gpu = base.home == Home::Gpu && is_flat_color;
        if !on_gpu {
            self.download(texture, face, levels.start)?;
        }
        self.shared.note_texture_change();
        for level in levels.clone() {
            let usable = |image: &&Image| !image.info.is_last_level() && !image.info.inner_size().contains(&0);
            let Some(image) = texture.image(face, level).filter(usable) else { break };
            if !on_gpu {
                texture.set_image(face, level + 1, image.reduced()?);
                continue;
            }
            let halved = image.info.halved();
            if texture.image(face, level + 1).is_none_or(|next| next.info != halved) {
                texture.set_image(face, level + 1, Image::new(halved)?);
            }
            self.renderer()?.halve(texture, face, level)?;
        }
        texture.derived_levels[face] = Some(levels);
        Ok(())
    }
}
