//! Finds all the mistakes of a file.
//!
//! The reader and the checks stop at the first, so that each may rely on those before it. A review notes that mistake,
//! mends it in the tree or excuses its key, and starts again.

use super::reader::{Entry, Files, Misread, Remedy};
use super::syntax;
use super::tree::Node;
use crate::EffectError;
use crate::effect::EffectFile;
use crate::effect::check::at::At;
use crate::effect::warnings::{self, Reading};

/// More than anyone mends at once. It bounds the time that a file of nonsense takes.
const MOST_ROUNDS: usize = 100;

/// All that is wrong with an effect file, and all that will surprise its author.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Review {
    /// What the file holds, if it has no mistakes.
    pub file: Option<EffectFile>,
    /// What keeps it from loading, in the order of the lines.
    pub mistakes: Vec<EffectError>,
    /// What is allowed, and is probably not what was meant.
    pub warnings: Vec<EffectError>,
}

/// `mistakes` are those that the parser and the overrides have already met.
pub(super) fn review(mut root: Node, files: Files, mut mistakes: Vec<EffectError>) -> Review {
    if mistakes.iter().any(syntax::swallows_the_rest) {
        return Review { mistakes, ..Review::default() };
    }
    // What the parser made of a broken line is only its guess.
    let broken_lines: Vec<usize> = mistakes.iter().filter_map(|mistake| mistake.line).collect();
    let mut mended = None;
    for round in 1.. {
        let excused = root.excused_keys();
        let misread = match read_and_check(&root, files, &excused) {
            Ok(file) => {
                mended = Some(file);
                break;
            }
            Err(misread) => misread,
        };
        let mistake = root.locate(misread.error());
        let is_on_broken_line = mistake.line.is_some_and(|line| broken_lines.contains(&line));
        if !is_on_broken_line && !misread.is_consequence && !excused.contains(&misread.path.join(".")) {
            mistakes.push(mistake);
        }
        if round == MOST_ROUNDS {
            mistakes.push(EffectError::new("", "there are too many mistakes to look any further"));
            break;
        }
        if !apply_remedy(&mut root, &misread) {
            break;
        }
    }

    let excused = root.excused_keys();
    let is_written = |path: &str| path.split('.').try_fold(&root, |node, key| node.child(key)).is_some();
    let reading = Reading { excused: &excused, has_mistakes: !mistakes.is_empty(), is_written: &is_written };
    let found = mended.iter().flat_map(|file| warnings::of(file, &reading));
    let mut warnings: Vec<_> = found.map(|warning| root.locate(warning)).collect();
    for list in [&mut mistakes, &mut warnings] {
        list.sort_by_key(|error| error.line.unwrap_or(usize::MAX));
        list.dedup();
    }
    Review { file: mended.filter(|_| mistakes.is_empty()), mistakes, warnings }
}

fn read_and_check(root: &Node, files: Files, excused: &[String]) -> Result<EffectFile, Misread> {
    let file: EffectFile = Entry::root(root, files).read()?;
    let at = At::excusing(excused);
    let Err(error) = file.check(&at) else { return Ok(file) };
    // A value that is out of its own range is so whatever else is wrong.
    let is_out_of_range = file.check_limits(&at).as_ref() == Err(&error);
    Err(Misread {
        is_consequence: !is_out_of_range && excused.iter().any(|key| blames(&error, key)),
        path: error.key.split('.').map(str::to_owned).collect(),
        message: error.message,
        remedy: Remedy::Excuse,
    })
}

/// Whether an error may only be there because an excused key has gone back to its default. An error about two keys
/// names both, and the second is in the same emitter, force or section, or else in `[system]`.
fn blames(error: &EffectError, excused: &str) -> bool {
    let (table, name) = excused.rsplit_once('.').unwrap_or(("", excused));
    let owner: Vec<&str> = table.split('.').take(2).collect();
    let is_related = table == "system" || error.key.split('.').take(owner.len()).eq(owner);
    is_related && error.message.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == name)
}

/// Returns whether the review can go on.
fn apply_remedy(root: &mut Node, misread: &Misread) -> bool {
    let path = &misread.path;
    match misread.remedy {
        Remedy::Excuse => root.excuse(path),
        Remedy::Rename(key) => root.rename(path, key),
        Remedy::Reword(word) => root.reword(path, word),
        Remedy::PutInList => root.put_in_list(path),
        Remedy::GiveUp => false,
    }
}
