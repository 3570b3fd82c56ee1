//! Recursion through closures.

use crate::check;

fn function(arm: &str) -> Result<(), String> {
    check(&format!(
        "enum T {{ Leaf, Case(T, List<T>) }}
        fn f(t: T, others: List<T>) -> bool {{
            match t {{ Leaf => true, Case(head, arms) => {arm} }}
        }}"
    ))
    .map(drop)
}

#[test]
fn a_closure_may_recur_on_a_proper_part_that_it_captures() {
    for arm in [
        "arms.all(|arm| f(arm, others) && f(head, others))",
        "others.any(|other| f(head, [other]))",
        "Set::from([1, 2]).all(|n| f(head, others))",
        "others.all(|a| arms.all(|b| f(b, [a]) && f(head, [b])))",
        "{ let part = head; arms.fold(true, |ok, arm| ok && f(part, [arm])) }",
        "arms.all(|arm| match head { Leaf => true, Case(inner, _) => f(inner, others) })",
        "arms.all(|arm| match t { Leaf => true, Case(again, _) => f(again, others) })",
        "others.all(|other| f(head, [])) && match others { [] => true, [_, ..rest] => arms.all(|arm| f(t, rest)) }",
    ] {
        assert_eq!(function(arm), Ok(()), "{arm}");
    }
}

#[test]
fn a_closure_that_may_not_end_is_refused() {
    for arm in [
        "arms.all(|arm| f(t, others))",
        "arms.all(|arm| f(head, others) && f(t, [arm]))",
        "others.all(|head| f(head, others))",
        "[t].all(|head| f(head, others))",
        "arms.all(|arm| { let head = t; f(head, others) })",
        "arms.map(|arm| Case(t, [arm])).all(|arm| f(arm, others) && f(head, others))",
        "arms.fold(head, |last, arm| if f(last, others) { t } else { t }) == t",
        "arms.fold(head, |head, arm| if f(head, others) { t } else { arm }) == t",
        // Equal closures share a function, which is right for the first call only.
        "{ let x = head; arms.all(|arm| f(x, others)) } && { let x = t; arms.all(|arm| f(x, others)) }",
    ] {
        assert!(function(arm).is_err_and(|it| it.contains("is not seen to end")), "{arm}");
    }
}

#[test]
fn mutual_recursion_goes_through_closures() {
    let items = |back: &str| {
        format!(
            "enum T {{ Leaf, Case(T, List<T>) }}
            fn f(t: T) -> bool {{ match t {{ Leaf => true, Case(head, arms) => arms.all(|arm| g({back})) }} }}
            fn g(t: T) -> bool {{ [1, 2].any(|n| f(t)) }}"
        )
    };
    check(&items("head")).unwrap();
    assert!(check(&items("t")).unwrap_err().contains("is not seen to end"));
}
