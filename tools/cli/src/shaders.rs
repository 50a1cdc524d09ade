//! `spindrift shaders`

use std::collections::BTreeSet;
use std::path::PathBuf;

use anyhow::Result;
use serde_json::{Value, json};
use spindrift::ash::vk::ShaderStageFlags as Stage;
use spindrift::effect::EffectFile;
use spindrift::{Context, Effect, System};
use spindrift_host::{CanvasDesc, Device, Error, Executable, Options};

use crate::sources::Sources;
use crate::{effects, output, varied};

#[derive(clap::Args)]
pub struct Args {
    /// An effect file, or the name of a built-in effect. By default a system with every feature, and the built-in effects
    effect: Option<PathBuf>,
    /// Changes a key of that effect, as in system.draw=tiled
    #[arg(long, value_name = "KEY=VALUE", requires = "effect")]
    set: Vec<String>,
    /// Compiles for this AMD GPU on RADV's null device, which needs no such GPU
    #[arg(long, value_name = "NAME", value_parser = ["hawaii", "navi21", "gfx1100"], ignore_case = true)]
    gpu: Option<String>,
    /// Without --gpu: an index from `spindrift devices`, or part of a name
    #[arg(long, value_name = "NAME", conflicts_with = "gpu")]
    device: Option<String>,
    /// Also prints the machine code of the pipelines whose names hold this text
    #[arg(long, value_name = "TEXT", num_args = 0..=1, default_missing_value = "")]
    code: Option<String>,
    /// Compiles the GLSL in this folder, in place of the committed SPIR-V
    #[arg(long, value_name = "FOLDER")]
    shaders: Option<PathBuf>,
    /// Builds them with a pack from `spindrift compile`, whose hooks must read no descriptor set
    #[arg(long, value_name = "FILE", conflicts_with = "shaders", requires = "effect")]
    hooks: Option<PathBuf>,
    /// Also writes the list as JSON; - is standard output
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
}

/// Built-in effects with changes, for the pipelines that none of them uses as it stands.
const OTHERS: &[(&str, &[&str])] = &[
    ("overdraw", &["system.draw=tiled"]),
    ("smoke", &["system.draw=tiled", "system.half_resolution=true"]),
    ("cone", &["system.source=stream", "system.sort_direct=true", "system.draw=points"]),
    ("cone", &["system.source=stateless"]),
    ("cone", &["system.source=stream", "emitter.0.rate=fill", "system.draw=points", "system.fused=true"]),
    ("cone", &["system.sort_by=cell"]),
    ("cone", &["system.fixed_step=0.02", "system.interpolate=true"]),
    ("cone", &["system.source=stateless", "emitter.0.flatten=1"]),
    ("cone", &["system.source=stream", "emitter.0.flatten=1"]),
    ("downpour", &["system.draw=quads", "emitter.0.follow=0.5"]),
    ("sword", &["system.draw=quads", "emitter.0.erosion=0.1"]),
];

/// Each column, and the names that drivers give its parts.
const COLUMNS: [(&str, &[&str]); 6] = [
    ("vgprs", &["VGPRs", "Register Count"]),
    ("sgprs", &["SGPRs"]),
    ("spills", &["Spilled VGPRs", "Spilled SGPRs", "Spill Count"]),
    ("scratch_bytes", &["Scratch size", "Scratch Memory Size", "Local Memory Size"]),
    ("lds_bytes", &["LDS size", "Workgroup Memory Size", "Shared Memory Size"]),
    ("waves_per_simd", &["Subgroups per SIMD"]),
];

pub fn run(args: &Args) -> Result<()> {
    output::check_path(args.json.as_deref())?;
    let setups = setups(args)?;
    if let Some(gpu) = &args.gpu {
        use_null_device(gpu)?;
    }
    let device = Device::new(&Options {
        device: args.device.clone(),
        inspect_pipelines: Some(args.code.is_some()),
        ..Options::default()
    })?;
    let sources = Sources::new(args.shaders.as_deref(), args.hooks.as_deref())?;
    let context = match args.gpu {
        Some(_) => unsafe { device.memoryless_context(sources.hooks.as_ref()) }?,
        None => sources.context(&device)?,
    };
    sources.apply(&context)?;

    // The systems stay, so that a pipeline that several share is listed once, under the first.
    let (mut systems, mut seen) = (Vec::new(), BTreeSet::new());
    let (mut rows, mut code) = (Vec::new(), String::new());
    for setup in output::progress("Compiling", setups.len() as u64).wrap_iter(setups.iter()) {
        systems.push(setup.system(&context)?);
        for (shaders, pipeline) in
            context.pipelines().into_iter().filter(|(_, pipeline)| seen.insert(*pipeline))
        {
            for executable in unsafe { device.executables(pipeline) }? {
                let shader = if executable.stages.contains(Stage::FRAGMENT) {
                    shaders.rsplit(' ').next()
                } else {
                    shaders.split(' ').next()
                };
                let name = format!("{} ({})", shader.unwrap_or_default(), setup.name);
                if args.code.as_ref().is_some_and(|wanted| name.contains(wanted)) {
                    code += &format!(
                        "\n{name}\n{}\n",
                        executable.machine_code.as_deref().unwrap_or("The driver shows no code.")
                    );
                }
                rows.push(row(name, &executable));
            }
        }
    }

    let keys = || std::iter::once("pipeline").chain(COLUMNS.map(|column| column.0));
    let cell =
        |value: &Value| value.as_str().map_or_else(|| value.to_string().replace("null", "-"), str::to_owned);
    let lines = rows.iter().map(|row| keys().map(|key| cell(&row[key])).collect());
    let table =
        output::table(&std::iter::once(keys().map(str::to_owned).collect()).chain(lines).collect::<Vec<_>>());
    output::report(&format!("{}\n{table}{code}", device.chosen.name), &json!(rows), args.json.as_deref())
}

/// A system to compile.
struct Setup {
    name: String,
    file: EffectFile,
    /// Loaded beside the file's own.
    more: Vec<Effect>,
}

impl Setup {
    fn system(&self, context: &Context) -> Result<System> {
        let mut system = System::new(context, &self.file.system)?;
        system.add_view(&CanvasDesc::new(&self.file.preview, [1280, 720]).target())?;
        for effect in std::iter::once(&self.file.effect).chain(&self.more) {
            system.add_effect(effect)?;
        }
        Ok(system)
    }
}

fn setups(args: &Args) -> Result<Vec<Setup>> {
    if let Some(effect) = &args.effect {
        let file = effects::load(effect, &args.set)?;
        return Ok(vec![Setup { name: effect.display().to_string(), file, more: Vec::new() }]);
    }
    let mut setups = vec![Setup {
        name: "every feature".to_owned(),
        file: EffectFile::parse("format = 1", &Default::default())?,
        more: (0..varied::EVERY_FEATURE).map(|number| varied::effect(number, 8)).collect::<Result<_>>()?,
    }];
    for (effect, changes) in effects::names().map(|name| (name, &[][..])).chain(OTHERS.iter().copied()) {
        let words =
            std::iter::once(effect).chain(changes.iter().map(|change| change.trim_start_matches("system.")));
        let name = words.collect::<Vec<_>>().join(" ");
        setups.push(Setup { name, file: effects::built_in(effect, changes)?, more: Vec::new() });
    }
    Ok(setups)
}

/// A column that the driver does not report is null. All that it does report is under `statistics`.
fn row(name: String, executable: &Executable) -> Value {
    let mut row = json!({ "pipeline": name });
    for (column, names) in COLUMNS {
        let parts = executable.statistics.iter().filter(|(name, _)| names.contains(&name.as_str()));
        row[column] = json!(parts.map(|(_, value)| *value as u64).reduce(|sum, part| sum + part));
    }
    row["statistics"] =
        executable.statistics.iter().map(|(name, value)| (name.clone(), json!(value))).collect();
    row
}

fn use_null_device(gpu: &str) -> Result<()> {
    let folders = ["/usr/share/vulkan/icd.d", "/usr/local/share/vulkan/icd.d", "/etc/vulkan/icd.d"];
    let names = [format!("radeon_icd.{}.json", std::env::consts::ARCH), "radeon_icd.json".to_owned()];
    let mut manifests =
        folders.iter().flat_map(|folder| names.iter().map(move |name| PathBuf::from(folder).join(name)));
    let missing = || {
        Error::Unavailable(
            "--gpu needs Mesa's RADV driver; on Debian, install mesa-vulkan-drivers".to_owned(),
        )
    };
    let manifest = manifests.find(|path| path.is_file()).ok_or_else(missing)?;
    // No other thread has started yet.
    unsafe {
        std::env::set_var("RADV_FORCE_FAMILY", gpu.to_lowercase());
        std::env::set_var("VK_ICD_FILENAMES", &manifest);
        std::env::set_var("VK_DRIVER_FILES", &manifest);
    }
    Ok(())
}
