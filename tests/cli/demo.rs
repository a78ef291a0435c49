//! `texenv demo -o` and `texenv gallery`.

use image::{ImageFormat, imageops};

use crate::{SCENES, difference, fails_saying, frame, is_a_picture, roughness, succeeds, texenv};

#[test]
fn the_gallery_holds_every_scene_and_every_scene_moves() {
    let folder = tempfile::tempdir().unwrap();
    succeeds(texenv(&["gallery", "--size", "320x200", "-o", "gallery.png"]).current_dir(&folder));
    let gallery = image::open(folder.path().join("gallery.png")).unwrap().into_rgb8();
    let gap = (gallery.width() - 5 * 320) / 6;
    let [across, down] = [320 + gap, (gallery.height() - gap) / 2];

    for (scene, index) in SCENES.into_iter().zip(0..) {
        let [x, y] = [gap + index % 5 * across, gap + index / 5 * down];
        let tile = imageops::crop_imm(&gallery, x, y, 320, 200).to_image();
        assert!(is_a_picture(&tile), "{scene} is blank");
        assert!(roughness(&gallery, [x, y + 200, 200, 20]) > 2.0, "{scene} has no label");
        let moved = difference(&tile, &frame(scene, &["--time", "3"]));
        assert!(moved > 0.5, "{scene} stands still");
    }
}

#[test]
fn a_frame_is_repeatable() {
    assert!(frame("texcombine", &["--time", "1.5"]) == frame("texcombine", &["--time", "1.5"]));
}

#[test]
fn detail_roughens_the_right_half() {
    let picture = frame("detail", &[]);
    let [without, with] = [10, 170].map(|x| roughness(&picture, [x, 150, 140, 50]));
    assert!(with > 4.0 * without, "{with} against {without}");
}

#[test]
fn the_four_filters_give_four_pictures() {
    let picture = frame("filters", &[]);
    let panel = |index: u32| imageops::crop_imm(&picture, 80 * index + 4, 40, 72, 150).to_image();
    for index in 1..4 {
        let change = difference(&panel(0), &panel(index));
        assert!((0.5..40.0).contains(&change), "panel {index} differs from linear by {change}");
    }
}

#[test]
fn the_name_of_the_output_chooses_its_format() {
    let folder = tempfile::tempdir().unwrap();
    for (name, format) in [("a.JPG", ImageFormat::Jpeg), ("a.bmp", ImageFormat::Bmp), ("a", ImageFormat::Png)] {
        succeeds(texenv(&["demo", "filters", "--size", "33x1", "-o", name]).current_dir(&folder));
        let bytes = std::fs::read(folder.path().join(name)).unwrap();
        let picture = image::load_from_memory_with_format(&bytes, format).unwrap();
        assert_eq!([picture.width(), picture.height()], [33, 1]);
    }
}

#[test]
fn the_printed_shaders_are_valid_wgsl() {
    let folder = tempfile::tempdir().unwrap();
    let printed = succeeds(texenv(&["demo", "texcombine", "--wgsl", "-o", "out.png"]).current_dir(&folder));
    let shaders: Vec<_> = printed.split("// ======== ").skip(1).collect();
    assert!(shaders.len() >= 2, "the knot and its backdrop each have a shader");
    for shader in shaders {
        let module = naga::front::wgsl::parse_str(shader.split_once('\n').unwrap().1).unwrap();
        assert_eq!(module.entry_points.len(), 2);
    }
}

#[test]
fn the_help_names_every_scene() {
    let help = succeeds(&mut texenv(&["demo", "--help"]));
    assert!(SCENES.iter().all(|scene| help.contains(scene)), "{help}");
}

#[test]
fn each_mistake_gets_its_cause_and_cure() {
    let folder = tempfile::tempdir().unwrap();
    let cases: [(&[&str], &[&str]); 9] = [
        (&["demo", "teapot"], &["teapot", "lightmap", "filters"]),
        (&["demo", "filters"], &["display", "-o"]),
        (&["demo", "--size", "0x10"], &["0x10", "960x600"]),
        (&["demo", "--size", "big"], &["big", "960x600"]),
        (&["demo", "--size", "99999x99999", "-o", "a.png"], &["99999", "--size"]),
        (&["demo", "--time", "NaN"], &["NaN", "seconds"]),
        (&["demo", "-o", "a.gif"], &["a.gif", ".png"]),
        (&["demo", "filters", "-o", "nowhere/a.png"], &["nowhere/a.png", "create"]),
        (&["gallery", "--size", "9000x9000", "-o", "a.png"], &["too large", "--size"]),
    ];
    for (arguments, words) in cases {
        fails_saying(texenv(arguments).current_dir(&folder), words);
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0, "a failure leaves no file");
}
