//! What can be done with a rule's pattern without making a choice: ruling it out, and building it.

use super::Interpreter;
use crate::eval::outcome::Run;
use crate::eval::program::Pat;
use crate::eval::store::Term;

impl<'p> Interpreter<'p> {
    /// False only if `term` cannot match. It binds nothing and builds next to nothing.
    pub fn may_match(&mut self, pattern: &Pat, term: Term) -> Run<bool> {
        let term = self.store.walk(term);
        match pattern {
            _ if term.is_unknown() => {}
            Pat::Constant(constant) if term.is_ground() => return Ok(term == *constant),
            Pat::Make(tag, fields) => {
                if self.store.view(term).0 != *tag {
                    return Ok(false);
                }
                self.store.tick(fields.len());
                for (index, field) in fields.iter().enumerate() {
                    if !field.is_variable()
                        && !self.may_match(field, self.store.child(term, index))?
                    {
                        return Ok(false);
                    }
                }
            }
            Pat::Binder(binder) => {
                if self.store.view(term).0 != binder.tag {
                    return Ok(false);
                }
                // Opening changes no constructor.
                for &(nameless, written) in &binder.terms {
                    if !self.may_match(&binder.fields[written], self.store.child(term, nameless))? {
                        return Ok(false);
                    }
                }
            }
            Pat::Plug { context, confined, parts, .. } if term.is_ground() => {
                for at in self.decompose((*context, *confined, term, 0))? {
                    if self.may_fill(&parts[1], at)? {
                        return Ok(true);
                    }
                }
                return Ok(false);
            }
            Pat::Append { parts, .. } if term.is_ground() => {
                let mut rest = term;
                while !self.may_match(&parts[1], rest)? {
                    self.store.spend(1)?;
                    let &[_, tail] = self.store.children(rest) else { return Ok(false) };
                    rest = tail;
                }
            }
            _ => {}
        }
        Ok(true)
    }

    /// The same, for the filler of the decomposition with this index.
    #[inline]
    pub fn may_fill(&mut self, pattern: &Pat, at: usize) -> Run<bool> {
        let decomposition = &self.decompositions.all[at];
        Ok(!matches!(pattern, Pat::Make(tag, _) if *tag != decomposition.head)
            && self.may_match(pattern, decomposition.filler)?)
    }

    /// The value of `pattern`, read as an expression.
    pub fn build(&mut self, pattern: &'p Pat, frame: usize) -> Run<Term> {
        match pattern {
            Pat::First(slot) | Pat::Slot(slot) => Ok(self.store.walk(self.stack[frame + slot])),
            Pat::Constant(constant) => Ok(*constant),
            Pat::Make(tag, fields) => {
                let base = self.stack.len();
                self.store.tick(4 * fields.len());
                for field in fields {
                    let value = self.build(field, frame)?;
                    self.stack.push(value);
                }
                Ok(self.pop_node(*tag, base))
            }
            Pat::Binder(binder) => self.build(&binder.whole, frame),
            Pat::Plug { whole, .. } | Pat::Append { whole, .. } | Pat::Computed(whole) => {
                self.eval(whole, frame)
            }
        }
    }
}
