//! The values of a point: what they make of the rows, and how to rid them of rounding.

use std::iter::repeat;

use super::linear::{Linear, Unknown};
use super::program::{Point, Program, Total};
use super::tolerance::{DUST, PERHAPS_DUST_OF_A_PRICE};

impl Program {
    /// An expression's value in every step of a chain.
    pub(super) fn values(&self, chain: usize, expression: &Linear, point: &Point) -> Vec<f64> {
        let (steps, own) = (self.chains[chain].step_count, &point.chains[chain]);
        let mut sums = vec![0.0; steps];
        expression.constant.accumulate(sums.iter_mut(), repeat(1.0));
        for (unknown, coefficient) in &expression.terms {
            let sums = sums.iter_mut();
            match *unknown {
                Unknown::Flow(i) => coefficient.accumulate(sums, own.flows[i].iter().copied()),
                Unknown::State(i) => coefficient.accumulate(sums, own.states[i].iter().copied()),
                Unknown::Next(i) => {
                    let next = own.states[i][1..].iter().chain(own.states[i].first());
                    coefficient.accumulate(sums, next.copied());
                }
                Unknown::Size(j) => coefficient.accumulate(sums, repeat(point.sizes[j])),
            }
        }
        sums
    }

    pub(super) fn total(&self, total: &Total, point: &Point) -> f64 {
        let sizes = total.sizes.iter().map(|&(size, weight)| weight * point.sizes[size]);
        let steps = total.steps.iter().flat_map(|(chain, each)| self.values(*chain, each, point));
        total.constant + sizes.sum::<f64>() + steps.sum::<f64>()
    }

    /// The most by which a point breaks a row, an equation or a bound. Infinite if a value is not a number.
    pub(super) fn violation(&self, point: &Point) -> f64 {
        let mut worst = 0.0_f64;
        let mut note = |slacks: &[f64]| {
            let least = slacks.iter().fold(0.0, |least: f64, &slack| least.min(slack));
            let is_finite = slacks.iter().all(|slack| slack.is_finite());
            worst = worst.max(if is_finite { -least } else { f64::INFINITY });
        };
        for (index, (chain, own)) in self.chains.iter().zip(&point.chains).enumerate() {
            chain.rows.iter().for_each(|row| note(&self.values(index, row, point)));
            for equation in &chain.equations {
                let mut errors = self.values(index, equation, point);
                errors.iter_mut().for_each(|error| *error = -error.abs());
                note(&errors);
            }
            own.flows.iter().chain(&own.states).for_each(|values| note(values));
        }
        self.totals.iter().for_each(|total| note(&[self.total(total, point)]));
        note(&point.sizes);
        worst
    }

    /// Puts sizes and flows that are within dust of a bound on it.
    pub(super) fn remove_dust(&self, point: &mut Point) {
        for (size, &most) in point.sizes.iter_mut().zip(&self.most) {
            if *size < DUST {
                *size = 0.0;
            } else if *size > most * (1.0 - DUST) {
                *size = most;
            }
        }
        for (index, chain) in self.chains.iter().enumerate() {
            let is_shut = |row: &usize| self.has_no_room(index, &chain.rows[*row], point);
            let shut_flows: Vec<bool> = chain.flow_ceilings.iter().map(is_shut).collect();
            let shut_states: Vec<bool> = chain.state_ceilings.iter().map(is_shut).collect();
            let own = &mut point.chains[index];
            for (values, is_shut) in own.flows.iter_mut().zip(shut_flows) {
                values
                    .iter_mut()
                    .filter(|flow| is_shut || **flow < DUST)
                    .for_each(|flow| *flow = 0.0);
            }
            for (values, is_shut) in own.states.iter_mut().zip(shut_states) {
                if is_shut {
                    values.fill(0.0);
                }
            }
        }
    }

    /// A row's dual value in every step. Near the optimum `slack · dual` is tiny, and of the two
    /// the smaller is the one that is zero.
    pub(super) fn duals_without_dust(&self, chain: usize, row: usize, point: &Point) -> Vec<f64> {
        let steps: f64 = self.chains.iter().map(|chain| chain.step_count as f64).sum();
        let slacks = self.values(chain, &self.chains[chain].rows[row], point);
        let cleaned = slacks.iter().zip(&point.chains[chain].duals[row]).map(|(slack, &dual)| {
            let is_dust = dual * steps < slack.clamp(DUST, PERHAPS_DUST_OF_A_PRICE);
            if is_dust { 0.0 } else { dual }
        });
        cleaned.collect()
    }

    /// Whether the ceiling in this row is zero in every step, as nothing of its size is built.
    fn has_no_room(&self, chain: usize, row: &Linear, point: &Point) -> bool {
        let is_built =
            |unknown: &Unknown| matches!(*unknown, Unknown::Size(j) if point.sizes[j] > 0.0);
        row.constant.sum(self.chains[chain].step_count) == 0.0
            && !row.terms.iter().any(|(unknown, _)| is_built(unknown))
    }

    /// Lowers a size as far as the rows allow with all else as it is.
    pub(super) fn trim(&self, size: usize, point: &mut Point) {
        let mut spare = point.sizes[size];
        let mut limit = |slack: f64, weight: f64| {
            if weight > 0.0 {
                spare = spare.min(slack.max(0.0) / weight);
            }
        };
        for (index, chain) in self.chains.iter().enumerate() {
            for row in &chain.rows {
                let Some(weight) = row.coefficient(Unknown::Size(size)) else { continue };
                let slacks = self.values(index, row, point);
                slacks.into_iter().enumerate().for_each(|(t, slack)| limit(slack, weight.at(t)));
            }
        }
        let equations = self.chains.iter().flat_map(|chain| &chain.equations);
        if equations.into_iter().any(|equation| equation.coefficient(Unknown::Size(size)).is_some())
        {
            return;
        }
        for total in &self.totals {
            let own = total.sizes.iter().filter(|&&(known, _)| known == size);
            own.for_each(|&(_, weight)| limit(self.total(total, point), weight));
        }
        point.sizes[size] -= spare;
    }
}
