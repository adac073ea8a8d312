//! Whether designs can serve a cyclic horizon, and if not, why.
//!
//! Laps start from full stores, each from the end of the one before. A lap that ends no lower than
//! it began can be repeated for ever, which proves the design feasible.

use std::array::from_fn;
use std::ops::Range;

use fearless_simd::Level;

use super::geometry::{Design, Geometry, Reach, Run, TOLERANCE};
use super::lanes::{Bound, LANES, Sweeper};
use super::path::{BLOCK, Path, Tape, Walk};
use crate::model::Horizon;

/// Real profiles take one or two laps, and random ones under ten.
const MOST_LAPS: usize = 60;
/// A cycle whose gain is this close to 1 loses nothing but rounding.
const UNIT_GAIN: f64 = 1.0 - 1e-11;

pub(super) enum Verdict {
    /// With a reach at the start of a lap that the lap gives back.
    Feasible(Reach),
    /// With bounds that are negative for this design. None if rounding left the matter open.
    Infeasible(Vec<Path>),
    /// A design that is nearer the feasible one failed, so this one was not looked into.
    Outdone,
}

/// The memory that laps reuse.
#[derive(Default)]
pub(super) struct Examiner {
    /// The step at which laps start. From the last moment at which the stores are full, one lap
    /// usually settles the matter.
    origin: usize,
    tape: Vec<Bound>,
    checkpoints: Vec<[Reach; LANES]>,
}

/// The reach at the start of a lap, and the bound that each of its numbers stands for.
struct Start {
    reach: Reach,
    paths: [Path; 6],
}

impl Examiner {
    /// The designs must lie on a line, in order, with a feasible one beyond the last.
    pub(super) fn examine(
        &mut self,
        geometry: &Geometry,
        horizon: &Horizon,
        designs: &[Design; LANES],
    ) -> [Verdict; LANES] {
        self.tape.resize(horizon.len(), [0; LANES]);
        self.checkpoints.clear();
        self.checkpoints.resize(horizon.len().div_ceil(BLOCK) + 1, [[f64::MAX; 6]; LANES]);
        let mut starts = designs.each_ref().map(|design| Start {
            reach: geometry.full(design),
            paths: from_fn(|normal| Path::full_stores(geometry, normal)),
        });
        let mut verdicts: [Option<Verdict>; LANES] = Default::default();
        let mut next_origin = None;
        for _ in 0..MOST_LAPS {
            let Some(open) = verdicts.iter().rposition(Option::is_none) else { break };
            // A lane that is settled mirrors an open one, so that it costs nothing extra.
            let source: [usize; LANES] = from_fn(|l| if verdicts[l].is_none() { l } else { open });
            let sweeper =
                Sweeper::new(Level::new(), geometry, horizon, source.map(|lane| &designs[lane]));
            let mut runs = source.map(|lane| Run::starting_at(starts[lane].reach));
            let caught_up = self.lap(&sweeper, &mut runs);
            let repeats = self.glimpse(&sweeper, &runs);

            for lane in (0..LANES).rev().filter(|&lane| source[lane] == lane) {
                let tape = Tape { geometry, bound: &self.tape, lane, origin: self.origin };
                let (run, start) = (&runs[lane], &mut starts[lane]);
                let mut violated = start.explain_failures(tape, run);
                if violated.is_empty() {
                    let is_closed = caught_up[lane] || no_lower(&run.reach, &start.reach);
                    if is_closed || repeats[lane] {
                        verdicts[lane] = Some(Verdict::Feasible(if is_closed {
                            start.reach
                        } else {
                            run.reach
                        }));
                        continue;
                    }
                    let walks = Walk::whole_lap(tape);
                    next_origin = next_origin.or_else(|| last_full(&walks));
                    violated = start.move_to_next_lap(walks, run.reach);
                }
                if !violated.is_empty() {
                    verdicts[lane] = Some(Verdict::Infeasible(violated));
                    verdicts[..lane]
                        .iter_mut()
                        .for_each(|verdict| _ = verdict.get_or_insert(Verdict::Outdone));
                    break;
                }
            }
        }
        self.origin = next_origin.map_or(self.origin, |step| step % horizon.len());
        verdicts.map(|verdict| verdict.unwrap_or(Verdict::Infeasible(Vec::new())))
    }

    /// The steps of a lap, block by block.
    fn blocks(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let split = |steps: Range<usize>| {
            let starts = (steps.start - steps.start % BLOCK..steps.end).step_by(BLOCK);
            starts.map(move |start| start.max(steps.start)..steps.end.min(start + BLOCK))
        };
        split(self.origin..self.tape.len()).chain(split(0..self.origin))
    }

    /// Returns which lanes have caught up with their previous lap, and stops early once all have:
    /// the rest of that lap is known.
    fn lap(&mut self, sweeper: &Sweeper, runs: &mut [Run; LANES]) -> [bool; LANES] {
        let mut caught_up = [false; LANES];
        for (block, steps) in self.blocks().enumerate() {
            sweeper.advance(steps.clone(), runs, &mut self.tape[steps]);
            for (lane, previous) in self.checkpoints[block].iter_mut().enumerate() {
                caught_up[lane] |= is_at_least(&runs[lane].reach, previous);
                *previous = runs[lane].reach;
            }
            if caught_up == [true; LANES] {
                break;
            }
        }
        caught_up
    }

    /// Which lanes would catch up within the first block of another lap. It leaves the tape alone,
    /// and spares most feasible designs the tracing that a real lap needs beforehand.
    fn glimpse(&self, sweeper: &Sweeper, ended: &[Run; LANES]) -> [bool; LANES] {
        let mut runs = ended.each_ref().map(|run| Run::starting_at(run.reach));
        self.blocks()
            .take(1)
            .for_each(|steps| sweeper.advance(steps, &mut runs, &mut [[0; LANES]; BLOCK]));
        from_fn(|lane| {
            runs[lane].is_sound() && is_at_least(&runs[lane].reach, &self.checkpoints[0][lane])
        })
    }
}

/// The step from which the store that takes longest to fill is never full again in a lap.
fn last_full(walks: &[Walk; 6]) -> Option<usize> {
    let longest = walks
        .iter()
        .max_by_key(|walk| walk.path.segments.len())
        .filter(|walk| walk.weight == 0.0)?;
    longest.path.segments.last().map(|(segment, _)| segment.first_step)
}

fn is_at_least(now: &Reach, then: &Reach) -> bool {
    now.iter().zip(then).all(|(now, then)| now >= then)
}

/// What rounding may take from a reach in one lap.
fn noise(h: f64) -> f64 {
    TOLERANCE + 1e-12 * h.abs()
}

fn no_lower(end: &Reach, start: &Reach) -> bool {
    end.iter().zip(start).all(|(&end, &start)| end >= start - noise(start))
}

impl Start {
    fn explain_failures(&self, tape: Tape, run: &Run) -> Vec<Path> {
        let mut paths = Vec::from_iter(run.short_of_power.map(|(t, _)| Path::short_of_power(t)));
        let mut restart = 0;
        for &(step, normal) in &run.failures {
            let mut walk = Walk::from(normal);
            walk.go_back(tape, restart..tape.position(step) + 1);
            match restart {
                0 => walk.path.extend(&self.paths[walk.normal], walk.weight),
                _ => walk.path.extend(&Path::full_stores(tape.geometry, walk.normal), walk.weight),
            }
            paths.push(walk.path);
            restart = tape.position(step) + 1;
        }
        paths
    }

    /// Takes a lap's end as the next start, skipping ahead to where many such laps would lead.
    /// Returns the violated bounds if they would lead below empty.
    fn move_to_next_lap(&mut self, walks: [Walk; 6], end: Reach) -> Vec<Path> {
        let (mut jumps, mut violated) = (Vec::new(), Vec::new());
        for normal in 0..6 {
            let Some(cycle) = Cycle::through(normal, &walks, &self.reach, &end) else { continue };
            let start = self.reach[normal];
            if cycle.gain < UNIT_GAIN {
                // h ≤ gain · h + rest holds only up to its fixed point.
                let limit = cycle.rest / (1.0 - cycle.gain);
                if limit < end[normal] {
                    let path = cycle.path(&walks, 1.0 / (1.0 - cycle.gain));
                    if limit < -TOLERANCE {
                        violated.push(path);
                    } else {
                        jumps.push((normal, limit, path));
                    }
                }
            } else if (cycle.gain - 1.0) * start + cycle.rest < -noise(start) / 8.0
                && cycle.normals.iter().all(|&other| other >= normal)
            {
                // With a gain of 1 this is the energy balance of the whole horizon.
                let mut path = cycle.path(&walks, 1.0);
                path.extend(&self.paths[normal], cycle.gain - (2.0 - UNIT_GAIN).min(cycle.gain));
                violated.push(path);
            }
        }
        if violated.is_empty() {
            self.reach = end;
            self.paths = walks.map(|mut walk| {
                walk.path.extend(&self.paths[walk.normal], walk.weight);
                walk.path
            });
            for (normal, limit, path) in jumps {
                (self.reach[normal], self.paths[normal]) = (limit, path);
            }
        }
        violated
    }
}

/// Laps that lead from a normal back to itself: `h(end) = gain · h(start) + rest`.
struct Cycle {
    normals: Vec<usize>,
    gain: f64,
    rest: f64,
}

impl Cycle {
    fn through(first: usize, walks: &[Walk; 6], start: &Reach, end: &Reach) -> Option<Self> {
        let mut cycle = Self { normals: Vec::new(), gain: 1.0, rest: 0.0 };
        let mut normal = first;
        while !cycle.normals.contains(&normal) {
            let walk = Some(&walks[normal]).filter(|walk| walk.weight > 0.0)?;
            cycle.normals.push(normal);
            cycle.rest += cycle.gain * (end[normal] - walk.weight * start[walk.normal]);
            cycle.gain *= walk.weight;
            normal = walk.normal;
        }
        (normal == first).then_some(cycle)
    }

    /// `weight` times `rest`, as a bound in the capacities.
    fn path(&self, walks: &[Walk; 6], mut weight: f64) -> Path {
        let mut path = Path::default();
        for walk in self.normals.iter().map(|&normal| &walks[normal]) {
            path.extend(&walk.path, weight);
            weight *= walk.weight;
        }
        path
    }
}
