//! Evaluates compiled expressions, strictly and left to right, in frames on the stack.

use super::memo::Key;
use super::suspension::Residual;
use super::{Interpreter, OrBlocked};
use crate::eval::outcome::{Limit, Run};
use crate::eval::program::{Cases, Code, FunctionCode, Slot, Test};
use crate::eval::store::{Kind, Metered, Term};
use obligato_core::ir::{Body, FnId, Prim};

/// The mark of an open node for which the predicate `function` is known to be true.
pub(super) fn passes(function: FnId) -> u32 {
    function.0 + 1
}

impl<'p> Interpreter<'p> {
    /// The value of `code`; never a bound unknown.
    #[inline]
    pub fn eval(&mut self, code: &'p Code, frame: usize) -> Run<Term> {
        match code {
            Code::Slot(slot) => Ok(self.store.walk(self.stack[frame + slot])),
            Code::Constant(term) => Ok(*term),
            _ => self.nested(|this| this.eval_compound(code, frame)),
        }
    }

    fn eval_compound(&mut self, mut code: &'p Code, frame: usize) -> Run<Term> {
        loop {
            code = match code {
                Code::Slot(slot) => return Ok(self.store.walk(self.stack[frame + slot])),
                Code::Constant(term) => return Ok(*term),
                Code::Number(number) => return Ok(self.store.nat(*number)),
                Code::Name(atom, text) => return Ok(self.store.name(*atom, text)),
                Code::Make(tag, fields) => return self.eval_node(*tag, fields, frame),
                Code::Call(function, args) => {
                    let base = self.push_values(args, frame)?;
                    return self.apply(*function, base);
                }
                Code::Prim(prim, args, ty) => {
                    if let (Prim::Equal, [left, right]) = (prim, &**args) {
                        let (left, right) = (self.eval(left, frame)?, self.eval(right, frame)?);
                        if left.is_ground() && right.is_ground() {
                            return Ok(Term::truth(left == right));
                        }
                        self.stack.extend([left, right]);
                    } else {
                        self.push_values(args, frame)?;
                    }
                    let base = self.stack.len() - args.len();
                    let result = self.primitive(*prim, base)?;
                    return Ok(self.return_or_suspend(result, Residual::Prim(*prim), base, ty));
                }
                Code::Let(slot, parts) => {
                    self.store.tick(1);
                    self.stack[frame + slot] = self.eval(&parts[0], frame)?;
                    &parts[1]
                }
                Code::Branch(branch) => match self.condition(&branch.condition, frame)? {
                    Term::TRUE => {
                        self.features.note(branch.feature);
                        &branch.then
                    }
                    Term::FALSE => {
                        self.features.note(branch.feature + 1);
                        &branch.otherwise
                    }
                    unknown => {
                        let base = self.push_slots(&branch.captures.live, frame);
                        self.stack.push(unknown);
                        return Ok(self.return_or_suspend(
                            Err(unknown),
                            Residual::Branch(branch),
                            base,
                            &branch.captures.ty,
                        ));
                    }
                },
                Code::Cases(cases) => match self.select(cases, frame)? {
                    Ok(body) => body,
                    Err(unknown) => {
                        let base = self.push_slots(&cases.captures.live, frame);
                        return Ok(self.return_or_suspend(
                            Err(unknown),
                            Residual::Cases(cases),
                            base,
                            &cases.captures.ty,
                        ));
                    }
                },
            }
        }
    }

    #[inline(always)]
    fn condition(&mut self, code: &'p Code, frame: usize) -> Run<Term> {
        self.store.tick(1);
        self.eval(code, frame)
    }

    #[inline]
    pub fn eval_node(&mut self, tag: u32, fields: &'p [Code], frame: usize) -> Run<Term> {
        let base = self.push_values(fields, frame)?;
        Ok(self.pop_node(tag, base))
    }

    /// A node of what the stack holds from `base` on.
    #[inline]
    pub fn pop_node(&mut self, tag: u32, base: usize) -> Term {
        let node = self.store.make(tag, &self.stack[base..]);
        self.stack.truncate(base);
        node
    }

    /// Pushes the values of `codes`, and returns where they start.
    #[inline]
    fn push_values(&mut self, codes: &'p [Code], frame: usize) -> Run<usize> {
        let base = self.stack.len();
        self.store.tick_children(codes.len());
        for code in codes {
            let value = self.eval(code, frame)?;
            self.stack.push(value);
        }
        Ok(base)
    }

    pub fn push_slots(&mut self, slots: &[Slot], frame: usize) -> usize {
        let base = self.stack.len();
        self.store.tick_children(slots.len());
        for slot in slots {
            self.stack.push(self.store.walk(self.stack[frame + slot]));
        }
        base
    }

    /// Pushes a frame with the children of `values` in `slots`.
    pub fn push_frame(&mut self, size: usize, slots: &[Slot], values: Term) -> usize {
        let frame = self.stack.len();
        self.grow_frame(frame, size);
        for (slot, &value) in slots.iter().zip(self.store.children(values)) {
            self.stack[frame + slot] = value;
        }
        frame
    }

    /// Extends the stack to the end of a frame of `size` slots that starts at `frame`.
    #[inline(always)]
    pub fn grow_frame(&mut self, frame: usize, size: usize) {
        self.stack.resize(frame + size, Term::NIL);
        if size >= 16 {
            self.store.tick(size);
            if let Err(limit) = self.check_memory(0) {
                self.store.exceed(limit);
            }
        }
    }

    /// Calls `function` on what the stack holds from `base` on, and pops that.
    pub(super) fn apply(&mut self, function: FnId, base: usize) -> Run<Term> {
        let program = self.program;
        let (body, frame_size, salt, builtin) = match program.function(function) {
            FunctionCode::Abstract => return Err(Limit::Abstract),
            FunctionCode::Table(_) => {
                let result = self.look_up(function, base);
                let ty = &program.calculus[function].result;
                return Ok(self.return_or_suspend(result, Residual::Table(function), base, ty));
            }
            FunctionCode::Code { body, frame_size, salt, builtin } => {
                (body, *frame_size, *salt, *builtin)
            }
        };
        if self.stack.get(base).is_some_and(|&arg| self.store.mark(arg) == passes(function)) {
            self.stack.truncate(base);
            return Ok(Term::TRUE);
        }
        if let Some(result) = builtin.and_then(|op| self.natively(op, base)) {
            self.stack.truncate(base);
            return Ok(result);
        }
        let key = salt.and_then(|salt| Some((salt, Key::new(function.0, &self.stack[base..])?)));
        if let Some(result) = key.and_then(|(salt, key)| self.memo.get(salt, key)) {
            self.stack.truncate(base);
            return Ok(result);
        }
        let renamings = self.renamings;
        self.grow_frame(base, frame_size);
        let result = self.eval(body, base)?;
        self.stack.truncate(base);
        // A call that renames a binder is not memoised, so that `renamed` is set on each such call.
        if let Some((salt, key)) = key
            && renamings == self.renamings
            && !self.store.has_exceeded()
        {
            self.memo.set(salt, key, result);
        }
        Ok(result)
    }

    /// The entry of a table for what the stack holds from `base` on.
    pub(super) fn look_up(&self, function: FnId, base: usize) -> OrBlocked<Term> {
        let (FunctionCode::Table(widths), Body::Table(entries)) =
            (self.program.function(function), &self.program.calculus[function].body)
        else {
            return Ok(Term::NIL);
        };
        let mut index = 0;
        for (arg, width) in self.stack[base..].iter().zip(widths) {
            if arg.is_unknown() {
                return Err(*arg);
            }
            index = index * width + arg.payload();
        }
        Ok(Term::constant(entries[index].into()))
    }

    /// The body of the first arm that fits, with its variables bound.
    #[inline]
    pub(super) fn select(&mut self, cases: &'p Cases, frame: usize) -> Run<OrBlocked<&'p Code>> {
        let lead = self.store.walk(self.stack[frame + cases.subjects[0]]);
        let first = match lead.kind() {
            Kind::Unknown => None,
            _ => cases.first_row.get(self.store.view(lead).0 as usize),
        };
        for (tests, body) in &cases.rows[first.map_or(0, |&row| row as usize)..] {
            let mut verdict = Ok(true);
            for (test, subject) in tests.iter().zip(&cases.subjects) {
                verdict = both(verdict, self.fits(test, self.stack[frame + subject], frame)?);
                if verdict == Ok(false) {
                    break;
                }
            }
            if verdict != Ok(false) {
                self.features.note(cases.feature + body);
                return Ok(verdict.map(|_| &cases.bodies[*body]));
            }
            self.store.tick(2 * tests.len());
        }
        // The front end has checked that some arm fits every value.
        Err(Limit::Abstract)
    }

    #[inline]
    fn fits(&mut self, test: &Test, term: Term, frame: usize) -> Run<OrBlocked<bool>> {
        match test {
            Test::Any => {}
            Test::Bind(slot) => self.stack[frame + slot] = term,
            _ => return self.fits_compound(test, self.store.walk(term), frame),
        }
        Ok(Ok(true))
    }

    fn fits_compound(&mut self, test: &Test, term: Term, frame: usize) -> Run<OrBlocked<bool>> {
        self.store.tick(1);
        match test {
            Test::Either(tests) => {
                for test in tests {
                    let verdict = self.fits(test, term, frame)?;
                    if verdict != Ok(false) {
                        return Ok(verdict);
                    }
                }
                Ok(Ok(false))
            }
            _ if term.is_unknown() => Ok(Err(term)),
            Test::Tag(tag, _) if *tag != self.store.view(term).0 => Ok(Ok(false)),
            Test::Tag(_, fields) => {
                let mut verdict = Ok(true);
                for (index, field) in fields.iter().enumerate() {
                    verdict =
                        both(verdict, self.fits(field, self.store.child(term, index), frame)?);
                    if verdict == Ok(false) {
                        break;
                    }
                }
                Ok(verdict)
            }
            Test::Zero => Ok(Ok(self.store.addends(term)?.0 == 0)),
            Test::Succ(less) => match self.store.addends(term)? {
                (0, _) => Ok(Ok(false)),
                (known, unknown) => {
                    let rest = self.store.sum(known - 1, unknown);
                    self.fits(less, rest, frame)
                }
            },
            Test::Any | Test::Bind(_) => self.fits(test, term, frame),
        }
    }
}

/// The conjunction of two tests. If either fails, the other need not be waited for.
#[inline]
fn both(first: OrBlocked<bool>, second: OrBlocked<bool>) -> OrBlocked<bool> {
    if second == Ok(false) { second } else { first.and(second) }
}
