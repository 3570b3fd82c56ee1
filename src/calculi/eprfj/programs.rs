obligato::calculus! {
    //! The paper's examples. Their owners are reconstructed from the prose around them.
    part of eprfj;

    /// Why a lock is written `g$a`: when `g` is `self`, the caller must hold `a` itself.
    fn setter(main: Term) -> Program {
        Program("[class A<f> extends Object<'f> {
            int i = 0 guarded_by 'f$this;
            int m<h, g>(A<'h> this, A<'g> a) requires ('g$a) { a.i = 10 }
        }]", main)
    }

    example self_means_the_argument {
        typed_program(setter("let A<self> r = new A<self> in let A<self> a = new A<self> in
            synchronized (a) r.m<self, self>(a)")) -> Int
    }

    example the_receivers_lock_will_not_do {
        !typed_program(setter("let A<self> r = new A<self> in let A<self> a = new A<self> in
            synchronized (r) r.m<self, self>(a)")) -> _
    }

    /// A method's own owner parameter lets it take a `B` with any owner.
    example a_method_for_any_owner {
        typed_program("
            class B<f> extends Object<'f> { }
            class A<f> extends Object<'f> { int print<h, g>(A<'h> this, B<'g> b) requires () { 0 } }
            let A<self> a = new A<self> in
            let int first = a.print<self, self>(new B<self>) in
            a.print<self, a>(new B<a>)
        ") -> Int
    }

    example no_special_owner_in_a_field {
        !typed_program("
            class B<f> extends Object<'f> { int n = 0 guarded_by 'f$this; }
            class A<f> extends Object<'f> { B<self> b = null guarded_by 'f$this; }
            0
        ") -> _
    }

    /// The same class with the `self` moved into the type of `this`, called on objects with two owners.
    example special_owner_in_the_method {
        typed_program("
            class B<f> extends Object<'f> { int n = 0 guarded_by 'f$this; }
            class A<f, g> extends Object<'f> {
                B<'g> b = null guarded_by 'f$this;
                int access<h>(A<'h, self> this) requires ('h$this) {
                    let B<self> b1 = this.b in synchronized (b1) b1.n = 10
                }
            }
            let A<self, self> a = new A<self, self> in
            let int first = synchronized (a) a.access<self>() in
            let A<a, self> a1 = new A<a, self> in
            synchronized (a) a1.access<a>()
        ") -> Int
    }

    fn beside_a_writer(e: Term) -> Program {
        Program(
            cells([], "synchronized (this) this.v = 1"),
            Let("Cell<self>", Name("c"), "new Cell<self>", Let(Int, Name("t"), "c.fork", e)),
        )
    }

    example a_locked_access_is_typed { typed_program(beside_a_writer("synchronized (c) c.v")) -> Int }
    example a_locked_access_has_no_race { !has_race(beside_a_writer("synchronized (c) c.v")) }
    example an_unlocked_access_is_rejected { !typed_program(beside_a_writer("c.v")) -> _ }
    example an_unlocked_access_races { has_race(beside_a_writer("c.v")) }

    example a_lock_can_be_entered_twice {
        step*([], State(Map::new(), ["let Object<self> o = new Object<self> in synchronized (o) synchronized (o) 7"]))
            -> State(_, [IntValue(7)])
    }
}
