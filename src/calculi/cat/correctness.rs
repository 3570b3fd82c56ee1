obligato::calculus! {
    //! What the type system guarantees (§3 and §4). Theorem 1 is the calculus `reduction`.
    part of cat;

    /// The three conditions of §3, for one call of `p` by thread `i` and one of `q` by thread `j`.
    judgment right_commutes(locks: Locks, p: Primitive, vs: List<Term>, i: Nat, q: Primitive, us: List<Term>, j: Nat) {
        rule Commutes {
            forall(|v: Term, u: Term, between: Locks, last: Locks|
                means(p, vs, locks, i) -> Returns(v, between) && means(q, us, between, j) -> Returns(u, last)
                    ==> exists(|other: Locks|
                        means(q, us, locks, j) -> Returns(u, other) && means(p, vs, other, i) -> Returns(v, last))),
            forall(|u: Term, after: Locks|
                means(p, vs, locks, i) -> Fails && means(q, us, locks, j) -> Returns(u, after)
                    ==> means(p, vs, after, i) -> Fails),
            forall(|v: Term, after: Locks|
                means(p, vs, locks, i) -> Returns(v, after) && means(q, us, after, j) -> Fails
                    ==> means(q, us, locks, j) -> Fails),
            ------------------------------------------
            right_commutes(locks, p, vs, i, q, us, j)
        }
    }

    /// §3 says that the atomicities it gives the primitives are valid. But `new_lock` is a right
    /// mover only if no other thread can name the new lock beforehand, which §3 does not require:
    /// an `acquire` of that lock can follow it and cannot come first.
    #[refuted]
    #[sample(primitive_call() -> (p, vs), primitive_call() -> (q, us), i == 1, j == 2)]
    lemma lock_primitives_commute_as_printed(locks: Locks, p: Primitive, vs: List<Term>, i: Nat, q: Primitive, us: List<Term>, j: Nat) {
        i > 0 && j > 0 && i != j,
        primitive_atomicity(p) <= R || primitive_atomicity(q) <= L,
        ---------------------------------------------
        right_commutes(locks, p, vs, i, q, us, j)
    }

    /// §3: `acquire` is a right mover, `release` a left mover and the others both, on locks that exist.
    #[tested]
    #[sample(
        primitive_call() -> (p, vs), primitive_call() -> (q, us), i == 1, j == 2,
        locks == Map::from([(m, holder), (other, 0)]), holder <= 2,
    )]
    lemma lock_primitives_commute(locks: Locks, p: Primitive, vs: List<Term>, i: Nat, q: Primitive, us: List<Term>, j: Nat) {
        i > 0 && j > 0 && i != j,
        [..vs, ..us].all(|v| match v { Lock(m) => locks.contains_key(m), _ => true }),
        primitive_atomicity(p) <= R || primitive_atomicity(q) <= L,
        ---------------------------------------------
        right_commutes(locks, p, vs, i, q, us, j)
    }

    /// Lemma 1: what is evaluated first comes first in the atomicity.
    #[tested]
    lemma context_atomicity(env: Env, ctx: Eval, e: Term, v: Value, whole: Atomicity) {
        typed(env, ctx[e]) -> whole,
        typed(env, v) -> _,
        -------------------------------------------------------------------------------------------
        exists(|a: Atomicity, rest: Atomicity| typed(env, e) -> a && typed(env, ctx[v]) -> rest && whole == seq(a, rest))
    }

    /// Theorem 2. Of "correct call tags" it needs only the call about to be made.
    #[tested]
    #[sample(two_threads() -> (env, start), fine*(start) -> p)]
    lemma subject_reduction(env: Env, p: State, next: State) {
        typed_state(env, p),
        !belies_call_tag(p),
        fine(p) -> next,
        ----------------------
        typed_state(env, next)
    }

    /// No atomic block has begun, in a thread or in a function of the heap.
    fn is_source(p: State) -> bool {
        others_outside(p.threads, 0) && p.heap.all(|(_, v)| !has_begun_block(v))
    }

    /// Each lock that the program mentions has been made.
    fn locks_exist(p: State) -> bool {
        p.locks.keys() == names(p)
    }

    /// Theorem 3.1 as printed inherits the fault of `new_lock`: a thread that names a lock before it
    /// is made can take it in the middle of the block that makes it.
    #[refuted]
    #[sample(env == Map::new(), p == "⟨{x ↦ 0}, {}, atomic (new_lock(); x• := 1) ∥ acquire(#m); let t = x• in 0⟩")]
    lemma atomic_blocks_reduce_as_printed(env: Env, p: State) {
        typed_state(env, p),
        is_source(p),
        correct_tags(p),
        ---------------------------------------------------------------------------------
        forall(|q: State| fine*(p) -> q && others_outside(q.threads, 0) ==> coarse*(p) -> q)
    }

    /// Theorem 3.1: a state outside all atomic blocks is also reached with no block interrupted.
    #[tested]
    #[sample(two_threads() -> (env, p))]
    #[sample(interruptible() -> (env, p))]
    lemma atomic_blocks_reduce(env: Env, p: State) {
        typed_state(env, p),
        is_source(p) && locks_exist(p),
        correct_tags(p),
        ---------------------------------------------------------------------------------
        forall(|q: State| fine*(p) -> q && others_outside(q.threads, 0) ==> coarse*(p) -> q)
    }

    /// The thread is inside an atomic block, of which `rest` remains to be done.
    judgment inside(env: Env, e: Term) -> (outermost: bool, rest: Atomicity) {
        rule Block(ctx: Eval) {
            typed(env, body) -> a,
            ---------------------------------------------------------------------------
            inside(env, ctx[InAtomic(body)]) -> (!has_begun_block(ctx[Const(0)]), a)
        }
    }

    /// The first fact in the proof of Theorem 3: no thread is both before and after its commit.
    /// §4 lets any enclosing block decide that, and two nested blocks can disagree.
    #[refuted]
    lemma phases_are_disjoint_as_printed(env: Env, e: Term, a: Atomicity, b: Atomicity) {
        typed(env, e) -> _,
        inside(env, e) -> (_, a),
        inside(env, e) -> (_, b),
        -------------------------
        (a <= L) == (b <= L)
    }

    /// The same, where the outermost block decides.
    #[tested]
    #[brief]
    lemma phases_are_disjoint(env: Env, e: Term, a: Atomicity, b: Atomicity) {
        typed(env, e) -> _,
        inside(env, e) -> (true, a),
        inside(env, e) -> (true, b),
        ----------------------------
        (a <= L) == (b <= L)
    }

    /// Thread `i` is in an atomic block and has only left movers to do.
    judgment committed(env: Env, p: State) -> (i: Nat) {
        rule Committed {
            inside(env, e) -> (true, rest),
            rest <= L,
            -------------------------------------------------------------------------------
            committed(env, State(heap, locks, [..before, Run(e), ..after])) -> before.len() + 1
        }
    }

    judgment step_of(i: Nat, p: State) -> (next: State) {
        rule Step {
            thread_step(p) -> (i, next),
            ----------------------------
            step_of(i, p) -> next
        }
    }

    /// A thread that has committed can always finish its block by itself.
    judgment nonblocking(env: Env, p: State) {
        rule Nonblocking {
            forall(|q: State, i: Nat| fine*(p) -> q && committed(env, q) -> i
                ==> exists(|done: State| step_of*(i, q) -> done && !committed(env, done) -> i)),
            -------------------
            nonblocking(env, p)
        }
    }

    /// Theorem 3.2: if a program can go wrong, it can with no block interrupted.
    #[tested]
    #[sample(two_threads() -> (env, p))]
    #[sample(interruptible() -> (env, p))]
    lemma errors_reduce(env: Env, p: State) {
        typed_state(env, p),
        is_source(p) && locks_exist(p),
        exists(|q: State| fine*(p) -> q && q.threads.contains(Wrong)),
        correct_tags(p),
        nonblocking(env, p),
        ---------------------------------------------------------------
        exists(|q: State| coarse*(p) -> q && q.threads.contains(Wrong))
    }
}
