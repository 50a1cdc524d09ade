//! What the windowless examples share: a device from `spindrift-host`.

use std::sync::{Arc, PoisonError};

use anyhow::{Result, ensure};
use spindrift::Context;
use spindrift_host::{Device, Options};

/// Runs `work` on a new device. With `validate`, any message of the validation layer is an error.
pub fn with_device(validate: bool, work: impl FnOnce(&Arc<Device>, &Context) -> Result<()>) -> Result<()> {
    let device = Device::new(&Options { validate, ..Options::default() })?;
    let messages = device.instance.messages();
    work(&device, &unsafe { Context::new(&device.context_desc()) }?)?;
    // Leaks are reported when the device goes.
    drop(device);
    let messages = messages.lock().unwrap_or_else(PoisonError::into_inner);
    ensure!(messages.is_empty(), "the validation layer said:\n{}", messages.join("\n"));
    Ok(())
}
