//! A texture as plain data, for an engine that binds it to a generated shader itself.

use super::bindings::sampler_descriptor;
use super::layout::{texture_entries, view_dimension};
use super::textures::images_of;
use super::upload::{self, Storage};
use crate::base::{Result, try_filled};
use crate::key::{Binding, Setup};
use crate::state::limits::Limits;
use crate::state::texture::{Region, Texture};
use crate::wgsl::{BINDINGS_PER_UNIT, dimension};

/// One texture of a [`Shader`](crate::Shader)'s group 1, laid out as the shader reads it.
///
/// That layout need not be GL's: a 4D texture is a 3D atlas, a cube map is six layers, and deep texels are integers.
/// Compressed and paletted images come decoded.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ShaderTexture {
    /// The binding of its view. The sampler's is the next.
    pub binding: u32,
    /// The texture unit that it is bound to.
    pub unit: u32,
    /// Its name in GL.
    pub name: u32,
    /// The texture to make.
    pub descriptor: wgpu::TextureDescriptor<'static>,
    /// Its texels, in [`wgpu::util::TextureDataOrder::MipMajor`] and with no padding.
    /// `None` for one from [`tex_image_host`](crate::Context::tex_image_host): bind the host's own.
    pub texels: Option<Vec<u8>>,
    /// The view to bind.
    pub view: wgpu::TextureViewDescriptor<'static>,
    /// The sampler to bind, unless the shader filters the texels itself.
    pub sampler: Option<wgpu::SamplerDescriptor<'static>>,
}

/// Each texture of a setup, whose texels must be on the CPU.
pub fn shader_textures(setup: &Setup, limits: &Limits) -> Result<Vec<ShaderTexture>> {
    let entries = texture_entries(&setup.shader.interface);
    let entries = entries.iter().filter(|entry| matches!(entry.ty, wgpu::BindingType::Texture { .. }));
    let export = |(entry, binding): (&wgpu::BindGroupLayoutEntry, &Binding)| {
        let (texture, levels) = (binding.lock(), &binding.levels);
        let storage = Storage::within(levels, limits, wgpu::Features::empty())?;
        let descriptor = storage.descriptor(false);
        Ok(ShaderTexture {
            binding: entry.binding,
            unit: setup.units[(entry.binding / BINDINGS_PER_UNIT) as usize] as u32,
            name: binding.texture.name,
            texels: (!texture.is_hosted()).then(|| texels(&texture, binding, &storage, &descriptor)).transpose()?,
            view: wgpu::TextureViewDescriptor {
                dimension: Some(view_dimension(dimension(levels.shape()))),
                base_mip_level: if texture.is_hosted() { levels.first } else { 0 },
                mip_level_count: Some(storage.mip_levels),
                ..Default::default()
            },
            descriptor,
            sampler: binding.sampler.map(sampler_descriptor),
        })
    };
    entries.zip(&setup.bindings).map(export).collect()
}

fn texels(
    texture: &Texture,
    binding: &Binding,
    storage: &Storage,
    descriptor: &wgpu::TextureDescriptor<'_>,
) -> Result<Vec<u8>> {
    let words_each = binding.levels.info.format.texel_type().words();
    let size_at = |mip| descriptor.size.mip_level_size(mip, descriptor.dimension);
    let words_in = |size: wgpu::Extent3d| {
        [size.width, size.height, size.depth_or_array_layers].iter().fold(words_each, |len, &side| len * side as usize)
    };
    let start_of = |mip: u32| (0..mip).map(size_at).map(words_in).sum::<usize>();
    let mut bytes = try_filled(0, 4 * start_of(storage.mip_levels))?;
    for (face, level) in images_of(&binding.levels) {
        let Some(image) = texture.image(face, level) else { continue };
        let (source, whole) = ((image, texture.shown_palette()), Region::whole(image.info.size));
        upload::for_each_piece(storage, (face, level), source, whole, false, |piece| {
            let (whole, [x, y, z], [width, height, depth]) = (size_at(piece.mip), piece.origin, piece.size);
            let word_at = |[x, y, z]: [u32; 3], [row, rows]: [u32; 2]| {
                ((z as usize * rows as usize + y as usize) * row as usize + x as usize) * words_each
            };
            for (slice, row) in (0..depth).flat_map(|slice| (0..height).map(move |row| (slice, row))) {
                let from = &piece.words[word_at([0, row, slice], piece.pitch)..][..width as usize * words_each];
                let to = start_of(piece.mip) + word_at([x, y + row, z + slice], [whole.width, whole.height]);
                bytes[4 * to..][..size_of_val(from)].copy_from_slice(bytemuck::cast_slice(from));
            }
            Ok(())
        })?;
    }
    Ok(bytes)
}
