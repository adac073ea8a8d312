//! Hands a program to Clarabel or to HiGHS.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{
    DefaultInfo, DefaultSettings, DefaultSolver, IPSolver, SolverStatus, SupportedConeT,
};
use highs::{HighsModelStatus, RowProblem};

use super::program::Program;
use crate::{Bounds, Engine, Error, Options};

/// How to weigh speed against accuracy.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Care {
    /// Clarabel does without iterative refinement, which halves its time and nearly always suffices.
    Quick,
    /// For a second try. HiGHS does without presolve, which costs of extreme spread can derail.
    Thorough,
}

#[derive(Default)]
pub(super) struct Solution {
    /// The solver's status, if it gave up.
    pub(super) failure: Option<String>,
    pub(super) values: Vec<f64>,
    /// By row, in the program's scale.
    pub(super) duals: Vec<f64>,
    /// Both in the caller's scale.
    pub(super) objective: f64,
    pub(super) lower_bound: f64,
}

pub(super) fn solve(
    program: &Program,
    engine: Engine,
    care: Care,
    options: &Options,
) -> Result<Solution, Error> {
    options.keep_going()?;
    if !program.is_finite() {
        return Err(Error::Numerical(
            "a cost, limit or efficiency is too extreme to compute with".into(),
        ));
    }
    match engine {
        Engine::Highs => with_highs(program, care, options),
        _ => with_clarabel(program, care, options),
    }
}

fn with_highs(program: &Program, care: Care, options: &Options) -> Result<Solution, Error> {
    /// From about here the interior point method with crossover beats the simplex method.
    const LARGE: usize = 20_000;
    let mut problem = RowProblem::default();
    let mut columns: Vec<_> =
        program.costs.iter().map(|&cost| problem.add_column(cost, 0.0..)).collect();
    // HiGHS would call a program without columns empty, not solved.
    columns.push(problem.add_column(0.0, 0.0..=0.0));
    for row in &program.rows {
        let entries =
            program.entries(row).iter().map(|&(column, weight)| (columns[column], weight));
        problem.add_row(-row.constant.., entries);
    }
    let mut model = crate::highs::model(problem, 1e-9)?;
    if columns.len() > LARGE {
        crate::highs::set(&mut model, "solver", "ipm")?;
    }
    if care == Care::Thorough {
        crate::highs::set(&mut model, "presolve", "off")?;
    }
    (options.on_progress)(Bounds::default());
    let solved = match crate::highs::solve_interruptibly(model, options) {
        Err(Error::Numerical(failure)) => {
            return Ok(Solution { failure: Some(failure), ..Solution::default() });
        }
        solved => solved?,
    };
    let solution = solved.get_solution();
    let objective = (solved.objective_value() + program.constant) / program.objective_scale;
    Ok(Solution {
        failure: (solved.status() != HighsModelStatus::Optimal)
            .then(|| format!("HiGHS: {:?}", solved.status())),
        values: solution.columns().to_vec(),
        duals: solution.dual_rows().to_vec(),
        objective,
        lower_bound: objective,
    })
}

/// Clarabel takes `A x + s = b` with `s ≥ 0`, so the columns' bounds are rows too.
fn with_clarabel(program: &Program, care: Care, options: &Options) -> Result<Solution, Error> {
    let columns = program.costs.len();
    if columns == 0 {
        return with_highs(program, care, options);
    }
    // Rows are laid out as the columns of the transpose.
    let (mut starts, mut indices, mut weights, mut constants) = (vec![0], vec![], vec![], vec![]);
    for row in &program.rows {
        indices.extend(program.entries(row).iter().map(|entry| entry.0));
        weights.extend(program.entries(row).iter().map(|entry| -entry.1));
        starts.push(indices.len());
        constants.push(row.constant);
    }
    for column in 0..columns {
        indices.push(column);
        weights.push(-1.0);
        starts.push(indices.len());
        constants.push(0.0);
    }
    let rows = constants.len();
    let matrix: CscMatrix = CscMatrix::new(columns, rows, starts, indices, weights).t().into();
    let cones = [SupportedConeT::NonnegativeConeT(rows)];
    let quadratic = CscMatrix::zeros((columns, columns));
    let mut solver =
        DefaultSolver::new(&quadratic, &program.costs, &matrix, &constants, &cones, settings(care))
            .map_err(|error| Error::Numerical(format!("Clarabel refused the problem: {error}")))?;
    drop(matrix);
    options.keep_going()?;

    let (constant, scale) = (program.constant, program.objective_scale);
    let unscaled = move |objective: f64| (objective + constant) / scale;
    let hooks = options.clone();
    solver.set_termination_callback(move |info: &DefaultInfo<f64>| {
        let [lower, upper] = [info.cost_dual, info.cost_primal].map(|cost| Some(unscaled(cost)));
        (hooks.on_progress)(Bounds { lower, upper });
        (hooks.should_stop)()
    });
    solver.solve();
    options.keep_going()?;

    let found = solver.solution;
    let has_answer = matches!(found.status, SolverStatus::Solved | SolverStatus::AlmostSolved);
    Ok(Solution {
        failure: (!has_answer).then(|| format!("Clarabel: {:?}", found.status)),
        values: found.x,
        duals: found.z,
        objective: unscaled(found.obj_val),
        lower_bound: unscaled(found.obj_val_dual),
    })
}

fn settings(care: Care) -> DefaultSettings<f64> {
    let is_thorough = care == Care::Thorough;
    DefaultSettings {
        verbose: false,
        max_threads: 1,
        max_iter: 400,
        tol_gap_rel: if is_thorough { 1e-10 } else { 1e-8 },
        tol_gap_abs: 1e-10,
        tol_feas: if is_thorough { 1e-11 } else { 1e-9 },
        // The program comes scaled, and better than equilibration would leave it.
        equilibrate_enable: is_thorough,
        iterative_refinement_enable: is_thorough,
        static_regularization_constant: 1e-10,
        ..DefaultSettings::default()
    }
}
