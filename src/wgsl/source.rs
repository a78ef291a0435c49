//! Writing indented lines.

/// Adds a formatted line to a [`Source`].
macro_rules! emit {
    ($out:expr, $($format:tt)+) => {
        $out.line(&format!($($format)+))
    };
}

#[derive(Default)]
pub struct Source {
    text: String,
    depth: usize,
}

impl Source {
    /// Indents by the braces that end and start lines, and sets what they enclose at the top level apart.
    pub fn line(&mut self, line: &str) {
        let (opens, closes) = (line.ends_with('{'), line.starts_with('}'));
        self.depth -= usize::from(closes);
        let follows_its_heading = self.text.lines().next_back().is_some_and(|last| last.is_empty() || is_heading(last));
        if self.depth == 0 && (opens || is_heading(line)) && !follows_its_heading && !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text.extend(std::iter::repeat_n("    ", self.depth).chain([line, "\n"]));
        self.depth += usize::from(opens);
        if closes && self.depth == 0 {
            self.text.push('\n');
        }
    }

    pub fn uniform_buffer(
        &mut self,
        group: u32,
        name: &str,
        type_name: &str,
        members: &[(String, impl std::fmt::Display)],
    ) {
        emit!(self, "struct {type_name} {{");
        members.iter().for_each(|(member, ty)| emit!(self, "{member}: {ty},"));
        self.line("}");
        emit!(self, "@group({group}) @binding(0) var<uniform> {name}: {type_name};");
    }

    pub fn into_text(self) -> String {
        self.text
    }
}

fn is_heading(line: &str) -> bool {
    matches!(line, "@vertex" | "@fragment") || line.starts_with("// Unit")
}
