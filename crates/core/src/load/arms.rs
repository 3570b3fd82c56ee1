//! Adds arms to a match, before any name is resolved.
//!
//! The *outer* matches of an expression are those that are in no arm of another. Its *main* match is
//! the one that gives its result, perhaps after some `let`s, or else its only outer match. A block
//! of new arms goes to the main match, or to the outer match whose subject it repeats. A match
//! inside an arm is reached by repeating that arm's pattern.

use crate::diagnostic::Diagnostic;
use crate::ir::OpenMatch;
use crate::source::{Sources, Span};
use crate::syntax::ast::{Expr, ExprKind, Name, Operator};
use rustc_hash::FxHashMap;

type Arm = (Expr, Expr);

/// A longer way to a match is too long to suggest.
const LONGEST_WAY: usize = 500;

struct Match<'a> {
    subject: Span,
    arms: &'a mut Vec<Arm>,
    is_main: bool,
}

/// The outer matches of `bodies`, in source order. The last body is the result.
fn outer(bodies: Vec<&mut Expr>) -> Vec<Match<'_>> {
    let count = bodies.len();
    let mut pending: Vec<_> =
        bodies.into_iter().zip(1..).map(|(it, at)| (it, at == count)).collect();
    let mut found = Vec::new();
    while let Some((expr, is_main)) = pending.pop() {
        let parts: Vec<&mut Expr> = match &mut expr.kind {
            ExprKind::Match(subject, arms) => {
                found.push(Match { subject: subject.span, arms, is_main });
                vec![subject]
            }
            ExprKind::Let { value, body, .. } => {
                pending.push((body, is_main));
                vec![value]
            }
            ExprKind::Call(_, parts) | ExprKind::Tuple(parts) | ExprKind::List(parts) => {
                parts.iter_mut().collect()
            }
            ExprKind::Judge { inputs: parts, output: one, .. }
            | ExprKind::Method(one, _, parts) => parts.iter_mut().chain([&mut **one]).collect(),
            ExprKind::Record(_, fields, _) => fields.iter_mut().map(|(_, it)| it).collect(),
            ExprKind::Spread(part)
            | ExprKind::Field(part, _)
            | ExprKind::Not(part)
            | ExprKind::Minus(part)
            | ExprKind::Try(part)
            | ExprKind::Is(part, _)
            | ExprKind::Closure(_, part) => vec![part],
            ExprKind::Plug(left, right) | ExprKind::Binary(_, left, right) => vec![left, right],
            ExprKind::If(test, then, otherwise) => {
                [&mut **test, then].into_iter().chain(otherwise.as_deref_mut()).collect()
            }
            ExprKind::IfLet(parts) => parts.iter_mut().collect(),
            ExprKind::For(lists, formulas) => {
                lists.iter_mut().map(|(_, list)| list).chain(formulas).collect()
            }
            _ => Vec::new(),
        };
        pending.extend(parts.into_iter().map(|part| (part, false)));
    }
    found.sort_by_key(|it| it.subject);
    if let [only] = &mut found[..] {
        only.is_main = true;
    }
    found
}

/// The text at `span`, with single spaces.
fn text(sources: &Sources, span: Span) -> String {
    sources.text(span).split_whitespace().collect::<Vec<_>>().join(" ")
}

fn is_same(sources: &Sources, one: Span, other: Span) -> bool {
    let letters = |span| sources.text(span).chars().filter(|it: &char| !it.is_whitespace());
    letters(one).eq(letters(other))
}

/// Moves the arms of `blocks`, a match or a tuple of them, into the `bodies` of the item `owner`.
pub(super) fn add(
    bodies: Vec<&mut Expr>,
    blocks: &mut Expr,
    owner: &Name,
    sources: &Sources,
) -> Result<(), Diagnostic> {
    let mut matches = outer(bodies);
    let blocks = match &mut blocks.kind {
        ExprKind::Tuple(blocks) => blocks,
        _ => std::slice::from_mut(blocks),
    };
    // Of several blocks with one subject, each goes to the next match on it.
    let mut is_taken = vec![false; matches.len()];
    for block in blocks {
        let ExprKind::Match(subject, arms) = &mut block.kind else { continue };
        let is_meant = |(it, is_taken): (&Match, &bool)| match subject.kind {
            ExprKind::Wildcard => it.is_main,
            _ => !is_taken && is_same(sources, it.subject, subject.span),
        };
        let Some(at) = matches.iter().zip(&is_taken).position(is_meant) else {
            return Err(no_such_match(subject, &matches, owner, sources));
        };
        is_taken[at] = true;
        add_arms(matches[at].arms, std::mem::take(arms), owner, sources)?;
    }
    Ok(())
}

fn no_such_match(subject: &Expr, matches: &[Match], owner: &Name, sources: &Sources) -> Diagnostic {
    let name = &owner.text;
    let Some(first) = matches.first() else {
        return Diagnostic::new(subject.span, format!("`{name}` has no `match` to add arms to"))
            .related(owner.span, "it is defined here");
    };
    let message = match subject.kind {
        ExprKind::Wildcard => format!("`{name}` has several matches that these arms could join"),
        _ => format!("`{name}` has no such `match` here"),
    };
    let help = format!(
        "put the arms in the one that is meant, as in `match {} {{ … }}`",
        text(sources, first.subject)
    );
    let error = Diagnostic::new(subject.span, message).help(help);
    matches.iter().take(5).fold(error, |error, it| error.related(it.subject, "one is on this"))
}

/// Each new arm goes before the first old one that would take all of its values, or else last.
fn add_arms(
    old: &mut Vec<Arm>,
    new: Vec<Arm>,
    owner: &Name,
    sources: &Sources,
) -> Result<(), Diagnostic> {
    let mut before: Vec<Vec<Arm>> = vec![Vec::new(); old.len() + 1];
    for (pattern, mut body) in new {
        if matches!(body.kind, ExprKind::Match(..))
            && let Some((_, inner)) =
                old.iter_mut().find(|(it, _)| is_same(sources, it.span, pattern.span))
        {
            add(vec![inner], &mut body, owner, sources)?;
            continue;
        }
        // An arm that only repeats an old one goes after it, where the checker finds it unreachable.
        let hides = |(it, _): &Arm| covers(it, &pattern) && !covers(&pattern, it);
        before[old.iter().position(hides).unwrap_or(old.len())].push((pattern, body));
    }
    let inherited = std::mem::take(old).into_iter().map(Some).chain([None]);
    *old = before
        .into_iter()
        .zip(inherited)
        .flat_map(|(new, old)| new.into_iter().chain(old))
        .collect();
    Ok(())
}

fn is_irrefutable(pattern: &Expr) -> bool {
    match &pattern.kind {
        ExprKind::Wildcard => true,
        ExprKind::Path(path) => {
            path.owner.is_none() && !path.name.text.starts_with(char::is_uppercase)
        }
        ExprKind::Tuple(parts) => parts.iter().all(is_irrefutable),
        _ => false,
    }
}

/// Whether the pattern `general` plainly matches all that `special`, or an alternative of it, does.
fn covers(general: &Expr, special: &Expr) -> bool {
    use ExprKind::{
        Alternatives, Binary, Bool, Call, Guarded, List, Number, Path, Record, Spread, Tuple,
    };
    let each = |these: &[Expr], those: &[Expr]| {
        these.len() == those.len() && these.iter().zip(those).all(|(this, that)| covers(this, that))
    };
    match (&general.kind, &special.kind) {
        _ if is_irrefutable(general) => true,
        (_, Guarded(pattern, _)) => covers(general, pattern),
        (_, Alternatives(choices)) => choices.iter().any(|it| covers(general, it)),
        (Alternatives(choices), _) => choices.iter().any(|it| covers(it, special)),
        (Bool(one), Bool(other)) => one == other,
        (Number(one), Number(other)) => one == other,
        (Binary(Operator::Add, _, least), Number(number)) => {
            matches!(least.kind, Number(least) if least <= *number)
        }
        (Tuple(these), Tuple(those)) => each(these, those),
        (List(these), List(those)) => match these.split_last() {
            Some((Expr { kind: Spread(_), .. }, front)) => {
                those.get(..front.len()).is_some_and(|it| {
                    each(front, it) && !it.iter().any(|it| matches!(it.kind, Spread(_)))
                })
            }
            _ => each(these, those) && !those.iter().any(|it| matches!(it.kind, Spread(_))),
        },
        (
            Path(one) | Call(one, _) | Record(one, ..),
            Path(other) | Call(other, _) | Record(other, ..),
        ) if one.name.text != other.name.text => false,
        (Path(_), Path(_)) => true,
        (Call(_, these), Call(_, those)) => each(these, those),
        (Call(_, these), Record(..)) => these.iter().all(is_irrefutable),
        (Record(_, these, _), Call(..)) => these.iter().all(|(_, it)| is_irrefutable(it)),
        (Record(_, these, _), Record(_, those, _)) => these.iter().all(|(field, this)| {
            let that = those.iter().find(|(name, _)| name.text == field.text);
            that.map_or(is_irrefutable(this), |(_, that)| covers(this, that))
        }),
        _ => false,
    }
}

/// Every match of `bodies` that [`add`] can reach, with the way to it from the item's `opening`.
pub(super) fn open_matches(
    bodies: Vec<&mut Expr>,
    opening: &str,
    sources: &Sources,
) -> Vec<OpenMatch> {
    let (mut found, mut pending) = (Vec::new(), vec![(outer(bodies), opening.to_owned(), 1)]);
    while let Some((matches, way, depth)) = pending.pop() {
        let mut seen: FxHashMap<String, usize> = FxHashMap::default();
        for Match { subject, arms, is_main } in matches {
            let block = format!(" match {} {{", text(sources, subject));
            let skipped = *seen.entry(block.clone()).and_modify(|it| *it += 1).or_default();
            let (opening, depth) = match depth {
                1 if is_main && way == opening => (way.clone(), 1),
                1 if way == opening && skipped * block.len() <= LONGEST_WAY => {
                    (format!("{way}{}{block}", format!("{block}}}").repeat(skipped)), 2)
                }
                // An arm's body is one block, which goes to the first match on its subject.
                _ if skipped > 0 => continue,
                _ => (way.clone() + &block, depth + 1),
            };
            if opening.len() > LONGEST_WAY {
                continue;
            }
            for (pattern, body) in arms {
                let inner = outer(vec![body]);
                if !inner.is_empty() {
                    let way = format!("{opening} {} =>", text(sources, pattern.span));
                    pending.push((inner, way, depth));
                }
            }
            found.push(OpenMatch { subject, opening, depth });
        }
    }
    found
}
