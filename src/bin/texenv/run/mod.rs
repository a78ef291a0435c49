//! Becoming another process: `texenv run`, which starts a program on the C library.

mod header;
#[cfg(unix)]
mod obstacles;
mod routes;

use std::env;
use std::ffi::{OsStr, OsString};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, anyhow, ensure};
pub use routes::Route;
use texenv::Dialect;

const LIBRARY: &str = "libGL.so.1";
/// The folder of the library for 32-bit x86, inside that of the usual one.
const FOLDER_32: &str = "32";
const DIALECT: &str = "TEXENV_DIALECT";

/// Becomes the program, so that its signals and exit status are the caller's own. Returns only if that fails.
pub fn run(program: &OsStr, arguments: &[OsString], dialect: Option<Dialect>, route: Option<Route>) -> Result<()> {
    ensure!(!cfg!(windows), "Windows needs no launcher; copy opengl32.dll into the folder of the program");
    let (mut command, usual) = (Command::new(program), library_folder()?);
    let narrow = Some(usual.join(FOLDER_32)).filter(|folder| folder.join(LIBRARY).is_file());
    // The loader passes over a library of the wrong kind. So it is offered both, and a script can start either kind.
    let mut folders: Vec<_> = [usual].into_iter().chain(narrow).collect();
    #[cfg(unix)]
    obstacles::find(program, folders.len() > 1).inspect(|obstacle| crate::tell(obstacle));
    if header::is_for_32_bit_x86(program) {
        folders.reverse();
    }
    command.args(arguments).envs(dialect.map(|dialect| (DIALECT, dialect.name())));
    let dialect = dialect.or_else(|| env::var(DIALECT).ok()?.trim().parse().ok()).unwrap_or_default();
    route.unwrap_or_else(|| Route::best(&folders[0], dialect)).apply(&folders, &mut command)?;
    let name = program.display();
    Err(match become_program(&mut command).kind() {
        ErrorKind::NotFound => anyhow!("the program {name} was not found; install it or give its path"),
        ErrorKind::Unsupported => anyhow!("the C library works only on Linux; use the Rust library on this system"),
        kind => anyhow!("the program {name} cannot be started ({kind}); check that it is an executable file"),
    })
}

/// Outside a desktop session Mesa, looking for Wayland, prints two lines that start with "error:" and mean nothing.
/// Any value of the variable spares the user them, and only a new process can be given one safely.
pub fn restart_with_runtime_folder() {
    const VARIABLE: &str = "XDG_RUNTIME_DIR";
    if cfg!(target_os = "linux")
        && env::var_os(VARIABLE).is_none()
        && let Ok(binary) = env::current_exe()
    {
        // If this fails, so be it: the lines do no harm.
        become_program(Command::new(binary).args(env::args_os().skip(1)).env(VARIABLE, "/dev/null"));
    }
}

#[cfg(unix)]
fn become_program(command: &mut Command) -> io::Error {
    std::os::unix::process::CommandExt::exec(command)
}

#[cfg(not(unix))]
fn become_program(_: &mut Command) -> io::Error {
    ErrorKind::Unsupported.into()
}

fn library_folder() -> Result<PathBuf> {
    let binary = env::current_exe().and_then(|path| path.canonicalize());
    let binary = binary.map_err(|error| anyhow!("texenv cannot find its own path ({error}); mount /proc"))?;
    let beside = binary.parent().unwrap_or(&binary);
    let lib = beside.with_file_name("lib");
    // A plain `lib` is ours only in Cargo's target folder. Beside a `bin` it holds the system's libGL.
    let in_checkout = beside.ends_with("release") || beside.ends_with("debug");
    let expected = if in_checkout { lib } else { lib.join("texenv") };
    let found = [beside, &expected].into_iter().find(|folder| folder.join(LIBRARY).is_file());
    found.map(Path::to_owned).ok_or_else(|| {
        let cure = if in_checkout { "make lib" } else { "make install PREFIX=DIR" };
        let [beside, expected] = [beside, &expected].map(Path::display);
        anyhow!("the C library {LIBRARY} is in neither {beside} nor {expected}; run `{cure}` in a checkout of texenv")
    })
}
