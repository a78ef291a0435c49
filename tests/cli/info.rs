//! `texenv info`, and the choice of adapter.

use crate::{fails_saying, succeeds, texenv};

#[test]
fn info_prints_the_adapter_the_limits_and_the_extensions() {
    let report = succeeds(&mut texenv(&["info"]));
    let adapter = report.lines().find_map(|line| line.trim().strip_prefix("name")).unwrap().trim();
    assert_eq!(succeeds(texenv(&["info"]).env("WGPU_ADAPTER_NAME", adapter)), report);
    for expected in ["texture units", "4D texture", "GL_ARB_multitexture", "GL_SGIS_texture4D"] {
        assert!(report.contains(expected), "{expected} is not in {report}");
    }
}

#[test]
fn the_dialect_chooses_the_extensions() {
    let report = succeeds(&mut texenv(&["info", "--dialect", "ext"]));
    assert!(report.contains("GL_EXT_multitexture") && !report.contains("GL_ARB_multitexture"), "{report}");
}

#[test]
fn no_adapter_is_one_sentence() {
    for arguments in [&["info"][..], &["demo", "-o", "unwritten.png"], &["gallery", "-o", "unwritten.png"]] {
        fails_saying(texenv(arguments).env("WGPU_ADAPTER_NAME", "no such card"), &["WGPU_ADAPTER_NAME"]);
    }
    fails_saying(texenv(&["info"]).env("WGPU_BACKEND", "gl"), &["WGPU_BACKEND"]);
}

#[cfg(target_os = "linux")]
#[test]
fn no_driver_says_what_to_install() {
    let mut command = texenv(&["info"]);
    command.env_remove("WGPU_BACKEND").env_remove("WGPU_ADAPTER_NAME");
    command.env("VK_DRIVER_FILES", "missing.json").env("VK_ICD_FILENAMES", "missing.json");
    fails_saying(&mut command, &["mesa-vulkan-drivers"]);
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    succeeds(texenv(&["info"]).stdout(writer));
}
