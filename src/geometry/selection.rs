//! Selection (OpenGL 1.5, section 5.2).

use glam::Vec4;

use super::assemble::Sink;
use super::clip::Corners;
use super::shade::POSITION;
use crate::state::{State, saturate};

#[derive(Debug, Default)]
pub struct Selection {
    /// `None` until the program has given a buffer.
    pub capacity: Option<usize>,
    pub records: Vec<u32>,
    pub hits: u32,
    pub overflowed: bool,
    pub names: Vec<u32>,
    /// The least and the greatest depth since the last record.
    depths: Option<[f32; 2]>,
}

impl Selection {
    pub fn hit(&mut self, depth: f32) {
        let depth = saturate(depth);
        let [near, far] = self.depths.unwrap_or([depth; 2]);
        self.depths = Some([near.min(depth), far.max(depth)]);
    }

    /// Writes a record if anything was hit under the present names.
    pub fn close_record(&mut self) {
        let Some(depths) = self.depths.take() else { return };
        let [near, far] = depths.map(|depth| (f64::from(depth) * f64::from(u32::MAX)).round() as u32);
        let record = [self.names.len() as u32, near, far].into_iter().chain(self.names.iter().copied());
        let room = self.capacity.unwrap_or(0) - self.records.len();
        self.overflowed |= 3 + self.names.len() > room;
        self.records.extend(record.take(room));
        self.hits = self.hits.saturating_add(1);
    }

    pub(super) fn sink<'a>(&'a mut self, state: &'a State) -> impl Sink {
        Recorder { selection: self, state }
    }
}

struct Recorder<'a> {
    selection: &'a mut Selection,
    state: &'a State,
}

impl Sink for Recorder<'_> {
    const RASTERIZES: bool = false;
    const TAKES_CORNERS: bool = true;

    fn point(&mut self, row: &[Vec4]) {
        self.selection.hit(self.state.viewport.to_window(row[POSITION]).z);
    }

    fn line(&mut self, from: &[Vec4], to: &[Vec4], _reset: bool) {
        self.point(from);
        self.point(to);
    }

    fn polygon(&mut self, corners: &Corners) {
        corners.iter().for_each(|row| self.point(row));
    }
}
