//! Load from one publisher, and weather from another.

use crate::desk::{Desk, assert_close, lcoe};

/// Splits the example into `load.csv` and, in other years, a rated plant's `pv.csv` and `wind.csv`.
fn split_example(desk: &Desk, wind_title: &str) {
    let text = desk.read("synthetic.csv");
    let rows: Vec<Vec<&str>> = text.lines().skip(2).map(|line| line.split(',').collect()).collect();
    let write = |name: &str, head: &str, year: &str, column: usize, scale: f64| {
        let line = |row: &Vec<&str>| {
            format!(
                "{},{}\n",
                row[0].replace("2029", year),
                row[column].parse::<f64>().unwrap() * scale
            )
        };
        desk.write(name, format!("{head}\n{}", rows.iter().map(line).collect::<String>()));
    };
    write("load.csv", "time,MW", "2029", 1, 1.0);
    write("pv.csv", "DC System Size (kW),4\n\ntime,AC System Output (W)", "2019", 2, 4000.0);
    write("wind.csv", &format!("{wind_title}time,electricity (kW)"), "2022", 3, 800.0);
}

const PARTS: &str = "load.csv pv.csv wind.csv --align-years";

#[test]
fn rated_plants_of_other_years_are_priced_by_capacity_and_the_design_is_evaluated() {
    let desk = Desk::new();
    let whole = desk.json("size synthetic.csv --scenario scenario.toml");
    for (title, options) in [("Rated power: 800 kW\n", ""), ("", "--rating wind=0.8MW")] {
        split_example(&desk, title);
        let sizing = desk.json(&format!("size {PARTS} --scenario scenario.toml {options}"));
        assert_close(&sizing["totalLcoe"], lcoe(&whole));
        let capacity = whole["design"]["sources"][0]["capacityMw"].as_f64().unwrap();
        assert_close(&sizing["design"]["sources"][0]["capacityMw"], capacity);
        desk.write("design.json", sizing.to_string());
        let evaluation = desk.json(&format!("evaluate {PARTS} --design design.json {options}"));
        assert_eq!(evaluation["demandMet"], true);
    }
    assert_close(&desk.json(&format!("inspect {PARTS}"))["sources"]["solar"]["ratingMw"], 0.004);
}

#[test]
fn a_rating_that_is_lacking_or_does_not_fit_is_pointed_out() {
    let desk = Desk::new();
    split_example(&desk, "");
    let size = format!("size {PARTS} --scenario scenario.toml --to 2029-01-20");
    let notes = desk.notes(&size);
    assert!(
        notes.contains("in W over a rating of 4 kW") && notes.contains("--rating wind="),
        "{notes}"
    );
    desk.refuses(&format!("{size} --rating wind=80kW"), 1, &["more than its rating of 80 kW"]);
    assert!(desk.notes(&format!("{size} --rating wind=800MW")).contains("reaches only"));
}

#[test]
fn a_rating_applies_once_a_study_limits_the_capacity() {
    let desk = Desk::new();
    split_example(&desk, "Rated power: 800 kW\n");
    assert!(!desk.notes(&format!("size {PARTS}")).contains("rating"));
    desk.refuses(&format!("study {PARTS}"), 1, &["--separate none"]);
    let study = "--vary wind.max_capacity_mw=1000 --separate none";
    let [whole, parts] =
        ["synthetic.csv", PARTS].map(|files| desk.json(&format!("study {files} {study}")));
    assert_close(&parts["sizing"]["totalLcoe"], lcoe(&whole["sizing"]));
}

#[test]
fn every_command_says_when_it_takes_a_column_as_megawatts() {
    let desk = Desk::new();
    desk.write("bare.csv", desk.read("synthetic.csv").replace("demand (MW)", "demand"));
    desk.write("design.json", desk.json("size bare.csv --to 2029-01-09").to_string());
    for command in ["size", "ranges", "frontier", "study", "evaluate --design design.json"] {
        let notes = desk.notes(&format!("{command} bare.csv --to 2029-01-09"));
        assert!(notes.contains("demand = \"demand\" with no unit, taken as MW"), "{notes}");
    }
}

#[test]
fn dates_stay_true_when_leap_days_are_skipped() {
    let desk = Desk::new();
    // A day at a time from 2023 to 2025, with no wind on 10 and 11 March 2024.
    let days = jiff::civil::date(2023, 1, 1).series(jiff::Span::new().days(1)).take(1096);
    let row = |day: jiff::civil::Date| {
        let is_calm = ["2024-03-10", "2024-03-11"].contains(&day.to_string().as_str());
        format!("{day},10,{}\n", u8::from(!is_calm))
    };
    desk.write("days.csv", format!("date,demand,wind\n{}", days.map(row).collect::<String>()));
    assert_eq!(desk.json("inspect days.csv --skip-leap-days")["endTime"], "2026-01-01T00:00:00");

    for (separate, profile) in [("", "days"), ("--separate years", "2024")] {
        let sizing =
            desk.json(&format!("size days.csv --skip-leap-days --dispatch d.csv {separate}"));
        let periods =
            sizing["bottlenecks"].as_array().unwrap().iter().map(|found| &found["period"]);
        let calm = periods.filter(|period| period["stepCount"] == 2).collect::<Vec<_>>()[0];
        assert_eq!(calm["profileName"], profile);
        assert_eq!(
            [&calm["startTime"], &calm["endTime"]],
            ["2024-03-10T00:00:00Z", "2024-03-12T00:00:00Z"]
        );
        let dispatch = desk.read("d.csv");
        assert!(!dispatch.contains("2024-02-29") && dispatch.contains("2025-12-31"));
        assert_eq!(dispatch.contains("\n2025,0,2025-01-01T"), profile == "2024");
    }
}
