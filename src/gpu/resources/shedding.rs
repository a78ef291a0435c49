//! Giving up the CPU's texels of a texture that never changes, and getting them back if it does after all.
//!
//! A software driver's memory is the process's, so each texture would else be there twice.

use super::pitch_of;
use super::textures::images_of;
use super::upload::texel_at;
use crate::base::{Result, try_filled};
use crate::gpu::device::{Device, Mapping};
use crate::state::texture::{Encoding, Home, Levels, Shape, TexelType, Texture};

/// Fewer texels are not worth the wait that getting them back takes.
const FEWEST_TEXELS: usize = 64 * 64;

/// The sampled copy that alone has the texels of some images.
pub struct Keeper {
    copy: wgpu::Texture,
    levels: Levels,
}

impl Keeper {
    /// Frees the texels that have just been uploaded to `copy`, if that holds them byte for byte.
    pub fn shed(texture: &mut Texture, levels: Levels, copy: &wgpu::Texture) -> Option<Self> {
        let format = levels.info.format;
        let is_plain = (format.encoding(), format.texel_type()) == (Encoding::Plain, TexelType::Rgba8);
        if !is_plain || levels.shape() != Shape::Plane || copy.format() != wgpu::TextureFormat::Rgba8Unorm {
            return None;
        }
        for (face, level) in images_of(&levels) {
            let image = texture.image_mut(face, level);
            if let Some(image) = image.filter(|image| image.home == Home::Cpu && image.texels.len() >= FEWEST_TEXELS) {
                (image.texels, image.home) = (Vec::new(), Home::Sampled);
            }
        }
        Some(Self { copy: copy.clone(), levels }).filter(|keeper| keeper.is_needed(texture))
    }

    fn shed_levels(&self, texture: &Texture) -> impl Iterator<Item = u32> {
        let is_shed = |&level: &u32| texture.image(0, level).is_some_and(|image| image.home == Home::Sampled);
        images_of(&self.levels).map(|(_, level)| level).filter(is_shed)
    }

    pub fn is_needed(&self, texture: &Texture) -> bool {
        self.shed_levels(texture).next().is_some()
    }

    /// Reads all the texels back. It waits for what has been submitted, but ends no frame.
    pub fn give_back(&self, device: &Device, texture: &mut Texture) -> Result {
        for level in Vec::from_iter(self.shed_levels(texture)) {
            let texels = self.read(device, level - self.levels.first)?;
            if let Some(image) = texture.image_mut(0, level) {
                (image.texels, image.home) = (texels, Home::Cpu);
            }
        }
        Ok(())
    }

    fn read(&self, device: &Device, mip: u32) -> Result<Vec<u32>> {
        let size = self.copy.size().mip_level_size(mip, self.copy.dimension());
        let [width, height, pitch] = [size.width, size.height, pitch_of(size.width)].map(|count| count as usize);
        let mut texels = try_filled(0, width * height)?;
        let new_buffer = || device.buffer("texenv texels", 4 * pitch * height, wgpu::BufferUsages::MAP_READ);
        let buffer = device.guarded(new_buffer)?;
        let (mapping, map) = Mapping::new(buffer.clone(), pitch * height);
        let submission = device.submit_with(|encoder| {
            let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * pitch as u32), ..Default::default() };
            let words = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
            encoder.copy_texture_to_buffer(texel_at(&self.copy, mip, [0; 3]), words, size);
            map(encoder);
        })?;
        device.wait(Some(submission))?;
        mapping.read(device, |words| {
            for (row, padded) in texels.chunks_exact_mut(width).zip(words.chunks_exact(pitch)) {
                row.copy_from_slice(&padded[..width]);
            }
        })?;
        Ok(texels)
    }
}
