//! Flat things behind and in front of a scene.

use std::collections::hash_map::{Entry, HashMap};

use texenv::glam::{Vec2, Vec3, Vec4, vec2};
use texenv::{BlendFactor, Capability, Context, Primitive, Result};

use super::{Frame, Sampling, Texture, scoped};
use crate::art::text::Text;
use crate::art::{ease, paint_rgba};

/// A rectangle between two corners, with the texture coordinates of those corners.
pub fn rectangle(gl: &mut Context, [low, high]: [Vec2; 2], [first, last]: [Vec2; 2]) -> Result {
    gl.begin(Primitive::Quads)?;
    for corner in [Vec2::ZERO, Vec2::X, Vec2::ONE, Vec2::Y] {
        gl.tex_coord2(first + corner * (last - first));
        gl.vertex2(low + corner * (high - low));
    }
    gl.end()
}

/// Covers the frame with the middle of a texture that is `aspect` times as wide as it is high.
pub fn backdrop(gl: &mut Context, frame: Frame, texture: Texture, aspect: f32) -> Result {
    scoped(gl, |gl| {
        frame.look_flat(gl)?;
        texture.apply(gl, 0)?;
        let shown = frame.size() / vec2(aspect, 1.0);
        let half = 0.5 * shown / shown.max_element();
        rectangle(gl, [Vec2::ZERO, frame.size()], [0.5 - half, 0.5 + half])
    })
}

/// Words on dark plates, each lettered once for each size that it is drawn at.
#[derive(Default)]
pub struct Labels {
    plates: HashMap<(&'static str, u32), (Texture, Vec2)>,
}

impl Labels {
    /// Draws a label with its centre at a share of the frame's width, near the top.
    pub fn draw(&mut self, gl: &mut Context, frame: Frame, words: &'static str, across: f32) -> Result {
        let letters = (frame.size().x / 44.0).min(frame.size().y / 20.0).clamp(12.0, 48.0).round();
        scoped(gl, |gl| {
            let (texture, size) = match self.plates.entry((words, letters as u32)) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(place) => *place.insert(plate(gl, &Text { words, size: letters, color: Vec3::ONE })?),
            };
            let corner = vec2(across * frame.size().x - size.x / 2.0, frame.size().y - 1.5 * size.y).round();
            frame.look_flat(gl)?;
            texture.apply(gl, 0)?;
            gl.enable(Capability::Blend)?;
            gl.blend_func(BlendFactor::SrcAlpha, BlendFactor::OneMinusSrcAlpha)?;
            rectangle(gl, [corner, corner + size], [Vec2::ZERO, Vec2::ONE])
        })
    }
}

fn plate(gl: &mut Context, text: &Text<'_>) -> Result<(Texture, Vec2)> {
    let margin = text.size * vec2(0.7, 0.25);
    let size = (vec2(text.width(), text.size) + 2.0 * margin).ceil();
    let radius = size.y / 2.0;
    let mut picture = paint_rgba(size.as_uvec2().to_array(), |at| {
        let from_spine = (((at - 0.5) * size).abs() - vec2(size.x / 2.0 - radius, 0.0)).max(Vec2::ZERO);
        Vec4::new(0.04, 0.05, 0.08, 0.72 * ease(radius, radius - 1.2, from_spine.length()))
    });
    text.write(&mut picture, margin);
    Ok((Texture::new(gl, &picture, Sampling::Plain)?, size))
}
