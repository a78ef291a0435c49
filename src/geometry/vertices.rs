//! Vertices as a program gives them.

use std::hash::{Hash, Hasher};

use glam::Vec4;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::topology::carried;
use crate::state::current::{Attributes, Slot, Slots};
use crate::state::lighting::Reflectance;
use crate::state::raster::Primitive;

/// A column for each attribute that varies. The others take their current value when the vertices are drawn.
#[derive(Debug)]
pub struct Vertices {
    /// The attributes with a column, beside the position.
    slots: Slots,
    columns: [Vec<Vec4>; Slot::COUNT],
    /// Where `Material` came between vertices: a vertex count, and the materials of the vertices before it.
    pub earlier_materials: Vec<(usize, [Reflectance; 2])>,
}

impl Default for Vertices {
    fn default() -> Self {
        Self { slots: Slots::default(), columns: [const { Vec::new() }; Slot::COUNT], earlier_materials: Vec::new() }
    }
}

/// One attribute of all vertices.
#[derive(Clone, Copy)]
pub struct Column<'a> {
    values: &'a [Vec4],
    /// 0 for a constant, which then reads without a branch.
    index_mask: usize,
}

impl Column<'_> {
    /// Hands `each` every `stride`th of `places`, with its vertex's value.
    #[inline]
    pub fn zip_into(self, places: &mut [Vec4], stride: usize, mut each: impl FnMut(&mut Vec4, Vec4)) {
        let places = places.iter_mut().step_by(stride);
        match self.values {
            &[constant] => places.for_each(|place| each(place, constant)),
            values => places.zip(values).for_each(|(place, &value)| each(place, value)),
        }
    }

    #[inline]
    pub fn get(self, vertex: usize) -> Vec4 {
        self.values[vertex & self.index_mask]
    }
}

/// All attributes of one vertex, as a key.
#[derive(Eq)]
struct Bits<'a> {
    columns: &'a [&'a [u128]],
    vertex: usize,
}

impl PartialEq for Bits<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.columns.iter().all(|column| column[self.vertex] == column[other.vertex])
    }
}

impl Hash for Bits<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.columns.iter().for_each(|column| column[self.vertex].hash(hasher));
    }
}

impl Vertices {
    #[inline]
    pub fn len(&self) -> usize {
        self.positions().len()
    }

    /// Puts `count` vertices at the origin, unless they have positions.
    pub fn supply_positions(&mut self, count: usize) {
        if !self.slots().contains(Slot::POSITION) {
            self.open(Slot::POSITION).resize(count, Vec4::W);
        }
    }

    pub fn slots(&self) -> Slots {
        self.slots
    }

    #[inline]
    pub fn positions(&self) -> &[Vec4] {
        &self.columns[Slot::POSITION.index()]
    }

    #[inline]
    pub fn column<'a>(&'a self, slot: Slot, current: &'a Attributes) -> Column<'a> {
        match self.slots.with(Slot::POSITION).contains(slot) {
            true => Column { values: &self.columns[slot.index()], index_mask: usize::MAX },
            false => Column { values: std::slice::from_ref(&current[slot.index()]), index_mask: 0 },
        }
    }

    /// The values of an attribute that has a column.
    pub fn values(&self, slot: Slot) -> &[Vec4] {
        &self.columns[slot.index()]
    }

    /// A column for the caller to fill to the length of the others.
    pub(super) fn open(&mut self, slot: Slot) -> &mut Vec<Vec4> {
        self.slots.set(slot, slot != Slot::POSITION);
        &mut self.columns[slot.index()]
    }

    #[inline]
    pub fn clear(&mut self) {
        for slot in self.slots.with(Slot::POSITION).iter() {
            self.columns[slot.index()].clear();
        }
        self.slots = Slots::default();
        self.earlier_materials.clear();
    }

    /// Gives an attribute a column, in which the vertices so far have `value`.
    pub fn vary(&mut self, slot: Slot, value: Vec4) {
        if !self.slots.contains(slot) {
            let len = self.len();
            self.open(slot).resize(len, value);
        }
    }

    /// Comes before an attribute's current value changes from `before`.
    #[inline]
    pub fn note_change(&mut self, slot: Slot, before: &Vec4) {
        if !self.slots.contains(slot) && self.len() > 0 {
            self.vary(slot, *before);
        }
    }

    #[inline]
    pub fn push(&mut self, position: Vec4, current: &Attributes) {
        self.columns[Slot::POSITION.index()].push(position);
        for slot in self.slots.iter() {
            self.columns[slot.index()].push(current[slot.index()]);
        }
    }

    /// The vertices that the next piece of a primitive needs from this one, which began at `start`.
    pub fn carry_over(&self, primitive: Primitive, start: usize) -> Self {
        let (hub, tail) = carried(primitive);
        let kept = || hub.then_some(start).into_iter().chain(self.len() - tail..self.len());
        let mut next = Self::default();
        for slot in self.slots.with(Slot::POSITION).iter() {
            next.open(slot).extend(kept().map(|vertex| self.columns[slot.index()][vertex]));
        }
        for (count, vertex) in (1..).zip(kept()) {
            let earlier = self.earlier_materials.iter().find(|(end, _)| vertex < *end);
            next.earlier_materials.extend(earlier.map(|&(_, materials)| (count, materials)));
        }
        next
    }

    /// Becomes a copy of some of the vertices of `from`.
    pub(super) fn gather(&mut self, from: &Self, picks: &[u32]) {
        self.clear();
        for slot in from.slots.with(Slot::POSITION).iter() {
            let values = from.values(slot);
            self.open(slot).extend(picks.iter().map(|&vertex| values[vertex as usize]));
        }
    }

    /// The distinct vertices, and the index of each old one among them. Bits are compared, so no picture changes.
    pub fn welded(&self) -> (Self, Vec<u32>) {
        let columns: Vec<&[u128]> =
            self.slots.with(Slot::POSITION).iter().map(|slot| bytemuck::cast_slice(self.values(slot))).collect();
        let (mut known, mut picks) = (FxHashMap::with_capacity_and_hasher(self.len(), FxBuildHasher), Vec::new());
        let index_of = |vertex| {
            *known.entry(Bits { columns: &columns, vertex }).or_insert_with(|| {
                picks.push(vertex as u32);
                picks.len() as u32 - 1
            })
        };
        let (indices, mut distinct) = ((0..self.len()).map(index_of).collect(), Self::default());
        distinct.gather(self, &picks);
        (distinct, indices)
    }

    pub fn shrink_to_fit(&mut self) {
        self.columns.iter_mut().for_each(Vec::shrink_to_fit);
    }

    pub fn bytes(&self) -> usize {
        self.len() * (self.slots.count() + 1) * size_of::<Vec4>()
    }
}
