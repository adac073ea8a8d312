//! The nested windows in which a cyclic series stands above its surroundings.

use std::collections::VecDeque;

/// A rise or fall counts from this part of the level. Self-discharge makes a store's value creep up
/// in every step, and a solver's rounding makes it flicker; neither starts a window.
const LEAST_JUMP: f64 = 0.05;
/// Near a level of zero it counts from this part of the series' mean.
const LEAST_JUMP_FROM_ZERO: f64 = 1e-3;

/// Steps in which the series is above `floor`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Window {
    /// Counted from the origin.
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) floor: f64,
}

/// The windows of a series, by their start and with the outer ones first. The very first is the whole.
pub(super) struct Windows {
    /// A step in which the series is lowest, so that no window passes it.
    pub(super) origin: usize,
    pub(super) nested: Vec<Window>,
}

impl Windows {
    /// A dip of at most `pause` steps does not end a window.
    pub(super) fn new(series: &[f64], pause: usize) -> Self {
        let steps = series.len();
        let mut levels = without_dips(series, pause);
        let origin = (0..steps).min_by(|&a, &b| levels[a].total_cmp(&levels[b])).unwrap_or(0);
        levels.rotate_left(origin);
        let noise = LEAST_JUMP_FROM_ZERO * series.iter().sum::<f64>() / steps as f64;
        let is_clearly_above = |high: f64, low: f64| high > low * (1.0 + LEAST_JUMP) + noise;

        let mut nested = vec![Window { start: 0, end: steps, floor: 0.0 }];
        let mut open: Vec<Window> = Vec::new();
        for (step, pair) in (1..).zip(levels.windows(2)) {
            let (before, level) = (pair[0], pair[1]);
            if is_clearly_above(level, before) {
                open.push(Window { start: step, end: steps, floor: before });
                continue;
            }
            let mut top = before;
            while let Some(window) = open.pop_if(|window| !is_clearly_above(level, window.floor)) {
                nested.push(Window { end: step, ..window });
                top = window.floor;
            }
            // A fall to a level inside a window ends its upper part, and the lower goes on.
            if let Some(window) = open.last().filter(|_| is_clearly_above(top, level)) {
                nested.push(Window { start: window.start, end: step, floor: level });
            }
        }
        nested.append(&mut open);
        nested.sort_by_key(|window| (window.start, std::cmp::Reverse(window.end)));
        Self { origin, nested }
    }
}

/// Fills every dip of at most `pause` steps: the least of the greatest, each over `pause + 1` steps.
fn without_dips(series: &[f64], pause: usize) -> Vec<f64> {
    let negated = |values: Vec<f64>| values.into_iter().map(|value| -value).collect::<Vec<_>>();
    let mut filled = negated(greatest_ahead(&negated(greatest_ahead(series, pause)), pause));
    filled.rotate_right(pause % series.len());
    filled
}

/// For each step, the greatest of it and the `reach` steps after it.
fn greatest_ahead(series: &[f64], reach: usize) -> Vec<f64> {
    // Those that may yet be the greatest, with their steps: rising from the front to the back.
    let mut candidates: VecDeque<(usize, f64)> = VecDeque::new();
    let mut greatest = vec![0.0; series.len()];
    for step in (0..series.len() + reach).rev() {
        let value = series[step % series.len()];
        while candidates.pop_front_if(|&mut (_, later)| later <= value).is_some() {}
        candidates.push_front((step, value));
        candidates.pop_back_if(|&mut (later, _)| later > step + reach);
        if let Some((slot, &(_, value))) = greatest.get_mut(step).zip(candidates.back()) {
            *slot = value;
        }
    }
    greatest
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spans(series: &[f64], pause: usize) -> Vec<(usize, usize, f64)> {
        let Windows { origin, nested } = Windows::new(series, pause);
        nested
            .iter()
            .map(|w| ((w.start + origin) % series.len(), w.end - w.start, w.floor))
            .collect()
    }

    #[test]
    fn windows_nest_by_level_and_pass_the_end() {
        let series = [9.0, 4.0, 1.0, 1.01, 1.02, 4.0, 7.0, 4.0, 9.0];
        assert_eq!(spans(&series, 0), [(2, 9, 0.0), (5, 6, 1.02), (6, 1, 4.0), (8, 2, 4.0)]);
    }

    #[test]
    fn a_fall_to_a_level_in_between_parts_a_window_in_two() {
        assert_eq!(spans(&[0.0, 8.0, 3.0, 3.0, 0.0], 0), [(0, 5, 0.0), (1, 3, 0.0), (1, 1, 3.0)]);
    }

    #[test]
    fn a_short_dip_does_not_end_a_window() {
        let series = [1.0, 1.0, 5.0, 1.0, 5.0, 1.0, 1.0, 5.0, 1.0];
        assert_eq!(spans(&series, 1), [(0, 9, 0.0), (2, 3, 1.0), (7, 1, 1.0)]);
    }
}
