//! The one place that sets HiGHS up. It needs unsafe code: the `highs` crate has
//! no way to interrupt a solve, so the callback is installed through the C API.

#![allow(unsafe_code)]

use std::ffi::{c_char, c_int, c_void};

use highs::{HighsOptionValue, Model, RowProblem, Sense, SolvedModel};
use highs_sys::{HighsCallbackDataIn, HighsCallbackDataOut};

use crate::error::Error;
use crate::options::Options;

/// The least that HiGHS can be told to keep of a matrix. It drops smaller entries.
pub(super) const SMALLEST_ENTRY: f64 = 1e-12;

pub(super) fn failure(detail: impl std::fmt::Debug) -> Error {
    Error::Numerical(format!(
        "HiGHS failed ({detail:?}); look for costs, limits or efficiencies of extreme size"
    ))
}

/// A single-threaded model that minimises, to the given feasibility tolerance.
pub(super) fn model(problem: RowProblem, tolerance: f64) -> Result<Model, Error> {
    let mut model = problem.try_optimise(Sense::Minimise).map_err(failure)?;
    // HiGHS would otherwise start a thread per core of the host, whatever the container's quota.
    set(&mut model, "threads", 1)?;
    set(&mut model, "primal_feasibility_tolerance", tolerance)?;
    set(&mut model, "dual_feasibility_tolerance", tolerance)?;
    set(&mut model, "small_matrix_value", SMALLEST_ENTRY)?;
    Ok(model)
}

pub(super) fn set(model: &mut Model, key: &str, value: impl HighsOptionValue) -> Result<(), Error> {
    model.try_set_option(key, value).map_err(|_| failure(key))
}

/// `kHighsCallbackSimplexInterrupt` and `kHighsCallbackIpmInterrupt`.
const INTERRUPT_CALLBACKS: [highs_sys::HighsInt; 2] = [1, 2];

/// Solves, polling `options.should_stop` in every iteration.
pub(super) fn solve_interruptibly(
    mut model: Model,
    options: &Options,
) -> Result<SolvedModel, Error> {
    let context = std::ptr::from_ref(options).cast_mut().cast::<c_void>();
    // SAFETY: the pointer is that of a live model. `context` is read only during the solve below,
    // while `options` is still borrowed, because the callback is removed before returning.
    unsafe {
        highs_sys::Highs_setCallback(model.as_mut_ptr(), Some(poll), context);
        for callback in INTERRUPT_CALLBACKS {
            highs_sys::Highs_startCallback(model.as_mut_ptr(), callback);
        }
    }
    let mut solved = model.try_solve().map_err(failure)?;
    for callback in INTERRUPT_CALLBACKS {
        // SAFETY: the pointer is that of a live model.
        unsafe { highs_sys::Highs_stopCallback(solved.as_mut_ptr(), callback) };
    }
    options.keep_going().map(|()| solved)
}

unsafe extern "C" fn poll(
    _kind: c_int,
    _message: *const c_char,
    _output: *const HighsCallbackDataOut,
    input: *mut HighsCallbackDataIn,
    context: *mut c_void,
) {
    // SAFETY: `context` is the `&Options` of the running solve, and HiGHS passes an `input` that
    // is null or valid for the length of this call.
    let (options, input) = unsafe { (&*context.cast::<Options>(), input.as_mut()) };
    if let Some(input) = input {
        input.user_interrupt = c_int::from((options.should_stop)());
    }
}
