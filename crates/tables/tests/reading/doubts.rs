//! What is read as it stands, but with a warning.

use std::f64::consts::{PI, TAU};

use doldrums_tables::{Options, Reading};

use crate::support::{assert_values, assert_warns, chosen, hours, read, read_as};

/// A year of one column, as the named series.
fn year(
    series: &str,
    head: &str,
    value: impl Fn(f64) -> f64,
    set: impl FnOnce(&mut Options),
) -> Reading {
    let file = hours(head, "2031-01-01T00:00", 8760, |time, hour| {
        format!("{time},{:.4}", value(hour as f64))
    });
    read_as(&[file], &[chosen(series, "column 2")], set).unwrap()
}

/// Half a sine wave of 12 hours, with its peak of 1 at `noon`.
fn sun(hour: f64, noon: f64) -> f64 {
    (TAU * (hour + 0.5 - noon) / 24.0).cos().max(0.0)
}

#[track_caller]
fn assert_silent(reading: &Reading) {
    assert_eq!(reading.warnings, [""; 0]);
}

#[test]
fn solar_that_peaks_far_from_noon_is_pointed_out_whatever_the_file_says() {
    for head in ["time,solar", "time (UTC),solar"] {
        assert_warns(&year("solar", head, |hour| sun(hour, 19.0), |_| ()), "peaks at about 19:00");
        assert_silent(&year("solar", head, |hour| sun(hour, 13.5), |_| ()));
    }
    let advised = |o: &mut Options| o.zones = vec!["0.csv=UTC".into(), "-07:00".into()];
    assert_silent(&year("solar", "time,solar", |hour| sun(hour, 19.0), advised));
    assert_silent(&year("wind", "time,wind", |hour| sun(hour, 19.0), |_| ()));
}

#[test]
fn weather_is_told_from_output_by_its_name_its_unit_or_its_values() {
    let speed = |hour: f64| 7.0 + 5.0 * (hour / PI).sin();
    let output = |hour: f64| (speed(hour) - 3.0).max(0.0).powi(3) / 50.0;
    for head in ["time,WS10m", "time,Wind (m/s)", "time,wind_speed"] {
        assert_warns(&year("wind", head, output, |_| ()), "a wind speed");
    }
    assert_warns(&year("wind", "time,Wind", speed, |_| ()), "a wind speed");
    assert_silent(&year("wind", "time,Wind", speed, |o| o.units.push("wind=MW".into())));
    assert_silent(&year("wind", "time,Wind", output, |_| ()));

    for head in ["time,G(h)", "time,GHI", "time,Sun (W/m²)"] {
        assert_warns(&year("solar", head, |hour| sun(hour, 12.0), |_| ()), "irradiance");
    }
    assert_warns(
        &year("solar", "time,Solar", |hour| 950.0 * sun(hour, 12.0), |_| ()),
        "irradiance",
    );
    assert_silent(&year("solar", "time,Solar (MW)", |hour| 950.0 * sun(hour, 12.0), |_| ()));
}

#[test]
fn a_single_step_far_above_its_neighbours_is_pointed_out() {
    let with = |times: f64| move |hour: f64| if hour == 1000.0 { 900.0 * times } else { 900.0 };
    for series in ["demand", "wind"] {
        let reading = year(series, "time,MW", with(3.0), |_| ());
        assert_warns(&reading, "line 1002: \"MW\" is 2700.0000 at 2031-02-11 16:00");
        assert_silent(&year(series, "time,MW", with(2.0), |_| ()));
    }
    assert_silent(&year(
        "wind",
        "time,MW",
        |hour| if hour % 7.0 == 0.0 { 9.0 } else { 1.0 },
        |_| (),
    ));
}

#[test]
fn samples_off_the_step_by_minutes_are_averaged_into_it() {
    let file = |samples: &[(&str, u8)]| {
        let rows = samples.iter().map(|(time, mw)| format!("2031-05-20 {time},{mw}\n"));
        [format!("time,demand\n{}", rows.collect::<String>())]
    };
    let logged = [
        ("00:00", 1),
        ("00:05", 2),
        ("00:10", 3),
        ("00:12", 5),
        ("00:17", 6),
        ("00:20", 7),
        ("00:25", 8),
        ("00:30", 9),
    ];
    let reading = read(&file(&logged), |_| ()).unwrap();
    assert_values(&reading, "demand", &[1.0, 2.0, 4.0, 6.0, 7.0, 8.0, 9.0]);
    assert_warns(&reading, "line 5: the sample at 2031-05-20 00:12");

    let scattered =
        [("00:01", 1), ("00:58", 2), ("02:04", 3), ("03:01", 4), ("04:00", 5), ("05:03", 6)];
    let reading = read(&file(&scattered), |_| ()).unwrap();
    assert_values(&reading, "demand", &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    assert_eq!(crate::support::start(&reading), "2031-05-20T00:00:00Z");
}
