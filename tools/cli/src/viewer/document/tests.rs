use serde_json::{Value as Json, json};

use super::{Document, patch};
use crate::effects::{self, Location};

const FILE: &str = "\
# A title.
format = 1

[[emitter]]   # the first
name = 'a'
rate   = 1_000      # a second
trail.seconds = 0.50
speed = [ 1.0, 2.0 ]
trail.points = 8
color = [
    { at = 0, value = [1, 1, 1] },  # young
    { at = 1, value = '#FF0000' },  # old
]
# life = 3

# The wind.
[[force]]
type = 'wind'
velocity = [1, 0, 0]

[preview]
fov = 40";

/// The lines that an edit takes out and puts in.
fn changes(edit: impl FnOnce(&mut Json)) -> Vec<String> {
    let mut tree = patch::tree_of(FILE).unwrap();
    edit(&mut tree);
    let edited = patch::apply(FILE, &tree).unwrap();
    let difference = diffy::create_patch(FILE, &edited).to_string();
    difference.lines().skip(2).filter(|line| line.starts_with(['-', '+'])).map(str::to_owned).collect()
}

fn colors(tree: &mut Json) -> &mut Vec<Json> {
    tree["emitter"][0]["color"].as_array_mut().unwrap()
}

#[test]
fn a_value_changes_in_place() {
    assert_eq!(
        changes(|tree| tree["emitter"][0]["rate"] = json!(2.5)),
        ["-rate   = 1_000      # a second", "+rate   = 2.5      # a second"]
    );
    assert_eq!(
        changes(|tree| tree["emitter"][0]["speed"][1] = json!(3)),
        ["-speed = [ 1.0, 2.0 ]", "+speed = [ 1.0, 3 ]"]
    );
    assert_eq!(
        changes(|tree| colors(tree)[0]["at"] = json!(0.1)),
        ["-    { at = 0, value = [1, 1, 1] },  # young", "+    { at = 0.1, value = [1, 1, 1] },  # young"]
    );
}

#[test]
fn keys_and_keyframes_come_and_go_by_whole_lines() {
    assert_eq!(changes(|tree| tree["force"][0]["coefficient"] = json!(2)), ["+coefficient = 2"]);
    assert_eq!(
        changes(|tree| drop(tree["emitter"][0].as_object_mut().unwrap().shift_remove("name"))),
        ["-name = 'a'"]
    );
    for index in 0..=2 {
        let added = changes(|tree| colors(tree).insert(index, json!({ "at": 0.5, "value": 1 })));
        assert_eq!(added, ["+    { at = 0.5, value = 1 },"], "at {index}");
    }
    assert_eq!(
        changes(|tree| drop(colors(tree).remove(0))),
        ["-    { at = 0, value = [1, 1, 1] },  # young"]
    );
    assert_eq!(changes(|tree| drop(colors(tree).remove(1))), ["-    { at = 1, value = '#FF0000' },  # old"]);
}

#[test]
fn a_table_goes_with_its_own_comment_alone() {
    let mut gone = changes(|tree| drop(tree.as_object_mut().unwrap().shift_remove("force")));
    gone.retain(|line| line != "-");
    assert_eq!(gone, ["-# The wind.", "-[[force]]", "-type = 'wind'", "-velocity = [1, 0, 0]"]);

    let mut tree = patch::tree_of(FILE).unwrap();
    tree["force"].as_array_mut().unwrap().push(json!({ "type": "gravity" }));
    let added = "velocity = [1, 0, 0]\n\n[[force]]\ntype = \"gravity\"\n\n[preview]";
    assert!(patch::apply(FILE, &tree).unwrap().contains(added));
}

fn pointers(value: &Json, at: &str, found: &mut Vec<String>) {
    let children: Vec<(String, &Json)> = match value {
        Json::Object(keys) => keys.iter().map(|(key, value)| (key.clone(), value)).collect(),
        Json::Array(items) => {
            items.iter().enumerate().map(|(index, item)| (index.to_string(), item)).collect()
        }
        _ => Vec::new(),
    };
    for (key, child) in children {
        found.push(format!("{at}/{key}"));
        pointers(child, &format!("{at}/{key}"), found);
    }
}

#[test]
fn any_number_of_a_built_in_effect_changes_one_line_and_any_value_can_go() {
    let mut random = fastrand::Rng::with_seed(1);
    for name in effects::names() {
        let document = Document::open(Location::built_in(name)).unwrap();
        let (text, tree) = (document.text(), document.tree().unwrap());
        let mut all = Vec::new();
        pointers(tree, "", &mut all);
        for pointer in random.choose_multiple(all, 12) {
            let mut edited = tree.clone();
            if let Some(number) = edited.pointer_mut(&pointer).filter(|value| value.is_number()) {
                *number = json!(123.25);
                let new = patch::apply(text, &edited).unwrap();
                let different = text.lines().zip(new.lines()).filter(|(old, new)| old != new).count();
                assert_eq!((different, new.lines().count()), (1, text.lines().count()), "{name}{pointer}");
            }
            let (parent, key) = pointer.rsplit_once('/').unwrap();
            match edited.pointer_mut(parent).unwrap() {
                Json::Array(items) => drop(items.remove(key.parse().unwrap())),
                table => drop(table.as_object_mut().unwrap().shift_remove(key)),
            }
            assert_eq!(
                patch::tree_of(&patch::apply(text, &edited).unwrap()),
                Some(edited),
                "{name}{pointer}"
            );
        }
    }
}

struct OnDisk {
    document: Document,
    folder: tempfile::TempDir,
}

impl OnDisk {
    fn new(bytes: impl AsRef<[u8]>) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.toml");
        std::fs::write(&path, bytes).unwrap();
        Self { document: Document::open(Location::of(&path).unwrap()).unwrap(), folder }
    }

    fn set_rate(&mut self, rate: u32) {
        let mut tree = self.document.tree().unwrap().clone();
        tree["emitter"][0]["rate"] = rate.into();
        self.document.edit(&tree).unwrap();
    }

    fn edit_outside(&self, old: &str, new: &str) {
        std::fs::write(self.folder.path().join("a.toml"), self.read("a.toml").replace(old, new)).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.folder.path().join(name)).unwrap()
    }
}

#[test]
fn one_drag_is_one_step_to_undo() {
    let mut file = OnDisk::new(FILE);
    for rates in [[1, 2], [3, 4]] {
        rates.into_iter().for_each(|rate| file.set_rate(rate));
        file.document.end_gesture();
    }
    file.document.undo();
    assert_eq!(file.document.text(), FILE.replace("1_000", "2"));
    file.document.undo();
    assert!(file.document.text() == FILE && !file.document.is_unsaved() && !file.document.can_undo());
    file.document.redo();
    assert_eq!(file.document.text(), FILE.replace("1_000", "2"));
}

#[test]
fn a_save_keeps_the_mark_and_the_line_ends() {
    let stored = format!("\u{feff}{}", FILE.replace('\n', "\r\n"));
    let mut file = OnDisk::new(&stored);
    file.set_rate(7);
    file.document.save().unwrap();
    assert_eq!(file.read("a.toml"), stored.replace("1_000", "7"));
}

#[test]
fn an_outside_edit_of_other_lines_survives_a_save_and_an_undo() {
    let mut file = OnDisk::new(FILE);
    file.set_rate(7);
    file.edit_outside("fov = 40", "fov = 50");
    file.document.save().unwrap();
    let theirs = FILE.replace("fov = 40", "fov = 50");
    assert_eq!(file.read("a.toml"), theirs.replace("1_000", "7"));
    file.document.undo();
    file.document.save().unwrap();
    assert_eq!(file.read("a.toml"), theirs);
}

#[test]
fn an_outside_edit_of_the_same_line_is_never_overwritten() {
    let mut file = OnDisk::new(FILE);
    file.set_rate(7);
    file.edit_outside("1_000", "9");
    assert!(file.document.save().unwrap_err().to_string().contains("another program"));
    assert!(file.document.has_conflict());
    assert!(file.document.save_aside().unwrap().ends_with("a-2.toml"));
    let [ours, theirs] = ["7", "9"].map(|rate| FILE.replace("1_000", rate));
    assert_eq!([file.read("a-2.toml"), file.read("a.toml")], [ours, theirs.clone()]);
    assert!(file.document.text() == theirs && !file.document.has_conflict() && !file.document.can_undo());
}

#[test]
fn undoing_the_edit_that_conflicts_takes_in_the_outside_one() {
    let mut file = OnDisk::new(FILE);
    file.set_rate(7);
    file.edit_outside("1_000", "9");
    file.document.follow_disk().unwrap();
    file.document.undo();
    assert!(file.document.text() == FILE.replace("1_000", "9") && !file.document.has_conflict());
}
