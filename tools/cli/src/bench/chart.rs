//! A benchmark's table as an SVG chart: lines over a number, or bars for named rows.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

use super::findings::{Findings, cell};

/// Okabe and Ito's, which the colour-blind can tell apart.
const COLORS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];
const FONT: (&str, u32) = ("sans-serif", 15);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

/// A column, with its value in each row that has one.
struct Series {
    name: String,
    color: RGBColor,
    values: Vec<(usize, f64)>,
}

pub(super) fn svg(title: &str, device: &str, findings: &Findings) -> Result<String> {
    let charted = (0..)
        .zip(findings.columns)
        .filter_map(|(column, name)| Some((column, name.strip_suffix(findings.charted)?)));
    let series = |((column, name), color): ((usize, &str), &RGBColor)| Series {
        name: name.replace('_', " ").trim().to_owned(),
        color: *color,
        values: (0..)
            .zip(&findings.rows)
            .filter_map(|(index, row)| Some((index, row[column].as_f64()?)))
            .collect(),
    };
    let all: Vec<_> = charted.zip(COLORS.iter().cycle()).map(series).collect();
    let top = 1.15 * all.iter().flat_map(|series| &series.values).fold(1e-9, |top, value| value.1.max(top));

    let mut text = String::new();
    {
        let page = SVGBackend::with_string(&mut text, (760, 440)).into_drawing_area();
        page.fill(&WHITE)?;
        let area = page
            .margin(10, 10, 10, 30)
            .titled(title, ("sans-serif", 19))?
            .titled(device, ("sans-serif", 13))?;
        match findings.rows.iter().map(|row| row[0].as_f64()).collect::<Option<Vec<_>>>() {
            Some(across) => lines(&area, findings, &across, &all, top),
            None => bars(&area, findings, &all, top),
        }?;
        page.present()?;
    }
    Ok(text)
}

fn lines(area: &Area, findings: &Findings, across: &[f64], all: &[Series], top: f64) -> Result<()> {
    let right = across.iter().copied().fold(1.0, f64::max);
    let mut chart = ChartBuilder::on(area)
        .margin_top(10)
        .x_label_area_size(45)
        .y_label_area_size(65)
        .build_cartesian_2d(0.0..right, 0.0..top)?;
    (chart.configure_mesh().max_light_lines(0).x_labels(6).label_style(FONT))
        .x_label_formatter(&|value| format!("{value}"))
        .x_desc(findings.columns[0])
        .y_desc(findings.charted)
        .draw()?;
    for Series { name, color, values } in all {
        let points = values.iter().map(|&(row, value)| (across[row], value));
        let line = LineSeries::new(points, color.filled().stroke_width(2)).point_size(3);
        let swatch = |(x, y)| Rectangle::new([(x, y - 2), (x + 16, y + 2)], color.filled());
        chart.draw_series(line)?.label(name).legend(swatch);
    }
    if all.len() > 1 {
        let mut legend = chart.configure_series_labels();
        legend.position(SeriesLabelPosition::UpperMiddle).background_style(WHITE).label_font(FONT).draw()?;
    }
    Ok(())
}

fn bars(area: &Area, findings: &Findings, all: &[Series], top: f64) -> Result<()> {
    // Each row has a line for its name, and then one for each bar.
    let pitch = all.len() + 1;
    let mut chart = ChartBuilder::on(area)
        .margin_top(10)
        .x_label_area_size(45)
        .build_cartesian_2d(0.0..top * 1.25, (findings.rows.len() * pitch) as f64..0.0)?;
    chart
        .configure_mesh()
        .disable_mesh()
        .disable_y_axis()
        .label_style(FONT)
        .x_desc(findings.charted)
        .draw()?;
    let name =
        |(index, row): (usize, &Vec<_>)| Text::new(cell(&row[0]), (0.0, (index * pitch) as f64 + 0.35), FONT);
    chart.draw_series(findings.rows.iter().enumerate().map(name))?;
    for (line, series) in (1..).zip(all) {
        for &(row, value) in &series.values {
            let y = (row * pitch + line) as f64;
            chart.draw_series([Rectangle::new([(0.0, y), (value, y + 0.9)], series.color.filled())])?;
            let label = format!("{} {}", cell(&value.into()), series.name);
            chart.draw_series([Text::new(label, (value + 0.01 * top, y + 0.25), ("sans-serif", 13))])?;
        }
    }
    Ok(())
}
