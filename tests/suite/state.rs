//! The state tables of the specifications: initial values, attribute groups, and what each value belongs to.

use glam::Vec4;
use texenv::*;

use crate::support::*;

/// What a value belongs to.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Context,
    Unit,
    CoordSet,
    Texture(TextureTarget),
}

type Action<T> = Box<dyn Fn(&mut Context) -> Result<T>>;

struct Item {
    name: String,
    owner: Owner,
    groups: AttribMask,
    read: Action<Vec<f32>>,
    initial: Vec<f32>,
    change: Action<()>,
    changed: Vec<f32>,
}

impl Item {
    #[track_caller]
    fn expect(&self, gl: &mut Context, changed: bool, when: impl std::fmt::Debug) {
        let (actual, expected) = ((self.read)(gl), if changed { &self.changed } else { &self.initial });
        assert_eq!(actual.as_ref(), Ok(expected), "{}, {when:?}", self.name);
    }
}

fn numbers(value: impl Into<Value>) -> Vec<f32> {
    value.into().floats()
}

/// Rows of `query => initial value, command => value after it`, all with one owner and the same groups.
macro_rules! items {
    ($list:ident, $owner:expr, $groups:expr, {
        $($read:ident($($query:expr),*) $(.$flatten:ident())? => $initial:expr, $change:ident($($argument:expr),*) => $changed:expr;)+
    }) => {$(
        $list.push(Item {
            name: stringify!($read($($query),*)).to_owned(),
            owner: $owner,
            groups: $groups,
            read: Box::new(move |gl| Ok(numbers(gl.$read($($query),*)? $(.$flatten())?))),
            initial: numbers($initial),
            change: Box::new(move |gl| gl.$change($($argument),*)),
            changed: numbers($changed),
        });
    )+};
}

/// Lets the functions of a texture be compared as a few numbers.
trait Points {
    fn two_points(self) -> [f32; 4];
}

impl Points for Vec<[f32; 2]> {
    fn two_points(self) -> [f32; 4] {
        self.concat().try_into().expect("two points")
    }
}

trait Weights {
    fn quarters(self) -> [f32; 5];
}

impl Weights for Vec<f32> {
    fn quarters(self) -> [f32; 5] {
        assert_eq!(self.len(), 1025);
        [0, 1, 2, 3, 4].map(|quarter| self[256 * quarter])
    }
}

const COLOR: Vec4 = Vec4::new(0.25, 0.5, 0.75, 1.0);
const TEXTURE: AttribMask = AttribMask::TEXTURE;
const TEXTURE_AND_ENABLE: AttribMask = TEXTURE.union(AttribMask::ENABLE);

fn texture_items(list: &mut Vec<Item>, target: TextureTarget) {
    use {TexParameter as P, TexParameterName as N};
    let owner = Owner::Texture(target);
    macro_rules! parameters {
        ($($name:ident: $initial:expr, $given:expr $(=> $changed:expr)?;)+) => {
            items!(list, owner, TEXTURE, {$(
                get_tex_parameter(target, N::$name) => $initial,
                tex_parameter(target, P::$name($given)) => *[$given $(, $changed)?].last().unwrap();
            )+})
        };
    }
    if target == TextureTarget::Rectangle {
        parameters! {
            MinFilter: MinFilter::Linear, MinFilter::Nearest;
            WrapS: Wrap::ClampToEdge, Wrap::Clamp;
            WrapT: Wrap::ClampToEdge, Wrap::ClampToBorder;
            WrapR: Wrap::ClampToEdge, Wrap::Clamp;
            BorderColor: Vec4::ZERO, COLOR;
        }
        return;
    }
    parameters! {
        MinFilter: MinFilter::NearestMipmapLinear, MinFilter::Filter4;
        MagFilter: MagFilter::Linear, MagFilter::LinearDetailColor;
        WrapS: Wrap::Repeat, Wrap::ClampToEdge;
        WrapT: Wrap::Repeat, Wrap::ClampToBorder;
        WrapR: Wrap::Repeat, Wrap::Clamp;
        WrapQ: Wrap::Repeat, Wrap::MirroredRepeat;
        BorderColor: Vec4::ZERO, COLOR * 2.0 => Vec4::new(0.5, 1.0, 1.0, 1.0);
        Priority: 1.0, -3.0 => 0.0;
        MinLod: -1000.0, 1.5;
        MaxLod: 1000.0, 2.5;
        BaseLevel: 0, 2;
        MaxLevel: 1000, 3;
        LodBias: 0.0, 1.0;
        LodBiasS: 0.0, 1.5;
        LodBiasT: 0.0, -1.5;
        LodBiasR: 0.0, 2.0;
        GenerateMipmap: false, true;
        MaxAnisotropy: 1.0, 2.0;
        DepthTextureMode: DepthTextureMode::Luminance, DepthTextureMode::Alpha;
        CompareMode: CompareMode::None, CompareMode::CompareRToTexture;
        CompareFunc: CompareFunc::Lequal, CompareFunc::Never;
        Compare: false, true;
        CompareOperator: CompareOperator::LequalR, CompareOperator::GequalR;
        ShadowAmbient: 0.0, 7.0 => 1.0;
        DetailLevel: -4, 0;
        DetailMode: DetailMode::Add, DetailMode::Modulate;
        DualSelect: 0, 1;
        QuadSelect: 0, 3;
        PostFilterBias: Vec4::ZERO, COLOR;
        PostFilterScale: Vec4::ONE, COLOR;
        ClipmapCenter: [0, 0], [3, 4];
        ClipmapOffset: [0, 0], [5, 6];
        ClipmapFrame: 0.0, 2.0 => 1.0;
        ClipmapVirtualDepth: [0, 0, 0], [2, 6, 13];
        CropRect: [0, 0, 0, 0], [1, 2, -3, 4];
    }
}

fn function_items(list: &mut Vec<Item>) {
    use TexParameterName::{DetailFuncPoints, SharpenFuncPoints};
    let (initial, points) = ([0, 0, -4, 1], [[-1.0, 0.5], [2.0, 3.0]]);
    items!(list, Owner::Texture(T2D), TEXTURE, {
        get_detail_tex_func(T2D).two_points() => initial, detail_tex_func(T2D, &points) => [-1.0, 0.5, 2.0, 3.0];
        get_sharpen_tex_func(T2D).two_points() => initial, sharpen_tex_func(T2D, &points) => [-1.0, 0.5, 2.0, 3.0];
        get_tex_parameter(T2D, DetailFuncPoints) => 2, detail_tex_func(T2D, &[]) => 0;
        get_tex_parameter(T2D, SharpenFuncPoints) => 2, sharpen_tex_func(T2D, &[[0.0; 2]; 64]) => 64;
        get_tex_filter_func(T2D).quarters() => [1.0, 0.5625, 0.0, -0.0625, 0.0],
            tex_filter_func(T2D, &[1.0, 0.5, 0.25]) => [1.0, 0.75, 0.5, 0.375, 0.25];
    });
}

fn unit_items(list: &mut Vec<Item>) {
    use {CombineOperand::*, CombineSource as S, TexEnv as E, TexEnvName as N};
    macro_rules! environment {
        ($($name:ident: $initial:expr, $given:expr;)+) => {
            items!(list, Owner::Unit, TEXTURE, {$(get_tex_env(N::$name) => $initial, tex_env(E::$name($given)) => $given;)+})
        };
    }
    macro_rules! sources {
        ($($name:ident: $initial:expr, $given:expr;)+) => {
            items!(list, Owner::Unit, TEXTURE, {
                $(get_tex_env(N::$name) => $initial.token(), tex_env(E::$name($given)) => $given.token();)+
            })
        };
    }
    environment! {
        Mode: EnvMode::Modulate, EnvMode::Combine;
        Color: Vec4::ZERO, COLOR;
        LodBias: 0.0, 1.5;
        CombineRgb: CombineFunction::Modulate, CombineFunction::Dot3Rgb;
        CombineAlpha: CombineFunction::Modulate, CombineFunction::Subtract;
        RgbScale: 1.0, 2.0;
        AlphaScale: 1.0, 4.0;
        Operand0Rgb: SrcColor, OneMinusSrcAlpha;
        Operand1Rgb: SrcColor, SrcAlpha;
        Operand2Rgb: SrcAlpha, OneMinusSrcColor;
        Operand3Rgb: OneMinusSrcColor, SrcColor;
        Operand0Alpha: SrcAlpha, OneMinusSrcAlpha;
        Operand1Alpha: SrcAlpha, OneMinusSrcAlpha;
        Operand2Alpha: SrcAlpha, OneMinusSrcAlpha;
        Operand3Alpha: OneMinusSrcAlpha, SrcAlpha;
    }
    sources! {
        Source0Rgb: S::Texture, S::Unit(5);
        Source1Rgb: S::Previous, S::One;
        Source2Rgb: S::Constant, S::Zero;
        Source3Rgb: S::Zero, S::PrimaryColor;
        Source0Alpha: S::Texture, S::Constant;
        Source1Alpha: S::Previous, S::Texture;
        Source2Alpha: S::Constant, S::Previous;
        Source3Alpha: S::Zero, S::Unit(0);
    }
    items!(list, Owner::Unit, TEXTURE, {
        get(Query::TextureEnvBias) => Vec4::ZERO, tex_env(E::Bias(COLOR * 2.0 - 1.0)) => [0.0, 0.0, 0.5, 1.0];
        get(Query::TextureBinding1D) => 0, bind_texture(TextureTarget::Texture1D, 9) => 9;
        get(Query::TextureBinding2D) => 0, bind_texture(T2D, 9) => 9;
        get(Query::TextureBinding3D) => 0, bind_texture(TextureTarget::Texture3D, 9) => 9;
        get(Query::TextureBinding4D) => 0, bind_texture(TextureTarget::Texture4D, 9) => 9;
        get(Query::TextureBindingCubeMap) => 0, bind_texture(TextureTarget::CubeMap, 9) => 9;
        get(Query::TextureBindingRectangle) => 0, bind_texture(TextureTarget::Rectangle, 9) => 9;
        get(Query::DetailTexture2DBinding) => 0, bind_texture(TextureTarget::Detail2D, 9) => 9;
    });
    items!(list, Owner::Unit, AttribMask::POINT, {
        get_tex_env(N::CoordReplace) => false, tex_env(E::CoordReplace(true)) => true;
    });
}

fn coord_set_items(list: &mut Vec<Item>) {
    use {TexGen as G, TexGenName as N};
    const LINE: [f32; 7] = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0];
    for (&coord, plane) in Coord::ALL.iter().zip([Vec4::X, Vec4::Y, Vec4::ZERO, Vec4::ZERO]) {
        let mode = TexGenMode::ObjectDistanceToLine;
        items!(list, Owner::CoordSet, TEXTURE, {
            get_tex_gen(coord, N::Mode) => TexGenMode::EyeLinear, tex_gen(coord, G::Mode(mode)) => mode;
            get_tex_gen(coord, N::ObjectPlane) => plane, tex_gen(coord, G::ObjectPlane(COLOR)) => COLOR;
            get_tex_gen(coord, N::EyePlane) => plane, tex_gen(coord, G::EyePlane(COLOR)) => COLOR;
            get_tex_gen(coord, N::ObjectPoint) => Vec4::W, tex_gen(coord, G::ObjectPoint(COLOR)) => COLOR;
            get_tex_gen(coord, N::EyePoint) => Vec4::W, tex_gen(coord, G::EyePoint(COLOR)) => COLOR;
            get_tex_gen(coord, N::ObjectLine) => [0, 0, 0, 1, 0, 0, 1], tex_gen(coord, G::ObjectLine(LINE)) => LINE;
            get_tex_gen(coord, N::EyeLine) => [0, 0, 0, 1, 0, 0, 1], tex_gen(coord, G::EyeLine(LINE)) => LINE;
        });
    }
}

fn capability_items(list: &mut Vec<Item>) {
    use {AttribMask as M, Capability::*};
    let rows: [(Owner, AttribMask, &[Capability]); 16] = [
        (
            Owner::Unit,
            TEXTURE,
            &[Texture1D, Texture2D, Texture3D, Texture4D, TextureCubeMap, TextureRectangle, TextureColorTable],
        ),
        (Owner::CoordSet, TEXTURE, &[TextureGenS, TextureGenT, TextureGenR, TextureGenQ]),
        (Owner::CoordSet, M::EVAL, &[Map1TextureCoord1, Map2TextureCoord4]),
        (Owner::Context, TEXTURE, &[TexCombineClamp, SharedTexturePalette]),
        (Owner::Context, M::PIXEL_MODE, &[PixelTexture, PixelTexGen]),
        (Owner::Context, M::EVAL, &[AutoNormal, Map1Vertex3, Map2Color4]),
        (Owner::Context, M::COLOR_BUFFER, &[AlphaTest, Blend, ColorLogicOp, IndexLogicOp]),
        (Owner::Context, M::TRANSFORM, &[ClipPlane0, ClipPlane5, Normalize, RescaleNormal]),
        (Owner::Context, M::LIGHTING, &[Lighting, Light0, Light7, ColorMaterial]),
        (Owner::Context, M::FOG, &[Fog, ColorSum]),
        (Owner::Context, M::POLYGON, &[CullFace, PolygonSmooth, PolygonStipple, PolygonOffsetFill, PolygonOffsetLine]),
        (Owner::Context, M::POINT, &[PointSmooth, PointSprite]),
        (Owner::Context, M::LINE, &[LineSmooth, LineStipple]),
        (Owner::Context, M::MULTISAMPLE, &[SampleAlphaToCoverage, SampleAlphaToOne, SampleCoverage]),
        (Owner::Context, M::STENCIL_BUFFER, &[StencilTest, StencilTestTwoSide]),
        (Owner::Context, M::DEPTH_BUFFER, &[DepthTest]),
    ];
    for (owner, group, capabilities) in rows {
        for &capability in capabilities {
            items!(list, owner, group | M::ENABLE, { is_enabled(capability) => false, enable(capability) => true; });
            list.last_mut().unwrap().name = format!("{capability:?}");
        }
    }
    items!(list, Owner::Context, M::COLOR_BUFFER | M::ENABLE, { is_enabled(Dither) => true, disable(Dither) => false; });
}

fn context_items(list: &mut Vec<Item>) {
    use PixelFragmentSource::{CurrentRasterColor, PixelGroupColor};
    use {AttribMask as M, ColorTableParameter as C, ColorTableParameterName as N, Query as Q};
    let (owner, table) = (Owner::Context, ColorTableTarget::Texture);
    items!(list, owner, M::PIXEL_MODE, {
        get_color_table_parameter(table, N::Scale) => Vec4::ONE, color_table_parameter(table, C::Scale(COLOR)) => COLOR;
        get_color_table_parameter(table, N::Bias) => Vec4::ZERO, color_table_parameter(table, C::Bias(COLOR)) => COLOR;
        get_pixel_tex_gen_parameter(PixelTexGenParameterName::RgbSource) => PixelGroupColor,
            pixel_tex_gen(PixelTexGenMode::Rgb) => CurrentRasterColor;
        get(Q::PixelTexGenMode) => PixelTexGenMode::None,
            pixel_tex_gen_parameter(PixelTexGenParameter::AlphaSource(CurrentRasterColor)) => PixelTexGenMode::Alpha;
        get(Q::ZoomY) => 1.0, pixel_zoom(2.0, 3.0) => 3.0;
        get(Q::RedBias) => 0.0, pixel_transfer(PixelTransfer::RedBias(0.5)) => 0.5;
    });
    items!(list, owner, M::empty(), {
        get(Q::PixelMapRToRSize) => 1, pixel_map(PixelMap::RToR, &[0.0; 4]) => 4;
        get(Q::ModelviewStackDepth) => 1, push_matrix() => 2;
    });
    macro_rules! one_each {
        ($($group:ident: $query:ident => $initial:expr, $change:ident($($argument:expr),*) => $changed:expr;)+) => {$(
            items!(list, owner, M::$group, { get(Q::$query) => $initial, $change($($argument),*) => $changed; });
        )+};
    }
    one_each! {
        CURRENT: CurrentRasterPosition => Vec4::W, window_pos([3.0, 4.0, 0.5]) => [3.0, 4.0, 0.5, 1.0];
        POINT: PointSize => 1.0, point_size(3.0) => 3.0;
        POINT: PointSizeMin => 0.0, point_parameter(PointParameter::SizeMin(2.0)) => 2.0;
        LINE: LineStipplePattern => 0xFFFF, line_stipple(2, 0xF0) => 0xF0;
        POLYGON: FrontFace => Winding::Ccw, front_face(Winding::Cw) => Winding::Cw;
        POLYGON: PolygonOffsetUnits => 0.0, polygon_offset(1.0, 2.0) => 2.0;
        LIGHTING: ShadeModel => ShadeModel::Smooth, shade_model(ShadeModel::Flat) => ShadeModel::Flat;
        FOG: FogDensity => 1.0, fog(FogParameter::Density(0.5)) => 0.5;
        FOG: FogDistanceMode => FogDistanceMode::EyePlaneAbsolute,
            fog(FogParameter::DistanceMode(FogDistanceMode::EyeRadial)) => FogDistanceMode::EyeRadial;
        DEPTH_BUFFER: DepthClearValue => 1.0, clear_depth(-2.0) => 0.0;
        ACCUM_BUFFER: AccumClearValue => Vec4::ZERO, clear_accum(-COLOR) => -COLOR;
        STENCIL_BUFFER: StencilWritemask => -1, stencil_mask(5) => 5;
        STENCIL_BUFFER: ActiveStencilFace => Face::Front, active_stencil_face(Face::Back) => Face::Back;
        STENCIL_BUFFER: StencilBackFunc => CompareFunc::Always,
            stencil_func_separate(CompareFunc::Less, CompareFunc::Equal, 0, 0) => CompareFunc::Equal;
        STENCIL_BUFFER: StencilBackPassDepthFail => StencilOp::Keep,
            stencil_op_separate(Face::Back, StencilOp::Zero, StencilOp::Incr, StencilOp::Zero) => StencilOp::Incr;
        VIEWPORT: DepthRange => [0, 1], depth_range(1.0, 0.5) => [1.0, 0.5];
        TRANSFORM: MatrixMode => MatrixMode::Modelview, matrix_mode(MatrixMode::Texture) => MatrixMode::Texture;
        COLOR_BUFFER: BlendColor => Vec4::ZERO, blend_color(COLOR) => COLOR;
        HINT: FogHint => HintMode::DontCare, hint(HintTarget::Fog, HintMode::Nicest) => HintMode::Nicest;
        EVAL: Map1GridSegments => 1, map_grid1(5, [0.0, 1.0]) => 5;
        LIST: ListBase => 0, list_base(7) => 7;
        SCISSOR: ScissorBox => [0; 4], scissor(1, 2, 3, 4) => [1, 2, 3, 4];
        MULTISAMPLE: SampleCoverageValue => 1.0, sample_coverage(0.5, true) => 0.5;
    }
}

fn all_items() -> Vec<Item> {
    let mut list = Vec::new();
    TextureTarget::ALL.iter().for_each(|&target| texture_items(&mut list, target));
    for add in [function_items, unit_items, coord_set_items, capability_items, context_items] {
        add(&mut list);
    }
    list
}

/// A context whose unit selector is at 3 and whose transform selector is at 5.
fn selected() -> Result<Context> {
    let mut gl = stateful(Dialect::Arb);
    gl.select_texture(3)?;
    gl.select_texture_transform(5)?;
    Ok(gl)
}

#[test]
fn values_start_as_the_tables_say_and_read_back() -> Result {
    for item in all_items() {
        for &dialect in Dialect::ALL {
            item.expect(&mut stateful(dialect), false, dialect);
        }
        let gl = &mut selected()?;
        (item.change)(gl)?;
        item.expect(gl, true, "after the change");
    }
    Ok(())
}

#[test]
fn each_value_is_restored_by_its_groups_and_no_others() -> Result {
    for item in all_items() {
        for mask in item.groups.iter().chain([item.groups.complement()]) {
            let gl = &mut selected()?;
            gl.push_attrib(mask)?;
            (item.change)(gl)?;
            gl.pop_attrib()?;
            item.expect(gl, !item.groups.intersects(mask), mask);
        }
    }
    Ok(())
}

#[test]
fn each_value_follows_its_own_selector() -> Result {
    for item in all_items() {
        let gl = &mut selected()?;
        if let Owner::Texture(target) = item.owner {
            gl.bind_texture(target, 1)?;
        }
        (item.change)(gl)?;
        gl.select_texture(15)?;
        item.expect(gl, matches!(item.owner, Owner::Context | Owner::CoordSet), "on another unit");
        if let Owner::Texture(target) = item.owner {
            gl.bind_texture(target, 1)?;
            item.expect(gl, true, "with the same texture on another unit");
        }
        gl.select_texture(3)?;
        gl.select_texture_transform(15)?;
        item.expect(gl, item.owner != Owner::CoordSet, "on another coordinate set");
    }
    Ok(())
}

#[test]
fn changes_go_into_lists_and_queries_do_not() -> Result {
    for item in all_items() {
        let gl = &mut selected()?;
        gl.new_list(1, ListMode::Compile)?;
        (item.change)(gl)?;
        item.expect(gl, false, "while compiling");
        gl.end_list()?;
        gl.call_list(1)?;
        item.expect(gl, true, "after the call");
    }
    Ok(())
}

#[test]
fn changes_and_queries_are_refused_between_begin_and_end() -> Result {
    for item in all_items() {
        let gl = &mut stateful(Dialect::Arb);
        gl.feedback_buffer(0, FeedbackType::Xy)?;
        gl.render_mode(RenderMode::Feedback)?;
        gl.begin(Primitive::Points)?;
        assert_refused((item.change)(gl), ErrorCode::InvalidOperation);
        assert_refused((item.read)(gl), ErrorCode::InvalidOperation);
        gl.end()?;
        item.expect(gl, false, "after the refusal");
    }
    Ok(())
}

#[test]
fn pop_attrib_restores_the_textures_of_every_unit() -> Result {
    let gl = &mut stateful(Dialect::Arb);
    gl.bind_nth_texture(15, T2D, 4)?;
    gl.push_attrib(TEXTURE_AND_ENABLE)?;
    gl.active_texture(15)?;
    gl.tex_parameter(T2D, TexParameter::DetailLevel(-1))?;
    gl.bind_texture(T2D, 5)?;
    gl.tex_parameter(T2D, TexParameter::DetailLevel(-2))?;
    gl.nth_tex_combine_func(14, TexCombineFunc { op: TexCombineOp::Sub, ..Default::default() }, Default::default())?;
    gl.pop_attrib()?;
    assert_eq!(gl.get_nth_tex_combine_func(14)?[0].op, TexCombineOp::Add);
    gl.active_texture(15)?;
    assert_eq!(gl.get_tex_parameter(T2D, TexParameterName::DetailLevel)?.int(), -4);
    gl.bind_texture(T2D, 5)?;
    assert_eq!(gl.get_tex_parameter(T2D, TexParameterName::DetailLevel)?.int(), -2, "a texture that was not bound");
    Ok(())
}

#[test]
fn the_pixel_store_is_client_state_that_no_list_keeps() -> Result {
    for &name in PixelStoreName::ALL {
        let gl = &mut stateful(Dialect::Arb);
        let read = |gl: &Context| gl.get(name.token().try_into().unwrap()).unwrap().int();
        let initial =
            if matches!(name, PixelStoreName::PackAlignment | PixelStoreName::UnpackAlignment) { 4 } else { 0 };
        assert_eq!(read(gl), initial, "{name:?}");
        gl.push_client_attrib(ClientAttribMask::PIXEL_STORE)?;
        gl.push_client_attrib(ClientAttribMask::VERTEX_ARRAY)?;
        gl.push_attrib(AttribMask::all())?;
        gl.new_list(1, ListMode::Compile)?;
        gl.pixel_store(PixelStore::from_raw(name, RawValues::Ints(&[1]))?)?;
        gl.end_list()?;
        gl.pop_attrib()?;
        gl.pop_client_attrib()?;
        assert_eq!(read(gl), 1, "{name:?}");
        gl.pop_client_attrib()?;
        assert_eq!(read(gl), initial, "{name:?}");
    }
    Ok(())
}

#[test]
fn limits_reach_what_the_texts_ask_for() -> Result {
    let least = [
        (Query::MaxTextures, 8),
        (Query::MaxTextureCoordSets, 8),
        (Query::MaxCurrentTextures, 8),
        (Query::Max4DTextureSize, 32),
        (Query::MaxClipmapDepth, 10),
        (Query::MaxClipmapVirtualDepth, 16),
        (Query::MaxModelviewStackDepth, 32),
        (Query::MaxAttribStackDepth, 16),
        (Query::MaxListNesting, 64),
        (Query::MaxLights, 8),
    ];
    let gl = Context::new(plain_gpu(), Options::default());
    for (query, least) in least {
        assert!(gl.get(query)?.int() >= least, "{query:?}");
    }
    for query in [Query::PostTextureFilterBiasRange, Query::PostTextureFilterScaleRange] {
        assert!(matches!(gl.get(query)?.floats()[..], [least, most] if least <= 0.0 && most >= 1.0), "{query:?}");
    }
    assert_eq!(gl.get_tex_parameter(T2D, TexParameterName::Filter4Size)?.int(), 1025);
    assert_eq!(gl.get(Query::TexCombineNaturalClamp)?, HintMode::DontCare.into());
    Ok(())
}

#[test]
fn undefined_images_and_tables_have_their_initial_properties() -> Result {
    use TexLevelParameterName::*;
    let gl = stateful(Dialect::Arb);
    for &target in ImageTarget::ALL {
        for name in [Width, Height, Depth, Extent, Border, RedSize, IntensitySize] {
            assert_eq!(gl.get_tex_level_parameter(target, 0, name)?.int(), 0, "{target:?} {name:?}");
        }
    }
    let format = |target| gl.get_tex_level_parameter(target, 0, InternalFormat).map(|format| format.int());
    assert_eq!(format(ImageTarget::Texture2D)?, 1);
    assert_eq!(format(ImageTarget::Texture4D)?, texenv::InternalFormat::Luminance.token() as i32);
    for &target in ColorTableTarget::ALL {
        let read = |name| gl.get_color_table_parameter(target, name);
        assert_eq!(read(ColorTableParameterName::Format)?, texenv::InternalFormat::Rgba.into());
        assert_eq!(read(ColorTableParameterName::Width)?.int(), 0);
    }
    Ok(())
}
