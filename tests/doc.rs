//! `obligato doc`: the Markdown by snapshot, the LaTeX by `pdflatex`, and the site by Chromium.
#![allow(clippy::unwrap_used, clippy::panic, reason = "a test fails by panicking")]

mod common;

use common::{Project, Run, repository};
use std::path::{Path, PathBuf};
use std::process::Command;

/// Puts markup of all three formats into a notation, a name and comments.
const HOSTILE: &str = r#"
    /// <script>alert(1)</script> <img src=x onerror=alert(2)> 50% & $5 \input{absent} a_b | ^^41 #1
    /// [link](javascript:alert(3)) ![picture](https://example.invalid/a.png) `\end{document}`
    ///
    /// <div>
    ///
    /// ```
    /// \input{absent} </pre> never closed
    algebra Odd_one {
        elements #[show("<script>|")] Low_1, #[show(r"\input{{absent}} % & $ # _ ^ ~ ` \")] High;
        order Low_1 < High;
    }
    atom Name;
    /// </script> `a | b`
    #[show(r"</span><script>{x_y}</script> ``` \input & % $")]
    judgment odd_(x_y: Name) {
        /// ]] -- }
        rule R_1 { odd_(Name("<script>%\\input$&|")) }
    }
    example é_1 { odd_(Name("<script>%\\input$&|")) }
"#;

fn hard_calculi() -> Project {
    let project = Project::copying("tests/doc/wide.rs");
    project.write("hostile.rs", common::calculus("hostile", HOSTILE));
    project
}

/// In the checkout and one at a time, so that the verdicts come from its cache.
fn document_bundled(format: &str, out: &Path) {
    let turn = std::fs::File::open(repository("tests/doc.rs")).unwrap();
    turn.lock().unwrap();
    let mut command = Project::empty().command(&["doc", "--bundled", "--format", format, "--out"]);
    Run::of(command.arg(out).current_dir(repository(""))).exits(0);
}

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> =
        paths.filter(|it| it.extension().is_some_and(|it| it == extension)).collect();
    paths.sort();
    paths
}

#[test]
fn markdown_shows_what_the_author_wrote() {
    let project = Project::copying("tests/doc/wide.rs");
    project.run(&["doc", "--out", "docs", "--format", "markdown"]).exits(0);
    let page = project.read("docs/wide.md");
    // The engines' own figures and the big tables are no concern of the layout.
    let is_layout =
        |line: &&str| !line.starts_with(['*', '|']) && !line.starts_with("  n") && !line.is_empty();
    insta::assert_snapshot!(page.lines().filter(is_layout).collect::<Vec<_>>().join("\n"));
}

#[test]
fn markdown_has_tables_verdicts_counts_and_marked_cells() {
    let project = Project::copying("examples/atomicity.rs");
    project.run(&["doc", "--out", "docs", "--format", "markdown"]).exits(0);
    let page = project.read("docs/atomicity.md");
    for expected in [
        "| **R** | R | A | R | A | ⊤ |",
        "`seq_assoc` | `(a; b); c = a; (b; c)` | **✓ proved** by Z3.",
        "**✗ refuted**",
        "(a ⊔ b)* = (L ⊔ R)*",
        "| **A** | **⟦⊤⟧** |",
    ] {
        assert!(page.contains(expected), "no `{expected}` in\n{page}");
    }
    assert!(project.read("docs/index.md").contains("| 22 | 0 | 0 | 1 |"));
}

#[test]
fn markdown_links_to_generated_files_once_they_exist() {
    let project = Project::copying("examples/atomicity.rs");
    let document = || project.run(&["doc", "--out", "docs/rules", "--format", "markdown"]).exits(0);
    document();
    assert!(!project.read("docs/rules/atomicity.md").contains("SMT-LIB"));
    project.run(&["gen"]).exits(0);
    document();
    let page = project.read("docs/rules/atomicity.md");
    let row = page.lines().find(|line| line.contains("`seq_assoc`")).unwrap();
    for language in ["SMT-LIB", "Coq", "Twelf"] {
        let address =
            row.split_once(&format!("[{language}](")).unwrap().1.split_once(')').unwrap().0;
        let (path, line) = address.split_once("#L").unwrap();
        let text = project.read(&format!("docs/rules/{path}"));
        let line = text.lines().nth(line.parse::<usize>().unwrap() - 1).unwrap();
        assert!(
            path.contains("seq_assoc") || line.contains("seq_assoc"),
            "{address} leads to `{line}`"
        );
    }
}

#[test]
fn markdown_keeps_text_as_text() {
    use pulldown_cmark::{Event, Options, Parser, Tag};
    let project = Project::with("hostile", HOSTILE);
    project.run(&["doc", "--out", "docs", "--format", "markdown"]).exits(0);
    let (page, mut text) = (project.read("docs/hostile.md"), String::new());
    for event in Parser::new_ext(&page, Options::ENABLE_TABLES | Options::ENABLE_MATH) {
        match event {
            Event::Text(part) | Event::Code(part) => text += &part,
            Event::Html(tag) | Event::InlineHtml(tag) => {
                let ours = ["<!-- Generated", "<a id=", "</a>", "<code>", "</code>"];
                assert!(ours.iter().any(|it| tag.starts_with(it)), "raw HTML: {tag}");
            }
            Event::Start(Tag::Link { dest_url, .. }) => {
                assert!(!dest_url.starts_with("javascript"))
            }
            Event::Start(Tag::Image { .. }) | Event::InlineMath(_) => panic!("markup: {event:?}"),
            _ => {}
        }
    }
    let comment = r"<script>alert(1)</script> <img src=x onerror=alert(2)> 50% & $5 \input{absent} a_b | ^^41 #1";
    for expected in [comment, r"⊔<script>|\input{absent} % & $ # _ ^ ~ ` \", "Judgment odd_"] {
        assert!(text.contains(expected), "no `{expected}` in\n{text}");
    }
}

#[test]
fn check_fails_when_the_docs_are_stale_and_writes_nothing() {
    let items = "judgment even(n: Nat) { rule Zero { even(0) } } example sum { 1 + 1 == 2 }";
    let project = Project::with("small", items);
    let check = || project.run(&["doc", "--out", "docs", "--format", "markdown", "--check"]);
    check().exits(1);
    project.run(&["doc", "--out", "docs", "--check", "--coq"]).exits(1);
    assert_eq!(std::fs::read_dir(project.path("")).unwrap().count(), 1);
    project.run(&["doc", "--out", "docs", "--format", "markdown"]).exits(0);
    assert!(project.path(".obligato").exists());
    project.write("docs/small.md", project.read("docs/small.md").replace('\n', "\r\n"));
    check().exits(0);
    project.write("small.rs", project.read("small.rs").replace("even(0)", "even(2)"));
    assert!(check().exits(1).stdout.contains("small.md"));
}

#[test]
fn a_file_of_the_users_is_never_replaced() {
    let project = Project::with("index", "atom Name;");
    project.write("site/index.html", "mine");
    assert!(project.run(&["doc", "--out", "site"]).exits(2).stderr.contains("index.html"));
    assert_eq!(project.read("site/index.html"), "mine");
    project.run(&["doc", "--out", "other"]).exits(0);
    assert!(project.read("other/index.html").contains("href=\"index-calculus.html\""));
}

#[test]
fn a_deep_list_in_a_comment_makes_no_huge_page() {
    let project = Project::with("deep", &format!("/// {}end\natom Name;", "- ".repeat(2000)));
    project.run(&["doc", "--out", ".", "--format", "markdown"]).exits(0);
    let page = project.read("deep.md");
    assert!(page.contains("- end") && page.len() < 100_000, "{} bytes", page.len());
}

/// Runs `pdflatex` on a file. Its log is the standard output.
fn pdflatex(file: &Path) -> Run {
    let mut command = Command::new("pdflatex");
    command.args(["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "-draftmode"]);
    Run::of(command.arg(file).current_dir(file.parent().unwrap()).env("max_print_line", "1000"))
}

#[track_caller]
fn assert_compiles_within_the_margins(file: &Path) -> String {
    pdflatex(file).exits(0);
    let log =
        String::from_utf8_lossy(&std::fs::read(file.with_extension("log")).unwrap()).into_owned();
    let faults: Vec<_> = log
        .lines()
        .filter(|it| it.contains("Overfull") || it.contains("Missing character"))
        .collect();
    assert!(faults.is_empty(), "in {}:\n{}", file.display(), faults.join("\n"));
    log
}

#[test]
fn latex_compiles_for_the_bundled_calculi() {
    let project = Project::empty();
    document_bundled("latex", &project.path("tex"));
    let files = files(&project.path("tex"), "tex");
    assert!(files.contains(&project.path("tex/yieldjava.tex")));
    files.iter().for_each(|file| drop(assert_compiles_within_the_margins(file)));
}

#[test]
fn latex_compiles_for_wide_rules_hostile_text_and_every_symbol() {
    let project = hard_calculi();
    let table = std::fs::read_to_string(repository("templates/latex/symbols.txt")).unwrap();
    let symbols = table.split_ascii_whitespace().filter_map(|word| word.chars().next());
    let symbols: String =
        symbols.chain('À'..='ž').filter(|it| !it.is_ascii()).flat_map(|it| [it, ' ']).collect();
    let items = format!("/// {symbols}\n#[show(\"{symbols}{{n}}\")] judgment all(n: Nat);");
    project.write("symbols.rs", common::calculus("symbols", &items));
    project.run(&["doc", "--out", "tex", "--format", "latex"]).exits(0);
    for name in ["wide", "hostile", "symbols"] {
        assert_compiles_within_the_margins(&project.path(&format!("tex/{name}.tex")));
    }
}

#[test]
fn a_paper_places_figures_by_name_and_overrides_notation() {
    let project = Project::copying("tests/doc/wide.rs");
    project.write(
        "other.rs",
        common::calculus("other_one", "judgment even(n: Nat) { rule Zero { even(0) } }"),
    );
    project.run(&["doc", "--out", ".", "--format", "latex"]).exits(0);
    let paper = |body: &str| {
        let preamble = r"\documentclass[twocolumn]{article} \input{other_one} \input{wide}
            \obligatonotation{Term::Sync}{\message{sync overridden}#2 \mathbin{@} #1}
            \obligatovariable{big_gamma}{\message{gamma overridden}\Delta}
            \obligatosymbol{2A1D}{\message{symbol defined}\bowtie}";
        project.write(
            "paper.tex",
            format!("{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"),
        );
        project.path("paper.tex")
    };
    let log = assert_compiles_within_the_margins(&paper(
        r"\[ \obligatorule{typed::Sync} \] \noindent\obligatorule[other_one]{even::Zero}
          \begin{figure}\obligatojudgment{typed}\end{figure} \obligatojudgment{counts}
          \obligatogrammar{Term} \obligatofunction{synchronized}
          \begin{center}\obligatotable{Mover::seq} \obligatodiagram{Large} \obligatolemma{regrouping}\end{center}",
    ));
    for message in ["sync overridden", "gamma overridden", "symbol defined"] {
        assert!(log.contains(message), "no `{message}` in\n{log}");
    }
    for (body, error) in [
        (r"\obligatorule{typed::Gone}", "has no rule `typed::Gone'"),
        (r"\obligatonotation{Term::Gone}{x}", "has no notation `Term::Gone'"),
    ] {
        assert!(pdflatex(&paper(body)).exits(1).stdout.contains(error), "no `{error}`");
    }
}

/// What `tests/doc/inspect.js` finds wrong with the site in the folder `site` of `project`.
fn faults_in_site(project: &Project) -> String {
    let pages: Vec<_> = files(&project.path("site"), "html")
        .iter()
        .map(|it| it.file_name().unwrap().to_str().unwrap().to_owned())
        .collect();
    let script = std::fs::read_to_string(repository("tests/doc/inspect.js")).unwrap();
    let pages = serde_json::to_string(&pages).unwrap();
    project.write(
        "inspect.html",
        format!("<meta charset=utf-8><body><script>{script}\ninspect({pages})</script>"),
    );

    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    chromium.args(["--disable-background-networking", "--disable-component-update"]);
    chromium.args(["--allow-file-access-from-files", "--dump-dom"]);
    chromium.arg(format!("--user-data-dir={}", project.path("profile").display()));
    if Run::of(Command::new("id").arg("-u")).stdout.trim() == "0" {
        chromium.arg("--no-sandbox");
    }
    let run = Run::of(chromium.arg(format!("file://{}", project.path("inspect.html").display())))
        .exits(0);
    let report = run
        .stdout
        .rsplit_once("<pre id=\"report\">")
        .unwrap_or_else(|| panic!("no report: {run:?}"))
        .1;
    report.split_once("</pre>").unwrap().0.to_owned()
}

#[test]
fn the_site_of_the_bundled_calculi_works_in_a_browser() {
    let project = Project::empty();
    document_bundled("html", &project.path("site"));
    assert!(project.read("site/cat.html").contains("<svg"));
    assert_eq!(faults_in_site(&project), "");
}

#[test]
fn the_site_survives_wide_rules_and_hostile_text() {
    let project = hard_calculi();
    project.run(&["doc", "--out", "site"]).exits(0);
    let page = project.read("site/wide.html");
    for expected in [
        "id=\"rule-typed-Sync\"",
        "href=\"#type-Term-Sync\"",
        "<mark>",
        "class=\"derivation\"",
        ".smt2.html",
    ] {
        assert!(page.contains(expected), "no `{expected}`");
    }
    assert!(project.read("site/hostile.html").contains("&lt;script&gt;alert(1)&lt;/script&gt;"));
    assert_eq!(faults_in_site(&project), "");
}

#[test]
fn the_browser_check_finds_what_it_looks_for() {
    let project = Project::with("small", "judgment even(n: Nat) { rule Zero { even(0) } }");
    project.run(&["doc", "--out", "site"]).exits(0);
    let damage = r##"<a href="#gone">x</a><a href="absent.html">y</a><p style="width: 900px">z</p><img></main>"##;
    project.write("site/small.html", project.read("site/small.html").replace("</main>", damage));
    project.write("site/obligato.js", "");
    let faults = faults_in_site(&project);
    for expected in ["#gone", "absent.html", "overflows", "IMG", "search"] {
        assert!(faults.contains(expected), "no `{expected}` in\n{faults}");
    }
}

#[test]
fn binders_predicates_measures_and_labels_are_shown_as_written() {
    let project = Project::copying("tests/doc/forms.rs");
    for format in ["markdown", "latex"] {
        project.run(&["doc", "--format", format, "--out", "."]).exits(0);
    }
    let page = project.read("forms.md");
    for shown in [
        "terms that differ only in the bound ones are the same",
        "binds each Name of the Pattern in the second Term",
        "copy(λx: t. b) = λx: t. copy(b)",
        "Each recursive call must decrease `n`: see [`halvings_decreases`]",
        "good(a → b, e) ⇔ ∀v. good(a, v) ⇒ good(b, e v)",
        "── T-Var\n",
        "[definition] good(ι, -3)",
    ] {
        assert!(page.contains(shown), "no `{shown}` in\n{page}");
    }
    assert!(!page.contains("close_") && !page.contains("make_"), "{page}");
    assert!(project.read("forms.tex").contains(r"\ob@rule{$\textsc{T-Abs}_\lambda$}"));
    let mut latex = Command::new("pdflatex");
    Run::of(latex.args(["-halt-on-error", "forms.tex"]).current_dir(project.path(""))).exits(0);
}
