obligato::calculus! {
    //! The grammar: Figure 3, the run-time forms of §A.1, and what §6 adds.
    part of yieldjava;

    atom ClassName;
    atom MethodName;

    enum Type {
        #[show("{0}")]
        Class(ClassName),
        /// §6.
        #[show("{0}[]")]
        Array(ClassName),
        /// Only for the indices of arrays.
        #[show("int")]
        Int,
    }

    /// On a call, this says that the method may yield. On an access (§6), that it may race.
    enum Sharp {
        #[show("#")]
        Sharp,
    }

    enum Term {
        #[variable]
        #[show("{0}")]
        Var(Name),
        #[show("null")]
        Null,
        #[show("{0}{1}{2}{3:}", left = 90)]
        Get(Term, OptYield, FieldName, Option<Sharp>),
        #[show("{0}{1}{2}{3:} = {4}", right = 30)]
        Assign(Term, OptYield, FieldName, Option<Sharp>, Term),
        #[show("{0}{1}{2}{3:}({4:, })", left = 90)]
        Invoke(Term, OptYield, MethodName, Option<Sharp>, List<Term>),
        /// The arguments are the fields of an object, or the elements of an array.
        #[show("new {0}({1:, })")]
        New(Type, List<Term>),
        #[show("{0}{1}sync {2}", right = 30)]
        Sync(Term, OptYield, Term),
        #[show("fork {0}", right = 30)]
        Fork(Term),
        #[binds(0 in 2)]
        #[show("let {0} = {1} in {2}", right = 10)]
        Let(Name, Term, Term),
        #[show("if {0} {1} {2}", prec = 40)]
        If(Term, Term, Term),
        #[show("while {0} {1}", prec = 40)]
        While(Term, Term),
        /// A `let` whose variable is not used. Figure 11 writes it without defining it.
        #[show("{0}; {1}", right = 10)]
        Then(Term, Term),
        #[show("{0}")]
        Num(Nat),
        #[show("{0}[{1}]{2:}", left = 90)]
        Index(Term, Term, Option<Sharp>),
        #[show("{0}[{1}]{2:} = {3}", right = 30)]
        AssignIndex(Term, Term, Option<Sharp>, Term),
        #[show("@{0}")]
        At(Address),
        /// A synchronized block that has taken its lock.
        #[show("in_sync @{0} {1}", right = 30)]
        InSync(Address, Term),
    }

    subset Value: Term = At(_) | Null | Num(_);

    /// The paper sorts field names into kinds. Here a declaration gives the kind, and a program must
    /// give a name the same one everywhere.
    enum Kind {
        #[show("normal")]
        Normal,
        #[show("final")]
        Final,
        #[show("volatile")]
        Volatile,
        /// §6.
        #[show("racy")]
        Racy,
        /// §6: every write holds this lock, which may mention `this`.
        #[show("write_guarded({0})")]
        WriteGuarded(Lock),
    }

    #[show("{kind} {ty} {name};")]
    struct Field { kind: Kind, ty: Type, name: FieldName }

    /// How a method's effect is written: in full, or with the keywords of §6.
    enum Spec {
        #[show("{0}")]
        Exactly(Combined),
        #[show("atomic")]
        Atomic,
        #[show("mover")]
        BothMover,
        #[show("compound")]
        Compound,
        #[show("({0} ? {1} : {2})")]
        Depending(Lock, Spec, Spec),
    }

    fn effect_of(spec: Spec) -> Effect {
        match spec {
            Exactly(k) => Basic(k),
            Atomic => Basic(AN),
            BothMover => Basic(AM),
            Compound => Basic(CN),
            Depending(lock, yes, no) => If(lock, effect_of(yes), effect_of(no)),
        }
    }

    #[show("{ty} {name}")]
    struct Binding { ty: Type, name: Name }

    #[show("{spec:} {result} {name}({parameters:, }) {{ {body} }}")]
    struct Method { spec: Option<Spec>, result: Type, name: MethodName, parameters: List<Binding>, body: Term }

    /// §6: a method that declares no effect is a `mover`.
    fn declared_effect(method: Method) -> Effect {
        effect_of(method.spec.unwrap_or(BothMover))
    }

    /// §6.
    #[show("extends {name}")]
    struct Parent { name: ClassName }

    #[show("class {name} {parent:} {{ {fields: } {methods: } }}")]
    struct Definition { name: ClassName, parent: Option<Parent>, fields: List<Field>, methods: List<Method> }

    /// A class comes after the one that it extends. `Unit` is not listed.
    #[show("{classes: }")]
    struct Program { classes: List<Definition> }

    #[show("this")]
    fn this() -> Name { Name("this") }

    #[show("Unit")]
    fn unit_type() -> Type { Class(ClassName("Unit")) }

    fn class_names(p: Program) -> List<ClassName> {
        [ClassName("Unit"), ..p.classes.map(|it| it.name)]
    }

    fn lineage_among(latest_first: List<Definition>, c: ClassName) -> List<Definition> {
        match latest_first {
            [] => [],
            [it, ..earlier] => if it.name != c {
                lineage_among(earlier, c)
            } else {
                match it.parent {
                    Some(parent) => [it, ..lineage_among(earlier, parent.name)],
                    None => [it],
                }
            },
        }
    }

    /// The definition of a class, then that of its parent, and so on.
    fn lineage(p: Program, c: Type) -> List<Definition> {
        match c {
            Class(name) => lineage_among(p.classes.reverse(), name),
            _ => [],
        }
    }

    /// Inherited fields come first.
    fn fields_of(p: Program, c: Type) -> List<Field> {
        lineage(p, c).reverse().flat_map(|it| it.fields)
    }

    fn field_of(p: Program, c: Type, f: FieldName) -> Option<Field> {
        fields_of(p, c).filter(|it| it.name == f).get(0)
    }

    fn method_of(p: Program, c: Type, m: MethodName) -> Option<Method> {
        lineage(p, c).flat_map(|it| it.methods).filter(|it| it.name == m).get(0)
    }

    /// The lock of each `in_sync` in a term.
    fn sections(e: Term) -> List<Address> {
        match e {
            Var(_) | Null | Num(_) | At(_) => [],
            InSync(rho, body) => [rho, ..sections(body)],
            Get(e1, _, _, _) | Fork(e1) => sections(e1),
            Assign(e1, _, _, _, e2) | Sync(e1, _, e2) | Let(_, e1, e2) | While(e1, e2) | Then(e1, e2)
            | Index(e1, e2, _) => [..sections(e1), ..sections(e2)],
            If(e1, e2, e3) | AssignIndex(e1, e2, _, e3) => [..sections(e1), ..sections(e2), ..sections(e3)],
            Invoke(e1, _, _, _, args) => [..sections(e1), ..args.flat_map(|arg| sections(arg))],
            New(_, args) => args.flat_map(|arg| sections(arg)),
        }
    }

    /// The program is in the grammar of Figure 3, which has no `in_sync`.
    fn is_source(p: Program) -> bool {
        p.classes.all(|it| it.methods.all(|method| sections(method.body).is_empty()))
    }
}
