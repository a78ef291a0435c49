//! The library's lines on stderr, or in the log file.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::sync::OnceLock;

use log::{Level, LevelFilter, Log, Metadata, Record};
use texenv::ErrorCode;

use crate::system::Global;

static FILE: OnceLock<File> = OnceLock::new();

struct Logger;

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        // wgpu's warnings are about the driver, and would bury those about the program.
        metadata.target().starts_with("texenv")
            || metadata.level() == Level::Error
            || log::max_level() == LevelFilter::Trace
    }

    fn log(&self, record: &Record<'_>) {
        if self.enabled(record.metadata()) {
            print(record.args());
        }
    }

    fn flush(&self) {}
}

/// Sets how much is logged. A program written in Rust has a `log` crate of its own, which this leaves alone.
pub fn set_level(level: LevelFilter) {
    log::set_logger(&Logger).ok();
    log::set_max_level(level);
}

/// Sends all later lines to the end of a file, which other processes may write to as well. The first file stays.
pub fn open_file(path: &Path) -> std::io::Result<()> {
    if FILE.get().is_none() {
        let opened = File::options().create(true).append(true).open(path)?;
        if FILE.set(opened).is_ok() {
            let (program, process) = (std::env::current_exe().unwrap_or_default(), std::process::id());
            print(format_args!("version {} in {}, process {process}", env!("CARGO_PKG_VERSION"), program.display()));
        }
    }
    Ok(())
}

pub fn is_on() -> bool {
    log::max_level() >= LevelFilter::Warn
}

/// Writes one line in one piece. A closed stderr is no reason to fail.
pub fn print(message: impl Display) {
    let line = format!("texenv: {message}\n");
    // Every context, window and call meets a lost device, and each would tell of it in its own words.
    if line.contains(&ErrorCode::DeviceLost.to_string()) {
        return print_loss();
    }
    if FILE.get().is_none_or(|mut file| file.write_all(line.as_bytes()).is_err()) {
        std::io::stderr().write_all(line.as_bytes()).ok();
        #[cfg(windows)]
        tell_debugger(&line);
    }
}

/// A program that is started from an icon has no stderr.
#[cfg(windows)]
fn tell_debugger(line: &str) {
    let text: Vec<u16> = line.encode_utf16().chain([0]).collect();
    // SAFETY: the text ends with a zero.
    unsafe { windows_sys::Win32::System::Diagnostics::Debug::OutputDebugStringW(text.as_ptr()) };
}

pub fn print_loss() {
    print_once("the graphics device is lost, so nothing more is drawn; start the program again");
}

/// Tells the user something that matters even with logging off, unless it has been told.
pub fn print_once(message: impl Display) {
    static TOLD: Global<BTreeSet<String>> = Global::new(BTreeSet::new());
    let message = message.to_string();
    let is_new = TOLD.lock().insert(message.clone());
    if is_new {
        print(message);
    }
}

/// Like [`print_once`], but only with logging on.
pub fn warn_once(message: impl Display) {
    if is_on() {
        print_once(message);
    }
}
