//! Tables with a row for each fuel or region.

use doldrums_tables::Options;

use crate::support::{assert_refused, assert_values, chosen, hours, read, read_as};

/// For each of three hours, a row for each of `rows`, in which `#` is the hour from 1.
fn long(head: &str, rows: &[&str]) -> [String; 1] {
    [hours(head, "2031-05-20T00:00", 3, |time, hour| {
        let lines: Vec<String> = rows
            .iter()
            .map(|row| format!("{time},{}", row.replace('#', &(hour + 1).to_string())))
            .collect();
        lines.join("\n")
    })]
}

fn with(filters: &[&str], sum_over: &[&str]) -> impl FnOnce(&mut Options) {
    let owned = |texts: &[&str]| texts.iter().map(|&text| text.to_owned()).collect();
    let settings = (owned(filters), owned(sum_over));
    move |options| (options.filters, options.sum_over) = settings
}

#[test]
fn each_fuel_becomes_a_column() {
    let file = long(
        "time,Area,Production Type,Generation (GW)",
        &["X,Biomass,n/e", "X,Solar,#", "X,Wind Onshore,#0", "X,Wind Offshore,#00"],
    );
    assert_refused(
        read(&file, |_| ()),
        &["several columns could be wind", "\"Wind Onshore\", \"Wind Offshore\""],
    );
    let wanted = [chosen("wind", "Wind Onshore+Offshore"), crate::support::usual().remove(1)];
    let reading = read_as(&file, &wanted, |_| ()).unwrap();
    assert_values(&reading, "wind", &[110e3, 220e3, 330e3]);
    assert_values(&reading, "solar", &[1e3, 2e3, 3e3]);
    assert_eq!(reading.warnings.len(), 1, "{:?}", reading.warnings);
}

#[test]
fn fuels_may_have_codes_their_own_units_and_several_values() {
    let coded = long("time,code,value,unit", &["D,#,GW", "WND,#,kW"]);
    let reading = read_as(&coded, &[chosen("demand", "D"), chosen("wind", "WND")], |_| ()).unwrap();
    assert_values(&reading, "demand", &[1e3, 2e3, 3e3]);
    assert_values(&reading, "wind", &[1e-3, 2e-3, 3e-3]);
    let both = long("time,Fuel,Forecast,Actual", &["Solar,9,#", "Wind,9,#0"]);
    assert_values(&read(&both, |_| ()).unwrap(), "wind", &[10.0, 20.0, 30.0]);
}

#[test]
fn a_fuel_in_a_block_of_its_own_keeps_its_lines_and_its_summer_time() {
    let block = |fuel: &str, last: &str| {
        let rows = [
            ("01", "1"),
            ("02", "2"),
            ("02", "3"),
            ("03", "4"),
            ("04", "5"),
            ("05", "6"),
            ("06", "7"),
            ("07", "8"),
            ("08", "9"),
            ("09", "9"),
            ("10", last),
        ];
        rows.map(|(hour, mw)| format!("2024-10-27 {hour}:00,{fuel},{mw}\n")).concat()
    };
    let file = |last: &str| {
        [format!("MTU (CET/CEST),Type,MW\n{}{}", block("Solar", "0"), block("Wind", last))]
    };
    let reading = read(&file("1"), |_| ()).unwrap();
    assert_values(&reading, "wind", &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0, 9.0, 1.0]);
    assert_refused(read(&file("1x"), |_| ()), &["line 23", "\"Wind\" is \"1x\""]);
}

#[test]
fn regions_are_picked_or_added_up() {
    let file = long("time,Zone,PTID,Load", &["Windsor,7,#", "South,8,#0", "West,9,#00"]);
    assert_refused(
        read(&file, |_| ()),
        &["each \"Zone\": \"Windsor\", \"South\", \"West\"", "--where", "--sum-over"],
    );
    for (filters, sum_over, first) in [
        (&["Zone=south"][..], &[][..], 10.0),
        (&["PTID=9"], &[], 100.0),
        (&[], &["Zone"], 111.0),
        (&["Zone=South", "Zone=West"], &["PTID"], 110.0),
    ] {
        let reading = read(&file, with(filters, sum_over)).unwrap();
        assert_values(&reading, "demand", &[first, 2.0 * first, 3.0 * first]);
    }
    assert_refused(read(&file, with(&["Zone=East"], &[])), &["no row has \"East\"", "\"South\""]);
    assert_refused(
        read(&file, with(&["Area=South"], &[])),
        &["\"Area\", which is no column", "\"Zone\""],
    );
    assert_refused(read(&file, with(&["South"], &[])), &["COLUMN=VALUE"]);
    assert_refused(read(&long("time,bus id,Load", &["7,#", "8,#0"]), |_| ()), &["each \"bus id\""]);
}

#[test]
fn a_sum_neither_counts_a_total_twice_nor_passes_over_a_missing_region() {
    let file = long("time,Zone,Load", &["North,#", "South,#0", "All,##"]);
    assert_refused(
        read(&file, with(&[], &["Zone"])),
        &["is the total of the others", "--where \"Zone=All\""],
    );
    let [whole] = long("time,Zone,Load", &["North,#", "South,#0"]);
    let lacking = whole.replace("South,20", "South,");
    assert_refused(read(&[lacking], with(&[], &["Zone"])), &["line 5", "missing"]);
}

#[test]
fn a_table_may_have_both_regions_and_fuels() {
    let file = long("time,Area,Fuel,MW", &["A,Solar,#", "A,Wind,#0", "B,Wind,#00"]);
    assert_refused(read(&file, |_| ()), &["each \"Area\""]);
    let reading = read(&file, with(&[], &["Area"])).unwrap();
    assert_values(&reading, "solar", &[1.0, 2.0, 3.0]);
    assert_values(&reading, "wind", &[110.0, 220.0, 330.0]);
    let one = read_as(&file, &[chosen("wind", "Wind")], with(&["Area=B"], &[]));
    assert_values(&one.unwrap(), "wind", &[100.0, 200.0, 300.0]);
}
