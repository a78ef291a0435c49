//! Generated shaders, for reading and for engines with pipelines of their own.

use super::Context;
use crate::base::Result;
use crate::gpu::{self, Renderer, ShaderTexture};
use crate::key::{Setup, ShaderKey, VertexSetup};
use crate::state::current::Slot;
use crate::state::limits::{MAX_UNITS, MAX_VERTEX_ATTRIBS};
use crate::state::surface::Placement;

/// What an attribute of a [`Shader`]'s vertex buffer holds, as four floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum VertexInput {
    /// In object coordinates.
    Position,
    /// In the first three.
    Normal,
    /// Red, green, blue and alpha.
    Color,
    /// In the first three.
    SecondaryColor,
    /// In the first.
    FogCoord,
    /// The s, t, r and q of a coordinate set.
    TexCoord(u32),
    /// A generic attribute of a vertex program.
    Generic(u32),
}

impl VertexInput {
    fn of(slot: Slot) -> Option<Self> {
        let named = [
            (Slot::POSITION, Self::Position),
            (Slot::NORMAL, Self::Normal),
            (Slot::COLOR, Self::Color),
            (Slot::SECONDARY_COLOR, Self::SecondaryColor),
            (Slot::FOG_COORD, Self::FogCoord),
        ];
        let sets = (0..MAX_UNITS).map(|set| (Slot::tex_coord(set), Self::TexCoord(set as u32)));
        let generic = (0..MAX_VERTEX_ATTRIBS).map(|index| (Slot::generic(index), Self::Generic(index as u32)));
        named.into_iter().chain(sets).chain(generic).find_map(|(known, input)| (known == slot).then_some(input))
    }
}

/// The specialised shader of one state, with entry points `vertex_main` and `fragment_main`.
///
/// It takes triangles in object coordinates, and gives WebGPU's clip coordinates for a target whose first row is
/// its top. Flat shading uses each triangle's first vertex. Its bind groups are:
///
/// | group | holds |
/// |---|---|
/// | 0 | a uniform buffer with [`fragment_uniforms`](Self::fragment_uniforms) |
/// | 1 | for the n-th sampled unit, its texture at binding 4n, its sampler at 4n + 1, and then its detail's two: see [`Context::shader_textures`] |
/// | 2 | a storage buffer with [`tables`](Self::tables), if there are any |
/// | 3 | a uniform buffer with [`vertex_uniforms`](Self::vertex_uniforms) |
#[derive(Clone, Debug)]
pub struct Shader {
    key: ShaderKey,
    wgsl: String,
    units: Vec<u32>,
    inputs: Vec<VertexInput>,
    attributes: Vec<wgpu::VertexAttribute>,
    fragment_uniforms: Vec<u32>,
    vertex_uniforms: Vec<u32>,
    tables: Vec<u32>,
}

impl Shader {
    /// What tells this shader from others. States that differ only in values or in dead state have equal keys.
    pub fn key(&self) -> &ShaderKey {
        &self.key
    }

    /// The source.
    pub fn wgsl(&self) -> &str {
        &self.wgsl
    }

    /// The source, parsed.
    pub fn naga_module(&self) -> Result<naga::Module> {
        naga::front::wgsl::parse_str(&self.wgsl)
            .map_err(|cause| error!(InvalidOperation, "{}", cause.emit_to_string(&self.wgsl)))
    }

    /// The entries of each of the four bind groups. Those of an unused group are empty.
    pub fn bind_group_layouts(&self) -> [Vec<wgpu::BindGroupLayoutEntry>; 4] {
        gpu::layout_entries(&self.key, false)
    }

    /// What the shader takes of a vertex, in the order of the [`vertex_layout`](Self::vertex_layout).
    pub fn vertex_inputs(&self) -> &[VertexInput] {
        &self.inputs
    }

    /// The one vertex buffer: four floats for each of the [`vertex_inputs`](Self::vertex_inputs).
    pub fn vertex_layout(&self) -> wgpu::VertexBufferLayout<'_> {
        gpu::vertex_layout(&self.attributes)
    }

    /// The texture units that are sampled, in the order of their bindings.
    pub fn units(&self) -> &[u32] {
        &self.units
    }

    /// The state's values for group 0.
    pub fn fragment_uniforms(&self) -> &[u8] {
        bytemuck::cast_slice(&self.fragment_uniforms)
    }

    /// The state's matrices, lights and materials for group 3.
    pub fn vertex_uniforms(&self) -> &[u8] {
        bytemuck::cast_slice(&self.vertex_uniforms)
    }

    /// The state's colour tables, filter weights and long LOD functions for group 2.
    pub fn tables(&self) -> &[u8] {
        bytemuck::cast_slice(&self.tables)
    }
}

impl Context {
    /// The shader that draws polygons in the current state. It needs no device.
    pub fn shader(&self) -> Shader {
        let state = &self.state;
        let mut setup = Setup::default();
        setup.update(state, false);
        let live = super::drawing::varyings_of(state, &setup).live_slots(state).without(Slot::EDGE_FLAG);
        let whole_target = Placement { scale: [1.0, 1.0, 0.5, 1.0].into(), offset: glam::Vec4::Z / 2.0 };
        let vertex = VertexSetup::new(state, &setup, live, &whole_target);
        setup.shade_vertices(state, &vertex);
        setup.shader.interface.outputs = Default::default();
        (setup.shader.interface.offset, setup.shader.interface.clips_samples) = (None, false);
        setup.shader.interface.logic_op = None;
        setup.shader.interface.weighs_source = false;
        let mut tables = Vec::new();
        setup.uniforms.place_tables(|table| {
            tables.extend(table.iter().map(|value| value.to_bits()));
            (tables.len() - table.len()) as u32
        });
        Shader {
            wgsl: crate::wgsl::generate(&setup.shader),
            units: setup.units.iter().map(|&unit| unit as u32).collect(),
            inputs: vertex.key.slots.iter().filter_map(VertexInput::of).collect(),
            attributes: gpu::vertex_attributes(&setup.shader),
            key: setup.shader,
            fragment_uniforms: setup.uniforms.words,
            vertex_uniforms: vertex.uniforms.words,
            tables,
        }
    }

    /// The textures and samplers that [`shader`](Self::shader) reads, in the order of their bindings.
    ///
    /// It needs no device. It copies every texel, and waits for the GPU if an image was drawn there.
    pub fn shader_textures(&mut self) -> Result<Vec<ShaderTexture>> {
        self.at_once("shader_textures", |gl| {
            let mut setup = Setup::default();
            setup.update(&gl.state, false);
            for binding in &setup.bindings {
                let (texture, levels) = (&mut binding.texture.lock(), binding.levels);
                for level in levels.first..levels.first + levels.count {
                    (0..levels.faces).try_for_each(|face| gl.download(texture, face, level))?;
                }
            }
            gpu::shader_textures(&setup, &gl.state.limits)
        })
    }

    /// The WGSL of the shaders that the context has drawn with and submitted, oldest first; at most the last 256.
    pub fn generated_shaders(&self) -> Vec<String> {
        self.renderer.as_ref().map(Renderer::used_shaders).unwrap_or_default()
    }
}
