//! The four selectors, and each point on which the dialects differ.

use texenv::Dialect::{Arb, Ext, MultipleTextures};
use texenv::*;

use crate::support::*;

const TEXTURE0: i32 = 0x84C0;
const TEXTURE0_EXT: i32 = 0x83C6;

/// The unit, transform, `TexCoord` and array selectors.
fn selectors(gl: &Context) -> Result<[i32; 4]> {
    let read = |query, first| gl.get(query).map(|token| token.int() - first);
    let unit = read(Query::ActiveTexture, TEXTURE0)?;
    assert_eq!([read(Query::SelectedTexture, TEXTURE0_EXT)?, read(Query::CurrentTextureIndex, 0)?], [unit; 2]);
    let transform = read(Query::SelectedTextureTransform, TEXTURE0_EXT)?;
    Ok([
        unit,
        transform,
        read(Query::SelectedTextureCoordSet, TEXTURE0_EXT)?,
        read(Query::ClientActiveTexture, TEXTURE0)?,
    ])
}

#[test]
fn each_command_moves_its_selectors_in_every_dialect() -> Result {
    type Select = fn(&mut Context, u32) -> Result;
    let commands: [(Select, [i32; 4]); 6] = [
        (Context::active_texture, [7, 7, 0, 0]),
        (Context::client_active_texture, [0, 0, 0, 7]),
        (Context::select_texture, [7, 0, 0, 0]),
        (Context::select_texture_transform, [0, 7, 0, 0]),
        (Context::select_texture_coord_set, [0, 0, 7, 7]),
        (Context::current_texture_index, [7; 4]),
    ];
    for &dialect in Dialect::ALL {
        for (select, expected) in commands {
            let gl = &mut stateful(dialect);
            select(gl, 7)?;
            assert_eq!(selectors(gl)?, expected);
        }
    }
    Ok(())
}

#[test]
fn two_selectors_are_server_state_and_two_are_client_state() -> Result {
    let gl = &mut stateful(Ext);
    gl.push_attrib(AttribMask::TEXTURE)?;
    gl.push_client_attrib(ClientAttribMask::VERTEX_ARRAY)?;
    gl.current_texture_index(3)?;
    gl.interleaved_texture_coord_sets(2)?;
    gl.pop_attrib()?;
    assert_eq!((selectors(gl)?, gl.get(Query::TextureCoordSetInterleaveFactor)?.int()), ([0, 0, 3, 3], 2));
    gl.pop_client_attrib()?;
    assert_eq!((selectors(gl)?, gl.get(Query::TextureCoordSetInterleaveFactor)?.int()), ([0; 4], 1));
    Ok(())
}

#[test]
fn coordinates_and_matrices_follow_the_transform_selector() -> Result {
    let gl = &mut stateful(Ext);
    gl.select_texture_coord_set(2)?;
    gl.tex_coord2([0.25, 0.5]);
    gl.multi_tex_coord_mask(1 << 4 | 1 << 15 | 1 << 20, [1.0, 2.0, 3.0, 4.0]);
    gl.multi_tex_coord1(16, 9.0);
    gl.select_texture_transform(4)?;
    gl.matrix_mode(MatrixMode::Texture)?;
    gl.push_matrix()?;
    gl.scale([2.0; 3])?;
    gl.raster_pos([0.0, 0.0, 0.0, 1.0])?;
    let rows = [
        (0, [0.0, 0.0, 0.0, 1.0], [0.0, 0.0, 0.0, 1.0], 1),
        (2, [0.25, 0.5, 0.0, 1.0], [0.25, 0.5, 0.0, 1.0], 1),
        (4, [1.0, 2.0, 3.0, 4.0], [2.0, 4.0, 6.0, 4.0], 2),
        (15, [1.0, 2.0, 3.0, 4.0], [1.0, 2.0, 3.0, 4.0], 1),
    ];
    for (set, current, raster, depth) in rows {
        gl.select_texture_transform(set)?;
        assert_eq!(gl.get(Query::CurrentTextureCoords)?.floats(), current, "set {set}");
        assert_eq!(gl.get(Query::CurrentRasterTextureCoords)?.floats(), raster, "set {set}");
        assert_eq!(gl.get(Query::TextureStackDepth)?.int(), depth, "set {set}");
    }
    Ok(())
}

#[test]
fn each_dialect_advertises_its_own_version_and_names() -> Result {
    let names = ["GL_ARB_multitexture", "GL_EXT_multitexture", "GL_EXT_multiple_textures"];
    for ((&dialect, own), version) in Dialect::ALL.iter().zip(names).zip(["1.5", "1.1", "1.1"]) {
        let gl = stateful(dialect);
        let has = |name| gl.extensions().contains(&name);
        assert!(gl.get_string(StringName::Version)?.starts_with(version));
        assert!(gl.get_string(StringName::Extensions)?.len() < 4000);
        assert_eq!(names.map(has), names.map(|name| name == own));
        assert!(!has("GL_SGIS_multitexture"));
        assert_eq!(has("GL_SGIX_texture_add_env"), dialect == Ext);
        for later in ["GL_ARB_texture_env_add", "GL_ARB_texture_env_dot3", "GL_ARB_texture_non_power_of_two"] {
            assert_eq!(has(later), dialect != Ext, "{later} in {dialect}");
        }
    }
    Ok(())
}

#[test]
fn units_start_on_their_own_set_except_in_ext() -> Result {
    for (dialect, expected) in [(Arb, GREEN), (Ext, RED), (MultipleTextures, GREEN)] {
        let gl = &mut context(options(dialect));
        row_texture(gl, &[if dialect == MultipleTextures { CLEAR } else { WHITE }])?;
        gl.select_texture(1)?;
        row_texture(gl, &[RED, GREEN])?;
        gl.multi_tex_coord1(1, 0.75);
        assert_draws(gl, expected);
    }
    Ok(())
}

fn enabled_arrays(gl: &mut Context) -> Result<Vec<bool>> {
    let is_enabled =
        |set| gl.client_active_texture(set).and_then(|()| gl.is_client_state_enabled(ClientArray::TextureCoord));
    (0..4).map(is_enabled).collect()
}

#[test]
fn interleaved_arrays_fill_the_sets_that_the_dialect_says() -> Result {
    let one = [false, false, true, true];
    for (dialect, expected) in [(Arb, one), (Ext, [true, true, false, false]), (MultipleTextures, one)] {
        let gl = &mut stateful(dialect);
        gl.client_active_texture(3)?;
        gl.enable_client_state(ClientArray::TextureCoord)?;
        gl.current_texture_index(2)?;
        gl.interleaved_texture_coord_sets(2)?;
        gl.interleaved_arrays(InterleavedFormat::T2fV3f, 0, &[0.0f32; 7])?;
        assert_eq!(gl.get(Query::VertexArrayStride)?.int(), if dialect == Ext { 28 } else { 20 });
        assert_eq!(selectors(gl)?, [2; 4]);
        assert_eq!(enabled_arrays(gl)?, expected, "{dialect}");
    }
    Ok(())
}

#[test]
fn the_interleave_factor_may_follow_its_arrays_until_something_comes_between() -> Result {
    let vertices = CORNERS.map(|[x, y]| [0.25, 0.0, 0.75, 0.0, x, y, 0.0]);
    let gl = &mut context(options(Ext));
    row_texture(gl, &[RED, GREEN])?;
    gl.tex_env(TexEnv::CoordSet(1))?;
    gl.interleaved_arrays(InterleavedFormat::T2fV3f, 0, &vertices)?;
    gl.interleaved_texture_coord_sets(2)?;
    gl.draw_arrays(Primitive::Quads, 0, 4)?;
    assert_filled(gl, GREEN);
    gl.interleaved_texture_coord_sets(3)?;
    assert_eq!(enabled_arrays(gl)?, [true, true, false, false]);
    Ok(())
}

#[test]
fn enables_cascade_only_in_multiple_textures() -> Result {
    for &dialect in Dialect::ALL {
        let gl = &mut stateful(dialect);
        gl.current_texture_index(4)?;
        gl.enable(Capability::Texture1D)?;
        gl.current_texture_index(2)?;
        gl.disable(Capability::Texture1D)?;
        let mut on = Vec::new();
        for unit in 0..16 {
            gl.current_texture_index(unit)?;
            on.extend(gl.is_enabled(Capability::Texture1D)?.then_some(unit));
            assert!(!gl.is_enabled(Capability::Texture2D)?);
        }
        assert_eq!(on, if dialect == MultipleTextures { vec![0, 1] } else { vec![4] });
    }
    Ok(())
}

#[test]
fn multiple_textures_has_one_environment() -> Result {
    for &dialect in Dialect::ALL {
        let gl = &mut stateful(dialect);
        gl.current_texture_index(4)?;
        gl.tex_env(TexEnv::Mode(EnvMode::Decal))?;
        gl.current_texture_index(2)?;
        let shared = gl.get_tex_env(TexEnvName::Mode)? == EnvMode::Decal.into();
        assert_eq!(shared, dialect == MultipleTextures);
    }
    Ok(())
}

const CONSTANT_CURVE: MapAxis = MapAxis { domain: [0.0, 1.0], stride: 4, order: 1 };

#[test]
fn maps_on_a_later_set_are_accepted_as_the_dialect_says() -> Result {
    for (dialect, expected) in [(Arb, [false, false]), (Ext, [true, true]), (MultipleTextures, [true, false])] {
        let gl = &mut stateful(dialect);
        gl.select_texture_transform(1)?;
        for (target, accepted) in [MapTarget::Map1TextureCoord2, MapTarget::Map1Vertex3].into_iter().zip(expected) {
            let code = gl.map1(target, CONSTANT_CURVE, &[0.0; 4]).err().map(|error| error.code());
            assert_eq!(code, (!accepted).then_some(ErrorCode::InvalidOperation), "{target:?} in {dialect}");
        }
    }
    Ok(())
}

#[test]
fn feedback_reports_the_set_that_the_dialect_says() -> Result {
    for (dialect, expected) in [(Arb, 10.0), (Ext, 12.0), (MultipleTextures, 12.0)] {
        let gl = &mut stateful(dialect);
        (0..3).for_each(|set| gl.multi_tex_coord1(set, 10.0 + set as f32));
        gl.select_texture_transform(2)?;
        gl.feedback_buffer(64, FeedbackType::XyzColorTexture)?;
        gl.render_mode(RenderMode::Feedback)?;
        gl.begin(Primitive::Points)?;
        gl.vertex2([0.0, 0.0]);
        gl.end()?;
        assert_eq!(gl.render_mode(RenderMode::Render)?.feedback[8..], [expected, 0.0, 0.0, 1.0], "{dialect}");
    }
    Ok(())
}

#[test]
fn each_set_has_its_own_evaluator_map() -> Result {
    let gl = &mut context(options(Ext));
    row_texture(gl, &[RED, GREEN, BLUE, WHITE])?;
    let axis = |stride| MapAxis { stride, order: 2, ..CONSTANT_CURVE };
    gl.map2(
        MapTarget::Map2Vertex3,
        axis(3),
        axis(6),
        [0, 1, 3, 2].map(|at| [CORNERS[at][0], CORNERS[at][1], 0.0]).as_flattened(),
    )?;
    gl.enable(Capability::Map2Vertex3)?;
    for (set, s) in [(1, 0.375), (2, 0.625)] {
        gl.select_texture_transform(set)?;
        gl.map2(MapTarget::Map2TextureCoord1, CONSTANT_CURVE, CONSTANT_CURVE, &[s])?;
        gl.enable(Capability::Map2TextureCoord1)?;
    }
    for (set, expected) in [(0, RED), (1, GREEN), (2, BLUE)] {
        gl.tex_env(TexEnv::CoordSet(set))?;
        gl.eval_mesh2(MeshMode::Fill, [0, 1], [0, 1])?;
        assert_filled(gl, expected);
    }
    Ok(())
}

#[test]
fn an_incomplete_texture_turns_off_its_unit_or_all() -> Result {
    for (dialect, expected) in [(Arb, RED), (Ext, RED), (MultipleTextures, WHITE)] {
        let gl = &mut context(options(dialect));
        row_texture(gl, &[RED])?;
        gl.select_texture(1)?;
        row_texture(gl, &[BLUE, BLUE])?;
        gl.tex_parameter(T2D, TexParameter::MinFilter(MinFilter::LinearMipmapLinear))?;
        assert_draws(gl, expected);
    }
    Ok(())
}

#[test]
fn all_sixteen_units_read_their_own_texture_and_set() -> Result {
    for (&dialect, tier) in Dialect::ALL.iter().zip([Tier::General, Tier::Specialised, Tier::Specialised]) {
        let gl = &mut context(options(dialect).with_tier(tier));
        let units = gl.limits().texture_units;
        gl.color4(if dialect == MultipleTextures { WHITE } else { CLEAR });
        for unit in 0..units {
            gl.current_texture_index(unit)?;
            let mut texels = [[0.0; 4]; 16];
            texels[unit as usize] = [1.0 / 17.0, unit as f32 / 255.0, 0.0, 0.0];
            row_texture(gl, &texels)?;
            gl.tex_coord1((unit as f32 + 0.5) / 16.0);
            if dialect != MultipleTextures {
                gl.tex_env(TexEnv::CoordSet(unit))?;
                gl.tex_env(TexEnv::Mode(EnvMode::Add))?;
                gl.tex_env(TexEnv::Color(WHITE.into()))?;
            }
        }
        assert_draws(gl, [units as f32 / 17.0, (0..units).sum::<u32>() as f32 / 255.0, 0.0, 0.0]);
    }
    Ok(())
}

#[test]
fn only_multiple_textures_gives_each_index_its_own_default_textures_and_proxies() -> Result {
    for &dialect in Dialect::ALL {
        let (gl, copy) = (&mut stateful(dialect), &mut stateful(dialect));
        gl.current_texture_index(2)?;
        gl.bind_texture(T2D, 7)?;
        gl.delete_textures(&[7])?;
        gl.tex_parameter(T2D, TexParameter::MaxLevel(4))?;
        for target in [ImageTarget::Texture2D, ImageTarget::Proxy2D] {
            gl.tex_image_2d(target, 0, InternalFormat::Rgba8, [4, 4], 0, no_pixels())?;
        }
        copy.copy_attribs_from(gl, AttribMask::TEXTURE)?;
        for index in [0, 2, 3] {
            let is_shared = index == 2 || dialect != MultipleTextures;
            gl.current_texture_index(index)?;
            gl.bind_texture(T2D, 0)?;
            for target in [ImageTarget::Texture2D, ImageTarget::Proxy2D] {
                assert_eq!(gl.tex_level_size(target, 0)? == [4, 4], is_shared, "{target:?} of {index} in {dialect}");
            }
            copy.current_texture_index(index)?;
            assert_eq!(copy.get_tex_parameter(T2D, TexParameterName::MaxLevel)?.int() == 4, is_shared);
        }
    }
    Ok(())
}

#[test]
fn in_multiple_textures_the_texture_group_restores_the_whole_index() -> Result {
    for &dialect in Dialect::ALL {
        let gl = &mut stateful(dialect);
        gl.current_texture_index(1)?;
        gl.push_attrib(AttribMask::TEXTURE)?;
        gl.current_texture_index(3)?;
        gl.pop_attrib()?;
        let index = if dialect == MultipleTextures { 1 } else { 3 };
        assert_eq!(gl.get(Query::CurrentTextureIndex)?.int(), 1);
        assert_eq!(gl.get(Query::SelectedTextureCoordSet)?.int(), 0x83C6 + index, "{dialect}");
        assert_eq!(gl.get(Query::ClientActiveTexture)?.int(), 0x84C0 + index, "{dialect}");
    }
    Ok(())
}

#[test]
fn each_year_gives_a_start_of_the_extension_string() -> Result {
    let up_to = |year| {
        let mut options = Options::default();
        options.extension_year = year;
        Context::without_device(options).get_string(StringName::Extensions)
    };
    let whole = up_to(None)?;
    for year in 1995..2020 {
        let shortened = up_to(Some(year))?;
        assert!(whole.starts_with(&shortened) && shortened.ends_with(' '), "{year}: {shortened}");
    }
    let quake_3_era = up_to(Some(1999))?;
    assert!(quake_3_era.contains("GL_ARB_multitexture ") && !quake_3_era.contains("GL_ARB_shadow"));
    assert!(up_to(Some(1997))?.len() < 1024 && up_to(Some(2001))?.len() < 2048);
    assert_eq!(up_to(Some(1994))?, "");
    Ok(())
}

#[test]
fn options_hide_names_cap_units_and_change_clamp() -> Result {
    let mut options = Options::default();
    options.max_units = 2;
    options.hidden_extensions = vec!["GL_EXT_abgr".into(), "SGIX_clipmap".into()];
    options.clamp_to_edge = true;
    let gl = &mut context(options);
    assert_eq!(gl.extensions().len() + 2, stateful(Arb).extensions().len());
    assert!(!gl.get_string(StringName::Extensions)?.contains("clipmap"));
    assert_eq!(gl.get(Query::MaxTextureUnits)?.int(), 2);
    assert_refused(gl.active_texture(2), ErrorCode::InvalidEnum);
    row_texture(gl, &[RED, GREEN])?;
    set_filters(gl, T2D, MinFilter::Linear, MagFilter::Linear)?;
    gl.tex_parameter(T2D, TexParameter::WrapS(Wrap::Clamp))?;
    assert_draws(gl, RED);
    Ok(())
}
