//! Copies from one attachment to another, as steps of a frame.

use super::batches::Frame;
use crate::base::{Rect, Result};
use crate::gpu::pipelines::{BlitRequest, Load, Store};
use crate::gpu::resources::{Attachment, color_format, extent, is_bgra};
use crate::gpu::targets::{Source, Staged};
use crate::state::texture::BaseFormat;

/// The label of the scratch textures that [`detach`] fills.
pub const DETACHED: &str = "texenv detached";

/// Steps run in order, so each that needs a texture for a moment can have the same one. It may be larger than asked.
pub fn scratch(
    frame: &mut Frame,
    label: &'static str,
    size: [u32; 2],
    format: wgpu::TextureFormat,
) -> Result<Attachment> {
    const STEP: u32 = 256;
    let device = frame.gpu.core.clone();
    let rounded = |side: u32| if side < STEP { side.next_power_of_two() } else { side.next_multiple_of(STEP) };
    let key = (label, size.map(|side| rounded(side).min(device.raw_limits.max_texture_dimension_2d)), format);
    if let Some(known) = frame.scratch.get(&key) {
        return Ok(known);
    }
    let made = device.guarded(|| Attachment::new(&device, label, key.1, format, 1))?;
    let bytes = format.theoretical_memory_footprint(extent(key.1)) as usize + (16 << 10);
    frame.traffic.held += bytes;
    frame.scratch.insert(key, made.clone(), bytes);
    Ok(made)
}

/// The source itself, or a copy of it where the host lets no shader read it.
pub fn bindable(frame: &mut Frame, source: &Source) -> Result<Source> {
    let original = source.attachment.clone();
    if original.texture().usage().contains(wgpu::TextureUsages::TEXTURE_BINDING) {
        return Ok(source.clone());
    }
    let copy = scratch(frame, "texenv host's colours", original.size(), original.format())?;
    let attachment = copy.clone();
    frame.add_commands(move |encoder, _| {
        encoder.copy_texture_to_texture(original.texel_at([0; 2]), copy.texel_at([0; 2]), extent(original.size()));
    });
    Ok(Source { attachment, ..source.clone() })
}

/// Draws a blit. The colours outside its area are lost, unless it `keeps` them.
pub fn blit(frame: &mut Frame, request: BlitRequest<'_>, target: &Attachment, keeps: bool) -> Result {
    let (blit, target) = (frame.gpu.blitter.blit_into(&frame.gpu.core, request, target)?, target.clone());
    frame.add_commands(move |encoder, _| blit.encode(encoder, &target, keeps));
    Ok(())
}

/// What a rectangle is staged as.
#[derive(Clone, Copy)]
pub struct Form {
    pub store: Store,
    /// Expands the colours.
    pub format: BaseFormat,
    pub bgra: bool,
}

impl Form {
    /// A word for each pixel: a colour in the source's order of bytes, a float depth or a stencil index.
    pub fn words_of(source: &Source) -> Self {
        let store = match source.load {
            Load::Color => Store::Color,
            Load::Depth | Load::FloatWord | Load::PackedDepth => Store::FloatWord,
            Load::Stencil | Load::PackedStencil => Store::Index,
        };
        Self { store, format: BaseFormat::Rgba, bgra: source.surface.bgra }
    }

    pub fn texture_format(self) -> wgpu::TextureFormat {
        match self.store {
            Store::Color => color_format(self.bgra),
            Store::Deep => wgpu::TextureFormat::Rgba16Uint,
            _ => wgpu::TextureFormat::R32Uint,
        }
    }

    /// How the [words of a source](Self::words_of) are read again.
    pub fn load(self) -> Load {
        match self.store {
            Store::FloatWord => Load::FloatWord,
            Store::Index => Load::PackedStencil,
            _ => Load::Color,
        }
    }

    fn is_that_of(self, source: &Source) -> bool {
        self.store == Store::Color && source.holds(self.format, self.bgra)
    }
}

/// A rectangle of a source in a form that plain copies can take on. It lasts until the next is staged.
pub fn stage(frame: &mut Frame, source: &Source, rect: Rect, form: Form) -> Result<Staged> {
    match form.is_that_of(source) {
        true => Ok(Staged { attachment: source.attachment.clone(), rect }),
        false => stage_copy(frame, "texenv staging", source, rect, form),
    }
}

/// As [`stage`], for a copy to a buffer alone. Depths and indices come four to a texel, in a quarter of the fragments.
pub fn stage_words(frame: &mut Frame, source: &Source, rect: Rect, format: BaseFormat) -> Result<Staged> {
    let form = Form::words_of(source);
    let store = match form.store {
        Store::FloatWord => Store::FloatWords,
        Store::Index => Store::Indices,
        _ => return stage(frame, source, rect, Form { format, ..form }),
    };
    let area = Rect::of_size([rect.width.div_ceil(4), rect.height]);
    let attachment = scratch(frame, "texenv staging", area.size(), wgpu::TextureFormat::Rgba32Uint)?;
    let mut request = source.request([rect.x, rect.y], area, store, format);
    request.settings.step.x *= 4.0;
    blit(frame, request, &attachment, true).map(|()| Staged { attachment, rect: area })
}

fn stage_copy(frame: &mut Frame, label: &'static str, source: &Source, rect: Rect, form: Form) -> Result<Staged> {
    let (attachment, area) = (scratch(frame, label, rect.size(), form.texture_format())?, Rect::of_size(rect.size()));
    if form.is_that_of(source) {
        copy_texels(frame, source, rect, (&attachment, [0; 2]));
    } else {
        let source = bindable(frame, source)?;
        blit(frame, source.request([rect.x, rect.y], area, form.store, form.format), &attachment, false)?;
    }
    Ok(Staged { attachment, rect: area })
}

fn copy_texels(frame: &mut Frame, source: &Source, rect: Rect, (target, at): (&Attachment, [u32; 2])) {
    let (staged, target) = (Staged { attachment: source.attachment.clone(), rect }, target.clone());
    frame.add_commands(move |encoder, _| staged.copy_to_texture(encoder, target.texel_at(at)));
}

/// A copy of a rectangle, for a blit that could not read the source itself. It lasts until the next is made.
pub fn detach(frame: &mut Frame, source: &Source, rect: Rect) -> Result<Source> {
    detach_as(frame, DETACHED, source, rect)
}

/// As [`detach`]. It lasts until the next with this label is made.
pub fn detach_as(frame: &mut Frame, label: &'static str, source: &Source, rect: Rect) -> Result<Source> {
    let form = Form::words_of(source);
    let mut copy = Source::plain(&stage_copy(frame, label, source, rect, form)?.attachment, rect.size(), form.load());
    copy.surface.alpha = !source.holds(BaseFormat::Rgb, form.bgra);
    Ok(copy)
}

/// Copies a rectangle to the same plane of an attachment of ours, with colours as `format` expands them.
pub fn copy(
    frame: &mut Frame,
    source: &Source,
    rect: Rect,
    (target, at): (&Attachment, [u32; 2]),
    format: BaseFormat,
) -> Result {
    if source.attachment.texture() == target.texture() {
        let detached = detach(frame, source, rect)?;
        return copy(frame, &detached, Rect::of_size(rect.size()), (target, at), format);
    }
    frame.note_write(target);
    if source.holds(format, is_bgra(target.texture())) && target.samples() == 1 {
        copy_texels(frame, source, rect, (target, at));
        return Ok(());
    }
    let store = match Form::words_of(source).store {
        Store::FloatWord => Store::Depth,
        Store::Index => Store::Stencil(u8::MAX),
        color => color,
    };
    let (source, area) = (bindable(frame, source)?, Rect::new(at.map(|start| start as i32), rect.size()));
    blit(frame, source.request([rect.x, rect.y], area, store, format), target, true)
}
