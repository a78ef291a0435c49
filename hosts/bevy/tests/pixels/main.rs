//! The plugin in a running Bevy. All cases share one app, since a process can set Bevy up only once.

mod showcase;
mod stage;

use bevy::asset::RenderAssetUsages;
use bevy::camera::{Hdr, Viewport};
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use bevy_texenv::texenv::{
    self, Capability, ImageTarget, InternalFormat, MagFilter, MinFilter, Pixels, Primitive, TexParameter, TextureTarget,
};
use bevy_texenv::{Gl, GlCanvas, GlDrawing};

use crate::stage::{Picture, Stage};

// Colours that a missing or a doubled sRGB conversion would spoil.
const AMBER: [u8; 3] = [204, 102, 51];
const TEAL: [u8; 3] = [40, 150, 160];
const NIGHT: [u8; 3] = [20, 24, 40];

fn color([red, green, blue]: [u8; 3]) -> Color {
    Color::srgb_u8(red, green, blue)
}

fn unlit(base_color: Color, base_color_texture: Option<Handle<Image>>) -> StandardMaterial {
    StandardMaterial { base_color, base_color_texture, unlit: true, cull_mode: None, ..default() }
}

/// Looks at the origin along z, from the front or from behind.
fn eye(z: f32) -> Transform {
    Transform::from_xyz(0.0, 0.0, z).looking_at(Vec3::ZERO, Vec3::Y)
}

/// An amber strip above the x axis that passes through z = 0: in front of it on the left, and behind on the right.
fn slanted_strip() -> GlDrawing {
    GlDrawing::new(|gl| {
        gl.color3(AMBER.map(|channel| f32::from(channel) / 255.0));
        gl.vertex_array(&[[-3.0, 0.0, 1.0], [3.0, 0.0, -1.0], [3.0, 1.0, -1.0], [-3.0, 1.0, 1.0]])?;
        gl.draw_arrays(Primitive::Quads, 0, 4)
    })
}

/// A teal wall of Bevy's at z = 0, which reaches a little higher and lower than the strip.
fn wall(stage: &mut Stage, alpha_mode: AlphaMode) {
    let material = StandardMaterial { alpha_mode, ..unlit(color(TEAL), None) };
    stage.mesh(Rectangle::new(20.0, 2.6), material, Transform::default());
}

/// Holds the part of a picture between two shares of its width against the strip and the wall.
/// The strip is nearer on the viewer's left from either side.
#[track_caller]
fn assert_strip(picture: &Picture, [left, right]: [f32; 2], what: &str) {
    let across = |share: f32| left.lerp(right, share);
    picture.assert_at([across(0.4), 0.4], AMBER, &format!("{what}, GL in front"));
    picture.assert_at([across(0.6), 0.4], TEAL, &format!("{what}, Bevy in front"));
    picture.assert_at([across(0.4), 0.6], TEAL, &format!("{what}, below the strip"));
    picture.assert_at([across(0.4), 0.05], NIGHT, &format!("{what}, above the wall"));
}

fn each_hides_the_other(stage: &mut Stage) {
    wall(stage, AlphaMode::Opaque);
    let camera = stage.camera((eye(5.0), slanted_strip()));
    for (hdr, msaa) in [(false, Msaa::Off), (false, Msaa::Sample4), (true, Msaa::Off), (true, Msaa::Sample4)] {
        let mut camera = stage.world().entity_mut(camera);
        if hdr {
            camera.insert((msaa, Hdr))
        } else {
            camera.insert(msaa)
        };
        assert_strip(&stage.photograph(), [0.0, 1.0], &format!("HDR {hdr}, {msaa:?}"));
    }
    for (width, height) in [(192, 100), (64, 33)] {
        stage.resize(width, height);
        assert_strip(&stage.photograph(), [0.0, 1.0], &format!("{width}x{height}"));
    }
    stage.world().entity_mut(camera).remove::<GlDrawing>();
    stage.photograph().assert_at([0.4, 0.4], TEAL, "without the drawing");
}

/// Bevy draws these after GL, so this shows that GL wrote its depth.
fn gl_hides_transparent_meshes(stage: &mut Stage) {
    wall(stage, AlphaMode::Blend);
    stage.camera((eye(5.0), slanted_strip(), Msaa::Off));
    assert_strip(&stage.photograph(), [0.0, 1.0], "a blended wall");
}

fn two_cameras_have_their_own_matrices_and_viewports(stage: &mut Stage) {
    stage.resize(128, 80);
    wall(stage, AlphaMode::Opaque);
    let strip = slanted_strip();
    for (order, z) in [(0, 5.0), (1, -5.0)] {
        let physical_position = UVec2::new(64 * order as u32, 0);
        let viewport = Some(Viewport { physical_position, physical_size: UVec2::new(64, 64), ..default() });
        stage.camera((Camera { order, viewport, ..default() }, eye(z), strip.clone(), Msaa::Off));
    }
    let mut picture = stage.photograph();
    picture.size.y = 64;
    assert_strip(&picture, [0.0, 0.5], "the first camera");
    assert_strip(&picture, [0.5, 1.0], "the second camera");
}

const NEAREST: [TexParameter; 2] =
    [TexParameter::MinFilter(MinFilter::Nearest), TexParameter::MagFilter(MagFilter::Nearest)];

fn two_rows(first: [u8; 3], second: [u8; 3]) -> [[u8; 4]; 2] {
    [first, second].map(|[red, green, blue]| [red, green, blue, 255])
}

fn image_of(rows: [[u8; 4]; 2]) -> Image {
    let size = Extent3d { width: 1, height: 2, depth_or_array_layers: 1 };
    Image::new(size, TextureDimension::D2, rows.concat(), TextureFormat::Rgba8UnormSrgb, RenderAssetUsages::default())
}

/// Covers the middle of the view with the bound texture, with t = 0 at the top.
fn textured_square(gl: &mut Gl<'_>) -> texenv::Result {
    NEAREST.into_iter().try_for_each(|filter| gl.tex_parameter(TextureTarget::Texture2D, filter))?;
    gl.enable(Capability::Texture2D)?;
    gl.vertex_array(&[[-2, 2], [2, 2], [2, -2], [-2, -2]])?;
    gl.tex_coord_array(0, &[[0, 0], [1, 0], [1, 1], [0, 1]])?;
    gl.draw_arrays(Primitive::Quads, 0, 4)
}

#[track_caller]
fn assert_rows(stage: &mut Stage, first: [u8; 3], second: [u8; 3], what: &str) {
    let picture = stage.photograph();
    picture.assert_at([0.5, 0.2], first, what);
    picture.assert_at([0.5, 0.8], second, what);
}

fn an_image_is_a_gl_texture(stage: &mut Stage) {
    let image: Handle<Image> = stage.add(image_of(two_rows(AMBER, TEAL)));
    let id = image.id();
    let drawing = GlDrawing::new(move |gl| if gl.bind_image(id)? { textured_square(gl) } else { Ok(()) });
    stage.camera((eye(5.0), drawing, Msaa::Off));
    assert_rows(stage, AMBER, TEAL, "Bevy's image");

    let mut wider = image_of(two_rows(TEAL, AMBER));
    wider.texture_descriptor.size.width = 2;
    wider.data = Some([two_rows(TEAL, TEAL), two_rows(AMBER, AMBER)].concat().concat());
    stage.world().resource_mut::<Assets<Image>>().insert(id, wider).unwrap();
    assert_rows(stage, TEAL, AMBER, "the replaced image");
    drop(image);
    assert_rows(stage, NIGHT, NIGHT, "the dropped image");
}

fn a_gl_texture_is_an_image(stage: &mut Stage) {
    const NAME: u32 = 1000;
    let image: Handle<Image> = stage.add(Image::new_target_texture(8, 8, TextureFormat::Rgba8UnormSrgb, None));
    stage.world().spawn(GlCanvas::of_texture(image.clone(), NAME));
    stage.mesh(Rectangle::new(4.0, 4.0), unlit(Color::WHITE, Some(image)), Transform::default());
    let define = GlDrawing::new(|gl| {
        gl.bind_texture(TextureTarget::Texture2D, NAME)?;
        NEAREST.into_iter().try_for_each(|filter| gl.tex_parameter(TextureTarget::Texture2D, filter))?;
        let rows = two_rows(TEAL, AMBER);
        gl.tex_image_2d(ImageTarget::Texture2D, 0, InternalFormat::Rgba8, [1, 2], 0, Pixels::rgba8(&rows))
    });
    stage.camera((eye(5.0), define, Msaa::Off));
    assert_rows(stage, TEAL, AMBER, "GL's texture");
}

fn a_refused_command_spoils_no_later_frame(stage: &mut Stage) {
    wall(stage, AlphaMode::Opaque);
    let broken = GlDrawing::new(|gl| gl.begin(Primitive::Quads).and_then(|()| gl.load_identity()));
    let camera = stage.camera((eye(5.0), broken, Msaa::Off));
    stage.photograph().assert_at([0.4, 0.4], TEAL, "the broken drawing");
    stage.world().entity_mut(camera).insert(slanted_strip());
    assert_strip(&stage.photograph(), [0.0, 1.0], "the mended drawing");
}

#[test]
fn gl_and_bevy_draw_one_picture() {
    let stage = &mut Stage::new();
    stage.world().insert_resource(ClearColor(color(NIGHT)));
    for case in [
        each_hides_the_other,
        gl_hides_transparent_meshes,
        two_cameras_have_their_own_matrices_and_viewports,
        an_image_is_a_gl_texture,
        a_gl_texture_is_an_image,
        a_refused_command_spoils_no_later_frame,
        showcase::write_picture,
    ] {
        stage.resize(64, 64);
        case(stage);
        stage.clear();
    }
}
