//! One level of a texture.

use std::ops::Range;

use glam::Vec4;

use super::{BaseFormat, ColorTable, Component, InternalFormat, TexelType};
use crate::base::{Result, Value, try_filled};
use crate::pixels::{
    ClientImage, Luminance, Packer, Size, Transfer, join_depth_stencil, pixel_count, row_positions,
    split_depth_stencil, to_unorm8, to_unorm16,
};

tokens! {
    /// What `Context::get_tex_level_parameter` reads. Sizes include the border.
    pub enum TexLevelParameterName {
        Width = 0x1000 as "GL_TEXTURE_WIDTH",
        Height = 0x1001 as "GL_TEXTURE_HEIGHT",
        /// The size along the third axis.
        Depth = 0x8071 as "GL_TEXTURE_DEPTH" | "GL_TEXTURE_DEPTH_EXT",
        /// The size along the fourth axis.
        Extent = 0x8136 as "GL_TEXTURE_4DSIZE_SGIS",
        InternalFormat = 0x1003 as "GL_TEXTURE_INTERNAL_FORMAT",
        Border = 0x1005 as "GL_TEXTURE_BORDER",
        RedSize = 0x805C as "GL_TEXTURE_RED_SIZE" | "GL_TEXTURE_RED_SIZE_EXT",
        GreenSize = 0x805D as "GL_TEXTURE_GREEN_SIZE" | "GL_TEXTURE_GREEN_SIZE_EXT",
        BlueSize = 0x805E as "GL_TEXTURE_BLUE_SIZE" | "GL_TEXTURE_BLUE_SIZE_EXT",
        AlphaSize = 0x805F as "GL_TEXTURE_ALPHA_SIZE" | "GL_TEXTURE_ALPHA_SIZE_EXT",
        LuminanceSize = 0x8060 as "GL_TEXTURE_LUMINANCE_SIZE" | "GL_TEXTURE_LUMINANCE_SIZE_EXT",
        IntensitySize = 0x8061 as "GL_TEXTURE_INTENSITY_SIZE" | "GL_TEXTURE_INTENSITY_SIZE_EXT",
        DepthSize = 0x884A as "GL_TEXTURE_DEPTH_SIZE",
        StencilSize = 0x88F1 as "GL_TEXTURE_STENCIL_SIZE",
        CompressedImageSize = 0x86A0 as "GL_TEXTURE_COMPRESSED_IMAGE_SIZE",
        Compressed = 0x86A1 as "GL_TEXTURE_COMPRESSED",
        /// The bits of an index into a palette.
        IndexSize = 0x80ED as "GL_TEXTURE_INDEX_SIZE_EXT",
    }
}

/// All that a proxy keeps of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImageInfo {
    /// With the border.
    pub size: Size,
    pub axes: usize,
    pub border: u32,
    pub format: InternalFormat,
}

impl ImageInfo {
    /// The width of the border along each axis.
    pub fn borders(&self) -> Size {
        std::array::from_fn(|axis| if axis < self.axes { self.border } else { 0 })
    }

    /// The size without the border.
    pub fn inner_size(&self) -> Size {
        std::array::from_fn(|axis| self.size[axis].saturating_sub(2 * self.borders()[axis]))
    }

    /// The next mipmap level.
    pub fn halved(&self) -> Self {
        let size = std::array::from_fn(|axis| (self.inner_size()[axis] / 2).max(1) + 2 * self.borders()[axis]);
        Self { size, ..*self }
    }

    pub fn is_last_level(&self) -> bool {
        self.inner_size().iter().all(|&side| side <= 1)
    }

    /// Answers for an undefined level too, which reports `initial_format`.
    pub fn get(info: Option<Self>, name: TexLevelParameterName, initial_format: u32) -> Result<Value> {
        use TexLevelParameterName::*;
        let compressed_len = info.and_then(|info| info.format.compressed_len([info.size[0], info.size[1]]));
        ensure!(
            name != CompressedImageSize || compressed_len.is_some(),
            InvalidOperation,
            "the image is not compressed"
        );
        let Some(info) = info else {
            return Ok(if name == InternalFormat { initial_format } else { 0 }.into());
        };
        Ok(match name {
            Width => info.size[0].into(),
            Height => info.size[1].into(),
            Depth => info.size[2].into(),
            Extent => info.size[3].into(),
            InternalFormat => info.format.into(),
            Border => info.border.into(),
            RedSize | GreenSize | BlueSize => info.format.component_bits(Component::Color).into(),
            AlphaSize => info.format.component_bits(Component::Alpha).into(),
            LuminanceSize => info.format.component_bits(Component::Luminance).into(),
            IntensitySize => info.format.component_bits(Component::Intensity).into(),
            DepthSize => info.format.component_bits(Component::Depth).into(),
            IndexSize => info.format.index_bits().into(),
            StencilSize => (8 * u32::from(info.format.texel_type() == TexelType::DepthStencil)).into(),
            Compressed => compressed_len.is_some().into(),
            CompressedImageSize => compressed_len.unwrap_or(0).into(),
        })
    }
}

/// A box of texels, counted from the corner of the border.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    pub origin: Size,
    pub size: Size,
}

impl Region {
    pub fn whole(size: Size) -> Self {
        Self { origin: [0; 4], size }
    }

    pub fn end(&self, axis: usize) -> u32 {
        self.origin[axis] + self.size[axis]
    }

    fn union(self, other: Self) -> Self {
        let origin: Size = std::array::from_fn(|axis| self.origin[axis].min(other.origin[axis]));
        Self { origin, size: std::array::from_fn(|axis| self.end(axis).max(other.end(axis)) - origin[axis]) }
    }

    /// Adds the region to a short list that covers all changes.
    pub fn add_to(self, regions: &mut Vec<Self>) {
        const MOST: usize = 16;
        if self.size.contains(&0) {
            return;
        }
        let volume = |region: Self| pixel_count(region.size);
        let touching = regions.iter_mut().find(|old| volume(old.union(self)) <= volume(**old) + volume(self));
        match touching {
            Some(old) => *old = old.union(self),
            None => regions.push(self),
        }
        if regions.len() > MOST {
            *regions = vec![regions.iter().fold(self, |all, &region| all.union(region))];
        }
    }
}

/// One 2D slice of one image of a texture. Only a 3D image has more than one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Slice {
    pub face: usize,
    pub level: u32,
    /// Counted from the border.
    pub depth: u32,
}

/// Which copy of an image's texels is the true one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    Cpu,
    /// Some slices have been drawn or copied into, and their attachments have overtaken `texels`.
    Gpu,
    /// Only the copy that shaders sample has the texels, and `texels` is empty.
    Sampled,
    /// The image is a texture of the host, and `texels` is empty.
    Host,
}

#[derive(Debug)]
pub struct Image {
    pub info: ImageInfo,
    /// Expanded to four channels, or else as the format's encoding says; s runs fastest.
    pub texels: Vec<u32>,
    pub home: Home,
    /// What has changed since the GPU layer last looked.
    pub changes: Vec<Region>,
}

impl Image {
    /// An image of zeros, as its format expands them.
    pub fn new(info: ImageInfo) -> Result<Self> {
        let opaque = !info.format.stored_as().has_alpha();
        let count = pixel_count(info.size);
        let texels = match info.format.texel_type() {
            _ if let Some(s3tc) = info.format.s3tc() => try_filled(0, s3tc.words([info.size[0], info.size[1]]))?,
            _ if info.format.holds_offsets() => try_filled(u32::from_ne_bytes([128, 128, 0, 255]), count)?,
            TexelType::Rgba8 => try_filled(u32::from_ne_bytes([0, 0, 0, if opaque { 255 } else { 0 }]), count)?,
            TexelType::Depth | TexelType::DepthStencil => try_filled(0, count)?,
            TexelType::Rgba16 => {
                let mut texels = try_filled(0, count.saturating_mul(2))?;
                if opaque {
                    bytemuck::cast_slice_mut(&mut texels).fill([0, 0, 0, u16::MAX]);
                }
                texels
            }
        };
        Ok(Self { info, texels, home: Home::Cpu, changes: Vec::new() })
    }

    /// The words of `width` texels from `at` on, in an image that is not compressed.
    pub fn span(&self, at: Size, width: u32) -> Range<usize> {
        let index = (0..4).rev().fold(0, |index, axis| index * self.info.size[axis] as usize + at[axis] as usize);
        let words = self.info.format.texel_type().words();
        index * words..(index + width as usize) * words
    }

    /// Stores `source` with its first pixel at `origin`; it must fit.
    pub fn write(&mut self, origin: Size, source: &ClientImage<'_>, transfer: &Transfer) -> Result {
        match self.info.format.s3tc() {
            _ if source.is_null() || source.size().contains(&0) => {}
            None => self.write_rows(origin, source, transfer),
            Some(s3tc) => {
                let blocks = self.blocks_around(Region { origin, size: source.size() });
                let mut plain = self.decoded(blocks, &ColorTable::default())?;
                plain.write_rows(std::array::from_fn(|axis| origin[axis] - blocks.origin[axis]), source, transfer);
                self.compress(s3tc, blocks, &plain);
            }
        }
        Ok(())
    }

    fn write_rows(&mut self, origin: Size, source: &ClientImage<'_>, transfer: &Transfer) {
        let (base, texel_type) = (self.info.format.stored_as(), self.info.format.texel_type());
        let index_bits = self.info.format.index_bits();
        for position @ [t, r, q] in row_positions(source.size()) {
            let span = self.span([origin[0], origin[1] + t, origin[2] + r, origin[3] + q], source.size()[0]);
            let row = &mut self.texels[span];
            match texel_type {
                _ if index_bits > 0 => source.read_color_indices(position, transfer, index_bits, row),
                _ if self.info.format.holds_offsets() => source.read_offsets(position, bytemuck::cast_slice_mut(row)),
                TexelType::DepthStencil => source.read_depth_stencil(position, transfer, row),
                TexelType::Depth => source.read_depths(position, transfer, bytemuck::cast_slice_mut(row)),
                TexelType::Rgba16 => source.read_colors(position, transfer, bytemuck::cast_slice_mut(row), |color| {
                    base.expand_color(color).to_array().map(to_unorm16)
                }),
                TexelType::Rgba8 => {
                    let row = bytemuck::cast_slice_mut(row);
                    source.read_rgba8(position, transfer, row);
                    match base {
                        BaseFormat::Rgba => {}
                        BaseFormat::Rgb => row.iter_mut().for_each(|texel| texel[3] = 255),
                        _ => row.iter_mut().for_each(|texel| *texel = base.expand(*texel, 0, 255)),
                    }
                }
            }
        }
        Region { origin, size: source.size() }.add_to(&mut self.changes);
    }

    /// Writes the texels of a plain image, or the indices of a paletted one.
    pub fn read(&self, packer: &mut Packer<'_>) {
        let format = self.info.format;
        let mut bytes = Vec::new();
        for position @ [t, r, q] in row_positions(self.info.size) {
            let row = &self.texels[self.span([0, t, r, q], self.info.size[0])];
            match format.texel_type() {
                _ if format.is_paletted() => packer.write_indices(position, 0, row.iter().map(|&index| index as i32)),
                _ if format.holds_offsets() => packer.write_offsets(position, bytemuck::cast_slice(row)),
                TexelType::DepthStencil if packer.kind().has_stencil() => {
                    packer.write_words(position, 0, row.iter().copied())
                }
                TexelType::Depth | TexelType::DepthStencil => {
                    packer.write_depths(position, 0, row.iter().map(|&word| self.decode(&[word]).x))
                }
                TexelType::Rgba16 => {
                    let colors = row.chunks_exact(2).map(|words| self.decode(words).into());
                    packer.write_colors(
                        position,
                        0,
                        Luminance::Red,
                        colors.map(|c| format.stored_as().read_back(c, 0.0, 1.0).into()),
                    );
                }
                TexelType::Rgba8 => {
                    bytes.clear();
                    bytes.extend(row.iter().map(|word| format.stored_as().read_back(word.to_ne_bytes(), 0, 255)));
                    packer.write_rgba8(position, 0, Luminance::Red, &bytes);
                }
            }
        }
    }

    #[inline]
    pub(super) fn decode(&self, words: &[u32]) -> Vec4 {
        match self.info.format.texel_type() {
            TexelType::Rgba8 => Vec4::from(words[0].to_ne_bytes().map(f32::from)) / 255.0,
            TexelType::Rgba16 => Vec4::from(bytemuck::cast_slice::<_, [u16; 4]>(words)[0].map(f32::from)) / 65535.0,
            TexelType::Depth => Vec4::splat(f32::from_bits(words[0])),
            TexelType::DepthStencil => Vec4::splat(split_depth_stencil(words[0]).0),
        }
    }

    #[inline]
    pub(super) fn encode(texel_type: TexelType, color: Vec4, words: &mut [u32]) {
        match texel_type {
            TexelType::Rgba8 => words[0] = u32::from_ne_bytes(color.to_array().map(to_unorm8)),
            TexelType::Rgba16 => bytemuck::cast_slice_mut(words)[0] = color.to_array().map(to_unorm16),
            TexelType::Depth => words[0] = color.x.to_bits(),
            TexelType::DepthStencil => words[0] = join_depth_stencil(color.x, 0),
        }
    }
}
