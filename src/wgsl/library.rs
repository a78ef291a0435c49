//! Appends to a shader the functions of `shaders/` that it uses, and no others.
//!
//! A name that ends in `_N` is a template: a use of `tap_3` brings in `tap_N` with every `_N` turned into `_3`.

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};

macro_rules! shader_files {
    ($($name:literal),+) => {
        [$(include_str!(concat!("../../shaders/", $name, ".wgsl"))),+]
    };
}

/// Each function, struct and constant with its comment, by name.
static ITEMS: LazyLock<FxHashMap<String, String>> = LazyLock::new(|| {
    let files = shader_files!(
        "clipmap",
        "combine",
        "cube",
        "enhance",
        "fragment",
        "lighting",
        "lod",
        "post",
        "program",
        "srgb",
        "taps",
        "texgen",
        "texture4d",
        "vertex",
        "wrap"
    );
    let items = files.into_iter().flat_map(split_items).chain(crate::key::declarations());
    items.filter_map(|item| Some((declared_name(&item)?.to_owned(), item))).collect()
});

fn split_items(file: &str) -> Vec<String> {
    let mut items = vec![String::new()];
    for line in file.lines().filter(|line| !line.starts_with("//!")) {
        if let Some(item) = items.last_mut().filter(|item| !(item.is_empty() && line.is_empty())) {
            item.extend([line, "\n"]);
        }
        if line == "}" || line.starts_with("const ") {
            items.push(String::new());
        }
    }
    items
}

fn declared_name(item: &str) -> Option<&str> {
    words(item).nth(1)
}

/// The identifiers outside comments, but for members and parameters: those after a dot or before a colon.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let code = text.lines().filter_map(|line| line.split("//").next());
    let paths = code.flat_map(|line| line.split(|c: char| !c.is_ascii_alphanumeric() && !"_.:".contains(c)));
    paths.filter_map(|path| path.split('.').next()).filter(|word| !word.is_empty() && !word.ends_with(':'))
}

fn find(name: &str) -> Option<String> {
    match name.rsplit_once('_') {
        Some((stem, unit)) if unit.parse::<u32>().is_ok() => {
            Some(ITEMS.get(&format!("{stem}_N"))?.replace("_N", &format!("_{unit}")))
        }
        _ => ITEMS.get(name).cloned(),
    }
}

/// The name and the type of each member of a struct, or `None` for any other type.
pub fn members(ty: &str) -> Option<impl Iterator<Item = (&'static str, &'static str)> + use<>> {
    let code = ITEMS.get(ty)?.lines().filter_map(|line| line.split("//").next());
    Some(code.filter_map(|line| line.trim().strip_suffix(',')?.split_once(": ")))
}

pub fn link(mut shader: String) -> String {
    let mut seen = FxHashSet::default();
    let mut unread = shader.clone();
    while !unread.is_empty() {
        let used: Vec<_> = words(&unread).filter(|&word| seen.insert(word.to_owned())).filter_map(find).collect();
        unread = used.iter().flat_map(|item| [item, "\n"]).collect();
        shader += &unread;
    }
    shader.truncate(shader.trim_end().len());
    shader + "\n"
}
