//! The bar along the bottom: the effect's clock, to scrub and to loop, with each emitter's births.

use egui::{Align2, Color32, DragValue, FontId, Rangef, Rect, Sense, Stroke, Ui, pos2, vec2};
use spindrift::Effect;
use spindrift::effect::{Emitter, Rate};

use super::player::Player;
use super::theme::{self, WELL};

/// In points.
pub const HEIGHT: f32 = 61.0;
pub const LEAST_WIDTH: f32 = 230.0;
/// In seconds.
const SHORTEST: f32 = 1.0;
const LONGEST: f32 = 60.0;
const FOR_ENDLESS: f32 = 5.0;
/// More bursts than this are not marked.
const MOST_MARKS: usize = 200;

/// Each setting follows the effect until the user changes it.
#[derive(Default)]
pub struct Timeline {
    length: Option<f32>,
    loops: Option<bool>,
}

impl Timeline {
    fn length(&self, effect: &Effect) -> f32 {
        let natural = || end_of(effect).map_or(FOR_ENDLESS, |end| (2.0 * end).ceil() / 2.0);
        self.length.unwrap_or_else(|| natural().clamp(SHORTEST, LONGEST))
    }

    /// An effect that ends by itself is played again and again.
    fn loops(&self, effect: &Effect) -> bool {
        self.loops.unwrap_or_else(|| end_of(effect).is_some_and(|end| end <= LONGEST))
    }

    pub fn wrap_around(&self, player: &mut Player) {
        let effect = &player.rig.file.effect;
        if !player.paused && self.loops(effect) && player.clock() > self.length(effect).into() {
            player.seek(0.0);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, player: &mut Player) {
        let mut length = self.length(&player.rig.file.effect);
        let mut loops = self.loops(&player.rig.file.effect);
        ui.horizontal(|ui| {
            player.paused ^= ui
                .add_sized([48.0, 18.0], egui::Button::new(if player.paused { "Play" } else { "Pause" }))
                .clicked();
            ui.monospace(format!("{:5.2} s of", player.clock()));
            if ui
                .add(DragValue::new(&mut length).range(0.1..=600.0).speed(0.05).max_decimals(1).suffix(" s"))
                .changed()
            {
                self.length = Some(length);
            }
            if ui.checkbox(&mut loops, "Loop").changed() {
                self.loops = Some(loops);
            }
        });

        let (response, painter) =
            ui.allocate_painter(vec2(ui.available_width(), 36.0), Sense::click_and_drag());
        let track = response.rect;
        let x_of = |seconds: f32| track.left() + track.width() * (seconds / length).clamp(0.0, 1.0);
        painter.rect_filled(track, 3.0, WELL);
        let tick =
            [0.1, 0.5, 1.0, 5.0, 10.0, 60.0].into_iter().find(|tick| length / tick <= 12.0).unwrap_or(length);
        for seconds in (0..).map(|count| count as f32 * tick).take_while(|&seconds| seconds < length) {
            painter.vline(x_of(seconds), track.y_range(), Stroke::new(1.0, Color32::from_gray(48)));
            let label = format!("{seconds:.1}");
            painter.text(
                pos2(x_of(seconds) + 3.0, track.top()),
                Align2::LEFT_TOP,
                label,
                FontId::proportional(9.0),
                Color32::GRAY,
            );
        }

        let file = &player.rig.file;
        let lane_height = (22.0 / file.effect.emitters.len() as f32).min(6.0);
        let prewarm = file.system.prewarm;
        for (index, emitter) in file.effect.emitters.iter().enumerate() {
            let top = track.top() + 12.0 + index as f32 * lane_height;
            for span in births_of(emitter)
                .take_while(|span| span.min < prewarm + length)
                .filter(|span| span.max >= prewarm)
            {
                let left = x_of(span.min - prewarm);
                let across = Rangef::new(left, x_of(span.max - prewarm).max(left + 2.0));
                let bar = Rect::from_x_y_ranges(across, top..=top + 0.7 * lane_height);
                painter.rect_filled(bar, 1.0, theme::color_of("emitter").gamma_multiply(0.7));
            }
        }
        painter.vline(x_of(player.clock() as f32), track.y_range(), Stroke::new(2.0, Color32::WHITE));

        if let Some(pointer) = response.interact_pointer_pos() {
            let seconds = length * ((pointer.x - track.left()) / track.width()).clamp(0.0, 1.0);
            player.paused = true;
            if seconds != player.clock() as f32 {
                player.seek(seconds);
            }
        }
    }
}

fn flows(emitter: &Emitter) -> bool {
    emitter.rate != Rate::PerSecond(0.0) || emitter.rate_per_metre > 0.0
}

/// The spans of time in which an emitter gives birth, in order. A burst is a span of no length.
fn births_of(emitter: &Emitter) -> impl Iterator<Item = Rangef> {
    let period = emitter.loop_period.unwrap_or(f32::INFINITY);
    let mut in_a_period = Vec::new();
    if flows(emitter) {
        in_a_period.push(Rangef::new(0.0, emitter.duration.unwrap_or(period)));
    }
    for burst in &emitter.bursts {
        let repeats = burst.every.map_or(1, |_| burst.times.map_or(MOST_MARKS, |times| times as usize));
        let times =
            (0..repeats.min(MOST_MARKS)).map(|count| burst.time + count as f32 * burst.every.unwrap_or(0.0));
        in_a_period.extend(times.take_while(|&time| time < period).map(Rangef::point));
    }
    in_a_period.sort_by(|one, other| one.min.total_cmp(&other.min));
    let starts = std::iter::successors(Some(emitter.delay), move |start| {
        Some(start + period).filter(|next| next.is_finite())
    });
    let shifted = move |start: f32| {
        in_a_period.clone().into_iter().map(move |span| Rangef::new(start + span.min, start + span.max))
    };
    starts.take(MOST_MARKS).flat_map(shifted).take(MOST_MARKS)
}

/// About when the last particle dies, unless the effect goes on for ever.
fn end_of(effect: &Effect) -> Option<f32> {
    let mut end: f32 = 0.0;
    let mut longest_child: f32 = 0.0;
    for emitter in &effect.emitters {
        if emitter.from.is_some() {
            longest_child = longest_child.max(emitter.life.max);
            continue;
        }
        let mut last_birth = if flows(emitter) { emitter.duration? } else { 0.0 };
        for burst in &emitter.bursts {
            let repeats =
                burst.every.map_or(Some(0.0), |every| Some(every * burst.times?.saturating_sub(1) as f32));
            last_birth = last_birth.max(burst.time + repeats?);
        }
        if emitter.loop_period.is_some() {
            return None;
        }
        end = end.max(emitter.delay + last_birth + emitter.life.max);
    }
    Some(end + longest_child)
}
