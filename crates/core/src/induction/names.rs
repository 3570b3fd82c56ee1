//! Names for the variables and hypotheses of a case.

use crate::ir::{Calculus, Ctor, Expr, ExprKind, Formula, FormulaKind, Type, Variable};
use rustc_hash::FxHashSet;

/// The names in use.
#[derive(Clone, Default)]
pub(super) struct Taken(FxHashSet<String>);

impl Taken {
    /// Takes `name`, or that with the first number that is free.
    pub fn claim(&mut self, name: &str) -> String {
        let gap = if name.ends_with(|last: char| last.is_ascii_digit()) { "_" } else { "" };
        let (mut free, mut number) = (name.to_owned(), 0);
        while !self.0.insert(free.clone()) {
            number += 1;
            free = format!("{name}{gap}{number}");
        }
        free
    }

    /// Takes a name for each of `names`. One that is free is never lost to another's renaming.
    pub fn claim_all(&mut self, names: &[String]) -> Vec<String> {
        let kept: Vec<bool> = names.iter().map(|name| self.0.insert(name.clone())).collect();
        let claimed = names.iter().zip(kept);
        claimed.map(|(name, kept)| if kept { name.clone() } else { self.claim(name) }).collect()
    }
}

/// A name for a value of `ty`.
pub(super) fn of_type(calculus: &Calculus, ty: &Type) -> String {
    match ty {
        Type::Bool => "flag".into(),
        Type::Nat => "n".into(),
        Type::Tuple(_) => "tuple".into(),
        Type::Map(..) => "map".into(),
        Type::Option(inner) => of_type(calculus, inner),
        Type::List(member) | Type::Set(member) => format!("{}s", of_type(calculus, member)),
        _ => calculus.type_name(ty).to_lowercase(),
    }
}

/// The fields of `ctor` when it builds `whole`: as declared, or after `whole` or their types.
pub(super) fn fields(calculus: &Calculus, ctor: Ctor, whole: &Variable) -> Vec<Variable> {
    let calculus = calculus.as_written();
    let types = calculus.field_types(ctor, &whole.ty);
    let field = |(index, ty): (usize, &Type)| {
        let declared = calculus.constructor(ctor).and_then(|it| it.fields[index].name.clone());
        let number = types[..=index].iter().filter(|it| *it == ty).count();
        let name = declared.unwrap_or_else(|| match ctor {
            Ctor::Cons => ["head", "tail"][index].to_owned(),
            _ if *ty == whole.ty => format!("{}{number}", whole.name),
            _ if types.iter().filter(|it| *it == ty).count() > 1 => {
                format!("{}{number}", of_type(calculus, ty))
            }
            _ => of_type(calculus, ty),
        });
        Variable { name, ty: ty.clone() }
    };
    types.iter().enumerate().map(field).collect()
}

/// `prefix`, the judgment or function that `formula` speaks of, and the variable that it is about.
pub(super) fn hypothesis(
    calculus: &Calculus,
    prefix: &str,
    variables: &[Variable],
    formula: &Formula,
) -> String {
    let (head, subject) = topic(calculus, formula);
    let subject = subject.and_then(|expr| expr.free_variables().first().copied());
    let subject = subject.map(|var| variables[var.index()].name.as_str());
    let words = [Some(prefix), head, subject].into_iter().flatten();
    let name = words.collect::<Vec<_>>().join("_").replace('*', "_star");
    name.replace(|letter: char| letter.is_ascii() && !letter.is_alphanumeric(), "_")
}

fn topic<'a>(calculus: &'a Calculus, formula: &'a Formula) -> (Option<&'a str>, Option<&'a Expr>) {
    match &formula.kind {
        FormulaKind::Judge(id, args) => {
            let judgment = &calculus[*id];
            (Some(&judgment.info.name), args.get(judgment.inputs.saturating_sub(1)))
        }
        FormulaKind::Holds(expr) | FormulaKind::Equal(expr, _) => {
            let mut head = None;
            expr.walk(&mut |part| {
                if let ExprKind::Call(function, _) = part.kind
                    && calculus.constructed_by(function).is_none()
                {
                    head.get_or_insert(calculus[function].info.name.as_str());
                }
            });
            (head, Some(expr))
        }
        FormulaKind::Fresh { name, .. } => (Some("fresh"), Some(name)),
        FormulaKind::Each(lists, body) => {
            (topic(calculus, body).0, lists.first().map(|(_, list)| list))
        }
        _ => formula.children().last().map_or((None, None), |part| topic(calculus, part)),
    }
}
