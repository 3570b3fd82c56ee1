//! The declarations of a folder, loaded into Twelf until all that remain are accepted.

use super::lexer::{self, Declaration};
use super::policy::objection;
use crate::error::Result;
use crate::provers::process::{Executable, Scratch};
use crate::provers::reading::Rejection;
use crate::provers::scaffold::{Merged, MergedFile};
use crate::provers::twelf::entry::LEMMAS;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Where a declaration comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Source<'t> {
    Generated,
    /// The region with this key.
    Region(&'t str),
    /// The check that the family with this name proves its statement.
    Audit(&'t str),
}

pub struct Item<'t> {
    pub declaration: Declaration<'t>,
    pub source: Source<'t>,
    pub file: &'t str,
    /// The line of the file, from 1, that the declaration's lines count from.
    pub first_line: usize,
    /// Why it is not loaded.
    pub fault: Option<Rc<str>>,
}

pub struct Script<'t> {
    pub merged: &'t Merged,
    pub items: Vec<Item<'t>>,
    /// The regions that are not runs of whole declarations, and why.
    pub unreadable: Vec<(&'t str, Rc<str>)>,
    /// The errors in regions so far: what is no Twelf, and what Twelf has refused.
    pub rejections: Vec<Rejection>,
}

/// What keeps each constant from being relied on.
pub type Causes<'t> = FxHashMap<&'t str, Rc<str>>;

impl<'t> Script<'t> {
    /// `texts` holds the text of each of the merged files. Those in `left_out` are not loaded.
    pub fn new(merged: &'t Merged, texts: &'t [String], left_out: &[&str]) -> Self {
        let (items, unreadable, rejections) = Default::default();
        let mut script = Script { merged, items, unreadable, rejections };
        let is_loaded = |path: &str| path.ends_with(".elf") && !left_out.contains(&path);
        let files = merged.files.iter().zip(texts).filter(|(file, _)| is_loaded(&file.path));
        files.for_each(|(file, text)| script.add_file(file, text));
        let generated = script.items.iter().filter(|it| it.source == Source::Generated);
        let generated: FxHashSet<&str> =
            generated.filter_map(|it| it.declaration.declares()).collect();
        for index in 0..script.items.len() {
            let item = &script.items[index];
            if item.source != Source::Generated
                && let Some(why) = objection(&item.declaration, &generated)
            {
                let is_malformed = item.declaration.inner_pragma().is_some();
                script.items[index].fault = Some(format!("{}: {why}", script.place(item)).into());
                if is_malformed {
                    script.reject_item(index, &why);
                }
            }
        }
        script
    }

    fn add_file(&mut self, file: &'t MergedFile, text: &'t str) {
        let starts: Vec<usize> =
            [0].into_iter().chain(text.match_indices('\n').map(|it| it.0 + 1)).collect();
        let offset = |line: usize| starts.get(line - 1).copied().unwrap_or(text.len());
        let mut next = 1;
        for region in &file.regions {
            let above = &text[offset(next)..offset(region.lines.start)];
            self.add(&file.path, next, above, Source::Generated);
            self.add(&file.path, region.lines.start, &region.text, Source::Region(&region.key));
            next = region.lines.end;
        }
        self.add(&file.path, next, &text[offset(next)..], Source::Generated);
    }

    pub fn add(&mut self, file: &'t str, first_line: usize, text: &'t str, source: Source<'t>) {
        match lexer::declarations(text) {
            Ok(found) => {
                let item =
                    |declaration| Item { declaration, source, file, first_line, fault: None };
                self.items.extend(found.into_iter().map(item));
            }
            Err((line, why)) => {
                let key = if let Source::Region(key) = source { key } else { "" };
                let place = self.place_of(file, first_line + line, source);
                self.unreadable.push((key, format!("{place}: {why}").into()));
                self.reject(file, first_line + line, source, why);
            }
        }
    }

    fn reject(&mut self, file: &str, line: usize, source: Source, message: &str) {
        if let Source::Region(key) = source {
            let (file, region) = (self.merged.folder.join(file), Some(key.to_owned()));
            self.rejections.push(Rejection { file, line, region, message: message.to_owned() });
        }
    }

    fn reject_item(&mut self, index: usize, message: &str) {
        let Item { file, first_line, source, ref declaration, .. } = self.items[index];
        self.reject(file, first_line + declaration.lines[0], source, message);
    }

    pub fn place(&self, item: &Item) -> String {
        self.place_of(item.file, item.first_line + item.declaration.lines[0], item.source)
    }

    fn place_of(&self, file: &str, line: usize, source: Source) -> String {
        let path = self.merged.folder.join(file);
        let path = path.strip_prefix(".").unwrap_or(&path).display();
        let is_stale = self.merged.files.iter().any(|it| it.path == file && !it.is_current);
        let note = if is_stale { " after `obligato gen`" } else { "" };
        match source {
            Source::Generated => format!("{path}:{line}{note}"),
            Source::Region(key) => format!("in {key}, at {path}:{line}{note}"),
            Source::Audit(name) => format!("`{name}` is not total as it is stated"),
        }
    }

    /// What rests on a fault, or, with `distrust`, on a `%trustme`. Gives a cause for each
    /// constant, and one for each declaration.
    ///
    /// This serves to explain, and to spare Twelf a run for each consequence of one error. What it
    /// misses, Twelf refuses.
    pub fn causes(&self, distrust: bool) -> (Causes<'t>, Vec<Option<Rc<str>>>) {
        let mut causes = Causes::default();
        let all = self.spread(&mut causes, distrust, &FxHashSet::default());
        (causes, all)
    }

    /// For each declaration, the fault or the `%trustme` that it rests on, be that above or below
    /// it. A call of a lemma that is `granted` rests on nothing.
    pub fn doubts(&self, granted: &FxHashSet<&str>) -> Vec<Option<Rc<str>>> {
        let mut causes = Causes::default();
        loop {
            let known = causes.len();
            let all = self.spread(&mut causes, true, granted);
            if causes.len() == known {
                return all;
            }
        }
    }

    /// The `lemmas` that the region with this key calls, directly or through helpers.
    pub fn lemmas_used(&self, key: &str, lemmas: &FxHashSet<&str>) -> Vec<&'t str> {
        let written = self.items.iter().filter(|it| matches!(it.source, Source::Region(_)));
        let mut pending: Vec<&Item> =
            written.clone().filter(|it| it.source == Source::Region(key)).collect();
        let (mut seen, mut used) = (FxHashSet::default(), Vec::new());
        while let Some(item) = pending.pop() {
            for name in item.declaration.identifiers().filter(|it| *it != "-" && seen.insert(*it)) {
                if lemmas.contains(name) {
                    used.push(name);
                    continue;
                }
                pending.extend(written.clone().filter(|Item { declaration, .. }| {
                    declaration.declares() == Some(name) || declaration.subjects().contains(&name)
                }));
            }
        }
        used
    }

    /// One pass from the top, which adds to `causes` for every constant that is not `granted`.
    fn spread(
        &self,
        causes: &mut Causes<'t>,
        distrust: bool,
        granted: &FxHashSet<&str>,
    ) -> Vec<Option<Rc<str>>> {
        let mut all = Vec::new();
        let is_fixed = |item: &&Item| item.source == Source::Generated && item.file != LEMMAS;
        let fixed: FxHashSet<&str> =
            self.items.iter().filter(is_fixed).filter_map(|it| it.declaration.declares()).collect();
        for item in &self.items {
            let (declaration, is_generated) = (&item.declaration, item.source == Source::Generated);
            let subjects = declaration.subjects();
            // One clause of a family can be checked though another is at fault.
            let is_own = |name: &&str| !declaration.is_guarantee() && subjects.contains(name);
            let mut used = declaration.identifiers().filter(|it| !is_own(it) && *it != "-");
            let trusted = || format!("{}: it is under `%trustme`", self.place(item)).into();
            let cause = item.fault.clone();
            let cause = cause.or_else(|| (distrust && declaration.is_trusted()).then(trusted));
            let cause = cause.or_else(|| used.find_map(|it| causes.get(it).cloned()));
            if let Some(cause) = &cause {
                let names = subjects.iter().copied().chain(declaration.declares());
                let names = names.filter(|it| !granted.contains(it));
                for name in names.filter(|it| is_generated || !fixed.contains(it)) {
                    causes.entry(name).or_insert_with(|| cause.clone());
                }
            }
            all.push(cause);
        }
        all
    }

    /// The constants whose definition, and the families whose checked `%total`, were `loaded`.
    pub fn established(&self, loaded: &[bool]) -> FxHashSet<&'t str> {
        let accepted = self.items.iter().zip(loaded).filter(|(_, is_loaded)| **is_loaded);
        accepted.flat_map(|(item, _)| item.declaration.establishes()).collect()
    }

    /// Loads the script, and marks what Twelf refuses, until it accepts the rest. Nothing is
    /// believed of a run after its first error, for a `%total` that fails leaves its families
    /// marked as total. Gives what was loaded at last, or why generated text was not.
    pub fn load(
        &mut self,
        twelf: &Executable,
        is_safe: bool,
    ) -> Result<std::result::Result<Vec<bool>, String>> {
        loop {
            let (_, causes) = self.causes(is_safe);
            // Dropping a guarantee only ever makes Twelf refuse more.
            let loaded = self.items.iter().zip(causes).map(|(item, cause)| {
                cause.is_none()
                    || (item.source == Source::Generated && !item.declaration.is_guarantee())
            });
            let loaded: Vec<bool> = loaded.collect();
            let chosen: Vec<usize> = (0..loaded.len()).filter(|it| loaded[*it]).collect();
            let together = |a: &usize, b: &usize| {
                let (a, b) = (&self.items[*a], &self.items[*b]);
                a.source == Source::Generated && b.source == Source::Generated
            };
            let parts: Vec<&[usize]> = chosen.chunk_by(together).collect();
            let scratch = Scratch::new()?;
            let mut commands =
                format!("set chatter 0\nset autoFreeze true\nset unsafe {}\n", !is_safe);
            for (number, part) in parts.iter().enumerate() {
                // Only tokens are passed on, so Twelf cannot read the text in another way.
                let line = |index: &usize| self.items[*index].declaration.tokens.join(" ") + " .\n";
                scratch.write(
                    format!("part-{number}.elf"),
                    part.iter().map(line).collect::<String>(),
                )?;
                commands += &format!("loadFile part-{number}.elf\n");
            }
            let answer = twelf.run(&scratch, &[], &(commands + "quit\n"))?;
            // The server answers its start and each setting, then each file.
            let mut replies = answer.stdout.split_inclusive(" %%\n");
            let accepted = replies.clone().take_while(|it| it.ends_with("%% OK %%\n")).count();
            if accepted >= parts.len() + 4 && !answer.stdout.contains("%% ABORT") {
                return Ok(Ok(loaded));
            }
            let accepted = accepted.min(parts.len() + 3);
            let reply = replies.nth(accepted).unwrap_or_default();
            let (Some(number), true) = (accepted.checked_sub(4), reply.ends_with("%% ABORT %%\n"))
            else {
                let what = if answer.timed_out { "did not finish" } else { "stopped" };
                let last = accepted.checked_sub(4).map(|it| parts[it][0]);
                last.into_iter().for_each(|it| self.reject_item(it, &format!("Twelf {what} here")));
                let last = last.map(|it| self.place(&self.items[it]));
                return Ok(Err(format!("Twelf {what} {}", last.unwrap_or("at its start".into()))));
            };
            let failed = parts[number][0];
            let (blamed, message) = complaint(reply, &parts);
            let blamed = blamed.filter(|it| {
                self.items[*it].source != Source::Generated || parts[number].contains(it)
            });
            let blamed = blamed.unwrap_or(failed);
            let fault = format!("{}: {message}", self.place(&self.items[blamed]));
            if self.items[failed].source == Source::Generated {
                return Ok(Err(format!("Twelf refuses generated text: {fault}")));
            }
            let is_in_region = matches!(self.items[blamed].source, Source::Region(_));
            self.reject_item(if is_in_region { blamed } else { failed }, &message);
            let fault: Rc<str> = fault.into();
            for index in [blamed, failed] {
                self.items[index].fault = Some(fault.clone());
            }
        }
    }
}

/// The declaration that a reply points to, and its message without places in the parts.
fn complaint(reply: &str, parts: &[&[usize]]) -> (Option<usize>, String) {
    let (mut blamed, mut lines) = (None, Vec::new());
    for line in reply.lines().filter(|line| !line.starts_with("%% ") && !line.trim().is_empty()) {
        let place = line.split_once("part-").and_then(|(_, rest)| rest.split_once(".elf:"));
        let Some((part, rest)) = place else {
            lines.push(line.trim_end());
            continue;
        };
        let row = rest.split(|it: char| !it.is_ascii_digit()).next().and_then(|it| it.parse().ok());
        let part = part.parse().ok().and_then(|it: usize| parts.get(it));
        blamed = blamed.or_else(|| part?.get(row.unwrap_or(1usize).checked_sub(1)?).copied());
        lines.extend(rest.split_once("Error:").map(|it| it.1.trim()).filter(|it| !it.is_empty()));
    }
    lines.truncate(30);
    (blamed, lines.join("\n"))
}
