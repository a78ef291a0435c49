//! Meshes made from static buffer objects, so that their draws need not read the buffers again.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use super::MIN_RESIDENT_VERTICES;
use crate::base::{Cache, Result, lock};
use crate::context::Context;
use crate::context::draw_arrays::{Indices, Source};
use crate::geometry::{Elements, Mesh, Run, StoredVertices, Vertices};
use crate::state::arrays::{Array, DataType, IndexType};
use crate::state::current::{Slot, Slots};
use crate::state::raster::Primitive;

const BUDGET_BYTES: usize = 64 << 20;
/// A longer draw goes through the CPU, in pieces.
const MAX_VERTICES: usize = 1 << 22;

/// All that decides the vertices: for each array, the version of its buffer's contents, its offset and its layout.
type ArraysKey = Vec<(Slot, u64, usize, u32, DataType, bool, u32)>;

/// All that decides the primitives over them.
#[derive(Clone, PartialEq, Eq, Hash)]
struct DrawKey {
    primitive: Primitive,
    /// The version of a static buffer's contents, and their type.
    indices: Option<(u64, IndexType)>,
    first: usize,
    count: u32,
}

/// The elements of one set of arrays that have been drawn so far, and the draws that come again.
struct Span {
    elements: Range<u32>,
    vertices: Arc<StoredVertices>,
    meshes: Mutex<Cache<DrawKey, Arc<Mesh>>>,
}

pub struct StaticMeshes(Cache<ArraysKey, Arc<Span>>);

impl Default for StaticMeshes {
    fn default() -> Self {
        Self(Cache::new(BUDGET_BYTES))
    }
}

impl StaticMeshes {
    /// Frees the meshes that were made from one version of a buffer.
    pub fn forget(&mut self, version: u64) {
        self.0.retain(|arrays, span| {
            lock(&span.meshes).retain(|draw, _| draw.indices.is_none_or(|indices| indices.0 != version));
            arrays.iter().all(|array| array.1 != version)
        });
    }
}

/// The version of an array's static buffer, and how many elements that holds.
fn static_contents(array: &Array) -> Option<(u64, u32)> {
    let data = array.location.buffer()?.lock();
    let after_first = data.size().checked_sub(array.location.offset)?.checked_sub(array.element_bytes())?;
    Some((data.static_version()?, (after_first / array.step() + 1).try_into().unwrap_or(u32::MAX)))
}

impl Context {
    /// Whether a draw is large, and all its arrays lie in static buffers.
    pub(in crate::context) fn is_static(&self, source: Source<'_>, slots: Slots) -> bool {
        (MIN_RESIDENT_VERTICES..=MAX_VERTICES).contains(&source.count())
            && slots.contains(Slot::POSITION)
            && slots.iter().all(|slot| static_contents(self.state.arrays.source(slot)).is_some())
    }

    /// The mesh of a static draw, unless it reaches past its buffers or is too wide to keep.
    pub(in crate::context) fn static_mesh(
        &mut self,
        primitive: Primitive,
        source: Source<'_>,
        slots: Slots,
    ) -> Result<Option<Arc<Mesh>>> {
        let (mut arrays, mut available) = (ArraysKey::new(), u32::MAX);
        for slot in slots.iter() {
            let array = self.state.arrays.source(slot);
            let Some((version, elements)) = static_contents(array) else { return Ok(None) };
            arrays.push((
                slot,
                version,
                array.location.offset,
                array.size_or_order(),
                array.ty,
                array.normalized,
                array.stride,
            ));
            available = available.min(elements);
        }
        let (known, key) = (self.static_meshes.0.get(&arrays), self.draw_key(primitive, source));
        if let Some(mesh) = known.as_ref().zip(key.as_ref()).and_then(|(span, key)| lock(&span.meshes).get(key)) {
            return Ok(Some(mesh));
        }
        let mut list = Vec::new();
        let elements = self.elements_of(source, &mut list)?;
        let (low, high) = elements.bounds();
        let most = (BUDGET_BYTES / (slots.count() * size_of::<glam::Vec4>())) as u32;
        if high >= available || high - low >= most {
            return Ok(None);
        }
        let span = match known {
            Some(span) if span.elements.contains(&low) && span.elements.contains(&high) => span,
            _ => {
                let wider = known.map(|span| widened(&span.elements, low..high + 1, available));
                self.store_span(
                    arrays,
                    slots,
                    wider.filter(|wider| wider.end - wider.start <= most).unwrap_or(low..high + 1),
                )?
            }
        };
        let start = span.elements.start;
        let (indices, positions) = match elements {
            Elements::Span(..) => (None, (low - start) as usize..(high - start) as usize + 1),
            Elements::Listed(list) => (Some(list.iter().map(|index| index - start).collect()), 0..list.len()),
        };
        let mesh = Arc::new(Mesh::sharing(span.vertices.clone(), indices, vec![Run::whole(primitive, positions)]));
        key.inspect(|key| lock(&span.meshes).insert(key.clone(), mesh.clone(), source.count()));
        Ok(Some(mesh))
    }

    fn store_span(&mut self, arrays: ArraysKey, slots: Slots, elements: Range<u32>) -> Result<Arc<Span>> {
        // A closed mesh names each vertex six times. This leaves room for a few levels of detail.
        const INDICES_A_VERTEX: usize = 16;
        let mut vertices = Vertices::default();
        self.fetch(slots, Elements::Span(elements.start, elements.end - 1), &mut vertices)?;
        let meshes = Mutex::new(Cache::new(INDICES_A_VERTEX * elements.len().max(MIN_RESIDENT_VERTICES)));
        let span = Arc::new(Span { elements, vertices: StoredVertices::new(vertices), meshes });
        self.static_meshes.0.insert(arrays, span.clone(), span.vertices.bytes() + (16 << 10));
        Ok(span)
    }

    /// `None` for indices that may differ the next time.
    fn draw_key(&self, primitive: Primitive, source: Source<'_>) -> Option<DrawKey> {
        match source {
            Source::Range { first, count } => Some(DrawKey { primitive, indices: None, first: first as usize, count }),
            Source::Indexed(Indices::At { offset, ty, count }) => {
                let version = self.state.arrays.element_buffer.as_ref()?.lock().static_version()?;
                Some(DrawKey { primitive, indices: Some((version, ty)), first: offset, count })
            }
            Source::Indexed(_) => None,
        }
    }
}

/// A range that holds both. It at least doubles, so that a buffer which is drawn part by part is read only a few times.
fn widened(old: &Range<u32>, wanted: Range<u32>, available: u32) -> Range<u32> {
    let len = old.end - old.start;
    let start = if wanted.start < old.start { wanted.start.min(old.start.saturating_sub(len)) } else { old.start };
    let end = if wanted.end > old.end { wanted.end.max(old.end.saturating_add(len)).min(available) } else { old.end };
    start..end
}
