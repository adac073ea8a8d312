//! An investment as a yearly cost, for scenario files and for LevelizeCost.

use doldrums_proto::v1;
use doldrums_solver::{Error, Investment, Levelized};

/// Answers LevelizeCost, which is too quick to need a worker.
pub fn levelize(request: &v1::LevelizeCostRequest) -> Result<v1::LevelizeCostResponse, Error> {
    let mut investment = Investment::default();
    v1::LevelizeCostRequest {
        capital_cost: investment.capital_cost,
        fixed_cost: investment.fixed_cost,
        variable_cost: investment.variable_cost,
        life_years: investment.life_years,
        discount_rate: investment.discount_rate,
        capacity_factor: investment.capacity_factor,
    } = *request;
    let Levelized { yearly_cost, lcoe, present_value_factor, .. } = investment.levelize()?;
    Ok(v1::LevelizeCostResponse { yearly_cost, lcoe, present_value_factor })
}
