//! The viewer's editor in a real window, worked with the mouse and the keys.

use image::RgbImage;

use crate::window::{Viewer, has_error, wait_for};

const CARD: &str = "\
# A card.
format = 1

[[emitter]]
size   = 2.0      # metres
sprite = 'square'
bursts = [{ count = 1 }]
life = 100
color = [1, 0, 0]   # red

[preview]
eye = [0, 0, 10]
";
/// A metre at the origin is 52 pixels in a window of this size, and these are places in it.
const WINDOW: &str = "1100x600";
const ORIGIN: &str = "550 300";
const SIZE_SLIDER: &str = "880 408";
const SIZE_SLIDERS_END: &str = "940 408";
const SIZE_NUMBER: &str = "968 408";
const MUTE: &str = "908 93";
const SECOND_PARTS_SOLO: &str = "960 117";
const ADD_EMITTER: &str = "766 69";
const ADD_FORCE: &str = "827 69";
const FIRST_FORCE: &str = "830 97";
const SECOND_PARTS_BIN: &str = "1052 117";
const SAVE_AND_CLOSE: &str = "440 312";

/// The left edge of the card and its width, in pixels, along a row that is clear of the outlines.
fn card(image: &RgbImage) -> (u32, usize) {
    let red: Vec<u32> = (310..690).filter(|&x| image[(x, 320)].0 == [255, 0, 0]).collect();
    (red.first().copied().unwrap_or(0), red.len())
}

fn open(effect: &str) -> Viewer {
    let viewer = Viewer::sized(effect, WINDOW, "");
    viewer.sees("the card", |image| card(image).1 == 104);
    viewer
}

fn click(viewer: &Viewer, place: &str) {
    viewer.in_turn(&[&format!("move {place}"), "click 1"]);
}

fn drag(viewer: &Viewer, from: &str, to: &str) {
    viewer.in_turn(&[&format!("move {from}"), "mousedown 1", &format!("move {to}"), "mouseup 1"]);
}

#[track_caller]
fn holds(viewer: &Viewer, text: &str) {
    let read = || std::fs::read_to_string(viewer.desk.path("effect.toml")).unwrap();
    wait_for(text, || (read() == text).then_some(()));
}

#[test]
fn a_change_shows_at_once_and_a_save_changes_only_its_line() {
    let viewer = open(CARD);
    drag(&viewer, SIZE_SLIDER, SIZE_SLIDERS_END);
    viewer.sees("a card of 3 m", |image| card(image).1 == 156);
    holds(&viewer, CARD);
    viewer.act("key ctrl+s");
    holds(&viewer, &CARD.replace("size   = 2.0      # metres", "size   = 3      # metres"));

    viewer.act("key ctrl+z");
    viewer.sees("the whole drag undone", |image| card(image).1 == 104);
    // A number that is still being typed is saved too.
    click(&viewer, SIZE_NUMBER);
    viewer.act("key --delay 0 4 period 5 ctrl+s");
    holds(&viewer, &CARD.replace("2.0", "4.5"));
    viewer.close();
}

#[test]
fn parts_are_muted_added_and_removed() {
    let viewer = open(CARD);
    click(&viewer, MUTE);
    viewer.sees("no card", |image| card(image).1 == 0);
    click(&viewer, ADD_FORCE);
    click(&viewer, FIRST_FORCE);
    viewer.act("key ctrl+s");
    holds(&viewer, &format!("{CARD}\n[[force]]\ntype = \"gravity\"\n"));
    click(&viewer, SECOND_PARTS_BIN);
    viewer.act("key ctrl+s");
    holds(&viewer, CARD);
    viewer.close();
}

#[test]
fn the_timeline_scrubs_both_ways_and_the_handle_drags_the_instance() {
    // It drifts by 3 m in the timeline's 60 s, which run from pixel 331 to 669.
    let viewer = open(&CARD.replace("life = 100", "life = 100\ndirection = [-1, 0, 0]\nspeed = 0.05"));
    let shows_at = |what, left: u32| viewer.sees(what, |image| card(image).0.abs_diff(left) <= 1);
    click(&viewer, "500 565");
    shows_at("the card after 30 s", 498 - 78);
    click(&viewer, "387 565");
    shows_at("the card after 10 s", 498 - 26);
    drag(&viewer, ORIGIN, "620 300");
    shows_at("the card, dragged", 498 - 26 + 70);
    viewer.close();
}

#[test]
fn an_outside_edit_is_merged_or_else_kept_and_closing_asks_about_edits() {
    let viewer = open(CARD);
    drag(&viewer, SIZE_SLIDER, SIZE_SLIDERS_END);
    let clashing = CARD.replace("2.0", "1");
    viewer.desk.put("effect.toml", &clashing);
    viewer.sees("the conflict", |image| has_error(image) && card(image).1 == 156);
    viewer.act("key ctrl+s");
    viewer.says("effect.toml was not saved");
    holds(&viewer, &clashing);

    let nearer = CARD.replace("[0, 0, 10]", "[0, 0, 7.5]");
    viewer.desk.put("effect.toml", &nearer);
    viewer.sees("both edits", |image| !has_error(image) && card(image).1 == 208);
    viewer.act("key Escape");
    viewer.sees("the question", |image| card(image).1 == 0);
    viewer.in_turn(&[&format!("move {SAVE_AND_CLOSE}")]);
    viewer.act("click 1");
    holds(&viewer, &nearer.replace("2.0", "3"));
    viewer.exits();
}

#[test]
fn what_is_typed_stays_with_its_part_and_a_solo_goes_with_its_emitter() {
    let viewer = open(CARD);
    click(&viewer, SIZE_NUMBER);
    viewer.act("key 1");
    click(&viewer, ADD_EMITTER);
    click(&viewer, SECOND_PARTS_SOLO);
    viewer.sees("no card", |image| card(image).1 == 0);
    viewer.act("key ctrl+z");
    viewer.sees("the card again, as it was typed", |image| card(image).1 == 52);
    viewer.act("key ctrl+s");
    holds(&viewer, &CARD.replace("2.0", "1"));
    viewer.close();
}

#[test]
fn a_file_with_a_mistake_opens_to_be_mended() {
    let viewer = Viewer::sized(&CARD.replace("2.0", "-2"), WINDOW, "");
    viewer.sees("the mistake", has_error);
    drag(&viewer, SIZE_SLIDER, SIZE_SLIDERS_END);
    viewer.act("key ctrl+s");
    holds(&viewer, &CARD.replace("2.0", "3"));
    viewer.sees("the card", |image| card(image).1 == 156);
    viewer.close();
}
