//! Obligato as others get it: the macro in their crate, and `cargo install`.
#![allow(clippy::unwrap_used, reason = "helpers of tests")]

mod common;

use common::{Project, Run, repository};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const CRATES: [&str; 3] = ["obligato", "obligato-core", "obligato-macros"];

const LAWS: &str = r#"//! Two calculi among other Rust.

obligato::calculus! {
    //! Doc comments pass through.
    name costs;

    mod terms;

    /// So do these.
    algebra Cost {
        elements Cheap, #[show("⊤")] Dear;
        order Cheap < Dear;
    }

    lemma dear_wins(a: Cost, pair: ((Cost, Cost), Cost)) {
        a == Dear,
        ----------------------------------------
        pair.0.1 <= a ==> join(pair.1, a) == Dear
    }
}

obligato::calculus! {
    name user;

    use cat::Atomicity;
    use costs::{Term, size};

    example sums { size("1 + 2") == 2 }
}

#[test]
fn laws() {
    costs::assert_laws();
    user::assert_laws();
    let report = user::calculus().unwrap().check().unwrap();
    assert!(report.obligations().iter().any(|it| it.id == "user::Atomicity::seq_assoc"));
}
"#;

const TERMS: &str = r#"obligato::calculus! {
    part of costs;

    enum Term { #[show("{0}")] Lit(Nat), #[show("{0} + {1}", left = 10)] Add(Term, Term) }

    fn size(e: Term) -> Nat { match e { Lit(_) => 1, Add(a, b) => size(a) + size(b) } }
}
"#;

/// An empty folder at a path that is the same on every run, so that Cargo can reuse its work.
fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// Runs Cargo in `folder`. It takes the dependencies that the checkout has built, and does not
/// optimise Obligato's own crates.
fn cargo(folder: &Path, args: &[&str]) -> Run {
    let temporary = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let mut command = Command::new(env!("CARGO"));
    command.args(args).current_dir(folder).env("CARGO_TERM_COLOR", "never");
    command
        .env("CARGO_BUILD_BUILD_DIR", temporary.parent().unwrap())
        .env("CARGO_TARGET_DIR", temporary.join("built"));
    for name in CRATES {
        command.args(["--config", &format!("profile.dev.package.{name}.opt-level=0")]);
    }
    Run::of(&mut command)
}

#[track_caller]
fn succeeds(folder: &Path, program: &str, args: &[&str]) -> String {
    Run::of(Command::new(program).args(args).current_dir(folder)).exits(0).stdout
}

#[test]
fn the_macro_works_in_another_crate() {
    let folder = scratch("a user's crate");
    let own = fs::read_to_string(repository("Cargo.toml")).unwrap();
    let profiles = &own[own.find("[profile.").unwrap()..];
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2021\"\n[workspace]\n[dependencies]\nobligato = {{ path = {:?} }}\n{profiles}",
        repository("")
    );
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::copy(repository("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    fs::create_dir(folder.join("src")).unwrap();
    let write = |file: &str, text: &str| fs::write(folder.join("src").join(file), text).unwrap();
    let test = || cargo(&folder, &["test", "--offline", "--lib"]);

    write("lib.rs", LAWS);
    write("terms.rs", TERMS);
    let run = test().exits(0);
    assert!(run.stdout.contains("1 passed") && !run.stderr.contains("src/lib.rs:"), "{run:?}");

    // Rust knows nothing of this file but what the macro tells it.
    write("terms.rs", &TERMS.replace("Lit(_) => 1", "Lit(_) => 2"));
    let run = test().exits(101);
    assert!(run.stdout.contains("user::sums") && run.stdout.contains("src/lib.rs:28"), "{run:?}");

    write("terms.rs", &TERMS.replace("size(b)", "sise(b)"));
    let run = test().exits(101);
    assert!(
        run.stderr.contains("src/terms.rs:6:77") && run.stderr.contains("did you mean `size`"),
        "{run:?}"
    );

    write("terms.rs", TERMS);
    write(
        "lib.rs",
        &LAWS
            .replace("a == Dear,", "a == Daer,")
            .replace("use cat::Atomicity;", "use cat::Atomicity"),
    );
    let errors = test().exits(101).stderr;
    for expected in ["src/lib.rs:25:14", "expected `;`"] {
        assert!(errors.contains(expected), "no `{expected}` in\n{errors}");
    }
    for expected in ["src/lib.rs:16:14", " ^^^^\n", "did you mean `Dear`"] {
        assert!(errors.contains(expected), "no `{expected}` in\n{errors}");
    }
}

/// The installed binary does its main job in an empty folder, with its sources gone.
fn assert_installed(root: &Path, sources: &Path) {
    fs::remove_dir_all(sources).unwrap();
    let (binary, project) = (root.join("bin/obligato"), Project::empty());
    let run = |args: &[&str]| succeeds(&project.path(""), binary.to_str().unwrap(), args);
    assert!(run(&["check", "cat", "--only", "*seq_assoc"]).contains("proved"));
    run(&["init"]);
    assert!(run(&["check"]).contains("pure_is_silent"));
    run(&["gen"]);
    assert!(project.path("proofs/coq").is_dir());

    // No other machine can reach a local folder, so the workflow must ask where to install from.
    let workflow = |folder: &str| project.read(&format!("{folder}/.github/workflows/obligato.yml"));
    assert!(workflow(".").contains("OBLIGATO_SOURCE: \"\""));
    let notes = root.join(".crates2.json");
    let local = fs::read_to_string(&notes).unwrap();
    if let Some((_, commit)) = local.split_once("/sources#") {
        fs::write(notes, local.replace("git+file://", "git+https://example.org")).unwrap();
        run(&["init", "shared"]);
        let pinned = format!("/sources --rev {}\"", &commit[..40]);
        assert!(workflow("shared").contains(&pinned), "{}", workflow("shared"));
    }
}

#[test]
fn the_packaged_crates_install() {
    let folder = scratch("packaged");
    let sources = folder.join("sources");
    fs::create_dir(&sources).unwrap();
    cargo(
        &repository(""),
        &["package", "--workspace", "--no-verify", "--allow-dirty", "--offline"],
    )
    .exits(0);
    let versioned = |name: &str| format!("{name}-{}", env!("CARGO_PKG_VERSION"));
    for name in CRATES {
        let archive =
            folder.with_file_name("built").join(format!("package/{}.crate", versioned(name)));
        succeeds(&sources, "tar", &["xzf", archive.to_str().unwrap()]);
    }
    // The two inner crates stand in for the registry's.
    let patch = |name: &&str| format!("{name} = {{ path = \"../{}\" }}\n", versioned(name));
    let package = sources.join(versioned("obligato"));
    let manifest = fs::read_to_string(package.join("Cargo.toml")).unwrap();
    let patches: String = CRATES[1..].iter().map(patch).collect();
    fs::write(
        package.join("Cargo.toml"),
        format!("{manifest}\n[workspace]\n[patch.crates-io]\n{patches}"),
    )
    .unwrap();
    cargo(&package, &["update", "--workspace", "--offline"]).exits(0);
    let root = folder.to_str().unwrap();
    cargo(
        &package,
        &["install", "--path", ".", "--debug", "--locked", "--offline", "--root", root],
    )
    .exits(0);
    assert_installed(&folder, &sources);
}

#[test]
fn a_git_url_installs() {
    let folder = scratch("cloned");
    let sources = folder.join("sources");
    let files = succeeds(
        &repository(""),
        "git",
        &["ls-files", "-z", "--cached", "--others", "--exclude-standard"],
    );
    for file in files.split('\0').filter(|file| repository(file).is_file()) {
        fs::create_dir_all(sources.join(file).parent().unwrap()).unwrap();
        fs::copy(repository(file), sources.join(file)).unwrap();
    }
    let git = |args: &[&str]| succeeds(&sources, "git", args);
    git(&["init", "--quiet"]);
    git(&["add", "--all"]);
    git(&[
        "-c",
        "user.name=test",
        "-c",
        "user.email=test@localhost",
        "commit",
        "--quiet",
        "--message",
        "All",
    ]);
    let (url, root) = (format!("file://{}", sources.display()), folder.to_str().unwrap());
    cargo(&folder, &["install", "--git", &url, "obligato", "--debug", "--locked", "--root", root])
        .exits(0);
    assert_installed(&folder, &sources);
}
