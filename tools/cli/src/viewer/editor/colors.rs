//! The colour picker. A colour that is brighter than white is a picked colour times a brightness.

use egui::color_picker::{Alpha, color_edit_button_hsva};
use egui::ecolor::{Hsva, gamma_u8_from_linear_f32, linear_f32_from_gamma_u8};
use egui::{DragValue, Ui};
use serde_json::Value as Json;

use super::{numbers, values};

/// The largest number of half precision, which is the library's limit.
const BRIGHTEST: f32 = 65504.0;

/// Red, green, blue and alpha, from any of the ways to write them.
pub fn linear(value: &Json) -> Option<[f32; 4]> {
    let mut parts: Vec<f32> = match value {
        Json::Array(parts) => parts.iter().map(|part| Some(part.as_f64()? as f32)).collect::<Option<_>>()?,
        Json::String(text) => {
            let (pairs, []) = text.trim().strip_prefix('#')?.as_bytes().as_chunks::<2>() else { return None };
            let part = |(channel, pair): (usize, &[u8; 2])| {
                let code = u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok()?;
                Some(if channel < 3 { linear_f32_from_gamma_u8(code) } else { f32::from(code) / 255.0 })
            };
            pairs.iter().enumerate().map(part).collect::<Option<_>>()?
        }
        _ => return None,
    };
    if parts.len() == 3 {
        parts.push(1.0);
    }
    parts.try_into().ok().filter(|parts: &[f32; 4]| parts.iter().all(|part| part.is_finite()))
}

/// In the form that `old` has, as far as that can hold it. A number that has not changed keeps its spelling.
pub fn written_like(old: &Json, color: [f32; 4]) -> Json {
    let had_alpha = old
        .as_array()
        .map_or(old.as_str().is_some_and(|text| text.trim().len() > 7), |parts| parts.len() > 3);
    let channels = if had_alpha || color[3] < 1.0 { 4 } else { 3 };
    if old.is_string() && color.iter().all(|&part| part <= 1.0) {
        let [red, green, blue, alpha] = color;
        let mut codes = [red, green, blue].map(gamma_u8_from_linear_f32).to_vec();
        codes.push((alpha * 255.0).round() as u8);
        return codes[..channels]
            .iter()
            .fold("#".to_owned(), |text, code| format!("{text}{code:02x}"))
            .into();
    }
    let part = |channel: usize| {
        let number = numbers::rounded(color[channel].into(), 3);
        let number = if number < 1e-4 { 0.0 } else { number };
        let is_same = old[channel].as_f64().is_some_and(|old| numbers::rounded(old, 3) == number);
        if is_same { old[channel].clone() } else { values::number(number) }
    };
    (0..channels).map(part).collect()
}

/// What the controls hold. It is kept while the value is theirs, since black has no hue and a product no factors.
#[derive(Clone)]
struct Picked {
    value: Json,
    color: Hsva,
    brightness: f32,
}

pub fn picker(ui: &mut Ui, value: &mut Json, has_alpha: bool) {
    let Some([red, green, blue, alpha]) = linear(value) else { return };
    let id = ui.make_persistent_id("picked");
    let kept = ui.data(|data| data.get_temp::<Picked>(id)).filter(|picked| picked.value == *value);
    let Picked { mut color, mut brightness, .. } = kept.unwrap_or_else(|| {
        let brightness = red.max(green).max(blue).max(1.0);
        let color =
            Hsva::from_rgba_unmultiplied(red / brightness, green / brightness, blue / brightness, alpha);
        Picked { value: value.clone(), color, brightness }
    });
    let before = (color, brightness);

    ui.spacing_mut().item_spacing.x = 3.0;
    // The swatch is opaque, since the alpha of most particles is too low to show their colour.
    let mut opaque = Hsva { a: 1.0, ..color };
    color_edit_button_hsva(ui, &mut opaque, Alpha::Opaque);
    color = Hsva { a: color.a, ..opaque };
    let speed = 0.01 * brightness;
    let field = DragValue::new(&mut brightness).range(1.0..=BRIGHTEST).clamp_existing_to_range(false);
    ui.add(field.speed(speed).max_decimals(2).prefix("× ")).on_hover_text("Brightness");
    if has_alpha {
        let speed = 0.001 + 0.01 * color.a;
        let field = DragValue::new(&mut color.a).range(0.0..=1.0).clamp_existing_to_range(false);
        ui.add(field.speed(speed).max_decimals(3).prefix("alpha "));
    }

    if (color, brightness) != before {
        let [red, green, blue] = color.to_rgb().map(|part| part * brightness);
        *value = written_like(value, [red, green, blue, color.a]);
    }
    ui.data_mut(|data| data.insert_temp(id, Picked { value: value.clone(), color, brightness }));
}
