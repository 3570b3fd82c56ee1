//! `Definitions.v`: the types, functions and judgments.

use super::Printer;
use super::term::{comment, indent, words};
use askama::Template;
use obligato_core::ir::Body;

#[derive(Template)]
#[template(path = "coq/Definitions.v", escape = "none")]
struct Definitions<'a> {
    doc: String,
    library: &'a str,
    /// What needs nothing abstract.
    general: Vec<String>,
    is_abstract: bool,
    sorts: &'a [String],
    types: Vec<String>,
    operations: Vec<String>,
    definitions: Vec<String>,
    /// What would be lost at the end of a section.
    afterwards: Vec<String>,
}

/// `Forall3` and so on, which the standard library lacks.
#[derive(Template)]
#[template(path = "coq/each.v", escape = "none")]
struct Each {
    width: usize,
    types: String,
    arrows: String,
    list_arrows: String,
    empties: String,
    heads: String,
    tails: String,
    conses: String,
}

impl Each {
    fn new(width: usize) -> Each {
        let all = |part: &str| words((0..width).map(|at| part.replace('#', &at.to_string())));
        Each {
            width,
            types: all("A'#"),
            arrows: all("A'# ->") + " ",
            list_arrows: all("list A'# ->") + " ",
            empties: all("[]"),
            heads: all("x'#"),
            tails: all("l'#"),
            conses: all("(x'# :: l'#)"),
        }
    }
}

impl Printer<'_> {
    pub fn definitions(&self) -> String {
        let (calculus, names) = (&*self.calculus, &self.names);
        let atoms = calculus.atoms.iter().zip(&names.atoms);
        let atoms = atoms.map(|(it, name)| {
            format!("{}Notation {name} := atom (only parsing).", comment(&it.doc))
        });
        let functions = calculus.function_groups.iter().flat_map(|group| self.functions(group));
        let judgments = calculus.judgment_groups.iter().flat_map(|group| self.judgments(group));
        let on_types = calculus.data_groups.iter().filter_map(|group| self.strong_induction(group));
        let on_rules =
            calculus.judgment_groups.iter().filter_map(|group| self.rule_induction(group));
        let aliases = names.aliases.iter().map(|(name, ty)| {
            format!("Notation {name} := ({})%type (only parsing).", names.ty(ty))
        });
        let definitions = Definitions {
            doc: comment(&calculus.info.doc),
            library: &names.library,
            general: atoms
                .chain((3..=self.widest_each).map(|width| Each::new(width).to_string()))
                .collect(),
            is_abstract: self.is_abstract(),
            sorts: &names.abstracts,
            types: self.types(),
            operations: self.operations(),
            definitions: [
                titled("Functions", functions),
                titled("Judgments", judgments),
                titled("Induction principles", on_types.chain(on_rules)),
            ]
            .concat(),
            afterwards: aliases
                .chain(titled("Notations", self.notations()))
                .chain(self.hints())
                .collect(),
        };
        definitions.to_string()
    }

    /// Whether the printer is general in `Sorts` and `Operations`.
    pub fn is_abstract(&self) -> bool {
        !self.calculus.abstracts.is_empty() || !self.operations().is_empty()
    }

    fn operations(&self) -> Vec<String> {
        let (calculus, names) = (&*self.calculus, &self.names);
        let functions = calculus
            .function_ids()
            .filter(|id| matches!(calculus[*id].body, Body::Abstract))
            .map(|id| {
                let ty =
                    names.arrow(calculus[id].parameters(), &names.ty(&calculus[id].result).text);
                (&calculus[id].info.doc, names.function(id), ty)
            });
        let judgments = calculus.judgment_ids().filter(|id| calculus[*id].is_abstract());
        let judgments = judgments.map(|id| {
            (
                &calculus[id].info.doc,
                names.judgment(id),
                names.arrow(&calculus[id].parameters, "Prop"),
            )
        });
        functions
            .chain(judgments)
            .map(|(doc, name, ty)| indent(&format!("{}{name} : {ty}", comment(doc))))
            .collect()
    }
}

/// `items` under a heading, if there are any.
fn titled(title: &str, items: impl Iterator<Item = String>) -> Vec<String> {
    let mut items: Vec<String> = items.collect();
    if !items.is_empty() {
        items.insert(0, format!("(** * {title} *)"));
    }
    items
}
