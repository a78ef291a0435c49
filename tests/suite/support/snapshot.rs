//! Everything that a context can be asked.

use std::fmt::Debug;

use texenv::*;

/// Every answer of two contexts is the same. Their selectors are left changed.
#[track_caller]
pub fn assert_same_state(actual: &mut Context, expected: &mut Context, what: &str) {
    for (actual, expected) in snapshot(actual).into_iter().zip(snapshot(expected)) {
        assert_eq!(actual, expected, "{what}");
    }
}

/// Answers are kept as text, in which NaN equals NaN.
fn snapshot(gl: &mut Context) -> Vec<String> {
    let mut lines = Vec::new();
    let mut note = |question: &dyn Debug, answer: &dyn Debug| lines.push(format!("{question:?}: {answer:?}"));
    macro_rules! ask {
        ($unit:expr, $method:ident($($argument:ident in $choices:expr),+)) => {
            ask!(@loops [$($argument in $choices),+] note(&($unit, stringify!($method), $($argument),+), &gl.$method($($argument),+)))
        };
        (@loops [$argument:ident in $choices:expr $(, $others:ident in $rest:expr)*] $body:expr) => {
            for &$argument in $choices {
                ask!(@loops [$($others in $rest),*] $body)
            }
        };
        (@loops [] $body:expr) => { $body };
    }

    const NAMES: &[u32] = &[0, 1, 2, 3, 4, 5, 6, 7];
    ask!((), get(query in Query::ALL));
    ask!((), get_light(light in NAMES, name in LightName::ALL));
    ask!((), get_material(face in Face::ALL, name in MaterialName::ALL));
    ask!((), get_clip_plane(plane in NAMES));
    ask!((), get_pixel_map(map in PixelMap::ALL));
    ask!((), get_nth_tex_combine_func(index in NAMES));
    ask!((), get_buffer_parameter(target in BufferTarget::ALL, name in BufferParameterName::ALL));
    ask!((), get_query(name in QueryTargetName::ALL));
    ask!((), is_texture(name in NAMES));
    ask!((), is_buffer(name in NAMES));
    ask!((), is_framebuffer(name in NAMES));
    ask!((), is_renderbuffer(name in NAMES));
    ask!((), check_framebuffer_status(target in FramebufferTarget::ALL));
    ask!((), get_renderbuffer_parameter(name in RenderbufferParameterName::ALL));
    ask!((), is_list(name in NAMES));
    ask!((), is_query(name in NAMES));
    ask!((), is_program(name in NAMES));
    ask!((), get_program(target in ProgramTarget::ALL, query in ProgramQuery::ALL));
    ask!((), get_program_env_parameter(target in ProgramTarget::ALL, index in NAMES));
    ask!((), get_program_local_parameter(target in ProgramTarget::ALL, index in NAMES));
    ask!((), get_vertex_attrib(index in NAMES, name in VertexAttribName::ALL));
    ask!((), get_combiner_input(stage in NAMES, portion in nv::Portion::ALL, variable in nv::Variable::ALL));
    ask!((), get_combiner_output(stage in NAMES, portion in nv::Portion::ALL));
    ask!((), get_final_combiner_input(variable in nv::Variable::ALL));
    for unit in [0, 1, 2, 3, gl.limits().texture_units - 1] {
        gl.current_texture_index(unit).unwrap();
        ask!(unit, get(query in Query::ALL));
        ask!(unit, is_enabled(capability in Capability::ALL));
        ask!(unit, is_client_state_enabled(array in ClientArray::ALL));
        ask!(unit, get_tex_env(name in TexEnvName::ALL));
        ask!(unit, get_tex_gen(coord in Coord::ALL, name in TexGenName::ALL));
        ask!(unit, get_map(target in MapTarget::ALL, query in MapQuery::ALL));
        ask!(unit, get_tex_parameter(target in TextureTarget::ALL, name in TexParameterName::ALL));
        ask!(unit, get_detail_tex_func(target in TextureTarget::ALL));
        ask!(unit, get_sharpen_tex_func(target in TextureTarget::ALL));
        ask!(unit, get_color_table_parameter(target in ColorTableTarget::ALL, name in ColorTableParameterName::ALL));
        ask!(unit, get_tex_level_parameter(target in ImageTarget::ALL, level in &NAMES[..2], name in TexLevelParameterName::ALL));
    }
    lines
}
