//! The errors of the core and companion texts. Those for tokens that the Rust types rule out are tested in C.

use texenv::ErrorCode::*;
use texenv::ImageTarget::*;
use texenv::InternalFormat::{
    ColorIndex8, Components4, CompressedRgbS3tcDxt1 as Dxt1, CompressedRgbaS3tcDxt5 as Dxt5, DepthComponent16,
    DualAlpha8, Rgba8,
};
use texenv::*;

use crate::support::*;

const T4D: TextureTarget = TextureTarget::Texture4D;
const DETAIL: TextureTarget = TextureTarget::Detail2D;
const FACE: ImageTarget = CubeMapNegativeY;
const TABLE: ColorTableTarget = ColorTableTarget::Texture;
const PALETTE: ColorTableTarget = ColorTableTarget::Palette1D;

/// A context with something to lose: a 2D texture named 1, a 4D image with a border, a colour table,
/// a 1D image with a palette, and a compressed face of a cube.
fn furnished(dialect: Dialect) -> Result<Context> {
    let mut gl = context(options(dialect));
    gl.bind_texture(T2D, 1)?;
    gl.tex_image_2d(Texture2D, 0, Rgba8, [4, 4], 0, no_pixels())?;
    gl.tex_image_4d(Texture4D, 0, Rgba8, [4; 4], 1, no_pixels())?;
    gl.color_table(TABLE, Rgba8, 2, floats(&[RED; 2]))?;
    gl.tex_image_1d(Texture1D, 0, ColorIndex8, [4], 0, indices())?;
    gl.compressed_tex_image_2d(FACE, 0, Dxt1, [8, 8], 0, &[0; 32])?;
    gl.color_table(PALETTE, Rgba8, 2, floats(&[RED; 2]))?;
    Ok(gl)
}

/// Each call must give its error and change nothing.
macro_rules! refusals {
    ($($name:ident in $dialects:expr, { $($code:ident: $method:ident($($argument:expr),*);)+ })+) => {$(
        #[test]
        fn $name() -> Result {
            for &dialect in $dialects {
                let gl = &mut furnished(dialect)?;
                $(
                    let call = stringify!($method($($argument),*));
                    let code = gl.$method($($argument),*).err().map(|error| error.code());
                    assert_eq!(code, Some($code), "{call} in {dialect}");
                )+
                assert_same_state(gl, &mut furnished(dialect)?, "after the refusals");
            }
            Ok(())
        }
    )+};
}

fn texel() -> Pixels<'static> {
    Pixels::rgba8(&[0u8; 64])
}

fn indices() -> Pixels<'static> {
    Pixels::new(PixelFormat::ColorIndex, PixelType::UnsignedByte, &[0u8; 64])
}

fn depth() -> Pixels<'static> {
    Pixels::new(PixelFormat::DepthComponent, PixelType::Float, &[0.0f32; 8])
}

fn with_factor(combine: TexCombineFactor) -> TexCombineFunc {
    TexCombineFunc { combine, ..Default::default() }
}

refusals! {
    multitexture in Dialect::ALL, {
        InvalidOperation: select_texture(16);
        InvalidOperation: select_texture_transform(31);
        InvalidOperation: select_texture_coord_set(16);
        InvalidOperation: tex_env(TexEnv::CoordSet(16));
        InvalidEnum: select_texture(32);
        InvalidEnum: select_texture_transform(32);
        InvalidEnum: select_texture_coord_set(u32::MAX);
        InvalidEnum: tex_env(TexEnv::CoordSet(32));
        InvalidEnum: active_texture(16);
        InvalidEnum: client_active_texture(16);
        InvalidValue: interleaved_texture_coord_sets(0);
        InvalidValue: interleaved_texture_coord_sets(17);
    }

    combine in Dialect::ALL, {
        InvalidValue: tex_env(TexEnv::RgbScale(3.0));
        InvalidValue: tex_env(TexEnv::AlphaScale(f32::NAN));
        InvalidEnum: tex_env(TexEnv::Operand0Alpha(CombineOperand::SrcColor));
        InvalidEnum: tex_env(TexEnv::Operand3Alpha(CombineOperand::OneMinusSrcColor));
        InvalidEnum: tex_env(TexEnv::CombineAlpha(CombineFunction::Dot3Rgba));
        InvalidEnum: tex_env(TexEnv::CombineAlpha(CombineFunction::Dot3RgbExt));
        InvalidEnum: tex_env(TexEnv::Source0Rgb(CombineSource::Unit(16)));
    }

    later_relaxations in &[Dialect::Ext], {
        InvalidEnum: tex_env(TexEnv::Operand2Rgb(CombineOperand::SrcColor));
        InvalidEnum: tex_env(TexEnv::Operand2Alpha(CombineOperand::OneMinusSrcAlpha));
        InvalidEnum: tex_env(TexEnv::CombineRgb(CombineFunction::Subtract));
        InvalidEnum: tex_env(TexEnv::CombineRgb(CombineFunction::Dot3Rgb));
        InvalidEnum: tex_env(TexEnv::CombineRgb(CombineFunction::Dot3RgbaExt));
        InvalidEnum: tex_env(TexEnv::CombineAlpha(CombineFunction::ModulateAdd));
        InvalidEnum: tex_env(TexEnv::Source1Rgb(CombineSource::Unit(0)));
        InvalidEnum: tex_env(TexEnv::Source1Alpha(CombineSource::One));
        InvalidEnum: tex_env(TexEnv::Source0Rgb(CombineSource::Zero));
        InvalidEnum: tex_env(TexEnv::Mode(EnvMode::Combine4));
        InvalidValue: tex_image_1d(Texture1D, 0, Rgba8, [3], 0, no_pixels());
        InvalidValue: tex_image_2d(Texture2D, 0, Rgba8, [4, 5], 1, no_pixels());
        InvalidValue: tex_image_2d(Detail2D, 0, Rgba8, [4, 3], 0, no_pixels());
        InvalidValue: tex_image_3d_ext(Texture3D, 0, Rgba8, [2, 2, 3], 0, no_pixels());
        InvalidValue: tex_image_4d(Texture4D, 0, Rgba8, [2, 2, 2, 3], 0, no_pixels());
        InvalidValue: copy_tex_image_2d(Texture2D, 0, Rgba8, [0, 0], [3, 4], 0);
    }

    multiple_textures in Dialect::ALL, {
        InvalidValue: current_texture_index(16);
        InvalidValue: bind_nth_texture(16, T2D, 2);
        InvalidValue: nth_tex_combine_func(15, Default::default(), Default::default());
        InvalidEnum: nth_tex_combine_func(0, with_factor(TexCombineFactor::Zero), with_factor(TexCombineFactor::TexColor));
        InvalidEnum: nth_tex_combine_func(0, Default::default(), with_factor(TexCombineFactor::TexAlphaReplacesColor));
    }

    texture_4d in Dialect::ALL, {
        InvalidEnum: tex_image_4d(Texture3D, 0, Rgba8, [2; 4], 0, no_pixels());
        InvalidEnum: tex_image_3d(Texture4D, 0, Rgba8, [2; 3], 0, no_pixels());
        InvalidEnum: tex_image_4d(Texture4D, 0, Components4, [2; 4], 0, no_pixels());
        InvalidEnum: tex_image_4d(Texture4D, 0, Rgba8, [1; 4], 0, Pixels::none(PixelFormat::StencilIndex, PixelType::Int));
        InvalidValue: tex_image_4d(Texture4D, 1, Rgba8, [2; 4], 0, no_pixels());
        InvalidValue: tex_image_4d(Proxy4D, 1, Rgba8, [2; 4], 0, no_pixels());
        InvalidValue: tex_image_4d(Texture4D, 0, Rgba8, [6; 4], 2, no_pixels());
        InvalidValue: tex_image_4d(Texture4D, 0, Rgba8, [4, 4, 4, 1], 1, no_pixels());
        TextureTooLarge: tex_image_4d(Texture4D, 0, Rgba8, [1024; 4], 0, no_pixels());
        TextureTooLarge: tex_image_4d(Texture4D, 0, Rgba8, [1 << 30; 4], 0, no_pixels());
        InvalidEnum: tex_sub_image_4d(Proxy4D, 0, [0; 4], [1; 4], texel());
        InvalidValue: tex_sub_image_4d(Texture4D, 1, [0; 4], [1; 4], texel());
        InvalidValue: tex_sub_image_4d(Texture4D, 0, [0, 0, 0, -2], [1; 4], texel());
        InvalidValue: tex_sub_image_4d(Texture4D, 0, [0, 0, 0, 2], [1, 1, 1, 2], texel());
        InvalidValue: tex_sub_image_4d(Texture4D, 0, [3, 0, 0, 0], [1; 4], texel());
        InvalidEnum: get_tex_image(Proxy4D, 0, PixelFormat::Rgba, PixelType::UnsignedByte, &mut [0u8; 4096]);
    }

    detail in Dialect::ALL, {
        InvalidValue: tex_image_2d(Detail2D, 1, Rgba8, [2, 2], 0, no_pixels());
        InvalidValue: tex_image_2d(Detail2D, 0, Rgba8, [4, 4], 1, no_pixels());
        InvalidValue: copy_tex_image_2d(Detail2D, 1, Rgba8, [0, 0], [2, 2], 0);
        InvalidValue: copy_tex_image_2d(Detail2D, 0, Rgba8, [0, 0], [4, 4], 1);
        InvalidValue: bind_texture(DETAIL, 1);
        InvalidValue: tex_parameter(T2D, TexParameter::DetailLevel(1));
        InvalidValue: detail_tex_func(T2D, &[[0.0; 2]; 100_000]);
        InvalidEnum: detail_tex_func(DETAIL, &[]);
        InvalidEnum: detail_tex_func(TextureTarget::Texture3D, &[]);
        InvalidEnum: get_detail_tex_func(TextureTarget::Texture1D);
    }

    sharpen_and_filter4 in Dialect::ALL, {
        InvalidEnum: sharpen_tex_func(T4D, &[]);
        InvalidEnum: get_sharpen_tex_func(TextureTarget::CubeMap);
        InvalidValue: sharpen_tex_func(T2D, &[[0.0; 2]; 100_000]);
        InvalidEnum: tex_filter_func(TextureTarget::Texture3D, &[0.0; 3]);
        InvalidEnum: get_tex_filter_func(T4D);
        InvalidEnum: get_tex_parameter(TextureTarget::Texture3D, TexParameterName::Filter4Size);
        InvalidValue: tex_filter_func(T2D, &[]);
        InvalidValue: tex_filter_func(T2D, &[0.0]);
        InvalidValue: tex_filter_func(T2D, &[0.0; 4]);
    }

    select_clipmap_and_depth in Dialect::ALL, {
        InvalidValue: tex_parameter(T2D, TexParameter::DualSelect(2));
        InvalidValue: tex_parameter(T2D, TexParameter::QuadSelect(4));
        InvalidValue: tex_parameter(T2D, TexParameter::ClipmapVirtualDepth([3, 6, 8]));
        InvalidValue: tex_parameter(T2D, TexParameter::ClipmapVirtualDepth([u32::MAX, 2, 8]));
        InvalidOperation: tex_image_2d(Texture2D, 0, Rgba8, [1, 1], 0, depth());
        InvalidOperation: tex_image_2d(Texture2D, 0, DepthComponent16, [1, 1], 0, texel());
        InvalidOperation: tex_sub_image_2d(Texture2D, 0, [0, 0], [1, 1], depth());
    }

    rectangles in Dialect::ALL, {
        InvalidValue: tex_image_2d(Rectangle, 1, Rgba8, [2, 2], 0, no_pixels());
        InvalidValue: tex_image_2d(Rectangle, 0, Rgba8, [4, 4], 1, no_pixels());
        InvalidValue: tex_image_2d(Rectangle, 0, Rgba8, [1 << 20, 1], 0, no_pixels());
        InvalidValue: get_tex_level_parameter(ProxyRectangle, 1, TexLevelParameterName::Width);
        InvalidEnum: tex_image_1d(Rectangle, 0, Rgba8, [2], 0, no_pixels());
        InvalidEnum: tex_parameter(TextureTarget::Rectangle, TexParameter::WrapS(Wrap::Repeat));
        InvalidEnum: tex_parameter(TextureTarget::Rectangle, TexParameter::WrapR(Wrap::MirroredRepeat));
        InvalidEnum: tex_parameter(TextureTarget::Rectangle, TexParameter::MinFilter(MinFilter::LinearMipmapLinear));
        InvalidOperation: tex_parameter(TextureTarget::Rectangle, TexParameter::BaseLevel(1));
        InvalidOperation: bind_texture(TextureTarget::Rectangle, 1);
    }

    texture_3d_ext in Dialect::ALL, {
        InvalidEnum: tex_image_3d_ext(Texture2D, 0, Rgba8, [1; 3], 0, no_pixels());
        InvalidEnum: tex_image_3d_ext(Texture3D, 0, Components4, [1; 3], 0, no_pixels());
        InvalidValue: tex_image_3d_ext(Texture3D, 0, Rgba8, [6; 3], 2, no_pixels());
        TextureTooLarge: tex_image_3d_ext(Texture3D, 0, Rgba8, [1 << 14; 3], 0, no_pixels());
        InvalidValue: tex_image_3d(Texture3D, 0, Rgba8, [1 << 14; 3], 0, no_pixels());
    }

    color_table in Dialect::ALL, {
        InvalidValue: color_table(TABLE, Rgba8, 3, texel());
        InvalidValue: copy_color_table(TABLE, Rgba8, [0, 0], 3);
        InvalidEnum: color_table(TABLE, Components4, 2, texel());
        InvalidEnum: color_table(TABLE, DepthComponent16, 2, texel());
        InvalidEnum: color_table(TABLE, DualAlpha8, 2, texel());
        InvalidEnum: color_table(TABLE, Rgba8, 2, depth());
        InvalidEnum: color_table(TABLE, Rgba8, 2, Pixels::new(PixelFormat::ColorIndex, PixelType::Byte, &[0u8; 4]));
        TableTooLarge: color_table(TABLE, Rgba8, 1 << 16, Pixels::rgba8(&vec![0u32; 1 << 16]));
        TableTooLarge: copy_color_table(TABLE, Rgba8, [0, 0], 1 << 30);
        InvalidEnum: copy_color_table(ColorTableTarget::ProxyTexture, Rgba8, [0, 0], 2);
        InvalidEnum: color_table_parameter(ColorTableTarget::ProxyTexture, ColorTableParameter::Scale(glam::Vec4::X));
        InvalidEnum: get_color_table_parameter(ColorTableTarget::ProxyTexture, ColorTableParameterName::Bias);
        InvalidEnum: get_color_table(ColorTableTarget::ProxyTexture, PixelFormat::Rgba, PixelType::Byte, &mut [0u8; 8]);
    }

    s3tc in Dialect::ALL, {
        InvalidValue: compressed_tex_image_2d(FACE, 0, Dxt1, [4, 4], 0, &[0; 7]);
        InvalidValue: compressed_tex_image_2d(FACE, 0, Dxt1, [4, 4], 0, &[0; 16]);
        InvalidValue: compressed_tex_image_2d(FACE, 0, Dxt5, [u32::MAX; 2], 0, &[]);
        InvalidOperation: compressed_tex_image_2d(FACE, 0, Dxt1, [4, 4], 1, &[0; 8]);
        InvalidEnum: compressed_tex_image_2d(FACE, 0, InternalFormat::CompressedRgb, [4, 4], 0, &[0; 8]);
        InvalidEnum: compressed_tex_image_2d(Proxy2D, 0, Rgba8, [4, 4], 0, &[]);
        InvalidEnum: compressed_tex_image_2d(Rectangle, 0, Dxt1, [4, 4], 0, &[0; 8]);
        InvalidEnum: tex_image_1d(Texture1D, 0, Dxt1, [4], 0, no_pixels());
        InvalidEnum: tex_image_3d(Texture3D, 0, Dxt1, [4; 3], 0, no_pixels());
        InvalidValue: compressed_tex_sub_image_2d(FACE, 0, [0, 0], [4, 4], Dxt1, &[0; 4]);
        InvalidValue: compressed_tex_sub_image_2d(FACE, 0, [8, 0], [4, 4], Dxt1, &[0; 8]);
        InvalidOperation: compressed_tex_sub_image_2d(FACE, 0, [2, 0], [4, 4], Dxt1, &[0; 8]);
        InvalidOperation: compressed_tex_sub_image_2d(FACE, 0, [0, 0], [3, 4], Dxt1, &[0; 8]);
        InvalidOperation: compressed_tex_sub_image_2d(FACE, 0, [0, 0], [4, 4], Dxt5, &[0; 16]);
        InvalidOperation: compressed_tex_sub_image_2d(Texture2D, 0, [0, 0], [4, 4], Dxt1, &[0; 8]);
        InvalidOperation: tex_sub_image_2d(FACE, 0, [4, 1], [4, 4], texel());
        InvalidOperation: tex_sub_image_2d(FACE, 0, [4, 0], [4, 3], texel());
        InvalidOperation: copy_tex_sub_image_2d(FACE, 0, [1, 0], [0, 0], [4, 4]);
        InvalidValue: get_compressed_tex_image(FACE, 0, &mut [0; 31]);
        InvalidOperation: get_compressed_tex_image(Texture2D, 0, &mut [0; 64]);
        InvalidEnum: get_compressed_tex_image(Proxy2D, 0, &mut [0; 64]);
        InvalidEnum: color_table(TABLE, Dxt1, 2, texel());
    }

    palettes in Dialect::ALL, {
        InvalidOperation: tex_image_1d(Texture1D, 0, ColorIndex8, [2], 0, texel());
        InvalidOperation: tex_sub_image_1d(Texture1D, 0, [0], [1], texel());
        InvalidEnum: tex_image_1d(Texture1D, 0, ColorIndex8, [2], 0, Pixels::none(PixelFormat::ColorIndex, PixelType::Float));
        InvalidEnum: tex_image_2d(Rectangle, 0, ColorIndex8, [2, 2], 0, indices());
        InvalidEnum: tex_image_2d(Rectangle, 0, Rgba8, [2, 2], 0, indices());
        InvalidEnum: tex_image_2d(Detail2D, 0, ColorIndex8, [2, 2], 0, indices());
        InvalidEnum: copy_tex_image_1d(Texture1D, 0, ColorIndex8, [0, 0], 2, 0);
        InvalidOperation: copy_tex_sub_image_1d(Texture1D, 0, 0, [0, 0], 2);
        InvalidEnum: get_tex_image(Texture2D, 0, PixelFormat::ColorIndex, PixelType::UnsignedByte, &mut [0u8; 64]);
        InvalidValue: color_table(PALETTE, Rgba8, 0, texel());
        InvalidValue: color_table(ColorTableTarget::SharedPalette, Rgba8, 3, texel());
        InvalidEnum: color_table(PALETTE, ColorIndex8, 4, texel());
        InvalidEnum: color_table(PALETTE, Rgba8, 4, indices());
        TableTooLarge: color_table(PALETTE, Rgba8, 1 << 17, no_pixels());
        InvalidValue: color_sub_table(PALETTE, 0, 17, texel());
        InvalidEnum: color_sub_table(ColorTableTarget::ProxyPalette1D, 0, 1, texel());
        InvalidEnum: color_sub_table(TABLE, 0, 1, texel());
        InvalidEnum: copy_color_table(PALETTE, Rgba8, [0, 0], 4);
        InvalidEnum: color_table_parameter(PALETTE, ColorTableParameter::Scale(glam::Vec4::X));
    }

    opengl_1_5 in &[Dialect::Arb], {
        InvalidEnum: tex_gen(Coord::R, TexGen::Mode(TexGenMode::SphereMap));
        InvalidEnum: tex_gen(Coord::Q, TexGen::Mode(TexGenMode::NormalMap));
        InvalidEnum: active_stencil_face(Face::FrontAndBack);
        InvalidEnum: light(8, Light::SpotExponent(1.0));
        InvalidEnum: blend_func(BlendFactor::One, BlendFactor::SrcAlphaSaturate);
        InvalidValue: light(0, Light::SpotCutoff(91.0));
        InvalidValue: material(Face::Front, Material::Shininess(129.0));
        InvalidValue: line_width(0.0);
        InvalidValue: point_size(-1.0);
        InvalidValue: frustum(0.0, 1.0, 0.0, 1.0, 0.0, 1.0);
        InvalidValue: ortho(1.0, 1.0, 0.0, 1.0, 0.0, 1.0);
        InvalidValue: pixel_store(PixelStore::PackAlignment(3));
        InvalidValue: pixel_map(PixelMap::IToR, &[0.0; 3]);
        InvalidValue: new_list(0, ListMode::Compile);
        InvalidValue: tex_image_2d(CubeMapPositiveX, 0, Rgba8, [2, 4], 0, no_pixels());
        InvalidValue: tex_sub_image_2d(Texture2D, 0, [4, 0], [1, 1], texel());
        InvalidOperation: tex_sub_image_2d(Texture2D, 1, [0, 0], [1, 1], texel());
        InvalidOperation: bind_texture(T4D, 1);
        InvalidOperation: end();
        InvalidOperation: end_list();
        InvalidOperation: end_query();
        InvalidOperation: render_mode(RenderMode::Select);
        InvalidOperation: unmap_buffer(BufferTarget::Array);
        InvalidOperation: draw_buffer(Buffer::FrontRight);
        StackUnderflow: pop_matrix();
        StackUnderflow: pop_attrib();
        StackUnderflow: pop_client_attrib();
    }
}

#[test]
fn numbers_that_are_no_valid_setting_get_the_error_of_their_text() {
    use TexParameterName as N;
    let cases: [(N, &[i32], ErrorCode); 9] = [
        (N::DetailMode, &[0x0BE2], InvalidValue),
        (N::CompareOperator, &[0x0203], InvalidOperation),
        (N::ClipmapCenter, &[1, -1], InvalidValue),
        (N::ClipmapOffset, &[-1, 1], InvalidValue),
        (N::ClipmapVirtualDepth, &[0, -1, 1], InvalidValue),
        (N::BaseLevel, &[-1], InvalidValue),
        (N::DualSelect, &[-1], InvalidValue),
        (N::DetailFuncPoints, &[2], InvalidEnum),
        (N::PostFilterBias, &[1], InvalidEnum),
    ];
    for (name, values, code) in cases {
        assert_refused(TexParameter::from_raw(name, RawValues::Ints(values)), code);
    }
}

#[test]
fn a_4d_update_needs_an_image() {
    assert_refused(stateful(Dialect::Arb).tex_sub_image_4d(Texture4D, 0, [0; 4], [1; 4], texel()), InvalidValue);
}

#[test]
fn a_depth_copy_needs_a_depth_buffer() -> Result {
    let mut config = FramebufferConfig::default();
    (config.depth, config.stencil) = (false, false);
    let gl = &mut arb();
    gl.set_framebuffer(&Framebuffer::new(gpu(), 4, 4, config)?)?;
    assert_refused(gl.copy_tex_image_2d(Texture2D, 0, DepthComponent16, [0, 0], [4, 4], 0), InvalidOperation);
    Ok(())
}

#[test]
fn proxies_answer_with_zeros_and_no_error() -> Result {
    let gl = &mut stateful(Dialect::Arb);
    for (side, answer) in [(16, 16), (1 << 20, 0)] {
        gl.tex_image_2d(Proxy2D, 0, Rgba8, [side; 2], 0, no_pixels())?;
        gl.tex_image_3d_ext(Proxy3D, 0, Rgba8, [side; 3], 0, no_pixels())?;
        gl.tex_image_4d(Proxy4D, 0, Rgba8, [side; 4], 0, no_pixels())?;
        gl.color_table(ColorTableTarget::ProxyTexture, Rgba8, side, no_pixels())?;
        for target in [Proxy2D, Proxy3D, Proxy4D] {
            assert_eq!(gl.get_tex_level_parameter(target, 0, TexLevelParameterName::Height)?.int(), answer);
        }
        let width = gl.get_color_table_parameter(ColorTableTarget::ProxyTexture, ColorTableParameterName::Width)?;
        assert_eq!(width.int(), answer);
    }
    assert_eq!(gl.tex_level_size(Texture4D, 0)?, [0; 4]);
    Ok(())
}

#[test]
fn an_error_names_the_call_the_value_and_the_rule() {
    let message = stateful(Dialect::Arb).tex_env(TexEnv::RgbScale(3.0)).unwrap_err().to_string();
    assert!(["TexEnv", "3", "1, 2 or 4", "INVALID_VALUE"].iter().all(|part| message.contains(part)), "{message}");
}

#[test]
fn an_error_names_its_cure() -> Result {
    #[track_caller]
    fn assert_says(result: Result, words: &str) {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }

    let gl = &mut arb();
    let (rgb, bytes) = (PixelFormat::Rgb, PixelType::UnsignedByte);
    assert_says(gl.draw_pixels([3, 3], Pixels::new(rgb, bytes, &[0_u8; 27])), "UnpackAlignment(1)");
    assert_says(gl.read_pixels([0, 0], [3, 3], rgb, bytes, &mut [0_u8; 29]), "PackAlignment(2)");
    assert_says(gl.draw_pixels([3, 3], Pixels::new(rgb, bytes, &[0_u8; 26])), "too few for [3, 3] pixels");
    gl.pixel_store(PixelStore::UnpackSkipRows(1))?;
    assert_says(gl.draw_pixels([4, 1], Pixels::new(rgb, bytes, &[0_u8; 12])), "skip pixels");

    gl.vertex_array(&CORNERS)?;
    assert_says(gl.draw_elements(Primitive::Points, &[1_u8, 7]), "element 7 of the vertex array, which has only 4");
    gl.tex_coord_array(2, &[0.0; 3])?;
    assert_says(gl.array_element(3), "element 3 of the coordinate set 2 array, which has only 3");
    gl.enable_client_state(ClientArray::Color)?;
    assert_says(gl.draw_arrays(Primitive::Points, 0, 1), "the colour array is enabled but has no data");

    let limit = gl.limits().texture_size;
    let vast = gl.tex_image_2d(ImageTarget::Texture2D, 1, InternalFormat::Rgb, [limit, 1], 0, no_pixels());
    assert_says(vast, &format!("the limit is {} a side", limit / 2));
    assert_says(stateful(Dialect::Arb).rect([0.0; 2], [1.0; 2]), "Rect: ");
    Ok(())
}

#[test]
fn an_image_of_allowed_sides_and_too_many_bytes_is_out_of_memory() {
    let gl = &mut stateful(Dialect::Arb);
    let mut define =
        |side| gl.tex_image_3d(ImageTarget::Texture3D, 0, InternalFormat::Rgba16, [side; 3], 0, no_pixels());
    assert_refused(define(512), ErrorCode::OutOfMemory);
    assert_refused(define(1024), ErrorCode::InvalidValue);
}
