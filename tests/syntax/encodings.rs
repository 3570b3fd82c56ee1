//! A file as people save it gives the same result as the clean file.

use crate::common::Project;

const CLEAN: &str = r#"obligato::calculus! {
    //! Café.
    name saved;

    algebra Cost {
        elements A, C;
        order A < C;
        seq {
               A  C;
            A: A  C;
            C: C  -;
        }
    }

    enum Term {
        #[show("{0}")]
        Lit(Nat),
        #[show("{0} × {1}", left = 10)]
        Mul(Term, Term),
        #[show("{0} -> {1}", right = 5)]
        To(Term, Term),
    }

    judgment left(e: Term) -> (part: Term) {
        rule Mul {
            e == Mul(a, b),
            ---------------
            left(e) -> a
        }
    }

    example reads {
        left("1 × 2
              × 3") -> "1 * 2"
    }
}
"#;

/// Rust whose brackets, quotes and mentions of the macro must all be passed over.
const RUST: &str = r####"#![allow(unused)] /* calculus! { /* nested */ } */ const A: char = '"'; const B: u8 = b'{'; const C: char = '\''; const D: &str = r##"calculus! { "# }"##; const E: &str = "\" calculus! {"; fn f<'a>(x: &'a str) -> f64 { 'outer: loop { break 'outer 1.5e-3 } } macro_rules! m { ($n:ident) => { obligato::calculus! { name $n; } } } mod inner { "####;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// `text`, all of whose characters are in Latin-1, in other encodings and layouts.
fn saved(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{text}");
    vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE with no mark", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE with no mark", utf16(text, u16::to_be_bytes)),
        ("UTF-32", marked.chars().flat_map(|it| u32::from(it).to_le_bytes()).collect()),
        ("Windows-1252", text.chars().map(|it| u8::try_from(it).unwrap()).collect()),
        ("Windows-1252 in a comment", [b"/* \x93\x96\x94 */".as_slice(), text.as_bytes()].concat()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("tabs", text.replace("    ", "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{A0}").into()),
        ("thin and zero-width spaces", text.replace("  ", "\u{2009}\u{200B}").into()),
        ("en dashes", text.replace(" -;", " –;").replace("->", "–>").into()),
        ("em dashes", text.replace(" -;", " —;").replace("---", "—").into()),
        ("minus signs", text.replace(" -;", " −;").into()),
    ]
}

#[test]
fn a_calculus_reads_the_same_however_it_is_saved() {
    let project = Project::empty();
    let check = |bytes: &[u8]| {
        project.write("my papers/draft 2.rs", bytes);
        project.run(&["check", "--format", "json", "my papers/draft 2.rs"])
    };
    let clean = check(CLEAN.as_bytes()).exits(0);
    assert_eq!(clean.obligation("saved::reads")["line"], 32);
    let among_rust = ("among Rust", format!("{RUST}{CLEAN}}} fn main() {{}}").into());
    for (variant, bytes) in saved(CLEAN).into_iter().chain([among_rust]) {
        let run = check(&bytes);
        assert_eq!(run.stdout, clean.stdout, "{variant}: {}", run.stderr);
    }
}

#[test]
fn a_program_reads_the_same_however_it_is_saved() {
    let project = Project::empty();
    project.write("saved.rs", CLEAN);
    let derive = |bytes: &[u8]| {
        project.write("my program.txt", bytes);
        project.run(&["derive", "saved.rs", r#"left(@"my program.txt") -> part"#])
    };
    let program = "// Café\n(1 -> 2)\n    × 3\n";
    let clean = derive(program.as_bytes()).exits(0);
    assert!(clean.stdout.contains("1 -> 2"), "{}", clean.stdout);
    for (variant, mut bytes) in saved(program) {
        // A program has only `//` comments.
        if bytes.starts_with(b"/*") {
            bytes[1] = b'/';
        }
        let run = derive(&bytes);
        assert_eq!(run.stdout, clean.stdout, "{variant}: {}", run.stderr);
    }
}

#[test]
fn a_mistake_in_a_program_is_shown_in_its_file() {
    let project = Project::empty();
    project.write("saved.rs", CLEAN);
    project.write("program.txt", "1\n× 2 ⊗ 3\n");
    let run = project.run(&["derive", "saved.rs", "left(@program.txt) -> part"]).exits(2);
    assert!(
        run.stderr.contains("program.txt:2:5") && run.stderr.contains("U+2297"),
        "{}",
        run.stderr
    );
    let run = project.run(&["derive", "saved.rs", "left(@absent.txt) -> part"]).exits(2);
    assert!(run.stderr.contains("cannot read `absent.txt`"), "{}", run.stderr);
    let run = project.run(&["derive", "saved.rs", "left(@my program.txt) -> part"]).exits(2);
    assert!(run.stderr.contains("a path with spaces is written `@\""), "{}", run.stderr);
}

/// rustc hands the macro each doc comment as an attribute, wherever it stands.
#[test]
fn a_doc_attribute_reads_as_the_comment_that_it_stands_for() {
    let text = "obligato::calculus! {
        INNER
        OUTER
        name timed;
        OUTER
        struct State {
            OUTER
            now: Nat,
        }
        fn tick(OUTER
            s: State) -> Nat { match s.now { OUTER
            n => n + 1 } }
        #[tested] OUTER
        lemma later(s: State) { OUTER
            s.now > 1, --- tick(s) > 2
        } OUTER
    }";
    let page = |inner: &str, outer: &str| {
        let project = Project::empty();
        project.write("timed.rs", text.replace("INNER", inner).replace("OUTER", outer));
        project.run(&["doc", "--out", ".", "--format", "markdown"]).exits(0);
        project.read("timed.md")
    };
    let written = page("//! Time", r#"/// is "now"."#);
    assert!(written.contains(r#"Time is "now"."#), "{written}");
    assert_eq!(written.matches(r#"is "now"."#).count(), 3, "{written}");
    assert_eq!(page(r#"#![doc = r" Time"]"#, r##"#[doc = r#" is "now"."#]"##), written);
    assert_eq!(page(r#"#![doc = " Time"]"#, r#"#[doc = " is \"now\"."]"#), written);
}
