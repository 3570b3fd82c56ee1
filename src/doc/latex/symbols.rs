//! Characters as `pdflatex` can set them.

use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// Each word is a character, then what sets it in math mode.
static COMMANDS: LazyLock<FxHashMap<char, &str>> = LazyLock::new(|| {
    let words = include_str!("../../../templates/latex/symbols.txt").split_ascii_whitespace();
    words.map(str::chars).filter_map(|mut word| Some((word.next()?, word.as_str()))).collect()
});

/// Unicode's mathematical alphabets: the first letter of each, and its font.
const ALPHABETS: [(char, &str); 7] = [
    ('𝐀', "mathbf"),
    ('𝐴', "mathit"),
    ('𝒜', "mathcal"),
    ('𝓐', "mathcal"),
    ('𝔄', "mathfrak"),
    ('𝔸', "mathbb"),
    ('𝖠', "mathsf"),
];

/// For math mode. A character with no command shows as its code, until a paper defines it.
pub fn math(character: char) -> String {
    if let Some(command) = COMMANDS.get(&character) {
        return (*command).to_owned();
    }
    let letter = |(first, font): &(char, &str)| {
        let offset = u32::from(character).checked_sub(u32::from(*first))? as usize;
        let letter = ('A'..='Z').chain('a'..='z').nth(offset)?;
        // These two fonts have capitals only.
        let has_it = letter.is_uppercase() || !["mathcal", "mathbb"].contains(font);
        Some(format!("\\{}{{{letter}}}", if has_it { font } else { "mathit" }))
    };
    match character {
        _ if character.is_control() || character.is_whitespace() => "\\;".to_owned(),
        _ if character.is_ascii() => character.to_string(),
        _ if is_latin(character) => format!("\\mbox{{{character}}}"),
        _ => ALPHABETS
            .iter()
            .find_map(letter)
            .unwrap_or_else(|| format!("\\ob@u{{{:04X}}}", u32::from(character))),
    }
}

/// For text mode.
pub fn text(character: char) -> String {
    let fixed = match character {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => return format!("\\{character}"),
        '\\' => "\\textbackslash{}",
        '^' => "\\textasciicircum{}",
        '~' => "\\textasciitilde{}",
        '<' => "\\textless{}",
        '>' => "\\textgreater{}",
        '|' => "\\textbar{}",
        '`' => "\\textasciigrave{}",
        '"' => "\\ob@quote{}",
        '–' => "\\textendash{}",
        '—' => "\\textemdash{}",
        '‘' => "\\textquoteleft{}",
        '’' => "\\textquoteright{}",
        '“' => "\\textquotedblleft{}",
        '”' => "\\textquotedblright{}",
        '…' => "\\dots{}",
        '§' => "\\S{}",
        _ if character.is_control() || character.is_whitespace() => " ",
        _ if character.is_ascii() || is_latin(character) => return character.to_string(),
        _ => return format!("\\ensuremath{{{{{}}}}}", math(character)),
    };
    fixed.to_owned()
}

/// Whether it is an accented letter that LaTeX reads as it is.
fn is_latin(character: char) -> bool {
    ('À'..='ž').contains(&character) && character.is_alphabetic() && !"ĦħĸĿŀŉŦŧ".contains(character)
}
