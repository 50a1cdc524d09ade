//! A benchmark's table.

use serde_json::Value;

use crate::output;

/// A row of values of any type.
macro_rules! row {
    ($($value:expr),* $(,)?) => { vec![$(serde_json::json!($value)),*] };
}
pub(super) use row;

pub(super) struct Findings {
    /// Also the JSON keys of each row. The first tells the rows apart.
    pub columns: &'static [&'static str],
    /// The chart shows the columns whose names end in this unit.
    pub charted: &'static str,
    pub rows: Vec<Vec<Value>>,
}

impl Findings {
    pub fn timed(columns: &'static [&'static str], rows: Vec<Vec<Value>>) -> Self {
        Self { columns, charted: "ms", rows }
    }

    pub fn table(&self) -> String {
        let header = self.columns.iter().map(ToString::to_string).collect();
        let rows = self.rows.iter().map(|row| row.iter().map(cell).collect());
        output::table(&std::iter::once(header).chain(rows).collect::<Vec<_>>())
    }

    pub fn json(&self) -> Value {
        let keys = || self.columns.iter().map(ToString::to_string);
        self.rows.iter().map(|row| Value::Object(keys().zip(row.clone()).collect())).collect()
    }
}

pub(super) fn cell(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => "-".to_owned(),
        Value::Number(number) if number.is_f64() => {
            let number = number.as_f64().unwrap_or_default();
            format!("{number:.0$}", if number < 1.0 { 3 } else { 2 })
        }
        other => other.to_string(),
    }
}
