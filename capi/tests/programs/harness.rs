//! Builds C programs against the library, and runs them.

use std::collections::BTreeSet;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::{LazyLock, Mutex, PoisonError};

/// A folder of this run's own, with the library in `lib`.
pub static SCRATCH: LazyLock<PathBuf> = LazyLock::new(|| {
    // nextest gives each test a process of its own.
    let run = std::env::var("NEXTEST_TEST_NAME").unwrap_or_default();
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("capi").join(run);
    // Cargo leaves the library of a test build beside the test.
    let test = std::env::current_exe().unwrap();
    let mut link = Command::new(source("link.sh"));
    succeed(link.env("CARGO_TARGET_DIR", test.ancestors().nth(2).unwrap()).arg(scratch.join("lib")).arg("deps"));
    scratch
});

pub fn source(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub struct Printed {
    pub stdout: String,
    pub stderr: String,
}

impl Printed {
    /// The library's lines. The Vulkan loader has some of its own.
    pub fn log(&self) -> Vec<&str> {
        self.stderr.lines().filter(|line| line.starts_with("texenv: ")).collect()
    }
}

pub fn succeed(command: &mut Command) -> Printed {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?} cannot start: {error}"));
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert!(output.status.success() && !stderr.contains("panicked"), "{command:?}: {}\n{stderr}", output.status);
    Printed { stdout, stderr }
}

/// The command that runs a C file on the library.
pub fn program(file: &Path) -> Command {
    launcher(&built(file))
}

/// The program that a C file makes.
pub fn built(file: &Path) -> PathBuf {
    static BUILT: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    let (lib, binary) = (SCRATCH.join("lib"), SCRATCH.join(file.file_stem().unwrap()));
    let mut built = BUILT.lock().unwrap_or_else(PoisonError::into_inner);
    if !built.contains(&binary) {
        let mut cc = Command::new("cc");
        cc.args(["-Wall", "-Wextra", "-Werror", "-pthread", "-I"]).arg(source("include")).arg(file);
        succeed(cc.arg("-o").arg(&binary).arg("-L").arg(&lib).args(["-lGL", "-lEGL", "-lX11", "-lm"]));
        built.insert(binary.clone());
    }
    binary
}

/// The command that runs a program on the library, with no display and no switches.
pub fn launcher(binary: &Path) -> Command {
    let mut command = Command::new("timeout");
    command.arg("120").arg(binary).env("LD_LIBRARY_PATH", SCRATCH.join("lib")).env("LD_BIND_NOW", "1");
    let is_switch = |name: &str| name.starts_with("TEXENV_") || ["DISPLAY", "EGL_PLATFORM"].contains(&name);
    for (name, _) in std::env::vars_os().filter(|(name, _)| name.to_str().is_some_and(is_switch)) {
        command.env_remove(name);
    }
    command
}

/// The command that runs one case of a file in `tests/c`.
pub fn case(file: &str, name: &str) -> Command {
    let mut command = program(&source(&format!("tests/c/{file}.c")));
    command.arg(name);
    command
}

/// Sends a program through libglvnd, as `texenv run` does.
pub fn as_vendor(command: &mut Command) -> &mut Command {
    let vendor = SCRATCH.join("lib/vendor");
    assert!(vendor.join("bridge").is_dir(), "install libgl1 and libegl1");
    command.env("LD_LIBRARY_PATH", std::env::join_paths([&vendor, &vendor.join("bridge")]).unwrap());
    command.env("__GLX_VENDOR_LIBRARY_NAME", "texenv").env("__EGL_VENDOR_LIBRARY_FILENAMES", vendor.join("texenv.json"))
}

/// Runs a command with an X server of its own.
pub fn succeed_on_x11(command: &mut Command, server_options: &[&str]) -> Printed {
    struct Server(Child);
    impl Drop for Server {
        fn drop(&mut self) {
            // Unlike `kill`'s signal, this one lets the server remove its socket.
            Command::new("sh").arg("-c").arg(format!("kill {}", self.0.id())).status().ok();
            self.0.wait().ok();
        }
    }
    let mut xvfb = Command::new("Xvfb");
    xvfb.args(["-displayfd", "1", "-screen", "0", "256x256x24", "-nolisten", "tcp", "-noreset"]).args(server_options);
    let mut server = Server(xvfb.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("install xvfb"));
    let number = BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap();
    succeed(command.env("DISPLAY", format!(":{number}")))
}
