//! The `calculus!` macro, which forwards to the procedural one.

include!(concat!(env!("OUT_DIR"), "/forward.rs"));

/// Declares a calculus. A mistake in it is a compile error.
///
/// It expands to a module with the calculus's name and two functions:
///
/// - `calculus()` returns the [`Calculus`](crate::Calculus);
/// - `assert_laws()` panics with the report unless every law and lemma has the verdict it wants.
///
/// ```
/// obligato::calculus! {
///     name costs;
///
///     algebra Cost {
///         elements Cheap, Dear;
///         order Cheap < Dear;
///     }
///
///     lemma dear_wins(a: Cost, b: Cost) {
///         a == Dear,
///         ------------------
///         join(a, b) == Dear
///     }
/// }
///
/// costs::assert_laws();
/// ```
#[macro_export]
macro_rules! calculus {
    ($($tokens:tt)*) => { $crate::__forward! { $($tokens)* } };
}
