//! The manual's picture: a fixed-function ribbon that winds among Bevy's meshes, one of which wears a GL canvas.

use std::f32::consts::TAU;
use std::fs::{self, File};
use std::path::Path;

use bevy::camera::Hdr;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy_texenv::texenv::combine::{Combiner, PREVIOUS, TEXTURE};
use bevy_texenv::texenv::{self, Capability, Light, LightModel, Primitive};
use bevy_texenv::{Gl, GlCanvas, GlDrawing};

use crate::stage::Stage;

const TO_SUN: Vec3 = Vec3::new(0.4, 0.8, 0.5);

fn sunburst(gl: &mut Gl<'_>) -> texenv::Result {
    gl.begin(Primitive::Triangles)?;
    for ray in 0..24_u8 {
        gl.color3([1.0, 0.95, 0.8]);
        gl.vertex2([0.0, 0.0]);
        gl.color3(if ray % 2 == 0 { [0.9, 0.2, 0.1] } else { [1.0, 0.75, 0.2] });
        for edge in [ray, ray + 1] {
            gl.vertex2((1.5 * Vec2::from_angle(TAU * f32::from(edge) / 24.0)).to_array());
        }
    }
    gl.end()
}

fn ribbon(gl: &mut Gl<'_>, pattern: &Handle<Image>) -> texenv::Result {
    if gl.bind_image(pattern)? {
        gl.enable(Capability::Texture2D)?;
    }
    gl.tex_env_combine(Combiner::new(2.0 * TEXTURE * PREVIOUS, PREVIOUS))?;
    gl.light(0, Light::position(TO_SUN.extend(0.0).to_array()))?;
    gl.light_model(LightModel::TwoSide(true))?;
    gl.light_model(LightModel::ambient([0.9, 0.9, 0.9, 1.0]))?;
    [Capability::Lighting, Capability::Light0].into_iter().try_for_each(|on| gl.enable(on))?;
    gl.begin(Primitive::QuadStrip)?;
    for step in 0..=240_u8 {
        let along = f32::from(step) / 240.0;
        let (sin, cos) = (2.5 * TAU * along).sin_cos();
        gl.normal([sin, 0.0, cos]);
        for across in [1.0, 0.0] {
            gl.tex_coord2([40.0 * along, across]);
            gl.vertex3([0.95 * sin - 1.0, 0.05 + 1.9 * along + 0.36 * across, 0.95 * cos]);
        }
    }
    gl.end()
}

pub fn write_picture(stage: &mut Stage) {
    stage.resize(768, 448);
    let pattern: Handle<Image> = stage.add(Image::new_target_texture(256, 256, TextureFormat::Rgba8UnormSrgb, None));
    stage.world().spawn(GlCanvas::new(pattern.clone(), sunburst));

    let matte = |base_color| StandardMaterial { base_color, perceptual_roughness: 0.45, ..default() };
    let printed = StandardMaterial { base_color_texture: Some(pattern.clone()), ..matte(Color::WHITE) };
    let turned = Quat::from_rotation_y(0.6);
    stage.mesh(Cylinder::new(3.2, 0.1), matte(Color::srgb(0.35, 0.4, 0.5)), Transform::from_xyz(0.0, -0.05, 0.0));
    stage.mesh(Capsule3d::new(0.6, 1.3), matte(Color::srgb(0.1, 0.55, 0.65)), Transform::from_xyz(-1.0, 1.25, 0.0));
    stage.mesh(Cuboid::from_length(1.3), printed, Transform::from_xyz(0.9, 0.65, 0.7).with_rotation(turned));
    let sun = DirectionalLight { illuminance: 3000.0, ..default() };
    stage.world().spawn((sun, Transform::from_translation(TO_SUN).looking_at(Vec3::ZERO, Vec3::Y)));
    let eye = Transform::from_xyz(0.0, 2.8, 5.2).looking_at(Vec3::new(0.0, 0.95, 0.0), Vec3::Y);
    stage.camera((eye, Hdr, Msaa::Sample4, GlDrawing::new(move |gl| ribbon(gl, &pattern))));

    let picture = stage.photograph();
    let is_warm = |pixel: &&[u8; 4]| pixel[0] / 2 > pixel[2];
    let left_half = picture.bytes.as_chunks().0.chunks(768).flat_map(|row| &row[..330]);
    assert!(left_half.filter(is_warm).count() > 5000, "the ribbon is missing");

    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../target");
    fs::create_dir_all(&folder).unwrap();
    let mut file = png::Encoder::new(File::create(folder.join("bevy.png")).unwrap(), picture.size.x, picture.size.y);
    file.set_color(png::ColorType::Rgba);
    file.write_header().unwrap().write_image_data(&picture.bytes).unwrap();
}
