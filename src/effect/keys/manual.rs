//! Holds the declarations against themselves and against the manual.

use super::{Blank, Table, Typed};
use crate::effect::check::at::At;
use crate::effect::*;

const MANUAL: &str = include_str!("../../../docs/effect-files.md");

fn types_of<T: Table + Typed + 'static>() -> impl Iterator<Item = Box<dyn Table>> {
    T::TYPES.iter().filter_map(|word| T::of_type(word)).map(|table| Box::new(table) as Box<dyn Table>)
}

fn tables() -> Vec<Box<dyn Table>> {
    macro_rules! blanks {
        ($($table:ty),*) => { [$(Box::new(<$table>::blank()) as Box<dyn Table>),*] };
    }
    let tables = blanks!(
        SystemDesc,
        Effect,
        Emitter,
        Burst,
        Parent,
        Trail,
        Model,
        RandomVelocity,
        Shaping,
        Sheet,
        Volume,
        Qualified,
        Collider,
        Fog,
        Lights,
        PointLight,
        Preview,
        PreviewMotion,
        PreviewSolid
    );
    tables
        .into_iter()
        .chain(types_of::<Shape>())
        .chain(types_of::<Force>())
        .chain(types_of::<Solid>())
        .collect()
}

#[test]
fn every_key_has_a_line_of_help_and_a_default_within_its_limits() {
    for table in tables() {
        for (key, default) in table.keys() {
            assert!(key.help.ends_with('.'), "the first line of help for {} is no whole sentence", key.name);
            let checked = default.check(&At(String::new()), key.name, &key.limits);
            assert!(key.is_required || checked.is_ok(), "{checked:?}");
        }
    }
}

#[test]
fn the_manual_names_every_key_and_every_type() {
    let code = MANUAL.split('`').skip(1).step_by(2);
    let words: Vec<_> =
        code.flat_map(|code| code.split(|c: char| !c.is_alphanumeric() && c != '_')).collect();
    let tables = tables();
    let keys = tables.iter().flat_map(|table| table.keys()).map(|(key, _)| key.name);
    let types = [Shape::TYPES, Force::TYPES, Solid::TYPES].concat();
    let missing: Vec<_> = keys.chain(types).filter(|name| !words.contains(name)).collect();
    assert!(missing.is_empty(), "docs/effect-files.md lacks {missing:?}");
}
