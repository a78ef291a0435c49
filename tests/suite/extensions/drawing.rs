//! The extensions of vertices, rasterisation and fragment operations.

use glam::{Mat4, Vec3, Vec4};
use texenv::BlendFactor::*;
use texenv::*;

use crate::reference::SIZE;
use crate::support::*;

fn corner_array(gl: &mut Context, corners: impl Into<Pointer>) -> Result {
    gl.vertex_pointer(2, DataType::Float, 0, corners)?;
    gl.enable_client_state(ClientArray::Vertex)
}

/// Blends (0.6, 0.2, 0.4, 0.4) over (0.2, 0.4, 0.8, 0.8).
#[track_caller]
fn assert_blends(gl: &mut Context, expected: [f32; 4]) {
    gl.clear_color([0.2, 0.4, 0.8, 0.8]).and_then(|()| gl.clear(ClearMask::COLOR)).unwrap();
    gl.enable(Capability::Blend).unwrap();
    gl.color4([0.6, 0.2, 0.4, 0.4]);
    assert_draws(gl, expected);
}

fn point_at(gl: &mut Context, position: [f32; 3]) -> Result {
    gl.begin(Primitive::Points)?;
    gl.vertex3(position);
    gl.end()
}

fn count(gl: &mut Context, color: [u8; 4]) -> usize {
    picture(gl).into_iter().filter(|&pixel| pixel == color).count()
}

/// Light 0 shines along the normal, on a material that reflects only what the test gives it.
fn light_head_on(gl: &mut Context, reflected: Material) -> Result {
    gl.enable(Capability::Lighting)?;
    gl.enable(Capability::Light0)?;
    gl.material(Face::Front, Material::AmbientAndDiffuse(Vec4::W))?;
    gl.material(Face::Front, reflected)
}

pictures! {
    #[shows(GL_EXT_vertex_array, GL_EXT_compiled_vertex_array, GL_EXT_draw_range_elements)]
    fn locked_arrays(gl) {
        corner_array(gl, &CORNERS)?;
        gl.color_pointer(4, DataType::UnsignedByte, 0, &[[0u8, 255, 0, 255]; 4])?;
        gl.enable_client_state(ClientArray::Color)?;
        gl.lock_arrays(0, 4)?;
        gl.draw_range_elements(Primitive::TriangleStrip, 0, 3, &[0u8, 1, 3, 2])?;
        gl.unlock_arrays()?;
        assert_filled(gl, GREEN);
    }

    #[shows(GL_ARB_vertex_array_bgra, GL_EXT_vertex_array_bgra)]
    fn colours_with_blue_first(gl) {
        // Enough quads in static buffers to become a mesh, which must not be taken for that of the other order.
        const VERTICES: usize = 1024;
        gl.bind_buffer(BufferTarget::Array, 1)?;
        gl.buffer_data(BufferTarget::Array, &CORNERS.repeat(VERTICES / 4), BufferUsage::StaticDraw)?;
        corner_array(gl, Pointer::Offset(0))?;
        gl.bind_buffer(BufferTarget::Array, 2)?;
        gl.buffer_data(BufferTarget::Array, &[[51u8, 0, 102, 204]; VERTICES], BufferUsage::StaticDraw)?;
        gl.enable_client_state(ClientArray::Color)?;
        let assert_arrays_draw = |gl: &mut Context, expected| {
            for _ in 0..3 {
                gl.draw_arrays(Primitive::Quads, 0, VERTICES as u32).unwrap();
                assert_filled(gl, expected);
            }
        };
        gl.color_pointer(4, DataType::UnsignedByte, 0, Pointer::Offset(0))?;
        assert_arrays_draw(gl, [0.2, 0.0, 0.4, 0.8]);
        gl.color_pointer_bgra(0, Pointer::Offset(0))?;
        assert_arrays_draw(gl, [0.4, 0.0, 0.2, 0.8]);
        gl.secondary_color_pointer_bgra(0, Pointer::Offset(0))?;
        gl.enable_client_state(ClientArray::SecondaryColor)?;
        gl.enable(Capability::ColorSum)?;
        assert_arrays_draw(gl, [0.8, 0.0, 0.4, 0.8]);
        for query in [Query::ColorArraySize, Query::SecondaryColorArraySize] {
            assert_eq!(gl.get(query)?, PixelFormat::Bgra.into());
        }
    }

    #[shows(GL_EXT_multi_draw_arrays)]
    fn two_ranges(gl) {
        corner_array(gl, &[0, 1, 2, 3, 0].map(|corner| CORNERS[corner]))?;
        gl.multi_draw_arrays(Primitive::Triangles, &[(0, 3), (2, 3)])?;
        assert_filled(gl, WHITE);
    }

    #[shows(GL_ARB_vertex_buffer_object)]
    fn vertices_and_indices_in_buffers(gl) {
        gl.bind_buffer(BufferTarget::Array, 1)?;
        gl.buffer_data_zeroed(BufferTarget::Array, 40, BufferUsage::StaticDraw)?;
        gl.buffer_sub_data(BufferTarget::Array, 8, &CORNERS)?;
        gl.bind_buffer(BufferTarget::ElementArray, 2)?;
        gl.buffer_data(BufferTarget::ElementArray, &[9u16, 0, 1, 2, 3], BufferUsage::StreamDraw)?;
        corner_array(gl, Pointer::Offset(8))?;
        gl.draw_elements(Primitive::Polygon, Indices::At { offset: 2, ty: IndexType::UnsignedShort, count: 4 })?;
        assert_filled(gl, WHITE);
    }

    #[shows(GL_ARB_transpose_matrix)]
    fn a_transposed_query_gives_rows(gl) {
        gl.load_matrix(Mat4::from_translation(Vec3::X).transpose())?;
        gl.load_matrix(Mat4::from_cols_slice(&gl.get(Query::TransposeModelviewMatrix)?.floats()))?;
        quad(gl)?;
        assert_pixel(gl, [SIZE / 2 - 1, 0], CLEAR);
        assert_pixel(gl, [SIZE / 2, 0], WHITE);
    }

    #[shows(GL_ARB_window_pos)]
    fn a_window_position_ignores_the_matrices(gl) {
        gl.scale([0.0; 3])?;
        gl.window_pos([3.0, 5.0, 0.0])?;
        gl.draw_pixels([1, 1], floats(&[GREEN]))?;
        assert_pixel(gl, [3, 5], GREEN);
        assert_eq!(count(gl, [0, 255, 0, 255]), 1);
    }

    #[shows(GL_EXT_rescale_normal)]
    fn rescaling_undoes_a_uniform_scale(gl) {
        light_head_on(gl, Material::Diffuse(GREEN.into()))?;
        gl.scale([4.0; 3])?;
        assert_draws(gl, [0.0, 0.25, 0.0, 1.0]);
        gl.enable(Capability::RescaleNormal)?;
        assert_draws(gl, GREEN);
    }

    #[shows(GL_EXT_separate_specular_color)]
    fn a_highlight_survives_the_texture(gl) {
        light_head_on(gl, Material::Specular(GREEN.into()))?;
        row_texture(gl, &[RED])?;
        assert_draws(gl, [0.0, 0.0, 0.0, 1.0]);
        gl.light_model(LightModel::ColorControl(ColorControl::SeparateSpecularColor))?;
        assert_draws(gl, GREEN);
    }

    #[shows(GL_EXT_secondary_color)]
    fn the_secondary_colour_is_added_after_texturing(gl) {
        row_texture(gl, &[RED])?;
        gl.secondary_color([0.0, 0.4, 0.0]);
        gl.enable(Capability::ColorSum)?;
        assert_draws(gl, [1.0, 0.4, 0.0, 1.0]);
    }

    #[shows(GL_EXT_fog_coord)]
    fn fog_from_a_coordinate(gl) {
        gl.enable(Capability::Fog)?;
        gl.fog(FogParameter::CoordSource(FogCoordSource::FogCoord))?;
        gl.fog(FogParameter::Color(BLUE.into()))?;
        gl.fog_coord(4f32.ln());
        assert_draws(gl, [0.25, 0.25, 1.0, 1.0]);
    }

    #[shows(GL_NV_fog_distance)]
    fn fog_measures_in_three_ways(gl) {
        gl.enable(Capability::Fog)?;
        for setting in [FogParameter::Mode(FogMode::Linear), FogParameter::Start(-2.0), FogParameter::End(2.0)] {
            gl.fog(setting)?;
        }
        gl.translate([0.0, 0.0, -0.5])?;
        let distances = [(FogDistanceMode::EyePlaneAbsolute, 0.5), (FogDistanceMode::EyePlane, -0.5), (FogDistanceMode::EyeRadial, 1.5)];
        for (mode, distance) in distances {
            let clearness = (2.0 - distance) / 4.0;
            gl.fog(FogParameter::DistanceMode(mode))?;
            assert_draws(gl, [clearness, clearness, clearness, 1.0]);
        }
        gl.fog(FogParameter::CoordSource(FogCoordSource::FogCoord))?;
        assert_draws(gl, [0.5, 0.5, 0.5, 1.0]);
    }

    #[shows(GL_ARB_point_parameters, GL_EXT_point_parameters)]
    fn points_shrink_with_distance(gl) {
        gl.point_size(2.0)?;
        gl.point_parameter(PointParameter::DistanceAttenuation(Vec3::Z))?;
        point_at(gl, [0.0, 0.0, -0.5])?;
        assert_eq!(count(gl, [255; 4]), 16);
    }

    #[shows(GL_ARB_point_sprite)]
    fn a_sprite_carries_the_whole_texture_with_t_running_down(gl) {
        new_texture(gl, T2D)?;
        gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba, [2, 2], 0, floats(&[RED, GREEN, BLUE, WHITE]))?;
        gl.enable(Capability::PointSprite)?;
        gl.tex_env(TexEnv::CoordReplace(true))?;
        gl.point_size(SIZE as f32)?;
        point_at(gl, [0.0; 3])?;
        assert_pixel(gl, [SIZE - 1, SIZE - 1], GREEN);
        assert_pixel(gl, [0, 0], BLUE);
    }

    #[shows(GL_EXT_polygon_offset)]
    fn an_offset_brings_a_polygon_forward(gl) {
        gl.clear(ClearMask::DEPTH)?;
        gl.enable(Capability::DepthTest)?;
        colored_quad(gl, RED)?;
        gl.color4(GREEN);
        assert_draws(gl, RED);
        gl.enable(Capability::PolygonOffsetFill)?;
        gl.polygon_offset(0.0, -2.0)?;
        assert_draws(gl, GREEN);
    }

    #[shows(GL_ARB_multisample)]
    fn samples_share_a_pixel(gl) {
        let mut config = FramebufferConfig::default();
        config.multisample = true;
        gl.set_framebuffer(&Framebuffer::new(gpu(), SIZE, SIZE, config)?)?;
        gl.rect([-1.0, -1.0], [1.0 / SIZE as f32, 1.0])?;
        assert_pixel(gl, [SIZE / 2, 3], [0.5; 4]);
        gl.clear(ClearMask::COLOR)?;
        gl.enable(Capability::SampleCoverage)?;
        gl.sample_coverage(0.25, true)?;
        assert_draws(gl, [0.75; 4]);
    }

    #[shows(GL_ARB_occlusion_query)]
    fn a_query_counts_the_pixels_that_are_drawn(gl) {
        gl.begin_query(1)?;
        gl.rect([-1.0, -1.0], [0.0, -0.5])?;
        gl.flush()?;
        gl.rect([0.0, 0.0], [0.5, 0.5])?;
        gl.end_query()?;
        assert_eq!((gl.get_query_object(1, QueryObjectName::Result)?, count(gl, [255; 4])), (48, 48));
    }

    #[shows(GL_EXT_stencil_wrap)]
    fn the_stencil_wraps_around(gl) {
        gl.enable(Capability::StencilTest)?;
        gl.stencil_op(StencilOp::DecrWrap, StencilOp::Keep, StencilOp::Keep)?;
        gl.stencil_func(CompareFunc::Equal, 255, 255)?;
        assert_draws(gl, CLEAR);
        assert_draws(gl, WHITE);
    }

    #[shows(GL_NV_packed_depth_stencil)]
    fn one_word_holds_depth_and_stencil(gl) {
        let (format, ty, mut word) = (PixelFormat::DepthStencil, PixelType::UnsignedInt248, [0u32]);
        gl.window_pos([2.0, 3.0, 0.0])?;
        gl.draw_pixels([1, 1], Pixels::new(format, ty, &[0x4000_005Au32]))?;
        gl.read_pixels([2, 3], [1, 1], format, ty, &mut word)?;
        assert!((word[0] >> 8).abs_diff(0x40_0000) <= 1 && word[0] & 0xFF == 0x5A, "{word:x?}");
        gl.enable(Capability::StencilTest)?;
        gl.stencil_func(CompareFunc::Equal, 0x5A, 255)?;
        quad(gl)?;
        assert_pixel(gl, [2, 3], WHITE);
        assert_eq!(count(gl, [255; 4]), 1);
    }

    #[shows(GL_EXT_blend_color)]
    fn constant_weights(gl) {
        gl.blend_color([0.5, 1.0, 0.0, 0.25])?;
        gl.blend_func(ConstantColor, OneMinusConstantAlpha)?;
        assert_blends(gl, [0.45, 0.5, 0.6, 0.7]);
    }

    #[shows(GL_EXT_blend_func_separate, GL_NV_blend_square)]
    fn colour_and_alpha_blend_apart(gl) {
        gl.blend_func_separate(SrcColor, DstColor, Zero, One)?;
        assert_blends(gl, [0.4, 0.2, 0.8, 0.8]);
    }

    #[shows(GL_EXT_blend_equation_separate)]
    fn colour_and_alpha_have_an_equation_each(gl) {
        gl.blend_func(One, One)?;
        gl.blend_equation_separate(BlendEquation::Max, BlendEquation::ReverseSubtract)?;
        assert_blends(gl, [0.6, 0.4, 0.8, 0.4]);
    }

    #[shows(GL_EXT_blend_minmax, GL_EXT_blend_subtract)]
    fn blend_equations(gl) {
        gl.blend_equation(BlendEquation::Min)?;
        assert_blends(gl, [0.2, 0.2, 0.4, 0.4]);
        gl.blend_func(One, One)?;
        gl.blend_equation(BlendEquation::ReverseSubtract)?;
        assert_blends(gl, [0.0, 0.2, 0.4, 0.4]);
    }
}
