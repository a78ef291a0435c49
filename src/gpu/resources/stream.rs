//! The one buffer that carries a frame's values, tables, vertices and indices to the GPU.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use glam::Vec4;

use super::layout::{bind_group, uniform_entry};
use super::{Attachment, color_format, extent};
use crate::base::lock;
use crate::gpu::device::Device;
use crate::wgsl::TABLES_WIDTH;

/// Uniform blocks are bound in sizes of powers of two: lavapipe copies all that is bound at each change.
const SMALLEST_WINDOW: usize = 256;
const WINDOW_SIZES: usize = 7;
const LARGEST_WINDOW: usize = SMALLEST_WINDOW << (WINDOW_SIZES - 1);

/// A block of uniform values in a frame, in 32-bit words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Values {
    pub offset: u32,
    pub len: u32,
}

/// What a frame sends to the GPU.
#[derive(Default)]
pub struct Contents {
    pub values: Vec<u32>,
    pub tables: Vec<u32>,
    pub vertices: Vec<Vec4>,
    /// The indices themselves lie in a list for each draw call.
    pub index_count: usize,
}

impl Contents {
    pub fn clear(&mut self) {
        self.values.clear();
        self.tables.clear();
        self.vertices.clear();
        self.index_count = 0;
    }

    /// Returns the number of the first row. One buffer serves every stride, as each row starts at a multiple of its own.
    #[inline]
    pub fn add_rows(&mut self, rows: &[Vec4], stride: usize) -> u32 {
        let first_row = self.vertices.len().div_ceil(stride);
        self.vertices.resize(first_row * stride, Vec4::ZERO);
        self.vertices.extend_from_slice(rows);
        first_row as u32
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.vertices) + 4 * (self.values.len() + self.tables.len() + self.index_count)
    }
}

pub struct Stream {
    pub buffer: wgpu::Buffer,
    filling: Filling,
    is_mapped: Arc<AtomicBool>,
    /// For both stages and for the vertex stage alone, and for each size.
    windows: [[OnceLock<wgpu::BindGroup>; WINDOW_SIZES]; 2],
    tables_texture: Mutex<Option<Attachment>>,
}

impl Stream {
    fn new(device: &Device, needed: usize, filling: Filling) -> Self {
        use wgpu::BufferUsages as Usages;
        let is_mapped = filling == Filling::Mapped;
        // Mapping fills all of a buffer with zeros, so room to grow is not free.
        let size =
            if is_mapped { (needed + needed / 4).next_multiple_of(LARGEST_WINDOW) } else { needed.next_power_of_two() };
        let written = if is_mapped { Usages::MAP_WRITE | Usages::COPY_DST } else { Usages::COPY_DST };
        let buffer = device.raw.create_buffer(&wgpu::BufferDescriptor {
            label: Some("texenv frame"),
            size: device.raw_limits.max_buffer_size.min(size as u64),
            usage: written | Usages::COPY_SRC | Usages::UNIFORM | Usages::STORAGE | Usages::VERTEX | Usages::INDEX,
            mapped_at_creation: is_mapped,
        });
        let (windows, tables_texture) = Default::default();
        Self { buffer, filling, is_mapped: Arc::new(is_mapped.into()), windows, tables_texture }
    }

    fn is_ready(&self, filling: Filling) -> bool {
        self.filling == filling && (filling == Filling::Copied || self.is_mapped.load(Ordering::Acquire))
    }

    /// A failure goes to the device's error scope.
    fn fill(&self, device: &Device, len: usize, write: impl FnOnce(wgpu::WriteOnly<'_, [u8]>)) {
        if self.is_mapped.swap(false, Ordering::Relaxed) {
            if let Ok(mut view) = self.buffer.get_mapped_range_mut(..len as u64) {
                write(view.slice(..));
            }
            self.buffer.unmap();
        } else if let Some(size) = wgpu::BufferSize::new(len as u64)
            && let Some(mut view) = device.queue.write_buffer_with(&self.buffer, 0, size)
        {
            write(view.slice(..));
        }
    }

    /// Has the stream mapped again once the GPU is done with an encoder's commands.
    pub fn reclaim(&self, encoder: &wgpu::CommandEncoder) {
        if self.filling == Filling::Mapped {
            let is_mapped = self.is_mapped.clone();
            let note = move |result: Result<_, _>| is_mapped.store(result.is_ok(), Ordering::Release);
            encoder.map_buffer_on_submit(&self.buffer, wgpu::MapMode::Write, .., note);
        }
    }

    /// The bind group and the dynamic offset that show a block of values to a stage.
    pub fn window(&self, device: &Device, stage: wgpu::ShaderStages, values: Values) -> (wgpu::BindGroup, u32) {
        let size = (4 * values.len as usize).max(SMALLEST_WINDOW).next_power_of_two();
        let slot =
            &self.windows[usize::from(stage == wgpu::ShaderStages::VERTEX)][(size / SMALLEST_WINDOW).ilog2() as usize];
        let group = slot.get_or_init(|| {
            bind_group(&device.raw, "texenv values", &[uniform_entry(0, stage, true)], [self.part(0..size)])
        });
        (group.clone(), 4 * values.offset)
    }

    pub fn part(&self, bytes: Range<usize>) -> wgpu::BindingResource<'_> {
        let size = wgpu::BufferSize::new(bytes.len() as u64);
        wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer: &self.buffer, offset: bytes.start as u64, size })
    }
}

/// Where the parts of a frame lie in its stream. The values come first.
pub struct Upload {
    pub stream: Arc<Stream>,
    pub tables: Range<usize>,
    pub vertices_start: usize,
    pub indices_start: usize,
    pub len: usize,
}

impl Upload {
    /// A texture for the tables, and the command that copies them into it.
    pub fn tables_as_texture(
        &self,
        device: &Device,
    ) -> (wgpu::TextureView, impl FnOnce(&mut wgpu::CommandEncoder) + Send + use<>) {
        // The last row may reach past the tables, but not past the room that a stream has at its end.
        const _: () = assert!(4 * TABLES_WIDTH as usize <= LARGEST_WINDOW);
        let rows = (self.tables.len() as u32).div_ceil(4 * TABLES_WIDTH);
        let mut kept = lock(&self.stream.tables_texture);
        kept.take_if(|texture| texture.size()[1] < rows);
        let size = [TABLES_WIDTH, rows.next_multiple_of(64)];
        let texture =
            kept.get_or_insert_with(|| Attachment::new(device, "texenv tables", size, color_format(false), 1));
        let (texture, buffer, offset) = (texture.clone(), self.stream.buffer.clone(), self.tables.start as u64);
        (texture.view.clone(), move |encoder: &mut wgpu::CommandEncoder| {
            let layout =
                wgpu::TexelCopyBufferLayout { offset, bytes_per_row: Some(4 * TABLES_WIDTH), rows_per_image: None };
            let words = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
            encoder.copy_buffer_to_texture(words, texture.texel_at([0; 2]), extent([TABLES_WIDTH, rows]));
        })
    }
}

/// How a frame's bytes get into its stream.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Filling {
    /// By the queue. A stream is free again once nothing else holds it: at once if we submit, and when the host's
    /// work is done if not.
    Copied,
    /// In place, which spares a software driver a copy. We must submit, and then [`Stream::reclaim`] it.
    Mapped,
}

#[derive(Default)]
pub struct Streams(Vec<Arc<Stream>>);

impl Streams {
    const KEPT: usize = 4;

    fn lease(&mut self, device: &Device, len: usize, filling: Filling) -> Arc<Stream> {
        let needed = len + LARGEST_WINDOW;
        self.0.retain(|stream| Arc::strong_count(stream) > 1 || stream.buffer.size() as usize >= needed);
        if let Some(free) = self.0.iter().find(|stream| Arc::strong_count(stream) == 1 && stream.is_ready(filling)) {
            return free.clone();
        }
        let stream = Arc::new(Stream::new(device, needed, filling));
        self.0.drain(..self.0.len().saturating_sub(Self::KEPT - 1));
        self.0.push(stream.clone());
        stream
    }

    /// Forgets streams that a failure of the device may have left invalid.
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn upload<'a>(
        &mut self,
        device: &Device,
        frame: &Contents,
        indices: impl Iterator<Item = &'a [u32]>,
        filling: Filling,
    ) -> Upload {
        const ALIGNMENT: usize = 256;
        let tables_start = size_of_val(&*frame.values).next_multiple_of(ALIGNMENT);
        let tables = tables_start..tables_start + size_of_val(&*frame.tables).max(4);
        let vertices_start = tables.end.next_multiple_of(ALIGNMENT);
        let indices_start = vertices_start + size_of_val(&*frame.vertices);
        let len = indices_start + 4 * frame.index_count;
        let stream = self.lease(device, len, filling);
        stream.fill(device, len, |mut bytes| {
            let mut write = |start: usize, words: &[u32]| {
                let end = start + size_of_val(words);
                bytes.slice(start..end).copy_from_slice(bytemuck::cast_slice(words));
                end
            };
            write(0, &frame.values);
            write(tables.start, &frame.tables);
            let vertices_end = write(vertices_start, bytemuck::cast_slice(&frame.vertices));
            indices.fold(vertices_end, write);
        });
        Upload { stream, tables, vertices_start, indices_start, len }
    }
}
