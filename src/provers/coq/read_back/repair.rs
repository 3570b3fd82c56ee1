//! Ways to put broken text aside, so that the rest of a file can be compiled.
//!
//! Coq stops at its first error. So the smallest part that may be to blame is left open, and the
//! file is compiled again. A helper whose proof is broken keeps its statement, as an `Admitted`, so
//! that only the cases which use it are lost. No repair moves a line.

use super::sentences::{Sentence, sentences};
use crate::provers::plan::is_free;
use crate::provers::scaffold::MergedRegion;
use std::ops::Range;

const ADMITTED: &[u8] = b" Admitted. ";

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Generated,
    /// The proof of the statement above it.
    Proof,
    /// Imports and helpers.
    Free,
}

#[derive(Clone)]
struct Piece {
    kind: Kind,
    key: Option<String>,
    /// Whether a person wrote it.
    is_written: bool,
    text: Vec<u8>,
}

/// A source file, in pieces that can be repaired apart.
#[derive(Clone)]
pub struct Source(Vec<Piece>);

/// New text for some pieces.
pub struct Repair {
    texts: Vec<(usize, Vec<u8>)>,
    /// The key of the region that is to blame if this helps.
    pub region: Option<String>,
    pub blame: Blame,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Blame {
    /// The error is in the text that is put aside.
    Here,
    /// A proof or a sentence that starts on this line does not end.
    Unfinished(usize),
    /// The error is in other text, which this may have changed the meaning of.
    Above,
}

impl Source {
    /// A file that is all a person's.
    pub fn own(text: Vec<u8>) -> Source {
        Source(vec![Piece { kind: Kind::Free, key: None, is_written: true, text }])
    }

    pub fn scaffold(text: &[u8], regions: &[MergedRegion]) -> Source {
        let lines: Vec<&[u8]> = text.split_inclusive(|byte| *byte == b'\n').collect();
        let generated = |lines: &[&[u8]]| Piece {
            kind: Kind::Generated,
            key: None,
            is_written: false,
            text: lines.concat(),
        };
        let (mut pieces, mut next) = (Vec::new(), 0);
        for region in regions {
            let (start, end) = (region.lines.start - 1, region.lines.end - 1);
            let kind = if is_free(&region.key) { Kind::Free } else { Kind::Proof };
            let (key, is_written) = (Some(region.key.clone()), region.is_written);
            pieces.push(generated(&lines[next..start]));
            pieces.push(Piece { kind, key, is_written, text: lines[start..end].concat() });
            next = end;
        }
        pieces.push(generated(&lines[next..]));
        Source(pieces)
    }

    pub fn text(&self) -> Vec<u8> {
        self.0.iter().flat_map(|it| &it.text).copied().collect()
    }

    pub fn with(&self, repair: &Repair) -> Source {
        let mut repaired = self.clone();
        repair.texts.iter().for_each(|(index, text)| repaired.0[*index].text.clone_from(text));
        repaired
    }

    /// What might get round an error at this line and byte, likeliest first. An error with no place
    /// is taken to be at the end.
    pub fn repairs(&self, place: Option<(usize, usize)>) -> Vec<Repair> {
        let (within, at) = self.locate(place);
        let piece = &self.0[within];
        let above = || (0..=within).rev().filter(|index| self.0[*index].is_written);
        let mut repairs = Vec::new();
        for index in above().rev() {
            let end = if index == within { at } else { usize::MAX };
            if let Some((start, text)) = self.0[index].finished(end) {
                repairs.push(self.repair(index, text, Blame::Unfinished(self.line(index, start))));
            }
        }
        if piece.kind != Kind::Generated {
            let texts = piece.without_sentence(at).into_iter().chain([piece.opened()]);
            repairs.extend(texts.map(|text| self.repair(within, text, Blame::Here)));
        }
        for without in [Piece::without_settings, Piece::without_commands] {
            let texts = above().filter_map(|index| Some((index, without(&self.0[index])?)));
            repairs.extend(texts.map(|(index, text)| self.repair(index, text, Blame::Above)));
        }
        if let Some(nearest) = above().next() {
            let texts = above().map(|index| (index, self.0[index].opened())).collect();
            repairs.push(Repair { texts, ..self.repair(nearest, Vec::new(), Blame::Above) });
        }
        repairs.retain(|it| it.texts.iter().any(|(index, text)| self.0[*index].text != *text));
        repairs
    }

    /// Opens every region from this place on, and gives their keys.
    pub fn open_from(&mut self, place: Option<(usize, usize)>) -> Vec<String> {
        let (within, _) = self.locate(place);
        let regions = self.0[within..].iter_mut().filter(|it| it.kind != Kind::Generated);
        let open = |piece: &mut Piece| {
            piece.text = piece.opened();
            piece.key.clone()
        };
        regions.filter_map(open).collect()
    }

    fn repair(&self, index: usize, text: Vec<u8>, blame: Blame) -> Repair {
        Repair { texts: vec![(index, text)], region: self.0[index].key.clone(), blame }
    }

    /// The piece that a place is in, and the offset there.
    fn locate(&self, place: Option<(usize, usize)>) -> (usize, usize) {
        let text = self.text();
        let lines = text.split_inclusive(|byte| *byte == b'\n').map(<[u8]>::len);
        let mut at = place.map_or(text.len(), |(line, byte)| {
            lines.take(line.saturating_sub(1)).sum::<usize>() + byte
        });
        for (index, piece) in self.0.iter().enumerate() {
            match at.checked_sub(piece.text.len()) {
                Some(rest) if index + 1 < self.0.len() => at = rest,
                _ => return (index, at),
            }
        }
        (0, at)
    }

    /// The line of the first text at or after `offset` in a piece.
    fn line(&self, index: usize, offset: usize) -> usize {
        let (before, rest) = self.0[index].text.split_at(offset);
        let blanks = rest.iter().take_while(|it| it.is_ascii_whitespace());
        let above = self.0[..index].iter().flat_map(|it| &it.text).chain(before).chain(blanks);
        above.filter(|byte| **byte == b'\n').count() + 1
    }
}

impl Piece {
    /// With all its text put aside.
    fn opened(&self) -> Vec<u8> {
        let end = if self.kind == Kind::Proof { ADMITTED } else { b"" };
        self.replacing(0..self.text.len(), end)
    }

    /// With blanks in place of `bytes`, and then `end`.
    fn replacing(&self, bytes: Range<usize>, end: &[u8]) -> Vec<u8> {
        let breaks: Vec<u8> =
            self.text[bytes.clone()].iter().copied().filter(|it| *it == b'\n').collect();
        [&self.text[..bytes.start], b" ", &breaks, end, &self.text[bytes.end..]].concat()
    }

    /// If a proof or a sentence that should have ended before `end` has not: where it starts, and
    /// the text with it put aside.
    fn finished(&self, end: usize) -> Option<(usize, Vec<u8>)> {
        let all = sentences(&self.text);
        let broken_off = all.last().filter(|it| !it.is_whole && self.text.len() <= end);
        if self.kind == Kind::Proof {
            let is_unfinished = broken_off.is_some() || !all.iter().any(Sentence::ends_proof);
            return (is_unfinished && self.text.len() <= end).then(|| (0, self.opened()));
        }
        let proofs = (0..all.len()).filter_map(|head| Some((head, proof_of(&all, head)?)));
        let mut proofs = proofs.filter(|(_, last)| all[*last].bytes.end <= end);
        match proofs.find(|(_, last)| !all[*last].ends_proof()) {
            Some((head, last)) if all[head].is_whole => {
                let steps = all[head].bytes.end..all[last].bytes.end;
                Some((all[head].bytes.start, self.replacing(steps, ADMITTED)))
            }
            _ => broken_off.map(|it| (it.bytes.start, self.replacing(it.bytes.clone(), b""))),
        }
    }

    /// With the helper that has an error at `at` put aside: only its proof, if that is where it is.
    fn without_sentence(&self, at: usize) -> Option<Vec<u8>> {
        let all = sentences(&self.text);
        let broken =
            all.iter().position(|it| at < it.bytes.end).filter(|_| self.kind == Kind::Free)?;
        let head = all[..=broken].iter().rposition(Sentence::is_declaration);
        let proof = head.and_then(|head| Some((head, proof_of(&all, head)?)));
        Some(match proof.filter(|(_, last)| broken <= *last) {
            Some((head, last)) if head < broken => {
                self.replacing(all[head].bytes.end..all[last].bytes.end, ADMITTED)
            }
            Some((head, last)) => self.replacing(all[head].bytes.start..all[last].bytes.end, b""),
            None => self.replacing(all[broken].bytes.clone(), b""),
        })
    }

    fn without_settings(&self) -> Option<Vec<u8>> {
        let mut text = self.text.clone();
        for setting in sentences(&self.text).iter().filter(|it| it.is_setting()) {
            text[setting.bytes.clone()]
                .iter_mut()
                .filter(|it| **it != b'\n')
                .for_each(|it| *it = b' ');
        }
        (text != self.text).then_some(text)
    }

    /// Opened, unless it is a plain proof, which changes the meaning of nothing.
    fn without_commands(&self) -> Option<Vec<u8>> {
        let all = sentences(&self.text);
        let is_plain = |(last, steps): (&Sentence, &[Sentence])| {
            last.closes_theorem() && steps.iter().all(Sentence::is_proof_step)
        };
        (!all.split_last().is_none_or(is_plain)).then(|| self.opened())
    }
}

/// If the sentence `head` starts a proof, the index of its last sentence, whether that ends it or not.
fn proof_of(all: &[Sentence], head: usize) -> Option<usize> {
    let steps = &all[head + 1..];
    let has_steps = steps.first().is_some_and(|it| it.is_proof_step() || it.ends_proof());
    let starts_proof = all[head].is_theorem() || all[head].is_declaration() && has_steps;
    if !starts_proof {
        return None;
    }
    let own = steps.iter().take_while(|it| !it.is_declaration());
    let ending = own.clone().position(Sentence::ends_proof).map(|at| at + 1);
    Some(head + ending.unwrap_or_else(|| own.take_while(|it| it.is_proof_step()).count()))
}
