//! Targets that belong to a host.

use wgpu::TextureFormat;

use super::{Attachments, Owner};
use crate::base::{Rect, Result};
use crate::gpu::pipelines::Formats;
use crate::gpu::resources::Attachment;
use crate::state::limits::MAX_VIEWPORT_SIZE;
use crate::state::surface::Surface;

/// How a host's attachments hold colour and depth.
#[derive(Clone, Copy, Debug, Default)]
struct Conventions {
    reversed_depth: bool,
    linear_color: bool,
}

/// Declares the settings that both kinds of host target have.
macro_rules! convention_setters {
    () => {
        /// Says that the host's depth falls from 1 at the near plane to 0 at the far one.
        /// The program keeps GL's convention: its depths, tests and clears are turned round for it.
        pub fn with_reversed_depth(mut self, reversed: bool) -> Self {
            self.conventions.reversed_depth = reversed;
            self
        }

        /// Says that a float target holds linear light, so that GL's colours are decoded from sRGB as they are written.
        /// An sRGB format implies it, and so comes to hold GL's bytes; blending is then in linear light.
        pub fn with_linear_color(mut self, linear: bool) -> Self {
            self.conventions.linear_color = linear;
            self
        }
    };
}

/// Views of the host to draw into, each of the first level and layer of a 2D texture.
///
/// The colour format is `Rgba8Unorm`, `Bgra8Unorm`, one of their sRGB forms, `Rgb10a2Unorm` or `Rgba16Float`.
#[derive(Clone, Debug)]
pub struct HostTarget {
    color: wgpu::TextureView,
    color_format: TextureFormat,
    resolve: Option<wgpu::TextureView>,
    depth: Option<wgpu::TextureView>,
    conventions: Conventions,
}

impl HostTarget {
    /// A target with colour alone. Its size, format and samples are those of the view's texture.
    pub fn new(color: &wgpu::TextureView) -> Self {
        let color_format = color.texture().format();
        Self { color: color.clone(), color_format, resolve: None, depth: None, conventions: Conventions::default() }
    }

    /// Adds a view of any depth format, with stencil if the format has it.
    pub fn with_depth(self, depth: &wgpu::TextureView) -> Self {
        Self { depth: Some(depth.clone()), ..self }
    }

    /// Adds a view that a multisampled colour view is resolved into.
    pub fn with_resolve(self, resolve: &wgpu::TextureView) -> Self {
        Self { resolve: Some(resolve.clone()), ..self }
    }

    /// Gives the colour view's format, where it is the sRGB or plain twin of its texture's.
    pub fn with_color_format(self, color_format: TextureFormat) -> Self {
        Self { color_format, ..self }
    }

    convention_setters!();

    pub(in crate::gpu) fn attachments(self) -> Result<Attachments> {
        let texture = self.color.texture();
        let (size, samples) = ([texture.width(), texture.height()], texture.sample_count());
        let twin_of_color =
            |other: &wgpu::Texture| other.format().remove_srgb_suffix() == self.color_format.remove_srgb_suffix();
        let views = [(Some(&self.color), samples), (self.depth.as_ref(), samples), (self.resolve.as_ref(), 1)];
        for (other, wanted) in views.into_iter().filter_map(|(view, wanted)| Some((view?.texture(), wanted))) {
            let drawable = other.usage().contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
                && other.dimension() == wgpu::TextureDimension::D2;
            ensure!(drawable, InvalidValue, "a view is not of a 2D texture with RENDER_ATTACHMENT usage");
            let found = ([other.width(), other.height()], other.sample_count());
            ensure!(
                found == (size, wanted),
                InvalidValue,
                "a view has the size and samples {found:?}, not {:?}",
                (size, wanted)
            );
        }
        ensure!(
            twin_of_color(texture),
            InvalidValue,
            "{:?} is no format for a view of the colour texture",
            self.color_format
        );
        let resolves = self.resolve.as_ref().is_none_or(|view| samples > 1 && twin_of_color(view.texture()));
        ensure!(resolves, InvalidValue, "a resolve view needs a multisampled colour view of its format");
        let formats = Formats {
            color: Some(self.color_format),
            depth: self.depth.as_ref().map(|view| view.texture().format()),
            samples,
        };
        let described = describe(Owner::Host, size, Rect::of_size(size), formats, self.conventions)?;
        let image = |view| Attachment::of_view(view, 0, 0);
        let (colors, resolve, depth) = (vec![image(self.color)], self.resolve.map(image), self.depth.map(image));
        Ok(Attachments { colors, resolve, depth, ..described })
    }
}

/// The shape of a render pass that the host will lend. Its formats are as for a [`HostTarget`].
#[derive(Clone, Copy, Debug)]
pub struct HostPass {
    size: [u32; 2],
    region: Rect,
    formats: Formats,
    conventions: Conventions,
}

impl HostPass {
    /// A pass with one colour attachment of this size and format, and one sample.
    pub fn new(size: [u32; 2], color: TextureFormat) -> Self {
        let formats = Formats { color: Some(color), depth: None, samples: 1 };
        Self { size, region: Rect::of_size(size), formats, conventions: Conventions::default() }
    }

    /// Says that the pass has a depth attachment, which may be written.
    pub fn with_depth(self, depth: TextureFormat) -> Self {
        Self { formats: Formats { depth: Some(depth), ..self.formats }, ..self }
    }

    /// Says how many samples the attachments have: 1 or 4.
    pub fn with_samples(self, samples: u32) -> Self {
        Self { formats: Formats { samples, ..self.formats }, ..self }
    }

    /// Makes a rectangle of the attachments GL's window. It counts from their top left, and may reach past them.
    pub fn with_region(self, origin: [i32; 2], size: [u32; 2]) -> Self {
        Self { region: Rect::new(origin, size), ..self }
    }

    convention_setters!();

    pub(in crate::gpu) fn attachments(self, limit: u32) -> Result<Attachments> {
        let Self { size, region, formats, conventions } = self;
        ensure!(matches!(formats.samples, 1 | 4), InvalidValue, "a pass has 1 or 4 samples, not {}", formats.samples);
        let sides = size
            .into_iter()
            .chain(region.size())
            .chain([region.x, region.y].map(|start| start.saturating_abs() as u32 + 1));
        let fits = sides.into_iter().all(|side| (1..=limit.min(MAX_VIEWPORT_SIZE)).contains(&side));
        ensure!(fits, InvalidValue, "the size {size:?} or the region {region:?} is empty or past the limit of {limit}");
        describe(Owner::HostPass, size, region, formats, conventions)
    }
}

/// Attachments without their views.
fn describe(
    owner: Owner,
    size: [u32; 2],
    region: Rect,
    formats: Formats,
    conventions: Conventions,
) -> Result<Attachments> {
    use TextureFormat::*;
    if let Some(color) = formats.color {
        let known = matches!(color.remove_srgb_suffix(), Rgba8Unorm | Bgra8Unorm | Rgb10a2Unorm | Rgba16Float);
        ensure!(known, InvalidValue, "{color:?} is no colour format that can be drawn to");
    }
    let depth_bits = match formats.depth {
        None => 0,
        Some(Depth16Unorm) => 16,
        Some(format) if format.has_depth_aspect() => 24,
        Some(format) => return Err(error!(InvalidValue, "{format:?} is no depth format")),
    };
    let surface = Surface {
        size: region.size(),
        origin: [region.x, region.y],
        top_down: true,
        reversed_depth: conventions.reversed_depth,
        linear: conventions.linear_color || formats.color.is_some_and(|format| format.is_srgb()),
        alpha: true,
        depth_bits,
        stencil: formats.depth.is_some_and(|format| format.has_stencil_aspect()),
        samples: if formats.samples > 1 { formats.samples } else { 0 },
        ..Surface::default()
    };
    Ok(Attachments::describe(owner, surface, formats, size))
}
