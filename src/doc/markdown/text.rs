//! Rules, equations and derivations, laid out in a fixed-width font.

use super::markup::code_block;
use crate::doc::derivation::Tree;
use crate::doc::names::{self, Atom};
use crate::doc::page::{Judgment, Row, Rows, Rule};
use obligato_core::typeset::Phrase;

/// About what GitHub shows without scrolling.
const WIDTH: usize = 100;

/// A left side that is wider than this gets a line of its own.
const WIDEST_LEFT: usize = 44;

fn length(text: &str) -> usize {
    text.chars().count()
}

/// `phrase` in lines of `room` characters, broken at the outermost places that make it fit.
fn wrapped(phrase: &Phrase, room: usize) -> Vec<String> {
    let atoms = names::atoms(phrase);
    let (mut lines, mut line) = (Vec::new(), String::new());
    for (at, atom) in atoms.iter().enumerate() {
        if let Atom::Break(depth) = atom {
            let until = |it: &&Atom| !matches!(it, Atom::Break(other) if other <= depth);
            let next: usize = atoms[at + 1..]
                .iter()
                .take_while(until)
                .take(room)
                .map(|it| length(it.text()))
                .sum();
            if length(&line) + 1 + next > room && length(&line) > room / 4 {
                lines.push(std::mem::replace(&mut line, " ".repeat((2 * depth).clamp(2, 12))));
                continue;
            }
        }
        line.push_str(atom.text());
    }
    lines.push(line);
    lines
}

pub fn rows(rows: &Rows) -> String {
    let lefts = rows.rows.iter().map(|row| length(&names::plain(&row.left)));
    let left_width = lefts.filter(|width| *width <= WIDEST_LEFT).max().unwrap_or(4);
    let sign_width = rows.rows.iter().map(|row| length(row.sign)).max().unwrap_or(0);
    let indent = left_width + sign_width + 2;
    let lay_out = |row: &Row| {
        let mut lines = wrapped(&row.left, WIDTH);
        let left = lines.pop_if(|it| length(it) <= left_width).unwrap_or_default();
        let mut head = format!("{left:left_width$} {:>sign_width$} ", row.sign);
        for part in wrapped(&row.right, WIDTH - indent) {
            lines.push(std::mem::replace(&mut head, " ".repeat(indent)) + &part);
        }
        lines
    };
    let mut laid: Vec<Vec<String>> = rows.rows.iter().map(lay_out).collect();
    let noted = laid.iter().zip(&rows.rows).filter(|(_, row)| !row.note.is_empty());
    let ends = noted.filter_map(|(lines, _)| lines.last()).map(|line| length(line));
    let column = ends.filter(|end| *end <= WIDTH * 3 / 5).max().unwrap_or(indent) + 4;
    for (lines, row) in laid.iter_mut().zip(&rows.rows) {
        annotate(lines, &row.note.plain(), column);
    }
    let lines = laid.concat();
    let margin =
        lines.iter().map(|line| line.len() - line.trim_start_matches(' ').len()).min().unwrap_or(0);
    code_block(&lines.iter().map(|line| line[margin..].trim_end()).collect::<Vec<_>>().join("\n"))
}

/// Sets `note` from `column` on, beside the last of `lines` if there is room.
fn annotate(lines: &mut Vec<String>, note: &str, column: usize) {
    let mut is_first = true;
    for word in note.split_whitespace() {
        match lines.last_mut() {
            Some(line) if is_first && length(line) + 2 <= column => {
                *line = format!("{line:column$}{word}")
            }
            Some(line) if !is_first && length(line) + length(word) < WIDTH => {
                *line += &format!(" {word}")
            }
            _ => lines.push(format!("{:column$}{word}", "")),
        }
        is_first = false;
    }
}

pub fn form(judgment: &Judgment) -> String {
    let mut lines = wrapped(&judgment.form, WIDTH);
    let column = lines.last().map_or(0, |line| length(line) + 8).min(WIDTH / 2);
    annotate(&mut lines, &names::plain(&judgment.parameters), column);
    code_block(&lines.join("\n"))
}

/// A rule, with its name at the bar. A statement with no premises needs neither.
pub fn rule(rule: &Rule, is_named: bool) -> String {
    let room = WIDTH
        .saturating_sub(if is_named { length(&rule.label.text) + 1 } else { 0 })
        .max(WIDTH / 2);
    let line = |premises: &[Phrase]| match premises {
        [only] => wrapped(only, room),
        _ => vec![premises.iter().map(names::plain).collect::<Vec<_>>().join("    ")],
    };
    let above: Vec<Vec<String>> = rule.lines(room).into_iter().map(line).collect();
    let below = wrapped(&rule.conclusion, room);
    let widest = |lines: &[String]| lines.iter().map(|it| length(it)).max().unwrap_or(0);
    let width = above.iter().chain([&below]).map(|it| widest(it)).max().unwrap_or(0);
    let centred = |lines: &Vec<String>| {
        let margin = " ".repeat((width - widest(lines)) / 2);
        lines.iter().map(|line| format!("{margin}{line}\n")).collect::<String>()
    };
    let bar = match (is_named, above.is_empty()) {
        (true, _) => format!("{} {}\n", "─".repeat(width), rule.label.text),
        (false, false) => "─".repeat(width) + "\n",
        (false, true) => String::new(),
    };
    code_block(&(above.iter().map(centred).collect::<String>() + &bar + &centred(&below)))
}

/// A derivation as an outline: each conclusion, then its premises.
pub fn outline(tree: &Tree) -> String {
    fn add(tree: &Tree, first: &str, rest: &str, lines: &mut Vec<String>) {
        let label = tree.rule.as_ref().map(|(it, _)| format!("[{}] ", it.text)).unwrap_or_default();
        let room = WIDTH.saturating_sub(length(first) + length(&label)).max(WIDTH / 2);
        let mut head = format!("{first}{label}");
        let stem = if tree.premises.is_empty() { "" } else { "│" };
        for part in wrapped(&tree.conclusion, room) {
            lines.push(
                std::mem::replace(&mut head, format!("{rest}{stem:0$}", length(&label))) + &part,
            );
        }
        for (index, premise) in tree.premises.iter().enumerate() {
            let (branch, trunk) =
                if index + 1 == tree.premises.len() { ("└ ", "  ") } else { ("├ ", "│ ") };
            add(premise, &format!("{rest}{branch}"), &format!("{rest}{trunk}"), lines);
        }
    }
    let mut lines = Vec::new();
    add(tree, "", "", &mut lines);
    code_block(&lines.join("\n"))
}
