//! The attachments of framebuffer objects.

use super::batches::Frame;
use super::rendered::{self, DEPTH_FORMAT};
use super::transfers;
use crate::base::{Rect, Result};
use crate::gpu::pipelines::{Formats, Load};
use crate::gpu::resources::{Attachment, color_format, is_bgra, textures};
use crate::gpu::targets::{Attachments, Clears, Owner, Source};
use crate::state::framebuffer::{Attached, Complete, ImageFormat, Storage};
use crate::state::surface::Surface;
use crate::state::texture::BaseFormat;

/// The attachments of a complete framebuffer, and whether any image had to move to another.
///
/// A pass needs images of one size, where GL takes the area that they have in common. So when they `are_drawn_to`,
/// each that is smaller than another grows. Two colour images also need one order of bytes.
pub fn attachments(frame: &mut Frame, complete: &Complete, are_drawn_to: bool) -> Result<(Attachments, bool)> {
    let images = || complete.colors.iter().chain(&complete.depth_and_stencil);
    let mut parts = images().map(|image| attachment(frame, image)).collect::<Result<Vec<_>>>()?;
    let (mut surface, mut has_moved) = (complete.surface, false);
    let size = parts.iter().fold(surface.size, |size, part| [0, 1].map(|axis| size[axis].max(part.size()[axis])));
    for (part, image) in parts.iter_mut().zip(images()) {
        let format =
            if complete.colors.len() > 1 && is_bgra(part.texture()) { color_format(false) } else { part.format() };
        if are_drawn_to && (part.size(), part.format()) != (size, format) {
            (*part, has_moved) = (grow(frame, image, part, size, format)?, true);
        }
    }
    let (depth, colors) = (parts.split_off(complete.colors.len()).pop(), parts);
    surface.bgra = colors.first().is_some_and(|color| is_bgra(color.texture()));
    let [color_format, depth_format] = [colors.first(), depth.as_ref()].map(|part| part.map(Attachment::format));
    let formats = Formats { color: color_format, depth: depth_format, samples: surface.samples.max(1) };
    let described = Attachments::describe(Owner::Us, surface, formats, size);
    let stencil_is_used = complete.holds_stencil.into();
    Ok((Attachments { color_images: colors, depth, stencil_is_used, ..described }, has_moved))
}

fn attachment(frame: &mut Frame, image: &Attached) -> Result<Attachment> {
    match image {
        Attached::Texture(texture, slice) => rendered::attachment(frame, &mut texture.lock(), *slice, false, false),
        Attached::Renderbuffer(renderbuffer) => {
            let storage = &mut *renderbuffer.lock();
            if let Some(known) = storage.backend.get::<Attachment>() {
                return Ok(known.clone());
            }
            let made = allocate(frame, storage)?;
            storage.backend.set(Box::new(made.clone()));
            Ok(made)
        }
    }
}

/// Black, with the depth at the far plane, and with an alpha of 1 if the format has none.
fn allocate(frame: &mut Frame, storage: &Storage) -> Result<Attachment> {
    let base = match storage.format.image_format() {
        Some(ImageFormat::Color(base)) => Some(base),
        _ => None,
    };
    let surface = Surface { size: storage.size, alpha: base.is_some_and(BaseFormat::has_alpha), ..Surface::default() };
    let (color, depth) = (base.map(|_| color_format(false)), base.is_none().then_some(DEPTH_FORMAT));
    let made =
        Attachments::create(&frame.gpu.core, surface, Formats { color, depth, samples: storage.samples.max(1) })?;
    let image = made.images().next().cloned().ok_or_else(|| error!(InvalidOperation, "the renderbuffer is empty"))?;
    frame.traffic.held += 4 * Rect::of_size(storage.size).area() * image.samples() as usize;
    frame.add_commands(move |encoder, _| drop(made.begin_pass(encoder, [true, false], Clears::INITIAL, None)));
    Ok(image)
}

fn grow(
    frame: &mut Frame,
    image: &Attached,
    old: &Attachment,
    size: [u32; 2],
    format: wgpu::TextureFormat,
) -> Result<Attachment> {
    let device = frame.gpu.core.clone();
    let new = device.guarded(|| Attachment::new(&device, "texenv grown image", size, format, old.samples()))?;
    frame.traffic.held += 4 * Rect::of_size(size).area() * old.samples() as usize;
    let loads: &[_] = if old.format() == DEPTH_FORMAT { &[Load::Depth, Load::Stencil] } else { &[Load::Color] };
    for &load in loads {
        let source = Source::plain(old, old.size(), load);
        transfers::copy(frame, &source, Rect::of_size(old.size()), (&new, [0; 2]), BaseFormat::Rgba)?;
    }
    match image {
        Attached::Texture(texture, slice) => textures::set_attachment(&mut texture.lock(), *slice, new.clone()),
        Attached::Renderbuffer(renderbuffer) => renderbuffer.lock().backend.set(Box::new(new.clone())),
    }
    Ok(new)
}
