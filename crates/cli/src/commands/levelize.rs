//! `doldrums levelize`.

use anyhow::Result;
use doldrums_input::Origins;
use doldrums_proto::v1::LevelizeCostRequest;

use crate::client::ServerArgs;
use crate::output::Format;
use crate::terminal::{print, print_json};

/// The request's fields, each of which has an option of the same name.
const FIELDS: [&str; 6] = [
    "capital_cost",
    "life_years",
    "discount_rate",
    "fixed_cost",
    "capacity_factor",
    "variable_cost",
];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Paid once, per kW or kWh of capacity
    #[arg(long, value_name = "COST")]
    capital_cost: f64,
    /// The period of use
    #[arg(long, value_name = "YEARS")]
    life_years: f64,
    /// Per year: 0.05 is 5%
    #[arg(long, value_name = "FRACTION")]
    discount_rate: f64,
    /// Paid every year, per kW or kWh of capacity
    #[arg(long, value_name = "COST", default_value_t = 0.0)]
    fixed_cost: f64,
    /// A generator's mean output over its capacity; with it, the LCOE is given too
    #[arg(long, value_name = "FRACTION")]
    capacity_factor: Option<f64>,
    /// Paid per kWh generated
    #[arg(long, value_name = "COST", default_value_t = 0.0)]
    variable_cost: f64,
    #[command(flatten)]
    format: Format,
    #[command(flatten)]
    server: ServerArgs,
}

impl Args {
    pub(super) async fn run(self) -> Result<()> {
        let Self {
            capital_cost,
            life_years,
            discount_rate,
            fixed_cost,
            capacity_factor,
            variable_cost,
            ..
        } = self;
        let request = LevelizeCostRequest {
            capital_cost,
            fixed_cost,
            variable_cost,
            life_years,
            discount_rate,
            capacity_factor,
        };
        let mut origins = Origins::default();
        for field in FIELDS {
            origins.insert(field, format!("--{}", field.replace('_', "-")));
        }
        let levelized = self.server.connect(origins).await?.levelize(request).await?;
        if self.format.json {
            return print_json(&doldrums_proto::to_json(&levelized)?);
        }
        let lcoe = levelized
            .lcoe
            .map(|lcoe| format!("LCOE:                 {lcoe:.6} per kWh\n"))
            .unwrap_or_default();
        print(&format!(
            "Yearly cost:          {:.4} per unit of capacity\n{lcoe}Present value factor: {:.4} years\n",
            levelized.yearly_cost, levelized.present_value_factor
        ))
    }
}
