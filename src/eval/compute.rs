//! Evaluation. Code that needs an unknown is set aside, and a new unknown stands for its result.

use super::code::{Cases, Code, Slot, Test};
use super::delay::Delayed;
use super::machine::{Machine, Run};
use super::memo::Key;
use super::outcome::Limit;
use super::program::FunctionCode;
use super::term::{Kind, Term};
use obligato_core::ir::{Body, FnId, Prim};

/// The mark of a node that is known to pass the test `function`.
pub(super) fn passes(function: FnId) -> u32 {
    function.0 + 1
}

/// A result, or the unknown that it waits for.
pub(super) type OrBlocked<T> = Result<T, Term>;

impl<'p> Machine<'p> {
    /// The value of `code`; never a bound unknown.
    #[inline]
    pub(super) fn eval(&mut self, code: &'p Code, frame: usize) -> Run<Term> {
        match code {
            Code::Slot(slot) => Ok(self.walk(self.stack[frame + slot])),
            Code::Constant(term) => Ok(*term),
            _ => self.nested(|this| this.eval_compound(code, frame)),
        }
    }

    fn eval_compound(&mut self, mut code: &'p Code, frame: usize) -> Run<Term> {
        loop {
            code = match code {
                Code::Slot(slot) => return Ok(self.walk(self.stack[frame + slot])),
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
                    return Ok(self.finish(result, Delayed::Prim(*prim), base, ty));
                }
                Code::Let(slot, parts) => {
                    self.store.meter.tick(1);
                    self.stack[frame + slot] = self.eval(&parts[0], frame)?;
                    &parts[1]
                }
                Code::Branch(branch) => match self.condition(&branch.condition, frame)? {
                    Term::TRUE => {
                        self.coverage.note(branch.feature);
                        &branch.then
                    }
                    Term::FALSE => {
                        self.coverage.note(branch.feature + 1);
                        &branch.otherwise
                    }
                    unknown => {
                        let base = self.push_slots(&branch.closure.live, frame);
                        self.stack.push(unknown);
                        return Ok(self.finish(
                            Err(unknown),
                            Delayed::Branch(branch),
                            base,
                            &branch.closure.ty,
                        ));
                    }
                },
                Code::Cases(cases) => match self.select(cases, frame)? {
                    Ok(body) => body,
                    Err(unknown) => {
                        let base = self.push_slots(&cases.closure.live, frame);
                        return Ok(self.finish(
                            Err(unknown),
                            Delayed::Cases(cases),
                            base,
                            &cases.closure.ty,
                        ));
                    }
                },
            }
        }
    }

    #[inline(always)]
    fn condition(&mut self, code: &'p Code, frame: usize) -> Run<Term> {
        self.store.meter.tick(1);
        self.eval(code, frame)
    }

    #[inline]
    pub(super) fn eval_node(&mut self, tag: u32, fields: &'p [Code], frame: usize) -> Run<Term> {
        let base = self.push_values(fields, frame)?;
        Ok(self.pop_node(tag, base))
    }

    /// A node of what the stack holds from `base` on.
    #[inline]
    pub(super) fn pop_node(&mut self, tag: u32, base: usize) -> Term {
        let node = self.store.make(tag, &self.stack[base..]);
        self.stack.truncate(base);
        node
    }

    /// Pushes the values of `codes`, and returns where they start.
    #[inline]
    fn push_values(&mut self, codes: &'p [Code], frame: usize) -> Run<usize> {
        let base = self.stack.len();
        self.store.meter.tick(codes.len() & !7);
        for code in codes {
            let value = self.eval(code, frame)?;
            self.stack.push(value);
        }
        Ok(base)
    }

    pub(super) fn push_slots(&mut self, slots: &[Slot], frame: usize) -> usize {
        let base = self.stack.len();
        self.store.meter.tick(slots.len() & !7);
        for slot in slots {
            self.stack.push(self.walk(self.stack[frame + slot]));
        }
        base
    }

    /// Pushes a frame with the children of `values` in `slots`.
    pub(super) fn push_frame(&mut self, size: usize, slots: &[Slot], values: Term) -> usize {
        let frame = self.stack.len();
        self.grow_frame(frame, size);
        for (slot, &value) in slots.iter().zip(self.store.children(values)) {
            self.stack[frame + slot] = value;
        }
        frame
    }

    /// Calls `function` on what the stack holds from `base` on, and pops that.
    pub(super) fn apply(&mut self, function: FnId, base: usize) -> Run<Term> {
        let program = self.program;
        let (body, frame_size, salt, builtin) = match program.function(function) {
            FunctionCode::Abstract => return Err(Limit::Abstract),
            FunctionCode::Table(_) => {
                let result = self.look_up(function, base);
                let ty = &program.calculus[function].result;
                return Ok(self.finish(result, Delayed::Table(function), base, ty));
            }
            FunctionCode::Code { body, frame_size, salt, builtin } => {
                (body, *frame_size, *salt, *builtin)
            }
        };
        if self.stack.get(base).is_some_and(|&arg| self.store.mark(arg) == passes(function)) {
            self.stack.truncate(base);
            return Ok(Term::TRUE);
        }
        if let Some(result) = builtin.and_then(|op| self.on_list(op, base)) {
            self.stack.truncate(base);
            return Ok(result);
        }
        let key = salt.and_then(|salt| Some((salt, Key::new(function.0, &self.stack[base..])?)));
        if let Some(result) = key.and_then(|(salt, key)| self.memo.get(salt, key)) {
            self.stack.truncate(base);
            return Ok(result);
        }
        let renamings = self.names.renamings;
        self.grow_frame(base, frame_size);
        let result = self.eval(body, base)?;
        self.stack.truncate(base);
        // A renaming must be seen each time, for it limits what an invented name stands for.
        if let Some((salt, key)) = key
            && renamings == self.names.renamings
            && self.store.exceeded.is_none()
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
        let lead = self.walk(self.stack[frame + cases.subjects[0]]);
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
                self.coverage.note(cases.feature + body);
                return Ok(verdict.map(|_| &cases.bodies[*body]));
            }
            self.store.meter.tick(2 * tests.len());
        }
        // The front end has checked that some arm fits every value.
        Err(Limit::Abstract)
    }

    #[inline]
    fn fits(&mut self, test: &Test, term: Term, frame: usize) -> Run<OrBlocked<bool>> {
        match test {
            Test::Any => {}
            Test::Bind(slot) => self.stack[frame + slot] = term,
            _ => return self.fits_compound(test, self.walk(term), frame),
        }
        Ok(Ok(true))
    }

    fn fits_compound(&mut self, test: &Test, term: Term, frame: usize) -> Run<OrBlocked<bool>> {
        self.store.meter.tick(1);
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
            Test::Zero => Ok(Ok(self.addends(term)?.0 == 0)),
            Test::Succ(less) => match self.addends(term)? {
                (0, _) => Ok(Ok(false)),
                (known, unknown) => {
                    let rest = self.sum(known - 1, unknown);
                    self.fits(less, rest, frame)
                }
            },
            Test::Any | Test::Bind(_) => self.fits(test, term, frame),
        }
    }
}

/// A pattern that cannot fit need not wait.
#[inline]
fn both(first: OrBlocked<bool>, second: OrBlocked<bool>) -> OrBlocked<bool> {
    if second == Ok(false) { second } else { first.and(second) }
}
