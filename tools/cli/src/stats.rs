//! Summaries of timings.

/// The value that `share` of the samples do not exceed, by nearest rank. 0 if there are none.
pub fn percentile(samples: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let mut sorted: Vec<f64> = samples.into_iter().collect();
    sorted.sort_by(f64::total_cmp);
    sorted.get(((share * sorted.len() as f64).ceil() as usize).saturating_sub(1)).copied().unwrap_or(0.0)
}

pub fn median(samples: impl IntoIterator<Item = f64>) -> f64 {
    percentile(samples, 0.5)
}

#[test]
fn percentiles_take_the_nearest_rank() {
    let samples = || (1..=200).rev().map(f64::from);
    assert_eq!([0.5, 0.99, 1.0].map(|share| percentile(samples(), share)), [100.0, 198.0, 200.0]);
    assert_eq!(median([3.0, 1.0, 2.0]), 2.0);
}
