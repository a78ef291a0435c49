//! Handing uniform values to fragments as flat varyings.
//!
//! Lavapipe gathers each uniform that a fragment shader reads anew for every lane, at the cost of some 25 instructions.
//! A flat varying costs it one, and its vertex stage reads uniforms cheaply.

use super::VALUES_GROUP;
use super::library::members;
use super::source::Source;

/// One member of a block of the values.
struct Value {
    /// Such as `stage_0.constant`.
    path: String,
    ty: &'static str,
    words: usize,
}

/// The values that a shader reads, in rows of at most four words.
#[derive(Default)]
pub struct PassedUniforms {
    rows: Vec<Vec<Value>>,
    /// How many rows are varyings. The others are read from the buffer after all.
    passed_rows: usize,
}

impl PassedUniforms {
    /// For the `blocks` of a `shader` that reads them directly, and has room for some more varyings.
    pub fn plan(shader: &str, blocks: &[(String, String)], room: usize) -> Self {
        let mut rows: Vec<Vec<Value>> = Vec::new();
        for (block, ty) in blocks {
            // An array is indexed while the shader runs, which is best done in the buffer.
            let Some(members) = members(ty) else { return Self::default() };
            let is_passed_whole = followers(shader, &format!("values.{block}")).any(|next| next != '.');
            for (member, ty) in members {
                let path = format!("{block}.{member}");
                let name = if is_passed_whole { format!(".{member}") } else { format!("values.{path}") };
                if followers(shader, &name).next().is_none() {
                    continue;
                }
                let words = ty.chars().nth(3).and_then(|count| count.to_digit(10)).unwrap_or(1) as usize;
                match rows.iter_mut().find(|row| words_of(row) + words <= 4) {
                    Some(row) => row.push(Value { path, ty, words }),
                    None => rows.push(vec![Value { path, ty, words }]),
                }
            }
        }
        Self { passed_rows: rows.len().min(room), rows }
    }

    pub fn varyings(&self) -> impl Iterator<Item = String> + use<> {
        (0..self.passed_rows).map(|row| format!("values_{row}"))
    }

    /// Declares `values`.
    pub fn declare(&self, out: &mut Source, blocks: &[(String, String)]) {
        out.uniform_buffer(VALUES_GROUP, if self.passed_rows > 0 { "buffered" } else { "values" }, "Values", blocks);
        if self.passed_rows > 0 {
            out.line("var<private> values: Values;");
        }
    }

    /// What the vertex stage gives each of the [`varyings`](Self::varyings).
    pub fn packed(&self) -> impl Iterator<Item = String> {
        self.rows[..self.passed_rows].iter().map(|row| {
            let bits = |value: &Value| {
                let ty = ["u32", "vec2u", "vec3u", "vec4u"][value.words - 1];
                format!("bitcast<{ty}>(buffered.{})", value.path)
            };
            let padding = (words_of(row)..4).map(|_| "0u".to_owned());
            format!("vec4u({})", row.iter().map(bits).chain(padding).collect::<Vec<_>>().join(", "))
        })
    }

    /// Fills `values`, at the start of the fragment stage.
    pub fn unpack(&self, out: &mut Source) {
        for (index, row) in self.rows.iter().enumerate().filter(|_| self.passed_rows > 0) {
            for (position, Value { path, ty, words }) in row.iter().enumerate() {
                let lanes = &"xyzw"[words_of(&row[..position])..][..*words];
                match index < self.passed_rows {
                    true => emit!(out, "values.{path} = bitcast<{ty}>(in.values_{index}.{lanes});"),
                    false => emit!(out, "values.{path} = buffered.{path};"),
                }
            }
        }
    }
}

fn words_of(row: &[Value]) -> usize {
    row.iter().map(|value| value.words).sum()
}

/// The character after each use of a name, but for those where it only starts a longer one.
fn followers(text: &str, name: &str) -> impl Iterator<Item = char> {
    let next = text.match_indices(name).filter_map(move |(at, name)| text[at + name.len()..].chars().next());
    next.filter(|&next| !next.is_ascii_alphanumeric() && next != '_')
}
