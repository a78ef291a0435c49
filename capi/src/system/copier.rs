//! Pictures that travel between a framebuffer and the window system through the CPU.

use texenv::{Buffer, Context, Framebuffer, Options, PixelFormat, PixelType, Pixels, Result};

use super::{Failed, device};

/// A pixel is `0xAARRGGBB`.
const LAYOUT: (PixelFormat, PixelType) = (PixelFormat::Bgra, PixelType::UnsignedInt8888Rev);

/// Has a context of its own, so that the program's state neither matters nor changes.
pub struct Copier {
    gl: Context,
    framebuffer: Framebuffer,
}

impl Copier {
    pub fn new(framebuffer: &Framebuffer) -> Result<Self, Failed> {
        let mut gl = Context::new(device::gpu()?, Options::default());
        gl.set_framebuffer(framebuffer).map_err(Failed::because)?;
        Ok(Self { gl, framebuffer: framebuffer.clone() })
    }

    /// A colour buffer's pixels, the top row first, and its size. Without a back buffer it is the front one.
    pub fn read(&mut self, buffer: Buffer) -> Result<(Vec<u32>, [u32; 2])> {
        let size = self.framebuffer.size();
        let mut pixels = vec![0; size[0] as usize * size[1] as usize];
        self.gl.read_buffer(if self.framebuffer.config().double_buffer { buffer } else { Buffer::Front })?;
        self.gl.read_pixels([0, 0], size, LAYOUT.0, LAYOUT.1, &mut pixels)?;
        Ok((upside_down(&pixels, size), size))
    }

    /// Replaces the colours of a single-buffered framebuffer by pixels of its size, the top row first.
    pub fn write(&mut self, pixels: &[u32], has_alpha: bool) -> Result {
        let size = self.framebuffer.size();
        self.gl.color_mask([true, true, true, has_alpha])?;
        self.gl.draw_pixels(size, Pixels::new(LAYOUT.0, LAYOUT.1, &upside_down(pixels, size)))?;
        self.gl.flush()
    }
}

fn upside_down(pixels: &[u32], [width, _]: [u32; 2]) -> Vec<u32> {
    pixels.rchunks(width as usize).flatten().copied().collect()
}
