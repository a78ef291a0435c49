//! The `TEXENV_` environment variables. `docs/switches.md` describes them.

use log::LevelFilter;
use texenv::{Dialect, Options, Tier};

use crate::logger;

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
    options.shader_dump_dir = shader_folder();
    options
}

pub fn hidden_extensions() -> Vec<String> {
    read("TEXENV_HIDE_EXTENSIONS", "names of extensions", names).unwrap_or_default()
}

pub fn apply_log() {
    let level = |text: &str| match boolean(text) {
        Some(on) => Some(if on { LevelFilter::Info } else { LevelFilter::Off }),
        None => text.parse().ok(),
    };
    let level = read("TEXENV_LOG", "0, 1, error, warn, info, debug or trace", level);
    logger::set_level(level.unwrap_or(LevelFilter::Off));
}

fn read<T>(name: &str, expected: &str, parse: impl FnOnce(&str) -> Option<T>) -> Option<T> {
    let text = std::env::var_os(name).filter(|text| !text.is_empty())?;
    let value = text.to_str().map(str::trim).and_then(parse);
    if value.is_none() {
        logger::print_once(format_args!("{name}={text:?} is ignored: use {expected}"));
    }
    value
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

fn shader_folder() -> Option<std::path::PathBuf> {
    let folder = std::env::var_os("TEXENV_DUMP_SHADERS").filter(|folder| !folder.is_empty())?;
    // Games change their working directory.
    let made = std::fs::create_dir_all(&folder).and_then(|()| std::path::absolute(&folder));
    made.map_err(|error| logger::print_once(format_args!("TEXENV_DUMP_SHADERS={folder:?} is ignored: {error}"))).ok()
}
