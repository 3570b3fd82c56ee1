//! Markdown for GitHub. Formulas go in code blocks, where nothing is markup.

mod markup;
mod text;

use super::page::{Block, Counts, Figure, Page};
use super::prose::encoded;
use super::{File, NOTICE, render};
use crate::error::Result;
use askama::Template;
use rayon::prelude::*;

#[derive(Template)]
#[template(path = "markdown/index.md", escape = "none")]
struct Index<'a> {
    pages: &'a [Page<'a>],
}

#[derive(Template)]
#[template(path = "markdown/calculus.md", escape = "none")]
struct Calculus<'a> {
    page: &'a Page<'a>,
}

pub fn files(pages: &[Page]) -> Result<Vec<File>> {
    let calculi = pages.par_iter().map(|page| render(page.file("md"), &Calculus { page }));
    let mut files = calculi.collect::<Result<Vec<File>>>()?;
    files.push(render("index.md".to_owned(), &Index { pages })?);
    Ok(files)
}
