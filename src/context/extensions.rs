//! The strings that describe a context.

use super::{Context, Options};
use crate::base::Result;
use crate::state::dialect::Dialect;

tokens! {
    /// What [`Context::get_string`] reads.
    pub enum StringName {
        Vendor = 0x1F00,
        Renderer = 0x1F01,
        Version = 0x1F02,
        Extensions = 0x1F03,
    }
}

const IN_EVERY_DIALECT: &str = "\
    GL_ARB_depth_texture GL_ARB_multisample GL_ARB_occlusion_query GL_ARB_point_parameters GL_ARB_point_sprite \
    GL_ARB_shadow GL_ARB_shadow_ambient GL_ARB_texture_border_clamp GL_ARB_texture_compression \
    GL_ARB_texture_cube_map GL_ARB_texture_mirrored_repeat GL_ARB_transpose_matrix GL_ARB_vertex_buffer_object \
    GL_ARB_window_pos \
    GL_EXT_abgr GL_EXT_bgra GL_EXT_blend_color GL_EXT_blend_equation_separate GL_EXT_blend_func_separate \
    GL_EXT_blend_minmax GL_EXT_blend_subtract \
    GL_EXT_compiled_vertex_array GL_EXT_copy_texture GL_EXT_draw_range_elements GL_EXT_fog_coord \
    GL_EXT_multi_draw_arrays GL_EXT_packed_pixels GL_EXT_point_parameters GL_EXT_polygon_offset GL_EXT_rescale_normal \
    GL_EXT_secondary_color GL_EXT_separate_specular_color GL_EXT_shadow_funcs GL_EXT_stencil_wrap GL_EXT_subtexture \
    GL_EXT_texture GL_EXT_texture3D GL_EXT_texture_cube_map GL_EXT_texture_edge_clamp GL_EXT_texture_env_combine \
    GL_EXT_texture_filter_anisotropic GL_EXT_texture_lod_bias GL_EXT_texture_object GL_EXT_vertex_array \
    GL_NV_blend_square GL_NV_packed_depth_stencil GL_NV_texgen_reflection \
    GL_SGI_texture_color_table \
    GL_SGIS_detail_texture GL_SGIS_generate_mipmap GL_SGIS_pixel_texture GL_SGIS_point_line_texgen \
    GL_SGIS_sharpen_texture GL_SGIS_texture4D GL_SGIS_texture_border_clamp GL_SGIS_texture_edge_clamp \
    GL_SGIS_texture_filter4 GL_SGIS_texture_lod GL_SGIS_texture_select \
    GL_SGIX_clipmap GL_SGIX_depth_texture GL_SGIX_pixel_texture GL_SGIX_shadow GL_SGIX_shadow_ambient \
    GL_SGIX_texture_lod_bias GL_SGIX_texture_scale_bias";

/// What the `ext` dialect refuses, or reads otherwise.
const RELAXATIONS: &str = "\
    GL_ARB_texture_env_add GL_ARB_texture_env_combine GL_ARB_texture_env_crossbar GL_ARB_texture_env_dot3 \
    GL_ARB_texture_non_power_of_two GL_ATI_texture_env_combine3 GL_EXT_texture_env_add GL_EXT_texture_env_dot3 \
    GL_NV_texture_env_combine4";

pub(super) fn advertised(options: &Options) -> Vec<&'static str> {
    let own = match options.dialect {
        Dialect::Arb => ["GL_ARB_multitexture", RELAXATIONS],
        Dialect::Ext => ["GL_EXT_multitexture", "GL_SGIX_texture_add_env"],
        Dialect::MultipleTextures => ["GL_EXT_multiple_textures", RELAXATIONS],
    };
    let is_hidden =
        |name: &str| options.hidden_extensions.iter().any(|hidden| hidden == name || *hidden == name["GL_".len()..]);
    let mut names: Vec<_> = own.into_iter().chain([IN_EVERY_DIALECT]).flat_map(str::split_whitespace).collect();
    names.retain(|name| !is_hidden(name));
    names.sort_unstable();
    names
}

impl Context {
    /// The names of the extensions that the context advertises.
    pub fn extensions(&self) -> &[&'static str] {
        &self.extensions
    }

    /// One of the strings that describe the context.
    pub fn get_string(&self, name: StringName) -> Result<String> {
        self.inspect("GetString", |gl| {
            let version = if gl.state.dialect == Dialect::Arb { "1.5" } else { "1.1" };
            Ok(match name {
                StringName::Vendor => "texenv".to_owned(),
                StringName::Renderer => match gl.gpu() {
                    Some(gpu) => format!("texenv on {}", gpu.adapter_info().name),
                    None => "texenv without a device".to_owned(),
                },
                StringName::Version => format!("{version} texenv {}", env!("CARGO_PKG_VERSION")),
                StringName::Extensions => gl.extensions.join(" "),
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_string_fits_the_fixed_buffers_of_old_games() {
        for &dialect in Dialect::ALL {
            assert!(advertised(&Options::default().with_dialect(dialect)).join(" ").len() < 2000);
        }
    }
}
