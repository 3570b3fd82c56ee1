//! Finds the written table entries behind a call.

use crate::verdict::Cell;
use obligato_core::ir::{
    AlgebraId, AlgebraKind, Body, Calculus, Cells, Ctor, Expr, ExprKind, FnOrigin, Operation,
};
use std::collections::{BTreeMap, VecDeque};

/// Adds the entries that `call` looks up, if it is an operation of a finite algebra on values.
pub fn record(calculus: &Calculus, call: &Expr, cells: &mut Vec<Cell>) -> Option<()> {
    let ExprKind::Call(function, arguments) = &call.kind else { return None };
    let FnOrigin::Operation(algebra, operation) = calculus[*function].origin else { return None };
    let element = |argument: &Expr| match argument.kind {
        ExprKind::Make(ctor, _) => Some(ctor),
        _ => None,
    };
    let arguments: Vec<Ctor> = arguments.iter().map(element).collect::<Option<_>>()?;
    for cell in behind(calculus, algebra, operation, &arguments)? {
        if !cells.contains(&cell) {
            cells.push(cell);
        }
    }
    Some(())
}

fn behind(
    calculus: &Calculus,
    algebra: AlgebraId,
    operation: Operation,
    arguments: &[Ctor],
) -> Option<Vec<Cell>> {
    match &calculus[algebra].kind {
        AlgebraKind::Tables(written) => entries(calculus, algebra, written, operation, arguments),
        AlgebraKind::Product { components, .. } => {
            let of_component = |(index, &component): (usize, &AlgebraId)| {
                let part = |&it: &Ctor| calculus.constructor(it)?.components.get(index).copied();
                let parts: Vec<Ctor> = arguments.iter().map(part).collect::<Option<_>>()?;
                behind(calculus, component, operation, &parts)
            };
            Some(components.iter().enumerate().filter_map(of_component).flatten().collect())
        }
        AlgebraKind::Functions => None,
    }
}

fn entries(
    calculus: &Calculus,
    id: AlgebraId,
    written: &Cells,
    operation: Operation,
    arguments: &[Ctor],
) -> Option<Vec<Cell>> {
    let algebra = &calculus[id];
    let values = calculus.constructors(&algebra.carrier);
    let declared = values.len() - usize::from(algebra.defined.is_some());
    let index = |argument| values[..declared].iter().position(|it| it == argument);
    let indices: Vec<usize> = arguments.iter().map(index).collect::<Option<_>>()?;
    let (function, places) = match (operation, indices.as_slice()) {
        (Operation::Order, &[lower, upper]) => {
            let links = chain(written, lower as u16, upper as u16)?.into_iter();
            let cell = |(lower, upper, span): (u16, u16, _)| Cell {
                algebra: id,
                operation,
                arguments: vec![values[usize::from(lower)], values[usize::from(upper)]],
                result: Ctor::True,
                span: Some(span),
            };
            return Some(links.map(|at| cell(written.order[at])).collect());
        }
        (Operation::Join, _) => (algebra.join, &written.join),
        (Operation::Seq, _) => (algebra.seq?, &written.seq),
        (Operation::Star, _) => (algebra.star?, &written.star),
        _ => return None,
    };
    let Body::Table(table) = &calculus[function].body else { return None };
    let position = |width: usize| indices.iter().fold(0, |at, index| at * width + index);
    let result = values[usize::from(table[position(values.len())])];
    let span = places.get(position(declared)).copied();
    Some(vec![Cell { algebra: id, operation, arguments: arguments.to_vec(), result, span }])
}

/// The shortest way up from `lower` to `upper`, as indices of written links.
fn chain(written: &Cells, lower: u16, upper: u16) -> Option<Vec<usize>> {
    let mut ways = BTreeMap::from([(lower, Vec::new())]);
    let mut queue = VecDeque::from([lower]);
    while let Some(element) = queue.pop_front() {
        for (at, &(from, to, _)) in written.order.iter().enumerate() {
            if from == element && !ways.contains_key(&to) {
                ways.insert(to, [ways[&from].as_slice(), &[at]].concat());
                queue.push_back(to);
            }
        }
    }
    ways.remove(&upper)
}
