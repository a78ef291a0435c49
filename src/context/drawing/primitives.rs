//! Collecting the vertices of `Begin` and `End`.
//!
//! The first primitive in a state is drawn at its `End`, which so can refuse it. Those that follow with no other
//! command between are only collected, and drawn together.

use glam::Vec4;

use crate::base::{Error, Result};
use crate::context::{Context, RenderMode};
use crate::geometry::{Draw, PIECE_VERTICES, Run, Vertices};
use crate::state::current::Slot;
use crate::state::raster::Primitive;

/// Enough to make the cost of a draw vanish, and few enough to stay in the processor's cache.
const COLLECTED_VERTICES: usize = 256;

#[derive(Default)]
struct Collection {
    vertices: Vertices,
    runs: Vec<Run>,
}

pub struct Primitives {
    /// The one that `Begin` has started.
    pub open: Option<Primitive>,
    /// Absent only while it is lent to a draw.
    collection: Option<Box<Collection>>,
    /// The open primitive's first vertex, and the count of vertices at which its piece is full.
    start: usize,
    piece_end: usize,
    continues: bool,
    /// Whether a primitive has been drawn since the last other command.
    state_is_proven: bool,
    /// A failure to draw what was collected, kept for the next `End` or flush.
    pub error: Option<Error>,
}

impl Default for Primitives {
    fn default() -> Self {
        Self {
            open: None,
            collection: Some(Box::default()),
            start: 0,
            piece_end: 0,
            continues: false,
            state_is_proven: false,
            error: None,
        }
    }
}

impl Primitives {
    #[inline]
    pub fn vertices(&mut self) -> Option<&mut Vertices> {
        self.collection.as_mut().map(|collection| &mut collection.vertices)
    }

    /// The primitives that have ended and are not drawn yet.
    pub fn waiting(&self) -> usize {
        self.collection.as_ref().map_or(0, |collection| collection.runs.len())
    }
}

impl Context {
    #[inline]
    pub(in crate::context) fn set_attribute(&mut self, slot: Slot, value: Vec4) {
        let current = &mut self.state.current.attributes[slot.index()];
        if let Some(vertices) = self.primitives.vertices() {
            vertices.note_change(slot, current);
        }
        *current = value;
    }

    #[inline]
    pub(in crate::context) fn add_vertex(&mut self, position: Vec4) {
        let Primitives { open: Some(primitive), collection: Some(collection), piece_end, .. } = &mut self.primitives
        else {
            return;
        };
        match collection.vertices.len() < *piece_end {
            true => collection.vertices.push(position, &self.state.current.attributes),
            false => {
                let primitive = *primitive;
                self.start_piece(primitive, position);
            }
        }
    }

    /// Draws a full piece, and starts the next with one more vertex.
    #[cold]
    fn start_piece(&mut self, primitive: Primitive, position: Vec4) {
        let start = self.primitives.start;
        let mut next =
            self.primitives.vertices().map(|vertices| vertices.carry_over(primitive, start)).unwrap_or_default();
        self.close_run(primitive, true);
        self.draw_collected_quietly();
        let primitives = &mut self.primitives;
        (primitives.start, primitives.piece_end, primitives.continues) = (0, PIECE_VERTICES + next.len(), true);
        next.push(position, &self.state.current.attributes);
        primitives.collection = Some(Box::new(Collection { vertices: next, runs: Vec::new() }));
    }

    /// Returns the number of vertices that are now collected.
    #[inline]
    fn close_run(&mut self, primitive: Primitive, unfinished: bool) -> usize {
        let Primitives { collection: Some(collection), start, continues, .. } = &mut self.primitives else { return 0 };
        let len = collection.vertices.len();
        collection.runs.push(Run { continues: *continues, unfinished, ..Run::whole(primitive, *start..len) });
        len.max(collection.runs.len())
    }

    fn draw_collected(&mut self) -> Result {
        let Some(mut collection) = self.primitives.collection.take() else { return Ok(()) };
        let Collection { vertices, runs } = &mut *collection;
        let result = self.draw(Draw { vertices, indices: None, runs, is_stored: false });
        // An empty draw checks nothing.
        let drew = vertices.len() > 0;
        vertices.clear();
        runs.clear();
        self.primitives.collection = Some(collection);
        self.primitives.state_is_proven = drew && result.is_ok() && self.render_mode == RenderMode::Render;
        result
    }

    fn draw_collected_quietly(&mut self) {
        if let Err(error) = self.draw_collected() {
            self.primitives.error.get_or_insert(error);
        }
    }

    /// Must come before any command that is not allowed between `Begin` and `End`.
    #[inline]
    pub(in crate::context) fn settle_primitives(&mut self) {
        if self.primitives.state_is_proven && self.primitives.open.is_none() {
            if self.primitives.waiting() > 0 {
                self.draw_collected_quietly();
            }
            self.primitives.state_is_proven = false;
        }
    }

    #[inline]
    pub(in crate::context) fn start_primitive(&mut self, primitive: Primitive) -> Result {
        self.named("Begin", self.outside_begin_end().and_then(|()| self.state.require_programs()))?;
        let last = self.primitives.collection.as_ref().and_then(|collection| collection.runs.last());
        if last.is_some_and(|run| !run.primitive.is_of_one_class_with(primitive)) {
            self.draw_collected_quietly();
        }
        let start = self.primitives.vertices().map_or(0, |vertices| vertices.len());
        let primitives = &mut self.primitives;
        (primitives.open, primitives.continues) = (Some(primitive), false);
        (primitives.start, primitives.piece_end) = (start, start + PIECE_VERTICES);
        Ok(())
    }

    /// The caller names the error, since `Rect` and `EvalMesh` end primitives too.
    #[inline]
    pub(in crate::context) fn finish_primitive(&mut self) -> Result {
        let result = match self.primitives.open.take().map(|primitive| self.close_run(primitive, false)) {
            Some(collected) if self.primitives.state_is_proven && collected < COLLECTED_VERTICES => Ok(()),
            Some(_) => self.draw_collected(),
            None => Err(error!(InvalidOperation, "there was no Begin")),
        };
        self.primitives.error.take().map_or(result, Err)
    }

    #[inline]
    pub(in crate::context) fn end_primitive(&mut self) -> Result {
        let result = self.finish_primitive();
        self.named("End", result)
    }
}
