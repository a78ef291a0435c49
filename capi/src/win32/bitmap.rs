//! Memory device contexts, and the bitmaps in them as drawables.

use texenv::{Framebuffer, Result};
use windows_sys::Win32::Graphics::Gdi::{
    BITMAP, BitBlt, CreateCompatibleDC, CreateDIBSection, DIB_RGB_COLORS, DeleteDC, DeleteObject, GdiFlush,
    GetCurrentObject, GetObjectType, GetObjectW, OBJ_BITMAP, OBJ_MEMDC, SRCCOPY, SelectObject,
};

use super::blit::Dib;
use super::raw;
use crate::system::{Copier, Failed, Handle, Native, Output};

/// A memory device context of our own, with the object that it has been given.
pub struct MemoryDc {
    pub handle: Handle,
    object: Handle,
}

impl MemoryDc {
    pub fn new() -> Option<Self> {
        // SAFETY: null names the screen.
        let handle = Handle(unsafe { CreateCompatibleDC(raw(Handle::NULL)) }.addr());
        (!handle.is_null()).then(|| Self { handle, object: Handle::NULL })
    }

    /// One that has selected a new bitmap or font, and deletes that when it is dropped.
    pub(super) fn owning(create: impl FnOnce() -> *mut std::ffi::c_void) -> Option<Self> {
        let mut dc = Self::new()?;
        dc.object = Handle(create().addr());
        // SAFETY: any handle is allowed.
        (!unsafe { SelectObject(raw(dc.handle), raw(dc.object)) }.is_null()).then_some(dc)
    }

    /// Whether a handle names a memory device context, ours or the program's.
    pub fn exists(handle: Handle) -> bool {
        // SAFETY: any handle is allowed.
        unsafe { GetObjectType(raw(handle)) == OBJ_MEMDC as u32 }
    }
}

impl Drop for MemoryDc {
    fn drop(&mut self) {
        // SAFETY: both are ours.
        unsafe {
            DeleteDC(raw(self.handle));
            DeleteObject(raw(self.object));
        }
    }
}

/// A bitmap of the program's, for as long as it stays selected into its device context.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Bitmap {
    dc: Handle,
    handle: Handle,
    size: [u32; 2],
}

impl Bitmap {
    pub fn selected_in(dc: Handle) -> Option<Self> {
        let mut about = BITMAP::default();
        // SAFETY: any handle is allowed, and `about` has the size that is given.
        unsafe {
            let handle = GetCurrentObject(raw(dc), OBJ_BITMAP as u32);
            (GetObjectW(handle, size_of_val(&about) as i32, (&raw mut about).cast()) != 0).then_some(())?;
            Some(Self {
                dc,
                handle: Handle(handle.addr()),
                size: [about.bmWidth, about.bmHeight].map(i32::unsigned_abs),
            })
        }
    }

    /// The pixels of an area at the top left as `0xAARRGGBB`, the top row first.
    fn read(&self, size: [u32; 2]) -> Option<Vec<u32>> {
        let ([width, height], mut bits) = (size.map(|side| side as i32), std::ptr::null_mut());
        let (header, none) = (Dib::header(width, -height), raw(Handle::NULL));
        // SAFETY: the section has the pixels that the header describes, until `copy` is dropped.
        unsafe {
            let copy = MemoryDc::owning(|| CreateDIBSection(none, &header, DIB_RGB_COLORS, &mut bits, none, 0))?;
            BitBlt(raw(copy.handle), 0, 0, width, height, raw(self.dc), 0, 0, SRCCOPY);
            GdiFlush();
            crate::memory::slice(bits.cast::<u32>(), size[0] as usize * size[1] as usize).map(<[u32]>::to_vec)
        }
    }
}

impl Native for Bitmap {
    fn size(&self) -> Option<[u32; 2]> {
        (Self::selected_in(self.dc) == Some(*self)).then_some(self.size)
    }

    fn open_output(&self, framebuffer: &Framebuffer) -> Result<Box<dyn Output>, Failed> {
        Ok(Box::new(IntoBitmap { bitmap: *self, dib: Dib::default(), copier: Copier::new(framebuffer)? }))
    }
}

struct IntoBitmap {
    bitmap: Bitmap,
    dib: Dib,
    copier: Copier,
}

impl Output for IntoBitmap {
    fn show(&mut self, framebuffer: &Framebuffer) -> Result {
        self.dib.fill(framebuffer.snapshot()?, framebuffer)?;
        self.dib.draw(self.bitmap.dc);
        // SAFETY: it has no precondition. The program may read the bitmap's memory next.
        unsafe { GdiFlush() };
        Ok(())
    }

    fn fetch(&mut self, framebuffer: &Framebuffer) -> Result {
        self.bitmap.read(framebuffer.size()).map_or(Ok(()), |pixels| self.copier.write(&pixels, false))
    }
}
