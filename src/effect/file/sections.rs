//! How each table is written in format 1. Most are just their declared keys.

use super::reader::{Entry, FromEntry, Parsed, Remedy, Section};
use super::tree::Value;
use super::values::from_entry;
use crate::assets::Asset;
use crate::effect::keys::limits::ABOVE_ZERO;
use crate::effect::keys::{Blank, table};
use crate::effect::{
    Burst, Collider, Effect, EffectFile, Emitter, Field, Fog, Force, Lights, Model, Parent, Picture,
    PointLight, Preview, PreviewMotion, PreviewSolid, Qualified, RandomVelocity, Shape, Shaping, Sheet,
    Solid, Sprite, SystemDesc, Trail, Trigger, Vectors, Volume,
};

pub(in crate::effect) const FORMAT: u32 = 1;

// Keys that a file has, and Rust expresses in another way.
table! {
    pub(in crate::effect) struct Sections {
        /// How the system stores, sorts and draws.
        system: SystemDesc = SystemDesc::default();
        /// The light that lit particles take.
        lights: Lights = Lights::default();
        /// What lies between the camera and the particles.
        fog: Option<Fog> = None;
        /// How the program shows the effect.
        preview: Preview = Preview::default();
    }

    pub(in crate::effect) struct Hollow {
        /// Whether births are only on the sphere's surface.
        surface: bool = false;
    }

    pub(in crate::effect) struct HostImage {
        /// The name of one of the host's images, in place of `file`.
        image: Option<String> = None;
    }

    pub(in crate::effect) struct Interval {
        /// Seconds between events.
        time: Option<f32> = None, ABOVE_ZERO;
        /// Metres between events.
        distance: Option<f32> = None, ABOVE_ZERO;
    }
}

from_entry! {
    Fog, Lights, PointLight, Preview, PreviewMotion, RandomVelocity, Shaping, SystemDesc =
        |entry| entry.table(|table| table.fill(Self::blank()));

    EffectFile = |entry| entry.table(file);
    Emitter = |entry| entry.table(emitter);
    Shape = |entry| shape(entry).map(|(shape, _)| shape);
    Burst = |entry| entry.table_like("{ count = 100 }", burst);
    Trail = |entry| entry.table_like("{ seconds = 0.5 }", |table| table.fill(Self::blank()));
    Parent = |entry| entry.table_like("{ emitter = \"name\", on = \"death\" }", parent);
    Model = |entry| match entry.value() {
        Value::Table(_) => entry.table(|table| table.fill(Self::blank())),
        _ if names_a_file(entry) => entry.read().map(Self::new),
        _ => entry.expected("\"name.glb\" or { file = \"name.glb\" }"),
    };
    Force = |entry| entry.table(force);
    Solid = |entry| entry.table(solid);
    Collider = |entry| entry.table(|table| {
        let collider = Self { solid: solid(table)?, emitters: emitter_names(table)?, ..Self::blank() };
        table.fill(collider)
    });
    PreviewSolid = |entry| entry.table(|table| {
        let solid = solid(table)?;
        table.fill(Self { solid, ..Self::blank() })
    });
    EmitterName = |entry| match entry.value() {
        Value::Number(_) => entry.read().map(|index: u32| Self(index.to_string())),
        _ => entry.read().map(Self),
    };

    Sprite = |entry| match entry.value() {
        Value::Table(keys) if keys.iter().any(|(key, _)| key == "volume") => entry.table(volume).map(Self::Volume),
        Value::Table(_) => entry.read().map(Self::Sheet),
        _ if entry.is("disc") => Ok(Self::Disc),
        _ if entry.is("square") => Ok(Self::Square),
        _ if names_a_file(entry) => match entry.read()? {
            Asset::Distances(density) => Ok(Self::Volume(Volume::new(density))),
            _ => entry.read().map(Self::Sheet),
        },
        _ => entry.expected("\"disc\", \"square\", \"name.png\" or { file = \"name.png\" }"),
    };
    Sheet = |entry| match entry.value() {
        Value::Table(_) => entry.table(sheet),
        _ if names_a_file(entry) => entry.read().map(Self::new),
        _ => entry.expected("\"name.png\" or { file = \"name.png\" }"),
    };
}

/// Whether a value is a path alone, in place of a table that has it as its `file`. The dot tells it from a word.
fn names_a_file(entry: &Entry) -> bool {
    matches!(entry.value(), Value::Text(text) if text.contains('.'))
}

fn format(table: &mut Section) -> Parsed<()> {
    let format = table.needed("format", &format!("An effect file starts with `format = {FORMAT}`."))?;
    match format.read()? {
        FORMAT => Ok(()),
        0 => format.expected("1"),
        newer => {
            let message = format!("format {newer} needs a newer Spindrift; this one reads format {FORMAT}");
            Err(format.error(message).with(Remedy::GiveUp))
        }
    }
}

fn file(table: &mut Section) -> Parsed<EffectFile> {
    if !table.is_excused("format") {
        format(table)?;
    }
    let effect = table.fill(Effect::blank())?;
    let Sections { system, lights, fog, preview } = table.fill(Sections::blank())?;
    Ok(EffectFile { system, effect, lights, fog, preview })
}

fn emitter(table: &mut Section) -> Parsed<Emitter> {
    let mut emitter = Emitter::blank();
    if let Some(entry) = table.entry("shape") {
        (emitter.shape, emitter.shaping) = shape(&entry)?;
    }
    if let Some(entry) = table.entry("report") {
        emitter.report = one_or_more(&entry)?;
    }
    table.fill(emitter)
}

fn shape(entry: &Entry) -> Parsed<(Shape, Shaping)> {
    entry.table_like("{ type = \"sphere\", radius = 1 }", shape_keys)
}

fn shape_keys(table: &mut Section) -> Parsed<(Shape, Shaping)> {
    let (_, blank) = table.typed()?;
    let shape = match table.fill(blank)? {
        Shape::Sphere(radius) if table.fill(Hollow::blank())?.surface => Shape::SphereSurface(radius),
        shape => shape,
    };
    Ok((shape, table.fill(Shaping::blank())?))
}

fn burst(table: &mut Section) -> Parsed<Burst> {
    let mut burst = Burst::blank();
    if let Some(entry) = table.entry("count") {
        (burst.count, burst.max_count) = count(&entry)?;
    }
    table.fill(burst)
}

/// The fewest, and if it is a range, the most.
fn count(entry: &Entry) -> Parsed<(u32, Option<u32>)> {
    match entry.value() {
        Value::List(items) if items.len() == 2 => {
            entry.read().map(|range: Vec<u32>| (range[0], Some(range[1])))
        }
        Value::List(_) => entry.expected("a whole number or [min, max]"),
        _ => Ok((entry.read()?, None)),
    }
}

fn parent(table: &mut Section) -> Parsed<Parent> {
    let mut parent = Parent::blank();
    let EmitterName(name) = table.needed_of(&parent, "emitter")?.read()?;
    parent.emitter = name;
    if let Some(entry) = table.entry("count") {
        (parent.count, parent.max_count) = count(&entry)?;
    }
    let Some(every) = table.entry("every") else { return table.fill(parent) };
    let on: Option<Trigger> = table.entry("on").map(|on| on.read()).transpose()?;
    let (unit, step) = match every.value() {
        Value::Table(_) => {
            every.table(step_with_unit)?.ok_or_else(|| every.error("needs one of `time` and `distance`"))?
        }
        _ => (on.unwrap_or(Trigger::Time), every.read()?),
    };
    if let Some(on) = on.filter(|&on| on != unit) {
        return Err(every.error(format!("it is a {unit}, which does not go with on = \"{on}\"")));
    }
    table.fill(Parent { on: unit, every: Some(step), ..parent })
}

/// `every = { time = 0.1 }` says the same as `on = "time", every = 0.1`.
fn step_with_unit(table: &mut Section) -> Parsed<Option<(Trigger, f32)>> {
    Ok(match table.fill(Interval::blank())? {
        Interval { time: Some(seconds), distance: None } => Some((Trigger::Time, seconds)),
        Interval { time: None, distance: Some(metres) } => Some((Trigger::Distance, metres)),
        _ => None,
    })
}

/// An emitter without a name goes by its index.
struct EmitterName(String);

/// A list, or one of its items alone.
fn one_or_more<T: FromEntry>(entry: &Entry) -> Parsed<Vec<T>> {
    if let Value::List(_) = entry.value() { entry.read() } else { Ok(vec![entry.read()?]) }
}

fn emitter_names(table: &mut Section) -> Parsed<Option<Vec<String>>> {
    let Some(entry) = table.entry("emitters") else { return Ok(None) };
    let names: Vec<EmitterName> = one_or_more(&entry)?;
    Ok(Some(names.into_iter().map(|name| name.0).collect()))
}

fn sheet(table: &mut Section) -> Parsed<Sheet> {
    match table.fill(HostImage::blank())?.image {
        Some(name) => {
            let normal_image = table.entry("normal_map").map(|entry| entry.read()).transpose()?;
            table.fill_without(Sheet { normal_image, ..Sheet::new(Picture::Image(name)) }, &["file"])
        }
        None => table.fill(Sheet::blank()),
    }
}

fn volume(table: &mut Section) -> Parsed<Volume> {
    let file = table.needed_of(&Volume::blank(), "volume")?;
    match file.read()? {
        Asset::Distances(density) => Ok(Volume::new(density)),
        _ => Err(file.error("a volume needs densities: a .vf file that starts with VF_F")),
    }
}

fn force(table: &mut Section) -> Parsed<Force> {
    let force = match table.typed()? {
        ("turbulence", _) => Force::Field(table.fill_without(Field::new(Vectors::Turbulence), &["file"])?),
        ("curl", _) => Force::Field(table.fill_without(Field::new(Vectors::Curl), &["file"])?),
        ("field", _) => Force::Field(stored_field(table)?),
        (_, blank) => table.fill(blank)?,
    };
    let emitters = emitter_names(table)?;
    let keys = table.fill(Qualified { emitters, ..Qualified::blank() })?;
    Ok(if keys == Qualified::blank() { force } else { Force::Qualified(Qualified { force, ..keys }.into()) })
}

/// A field from a file or from the host. Its box is the file's, if that has one.
fn stored_field(table: &mut Section) -> Parsed<Field> {
    // These come first, so that `tile` is not taken for a misspelling of a missing `file`.
    let mut field = table.fill_without(Field::blank(), &["file", "min", "max", "resolution", "seed"])?;
    let mut corners = None;
    if let Some(name) = table.fill(HostImage::blank())?.image {
        field.vectors = Vectors::Image(name);
    } else {
        let file = table.needed_of(&field, "file")?;
        field.vectors = file.read()?;
        if let Asset::Vectors(_, of_file) = file.read()? {
            corners = of_file;
        }
    }
    [field.min, field.max] = match corners {
        Some(corners) => corners,
        None => [table.needed_of(&field, "min")?.read()?, table.needed_of(&field, "max")?.read()?],
    };
    table.fill_without(field, &["file", "resolution", "seed"])
}

fn solid(table: &mut Section) -> Parsed<Solid> {
    let solid = match table.typed()? {
        (_, blank @ Solid::Heightfield { min, max, .. }) => {
            let file = table.needed_of(&blank, "file")?;
            let Asset::Image(image) = file.read()? else {
                return Err(file.error("a heightfield needs an image"));
            };
            Solid::Heightfield {
                heights: image.heights().map_err(|error| file.error(error.message))?,
                min,
                max,
            }
        }
        (_, blank) => blank,
    };
    table.fill(solid)
}
