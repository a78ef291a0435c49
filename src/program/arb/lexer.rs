//! Tokens, with a lookahead of two.

use std::ops::RangeInclusive;

use super::{MAX_STRING_BYTES, ParseError, Parsed};

/// A longer name is refused, which also keeps messages short.
const MAX_TOKEN_BYTES: usize = 1024;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Kind {
    Word,
    Number,
    /// Punctuation, or a byte that the language does not have.
    Other,
    TooLong,
    #[default]
    End,
}

#[derive(Clone, Copy, Debug, Default)]
struct Token<'a> {
    kind: Kind,
    text: &'a str,
    start: usize,
}

pub(super) struct Lexer<'a> {
    string: &'a [u8],
    /// Where the token after `ahead` is looked for.
    position: usize,
    ahead: [Token<'a>; 2],
    /// The start of the last token that was taken.
    last: usize,
}

fn is_in_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || b"_$".contains(byte)
}

fn count_while(bytes: &[u8], matches: impl Fn(&u8) -> bool) -> usize {
    bytes.iter().take_while(|byte| matches(byte)).count()
}

fn number_length(bytes: &[u8]) -> usize {
    let digits_from = |start: usize| start + count_while(&bytes[start..], u8::is_ascii_digit);
    let mut length = digits_from(0);
    // In `0..3` the dots are a token of their own.
    if bytes[length..].starts_with(b".") && !bytes[length..].starts_with(b"..") {
        length = digits_from(length + 1);
    }
    match bytes[length..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits_from(length + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_from(length + 2),
        _ => length,
    }
}

impl<'a> Lexer<'a> {
    pub fn new(string: &'a [u8], header: &str) -> Parsed<Self> {
        let mut lexer = Self { string, position: header.len(), ahead: Default::default(), last: 0 };
        if string.len() > MAX_STRING_BYTES {
            return lexer.refuse_last(format!("the string is longer than {MAX_STRING_BYTES} bytes"));
        }
        if !string.starts_with(header.as_bytes()) {
            return lexer.refuse_last(format!("the string does not start with `{header}`"));
        }
        lexer.ahead = [lexer.scan(), lexer.scan()];
        Ok(lexer)
    }

    fn scan(&mut self) -> Token<'a> {
        let (kind, length) = loop {
            let rest = &self.string[self.position..];
            match rest {
                [b' ' | b'\t' | b'\r' | b'\n', ..] => self.position += 1,
                [b'#', ..] => self.position += count_while(rest, |byte| !b"\r\n".contains(byte)),
                [] => break (Kind::End, 0),
                [b'1'..=b'3', b'D', ..] => break (Kind::Word, count_while(rest, is_in_word)),
                [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => break (Kind::Number, number_length(rest)),
                [b'.', b'.', ..] => break (Kind::Other, 2),
                [first, ..] if is_in_word(first) => break (Kind::Word, count_while(rest, is_in_word)),
                _ => break (Kind::Other, 1),
            }
        };
        let start = self.position;
        self.position += length;
        match length > MAX_TOKEN_BYTES {
            true => Token { kind: Kind::TooLong, text: "", start },
            false => Token { kind, text: str::from_utf8(&self.string[start..self.position]).unwrap_or(""), start },
        }
    }

    fn advance(&mut self) -> &'a str {
        let [taken, next] = self.ahead;
        (self.ahead, self.last) = ([next, self.scan()], taken.start);
        taken.text
    }

    /// The text of the next token.
    pub fn peek(&self) -> &'a str {
        self.ahead[0].text
    }

    pub fn is_at_number(&self) -> bool {
        self.ahead[0].kind == Kind::Number
    }

    /// Takes the next token if it has this text.
    pub fn accept(&mut self, text: &str) -> bool {
        self.peek() == text && self.advance() == text
    }

    pub fn expect(&mut self, text: &str) -> Parsed {
        if self.accept(text) { Ok(()) } else { self.expected(&format!("`{text}`")) }
    }

    /// Takes a dot and this word, if both come next.
    pub fn accept_member(&mut self, word: &str) -> bool {
        self.ahead[1].text == word && self.accept(".") && self.accept(word)
    }

    /// Takes a dot and one of some words, if they come next, and gives what that word stands for.
    pub fn optional_member<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|(word, _)| self.accept_member(word)).map(|&(_, meaning)| meaning)
    }

    pub fn member<T: Copy>(&mut self, choices: &[(&str, T)]) -> Parsed<T> {
        if let Some(meaning) = self.optional_member(choices) {
            return Ok(meaning);
        }
        self.expect(".")?;
        let words: Vec<_> = choices.iter().map(|(word, _)| format!("`{word}`")).collect();
        self.expected(&words.join(" or "))
    }

    pub fn word(&mut self, wanted: &str) -> Parsed<&'a str> {
        if self.ahead[0].kind == Kind::Word { Ok(self.advance()) } else { self.expected(wanted) }
    }

    /// Takes a sign if there is one, and tells whether it is a minus.
    pub fn sign(&mut self) -> bool {
        !self.accept("+") && self.accept("-")
    }

    pub fn float(&mut self) -> Parsed<f32> {
        let Some(value) = self.peek().parse().ok().filter(|_| self.is_at_number()) else {
            return self.expected("a number");
        };
        self.advance();
        Ok(value)
    }

    pub fn integer(&mut self, range: RangeInclusive<usize>) -> Parsed<usize> {
        let Some(value) = self.peek().parse().ok().filter(|value| range.contains(value)) else {
            return self.expected(&format!("an integer from {} to {}", range.start(), range.end()));
        };
        self.advance();
        Ok(value)
    }

    /// `[n]` for one of `count` things, of which there are at most 256.
    pub fn index(&mut self, count: usize) -> Parsed<u8> {
        self.expect("[")?;
        let index = self.integer(0..=count - 1)?;
        self.expect("]").map(|()| index as u8)
    }

    /// As [`index`](Self::index), with 0 for none.
    pub fn optional_index(&mut self, count: usize) -> Parsed<u8> {
        if self.peek() == "[" { self.index(count) } else { Ok(0) }
    }

    /// Fails at the next token.
    pub fn expected<T>(&self, wanted: &str) -> Parsed<T> {
        let Token { kind, text, start } = self.ahead[0];
        let found = match (kind, self.string.get(start)) {
            (Kind::TooLong, _) => format!("a token of more than {MAX_TOKEN_BYTES} bytes"),
            (_, None) => "the end of the string".to_owned(),
            (_, Some(byte)) if !byte.is_ascii_graphic() => format!("the byte {byte:#04x}"),
            _ => format!("`{text}`"),
        };
        self.refuse_at(start, format!("expected {wanted}, found {found}"))
    }

    /// Fails at the token that was taken last.
    pub fn refuse_last<T>(&self, cause: impl Into<String>) -> Parsed<T> {
        self.refuse_at(self.last, cause.into())
    }

    fn refuse_at<T>(&self, position: usize, cause: String) -> Parsed<T> {
        let ends_line = |&at: &usize| matches!(self.string[at..], [b'\n', ..] | [b'\r', ..=9 | 11.., ..]);
        Err(ParseError { position, line: 1 + (0..position).filter(ends_line).count(), cause })
    }
}
