//! Small reads, which are answered from pixels that an earlier one brought along where they can be.

use std::sync::atomic::Ordering;

use super::Renderer;
use crate::base::{Rect, Result, try_filled};
use crate::gpu::frame::read_ahead::{Plan, ReadAhead};
use crate::gpu::targets::{Plane, Source};
use crate::state::texture::BaseFormat;

impl Renderer {
    /// A word for each pixel of a rectangle within the target: RGBA bytes, a float depth or a stencil index.
    pub fn read(&mut self, plane: Plane, rect: Rect) -> Result<Vec<u32>> {
        let target = self.targets.read()?;
        let (source, is_lent) = (target.source(plane)?, target.is_lent.load(Ordering::Relaxed));
        // Nothing tells when a host writes to a texture, or submits what was recorded for it.
        if !source.is_ours || is_lent || self.is_guest() || !ReadAhead::is_probe(rect) {
            return self.fetch(&source, rect, BaseFormat::Rgba);
        }
        let index = match plane {
            Plane::Color(_) => 0,
            Plane::Depth => 1,
            Plane::Stencil => 2,
        };
        let mut ahead = std::mem::take(&mut self.read_ahead[index]);
        let words = self.probe(&mut ahead, &source, rect)?;
        self.read_ahead[index] = ahead;
        Ok(words)
    }

    fn probe(&mut self, ahead: &mut ReadAhead, source: &Source, rect: Rect) -> Result<Vec<u32>> {
        match ahead.plan(source, rect) {
            Plan::Start => return self.fetch(source, rect, BaseFormat::Rgba).inspect(|_| ahead.start(source)),
            Plan::Fetch(more) => {
                if ahead.words.len() != more.area() {
                    ahead.words = try_filled(0, more.area())?;
                }
                self.fetch_into(source, more, BaseFormat::Rgba, &mut ahead.words)?;
                ahead.kept = more;
            }
            Plan::Known => {}
        }
        Ok(ahead.words_of(rect))
    }
}
