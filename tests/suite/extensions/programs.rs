//! The extensions that make a stage programmable. `tests/suite/programs` goes into each of them.

use texenv::*;

use crate::programs::run_program;
use crate::support::*;

pictures! {
    #[shows(GL_ARB_vertex_program, GL_EXT_gpu_program_parameters)]
    fn a_colour_from_two_parameters(gl) {
        let body = "OPTION ARB_position_invariant; ADD result.color, program.env[2], program.env[3];";
        run_program(gl, ProgramTarget::Vertex, body)?;
        gl.program_env_parameters(ProgramTarget::Vertex, 2, &[RED, BLUE])?;
        assert_draws(gl, [1.0, 0.0, 1.0, 1.0]);
    }

    #[shows(GL_ARB_fragment_program, GL_ARB_fragment_program_shadow)]
    fn a_colour_where_the_light_reaches(gl) {
        let depth = Pixels::new(PixelFormat::DepthComponent, PixelType::Float, &[0.5f32]);
        gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::DepthComponent, [1, 1], 0, depth)?;
        gl.tex_parameter(T2D, TexParameter::CompareMode(CompareMode::CompareRToTexture))?;
        let body = "OPTION ARB_fragment_program_shadow; TEX result.color.ga, fragment.texcoord, texture, SHADOW2D;";
        run_program(gl, ProgramTarget::Fragment, body)?;
        assert_draws(gl, GREEN);
    }

    #[shows(GL_NV_register_combiners, GL_NV_register_combiners2)]
    fn a_colour_times_a_constant_of_its_stage(gl) {
        let constant = nv::Input::new(nv::Register::ConstantColor1, nv::Mapping::UnsignedInvert, nv::Usage::Rgb);
        gl.combiner_input(0, nv::Portion::Rgb, nv::Variable::B, constant)?;
        gl.combiner_stage_constant(0, 1, RED)?;
        gl.enable(Capability::PerStageConstants)?;
        gl.enable(Capability::RegisterCombiners)?;
        assert_draws(gl, [0.0, 1.0, 1.0, 1.0]);
    }

    #[shows(GL_ATI_fragment_shader)]
    fn coordinates_as_a_colour(gl) {
        gl.begin_fragment_shader()?;
        gl.pass_tex_coord(0, ati::Source::TexCoord(0), ati::Swizzle::Stq)?;
        gl.alpha_fragment_op(ati::Op::Mov, 0, Default::default(), &[ati::Source::One.into()])?;
        gl.end_fragment_shader()?;
        gl.enable(Capability::FragmentShader)?;
        assert_draws(gl, BLUE);
    }

    #[shows(GL_ATI_envmap_bumpmap)]
    fn an_offset_to_the_next_texel(gl) {
        row_texture(gl, &[RED, GREEN])?;
        gl.active_texture(1)?;
        new_texture(gl, T2D)?;
        let offset = Pixels::new(PixelFormat::DuDv, PixelType::Byte, &[100i8, 0]);
        gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Du8Dv8, [1, 1], 0, offset)?;
        gl.tex_env(TexEnv::Mode(EnvMode::Combine))?;
        gl.tex_env(TexEnv::CombineRgb(CombineFunction::BumpEnvmap))?;
        assert_draws(gl, GREEN);
    }
}
