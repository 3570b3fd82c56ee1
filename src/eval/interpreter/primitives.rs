//! The built-in operations on numbers, lists, sets, maps and names.

use super::suspension::Residual;
use super::{Interpreter, OrBlocked};
use crate::eval::outcome::{Limit, Run};
use crate::eval::program::Native;
use crate::eval::store::{Equality, Kind, Term, Terms, tag};
use obligato_core::ir::{ListOp, Prim, Type, split_atom};

impl Interpreter<'_> {
    /// `prim` on what the stack holds from `base` on, none of which is a bound unknown.
    pub(super) fn primitive(&mut self, prim: Prim, base: usize) -> Run<OrBlocked<Term>> {
        use Prim::*;
        // The keys of a set or a map are always ground; the values of a map need not be.
        let needed: &[usize] = match prim {
            SetInsert | SetRemove | SetContains | SetUnion | SetIntersection | SetDifference
            | SetIsSubset | Rename => &[0, 1],
            MapInsert | MapRemove | MapGet => &[1],
            Index | IndexOf => &[0],
            _ => &[],
        };
        let [first, second, third] =
            [0, 1, 2].map(|at| self.stack.get(base + at).copied().unwrap_or(Term::NIL));
        if matches!(prim, MapInsert | MapRemove | MapGet | MapKeys | Elements) && first.is_unknown()
        {
            return Ok(Err(first));
        }
        match prim {
            SetContains if first == Term::constant(tag::SET) => return Ok(Ok(Term::FALSE)),
            MapGet if first == Term::constant(tag::MAP) => return Ok(Ok(Term::NONE)),
            _ => {}
        }
        let mut args = [first, second, third];
        for &at in needed {
            args[at] = self.store.ground(args[at])?;
            if args[at].is_unknown() {
                return Ok(Err(args[at]));
            }
        }
        Ok(Ok(match prim {
            Equal => match self.store.equality(first, second)? {
                Equality::Equal => Term::TRUE,
                Equality::Different => Term::FALSE,
                Equality::Undecided(unknown, _) => return Ok(Err(unknown)),
            },
            Add | Sub | Mul | Less | LessEqual => return self.arithmetic(prim, first, second),
            Rename => self.rename_binder(args[0], args[1])?,
            // An index is stored as its number.
            Index | IndexOf if args[0].kind() == Kind::Node => return Err(Limit::Number),
            Index => args[0],
            IndexOf if args[0].is_name() => Term::NONE,
            IndexOf => self.store.make(tag::SOME, &args[..1]),
            _ => self.on_collection(prim, args)?,
        }))
    }

    /// Goes as far as the known parts allow: `n + 3 > 2` is true whatever `n` is.
    fn arithmetic(&mut self, prim: Prim, left: Term, right: Term) -> Run<OrBlocked<Term>> {
        let ((m, x), (n, y)) = (self.store.addends(left)?, self.store.addends(right)?);
        let ordered = if prim == Prim::Less { m < n } else { m <= n };
        Ok(Ok(match (prim, x, y) {
            (Prim::Add, Some(x), Some(_)) if m == 0 && n == 0 => return Ok(Err(x)),
            (Prim::Add, ..) => {
                let rest = x.zip(y).map(|(x, y)| {
                    self.stack.extend([x, y]);
                    self.return_or_suspend(
                        Err(x),
                        Residual::Prim(Prim::Add),
                        self.stack.len() - 2,
                        &Type::Nat,
                    )
                });
                self.store.sum(m.checked_add(n).ok_or(Limit::Number)?, rest.or(x).or(y))
            }
            (Prim::Less | Prim::LessEqual, ..)
                if x == y || (if ordered { x } else { y }).is_none() =>
            {
                Term::truth(ordered)
            }
            (Prim::Less | Prim::LessEqual, Some(x), Some(y)) => {
                return Ok(Err(if ordered { x } else { y }));
            }
            (Prim::Sub, _, None) if m >= n => self.store.sum(m - n, x),
            (_, Some(unknown), _) | (_, _, Some(unknown)) => return Ok(Err(unknown)),
            (Prim::Mul, ..) => self.store.nat(m.checked_mul(n).ok_or(Limit::Number)?),
            _ => self.store.nat(m.saturating_sub(n)),
        }))
    }

    /// `Prim::Rename` on ground arguments: `name` with more primes than any of `taken` has.
    fn rename_binder(&mut self, name: Term, taken: Term) -> Run<Term> {
        let atom = self.store.atom(name);
        // No result depends on which name an `#[alpha]` binder gets.
        if !self.program.calculus.is_alpha(atom) {
            self.renamings += 1;
            self.renamed.insert(atom);
        }
        let taken = self.store.members(taken);
        let primes =
            taken.iter().filter_map(|&it| self.store.text(it)).map(|it| split_atom(it).1).max();
        let stem = split_atom(self.store.text(name).ok_or(Limit::Renaming)?).0;
        let text = format!("{stem}{}", "'".repeat(primes.unwrap_or(0) + 1));
        self.store.spend(taken.len() + text.len() / 8)?;
        Ok(self.store.name(atom, &text))
    }

    /// `op` on what the stack holds from `base` on, if enough of that is known.
    #[inline]
    pub(super) fn natively(&mut self, op: Native, base: usize) -> Option<Term> {
        match op {
            Native::List(op) => return self.on_list(op, base),
            Native::Rebind => {
                return Some(self.stack[base]).filter(|_| self.stack[base + 1] == Term::NIL);
            }
            Native::Div | Native::Rem => {}
        }
        let [left, right] = [0, 1].map(|at| self.stack[base + at]);
        let (m, n) = (left.is_ground() && right.is_ground())
            .then(|| (self.store.number(left), self.store.number(right)))?;
        let result = if let Native::Div = op {
            m.checked_div(n).unwrap_or(0)
        } else {
            m.checked_rem(n).unwrap_or(m)
        };
        Some(self.store.nat(result))
    }

    /// The commonest operations on a ground list.
    fn on_list(&mut self, op: ListOp, base: usize) -> Option<Term> {
        let (mut list, other) = (self.stack[base], *self.stack.last()?);
        if !list.is_ground() || !other.is_ground() {
            return None;
        }
        let length = self.stack.len();
        while let &[head, tail] = self.store.children(list) {
            self.store.charge(1);
            match op {
                ListOp::Append | ListOp::Len => self.stack.push(head),
                ListOp::Contains if head == other => return Some(Term::TRUE),
                ListOp::Lookup if self.store.child(head, 0) == other => {
                    return Some(self.store.make(tag::SOME, &[self.store.child(head, 1)]));
                }
                ListOp::Contains | ListOp::Lookup => {}
                _ => return None,
            }
            list = tail;
        }
        match op {
            ListOp::Append => Some(self.store.list(&self.stack[length..], other)),
            ListOp::Len => Term::small((self.stack.len() - length) as u64),
            ListOp::Contains => Some(Term::FALSE),
            ListOp::Lookup => Some(Term::NONE),
            _ => None,
        }
    }

    /// Where `key` is among entries of this width, or where it would go.
    fn position(&self, entries: &[Term], width: usize, key: Term) -> Result<usize, usize> {
        let (mut low, mut high) = (0, entries.len() / width);
        while low < high {
            let middle = (low + high) / 2;
            match self.store.compare(entries[middle * width], key) {
                std::cmp::Ordering::Equal => return Ok(middle * width),
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        Err(low * width)
    }

    fn on_collection(&mut self, prim: Prim, [whole, other, value]: [Term; 3]) -> Run<Term> {
        use Prim::*;
        match prim {
            SetEmpty => return Ok(Term::constant(tag::SET)),
            MapEmpty => return Ok(Term::constant(tag::MAP)),
            _ => {}
        }
        let (tag, entries) = self.store.view(whole);
        let width = if tag == tag::MAP { 2 } else { 1 };
        if matches!(prim, SetIsSubset | SetIntersection | SetDifference) {
            let probes = self.store.children(other).len().max(1).ilog2();
            self.store.tick(entries.len() * (1 + probes as usize));
        }
        let in_other =
            |member: &Term| self.position(self.store.children(other), 1, *member).is_ok();
        let changed: Terms = match prim {
            SetContains => return Ok(Term::truth(self.position(entries, 1, other).is_ok())),
            MapGet => {
                let found =
                    self.position(entries, 2, other).map(|at| self.store.walk(entries[at + 1]));
                return Ok(found.map_or(Term::NONE, |found| self.store.make(tag::SOME, &[found])));
            }
            SetIsSubset => {
                let (count, within) = (entries.len(), entries.iter().all(in_other));
                self.store.spend(count / 4)?;
                return Ok(Term::truth(within));
            }
            SetIntersection => entries.iter().copied().filter(in_other).collect(),
            SetDifference => entries.iter().copied().filter(|it| !in_other(it)).collect(),
            SetUnion => entries.iter().chain(self.store.children(other)).copied().collect(),
            MapKeys => entries.iter().copied().step_by(2).collect(),
            Elements => Terms::from_slice(entries),
            _ => {
                let (start, end) = match self.position(entries, width, other) {
                    Ok(at) => (at, at + width),
                    Err(at) => (at, at),
                };
                let entry = &[other, value]
                    [..if matches!(prim, SetInsert | MapInsert) { width } else { 0 }];
                entries[..start].iter().chain(entry).chain(&entries[end..]).copied().collect()
            }
        };
        self.store.spend(changed.len() / 4)?;
        Ok(match prim {
            SetUnion => self.store.collection(&changed, 1),
            MapKeys => self.store.make(tag::SET, &changed),
            Elements if width == 1 => self.store.list(&changed, Term::NIL),
            Elements => {
                let pairs: Terms =
                    changed.chunks(2).map(|it| self.store.make(tag::TUPLE, it)).collect();
                self.store.list(&pairs, Term::NIL)
            }
            _ => self.store.make(tag, &changed),
        })
    }
}
