//! `spindrift devices`

use std::fmt::Write;
use std::path::PathBuf;

use anyhow::Result;
use serde_json::json;
use spindrift::ash::vk;
use spindrift_host::{Error, Instance, Options};

use crate::output;

#[derive(clap::Args)]
pub struct Args {
    /// Also writes the list as JSON; - is standard output
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<()> {
    let candidates = Instance::new(&Options::default())?.candidates();
    let (mut text, mut list) = (String::new(), Vec::new());
    for (index, candidate) in candidates.iter().enumerate() {
        let version = candidate.properties.api_version;
        let vulkan = format!("{}.{}", vk::api_version_major(version), vk::api_version_minor(version));
        let kind = match candidate.properties.device_type {
            vk::PhysicalDeviceType::CPU => "software".to_owned(),
            other => format!("{other:?}").to_lowercase().replace('_', " "),
        };
        let verdict = if candidate.lacks.is_empty() {
            "usable".to_owned()
        } else {
            format!("lacks {}", candidate.lacks.join(", "))
        };
        writeln!(text, "{index}: {} ({kind}, Vulkan {vulkan}): {verdict}", candidate.name)?;
        list.push(
            json!({ "name": candidate.name, "type": kind, "vulkan": vulkan, "lacks": candidate.lacks }),
        );
    }
    output::report(&text, &json!(list), args.json.as_deref())?;
    if !candidates.iter().any(|candidate| candidate.lacks.is_empty()) {
        return Err(Error::Unavailable("no usable Vulkan device was found".to_owned()).into());
    }
    Ok(())
}
