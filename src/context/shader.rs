//! Generated shaders, for reading and for engines with pipelines of their own.

use super::Context;
use crate::base::Result;
use crate::gpu::{self, Renderer};
use crate::key::{Setup, ShaderKey, VertexSetup};
use crate::state::current::Slot;
use crate::state::surface::Placement;

/// The specialised shader of one state, with entry points `vertex_main` and `fragment_main`.
///
/// It takes triangles in object coordinates, and gives WebGPU's clip coordinates for a target whose first row is
/// its top. Flat shading uses each triangle's first vertex. Its bind groups are:
///
/// | group | holds |
/// |---|---|
/// | 0 | a uniform buffer with [`fragment_uniforms`](Self::fragment_uniforms) |
/// | 1 | for the n-th sampled unit, its texture at binding 4n, its sampler at 4n + 1, and then its detail's two |
/// | 2 | a storage buffer with [`tables`](Self::tables), if there are any |
/// | 3 | a uniform buffer with [`vertex_uniforms`](Self::vertex_uniforms) |
#[derive(Clone, Debug)]
pub struct Shader {
    key: ShaderKey,
    wgsl: String,
    units: Vec<u32>,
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

    /// The one vertex buffer: four floats each for the position, normal, colour, secondary colour, fog coordinate
    /// and the coordinate sets, in that order, of those that the state reads.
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
        setup.shader.interface.logic_op = false;
        setup.shader.interface.weighs_source = false;
        let mut tables = Vec::new();
        setup.uniforms.place_tables(|table| {
            tables.extend(table.iter().map(|value| value.to_bits()));
            (tables.len() - table.len()) as u32
        });
        Shader {
            wgsl: crate::wgsl::generate(&setup.shader),
            units: setup.units.iter().map(|&unit| unit as u32).collect(),
            attributes: gpu::vertex_attributes(&setup.shader),
            key: setup.shader,
            fragment_uniforms: setup.uniforms.words,
            vertex_uniforms: vertex.uniforms.words,
            tables,
        }
    }

    /// The WGSL of the shaders that the context has drawn with and submitted, oldest first; at most the last 256.
    pub fn generated_shaders(&self) -> Vec<String> {
        self.renderer.as_ref().map(Renderer::used_shaders).unwrap_or_default()
    }
}
