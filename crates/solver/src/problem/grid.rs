//! A connection to a market.

/// With no price, there is no connection.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Grid {
    /// Without it nothing is bought. Below zero it counts as zero.
    pub import_price: Option<Price>,
    /// The most that is bought in a step.
    pub max_import_mw: Option<f64>,
    /// The most that is bought in all, as a part of each profile's demand.
    pub max_import_share: Option<f64>,
    /// Of imports.
    pub emissions_kg_per_kwh: f64,
    /// Without it nothing is sold. Above a step's import price it counts as that.
    pub export_price: Option<Price>,
    /// The most that is sold in a step. An export price needs it.
    pub max_export_mw: Option<f64>,
}

/// Money per kWh.
#[derive(Debug, Clone, PartialEq)]
pub enum Price {
    /// The same in every step.
    PerKwh(f64),
    /// The name of one of the profile's series.
    Series(String),
}

impl Grid {
    /// The prices that are given, each with its field.
    pub(super) fn prices(&self) -> impl Iterator<Item = (&'static str, &Price)> {
        let both = [("import_price", &self.import_price), ("export_price", &self.export_price)];
        both.into_iter().filter_map(|(field, price)| Some((field, price.as_ref()?)))
    }

    /// The names of those that are series, likewise.
    pub(super) fn price_series(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.prices().filter_map(|(field, price)| match price {
            Price::PerKwh(_) => None,
            Price::Series(name) => Some((field, name.as_str())),
        })
    }
}

impl Price {
    pub(crate) fn number(&self) -> Option<f64> {
        match *self {
            Self::PerKwh(price) => Some(price),
            Self::Series(_) => None,
        }
    }
}
