//! Text that stays text in Markdown.

use crate::doc::names;
use crate::doc::page::Cell;
use crate::doc::prose::{Content, Paragraph, Prose, Run, encoded};
use obligato_core::typeset::Phrase;

/// `text`, with nothing in it that is markup within a line or a cell of a table.
pub fn escaped(text: &str) -> String {
    let characters: Vec<char> = text.chars().collect();
    let is_letter = |at: Option<usize>| {
        at.and_then(|at| characters.get(at)).is_some_and(|it| it.is_alphanumeric())
    };
    let escape = |(at, character): (usize, &char)| match character {
        '<' => "&lt;".to_owned(),
        '>' => "&gt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '_' if is_letter(at.checked_sub(1)) && is_letter(Some(at + 1)) => "_".to_owned(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '$' | '~' | '#' => format!("\\{character}"),
        _ if character.is_control() => " ".to_owned(),
        _ => character.to_string(),
    };
    characters.iter().enumerate().map(escape).collect()
}

/// A run of backticks that is at least `least` long, and longer than any in `text`.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

pub fn code_block(text: &str) -> String {
    let fence = fence(text, 3);
    format!("{fence}text\n{}\n{fence}", text.trim_end())
}

fn code(text: &str, in_table: bool) -> String {
    // In a table a `|` ends the cell, even in code, and what a `\` before it does varies.
    if in_table && text.contains('|') {
        return format!("<code>{}</code>", escaped(text).replace("\\|", "&#124;"));
    }
    let (fence, pad) = (fence(text, 1), if text.contains('`') { " " } else { "" });
    format!("{fence}{pad}{text}{pad}{fence}")
}

/// A formula in a table.
pub fn formula(phrase: &Phrase) -> String {
    code(&names::plain(phrase), true)
}

/// An element in a table.
pub fn element(phrase: &Phrase) -> String {
    escaped(&names::plain(phrase))
}

pub fn cell(cell: &Cell) -> String {
    let text = cell.value.as_ref().map_or("—".to_owned(), element);
    if cell.is_marked { format!("**⟦{text}⟧**") } else { text }
}

/// The label of a node of a Mermaid graph.
pub fn label(phrase: &Phrase) -> String {
    let encode = |it: char| match it.is_alphanumeric() || !it.is_ascii() || " ,()".contains(it) {
        true => it.to_string(),
        false => format!("#{};", u32::from(it)),
    };
    names::plain(phrase).chars().map(encode).collect()
}

fn runs(runs: &[Run], in_table: bool) -> String {
    let run = |Run { content, manner }: &Run| {
        let mut text = match content {
            Content::Text(text) => escaped(text),
            Content::Code(text) => code(text, in_table),
            Content::Math(phrase) => code(&names::plain(phrase), in_table),
        };
        let stars = "*".repeat(usize::from(manner.emphasis) + 2 * usize::from(manner.strong));
        // Stars count only when they touch what they enclose.
        if !stars.is_empty() && !text.trim().is_empty() {
            text = text.replacen(text.trim(), &format!("{stars}{}{stars}", text.trim()), 1);
        }
        match &manner.link {
            Some(address) => format!("[{text}]({})", encoded(address)),
            None => text,
        }
    };
    // A `!` before a link would make it an image.
    let join = |all: String, next: String| match all.strip_suffix('!') {
        Some(before) if next.starts_with('[') => format!("{before}\\!{next}"),
        _ => all + &next,
    };
    runs.iter().map(run).fold(String::new(), join)
}

/// `prose` on one line, which may be in a table.
pub fn line(prose: &Prose) -> String {
    runs(&prose.runs(), true)
}

pub fn prose(prose: &Prose) -> String {
    let mut out = String::new();
    let mut after_item = false;
    for paragraph in &prose.0 {
        let is_item = matches!(paragraph, Paragraph::Item { .. });
        if !out.is_empty() {
            out.push_str(if is_item && after_item { "\n" } else { "\n\n" });
        }
        after_item = is_item;
        out += &match paragraph {
            Paragraph::Plain(parts) => opening(&runs(parts, false)),
            Paragraph::Code(text) => code_block(text),
            Paragraph::Item { depth, number, runs: parts } => {
                let marker = number.map_or("-".to_owned(), |number| format!("{number}."));
                format!("{}{marker} {}", "    ".repeat(*depth), opening(&runs(parts, false)))
            }
        };
    }
    out
}

/// `text` where it starts a line, at which more characters are markup.
fn opening(text: &str) -> String {
    let text = text.trim();
    let rest = text.trim_start_matches(|it: char| it.is_ascii_digit());
    let marks = if rest.len() < text.len() { ['.', ')'] } else { ['-', '+'] };
    match rest.starts_with(marks) {
        true => format!("{}\\{rest}", &text[..text.len() - rest.len()]),
        false => text.to_owned(),
    }
}
