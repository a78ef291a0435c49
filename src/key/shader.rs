//! All that a shader's source depends on.

use super::unit_values::{Clipmap, Enhancement, Post, Sampling};
use super::{Block, Chain, FragmentProgramKey, Logic, Lookup, Offset, VertexKey};
use crate::program::{Input, Output, Program};
use crate::state::fragment::FogMode;
use crate::state::texture::{Shape, TextureTarget};
use crate::state::vertex_row::{RowLayout, Tail};

/// What tells one generated shader from another. It is opaque, and may change between releases.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ShaderKey {
    pub(crate) interface: Interface,
    /// The combiners that a specialised shader has built in. The general one reads them from its uniforms.
    pub(crate) chain: Option<Chain>,
}

impl ShaderKey {
    /// The key of the shader that serves every chain of combiners with this interface.
    pub(crate) fn general(&self) -> Self {
        Self { interface: self.interface.clone(), chain: None }
    }
}

/// Where a fragment comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Raster {
    #[default]
    Plain,
    /// A point or line that carries its shape, for a coverage that scales its alpha or for its scale factor.
    Smooth,
    Bitmap,
    ColorImage,
    DepthImage,
    /// An image of 16-bit colours that are also its texture coordinates.
    PixelTexture,
}

impl Raster {
    pub fn is_image(self) -> bool {
        !matches!(self, Self::Plain | Self::Smooth)
    }
}

/// Where the fragments of an image find its pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ImageSource {
    /// The words of the frame's tables.
    #[default]
    Tables,
    /// The same words, as the texels of a texture.
    TablesAsTexture,
    /// A texture that starts with the pixels.
    Copied,
}

/// The colour attachments beside the first, and what they hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Outputs {
    /// Two buffers are drawn to.
    pub second: bool,
    /// For each, whether it gets a program's second colour.
    pub take_color_1: [bool; 2],
    /// An occlusion query counts the fragments.
    pub counter: bool,
    /// An alpha of 1 is written, to a target that has no alpha.
    pub opaque: bool,
    /// The target holds linear light.
    pub linear: bool,
    /// A program gives a depth, and the target has no buffer for it. WebGPU refuses such a shader.
    pub drops_depth: bool,
}

/// A shader but for the arithmetic of its combiners.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Interface {
    /// `None` for vertices that the CPU has prepared.
    pub vertex: Option<Box<VertexKey>>,
    /// `None` where each unit is sampled at its own coordinates, for the environments.
    pub program: Option<FragmentProgramKey>,
    pub raster: Raster,
    pub image: ImageSource,
    /// One for each unit that is sampled, however the units are numbered.
    pub lookups: Vec<Lookup>,
    pub projective: bool,
    /// Whether the textures are joined into one before a single environment, as in EXT_multiple_textures.
    pub joins_textures: bool,
    /// Whether any environment reads another unit's texture.
    pub crossbar: bool,
    pub color_sum: bool,
    pub fog: Option<FogMode>,
    /// The user's planes that cut each fragment, and whether they cut each of its samples.
    pub clip_planes: usize,
    pub clips_samples: bool,
    pub offset: Option<Offset>,
    /// Whether the vertices carry an offset, which not all that share them need.
    pub carries_offset: bool,
    pub stipple: bool,
    pub alpha_to_one: bool,
    pub alpha_test: bool,
    /// Whether the shader applies the source's blend factor, where the hardware's one constant is taken.
    pub weighs_source: bool,
    pub logic_op: Option<Logic>,
    pub outputs: Outputs,
}

impl Interface {
    pub fn program(&self) -> Option<&Program> {
        self.program.as_ref().map(|key| &*key.program)
    }

    /// Whether a fragment program reads this.
    pub fn reads(&self, input: Input) -> bool {
        self.program().is_some_and(|program| program.reads(input))
    }

    /// Whether a fragment program gives the depth.
    pub fn writes_depth(&self) -> bool {
        self.program().is_some_and(|program| program.writes(Output::Depth))
    }

    /// Whether the environments give the colour, perhaps from the texels that a program has looked up.
    pub fn has_environments(&self) -> bool {
        self.program().is_none_or(|program| program.writes(Output::Texel(0)))
    }

    pub fn needs_secondary(&self) -> bool {
        self.color_sum || self.reads(Input::SecondaryColor)
    }

    pub fn needs_fog_distance(&self) -> bool {
        self.fog.is_some() || self.reads(Input::FogCoord)
    }

    /// Whether vertices carry a secondary colour and a fog distance.
    pub fn has_secondary(&self) -> bool {
        self.needs_secondary() || self.needs_fog_distance()
    }

    /// Whether the secondary colour keeps its alpha, where the fog distance of a prepared vertex else lies.
    pub fn has_secondary_alpha(&self) -> bool {
        self.program.as_ref().is_some_and(|key| key.secondary_alpha)
    }

    /// How many units' coordinates the vertices carry.
    pub fn coords(&self) -> usize {
        self.program().map_or(self.lookups.len(), |program| program.coord_units().count())
    }

    /// Whether there are several units, and all read only s and t.
    pub fn can_pair_coords(&self) -> bool {
        self.program.is_none()
            && self.lookups.len() > 1
            && self.lookups.iter().all(|lookup| lookup.is_projective() && lookup.target.axes() <= 2 && !lookup.compare)
    }

    /// Whether the coordinates of two units share each varying.
    pub fn pairs_coords(&self) -> bool {
        self.can_pair_coords() && !self.projective && !self.raster.is_image()
    }

    /// Whether its one texture could be a layer of an array.
    pub fn can_read_array(&self) -> bool {
        let is_plain = |lookup: &Lookup| lookup.shape == Shape::Plane && !lookup.is_elaborate();
        matches!(&self.lookups[..], [lookup] if lookup.target == TextureTarget::Texture2D && is_plain(lookup))
            && (&self.vertex, &self.program, self.raster) == (&None, &None, Raster::Plain)
    }

    pub fn reads_array(&self) -> bool {
        self.lookups.iter().any(|lookup| lookup.in_array)
    }

    /// That of the vertices which the CPU prepares.
    pub fn row_layout(&self) -> RowLayout {
        let (shape, image) = (self.raster == Raster::Smooth, self.raster.is_image());
        RowLayout {
            secondary: self.has_secondary(),
            coords: self.coords().div_ceil(1 + usize::from(self.pairs_coords())),
            fog: self.has_secondary_alpha() && self.vertex.is_none(),
            tail: Tail { clip_planes: self.clip_planes, offset: self.carries_offset, shape, image },
        }
    }

    pub fn steps(&self) -> usize {
        if self.joins_textures { self.lookups.len() - 1 } else { 0 }
    }

    pub fn stages(&self) -> usize {
        if self.has_environments() { self.lookups.len() - self.steps() } else { 0 }
    }

    pub fn reads_tables(&self) -> bool {
        self.raster.is_image() && !self.has_image_texture() || self.lookups.iter().any(Lookup::reads_tables)
    }

    /// Whether the shader reads the tables, the destination of a logic operation, or an image's texture.
    pub fn has_storage_group(&self) -> bool {
        self.reads_tables() || self.needs_destination() || self.has_image_texture()
    }

    pub fn needs_destination(&self) -> bool {
        self.logic_op.is_some_and(Logic::needs_destination)
    }

    /// Whether the shader changes the copy of the destination in place.
    pub fn writes_destination(&self) -> bool {
        matches!(self.logic_op, Some(Logic::Atomic(_)))
    }

    /// Whether fragments keep the colour of their vertices or of the raster position, perhaps but for its alpha.
    pub fn keeps_rgb(&self) -> bool {
        let has_own_colors = matches!(self.raster, Raster::ColorImage | Raster::PixelTexture);
        !has_own_colors && self.lookups.is_empty() && self.program.is_none() && !self.has_secondary()
    }

    pub fn has_image_texture(&self) -> bool {
        self.image != ImageSource::Tables
    }

    /// The name and the type of each block of the fragment uniforms, in the order that `Setup` writes them.
    pub fn uniform_blocks(&self) -> Vec<(String, String)> {
        let mut blocks = Vec::new();
        for (unit, lookup) in self.lookups.iter().enumerate() {
            let of_unit = [
                (lookup.has_sampling(), "sampling", Sampling::NAME),
                (lookup.enhance.is_some(), "enhancement", Enhancement::NAME),
                (lookup.is_clipmap(), "clipmap", Clipmap::NAME),
                (lookup.has_post(), "post", Post::NAME),
            ];
            blocks.extend(
                of_unit.into_iter().filter(|block| block.0).map(|(_, name, ty)| (format!("{name}_{unit}"), ty)),
            );
        }
        blocks.extend((0..self.steps()).map(|step| (format!("step_{step}"), super::chain::Combiner::NAME)));
        blocks.extend((0..self.stages()).map(|stage| (format!("stage_{stage}"), super::chain::Combiner::NAME)));
        blocks.push(("fragment".to_owned(), super::setup::Fragment::NAME));
        let mut blocks: Vec<_> = blocks.into_iter().map(|(name, ty)| (name, ty.to_owned())).collect();
        blocks.extend(self.program.iter().flat_map(FragmentProgramKey::uniform_blocks));
        blocks.extend(self.stipple.then(|| ("stipple".to_owned(), "array<vec4u, 8>".to_owned())));
        blocks
    }
}
