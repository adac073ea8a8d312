//! A chain's stage, compiled into the sums that every step runs.
//!
//! With `G` the step's rows, a step needs `G x` for its rows' slacks, `Gᵀ u` for a right side, and
//! `Gᵀ W G` for the matrix. The rows are the unknowns' own bounds, and then the chain's.
//!
//! The states' equations give the next states as `T x`. The later steps of a segment have left a
//! matrix `K` and a right side `g` in those, which this step takes in as `Tᵀ K T` and `Tᵀ g`. That is
//! Riccati's recursion. Eliminating the levels by their differences instead would lose all digits of
//! a seasonal store's value.

use std::sync::Arc;

use super::elimination::{Elimination, Entries};
use super::front::Front;
use super::sums::{Sums, Term};
use crate::engine::full_lp::{Linear, Program, Unknown};

/// An unknown that more than one step has a part in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Shared {
    Size(usize),
    /// Minus the change in this total's dual value.
    Total(usize),
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Stage {
    pub(super) front: Front,
    /// What each place of the front's border stands for.
    pub(super) border: Vec<Shared>,
    /// The totals that the chain has a part in.
    pub(super) totals: Vec<usize>,
    pub(super) row_count: usize,
    /// Those that some coefficient follows.
    pub(super) series: Vec<Arc<[f64]>>,
    /// Of the front's unknowns: each row; each next state; the step's part of each total, and of the
    /// objective.
    pub(super) values: Sums<2>,
    /// The operands of its matrix are `K`, a weight for each row, and 1. Those of its right side are
    /// `g`, a `u` for each row, and the dual value of each total and of the objective, which is -1.
    pub(super) elimination: Elimination,
}

/// A coefficient, with its unknown as a place in the front and its series by number.
#[derive(Clone, Copy)]
struct Entry {
    place: usize,
    weight: f64,
    series: Option<usize>,
}

impl Entry {
    fn unit(place: usize) -> Self {
        Self { place, weight: 1.0, series: None }
    }

    fn times(self, operand: usize) -> Term {
        Term { operand, weight: self.weight, series: self.series.into_iter().collect() }
    }
}

/// Turns expressions into entries, and numbers their series.
struct Reader<'a> {
    front: Front,
    border: &'a [Shared],
    series: Vec<Arc<[f64]>>,
}

impl Stage {
    /// The objective and the totals are multiplied by `scale`.
    pub(super) fn new(program: &Program, chain: usize, scale: f64) -> Self {
        let own = &program.chains[chain];
        let expressions = || own.rows.iter().chain(&own.equations);
        let appears =
            |&j: &usize| expressions().any(|each| each.coefficient(Unknown::Size(j)).is_some());
        let sizes = (0..program.most.len()).filter(|&j| program.most[j] > 0.0).filter(appears);
        let has_part = |&k: &usize| program.totals[k].part_of(chain).is_some();
        let totals: Vec<usize> = (0..program.totals.len()).filter(has_part).collect();
        let border: Vec<Shared> =
            sizes.map(Shared::Size).chain(totals.iter().copied().map(Shared::Total)).collect();
        let (flow_count, state_count) = (own.flow_ceilings.len(), own.state_ceilings.len());
        let front = Front { flow_count, state_count, border_count: border.len() };

        let mut reader = Reader { front, border: &border, series: Vec::new() };
        let mut rows: Vec<Vec<Entry>> =
            (0..front.own()).map(|place| vec![Entry::unit(place)]).collect();
        rows.extend(own.rows.iter().map(|row| reader.entries(Some(row), 1.0)));
        let next_states: Vec<Vec<Entry>> = (own.equations.iter().enumerate())
            .map(|(i, equation)| reader.entries(Some(equation), 1.0 / own.capacity(i)))
            .collect();
        let parts: Vec<Vec<Entry>> = totals
            .iter()
            .map(|&k| reader.entries(program.totals[k].part_of(chain), scale))
            .collect();
        let objective = reader.entries(program.objective.part_of(chain), scale);

        let expressions = rows.iter().chain(&next_states).chain(&parts).chain([&objective]);
        let values = expressions
            .map(|entries| entries.iter().map(|entry| entry.times(entry.place)).collect());
        let values = Sums::new(front.len(), values);

        // A kept unknown that is no state is the same in the next step as in this.
        let others = front.kept().skip(state_count).map(|place| vec![Entry::unit(place)]);
        let next: Vec<Vec<Entry>> = next_states.into_iter().chain(others).collect();
        let side = side(front, next.iter().chain(&rows).chain(&parts).chain([&objective]));
        let elimination = Elimination::new(
            front,
            matrix(front, &next, &rows, &parts),
            rows.len(),
            side,
            parts.len(),
        );
        Self {
            front,
            series: reader.series,
            border,
            totals,
            row_count: rows.len(),
            values,
            elimination,
        }
    }
}

/// By unknown, the sum of some expressions, each times its own operand: `Tᵀ g + Gᵀ u + Σ z · a - c`.
fn side<'a>(front: Front, expressions: impl Iterator<Item = &'a Vec<Entry>>) -> Vec<Vec<Term>> {
    let mut by_unknown = vec![Vec::new(); front.len()];
    for (operand, entries) in expressions.enumerate() {
        entries.iter().for_each(|entry| by_unknown[entry.place].push(entry.times(operand)));
    }
    by_unknown
}

/// `Tᵀ K T + Gᵀ W G`, and each total's coefficients in the row of its unknown.
fn matrix(
    front: Front,
    next: &[Vec<Entry>],
    rows: &[Vec<Entry>],
    totals: &[Vec<Entry>],
) -> Entries {
    let mut matrix = Entries::new();
    // The lower triangle of `operand · a bᵀ`.
    let mut add = |operand: usize, a: &[Entry], b: &[Entry]| {
        for a in a {
            for b in b.iter().filter(|b| b.place <= a.place) {
                let series = a.series.into_iter().chain(b.series).collect();
                let term = Term { operand, weight: a.weight * b.weight, series };
                matrix.entry((a.place, b.place)).or_default().push(term);
            }
        }
    };
    for (i, a) in next.iter().enumerate() {
        next.iter().enumerate().for_each(|(j, b)| add(front.entry(i, j), a, b));
    }
    for (weight, entries) in (front.entries()..).zip(rows) {
        add(weight, entries, entries);
    }
    let one = front.entries() + rows.len();
    for (place, entries) in (front.len() - totals.len()..).zip(totals) {
        add(one, &[Entry::unit(place)], entries);
    }
    matrix
}

impl Reader<'_> {
    /// The terms of `scale` times an expression, but for the next states and the fixed sizes.
    fn entries(&mut self, expression: Option<&Linear>, scale: f64) -> Vec<Entry> {
        let mut entries = Vec::new();
        for (unknown, coefficient) in expression.iter().flat_map(|expression| &expression.terms) {
            let place = match *unknown {
                Unknown::Flow(i) => Some(i),
                Unknown::State(i) => Some(self.front.states().start + i),
                Unknown::Next(_) => None,
                Unknown::Size(j) => {
                    let place = self.border.iter().position(|&known| known == Shared::Size(j));
                    place.map(|place| self.front.border().start + place)
                }
            };
            if let Some(place) = place {
                let series = coefficient.series.as_ref().map(|values| self.number(values));
                entries.push(Entry { place, weight: coefficient.scale * scale, series });
            }
        }
        entries
    }

    fn number(&mut self, values: &Arc<[f64]>) -> usize {
        self.series.iter().position(|known| Arc::ptr_eq(known, values)).unwrap_or_else(|| {
            self.series.push(values.clone());
            self.series.len() - 1
        })
    }
}
