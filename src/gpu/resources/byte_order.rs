//! Colours that the GPU holds with blue first. The CPU always has red first.

pub fn color_format(bgra: bool) -> wgpu::TextureFormat {
    if bgra { wgpu::TextureFormat::Bgra8Unorm } else { wgpu::TextureFormat::Rgba8Unorm }
}

pub fn is_bgra(texture: &wgpu::Texture) -> bool {
    texture.format() == color_format(true)
}

pub fn swap_red_and_blue(words: &mut [u32]) {
    words.iter_mut().for_each(|word| *word = *word & 0xFF00_FF00 | (*word & 0x00FF_00FF).rotate_left(16));
}
