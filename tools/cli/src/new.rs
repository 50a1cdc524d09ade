//! `spindrift new`

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValuesParser;
use spindrift::effect::{EffectFile, LoadOptions};

use crate::effects::{self, Location};
use crate::exit::BadInput;
use crate::output;

#[derive(clap::Args)]
pub struct Args {
    /// The file to write; .toml is added if the name lacks it
    name: PathBuf,
    /// The built-in effect to copy
    #[arg(long, value_name = "RECIPE", default_value = "campfire", ignore_case = true)]
    #[arg(value_parser = PossibleValuesParser::new(effects::names()))]
    from: String,
}

pub fn run(args: &Args) -> Result<()> {
    ensure!(
        args.name.file_name().is_some(),
        BadInput(format!("{} is no name for a file", args.name.display()))
    );
    let has_extension = args.name.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"));
    let path = if has_extension { args.name.clone() } else { args.name.with_added_extension("toml") };
    let recipe = Location::built_in(&args.from.to_lowercase());
    for written in copy(&recipe, &recipe.read(&recipe.path)?, &path)? {
        eprintln!("Wrote {}", written.display());
    }
    eprintln!("Open it with: spindrift view {}", path.display());
    Ok(())
}

/// Writes `text` to `path`, and beside it the built-in images and meshes that it names. It replaces no file: if one
/// is in the way, it writes nothing. Returns what it has written.
pub fn copy(recipe: &Location, text: &[u8], path: &Path) -> Result<Vec<PathBuf>> {
    let in_the_way =
        |path: &Path| BadInput(format!("{} already exists, so nothing was written", path.display()));
    ensure!(path.symlink_metadata().is_err(), in_the_way(path));
    let mut files = Vec::new();
    for name in named_files(recipe, text) {
        let Some(bytes) = effects::embedded(&name) else { continue };
        let beside = path.with_file_name(name);
        match beside.symlink_metadata() {
            Ok(_) => ensure!(fs::read(&beside).is_ok_and(|theirs| theirs == bytes), in_the_way(&beside)),
            Err(_) => files.push((beside, bytes)),
        }
    }
    files.push((path.to_owned(), text));
    for (path, bytes) in &files {
        if let Some(folder) = path.parent() {
            fs::create_dir_all(folder)
                .with_context(|| format!("cannot make the folder {}", folder.display()))?;
        }
        output::write(path, |file| Ok(file.write_all(bytes)?))?;
    }
    Ok(files.into_iter().map(|(path, _)| path).collect())
}

fn named_files(recipe: &Location, text: &[u8]) -> BTreeSet<PathBuf> {
    let named = RefCell::new(BTreeSet::new());
    let read = |path: &Path| {
        if path == recipe.path {
            return Ok(text.to_vec());
        }
        named.borrow_mut().insert(path.to_owned());
        recipe.read(path)
    };
    let mut options = LoadOptions::default();
    options.read = &read;
    EffectFile::review(&recipe.path, &options);
    named.into_inner()
}
