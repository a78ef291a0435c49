//! Pictures that travel between a framebuffer and X through the CPU.

use texenv::{Buffer, Context, Framebuffer, Options, PixelFormat, PixelType, Pixels, Result};

use super::{Failed, device};
use crate::x11::Native;

/// X's `0xAARRGGBB`.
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

    pub fn put_front(&mut self, native: &Native) -> Result {
        self.put(Buffer::Front, native)
    }

    /// The back buffer, or the only one.
    pub fn put_back(&mut self, native: &Native) -> Result {
        self.put(if self.framebuffer.config().double_buffer { Buffer::Back } else { Buffer::Front }, native)
    }

    fn put(&mut self, buffer: Buffer, native: &Native) -> Result {
        let size = self.framebuffer.size();
        let mut pixels = vec![0; size[0] as usize * size[1] as usize];
        self.gl.read_buffer(buffer)?;
        self.gl.read_pixels([0, 0], size, LAYOUT.0, LAYOUT.1, &mut pixels)?;
        native.put_image(&upside_down(&pixels, size), size);
        Ok(())
    }

    /// Replaces the colours of a single-buffered framebuffer by a pixmap's.
    pub fn fetch(&mut self, pixmap: &Native) -> Result {
        let size = self.framebuffer.size();
        let Some(pixels) = pixmap.get_image(size) else { return Ok(()) };
        self.gl.color_mask([true, true, true, pixmap.pixmap_depth() == Some(32)])?;
        self.gl.draw_pixels(size, Pixels::new(LAYOUT.0, LAYOUT.1, &upside_down(&pixels, size)))?;
        self.gl.flush()
    }
}

fn upside_down(pixels: &[u32], [width, _]: [u32; 2]) -> Vec<u32> {
    pixels.rchunks(width as usize).flatten().copied().collect()
}
