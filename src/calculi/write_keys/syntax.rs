obligato::calculus! {
    //! Syntax (Figure 5).
    part of write_keys;

    atom Name;
    atom FieldName;
    atom ProcedureName;
    atom Address;

    /// The paper numbers objects; only null, which is also the first thread, needs to be told apart.
    enum Object {
        #[show("null")]
        Null,
        #[show("@{0}")]
        At(Address),
    }

    /// A field's name says whether it is volatile.
    enum Field {
        #[show("{0}")]
        Normal(FieldName),
        #[show("^{0}")]
        Volatile(FieldName),
        /// The volatile field that holds an object's mutex.
        #[show("Lock")]
        Lock,
    }

    /// Expressions and conditions. False is `not true`, and `a; b` is a `let` of an unused name.
    enum Term {
        #[show("{0}")]
        Ref(Object),
        #[variable]
        #[show("{0}")]
        Var(Name),
        #[show("new({0:, })")]
        New(List<Field>),
        #[show("{0}.{1}", left = 90)]
        Read(Term, Field),
        #[show("{0}.{1} := {2}", right = 30)]
        Write(Term, Field, Term),
        #[binds(0 in 2)]
        #[show("let {0} = {1} in {2}", right = 5)]
        Let(Name, Term, Term),
        #[show("{0}; {1}", right = 10)]
        Then(Term, Term),
        #[show("if {0} then {1} else {2}", right = 20)]
        If(Term, Term, Term),
        #[show("while {0} do {1}", right = 20)]
        While(Term, Term),
        #[show("{0}({1:, })")]
        Call(ProcedureName, List<Term>),
        #[show("fork {0}", right = 20)]
        Fork(Term),
        #[show("join {0}", right = 20)]
        Join(Term),
        #[show("synch {0} do {1}", right = 20)]
        Synch(Term, Term),
        /// A `synch` that has its lock. It arises only in evaluation.
        #[show("hold {0} do {1}", right = 20)]
        Hold(Object, Term),
        #[show("true")]
        True,
        #[show("not {0}", right = 50)]
        Not(Term),
        #[show("{0} and {1}", right = 40)]
        And(Term, Term),
        #[show("{0} == {1}", prec = 60)]
        Equal(Term, Term),
    }

    #[binds(parameters in body)]
    #[show("{name}({parameters:, }) = {body}")]
    struct Procedure { name: ProcedureName, parameters: List<Name>, body: Term }

    type Program = List<Procedure>;

    /// It names no object but null, and has no `hold`.
    fn is_source(e: Term) -> bool {
        match e {
            Ref(o) => o == Null,
            Hold(_, _) => false,
            Var(_) | New(_) | True => true,
            Read(part, _) | Fork(part) | Join(part) | Not(part) => is_source(part),
            Write(a, _, b) | Let(_, a, b) | Then(a, b) | While(a, b) | Synch(a, b) | And(a, b) | Equal(a, b) => {
                is_source(a) && is_source(b)
            }
            If(a, b, c) => is_source(a) && is_source(b) && is_source(c),
            Call(_, args) => args.all(|arg| is_source(arg)),
        }
    }

    /// Definition 6.1.
    #[show("{g} is valid")]
    fn valid(g: Program) -> bool {
        g.all(|procedure| is_source(procedure.body))
    }
}
