obligato::calculus! {
    //! The grammar. The lists of owners after class names are reconstructed from the rules that use them.
    part of eprfj;

    atom Name;
    atom Address;
    atom ClassName;
    atom FieldName;
    atom MethodName;

    /// A formal owner parameter.
    atom Formal;

    /// What protects an object. The last two forms are locks, if their term is final.
    enum Owner {
        #[show("'{0}")]
        Parameter(Formal),
        /// Each object is its own lock.
        #[show("self")]
        Itself,
        #[show("{0}")]
        Final(Term),
        /// The lock that the owner `f` stands for when it owns this object.
        #[show("'{0}${1}")]
        Through(Formal, Term),
    }

    enum Type {
        #[show("int")]
        Int,
        #[show("long")]
        Long,
        #[show("bool")]
        Bool,
        #[show("{0}<{1:, }>")]
        Class(ClassName, List<Owner>),
    }

    enum Term {
        #[variable]
        #[show("{0}")]
        Var(Name),
        #[show("@{0}")]
        At(Address),
        /// Not in the paper's grammar, but in the calculus that it extends. Without it no field
        /// of a class type could be given a first value.
        #[show("null")]
        Null,
        #[show("{0}")]
        IntValue(Nat),
        #[show("(long) {0}")]
        LongValue(Nat),
        #[show("{0}")]
        BoolValue(bool),
        #[show("new {0}")]
        New(Type),
        #[show("{0}.{1}", left = 90)]
        Get(Term, FieldName),
        #[show("{0}.{1} = {2}", right = 30)]
        Assign(Term, FieldName, Term),
        #[binds(1 in 3)]
        #[show("let {0} {1} = {2} in {3}", right = 10)]
        Let(Type, Name, Term, Term),
        /// A call says what its method's owner parameters are. The paper has both the typing and
        /// the reduction guess them, and nothing makes the two guess alike once a `null` is passed.
        #[show("{0}.{1}<{2:, }>({3:, })", left = 90)]
        Invoke(Term, MethodName, List<Owner>, List<Term>),
        #[show("synchronized ({0}) {1}", right = 20)]
        Sync(Term, Term),
        #[show("{0}.fork", left = 90)]
        Fork(Term),
        /// A `synchronized` that has its lock. No source program has one.
        #[show("in_sync @{0} {1}", right = 20)]
        InSync(Address, Term),
    }

    subset Value: Term = At(_) | Null | IntValue(_) | LongValue(_) | BoolValue(_);

    enum Field {
        #[show("{ty} {name} = {first} guarded_by {lock};")]
        Guarded { ty: Type, name: FieldName, first: Term, lock: Owner },
        #[show("final {ty} {name} = {first};")]
        Constant { ty: Type, name: FieldName, first: Term },
    }

    #[show("{ty} {name}")]
    struct Argument { ty: Type, name: Name }

    /// The first argument is `this`. The owner parameters are those that the arguments' types mention.
    #[show("{result} {name}<{formals:, }>({arguments:, }) requires ({locks:, }) {{ {body} }}")]
    struct Method {
        result: Type,
        name: MethodName,
        formals: List<Formal>,
        arguments: List<Argument>,
        locks: List<Owner>,
        body: Term,
    }

    #[show("class {name}<{formals:, }> extends {parent} {{ {fields: } {methods: } }}")]
    struct Definition {
        name: ClassName,
        formals: List<Formal>,
        parent: Type,
        fields: List<Field>,
        methods: List<Method>,
    }

    type Classes = List<Definition>;

    #[show("{classes: } {main}")]
    struct Program { classes: Classes, main: Term }

    #[show("this")]
    fn this() -> Name { Name("this") }

    fn field_name(field: Field) -> FieldName {
        match field {
            Guarded { name, .. } | Constant { name, .. } => name,
        }
    }

    /// Owners to put for formal ones, all at once.
    type Instantiation = List<(Formal, Owner)>;

    /// `f$e` becomes `e` if `f` becomes `self`, and `f`'s lock if it becomes a lock.
    #[show("{o}[{theta}]")]
    fn owner_at(o: Owner, theta: Instantiation) -> Owner {
        match o {
            Parameter(f) => theta.lookup(f).unwrap_or(o),
            Through(f, e) => match theta.lookup(f) {
                None => o,
                Some(Itself) => Final(e),
                Some(Parameter(g)) => Through(g, e),
                Some(lock) => lock,
            },
            Itself | Final(_) => o,
        }
    }

    #[show("{owners}[{theta}]")]
    fn owners_at(owners: List<Owner>, theta: Instantiation) -> List<Owner> {
        owners.map(|o| owner_at(o, theta))
    }

    #[show("{t}[{theta}]")]
    fn type_at(t: Type, theta: Instantiation) -> Type {
        match t {
            Class(name, owners) => Class(name, owners_at(owners, theta)),
            _ => t,
        }
    }

    #[show("{e}[{theta}]")]
    fn term_at(e: Term, theta: Instantiation) -> Term {
        match e {
            New(c) => New(type_at(c, theta)),
            Get(object, f) => Get(term_at(object, theta), f),
            Assign(object, f, value) => Assign(term_at(object, theta), f, term_at(value, theta)),
            Let(t, x, value, body) => Let(type_at(t, theta), x, term_at(value, theta), term_at(body, theta)),
            Invoke(object, m, owners, args) => {
                Invoke(term_at(object, theta), m, owners_at(owners, theta), args.map(|arg| term_at(arg, theta)))
            }
            Sync(lock, body) => Sync(term_at(lock, theta), term_at(body, theta)),
            Fork(object) => Fork(term_at(object, theta)),
            InSync(p, body) => InSync(p, term_at(body, theta)),
            _ => e,
        }
    }

    /// The lock of each `in_sync`, as often as it occurs.
    fn sections(e: Term) -> List<Address> {
        match e {
            InSync(p, body) => [p, ..sections(body)],
            Get(part, _) | Fork(part) => sections(part),
            Assign(a, _, b) | Let(_, _, a, b) | Sync(a, b) => [..sections(a), ..sections(b)],
            Invoke(object, _, _, args) => [..sections(object), ..args.flat_map(|arg| sections(arg))],
            _ => [],
        }
    }
}
