//! Buffer objects.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard};

use crate::base::{Result, lock};

tokens! {
    /// A binding point for buffer objects.
    pub enum BufferTarget {
        Array = 0x8892 as "GL_ARRAY_BUFFER",
        ElementArray = 0x8893 as "GL_ELEMENT_ARRAY_BUFFER",
        /// The buffer that `Context::read_pixels_into_buffer` writes.
        PixelPack = 0x88EB as "GL_PIXEL_PACK_BUFFER",
        /// The buffer that `Pixels::in_buffer` reads.
        PixelUnpack = 0x88EC as "GL_PIXEL_UNPACK_BUFFER",
    }

    /// How a program means to use a buffer. Large draws from `Static` ones stay on the GPU.
    pub enum BufferUsage {
        StreamDraw = 0x88E0 as "GL_STREAM_DRAW",
        StreamRead = 0x88E1 as "GL_STREAM_READ",
        StreamCopy = 0x88E2 as "GL_STREAM_COPY",
        StaticDraw = 0x88E4 as "GL_STATIC_DRAW",
        StaticRead = 0x88E5 as "GL_STATIC_READ",
        StaticCopy = 0x88E6 as "GL_STATIC_COPY",
        DynamicDraw = 0x88E8 as "GL_DYNAMIC_DRAW",
        DynamicRead = 0x88E9 as "GL_DYNAMIC_READ",
        DynamicCopy = 0x88EA as "GL_DYNAMIC_COPY",
    }

    /// How a program means to use a mapped buffer.
    pub enum BufferAccess {
        ReadOnly = 0x88B8 as "GL_READ_ONLY",
        WriteOnly = 0x88B9 as "GL_WRITE_ONLY",
        ReadWrite = 0x88BA as "GL_READ_WRITE",
    }

    /// What `Context::get_buffer_parameter` reads.
    pub enum BufferParameterName {
        Size = 0x8764 as "GL_BUFFER_SIZE",
        Usage = 0x8765 as "GL_BUFFER_USAGE",
        Access = 0x88BB as "GL_BUFFER_ACCESS",
        Mapped = 0x88BC as "GL_BUFFER_MAPPED",
    }
}

/// A write of pixels that the GPU has yet to deliver.
struct LateWrite {
    /// Refuses while the write cannot run, as in a browser before the pixels have come.
    guard: Box<dyn Fn() -> Result + Send>,
    /// Waits for them.
    write: Box<Write>,
}

type Write = dyn FnOnce(&mut [u8]) -> Result + Send;

impl std::fmt::Debug for LateWrite {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("LateWrite")
    }
}

/// With more on their way into one buffer, the oldest is waited for.
const MAX_LATE_WRITES: usize = 8;

#[derive(Debug)]
pub struct BufferData {
    bytes: Vec<u8>,
    late_writes: VecDeque<LateWrite>,
    pub usage: BufferUsage,
    pub access: BufferAccess,
    pub mapped: bool,
    /// Differs from that of every other buffer, and changes with the bytes.
    version: u64,
}

impl BufferData {
    pub fn touch(&mut self) {
        use std::sync::atomic::{AtomicU64, Ordering};
        static NEXT: AtomicU64 = AtomicU64::new(1);
        self.version = NEXT.fetch_add(1, Ordering::Relaxed);
    }

    pub fn size(&self) -> usize {
        self.bytes.len()
    }

    /// The contents, once all pixels that were read into them have come.
    #[inline]
    pub fn bytes(&mut self) -> Result<&mut [u8]> {
        self.finish_writes(0).map(|()| &mut self.bytes[..])
    }

    pub fn replace(&mut self, bytes: Vec<u8>) {
        self.bytes = bytes;
        self.late_writes.clear();
        self.touch();
    }

    pub fn write_later(
        &mut self,
        guard: impl Fn() -> Result + Send + 'static,
        write: impl FnOnce(&mut [u8]) -> Result + Send + 'static,
    ) -> Result {
        self.finish_writes(MAX_LATE_WRITES - 1)?;
        self.late_writes.push_back(LateWrite { guard: Box::new(guard), write: Box::new(write) });
        self.touch();
        Ok(())
    }

    #[inline]
    fn finish_writes(&mut self, left: usize) -> Result {
        while self.late_writes.len() > left {
            (self.late_writes[0].guard)()?;
            self.late_writes.pop_front().map_or(Ok(()), |oldest| (oldest.write)(&mut self.bytes))?;
        }
        Ok(())
    }

    /// The place of an image of `len` bytes, whose numbers have `alignment` bytes each (ARB_pixel_buffer_object).
    pub fn pixel_range(&self, offset: usize, len: usize, alignment: usize) -> Result<Range<usize>> {
        ensure!(!self.mapped, InvalidOperation, "the pixel buffer is mapped");
        let is_aligned = offset.is_multiple_of(alignment.max(1));
        ensure!(is_aligned, InvalidOperation, "the offset {offset} is no multiple of the type's {alignment} bytes");
        let size = self.size();
        let inside = len == 0 || offset.checked_add(len).is_some_and(|end| end <= size);
        ensure!(inside, InvalidOperation, "{len} bytes of pixels from {offset} on lie outside a buffer of {size}");
        Ok(if len == 0 { 0..0 } else { offset..offset + len })
    }

    /// The version of contents that are meant to stay.
    pub fn static_version(&self) -> Option<u64> {
        let is_static =
            matches!(self.usage, BufferUsage::StaticDraw | BufferUsage::StaticRead | BufferUsage::StaticCopy);
        (is_static && !self.mapped).then_some(self.version)
    }

    /// The bytes of an unmapped buffer in a range.
    pub fn range(&mut self, offset: usize, len: usize) -> Result<&mut [u8]> {
        let size = self.bytes.len();
        let inside = offset.checked_add(len).is_some_and(|end| end <= size);
        ensure!(inside, InvalidValue, "{len} bytes from {offset} on lie outside a buffer of {size}");
        ensure!(!self.mapped, InvalidOperation, "the buffer is mapped");
        Ok(&mut self.bytes()?[offset..offset + len])
    }
}

/// The buffers that pixels are read into and taken from.
#[derive(Clone, Debug, Default)]
pub struct PixelBuffers {
    pub pack: Option<BufferRef>,
    pub unpack: Option<BufferRef>,
}

impl PixelBuffers {
    pub fn unbind(&mut self, is_gone: impl Fn(&BufferRef) -> bool) {
        for binding in [&mut self.pack, &mut self.unpack] {
            binding.take_if(|bound| is_gone(bound));
        }
    }
}

#[derive(Debug)]
pub struct BufferObject {
    pub name: u32,
    data: Mutex<BufferData>,
}

pub type BufferRef = Arc<BufferObject>;

impl BufferObject {
    pub fn new(name: u32) -> BufferRef {
        let (usage, access) = (BufferUsage::StaticDraw, BufferAccess::ReadWrite);
        Arc::new(Self {
            name,
            data: Mutex::new(BufferData {
                bytes: Vec::new(),
                late_writes: VecDeque::new(),
                usage,
                access,
                mapped: false,
                version: 0,
            }),
        })
    }

    pub fn lock(&self) -> MutexGuard<'_, BufferData> {
        lock(&self.data)
    }
}
