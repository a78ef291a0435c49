//! Meshes made from static buffer objects, so that their draws need not read the buffers again.

use std::sync::Arc;

use super::MIN_RESIDENT_VERTICES;
use crate::base::{Cache, Result};
use crate::context::Context;
use crate::context::draw_arrays::{Indices, Source};
use crate::geometry::Mesh;
use crate::state::arrays::{DataType, IndexType};
use crate::state::current::{Slot, Slots};
use crate::state::raster::Primitive;

const BUDGET_BYTES: usize = 64 << 20;
/// What a draw that was seen only once counts for.
const SIGHTING_BYTES: usize = 16 << 10;

/// All that decides the vertices of a draw. Buffers appear by the version of their contents.
#[derive(Clone, PartialEq, Eq, Hash)]
struct DrawKey {
    primitive: Primitive,
    /// Slot, version, offset, size, type and stride.
    arrays: Vec<(Slot, u64, usize, u32, DataType, u32)>,
    indices: Option<(u64, IndexType)>,
    first: usize,
    count: u32,
}

type Meshes = Arc<[Arc<Mesh>]>;

/// A draw gets its meshes when it comes a second time: some programs refill "static" buffers every frame.
pub struct StaticMeshes(Cache<DrawKey, Option<Meshes>>);

impl Default for StaticMeshes {
    fn default() -> Self {
        Self(Cache::new(BUDGET_BYTES))
    }
}

impl StaticMeshes {
    /// Frees the meshes that were made from one version of a buffer.
    pub fn forget(&mut self, version: u64) {
        self.0.retain(|key, _| {
            key.arrays.iter().all(|array| array.1 != version) && key.indices.is_none_or(|indices| indices.0 != version)
        });
    }
}

impl Context {
    pub(in crate::context) fn static_meshes_of(
        &mut self,
        primitive: Primitive,
        source: Source<'_>,
        slots: Slots,
    ) -> Result<Option<Meshes>> {
        let most_bytes = source.count().saturating_mul(slots.count() * size_of::<glam::Vec4>());
        let worthwhile = source.count() >= MIN_RESIDENT_VERTICES && most_bytes <= BUDGET_BYTES;
        let Some(key) = worthwhile.then(|| self.draw_key(primitive, source, slots)).flatten() else { return Ok(None) };
        match self.static_meshes.0.get(&key) {
            Some(Some(meshes)) => Ok(Some(meshes)),
            Some(None) => {
                let meshes: Meshes = self.meshes_of(primitive, source, slots)?.into();
                self.static_meshes.0.insert(key, Some(meshes.clone()), meshes.iter().map(|mesh| mesh.bytes()).sum());
                Ok(Some(meshes))
            }
            None => {
                self.static_meshes.0.insert(key, None, SIGHTING_BYTES);
                Ok(None)
            }
        }
    }

    /// `None` unless everything comes from static buffers.
    fn draw_key(&self, primitive: Primitive, source: Source<'_>, slots: Slots) -> Option<DrawKey> {
        let state = &self.state.arrays;
        let (indices, first, count) = match source {
            Source::Range { first, count } => (None, first as usize, count),
            Source::Indexed(Indices::At { offset, ty, count }) => {
                (Some((state.element_buffer.as_ref()?.lock().static_version()?, ty)), offset, count)
            }
            Source::Indexed(_) => return None,
        };
        let describe = |slot: Slot| {
            let array = &state.arrays[slot.index()];
            let version = array.location.buffer()?.lock().static_version()?;
            Some((slot, version, array.location.offset, array.size, array.ty, array.stride))
        };
        Some(DrawKey { primitive, arrays: slots.iter().map(describe).collect::<Option<_>>()?, indices, first, count })
    }
}
