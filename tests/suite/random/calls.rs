//! Random calls of the whole public API, valid and not.

use std::fmt::{Debug, Write};

use texenv::ImageTarget::{Texture1D, Texture2D, Texture3D, Texture4D};
use texenv::*;

use super::assembly;
use super::dice::Dice;
use super::framebuffers::{Image, WholeFramebuffer, formats};

pub struct Call {
    pub name: &'static str,
    weight: usize,
    apply: fn(&mut Context, &mut Dice<'_>, &mut String) -> Result,
}

impl Call {
    pub fn named(name: &str) -> &'static Self {
        CALLS.iter().find(|call| call.name == name).unwrap()
    }

    /// Chooses a call. An open primitive or list is soon closed, since it keeps other calls from acting.
    pub fn choose(gl: &Context, dice: &mut Dice<'_>) -> &'static Self {
        if gl.is_inside_begin_end() && !dice.one_in(3) {
            return Self::named(dice.pick(&["vertex3", "vertex3", "array_element", "eval_coord2", "end", "end"]));
        }
        if is_compiling(gl) && dice.one_in(8) {
            return Self::named("end_list");
        }
        let mut rest = dice.below(CALLS.iter().map(|call| call.weight).sum());
        CALLS.iter().find(|call| rest.checked_sub(call.weight).map(|left| rest = left).is_none()).unwrap()
    }

    /// Makes the call with random arguments, and describes them in `log`.
    pub fn apply(&self, gl: &mut Context, dice: &mut Dice<'_>, log: &mut String) -> Result {
        log.push_str(self.name);
        let result = (self.apply)(gl, dice, log);
        log.push('\n');
        result
    }
}

pub fn is_compiling(gl: &Context) -> bool {
    gl.get(Query::ListIndex).is_ok_and(|name| name.bool())
}

/// Makes `count` calls, and more while the dice have a script. Refusals are ignored.
pub fn run(gl: &mut Context, dice: &mut Dice<'_>, count: usize) {
    let mut made = 0;
    while made < count || dice.has_script_left() {
        Call::choose(gl, dice).apply(gl, dice, &mut String::new()).ok();
        made += 1;
    }
    close(gl);
}

/// Ends any open primitive and list. A list that runs as it is compiled may have begun a primitive too.
pub fn close(gl: &mut Context) {
    for _ in 0..2 {
        gl.end().ok();
        gl.end_list().ok();
    }
}

/// Writes the start of a value to the log, and hands the value on.
fn noted<T: Debug>(log: &mut String, value: T) -> T {
    struct Short<'a>(&'a mut String, usize);
    impl Write for Short<'_> {
        fn write_str(&mut self, text: &str) -> std::fmt::Result {
            self.1 = self.1.checked_sub(text.len()).ok_or(std::fmt::Error)?;
            self.0.write_str(text)
        }
    }
    write!(Short(log, 70), " {value:?}").ok();
    value
}

trait Outcome {
    fn outcome(self) -> Result;
}

impl Outcome for () {
    fn outcome(self) -> Result {
        Ok(())
    }
}

impl<T> Outcome for Result<T> {
    fn outcome(self) -> Result {
        self.map(drop)
    }
}

/// Sequences that single random calls would seldom form.
trait Sequences {
    fn whole_primitive(&mut self, primitive: Primitive, vertices: Vec<[glam::Vec4; 2]>) -> Result;
    fn whole_texture(&mut self, target: TextureTarget, format: InternalFormat, side: u32, border: u32) -> Result;
    fn whole_array(&mut self, format: InterleavedFormat, primitive: Primitive, count: u32, data: Vec<u8>) -> Result;
    fn whole_blocks(
        &mut self,
        target: ImageTarget,
        level: u32,
        format: InternalFormat,
        at: Option<[i32; 2]>,
        size: [u32; 2],
    ) -> Result;
    fn whole_program(&mut self, program: (ProgramTarget, String)) -> Result;
    fn whole_shader(&mut self, unit: u32, swizzle: ati::Swizzle, op: ati::Op, arguments: Vec<ati::Argument>) -> Result;
}

impl Sequences for Context {
    /// Defines an image, or with `at` changes one, by as many blocks as it takes.
    fn whole_blocks(
        &mut self,
        target: ImageTarget,
        level: u32,
        format: InternalFormat,
        at: Option<[i32; 2]>,
        size: [u32; 2],
    ) -> Result {
        let len = format.compressed_len(size).unwrap_or(8).min(1 << 12);
        let blocks: Vec<u8> = (0..len).map(|index| (index * 37) as u8).collect();
        match at {
            None => self.compressed_tex_image_2d(target, level, format, size, 0, &blocks),
            Some(at) => self.compressed_tex_sub_image_2d(target, level, at, size, format, &blocks),
        }
    }

    fn whole_primitive(&mut self, primitive: Primitive, vertices: Vec<[glam::Vec4; 2]>) -> Result {
        self.begin(primitive)?;
        for [position, attribute] in vertices {
            self.color4(attribute);
            self.multi_tex_coord_mask(3, attribute);
            self.vertex3(position.truncate() * 2.0 - 0.5);
        }
        self.end()
    }

    fn whole_texture(&mut self, target: TextureTarget, format: InternalFormat, side: u32, border: u32) -> Result {
        let texels: Vec<u8> = (0..1 << 14).map(|index: u32| (index * 37) as u8).collect();
        let layout = match format!("{format:?}") {
            name if name.starts_with("Depth") => PixelFormat::DepthComponent,
            name if name.starts_with("ColorIndex") => PixelFormat::ColorIndex,
            _ => PixelFormat::Rgba,
        };
        let pixels = Pixels::new(layout, PixelType::UnsignedByte, &texels);
        for &image in ImageTarget::ALL.iter().filter(|image| image.texture_target() == target && !image.is_proxy()) {
            for level in 0..=side.ilog2() {
                let side = (side >> level) + 2 * border;
                match target {
                    TextureTarget::Texture1D => self.tex_image_1d(image, level, format, [side], border, pixels)?,
                    TextureTarget::Texture3D => self.tex_image_3d(image, level, format, [side; 3], border, pixels)?,
                    TextureTarget::Texture4D | TextureTarget::Rectangle if level > 0 => {}
                    TextureTarget::Texture4D => self.tex_image_4d(image, level, format, [side; 4], border, pixels)?,
                    _ => self.tex_image_2d(image, level, format, [side; 2], border, pixels)?,
                }
            }
        }
        self.enable(target.token().try_into()?)
    }

    fn whole_array(&mut self, format: InterleavedFormat, primitive: Primitive, count: u32, data: Vec<u8>) -> Result {
        self.bind_buffer(BufferTarget::Array, 1)?;
        self.buffer_data(BufferTarget::Array, &data, BufferUsage::StaticDraw)?;
        self.interleaved_arrays(format, 0, Pointer::Offset(0))?;
        (0..2).try_for_each(|_| self.draw_arrays(primitive, 0, count))
    }

    fn whole_shader(&mut self, unit: u32, swizzle: ati::Swizzle, op: ati::Op, arguments: Vec<ati::Argument>) -> Result {
        self.begin_fragment_shader()?;
        self.sample_map(unit, ati::Source::TexCoord(unit), swizzle).ok();
        self.color_fragment_op(op, 0, [true; 3], Default::default(), &arguments).ok();
        self.end_fragment_shader()?;
        self.enable(Capability::FragmentShader)
    }

    fn whole_program(&mut self, (target, string): (ProgramTarget, String)) -> Result {
        self.program_string(target, string)?;
        self.enable(target.token().try_into()?)
    }
}

macro_rules! calls {
    (|$dice:ident| $($weight:literal $method:ident($($argument:expr),*);)+) => {
        const CALLS: &[Call] = &[$(Call {
            name: stringify!($method),
            weight: $weight,
            apply: |gl, $dice, log| {
                let _ = (&$dice, &log);
                gl.$method($(noted(log, $argument)),*).outcome()
            },
        }),+];
    };
}

fn map_axis(d: &mut Dice<'_>) -> MapAxis {
    MapAxis { domain: d.array(Dice::float), stride: d.side(), order: d.small() }
}

fn texcombine(d: &mut Dice<'_>) -> TexCombineFunc {
    TexCombineFunc::new(d.pick(TexCombineFactor::ALL), d.pick(TexCombineOp::ALL), d.pick(TexCombineFactor::ALL))
}

fn register(d: &mut Dice<'_>) -> nv::Register {
    nv::Register::try_from(0x852A + d.below(12) as u32).unwrap_or_else(|_| nv::Register::Texture(d.small()))
}

fn combiner_input(d: &mut Dice<'_>) -> nv::Input {
    nv::Input::new(register(d), d.often(nv::Mapping::UnsignedInvert, nv::Mapping::ALL), d.pick(nv::Usage::ALL))
}

fn shader_argument(d: &mut Dice<'_>) -> ati::Argument {
    use ati::Source::*;
    let (index, modifiers) = (d.small(), ati::ArgumentModifiers::from_bits_truncate(d.small()));
    ati::Argument::new(
        d.pick(&[Register(index), Constant(index), SecondaryColor]),
        d.pick(ati::Replicate::ALL),
        modifiers,
    )
}

fn indices_at(d: &mut Dice<'_>) -> Indices<'static> {
    Indices::At { offset: d.offset(), ty: d.pick(IndexType::ALL), count: d.side() }
}

fn attrib_bits(d: &mut Dice<'_>) -> u32 {
    let bit = 1 << d.below(32);
    d.pick(&[u32::MAX, bit, !bit])
}

fn pixels<'a>(data: &'a [u8], d: &mut Dice<'_>) -> Pixels<'a> {
    let (format, ty) = (d.pixel_format(), d.pixel_type());
    if d.one_in(16) { Pixels::none(format, ty) } else { Pixels::new(format, ty, data) }
}

fn image(d: &mut Dice<'_>, usual: ImageTarget) -> ImageTarget {
    if d.flip() { usual } else { d.often(usual, ImageTarget::ALL) }
}

calls! { |d|
    16 whole_primitive(d.pick(Primitive::ALL), d.list(6, |d| d.array(Dice::vec4)));
    8 whole_texture(d.texture_target(), d.internal_format(), d.pick(&[1, 2, 4]), d.pick(&[0, 0, 1]));
    4 whole_blocks(image(d, Texture2D), d.zero(), d.compressed_format(), d.flip().then(|| d.array(Dice::signed)), d.array(Dice::side));
    2 whole_array(d.pick(InterleavedFormat::ALL), d.pick(Primitive::ALL), d.pick(&[6, 260, 1000]), d.data());

    2 whole_program(assembly::any(d));
    1 program_string(d.pick(ProgramTarget::ALL), assembly::any(d).1);
    1 gen_programs(d.pick(&[0, 2, u32::MAX]));
    1 delete_programs(&d.smalls()[..]);
    1 bind_program(d.pick(ProgramTarget::ALL), d.small());
    1 program_env_parameter(d.pick(ProgramTarget::ALL), d.small(), d.vec4());
    1 program_local_parameters(d.pick(ProgramTarget::ALL), d.small(), &d.list(2, |d| d.array(Dice::float))[..]);
    1 vertex_attrib(d.small(), d.vec4());
    1 vertex_attrib_pointer(d.small(), d.side(), d.pick(DataType::ALL), d.flip(), d.zero(), d.pointer());
    1 enable_vertex_attrib_array(d.small());
    1 disable_vertex_attrib_array(d.small());
    1 combiner_parameter(d.setting(nv::ParameterName::ALL, nv::Parameter::from_raw));
    1 combiner_input(d.small(), d.pick(nv::Portion::ALL), d.pick(nv::Variable::ALL), combiner_input(d));
    1 combiner_output(d.small(), d.pick(nv::Portion::ALL), nv::Output::new(register(d), register(d), register(d)));
    1 final_combiner_input(d.pick(nv::Variable::ALL), combiner_input(d));
    1 combiner_stage_constant(d.small(), d.small(), d.vec4());
    2 whole_shader(d.small(), d.pick(ati::Swizzle::ALL), d.pick(ati::Op::ALL), d.list(2, shader_argument));
    1 bind_fragment_shader(d.small());
    1 delete_fragment_shader(d.small());
    1 set_fragment_shader_constant(d.small(), d.vec4());
    1 tex_bump_matrix(d.array(Dice::float));

    2 begin(d.pick(Primitive::ALL));
    1 end();
    1 vertex3(d.vec3());
    1 vertex4(d.vec4());
    1 color4(d.vec4());
    1 secondary_color(d.vec3());
    1 normal(d.vec3());
    1 fog_coord(d.float());
    1 edge_flag(d.flip());
    1 tex_coord4(d.vec4());
    1 multi_tex_coord4(d.small(), d.vec4());
    1 multi_tex_coord_mask(d.small(), d.vec4());
    1 rect(d.vec2(), d.vec2());

    1 vertex_pointer(d.side(), d.often(DataType::Float, DataType::ALL), d.zero(), d.pointer());
    1 normal_pointer(d.pick(DataType::ALL), d.zero(), d.pointer());
    1 color_pointer(d.side(), d.pick(DataType::ALL), d.zero(), d.pointer());
    1 secondary_color_pointer(d.side(), d.pick(DataType::ALL), d.zero(), d.pointer());
    1 color_pointer_bgra(d.zero(), d.pointer());
    1 secondary_color_pointer_bgra(d.zero(), d.pointer());
    1 tex_coord_pointer(d.side(), d.pick(DataType::ALL), d.zero(), d.pointer());
    1 fog_coord_pointer(d.pick(DataType::ALL), d.zero(), d.pointer());
    1 index_pointer(d.pick(DataType::ALL), d.zero(), d.pointer());
    1 edge_flag_pointer(d.zero(), d.pointer());
    2 interleaved_arrays(d.pick(InterleavedFormat::ALL), d.zero(), d.pointer());
    1 interleaved_texture_coord_sets(d.small());
    1 enable_client_state(d.pick(ClientArray::ALL));
    1 disable_client_state(d.pick(ClientArray::ALL));
    1 lock_arrays(d.small(), d.side());
    1 unlock_arrays();
    1 array_element(d.small());
    2 draw_arrays(d.pick(Primitive::ALL), d.small(), d.side());
    2 draw_elements(d.pick(Primitive::ALL), &d.smalls());
    1 draw_range_elements(d.pick(Primitive::ALL), d.small(), d.side(), indices_at(d));
    1 multi_draw_arrays(d.pick(Primitive::ALL), &d.list(2, |d| (d.small(), d.side()))[..]);
    1 multi_draw_elements(d.pick(Primitive::ALL), &d.list(2, indices_at)[..]);

    1 gen_buffers(d.pick(&[0, 2, u32::MAX]));
    1 delete_buffers(&d.smalls()[..]);
    2 bind_buffer(d.pick(BufferTarget::ALL), d.small());
    2 buffer_data(d.pick(BufferTarget::ALL), &d.data()[..], d.pick(BufferUsage::ALL));
    1 buffer_data_zeroed(d.pick(BufferTarget::ALL), d.offset(), d.pick(BufferUsage::ALL));
    1 buffer_sub_data(d.pick(BufferTarget::ALL), d.offset(), &d.floats()[..]);
    1 get_buffer_sub_data(d.pick(BufferTarget::ALL), d.offset(), &mut d.floats()[..]);
    1 map_buffer(d.pick(BufferTarget::ALL), d.pick(BufferAccess::ALL));
    2 unmap_buffer(d.pick(BufferTarget::ALL));

    2 matrix_mode(d.pick(MatrixMode::ALL));
    1 push_matrix();
    1 pop_matrix();
    4 load_identity();
    1 load_matrix(d.matrix());
    1 mult_matrix(d.matrix());
    1 translate(d.vec3());
    1 scale(d.vec3());
    1 rotate(d.float(), d.vec3());
    1 ortho(d.float().into(), 1.0, d.float().into(), 1.0, d.float().into(), d.float().into());
    1 frustum(d.float().into(), 1.0, d.float().into(), 1.0, d.float().into(), d.float().into());
    1 clip_plane(d.small(), d.vec4());
    1 viewport(d.signed(), d.signed(), d.side(), d.side());
    1 depth_range(d.float(), d.float());

    2 light(d.small(), d.setting(LightName::ALL, Light::from_raw));
    1 light_model(d.setting(LightModelName::ALL, LightModel::from_raw));
    1 material(d.pick(Face::ALL), d.setting(MaterialName::ALL, Material::from_raw));
    1 color_material(d.pick(Face::ALL), d.pick(ColorMaterialMode::ALL));
    1 shade_model(d.pick(ShadeModel::ALL));
    1 fog(d.setting(FogParameterName::ALL, FogParameter::from_raw));

    1 point_size(d.float() * 8.0);
    1 point_parameter(d.setting(PointParameterName::ALL, PointParameter::from_raw));
    1 line_width(d.float() * 8.0);
    1 line_stipple(d.small(), d.below(65536) as u16);
    1 cull_face(d.pick(Face::ALL));
    1 front_face(d.pick(Winding::ALL));
    1 polygon_mode(d.pick(Face::ALL), d.pick(PolygonMode::ALL));
    1 polygon_offset(d.float(), d.float());
    1 polygon_stipple(&d.data()[..]);
    1 get_polygon_stipple(&mut d.data()[..]);
    1 hint(d.pick(HintTarget::ALL), d.pick(HintMode::ALL));

    16 enable(d.pick(Capability::ALL));
    6 disable(d.pick(Capability::ALL));
    1 scissor(d.signed(), d.signed(), d.side(), d.side());
    1 sample_coverage(d.float(), d.flip());
    1 alpha_func(d.pick(CompareFunc::ALL), d.float());
    1 stencil_func(d.pick(CompareFunc::ALL), d.signed(), d.small());
    1 stencil_op(d.pick(StencilOp::ALL), d.pick(StencilOp::ALL), d.pick(StencilOp::ALL));
    1 active_stencil_face(d.pick(Face::ALL));
    1 stencil_func_separate(d.pick(CompareFunc::ALL), d.pick(CompareFunc::ALL), d.signed(), d.small());
    1 stencil_op_separate(d.pick(Face::ALL), d.pick(StencilOp::ALL), d.pick(StencilOp::ALL), d.pick(StencilOp::ALL));
    1 depth_func(d.pick(CompareFunc::ALL));
    1 blend_func(d.pick(BlendFactor::ALL), d.pick(BlendFactor::ALL));
    1 blend_func_separate(d.pick(BlendFactor::ALL), d.pick(BlendFactor::ALL), d.pick(BlendFactor::ALL), d.pick(BlendFactor::ALL));
    1 blend_equation(d.pick(BlendEquation::ALL));
    1 blend_equation_separate(d.pick(BlendEquation::ALL), d.pick(BlendEquation::ALL));
    1 blend_color(d.vec4());
    1 logic_op(d.pick(LogicOp::ALL));
    1 color_mask(d.array(|d| !d.one_in(4)));
    1 depth_mask(d.flip());
    1 stencil_mask(d.small());
    1 draw_buffer(d.often(Buffer::Front, Buffer::ALL));
    1 draw_buffers(&d.list(2, |d| d.pick(Buffer::ALL))[..]);
    1 read_buffer(d.pick(Buffer::ALL));
    1 clear_color(d.vec4());
    1 clear_depth(d.float());
    1 clear_stencil(d.signed());
    1 clear_accum(d.vec4());
    2 clear(ClearMask::from_bits_retain(attrib_bits(d) & (ClearMask::all().bits() | d.zero())));
    1 accum(d.pick(AccumOp::ALL), d.float());

    2 active_texture(d.small());
    1 client_active_texture(d.small());
    1 select_texture(d.small());
    1 select_texture_transform(d.small());
    1 select_texture_coord_set(d.small());
    1 current_texture_index(d.small());
    1 nth_tex_combine_func(d.small(), texcombine(d), texcombine(d));
    8 tex_env(d.setting(TexEnvName::ALL, TexEnv::from_raw));
    2 tex_env(TexEnv::Mode(d.pick(EnvMode::ALL)));
    1 tex_env(TexEnv::CoordSet(d.small()));
    1 tex_env(TexEnv::Source0Rgb(CombineSource::Unit(d.small())));
    2 tex_gen(d.pick(Coord::ALL), d.setting(TexGenName::ALL, TexGen::from_raw));
    1 gen_textures(d.pick(&[0, 2, u32::MAX]));
    1 delete_textures(&d.smalls()[..]);
    3 bind_texture(d.texture_target(), d.small());
    1 bind_nth_texture(d.small(), d.texture_target(), d.small());
    1 prioritize_textures(&d.list(2, |d| (d.small(), d.float()))[..]);
    12 tex_parameter(d.texture_target(), d.setting(TexParameterName::ALL, TexParameter::from_raw));
    2 tex_parameter(d.texture_target(), TexParameter::MinFilter(d.pick(MinFilter::ALL)));
    2 tex_parameter(d.texture_target(), TexParameter::MagFilter(d.pick(MagFilter::ALL)));
    1 tex_parameter(d.texture_target(), TexParameter::DetailLevel(!d.signed()));
    1 tex_parameter(d.texture_target(), TexParameter::ClipmapVirtualDepth(d.array(Dice::small)));
    1 detail_tex_func(d.texture_target(), d.floats().as_chunks().0);
    1 sharpen_tex_func(d.texture_target(), d.floats().as_chunks().0);
    1 tex_filter_func(d.texture_target(), &d.floats()[..]);

    1 tex_image_1d(image(d, Texture1D), d.zero(), d.internal_format(), d.array(Dice::side), d.zero(), pixels(&d.data(), d));
    3 tex_image_2d(image(d, Texture2D), d.zero(), d.internal_format(), d.array(Dice::side), d.zero(), pixels(&d.data(), d));
    1 tex_image_3d(image(d, Texture3D), d.zero(), d.internal_format(), d.array(Dice::side), d.zero(), pixels(&d.data(), d));
    1 tex_image_3d_ext(image(d, Texture3D), d.zero(), d.internal_format(), d.array(Dice::side), d.zero(), pixels(&d.data(), d));
    1 tex_image_4d(image(d, Texture4D), d.zero(), d.internal_format(), d.array(Dice::side), d.zero(), pixels(&d.data(), d));
    1 tex_sub_image_1d(image(d, Texture1D), d.zero(), d.array(Dice::signed), d.array(Dice::small), pixels(&d.data(), d));
    3 tex_sub_image_2d(image(d, Texture2D), d.zero(), d.array(Dice::signed), d.array(Dice::small), pixels(&d.data(), d));
    1 tex_sub_image_3d(image(d, Texture3D), d.zero(), d.array(Dice::signed), d.array(Dice::small), pixels(&d.data(), d));
    1 tex_sub_image_4d(image(d, Texture4D), d.zero(), [d.signed(), 0, 0, d.signed()], d.array(Dice::small), pixels(&d.data(), d));
    1 copy_tex_image_1d(image(d, Texture1D), d.zero(), d.internal_format(), d.array(Dice::signed), d.side(), d.zero());
    2 copy_tex_image_2d(image(d, Texture2D), d.zero(), d.internal_format(), d.array(Dice::signed), d.array(Dice::side), d.zero());
    1 copy_tex_sub_image_1d(image(d, Texture1D), d.zero(), d.signed(), d.array(Dice::signed), d.small());
    2 copy_tex_sub_image_2d(image(d, Texture2D), d.zero(), d.array(Dice::signed), d.array(Dice::signed), d.array(Dice::small));
    1 copy_tex_sub_image_3d(image(d, Texture3D), d.zero(), d.array(Dice::signed), d.array(Dice::signed), d.array(Dice::small));
    2 get_tex_image(image(d, Texture2D), d.zero(), d.pixel_format(), d.pixel_type(), &mut d.data()[..]);
    1 compressed_tex_image_2d(image(d, Texture2D), d.zero(), d.compressed_format(), d.array(Dice::side), d.zero(), &d.data()[..]);
    1 get_compressed_tex_image(image(d, Texture2D), d.zero(), &mut d.data()[..]);
    1 get_tex_level_parameter(d.pick(ImageTarget::ALL), d.small(), d.pick(TexLevelParameterName::ALL));
    1 tex_sub_image_2d(Texture2D, 0, d.array(Dice::signed), d.array(Dice::small), Pixels::new(PixelFormat::ColorIndex, d.pixel_type(), &d.data()));
    1 color_sub_table(d.pick(ColorTableTarget::ALL), d.small(), d.side(), pixels(&d.data(), d));
    3 color_table(d.pick(ColorTableTarget::ALL), d.internal_format(), d.side(), pixels(&d.data(), d));
    1 copy_color_table(d.pick(ColorTableTarget::ALL), d.internal_format(), d.array(Dice::signed), d.side());
    1 color_table_parameter(d.pick(ColorTableTarget::ALL), d.setting(ColorTableParameterName::ALL, ColorTableParameter::from_raw));
    1 get_color_table(d.pick(ColorTableTarget::ALL), d.pixel_format(), d.pixel_type(), &mut d.data()[..]);

    2 pixel_store(d.setting(PixelStoreName::ALL, PixelStore::from_raw));
    1 pixel_transfer(d.setting(PixelTransferName::ALL, PixelTransfer::from_raw));
    1 pixel_map(d.pick(PixelMap::ALL), &d.floats()[..]);
    1 pixel_zoom(d.float() * 4.0, d.float() * 4.0);
    1 pixel_tex_gen(d.pick(PixelTexGenMode::ALL));
    1 raster_pos(d.vec4());
    2 window_pos(d.vec3() * 8.0);
    3 draw_pixels(d.array(Dice::side), pixels(&d.data(), d));
    2 copy_pixels(d.array(Dice::signed), d.array(Dice::side), d.pick(CopyPixelsType::ALL));
    2 bitmap(d.array(Dice::side), d.vec2(), d.vec2(), &d.data()[..]);
    2 read_pixels(d.array(Dice::signed), d.array(Dice::side), d.pixel_format(), d.pixel_type(), &mut d.data()[..]);

    1 read_pixels_into_buffer(d.array(Dice::signed), d.array(Dice::small), d.pixel_format(), d.pixel_type(), d.offset());
    1 draw_pixels(d.array(Dice::small), Pixels::in_buffer(d.pixel_format(), d.pixel_type(), d.offset()));

    2 whole_framebuffer(d.pick(&[1, 2, 3]), Image::roll(d), d.pick(&[1, 4, 8]), formats(d));
    4 bind_framebuffer(d.often(FramebufferTarget::Framebuffer, FramebufferTarget::ALL), d.pick(&[0, 0, 0, 1, 2]));
    1 delete_framebuffers(&d.smalls()[..]);
    1 bind_renderbuffer(d.small());
    1 delete_renderbuffers(&d.smalls()[..]);
    1 renderbuffer_storage_multisample(d.small(), d.internal_format(), d.array(Dice::side));
    1 framebuffer_renderbuffer(d.pick(FramebufferTarget::ALL), d.pick(AttachmentPoint::ALL), d.small());
    1 framebuffer_texture_1d(d.pick(FramebufferTarget::ALL), d.pick(AttachmentPoint::ALL), d.small(), d.zero());
    1 framebuffer_texture_2d(d.pick(FramebufferTarget::ALL), d.pick(AttachmentPoint::ALL), image(d, Texture2D), d.small(), d.zero());
    1 framebuffer_texture_3d(d.pick(FramebufferTarget::ALL), d.pick(AttachmentPoint::ALL), d.small(), d.zero(), d.small());
    1 blit_framebuffer(d.array(Dice::signed), d.array(Dice::signed), d.pick(&[ClearMask::COLOR, ClearMask::DEPTH | ClearMask::STENCIL]), d.often(MagFilter::Nearest, MagFilter::ALL));
    1 generate_mipmap(d.texture_target());
    1 tex_storage(d.texture_target(), d.small(), d.internal_format(), &d.list(3, Dice::side)[..]);
    1 gen_samplers(d.pick(&[0, 2, u32::MAX]));
    1 delete_samplers(&d.smalls()[..]);
    1 bind_sampler(d.small(), d.small());
    2 sampler_parameter(d.small(), d.setting(TexParameterName::ALL, TexParameter::from_raw));

    2 map1(d.often(MapTarget::Map1Vertex3, MapTarget::ALL), map_axis(d), &d.floats()[..]);
    3 map2(d.often(MapTarget::Map2Vertex3, MapTarget::ALL), map_axis(d), map_axis(d), &d.floats()[..]);
    1 enable(d.pick(&[Capability::Map1Vertex3, Capability::Map2Vertex3]));
    1 map_grid1(d.side(), d.array(Dice::float));
    1 map_grid2(d.side(), d.array(Dice::float), d.side(), d.array(Dice::float));
    1 eval_coord1(d.float());
    1 eval_coord2(d.float(), d.float());
    1 eval_point2(d.signed(), d.signed());
    1 eval_mesh1(d.pick(MeshMode::ALL), d.array(Dice::signed));
    1 eval_mesh2(d.pick(MeshMode::ALL), d.array(Dice::signed), d.array(Dice::signed));

    1 gen_lists(d.pick(&[0, 2, u32::MAX]));
    1 delete_lists(d.small(), d.small());
    2 new_list(d.small(), d.pick(ListMode::ALL));
    1 end_list();
    3 call_list(d.small());
    1 call_lists(&d.smalls()[..]);
    1 list_base(d.zero());
    2 push_attrib(AttribMask::from_bits_retain(attrib_bits(d)));
    2 pop_attrib();
    1 push_client_attrib(ClientAttribMask::from_bits_retain(attrib_bits(d)));
    1 pop_client_attrib();

    1 feedback_buffer(d.side(), d.pick(FeedbackType::ALL));
    1 select_buffer(d.side());
    3 render_mode(d.often(RenderMode::Render, RenderMode::ALL));
    1 pass_through(d.float());
    1 init_names();
    1 load_name(d.small());
    1 push_name(d.small());
    1 pop_name();
    1 gen_queries(d.pick(&[0, 2, u32::MAX]));
    1 delete_queries(&d.smalls()[..]);
    1 begin_query(d.small());
    1 end_query();
    1 get_query_object(d.small(), d.pick(QueryObjectName::ALL));
    1 flush();
    1 finish();
    1 swap_buffers();
    1 warm_pipeline();
}
