//! `Alpha.v`: the theory of a calculus's binders up to renaming.
//!
//! The library `Nominal.v` proves the theory once, for any type whose renaming obeys a few laws, and
//! holds the tactics. This folder prints what is left for each calculus: short proofs that name the
//! library's steps in an order that follows from the calculus, so that Coq searches for nothing.
//!
//! - A constructor is *viewed* as a function of a tuple of its fields. The laws hold of tuples, lists
//!   and scopes, so they pass through the view to the declared types.
//! - A function is *equivariant*, that is, commutes with renaming, since its body is built from
//!   things that do. So is a judgment, rule by rule.
//! - In an induction on a derivation the claim is proved of every renaming of it. A rule's bound
//!   names are fresh for its conclusion, so a renaming can be changed on them alone, and made to
//!   avoid any finite set (Urban, Berghofer and Norrish).
//!
//! | Module | Does |
//! | --- | --- |
//! | `coverage` | finds what has no such theory, and why |
//! | `writer` | collects the lemmas, and the table in which tactics find them |
//! | `constructors`, `laws` | the lemmas on each constructor, and the laws of each type |
//! | `shapes` | that sizes and the shapes of patterns ignore names |
//! | `functions`, `equations` | equivariance, and each function at the written constructors |
//! | `terms`, `rules`, `judgments`, `inversions` | case analysis, induction and inversion with fresh names |
//! | `introductions` | the rules that hold whatever their bound name is |

mod constructors;
mod coverage;
mod equations;
mod functions;
mod introductions;
mod inversions;
mod judgments;
mod laws;
mod rules;
mod shapes;
mod terms;
mod writer;

pub use coverage::Coverage;
pub use rules::{freshened, has_hypothesis};
pub use terms::convention_count;
pub use writer::{Claim, attempt, beside, by_measure, step};

use super::printer::{Features, Printer};
use askama::Template;
use writer::Writer;

#[derive(Template)]
#[template(path = "coq/nominal/Nominal.v", escape = "none")]
struct Library<'a> {
    library: &'a str,
    features: Features,
}

#[derive(Template)]
#[template(path = "coq/nominal/Alpha.v", escape = "none")]
struct Theory<'a> {
    library: &'a str,
    is_abstract: bool,
    text: String,
    /// What would be lost at the end of a section.
    hints: Vec<String>,
}

/// `Nominal.v`.
pub fn library(printer: &Printer) -> String {
    Library { library: &printer.names.library, features: printer.features }.to_string()
}

/// `Alpha.v`.
pub fn theory(printer: &Printer) -> String {
    let mut writer = Writer::new(printer);
    writer.title("One step of each definition");
    functions::unfoldings(&mut writer);
    constructors::steps(&mut writer);
    shapes::renamed(&mut writer);
    writer.title("The laws of renaming");
    constructors::views(&mut writer);
    laws::of_renaming(&mut writer);
    constructors::nameless(&mut writer);
    writer.title("The laws of substitution");
    shapes::substituted(&mut writer);
    laws::of_substitution(&mut writer);
    writer.title("Functions, and the constructors that bind");
    shapes::patterns(&mut writer);
    functions::equivariance(&mut writer);
    equations::all(&mut writer);
    writer.title("Terms");
    terms::all(&mut writer);
    writer.title("Judgments");
    judgments::all(&mut writer);
    let (text, hints) = writer.finish();
    let (library, is_abstract) = (&printer.names.library, printer.is_abstract());
    Theory { library, is_abstract, text, hints }.to_string()
}
