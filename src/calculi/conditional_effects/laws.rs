obligato::calculus! {
    //! The algebra of conditional effects. Each law holds because it holds in every lock state.
    part of conditional_effects;

    #[using(everywhere_below)]
    algebra Effect: Effect {
        order effect_below;
        join effect_join;
        unit Basic(unit());
        seq effect_seq;
        star effect_star;

        #[using(Base::order_refl)]
        law order_refl;
        #[using(below_everywhere, Base::order_trans)]
        law order_trans;
        #[using(below_everywhere, under_join, Base::join_lub)]
        law join_lub;
        #[using(under_join, Base::join_comm, Base::order_refl)]
        law join_comm;
        #[using(under_join, Base::join_assoc, Base::order_refl)]
        law join_assoc;
        #[using(under_join, Base::join_idem, Base::order_refl)]
        law join_idem;
        #[using(under_seq, Base::seq_assoc, Base::order_refl)]
        law seq_assoc;
        #[using(under_seq, Base::seq_unit, Base::order_refl)]
        law seq_unit;
        #[using(below_everywhere, under_seq, Base::seq_mono_left)]
        law seq_mono_left;
        #[using(below_everywhere, under_seq, Base::seq_mono_right)]
        law seq_mono_right;
        #[using(under_seq, under_join, Base::seq_join_left, Base::order_refl)]
        law seq_join_left;
        #[using(under_seq, under_join, Base::seq_join_right, Base::order_refl)]
        law seq_join_right;
        #[using(under_star, Base::star_extensive)]
        law star_extensive;
        #[using(under_star, Base::star_unit)]
        law star_unit;
        #[using(below_everywhere, under_star, Base::star_mono)]
        law star_mono;
        #[using(under_star, Base::star_idem, Base::order_refl)]
        law star_idem;
        #[using(under_seq, under_star, Base::star_fold)]
        law star_fold;
    }

    /// The part of YieldJava's Lemma 1.1 that is about joins.
    #[using(Effect::join_lub, Effect::order_trans)]
    lemma join_mono(a: Effect, b: Effect, c: Effect) {
        a <= b,
        ----------------------------------------------------
        join(a, c) <= join(b, c) && join(c, a) <= join(c, b)
    }
}
