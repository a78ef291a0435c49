//! `--texture`: the user's own images.

use std::fs;
use std::io::Cursor;

use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageEncoder, ImageFormat, Rgb, RgbImage, imageops};

use crate::{SCENES, difference, fails_saying, frame, texenv};

/// Greys that every format can hold, with no symmetry.
fn ramp(width: u32, height: u32) -> RgbImage {
    RgbImage::from_fn(width, height, |x, y| Rgb([(40 + 50 * x / width + 150 * y / height) as u8; 3]))
}

fn encode(picture: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn palette_png(picture: &RgbImage) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, picture.width(), picture.height());
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette((0..=255).rev().flat_map(|grey| [grey; 3]).collect::<Vec<u8>>());
    let indices: Vec<_> = picture.pixels().map(|pixel| 255 - pixel[0]).collect();
    encoder.write_header().unwrap().write_image_data(&indices).unwrap();
    bytes
}

/// A JPEG as a camera on its side takes it.
fn sideways_jpeg(picture: &RgbImage) -> Vec<u8> {
    const TURN_CLOCKWISE: &[u8] = b"II*\0\x08\0\0\0\x01\0\x12\x01\x03\0\x01\0\0\0\x06\0\0\0\0\0\0\0";
    let mut bytes = Vec::new();
    let mut encoder = JpegEncoder::new(&mut bytes);
    encoder.set_exif_metadata(TURN_CLOCKWISE.to_vec()).unwrap();
    encoder.encode_image(&imageops::rotate270(picture)).unwrap();
    bytes
}

/// A frame with images in it, from files whose names say nothing true of their formats.
fn frame_with(scene: &str, files: &[&[u8]]) -> RgbImage {
    let folder = tempfile::tempdir().unwrap();
    let option = |(index, bytes): (usize, &&[u8])| {
        let path = folder.path().join(format!("{index}.jpg"));
        fs::write(&path, bytes).unwrap();
        format!("--texture={}", path.display())
    };
    let options: Vec<_> = files.iter().enumerate().map(option).collect();
    frame(scene, &options.iter().map(String::as_str).collect::<Vec<_>>())
}

#[test]
fn every_format_gives_the_same_picture() {
    let picture = ramp(75, 51);
    let any = DynamicImage::from(picture.clone());
    let expected = frame_with("filters", &[&encode(picture.clone(), ImageFormat::Png)]);
    let files = [
        ("16-bit PNG", encode(any.to_rgba16(), ImageFormat::Png)),
        ("grey PNG", encode(any.to_luma8(), ImageFormat::Png)),
        ("palette PNG", palette_png(&picture)),
        ("JPEG", encode(picture.clone(), ImageFormat::Jpeg)),
        ("turned JPEG", sideways_jpeg(&picture)),
        ("TGA", encode(picture.clone(), ImageFormat::Tga)),
        ("BMP", encode(picture, ImageFormat::Bmp)),
    ];
    for (kind, file) in files {
        let change = difference(&frame_with("filters", &[&file]), &expected);
        assert!(change < 1.5, "a {kind} differs by {change}");
    }
}

#[test]
fn an_image_stands_upright() {
    let picture = frame_with("lut4d", &[&encode(ramp(64, 40), ImageFormat::Png)]);
    assert!(picture.get_pixel(120, 10)[1] + 50 < picture.get_pixel(120, 130)[1]);
}

#[test]
fn every_scene_shows_images_of_any_size() {
    let flat = |width, height, color| encode(RgbImage::from_pixel(width, height, Rgb(color)), ImageFormat::Png);
    let [dot, thread] = [flat(1, 1, [255, 0, 0]), flat(40_000, 3, [0, 255, 0])];
    for scene in SCENES {
        let change = difference(&frame_with(scene, &[&dot, &thread]), &frame_with(scene, &[&thread, &dot]));
        assert!(change > 3.0, "{scene} changes by only {change}");
    }
}

#[test]
fn a_bad_image_gets_its_cause_and_cure() {
    let folder = tempfile::tempdir().unwrap();
    let [png, jpeg, tga] = [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Tga].map(|f| encode(ramp(64, 64), f));
    let vast_tga = [&tga[..12], &[0xFF; 4], &tga[16..]].concat();
    let files: [(&str, &[u8], &str); 6] = [
        ("empty.png", b"", "convert"),
        ("prose.png", b"Once upon a time there was no image here.", "convert"),
        ("cut.png", &png[..png.len() / 2], "damaged"),
        ("cut.jpg", &jpeg[..jpeg.len() - 40], "damaged"),
        ("cut.tga", &tga[..40], "damaged"),
        ("vast.tga", &vast_tga, "damaged"),
    ];
    let demo = |name| texenv(&["demo", "-o", "out.png", "--texture", name]);
    for (name, bytes, word) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
        fails_saying(demo(name).current_dir(&folder), &[name, word]);
    }
    fails_saying(demo("absent.png").current_dir(&folder), &["absent.png", "does not exist", "--texture"]);
    fails_saying(demo(".").current_dir(&folder), &["cannot be read", "--texture"]);
}
