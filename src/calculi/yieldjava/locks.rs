obligato::calculus! {
    //! The expressions on which an effect can depend (§4.4).
    part of yieldjava;

    /// The name of a variable.
    atom Name;

    /// The address of an object.
    atom Address;

    /// The name of a field.
    atom FieldName;

    /// An expression in the place of a lock. Whether it is a *valid* lock, one that always denotes
    /// the same object, depends on the program and the environment.
    enum Lock {
        #[show("{0}")]
        Var(Name),
        #[show("null")]
        Null,
        #[show("@{0}")]
        Object(Address),
        /// A read of a field, which is valid only if the field is final.
        #[show("{0}.{1}", left = 90)]
        Read(Lock, FieldName),
        /// Any other expression. A substitution can put one here, and lifting then removes it.
        #[show("other")]
        Other,
    }

    /// Locks to put for variables, all at once. The first entry for a name counts.
    type Substitution = List<(Name, Lock)>;

    #[show("{lock}[{theta}]")]
    fn subst_lock(lock: Lock, theta: Substitution) -> Lock {
        match lock {
            Var(x) => match theta.lookup(x) {
                Some(replacement) => replacement,
                None => lock,
            },
            Read(object, field) => Read(subst_lock(object, theta), field),
            _ => lock,
        }
    }
}
