//! Targets that belong to a host.

use wgpu::TextureFormat;

use super::probe::Views;
use super::{Attachments, Owner};
use crate::base::{Rect, Result};
use crate::gpu::device::Device;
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

/// Views of the host to draw into, each of one level and layer of a 2D texture.
///
/// The colour format is `Rgba8Unorm`, `Bgra8Unorm`, one of their sRGB forms, `Rgb10a2Unorm`, `Rg11b10Ufloat`,
/// `Rgba16Float` or `Rgba32Float`, with any number of samples that the device can draw.
///
/// A browser answers too late for anything to be found out from a view. There each must show the first level of its
/// texture, in the texture's format or that of [`with_color_format`](Self::with_color_format).
#[derive(Clone, Debug)]
pub struct HostTarget {
    views: Views,
    color_format: TextureFormat,
    layer: u32,
    conventions: Conventions,
}

impl HostTarget {
    /// A target with colour alone. Its size, format and samples are found out from the view.
    pub fn new(color: &wgpu::TextureView) -> Self {
        let views = Views { color: color.clone(), resolve: None, depth: None };
        Self { views, color_format: color.texture().format(), layer: 0, conventions: Conventions::default() }
    }

    /// Adds a view of any depth format, with stencil if the format has it.
    pub fn with_depth(self, depth: &wgpu::TextureView) -> Self {
        Self { views: Views { depth: Some(depth.clone()), ..self.views }, ..self }
    }

    /// Adds a view that a multisampled colour view is resolved into.
    pub fn with_resolve(self, resolve: &wgpu::TextureView) -> Self {
        Self { views: Views { resolve: Some(resolve.clone()), ..self.views }, ..self }
    }

    /// Gives the colour view's format, where it is the sRGB or plain twin of its texture's.
    /// That spares the trial which would find it out.
    pub fn with_color_format(self, color_format: TextureFormat) -> Self {
        Self { color_format, ..self }
    }

    /// Says which layer the views of array textures show, if not the first. wgpu does not tell, and commands that read
    /// the target must know: reading and copying pixels, and logic operations.
    pub fn with_layer(self, layer: u32) -> Self {
        Self { layer, ..self }
    }

    convention_setters!();

    pub(in crate::gpu) fn attachments(self, device: &Device) -> Result<Attachments> {
        let (formats, size) = self.shape(device)?;
        let described = describe(Owner::Host, size, Rect::of_size(size), formats, self.conventions);
        let image = |view: wgpu::TextureView| {
            let (level, layers) =
                (level_sizes(view.texture()).position(|found| found == size), view.texture().depth_or_array_layers());
            let layer = if layers > 1 { self.layer } else { 0 };
            ensure!(layer < layers, InvalidValue, "there is no layer {layer} among a texture's {layers}");
            Ok(Attachment::of_view(view, level.unwrap_or(0) as u32, layer))
        };
        let Views { color, resolve, depth } = self.views;
        let (resolve, depth) = (resolve.map(image).transpose()?, depth.map(image).transpose()?);
        Ok(Attachments { color_images: vec![image(color)?], resolve, depth, ..described })
    }

    /// The formats and the size that wgpu accepts the views with.
    fn shape(&self, device: &Device) -> Result<(Formats, [u32; 2])> {
        let (Views { color, resolve, depth }, said) = (&self.views, self.color_format);
        let (texture, samples) = (color.texture(), color.texture().sample_count());
        let is_twin = |other: &wgpu::Texture| other.format().remove_srgb_suffix() == said.remove_srgb_suffix();
        let roles =
            [("colour", Some(color), samples), ("depth", depth.as_ref(), samples), ("resolve", resolve.as_ref(), 1)];
        for (role, other, wanted) in roles.into_iter().filter_map(|(role, view, n)| Some((role, view?.texture(), n))) {
            let is_drawable = other.usage().contains(wgpu::TextureUsages::RENDER_ATTACHMENT)
                && other.dimension() == wgpu::TextureDimension::D2;
            ensure!(is_drawable, InvalidValue, "the {role} view needs a 2D texture with RENDER_ATTACHMENT usage");
            let found = other.sample_count();
            ensure!(found == wanted, InvalidValue, "the {role} view has {found} samples, and needs {wanted}");
        }
        ensure!(is_twin(texture), InvalidValue, "{said:?} is no format for a view of a {:?} texture", texture.format());
        let resolves = resolve.as_ref().is_none_or(|view| samples > 1 && is_twin(view.texture()));
        ensure!(resolves, InvalidValue, "a resolve view needs a multisampled colour view of its format");
        let formats = Formats { color: Some(said), depth: depth.as_ref().map(|view| view.texture().format()), samples };
        check_formats(formats)?;

        let twin = if said.is_srgb() { said.remove_srgb_suffix() } else { said.add_srgb_suffix() };
        let colors = [Some(said), Some(twin).filter(|&twin| twin != said)];
        let mut first_objection = None;
        // A size passes if it fits within the views, so the largest that passes is theirs.
        for size in level_sizes(texture) {
            for formats in colors.into_iter().flatten().map(|color| Formats { color: Some(color), ..formats }) {
                match self.views.objection(device, formats, size) {
                    None => return Ok((formats, size)),
                    Some(objection) => first_objection = first_objection.or(Some(objection)),
                }
            }
        }
        device.require_alive()?;
        let objection = first_objection.map(|objection| objection.to_string()).unwrap_or_default();
        let cause = objection.lines().map(str::trim).rfind(|line| !line.is_empty()).unwrap_or_default();
        Err(error!(InvalidValue, "the views must have one size, and one level and layer each; wgpu says: {cause}"))
    }
}

fn level_sizes(texture: &wgpu::Texture) -> impl Iterator<Item = [u32; 2]> {
    (0..texture.mip_level_count()).map(|level| [texture.width(), texture.height()].map(|side| (side >> level).max(1)))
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

    /// Says how many samples the attachments have: 1, 4, or 2, 8 or 16 on a device that can draw those.
    pub fn with_samples(self, samples: u32) -> Self {
        Self { formats: Formats { samples, ..self.formats }, ..self }
    }

    /// Makes a rectangle of the attachments GL's window. It counts from their top left, and may reach past them.
    /// In an empty one, such as a collapsed widget has, commands succeed and draw nothing.
    pub fn with_region(self, origin: [i32; 2], size: [u32; 2]) -> Self {
        Self { region: Rect::new(origin, size), ..self }
    }

    convention_setters!();

    pub(in crate::gpu) fn attachments(self, device: &Device) -> Result<Attachments> {
        let Self { size, region, formats, conventions } = self;
        check_formats(formats)?;
        let samples = formats.samples;
        ensure!(
            matches!(samples, 1 | 2 | 4 | 8 | 16),
            InvalidValue,
            "a pass has 1, 2, 4, 8 or 16 samples, not {samples}"
        );
        for format in formats.color.into_iter().chain(formats.depth) {
            let Some(features) = known_features(device, format) else { continue };
            let is_drawable = features.allowed_usages.contains(wgpu::TextureUsages::RENDER_ATTACHMENT);
            ensure!(is_drawable, InvalidValue, "{format:?} can be drawn to only with a feature that the device lacks");
            ensure!(
                features.flags.sample_count_supported(samples),
                InvalidValue,
                "{samples} samples of {format:?} need a device with TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES"
            );
        }
        let limit = (device.raw_limits.max_texture_dimension_2d - 1).min(MAX_VIEWPORT_SIZE);
        let starts = [region.x, region.y].map(|start| start.saturating_abs() as u32 + 1);
        let fits = size.into_iter().chain(region.size()).chain(starts).all(|side| side <= limit);
        ensure!(fits, InvalidValue, "the size {size:?} or the region {region:?} is past the limit of {limit}");
        Ok(describe(Owner::HostPass, size, region, formats, conventions))
    }
}

/// What a device can do with a format. `None` where that is up to its adapter, which a host does not lend.
pub(super) fn known_features(device: &Device, format: TextureFormat) -> Option<wgpu::TextureFormatFeatures> {
    let features = device.raw.features();
    let is_up_to_adapter = features.contains(wgpu::Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES);
    (!is_up_to_adapter).then(|| format.guaranteed_format_features(features))
}

fn check_formats(formats: Formats) -> Result {
    use TextureFormat::*;
    const COLORS: [TextureFormat; 6] = [Rgba8Unorm, Bgra8Unorm, Rgb10a2Unorm, Rg11b10Ufloat, Rgba16Float, Rgba32Float];
    if let Some(color) = formats.color {
        let is_known = COLORS.contains(&color.remove_srgb_suffix());
        ensure!(is_known, InvalidValue, "{color:?} cannot be drawn to; use one of {COLORS:?}, or an sRGB form");
    }
    formats
        .depth
        .filter(|depth| !depth.has_depth_aspect())
        .map_or(Ok(()), |depth| Err(error!(InvalidValue, "{depth:?} is no depth format")))
}

/// Attachments without their views.
fn describe(owner: Owner, size: [u32; 2], region: Rect, formats: Formats, conventions: Conventions) -> Attachments {
    let depth_bits = formats.depth.map_or(0, |format| if format == TextureFormat::Depth16Unorm { 16 } else { 24 });
    let surface = Surface {
        size: region.size(),
        origin: [region.x, region.y],
        top_down: true,
        reversed_depth: conventions.reversed_depth,
        linear: conventions.linear_color || formats.color.is_some_and(|format| format.is_srgb()),
        alpha: formats.color != Some(TextureFormat::Rg11b10Ufloat),
        depth_bits,
        stencil: formats.depth.is_some_and(|format| format.has_stencil_aspect()),
        samples: if formats.samples > 1 { formats.samples } else { 0 },
        ..Surface::default()
    };
    Attachments::describe(owner, surface, formats, size)
}
