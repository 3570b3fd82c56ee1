//! Where this `obligato` came from, so that CI can install the same one.

use std::path::Path;
use std::process::Command;

/// The arguments of `cargo install` that name it, if another machine can get it.
pub fn arguments() -> Option<String> {
    let source = installed_from().filter(|it| !it.starts_with("path+"));
    from_source(&source.or_else(checkout)?)
}

/// The source that `cargo install` noted beside the folder of the binary.
fn installed_from() -> Option<String> {
    let root = std::env::current_exe().ok()?.parent()?.parent()?.to_owned();
    let notes = std::fs::read(root.join(".crates2.json")).ok()?;
    let notes: serde_json::Value = serde_json::from_slice(&notes).ok()?;
    let ours = concat!("obligato ", env!("CARGO_PKG_VERSION"), " (");
    let mut packages = notes["installs"].as_object()?.keys();
    packages.find_map(|it| Some(it.strip_prefix(ours)?.strip_suffix(')')?.to_owned()))
}

/// The repository that the sources were cloned from, at the last commit that they share with it.
fn checkout() -> Option<String> {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR")).join(".git");
    let git = |arguments: &[&str]| {
        let output = Command::new("git").arg("--git-dir").arg(&repository).args(arguments).output();
        let output = output.ok().filter(|it| it.status.success())?;
        Some(String::from_utf8(output.stdout).ok()?.trim().to_owned())
    };
    let url = git(&["remote", "get-url", "origin"])?;
    let url = match url.split_once(':') {
        Some((host, path)) if !path.starts_with("//") => format!("ssh://{host}/{path}"),
        _ => url,
    };
    Some(format!("git+{url}#{}", git(&["merge-base", "HEAD", "origin/HEAD"])?))
}

/// `source` is in Cargo's form, as in `git+URL#COMMIT`.
fn from_source(source: &str) -> Option<String> {
    let (kind, place) = source.split_once('+')?;
    if kind != "git" {
        return Some(concat!("--version ", env!("CARGO_PKG_VERSION")).to_owned());
    }
    let (url, commit) = place.rsplit_once('#')?;
    let (scheme, rest) = url.split('?').next()?.split_once("://")?;
    let (authority, path) = rest.split_once('/')?;
    // What stands before the `@` may be a token, and a workflow is there for all to read.
    let (user, host) = authority.rsplit_once('@').unwrap_or(("", authority));
    let user = if scheme == "ssh" && user == "git" { "git@" } else { "" };
    let url = format!("{scheme}://{user}{host}/{path}");
    let is_plain = |it: char| it.is_ascii_alphanumeric() || ":/@._~%+-".contains(it);
    (!host.is_empty() && url.chars().chain(commit.chars()).all(is_plain))
        .then(|| format!("--git {url} --rev {commit}"))
}

#[cfg(test)]
mod tests {
    use super::from_source;

    #[test]
    fn a_repository_is_named_with_its_commit_and_no_secret() {
        for (source, url) in [
            ("git+https://example.org/a/b?branch=next#1f2e", "https://example.org/a/b"),
            ("git+https://me:secret@example.org/b.git#1f2e", "https://example.org/b.git"),
            ("git+https://token@example.org/b#1f2e", "https://example.org/b"),
            ("git+ssh://git@example.org/a/b#1f2e", "ssh://git@example.org/a/b"),
        ] {
            assert_eq!(from_source(source), Some(format!("--git {url} --rev 1f2e")));
        }
    }

    #[test]
    fn what_ci_cannot_reach_or_quote_is_not_named() {
        for source in ["git+file:///a/b#1f2e", "git+/a/b#1f2e", "git+https://example.org/$(b)#1f2e"]
        {
            assert_eq!(from_source(source), None);
        }
    }
}
