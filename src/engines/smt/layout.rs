//! Terms as text.

use super::term::{Binder, Node, Quantified, Term};

const LINE: usize = 100;
/// Deeper terms are not indented further, so that the text stays linear in the term.
const DEEPEST_INDENT: usize = 60;

impl Term {
    /// An `(assert …)` for each conjunct, beneath a comment.
    pub fn assertion(&self, comment: &str) -> String {
        let mut text = if comment.is_empty() { String::new() } else { format!("; {comment}\n") };
        for part in self.conjuncts().iter().flat_map(Term::eager_copies) {
            Term::builtin("assert", vec![part]).write(&mut text, Some(0));
            text.push('\n');
        }
        text
    }

    /// Z3 puts off a trigger of several terms unless it is a quantifier's only one, so each such
    /// trigger gets a copy of the formula.
    fn eager_copies(&self) -> Vec<Term> {
        match self.node() {
            Node::Quantified(whole) if whole.keyword == "forall" && whole.triggers.len() > 1 => {
                let (single, several): (Vec<_>, Vec<_>) =
                    whole.triggers.iter().cloned().partition(|it| it.len() == 1);
                let groups = std::iter::once(single).chain(several.into_iter().map(|it| vec![it]));
                let copy = |triggers| Term::quantified(Quantified { triggers, ..whole.clone() });
                groups.filter(|it| !it.is_empty()).map(copy).collect()
            }
            _ => vec![self.clone()],
        }
    }

    /// Breaks lines, as needed, if it is told the column at which it starts.
    pub fn write(&self, text: &mut String, column: Option<usize>) {
        let inner = column.filter(|column| column + self.width() > LINE).map(|column| column + 2);
        match self.node() {
            Node::Apply(_, symbol, args) if args.is_empty() => return text.push_str(symbol),
            Node::Apply(_, symbol, args) => {
                text.push('(');
                text.push_str(symbol);
                args.iter().for_each(|arg| arg.write_after_gap(text, inner));
            }
            Node::Let(name, value, body) => {
                text.push_str(&format!("(let (({name}"));
                value.write_after_gap(text, inner.filter(|_| value.width() > LINE / 2));
                text.push_str("))");
                body.write_after_gap(text, inner);
            }
            Node::Quantified(quantified) => quantified.write(text, inner),
        }
        text.push(')');
    }

    fn write_after_gap(&self, text: &mut String, column: Option<usize>) {
        gap(text, column);
        self.write(text, column.map(|column| column.min(DEEPEST_INDENT)));
    }
}

impl Quantified {
    fn write(&self, text: &mut String, column: Option<usize>) {
        text.push_str(&format!("({} {}", self.keyword, Binder::list(&self.binders)));
        if self.triggers.is_empty() && self.weight.is_none() {
            return self.body.write_after_gap(text, column);
        }
        gap(text, column);
        text.push_str("(! ");
        let column = column.map(|column| column + 3);
        self.body.write(text, column);
        for trigger in &self.triggers {
            gap(text, column);
            text.push_str(":pattern (");
            for (index, term) in trigger.iter().enumerate() {
                text.push_str(if index == 0 { "" } else { " " });
                term.write(text, None);
            }
            text.push(')');
        }
        if let Some(weight) = self.weight {
            text.push_str(&format!(" :weight {weight}"));
        }
        text.push(')');
    }
}

fn gap(text: &mut String, column: Option<usize>) {
    match column {
        Some(column) => {
            text.push('\n');
            text.extend(std::iter::repeat_n(' ', column.min(DEEPEST_INDENT)));
        }
        None => text.push(' '),
    }
}
