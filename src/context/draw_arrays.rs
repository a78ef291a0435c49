//! Drawing from vertex arrays.

use std::sync::Arc;

use super::command::Effect;
use super::drawing::list_compiler::Op;
use super::{Context, RenderMode};
use crate::base::{Error, Result};
use crate::geometry::{Access, Draw, Elements, Mesh, PIECE_VERTICES, Run, Vertices, fetch, pieces, read_indices};
use crate::state::arrays::{IndexType, Location, Pointer};
use crate::state::current::{Slot, Slots};
use crate::state::enables::Capability;
use crate::state::limits::MAX_DRAW_VERTICES;
use crate::state::raster::Primitive;

/// The indices of [`Context::draw_elements`]. Slices of `u8`, `u16` and `u32` convert into them.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Indices<'a> {
    /// Bytes in client memory.
    U8(&'a [u8]),
    /// Shorts in client memory.
    U16(&'a [u16]),
    /// Ints in client memory.
    U32(&'a [u32]),
    /// Indices in the bound element buffer or, with none bound, in the context's address space.
    At {
        /// The offset or the address of the first.
        offset: usize,
        /// Their type.
        ty: IndexType,
        /// How many there are.
        count: u32,
    },
}

macro_rules! indices_from {
    ($($variant:ident: $ty:ty),+) => {$(
        impl<'a> From<&'a [$ty]> for Indices<'a> {
            fn from(indices: &'a [$ty]) -> Self {
                Self::$variant(indices)
            }
        }

        impl<'a, const N: usize> From<&'a [$ty; N]> for Indices<'a> {
            fn from(indices: &'a [$ty; N]) -> Self {
                Self::$variant(indices)
            }
        }

        impl<'a> From<&'a Vec<$ty>> for Indices<'a> {
            fn from(indices: &'a Vec<$ty>) -> Self {
                Self::$variant(indices)
            }
        }
    )+};
}

indices_from!(U8: u8, U16: u16, U32: u32);

/// The elements of one array draw.
#[derive(Clone, Copy)]
pub(super) enum Source<'a> {
    Range { first: u32, count: u32 },
    Indexed(Indices<'a>),
}

impl Source<'_> {
    pub fn count(self) -> usize {
        match self {
            Self::Range { count, .. } | Self::Indexed(Indices::At { count, .. }) => count as usize,
            Self::Indexed(Indices::U8(indices)) => indices.len(),
            Self::Indexed(Indices::U16(indices)) => indices.len(),
            Self::Indexed(Indices::U32(indices)) => indices.len(),
        }
    }
}

#[derive(Default)]
pub(super) struct Buffers {
    vertices: Vertices,
    /// All of a draw's indices, and those of one piece.
    indices: [Vec<u32>; 2],
}

/// Buffers that are kept from one draw to the next, and lent to each.
pub(super) type Scratch = Option<Box<Buffers>>;

impl Context {
    /// Draws `count` consecutive elements of the enabled arrays.
    pub fn draw_arrays(&mut self, primitive: Primitive, first: u32, count: u32) -> Result {
        self.draw_source("DrawArrays", primitive, Source::Range { first, count })
    }

    /// Draws the elements of the enabled arrays that `indices` name.
    pub fn draw_elements<'a>(&mut self, primitive: Primitive, indices: impl Into<Indices<'a>>) -> Result {
        self.draw_source("DrawElements", primitive, Source::Indexed(indices.into()))
    }

    /// [`draw_elements`](Self::draw_elements), with a promise about the indices that is not relied on.
    pub fn draw_range_elements<'a>(
        &mut self,
        primitive: Primitive,
        start: u32,
        end: u32,
        indices: impl Into<Indices<'a>>,
    ) -> Result {
        if end < start {
            return self.refuse(
                error!(InvalidValue, "the end {end} lies before the start {start}").in_call("DrawRangeElements"),
            );
        }
        self.draw_source("DrawRangeElements", primitive, Source::Indexed(indices.into()))
    }

    /// [`draw_arrays`](Self::draw_arrays) for each first element and count. It stops at the first that is refused.
    pub fn multi_draw_arrays(&mut self, primitive: Primitive, ranges: &[(u32, u32)]) -> Result {
        ranges.iter().try_for_each(|&(first, count)| {
            self.draw_source("MultiDrawArrays", primitive, Source::Range { first, count })
        })
    }

    /// [`draw_elements`](Self::draw_elements) for each list of indices. It stops at the first that is refused.
    pub fn multi_draw_elements(&mut self, primitive: Primitive, lists: &[Indices<'_>]) -> Result {
        lists.iter().try_for_each(|&indices| self.draw_source("MultiDrawElements", primitive, Source::Indexed(indices)))
    }

    /// Makes one element of the enabled arrays the current attributes, and adds its vertex.
    pub fn array_element(&mut self, index: u32) -> Result {
        let mut buffers = self.array_scratch.take().unwrap_or_default();
        let slots = self.state.arrays.drawn();
        let result = self.fetch(slots, Elements::Span(index, index), &mut buffers.vertices);
        if result.is_ok() {
            let vertices = &buffers.vertices;
            vertices.slots().iter().for_each(|slot| self.attribute(slot, vertices.values(slot)[0]));
            vertices.positions().iter().for_each(|&position| self.vertex4(position));
            self.state.arrays.last_interleaved = None;
        }
        self.array_scratch = Some(buffers);
        self.named("ArrayElement", result)
    }

    pub(super) fn fetch(&self, slots: Slots, elements: Elements<'_>, out: &mut Vertices) -> Result {
        self.with_access(|access| fetch(&self.state.arrays, slots, elements, access, out))
    }

    #[inline]
    fn with_access(&self, read: impl FnOnce(Access<'_>) -> Result) -> Result {
        let tell = |error: Error| {
            self.log.once(error.cause(), format_args!("zeros are read past the end of a buffer: {error}"))
        };
        read(Access {
            space: self.address_space.as_deref(),
            on_overrun: self.state.robust_buffer_access.then_some(&tell),
        })
    }

    fn draw_source(&mut self, call: &'static str, primitive: Primitive, source: Source<'_>) -> Result {
        if self.lists.is_compiling() {
            return match self.meshes_of(primitive, source, self.state.arrays.drawn()) {
                // Even a draw of nothing is refused between Begin and End.
                Ok(meshes) if meshes.is_empty() => self.compiled(call, Effect::Other, |_| Ok(())),
                Ok(meshes) => meshes.into_iter().try_for_each(|mesh| self.record(Op::Mesh(mesh.clone()), mesh.bytes())),
                Err(error) => self.refuse(error.in_call(call)),
            };
        }
        self.at_once(call, |gl| {
            gl.state.require_programs()?;
            let mut slots = gl.state.arrays.drawn();
            if gl.render_mode != RenderMode::Feedback {
                gl.refresh(false);
                slots = slots.intersection(gl.drawing.cache.current().varyings.used_slots(&gl.state));
            }
            let is_stored = gl.is_static(source, slots);
            if is_stored
                && gl.takes_vertex_shader(primitive)
                && gl.has_room_for(slots)
                && let Some(mesh) = gl.static_mesh(primitive, source, slots)?
            {
                gl.state.arrays.last_interleaved = None;
                return gl.shade_mesh(&mesh);
            }
            gl.for_each_piece(primitive, source, slots, |gl, vertices, indices, run| {
                gl.draw(Draw { vertices, indices, runs: &[run], is_stored })
            })
        })
    }

    /// A copy of what an array draw reads.
    pub(super) fn meshes_of(
        &mut self,
        primitive: Primitive,
        source: Source<'_>,
        slots: Slots,
    ) -> Result<Vec<Arc<Mesh>>> {
        const MAX_BYTES: usize = 1 << 30;
        let bytes = source.count().saturating_mul(slots.count() * size_of::<glam::Vec4>());
        ensure!(bytes <= MAX_BYTES, OutOfMemory, "a copy of {} vertices would take more than 1 GiB", source.count());
        let mut meshes = Vec::new();
        self.for_each_piece(primitive, source, slots, |_, vertices, indices, run| {
            meshes.push(Arc::new(Mesh::new(std::mem::take(vertices), indices.map(<[u32]>::to_vec), vec![run])));
            Ok(())
        })?;
        Ok(meshes)
    }

    fn for_each_piece<F>(&mut self, primitive: Primitive, source: Source<'_>, slots: Slots, mut each: F) -> Result
    where
        F: FnMut(&mut Self, &mut Vertices, Option<&[u32]>, Run) -> Result,
    {
        let count = source.count();
        ensure!(
            count <= MAX_DRAW_VERTICES,
            OutOfMemory,
            "{count} vertices are more than the {MAX_DRAW_VERTICES} of one draw"
        );
        // A vertex program may take its position from any attribute.
        if count == 0 || !slots.contains(Slot::POSITION) && !self.state.is(Capability::VertexProgram) {
            return Ok(());
        }
        let fetch = |gl: &mut Self, elements: Elements<'_>, vertices: &mut Vertices| {
            gl.fetch(slots, elements, vertices).map(|()| vertices.supply_positions(elements.count()))
        };
        let mut buffers = self.array_scratch.take().unwrap_or_default();
        let Buffers { vertices, indices: [all, piece] } = &mut *buffers;
        let result = self.elements_of(source, all).and_then(|elements| {
            if count > PIECE_VERTICES {
                // A draw that will fail must fail before its first piece.
                let last = elements.bounds().1;
                self.fetch(slots, Elements::Span(last, last), vertices)?;
            }
            pieces(primitive, count).try_for_each(|(run, positions)| {
                piece.clear();
                match elements {
                    Elements::Span(..) if count <= PIECE_VERTICES => {
                        fetch(self, elements, vertices)?;
                        return each(self, vertices, None, run);
                    }
                    Elements::Span(first, _) => piece.extend(positions.map(|position| first + position as u32)),
                    Elements::Listed(all) if count <= PIECE_VERTICES => piece.extend_from_slice(all),
                    Elements::Listed(all) => positions.for_each(|position| piece.push(all[position])),
                }
                // Vertices that lie close together are shaded once each; scattered ones are gathered.
                let (low, high) = Elements::Listed(piece).bounds();
                let is_dense = ((high - low) as usize) < piece.len();
                fetch(self, if is_dense { Elements::Span(low, high) } else { Elements::Listed(piece) }, vertices)?;
                piece.iter_mut().for_each(|index| *index -= low);
                each(self, vertices, is_dense.then_some(piece), run)
            })
        });
        all.truncate(PIECE_VERTICES);
        all.shrink_to(2 * PIECE_VERTICES);
        self.array_scratch = Some(buffers);
        result.map(|()| self.state.arrays.last_interleaved = None)
    }

    pub(super) fn elements_of<'a>(&self, source: Source<'a>, list: &'a mut Vec<u32>) -> Result<Elements<'a>> {
        list.clear();
        match source {
            Source::Range { first, count } => {
                let last =
                    first.checked_add(count - 1).ok_or_else(|| error!(InvalidValue, "{first} + {count} overflows"))?;
                return Ok(Elements::Span(first, last));
            }
            Source::Indexed(Indices::U32(indices)) => return Ok(Elements::Listed(indices)),
            Source::Indexed(Indices::U16(indices)) => list.extend(indices.iter().copied().map(u32::from)),
            Source::Indexed(Indices::U8(indices)) => list.extend(indices.iter().copied().map(u32::from)),
            Source::Indexed(Indices::At { offset, ty, count }) => {
                let location = Location::new(Pointer::Offset(offset), self.state.arrays.element_buffer.as_ref());
                self.with_access(|access| read_indices(&location, ty, count as usize, access, list))?;
            }
        }
        Ok(Elements::Listed(list))
    }
}
