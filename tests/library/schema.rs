//! The schema, held against the reader; and random effects that are built from it.

use std::ops::RangeInclusive;

use fastrand::Rng;
use spindrift::Placement;
use spindrift::effect::schema::{self, Key, Type};
use spindrift_host::Work;

use crate::saved_files::{load, review};
use crate::support::*;

/// Each table of the schema: its keys, and what a file has before and after them.
struct Place {
    keys: Vec<Key>,
    before: String,
    after: String,
}

fn places(value: &Type, before: &str, after: &str, random: &mut Rng) -> Vec<Place> {
    let mut of_table = |keys: &[Key], start: String| {
        let mut found = Vec::new();
        // Each required key, but for one whose own tables are being listed.
        let required = |random: &mut Rng, except: &str| -> String {
            let needed =
                keys.iter().filter(|key| (key.is_required || key.name == "file") && key.name != except);
            needed.map(|key| format!("{} = {}, ", key.name, sample(key, &start, random))).collect()
        };
        for key in keys {
            let before = format!("{start}{}{} = ", required(random, key.name), key.name);
            found.extend(places(&key.value, &before, &format!("}}{after}"), random));
        }
        found.push(Place {
            keys: keys.to_vec(),
            before: format!("{start}{}", required(random, "")),
            after: format!("}}{after}"),
        });
        found
    };
    match value {
        Type::Table(keys) => of_table(keys, format!("{before}{{")),
        Type::Typed(choices, shared) => (choices.iter())
            .flat_map(|choice| {
                of_table(
                    &[&choice.keys[..], shared].concat(),
                    format!("{before}{{type = '{}', ", choice.word),
                )
            })
            .collect(),
        Type::List(item) => places(item, &format!("{before}["), &format!("]{after}"), random),
        Type::AnyOf(forms) => forms.iter().flat_map(|form| places(form, before, after, random)).collect(),
        _ => Vec::new(),
    }
}

/// A number within limits, and mostly of an everyday size.
fn number(range: &RangeInclusive<f32>, random: &mut Rng) -> f32 {
    let number = match random.u8(..20) {
        0 => *range.start(),
        1 => *range.end(),
        2 => 0.0,
        _ => (4.0 * random.f32() - 1.0) * random.choice([0.1, 1.0, 1.0, 30.0]).unwrap(),
    };
    number.clamp(*range.start(), *range.end())
}

fn rising(range: &RangeInclusive<f32>, count: usize, random: &mut Rng) -> Vec<f32> {
    let mut numbers: Vec<f32> = (0..count).map(|_| number(range, random)).collect();
    numbers.sort_by(f32::total_cmp);
    numbers
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

/// A value for a key, as TOML. `context` is the text before it, which tells what kind of file it may name.
fn sample(key: &Key, context: &str, random: &mut Rng) -> String {
    value(&key.value, &format!("{context}{} = ", key.name), random)
}

fn value(value_type: &Type, context: &str, random: &mut Rng) -> String {
    let count = random.usize(1..4);
    match value_type {
        Type::Flag => random.bool().to_string(),
        Type::Text => "'name'".to_owned(),
        Type::Emitter => "0".to_owned(),
        Type::File => {
            let kinds =
                [("mesh", "rock.obj"), ("volume", "cloud.vf"), ("'sdf'", "ball.vf"), ("'field'", "wind.fga")];
            let file = kinds
                .into_iter()
                .find(|(word, _)| context.contains(word))
                .map_or("café/sheet.png", |(_, file)| file);
            format!("'{file}'")
        }
        Type::Whole(range) => {
            random.choice([0, 1, 2, 3, 40]).unwrap().clamp(*range.start(), *range.end()).to_string()
        }
        Type::Number(range) => format!("{:?}", number(range, random)),
        Type::Vector(length, range) => list((0..*length).map(|_| format!("{:?}", number(range, random)))),
        Type::Color | Type::ColorWithAlpha if random.bool() => format!("'#{:06x}'", random.u32(..1 << 24)),
        Type::Color | Type::ColorWithAlpha => value(&Type::Vector(3, 0.0..=65504.0), context, random),
        Type::Word(choices) => format!("'{}'", random.choice(choices).unwrap().word),
        Type::Range(end) => match &**end {
            Type::Number(range) => list(rising(range, 2, random).iter().map(|number| format!("{number:?}"))),
            whole => list(vec![value(whole, context, random); 2]),
        },
        Type::Curve(point, span) => list(
            rising(span, count, random)
                .iter()
                .map(|at| format!("{{at = {at:?}, value = {}}}", value(point, context, random))),
        ),
        Type::List(item) | Type::Set(item) => list((0..count).map(|_| value(item, context, random))),
        Type::Table(keys) => format!("{{{}}}", some_of(keys, context, random)),
        Type::Typed(choices, shared) => {
            let choice = random.choice(choices).unwrap();
            let start = format!("type = '{}', ", choice.word);
            format!(
                "{{{start}{}}}",
                some_of(&[&choice.keys[..], shared].concat(), &format!("{context}{start}"), random)
            )
        }
        Type::AnyOf(forms) => value(random.choice(forms).unwrap(), context, random),
        _ => panic!("no sample of {value_type:?}"),
    }
}

fn some_of(keys: &[Key], context: &str, random: &mut Rng) -> String {
    let chosen: Vec<&Key> =
        keys.iter().filter(|key| key.is_required || key.name == "on" || random.u8(..4) == 0).collect();
    chosen.iter().map(|key| format!("{} = {}, ", key.name, sample(key, context, random))).collect()
}

fn all_places(random: &mut Rng) -> Vec<Place> {
    let of_key = |key: &Key| places(&key.value, &format!("format = 1\n{} = ", key.name), "", random);
    schema::keys().iter().flat_map(of_key).collect()
}

#[test]
fn the_schema_has_the_keys_that_the_reader_knows_and_their_defaults() {
    let places = all_places(&mut Rng::with_seed(1));
    assert!(places.len() > 50);
    for Place { keys, before, after } in places {
        let before = if before.contains("from = {") && !before.contains("every") {
            before + "on = 'death', "
        } else {
            before
        };
        let Err(error) = load(format!("{before}zzzzzz = 1{after}").as_bytes()) else { panic!("{before}") };
        let known: Vec<&str> =
            error.message.split_once("the keys here are ").expect(&before).1.split(", ").collect();
        // The reader takes some keys only to refuse them with a reason, or leaves them to another form of the table.
        let is_described = |name: &&str| keys.iter().any(|key| key.name == *name);
        let undescribed: Vec<_> = known.iter().copied().filter(|name| !is_described(name)).collect();
        let excuses = ["type", "file", "list", "image", "normal_map", "fit"];
        assert!(undescribed.iter().all(|name| excuses.contains(name)), "{before}: {undescribed:?}");
        assert!(keys.iter().all(|key| known.contains(&key.name)), "{before}");

        let without = load(format!("{before}{after}").as_bytes());
        for key in keys.iter().filter(|key| !before.ends_with(&format!("{} = ", key.name))) {
            let Some(default) = &key.default else { continue };
            assert_eq!(
                load(format!("{before}{} = {default}{after}", key.name).as_bytes()),
                without,
                "{before}{}",
                key.name
            );
        }
    }
}

#[test]
fn whatever_the_schema_allows_is_read_and_a_review_agrees_with_a_load() {
    let mut random = Rng::with_seed(2);
    let mut opened = 0;
    for _ in 0..1000 {
        let keys = schema::keys();
        let lines: Vec<_> =
            keys.iter().map(|key| format!("{} = {}\n", key.name, sample(key, "", &mut random))).collect();
        let text: String = lines
            .into_iter()
            .enumerate()
            .filter(|&(index, _)| index == 0 || random.u8(..3) == 0)
            .map(|(_, line)| line)
            .collect();
        let found = review(text.as_bytes());
        match load(text.as_bytes()) {
            Ok(file) => {
                assert_eq!(found.file, Some(file), "{text}");
                opened += 1;
            }
            Err(first) => assert!(found.file.is_none() && found.mistakes.contains(&first), "{text}\n{first}"),
        }
        // Keys may not go together, but none is of the wrong form.
        let is_about_form =
            |message: &str| message.starts_with("expected") || message.contains("did you mean");
        assert!(
            !found.mistakes.iter().any(|mistake| is_about_form(&mistake.message)),
            "{text}\n{:#?}",
            found.mistakes
        );
    }
    assert!(opened > 100, "{opened}");
}

/// Adds random keys to two emitters, and forces and colliders, as long as the file stays valid.
fn random_effect(random: &mut Rng) -> String {
    let entry_type = |name: &str| match schema::keys().into_iter().find(|key| key.name == name).unwrap().value
    {
        Type::List(entry) => *entry,
        _ => unreachable!(),
    };
    let Type::Table(keys) = entry_type("emitter") else { unreachable!() };
    let mut text = "format = 1\n".to_owned();
    let mut add = |lines: String| {
        if load(format!("{text}{lines}\n").as_bytes()).is_ok() {
            text += &format!("{lines}\n");
        }
    };
    for list in ["force", "collider", "light"] {
        add(format!("{list} = {}", value(&Type::List(entry_type(list).into()), "", random)));
    }
    for start in ["[[emitter]]\nrate = 200", "[[emitter]]"] {
        add(start.to_owned());
        for key in keys.iter().filter(|key| key.name != "name") {
            if key.name == "from" || random.u8(..4) == 0 {
                add(format!("{} = {}", key.name, sample(key, "", random)));
            }
        }
    }
    text
}

#[test]
#[ignore = "slow: tools/test-long runs it"]
fn heavy_any_valid_effect_gives_finite_particles_and_pixels() {
    let mut scene = Scene::new("", &["system.capacity=2000"]);
    let seeds = std::env::var("SPINDRIFT_SEEDS").map_or(400, |count| count.parse().unwrap());
    let mut seen = 0;
    for seed in 0..seeds {
        let text = random_effect(&mut Rng::with_seed(seed));
        let found = review(text.as_bytes());
        let old = scene.effect;
        scene.system.remove_effect(old).unwrap();
        scene.file.effect = found.file.unwrap().effect;
        let effect = scene.file.effect.clone();
        (scene.effect, scene.instance) = scene.add_and_play(&effect, Placement::default());
        let is_said_to_be_unseen = found.warnings.iter().any(|warning| warning.key == "preview");
        for _ in 0..4 {
            scene.frame(0.13, Work::Simulate).unwrap();
            let (picture, particles) = scene.shot(0.02);
            let what = format!("seed {seed}:\n{text}");
            assert_eq!(particles.len(), scene.statistics().alive as usize, "{what}");
            assert!(particles.iter().flat_map(state).all(|bits| f32::from_bits(bits).is_finite()), "{what}");
            assert!(!picture.pixels.as_flattened().iter().any(|value| value.is_nan()), "{what}");
            assert!(
                !is_said_to_be_unseen || picture.pixels.iter().all(|pixel| pixel[..3] == [0.0; 3]),
                "{what}"
            );
            seen += particles.len();
        }
    }
    assert!(seen > 0);
}
