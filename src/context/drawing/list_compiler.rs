//! What a display list holds, and the pass that joins its primitives into meshes.

use std::sync::Arc;

use glam::Vec4;

use crate::base::Result;
use crate::context::Context;
use crate::geometry::{Mesh, PIECE_VERTICES, Run, Vertices};
use crate::state::current::{Attributes, Slot, Slots};
use crate::state::raster::Primitive;

type Command = dyn Fn(&mut Context) -> Result + Send + Sync;

pub enum Op {
    Attribute(Slot, Vec4),
    Vertex(Vec4),
    Begin(Primitive),
    End,
    Mesh(Arc<Mesh>),
    Call(Box<Command>),
}

pub type List = Vec<Op>;

/// Replaces whole primitives by meshes, and joins neighbours that no other command parts.
pub fn optimize(ops: Vec<Op>) -> List {
    let mut compiler = Compiler::new();
    let mut ops = ops.into_iter();
    // Whether a primitive that stays a sequence of commands is open. A `Begin` in it is an error, not a mesh.
    let mut is_inside = false;
    while let Some(op) = ops.next() {
        match op {
            Op::Attribute(slot, value) => compiler.set(slot, value),
            Op::Begin(primitive) if !is_inside && let Some((len, slots)) = compiler.scan(ops.as_slice()) => {
                compiler.add(primitive, slots, ops.by_ref().take(len));
            }
            other => {
                is_inside = matches!(other, Op::Begin(_)) || is_inside && !matches!(other, Op::End);
                compiler.interrupt();
                compiler.list.push(other);
            }
        }
    }
    compiler.interrupt();
    compiler.list.shrink_to_fit();
    compiler.list
}

struct Compiler {
    list: List,
    /// The attributes that the list has set since its last other command. The rest are those of the caller.
    known: Slots,
    values: Attributes,
    vertices: Vertices,
    runs: Vec<Run>,
}

impl Compiler {
    fn new() -> Self {
        let (list, known, vertices, runs) = Default::default();
        Self { list, known, values: [Vec4::ZERO; Slot::COUNT], vertices, runs }
    }

    fn set(&mut self, slot: Slot, value: Vec4) {
        self.known.set(slot, true);
        self.values[slot.index()] = value;
    }

    /// For a primitive that can be a mesh: its ops up to and with its `End`, and the attributes that its vertices have.
    fn scan(&self, ops: &[Op]) -> Option<(usize, Slots)> {
        let (mut set, mut at_first_vertex) = (self.known, None);
        for (index, op) in ops.iter().enumerate() {
            match op {
                Op::Attribute(slot, _) => set.set(*slot, true),
                // An attribute that comes late leaves the earlier vertices to the caller's value.
                Op::Vertex(_) if at_first_vertex.get_or_insert(set).includes(set) => {}
                Op::End => return Some((index + 1, at_first_vertex.unwrap_or(set))),
                _ => break,
            }
        }
        None
    }

    fn add(&mut self, primitive: Primitive, slots: Slots, ops: impl Iterator<Item = Op>) {
        let same_class = self.runs.last().is_none_or(|run| run.primitive.is_of_one_class_with(primitive));
        if !same_class || slots != self.vertices.slots() || self.vertices.len() >= PIECE_VERTICES {
            self.close_mesh();
        }
        slots.iter().for_each(|slot| self.vertices.vary(slot, Vec4::ZERO));
        let mut start = self.vertices.len();
        let (mut piece_end, mut continues) = (start + PIECE_VERTICES, false);
        for op in ops {
            match op {
                Op::Attribute(slot, value) => self.set(slot, value),
                Op::Vertex(position) => {
                    if self.vertices.len() == piece_end {
                        let next = self.vertices.carry_over(primitive, start);
                        self.runs.push(Run { continues, unfinished: true, ..Run::whole(primitive, start..piece_end) });
                        self.close_mesh();
                        (start, piece_end, continues) = (0, next.len() + PIECE_VERTICES, true);
                        self.vertices = next;
                    }
                    self.vertices.push(position, &self.values);
                }
                _ => {}
            }
        }
        self.runs.push(Run { continues, ..Run::whole(primitive, start..self.vertices.len()) });
    }

    fn close_mesh(&mut self) {
        let (vertices, runs) = (std::mem::take(&mut self.vertices), std::mem::take(&mut self.runs));
        if !runs.is_empty() {
            self.list.push(Op::Mesh(Arc::new(Mesh::welded(vertices, runs))));
        }
    }

    /// Leaves the current attributes as the commands so far would have.
    fn interrupt(&mut self) {
        if !self.runs.is_empty() {
            self.close_mesh();
        }
        self.list.extend(self.known.iter().map(|slot| Op::Attribute(slot, self.values[slot.index()])));
        self.known = Slots::default();
    }
}
