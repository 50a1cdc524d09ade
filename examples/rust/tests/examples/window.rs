//! The engine in a real window, under Xvfb.

use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use image::{Rgb, RgbImage};

use crate::printed;

/// A process that ends with the test.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

struct Display {
    name: String,
    _server: Running,
}

impl Display {
    fn new() -> Self {
        let server = Command::new("Xvfb")
            .args("-displayfd 1 -nolisten tcp -noreset -screen 0 1024x768x24".split(' '))
            .stdout(Stdio::piped())
            .spawn();
        let mut server = Running(server.expect("Xvfb is missing; tools/test installs it"));
        let number = BufReader::new(server.0.stdout.take().unwrap()).lines().next().unwrap().unwrap();
        Self { name: format!(":{number}"), _server: server }
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.env("DISPLAY", &self.name).env_remove("WAYLAND_DISPLAY");
        command
    }

    fn engine(&self) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_engine"));
        command.arg("--validate");
        command
    }

    fn xdotool(&self, arguments: &str) -> Option<String> {
        let output = self.command("xdotool").args(arguments.split(' ')).output().unwrap();
        output.status.success().then(|| printed(output).trim().to_owned())
    }

    /// The window's left and right half.
    fn views(&self, window: &str) -> Option<[RgbImage; 2]> {
        let dump = self.command("xwd").args(["-silent", "-nobdrs", "-id", window]).output().unwrap().stdout;
        let field = |index| Some(u32::from_be_bytes(*dump.as_chunks().0.get::<usize>(index)?));
        let (start, half, height) = (field(0)? + 12 * field(19)?, field(4)? / 2, field(5)?);
        let (bytes, pitch) = (field(11)? / 8, field(12)?);
        Some([0, half].map(|left| {
            RgbImage::from_fn(half, height, |x, y| {
                let at = (start + y * pitch + (left + x) * bytes) as usize;
                image::Rgb([dump[at + 2], dump[at + 1], dump[at]])
            })
        }))
    }

    /// Runs the engine on an effect while `look` has its window, and then has it quit.
    fn play(&self, effect: &str, look: impl FnOnce(&str)) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("effect.toml");
        std::fs::write(&path, effect).unwrap();
        let mut engine = Running(self.engine().arg(path).stdout(Stdio::piped()).spawn().unwrap());
        let window = wait_for("the window", || self.xdotool("search --onlyvisible --name Spindrift"));
        look(&window);
        self.xdotool(&format!("windowfocus --sync {window} key Escape")).unwrap();
        assert!(wait_for("the engine to quit", || engine.0.try_wait().unwrap()).success());
        let mut out = String::new();
        engine.0.stdout.take().unwrap().read_to_string(&mut out).unwrap();
        assert!(out.contains(" frames; "), "{out}");
    }
}

#[track_caller]
fn wait_for<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(60);
    loop {
        if let Some(found) = attempt() {
            return found;
        }
        assert!(Instant::now() < deadline, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(100));
    }
}

/// The pixel at shares of a view's width and height.
fn pixel(view: &RgbImage, x: f32, y: f32) -> [u8; 3] {
    view[((x * view.width() as f32) as u32, (y * view.height() as f32) as u32)].0
}

#[test]
fn the_engine_runs_its_own_effect_on_its_own_memory() {
    let display = Display::new();
    let out = printed(display.engine().args(["--frames", "10"]).output().unwrap());
    let bytes = out.strip_prefix("10 frames; Spindrift held ").and_then(|rest| rest.split(' ').next());
    // The pool alone is 100,000 particles of 32 bytes.
    assert!(bytes.expect(&out).parse::<u64>().unwrap() > 3_200_000, "{out}");

    let missing = display.engine().arg("absent.toml").output().unwrap();
    assert!(!missing.status.success() && String::from_utf8_lossy(&missing.stderr).contains("absent.toml"));
}

#[test]
fn a_particle_lands_on_the_depth_buffer_in_both_views_and_outlives_a_resize() {
    // It turns green after two seconds, when without the table it would have fallen 20 m.
    let effect = "format = 1\n\
        [[emitter]]\nposition = [0, 2, 0]\nbursts = [{ count = 1 }]\nlife = 1000\nsize = 0.5\nsprite = 'square'\n\
        color = [{ at = 0.002, value = [1, 0, 0, 1] }, { at = 0.0021, value = [0, 1, 0, 1] }]\n\
        [[force]]\ntype = 'gravity'\n\
        [[collider]]\ntype = 'depth'\nthickness = 1\nbounce = 0\nfriction = 1\n";
    let display = Display::new();
    display.play(effect, |window| {
        for (width, height) in [(400, 240), (640, 400)] {
            display.xdotool(&format!("windowsize {window} {width} {height}")).unwrap();
            // Both cameras look at the middle of the table, which hides the sprite's lower half.
            let shows_it = |view: &RgbImage| {
                let [red, green, blue] = pixel(view, 0.5, 0.522);
                view.dimensions() == (width / 2, height)
                    && pixel(view, 0.5, 0.485) == [0, 255, 0]
                    && (0 < red && red < green && green < blue)
            };
            wait_for("the particle on the table", || {
                display.views(window).filter(|views| views.iter().all(shows_it))
            });
        }
    });
}

#[test]
fn a_soft_particle_fades_into_the_table_in_both_views() {
    let effect = "format = 1\n\
        [[emitter]]\nposition = [0, 1, 0]\nbursts = [{ count = 1 }]\nlife = 1000\nsize = 2\nsprite = 'square'\n\
        color = [1, 0, 0, 1]\nsoft = 1\n";
    let display = Display::new();
    display.play(effect, |window| {
        let is_shown = |view: &RgbImage| pixel(view, 0.5, 0.4)[0] > 200;
        let views =
            wait_for("the particle", || display.views(window).filter(|views| views.iter().all(is_shown)));
        for view in views {
            let reds = [0.5, 0.49, 0.48, 0.4].map(|y| pixel(&view, 0.5, y)[0]);
            assert!(reds.windows(2).all(|two| two[0] < two[1]), "red does not rise from the table: {reds:?}");
        }
    });
}

#[test]
fn the_engine_draws_a_mesh_in_its_own_material_and_casts_its_shadows_on_particles() {
    let once = "[[emitter]]\nbursts = [{ count = 1 }]\nlife = 1000";
    // The library would have shown the box white. The green sprite lies across the edge of the table's shadow.
    let effect = format!(
        "format = 1\n{once}\nposition = [-2, 1, 2]\nsize = 1\ncolor = [1, 0, 0]\nemissive = [1, 1, 1]\n\
        mesh = {{ file = '{}/cube.obj' }}\n{once}\nposition = [1.5, 0.1, 0]\nsize = 3\nsprite = 'square'\n\
        facing = 'fixed'\nlighting = 'tint'\ncolor = [0, 1, 0]\n",
        env!("CARGO_MANIFEST_DIR")
    );
    // The box's side and its shadow. Then the sprite in the sun, and with only the ambient light of 0.3.
    let colors = [[160, 0, 0], [36, 39, 42], [0, 255, 0], [0, 149, 0]];
    let display = Display::new();
    display.play(&effect, |window| {
        let shows = |view: &RgbImage, color: [u8; 3]| {
            let is_it =
                |pixel: &&Rgb<u8>| pixel.0.iter().zip(color).all(|(got, wanted)| got.abs_diff(wanted) <= 1);
            view.pixels().filter(is_it).count() > 500
        };
        let shows_all = |view: &RgbImage| colors.iter().all(|&color| shows(view, color));
        wait_for("the box, the sprite and the shadows", || {
            display.views(window).filter(|views| views.iter().all(shows_all))
        });
    });
}
