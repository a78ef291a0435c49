//! The format of `texenv.ini`, as `docs/switches.md` describes it. Users' files must keep their meaning.

pub const PREFIX: &str = "TEXENV_";

/// A line that gives a switch a value.
#[derive(Debug, PartialEq, Eq)]
pub struct Setting {
    pub line: usize,
    /// As the environment spells it.
    pub name: &'static str,
    pub value: String,
}

/// A line that is skipped.
#[derive(Debug, PartialEq, Eq)]
pub struct Fault {
    pub line: usize,
    pub reason: String,
}

/// Reads the lines that say something. `names` are the switches that there are.
pub fn parse(bytes: &[u8], names: &[&'static str]) -> Vec<Result<Setting, Fault>> {
    let (text, mut is_ours) = (decode(bytes).replace("\r\n", "\n"), true);
    let read = |(text, line): (&str, usize)| {
        let outcome = match text.trim() {
            text if text.is_empty() || text.starts_with([';', '#']) => return None,
            text if text.starts_with('[') => {
                let section = without_comment(text);
                is_ours = section.trim_matches(['[', ']', ' ', '\t']).eq_ignore_ascii_case("texenv");
                (!is_ours).then(|| Err(format!("the section {section} is unknown, so its lines are skipped too")))?
            }
            text => is_ours.then(|| assignment(text, names))?,
        };
        Some(outcome.map(|(name, value)| Setting { line, name, value }).map_err(|reason| Fault { line, reason }))
    };
    text.split(['\n', '\r']).zip(1..).filter_map(read).collect()
}

/// UTF-16 shows by its byte-order mark, or else by the side that its zeros are on.
fn decode(bytes: &[u8]) -> String {
    let pairs = bytes.as_chunks::<2>().0;
    let unit: Option<fn([u8; 2]) -> u16> = match pairs.first() {
        Some([0xFF, 0xFE] | [1..=0xFF, 0]) => Some(u16::from_le_bytes),
        Some([0xFE, 0xFF] | [0, 1..=0xFF]) => Some(u16::from_be_bytes),
        _ => None,
    };
    let text = match unit {
        Some(unit) => String::from_utf16_lossy(&pairs.iter().copied().map(unit).collect::<Vec<_>>()),
        None => String::from_utf8_lossy(bytes).into_owned(),
    };
    text.trim_start_matches('\u{FEFF}').to_owned()
}

fn assignment(text: &str, names: &[&'static str]) -> Result<(&'static str, String), String> {
    let (given, rest) = text.split_once('=').ok_or("it is not NAME = VALUE")?;
    let given = given.trim();
    let is_named =
        |name: &&str| [name, name.trim_start_matches(PREFIX)].iter().any(|it| it.eq_ignore_ascii_case(given));
    let name = names.iter().copied().find(is_named).ok_or_else(|| format!("there is no switch {given:?}"))?;
    let value = match rest.trim_start().strip_prefix('"').map(|quoted| quoted.split_once('"')) {
        None => without_comment(rest),
        Some(Some((value, after))) if without_comment(after).is_empty() => value,
        Some(Some(_)) => return Err("there is more after the closing quote".into()),
        Some(None) => return Err("the closing quote is missing".into()),
    };
    if value.contains(char::REPLACEMENT_CHARACTER) {
        return Err("it is neither UTF-8 nor UTF-16; save the file as one of them".into());
    }
    Ok((name, value.to_owned()))
}

/// A comment after a value starts with a space, since a path may hold either sign.
fn without_comment(text: &str) -> &str {
    let mut signs = text.match_indices([';', '#']).map(|(at, _)| at);
    text[..signs.find(|&at| text[..at].ends_with([' ', '\t'])).unwrap_or(text.len())].trim()
}

#[cfg(test)]
mod tests {
    use super::*;

    const NAMES: &[&str] = &["TEXENV_LOG", "TEXENV_LOG_FILE", "WGPU_BACKEND"];

    /// Each line's number, with its name and value, or with "!" and why it is skipped.
    fn read(bytes: impl AsRef<[u8]>) -> Vec<String> {
        let show = |outcome| match outcome {
            Ok(Setting { line, name, value }) => format!("{line} {name}={value}"),
            Err(Fault { line, reason }) => format!("{line} ! {reason}"),
        };
        parse(bytes.as_ref(), NAMES).into_iter().map(show).collect()
    }

    #[test]
    fn every_encoding_and_line_ending_reads_the_same() {
        for (ending, mark) in [("\n", ""), ("\r\n", ""), ("\r", ""), ("\n", "\u{FEFF}"), ("\r\n", "\u{FEFF}")] {
            let text = format!("{mark}log = 1\n\n; Größe\nlog_file = C:\\Spiele\\größe 𝄞.txt").replace('\n', ending);
            let utf16 = |bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
            for bytes in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
                assert_eq!(read(&bytes), ["1 TEXENV_LOG=1", "4 TEXENV_LOG_FILE=C:\\Spiele\\größe 𝄞.txt"], "{bytes:?}");
            }
        }
    }

    #[test]
    fn names_have_any_case_and_need_no_prefix() {
        let expected = ["2 TEXENV_LOG=On", "3 TEXENV_LOG=", "4 WGPU_BACKEND=dx12"];
        assert_eq!(read("[ TexEnv ] ; ours\n\tLoG\t=\tOn \ntexenv_log=\nwgpu_backend=dx12"), expected);
    }

    #[test]
    fn a_comment_follows_a_space_and_quotes_keep_all() {
        for (rest, value) in [("a;b#c=d", "a;b#c=d"), ("a b ; c", "a b"), (" # c", ""), ("\" a ;\" # c", " a ;")] {
            assert_eq!(read(format!("# first\nlog={rest}")), [format!("2 TEXENV_LOG={value}")]);
        }
    }

    #[test]
    fn a_bad_line_is_named_and_the_rest_is_read() {
        let text = b"log\nlgo=1\nlog=\"1\nlog=\"1\"2\nlog_file=\xE4\n; \xE4\n[other]\nlog=3\n?\n[texenv]\nlog=4";
        let lines = read(text);
        let starts = ["1 ! it is not", "2 ! there is no switch \"lgo\"", "3 ! the closing", "4 ! there is more"];
        let starts = starts.into_iter().chain(["5 ! it is neither", "7 ! the section [other]", "11 TEXENV_LOG=4"]);
        assert_eq!(lines.len(), 7, "{lines:?}");
        lines.iter().zip(starts).for_each(|(line, start)| assert!(line.starts_with(start), "{line}"));
    }

    #[test]
    fn a_file_of_nothing_sets_nothing() {
        for bytes in [&b""[..], b"\xFF\xFE", b"\xFE\xFF\0", b"\xEF\xBB\xBF", b"\r\n \n"] {
            assert_eq!(read(bytes), [""; 0]);
        }
    }
}
