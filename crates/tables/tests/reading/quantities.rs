//! Prices and inflows.

use doldrums_tables::{Need, Options, Quantity, Reading, Wanted};

use crate::support::{assert_refused, assert_values, assert_warns, read_as};

/// Two half hours of demand, and of a column that is read as the series `x`.
fn read(
    quantity: Quantity,
    title: &str,
    header: &str,
    set: impl FnOnce(&mut Options),
) -> Result<Reading, String> {
    let second = if quantity == Quantity::Price { -20 } else { 20 };
    let text = format!(
        "{title}time,demand,{header}\n2024-01-01T00:00,5,50\n2024-01-01T00:30,5,{second}\n"
    );
    let mut wanted = ["demand", "x"].map(|name| Wanted::new(name, Need::Required));
    wanted[1].quantity = quantity;
    read_as(&[text], &wanted, set)
}

#[test]
fn a_price_is_read_per_kwh_with_its_sign() {
    for (title, header, expected) in [
        ("", "x (EUR/MWh)", [0.05, -0.02]),
        ("", "x [ct/kWh]", [0.5, -0.2]),
        ("", "Day-ahead [$ per MWh]", [0.05, -0.02]),
        ("Prices in EUR/MWh\n", "x", [0.05, -0.02]),
        ("Unit: kW\n", "x (JPY/kWh)", [50.0, -20.0]),
    ] {
        assert_values(&read(Quantity::Price, title, header, |_| ()).unwrap(), "x", &expected);
    }
}

#[test]
fn a_unit_of_power_is_not_applied_to_a_price() {
    let plain =
        read(Quantity::Price, "Unit: kWh\n", "x", |options| options.units = vec!["GW".into()])
            .unwrap();
    assert_values(&plain, "x", &[50.0, -20.0]);
    assert_warns(&plain, "--unit x=/MWh");
    let given = |unit: &str| {
        read(Quantity::Price, "", "x", |options| options.units = vec![format!("x={unit}")])
    };
    assert_values(&given("/MWh").unwrap(), "x", &[0.05, -0.02]);
    assert_refused(given("MW"), &["unknown for a price", "/MWh"]);
}

#[test]
fn an_inflow_is_power_and_never_a_volume() {
    assert_values(&read(Quantity::Inflow, "", "x (GWh)", |_| ()).unwrap(), "x", &[1e5, 4e4]);
    assert_refused(
        read(Quantity::Inflow, "", "x (m³/s)", |_| ()),
        &["is a volume", "convert it to MW"],
    );
}
