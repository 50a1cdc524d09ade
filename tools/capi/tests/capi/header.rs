use std::process::Command;

use crate::support::{CRATE, run};

#[test]
fn is_fresh() {
    let config = cbindgen::Config::from_file(format!("{CRATE}/cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config).with_src(format!("{CRATE}/src/lib.rs"));
    let mut fresh = Vec::new();
    builder.generate().unwrap().write(&mut fresh);
    let path = format!("{CRATE}/include/spindrift.h");
    if std::env::var_os("SPINDRIFT_WRITE_HEADER").is_some() {
        std::fs::write(&path, &fresh).unwrap();
    }
    assert!(
        std::fs::read(&path).unwrap() == fresh,
        "{path} is stale; run SPINDRIFT_WRITE_HEADER=1 cargo test -p spindrift-capi header::is_fresh"
    );
}

#[test]
fn compiles_as_c99_and_as_cpp() {
    for (compiler, language, standard) in [("cc", "c", "-std=c99"), ("c++", "c++", "-std=c++11")] {
        run(Command::new(compiler)
            .args(["-x", language, standard, "-fsyntax-only", "-pedantic", "-Wall", "-Wextra", "-Werror"])
            .arg(format!("{CRATE}/include/spindrift.h")));
    }
}
