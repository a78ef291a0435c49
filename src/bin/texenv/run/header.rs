//! What a program's file says about the processor that it is for.

use std::env;
use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

/// An ELF file's word size, byte order and processor.
type Machine = [u8; 4];

pub const X86: Machine = [1, 1, 3, 0];

pub fn is_for_32_bit_x86(program: &OsStr) -> bool {
    locate(program).and_then(|path| machine_of(&path)) == Some(X86)
}

/// The file that `exec` will choose.
pub fn locate(program: &OsStr) -> Option<PathBuf> {
    if program.as_encoded_bytes().contains(&b'/') {
        return Some(program.into());
    }
    let is_program = |path: &PathBuf| {
        let metadata = path.metadata().ok().filter(|it| it.is_file());
        #[cfg(unix)]
        let metadata = metadata.filter(|it| std::os::unix::fs::MetadataExt::mode(it) & 0o111 != 0);
        metadata.is_some()
    };
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(program)).find(is_program)
}

pub fn machine_of(path: &Path) -> Option<Machine> {
    let mut header = [0; 20];
    File::open(Some(path).filter(|path| path.is_file())?).ok()?.read_exact(&mut header).ok()?;
    header.starts_with(b"\x7FELF").then_some([header[4], header[5], header[18], header[19]])
}
