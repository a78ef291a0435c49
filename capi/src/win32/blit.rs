//! Frames as device-independent bitmaps, which GDI draws into any device context.

use texenv::{Framebuffer, Result, Snapshot};
use windows_sys::Win32::Graphics::Gdi::{BI_RGB, BITMAPINFO, BITMAPINFOHEADER, DIB_RGB_COLORS, SetDIBitsToDevice};

use super::raw;
use crate::system::Handle;

/// BGRA bytes, the bottom row first.
#[derive(Default)]
pub struct Dib {
    size: [u32; 2],
    pixels: Vec<[u8; 4]>,
}

impl Dib {
    /// Describes pixels of 32 bits. With a negative height the top row is first.
    pub fn header(width: i32, height: i32) -> BITMAPINFO {
        let header = BITMAPINFOHEADER {
            biSize: size_of::<BITMAPINFOHEADER>() as u32,
            biWidth: width,
            biHeight: height,
            biPlanes: 1,
            biBitCount: 32,
            biCompression: BI_RGB,
            ..Default::default()
        };
        BITMAPINFO { bmiHeader: header, ..Default::default() }
    }

    /// Waits for a frame of the framebuffer.
    pub fn fill(&mut self, frame: Snapshot, framebuffer: &Framebuffer) -> Result {
        let size = frame.size();
        self.size = [0; 2];
        self.pixels.clear();
        frame.read_rows(|row| self.pixels.extend_from_slice(row))?;
        if !framebuffer.config().bgra {
            self.pixels.iter_mut().for_each(|pixel| pixel.swap(0, 2));
        }
        self.size = size;
        Ok(())
    }

    /// Draws it at the top left.
    pub fn draw(&self, dc: Handle) {
        let ([width, height], pixels) = (self.size, self.pixels.as_ptr().cast());
        let header = Self::header(width as i32, height as i32);
        // SAFETY: there are as many pixels as the header says.
        unsafe { SetDIBitsToDevice(raw(dc), 0, 0, width, height, 0, 0, 0, height, pixels, &header, DIB_RGB_COLORS) };
    }
}
