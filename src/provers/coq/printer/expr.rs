//! Expressions as Gallina.

use super::names::Names;
use super::scope::Scope;
use super::term::{Term, fits, hang, indent, level};
use obligato_core::ir::{
    Ctor, Expr, ExprKind, FnId, FnOrigin, Function, ListOp, Loop, LoopKind, Prim, Type, VarId,
    split_atom,
};

impl<'a> Scope<'a> {
    pub fn expr(&mut self, expr: &Expr) -> Term {
        match &expr.kind {
            ExprKind::Var(var) => self.value(*var),
            ExprKind::Nat(number) => Term::atom(number.to_string()),
            ExprKind::Atom(name) => {
                let (stem, primes) = split_atom(name);
                Term::new(format!("Atom {} {primes}", string(stem)), level::APPLICATION)
            }
            ExprKind::Make(Ctor::Cons, _) => self.list(expr),
            ExprKind::Make(ctor, fields) => {
                let fields = self.exprs(fields);
                self.names.construct(*ctor, &fields)
            }
            ExprKind::Call(function, args) => self.call(*function, args),
            ExprKind::Prim(prim, args) => self.prim(*prim, args, expr),
            ExprKind::If(parts) => {
                let [condition, yes, no] = parts.each_ref().map(|part| self.expr(part));
                conditional(&condition, &yes, &no)
            }
            ExprKind::Let(var, value, body) => {
                let value = self.typed_expr(value);
                self.nested(|scope| {
                    let name = scope.bind(*var);
                    scope.set(*var, Term { descent: value.descent, ..Term::atom(&name) });
                    let_in(&name, &value, scope.expr(body))
                })
            }
            ExprKind::Match(subject, arms) => self.matching(subject, arms),
        }
    }

    pub fn exprs(&mut self, exprs: &[Expr]) -> Vec<Term> {
        exprs.iter().map(|expr| self.expr(expr)).collect()
    }

    /// For a place that says nothing about its type.
    pub fn typed_expr(&mut self, expr: &Expr) -> Term {
        let term = self.expr(expr);
        self.pinned(term, &expr.ty)
    }

    /// Two sides of one type.
    pub fn sides(&mut self, left: &Expr, right: &Expr) -> (Term, Term) {
        let (left, other) = (self.expr(left), self.expr(right));
        (if other.is_typed { left } else { self.pinned(left, &right.ty) }, other)
    }

    fn list(&mut self, mut list: &Expr) -> Term {
        let mut members = Vec::new();
        while let ExprKind::Make(Ctor::Cons, parts) = &list.kind {
            members.push(self.expr(&parts[0]));
            list = &parts[1];
        }
        let is_typed = members.iter().any(|member| member.is_typed);
        if let ExprKind::Make(Ctor::Nil, _) = list.kind {
            return literal(&members).typed_if(is_typed);
        }
        let tail = self.expr(list);
        let is_typed = is_typed || tail.is_typed;
        members
            .iter()
            .rfold(tail, |tail, head| head.right("::", &tail, level::LIST))
            .typed_if(is_typed)
    }

    fn call(&mut self, id: FnId, args: &[Expr]) -> Term {
        let function = &self.calculus[id];
        match &function.origin {
            FnOrigin::List(op) => self.list_operation(*op, args),
            FnOrigin::Loop(closure) => self.inline(function, closure, args),
            FnOrigin::Field(..) => {
                let record = self.expr(&args[0]);
                let descent = record.descent.map(|it| it.deeper(&args[0].ty));
                Term { descent, ..Term::apply(self.names.function(id), [&record]) }
            }
            _ => {
                let args = self.exprs(args);
                let recursive = self.calls.as_mut().and_then(|calls| calls.print(id, &args));
                recursive.unwrap_or_else(|| Term::apply(self.names.function(id), &args))
            }
        }
    }

    fn list_operation(&mut self, op: ListOp, args: &[Expr]) -> Term {
        if let (ListOp::Append, [front, back]) = (op, args) {
            let (front, back) = self.sides(front, back);
            return front.right("++", &back, level::LIST);
        }
        let mut args: Vec<Term> = args.iter().map(|arg| self.typed_expr(arg)).collect();
        if matches!(op, ListOp::Contains | ListOp::Remove | ListOp::Lookup) {
            args.reverse();
        }
        let head = match op {
            ListOp::Append => "app",
            ListOp::Len => "length",
            ListOp::Contains => "list_mem",
            ListOp::Get => "nth_error",
            ListOp::Reverse => "rev",
            ListOp::Remove => "list_remove",
            ListOp::Zip => "combine",
            ListOp::Lookup => "list_lookup",
            ListOp::ToSet => "set_of",
            ListOp::ToMap => "map_of",
        };
        Term::apply(head, &args)
    }

    /// A method with a closure, as the standard library's function of a `fun`.
    fn inline(&mut self, function: &'a Function, closure: &Loop, args: &[Expr]) -> Term {
        let args: Vec<Term> = args.iter().map(|arg| self.typed_expr(arg)).collect();
        let mut values: Vec<Option<Term>> = args.iter().cloned().map(Some).collect();
        values.resize(function.variables.len(), None);
        let outer_values = std::mem::replace(&mut self.values, values);
        let outer_variables = std::mem::replace(&mut self.variables, &function.variables);
        let is_fold = closure.kind == LoopKind::Fold;
        let lambda = self.nested(|scope| {
            let bound: Vec<VarId> =
                is_fold.then_some(VarId(1)).into_iter().chain([closure.member]).collect();
            bound.iter().for_each(|var| drop(scope.bind(*var)));
            let descent = args[0].descent.map(|it| it.deeper(&function.variables[0].ty));
            scope.set(closure.member, Term { descent, ..scope.value(closure.member) });
            let opening = format!("fun {} =>", scope.binders(bound));
            Term::binder(&opening, &scope.typed_expr(&closure.body))
        });
        (self.values, self.variables) = (outer_values, outer_variables);
        let head = match closure.kind {
            LoopKind::All => "forallb",
            LoopKind::Any => "existsb",
            LoopKind::Map => "map",
            LoopKind::Filter => "filter",
            LoopKind::FlatMap => "flat_map",
            LoopKind::Fold => "fold_left",
        };
        Term::apply(head, [&lambda].into_iter().chain(&args[..1 + usize::from(is_fold)]))
    }

    fn prim(&mut self, prim: Prim, args: &[Expr], whole: &Expr) -> Term {
        if let (Prim::Equal, [left, right]) = (prim, args) {
            let (left, right) = self.sides(left, right);
            return left.relation("==", &right);
        }
        let terms: Vec<Term> = args.iter().map(|arg| self.typed_expr(arg)).collect();
        let as_given = |head: &str| Term::apply(head, &terms);
        let collection_last = |head: &str| Term::apply(head, terms[1..].iter().chain(&terms[..1]));
        match prim {
            // A sum that was never written is a successor that lowering or induction has built.
            Prim::Add if args[1].kind == ExprKind::Nat(1) && args[1].span == whole.span => {
                Term::apply("S", &terms[..1])
            }
            Prim::Equal => as_given("eqb"),
            Prim::Not => as_given("negb"),
            Prim::And => terms[0].left("&&", &terms[1], level::PRODUCT),
            Prim::Or => terms[0].left("||", &terms[1], level::SUM),
            Prim::Add => terms[0].left("+", &terms[1], level::SUM),
            Prim::Sub => terms[0].left("-", &terms[1], level::SUM),
            Prim::Mul => terms[0].left("*", &terms[1], level::PRODUCT),
            Prim::Less => terms[0].relation("<?", &terms[1]),
            Prim::LessEqual => terms[0].relation("<=?", &terms[1]),
            Prim::Rename => as_given("rename_atom"),
            Prim::SetEmpty => Term::atom("set_empty").typed_if(false),
            Prim::SetInsert => collection_last("set_add"),
            Prim::SetRemove => collection_last("set_remove"),
            Prim::SetContains => collection_last("set_mem"),
            Prim::SetUnion => as_given("set_union"),
            Prim::SetIntersection => as_given("set_inter"),
            Prim::SetDifference => as_given("set_diff"),
            Prim::SetIsSubset => as_given("set_subset"),
            Prim::MapEmpty => Term::atom("map_empty").typed_if(false),
            Prim::MapInsert => collection_last("map_put"),
            Prim::MapRemove => collection_last("map_remove"),
            Prim::MapGet => collection_last("map_get"),
            Prim::MapKeys => as_given("map_keys"),
            Prim::Elements if matches!(args[0].ty, Type::Set(_)) => as_given("set_elements"),
            Prim::Elements => as_given("map_entries"),
        }
    }
}

impl Names {
    /// A constructor and its fields, as an expression or as a pattern.
    pub fn construct(&self, ctor: Ctor, fields: &[Term]) -> Term {
        let is_typed = fields.iter().all(|field| field.is_typed);
        match (ctor, fields) {
            (Ctor::Tuple, _) => {
                let parts: Vec<String> = fields.iter().map(|it| it.within(level::ARROW)).collect();
                Term::atom(format!("({})", parts.join(", "))).typed_if(is_typed)
            }
            (Ctor::Cons, [head, tail]) => head.right("::", tail, level::LIST),
            (Ctor::None | Ctor::Nil, _) => Term::atom(self.constructor(ctor)).typed_if(false),
            (Ctor::Some, _) => Term::apply("Some", fields).typed_if(is_typed),
            _ => Term::apply(self.constructor(ctor), fields),
        }
    }
}

/// `[a; b]`.
pub fn literal(members: &[Term]) -> Term {
    let members: Vec<String> = members.iter().map(|it| it.within(level::ARROW)).collect();
    let is_short = fits(&members.iter().map(String::as_str).collect::<Vec<_>>());
    let text = members.join(if is_short { "; " } else { ";\n" });
    Term::atom(format!("[{}]", text.replace('\n', "\n ")))
}

pub fn let_in(pattern: &str, value: &Term, body: Term) -> Term {
    let binding = hang(&format!("let {pattern} :="), &value.text);
    Term { text: format!("{binding} in\n{body}"), level: level::BINDER, ..body }
}

fn conditional(condition: &Term, yes: &Term, no: &Term) -> Term {
    let (opening, first) =
        (format!("if {} then", indent(&condition.text)), yes.within(level::ARROW));
    let text = if fits(&[&opening, &first, "else", &no.text]) {
        format!("{opening} {first} else {no}")
    } else if no.text.starts_with("if ") {
        format!("{}\nelse {no}", hang(&opening, &yes.text))
    } else {
        format!("{}\n{}", hang(&opening, &yes.text), hang("else", &no.text))
    };
    Term::new(text, level::BINDER).typed_if(yes.is_typed)
}

/// A string literal. Different texts give different strings, and none holds a line end.
fn string(text: &str) -> String {
    let mut literal = String::from('"');
    for letter in text.chars() {
        match letter {
            '"' => literal.push_str("\"\""),
            _ if letter == '\\' || letter.is_control() => literal.extend(letter.escape_unicode()),
            _ => literal.push(letter),
        }
    }
    literal + "\""
}
