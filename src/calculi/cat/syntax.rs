obligato::calculus! {
    //! Syntax (§2.1).
    part of cat;

    /// The name of a variable, which is also its place in the heap.
    atom Name;

    /// The name of a function.
    atom FunctionName;

    /// A synchronization location. Here each one is a lock.
    atom Location;

    enum Variable {
        #[variable]
        #[show("{0}")]
        Named(Name),
    }

    /// What a race detector said of an access.
    enum Tag {
        /// The paper's ε: no other thread can make a conflicting access at the same moment.
        #[show("°")]
        #[latex("_{\\epsilon}")]
        Safe,
        #[show("•")]
        #[latex("_{\\bullet}")]
        Racy,
    }

    /// The paper leaves these open, and gives all but `-` as examples.
    enum Primitive {
        #[show("assert")]
        Assert,
        #[show("+")]
        Plus,
        /// It stops at zero.
        #[show("-")]
        Minus,
        #[show("new_lock")]
        NewLock,
        #[show("acquire")]
        Acquire,
        #[show("release")]
        Release,
    }

    enum Term {
        #[show("{0}")]
        Const(Nat),
        #[show("#{0}")]
        Lock(Location),
        #[binds(1 in 2)]
        #[show("fn {0}({1:, }) {2}", right = 5)]
        Function(FunctionName, List<Name>, Term),
        #[show("{0}{1}")]
        Read(Variable, Tag),
        #[show("{0}{1} := {2}", right = 20)]
        Write(Variable, Tag, Term),
        #[show("{0}({1:, })")]
        Apply(Primitive, List<Term>),
        /// A call, tagged with the functions that it may reach.
        #[show("{0}@{{{1:, }}}({2:, })", left = 60)]
        Call(Term, List<FunctionName>, List<Term>),
        #[show("if {0} then {1} else {2}", right = 20)]
        If(Term, Term, Term),
        #[show("while {0} do {1}", right = 20)]
        While(Term, Term),
        #[binds(0 in 2)]
        #[show("let {0} = {1} in {2}", right = 5)]
        Let(Name, Term, Term),
        /// In the paper, short for a `let` of an unused variable. It is a form of its own here, so
        /// that each turn of a loop does not leave a dead cell in the heap.
        #[show("{0}; {1}", right = 10)]
        Then(Term, Term),
        #[show("fork {0}", right = 20)]
        Fork(Term),
        #[show("atomic {0}", right = 20)]
        Atomic(Term),
        /// An atomic block that has begun. No source program has one.
        #[show("in_atomic {0}", right = 20)]
        InAtomic(Term),
    }

    subset Value: Term = Const(_) | Lock(_) | Function(_, _, _);

    /// Whether `in_atomic` occurs anywhere.
    fn has_begun_block(e: Term) -> bool {
        match e {
            Const(_) | Lock(_) | Read(_, _) => false,
            InAtomic(_) => true,
            Function(_, _, part) | Write(_, _, part) | Fork(part) | Atomic(part) => has_begun_block(part),
            Apply(_, args) => args.any(|arg| has_begun_block(arg)),
            Call(callee, _, args) => has_begun_block(callee) || args.any(|arg| has_begun_block(arg)),
            If(test, yes, no) => has_begun_block(test) || has_begun_block(yes) || has_begun_block(no),
            While(first, second) | Let(_, first, second) | Then(first, second) => {
                has_begun_block(first) || has_begun_block(second)
            }
        }
    }
}
