//! Copies from one target into another that may scale and flip, drawn as a pass starts.

use std::sync::Arc;

use glam::{DVec2, IVec2, Mat4, UVec2};

use super::batches::Frame;
use super::transfers::{DETACHED, detach};
use crate::base::{Rect, Result};
use crate::gpu::pipelines::{Load, Store};
use crate::gpu::targets::{Attachments, Owner, Source};
use crate::state::texture::BaseFormat;

/// Which place of a source each pixel of a target shows. Both are in window coordinates.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    /// The place in the source is that in the target times `step` plus `start`.
    pub start: DVec2,
    pub step: DVec2,
    /// The pixels that are written. It is not empty.
    pub area: Rect,
    pub is_linear: bool,
}

impl Stretch {
    /// From the rectangle between two corners to another. Pixels outside `limit`, or whose centres fall outside
    /// a source of `size`, are left out.
    pub fn new(from: [i32; 4], to: [i32; 4], size: [u32; 2], limit: Rect) -> Option<Self> {
        let corners =
            |[x0, y0, x1, y1]: [i32; 4]| [IVec2::new(x0, y0), IVec2::new(x1, y1)].map(|corner| corner.as_dvec2());
        let ([from_start, from_end], [to_start, to_end]) = (corners(from), corners(to));
        let step = (from_end - from_start) / (to_end - to_start);
        let start = from_start - to_start * step;
        let [a, b] = [DVec2::ZERO, UVec2::from(size).as_dvec2()].map(|edge| ((edge - start) / step - 0.5).ceil());
        let low = a.min(b).max(to_start.min(to_end)).as_ivec2().max(IVec2::ZERO);
        let high = a.max(b).min(to_start.max(to_end)).as_ivec2().max(low);
        let area = Rect::new(low.into(), (high - low).as_uvec2().into()).intersection(limit);
        (step.is_finite() && step.x * step.y != 0.0 && !area.is_empty()).then_some(Self {
            start,
            step,
            area,
            is_linear: false,
        })
    }

    /// The pixels of a source of `size` that the area shows, and their neighbours.
    fn reach(&self, size: [u32; 2]) -> Rect {
        let low = IVec2::new(self.area.x, self.area.y).as_dvec2();
        let [a, b] =
            [low, low + UVec2::from(self.area.size()).as_dvec2()].map(|corner| corner * self.step + self.start);
        let inside = |corner: DVec2| corner.clamp(DVec2::ZERO, UVec2::from(size).as_dvec2()).as_ivec2();
        let (low, high) = (inside(a.min(b).floor() - 1.0), inside(a.max(b).ceil() + 1.0));
        Rect::new(low.into(), (high - low).as_uvec2().into())
    }
}

/// Copies a plane to the same plane of a target. `stencil_mask` has the bits that a copy of stencil writes.
pub fn stretch(
    frame: &mut Frame,
    source: &Source,
    (target, draw_buffers): (&Arc<Attachments>, [bool; 2]),
    mut stretch: Stretch,
    stencil_mask: u8,
) -> Result {
    let store = match source.load {
        Load::Color if stretch.is_linear => Store::Filtered,
        Load::Color => Store::Color,
        Load::Stencil | Load::PackedStencil => Store::Stencil(stencil_mask),
        _ => Store::Depth,
    };
    let is_drawn_to = target.images().any(|image| image.texture() == source.attachment.texture());
    let is_painted_later = target.owner == Owner::HostPass;
    let mut source = source.clone();
    if is_drawn_to || is_painted_later || !source.is_ours {
        let reach = stretch.reach(source.surface.size);
        source = detach(frame, &source, reach)?;
        stretch.start -= IVec2::new(reach.x, reach.y).as_dvec2();
        if is_painted_later {
            frame.scratch.retain(|key, _| key.0 != DETACHED);
        }
    }
    // Each colour buffer gets a pass of its own. Depth and stencil need one of them, which stays as it is.
    let mut buffers: Vec<_> = (0..2).filter(|&buffer| draw_buffers[buffer]).collect();
    if !matches!(store, Store::Color | Store::Filtered) {
        buffers.resize(1, 0);
        target.note_depth_and_stencil_used();
    }
    buffers.into_iter().try_for_each(|buffer| draw(frame, &source, (target, buffer), &stretch, store))
}

fn draw(
    frame: &mut Frame,
    source: &Source,
    (target, buffer): (&Arc<Attachments>, usize),
    stretch: &Stretch,
    store: Store,
) -> Result {
    let surface = &target.surface;
    let format = if surface.has_alpha_in(buffer) { BaseFormat::Rgba } else { BaseFormat::Rgb };
    let mut request = source.request([0; 2], surface.texels_of(stretch.area), store, format);
    // What is left of the source is ours, so its window coordinates are its texels'. A flip is its own inverse.
    let (flip, shift) = surface.texel_scale_and_offset();
    let step = stretch.step * flip.as_dvec2();
    (request.settings.step, request.settings.start) =
        (step.as_vec2(), (stretch.start - shift.as_dvec2() * step).as_vec2());
    match store {
        Store::Depth if surface.reversed_depth => {
            (request.settings.mixer, request.settings.offset) = (-Mat4::IDENTITY, glam::Vec4::ONE)
        }
        _ => request.settings.conversion = surface.linear.into(),
    }
    let blit = Arc::new(frame.gpu.blitter.blit(&frame.gpu.core, request, target.formats)?);
    frame.start_pass(target, [buffer == 0, buffer == 1], None);
    frame.open_pass().into_iter().for_each(|pass| pass.blit = Some(blit.clone()));
    Ok(())
}
