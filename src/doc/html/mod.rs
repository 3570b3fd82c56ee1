//! A static site that opens from disk.

mod markup;

use super::page::{Block, Figure, Page};
use super::prose::encoded;
use super::{File, Listing, NOTICE, Subject, names, render};
use crate::error::Result;
use askama::Template;
use markup::Markup;
use rayon::prelude::*;

/// The characters across one line of premises.
const PREMISES_WIDTH: usize = 92;

#[derive(Template)]
#[template(path = "html/index.html")]
struct Index<'a> {
    pages: &'a [Page<'a>],
    html: Markup<'a>,
    root: &'a str,
}

#[derive(Template)]
#[template(path = "html/calculus.html")]
struct Calculus<'a> {
    page: &'a Page<'a>,
    html: Markup<'a>,
    root: &'a str,
}

#[derive(Template)]
#[template(path = "html/listing.html")]
struct ListingPage<'a> {
    page: &'a Page<'a>,
    listing: &'a Listing,
    root: &'a str,
}

impl ListingPage<'_> {
    /// The text, cut before each line that is linked to, with the number of each part's first line.
    fn parts(&self) -> Vec<(usize, String)> {
        let mut parts: Vec<(usize, String)> = Vec::new();
        for (number, line) in (1..).zip(self.listing.text.split_inclusive('\n')) {
            let is_target = self.listing.statements.iter().any(|(_, at)| *at == number);
            match parts.last_mut() {
                Some((_, text)) if !is_target => text.push_str(line),
                _ => parts.push((number, line.to_owned())),
            }
        }
        parts
    }
}

pub fn listing_url(listing: &Listing, line: usize) -> String {
    format!("{}.html#L{line}", listing.path)
}

pub fn site(pages: &[Page], subjects: &[Subject]) -> Result<Vec<File>> {
    let asset = |path: &str, text: &str| File {
        path: path.to_owned(),
        text: format!("/* {NOTICE} */\n{text}"),
    };
    let mut files = vec![
        render("index.html".to_owned(), &Index { pages, html: Markup::default(), root: "" })?,
        asset("obligato.css", include_str!("../../../templates/html/obligato.css")),
        asset("obligato.js", include_str!("../../../templates/html/obligato.js")),
        asset("search-index.js", &search_index(pages)),
    ];
    let calculi = pages.par_iter().map(|page| {
        render(page.file("html"), &Calculus { page, html: Markup::new(page), root: "" })
    });
    files.extend(calculi.collect::<Result<Vec<File>>>()?);
    for (page, subject) in pages.iter().zip(subjects) {
        for listing in &subject.listings {
            let root = &"../".repeat(listing.path.matches('/').count());
            files.push(render(
                format!("{}.html", listing.path),
                &ListingPage { page, listing, root },
            )?);
        }
    }
    Ok(files)
}

/// A script, since a page on disk may not fetch data. Each entry is a name, a kind, a calculus,
/// an address and some text.
fn search_index(pages: &[Page]) -> String {
    let mut script = String::from("window.obligatoIndex = [\n");
    for page in pages {
        let mut add = |name: &str, kind: &str, anchor: &str, text: String| {
            let address = encoded(&format!("{}#{anchor}", page.file("html")));
            let entry = serde_json::json!([name, kind, page.name(), address, text]);
            script += &format!("{entry},\n");
        };
        add(page.name(), "calculus", "content", page.doc.plain());
        for entry in &page.entries {
            let text = entry.blocks.iter().filter_map(|block| match block {
                Block::Prose(prose) => Some(prose.plain()),
                Block::Judgment(judgment) => Some(names::plain(&judgment.form)),
                Block::Verdict(badge, _) => Some(badge.word()),
                _ => None,
            });
            add(&entry.name, entry.kind, &entry.anchor, text.collect::<Vec<_>>().join(" "));
            for block in &entry.blocks {
                match block {
                    Block::Judgment(judgment) => judgment.rules.iter().for_each(|rule| {
                        add(&rule.key, "rule", &rule.anchor, rule.doc.plain());
                    }),
                    Block::Laws(laws) => laws.iter().for_each(|law| {
                        add(
                            &format!("{}::{}", entry.name, law.name),
                            "law",
                            &law.anchor,
                            law.badge.word(),
                        );
                    }),
                    Block::Rows(rows) => rows.rows.iter().for_each(|row| {
                        if let Some((anchor, name)) = &row.defines {
                            add(
                                name,
                                "constructor",
                                anchor,
                                names::plain(&row.right) + " " + &row.note.plain(),
                            );
                        }
                    }),
                    _ => {}
                }
            }
        }
    }
    script + "];\n"
}
