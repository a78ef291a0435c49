//! The strings, capabilities and queries of OpenGL ES 1.1.

use texenv::{Query, Result, StringName, Value};

use super::paletted;
use crate::gl::arguments::bad_token;
use crate::gl::state as opengl;
use crate::system::Session;
use crate::tokens::*;

const EXTENSIONS: &str = "\
    GL_OES_blend_equation_separate GL_OES_blend_func_separate GL_OES_blend_subtract GL_OES_byte_coordinates \
    GL_OES_compressed_paletted_texture GL_OES_depth24 GL_OES_draw_texture GL_OES_element_index_uint \
    GL_OES_fbo_render_mipmap GL_OES_fixed_point GL_OES_framebuffer_object GL_OES_mapbuffer GL_OES_matrix_get \
    GL_OES_packed_depth_stencil GL_OES_point_size_array GL_OES_point_sprite GL_OES_read_format GL_OES_rgb8_rgba8 \
    GL_OES_single_precision GL_OES_stencil8 GL_OES_stencil_wrap GL_OES_texture_env_crossbar \
    GL_OES_texture_mirrored_repeat GL_OES_texture_npot";

/// The extension string of a new context.
pub fn extensions(hidden: &[String]) -> String {
    let is_named = |name: &str| hidden.iter().any(|hidden| hidden.eq_ignore_ascii_case(name));
    let is_shown = |name: &&str| !is_named(name) && !is_named(&name["GL_".len()..]);
    EXTENSIONS.split_whitespace().filter(is_shown).flat_map(|name| [name, " "]).collect()
}

pub fn string(session: &Session, name: StringName) -> Result<*const u8> {
    match (name, &session.es_extensions) {
        (StringName::Version, _) => Ok(concat!("OpenGL ES-CM 1.1 texenv ", env!("CARGO_PKG_VERSION"), "\0").as_ptr()),
        (StringName::Extensions, Some(names)) => Ok(opengl::kept(names)),
        _ => opengl::string(&session.gl, name),
    }
}

/// Refuses what only OpenGL can enable.
pub fn check_capability(name: u32) -> Result {
    match name {
        GL_LIGHTING | GL_LIGHT0..=GL_LIGHT7 | GL_COLOR_MATERIAL | GL_NORMALIZE | GL_RESCALE_NORMAL => Ok(()),
        GL_CLIP_PLANE0..=GL_CLIP_PLANE5 | GL_CULL_FACE | GL_POLYGON_OFFSET_FILL | GL_TEXTURE_2D | GL_FOG => Ok(()),
        GL_POINT_SMOOTH | GL_POINT_SPRITE | GL_LINE_SMOOTH | GL_MULTISAMPLE..=GL_SAMPLE_COVERAGE => Ok(()),
        GL_SCISSOR_TEST | GL_ALPHA_TEST | GL_STENCIL_TEST | GL_DEPTH_TEST | GL_BLEND | GL_DITHER => Ok(()),
        GL_COLOR_LOGIC_OP => Ok(()),
        _ => Err(bad_token(name)),
    }
}

/// The answer to a query that OpenGL does not have.
pub fn own_value(session: &Session, name: u32) -> Option<Value> {
    let sizes = session.point_sizes;
    Some(match name {
        GL_POINT_SIZE_ARRAY_OES => sizes.is_enabled.into(),
        GL_POINT_SIZE_ARRAY_TYPE_OES => if sizes.is_fixed { GL_FIXED } else { GL_FLOAT }.into(),
        GL_POINT_SIZE_ARRAY_STRIDE_OES => sizes.stride.into(),
        GL_POINT_SIZE_ARRAY_BUFFER_BINDING_OES => sizes.buffer.into(),
        GL_NUM_COMPRESSED_TEXTURE_FORMATS => paletted::FORMATS.count().into(),
        GL_COMPRESSED_TEXTURE_FORMATS => {
            std::array::from_fn::<_, 10, _>(|n| paletted::FORMATS.start() + n as u32).into()
        }
        _ => return None,
    })
}

pub fn get(session: &Session, name: u32) -> Result<Value> {
    own_value(session, name).map_or_else(|| opengl::get(&session.gl, name), Ok)
}

/// OES_matrix_get gives a matrix as the bits of its floats.
pub fn get_integers(session: &Session, name: u32) -> Result<Vec<i32>> {
    let matrix = match name {
        GL_MODELVIEW_MATRIX_FLOAT_AS_INT_BITS_OES => Query::ModelviewMatrix,
        GL_PROJECTION_MATRIX_FLOAT_AS_INT_BITS_OES => Query::ProjectionMatrix,
        GL_TEXTURE_MATRIX_FLOAT_AS_INT_BITS_OES => Query::TextureMatrix,
        _ => return get(session, name).map(|value| value.ints()),
    };
    Ok(session.gl.get(matrix)?.floats().iter().map(|number| number.to_bits().cast_signed()).collect())
}
