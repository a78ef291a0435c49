//! The settings that a user gives in the environment or in `texenv.ini`. `docs/switches.md` describes them.

mod ini;
mod source;

use std::path::{Path, PathBuf};

use log::LevelFilter;
use source::Value;
use texenv::wgpu::Backends;
use texenv::{Dialect, GpuOptions, Options, Tier};

use crate::logger;

const NAMES: &[&str] = &[
    "TEXENV_CLAMP_TO_EDGE",
    "TEXENV_DIALECT",
    "TEXENV_DUMP_SHADERS",
    "TEXENV_EXTENSION_YEAR",
    "TEXENV_HIDE_EXTENSIONS",
    "TEXENV_LOG",
    "TEXENV_LOG_FILE",
    "TEXENV_MAX_UNITS",
    "TEXENV_SOFTWARE_PATHS",
    "TEXENV_TIER",
    "WGPU_BACKEND",
];

/// What `GL_MAX_TEXTURE_UNITS` is at most elsewhere. Programs size their arrays for it, and overrun them with more.
const UNITS_OF_OTHER_DRIVERS: u32 = 8;

/// The options of a new context.
pub fn options() -> Options {
    let mut options = Options::default();
    options.robust_buffer_access = true;
    let dialects = "arb, ext or multiple-textures";
    options.dialect = read("TEXENV_DIALECT", dialects, |text| text.parse().ok()).unwrap_or(options.dialect);
    options.tier = read("TEXENV_TIER", "auto, general or specialised", tier).unwrap_or(options.tier);
    let units = |text: &str| text.parse().ok().filter(|units| (1..=16).contains(units));
    match read("TEXENV_MAX_UNITS", "a number from 1 to 16", units) {
        Some(units) => options.max_units = units,
        None if options.dialect == Dialect::Arb => options.reported_units = UNITS_OF_OTHER_DRIVERS,
        None => {}
    }
    options.clamp_to_edge = read("TEXENV_CLAMP_TO_EDGE", "0 or 1", boolean).unwrap_or(options.clamp_to_edge);
    options.hidden_extensions = hidden_extensions();
    let year = |text: &str| text.parse().ok().filter(|year| (1992..=9999).contains(year));
    options.extension_year = read("TEXENV_EXTENSION_YEAR", "a year from 1992 on", year);
    options.shader_dump_dir = read_path("TEXENV_DUMP_SHADERS", made_folder);
    options
}

/// The options of the process's device.
pub fn gpu_options() -> GpuOptions {
    let mut options = GpuOptions::default();
    options.software_paths = read("TEXENV_SOFTWARE_PATHS", "0 or 1", boolean).unwrap_or(options.software_paths);
    let backends = |text: &str| Some(Backends::from_comma_list(text) & Backends::PRIMARY).filter(|it| !it.is_empty());
    // wgpu reads the variable by itself.
    if std::env::var_os("WGPU_BACKEND").is_none_or(|value| value.is_empty()) {
        options.backends = read("WGPU_BACKEND", "vulkan or dx12", backends).unwrap_or(options.backends);
    }
    options
}

pub fn hidden_extensions() -> Vec<String> {
    read("TEXENV_HIDE_EXTENSIONS", "names of extensions", names).unwrap_or_default()
}

pub fn apply_log() {
    let has_file = read_path("TEXENV_LOG_FILE", logger::open_file).is_some();
    source::report_bad_lines();
    let level = |text: &str| match boolean(text) {
        Some(on) => Some(if on { LevelFilter::Info } else { LevelFilter::Off }),
        None => text.parse().ok(),
    };
    let level = read("TEXENV_LOG", "0, 1, error, warn, info, debug or trace", level);
    logger::set_level(level.unwrap_or(if has_file { LevelFilter::Info } else { LevelFilter::Off }));
}

fn read<T>(name: &'static str, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
    Value::all(name).find_map(|value| {
        let parsed = value.text.to_str().map(str::trim).and_then(&parse);
        if parsed.is_none() {
            value.ignore(format_args!("use {expected}"));
        }
        parsed
    })
}

fn read_path<T>(name: &'static str, open: fn(&Path) -> std::io::Result<T>) -> Option<T> {
    Value::all(name).find_map(|value| open(&value.path()).map_err(|error| value.ignore(error)).ok())
}

fn boolean(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "1" | "true" | "yes" | "on" => Some(true),
        "0" | "false" | "no" | "off" => Some(false),
        _ => None,
    }
}

fn tier(text: &str) -> Option<Tier> {
    match text.to_ascii_lowercase().as_str() {
        "auto" => Some(Tier::Auto),
        "general" => Some(Tier::General),
        "specialised" | "specialized" => Some(Tier::Specialised),
        _ => None,
    }
}

fn names(text: &str) -> Option<Vec<String>> {
    Some(text.replace(',', " ").split_whitespace().map(String::from).collect())
}

fn made_folder(folder: &Path) -> std::io::Result<PathBuf> {
    // Games change their working directory.
    std::fs::create_dir_all(folder).and_then(|()| std::path::absolute(folder))
}
