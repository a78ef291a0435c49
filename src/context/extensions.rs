//! The strings that describe a context.

use super::{Context, Options};
use crate::base::Result;
use crate::state::dialect::Dialect;

tokens! {
    /// What [`Context::get_string`] reads.
    pub enum StringName {
        Vendor = 0x1F00 as "GL_VENDOR",
        Renderer = 0x1F01 as "GL_RENDERER",
        Version = 0x1F02 as "GL_VERSION",
        Extensions = 0x1F03 as "GL_EXTENSIONS",
        /// The line and the cause of the error in the last program string, if it had one.
        ProgramError = 0x8874 as "GL_PROGRAM_ERROR_STRING_ARB",
    }
}

const ALL: &[Dialect] = Dialect::ALL;
const ARB: &[Dialect] = &[Dialect::Arb];
const EXT: &[Dialect] = &[Dialect::Ext];
const MULTIPLE_TEXTURES: &[Dialect] = &[Dialect::MultipleTextures];
/// For what the `ext` dialect refuses, or reads otherwise.
const RELAXED: &[Dialect] = &[Dialect::Arb, Dialect::MultipleTextures];

/// Each extension, with the year in which it appeared and the dialects that advertise it.
const EXTENSIONS: &[(u32, &str, &[Dialect])] = &[
    (1995, "GL_EXT_abgr", ALL),
    (1995, "GL_EXT_bgra", ALL),
    (1995, "GL_EXT_blend_color", ALL),
    (1995, "GL_EXT_blend_minmax", ALL),
    (1995, "GL_EXT_blend_subtract", ALL),
    (1995, "GL_EXT_copy_texture", ALL),
    (1995, "GL_EXT_paletted_texture", ALL),
    (1995, "GL_EXT_polygon_offset", ALL),
    (1995, "GL_EXT_subtexture", ALL),
    (1995, "GL_EXT_texture_object", ALL),
    (1995, "GL_EXT_vertex_array", ALL),
    (1995, "GL_SGIS_detail_texture", ALL),
    (1995, "GL_SGIS_sharpen_texture", ALL),
    (1995, "GL_SGIS_texture_filter4", ALL),
    (1996, "GL_EXT_compiled_vertex_array", ALL),
    (1996, "GL_EXT_multiple_textures", MULTIPLE_TEXTURES),
    (1996, "GL_EXT_texture", ALL),
    (1996, "GL_EXT_texture3D", ALL),
    (1996, "GL_SGIX_clipmap", ALL),
    (1996, "GL_SGIX_depth_texture", ALL),
    (1996, "GL_SGIX_shadow", ALL),
    (1996, "GL_SGIX_texture_add_env", EXT),
    (1996, "GL_SGIX_texture_scale_bias", ALL),
    (1996, "GL_SGI_texture_color_table", ALL),
    (1997, "GL_EXT_draw_range_elements", ALL),
    (1997, "GL_EXT_packed_pixels", ALL),
    (1997, "GL_EXT_point_parameters", ALL),
    (1997, "GL_EXT_rescale_normal", ALL),
    (1997, "GL_EXT_separate_specular_color", ALL),
    (1997, "GL_EXT_texture_edge_clamp", ALL),
    (1997, "GL_SGIS_generate_mipmap", ALL),
    (1997, "GL_SGIS_pixel_texture", ALL),
    (1997, "GL_SGIS_texture4D", ALL),
    (1997, "GL_SGIS_texture_border_clamp", ALL),
    (1997, "GL_SGIS_texture_edge_clamp", ALL),
    (1997, "GL_SGIS_texture_lod", ALL),
    (1997, "GL_SGIX_pixel_texture", ALL),
    (1997, "GL_SGIX_shadow_ambient", ALL),
    (1997, "GL_SGIX_texture_lod_bias", ALL),
    (1998, "GL_ARB_multitexture", ARB),
    (1998, "GL_EXT_multitexture", EXT),
    (1998, "GL_EXT_shared_texture_palette", ALL),
    (1998, "GL_SGIS_point_line_texgen", ALL),
    (1998, "GL_SGIS_texture_select", ALL),
    (1999, "GL_ARB_multisample", ALL),
    (1999, "GL_ARB_texture_cube_map", ALL),
    (1999, "GL_ARB_texture_env_add", RELAXED),
    (1999, "GL_ARB_transpose_matrix", ALL),
    (1999, "GL_EXT_blend_func_separate", ALL),
    (1999, "GL_EXT_fog_coord", ALL),
    (1999, "GL_EXT_multi_draw_arrays", ALL),
    (1999, "GL_EXT_secondary_color", ALL),
    (1999, "GL_EXT_stencil_wrap", ALL),
    (1999, "GL_EXT_texture_cube_map", ALL),
    (1999, "GL_EXT_texture_env_add", RELAXED),
    (1999, "GL_EXT_texture_env_combine", ALL),
    (1999, "GL_EXT_texture_filter_anisotropic", ALL),
    (1999, "GL_EXT_texture_lod_bias", ALL),
    (1999, "GL_NV_blend_square", ALL),
    (1999, "GL_NV_fog_distance", ALL),
    (1999, "GL_NV_register_combiners", ARB),
    (1999, "GL_NV_texgen_reflection", ALL),
    (1999, "GL_NV_texture_env_combine4", RELAXED),
    (1999, "GL_S3_s3tc", ALL),
    (2000, "GL_ARB_point_parameters", ALL),
    (2000, "GL_ARB_texture_border_clamp", ALL),
    (2000, "GL_ARB_texture_compression", ALL),
    (2000, "GL_EXT_texture_compression_s3tc", ALL),
    (2000, "GL_EXT_texture_env_dot3", RELAXED),
    (2000, "GL_NV_texture_rectangle", ALL),
    (2001, "GL_ARB_shadow_ambient", ALL),
    (2001, "GL_ARB_texture_env_combine", RELAXED),
    (2001, "GL_ARB_texture_env_crossbar", RELAXED),
    (2001, "GL_ARB_texture_env_dot3", RELAXED),
    (2001, "GL_ARB_texture_mirrored_repeat", ALL),
    (2001, "GL_ATI_envmap_bumpmap", ARB),
    (2001, "GL_ATI_fragment_shader", ARB),
    (2001, "GL_ATI_texture_mirror_once", ALL),
    (2001, "GL_EXT_stencil_two_side", ALL),
    (2001, "GL_NV_depth_clamp", ALL),
    (2001, "GL_NV_packed_depth_stencil", ALL),
    (2001, "GL_NV_register_combiners2", ARB),
    (2002, "GL_ARB_depth_texture", ALL),
    (2002, "GL_ARB_fragment_program", ARB),
    (2002, "GL_ARB_shadow", ALL),
    (2002, "GL_ARB_vertex_program", ARB),
    (2002, "GL_ARB_window_pos", ALL),
    (2002, "GL_ATI_separate_stencil", ALL),
    (2002, "GL_ATI_texture_env_combine3", RELAXED),
    (2002, "GL_EXT_shadow_funcs", ALL),
    (2002, "GL_EXT_texture_rectangle", ALL),
    (2003, "GL_ARB_fragment_program_shadow", ARB),
    (2003, "GL_ARB_occlusion_query", ALL),
    (2003, "GL_ARB_point_sprite", ALL),
    (2003, "GL_ARB_texture_non_power_of_two", RELAXED),
    (2003, "GL_ARB_vertex_buffer_object", ALL),
    (2003, "GL_EXT_blend_equation_separate", ALL),
    (2003, "GL_OES_read_format", ALL),
    (2004, "GL_ARB_draw_buffers", ARB),
    (2004, "GL_ARB_pixel_buffer_object", ALL),
    (2004, "GL_ARB_texture_rectangle", ALL),
    (2004, "GL_EXT_pixel_buffer_object", ALL),
    (2004, "GL_EXT_texture_mirror_clamp", ALL),
    (2005, "GL_EXT_framebuffer_blit", ALL),
    (2005, "GL_EXT_framebuffer_multisample", ALL),
    (2005, "GL_EXT_framebuffer_object", ALL),
    (2005, "GL_EXT_packed_depth_stencil", ALL),
    (2006, "GL_EXT_gpu_program_parameters", ARB),
    (2007, "GL_EXT_vertex_array_bgra", ALL),
    (2008, "GL_ARB_framebuffer_object", ALL),
    (2008, "GL_ARB_vertex_array_bgra", ALL),
    (2009, "GL_ARB_depth_clamp", ALL),
    (2010, "GL_ARB_sampler_objects", ARB),
    (2011, "GL_ARB_texture_storage", ARB),
];

/// The oldest come first, so that a program that cuts the string short keeps those that it knows.
pub(super) fn advertised(options: &Options) -> Vec<&'static str> {
    let is_named = |name: &str| options.hidden_extensions.iter().any(|hidden| hidden.eq_ignore_ascii_case(name));
    let is_hidden = |name: &str| is_named(name) || is_named(&name["GL_".len()..]);
    let mut rows = EXTENSIONS.to_vec();
    rows.retain(|&(year, name, dialects)| {
        dialects.contains(&options.dialect)
            && options.extension_year.is_none_or(|last| year <= last)
            && !is_hidden(name)
    });
    rows.sort_unstable_by_key(|&(year, name, _)| (year, name));
    rows.into_iter().map(|(_, name, _)| name).collect()
}

impl Context {
    /// The names of the extensions that the context advertises, oldest first.
    pub fn extensions(&self) -> &[&'static str] {
        &self.extensions
    }

    /// One of the strings that describe the context.
    #[doc(alias = "glGetString")]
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
                StringName::ProgramError => gl.state.programs.error.iter().map(ToString::to_string).collect(),
                // Programs search for a name and the space after it.
                StringName::Extensions => gl.extensions.iter().flat_map(|name| [name, " "]).collect(),
            })
        })
    }
}
