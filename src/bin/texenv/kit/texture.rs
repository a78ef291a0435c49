//! Pictures as textures.

use image::{RgbaImage, imageops};
use texenv::{
    Capability, Context, Dialect, ImageTarget, InternalFormat, MinFilter, Pixels, Result, TexParameter, TextureTarget,
    Wrap,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Sampling {
    /// Repeating, between two mipmaps: for a surface that runs into the distance.
    Tiled,
    /// Repeating, from the nearest mipmap, which costs a CPU adapter half as much.
    Wrapped,
    /// Clamped, from the nearest mipmap.
    Whole,
    /// Clamped, with no mipmaps.
    Plain,
}

/// A texture object of the 2D or the detail target.
#[derive(Clone, Copy)]
pub struct Texture {
    name: u32,
}

impl Texture {
    /// Makes a texture and leaves it bound, for the caller to set more parameters.
    pub fn new(gl: &mut Context, picture: &RgbaImage, sampling: Sampling) -> Result<Self> {
        let texture = Self::empty(gl)?;
        let wrap =
            if matches!(sampling, Sampling::Tiled | Sampling::Wrapped) { Wrap::Repeat } else { Wrap::ClampToEdge };
        let mipmaps = sampling != Sampling::Plain;
        let filter = match sampling {
            Sampling::Tiled => MinFilter::LinearMipmapLinear,
            Sampling::Wrapped | Sampling::Whole => MinFilter::LinearMipmapNearest,
            Sampling::Plain => MinFilter::Linear,
        };
        Self::set(gl, &[TexParameter::WrapS(wrap), TexParameter::WrapT(wrap)])?;
        Self::set(gl, &[TexParameter::MinFilter(filter), TexParameter::GenerateMipmap(mipmaps)])?;
        upload(gl, ImageTarget::Texture2D, picture)?;
        Ok(texture)
    }

    /// Makes a detail texture, and binds it to the active unit.
    pub fn detail(gl: &mut Context, picture: &RgbaImage) -> Result<Self> {
        let detail = Self { name: gl.gen_texture()? };
        detail.bind_as_detail(gl)?;
        upload(gl, ImageTarget::Detail2D, picture)?;
        Ok(detail)
    }

    /// Makes a texture with no image, and leaves it bound.
    pub fn empty(gl: &mut Context) -> Result<Self> {
        let name = gl.gen_texture()?;
        gl.bind_texture(TextureTarget::Texture2D, name)?;
        Ok(Self { name })
    }

    pub fn name(self) -> u32 {
        self.name
    }

    /// Sets parameters of the bound 2D texture.
    pub fn set(gl: &mut Context, parameters: &[TexParameter]) -> Result {
        parameters.iter().try_for_each(|&parameter| gl.tex_parameter(TextureTarget::Texture2D, parameter))
    }

    /// Makes a unit the active one, and has it sample this texture.
    pub fn apply(self, gl: &mut Context, unit: u32) -> Result {
        gl.active_texture(unit)?;
        gl.bind_texture(TextureTarget::Texture2D, self.name)?;
        gl.enable(Capability::Texture2D)
    }

    pub fn bind_as_detail(self, gl: &mut Context) -> Result {
        gl.bind_texture(TextureTarget::Detail2D, self.name)
    }
}

fn upload(gl: &mut Context, target: ImageTarget, picture: &RgbaImage) -> Result {
    // GL's first row is the bottom one.
    let mut picture = imageops::flip_vertical(picture);
    let given = [picture.width(), picture.height()];
    let size = if gl.dialect() == Dialect::Ext { given.map(u32::next_power_of_two) } else { given };
    if size != given {
        picture = imageops::resize(&picture, size[0], size[1], imageops::Triangle);
    }
    gl.tex_image_2d(target, 0, InternalFormat::Rgba8, size, 0, Pixels::rgba8(picture.as_raw()))
}
