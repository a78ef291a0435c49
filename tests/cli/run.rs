//! `texenv run`, with an empty file in the library's place.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::{fails_saying, succeeds};

/// A folder with the program and a library at the given places.
struct Layout {
    root: TempDir,
    binary: PathBuf,
}

impl Layout {
    fn new(binary_folder: &str, library_folder: &str) -> Self {
        let root = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
        let [binary_folder, library_folder] = [binary_folder, library_folder].map(|name| root.path().join(name));
        fs::create_dir_all(&binary_folder).unwrap();
        fs::create_dir_all(&library_folder).unwrap();
        fs::write(library_folder.join("libGL.so.1"), "").unwrap();
        let binary = binary_folder.join("texenv");
        // A copy could still be open for writing in another test's child, and so refuse to run.
        fs::hard_link(env!("CARGO_BIN_EXE_texenv"), &binary).unwrap();
        Self { root, binary }
    }

    fn run(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(&self.binary);
        command
            .arg("run")
            .args(arguments)
            .env_remove("LD_LIBRARY_PATH")
            .env_remove("TEXENV_DIALECT")
            .env_remove("DISPLAY");
        command
    }
}

#[test]
fn the_library_is_found_in_a_checkout_beside_the_program_and_in_a_prefix() {
    for (binary, library) in [("target/release", "target/lib"), ("flat", "flat"), ("bin", "lib/texenv")] {
        let layout = Layout::new(binary, library);
        let path = succeeds(&mut layout.run(&["--", "printenv", "LD_LIBRARY_PATH"]));
        assert_eq!(Path::new(path.trim_end()), layout.root.path().join(library).canonicalize().unwrap());
    }
}

#[test]
fn the_library_of_the_system_is_not_taken_for_ours() {
    fails_saying(&mut Layout::new("bin", "lib").run(&["--", "true"]), &["libGL.so.1", "make install"]);
    fails_saying(&mut Layout::new("target/release", "elsewhere").run(&["--", "true"]), &["libGL.so.1", "make lib"]);
}

#[test]
fn the_program_gets_its_arguments_and_gives_its_status() {
    let layout = Layout::new("bin", "bin");
    let script = r#"echo "$TEXENV_DIALECT ${LD_LIBRARY_PATH#*:} $1"; exit 7"#;
    let mut command = layout.run(&["--dialect", "ext", "--", "sh", "-c", script, "sh", "--help"]);
    let output = command.env("LD_LIBRARY_PATH", "/opt/game").output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "ext /opt/game --help\n");
    assert_eq!(output.status.code(), Some(7));
}

#[test]
fn each_mistake_gets_its_cause_and_cure() {
    let layout = Layout::new("bin", "bin");
    fails_saying(&mut layout.run(&["--", "./no-such-game"]), &["no-such-game", "install"]);
    fails_saying(&mut layout.run(&["--dialect", "sgis", "--", "true"]), &["sgis", "multiple-textures"]);
}

#[test]
fn the_vendors_route_is_taken_where_it_serves_or_is_asked_for() {
    let layout = Layout::new("bin", "bin");
    let is_vendor = |flags: &[&str]| {
        let script = ["--", "sh", "-c", "echo $__GLX_VENDOR_LIBRARY_NAME $__EGL_VENDOR_LIBRARY_FILENAMES"];
        let printed = succeeds(layout.run(flags).args(script).env("__EGL_VENDOR_LIBRARY_FILENAMES", "/other.json"));
        printed.starts_with("texenv ") && printed.ends_with("/vendor/texenv.json:/other.json\n")
    };
    fails_saying(&mut layout.run(&["--route", "vendor", "--", "true"]), &["libGLX_texenv.so.0", "make lib"]);
    let vendor = layout.root.path().join("bin/vendor");
    fs::create_dir_all(vendor.join("bridge")).unwrap();
    fs::write(vendor.join("libGLX_texenv.so.0"), "").unwrap();
    assert!(!is_vendor(&[]) && is_vendor(&["--route", "vendor"]), "the system has no libglvnd");
    for name in ["libGL_system.so.1", "libEGL.so"] {
        fs::write(vendor.join("bridge").join(name), "").unwrap();
    }
    assert!(is_vendor(&[]) && !is_vendor(&["--route", "drop-in"]) && !is_vendor(&["--dialect", "ext"]));
}

#[cfg(target_arch = "x86_64")]
#[test]
fn both_libraries_are_offered_and_a_32_bit_program_is_told_when_it_has_none() {
    let layout = Layout::new("bin", "bin");
    let (game, usual) = (layout.root.path().join("game"), layout.root.path().join("bin").canonicalize().unwrap());
    fs::write(&game, b"\x7FELF\x01\x01\x01\0\0\0\0\0\0\0\0\0\x02\0\x03\0").unwrap();
    let is_told = || {
        let stderr = layout.run(&["--"]).arg(&game).output().unwrap().stderr;
        String::from_utf8_lossy(&stderr).contains("will not use texenv; run `make lib32`")
    };
    assert!(is_told());
    fs::create_dir(usual.join("32")).unwrap();
    fs::write(usual.join("32/libGL.so.1"), "").unwrap();
    assert!(!is_told());
    let path = succeeds(&mut layout.run(&["--", "printenv", "LD_LIBRARY_PATH"]));
    assert_eq!(path, format!("{0}:{0}/32\n", usual.display()));
}

#[test]
fn a_program_that_cannot_get_the_library_is_pointed_out() {
    let layout = Layout::new("bin", "bin");
    let native = fs::read("/bin/true").unwrap();
    let foreign = [&native[..18], &[0xF3, 0xFF], &native[20..]].concat();
    let cases =
        [(&native, 0o755, None), (&native, 0o2755, Some("set-group-ID")), (&foreign, 0o755, Some("architecture"))];
    for (index, (bytes, mode, word)) in cases.into_iter().enumerate() {
        let name = format!("game{index}");
        let path = layout.root.path().join(&name);
        fs::write(&path, bytes).unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(mode)).unwrap();
        let stderr = layout.run(&["--", &name]).env("PATH", layout.root.path()).output().unwrap().stderr;
        let stderr = String::from_utf8_lossy(&stderr);
        let warning = stderr.lines().find(|line| line.contains("will not use texenv"));
        assert_eq!(warning.map(|line| line.contains(word.unwrap_or_default())), word.map(|_| true), "{stderr}");
    }
}
