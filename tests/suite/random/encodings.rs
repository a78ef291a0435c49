//! Random images that reach the library in another form than texels.

use texenv::{InternalFormat, TextureTarget};

use super::Dice;
use super::scene::image;
use crate::reference::{Base, ColorTable, Format, Image, Texture, decompress};

fn holds_plain_colors(texture: &Texture) -> bool {
    texture.format.groups == 1 && texture.format.base != Base::Depth && texture.palette.is_none()
}

fn images(texture: &mut Texture) -> impl Iterator<Item = &mut Image> {
    texture.faces.iter_mut().flatten()
}

/// Replaces a texture's images by random indices into a random palette, if it can have one.
pub fn make_paletted(dice: &mut Dice, texture: &mut Texture) {
    if !holds_plain_colors(texture) || matches!(texture.target, TextureTarget::Rectangle | TextureTarget::Texture4D) {
        return;
    }
    let formats =
        [(InternalFormat::ColorIndex2, 4), (InternalFormat::ColorIndex8, 256), (InternalFormat::ColorIndex16, 65536)];
    let ((name, range), width) = (dice.pick(&formats), dice.pick(&[2, 16, 256]));
    let palette = ColorTable { format: dice.pick(&Format::PLAIN), entries: image(dice, vec![width]) };
    for image in images(texture) {
        let indices = dice.bytes(image.texels.len());
        image.texels =
            indices.iter().map(|&index| palette.entries.texels[usize::from(index) % range % width]).collect();
        image.codes = Some(indices);
    }
    (texture.format, texture.palette) = (Format { name, ..palette.format }, Some(palette));
}

/// Replaces a texture's images, and a detail image of the same format, by random blocks, if it can have them.
pub fn make_compressed(dice: &mut Dice, texture: &mut Texture) {
    let is_flat = matches!(texture.target, TextureTarget::Texture2D | TextureTarget::CubeMap) && texture.border == 0;
    if !holds_plain_colors(texture) || !is_flat {
        return;
    }
    let format = dice.pick(&Format::COMPRESSED);
    let mut compress = |image: &mut Image| {
        let size = [image.size[0], image.size[1]];
        let blocks = dice.bytes(format.name.compressed_len(size.map(|side| side as u32)).unwrap());
        (image.texels, image.codes) = (decompress(format.name, size, &blocks), Some(blocks));
    };
    images(texture).for_each(&mut compress);
    if let Some(detail) = texture.detail.as_mut().filter(|detail| detail.format == texture.format) {
        compress(&mut detail.image);
        detail.format = format;
    }
    texture.format = format;
}
