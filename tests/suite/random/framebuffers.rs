//! Random framebuffer objects that are likely to be complete, which single calls would seldom make.

use texenv::*;

use super::dice::Dice;

/// An image to attach.
#[derive(Debug)]
pub enum Image {
    Plane(ImageTarget, u32),
    Slice(u32),
    Renderbuffer { samples: u32 },
}

impl Image {
    pub fn roll(d: &mut Dice<'_>) -> Self {
        let planes = [ImageTarget::Texture2D, ImageTarget::Rectangle, ImageTarget::CubeMapNegativeY];
        match d.below(6) {
            0 => Self::Slice(d.pick(&[0, 1])),
            1 | 2 => Self::Renderbuffer { samples: d.pick(&[0, 0, 4]) },
            _ => Self::Plane(d.often(planes[0], &planes), d.pick(&[0, 0, 1])),
        }
    }
}

pub trait WholeFramebuffer {
    /// Binds framebuffer `name` with a new colour image, and with a depth image if there is a format for it.
    /// The one named 2 draws to a second colour image too.
    fn whole_framebuffer(&mut self, name: u32, image: Image, side: u32, formats: Formats) -> Result;
}

type Formats = (InternalFormat, Option<InternalFormat>);

pub fn formats(d: &mut Dice<'_>) -> Formats {
    use InternalFormat::*;
    let color = d.pick(&[Rgba8, Rgba8, Rgb8, Rgba16, Luminance8, Alpha8, Intensity8]);
    (color, d.pick(&[None, Some(DepthComponent24), Some(Depth24Stencil8)]))
}

impl WholeFramebuffer for Context {
    fn whole_framebuffer(&mut self, name: u32, image: Image, side: u32, (color, depth): Formats) -> Result {
        self.bind_framebuffer(FramebufferTarget::Framebuffer, name)?;
        attach(self, AttachmentPoint::Color0, name, &image, color, side)?;
        if name == 2 {
            attach(self, AttachmentPoint::Color1, 7, &image, InternalFormat::Rgb8, 4)?;
            self.draw_buffers(&[Buffer::ColorAttachment0, Buffer::ColorAttachment1])?;
        }
        self.framebuffer_renderbuffer(FramebufferTarget::Draw, AttachmentPoint::DepthStencil, 0)?;
        let image = match image {
            Image::Renderbuffer { .. } => image,
            _ => Image::Plane(ImageTarget::Texture2D, 0),
        };
        let has_stencil = depth == Some(InternalFormat::Depth24Stencil8);
        let point = if has_stencil { AttachmentPoint::DepthStencil } else { AttachmentPoint::Depth };
        depth.map_or(Ok(()), |format| attach(self, point, name + 3, &image, format, side))
    }
}

fn attach(
    gl: &mut Context,
    at: AttachmentPoint,
    name: u32,
    image: &Image,
    format: InternalFormat,
    side: u32,
) -> Result {
    let layout = if matches!(at, AttachmentPoint::Color0 | AttachmentPoint::Color1) {
        PixelFormat::Rgba
    } else {
        PixelFormat::DepthComponent
    };
    let (draw, pixels) = (FramebufferTarget::Draw, Pixels::none(layout, PixelType::UnsignedByte));
    match *image {
        Image::Plane(target, level) => {
            gl.bind_texture(target.texture_target(), name)?;
            gl.tex_image_2d(target, level, format, [side; 2], 0, pixels)?;
            gl.framebuffer_texture_2d(draw, at, target, name, level)
        }
        Image::Slice(slice) => {
            gl.bind_texture(TextureTarget::Texture3D, name)?;
            gl.tex_image_3d(ImageTarget::Texture3D, 0, format, [side, side, 2], 0, pixels)?;
            gl.framebuffer_texture_3d(draw, at, name, 0, slice)
        }
        Image::Renderbuffer { samples } => {
            gl.bind_renderbuffer(name)?;
            gl.renderbuffer_storage_multisample(samples, format, [side; 2])?;
            gl.framebuffer_renderbuffer(draw, at, name)
        }
    }
}
