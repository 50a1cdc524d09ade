//! The keys of format 1.

use super::reader::{Entry, FromEntry, Parsed, Section};
use super::tree::Value;
use crate::assets::{Asset, Bitmap};
use crate::effect::{
    Attractor, Between, Blend, Burst, Collider, ColorFormat, Draw, Effect, EffectFile, Emitter, Field,
    FieldMode, Force, Frame, Integrator, Keyframe, Lighting, Lights, Picture, PointLight, Preview,
    PreviewSolid, Rate, Shape, Sheet, Solid, Sort, SortBy, SortPasses, Source, Sprite, SystemDesc, Vectors,
    Vortex,
};

const FORMAT: u32 = 1;

macro_rules! from_entry {
    ($($type:ty = |$entry:ident| $read:expr;)*) => {$(
        impl FromEntry for $type {
            fn from_entry($entry: &Entry) -> Parsed<Self> {
                $read
            }
        }
    )*};
}

/// Reads a table whose keys are the named fields of `$value`, which holds the defaults.
macro_rules! fields {
    ($table:ident, $value:expr, $($field:ident)*) => {{
        let mut value = $value;
        $(value.$field = $table.or(stringify!($field), value.$field)?;)*
        value
    }};
}

from_entry! {
    Source = |entry| entry.one_of(&[Self::Pool, Self::Stream, Self::Stateless]);
    Sort = |entry| entry.one_of(Self::ALL);
    SortBy = |entry| entry.one_of(Self::ALL);
    Draw = |entry| entry.one_of(Self::ALL);
    Integrator = |entry| entry.one_of(Self::ALL);
    FieldMode = |entry| entry.one_of(Self::ALL);
    Lighting = |entry| entry.one_of(Self::ALL);
    Blend = |entry| entry.one_of(Self::ALL);
    ColorFormat = |entry| entry.one_of(Self::ALL);

    EffectFile = |entry| entry.table(file);
    Emitter = |entry| entry.table(emitter);
    Shape = |entry| entry.table(shape);
    Force = |entry| entry.table(|table| {
        let force = force(table)?;
        Ok(match emitter_names(table)? {
            Some(names) => force.only_on(names),
            None => force,
        })
    });
    EmitterName = |entry| match entry.value() {
        Value::Number(_) => entry.read().map(|index: u32| Self(index.to_string())),
        _ => entry.read().map(Self),
    };

    SystemDesc = |entry| entry.table(|table| {
        Ok(fields!(table, Self::default(), source capacity seed prewarm integrator fixed_step sort sort_passes
            sort_by sort_direct sort_rewrite cell_size settle draw alpha_cutoff tile_memory half_resolution
            fused))
    });
    Preview = |entry| entry.table(|table| {
        let preview = Self { solids: table.or("solid", Vec::new())?, ..Self::default() };
        Ok(fields!(table, preview, eye look_at fov ortho_height reversed_z background color_format
            tone_map exposure))
    });
    Burst = |entry| entry.table(|table| Ok(fields!(table, Self::at(0.0, 100), time count every times)));
    Collider = |entry| entry.table(|table| {
        let collider = fields!(table, Self::new(solid(table)?), rotation velocity angular_velocity bounce friction kill);
        Ok(Self { emitters: emitter_names(table)?, ..collider })
    });
    PreviewSolid = |entry| entry.table(|table| {
        Ok(fields!(table, Self { solid: solid(table)?, rotation: [0.0; 3], color: [0.25; 3] }, rotation color))
    });

    Between = |entry| match entry.value() {
        Value::Number(_) => entry.read::<f32>().map(Self::from),
        Value::List(items) if items.len() == 2 => entry.read::<[f32; 2]>().map(Self::from),
        _ => entry.expected("a number or [min, max]"),
    };
    SortPasses = |entry| match entry.value() {
        Value::Number(_) => entry.read().map(Self::PerFrame),
        _ if entry.is("all") => Ok(Self::All),
        _ => entry.expected("a number or \"all\""),
    };
    Rate = |entry| match entry.value() {
        Value::Number(_) => entry.read().map(Self::PerSecond),
        _ if entry.is("fill") => Ok(Self::Fill),
        _ => entry.expected("a number or \"fill\""),
    };
    Sprite = |entry| match entry.value() {
        Value::Table(_) => entry.table(sheet).map(Self::Sheet),
        _ if entry.is("disc") => Ok(Self::Disc),
        _ if entry.is("square") => Ok(Self::Square),
        _ => entry.expected("\"disc\", \"square\" or { file = \"name.png\" }"),
    };
    Frame = |entry| match entry.value() {
        Value::Number(_) => entry.read().map(Self::Cell),
        _ if entry.is("random") => Ok(Self::Random),
        _ if entry.is("life") => Ok(Self::Life),
        _ => entry.expected("a number, \"random\" or \"life\""),
    };
    Bitmap = |entry| match entry.read()? {
        Asset::Image(bitmap) => Ok(bitmap),
        _ => entry.expected("an image"),
    };
    Lights = |entry| entry.table(|table| {
        let lights = Self { points: table.or("point", Vec::new())?, ..Self::default() };
        Ok(fields!(table, lights, ambient sun_direction sun_color))
    });
    PointLight = |entry| entry.table(|table| Ok(fields!(table, Self::new([0.0; 3], [1.0; 3]), position color)));
}

impl<T: FromEntry> FromEntry for Keyframe<T> {
    fn from_entry(entry: &Entry) -> Parsed<Self> {
        entry.table(|table| Ok(Self { at: table.need("at")?, value: table.need("value")? }))
    }
}

/// A list of keyframes, or one value for the whole life.
fn curve<T: FromEntry>(table: &mut Section, key: &'static str, keys: &mut Vec<Keyframe<T>>) -> Parsed<()> {
    let Some(entry) = table.entry(key) else { return Ok(()) };
    *keys = match entry.value() {
        Value::List(items) if items.iter().any(|item| matches!(item.value, Value::Table(_))) => {
            entry.read()?
        }
        _ => vec![Keyframe { at: 0.0, value: entry.read()? }],
    };
    Ok(())
}

fn file(table: &mut Section) -> Parsed<EffectFile> {
    let format = table.needed("format").map_err(|mut error| {
        error.message += &format!("; an effect file starts with `format = {FORMAT}`");
        error
    })?;
    match format.read()? {
        FORMAT => {}
        0 => return format.expected("1"),
        newer => {
            return Err(format
                .error(format!("format {newer} needs a newer Spindrift; this one reads format {FORMAT}")));
        }
    }
    Ok(EffectFile {
        system: table.or("system", SystemDesc::default())?,
        effect: Effect {
            emitters: table.or("emitter", Vec::new())?,
            forces: table.or("force", Vec::new())?,
            colliders: table.or("collider", Vec::new())?,
        },
        lights: table.or("lights", Lights::default())?,
        preview: table.or("preview", Preview::default())?,
    })
}

fn emitter(table: &mut Section) -> Parsed<Emitter> {
    let mut emitter = fields!(table, Emitter::default(), name position velocity angular_velocity inherit_velocity shape
        rate bursts direction spread speed life mass collision_radius size angle spin spin_damping stretch soft near_fade
        lighting blend sprite);
    curve(table, "color", &mut emitter.color)?;
    curve(table, "opacity", &mut emitter.opacity)?;
    curve(table, "size_over_life", &mut emitter.size_over_life)?;
    curve(table, "emissive", &mut emitter.emissive)?;
    Ok(emitter)
}

/// An emitter without a name goes by its index.
struct EmitterName(String);

/// A list of names, or one alone.
fn emitter_names(table: &mut Section) -> Parsed<Option<Vec<String>>> {
    let Some(entry) = table.entry("emitters") else { return Ok(None) };
    let names: Vec<EmitterName> =
        if let Value::List(_) = entry.value() { entry.read()? } else { vec![entry.read()?] };
    Ok(Some(names.into_iter().map(|name| name.0).collect()))
}

fn sheet(table: &mut Section) -> Parsed<Sheet> {
    let picture = match table.entry("image") {
        Some(name) => Picture::Image(name.read()?),
        None => Picture::Bitmap(table.need("file")?),
    };
    Ok(fields!(table, Sheet::new(picture), columns rows frame normal_map fit))
}

fn shape(table: &mut Section) -> Parsed<Shape> {
    Ok(match table.kind(&["point", "sphere", "box", "disc", "line"])? {
        "point" => Shape::Point,
        "sphere" if table.or("surface", false)? => Shape::SphereSurface(table.need("radius")?),
        "sphere" => Shape::Sphere(table.need("radius")?),
        "box" => Shape::Box(table.need("size")?),
        "disc" => Shape::Disc(table.need("radius")?),
        _ => Shape::Line(table.need("to")?),
    })
}

fn force(table: &mut Section) -> Parsed<Force> {
    Ok(
        match table.kind(&[
            "gravity",
            "drag",
            "wind",
            "attractor",
            "vortex",
            "turbulence",
            "curl",
            "field",
        ])? {
            "gravity" => Force::Gravity(table.or("acceleration", [0.0, -9.83, 0.0])?),
            "drag" => Force::Drag(table.need("coefficient")?),
            "wind" => {
                Force::Wind { velocity: table.need("velocity")?, coefficient: table.or("coefficient", 1.0)? }
            }
            "attractor" => {
                Force::Attractor(fields!(table, Attractor::default(), position strength radius softening))
            }
            "vortex" => Force::Vortex(fields!(table, Vortex::default(), position axis strength pull radius)),
            kind => {
                let field = match kind {
                    "turbulence" => fields!(table, Field::new(Vectors::Turbulence), resolution seed),
                    "curl" => fields!(table, Field::new(Vectors::Curl), resolution seed),
                    _ => stored_field(table)?,
                };
                Force::Field(
                    fields!(table, field, mode strength scale min max rotation tile scroll sway sway_rate),
                )
            }
        },
    )
}

/// A field from a file or from the host. Its box is the file's, if that has one.
fn stored_field(table: &mut Section) -> Parsed<Field> {
    let (vectors, corners) = match table.entry("image") {
        Some(name) => (Vectors::Image(name.read()?), None),
        None => {
            let file = table.needed("file")?;
            let Asset::Vectors(grid, corners) = file.read()? else {
                let message = "a field needs vectors: a .fga file, or a .vf file that starts with VF_V";
                return Err(file.error(message));
            };
            (Vectors::Grid(grid), corners)
        }
    };
    let [min, max] = match corners {
        Some(corners) => corners,
        None => [table.need("min")?, table.need("max")?],
    };
    Ok(Field { min, max, ..Field::new(vectors) })
}

fn solid(table: &mut Section) -> Parsed<Solid> {
    Ok(match table.kind(&["plane", "sphere", "box", "heightfield", "sdf", "depth"])? {
        "plane" => {
            Solid::Plane { point: table.or("point", [0.0; 3])?, normal: table.or("normal", [0.0, 1.0, 0.0])? }
        }
        "sphere" => Solid::Sphere { center: table.or("center", [0.0; 3])?, radius: table.need("radius")? },
        "box" => Solid::Box { center: table.or("center", [0.0; 3])?, size: table.need("size")? },
        "depth" => Solid::Depth { thickness: table.or("thickness", 0.5)? },
        kind => {
            let file = table.needed("file")?;
            let min = table.need("min")?;
            let max = table.need("max")?;
            match (kind, file.read()?) {
                ("heightfield", Asset::Image(image)) => Solid::Heightfield {
                    heights: image.heights().map_err(|error| file.error(error.message))?,
                    min,
                    max,
                },
                ("sdf", Asset::Distances(distances)) => Solid::Sdf { distances, min, max },
                ("sdf", _) => {
                    return Err(file.error("an sdf needs distances: a .vf file that starts with VF_F"));
                }
                _ => return Err(file.error("a heightfield needs an image")),
            }
        }
    })
}
