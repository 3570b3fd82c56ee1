//! What the macro expands to.

use crate::Checked;
use crate::transcript::Transcript;
use obligato_core::diagnostic::{Diagnostic, Diagnostics};
use proc_macro::{Delimiter, Group, Literal, Span, TokenStream, TokenTree};

/// A module with the calculus's name, which holds its text. `include_bytes!` has Cargo rebuild it
/// when a file that it brings in changes.
pub fn module(library: TokenTree, transcript: &Transcript, calculus: &Checked) -> TokenStream {
    let file = |path: &std::path::PathBuf| {
        let absolute = std::path::absolute(path).unwrap_or_else(|_| path.clone());
        format!(
            "({:?}, ::core::include_bytes!({:?})),",
            path.to_string_lossy(),
            absolute.to_string_lossy()
        )
    };
    let files: String = calculus.files.iter().map(file).collect();
    let (name, path, text) = (&calculus.name, transcript.path.to_string_lossy(), &transcript.text);
    // These few keywords have no raw form.
    let module = if ["self", "Self", "super", "crate"].contains(&name.as_str()) {
        format!("{name}_")
    } else {
        format!("r#{name}")
    };
    let code = format!(
        r#"#[doc = "The calculus `{name}`."]
        #[allow(dead_code, non_snake_case)]
        pub mod {module} {{
            /// The calculus, ready to be checked.
            pub fn calculus() -> ::core::result::Result<LIBRARY::Calculus, LIBRARY::Error> {{
                LIBRARY::__embedded({path:?}, {text:?}, &[{files}])
            }}

            /// Panics with the report unless every law and lemma has the verdict that it wants.
            #[track_caller]
            pub fn assert_laws() {{
                LIBRARY::__assert(calculus())
            }}
        }}"#
    );
    code.parse().map_or_else(
        |_| error(Span::call_site(), "this name cannot be a Rust module's"),
        |code| replace(code, &library),
    )
}

fn replace(code: TokenStream, library: &TokenTree) -> TokenStream {
    let token = |token| match token {
        TokenTree::Ident(name) if name.to_string() == "LIBRARY" => library.clone(),
        TokenTree::Group(group) => {
            Group::new(group.delimiter(), replace(group.stream(), library)).into()
        }
        other => other,
    };
    code.into_iter().map(token).collect()
}

/// One compile error for each mistake. A macro cannot point into another file, so a mistake in one
/// is shown whole, at the start of this calculus.
pub fn errors(transcript: &Transcript, mistakes: &Diagnostics) -> TokenStream {
    let one = |mistake: &Diagnostic| {
        if mistake.span.file != 0 {
            let shown = mistake.render(&mistakes.sources, false);
            return error(transcript.spans(0, 1).0, shown.trim_start_matches("error: "));
        }
        let mut message = mistake.message.clone();
        if !mistake.label.is_empty() {
            message += &format!("\n{}", mistake.label);
        }
        for (span, label) in &mistake.related {
            let (file, line) = (mistakes.sources.file(*span), mistakes.sources.line(*span));
            message += &format!("\n{}:{line}: {label}", file.path.display());
        }
        message.extend(mistake.help.iter().map(|help| format!("\nhelp: {help}")));
        let (first, last) = transcript.spans(mistake.span.start, mistake.span.end);
        error_between(first, last, &message)
    };
    mistakes.errors.iter().flat_map(one).collect()
}

pub fn error(span: Span, message: &str) -> TokenStream {
    error_between(span, span, message)
}

/// rustc underlines all from the first token of a `compile_error!` to its last.
fn error_between(first: Span, last: Span, message: &str) -> TokenStream {
    let name = "::core::compile_error!".parse::<TokenStream>().into_iter().flatten();
    let body = Group::new(Delimiter::Brace, TokenTree::from(Literal::string(message)).into());
    let placed = name.map(|token| (token, first)).chain([(body.into(), last)]);
    placed
        .map(|(mut token, span): (TokenTree, Span)| {
            token.set_span(span);
            token
        })
        .collect()
}
