use std::path::PathBuf;
use std::process::Command;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_spindrift");

/// A scratch folder to run the program in.
pub struct Desk(tempfile::TempDir);

pub struct Outcome {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn put(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), contents).unwrap();
    }

    /// Puts the library's GLSL into the folder `shaders`.
    #[cfg(feature = "shaderc")]
    pub fn copy_shaders(&self) {
        let shaders = concat!(env!("CARGO_MANIFEST_DIR"), "/../../shaders");
        assert!(Command::new("cp").args(["-r", shaders]).arg(self.path("")).status().unwrap().success());
    }

    #[cfg(feature = "shaderc")]
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = std::fs::read_to_string(self.path(name)).unwrap();
        assert!(text.contains(old), "{name} lacks {old}");
        self.put(name, text.replace(old, new));
    }

    pub fn image(&self, name: &str) -> image::RgbImage {
        image::open(self.path(name)).unwrap().to_rgb8()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY");
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        outcome(&mut self.command(arguments))
    }

    #[track_caller]
    pub fn ok(&self, arguments: &str) -> String {
        let outcome = self.run(arguments);
        assert_eq!(outcome.status, 0, "spindrift {arguments}: {}", outcome.err);
        outcome.out
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.ok(&format!("{arguments} --json -"))).unwrap()
    }

    #[track_caller]
    pub fn fails(&self, arguments: &str, status: i32, cause: &str) {
        let outcome = self.run(arguments);
        assert!(
            outcome.status == status && outcome.err.contains(cause),
            "spindrift {arguments}: {}, {}",
            outcome.status,
            outcome.err
        );
    }
}

pub fn outcome(command: &mut Command) -> Outcome {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    Outcome {
        status: output.status.code().unwrap_or(-1),
        out: text(&output.stdout),
        err: text(&output.stderr),
    }
}
