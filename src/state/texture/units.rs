//! Texture units and coordinate sets.

use std::sync::Arc;

use super::{ColorTable, Coord, Environment, Generator, TexCombineFunc, TextureObject, TextureRef, TextureTarget};
use crate::state::attrib::AttribMask;
use crate::state::dialect::Dialect;
use crate::state::enables::Capability;
use crate::state::evaluator::MapTarget;
use crate::state::limits::MAX_UNITS;

const TARGETS: usize = TextureTarget::ALL.len();

/// The textures named 0, one a target. Contexts never share them; whether units do is the dialect's choice.
#[derive(Debug)]
pub struct Defaults(Vec<[TextureRef; TARGETS]>);

impl Defaults {
    pub(in crate::state) fn new(dialect: Dialect, units: usize) -> Self {
        let textures = |_| std::array::from_fn(|index| TextureObject::new(0, TextureTarget::ALL[index]));
        Self((0..=dialect.owner_of_defaults(units - 1)).map(textures).collect())
    }

    fn of_unit(&self, unit: usize) -> &[TextureRef; TARGETS] {
        self.0.get(unit).unwrap_or(&self.0[0])
    }

    pub fn get(&self, unit: usize, target: TextureTarget) -> &TextureRef {
        &self.of_unit(unit)[target as usize]
    }

    /// The texture here that has the place which `texture` has among `others`.
    pub fn counterpart(&self, others: &Self, texture: &TextureRef) -> Option<&TextureRef> {
        let unit = others.0.iter().position(|textures| Arc::ptr_eq(&textures[texture.target as usize], texture))?;
        Some(self.get(unit, texture.target))
    }
}

#[derive(Clone, Debug)]
pub struct Unit {
    /// Indexed by [`TextureTarget`].
    pub bindings: [TextureRef; TARGETS],
    pub environment: Environment,
    pub color_table: ColorTable,
    pub proxy_color_table: ColorTable,
    /// EXT_multiple_textures' colour and alpha functions that join the next unit's texture.
    pub texcombine: [TexCombineFunc; 2],
    /// What turns the (du, dv) of a bump map here, row by row.
    pub bump_matrix: [f32; 4],
}

impl Unit {
    pub fn bound(&self, target: TextureTarget) -> &TextureRef {
        &self.bindings[target as usize]
    }
}

/// The capabilities that exist once for each unit or coordinate set: a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Switches {
    /// Indexed by [`TextureTarget`].
    pub targets: [u32; TARGETS],
    pub color_table: u32,
    /// Indexed by [`Coord::axis`].
    pub texgen: [u32; 4],
    /// Indexed by [`MapTarget`]; only those of texture coordinates are used.
    pub maps: [u32; MapTarget::ALL.len()],
}

impl Switches {
    /// The bits of a replicated capability, and which of the two selectors names one of them.
    pub fn find(&mut self, capability: Capability, [unit, transform]: [usize; 2]) -> Option<(&mut u32, usize)> {
        if let Some(target) = TextureTarget::enabled_by(capability) {
            return Some((&mut self.targets[target as usize], unit));
        }
        match MapTarget::from_token(capability.token()) {
            Some(map) if map.is_tex_coord() => Some((&mut self.maps[map as usize], transform)),
            _ if capability == Capability::TextureColorTable => Some((&mut self.color_table, unit)),
            _ => Some((&mut self.texgen[Coord::generated_by(capability)?.axis()], transform)),
        }
    }

    pub fn restore(&mut self, saved: &Self, groups: AttribMask) {
        if groups.intersects(AttribMask::ENABLE | AttribMask::TEXTURE) {
            *self = Self { maps: self.maps, ..*saved };
        }
        if groups.intersects(AttribMask::ENABLE | AttribMask::EVAL) {
            self.maps = saved.maps;
        }
    }
}

#[derive(Clone, Debug)]
pub struct Texturing {
    pub units: Vec<Unit>,
    /// For each coordinate set, indexed by [`Coord::axis`].
    pub generators: Vec<[Generator; 4]>,
    pub switches: Switches,
    /// The unit selector.
    pub unit: usize,
    /// The transform selector.
    pub transform: usize,
}

impl Texturing {
    pub fn new(dialect: Dialect, count: usize, defaults: &Defaults) -> Self {
        let unit = |index| Unit {
            bindings: defaults.of_unit(index).clone(),
            environment: Environment::new(if dialect == Dialect::Ext { 0 } else { index }),
            color_table: ColorTable::default(),
            proxy_color_table: ColorTable::default(),
            texcombine: Default::default(),
            bump_matrix: [1.0, 0.0, 0.0, 1.0],
        };
        let count = count.min(MAX_UNITS);
        let generators = vec![[Coord::S, Coord::T, Coord::R, Coord::Q].map(Generator::new); count];
        Self { units: (0..count).map(unit).collect(), generators, switches: Switches::default(), unit: 0, transform: 0 }
    }

    pub fn selected(&self) -> &Unit {
        &self.units[self.unit]
    }

    pub fn selected_mut(&mut self) -> &mut Unit {
        &mut self.units[self.unit]
    }

    /// The units that have a target enabled, as bits.
    pub fn enabled_units(&self) -> u32 {
        self.switches.targets.iter().fold(0, |all, units| all | units)
    }

    /// The enabled target that takes precedence.
    pub fn enabled_target(&self, unit: usize) -> Option<TextureTarget> {
        TextureTarget::BY_PRECEDENCE.into_iter().find(|&target| self.switches.targets[target as usize] >> unit & 1 != 0)
    }

    /// The coordinates of a set that are generated, as bits.
    #[inline]
    pub fn generated_coords(&self, set: usize) -> u32 {
        let [s, t, r, q] = self.switches.texgen.map(|sets| sets >> set & 1);
        s | t << 1 | r << 2 | q << 3
    }

    /// The generators of a set's coordinates, where they are enabled.
    #[inline]
    pub fn enabled_generators(&self, set: usize) -> [Option<&Generator>; 4] {
        std::array::from_fn(|coord| (self.switches.texgen[coord] >> set & 1 != 0).then(|| &self.generators[set][coord]))
    }

    /// Puts the default texture in the place of each bound one that `is_gone`.
    pub fn unbind(&mut self, defaults: &Defaults, is_gone: impl Fn(&TextureRef) -> bool) {
        for (index, unit) in self.units.iter_mut().enumerate() {
            for binding in unit.bindings.iter_mut().filter(|binding| is_gone(binding)) {
                *binding = defaults.get(index, binding.target).clone();
            }
        }
    }

    /// Each bound texture, once.
    pub fn bound_textures(&self) -> Vec<TextureRef> {
        let mut textures = Vec::new();
        for binding in self.units.iter().flat_map(|unit| &unit.bindings) {
            if !textures.iter().any(|known| Arc::ptr_eq(known, binding)) {
                textures.push(binding.clone());
            }
        }
        textures
    }
}
