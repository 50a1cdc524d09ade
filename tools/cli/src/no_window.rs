//! Stands in for the viewer in a program that is built without a window.

use anyhow::Result;
use spindrift_host::Error;

#[derive(clap::Parser)]
pub struct Args {
    #[arg(hide = true, allow_hyphen_values = true)]
    ignored: Vec<std::ffi::OsString>,
}

pub fn run(_: Args) -> Result<()> {
    Err(refusal())
}

pub fn refusal() -> anyhow::Error {
    let message = "this program was built without its feature `window`; `cargo build --release` has it";
    Error::Unavailable(message.to_owned()).into()
}
