//! Controls for numbers, ranges and vectors.

use std::ops::RangeInclusive;

use egui::{DragValue, Slider, SliderClamping, Ui};
use serde_json::Value as Json;
use spindrift::effect::schema::Type;

use super::values;
use crate::tree;

/// Limits that are further apart than this are no guide to the values that people use.
const WIDEST_LIMITS: f64 = 360.0;
/// In points.
const NUMBER_WIDTH: f32 = 50.0;

pub fn limits_of(value_type: &Type) -> RangeInclusive<f64> {
    match value_type {
        Type::Whole(range) => (*range.start()).into()..=(*range.end()).into(),
        Type::Number(range) | Type::Vector(_, range) => widened(range),
        _ => f64::MIN..=f64::MAX,
    }
}

pub fn widened(range: &RangeInclusive<f32>) -> RangeInclusive<f64> {
    tree::widened(*range.start())..=tree::widened(*range.end())
}

pub fn clamped(number: f64, limits: &RangeInclusive<f64>) -> f64 {
    number.clamp(*limits.start(), *limits.end())
}

/// To so many significant digits, so that a drag leaves no long tail of them in the file.
pub fn rounded(number: f64, digits: usize) -> f64 {
    format!("{number:.0$e}", digits - 1).parse().unwrap_or(number)
}

/// The span that a slider or a plot shows: a round one with room beyond the largest value. It holds still during a
/// drag, and is found again after it.
pub fn span_for(ui: &Ui, limits: &RangeInclusive<f64>, largest: f64) -> RangeInclusive<f64> {
    let id = ui.make_persistent_id("span");
    let held = ui
        .data(|data| data.get_temp::<f64>(id))
        .filter(|_| ui.input(|input| input.pointer.any_down() || input.pointer.any_released()));
    let top = held.unwrap_or_else(|| {
        let wanted = if largest == 0.0 { 1.0 } else { 1.25 * largest };
        let power = 10_f64.powf(wanted.log10().floor());
        [1.0, 2.0, 3.0, 5.0]
            .into_iter()
            .map(|step| step * power)
            .find(|&top| top >= wanted)
            .unwrap_or(10.0 * power)
    });
    ui.data_mut(|data| data.insert_temp(id, top));
    clamped(-top, limits)..=clamped(top, limits)
}

pub fn slider(ui: &mut Ui, value_type: &Type, value: &mut Json) {
    let largest = value.as_f64().unwrap_or_default().abs();
    slider_up_to(ui, value_type, value, largest);
}

fn slider_up_to(ui: &mut Ui, value_type: &Type, value: &mut Json, largest: f64) {
    let limits = limits_of(value_type);
    let is_whole = matches!(value_type, Type::Whole(_));
    let is_narrow = limits.end() - limits.start() <= WIDEST_LIMITS;
    let span = match is_whole {
        true => span_for(ui, &limits, largest.max(6.0)),
        false if is_narrow => limits.clone(),
        false => span_for(ui, &limits, largest),
    };
    let mut number = value.as_f64().unwrap_or_default();
    let before = number;
    ui.spacing_mut().interact_size.x = NUMBER_WIDTH;
    ui.spacing_mut().slider_width = (ui.available_width() - NUMBER_WIDTH - 12.0).max(20.0);
    // A number that is typed may lie beyond the slider's ends.
    let slider = Slider::new(&mut number, span).clamping(SliderClamping::Never).update_while_editing(false);
    let response = ui.add(slider.custom_formatter(|number, _| shown(number)));
    if response.changed() && shown(number) != shown(before) && number.is_finite() {
        let number = if response.dragged() { rounded(number, 3) } else { number };
        *value = values::number(clamped(if is_whole { number.round() } else { number }, &limits));
    }
}

fn shown(number: f64) -> String {
    rounded(number, 10).to_string()
}

/// Two sliders, of which each pushes the other along.
pub fn range(ui: &mut Ui, end_type: &Type, value: &mut Json) {
    let largest =
        [0, 1].map(|end| value[end].as_f64().unwrap_or_default().abs()).into_iter().fold(0.0, f64::max);
    ui.vertical(|ui| {
        for end in [0, 1] {
            let before = value[end].clone();
            ui.push_id(end, |ui| ui.horizontal(|ui| slider_up_to(ui, end_type, &mut value[end], largest)));
            if value[end] != before && value[0].as_f64() > value[1].as_f64() {
                value[1 - end] = value[end].clone();
            }
        }
    });
}

pub fn vector(ui: &mut Ui, limits: &RangeInclusive<f32>, value: &mut Json) {
    let Some(parts) = value.as_array_mut() else { return };
    ui.spacing_mut().item_spacing.x = 3.0;
    ui.spacing_mut().interact_size.x = (ui.available_width() / parts.len() as f32 - 4.0).clamp(30.0, 70.0);
    for part in parts {
        dragged(ui, &widened(limits), part);
    }
}

/// A number to drag or type. The larger it is, the faster it changes.
pub fn dragged(ui: &mut Ui, limits: &RangeInclusive<f64>, value: &mut Json) {
    let mut number = value.as_f64().unwrap_or_default();
    let before = number;
    let field = DragValue::new(&mut number).speed(0.01 * before.abs().max(1.0)).update_while_editing(false);
    let response = ui.add(field.custom_formatter(|number, _| shown(number)));
    if response.changed() && shown(number) != shown(before) && number.is_finite() {
        *value =
            values::number(clamped(if response.dragged() { rounded(number, 4) } else { number }, limits));
    }
}
