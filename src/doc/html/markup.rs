//! Formulas, prose and derivations as HTML.

use crate::doc::build::anchors;
use crate::doc::derivation::Tree;
use crate::doc::names::Name;
use crate::doc::page::{Block, Page};
use crate::doc::prose::{Content, Paragraph, Prose, Run, encoded};
use askama::filters::Safe;
use obligato_core::ir::Calculus;
use obligato_core::typeset::{Fragment, Phrase, Role};
use rustc_hash::FxHashSet;

/// A subterm with at most so many characters stays on one line: on a phone, and on a wide screen.
const UNBROKEN: [(usize, &str); 2] = [(22, "short"), (52, "medium")];

#[derive(Default)]
pub struct Markup<'a> {
    calculus: Option<&'a Calculus>,
    /// The anchors of the page's definitions.
    defined: FxHashSet<&'a str>,
}

/// Where a fragment stands.
#[derive(Clone, Copy)]
struct Within<'p> {
    arguments: &'p [Phrase],
    /// The definition of the notation whose own text this is.
    anchor: Option<&'p str>,
    /// How many of [`UNBROKEN`] no enclosing subterm has claimed.
    unclaimed: usize,
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

impl<'a> Markup<'a> {
    pub fn new(page: &'a Page) -> Self {
        let mut defined: FxHashSet<&str> = page.entries.iter().map(|it| &*it.anchor).collect();
        for block in page.blocks() {
            match block {
                Block::Rows(it) => {
                    defined.extend(it.rows.iter().flat_map(|row| &row.defines).map(|it| &*it.0))
                }
                Block::Judgment(it) => defined.extend(it.rules.iter().map(|rule| &*rule.anchor)),
                _ => {}
            }
        }
        Self { calculus: Some(page.calculus), defined }
    }

    pub fn math(&self, phrase: &Phrase) -> Safe<String> {
        let mut out = String::from("<span class=\"math\">");
        let within = Within { arguments: &[], anchor: None, unclaimed: UNBROKEN.len() };
        self.phrase(phrase, within, &mut out);
        Safe(out + "</span>")
    }

    fn phrase(&self, phrase: &Phrase, within: Within, out: &mut String) {
        for fragment in &phrase.0 {
            match fragment {
                Fragment::Token(role, text) => out.push_str(&token(*role, text, within.anchor)),
                Fragment::Space => out.push(' '),
                // A no-break space is wider than a space in some fonts.
                Fragment::Tie if within.unclaimed > 0 => {
                    out.push_str("<span class=\"short\"> </span>")
                }
                Fragment::Tie => out.push(' '),
                Fragment::Separator(inner) => self.phrase(inner, within, out),
                Fragment::Group(inner) => self.subterm(fragment, inner, within, out),
                Fragment::Form(form) => {
                    let anchor = self.calculus.and_then(|it| anchors::target(it, form.target));
                    let anchor = anchor.as_deref().filter(|it| self.defined.contains(it));
                    let within = Within { arguments: &form.arguments, anchor, ..within };
                    self.subterm(fragment, &form.template, within, out);
                }
                Fragment::Slot(index) => {
                    if let Some(argument) = within.arguments.get(*index) {
                        self.phrase(
                            argument,
                            Within { arguments: &[], anchor: None, ..within },
                            out,
                        );
                    }
                }
            }
        }
    }

    fn subterm(&self, whole: &Fragment, inner: &Phrase, within: Within, out: &mut String) {
        let fits = |(most, _): &(usize, &str)| whole.is_within(*most);
        match UNBROKEN[..within.unclaimed].iter().position(fits).filter(|_| inner.0.len() > 1) {
            Some(unclaimed) => {
                out.push_str(&format!("<span class=\"{}\">", UNBROKEN[unclaimed].1));
                self.phrase(inner, Within { unclaimed, ..within }, out);
                out.push_str("</span>");
            }
            None => self.phrase(inner, within, out),
        }
    }

    /// `prose` as one line.
    pub fn line(&self, prose: &Prose) -> Safe<String> {
        Safe(self.runs(&prose.runs()))
    }

    pub fn prose(&self, prose: &Prose) -> Safe<String> {
        let (mut out, mut lists) = (String::new(), Vec::new());
        let close = |lists: &mut Vec<&str>, depth: usize, out: &mut String| {
            for list in lists.split_off(depth.min(lists.len())).iter().rev() {
                out.push_str(&format!("</li></{list}>"));
            }
        };
        for paragraph in &prose.0 {
            let depth = if let Paragraph::Item { depth, .. } = paragraph { depth + 1 } else { 0 };
            close(&mut lists, depth, &mut out);
            let html = match paragraph {
                Paragraph::Plain(runs) => format!("<p>{}</p>", self.runs(runs)),
                Paragraph::Code(code) => format!("<pre>{}</pre>", escaped(code)),
                Paragraph::Item { number, runs, .. } => {
                    let list = if number.is_some() { "ol" } else { "ul" };
                    let before = match lists.len() < depth {
                        true => format!("<{list}>"),
                        false => "</li>".to_owned(),
                    };
                    lists.extend((lists.len() < depth).then_some(list));
                    let value = number.map(|it| format!(" value=\"{it}\"")).unwrap_or_default();
                    format!("{before}<li{value}>{}", self.runs(runs))
                }
            };
            out.push_str(&html);
        }
        close(&mut lists, 0, &mut out);
        Safe(out)
    }

    fn runs(&self, runs: &[Run]) -> String {
        let run = |Run { content, manner }: &Run| {
            let mut html = match content {
                Content::Text(text) => escaped(text),
                Content::Code(code) => format!("<code>{}</code>", escaped(code)),
                Content::Math(phrase) => self.math(phrase).0,
            };
            for (is_on, tag) in [(manner.emphasis, "em"), (manner.strong, "strong")] {
                if is_on {
                    html = format!("<{tag}>{html}</{tag}>");
                }
            }
            match &manner.link {
                Some(address) => format!("<a href=\"{}\">{html}</a>", escaped(&encoded(address))),
                None => html,
            }
        };
        runs.iter().map(run).collect()
    }

    pub fn tree(&self, tree: &Tree) -> Safe<String> {
        let conclusion = self.math(&tree.conclusion).0;
        let Some((label, anchor)) = &tree.rule else { return Safe(conclusion) };
        let premises: String = tree.premises.iter().map(|it| self.tree(it).0).collect();
        Safe(format!(
            "<div class=\"step\"><div class=\"premises\">{premises}</div>\
             <a class=\"name\" href=\"#{}\" tabindex=\"-1\">{}</a>\
             <div class=\"conclusion\">{conclusion}</div></div>",
            escaped(anchor),
            escaped(&label.text),
        ))
    }
}

fn token(role: Role, text: &str, anchor: Option<&str>) -> String {
    let class = match role {
        Role::Variable => {
            let Name { stem, subscript, primes } = Name::of(text);
            let subscript =
                if subscript.is_empty() { subscript } else { format!("<sub>{subscript}</sub>") };
            return format!("<var>{}{}{subscript}</var>", escaped(&stem), "′".repeat(primes));
        }
        Role::Terminal if text.is_ascii() => "terminal",
        Role::Symbol if ["∧", "∨", "⇒", "⟹"].contains(&text) => "connective",
        Role::Sort => "sort",
        Role::Keyword => "keyword",
        Role::Literal | Role::Function | Role::Terminal | Role::Symbol | Role::Raised => "",
    };
    let class = if class.is_empty() { String::new() } else { format!(" class=\"{class}\"") };
    let html = escaped(text);
    // Thousands of links would bury the tab order, so arrow keys reach these instead.
    match anchor.filter(|_| !text.chars().all(|it| "(),".contains(it))) {
        Some(anchor) => {
            format!("<a{class} href=\"#{}\" tabindex=\"-1\">{html}</a>", escaped(anchor))
        }
        None if class.is_empty() => html,
        None => format!("<span{class}>{html}</span>"),
    }
}
