obligato::calculus! {
    //! The paper's programs, cut down to the calculus. Numbers that are only compared are objects here,
    //! and a test is true if it is not `null`.
    part of yieldjava;

    /// Any place in a term.
    context Anywhere: Term =
        | hole
        | Get(Anywhere, _, _, _)
        | Assign(Anywhere, _, _, _, _) | Assign(_, _, _, _, Anywhere)
        | Invoke(Anywhere, _, _, _, _) | Invoke(_, _, _, _, [.., Anywhere, ..])
        | New(_, [.., Anywhere, ..])
        | Sync(_, _, Anywhere)
        | Fork(Anywhere)
        | Let(_, Anywhere, _) | Let(_, _, Anywhere)
        | If(Anywhere, _, _) | If(_, Anywhere, _) | If(_, _, Anywhere)
        | While(Anywhere, _) | While(_, Anywhere)
        | Then(Anywhere, _) | Then(_, Anywhere)
        | Index(Anywhere, _, _) | Index(_, Anywhere, _)
        | AssignIndex(Anywhere, _, _, _) | AssignIndex(_, Anywhere, _, _) | AssignIndex(_, _, _, Anywhere);

    fn with_mark(e: Term, mark: OptYield) -> Term {
        match e {
            Get(object, _, f, None) => Get(object, mark, f, None),
            Assign(object, _, f, None, value) => Assign(object, mark, f, None, value),
            Invoke(object, _, m, sharp, args) => Invoke(object, mark, m, sharp, args),
            Sync(lock, _, body) => Sync(lock, mark, body),
            _ => e,
        }
    }

    /// `after` is `p` with the mark of one operation, `place`, changed to `mark`.
    #[show("{p} with {mark} at {place} is {after}")]
    judgment remarked(p: Program, mark: OptYield) -> (place: Term, after: Program) {
        rule Remarked(ctx: Anywhere) {
            p == Program([..earlier, Definition(c, parent, fields, [..before, method, ..behind]), ..later]),
            method.body == ctx[place],
            with_mark(place, mark) != place,
            methods == [..before, Method { body: ctx[with_mark(place, mark)], ..method }, ..behind],
            --------------------------------------------------------------------------------------------------
            remarked(p, mark) -> (place, Program([..earlier, Definition(c, parent, fields, methods), ..later]))
        }
    }

    /// `p` is rejected, and a yield at `place` is all that it lacks.
    #[show("{p} lacks a yield at {place}")]
    judgment lacks_yield(p: Program) -> (place: Term) {
        rule Lacks {
            !typed_program(EveryState, p),
            remarked(p, Yield) -> (place, mended),
            typed_program(EveryState, mended),
            --------------------------------------
            lacks_yield(p) -> place
        }
    }

    /// Without the yield at `place`, `p` is rejected, and a yield at no other place mends it.
    #[show("{p} needs its yield at {place}")]
    judgment needs_yield(p: Program, place: Term) {
        rule Needs {
            remarked(p, NoYield) -> (place, broken),
            lacks_yield(broken) -> with_mark(place, NoYield),
            forall(|other: Term| lacks_yield(broken) -> other ==> other == with_mark(place, NoYield)),
            ------------------------------------------------------------------------------------------
            needs_yield(p, place)
        }
    }

    /// Figure 1, with the given effect for `searchFrom`.
    fn salesperson(spec: Spec) -> Program {
        let search: Method = "Unit searchFrom(Path path) {
            if (path.length.atLeast(this..shortest)) null (
                if (path.complete) (
                    this.lock..sync (if (path.length.atLeast(this.shortest)) null (this.shortest = path.length));
                    null
                ) (
                    while (path.child) (this.searchFrom#(path.child); path.child = path.child.sibling)
                )
            )
        }";
        let solver: Definition = "class Solver { final Unit lock; write_guarded(this.lock) Length shortest; }";
        Program([
            "class Length { final Length less; Length atLeast(Length that) { that.less } }",
            "class Path { final Length length; final Unit complete; normal Path child; final Path sibling; }",
            Definition { methods: [Method { spec: Some(spec), ..search }], ..solver },
        ])
    }

    /// `searchFrom` starts with a yield, so it is a compound *left* mover.
    example the_search_is_typed { typed_program(EveryState, salesperson("(C, L)")) }

    example the_search_needs_its_first_yield { needs_yield(salesperson("(C, L)"), "this..shortest") }

    /// The one other place for this yield is the comparison just before the block.
    example the_search_needs_its_second_yield {
        let update: Term = "if (path.length.atLeast(this.shortest)) null (this.shortest = path.length)";
        let places = [Sync("this.lock", NoYield, update), "path.length.atLeast(this..shortest)"];
        exists(|broken: Program|
            remarked(salesperson("(C, L)"), NoYield) -> (Sync("this.lock", Yield, update), broken)
            && forall(|place: Term| places.contains(place) ==> lacks_yield(broken) -> place)
            && forall(|place: Term| lacks_yield(broken) -> place ==> places.contains(place)))
    }

    /// Figure 1 says `compound`, which §6 takes to mean `CN`. Then the recursive call needs a yield too.
    example a_compound_search_needs_a_third_yield {
        lacks_yield(salesperson("compound")) -> "this.searchFrom#(path.child)"
    }

    /// Figure 7. A buffer has one character or none, and `count` is `null` if it has none.
    fn string_buffer() -> Program {
        "class Char { }
        class StringBuffer {
            normal Unit count;
            normal Char[] value;
            (this ? mover : atomic) Unit length() { this.sync this.count }
            (this ? mover : atomic) Char getChars(Unit len, Char[] into) {
                this.sync (if len (into[0] = this.value[0]) null)
            }
            (this ? mover : atomic) Char[] clear() { this.sync (this.count = null; this.value = new Char[]()) }
            Char[] expandCapacity() { this.value = new Char[](null) }
            compound StringBuffer append(StringBuffer sb) {
                this.sync (
                    let len = sb.length() in
                    (if len (this.expandCapacity()) null);
                    sb..getChars(len, this.value);
                    this.count = len;
                    this
                )
            }
        }"
    }

    example append_is_typed { typed_program(EveryState, string_buffer()) }

    example append_needs_its_yield { needs_yield(string_buffer(), "sb..getChars(len, this.value)") }

    /// The yield marks a real fault, and the cooperative semantics is enough to find it.
    example append_can_go_wrong_at_its_yield {
        let first = start("let sb = new StringBuffer(new Unit(), new Char[](new Char())) in
            fork sb.clear(); new StringBuffer(null, null)..append#(sb)");
        typed_state(EveryState, string_buffer(), first)
            && exists(|s: State| cooperative*(string_buffer(), first) -> s && has_gone_wrong(s))
    }

    /// Figure 9, with the constructor as a method that has the given effect.
    fn vector(spec: Spec) -> Program {
        let init: Method = "Item[] init(Collection c) {
            this.elementCount = c..size();
            this.elementData = new Item[](null);
            c..toArray(this.elementData)
        }";
        Program([
            "class Item { }",
            "class Collection {
                (this ? mover : atomic) int size() { 0 }
                (this ? mover : atomic) Item[] toArray(Item[] all) { all }
            }",
            "class Single extends Collection {
                normal Item item;
                mover int size() { 1 }
                (this ? mover : atomic) Item[] toArray(Item[] into) { this.sync into[0] = this.item; into }
            }",
            Definition(
                ClassName("Vector"),
                None,
                ["normal Item[] elementData;", "normal int elementCount;"],
                [Method { spec: Some(spec), ..init }],
            ),
        ])
    }

    example the_constructor_is_typed { typed_program(EveryState, vector("compound")) }

    example the_constructor_needs_its_second_yield {
        needs_yield(vector("compound"), "c..toArray(this.elementData)")
    }

    /// The first yield only makes the constructor a left mover, which `compound` does not ask.
    example the_first_yield_serves_the_caller {
        needs_yield(vector("(C, L)"), "c..size()") && !needs_yield(vector("compound"), "c..size()")
    }

    #[show("{p} is accepted")]
    judgment accepted(p: Program) {
        rule Accepted {
            typed_program(EveryState, p),
            -----------------------------
            accepted(p)
        }
    }

    /// §6: an overriding method may have a smaller effect, and not a greater one.
    example overriding_is_covariant {
        accepted("class K { atomic K m() { null } } class J extends K { mover K m() { null } }")
            && !accepted("class K { mover K m() { null } } class J extends K { atomic K m() { null } }")
    }

    example a_method_is_a_mover_unless_it_says_more {
        accepted("class K { volatile K v; atomic K m() { this.v } }")
            && !accepted("class K { volatile K v; K m() { this.v } }")
    }

    example a_compound_call_needs_its_sharp {
        accepted("class K { compound K m() { this.m#() } }")
            && !accepted("class K { compound K m() { this.m() } }")
    }

    example a_racy_field_needs_both_marks {
        accepted("class K { racy K r; compound K m() { this..r# = this..r# } }")
            && !accepted("class K { racy K r; compound K m() { this..r } }")
            && !accepted("class K { racy K r; compound K m() { this.r# } }")
    }

    example a_guarded_write_needs_its_lock {
        accepted("class K { write_guarded(this) K w; atomic K m() { this.sync this.w = this.w } }")
            && !accepted("class K { write_guarded(this) K w; atomic K m() { this.w = null } }")
    }

    /// The barrier of Figure 10 spins on a racy element, so its method cannot be atomic.
    example a_racy_array_yields {
        accepted("class K { compound Unit wait(K[] turn) { turn[0]# = this; while (turn[1]#) null } }")
            && !accepted("class K { atomic K peek(K[] turn) { turn[1]# } }")
    }

    /// Figure 8: a lock of a thread's own does not save the yield between a read and a write.
    example the_checksum_needs_its_yield {
        needs_yield(
            "class K {
                volatile K checksum;
                compound K run(K scene) { scene..sync this..checksum = this..checksum }
            }",
            "this..checksum = this..checksum",
        )
    }
}
