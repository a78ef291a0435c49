//! Reads the table of commands, whose first lines describe its syntax.

use std::collections::BTreeMap;

use crate::Result;

#[derive(Clone)]
pub struct Row {
    /// The function of `gl::dispatch` that runs the command.
    pub section: String,
    pub parameters: Vec<String>,
    pub expression: String,
}

/// The row of each command, by its C name.
pub fn parse(text: &str) -> Result<BTreeMap<String, Row>> {
    let mut rows = BTreeMap::new();
    let mut section = "";
    let joined = text.replace("\n    ", " ");
    for line in joined.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        if line.starts_with('[') {
            section = line.trim_matches(['[', ']']);
            continue;
        }
        let malformed = || format!("`{line}` is not `Name(parameters) => expression`");
        let (head, expression) = line.split_once("=>").ok_or_else(malformed)?;
        let (pattern, parameters) = head.trim().trim_end_matches(')').split_once('(').ok_or_else(malformed)?;
        let parameters = parameters.split(',').map(str::trim).filter(|name| !name.is_empty()).map(Into::into).collect();
        let row = Row { section: section.into(), parameters, expression: expression.trim().into() };
        for name in expand(pattern) {
            if rows.insert(format!("gl{name}"), row.clone()).is_some() {
                return Err(format!("{name} is in the table twice").into());
            }
        }
    }
    Ok(rows)
}

/// Expands braces as a shell does.
fn expand(pattern: &str) -> Vec<String> {
    let Some((head, (choices, tail))) = pattern.split_once('{').and_then(|(a, b)| Some((a, b.split_once('}')?))) else {
        return vec![pattern.into()];
    };
    choices.split(',').flat_map(|choice| expand(&format!("{head}{choice}{tail}"))).collect()
}
