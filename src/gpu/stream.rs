//! The one buffer that carries a frame's values, tables, vertices and indices to the GPU.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::Gpu;
use super::frame::{Frame, Geometry, Values};
use super::layout::{bind_group, uniform_entry};

/// Uniform blocks are bound in sizes of powers of two: lavapipe copies all that is bound at each change.
const SMALLEST_WINDOW: usize = 256;
const WINDOW_SIZES: usize = 7;
const LARGEST_WINDOW: usize = SMALLEST_WINDOW << (WINDOW_SIZES - 1);

pub(super) struct Stream {
    pub buffer: wgpu::Buffer,
    /// For the fragment and the vertex stage, and for each size.
    windows: [[OnceLock<wgpu::BindGroup>; WINDOW_SIZES]; 2],
}

impl Stream {
    /// The bind group and the dynamic offset that show a block of values to a stage.
    pub fn window(&self, gpu: &Gpu, stage: wgpu::ShaderStages, values: Values) -> (wgpu::BindGroup, u32) {
        let size = (4 * values.len as usize).max(SMALLEST_WINDOW).next_power_of_two();
        let slot =
            &self.windows[usize::from(stage == wgpu::ShaderStages::VERTEX)][(size / SMALLEST_WINDOW).ilog2() as usize];
        let group = slot.get_or_init(|| {
            bind_group(gpu.device(), "texenv values", &[uniform_entry(0, stage, true)], [self.part(0..size)])
        });
        (group.clone(), 4 * values.offset)
    }

    pub fn part(&self, bytes: Range<usize>) -> wgpu::BindingResource<'_> {
        let size = wgpu::BufferSize::new(bytes.len() as u64);
        wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer: &self.buffer, offset: bytes.start as u64, size })
    }
}

/// Where the parts of a frame lie in its stream. The values come first.
pub(super) struct Upload {
    pub stream: Arc<Stream>,
    pub tables: Range<usize>,
    pub vertices_start: usize,
    pub indices_start: usize,
    pub len: usize,
}

/// A stream is free again once nothing else holds it: at once if we submit, and when the host's work is done if not.
#[derive(Default)]
pub(super) struct Streams(Vec<Arc<Stream>>);

impl Streams {
    const KEPT: usize = 4;

    fn lease(&mut self, gpu: &Gpu, len: usize) -> Arc<Stream> {
        let needed = len + LARGEST_WINDOW;
        self.0.retain(|stream| Arc::strong_count(stream) > 1 || stream.buffer.size() as usize >= needed);
        if let Some(free) = self.0.iter().find(|stream| Arc::strong_count(stream) == 1) {
            return free.clone();
        }
        use wgpu::BufferUsages as Usages;
        let size = needed.next_power_of_two().min(gpu.0.device_limits.max_buffer_size as usize);
        let buffer =
            gpu.buffer("texenv frame", size, Usages::UNIFORM | Usages::STORAGE | Usages::VERTEX | Usages::INDEX);
        let stream = Arc::new(Stream { buffer, windows: Default::default() });
        self.0.truncate(Self::KEPT - 1);
        self.0.push(stream.clone());
        stream
    }

    /// Forgets streams that a failure of the device may have left invalid.
    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn upload(&mut self, gpu: &Gpu, frame: &Frame) -> Upload {
        const ALIGNMENT: usize = 256;
        let tables_start = size_of_val(&*frame.values).next_multiple_of(ALIGNMENT);
        let tables = tables_start..tables_start + size_of_val(&*frame.tables).max(4);
        let vertices_start = tables.end.next_multiple_of(ALIGNMENT);
        let indices_start = vertices_start + size_of_val(&*frame.vertices);
        let len = indices_start + 4 * frame.index_count;
        let stream = self.lease(gpu, len);
        if let Some(mut view) =
            wgpu::BufferSize::new(len as u64).and_then(|size| gpu.queue().write_buffer_with(&stream.buffer, 0, size))
        {
            let mut write = |start: usize, words: &[u32]| {
                let end = start + size_of_val(words);
                view.slice(start..end).copy_from_slice(bytemuck::cast_slice(words));
                end
            };
            write(0, &frame.values);
            write(tables.start, &frame.tables);
            let mut next = write(vertices_start, bytemuck::cast_slice(&frame.vertices));
            for batch in &frame.batches {
                if let Geometry::Streamed(indices) = &batch.geometry {
                    next = write(next, indices);
                }
            }
        }
        Upload { stream, tables, vertices_start, indices_start, len }
    }
}
