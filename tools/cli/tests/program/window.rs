//! The viewer in a real window, under Xvfb and a window manager.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::pictures::{FILMIC, FILMIC_GLARE, GLARE, is_near};
use crate::support::{Desk, outcome};

/// A process that ends with the test.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Screen {
    pub display: String,
    _processes: [Running; 2],
}

#[track_caller]
pub fn wait_for<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(40);
    loop {
        if let Some(found) = attempt() {
            return found;
        }
        assert!(Instant::now() < deadline, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(100));
    }
}

impl Screen {
    pub fn new() -> Self {
        let xvfb = Command::new("Xvfb")
            .args("-displayfd 1 -nolisten tcp -noreset -screen 0 1152x768x24".split(' '))
            .stdout(Stdio::piped())
            .spawn();
        let mut xvfb = Running(xvfb.expect("Xvfb is missing; tools/test installs it"));
        let display =
            format!(":{}", BufReader::new(xvfb.0.stdout.take().unwrap()).lines().next().unwrap().unwrap());
        let manager = Command::new("openbox")
            .env("DISPLAY", &display)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let screen = Self { display, _processes: [Running(manager), xvfb] };
        wait_for("the window manager", || screen.xdotool("get_num_desktops"));
        screen
    }

    pub fn xdotool(&self, arguments: &str) -> Option<String> {
        let outcome =
            outcome(Command::new("xdotool").args(arguments.split(' ')).env("DISPLAY", &self.display));
        (outcome.status == 0).then(|| outcome.out.trim().to_owned())
    }

    /// The window's size, and its pixel at shares of its width and height.
    pub fn peek(&self, window: &str, x: f32, y: f32) -> Option<([u32; 2], [u8; 3])> {
        let image = self.capture(window)?;
        let (width, height) = image.dimensions();
        Some(([width, height], image[((x * width as f32) as u32, (y * height as f32) as u32)].0))
    }

    pub fn capture(&self, window: &str) -> Option<image::RgbImage> {
        let dump = Command::new("xwd")
            .args(["-silent", "-nobdrs", "-id", window])
            .env("DISPLAY", &self.display)
            .output()
            .unwrap()
            .stdout;
        let field =
            |index: usize| Some(u32::from_be_bytes(dump.get(4 * index..4 * index + 4)?.try_into().unwrap()));
        let (header, width, height, bits, pitch, colors) =
            (field(0)?, field(4)?, field(5)?, field(11)?, field(12)?, field(19)?);
        let start = header + 12 * colors;
        let pixels = dump.get(start as usize..(start + height * pitch) as usize)?;
        Some(image::RgbImage::from_fn(width, height, |x, y| {
            let at = (y * pitch + x * bits / 8) as usize;
            image::Rgb([pixels[at + 2], pixels[at + 1], pixels[at]])
        }))
    }
}

const CARDS: &str = "format = 1\n\
    [[emitter]]\nposition = [0, 0, 1]\nbursts = [{ count = 1 }]\nlife = 1000\nsize = 6\nsprite = 'square'\ncolor = [0.2158, 0, 0, 1]\n\
    [[emitter]]\nposition = [0, 0, -1]\nbursts = [{ count = 1 }]\nlife = 1000\nsize = 6\nsprite = 'square'\ncolor = [0, 1, 0, 1]\n\
    [preview]\neye = [0, 0, 10]\n";

const RED: [u8; 3] = [128, 0, 0];
const GREEN: [u8; 3] = [0, 255, 0];
const BLUE: [u8; 3] = [0, 0, 255];
const BLACK: [u8; 3] = [0; 3];

/// Places on the panel.
const EFFECTS: &str = "180 35";
const SECOND_EFFECT: &str = "120 86";
const SORT_AUTO: &str = "92 83";
const SORT_BITONIC: &str = "228 83";
const DRAW_TILED: &str = "212 107";
const PICTURE: &str = "98 131";
const OVERDRAW: &str = "185 131";
const PAUSE: &str = "66 160";
const STEP: &str = "157 160";
const RESTART: &str = "248 160";

/// The viewer on `effect.toml`, on a screen of its own.
pub struct Viewer {
    process: Running,
    window: String,
    screen: Screen,
    pub desk: Desk,
}

impl Viewer {
    pub fn open(effect: &str, flags: &str) -> Self {
        Self::sized(effect, "640x360", flags)
    }

    pub fn sized(effect: &str, size: &str, flags: &str) -> Self {
        let (desk, screen) = (Desk::new(), Screen::new());
        desk.put("effect.toml", effect);
        let mut command = desk.command(&format!("view effect.toml --size {size} --validate {flags}"));
        command.env("DISPLAY", &screen.display).stderr(std::fs::File::create(desk.path("log")).unwrap());
        let process = Running(command.spawn().unwrap());
        let window = wait_for("the window", || screen.xdotool("search --onlyvisible --name Spindrift"));
        Self { process, window, screen, desk }
    }

    pub fn act(&self, arguments: &str) {
        self.screen.xdotool(&arguments.replace("WINDOW", &self.window)).unwrap();
    }

    fn click(&self, place: &str) {
        self.act(&format!("mousemove --window WINDOW {place} sleep 0.3 click 1 sleep 0.3"));
    }

    /// Drags far enough for half a turn.
    fn drag_from(&self, x: u32, y: u32) {
        let to = x + 520;
        self.act(&format!("mousemove --window WINDOW {x} {y} sleep 0.3 mousedown 1 sleep 0.3 mousemove --window WINDOW {to} {y} sleep 0.3 mouseup 1"));
    }

    /// Does each thing once the last has been drawn, however slow the frames are. The panel's times change with each.
    pub fn in_turn(&self, actions: &[&str]) {
        for action in actions {
            self.act(&action.replace("move", "mousemove --window WINDOW"));
            for _ in 0..2 {
                let before = self.screen.capture(&self.window);
                self.sees("another frame", |image| Some(image) != before.as_ref());
            }
        }
    }

    #[track_caller]
    pub fn sees(&self, what: &str, test: impl Fn(&image::RgbImage) -> bool) {
        wait_for(what, || self.screen.capture(&self.window).filter(&test));
    }

    /// Waits for a colour near the middle, clear of the panel.
    #[track_caller]
    pub fn shows(&self, what: &str, color: [u8; 3]) {
        self.sees(what, |image| middle(image) == color);
    }

    #[track_caller]
    pub fn says(&self, words: &str) {
        wait_for(words, || self.log().contains(words).then_some(()));
    }

    fn log(&self) -> String {
        std::fs::read_to_string(self.desk.path("log")).unwrap()
    }

    /// The exit status tells whether validation found anything.
    pub fn close(self) {
        self.act("key Escape");
        self.exits();
    }

    pub fn exits(mut self) {
        assert!(wait_for("the exit", || self.process.0.try_wait().unwrap()).success(), "{}", self.log());
    }
}

fn middle(image: &image::RgbImage) -> [u8; 3] {
    image[(image.width() * 55 / 100, image.height() / 2)].0
}

pub fn has_error(image: &image::RgbImage) -> bool {
    image
        .pixels()
        .filter(|&&image::Rgb([r, g, b])| r > 200 && (80..130).contains(&g) && b > 90 && b < g)
        .count()
        > 30
}

#[test]
fn the_viewer_draws_orbits_and_survives_resizing_and_minimizing() {
    let viewer = Viewer::open(CARDS, "");
    let shows = |what, size, color| {
        wait_for(what, || (viewer.screen.peek(&viewer.window, 0.55, 0.5)? == (size, color)).then_some(()))
    };
    shows("the near card", [640, 360], RED);

    viewer.act("windowsize WINDOW 1 1");
    viewer.act("windowsize WINDOW 901 555");
    shows("the new size", [901, 555], RED);
    viewer.act("windowminimize --sync WINDOW");
    viewer.act("windowactivate --sync WINDOW");
    viewer.drag_from(350, 300);
    shows("the far card, after half a turn", [901, 555], GREEN);
    viewer.close();
}

#[test]
fn the_window_is_tone_mapped_as_files_are() {
    let viewer = Viewer::open(GLARE, FILMIC);
    viewer.sees("the colour of the PNG", |image| is_near(middle(image), FILMIC_GLARE));
    viewer.close();
}

#[test]
fn saving_the_file_changes_the_effect_and_a_broken_edit_does_not() {
    let viewer = Viewer::open(CARDS, "");
    viewer.shows("the near card", RED);
    viewer.act("windowmove WINDOW 0 0");
    viewer.drag_from(350, 300);
    viewer.shows("the far card", GREEN);

    // With no bursts left, only particles from before the edit can show.
    let edited =
        CARDS.replace("[0, 1, 0, 1]", "[0, 0, 1, 1]").replace("bursts = [{ count = 1 }]", "rate = 0");
    viewer.desk.put("draft", &edited);
    std::fs::rename(viewer.desk.path("draft"), viewer.desk.path("effect.toml")).unwrap();
    viewer.shows("the same card from the same side, in its new colour", BLUE);

    viewer.desk.put("effect.toml", edited.replace("life", "lfe"));
    viewer.says("effect.toml:5: emitter.0.lfe: unknown key");
    viewer.sees("the error over the old effect", |image| has_error(image) && middle(image) == BLUE);

    let moved = edited.replace("[0, 0, 10]", "[0, 0, 9]");
    viewer.desk.put("effect.toml", &moved);
    viewer.sees("the file's new camera", |image| !has_error(image) && middle(image) == RED);

    viewer.desk.put("effect.toml", moved + "background = [0, 1, 0]\n[system]\ncapacity = 50\n");
    viewer.shows("a new, empty system", GREEN);
    viewer.close();
}

#[test]
fn the_panel_takes_clicks_and_drags_and_hides() {
    let viewer = Viewer::open(CARDS, "");
    viewer.shows("the near card", RED);
    viewer.drag_from(150, 230);
    viewer.click(OVERDRAW);
    viewer.sees("the overdraw", |image| ![RED, GREEN, BLACK].contains(&middle(image)));
    viewer.click(PICTURE);
    viewer.shows("the near card, as a drag on the panel turns nothing", RED);

    viewer.click(SORT_BITONIC);
    viewer.click(DRAW_TILED);
    viewer.says("tiled");
    viewer.sees("the refusal over the old system", |image| has_error(image) && middle(image) == RED);
    viewer.click(SORT_AUTO);
    viewer.sees("no error", |image| !has_error(image));

    viewer.act("key h");
    viewer.sees("no panel", |image| image[(18, 100)].0 == BLACK);
    viewer.act("key Tab");
    viewer.sees("the panel", |image| image[(18, 100)].0 != BLACK);
    viewer.click(EFFECTS);
    viewer.click(SECOND_EFFECT);
    viewer.sees("a built-in effect", |image| middle(image) != RED);
    viewer.close();
}

#[test]
fn the_panel_pauses_steps_and_restarts() {
    // The cards live for one single step, and not for two.
    let viewer = Viewer::open(&CARDS.replace("1000", "0.025"), "--set preview.background=[0,0,1]");
    viewer.shows("the background", BLUE);
    for place in [PAUSE, RESTART, STEP] {
        viewer.click(place);
    }
    viewer.shows("the near card, held still", RED);
    viewer.click(STEP);
    viewer.shows("its end", BLUE);
    viewer.close();
}

#[test]
fn the_viewer_shows_the_level_from_side_to_side() {
    let (desk, screen) = (Desk::new(), Screen::new());
    let mut command = desk.command("view level --size 640x360 --validate");
    let _process = Running(command.env("DISPLAY", &screen.display).spawn().unwrap());
    let window = wait_for("the window", || screen.xdotool("search --onlyvisible --name Spindrift"));
    // One instance at the origin would be behind the camera. The panel is on the left.
    let is_puff = |pixel: [u8; 3]| pixel[0] > 100 && pixel[0] > pixel[2] + 20;
    wait_for("puffs", || {
        let image = screen.capture(&window)?;
        let columns = (340..480).filter(|&x| (0..image.height()).any(|y| is_puff(image.get_pixel(x, y).0)));
        (columns.count() > 100).then_some(())
    });
}

#[test]
fn stress_runs_in_a_window() {
    let (desk, screen) = (Desk::new(), Screen::new());
    desk.put("cards.toml", CARDS);
    let ran = outcome(
        desk.command("stress cards.toml --window --frames 5 --size 200x100 --validate")
            .env("DISPLAY", &screen.display),
    );
    assert!(ran.status == 0 && ran.out.contains("5 frames; 2 alive"), "{}{}", ran.out, ran.err);
}

#[cfg(feature = "shaderc")]
#[test]
fn shaders_reload_on_save_a_broken_one_keeps_the_old_and_a_key_captures() {
    let (desk, screen) = (Desk::new(), Screen::new());
    desk.put("cards.toml", CARDS);
    desk.copy_shaders();
    let log = std::fs::File::create(desk.path("log")).unwrap();
    let mut viewer = Running(
        desk.command("view cards.toml --size 640x360 --shaders shaders --validate")
            .env("DISPLAY", &screen.display)
            .stderr(log)
            .spawn()
            .unwrap(),
    );
    let window = wait_for("the window", || screen.xdotool("search --onlyvisible --name Spindrift"));
    let shows = |what, color| wait_for(what, || (screen.peek(&window, 0.55, 0.5)?.1 == color).then_some(()));
    let says = |text| {
        wait_for(text, || std::fs::read_to_string(desk.path("log")).unwrap().contains(text).then_some(()))
    };
    shows("the card", [128, 0, 0]);
    desk.edit("shaders/draw/shade.glsl", "return brush.color * ", "return brush.color.gbra * ");
    shows("the edit", [0, 0, 128]);
    screen.xdotool("key c").unwrap();
    says("Wrote cards.rdc");
    desk.edit("shaders/draw/shade.glsl", "color.gbra", "colour");
    says("draw/shade.glsl:");
    shows("the old pipeline", [0, 0, 128]);
    screen.xdotool("key Escape").unwrap();
    assert!(wait_for("the exit", || viewer.0.try_wait().unwrap()).success());
}
