//! Where a switch gets its value: from the environment, or else from `texenv.ini` beside the program.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use super::NAMES;
use super::ini::{self, Fault, Setting};
use crate::logger;

static INI: LazyLock<Ini> = LazyLock::new(|| Ini::beside_the_program().unwrap_or_default());

#[derive(Default)]
struct Ini {
    path: PathBuf,
    settings: Vec<Setting>,
    /// Kept for later, since one of the settings may say where they are to be told.
    complaints: Vec<String>,
}

impl Ini {
    const MAX_BYTES: u64 = 64 << 10;

    fn beside_the_program() -> Option<Self> {
        let mut ini = Self { path: std::env::current_exe().ok()?.with_file_name("texenv.ini"), ..Self::default() };
        let path = ini.path.display();
        match Self::read(&ini.path) {
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => ini.complaints.push(format!("{path} is ignored: {error}")),
            Ok(bytes) => ini::parse(&bytes, NAMES).into_iter().for_each(|line| match line {
                Ok(setting) => ini.settings.push(setting),
                Err(Fault { line, reason }) => ini.complaints.push(format!("{path}, line {line} is ignored: {reason}")),
            }),
        }
        Some(ini)
    }

    fn read(path: &Path) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        match File::open(path)?.take(Self::MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 {
            0..=Self::MAX_BYTES => Ok(bytes),
            _ => Err(io::Error::other("it is longer than 64 KiB")),
        }
    }
}

pub fn report_bad_lines() {
    INI.complaints.iter().for_each(logger::print_once);
}

/// What a switch has been given.
pub struct Value {
    name: &'static str,
    pub text: OsString,
    /// `None` in the environment.
    line: Option<usize>,
}

impl Value {
    /// The values of a switch, the one that counts first. The others stand in if it is bad.
    pub fn all(name: &'static str) -> impl Iterator<Item = Self> {
        let variable = std::env::var_os(name).filter(|text| !text.is_empty());
        let lines = INI.settings.iter().rev().filter(move |setting| setting.name == name);
        let lines = lines.take_while(|setting| !setting.value.is_empty());
        let of_line = move |setting: &Setting| Self { name, text: (&setting.value).into(), line: Some(setting.line) };
        variable.map(|text| Self { name, text, line: None }).into_iter().chain(lines.map(of_line))
    }

    /// A relative path in the file starts at the file's folder.
    pub fn path(&self) -> PathBuf {
        INI.path.parent().filter(|_| self.line.is_some()).unwrap_or(Path::new("")).join(&self.text)
    }

    /// Tells the user that the value is bad.
    pub fn ignore(&self, reason: impl std::fmt::Display) {
        let place = self.line.map(|line| format!("{}, line {line}: ", INI.path.display())).unwrap_or_default();
        logger::print_once(format_args!("{place}{}={:?} is ignored: {reason}", self.name, self.text));
    }
}
