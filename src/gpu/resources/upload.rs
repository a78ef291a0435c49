//! Where the texels of each shape of texture lie on the GPU.

use super::byte_order::{color_format, is_bgra, swap_red_and_blue};
use crate::base::Result;
use crate::gpu::device::Device;
use crate::state::limits::Limits;
use crate::state::texture::{Atlas, BLOCK_SIDE, ColorTable, Encoding, Image, Levels, Region, S3tc, Shape, TexelType};

const MAX_TEXTURE_BYTES: usize = 1 << 30;

/// The wgpu texture that holds a run of levels.
pub struct Storage {
    levels: Levels,
    size: [u32; 3],
    atlas: Option<Atlas>,
    /// The kind of block, if the GPU samples the images as they are compressed.
    blocks: Option<S3tc>,
    pub mip_levels: u32,
    pub bytes: usize,
}

/// Where a level starts along z in a [`Shape::Stack`]; `stack_origin` in `shaders/taps.wgsl` is the same sum.
fn stack_origin(levels: &Levels, level: u32) -> u32 {
    let twice = 2 * levels.info.inner_size()[2];
    twice - (twice >> level) + 3 * level
}

impl Storage {
    pub fn new(levels: &Levels, device: &Device) -> Result<Self> {
        Self::within(levels, &device.limits, device.raw.features())
    }

    pub fn within(levels: &Levels, limits: &Limits, features: wgpu::Features) -> Result<Self> {
        let ([width, height, depth, _], faces) = (levels.info.size, levels.faces as u32);
        let atlas = Atlas::new(&levels.info, limits).filter(|_| levels.shape() == Shape::Atlas);
        let (size, mip_levels) = match levels.shape() {
            Shape::Plane | Shape::Cube => ([width, height, faces], levels.count),
            Shape::Volume => ([width, height, depth], levels.count),
            Shape::Layers => ([width, height, faces * levels.count], 1),
            Shape::Stack => ([width, height, stack_origin(levels, levels.count)], 1),
            Shape::Atlas => (atlas.map_or([u32::MAX; 3], |atlas| atlas.size), 1),
        };
        let blocks = levels.info.format.s3tc().filter(|_| {
            features.contains(wgpu::Features::TEXTURE_COMPRESSION_BC)
                && levels.shape() != Shape::Layers
                && [width, height].iter().all(|side| side.is_multiple_of(BLOCK_SIDE))
        });
        let first_level = match blocks {
            Some(s3tc) => 4 * s3tc.words([width, height]) * levels.faces,
            None => size
                .iter()
                .fold(4 * levels.info.format.texel_type().words(), |bytes, &side| bytes.saturating_mul(side as usize)),
        };
        let bytes = first_level.saturating_add(if mip_levels > 1 { first_level / 3 } else { 0 });
        ensure!(bytes <= MAX_TEXTURE_BYTES, OutOfMemory, "a texture of {bytes} bytes is past the limit of 1 GiB");
        Ok(Self { levels: *levels, size, atlas, blocks, mip_levels, bytes })
    }

    /// The mip level and the first layer or slice at which an image lies, unless it is in an atlas.
    pub fn place(&self, face: usize, level: u32) -> (u32, u32) {
        let (levels, level) = (&self.levels, level - self.levels.first);
        match levels.shape() {
            Shape::Layers => (0, level * levels.faces as u32 + face as u32),
            Shape::Stack => (0, stack_origin(levels, level)),
            _ => (level, face as u32),
        }
    }

    /// Deep texels are integers, which the shader filters: no 16-bit format that every device filters keeps 12 bits.
    pub fn descriptor(&self, bgra: bool) -> wgpu::TextureDescriptor<'static> {
        use wgpu::TextureUsages as Usages;
        wgpu::TextureDescriptor {
            label: Some("texenv texture"),
            size: extent(self.size),
            mip_level_count: self.mip_levels,
            sample_count: 1,
            dimension: if self.levels.info.axes > 2 { wgpu::TextureDimension::D3 } else { wgpu::TextureDimension::D2 },
            format: match self.levels.info.format.texel_type() {
                _ if let Some(s3tc) = self.blocks => block_format(s3tc),
                TexelType::Rgba8 => color_format(bgra),
                TexelType::Rgba16 => wgpu::TextureFormat::Rgba16Uint,
                TexelType::Depth | TexelType::DepthStencil => wgpu::TextureFormat::R32Uint,
            },
            usage: Usages::TEXTURE_BINDING | Usages::COPY_DST | Usages::COPY_SRC,
            view_formats: &[],
        }
    }
}

fn block_format(s3tc: S3tc) -> wgpu::TextureFormat {
    match s3tc {
        S3tc::OpaqueDxt1 | S3tc::Dxt1 => wgpu::TextureFormat::Bc1RgbaUnorm,
        S3tc::Dxt3 => wgpu::TextureFormat::Bc2RgbaUnorm,
        S3tc::Dxt5 => wgpu::TextureFormat::Bc3RgbaUnorm,
    }
}

fn extent([width, height, depth_or_array_layers]: [u32; 3]) -> wgpu::Extent3d {
    wgpu::Extent3d { width, height, depth_or_array_layers }
}

pub fn texel_at(texture: &wgpu::Texture, mip_level: u32, [x, y, z]: [u32; 3]) -> wgpu::TexelCopyTextureInfo<'_> {
    wgpu::TexelCopyTextureInfo {
        texture,
        mip_level,
        origin: wgpu::Origin3d { x, y, z },
        aspect: wgpu::TextureAspect::All,
    }
}

/// Texels or blocks on their way into a wgpu texture.
pub struct Write<'a> {
    pub target: wgpu::TexelCopyTextureInfo<'a>,
    pub words: &'a [u32],
    /// The words of a row of texels or blocks, and the rows of a slice.
    pub pitch: [u32; 2],
    pub size: wgpu::Extent3d,
}

impl Write<'_> {
    /// Writes before the next submission, and returns the bytes.
    pub fn enqueue(self, device: &Device) -> usize {
        let [bytes_per_row, rows_per_image] = [4 * self.pitch[0], self.pitch[1]].map(Some);
        let layout = wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row, rows_per_image };
        device.queue.write_texture(self.target, bytemuck::cast_slice(self.words), layout, self.size);
        self.target.texture.format().theoretical_memory_footprint(self.size) as usize
    }
}

/// Hands `each` the writes that upload a region of the image at a face and level. Indices go through the palette.
pub fn for_each_write(
    texture: &wgpu::Texture,
    storage: &Storage,
    (face, level): (usize, u32),
    (image, palette): (&Image, &ColorTable),
    region: Region,
    mut each: impl FnMut(Write<'_>) -> Result,
) -> Result {
    if let Some(s3tc) = storage.blocks {
        let (mip, layer) = storage.place(face, level);
        let target = texel_at(texture, mip, [region.origin[0], region.origin[1], layer]);
        return write_of_blocks(target, s3tc, image, region).map_or(Ok(()), each);
    }
    let texel_words = image.info.format.texel_type().words() as u32;
    for_each_piece(storage, (face, level), (image, palette), region, is_bgra(texture), |piece| {
        let Piece { mip, origin, size, words, pitch: [width, rows] } = piece;
        each(Write {
            target: texel_at(texture, mip, origin),
            words,
            pitch: [width * texel_words, rows],
            size: extent(size),
        })
    })
}

/// A box of texels, and where it goes in the wgpu texture.
pub struct Piece<'a> {
    pub mip: u32,
    pub origin: [u32; 3],
    pub size: [u32; 3],
    /// From the box's first texel on.
    pub words: &'a [u32],
    /// The texels of a row of `words`, and the rows of a slice.
    pub pitch: [u32; 2],
}

/// Hands `each` the pieces that a region of an image is stored as, in a storage that is not compressed.
pub fn for_each_piece(
    storage: &Storage,
    (face, level): (usize, u32),
    (image, palette): (&Image, &ColorTable),
    region: Region,
    bgra: bool,
    mut each: impl FnMut(Piece<'_>) -> Result,
) -> Result {
    let (info, [x, y, z, _], [width, height, depth, _]) = (&image.info, region.origin, region.size);
    let (mip, first_slice) = storage.place(face, level);
    for volume in region.origin[3]..region.end(3) {
        let [dx, dy, dz] = storage.atlas.map_or([0, 0, first_slice], |atlas| atlas.corner(volume));
        let (origin, size) = ([x + dx, y + dy, z + dz], [width, height, depth]);
        if let Some(Atlas { cell, .. }) = storage.atlas.filter(|_| info.border == 0) {
            let words = &padded(image, volume);
            each(Piece { mip, origin: [dx, dy, dz], size: cell, words, pitch: [cell[0], cell[1]] })?;
        } else if bgra || info.format.encoding() != Encoding::Plain {
            let mut words = image.decoded(region, palette)?.texels;
            if bgra {
                swap_red_and_blue(&mut words);
            }
            each(Piece { mip, origin, size, words: &words, pitch: [width, height] })?;
        } else {
            let words = &image.texels[image.span([x, y, z, volume], 0).start..];
            each(Piece { mip, origin, size, words, pitch: [info.size[0], info.size[1]] })?;
        }
    }
    Ok(())
}

/// A level whose side is no multiple of a block's is written up to the end of its last block.
fn write_of_blocks<'a>(
    target: wgpu::TexelCopyTextureInfo<'a>,
    s3tc: S3tc,
    image: &'a Image,
    region: Region,
) -> Option<Write<'a>> {
    let first_row = s3tc.rows(image.info.size[0], region).next()?;
    let [width, height] = [region.size[0], region.size[1]].map(|side| side.next_multiple_of(BLOCK_SIDE));
    let pitch = [s3tc.words([image.info.size[0], 1]) as u32, height / BLOCK_SIDE];
    Some(Write { target, words: &image.texels[first_row.start..], pitch, size: extent([width, height, 1]) })
}

/// One volume of a 4D image, surrounded by the texels that repeating puts next to it.
fn padded(image: &Image, volume: u32) -> Vec<u32> {
    let ([width, height, depth, _], words) = (image.info.size, image.info.format.texel_type().words());
    let around = |count: u32| [count - 1].into_iter().chain(0..count).chain([0]);
    let mut texels =
        Vec::with_capacity([width, height, depth].iter().fold(words, |len, &side| len * (side as usize + 2)));
    for (t, r) in around(depth).flat_map(|r| around(height).map(move |t| (t, r))) {
        let row = &image.texels[image.span([0, t, r, volume], width)];
        for part in [&row[row.len() - words..], row, &row[..words]] {
            texels.extend_from_slice(part);
        }
    }
    texels
}
