//! Keyframes to drag: on a plot for numbers, and under a gradient for colours.

use std::ops::RangeInclusive;

use egui::emath::RectTransform;
use egui::{Align2, Color32, FontId, Mesh, Painter, Pos2, Rect, Rgba, Sense, Stroke, Ui, Vec2, pos2, vec2};
use glam::Vec4;
use serde_json::{Value as Json, json};
use spindrift::effect::schema::Type;

use super::{colors, numbers, values};
use crate::viewer::theme::{ACCENT, WELL};

const HELP: &str = "Drag a keyframe. Double-click to add one, and right-click to remove it.";
/// In points.
const PLOT_HEIGHT: f32 = 64.0;
const GRADIENT_HEIGHT: f32 = 40.0;
const HANDLE: f32 = 14.0;
const GRADIENT_STEPS: usize = 64;

fn at(key: &Json) -> f32 {
    key["at"].as_f64().unwrap_or_default() as f32
}

/// A number is in `x`.
fn value(key: &Json) -> Vec4 {
    colors::linear(&key["value"])
        .map_or(Vec4::splat(key["value"].as_f64().unwrap_or_default() as f32), Vec4::from)
}

fn sample(keys: &[Json], time: f32) -> Vec4 {
    let next = keys.iter().position(|key| at(key) > time).unwrap_or(keys.len());
    let [before, after] = [next.saturating_sub(1), next.min(keys.len() - 1)].map(|index| &keys[index]);
    let length = at(after) - at(before);
    value(before).lerp(value(after), if length > 0.0 { (time - at(before)) / length } else { 0.0 })
}

/// `span` is that of the keyframes' `at`, and `control` edits the value of the one that is selected.
pub fn show(
    ui: &mut Ui,
    point: &Type,
    span: &RangeInclusive<f32>,
    keys: &mut Vec<Json>,
    control: impl FnOnce(&mut Ui, &mut Json),
) {
    let is_gradient = matches!(point, Type::Color | Type::ColorWithAlpha);
    let times = numbers::widened(span);
    let limits = numbers::limits_of(point);
    let largest = |of: fn(&Json) -> f32| f64::from(keys.iter().map(|key| of(key).abs()).fold(0.0, f32::max));
    let end = *ui.push_id("at", |ui| numbers::span_for(ui, &times, largest(at).max(1.0))).inner.end() as f32;
    let shown = numbers::span_for(ui, &limits, largest(|key| value(key).x));

    let height = if is_gradient { GRADIENT_HEIGHT } else { PLOT_HEIGHT };
    let (response, painter) = ui.allocate_painter(vec2(ui.available_width(), height), Sense::click());
    let plane = Rect::from_x_y_ranges(0.0..=end, *shown.end() as f32..=*shown.start() as f32);
    let to_screen = RectTransform::from_to(plane, response.rect.shrink(HANDLE / 2.0));
    painter.rect_filled(response.rect, 3.0, WELL);
    let place = |key: &Json| {
        let place = to_screen * pos2(at(key), value(key).x);
        if is_gradient { pos2(place.x, to_screen.to().bottom()) } else { place }
    };
    if is_gradient {
        gradient(&painter, &to_screen, keys);
    } else {
        plot(&painter, &to_screen, keys.iter().map(place).collect());
    }

    let id = ui.make_persistent_id("selected");
    let mut selected: usize = ui.data(|data| data.get_temp(id)).unwrap_or(0);
    let mut removed = None;
    for index in 0..keys.len() {
        let area = Rect::from_center_size(place(&keys[index]), Vec2::splat(HANDLE));
        let handle = ui.interact(area, id.with(index), Sense::click_and_drag());
        if handle.is_pointer_button_down_on() || handle.clicked() {
            selected = index;
        }
        if let Some(pointer) =
            handle.interact_pointer_pos().filter(|_| handle.dragged_by(egui::PointerButton::Primary))
        {
            let wanted = to_screen.inverse() * to_screen.to().clamp(pointer);
            keys[index]["at"] =
                values::number(numbers::clamped(on_grid(wanted.x, end), &room_of(keys, index, &times)));
            if !is_gradient {
                keys[index]["value"] =
                    values::number(numbers::clamped(on_grid(wanted.y, plane.top()), &limits));
            }
        }
        if handle.secondary_clicked() && keys.len() > 1 {
            removed = Some(index);
        }
        let fill = if is_gradient { swatch(value(&keys[index])) } else { ACCENT };
        let rim = if index == selected {
            Stroke::new(2.0, Color32::WHITE)
        } else {
            Stroke::new(1.0, Color32::GRAY)
        };
        painter.circle(place(&keys[index]), 4.5, fill, rim);
    }
    if let Some(pointer) = response.interact_pointer_pos().filter(|_| response.double_clicked()) {
        selected = insert(keys, on_grid((to_screen.inverse() * to_screen.to().clamp(pointer)).x, end));
    }
    if let Some(index) = removed {
        keys.remove(index);
    }
    response.on_hover_text(HELP);

    selected = selected.min(keys.len() - 1);
    ui.data_mut(|data| data.insert_temp(id, selected));
    ui.horizontal(|ui| {
        ui.add_space(10.0);
        ui.weak("at");
        numbers::dragged(ui, &room_of(keys, selected, &times), &mut keys[selected]["at"]);
        ui.weak("value");
        control(ui, &mut keys[selected]["value"]);
    });
}

/// To about a hundredth of what the plot shows.
fn on_grid(number: f32, largest: f32) -> f64 {
    let step = 10_f64.powf(f64::from(largest.abs().max(1e-6)).log10().round() - 2.0);
    numbers::rounded((f64::from(number) / step).round() * step, 4)
}

/// A keyframe stays between its neighbours.
fn room_of(keys: &[Json], index: usize, times: &RangeInclusive<f64>) -> RangeInclusive<f64> {
    let time_of = |index: usize| keys.get(index)?["at"].as_f64();
    let earliest = index.checked_sub(1).and_then(time_of).unwrap_or(*times.start());
    earliest..=time_of(index + 1).unwrap_or(*times.end()).max(earliest)
}

/// Adds a keyframe that leaves the curve as it is, and returns its index.
fn insert(keys: &mut Vec<Json>, time: f64) -> usize {
    let index = keys.iter().position(|key| at(key) > time as f32).unwrap_or(keys.len());
    let there = sample(keys, time as f32);
    let value = match &keys[0]["value"] {
        Json::Number(_) => values::number(numbers::rounded(there.x.into(), 3)),
        color => colors::written_like(color, there.into()),
    };
    keys.insert(index, json!({ "at": values::number(time), "value": value }));
    index
}

fn plot(painter: &Painter, to_screen: &RectTransform, mut points: Vec<Pos2>) {
    let frame = *to_screen.to();
    painter.hline(frame.x_range(), (to_screen * Pos2::ZERO).y, Stroke::new(1.0, Color32::from_gray(48)));
    let label = |corner: Pos2, align, number: f32| {
        painter.text(corner, align, number, FontId::proportional(9.0), Color32::GRAY)
    };
    label(frame.left_top() + vec2(8.0, -5.0), Align2::LEFT_TOP, to_screen.from().top());
    label(frame.right_bottom() - vec2(8.0, 0.0), Align2::RIGHT_BOTTOM, to_screen.from().right());
    // A curve is flat outside its keyframes.
    points.insert(0, pos2(frame.left(), points[0].y));
    points.push(pos2(frame.right(), points[points.len() - 1].y));
    painter.line(points, Stroke::new(1.5, ACCENT));
}

/// A colour that is brighter than white is shown at white's level, with its own hue.
fn swatch(color: Vec4) -> Color32 {
    let [red, green, blue] = (color.truncate() / color.truncate().max_element().max(1.0)).into();
    Rgba::from_rgb(red, green, blue).into()
}

/// The colours, and under them their alpha as a share of the highest.
fn gradient(painter: &Painter, to_screen: &RectTransform, keys: &[Json]) {
    let frame = *to_screen.to();
    let highest = keys.iter().map(|key| value(key).w).fold(1e-6, f32::max);
    let band = |top: f32, bottom: f32, shade: &dyn Fn(Vec4) -> Color32| {
        let mut mesh = Mesh::default();
        for step in 0..=GRADIENT_STEPS {
            let share = step as f32 / GRADIENT_STEPS as f32;
            let color = shade(sample(keys, share * to_screen.from().right()));
            let first = mesh.vertices.len() as u32;
            for y in [top, bottom] {
                mesh.colored_vertex(pos2(frame.left() + share * frame.width(), y), color);
            }
            if step > 0 {
                mesh.add_triangle(first - 2, first - 1, first);
                mesh.add_triangle(first - 1, first, first + 1);
            }
        }
        painter.add(mesh);
    };
    band(frame.top() - 3.0, frame.top() + 14.0, &swatch);
    band(frame.top() + 15.0, frame.top() + 20.0, &|color| {
        Color32::from_gray((255.0 * color.w / highest) as u8)
    });
}
