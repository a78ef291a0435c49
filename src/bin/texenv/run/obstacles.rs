//! Programs that the loader will not give the C library to.

use std::env;
use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

/// Why the program will run on the system's OpenGL, with the cure.
pub fn find(program: &OsStr) -> Option<String> {
    const SET_IDS: [(u32, &str); 2] = [(0o4000, "user"), (0o2000, "group")];
    let (path, name) = (locate(program)?, program.display());
    let machine = machine_of(&path);
    if machine.is_some() && machine != machine_of(&env::current_exe().ok()?) {
        return Some(format!(
            "{name} is for another architecture than texenv ({}), so it will not use texenv; run a build for this one",
            env::consts::ARCH
        ));
    }
    // The bits mean nothing on a script. A program that cannot be read is no script.
    let mode = path.metadata().ok().filter(|_| machine.is_some() || File::open(&path).is_err())?.permissions().mode();
    let (_, id) = SET_IDS.into_iter().find(|(bit, _)| mode & bit != 0)?;
    Some(format!(
        "{name} is set-{id}-ID, so it will not use texenv unless that {id} is your own; run a copy made with `cp`"
    ))
}

/// The file that `exec` will choose.
fn locate(program: &OsStr) -> Option<PathBuf> {
    if program.as_encoded_bytes().contains(&b'/') {
        return Some(program.into());
    }
    let is_program =
        |path: &PathBuf| path.metadata().is_ok_and(|it| it.is_file() && it.permissions().mode() & 0o111 != 0);
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(program)).find(is_program)
}

/// An ELF file's word size, byte order and processor.
fn machine_of(path: &Path) -> Option<[u8; 4]> {
    let mut header = [0; 20];
    File::open(Some(path).filter(|path| path.is_file())?).ok()?.read_exact(&mut header).ok()?;
    header.starts_with(b"\x7FELF").then_some([header[4], header[5], header[18], header[19]])
}
