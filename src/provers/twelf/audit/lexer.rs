//! Splits Twelf text into declarations, as Twelf's own lexer does.

/// The tokens of one declaration, without its final dot.
#[derive(Clone, Debug)]
pub struct Declaration<'t> {
    pub tokens: Vec<&'t str>,
    /// The line of each token, from 0.
    pub lines: Vec<usize>,
}

/// Why text is not a run of whole declarations, and on which line, from 0.
pub type Fault = (usize, &'static str);

pub fn is_identifier(token: &str) -> bool {
    token.bytes().all(in_identifier)
}

/// Whether Twelf takes an identifier that is not declared for a variable.
pub fn is_variable(token: &str) -> bool {
    token.starts_with(|first: char| first.is_ascii_uppercase() || first == '_')
}

fn in_identifier(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"_!&$^+/<=>?@~|#*`;,-\\'".contains(&byte)
}

pub fn declarations(text: &str) -> Result<Vec<Declaration<'_>>, Fault> {
    let bytes = text.as_bytes();
    let (mut found, mut tokens, mut lines) = (Vec::new(), Vec::new(), Vec::new());
    let (mut at, mut line) = (0, 0);
    let word =
        |from: usize| from + bytes[from..].iter().take_while(|it| in_identifier(**it)).count();
    while let Some(&byte) = bytes.get(at) {
        let end = match (byte, bytes.get(at + 1).copied().unwrap_or(b'\n')) {
            (b' ' | b'\t'..=b'\r', _) => {
                (at, line) = (at + 1, line + usize::from(byte == b'\n'));
                continue;
            }
            (b'%', b'{' | b'%' | b'.' | b' ' | b'\t'..=b'\r') => {
                let length = comment(&bytes[at..]).map_err(|why| (line, why))?;
                line += bytes[at..at + length].iter().filter(|it| **it == b'\n').count();
                at += length;
                continue;
            }
            (b'.', _) if tokens.is_empty() => return Err((line, "a dot ends no declaration")),
            (b'.', _) => {
                let (tokens, lines) = (std::mem::take(&mut tokens), std::mem::take(&mut lines));
                found.push(Declaration { tokens, lines });
                at += 1;
                continue;
            }
            (b':' | b'(' | b')' | b'[' | b']' | b'{' | b'}', _) => at + 1,
            (b'%', _) => word(at + 1),
            _ if in_identifier(byte) => word(at),
            _ => return Err((line, "a character has no place in a proof")),
        };
        tokens.push(&text[at..end]);
        lines.push(line);
        at = end;
    }
    match lines.first() {
        Some(line) => Err((*line, "a declaration lacks its final dot")),
        None => Ok(found),
    }
}

/// The length of the comment that `bytes` start with.
fn comment(bytes: &[u8]) -> Result<usize, &'static str> {
    let (is_block, mut depth) = (bytes.starts_with(b"%{"), 0);
    let mut at = 0;
    loop {
        at += match &bytes[at..] {
            [b'%', b'.', ..] | [4, ..] => return Err("`%.` or control-D ends the file early"),
            [] if is_block => return Err("a comment is not closed"),
            [] | [b'\n', ..] if !is_block => return Ok(at),
            [b'%', b'{', ..] if is_block => {
                depth += 1;
                2
            }
            [b'}', b'%', ..] if is_block && depth == 1 => return Ok(at + 2),
            [b'}', b'%', ..] if is_block => {
                depth -= 1;
                2
            }
            _ => 1,
        };
    }
}
