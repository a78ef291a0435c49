//! A whole texturing state with one triangle that covers the viewport, and the picture that it must give.

use glam::{DMat4, DVec2, DVec3, DVec4};
use texenv::{Dialect, TexCombineFunc};

use super::environment::{Inputs, texcombine};
use super::{Base, Bounds, ColorTable, CoordSet, Environment, Texture};

/// The side of the viewport.
pub const SIZE: u32 = 16;

#[derive(Clone, Debug, Default)]
pub struct Unit {
    /// None for a unit that is disabled.
    pub texture: Option<Texture>,
    pub coord_set: usize,
    pub lod_bias: f64,
    pub table: Option<ColorTable>,
    pub environment: Environment,
    /// The colour and alpha functions that join this unit's texture to those before it.
    pub texcombine: [TexCombineFunc; 2],
}

/// The triangle's corners lie at (0, 0), (2, 0) and (0, 2), where the viewport runs from 0 to 1.
#[derive(Clone, Debug)]
pub struct Scene {
    pub dialect: Dialect,
    pub units: Vec<Unit>,
    pub sets: Vec<CoordSet>,
    pub texcombine_clamp: bool,
    pub modelview: DMat4,
    pub clip_w: [f64; 3],
    pub colors: [DVec4; 3],
    pub normals: [DVec3; 3],
}

impl Scene {
    /// A white triangle with no perspective.
    pub fn new(dialect: Dialect, units: Vec<Unit>, sets: Vec<CoordSet>) -> Self {
        let (colors, normals) = ([DVec4::ONE; 3], [DVec3::Z; 3]);
        let (modelview, clip_w) = (DMat4::IDENTITY, [1.0; 3]);
        Self { dialect, units, sets, texcombine_clamp: false, modelview, clip_w, colors, normals }
    }

    /// A corner in object coordinates. The projection is the identity.
    pub fn position(&self, corner: usize) -> DVec4 {
        let [x, y] = [[-1.0, -1.0], [3.0, -1.0], [-1.0, 3.0]][corner];
        self.modelview.inverse() * DVec4::new(x, y, -0.5, 1.0) * self.clip_w[corner]
    }

    fn interpolate(&self, corners: [DVec4; 3], window: DVec2) -> DVec4 {
        let DVec2 { x, y } = window / f64::from(2 * SIZE);
        let weights = DVec3::new(1.0 - x - y, x, y) / DVec3::from(self.clip_w);
        (0..3).map(|corner| corners[corner] * weights[corner]).sum::<DVec4>() / weights.element_sum()
    }

    /// The pixels, from the bottom row up.
    pub fn picture(&self) -> Vec<Bounds> {
        let transform = |set: &CoordSet| {
            [0, 1, 2].map(|corner| set.at_corner(corner, self.position(corner), self.normals[corner], self.modelview))
        };
        let sets: Vec<[DVec4; 3]> = self.sets.iter().map(transform).collect();
        let pixel = |index: u32| {
            let center = DVec2::new((index % SIZE).into(), (index / SIZE).into()) + 0.5;
            self.shade(self.interpolate(self.colors, center), |unit, texture| {
                texture.sample(&|offset| self.interpolate(sets[unit.coord_set], center + offset), unit.lod_bias)
            })
        };
        (0..SIZE * SIZE).map(pixel).collect()
    }

    /// One fragment, whose textures give what `sample` says.
    pub fn shade(&self, primary: DVec4, sample: impl Fn(&Unit, &Texture) -> Bounds) -> Bounds {
        let value = |unit: &Unit| {
            let sampled = sample(unit, unit.texture.as_ref().filter(|texture| texture.is_complete())?);
            Some(unit.table.as_ref().map_or(sampled, |table| table.apply(sampled)))
        };
        let values: Vec<Option<Bounds>> = self.units.iter().map(value).collect();
        // A colour may be kept in as few bits as the framebuffer has (OpenGL 1.5, section 2.14.9).
        let primary = Bounds::from(primary).widened(0.5 / 255.0).clamped();
        let stage = |unit: &Unit, previous, texture, base| {
            unit.environment.apply(&Inputs { primary, previous, texture, base, units: &values }, self.dialect)
        };
        let enabled = self.units.iter().zip(&values);
        let mut enabled = enabled.filter_map(|(unit, &value)| Some((unit, unit.texture.as_ref()?.base(), value)));
        if self.dialect != Dialect::MultipleTextures {
            return enabled.fold(primary, |previous, (unit, base, value)| {
                value.map_or(previous, |texture| stage(unit, previous, texture, base))
            });
        }
        let Some((first, mut base, Some(mut running))) = enabled.next() else { return primary };
        for (unit, _, value) in enabled {
            let Some(texture) = value else { return primary };
            let [color, alpha] = unit.texcombine.map(|function| texcombine(function, running, texture));
            running = color.with_alpha_of(alpha);
            running = if self.texcombine_clamp { running.clamped() } else { running };
            base = Base::Rgba;
        }
        stage(first, primary, running.clamped(), base)
    }
}
