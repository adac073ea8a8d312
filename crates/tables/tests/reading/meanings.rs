//! Meanings and units that stand outside a column's header.

use doldrums_tables::{Need, Wanted};

use crate::support::{
    assert_refused, assert_values, assert_warns, chosen, counted, counting, hours, read, read_as,
    read_named, usual,
};

const START: &str = "2031-05-20T00:00";

#[test]
fn a_column_of_units_counts() {
    let meter = |last: &str| {
        [format!(
            "TYPE,DATE,START TIME,USAGE,UNITS\nMeter,2031-05-20,00:00,0.5,kWh\nMeter,2031-05-20,00:15,1,{last}\n"
        )]
    };
    assert_values(&read(&meter("KWH"), |_| ()).unwrap(), "demand", &[0.002, 0.004]);
    assert_refused(read(&meter("therms"), |_| ()), &["line 3", "therms", "--where \"UNITS=kWh\""]);

    let two = hours("time,demand,unit,wind,unit,solar (MW)", START, 2, |time, _| {
        format!("{time},2,GW,3,kW,4")
    });
    let reading = read(&[two], |_| ()).unwrap();
    for (name, mw) in [("demand", 2000.0), ("wind", 0.003), ("solar", 4.0)] {
        assert_values(&reading, name, &[mw; 2]);
    }
}

#[test]
fn comments_are_no_part_of_a_name() {
    for head in [
        "# Date and time,as measured\ntime,demand",
        "time,demand\n# checked twice by the operator, and then once again",
        "time,demand\n# checked",
        "// made up, twice\n# time,demand",
    ] {
        let reading = read(&[counting(head, START, 3)], |_| ()).unwrap();
        assert_eq!(reading.series[0].columns, ["demand"], "{head}");
    }
}

#[test]
fn a_lone_column_takes_its_meaning_from_its_title_its_rows_or_its_files_name() {
    let lone =
        |name: &str, head: &str| read_named(&[(name, counting(head, START, 2))], &usual(), |_| ());
    for (name, head, series) in [
        ("wind.csv", "# Solar PV plant, invented\ntime,electricity", "solar"),
        ("solar/site_wind_40.0.csv", "time,electricity", "wind"),
        ("a.csv", "Electricity used\ntime,value", "demand"),
        ("load.csv", "Last 30 days\ntime,MW", "demand"),
    ] {
        let reading = lone(name, head).unwrap();
        assert_eq!(reading.series.len(), 1);
        assert_values(&reading, series, &counted(0..2));
        assert_warns(&reading, &format!("is taken as {series}"));
    }
    for (name, head) in [
        ("wind.csv", "Wind forecast\ntime,value"),
        ("wind.csv", "time,speed"),
        ("a.csv", "Wind and solar\ntime,value"),
        ("a.csv", "Last 30 days\ntime,value"),
    ] {
        assert_refused(lone(name, head), &["none of its columns is used"]);
    }

    let one_fuel = hours("time,Type,Generation", START, 2, |time, _| format!("{time},Solar,7"));
    assert_values(&read(&[one_fuel], |_| ()).unwrap(), "solar", &[7.0; 2]);
    let with_weather =
        hours("# Wind\ntime,electricity,wind_speed", START, 2, |time, _| format!("{time},7,9"));
    assert_values(&read(&[with_weather], |_| ()).unwrap(), "wind", &[7.0; 2]);
    let with_legend =
        hours("time,P,T", START, 2, |time, _| format!("{time},7,9")) + "\nP: PV power (kW)";
    assert_values(&read(&[with_legend], |_| ()).unwrap(), "solar", &[0.007; 2]);
    let own_name = [("tide.csv", counting("time,value", START, 2))];
    let tide = read_named(&own_name, &[Wanted::new("tide", Need::Required)], |_| ());
    assert_values(&tide.unwrap(), "tide", &counted(0..2));
}

#[test]
fn a_column_is_chosen_within_a_file() {
    let file = |a: u8, b: u8| hours("time,a,x:b", START, 2, |time, _| format!("{time},{a},{b}"));
    let files = [
        ("C:\\in\\north.csv", file(1, 2)),
        ("x/south.csv", file(10, 20)),
        ("lone.csv", counting("time,c", START, 2)),
    ];
    let wind = |columns: &str| read_named(&files, &[chosen("wind", columns)], |_| ());
    for (columns, mw) in [
        ("C:\\in\\north.csv:a", 1.0),
        ("south.csv:a", 10.0),
        ("south:x:b", 20.0),
        ("north:a+south:a+b", 31.0),
    ] {
        assert_values(&wind(columns).unwrap(), "wind", &[mw; 2]);
    }
    assert_values(&wind("lone.csv").unwrap(), "wind", &counted(0..2));
    assert_refused(wind("a"), &["disagrees", "FILE:COLUMN"]);
    assert_refused(wind("south:c"), &["x/south.csv has no column \"c\"", "\"x:b\""]);
    assert_refused(wind("east:a"), &["no file has"]);
    assert_values(
        &read_as(&[file(1, 2)], &[chosen("wind", "x:b")], |_| ()).unwrap(),
        "wind",
        &[2.0; 2],
    );
}
