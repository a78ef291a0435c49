//! The `texenv` program, as a user meets it.

#![cfg(feature = "cli")]

mod check;
mod demo;
mod info;
#[cfg(target_os = "linux")]
mod run;
mod textures;
#[cfg(target_os = "linux")]
mod window;

use std::collections::HashSet;
use std::process::Command;

use image::RgbImage;

const SCENES: [&str; 10] =
    ["lightmap", "combine", "texcombine", "detail", "lut4d", "clipmap", "shadow", "mirror", "filters", "water"];

/// The program with these arguments and no display.
fn texenv(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_texenv"));
    command.args(arguments).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    command
}

/// Standard output, after success.
#[track_caller]
fn succeeds(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?} failed: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Asserts a failure that says one line, with each of these words in it.
#[track_caller]
fn fails_saying(command: &mut Command, words: &[&str]) {
    let output = command.output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(1), "{complaint}");
    let lines: Vec<_> = complaint.lines().collect();
    assert!(lines.len() == 1 && lines[0].starts_with("texenv: "), "{complaint}");
    for word in words {
        assert!(lines[0].contains(word), "{word:?} is not in {complaint:?}");
    }
}

/// One small frame of a scene.
#[track_caller]
fn frame(scene: &str, options: &[&str]) -> RgbImage {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("frame.png");
    succeeds(texenv(&["demo", scene, "--size", "320x200", "-o"]).arg(&path).args(options));
    image::open(path).unwrap().into_rgb8()
}

/// Whether there is more to see than flat colours or a gradient.
fn is_a_picture(picture: &RgbImage) -> bool {
    picture.pixels().collect::<HashSet<_>>().len() > 1000
}

/// The mean difference between two pictures, in 0..255.
fn difference(one: &RgbImage, other: &RgbImage) -> f64 {
    assert_eq!(one.dimensions(), other.dimensions());
    one.iter().zip(other.iter()).map(|(one, other)| f64::from(one.abs_diff(*other))).sum::<f64>() / one.len() as f64
}

/// The mean difference between each pixel and its right neighbour in a rectangle.
fn roughness(picture: &RgbImage, [x, y, width, height]: [u32; 4]) -> f64 {
    let part = |x| image::imageops::crop_imm(picture, x, y, width, height).to_image();
    difference(&part(x), &part(x + 1))
}
