//! From errors to exit statuses.

use std::process::ExitCode;

/// A mistake in what the user gave.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct BadInput(pub String);

const FAILED: u8 = 1;
const BAD_INPUT: u8 = 2;
const NO_DEVICE: u8 = 3;

pub fn report(outcome: anyhow::Result<()>) -> ExitCode {
    let Err(error) = outcome else { return ExitCode::SUCCESS };
    eprintln!("error: {error:#}");
    ExitCode::from(error.chain().find_map(status).unwrap_or(FAILED))
}

fn status(cause: &(dyn std::error::Error + 'static)) -> Option<u8> {
    use spindrift_host::Error as Host;
    let library = |error: &spindrift::Error| {
        if matches!(error, spindrift::Error::Vulkan { .. }) { FAILED } else { BAD_INPUT }
    };
    match cause.downcast_ref() {
        Some(Host::Unavailable(_)) => Some(NO_DEVICE),
        Some(Host::Spindrift(error)) => Some(library(error)),
        _ if cause.is::<BadInput>() || cause.is::<spindrift::EffectError>() => Some(BAD_INPUT),
        _ => cause.downcast_ref().map(library),
    }
}
