//! The key and the values of a vertex shader that does GL's own transform and lighting, or runs a program.

use glam::{Mat4, UVec4, Vec3, Vec4};

use super::uniforms::Uniforms;
use super::{Block, Setup, VertexProgramKey};
use crate::state::State;
use crate::state::current::{Slot, Slots};
use crate::state::enables::{Capability, set_bits};
use crate::state::fragment::FogDistanceMode;
use crate::state::lighting::{ColorControl, ColorMaterialMode, ShadeModel};
use crate::state::limits::MAX_LIGHTS;
use crate::state::surface::Placement;
use crate::state::texture::TexGenMode;
use crate::state::transform::invert;
use crate::state::vertex_row::distance_vectors;

blocks! {
    pub struct Transform {
        to_clip: Mat4,
        to_eye: Mat4,
        normal_to_eye: Mat4,
        /// From GL's clip coordinates to the target's.
        scale: Vec4,
        offset: Vec4,
        zero: UVec4,
        /// The current values, for attributes that the vertices lack.
        normal: Vec4,
        color: Vec4,
        secondary_color: Vec4,
        fog_coord: Vec4,
        scene_ambient: Vec4,
    }

    pub struct Material {
        ambient: Vec4,
        diffuse: Vec4,
        specular: Vec4,
        emission: Vec4,
        shininess: Vec4,
    }

    /// In eye coordinates.
    pub struct Light {
        ambient: Vec4,
        diffuse: Vec4,
        specular: Vec4,
        /// A point, or the unit vector towards a directional light.
        position: Vec4,
        /// The unit axis, and the cosine of the cutoff.
        spot: Vec4,
        /// Constant, linear and quadratic; then the spot's exponent.
        falloff: Vec4,
    }

    /// How one unit's coordinates are made. The columns are for s, t, r and q.
    pub struct Generation {
        /// A plane, or a point.
        references: Mat4,
        /// The unit direction of a line through that point.
        directions: Mat4,
        matrix: Mat4,
        current: Vec4,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LightKind {
    pub is_local: bool,
    pub is_spot: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LightingKey {
    pub lights: Vec<LightKind>,
    pub local_viewer: bool,
    /// Whether specular light becomes the secondary colour.
    pub separates_specular: bool,
    /// Whether any material can reflect specular light, which costs most.
    pub shines: bool,
    /// For each side that is lit, the material colours that follow the vertex's.
    pub sides: Vec<Option<ColorMaterialMode>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CoordKey {
    /// `None` where the vertices lack the set.
    pub attribute: Option<Slot>,
    pub modes: [Option<TexGenMode>; 4],
    pub has_matrix: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct VertexKey {
    /// The attributes in the vertex buffer.
    pub slots: Slots,
    /// With one, there is no lighting and no generation.
    pub program: Option<VertexProgramKey>,
    pub normalizes: bool,
    pub lighting: Option<LightingKey>,
    pub is_flat: bool,
    /// `None` where the fog coordinate is the distance, or there is no fog.
    pub fog_distance: Option<FogDistanceMode>,
    pub clip_planes: usize,
    pub coords: Vec<CoordKey>,
}

impl VertexKey {
    pub fn is_two_sided(&self) -> bool {
        self.lighting.as_ref().is_some_and(|lighting| lighting.sides.len() > 1)
            || self.program.as_ref().is_some_and(|program| program.is_two_sided)
    }

    /// The name and the type of each block of the uniforms, in the order that [`VertexSetup`] writes them.
    pub fn uniform_blocks(&self) -> Vec<(String, String)> {
        let (sides, lights) =
            self.lighting.as_ref().map_or((0, 0), |lighting| (lighting.sides.len(), lighting.lights.len()));
        let runs = [
            ("material", Material::NAME, sides),
            ("light", Light::NAME, lights),
            ("generation", Generation::NAME, self.coords.len()),
            ("to_distances", Mat4::NAME, distance_vectors(self.clip_planes)),
        ];
        let numbered =
            runs.into_iter().flat_map(|(name, ty, count)| (0..count).map(move |n| (format!("{name}_{n}"), ty)));
        let fixed = [("transform".to_owned(), Transform::NAME)].into_iter().chain(numbered);
        let parameters = self.program.as_ref().and_then(|program| program.uniform_block(self.slots));
        fixed.map(|(name, ty)| (name, ty.to_owned())).chain(parameters).collect()
    }
}

pub struct VertexSetup {
    pub key: VertexKey,
    pub uniforms: Uniforms,
}

impl VertexSetup {
    /// For vertices that have the attributes in `slots`.
    pub fn new(state: &State, setup: &Setup, slots: Slots, placement: &Placement) -> Self {
        let (to_eye, current) = (state.matrices.modelview.top, &state.current);
        let mut uniforms = Uniforms::default();
        let program = state.vertex_program().map(|program| VertexProgramKey::new(state, setup, program));
        let clip_planes = state.clip_planes().count();
        // Where a program gives the position, only that can tell where the clip planes lie.
        let unprojects = clip_planes > 0 && program.as_ref().is_some_and(|key| !key.program.position_invariant);
        uniforms.push(Transform {
            to_clip: state.matrices.projection.top * to_eye,
            to_eye: if unprojects { invert(state.matrices.projection.top) } else { to_eye },
            normal_to_eye: Mat4::from_mat3a(state.normal_matrix()),
            scale: placement.scale,
            offset: placement.offset,
            zero: UVec4::ZERO,
            normal: current.get(Slot::NORMAL),
            color: current.get(Slot::COLOR),
            secondary_color: current.get(Slot::SECONDARY_COLOR),
            fog_coord: current.get(Slot::FOG_COORD),
            scene_ambient: state.lighting.ambient,
        });
        let is_fixed = program.is_none();
        let lighting = (is_fixed && state.is(Capability::Lighting)).then(|| push_lighting(state, &mut uniforms));
        let sets =
            setup.coord_units().filter(|_| is_fixed).map(|unit| state.texturing.units[unit].environment.coord_set);
        let coords: Vec<_> = sets.map(|set| push_generation(state, set, slots, &mut uniforms)).collect();
        state
            .distance_matrices()
            .into_iter()
            .take(distance_vectors(clip_planes))
            .for_each(|matrix| uniforms.push(matrix));
        program.iter().for_each(|program| program.push_values(state, slots, &mut uniforms));
        let reads_normals =
            lighting.is_some() || coords.iter().flat_map(|coord| coord.modes).flatten().any(TexGenMode::needs_normal);
        let key = VertexKey {
            slots,
            program,
            normalizes: reads_normals && state.is(Capability::Normalize),
            lighting,
            is_flat: state.lighting.shade_model == ShadeModel::Flat,
            fog_distance: state.fog.measure().filter(|_| is_fixed && setup.shader.interface.needs_fog_distance()),
            clip_planes,
            coords,
        };
        Self { key, uniforms }
    }
}

fn push_lighting(state: &State, uniforms: &mut Uniforms) -> LightingKey {
    let model = &state.lighting;
    let sides = (0..=usize::from(model.two_side)).map(|side| {
        let material = &model.materials[side];
        let (ambient, diffuse, specular, emission) =
            (material.ambient, material.diffuse, material.specular, material.emission);
        uniforms.push(Material { ambient, diffuse, specular, emission, shininess: Vec4::splat(material.shininess) });
        let tracks = state.is(Capability::ColorMaterial) && model.color_material_face.sides().contains(&side);
        tracks.then_some(model.color_material_mode)
    });
    let sides: Vec<_> = sides.collect();
    let is_glossy = |(side, tracked): (usize, &Option<_>)| {
        *tracked == Some(ColorMaterialMode::Specular) || model.materials[side].specular.truncate() != Vec3::ZERO
    };
    let shines = sides.iter().enumerate().any(is_glossy);
    let lights = set_bits(state.enables.run(Capability::Light0, MAX_LIGHTS)).map(|index| {
        let light = &model.lights[index];
        uniforms.push(Light {
            ambient: light.ambient,
            diffuse: light.diffuse,
            specular: light.specular,
            position: light.point_or_direction().extend(0.0),
            spot: light.spot_direction.normalize_or_zero().extend(light.cutoff_cosine()),
            falloff: light.attenuation.extend(light.spot_exponent),
        });
        LightKind { is_local: light.position.w != 0.0, is_spot: light.is_spot() }
    });
    let separates_specular = model.color_control == ColorControl::SeparateSpecularColor;
    LightingKey {
        lights: lights.collect(),
        local_viewer: shines && model.local_viewer,
        separates_specular,
        shines,
        sides,
    }
}

fn push_generation(state: &State, set: usize, slots: Slots, uniforms: &mut Uniforms) -> CoordKey {
    let (generators, matrix, slot) =
        (state.texturing.enabled_generators(set), state.matrices.texture[set].top, Slot::tex_coord(set));
    let references =
        generators.map(|generator| generator.map_or((Vec4::ZERO, Vec3::ZERO), |generator| generator.reference()));
    uniforms.push(Generation {
        references: bytemuck::cast(references.map(|(reference, _)| reference)),
        directions: bytemuck::cast(references.map(|(_, direction)| direction.extend(0.0))),
        matrix,
        current: state.current.get(slot),
    });
    CoordKey {
        attribute: slots.contains(slot).then_some(slot),
        modes: generators.map(|generator| generator.map(|generator| generator.mode)),
        has_matrix: matrix != Mat4::IDENTITY,
    }
}
